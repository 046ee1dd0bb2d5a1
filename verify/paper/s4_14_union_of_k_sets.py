"""Lemma 4.14: the union of Linear's k sets is worth a share of the optimum."""

from __future__ import annotations

from fractions import Fraction

from ..arithmetic.rationals import Rational
from ..language.any_linear import Linears, f_of_output, worst_linears
from ..language.case import Case
from ..language.claim import Twin
from ..language.relations import Relations, at_least
from ..language.sizes import PROVED_IN_DETAIL
from .define import claim, from_every_n, proof_of
from .every_linear import BUILT_IN, WITH_K, derived, worst_among
from .s1_1_reduction import from_the_promise


@claim(
    "4.14",
    "Lemma",
    twin=Twin("with 17 times the share", c=17),
    near_miss=Twin("the ratio is 13.04 times smaller", c=Fraction("13.04")),
    uses=["4.10", "4.11"],
    note=worst_among(WITH_K),
    also=[BUILT_IN],
    computations=[derived("1.2")],
    sizes=PROVED_IN_DETAIL,
    finite_proof=from_every_n(up_to=(3, 5, 5)),
)
def union_is_a_share(case: Case, c: Rational = 1, linears: Linears = worst_linears) -> Relations:
    """With the Linear of Theorem 1.2 and p = 1/(3α), the part in N of the union of the k sets is
    worth at least 1/(24α(3α + 1)) of the optimum."""
    for linear in linears(case, WITH_K):
        α = linear.α
        value = linear.least(f_of_output, union=True, p=1 / (3 * α))
        yield at_least(value, c * case.opt / (24 * α * (3 * α + 1)), Linear=linear)


proof_of(union_is_a_share)(from_the_promise)
