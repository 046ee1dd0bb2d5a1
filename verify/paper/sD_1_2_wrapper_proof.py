"""Algorithm 10: Observation D.1, Lemma D.2 and Proposition 3.2."""

from __future__ import annotations

from ..proving.facts.matroids import (
    optimum,
    optimum_is_attained,
    optimum_is_greatest,
    subsets_are_independent,
)
from ..proving.facts.orders import Ending, if_first, mean_of_choice, offers_have_a_mean
from ..proving.facts.selections import in_the_mean
from ..proving.facts.sums import (
    empty_sum,
    size_counts,
    sum_is_modular,
    sum_is_non_negative,
    sum_splits,
    sums_agree,
)
from ..proving.tactics import Element, Proof, Real, Set, Weights, lemma, parts_of, unfolded
from ..trusted.meanings.algorithm_10 import alone, zero_on
from ..trusted.meanings.linears import ANY_STRATEGY, heaviest
from ..trusted.notions import SET_FUNCTION, E, indicator, non_negative, size, total
from ..trusted.programs.streams import ENDING, next_history, offered
from ..trusted.programs.wrapper import FRESH, Mixing, Wrapper
from ..trusted.terms import NOTHING, Term, either, some, term


def _one(_: Term) -> int:
    return 1


@lemma
def _sum_of_two_parts(proof: Proof, S: Set, L: Set, w: Weights) -> None:
    proof.show(total(S, w) == total(S & L, w) + total(S - L, w))
    proof.use(sum_is_modular(S & L, S - L, w), empty_sum(w))


def _less(L: Term, k: Term) -> Term:
    return term(lambda Q, history: k(Q - L, history), ENDING)


@lemma
def _mixes_uniformly(
    proof: Proof,
    wrapper: Wrapper,
    rest: Set,
    r: Real,
    s: Real,
    S: Set,
    L: Set,
    w: Weights,
    k: Ending,
) -> None:
    """The coin gives the known elements their share of the rest, so each element is equally likely
    to come next. S is what Linear has taken."""
    proof.assume(r == size(rest - L))
    mixed = wrapper.later(Mixing(rest, r, s, S - L), L, w, k)
    shuffled = offered(rest, s, S, zero_on(L, w), _less(L, k))
    goal, without = proof.show(mixed == shuffled), proof.induct_on(rest)
    first, parts = if_first(shuffled), (rest & L, rest - L)

    def if_next(u: Term) -> None:
        wanted, x = proof.wanted, zero_on(L, w)(u)
        r_then = either(L.has(u), r, r - 1)
        proof.have(r_then == size(rest - u - L), by=[sum_splits(rest - L, _one, u)])
        proof.have(S + u - L == either(L.has(u), S - L, S - L + u))
        answers = [(next_history(s, u, x, taken), S + u if taken else S) for taken in (True, False)]
        proof.have(wanted, by=[without(u, r=r_then, s=then, S=Q) for then, Q in answers])

    sums = [x for x in parts_of([unfolded(mixed).goal]) if x.op == "apply" and x.args[0] is total]
    for part in parts:
        for real in (x for x in sums if x.args[1] is part and x is not size(part)):
            proof.apply(sums_agree(part, real.args[2], first), if_next)
            proof.have(real == total(part, first))
    with proof.given(rest != NOTHING):
        counts = [
            either(part == NOTHING, (size(part) == 0) & (total(part, first) == 0), size(part) >= 1)
            for part in parts
        ]
        proof.have(
            *counts,
            *(total(rest, x) == total(parts[0], x) + total(parts[1], x) for x in (_one, first)),
            size(rest) >= 1,
            by=[
                *map(size_counts, (rest, *parts)),
                *(_sum_of_two_parts(rest, L, x) for x in (_one, first)),
                empty_sum(first),
            ],
        )
        proof.calculate(goal, by=map(unfolded, (mixed, shuffled)))
    proof.use(unfolded(mixed), unfolded(shuffled))


@lemma
def wrapped_is_alone(proof: Proof, wrapper: Wrapper, L: Set, w: Weights, k: Ending) -> None:
    """Linear sees all of E in a uniformly random order, and the output is its choice without L."""
    proof.assume(L <= E)
    proof.show(wrapper.mean(L, w, k) == alone(zero_on(L, w), _less(L, k)))
    proof.use(unfolded(wrapper.mean(L, w, k)), _sum_of_two_parts(E, L, _one))
    proof.use(_mixes_uniformly(wrapper, E, size(E) - size(L), FRESH, NOTHING, L, w, k))


@lemma
def _L_weighs_nothing(proof: Proof, S: Set, L: Set, w: Weights) -> None:
    proof.show(total(S, zero_on(L, w)) == total(S - L, w))
    u = some(S)
    proof.use(proof.induct_on(S)(u), unfolded(total(S, zero_on(L, w))), sum_splits(S - L, w, u))
    proof.use(empty_sum(w))


@lemma
def keeps_the_weight(proof: Proof, wrapper: Wrapper, L: Set, w: Weights) -> None:
    """Both what is earned and the optimum are those of Linear alone on w′."""
    for premise in (ANY_STRATEGY.is_random, L <= E, non_negative(w)):
        proof.assume(premise)
    zeroed = zero_on(L, w)
    mean, (g, h) = (
        mean_of_choice(E, FRESH, NOTHING, zeroed),
        (term(lambda S, x=x: total(S, x), SET_FUNCTION) for x in (w, zeroed)),
    )
    earned, kept = wrapper.mean(L, w, lambda Q, _: g(Q)), term(lambda S: g(S - L), SET_FUNCTION)
    proof.show(
        earned >= mean(h),
        earned >= 0,
        heaviest(E - L, w) == heaviest(E, zeroed),
        heaviest(E, zeroed) >= 0,
    )
    random = offers_have_a_mean(E, FRESH, zeroed)
    linear = proof.have(random.goal.args[1], by=[random])
    in_the_mean(proof, linear, kept, (1, h), why=lambda S: [_L_weighs_nothing(S, L, w)])
    in_the_mean(proof, linear, kept, why=lambda S: [sum_is_non_negative(S - L, w)])
    C, D = optimum(E - L, g), optimum(E, h)
    proof.use(wrapped_is_alone(wrapper, L, w, lambda Q, _: g(Q)), sum_is_non_negative(C, w))
    proof.use(
        optimum_is_attained(E - L, g), optimum_is_greatest(E, h, C), _L_weighs_nothing(C, L, w)
    )
    proof.use(
        optimum_is_attained(E, h), optimum_is_greatest(E - L, g, D - L), _L_weighs_nothing(D, L, w)
    )
    proof.use(subsets_are_independent(D - L, D))


@lemma
def no_chance_grows(proof: Proof, wrapper: Wrapper, L: Set, w: Weights, u: Element) -> None:
    proof.assume(ANY_STRATEGY.is_random)
    proof.assume(L <= E)
    mean = mean_of_choice(E, FRESH, NOTHING, zero_on(L, w))
    holding = term(lambda S: indicator(S.has(u)), SET_FUNCTION)
    proof.show(wrapper.mean(L, w, lambda Q, _: holding(Q)) <= mean(holding))
    random = offers_have_a_mean(E, FRESH, zero_on(L, w))
    linear = proof.have(random.goal.args[1], by=[random])
    in_the_mean(proof, linear, holding, (1, lambda S: holding(S - L)), why=lambda S: [])
    proof.use(wrapped_is_alone(wrapper, L, w, lambda Q, _: holding(Q)))
