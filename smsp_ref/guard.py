"""Oracles that answer only about elements that have arrived."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NoReturn

from .oracles import (
    EMPTY,
    Element,
    FitChain,
    GainChain,
    IndependenceOracle,
    Limits,
    OracleFits,
    Subset,
    Value,
    ValueOracle,
    fit_chain,
    gain_chain,
    nested_limits,
)
from .values import plain


class NotArrivedError(LookupError):
    """An online algorithm asked about an element that has not arrived."""


class Guard:
    """Wraps oracles so that they refuse elements that have not arrived, and counts their calls.

    The value oracle also refuses a value that is negative, infinite or NaN.
    """

    def __init__(self) -> None:
        self.arrived: set[Element] = set()
        self.value_calls = 0
        self.independence_calls = 0

    def arrive(self, u: Element) -> None:
        """Let the oracles answer about u from now on."""
        self.arrived.add(u)

    def function(self, f: ValueOracle) -> ValueOracle:
        """f under this guard."""
        return _GuardedFunction(self, f)

    def matroid(self, independent: IndependenceOracle) -> IndependenceOracle:
        """An independence oracle under this guard."""
        return _GuardedMatroid(self, independent)


def unguarded(independent: IndependenceOracle) -> IndependenceOracle:
    """The oracle behind any guards, for algorithms that know the matroid in advance."""
    while type(independent) is _GuardedMatroid:
        independent = independent.inner
    return independent


def _names(S: Iterable[Element]) -> str:
    return ", ".join(sorted(map(repr, S)))


def _refuse(early: Iterable[Element]) -> NoReturn:
    raise NotArrivedError(f"an oracle was asked about {_names(early)}, which has not arrived")


class _GuardedFunction:
    def __init__(self, guard: Guard, inner: ValueOracle) -> None:
        self.guard, self.inner = guard, inner

    def __call__(self, S: Subset) -> Value:
        if not self.guard.arrived.issuperset(S):
            _refuse(set(S) - self.guard.arrived)
        self.guard.value_calls += 1
        value = plain(self.inner(S))
        try:
            if 0 <= value < math.inf:
                return value
            cause = "NaN" if value != value else "negative" if value < 0 else "infinite"
        except TypeError:
            cause = "no real number"
        rounded = type(value) is float and -1e-9 < value < 0
        raise ValueError(
            f"f({{{_names(S)}}}) is {cause} ({value}); f must be finite and non-negative"
            + ". Rounding is the likely cause: use Fractions, or return max(0, value)" * rounded
        )


@gain_chain.register(_GuardedFunction)
class _GuardedGains(GainChain):
    def __init__(self, f: _GuardedFunction) -> None:
        self._values = [f(EMPTY)]
        self._f, self._guard, self._inner = f, f.guard, gain_chain(f.inner)
        self._chain: list[Element] = []

    def add(self, u: Element) -> None:
        self._values.append(self._values[-1] + self.gain(u, len(self._chain)))
        self._chain.append(u)
        self._inner.add(u)

    def gain(self, u: Element, i: int) -> Value:
        if u not in self._guard.arrived:
            _refuse([u])
        self._guard.value_calls += 1
        gain = self._inner.gain(u, i)
        try:
            if 0 <= self._values[i] + gain < math.inf:
                return gain
        except TypeError:
            pass
        # A sum of float gains can dip below zero by rounding, so f itself decides.
        self._f(frozenset([*self._chain[:i], u]))
        return gain


class _GuardedMatroid:
    def __init__(self, guard: Guard, inner: IndependenceOracle) -> None:
        self.guard, self.inner = guard, inner

    def __call__(self, S: Subset) -> bool:
        if not self.guard.arrived.issuperset(S):
            _refuse(set(S) - self.guard.arrived)
        self.guard.independence_calls += 1
        return self.inner(frozenset(S))


@nested_limits.register(_GuardedMatroid)
def _guarded_limits(independent: _GuardedMatroid) -> Limits | None:
    if (inner := nested_limits(independent.inner)) is None:
        return None

    def limits(u: Element) -> list[tuple[int, int]]:
        if u not in independent.guard.arrived:
            _refuse([u])
        independent.guard.independence_calls += 1
        return inner(u)

    return limits


@fit_chain.register(_GuardedMatroid)
def _guarded_fits(independent: _GuardedMatroid) -> FitChain:
    inner = fit_chain(independent.inner)
    if type(inner) is OracleFits:
        return OracleFits(independent)  # So that each call of a plain oracle is counted.
    return _GuardedFits(independent.guard, inner)


class _GuardedFits(FitChain):
    def __init__(self, guard: Guard, inner: FitChain) -> None:
        self._guard, self._inner = guard, inner

    def add(self, u: Element) -> None:
        if u not in self._guard.arrived:
            _refuse([u])
        self._inner.add(u)

    def fits(self, u: Element, i: int) -> bool:
        if u not in self._guard.arrived:
            _refuse([u])
        self._guard.independence_calls += 1
        return self._inner.fits(u, i)

    def spanned_at(self, u: Element, size: int) -> int:
        if u not in self._guard.arrived:
            _refuse([u])
        self._guard.independence_calls += 1
        return self._inner.spanned_at(u, size)

    def is_full(self) -> bool:
        return self._inner.is_full()
