"""The sign of a rational function of p on a whole interval, decided exactly."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import count, islice
from typing import TypeAlias

from .memo import remembered
from .numbers import Exact, Number, P, at, exact, has_p, sign
from .polynomials import ONE, has_root, negative_near

# An open interval. Its ends may involve e.
Interval: TypeAlias = tuple[Number, Number]
UNIT: Interval = (0, 1)


def negative_point(value: Number, interval: Interval = UNIT) -> Fraction | None:
    """A simple p in the interval at which the value is negative, or None if there is no such p."""
    if not has_p(value):
        return next(simple_points(interval)) if sign(value) < 0 else None
    return _negative_point(value, interval)


@remembered
def _negative_point(value: Exact, interval: Interval) -> Fraction | None:
    low, high = interval
    stretched = value if interval is UNIT else at(value, low + (high - low) * P)
    near = negative_near(exact(stretched).top * exact(stretched).bottom)
    if near is None:
        return None
    for p in simple_points(interval, low + (high - low) * near):
        try:
            if sign(at(value, p)) < 0:
                return p
        except ZeroDivisionError:
            continue
    raise AssertionError("simple_points never ends")


def nonzero_point(value: Number, interval: Interval = UNIT) -> Fraction | None:
    """A simple p in the interval at which the value is not zero, or None if it is always zero."""
    return None if exact(value).top.is_zero() else negative_point(-value * value, interval)


def hole_in(value: Number, interval: Interval = UNIT) -> str | None:
    """Where in the interval the value divides by zero, in words, if it does."""
    low, high = interval
    if exact(value).holes is ONE:
        return None
    holes = Exact(exact(value).holes)
    if not has_root(exact(at(holes, low + (high - low) * P)).top):
        return None
    simple = (p for p in islice(simple_points(interval), 45) if at(holes, p) == 0)
    return next((f"p = {p}" for p in simple), f"a root of {holes}")


def simple_points(interval: Interval, target: Number | None = None) -> Iterator[Fraction]:
    """Fractions inside the interval: the simplest first, then ever closer to the target."""
    low, high = interval
    for bottom in range(2, 13):
        points = (Fraction(top, bottom) for top in range(1, bottom))
        yield from (p for p in points if p.denominator == bottom and low < p < high)
    target = Fraction(1, 2) * (low + high) if target is None else target
    below = Fraction(0)
    for halvings in count(1):
        middle = below + Fraction(1, 2**halvings)
        if low < middle < high:
            yield middle
        if middle <= target:
            below = middle


def common_denominator(values: Sequence[Number]) -> Exact:
    """A polynomial, non-negative on (0, 1), whose product with each value is a polynomial."""
    product = exact(1)
    for value in values:
        product *= Exact((product * value).bottom)
    if negative_point(product) is not None:
        product = -product
    return product if negative_point(product) is None else product * product
