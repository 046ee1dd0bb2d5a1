"""The laminar bounds of Appendix B. Their optima have no closed form, so they are enclosed."""

from __future__ import annotations

import math
from fractions import Fraction
from functools import cache

import sympy
from sympy import Eq, Expr, Ge, Le, Lt

from ..arithmetic.numbers import E, Exact, P, exact
from ..arithmetic.signs import Interval
from . import symbols as x
from .bounds import chain, papers_p, theorem
from .laminar_ranges import RANGES, sharp_range
from .lemmas import PRINTED, Lemma, Lemmas
from .peaks import Enclosure, peak
from .reading import stated
from .steps import Derivation
from .symbols import alpha, beta, loss, p, q

# The chance that an accepted element goes to N, given that it goes to M or N. β is 2eρ.
_RHO = {False: p / (1 + p), True: 1 - p}
# The α of Ma, Tang and Wang's rule at the sample rate p, by their Lemma 18, and where it is finite.
TUNED_ALPHA = 1 / ((1 - p) * (1 - (1 - p) / (1 - (1 - p) * (1 + p) ** 2)))
_TUNED_RANGE: Interval = (Fraction("0.7549"), 1)


def _loss(monotone: bool, lemmas: Lemmas) -> Expr:
    """The part of the weight of N that first fit may lose, by Lemma B.5 or B.7."""
    id, _ = lemmas.named("Lemma", "B.5" if monotone else "B.7")
    return 1 - sympy.diff(stated(id, x.w_Q, x.w_N).rhs, x.w_N)


@cache
def laminar(monotone: bool, lemmas: Lemmas) -> Derivation:
    names = lemmas.named("Corollary", "B.6" if monotone else "B.8")
    first = Lemma("Observation 4.11", Le(x.w_Q - x.fw_Q, x.w_N - x.fw_N))
    of_first_fit = "B.5" if monotone else "B.7"
    reason = f"{lemmas.named('Lemma', of_first_fit)[1]} loses the part λ"
    if lemmas.sharp:
        result = Derivation(*names, (*x.P_RANGE, Lt(16 * _RHO[monotone], 1), Ge(loss, 0)))
        lost = Eq(loss, _loss(monotone, lemmas))
        result.conclude(reason, [lost], Eq(loss, sympy.factor(lost.rhs)))
    else:
        result = Derivation(*names, (*x.P_RANGE, Lt(2 * sympy.E * _RHO[monotone], 1), Ge(loss, 0)))
        given = [Eq(beta, 2 * sympy.E * _RHO[monotone]), Eq(loss, _loss(monotone, lemmas))]
        result.conclude(reason, given, Eq(loss, 2 * beta / (1 - beta) ** 3), given[0])
    chain(result, first, [of_first_fit], monotone, lemmas)
    by_p, by_loss = (sympy.factor(sympy.diff(result.share, y)) for y in (p, loss))
    words = "The table of optima has the best p. Inside its range, that is a root of"
    result.remarks.append((words, Eq(x.slope, by_p + by_loss * x.loss_slope)))
    return result


def laminar_share(monotone: bool, lemmas: Lemmas = PRINTED) -> Expr:
    """The derived share, as a function of p alone."""
    return laminar(monotone, lemmas).share.subs(loss, _loss(monotone, lemmas))


def as_exact(expression: Expr) -> Exact:
    """A rational function of p and e, from SymPy."""
    if expression.is_Rational:
        return exact(Fraction(expression.p, expression.q))
    if expression in (p, sympy.E):
        return P if expression == p else exact(E)
    if expression.is_Pow or expression.func is sympy.exp:
        base, power = expression.as_base_exp()
        return as_exact(base) ** int(power.p) if power.is_Integer else exact(expression)
    parts = list(map(as_exact, expression.args))
    return exact(sum(parts) if expression.is_Add else math.prod(parts))


@cache
def laminar_peak(monotone: bool, lemmas: Lemmas) -> Enclosure | None:
    within = sharp_range(monotone) if lemmas.sharp else RANGES[monotone]
    return peak(laminar_share(monotone, lemmas), within)


@cache
def tuned_peak(lemmas: Lemmas) -> Enclosure | None:
    """Theorem 1.4 with that rule, over its sample rate."""
    share = theorem("1.4", lemmas).share.subs(p, papers_p(False))
    return peak(share.subs({alpha: TUNED_ALPHA, q: 1 - p}), _TUNED_RANGE)


def _found(best: Enclosure | None) -> Enclosure:
    if best is None:
        raise ArithmeticError("the printed lemmas give no positive share")
    return best


def laminar_optimum(monotone: bool) -> Enclosure:
    return _found(laminar_peak(monotone, PRINTED))


def tuned_optimum() -> Enclosure:
    return _found(tuned_peak(PRINTED))
