"""Corollaries 4.9 and A.5: the output weighs a share of M."""

from __future__ import annotations

from ..arithmetic.rationals import Rational
from ..language.any_linear import Linears, worst_linears
from ..language.case import Case
from ..language.claim import Twin
from ..language.relations import Relations, at_least
from ..language.sizes import PROVED_IN_DETAIL
from ..proving.pieces import Piece, piece_by_piece
from ..trusted.kernel import Theorem
from .define import MORE, claim, from_every_n, near_miss_of, proof_of
from .every_linear import ANY, BUILT_IN, w_of_output, worst_among
from .s4_07_share_of_linear import mean_weight_of_output
from .s4_08_and_A4_heavy_set import N_holds_a_heavy_set, factor_on_two_elements


@claim(
    "4.9",
    "Corollary",
    twin=Twin("with 1.1 times the factor", c=MORE),
    uses=["4.7", "4.8"],
    note=worst_among(ANY),
    also=[BUILT_IN],
    sizes=PROVED_IN_DETAIL,
    finite_proof=from_every_n(up_to=(4, 5, 7)),
)
def output_weighs_a_share(
    case: Case, c: Rational = 1, linears: Linears = worst_linears
) -> Relations:
    """With an α-competitive Linear, the output weighs at least p/(α(1 + p)) of M in expectation."""
    p, w_M = case.p, case.mean(lambda o: o.w(o.M))
    for linear in linears(case, ANY):
        yield at_least(linear.least(w_of_output), c * p / (linear.α * (1 + p)) * w_M, Linear=linear)


@claim(
    "A.5",
    "Corollary",
    twin=Twin("with 1.1 times the factor", c=MORE),
    uses=["4.7", "A.4"],
    monotone=True,
    note=worst_among(ANY),
    also=[BUILT_IN],
    sizes=PROVED_IN_DETAIL,
    finite_proof=from_every_n(up_to=(4, 5, 7)),
)
def monotone_output_weighs_a_share(
    case: Case, c: Rational = 1, linears: Linears = worst_linears
) -> Relations:
    """In Algorithm 4, the output weighs at least (1 − p)/α of M in expectation."""
    p, w_M = case.p, case.mean(lambda o: o.w(o.M))
    for linear in linears(case, ANY):
        yield at_least(linear.least(w_of_output), c * (1 - p) / linear.α * w_M, Linear=linear)


@near_miss_of(output_weighs_a_share, monotone_output_weighs_a_share)
def two_elements_are_the_worst_for_linear(case: Case) -> Relations:
    """With the factor that two parallel elements give."""
    for linear in worst_linears(case, ANY):
        bound = factor_on_two_elements(case) / linear.α * case.mean(lambda o: o.w(o.M))
        yield at_least(linear.least(w_of_output), bound, Linear=linear)


@proof_of(output_weighs_a_share, monotone_output_weighs_a_share)
@piece_by_piece
def through_the_heavy_set(piece: Piece) -> Theorem:
    """Linear earns 1/α of the heaviest independent subset of N, and that subset weighs a share of
    M."""
    facts = (
        mean_weight_of_output(piece.algorithm, piece.linear),
        N_holds_a_heavy_set(piece.algorithm),
    )
    return piece.algebra(piece.goal, *map(piece.here, facts))
