"""Lemmas B.5 and B.7: on a laminar matroid, first fit keeps most of the weight of N.

The paper cites them from Ma, Tang and Wang. The proof here is another one, and gives more.
"""

from __future__ import annotations

from collections.abc import Callable

from smsp_ref.linear.first_fit import FirstFit
from smsp_ref.oracles import Value

from ..arithmetic.numbers import E
from ..arithmetic.rationals import Rational
from ..arithmetic.signs import UNIT
from ..language.built_in import (
    has_a_laminar_matroid,
    if_laminar,
    mean_with_equal_weights,
    simulated_mean,
)
from ..language.case import Case
from ..language.claim import Erratum, Twin
from ..language.relations import Relations, at_least, same_law
from ..language.runs import instance_of
from ..language.sizes import DETAILED, PROVED_IN_DETAIL, WEIGHTED
from ..laws.selection import Game, law_in_reduction, selection_law
from ..proving.pieces import Piece, piece_by_piece
from ..ratios.laminar_ranges import sharp_range
from ..trusted.kernel import Theorem
from .define import ONE_ELEMENT, SHARPER, Also, Illustration, claim, erratum, proof_of
from .every_linear import w_of_output
from .sB_5_7_first_fit_proof import first_fit_keeps_its_share


def _within_simulated(case: Case) -> Value:
    """E w(Q), with the real `FirstFit`, which ignores the elements that weigh 0."""
    return simulated_mean(case, FirstFit, w_of_output)


def _on_all_of_N(case: Case) -> Value:
    """The same for the paper's rule, which takes those too if they lie in N."""
    return case.mean(lambda o: mean_with_equal_weights(case, FirstFit, o.N, o.w))


def _share_of_N(case: Case) -> Value:
    """ρ: the chance that an accepted element goes to N, given that it goes to M or N."""
    return 1 - case.p if case.monotone else case.p / (1 + case.p)


def _keeps_most_of_N(
    case: Case, c: Rational, kept: Callable[[Case], Value], any_p: bool = False
) -> Relations:
    beta = 2 * E * _share_of_N(case)
    beta_below_1 = (1 - 1 / (2 * E), 1) if case.monotone else (0, 1 / (2 * E - 1))
    for laminar in if_laminar(case):
        bound = (1 - c * 2 * beta / (1 - beta) ** 3) * laminar.mean(lambda o: o.w(o.N))
        yield at_least(kept(laminar), bound, p_in=UNIT if any_p else beta_below_1)


def _rule_is_first_fit(case: Case) -> Relations:
    """A sweep leaves out the weightless arrivals, so the real rule must ignore them."""
    w, matroid = instance_of(case).linear_weights, instance_of(case).independent
    law = selection_law(Game(FirstFit, matroid, range(case.n), w, case.ties))
    yield same_law(law, law_in_reduction(FirstFit, matroid, case.E, w))


_RULE = Illustration("first fit ignores weightless arrivals", _rule_is_first_fit, sizes=WEIGHTED)
_WEIGHTLESS = Also("if elements of N that weigh 0 are taken too", kept=_on_all_of_N)
_LOSSLESS = Twin("first fit loses nothing", c=0)


@claim(
    "B.5",
    "Lemma",
    twin=_LOSSLESS,
    monotone=True,
    note="laminar matroids only",
    also=[_WEIGHTLESS, _RULE],
    sizes=DETAILED,
    premise=has_a_laminar_matroid,
)
def monotone_first_fit_loses_little(
    case: Case, c: Rational = 1, kept: Callable[[Case], Value] = _within_simulated
) -> Relations:
    """On a laminar matroid, and for β = 2e(1 − p) < 1, first fit inside Algorithm 4 keeps all but
    a share 2β/(1 − β)³ of the weight of N."""
    return _keeps_most_of_N(case, c, kept)


@claim(
    "B.7",
    "Lemma",
    twin=_LOSSLESS,
    note="laminar matroids only",
    also=[_WEIGHTLESS, _RULE],
    sizes=DETAILED,
    premise=has_a_laminar_matroid,
)
def first_fit_loses_little(
    case: Case, c: Rational = 1, kept: Callable[[Case], Value] = _within_simulated
) -> Relations:
    """On a laminar matroid, and for β = 2ep/(1 + p) < 1, first fit inside Algorithm 2 keeps all
    but a share 2β/(1 − β)³ of the weight of N."""
    return _keeps_most_of_N(case, c, kept)


# The sharper forms.


def sharp_loss(case: Case) -> Value:
    """λ = 8ρ/(1 − 8ρ)."""
    p = case.p
    return 8 * (1 - p) / (8 * p - 7) if case.monotone else 8 * p / (1 - 7 * p)


def _keeps_more_of_N(case: Case, c: Rational) -> Relations:
    for laminar in if_laminar(case):
        bound = (1 - c * sharp_loss(case)) * laminar.mean(lambda o: o.w(o.N))
        yield at_least(_within_simulated(laminar), bound, p_in=sharp_range(case.monotone))


@claim(
    "B.5/sharp",
    SHARPER,
    twin=_LOSSLESS,
    monotone=True,
    note="laminar matroids only",
    sizes=PROVED_IN_DETAIL,
    premise=has_a_laminar_matroid,
)
def monotone_first_fit_loses_less(case: Case, c: Rational = 1) -> Relations:
    """On a laminar matroid, and for p > 15/16, first fit inside Algorithm 4 keeps all but a share
    8(1 − p)/(8p − 7) of the weight of N."""
    return _keeps_more_of_N(case, c)


@claim(
    "B.7/sharp",
    SHARPER,
    twin=_LOSSLESS,
    note="laminar matroids only",
    sizes=PROVED_IN_DETAIL,
    premise=has_a_laminar_matroid,
)
def first_fit_loses_less(case: Case, c: Rational = 1) -> Relations:
    """On a laminar matroid, and for p < 1/15, first fit inside Algorithm 2 keeps all but a share
    8p/(1 − 7p) of the weight of N."""
    return _keeps_more_of_N(case, c)


@proof_of(
    monotone_first_fit_loses_little,
    first_fit_loses_little,
    monotone_first_fit_loses_less,
    first_fit_loses_less,
)
@piece_by_piece
def by_crowded_sets(piece: Piece) -> Theorem:
    """First fit refuses an element only if N exceeds the capacity of a set round it. That is rare,
    because M is independent, and most accepted elements go to M."""
    return first_fit_keeps_its_share(piece)


# The errata.


def _missing_range(id: str, monotone: bool, witness: str, repair: str) -> Erratum:
    @erratum(
        f"{id}-range",
        id,
        f"Lemma {id}",
        witness=witness,
        repair=repair,
        on=ONE_ELEMENT,
        monotone=monotone,
        weight="substantive",
        same_as=None if id == "B.5" else "B.5-range",
    )
    def check(case: Case, printed: bool) -> Relations:
        """No range is given for β. Above 1, the factor exceeds 1."""
        return _keeps_most_of_N(case, 1, _within_simulated, any_p=printed)

    return check


B5_RANGE = _missing_range(
    "B.5",
    True,
    "One element of value 1, and p = 1/2: the factor is 2.07, while Q = N.",
    "Require β < 1, that is p > 1 − 1/(2e).",
)


B7_RANGE = _missing_range(
    "B.7",
    False,
    "One element of value 1, and p = 1/2: the factor is 7.76, while Q = N.",
    "Require β < 1, that is p < 1/(2e − 1).",
)
