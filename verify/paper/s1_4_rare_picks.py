"""Theorem 1.4: the reduction, with a Linear that takes no element with a chance above q."""

from __future__ import annotations

from fractions import Fraction

from ..arithmetic.numbers import ratio
from ..arithmetic.rationals import Rational
from ..language.any_linear import Linears, WorstLinear, worst_linears
from ..language.case import Case
from ..language.claim import Note, Twin
from ..language.promises import Premises
from ..language.rates import at_rate, each_rate_beside_p
from ..language.relations import Relations, at_least, at_most
from ..language.sizes import PROVED_IN_DETAIL
from .define import FOR_ALGORITHM_4, ONE_ELEMENT, SHARPER, claim, erratum, from_every_n, proof_of
from .every_linear import BUILT_IN, THIRD, VARYING, WITH_Q, bare_form, derived, worst_among
from .s1_1_reduction import RATIO_17_TIMES_SMALLER, from_the_promise, with_any_rate
from .s4_10_and_A6_value_of_output import sharp_share_in


@claim(
    "1.4",
    "Theorem",
    twin=RATIO_17_TIMES_SMALLER,
    near_miss=Twin("the ratio is 13.04 times smaller", c=Fraction("13.04")),
    uses=["equivalence", "3.2", "4.10", "4.13"],
    note=worst_among(WITH_Q),
    also=[BUILT_IN],
    computations=[derived("1.4")],
    sizes=PROVED_IN_DETAIL,
    finite_proof=from_every_n(up_to=(3, 5, 5)),
)
def reduction_with_rare_picks(
    case: Case, c: Rational = 1, linears: Linears = worst_linears
) -> Relations:
    """If Linear is α-competitive and takes no element with chance above q ≥ 1/α, then at
    p = 1/(3qα) the ratio of the reduction is at most 24α(3qα + 1)."""
    for linear in linears(case, WITH_Q):
        α, q = linear.α, linear.q
        p = 1 / (3 * α * q)
        value = linear.online_value(p)
        yield at_least(value, c * case.opt / (24 * α * (3 * q * α + 1)), Linear=linear, at_p=p)


proof_of(reduction_with_rare_picks)(from_the_promise)


@claim(
    "1.4/sharp",
    SHARPER,
    twin=Twin("the ratio is 4 times smaller", c=4),
    uses=["equivalence", "3.2", "4.10/sharp", "4.13"],
    note=worst_among(WITH_Q),
    sizes=PROVED_IN_DETAIL,
)
def sharp_reduction_with_rare_picks(case: Case, c: Rational = 1) -> Relations:
    """With the Linear of Theorem 1.4, the sample rate 1/3 and p = 1/(6qα), the reduction is
    9α(3qα + 1)-competitive. Any other rate and p give the share of 4.10/sharp."""
    for linear in worst_linears(at_rate(case, THIRD), WITH_Q):
        α, q = linear.α, linear.q
        value = linear.online_value(1 / (6 * q * α))
        yield at_least(value, c * case.opt / (9 * α * (3 * q * α + 1)), Linear=linear)
    yield from with_any_rate(case, WITH_Q)


@claim(
    "1.4/varying",
    SHARPER,
    twin=Twin("with twice the share", c=2),
    uses=["equivalence", "3.2", "4.10/sharp", "4.13", "A.6/sharp"],
    note=worst_among(VARYING),
    also=[FOR_ALGORITHM_4],
    sizes=PROVED_IN_DETAIL,
)
def reduction_with_a_varying_share(case: Case, c: Rational = 1) -> Relations:
    """On each input, let Linear earn some share b ≥ 1/α, and take no element with a chance above
    that b. Then the reduction has the shares of 4.10/sharp and A.6/sharp with q = 1/α. At the
    sample rate 1/3 and p = 1/6, it is 36α-competitive."""
    for sampled in each_rate_beside_p(case):
        for linear in worst_linears(sampled, VARYING):
            bound = c * sharp_share_in(sampled, linear.α, 1 / linear.α) * case.opt
            yield at_least(linear.online_value(), bound, Linear=linear, rate=sampled.sample_rate)
    if not case.monotone:
        for linear in worst_linears(at_rate(case, THIRD), VARYING):
            value = linear.online_value(Fraction(1, 6))
            yield at_least(value, case.opt / (36 * linear.α), Linear=linear)


proof_of(sharp_reduction_with_rare_picks, reduction_with_a_varying_share)(from_the_promise)


BARE_FORMS = [
    bare_form("1.4/bare", reduction_with_rare_picks, sharp_reduction_with_rare_picks),
    bare_form("1.4/varying-bare", reduction_with_a_varying_share),
]


@erratum(
    "1.4-direction",
    "1.4",
    "Theorem 1.4",
    witness="Rank 1 with one element, and α = q = 1: the output is worth 1/6 of the optimum, so "
    "the ratio is 6, not 96 or more.",
    repair="At most.",
    on=ONE_ELEMENT,
)
def ratio_bounded_from_below(case: Case, printed: bool) -> Relations:
    """The competitive ratio is said to be "at least" the bound."""
    value = WorstLinear(case, Premises(Fraction(1))).online_value(Fraction(1, 3))
    yield (at_least if printed else at_most)(ratio(case.opt, value), 24 * (3 + 1))


SLIP_OF_NOTATION = Note(
    "notation",
    "Proof of Theorem 1.4",
    "It bounds w(Q ∩ N) where E f(Q ∩ N) is meant, drops a factor f(OPT) in the first bound, and "
    "drops a parenthesis in p.",
)
