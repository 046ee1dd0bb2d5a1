"""Corollaries B.6 and B.8: the ratios of the reduction with first fit, on laminar matroids."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction

from smsp_ref.chance import HALF
from smsp_ref.oracles import Subset, Value

from ..arithmetic.numbers import Number, at, ratio
from ..arithmetic.rationals import Rational
from ..arithmetic.signs import UNIT
from ..language.any_linear import f_of_output, worst_linears
from ..language.case import Case
from ..language.claim import Computation, Erratum, Fact, Note, Twin
from ..language.rates import each_rate, is_at_least
from ..language.relations import Relation, Relations, at_least, at_most
from ..language.sizes import DETAILED, EXPECTATIONS, PROVED_IN_DETAIL, Level
from ..laws.model import Outcome
from ..proving.pieces import Piece, piece_by_piece
from ..ratios.laminar import PAPERS_P, RANGES, as_exact, laminar_optimum, laminar_share
from ..trusted.kernel import Theorem
from ..trusted.meanings.linears import α
from .define import (
    NO_ELEMENTS,
    SHARPER,
    Illustration,
    claim,
    erratum,
    falling_on,
    near_miss_of,
    proof_of,
    spoiler,
)
from .every_linear import UNPROMISED, derived, w_of_output, worst_among
from .s4_10_and_A6_value_of_output import above_the_floor, mean_values_of_output
from .s4_13_excess_of_output import mean_excess_of_output
from .sB_5_7_first_fit import mean_of_first_fit, on_a_laminar_matroid

_RATIOS: dict[bool, Rational] = {True: 144, False: Fraction("585.19")}


def _derived_ratio(monotone: bool) -> Number:
    return ratio(1, at(as_exact(laminar_share(monotone)), PAPERS_P[monotone]))


def _at_the_papers_p(monotone: bool) -> Computation:
    def run(level: Level) -> Iterator[Fact]:
        low, high = RANGES[monotone]
        yield Fact("the paper's p has β < 1", low < PAPERS_P[monotone] < high)
        yield Fact("the ratio is as stated", 0 < _derived_ratio(monotone) <= _RATIOS[monotone])

    return Computation(run, "the derived bound at the paper's p, exactly in e")


def _competitive(case: Case, bound: Rational) -> Relations:
    yield at_least(
        case.at(mean_of_first_fit(case, f_of_output), PAPERS_P[case.monotone]),
        ratio(case.opt, bound),
    )


@claim(
    "B.6",
    "Corollary",
    r"\mathbb{E}[f(Q \cap N)] \ge f(\mathrm{OPT})/144",
    twin=Twin("the ratio is 42", bound=42),
    near_miss=Twin("the ratio is 42.5", bound=Fraction("42.5")),
    uses=["equivalence", "2.1", "4.1", "4.11", "A.1", "A.2", "A.3", "B.5"],
    monotone=True,
    note="laminar matroids only",
    computations=[derived("B.6"), _at_the_papers_p(True)],
    sizes=DETAILED,
    premise=on_a_laminar_matroid,
)
def monotone_laminar_ratio(case: Case, bound: Rational = _RATIOS[True]) -> Relations:
    """For monotone f on a laminar matroid, first fit at p = 0.976299 is 144-competitive."""
    return _competitive(case, bound)


@claim(
    "B.8",
    "Corollary",
    r"\mathbb{E}[f(Q \cap N)] \ge f(\mathrm{OPT})/585.19",
    twin=Twin("the ratio is 84", bound=84),
    uses=["equivalence", "2.1", "4.1", "4.4", "4.5", "4.6", "4.11", "B.7"],
    note="laminar matroids only",
    computations=[derived("B.8"), _at_the_papers_p(False)],
    sizes=DETAILED,
    premise=on_a_laminar_matroid,
)
def laminar_ratio(case: Case, bound: Rational = _RATIOS[False]) -> Relations:
    """On a laminar matroid, first fit at p = 0.023769 is 585.19-competitive."""
    return _competitive(case, bound)


@near_miss_of(laminar_ratio)
def first_fit_keeps_the_value_of_N(case: Case) -> Relation:
    """First fit keeps the whole value of N."""

    def lost(o: Outcome, Q: Subset) -> Value:
        return o.f_w(o.N) - o.f_w(Q)

    return at_most(case.mean_output(lost), 0)


# The sharper forms hold for any Linear that loses little weight. That first fit does so is the
# cited B.5 or B.7, so the ratios below are only checked on small instances.


_SHARP_RATIOS: dict[bool, Rational] = {True: Fraction("140.48"), False: Fraction("292.6")}
_IF_LITTLE_IS_LOST = r"\mathbb{E}[w(Q \cap N)] \ge (1-\lambda)\,\mathbb{E}[w(N)] \Rightarrow "


def _with_a_small_loss(case: Case, share: Callable[[Value], Value]) -> Relations:
    """`share` is a function of λ = 1 − 1/α, which takes every value from 0 to below 1."""
    w_N = case.mean(lambda o: o.w(o.N))
    for linear in worst_linears(case, UNPROMISED):
        says = "the mean weight of the output is at least 1/α of that of N"
        if is_at_least(linear.least(w_of_output), 1 / linear.α * w_N, says=says):
            bound = share(1 - 1 / linear.α) * case.opt
            yield at_least(linear.least(f_of_output), bound, Linear=linear)


def _with_first_fit(monotone: bool) -> Illustration:
    note = "first fit at the paper's p, on laminar matroids only"
    return Illustration(note, _competitive, bound=_SHARP_RATIOS[monotone])


@claim(
    "B.6/sharp",
    SHARPER,
    _IF_LITTLE_IS_LOST
    + r"\mathbb{E}[f(Q \cap N)] \ge \min(p, 1/2)\,\frac{(1-p)(p - \lambda)}{p} f(\mathrm{OPT})",
    twin=Twin("with 2.01 times the share", c=Fraction(201, 100)),
    uses=["2.1", "4.1", "4.11", "A.1/sharp", "A.2", "A.3"],
    monotone=True,
    note=worst_among(UNPROMISED),
    also=[_with_first_fit(True)],
    sizes=PROVED_IN_DETAIL,
)
def monotone_sharp_laminar_ratio(case: Case, c: Rational = 1) -> Relations:
    """Let 0 ≤ λ < 1. If E w(Q ∩ N) ≥ (1 − λ) E w(N) in Algorithm 4, then its output is worth at
    least min(p, 1/2)(1 − p)(p − λ)/p of the optimum."""
    for sampled in each_rate(case):
        p = sampled.p
        yield from _with_a_small_loss(sampled, lambda λ: c * min(p, HALF) * (1 - p) * (p - λ) / p)  # noqa: B023


@claim(
    "B.8/sharp",
    SHARPER,
    _IF_LITTLE_IS_LOST + r"\mathbb{E}[f(Q \cap N)] \ge \frac{p}{4} "
    r"\left(\frac{1-p}{1+p} - \lambda\right) f(\mathrm{OPT})",
    twin=falling_on(spoiler(4), Twin("with twice the share", c=2)),
    uses=["2.1", "4.1", "4.4/sharp", "4.5", "4.6", "4.11"],
    note=worst_among(UNPROMISED),
    also=[_with_first_fit(False)],
    sizes=EXPECTATIONS,
)
def sharp_laminar_ratio(case: Case, c: Rational = 1) -> Relations:
    """Let 0 ≤ λ < 1. If E w(Q ∩ N) ≥ (1 − λ) E w(N) in Algorithm 2, then its output is worth at
    least p((1 − p)/(1 + p) − λ)/4 of the optimum."""
    p = case.p
    return _with_a_small_loss(case, lambda λ: c * p * ((1 - p) / (1 + p) - λ) / 4)


@proof_of(monotone_sharp_laminar_ratio, sharp_laminar_ratio)
@piece_by_piece
def from_a_small_loss(piece: Piece) -> Theorem:
    facts = (
        piece.here(fact(piece.algorithm, piece.linear))
        for fact in (mean_values_of_output, mean_excess_of_output)
    )
    return above_the_floor(piece, 0, 1 / α, 1, *facts)


# The errata.


@erratum(
    "B.8-rounding",
    "B.8",
    "Corollary B.8",
    witness="At its best p, 0.0237690, the bound of the proof is 585.18….",
    repair="585.19, or 586. Corollary B.6 is fine: its bound is 143.88….",
    weight="rounding",
)
def ratio_rounded_down(case: Case, printed: bool) -> Relations:
    """The proof gives a little more than 585. Only the table says that it rounds."""
    low, high = laminar_optimum(False).ratio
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
        share = at(as_exact(laminar_share(monotone)), case.p)
        peak = 1 / laminar_optimum(monotone).ratio[0]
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
