"""Observation A.8: a Linear that follows a random optimum is competitive."""

from __future__ import annotations

from ..arithmetic.rationals import Rational
from ..language.any_linear import built_in_linears, each_input, worst_linears
from ..language.case import Case
from ..language.claim import Twin
from ..language.relations import Relations, at_least
from ..language.sizes import PRODUCTS, WEIGHTED
from ..proving.facts.selections import weightless
from ..proving.pieces import Piece, piece_by_piece
from ..proving.tactics import Proof
from ..trusted.kernel import Theorem, assume
from ..trusted.notions import E
from .define import MORE, Illustration, claim, near_miss_of, proof_of
from .every_linear import WITH_OPTIMUM, w_of_output, worst_among
from .s4_07_share_of_linear import linear_earns_a_share_of_all, weighs_its_share


def _built_ins_are_competitive(case: Case) -> Relations:
    heaviest = case.mean(lambda o: o.opt_w(o.N))
    for linear in built_in_linears(case, WITH_OPTIMUM):
        yield at_least(linear.α * linear.least(w_of_output), heaviest, Linear=linear)


@claim(
    "A.8",
    "Observation",
    twin=Twin("with 1.1/α", c=MORE),
    note=worst_among(WITH_OPTIMUM),
    also=[Illustration("every built-in algorithm", _built_ins_are_competitive, sizes=PRODUCTS)],
    sizes=WEIGHTED,
)
def chances_on_an_optimum_give_a_ratio(case: Case, c: Rational = 1) -> Relations:
    """An algorithm that takes each element with 1/α of its chance of lying in a random optimum is
    α-competitive."""
    for linear in worst_linears(case, WITH_OPTIMUM):
        for o in each_input(case):
            earned = linear.least_given(o, w_of_output)
            yield at_least(linear.α * earned, c * o.opt_w(case.E), Linear=linear)


near_miss_of(chances_on_an_optimum_give_a_ratio)(linear_earns_a_share_of_all)


@proof_of(chances_on_an_optimum_give_a_ratio)
@piece_by_piece
def weights_follow_chances(piece: Piece) -> Theorem:
    """The mean weight of a random set is the sum of each element's weight times its chance. So
    chances that keep up with those of an optimum give a weight that keeps up with it."""
    proof, w = Proof(piece.title), next(iter(piece.premises[-1].free))
    proof.know(assume(piece.premises[-1]))
    proof.establish(weightless(E - E, w))
    share = piece.linear.by(weighs_its_share, E, E, w)
    on_all = proof.step(
        "Take all of E for the candidates.", proof.have(share.goal.args[1], by=[share])
    )
    return piece.algebra(piece.goal, on_all)
