"""Ratios for particular algorithms: the paper's table, and every other built-in one."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import sympy
from sympy import Expr, Rational

from smsp_ref import LINEAR_ALGORITHMS, Linear
from smsp_ref.formula import evaluate

from .choices import Choice, Parameters, choice_at, choice_in, choices
from .claims import claims
from .constants import SYMPY
from .laminar import TUNED_ALPHA, laminar_peak, laminar_share, tuned_optimum, tuned_peak
from .laminar_ranges import PAPERS_P
from .lemmas import PRINTED, Lemmas
from .peaks import Enclosure
from .symbols import k, p

# row → the id of the erratum on its printed figure, and the figure that repairs it
ERRATA = {"laminar-tuned": ("footnote-1196", "1197")}


class Row(NamedTuple):
    """`derived` is the ratio at the paper's p, and `best` at the best p."""

    id: str
    title: str
    printed: str | None
    derived: Choice
    best: Choice
    rests_on: str
    refereed: bool = True
    enclosure: Enclosure | None = None
    #: Unless the row is first fit's: whether f is monotone, and its α and q.
    linear: tuple[bool, Parameters] | None = None
    #: The id of the claim about its Linear, if it has one. Most are named after the algorithm.
    claim: str | None = None

    def standing(self) -> str:
        """`proved` here from end to end, or resting on a `cited` result."""
        claim = claims().get(self.claim or "")
        return "proved" if claim and claim.every_n and not claim.assumes else "cited"

    def agreement(self) -> str | None:
        """`exact`, `rounded`, `cut short` or `differs`: how the printed figure fits the derived."""
        if self.printed is None:
            return None
        printed, derived = _parse(self.printed), self.derived.ratio
        if sympy.expand(printed - derived) == 0:
            return "exact"
        if derived.is_number and sympy.floor(derived + Rational(1, 2)) == printed:
            return "rounded"
        return "cut short" if derived.is_number and sympy.floor(derived) == printed else "differs"

    def misprinted(self) -> bool:
        """Whether there is a printed figure that the derivation does not give."""
        return self.agreement() in ("cut short", "differs")

    def erratum(self) -> str | None:
        """The erratum that accounts for that: its repair must be what the derivation gives."""
        id, repair = ERRATA.get(self.id, (None, None))
        return id if self.misprinted() and not self._replace(printed=repair).misprinted() else None


def _parse(text: str) -> Expr:
    """A formula in numbers, k and rank; Algorithm 5's b counts as its worst value, 1/e."""
    variables = {"k": k, "rank": sympy.Symbol("rank", positive=True), "b": 1 / sympy.E}
    return evaluate(text, SYMPY, variables.__getitem__)


def _algorithm_row(
    linear: type[Linear], monotone: bool, id: str, printed: str | None, lemmas: Lemmas
) -> Row:
    promise = linear.guarantee
    if promise is None:
        raise ValueError(f"{linear.name} declares no guarantee")
    given = Parameters(_parse(promise.alpha), _parse(promise.q))
    source = "Theorem 1.5" if monotone else "Theorem 1.4"
    claim = "1.4/partition" if promise.q == "b" else linear.name
    if monotone and promise.kind == "probability":
        given, source = given._replace(q=1 / given.alpha), "Theorem 1.6"
    elif promise.q == "b":
        # α and q then change with the size of Linear's input, which Theorem 1.4 does not allow for.
        source += f", as in claim {claim}"
    title = f"{linear.matroids}{', monotone' * monotone}: {linear.name}"
    rests_on = f"{source}; {promise.source}" + " (unrefereed preprint)" * (not promise.refereed)
    both = choices(monotone, given, lemmas)
    known = (monotone, given), claim
    return Row(id, title, printed, *both, rests_on, promise.refereed, None, *known)


def _laminar_row(monotone: bool, printed: str, lemmas: Lemmas) -> Row:
    share, best = laminar_share(monotone, lemmas), laminar_peak(monotone, lemmas)
    return Row(
        "laminar" + "-monotone" * monotone,
        f"laminar{', monotone' * monotone}: first-fit",
        printed,
        choice_at(share, Rational(PAPERS_P[monotone])),
        choice_in(share, best),
        f"Corollary {'B.6' if monotone else 'B.8'}",
        enclosure=best,
        claim="B.6" if monotone else "B.8",
    )


def _tuned_row(lemmas: Lemmas) -> Row:
    """The footnote tunes the sample rate s. `best` keeps that s, and takes the best p."""
    s = Rational((tuned_peak(lemmas) or tuned_optimum()).inside)
    given = Parameters(TUNED_ALPHA.subs(p, s), 1 - s)
    both = choices(False, given, lemmas)
    title = f"laminar: ma-tang-wang at s = {float(s):.6f}"
    rests_on = "Theorem 1.4; arXiv:1107.2188v3, Lemma 18"
    return Row("laminar-tuned", title, "1196", *both, rests_on, linear=(False, given))


_IN_PAPER = [
    ("partition", "partition", False, "261"),
    ("transversal", "korula-pal", False, "2496"),
    ("sparse-linear", "soto-sparse", False, "24*k*e*(3*k + 1)"),
    ("sparse-linear-monotone", "soto-sparse", True, "8*k*e*(k + 1)"),
    ("laminar-black-box", "ma-tang-wang", False, "1279"),
    ("laminar-black-box-monotone", "ma-tang-wang", True, "154"),
]


@cache
def table(lemmas: Lemmas = PRINTED) -> list[Row]:
    """The paper's table, the figures of its Appendix B, and then all other built-in algorithms."""
    rows = [
        _algorithm_row(LINEAR_ALGORITHMS[name], monotone, id, printed, lemmas)
        for id, name, monotone, printed in _IN_PAPER
    ]
    rows[4:4] = [_laminar_row(False, "585", lemmas), _laminar_row(True, "144", lemmas)]
    rows.append(_tuned_row(lemmas))
    listed = {(name, monotone) for _, name, monotone, _ in _IN_PAPER}
    return rows + [
        _algorithm_row(linear, monotone, name + "-monotone" * monotone, None, lemmas)
        for name, linear in LINEAR_ALGORITHMS.items()
        for monotone in (False, True)
        if linear.guarantee and (name, monotone) not in listed
    ]
