"""The function f_w: Properties 2.1 and 2.2, and Observation 4.11.

Each argument takes the set A at which one value of f_w is attained, and builds from it a set that
bounds another.
"""

from __future__ import annotations

from ...trusted.notions import (
    best_split,
    convolution,
    f,
    gain,
    non_negative,
    split_value,
    total,
    with_weight,
)
from ...trusted.terms import NOTHING, Term
from ..tactics import Element, Proof, Real, Set, Weights, lemma, unfolded
from .matroids import f_gains_fall, f_is_monotone, f_is_non_negative, f_is_submodular
from .sums import (
    empty_sum,
    maximiser_is_between,
    maximiser_is_greatest,
    on_elements,
    sum_grows,
    sum_is_modular,
    sum_is_non_negative,
    sum_splits,
    sums_agree,
)


def f_w(w: Term, S: Term) -> Term:
    return convolution(f, w, S)


def _attaining(proof: Proof, w: Term, S: Term, letter: str = "") -> Term:
    """The A ⊆ S with f_w(S) = f(A) + w(S ∖ A). With a letter for it, this is a step."""
    A = best_split(f, w, S)
    if letter:
        proof.let(letter, A, "a set that attains a minimum in f_w", is_defined_in_words=True)
        proof.step(
            "Take a set at which the minimum in the definition of f_w is attained.",
            _is_attained(w, S),
        )
    else:
        proof.use(_is_attained(w, S))
    return A


@lemma
def _is_attained(proof: Proof, w: Weights, S: Set) -> None:
    """Some subset attains the minimum that defines f_w."""
    A = best_split(f, w, S)
    proof.show(A <= S, f_w(w, S) == split_value(f, w, S, A))
    proof.use(unfolded(f_w(w, S)), maximiser_is_between(*A.args[1:]))


@lemma
def f_w_is_least(proof: Proof, w: Weights, S: Set, A: Set) -> None:
    """Every subset gives an upper bound on f_w."""
    proof.assume(A <= S)
    proof.show(f_w(w, S) <= split_value(f, w, S, A))
    proof.use(unfolded(f_w(w, S)), maximiser_is_greatest(*best_split(f, w, S).args[1:], A))


@lemma
def f_w_is_below_f(proof: Proof, w: Weights, S: Set) -> None:
    """f_w never exceeds f."""
    proof.is_key_to("2.1")
    proof.show(f_w(w, S) <= f(S))
    bound = proof.have(f_w(w, S) <= split_value(f, w, S, S), by=[f_w_is_least(w, S, S)])
    proof.step("The whole set S is one of the choices in the minimum that defines f_w(S).", bound)
    proof.step(
        "That choice leaves nothing to the weights.",
        proof.have(total(S - S, w) == 0, by=[empty_sum(w)]),
    )


@lemma
def f_w_of_nothing(proof: Proof, w: Weights) -> None:
    """f_w and f agree on the empty set."""
    proof.is_key_to("2.1")
    goal = proof.show(f_w(w, NOTHING) == f(NOTHING))
    proof.step(
        "The empty set has only itself as a subset, so the minimum has one choice.",
        proof.have(goal, by=[_is_attained(w, NOTHING), empty_sum(w)]),
    )


@lemma
def f_w_is_non_negative(proof: Proof, w: Weights, S: Set) -> None:
    """With non-negative weights, f_w is non-negative."""
    proof.is_key_to("2.2")
    proof.assume(non_negative(w))
    goal = proof.show(f_w(w, S) >= 0)
    A = _attaining(proof, w, S, "A")
    proof.step(
        "Both terms are non-negative, as f and the weights are.",
        proof.have(goal, by=[f_is_non_negative(A), sum_is_non_negative(S - A, w)]),
    )


