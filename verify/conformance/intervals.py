"""The confidence interval of `run`."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import comb

from flint import arb, fmpq

from smsp_ref import LINEAR_ALGORITHMS, Plan, Trials

from ..language.claim import Fact, Twin
from .facts import Facts, code_claim, listed, same
from .size_ladder import Inputs


def _exact(x: float) -> fmpq:
    return fmpq(*x.as_integer_ratio())


def _quantile(points: Sequence[fmpq], z: arb) -> arb:
    """Of a mean with Dirichlet weights, from its three moments by Wilson and Hilferty."""
    m, mean = len(points), sum(points) / len(points)
    sigma = arb(sum((x - mean) ** 2 for x in points) / (m * (m + 1))).sqrt()
    third = 2 * sum((x - mean) ** 3 for x in points) / (m * (m + 1) * (m + 2))
    if not third:
        return mean + z * sigma
    # With g the skewness: ((1 + gz/6 − g²/36)³ − 1) · 2/g standard deviations.
    g = third / sigma**3
    return mean + sigma * 2 / g * (3 * (g * z / 6 - g * g / 36).log1p()).expm1()


def interval_is_right(result: Trials, ceiling: float, of: str = "") -> Facts:
    """`ceiling` is the most that an independent set is known to be worth."""
    values = list(map(_exact, result.values))
    if len(values) < 2 or not (top := max(_exact(ceiling), *values)):
        yield same(f"the interval{of}", result.interval, None if len(values) < 2 else (0, 0))
        return
    z, mean = arb(2).sqrt() * arb("0.95").erfinv(), sum(values) / len(values)
    shares = [x / top for x in values]
    low = (_quantile([*shares, fmpq(0)], -z).max(0) * top).min(mean)
    high = (_quantile([*shares, fmpq(1)], z).min(1) * top).max(mean)
    for found, expected in zip(result.interval or (-1, -1), (low, high), strict=True):
        close = not abs(arb(found) - expected) * 10**6 > top
        yield Fact(f"an end of the interval{of} is {found}, for {float(expected)}", close)


def _trials(values: Sequence[float], optimum: float) -> Trials:
    plan = Plan(LINEAR_ALGORITHMS["first-fit"], 0.5, False, None, "")
    return Trials(plan, 0, [], list(values), 0, optimum, 0, 0)


def interval_keeps_its_level(inputs: Inputs, least: Fraction = Fraction(95, 100)) -> Facts:
    """Where a trial is worth either nothing or the optimum, the interval of `run` holds the mean
    with a chance of at least 95%. Its ends are those of its formula, to six digits."""
    for n in (2, 10, 100):
        intervals = [_trials([7] * k + [0] * (n - k), 7).interval or (0, 0) for k in range(n + 1)]
        ends = [(_exact(low), _exact(high)) for low, high in intervals]
        for a in range(1, 100):
            held = (k for k, (low, high) in enumerate(ends) if low <= fmpq(7 * a, 100) <= high)
            chance = Fraction(sum(comb(n, k) * a**k * (100 - a) ** (n - k) for k in held), 100**n)
            text = f"for {n} trials that succeed {a}% of the time, the level is {float(chance):.4f}"
            yield Fact(text, chance >= least)
    for values in ([0, 0], [5], [5, 5], [1, 2, 4], [9, 10] * 20, [0] * 1099 + [3], range(300)):
        for optimum in (0, 10, 1000):
            of = f" of {len(values)} trials up to {list(values)[-5:]}, for the optimum {optimum},"
            yield from interval_is_right(_trials(values, optimum), optimum, of)


CLAIMS = [
    code_claim(
        "interval",
        Twin("with a chance of at least 96%", least=Fraction(96, 100)),
        listed(interval_keeps_its_level, "2, 10 and 100 trials at each whole percent; 21 samples"),
    )
]
