"""Theorem 1.2: the reduction, with a Linear that outputs one of k independent sets."""

from __future__ import annotations

from fractions import Fraction

from ..arithmetic.rationals import Rational
from ..language.any_linear import Linears, worst_linears
from ..language.case import Case
from ..language.claim import Twin
from ..language.rates import at_rate
from ..language.relations import Relations, at_least
from ..language.sizes import PROVED_IN_DETAIL
from .define import SHARPER, claim, from_every_n, proof_of
from .every_linear import BUILT_IN, THIRD, WITH_K, bare_form, derived, worst_among
from .s1_1_reduction import RATIO_17_TIMES_SMALLER, from_the_promise, with_any_rate


@claim(
    "1.2",
    "Theorem",
    twin=RATIO_17_TIMES_SMALLER,
    near_miss=Twin("the ratio is 13.04 times smaller", c=Fraction("13.04")),
    uses=["equivalence", "3.2", "4.14", "4.15"],
    note=worst_among(WITH_K),
    also=[BUILT_IN],
    computations=[derived("1.2")],
    sizes=PROVED_IN_DETAIL,
    finite_proof=from_every_n(up_to=(3, 5, 5)),
)
def reduction_with_k_sets(
    case: Case, c: Rational = 1, linears: Linears = worst_linears
) -> Relations:
    """If Linear outputs a random one of k independent sets whose union is α-competitive, then at
    p = 1/(3α) the reduction is 24kα(3α + 1)-competitive."""
    for linear in linears(case, WITH_K):
        α, k = linear.α, linear.k
        p = 1 / (3 * α)
        value = linear.online_value(p)
        yield at_least(value, c * case.opt / (24 * k * α * (3 * α + 1)), Linear=linear, at_p=p)


proof_of(reduction_with_k_sets)(from_the_promise)


@claim(
    "1.2/sharp",
    SHARPER,
    twin=Twin("the ratio is 4 times smaller", c=4),
    uses=["equivalence", "3.2", "4.10/sharp", "4.11", "4.15"],
    note=worst_among(WITH_K),
    sizes=PROVED_IN_DETAIL,
)
def sharp_reduction_with_k_sets(case: Case, c: Rational = 1) -> Relations:
    """With the Linear of Theorem 1.2, the sample rate 1/3 and p = 1/(6α), the reduction is
    9kα(3α + 1)-competitive. Any other rate and p give 1/k of the share of 1.1/sharp."""
    for linear in worst_linears(at_rate(case, THIRD), WITH_K):
        α, k = linear.α, linear.k
        value = linear.online_value(1 / (6 * α))
        yield at_least(value, c * case.opt / (9 * k * α * (3 * α + 1)), Linear=linear)
    yield from with_any_rate(case, WITH_K)


proof_of(sharp_reduction_with_k_sets)(from_the_promise)


BARE_FORM = bare_form("1.2/bare", reduction_with_k_sets, sharp_reduction_with_k_sets)
