"""Laminar matroids, with first fit as Linear: B.5 to B.8."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction

from smsp_ref.chance import HALF
from smsp_ref.linear.first_fit import FirstFit
from smsp_ref.matroids.classes import is_laminar
from smsp_ref.oracles import Subset, Value

from ..arithmetic.numbers import E, Number, at, ratio
from ..arithmetic.rationals import Rational
from ..arithmetic.signs import UNIT
from ..language.any_linear import f_of_output, worst_linears
from ..language.case import Case, assume
from ..language.claim import Computation, Erratum, Fact, Twin
from ..language.rates import each_rate, is_at_least
from ..language.relations import Relations, at_least, at_most, same_law
from ..language.runs import instance_of, shared
from ..language.sizes import WEIGHTED, Level
from ..laws.model import Outcome, weights_of
from ..laws.selection import Game, law_in_reduction, selection_law
from ..laws.walk import mean
from ..ratios.laminar import PAPERS_P, RANGES, as_exact, laminar_optimum, laminar_share
from .define import NO_ELEMENTS, ONE_ELEMENT, Also, Illustration, cited, claim, erratum
from .every_linear import SHARPER, UNPROMISED, derived, w_of_output, worst_among

_RATIOS: dict[bool, Rational] = {True: 144, False: Fraction("585.19")}


def _first_fit(
    case: Case, g: Callable[[Outcome, Subset], Value], weightless: bool = False
) -> Value:
    """E g(Q). With `weightless`, Linear also takes the elements of N that weigh 0."""
    matroid = instance_of(case).independent
    assume(shared(case, is_laminar, lambda: is_laminar(matroid)))

    def given(o: Outcome) -> Value:
        law = law_in_reduction(
            FirstFit, matroid, o.N, [1] * case.n if weightless else weights_of(o)
        )
        return mean(law, lambda Q: g(o, Q))

    return shared(case, (_first_fit, g, weightless), lambda: case.mean(given))


def _keeps_most_of_N(
    case: Case, c: Rational = 1, weightless: bool = False, any_p: bool = False
) -> Relations:
    beta = 2 * E * (1 - case.p if case.monotone else 1 - 1 / (1 + case.p))
    bound = (1 - c * 2 * beta / (1 - beta) ** 3) * case.mean(lambda o: o.w(o.N))
    p_in = UNIT if any_p else RANGES[case.monotone]
    yield at_least(_first_fit(case, w_of_output, weightless), bound, p_in=p_in)


def _rule_is_first_fit(case: Case) -> Relations:
    """The means above leave out weightless arrivals, as the real rule must then ignore them."""
    w, matroid = instance_of(case).linear_weights, instance_of(case).independent
    law = selection_law(Game(FirstFit, matroid, range(case.n), w, case.ties))
    yield same_law(law, law_in_reduction(FirstFit, matroid, case.E, w))


_RULE = Also("first fit ignores weightless arrivals", _rule_is_first_fit, sizes=WEIGHTED)
_LATEX = (
    r"\mathbb{E}[w(Q)] \ge \left(1 - \frac{2\beta}{(1-\beta)^3}\right) \mathbb{E}[w(N)], \quad "
)
_LOSSLESS = Twin("first fit loses nothing", c=0)
_WEIGHTLESS = Also("if elements of N that weigh 0 are taken too", weightless=True)


@claim(
    "B.5",
    "Lemma",
    _LATEX + r"\beta = 2e(1-p) < 1",
    twin=_LOSSLESS,
    assumes=cited("Lemma B.5", "Ma, Tang and Wang, arXiv:1107.2188v3, Lemma 10"),
    monotone=True,
    note="laminar matroids only",
    also=[_WEIGHTLESS, _RULE],
)
def monotone_first_fit_loses_little(
    case: Case, c: Rational = 1, weightless: bool = False
) -> Relations:
    """On a laminar matroid, and for β = 2e(1 − p) < 1, first fit inside Algorithm 4 keeps all but
    a share 2β/(1 − β)³ of the weight of N."""
    return _keeps_most_of_N(case, c, weightless)


@claim(
    "B.7",
    "Lemma",
    _LATEX + r"\beta = \frac{2ep}{1+p} < 1",
    twin=_LOSSLESS,
    uses=["B.5", "equivalence/middle"],
    assumes=["The proof of B.5 in arXiv:1107.2188v3 survives dismissing elements at random"],
    note="laminar matroids only",
    also=[_WEIGHTLESS, _RULE],
)
def first_fit_loses_little(case: Case, c: Rational = 1, weightless: bool = False) -> Relations:
    """On a laminar matroid, and for β = 2ep/(1 + p) < 1, first fit inside Algorithm 2 keeps all
    but a share 2β/(1 − β)³ of the weight of N."""
    return _keeps_most_of_N(case, c, weightless)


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
        return _keeps_most_of_N(case, any_p=printed)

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
        case.at(_first_fit(case, f_of_output), PAPERS_P[case.monotone]), ratio(case.opt, bound)
    )


@claim(
    "B.6",
    "Corollary",
    r"\mathbb{E}[f(Q \cap N)] \ge f(\mathrm{OPT})/144",
    twin=Twin("the ratio is 42", bound=42),
    uses=["equivalence", "2.1", "4.1", "4.11", "A.1", "A.2", "A.3", "B.5"],
    monotone=True,
    note="laminar matroids only",
    computations=[derived("B.6"), _at_the_papers_p(True)],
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
)
def laminar_ratio(case: Case, bound: Rational = _RATIOS[False]) -> Relations:
    """On a laminar matroid, first fit at p = 0.023769 is 585.19-competitive."""
    return _competitive(case, bound)


# The sharper forms. What they prove for every n is the step from the cited lemma to the ratio.

_SHARP_RATIOS: dict[bool, Rational] = {True: Fraction("140.48"), False: Fraction("292.6")}


def _with_a_small_loss(case: Case, share: Callable[[Value], Value]) -> Relations:
    """`share` is a function of λ = 1 − 1/α, which takes every value from 0 to below 1."""
    w_N = case.mean(lambda o: o.w(o.N))
    for linear in worst_linears(case, UNPROMISED):
        if is_at_least(linear.least(w_of_output), 1 / linear.α * w_N):
            bound = share(1 - 1 / linear.α) * case.opt
            yield at_least(linear.least(f_of_output), bound, Linear=linear)


def _with_first_fit(monotone: bool) -> Illustration:
    note = "first fit at the paper's p, on laminar matroids only"
    return Illustration(note, _competitive, bound=_SHARP_RATIOS[monotone])


@claim(
    "B.6/sharp",
    SHARPER,
    r"\mathbb{E}[f(Q \cap N)] \ge \min(p, 1/2)\,\frac{(1-p)(p - \lambda)}{p} f(\mathrm{OPT})",
    twin=Twin("with 2.01 times the share", c=Fraction(201, 100)),
    uses=["2.1", "4.1", "4.11", "A.1/sharp", "A.2", "A.3"],
    monotone=True,
    note=worst_among(UNPROMISED),
    also=[_with_first_fit(True)],
)
def monotone_sharp_laminar_ratio(case: Case, c: Rational = 1) -> Relations:
    """If Algorithm 4's output keeps all but a share λ of the weight of N, it is worth at least
    min(p, 1/2)(1 − p)(p − λ)/p of the optimum. If the cited Lemma B.5 holds, that makes first fit
    140.48-competitive on a laminar matroid, at the paper's p."""
    for sampled in each_rate(case):
        p = sampled.p
        yield from _with_a_small_loss(sampled, lambda λ: c * min(p, HALF) * (1 - p) * (p - λ) / p)  # noqa: B023


@claim(
    "B.8/sharp",
    SHARPER,
    r"\mathbb{E}[f(Q \cap N)] \ge \frac{p}{4} "
    r"\left(\frac{1-p}{1+p} - \lambda\right) f(\mathrm{OPT})",
    twin=Twin("with twice the share", c=2),
    uses=["2.1", "4.1", "4.4/sharp", "4.5", "4.6", "4.11"],
    note=worst_among(UNPROMISED),
    also=[_with_first_fit(False)],
)
def sharp_laminar_ratio(case: Case, c: Rational = 1) -> Relations:
    """If Algorithm 2's output keeps all but a share λ of the weight of N, it is worth at least
    p((1 − p)/(1 + p) − λ)/4 of the optimum. If Lemma B.7 holds, which rests on a cited proof, that
    makes first fit 292.6-competitive on a laminar matroid, at the paper's p."""
    p = case.p
    return _with_a_small_loss(case, lambda λ: c * p * ((1 - p) / (1 + p) - λ) / 4)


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
