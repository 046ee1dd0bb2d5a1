"""Sums of weights, and sums of functions."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ..oracles import Element, GainChain, Subset, Value, ValueOracle, gain_chain
from .base import checked, last_gains, total


class LinearFunction:
    """The total weight of a set. A weight may be negative where a sum makes up for it."""

    def __init__(self, weights: Mapping[Any, Value]) -> None:
        self._weights = {
            u: checked(w, f"the weight of {u!r}", signed=True) for u, w in weights.items()
        }

    def __call__(self, S: Subset) -> Value:
        return total(self._weights[u] for u in S)

    def _gain_chain(self) -> GainChain:
        return _Weights(self._weights)

    def _last_gains(self, elements: Iterable[Element]) -> list[Value]:
        return [self._weights[u] for u in elements]


class SumFunction:
    """The sum of some functions and a constant."""

    def __init__(self, terms: Iterable[ValueOracle], constant: Value = 0) -> None:
        self._terms = list(terms)
        self._constant = checked(constant, "the constant", signed=True)

    def __call__(self, S: Subset) -> Value:
        return self._constant + sum(f(S) for f in self._terms)

    def _gain_chain(self) -> GainChain:
        return _Terms([gain_chain(f) for f in self._terms])

    def _last_gains(self, elements: Sequence[Element]) -> list[Value]:
        gains = [last_gains(f, elements) for f in self._terms]
        return [sum(term[i] for term in gains) for i in range(len(elements))]


class _Weights(GainChain):
    def __init__(self, weights: Mapping[Element, Value]) -> None:
        self._weights = weights

    def add(self, u: Element) -> None:
        """A weight does not depend on the other elements."""

    def gain(self, u: Element, i: int) -> Value:
        return self._weights[u]


class _Terms(GainChain):
    def __init__(self, chains: list[GainChain]) -> None:
        self._chains = chains

    def add(self, u: Element) -> None:
        for chain in self._chains:
            chain.add(u)

    def gain(self, u: Element, i: int) -> Value:
        return sum(chain.gain(u, i) for chain in self._chains)
