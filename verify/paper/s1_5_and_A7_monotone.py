"""Theorem 1.5, the ratios for monotone f, and Corollary A.7, which is its first part."""

from __future__ import annotations

from ..arithmetic.rationals import Rational
from ..language.any_linear import Linears, f_of_output, worst_linears
from ..language.case import Case
from ..language.claim import Note, Twin
from ..language.relations import Relations, at_least
from ..language.sizes import PROVED_IN_DETAIL
from .define import SHARPER, claim, from_every_n, proof_of
from .every_linear import ANY, BUILT_IN, WITH_K, WITH_Q, bare_form, derived, worst_among
from .s1_1_reduction import from_the_promise, with_any_rate

RATIO_5_TIMES_SMALLER = Twin("the ratio is 5 times smaller", c=5)


@claim(
    "1.5",
    "Theorem",
    twin=RATIO_5_TIMES_SMALLER,
    near_miss=Twin("the ratio is 4 times smaller", c=4),
    uses=["equivalence", "3.2", "4.13", "4.15", "A.6", "A.7"],
    monotone=True,
    note=worst_among(ANY, WITH_K, WITH_Q),
    also=[BUILT_IN],
    computations=[derived("A.7", "1.5/k", "1.5/q")],
    sizes=PROVED_IN_DETAIL,
    finite_proof=from_every_n(up_to=(3, 5, 5)),
)
def monotone_reductions(case: Case, c: Rational = 1, linears: Linears = worst_linears) -> Relations:
    """For monotone f, the ratios of Theorems 1.1, 1.2 and 1.4 improve to 8α(α + 1), 8kα(α + 1)
    and 8α(αq + 1), at p = (2αq + 1)/(2αq + 2). The first two have q = 1."""
    for among in (ANY, WITH_K, WITH_Q):
        for linear in linears(case, among):
            α, q, k = linear.α, linear.q, linear.k
            p = (2 * α * q + 1) / (2 * α * q + 2)
            value = linear.online_value(p)
            yield at_least(value, c * case.opt / (8 * k * α * (α * q + 1)), Linear=linear, at_p=p)


@claim(
    "A.7",
    "Corollary",
    twin=RATIO_5_TIMES_SMALLER,
    near_miss=Twin("the ratio is 4 times smaller", c=4),
    uses=["4.11", "A.6"],
    monotone=True,
    note=worst_among(ANY),
    also=[BUILT_IN],
    computations=[derived("A.7")],
    sizes=PROVED_IN_DETAIL,
    finite_proof=from_every_n(up_to=(3, 5, 5)),
)
def monotone_reduction(case: Case, c: Rational = 1, linears: Linears = worst_linears) -> Relations:
    """At p = (2α + 1)/(2α + 2), Algorithm 4 has a ratio of at most 8α(α + 1)."""
    for linear in linears(case, ANY):
        α = linear.α
        p = (2 * α + 1) / (2 * α + 2)
        value = linear.least(f_of_output, p=p)
        yield at_least(value, c * case.opt / (8 * α * (α + 1)), Linear=linear, at_p=p)


proof_of(monotone_reductions, monotone_reduction)(from_the_promise)


@claim(
    "1.5/sharp",
    SHARPER,
    twin=Twin("the ratio is 3 times smaller", c=3),
    uses=["equivalence", "3.2", "4.11", "4.13", "4.15", "A.6/sharp"],
    monotone=True,
    note=worst_among(ANY, WITH_K, WITH_Q),
    sizes=PROVED_IN_DETAIL,
)
def sharp_monotone_reductions(case: Case, c: Rational = 1) -> Relations:
    """For monotone f and the paper's p, the ratios of Theorem 1.5 improve to 4α(2α + 1),
    4kα(2α + 1) and 4α(2αq + 1). Any other p gives 1/k of the share of A.6/sharp."""
    for among in (ANY, WITH_K, WITH_Q):
        for linear in worst_linears(case, among):
            α, q, k = linear.α, linear.q, linear.k
            value = linear.online_value((2 * α * q + 1) / (2 * α * q + 2))
            yield at_least(value, c * case.opt / (4 * k * α * (2 * α * q + 1)), Linear=linear)
        yield from with_any_rate(case, among)


proof_of(sharp_monotone_reductions)(from_the_promise)


BARE_FORM = bare_form("1.5/bare", monotone_reductions, sharp_monotone_reductions)

SLIP_OF_NOTATION = Note(
    "notation", "Proof of Corollary A.7", "It bounds w(Q ∩ N) where E f(Q ∩ N) is meant."
)
