"""Ratios for particular algorithms: the paper's table, every built-in one, or a user's own."""

from __future__ import annotations

from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

import sympy

from smsp_ref import LINEAR_ALGORITHMS, Linear
from smsp_ref.formula import Arithmetic, evaluate

from ..errors import InputError
from .bounds import optimum, papers_p, theorem
from .laminar import PAPERS_P, Enclosure, laminar_optimum, laminar_share, tuned_alpha, tuned_optimum
from .symbols import alpha, beta, k, p, q

SYMPY = Arithmetic(sympy.Rational, sympy.E, sympy.sqrt, sympy.log)


class Choice(NamedTuple):
    p: Any
    ratio: Any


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

    def agreement(self) -> str | None:
        """`exact`, `rounded`, `cut short` or `differs`: how the printed figure fits the derived."""
        if self.printed is None:
            return None
        printed, derived = parse(self.printed), self.derived.ratio
        if sympy.expand(printed - derived) == 0:
            return "exact"
        if derived.is_number and sympy.floor(derived + sympy.Rational(1, 2)) == printed:
            return "rounded"
        return "cut short" if derived.is_number and sympy.floor(derived) == printed else "differs"


def parse(text: str) -> Any:
    """A formula in numbers, k and rank; Algorithm 5's b counts as its worst value, 1/e."""
    variables = {"k": k, "rank": sympy.Symbol("rank", positive=True), "b": 1 / sympy.E}
    return evaluate(text, SYMPY, variables.__getitem__)


def choices(
    monotone: bool, alpha_value: Any, q_value: Any, k_value: Any = 1
) -> tuple[Choice, Choice]:
    """The paper's p and the best p, each with its ratio."""
    values = {alpha: alpha_value, q: q_value, beta: alpha_value * q_value}
    printed = theorem("1.5/q" if monotone else "1.4").results["ratio"]
    best = optimum(monotone).results

    def choice(chosen: Any, ratio: Any) -> Choice:
        chosen, ratio = (x.subs(values, simultaneous=True) for x in (chosen, ratio))
        return Choice(chosen, k_value * ratio)

    return choice(papers_p(monotone), printed), choice(best["p"], best["ratio"])


def _algorithm_row(linear: type[Linear], monotone: bool, id: str, printed: str | None) -> Row:
    promise = linear.guarantee
    if promise is None:
        raise ValueError(f"{linear.name} declares no guarantee")
    alpha_value, q_value = parse(promise.alpha), parse(promise.q)
    source = "Theorem 1.5" if monotone else "Theorem 1.4"
    if monotone and promise.kind == "probability":
        q_value, source = 1 / alpha_value, "Theorem 1.6"
    title = f"{linear.matroids}{', monotone' * monotone}: {linear.name}"
    rests_on = f"{source}; {promise.source}" + " (unrefereed preprint)" * (not promise.refereed)
    return Row(
        id, title, printed, *choices(monotone, alpha_value, q_value), rests_on, promise.refereed
    )


def _ratio_at(share: Any, point: Fraction) -> Choice:
    return Choice(sympy.Rational(point), 1 / share.subs(p, sympy.Rational(point)))


def _laminar_row(monotone: bool, printed: str) -> Row:
    share, best = laminar_share(monotone), laminar_optimum(monotone)
    return Row(
        "laminar" + "-monotone" * monotone,
        f"laminar{', monotone' * monotone}: first-fit",
        printed,
        _ratio_at(share, PAPERS_P[monotone]),
        _ratio_at(share, best.p[0]),
        f"Corollary {'B.6' if monotone else 'B.8'}; arXiv:1107.2188v3, Lemma 10",
        enclosure=best,
    )


def _tuned_row() -> Row:
    """The footnote tunes the sample rate s. `best` keeps that s, and takes the best p."""
    s = sympy.Rational(tuned_optimum().p[0])
    derived, best = choices(False, tuned_alpha().subs(p, s), 1 - s)
    title = f"laminar: ma-tang-wang at s = {float(s):.6f}"
    rests_on = "Theorem 1.4; arXiv:1107.2188v3, Lemma 18"
    return Row("laminar-tuned", title, "1196", derived, best, rests_on)


_IN_PAPER = [
    ("partition", "partition", False, "261"),
    ("transversal", "korula-pal", False, "2496"),
    ("sparse-linear", "soto-sparse", False, "24*k*e*(3*k + 1)"),
    ("sparse-linear-monotone", "soto-sparse", True, "8*k*e*(k + 1)"),
    ("laminar-black-box", "ma-tang-wang", False, "1279"),
    ("laminar-black-box-monotone", "ma-tang-wang", True, "154"),
]


@cache
def table() -> list[Row]:
    """The paper's table, the figures of its Appendix B, and then all other built-in algorithms."""
    rows = [_algorithm_row(LINEAR_ALGORITHMS[a], mono, id, text) for id, a, mono, text in _IN_PAPER]
    rows[4:4] = [_laminar_row(False, "585"), _laminar_row(True, "144")]
    rows.append(_tuned_row())
    listed = {(name, monotone) for _, name, monotone, _ in _IN_PAPER}
    return rows + [
        _algorithm_row(linear, monotone, name + "-monotone" * monotone, None)
        for name, linear in LINEAR_ALGORITHMS.items()
        for monotone in (False, True)
        if linear.guarantee and (name, monotone) not in listed
    ]


def own_parameters(alpha_text: str, q_text: str | None, k_text: str | None) -> tuple[Any, Any, Any]:
    """α, q and k from the command line, checked against their ranges."""

    def read(flag: str, text: str | None) -> Any:
        try:
            value = evaluate("1" if text is None else text, SYMPY)
        except ValueError as error:
            raise InputError(f"{flag}: {error}") from None
        if not (value.is_real and value.is_finite):
            raise InputError(f"{flag}: {text} is not a finite real number, or divides by zero")
        return value

    def negative(value: Any) -> bool:
        return bool(sympy.simplify(value).is_negative)

    if q_text is not None and k_text is not None:
        raise InputError("give --q or --k, not both: the paper has no theorem for the two together")
    alpha_value, q_value, k_value = (
        read("--alpha", alpha_text),
        read("--q", q_text),
        read("--k", k_text),
    )
    if negative(alpha_value - 1):
        raise InputError(f"--alpha must be at least 1, not {alpha_text}")
    if negative(alpha_value * q_value - 1) or negative(1 - q_value):
        raise InputError(
            f"--q must lie between 1/α and 1, not {q_text}: an α-competitive algorithm takes "
            "the only element of positive weight with chance at least 1/α"
        )
    if not k_value.is_Integer or k_value < 1:
        raise InputError(f"--k must be a whole number, at least 1, not {k_text}")
    return alpha_value, q_value, k_value
