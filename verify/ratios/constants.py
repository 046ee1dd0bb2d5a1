"""Real constants of SymPy, such as 1 − ln 2, in rigorous intervals."""

from __future__ import annotations

import math
from fractions import Fraction

import sympy
from flint import arb, ctx
from sympy import Expr

from smsp_ref.formula import Arithmetic

#: How a formula in text becomes one of SymPy.
SYMPY = Arithmetic(sympy.Rational, sympy.E, sympy.sqrt, sympy.log)
# Far beyond what the largest and longest formula that is accepted can cancel.
_BITS = 8192


def _ball(x: Expr) -> arb:
    if x.is_Rational:
        return arb(x.p) / x.q
    if x is sympy.E:
        return arb.const_e()
    parts = list(map(_ball, x.args))
    if x.is_Add or x.is_Mul:
        return sum(parts) if x.is_Add else math.prod(parts)
    if x.is_Pow and x.exp.is_Integer:
        # flint has no power of an interval that holds 0.
        return math.prod(parts[:1] * abs(x.exp.p)) ** (1 if x.exp > 0 else -1)
    if x.is_Pow:
        return parts[0] ** parts[1]
    return {sympy.exp: arb.exp, sympy.log: arb.log}[x.func](*parts)


def ends(x: Expr, bits: int = _BITS) -> tuple[Fraction, Fraction]:
    """Rationals below and above x."""
    if x.is_Rational:
        return Fraction(x.p, x.q), Fraction(x.p, x.q)
    with ctx.workprec(bits):
        ball = _ball(x)
        low, high = (end.man_exp() for end in (ball.lower(), ball.upper()))
    return int(low[0]) * Fraction(2) ** int(low[1]), int(high[0]) * Fraction(2) ** int(high[1])


def is_negative(x: Expr) -> bool:
    """Whether x is shown to be below 0. A hidden zero is not."""
    return ends(x)[1] < 0
