"""The best p of Propositions 4.10 and A.6 in closed form, in terms of β = αq."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

import sympy
from sympy import Eq, Expr, Ge, Gt, Le, Symbol

from ..arithmetic.deadline import UndecidedError, is_time_up, time_limit
from . import symbols as x
from .bounds import proposition
from .lemmas import Lemmas
from .steps import Derivation, Step
from .symbols import alpha, beta, p, q

BETA_RANGE = (*x.ALPHA_RANGE, Ge(beta, 1))
# These only propose a root and its form. Z3 decides, on the real range.
_SAMPLE = {alpha: 2, beta: 1}
_POSITIVE = {symbol: sympy.Dummy(symbol.name, positive=True) for symbol in (alpha, beta)}
_SECONDS = 10


def _roots(slope: Expr, variable: Symbol) -> Iterator[tuple[Expr, Expr]]:
    """Each root of a linear or quadratic factor, beside that factor."""
    for factor in (term.as_base_exp()[0] for term in sympy.Mul.make_args(sympy.numer(slope))):
        match sympy.Poly(factor, variable).all_coeffs():
            case [a, b]:
                yield sympy.factor(-b / a), factor
            case [a, b, c]:
                middle = sympy.factor(-b / (2 * a))
                spread = sympy.sqrt(sympy.expand(middle**2 - c / a))
                yield from ((middle + spread, factor), (middle - spread, factor))


def _ratio_at(share: Expr, variable: Symbol, root: Expr, factor: Expr) -> Expr:
    top, bottom = sympy.fraction(share)
    if sympy.degree(factor, variable) == 1:
        return sympy.factor((bottom / top).subs(variable, root))
    # Modulo the root's polynomial, 1/share is linear. So it takes one radical, above the bar.
    linear = sympy.rem(bottom * sympy.invert(top, factor, variable), factor, variable)
    a, b, c = sympy.Poly(factor, variable).all_coeffs()
    sign = 1 if (2 * a * root + b).subs(_SAMPLE) > 0 else -1
    spread = sympy.sqrt(sympy.factor(b**2 - 4 * a * c).xreplace(_POSITIVE))
    radical = sympy.Mul(
        *(y for y in sympy.Mul.make_args(spread) if not y.as_base_exp()[1].is_Integer)
    )
    back, R = {dummy: symbol for symbol, dummy in _POSITIVE.items()}, sympy.Dummy()
    ratio = sympy.factor(
        linear.subs(variable, (sign * R * (spread / radical).subs(back) - b) / (2 * a))
    )
    parts = (sympy.collect(part, R, sympy.factor) for part in sympy.Mul.make_args(ratio))
    return sympy.Mul(*parts).subs(R, radical.xreplace(back))


def closed_forms(share: Expr, variable: Symbol) -> Iterator[tuple[Expr, Expr, Expr]]:
    """Proposals for the peak: a root of the derivative, its polynomial, and the ratio there."""
    for root, factor in _roots(sympy.factor(sympy.diff(share, variable)), variable):
        sample = root.subs(_SAMPLE).evalf()
        if sample.is_real and 0 < sample < 1 and share.subs(variable, sample).subs(_SAMPLE) > 0:
            ratio = _ratio_at(share, variable, root, factor)
            if not (ratio.has(sympy.Abs, sympy.I) or root.has(sympy.Abs)):
                yield root, factor, ratio


def _is_proved(derivation: Derivation) -> bool:
    positive = Step("a sign", BETA_RANGE, Gt(derivation.results["ratio"], 0))
    with time_limit(_SECONDS):
        try:
            return all(step.proved() for step in (positive, *derivation.steps))
        except UndecidedError as error:
            # Else a busy machine would print another result than an idle one.
            if is_time_up():
                raise UndecidedError(f"{derivation.title}: time ran out ({error})") from None
            return False


@cache
def optimum(monotone: bool, lemmas: Lemmas) -> Derivation:
    """It has no results if no formula is shown to be best for all α and β."""
    source = proposition(monotone, lemmas)
    result = Derivation(
        f"{source.id}/best", f"The best p for {source.title}, with β = αq", BETA_RANGE
    )
    share = result.share = sympy.factor(source.share.subs(q, beta / alpha))
    derivative, defined = sympy.diff(share, p), Eq(x.h, share)
    slope = sympy.factor(derivative)
    premises = [*x.P_RANGE, Eq(x.slope, derivative)]
    result.conclude("The derivative", premises, Eq(x.slope, slope), defined)
    for root, factor, ratio in closed_forms(share, p):
        there = Eq(p, root)
        found = replace(result, steps=result.steps[:], results={"p": root, "ratio": ratio})
        found.conclude("A root of the derivative", [there], Eq(factor, 0), there)
        found.conclude("It lies in (0, 1)", [there], Gt(p * (1 - p), 0))
        if lemmas.sharp:
            found.conclude("It lies where the sharp lemma was used", [there], x.UPPER_HALF)
        found.conclude("The share there", [there, defined], Eq(x.h, 1 / ratio))
        found.conclude("No p in (0, 1) does better", [*x.P_RANGE, defined], Le(x.h, 1 / ratio))
        # From the printed lemmas the steps are proved later, by whoever relies on them.
        if not lemmas.hypothetical or _is_proved(found):
            return found
    words = "No closed form was shown to be best for all α and β, so the best p is found row by row"
    result.remarks.append((words, None))
    return result
