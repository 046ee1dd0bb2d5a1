"""Means over random subsets, and Lemmas 2.3, 2.4 and 4.12.

The lemmas hold for any `mean` that keeps linear inequalities. So they serve a law on the subsets
of A as well as the set M at the end of a loop.
"""

from __future__ import annotations

from typing import Annotated, TypeAlias

from ...trusted.kernel import Theorem
from ...trusted.notions import (
    SET_FUNCTION,
    WEIGHTS,
    best,
    indicator,
    monotone,
    non_negative,
    priority,
    submodular,
    supermodular,
    weighted,
)
from ...trusted.terms import ELEMENT, NOTHING, REAL, Like, Term, all_of, either, forall, term
from ..tactics import Proof, Real, Set, SetFunction, lemma
from .subset_sums import on_subsets, subset_sums_are_linear
from .sums import best_is_a_member, best_is_unbeaten

MEAN = (SET_FUNCTION, REAL)
Mean: TypeAlias = Annotated[Term, MEAN]


def is_mean(mean: Term, A: Term) -> Term:
    """What holds on every subset of A holds in the mean."""

    def keeps(g: Term, x: Term, h: Term, y: Term, k: Term, z: Term) -> Term:
        always = on_subsets(A, lambda S: g(S) >= x * h(S) + y * k(S) + z)
        return always >> (mean(g) >= x * mean(h) + y * mean(k) + z)

    return forall([SET_FUNCTION, REAL] * 3, keeps)


def chance(mean: Term, u: Term) -> Term:
    return mean(lambda S: indicator(S.has(u)))


def mean_under(A: Term, law: Term) -> Term:
    return term(lambda g: weighted(A, law, g), MEAN)


@lemma
def a_law_has_a_mean(proof: Proof, A: Set, law: SetFunction) -> None:
    chances = proof.assume(non_negative(law))
    proof.assume(weighted(A, law, lambda _: 1) == 1)

    def linear(g: Term, x: Term, h: Term, y: Term, k: Term, z: Term) -> None:
        always = proof.latest
        g, h, k, one = (
            term(lambda S, f=f: law(S) * f(S), SET_FUNCTION) for f in (g, h, k, lambda _: 1)
        )
        sums = subset_sums_are_linear(A, 1, 1, g, x, h, y, k, z, one)
        proof.know(proof.apply(sums, lambda S: [always(S), chances(S)]))

    proof.establish(proof.show(is_mean(mean_under(A, law), A)), linear)


@lemma
def _chain(proof: Proof, A: Set, U: Set, mean: Mean, g: SetFunction, low: Real, high: Real) -> None:
    """Split off the element u of the least chance. It brings at least g(u | A − u), and the rest
    brings that chance times g(A − u), so the two add up to a multiple of g(A)."""
    linear, submodularity = proof.assume(is_mean(mean, U)), proof.assume(submodular(g))
    sign = proof.assume(on_subsets(U, lambda S: g(S) >= 0))
    proof.assume(all_of(A <= U, 0 <= low, low <= high))
    chances = proof.assume(chances_between(mean, A, low, high))

    def within(A: Term) -> Term:
        return term(lambda S: g(S & A), SET_FUNCTION)

    goal = proof.show(mean(within(A)) >= (1 - high) * g(NOTHING) + low * g(A))
    without = proof.induct_on(A)
    rarity = term(lambda v: -chance(mean, v), WEIGHTS)
    u = best(A, rarity, priority)
    proof.have(g(A) >= 0, by=[sign(A)])
    with proof.given(A == NOTHING):
        proof.apply(linear(within(A), 0, g, 0, g, g(NOTHING)))
        proof.have(mean(within(A)) >= g(NOTHING), g(A) == g(NOTHING))
        proof.calculate(goal)
    with proof.given(A != NOTHING):
        q, last = chance(mean, u), g(A) - g(A - u)
        proof.have(A.has(u), low <= q, q <= high, by=[best_is_a_member(A, rarity), chances(u)])

        def u_brings_its_last_gain(S: Term) -> None:
            bound = g(S & (A - u)) + either(S.has(u), last, 0)
            proof.have(g(S & A) >= bound, by=[submodularity(S & A, A - u)])

        step = linear(within(A), 1, within(A - u), last, lambda S: indicator(S.has(u)), 0)
        proof.apply(step, u_brings_its_last_gain)
        proof.apply(without(u, low=q), lambda v: [chances(v), best_is_unbeaten(A, rarity, v)])
        proof.have(mean(within(A)) >= (1 - high) * g(NOTHING) + q * g(A - u) + last * q)
        proof.calculate(goal)


def chances_between(mean: Term, A: Term, low: Like, high: Term) -> Term:
    return forall(
        [ELEMENT], lambda u: A.has(u) >> ((chance(mean, u) >= low) & (chance(mean, u) <= high))
    )


def chances_at_most(mean: Term, A: Term, high: Term) -> Term:
    return forall([ELEMENT], lambda u: A.has(u) >> (chance(mean, u) <= high))


@lemma
def sampling_keeps_its_share(
    proof: Proof, A: Set, mean: Mean, g: SetFunction, low: Real, high: Real
) -> None:
    """Lemma 2.3 is the case low = high."""
    linear = proof.assume(is_mean(mean, A))
    for premise in (submodular(g), on_subsets(A, lambda S: g(S) >= 0), (0 <= low) & (low <= high)):
        proof.assume(premise)
    proof.assume(chances_between(mean, A, low, high))
    proof.show(mean(g) >= (1 - high) * g(NOTHING) + low * g(A))
    proof.use(_chain(A, A, mean, g, low, high))
    proof.apply(linear(g, 1, lambda S: g(S & A), 0, g, 0))


@lemma
def rare_elements_do_little_harm(proof: Proof, A: Set, mean: Mean, g: SetFunction, q: Real) -> None:
    """Lemma 2.4 is the case low = 0."""
    linear = proof.assume(is_mean(mean, A))
    for premise in (submodular(g), on_subsets(A, lambda S: g(S) >= 0), q >= 0):
        proof.assume(premise)
    rare = proof.assume(chances_at_most(mean, A, q))
    proof.show(mean(g) >= (1 - q) * g(NOTHING))

    def chances_are_in_range(u: Term) -> list[Theorem]:
        return [rare(u), proof.apply(linear(lambda S: indicator(S.has(u)), 0, g, 0, g, 0))]

    proof.apply(sampling_keeps_its_share(A, mean, g, 0, q), chances_are_in_range)


@lemma
def rare_elements_bring_little(proof: Proof, A: Set, mean: Mean, g: SetFunction, q: Real) -> None:
    """Lemma 4.12 is Lemma 2.4 for g(A) − g."""
    linear = proof.assume(is_mean(mean, A))
    rising, supermodularity = proof.assume(monotone(g)), proof.assume(supermodular(g))
    proof.assume((g(NOTHING) == 0) & (q >= 0))
    proof.assume(chances_at_most(mean, A, q))
    goal, lack = proof.show(mean(g) <= q * g(A)), term(lambda S: g(A) - g(S), SET_FUNCTION)
    harm = rare_elements_do_little_harm(A, mean, lack, q)
    proof.apply(harm, lambda S, T: [supermodularity(S, T)], lambda S: [rising(S, A)])
    flip = proof.apply(linear(lambda _: term(0), 1, lack, 1, g, -g(A)))
    zero = proof.apply(linear(lambda _: term(0), 2, lambda _: term(0), 0, g, 0))
    proof.calculate(goal, by=[harm, flip, zero])
