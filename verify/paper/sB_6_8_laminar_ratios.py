"""Corollaries B.6 and B.8: the ratios of the reduction with first fit, on laminar matroids."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from smsp_ref.linear.first_fit import FirstFit
from smsp_ref.oracles import Subset, Value

from ..arithmetic.numbers import Number, at, ratio
from ..arithmetic.rationals import Rational
from ..arithmetic.signs import UNIT
from ..language.built_in import has_a_laminar_matroid, if_laminar, online_value
from ..language.case import Case
from ..language.claim import Computation, Erratum, Fact, Note, Twin
from ..language.relations import Relation, Relations, at_least, at_most
from ..language.sizes import DETAILED, PROVED_IN_DETAIL, Level
from ..laws.model import Outcome
from ..proving.pieces import Piece, piece_by_piece
from ..ratios.laminar_ranges import PAPERS_P, RANGES, sharp_range
from ..trusted.kernel import Theorem
from .define import NO_ELEMENTS, SHARPER, claim, erratum, near_miss_of, proof_of
from .every_linear import derived
from .sB_5_7_first_fit import sharp_loss
from .sB_5_7_first_fit_proof import first_fit_earns_its_share

_MONOTONE_P, _GENERAL_P = PAPERS_P[True], PAPERS_P[False]
#: What the printed proofs give.
_RATIOS: dict[bool, Rational] = {True: 144, False: Fraction("585.19")}


def _derived_share(monotone: bool) -> Number:
    """The share of f(OPT) that the printed proof gives, as a function of p."""
    from ..ratios.laminar import as_exact, laminar_share  # SymPy is slow to load.

    return as_exact(laminar_share(monotone))


def _best_ratio(monotone: bool) -> tuple[Fraction, Fraction]:
    """An interval around the ratio at the best p."""
    from ..ratios.laminar import laminar_optimum

    return laminar_optimum(monotone).ratio


def _derived_ratio(monotone: bool) -> Number:
    return ratio(1, at(_derived_share(monotone), PAPERS_P[monotone]))


def _at_the_papers_p(monotone: bool) -> Computation:
    def run(level: Level) -> Iterator[Fact]:
        low, high = RANGES[monotone]
        yield Fact("the paper's p has β < 1", low < PAPERS_P[monotone] < high)
        yield Fact(
            "the printed proof gives its ratio", 0 < _derived_ratio(monotone) <= _RATIOS[monotone]
        )

    return Computation(run, "the derived bound at the paper's p, exactly in e")


def _competitive(case: Case, p: Rational, bound: Rational) -> Relations:
    for laminar in if_laminar(case):
        yield at_least(online_value(laminar, FirstFit, p), ratio(case.opt, bound))


@claim(
    "B.6",
    "Corollary",
    twin=Twin("the ratio is 42", bound=42),
    near_miss=Twin("the ratio is 42.5", bound=Fraction("42.5")),
    uses=["equivalence", "2.1", "4.1", "4.11", "A.1", "A.2", "A.3", "B.5"],
    monotone=True,
    note="laminar matroids only",
    computations=[derived("B.6"), _at_the_papers_p(True)],
    sizes=DETAILED,
    premise=has_a_laminar_matroid,
)
def monotone_laminar_ratio(case: Case, bound: Rational = 144) -> Relations:
    """For monotone f on a laminar matroid, first fit at p = 0.976299 is 144-competitive."""
    return _competitive(case, _MONOTONE_P, bound)


@claim(
    "B.8",
    "Corollary",
    twin=Twin("the ratio is 84", bound=84),
    uses=["equivalence", "2.1", "4.1", "4.4", "4.5", "4.6", "4.11", "B.7"],
    note="laminar matroids only",
    computations=[derived("B.8"), _at_the_papers_p(False)],
    sizes=DETAILED,
    premise=has_a_laminar_matroid,
)
def laminar_ratio(case: Case, bound: Rational = 585) -> Relations:
    """On a laminar matroid, first fit at p = 0.023769 is 585-competitive."""
    return _competitive(case, _GENERAL_P, bound)


@near_miss_of(laminar_ratio)
def first_fit_keeps_the_value_of_N(case: Case) -> Relation:
    """First fit keeps the whole value of N."""

    def lost(o: Outcome, Q: Subset) -> Value:
        return o.f_w(o.N) - o.f_w(Q)

    return at_most(case.mean_output(lost), 0)


# The sharper forms.


@claim(
    "B.6/sharp",
    SHARPER,
    twin=Twin("with 2.01 times the share", c=Fraction(201, 100)),
    uses=["equivalence", "2.1", "4.1", "4.11", "A.1/sharp", "A.2", "A.3", "B.5/sharp"],
    monotone=True,
    note="laminar matroids only",
    sizes=PROVED_IN_DETAIL,
    premise=has_a_laminar_matroid,
)
def monotone_sharp_laminar_ratio(case: Case, c: Rational = 1) -> Relations:
    """For monotone f on a laminar matroid and p > 15/16, the reduction with first fit earns
    (1 − p)(p − λ)/(2p) of the optimum, where λ = 8(1 − p)/(8p − 7). So its ratio is 110.99 at the
    paper's p = 0.976299, and 95.70 at p = 27/28."""
    p = case.p
    yield from _earns(case, c * (1 - p) * (p - sharp_loss(case)) / (2 * p))
    yield from _competitive(case, _MONOTONE_P, Fraction(11099, 100))
    yield from _competitive(case, Fraction(27, 28), Fraction(9570, 100))


