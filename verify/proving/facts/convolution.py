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
    sum_grows,
    sum_ignores_others,
    sum_is_modular,
    sum_is_non_negative,
    sum_splits,
)


def f_w(w: Term, S: Term) -> Term:
    return convolution(f, w, S)


def _attaining(proof: Proof, w: Term, S: Term) -> Term:
    """The A ⊆ S with f_w(S) = f(A) + w(S ∖ A)."""
    proof.use(_is_attained(w, S))
    return best_split(f, w, S)


@lemma
def _is_attained(proof: Proof, w: Weights, S: Set) -> None:
    A = best_split(f, w, S)
    proof.show(A <= S, f_w(w, S) == split_value(f, w, S, A))
    proof.use(unfolded(f_w(w, S)), maximiser_is_between(*A.args[1:]))


@lemma
def _is_least(proof: Proof, w: Weights, S: Set, A: Set) -> None:
    proof.assume(A <= S)
    proof.show(f_w(w, S) <= split_value(f, w, S, A))
    proof.use(unfolded(f_w(w, S)), maximiser_is_greatest(*best_split(f, w, S).args[1:], A))


@lemma
def f_w_is_below_f(proof: Proof, w: Weights, S: Set) -> None:
    proof.show(f_w(w, S) <= f(S))
    proof.use(_is_least(w, S, S), empty_sum(w))


@lemma
def f_w_of_nothing(proof: Proof, w: Weights) -> None:
    proof.show(f_w(w, NOTHING) == f(NOTHING))
    proof.use(_is_attained(w, NOTHING), empty_sum(w))


@lemma
def f_w_is_non_negative(proof: Proof, w: Weights, S: Set) -> None:
    proof.assume(non_negative(w))
    proof.show(f_w(w, S) >= 0)
    A = _attaining(proof, w, S)
    proof.use(f_is_non_negative(A), sum_is_non_negative(S - A, w))


@lemma
def f_w_is_submodular(proof: Proof, w: Weights, S: Set, T: Set) -> None:
    """A ∪ B and A ∩ B leave the same elements to w, as often, as A and B do."""
    proof.show(f_w(w, S) + f_w(w, T) >= f_w(w, S | T) + f_w(w, S & T))
    A, B = _attaining(proof, w, S), _attaining(proof, w, T)
    X, Y = (S | T) - (A | B), (S & T) - (A & B)
    proof.have(
        X | Y == (S - A) | (T - B), X & Y == (S - A) & (T - B), A | B <= S | T, A & B <= S & T
    )
    proof.use(sum_is_modular(X, Y, w), sum_is_modular(S - A, T - B, w), f_is_submodular(A, B))
    proof.use(_is_least(w, S | T, A | B), _is_least(w, S & T, A & B))


@lemma
def f_w_is_monotone(proof: Proof, w: Weights, S: Set, u: Element) -> None:
    weights = proof.assume(non_negative(w))
    proof.assume(~S.has(u))
    proof.show(f_w(w, S + u) >= f_w(w, S))
    A = _attaining(proof, w, S + u)
    proof.use(
        _is_least(w, S, A - u), f_is_monotone(A - u, A), sum_splits(S + u - A, w, u), weights(u)
    )


@lemma
def f_w_gains_at_most_w(proof: Proof, w: Weights, S: Set, u: Element) -> None:
    """Observation 4.11."""
    proof.assume(~S.has(u))
    proof.show(total(S + u, w) - f_w(w, S + u) >= total(S, w) - f_w(w, S))
    A = _attaining(proof, w, S)
    proof.use(_is_least(w, S + u, A), sum_splits(S + u - A, w, u), sum_grows(S, w, u))


@lemma
def _gains_at_least(proof: Proof, w: Weights, S: Set, T: Set, u: Element) -> None:
    """Whether or not A holds u, it brings at least what it brings to a larger set T."""
    proof.assume((S <= T) & ~T.has(u) & (w(u) >= gain(f, u, T)))
    proof.show(f_w(w, S + u) >= f_w(w, S) + gain(f, u, T))
    A = _attaining(proof, w, S + u)
    proof.use(_is_least(w, S, A - u), f_gains_fall(u, A - u, T), sum_splits(S + u - A, w, u))


@lemma
def f_w_after_a_step(proof: Proof, w: Weights, S: Set, T: Set, u: Element, x: Real) -> None:
    """When u gets the weight x, f_w(S) stays; and with u it gains f(u | T), if x is that much."""
    proof.assume((S <= T) & ~T.has(u))
    new = with_weight(w, u, x)
    grown = (x >= gain(f, u, T)) >> (f_w(new, S + u) >= f_w(w, S) + gain(f, u, T))
    proof.show(f_w(new, S) == f_w(w, S), grown)
    A, B = _attaining(proof, w, S), _attaining(proof, new, S)
    proof.use(_is_least(new, S, A), _is_least(w, S, B))
    proof.use(sum_ignores_others(S - A, w, u, x), sum_ignores_others(S - B, w, u, x))
    proof.use(_gains_at_least(new, S, T, u))
