"""Theorem 1.1: the reduction, with any α-competitive Linear."""

from __future__ import annotations

from fractions import Fraction

from ..arithmetic.rationals import Rational
from ..language.any_linear import Linears, worst_linears
from ..language.case import Case
from ..language.claim import Note, Twin
from ..language.promises import LinearClass
from ..language.rates import at_rate, each_rate_beside_p
from ..language.relations import Relations, at_least
from ..language.sizes import PROVED_IN_DETAIL
from .define import SHARPER, claim, from_every_n, proof_of
from .every_linear import ANY, BUILT_IN, THIRD, derived, worst_among
from .s1_theorems_proof import from_the_promise
from .s4_10_and_A6_value_of_output import sharp_share_in

RATIO_17_TIMES_SMALLER = Twin("the ratio is 17 times smaller", c=17)


@claim(
    "1.1",
    "Theorem",
    twin=RATIO_17_TIMES_SMALLER,
    near_miss=Twin("the ratio is 12.6 times smaller", c=Fraction("12.6")),
    uses=["equivalence", "3.2", "4.10", "4.11"],
    note=worst_among(ANY),
    also=[BUILT_IN],
    computations=[derived("1.1")],
    sizes=PROVED_IN_DETAIL,
    finite_proof=from_every_n(up_to=(3, 5, 5)),
)
def reduction(case: Case, c: Rational = 1, linears: Linears = worst_linears) -> Relations:
    """With an α-competitive Linear and p = 1/(3α), the reduction is 24α(3α + 1)-competitive."""
    for linear in linears(case, ANY):
        α = linear.α
        p = 1 / (3 * α)
        value = linear.online_value(p)
        yield at_least(value, c * case.opt / (24 * α * (3 * α + 1)), Linear=linear, at_p=p)


proof_of(reduction)(from_the_promise)


def with_any_rate(case: Case, among: LinearClass) -> Relations:
    """For every p and every sample rate, so that the best ones are covered too."""
    for sampled in each_rate_beside_p(case):
        for linear in worst_linears(sampled, among):
            bound = sharp_share_in(sampled, linear.α, linear.q) / linear.k * case.opt
            yield at_least(linear.online_value(), bound, Linear=linear, rate=sampled.sample_rate)


@claim(
    "1.1/sharp",
    SHARPER,
    twin=Twin("the ratio is 4 times smaller", c=4),
    uses=["equivalence", "3.2", "4.10/sharp", "4.11"],
    note=worst_among(ANY),
    sizes=PROVED_IN_DETAIL,
)
def sharp_reduction(case: Case, c: Rational = 1) -> Relations:
    """With an α-competitive Linear, the sample rate 1/3 and p = 1/(6α), the reduction is
    9α(3α + 1)-competitive. Any other rate and p give the share of 4.10/sharp with q = 1."""
    for linear in worst_linears(at_rate(case, THIRD), ANY):
        α = linear.α
        value = linear.online_value(1 / (6 * α))
        yield at_least(value, c * case.opt / (9 * α * (3 * α + 1)), Linear=linear)
    yield from with_any_rate(case, ANY)


proof_of(sharp_reduction)(from_the_promise)


SLIP_OF_NOTATION = Note(
    "notation", "After the proof of Theorem 1.1", "“Minimizer” and “minimizing” mean the maximiser."
)
