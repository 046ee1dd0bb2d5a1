"""Proposition 3.2 and Lemma D.2: the wrapper, Algorithm 10, solves Partial-MSP at no loss."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from smsp_ref.linear.partition import Partition
from smsp_ref.oracles import Subset, Value

from ..arithmetic.numbers import Number, ratio
from ..arithmetic.rationals import Rational
from ..language.case import Case
from ..language.claim import Twin
from ..language.relations import Relations, at_least, at_most, same_law
from ..language.sizes import WEIGHTED, WEIGHTED_PRODUCTS
from ..language.wrappers import each_partial_input, each_selector, heaviest, without, zero_on
from ..laws.selection import Game, selection_law
from ..laws.walk import Law, mean
from ..proving.facts.promises import for_a_random_linear
from ..proving.tactics import Proof
from ..trusted.kernel import Theorem
from ..trusted.meanings.linears import LINEAR
from ..trusted.terms import ELEMENT, Term
from .define import claim, erratum, near_miss_of, proof_of, uniform
from .sD_1_2_wrapper_proof import keeps_the_weight, no_chance_grows, wrapped_is_alone


def _mean_weight(law: Law[Subset], w: Sequence[Value]) -> Value:
    return mean(law, lambda Q: sum(w[u] for u in Q))


def _share(case: Case, alone: Law[Subset], w: Sequence[Value]) -> Number:
    """1/α on this input: how much of the optimum Linear earns."""
    best = heaviest(case, w, case.E)
    return ratio(_mean_weight(alone, w), best) if best else 1


def _chance(law: Law[Subset], u: int) -> Value:
    return mean(law, lambda Q: 1 if u in Q else 0)


@claim(
    "3.2",
    "Proposition",
    twin=Twin("the wrapper gains 1% on Linear", c=Fraction(101, 100)),
    uses=["D.2"],
    note="every built-in algorithm, with every L, arrival order and coin",
    sizes=WEIGHTED_PRODUCTS,
)
def partial_msp_is_no_harder(case: Case, c: Rational = 1) -> Relations:
    """Any algorithm for MSP gives one for Partial-MSP with a ratio that is no worse. No element's
    chance of being taken grows either.

    Theorem 1.4 needs the second part.
    """
    for linear in each_selector(case):
        for L, w in each_partial_input(case):
            alone, wrapped = linear.alone(zero_on(L, w)), linear.wrapped(L, w)
            bound = c * _share(case, alone, zero_on(L, w)) * heaviest(case, w, case.E - L)
            yield at_least(_mean_weight(wrapped, w), bound, linear=linear.name, L=L)
            for u in case.E:
                after, before = _chance(wrapped, u), _chance(alone, u)
                yield at_most(after, before, linear=linear.name, L=L, of={u})


@claim(
    "D.2",
    "Lemma",
    twin=Twin("the wrapper gains 1% on Linear", c=Fraction(101, 100)),
    uses=["D.1"],
    note="first-fit and partition, with every L, arrival order and coin",
    sizes=WEIGHTED,
)
def wrapper_keeps_the_ratio(case: Case, c: Rational = 1) -> Relations:
    """Algorithm 10 outputs what Linear would take on the weights w′, without L. So it is
    α-competitive for Partial-MSP wherever Linear is for MSP."""
    for linear in each_selector(case, ["first-fit", "partition"]):
        for L, w in each_partial_input(case):
            alone, wrapped = linear.alone(zero_on(L, w)), linear.wrapped(L, w)
            bound = c * _share(case, alone, zero_on(L, w)) * heaviest(case, w, case.E - L)
            yield same_law(wrapped, without(alone, L), linear=linear.name, L=L)
            yield at_least(_mean_weight(wrapped, w), bound, linear=linear.name, L=L)


@near_miss_of(partial_msp_is_no_harder, wrapper_keeps_the_ratio)
def the_wrapper_costs_nothing(case: Case) -> Relations:
    """The wrapped Linear earns as much as one that is never told of L."""
    for linear in each_selector(case, ["partition"]):
        for L, w in each_partial_input(case):
            game = Game(Partition, case.independent, sorted(case.E - L), w, case.ties)
            earned, untold = (
                _mean_weight(law, w) for law in (linear.wrapped(L, w), selection_law(game))
            )
            yield at_least(earned, untold, L=L)


@proof_of(wrapper_keeps_the_ratio, partial_msp_is_no_harder)
def wrapped_is_like_alone(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    """Behind the wrapper, Linear runs as on all of E with the weight 0 on L. Dropping L from its
    choice loses no weight, and leaving L out of the optimum loses none either."""

    def of_the_output(L: Term, w: Term, x: Term) -> list[Theorem]:
        if x.sort == ELEMENT:
            return [no_chance_grows(LINEAR, L, w, x)]
        return [wrapped_is_alone(LINEAR, L, w, lambda state, Q: x(Q))]

    def of_the_weight(L: Term, w: Term) -> list[Theorem]:
        return [keeps_the_weight(LINEAR, L, w)]

    return for_a_random_linear(proof.establish(statement, of_the_output, of_the_weight))


@erratum(
    "D.2-factor",
    "D.2",
    "Proof of Lemma D.2",
    witness="Rank 1, the weights 1 and 2, and first-fit, which earns 3/2: α = 4/3, and the "
    "line reads 3/2 ≥ 8/3.",
    repair="Divide by α.",
    on=uniform(1, 0, 1, 2, 3),
)
def ratio_on_the_wrong_side(case: Case, printed: bool) -> Relations:
    """Both displays multiply the optimum by α."""
    for linear in each_selector(case, ["first-fit"]):
        for L, w in each_partial_input(case):
            share = _share(case, linear.alone(zero_on(L, w)), zero_on(L, w))
            bound = (ratio(1, share) if printed else share) * heaviest(case, w, case.E - L)
            yield at_least(_mean_weight(linear.wrapped(L, w), w), bound, L=L)
