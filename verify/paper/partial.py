"""The wrapper for Partial-MSP: Proposition 3.2, Observation D.1 and Lemma D.2."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from smsp_ref.oracles import Subset, Value

from ..arithmetic.numbers import Number, ratio
from ..arithmetic.rationals import Rational
from ..language.case import Case
from ..language.claim import Twin
from ..language.relations import Relations, at_least, at_most, same_law
from ..language.wrappers import (
    each_partial_input,
    each_selector,
    heaviest,
    shuffled_feeds,
    without,
    wrapped_feeds,
    zero_on,
)
from ..laws.walk import Law, mean
from .define import claim, erratum, uniform


@claim(
    "D.1",
    "Observation",
    r"\Pr[\text{Linear sees } \pi] = 1/n!, \quad w'(u) = 0 \text{ for } u \in L",
    twin=Twin("the elements of L keep their weights", zeroed=False),
    note="every L, arrival order and coin",
)
def wrapper_shows_a_random_order(case: Case, zeroed: bool = True) -> Relations:
    """Algorithm 10 shows Linear all of E in a uniformly random order, with weight 0 on L."""
    for L, w in each_partial_input(case):
        shown = zero_on(L, w) if zeroed else w
        yield same_law(wrapped_feeds(case, L, w), shuffled_feeds(case, shown), L=L)


def mean_weight(law: Law[Subset], w: Sequence[Value]) -> Value:
    return mean(law, lambda Q: sum(w[u] for u in Q))


def _share(case: Case, alone: Law[Subset], w: Sequence[Value]) -> Number:
    """1/α on this input: how much of the optimum Linear earns."""
    best = heaviest(case, w, case.E)
    return ratio(mean_weight(alone, w), best) if best else 1


def _chance(law: Law[Subset], u: int) -> Value:
    return mean(law, lambda Q: 1 if u in Q else 0)


@claim(
    "D.2",
    "Lemma",
    r"\mathbb{E}[w(S \setminus L)] \ge \frac{1}{\alpha} "
    r"\max_{T \in \mathcal{I},\, T \cap L = \emptyset} w(T)",
    twin=Twin("the wrapper gains 1% on Linear", c=Fraction(101, 100)),
    uses=["D.1"],
    note="first-fit and partition, with every L, arrival order and coin",
)
def wrapper_keeps_the_ratio(case: Case, c: Rational = 1) -> Relations:
    """Algorithm 10 outputs what Linear would take on the weights w′, without L. So it is
    α-competitive for Partial-MSP wherever Linear is for MSP."""
    for linear in each_selector(case, ["first-fit", "partition"]):
        for L, w in each_partial_input(case):
            alone, wrapped = linear.alone(zero_on(L, w)), linear.wrapped(L, w)
            bound = c * _share(case, alone, zero_on(L, w)) * heaviest(case, w, case.E - L)
            yield same_law(wrapped, without(alone, L), linear=linear.name, L=L)
            yield at_least(mean_weight(wrapped, w), bound, linear=linear.name, L=L)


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
            yield at_least(mean_weight(linear.wrapped(L, w), w), bound, L=L)


@claim(
    "3.2",
    "Proposition",
    r"\alpha_{\text{Partial-MSP}}(\mathcal{M}) \le \alpha_{\text{MSP}}(\mathcal{M})",
    twin=Twin("the wrapper gains 1% on Linear", c=Fraction(101, 100)),
    uses=["D.2"],
    note="every built-in algorithm, with every L, arrival order and coin",
)
def partial_msp_is_no_harder(case: Case, c: Rational = 1) -> Relations:
    """Any algorithm for MSP gives one for Partial-MSP with a ratio that is no worse. No element's
    chance of being taken grows either, which Theorem 1.4 needs."""
    for linear in each_selector(case):
        for L, w in each_partial_input(case):
            alone, wrapped = linear.alone(zero_on(L, w)), linear.wrapped(L, w)
            bound = c * _share(case, alone, zero_on(L, w)) * heaviest(case, w, case.E - L)
            yield at_least(mean_weight(wrapped, w), bound, linear=linear.name, L=L)
            for u in case.E:
                after, before = _chance(wrapped, u), _chance(alone, u)
                yield at_most(after, before, linear=linear.name, L=L, of={u})
