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
    Subset,
    Value,
    ValueOracle,
    fit_chain,
    gain_chain,
)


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
    while isinstance(independent, _GuardedMatroid):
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
        value = self.inner(S)
        if not 0 <= value < math.inf:
            cause = "NaN" if value != value else "negative" if value < 0 else "infinite"
            raise ValueError(
                f"f({{{_names(S)}}}) is {cause} ({value}); f must be finite and non-negative"
            )
        return value

    def _gain_chain(self) -> GainChain:
        return _GuardedGains(self)


class _GuardedGains(GainChain):
    def __init__(self, f: _GuardedFunction) -> None:
        self._f, self._guard, self._inner = f, f.guard, gain_chain(f.inner)
        self._chain: list[Element] = []
        self._values = [f(EMPTY)]

    def add(self, u: Element) -> None:
        self._values.append(self._values[-1] + self.gain(u, len(self._chain)))
        self._chain.append(u)
        self._inner.add(u)

    def gain(self, u: Element, i: int) -> Value:
        if u not in self._guard.arrived:
            _refuse([u])
        self._guard.value_calls += 1
        gain = self._inner.gain(u, i)
        if not 0 <= self._values[i] + gain < math.inf:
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

    def _fit_chain(self) -> FitChain:
        return _GuardedFits(self.guard, fit_chain(self.inner))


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
