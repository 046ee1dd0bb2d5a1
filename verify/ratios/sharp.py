"""This project's sharper theorems: their best sample rate and p, and what each row gains."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import sympy
from sympy import Eq, Expr, Ge, Gt, Le, Lt, Rational

from smsp_ref.shares import JOINT_RATE

from . import symbols as x
from .choices import Parameters, choice_in
from .laminar import laminar_peak, laminar_share
from .lemmas import SHARP
from .optimum import BETA_RANGE, closed_forms, optimum
from .reading import ratios_stated, stated
from .steps import Derivation
from .symbols import alpha, beta, p, q, r, t
from .table import Row

_HALF = Rational(1, 2)
_P = Eq(p, t * r / (1 - r))
_RANGE = (Gt(r, 0), Lt(r, 1), Gt(t, 0))


class SharpChoice(NamedTuple):
    p: Expr
    sample_rate: Expr
    ratio: Expr


def theorem_share(side: int) -> Expr:
    """What the claim states at a rate below (−1) or above (1) one half, in r, p, α and β."""
    return sympy.factor(
        (stated("1.4/sharp", x.f_Q, x.opt, side=side).rhs / x.opt).subs(q, beta / alpha)
    )


def _in_t(share: Expr) -> Expr:
    return sympy.factor(share.subs(*_P.args))


@cache
def best_rate() -> Derivation:
    """First the best r for each t, and then the best t."""
    result = Derivation("1.4/sharp", "Theorem 1.4, sharp: the best rate r and p", BETA_RANGE)
    below, above, h = theorem_share(-1), theorem_share(1), x.h_of_two
    result.share, share = below, _in_t(below)
    low, defined = [*_RANGE, Le(r, _HALF)], Eq(h, share)
    simple = {r: Rational(1, 3), p: 1 / (6 * beta)}
    at_simple = [*(Eq(*pair) for pair in simple.items()), Eq(h, below)]
    result.conclude(
        "The claim, for r ≤ 1/2 and β = αq", [*low, *x.P_RANGE, Eq(h, below)], Eq(h, below)
    )
    reason = "At r = 1/3 and p = 1/(6β)"
    result.conclude(reason, at_simple, Eq(h, sympy.factor(below.subs(simple))))
    result.conclude("In terms of t", [*low, _P, Eq(h, below)], defined, _P)

    by_r = sympy.diff(share, r)
    slope = Eq(x.slope_in_r, sympy.factor(by_r))
    result.conclude("The derivative in r", [*low, Eq(x.slope_in_r, by_r)], slope)
    (rate,) = sympy.solve(sympy.numer(slope.rhs), r)
    rate = sympy.factor(rate)
    ridge = Eq(x.g, sympy.factor(share.subs(r, rate)))
    result.conclude("At its root", [*low, Eq(r, rate), defined, Eq(x.g, h)], ridge, Eq(r, rate))
    result.conclude("No r ≤ 1/2 does better", [*low, defined, ridge], Le(h, x.g))
    high = [*_RANGE, Ge(r, _HALF), Eq(h, _in_t(above))]
    result.conclude("Nor does one above 1/2", [*high, ridge], Le(h, x.g), high[-1])
    for share_here in ([*low, defined], high):
        result.conclude(
            f"For r {'≥' if share_here is high else '≤'} 1/2, a large t gives nothing",
            [*share_here, Ge(beta * t, 1)],
            Le(h, 0),
            Ge(beta * t, 1),
        )

    by_t = sympy.diff(ridge.rhs, t)
    slope = Eq(x.slope_in_t, sympy.factor(by_t))
    result.conclude("The derivative in t", [Gt(t, 0), Eq(x.slope_in_t, by_t)], slope)
    best_t, factor, ratio = next(closed_forms(ridge.rhs, t))
    there, small = Eq(t, best_t), [Gt(t, 0), Le(beta * t, 1)]
    result.conclude("A root of it", [there], Eq(factor, 0), there)
    result.conclude("It is positive", [there], Gt(t, 0))
    chosen = [Gt(t, 0), Eq(factor, 0), Eq(r, rate)]
    result.conclude("Its rate lies in (0, 1/2)", chosen, Gt(r * (1 - 2 * r), 0))
    result.conclude("Its p lies in (0, 1)", [*chosen, _P], Gt(p * (1 - p), 0))
    result.conclude("The share there", [there, ridge], Eq(x.g, 1 / ratio))
    result.conclude("No t up to 1/β does better", [*small, ridge], Le(x.g, 1 / ratio))
    result.results = {"t": best_t, "r": rate, "p": _P.rhs, "ratio": ratio}
    return result


@cache
def joint() -> Derivation:
    """The claim is stated at one rate and one p."""
    result = Derivation("1.4/joint", "Theorem 1.4, by one potential for M and N", BETA_RANGE)
    point, ratio = (sympy.factor(y.subs(q, beta / alpha)) for y in ratios_stated(result.id)[0])
    chosen, claimed = Eq(p, point), Eq(x.ratio, ratio)
    result.conclude("Its p lies in (0, 1)", [chosen], Gt(p * (1 - p), 0), chosen)
    tuned = best_rate().results["ratio"]
    result.conclude("No rate and p of 1.4/sharp do as well", [claimed], Lt(x.ratio, tuned), claimed)
    result.results = {"r": Rational(JOINT_RATE), "p": point, "ratio": ratio}
    return result


def best_proved(monotone: bool, given: Parameters) -> SharpChoice:
    """By 1.4/joint where it applies: for a general f, and a Linear without k sets."""
    if monotone or given.k:
        return sharp_choice(monotone, given)
    values = {alpha: given.alpha, beta: given.alpha * given.q}
    return SharpChoice(*(joint().results[name].xreplace(values) for name in ("p", "r", "ratio")))


def sharp_choice(monotone: bool, given: Parameters) -> SharpChoice:
    """By the claims `ID/sharp`. With k sets the share is divided by k."""
    if monotone:
        best = optimum(True, SHARP).results
        chosen = [best["p"], best["p"]]
    else:
        best = best_rate().results
        chosen = [y.subs(r, best["r"]).subs(t, best["t"]) for y in (best["p"], r)]
    values = {alpha: given.alpha, beta: given.alpha * given.q}
    return SharpChoice(*(y.xreplace(values) for y in (*chosen, (given.k or 1) * best["ratio"])))


def sharp_first_fit(monotone: bool) -> SharpChoice:
    """B.6/sharp and B.8/sharp are stated at the paper's rate."""
    best = choice_in(laminar_share(monotone, SHARP), laminar_peak(monotone, SHARP))
    return SharpChoice(best.p, best.p if monotone else _HALF, best.ratio)


def sharp_row(row: Row) -> SharpChoice:
    if not row.linear:
        return sharp_first_fit("monotone" in row.id)
    # Algorithm 5 has no fixed α and q, which 1.4/joint asks for.
    return (sharp_choice if row.id == "partition" else best_proved)(*row.linear)
