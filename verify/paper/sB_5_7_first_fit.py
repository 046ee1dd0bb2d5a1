"""Lemmas B.5 and B.7: on a laminar matroid, first fit keeps most of the weight of N.

They rest on a cited proof, so here they are checked on small instances only.
"""

from __future__ import annotations

from collections.abc import Callable

from smsp_ref.linear.first_fit import FirstFit
from smsp_ref.matroids.classes import is_laminar
from smsp_ref.oracles import Subset, Value

from ..arithmetic.numbers import E
from ..arithmetic.rationals import Rational
from ..arithmetic.signs import UNIT
from ..instances.instance import Instance
from ..language.case import Case, assume
from ..language.claim import Erratum, Twin
from ..language.relations import Relations, at_least, same_law
from ..language.runs import instance_of, shared
from ..language.sizes import DETAILED, WEIGHTED
from ..laws.model import Outcome, weights_of
from ..laws.selection import Game, law_in_reduction, selection_law
from ..laws.walk import mean
from ..ratios.laminar import RANGES
from .define import ONE_ELEMENT, Also, cited, claim, erratum
from .every_linear import w_of_output


def on_a_laminar_matroid(instance: Instance) -> bool:
    return is_laminar(instance.independent)


def mean_of_first_fit(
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

    return shared(case, (mean_of_first_fit, g, weightless), lambda: case.mean(given))


def _keeps_most_of_N(
    case: Case, c: Rational = 1, weightless: bool = False, any_p: bool = False
) -> Relations:
    beta = 2 * E * (1 - case.p if case.monotone else 1 - 1 / (1 + case.p))
    bound = (1 - c * 2 * beta / (1 - beta) ** 3) * case.mean(lambda o: o.w(o.N))
    p_in = UNIT if any_p else RANGES[case.monotone]
    yield at_least(mean_of_first_fit(case, w_of_output, weightless), bound, p_in=p_in)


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
    sizes=DETAILED,
    premise=on_a_laminar_matroid,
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
    sizes=DETAILED,
    premise=on_a_laminar_matroid,
)
def first_fit_loses_little(case: Case, c: Rational = 1, weightless: bool = False) -> Relations:
    """On a laminar matroid, and for β = 2ep/(1 + p) < 1, first fit inside Algorithm 2 keeps all
    but a share 2β/(1 − β)³ of the weight of N."""
    return _keeps_most_of_N(case, c, weightless)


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
