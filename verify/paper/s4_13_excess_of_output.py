"""Corollary 4.13: if Linear takes each element rarely, the output has little excess."""

from __future__ import annotations

from fractions import Fraction
from functools import cache, partial

from ..arithmetic.rationals import Rational
from ..language.any_linear import Linears, excess, worst_linears
from ..language.case import Case
from ..language.claim import Twin
from ..language.relations import Relations, at_most
from ..language.sizes import PROVED_IN_DETAIL
from ..proving.facts import promises, selections
from ..proving.facts.algorithms import Algorithm
from ..proving.facts.arithmetic import algebra
from ..proving.facts.promises import Linear
from ..proving.pieces import Piece, piece_by_piece
from ..trusted.kernel import Theorem
from .define import FOR_ALGORITHM_4, claim, from_every_n, proof_of
from .every_linear import BUILT_IN, RARE, worst_among
from .s4_07_share_of_linear import of_output
from .s4_10_and_A6_chain_proof import excess_of_N, on_average


@claim(
    "4.13",
    "Corollary",
    twin=Twin("with 0.9·q", c=Fraction(9, 10)),
    uses=["2.1", "2.2", "4.7", "4.11", "4.12"],
    note=worst_among(RARE),
    also=[FOR_ALGORITHM_4, BUILT_IN],
    sizes=PROVED_IN_DETAIL,
    finite_proof=from_every_n(up_to=(3, 5, 5)),
)
def rare_picks_have_little_excess(
    case: Case, c: Rational = 1, linears: Linears = worst_linears
) -> Relations:
    """If Linear takes no element with chance above q, then the premise of 4.10 holds with q."""
    excess_of_N = case.mean(lambda o: excess(o, o.N))
    for linear in linears(case, RARE):
        yield at_most(linear.most_excess(), c * linear.q * excess_of_N, Linear=linear)


@proof_of(rare_picks_have_little_excess)
@piece_by_piece
def on_each_input(piece: Piece) -> Theorem:
    """Fix N and its weights. The excess w − f_w is monotone and supermodular, so a random subset of
    N that holds each element with a chance of at most q has at most q times the excess of N. Then
    take the mean over N."""
    return piece.algebra(
        piece.goal, piece.here(mean_excess_of_output(piece.algorithm, piece.linear))
    )


@cache
def mean_excess_of_output(algorithm: Algorithm, linear: Linear) -> Theorem:
    """Corollary 4.13."""
    by, q = partial(linear.by, promises.has_its_excess), linear.floor[1]
    kept, allowed = of_output(linear, selections.excess), (lambda *o: q * excess_of_N(*o))
    facts = [
        on_average(algorithm, allowed, (1, kept), by=by),
        on_average(algorithm, excess_of_N, (1, allowed), (1 - q, excess_of_N)),
    ]
    return algebra(q * algorithm.mean(excess_of_N) >= algorithm.mean(kept), *facts)
