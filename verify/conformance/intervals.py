"""The confidence interval of `run`."""

from __future__ import annotations

import statistics
from collections.abc import Sequence
from fractions import Fraction
from math import comb

from flint import arb

from smsp_ref import LINEAR_ALGORITHMS, Plan, Trials

from ..arithmetic.numbers import enclosure
from ..language.claim import Fact, Twin
from ..language.sizes import Level
from .facts import Facts, code_claim, listed, same


def _quantile(points: Sequence[Fraction], z: arb) -> arb:
    """Of a mean with Dirichlet weights, from its three moments by Wilson and Hilferty."""
    m, mean = len(points), sum(points) / Fraction(len(points))
    variance = sum((x - mean) ** 2 for x in points) / Fraction(m * (m + 1))
    third = 2 * sum((x - mean) ** 3 for x in points) / Fraction(m * (m + 1) * (m + 2))
    if not third:
        return enclosure(mean) + z * enclosure(variance).sqrt()
    # With g the skewness: ((1 + gz/6 − g²/36)³ − 1) · 2/g standard deviations.
    sigma = enclosure(variance).sqrt()
    g = enclosure(third) / sigma**3
    return enclosure(mean) + sigma * 2 / g * (3 * (g * z / 6 - g * g / 36).log1p()).expm1()


def interval_is_right(result: Trials, ceiling: float, on: object) -> Facts:
    """`ceiling` is the most that an independent set is known to be worth."""
    values = list(map(Fraction, result.values))
    if len(values) < 2 or not (top := max(Fraction(ceiling), *values)):
        yield same("the interval", result.interval, None if len(values) < 2 else (0, 0), on)
        return
    z, mean = arb(2).sqrt() * arb("0.95").erfinv(), enclosure(statistics.mean(values))
    shares = [x / top for x in values]
    low = (_quantile([*shares, Fraction(0)], -z).max(0) * enclosure(top)).min(mean)
    high = (_quantile([*shares, Fraction(1)], z).min(1) * enclosure(top)).max(mean)
    for found, expected in zip(result.interval or (-1, -1), (low, high), strict=True):
        close = not abs(arb(found) - expected) * 10**6 > enclosure(top)
        yield Fact(f"an end of the interval is {found}, for {float(expected)}; on {on}", close)


def _trials(values: Sequence[float], optimum: float) -> Trials:
    plan = Plan(LINEAR_ALGORITHMS["first-fit"], 0.5, False, None, "")
    return Trials(plan, 0, [], list(values), 0, optimum, 0, 0)


def interval_keeps_its_level(level: Level, least: Fraction = Fraction(95, 100)) -> Facts:
    """Where a trial is worth either nothing or the optimum, the interval of `run` holds the mean
    with a chance of at least 95%. Its ends are those of its formula, to six digits."""
    for n in (2, 10, 100):
        intervals = [_trials([7] * k + [0] * (n - k), 7).interval or (0, 0) for k in range(n + 1)]
        for a in range(1, 100):
            held = (
                k for k, (low, high) in enumerate(intervals) if low <= Fraction(7 * a, 100) <= high
            )
            chance = Fraction(sum(comb(n, k) * a**k * (100 - a) ** (n - k) for k in held), 100**n)
            text = f"for {n} trials that succeed {a}% of the time, the level is {float(chance):.4f}"
            yield Fact(text, chance >= least)
    for values in ([0, 0], [5], [5, 5], [1, 2, 4], [9, 10] * 20, [0] * 1099 + [3], range(300)):
        for optimum in (0, 10, 1000):
            on = (
                f"the values {list(values)[-5:]} of {len(values)} trials, and the optimum {optimum}"
            )
            yield from interval_is_right(_trials(values, optimum), optimum, on)


CLAIMS = [
    code_claim(
        "interval",
        Twin("with a chance of at least 96%", least=Fraction(96, 100)),
        listed(interval_keeps_its_level, "2, 10 and 100 trials at each whole percent; 21 samples"),
    )
]