@lemma
def f_w_is_submodular(proof: Proof, w: Weights, S: Set, T: Set) -> None:
    """f_w is submodular."""
    proof.is_key_to("2.2")
    goal = proof.show(f_w(w, S) + f_w(w, T) >= f_w(w, S | T) + f_w(w, S & T))
    A, B = _attaining(proof, w, S, "A"), _attaining(proof, w, T, "B")
    X, Y = (S | T) - (A | B), (S & T) - (A & B)
    proof.have(
        X | Y == (S - A) | (T - B), X & Y == (S - A) & (T - B), A | B <= S | T, A & B <= S & T
    )
    same_weight = total(X, w) + total(Y, w) == total(S - A, w) + total(T - B, w)
    proof.step(
        "For submodularity, choose A ∪ B within S ∪ T, and A ∩ B within S ∩ T. These choices "
        "leave each element to the weights as often as A and B do.",
        proof.have(same_weight, by=[sum_is_modular(X, Y, w), sum_is_modular(S - A, T - B, w)]),
    )
    proof.step("Their values under f are no larger, as f is submodular.", f_is_submodular(A, B))
    bounds = [f_w_is_least(w, S | T, A | B), f_w_is_least(w, S & T, A & B)]
    proof.step("The minima can only be smaller than these choices.", proof.have(goal, by=bounds))


@lemma
def f_w_is_monotone(proof: Proof, w: Weights, S: Set, u: Element) -> None:
    """For monotone f and non-negative weights, f_w is monotone."""
    proof.is_key_to("2.2")
    weights = proof.assume(non_negative(w))
    proof.assume(~S.has(u))
    goal = proof.show(f_w(w, S + u) >= f_w(w, S))
    A = _attaining(proof, w, S + u)
    facts = [f_w_is_least(w, S, A - u), f_is_monotone(A - u, A), sum_splits(S + u - A, w, u)]
    proof.step(
        "If f is monotone, take u out of the best choice for S + u. That gives a choice for S, "
        "and raises neither term.",
        proof.have(goal, by=[*facts, weights(u)]),
    )


@lemma
def f_w_gains_at_most_w(proof: Proof, w: Weights, S: Set, u: Element) -> None:
    """An element adds at most its weight to f_w, so w − f_w is monotone."""
    proof.is_key_to("4.11")
    proof.assume(~S.has(u))
    proof.show(total(S + u, w) - f_w(w, S + u) >= total(S, w) - f_w(w, S))
    A = _attaining(proof, w, S, "A")
    proof.step(
        "For u outside S, the same set is a choice for S + u, which leaves u to the weights.",
        proof.have(
            f_w(w, S + u) <= f_w(w, S) + w(u),
            by=[f_w_is_least(w, S + u, A), sum_splits(S + u - A, w, u)],
        ),
    )
    proof.step("The weight of the set grows by exactly that much.", sum_grows(S, w, u))


@lemma
def _gains_at_least(proof: Proof, w: Weights, S: Set, T: Set, u: Element) -> None:
    """An element whose weight is at least its gain over a larger set adds at least that gain to
    f_w."""
    proof.assume((S <= T) & ~T.has(u) & (w(u) >= gain(f, u, T)))
    proof.show(f_w(w, S + u) >= f_w(w, S) + gain(f, u, T))
    A = _attaining(proof, w, S + u)
    proof.use(f_w_is_least(w, S, A - u), f_gains_fall(u, A - u, T), sum_splits(S + u - A, w, u))


@lemma
def f_w_after_a_step(proof: Proof, w: Weights, S: Set, T: Set, u: Element, x: Real) -> None:
    """A weight for a new element leaves f_w of the old ones as it was, and the element then adds at
    least its gain over a larger set, if its weight is that much."""
    proof.assume((S <= T) & ~T.has(u))
    new = with_weight(w, u, x)
    grown = (x >= gain(f, u, T)) >> (f_w(new, S + u) >= f_w(w, S) + gain(f, u, T))
    proof.show(f_w(new, S) == f_w(w, S), grown)
    proof.apply(f_w_reads_only_its_set(new, w, S))
    proof.use(_gains_at_least(new, S, T, u))


@lemma
def f_w_reads_only_its_set(proof: Proof, w: Weights, x: Weights, S: Set) -> None:
    """The value of f_w on a set depends only on the weights within that set."""
    same = proof.assume(on_elements(S, lambda v: w(v) == x(v)))
    proof.show(f_w(w, S) == f_w(x, S))
    for one, other in ((w, x), (x, w)):
        A = _attaining(proof, one, S)
        proof.use(f_w_is_least(other, S, A))
        proof.apply(sums_agree(S - A, w, x), lambda v: [same(v)])
