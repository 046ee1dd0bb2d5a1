"""The formulas of the command line, checked against their ranges."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress

import sympy
from sympy import Expr, Gt

from smsp_ref.formula import FLOATS, evaluate

from ..arithmetic.deadline import UndecidedError
from ..claim_names import without_kind
from ..errors import InputError
from .catalogue import cited_lemmas
from .choices import Parameters
from .constants import SYMPY, is_negative
from .lemmas import Lemmas
from .steps import Step
from .symbols import ALPHA_RANGE, P_RANGE, alpha, p

MAX_DEGREE = 8
# A formula that is undefined for every p is so here, and a sensible one has no pole here.
_TYPICAL = {"p": 0.4142135623, "alpha": 1.7320508075}


def own_parameters(alpha_text: str, q_text: str | None, k_text: str | None) -> Parameters:
    def read(flag: str, text: str | None) -> Expr:
        try:
            return evaluate("1" if text is None else text, SYMPY)
        except ValueError as error:
            raise InputError(f"{flag}: {error}") from None

    if q_text is not None and k_text is not None:
        raise InputError("give --q or --k, not both: the paper has no theorem for the two together")
    α, q, k = read("--alpha", alpha_text), read("--q", q_text), read("--k", k_text)
    if is_negative(α - 1):
        raise InputError(f"--alpha must be at least 1, not {alpha_text}")
    if is_negative(α * q - 1) or is_negative(1 - q):
        raise InputError(
            f"--q must lie between 1/α and 1, not {q_text}: an α-competitive algorithm takes "
            "the only element of positive weight with chance at least 1/α"
        )
    if not k.is_Integer or k < 1:
        raise InputError(f"--k must be a whole number, at least 1, not {k_text}")
    return Parameters(α, q, None if k_text is None else k)


def supposed_lemmas(texts: Sequence[str]) -> Lemmas:
    """From each `ID=C` of --lemma."""
    factors, known = {}, cited_lemmas() if texts else []
    for text in texts:
        name, equals, formula = text.partition("=")
        id = without_kind(name).upper()
        if not equals:
            raise InputError(f"--lemma takes ID=C, as in 4.4=1/4 or 4.8=p, not {text!r}")
        if id not in known:
            hint = "; give its q with --alpha and --q" * (id in ("4.11", "4.13"))
            raise InputError(f"--lemma: {name!r} is not among {', '.join(known)}{hint}")
        if id in factors:
            raise InputError(f"--lemma names {id} twice")
        try:
            factors[id] = _factor(formula, {"p": p} | ({"alpha": alpha} if id == "4.7" else {}))
        except ValueError as error:
            raise InputError(f"--lemma {id}: {error}") from None
    return Lemmas(tuple((id, factors[id]) for id in known if id in factors))


def _factor(text: str, variables: dict[str, Expr]) -> Expr:
    def typical(name: str) -> float:
        if name not in variables:
            raise ValueError(f"its factor may use {' and '.join(variables)}, and not {name}")
        return _TYPICAL[name]

    def of_numbers(function: Callable[[Expr], Expr]) -> Callable[[Expr], Expr]:
        def checked(argument: Expr) -> Expr:
            if not argument.is_number:
                raise ValueError(
                    "its factor must be a quotient of polynomials: no root or log of p"
                )
            return function(argument)

        return checked

    evaluate(text, FLOATS, typical)
    rational = SYMPY._replace(sqrt=of_numbers(sympy.sqrt), log=of_numbers(sympy.log))
    factor = sympy.factor(evaluate(text, rational, variables.__getitem__))
    top, bottom = sympy.fraction(factor)
    if any(sympy.degree(part, x) > MAX_DEGREE for part in (top, bottom) for x in (p, alpha)):
        raise ValueError(f"its factor may have degree {MAX_DEGREE} at most")
    signs = (Step("a sign", (*P_RANGE, *ALPHA_RANGE), Gt(x, 0)) for x in (bottom, -bottom))
    with suppress(UndecidedError):
        if any(step.proved() for step in signs):
            return factor
    raise ValueError(f"{text.strip()!r} divides by zero at some p in (0, 1), or may do so")
