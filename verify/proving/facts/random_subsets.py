"""Means over random subsets, and Lemmas 2.3, 2.4 and 4.12.

The lemmas hold for any `mean` that keeps linear inequalities. So they serve a law on the subsets
of A as well as the set M at the end of a loop.
"""

from __future__ import annotations

from typing import Annotated, TypeAlias

from ...printing.notation import notion
from ...trusted.kernel import Theorem
from ...trusted.meanings.linears import no_chance_above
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
from ...trusted.terms import NOTHING, REAL, SET, Like, Term, all_of, either, forall, term, variable
from ..argmax import best_is_a_member, best_is_unbeaten
from ..tactics import Proof, Real, Set, SetFunction, lemma
from .subset_sums import on_subsets, subset_sums_are_linear
from .sums import on_elements

MEAN = (SET_FUNCTION, REAL)
Mean: TypeAlias = Annotated[Term, MEAN]


def is_mean(mean: Term, A: Term) -> Term:
    """What holds on every subset of A holds in the mean."""

    def keeps(g: Term, x: Term, h: Term, y: Term, k: Term, z: Term) -> Term:
        always = on_subsets(A, lambda S: g(S) >= x * h(S) + y * k(S) + z)
        return always >> (mean(g) >= x * mean(h) + y * mean(k) + z)

    return forall([SET_FUNCTION, REAL] * 3, keeps)


_mean, _A = variable("mean", MEAN), variable("A", SET)
notion(
    "",
    "{mean} is a mean over subsets of {A}",
    "a linear inequality that holds on every subset of A holds between the means",
    [_mean, _A],
    is_mean(_mean, _A),
)


def chance(mean: Term, u: Term) -> Term:
    return mean(lambda S: indicator(S.has(u)))


def mean_under(A: Term, law: Term) -> Term:
    return term(lambda g: weighted(A, law, g), MEAN)


@lemma
def a_law_has_a_mean(proof: Proof, A: Set, law: SetFunction) -> None:
    """The mean under a distribution keeps the linear inequalities that hold on every subset."""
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


def _name_the_mean(proof: Proof, mean: Term) -> None:
    h = variable("h", SET_FUNCTION)
    proof.let("𝔼[{h:S}]", mean(h), "the mean over the random set S", h, is_defined_in_words=True)


@lemma
def _chain(proof: Proof, A: Set, U: Set, mean: Mean, g: SetFunction, low: Real, high: Real) -> None:
    """If each element of A lies in a random set with a chance between low and high, the part of
    that set within A keeps the share low of g(A), and the share 1 − high of g(∅)."""
    linear, submodularity = proof.assume(is_mean(mean, U)), proof.assume(submodular(g))
    sign = proof.assume(on_subsets(U, lambda S: g(S) >= 0))
    proof.assume(all_of(A <= U, 0 <= low, low <= high))
    _name_the_mean(proof, mean)
    proof.let("g", g, "the non-negative submodular function")
    chances = proof.step(
        "We prove more, by induction on a set A: the chances of its elements need only lie "
        "between two bounds, 0 ≤ low ≤ high.",
        proof.assume(chances_between(mean, A, low, high)),
    )

    def within(A: Term) -> Term:
        return term(lambda S: g(S & A), SET_FUNCTION)

    goal = proof.show(mean(within(A)) >= (1 - high) * g(NOTHING) + low * g(A))
    without = proof.induct_on(A)
    rarity = term(lambda v: -chance(mean, v), WEIGHTS)
    u = best(A, rarity, priority)
    proof.let("u", u, "the element of A with the least chance", is_defined_in_words=True)
    proof.have(g(A) >= 0, by=[sign(A)])
    with proof.given(A == NOTHING):
        proof.apply(linear(within(A), 0, g, 0, g, g(NOTHING)))
        proof.have(mean(within(A)) >= g(NOTHING), g(A) == g(NOTHING))
        proof.calculate(goal)
    with proof.given(A != NOTHING):
        q, last = proof.let("q", chance(mean, u), "the chance of u"), g(A) - g(A - u)
        proof.have(A.has(u), low <= q, q <= high, by=[best_is_a_member(A, rarity), chances(u)])

        def u_brings_its_last_gain(S: Term) -> None:
            bound = g(S & (A - u)) + either(S.has(u), last, 0)
            proof.step(
                "Split off the element u of the least chance. By submodularity, it adds to any "
                "set S that holds it at least what it adds to all the rest of A.",
                proof.have(g(S & A) >= bound, by=[submodularity(S & A, A - u)]),
            )

        step = linear(within(A), 1, within(A - u), last, lambda S: indicator(S.has(u)), 0)
        proof.apply(step, u_brings_its_last_gain)
        proof.apply(without(u, low=q), lambda v: [chances(v), best_is_unbeaten(A, rarity, v)])
        proof.step(
            "Take the mean. All other elements have a chance of at least q, so the induction "
            "hypothesis holds for A − u with q as the lower bound.",
            proof.have(mean(within(A)) >= (1 - high) * g(NOTHING) + q * g(A - u) + last * q),
        )
        proof.step("The terms with g(A − u) cancel, q ≥ low, and g(A) ≥ 0.", proof.calculate(goal))