@claim(
    "B.8/sharp",
    SHARPER,
    twin=Twin("with 2.01 times the share", c=Fraction(201, 100)),
    uses=["equivalence", "2.1", "4.1", "4.4/sharp", "4.5", "4.6", "4.11", "B.7/sharp"],
    note="laminar matroids only",
    sizes=PROVED_IN_DETAIL,
    premise=has_a_laminar_matroid,
)
def sharp_laminar_ratio(case: Case, c: Rational = 1) -> Relations:
    """On a laminar matroid and for p < 1/15, the reduction with first fit earns
    p((1 − p)/(1 + p) − λ)/4 of the optimum, where λ = 8p/(1 − 7p). So its ratio is 231.98 at the
    paper's p = 0.023769, and 203.61 at p = 1/28."""
    p = case.p
    yield from _earns(case, c * p * ((1 - p) / (1 + p) - sharp_loss(case)) / 4)
    yield from _competitive(case, _GENERAL_P, Fraction(23198, 100))
    yield from _competitive(case, Fraction(1, 28), Fraction(20361, 100))


def _earns(case: Case, share: Value) -> Relations:
    for laminar in if_laminar(case):
        value = online_value(laminar, FirstFit)
        yield at_least(value, share * case.opt, p_in=sharp_range(case.monotone))


@proof_of(monotone_laminar_ratio, laminar_ratio, monotone_sharp_laminar_ratio, sharp_laminar_ratio)
@piece_by_piece
def from_a_small_loss(piece: Piece) -> Theorem:
    """First fit keeps all but a share λ of the weight of N, and the output has no more excess
    w − f_w than N. The lemmas of Section 4 bound what remains by the value of M."""
    return first_fit_earns_its_share(piece)


# The errata.


@erratum(
    "B.8-rounding",
    "B.8",
    "Corollary B.8",
    witness="At its best p, 0.0237690, the bound of the proof is 585.18….",
    repair="That proof gives 585.19; the 585 follows from B.7/sharp. Corollary B.6 is fine: its "
    "bound is 143.88….",
    weight="rounding",
)
def ratio_rounded_down(case: Case, printed: bool) -> Relations:
    """The proof gives a little more than 585. Only the table says that it rounds."""
    low, high = _best_ratio(False)
    yield at_most(low, 585) if printed else at_most(high, _RATIOS[False])


def _local_maximum(id: str, monotone: bool, witness: str) -> Erratum:
    @erratum(
        f"{id}-maximum",
        id,
        f"Proof of Corollary {id}",
        witness=witness,
        repair="Maximise over the p with β < 1.",
        on=NO_ELEMENTS,
        weight="substantive",
        same_as="B.5-range",
    )
    def check(case: Case, printed: bool) -> Relations:
        """The stated p is said to maximise the expression, which is unbounded on (0, 1)."""
        share = at(_derived_share(monotone), case.p)
        peak = 1 / _best_ratio(monotone)[0]
        yield at_most(share, peak, p_in=UNIT if printed else RANGES[monotone])

    return check


B6_MAXIMUM = _local_maximum(
    "B.6", True, "At p = 0.8 it is about 327, against 0.00695 at the stated p."
)


B8_MAXIMUM = _local_maximum(
    "B.8", False, "At p = 1/2 it is about 0.444, against 0.00171 at the stated p."
)


SLIP_OF_NOTATION = Note(
    "notation",
    "Proof of Corollary B.8",
    "It cites the inequality of the monotone case for its own.",
)