def chances_between(mean: Term, A: Term, low: Like, high: Term) -> Term:
    return on_elements(A, lambda u: (chance(mean, u) >= low) & (chance(mean, u) <= high))


@lemma
def sampling_keeps_its_share(
    proof: Proof, A: Set, mean: Mean, g: SetFunction, low: Real, high: Real
) -> None:
    """If each element lies in a random subset of A with a chance between low and high, that subset
    keeps the share low of the value of A, and the share 1 − high of that of ∅."""
    proof.is_key_to("2.3")
    linear = proof.assume(is_mean(mean, A))
    for premise in (submodular(g), on_subsets(A, lambda S: g(S) >= 0), (0 <= low) & (low <= high)):
        proof.assume(premise)
    proof.assume(chances_between(mean, A, low, high))
    proof.show(mean(g) >= (1 - high) * g(NOTHING) + low * g(A))
    proof.use(_chain(A, A, mean, g, low, high))
    proof.apply(linear(g, 1, lambda S: g(S & A), 0, g, 0))


@lemma
def rare_elements_do_little_harm(proof: Proof, A: Set, mean: Mean, g: SetFunction, q: Real) -> None:
    """If no element lies in a random set with a chance above q, that set keeps the share 1 − q of
    the value of ∅."""
    proof.is_key_to("2.4")
    _name_the_mean(proof, mean)
    proof.let("g", g, "the non-negative submodular function")
    linear = proof.assume(is_mean(mean, A))
    for premise in (submodular(g), on_subsets(A, lambda S: g(S) >= 0), q >= 0):
        proof.assume(premise)
    rare = proof.assume(no_chance_above(mean, A, q))
    proof.show(mean(g) >= (1 - q) * g(NOTHING))

    def chances_are_in_range(u: Term) -> list[Theorem]:
        return [rare(u), proof.apply(linear(lambda S: indicator(S.has(u)), 0, g, 0, g, 0))]

    in_range = proof.establish(chances_between(mean, A, 0, q), chances_are_in_range)
    proof.step("Let S be the random subset of A. Its chances lie between 0 and q.", in_range)
    proof.step(
        "The proof of Lemma 2.3 allows the chances to lie between any two bounds. The lower one "
        "is the factor of g(A), and here it is 0.",
        proof.have(
            mean(g) >= (1 - q) * g(NOTHING) + 0 * g(A),
            by=[sampling_keeps_its_share(A, mean, g, 0, q)],
        ),
    )


@lemma
def rare_elements_bring_little(proof: Proof, A: Set, mean: Mean, g: SetFunction, q: Real) -> None:
    """If no element lies in a random subset of A with a chance above q, a normalised, monotone and
    supermodular function keeps at most the share q of its value on A."""
    proof.is_key_to("4.12")
    _name_the_mean(proof, mean)
    proof.let("g", g, "the normalised, monotone and supermodular function")
    linear = proof.assume(is_mean(mean, A))
    rising, supermodularity = proof.assume(monotone(g)), proof.assume(supermodular(g))
    proof.assume((g(NOTHING) == 0) & (q >= 0))
    proof.assume(no_chance_above(mean, A, q))
    goal, lack = proof.show(mean(g) <= q * g(A)), term(lambda S: g(A) - g(S), SET_FUNCTION)
    harm = rare_elements_do_little_harm(A, mean, lack, q)
    proof.step(
        "Let S be the random subset of A. What it lacks of g(A) is a submodular function of S, "
        "as g is supermodular.",
        proof.establish(submodular(lack), lambda S, T: [supermodularity(S, T)]),
    )
    proof.step(
        "It is non-negative, as g is monotone.",
        proof.establish(on_subsets(A, lambda S: lack(S) >= 0), lambda S: [rising(S, A)]),
    )
    proof.step(
        "So Lemma 2.4 applies to it.", proof.have(mean(lack) >= (1 - q) * lack(NOTHING), by=[harm])
    )
    flip = proof.apply(linear(lambda _: term(0), 1, lack, 1, g, -g(A)))
    zero = proof.apply(linear(lambda _: term(0), 2, lambda _: term(0), 0, g, 0))
    proof.step("Rearrange, with g(∅) = 0.", proof.calculate(goal, by=[flip, zero]))
