"""Sums of weights, and sums of functions."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..inputs.shapes import Data, is_collection, unreadable
from ..inputs.vectors import read_weights
from ..oracles import Element, GainChain, Subset, Value, ValueOracle, gain_chain
from ..values import checked, plain, total
from .base import check_labels, last_gains


class LinearFunction:
    """The total weight of a set. A weight may be negative where a sum makes up for it."""

    def __init__(self, weights: Data) -> None:
        self._weights = read_weights(weights, "weights", signed=True)

    def __call__(self, S: Subset) -> Value:
        return total(self._weights[u] for u in S)


class SumFunction:
    """The sum of some functions and a constant."""

    def __init__(self, terms: Iterable[ValueOracle], constant: Value = 0) -> None:
        self._terms = list(terms) if is_collection(terms) else []
        if not is_collection(terms) or not all(map(callable, self._terms)):
            raise unreadable("terms", terms, "a list of functions")
        self._constant = checked(constant, "the constant", signed=True)

    def __call__(self, S: Subset) -> Value:
        return self._constant + sum(plain(f(S)) for f in self._terms)


@last_gains.register(LinearFunction)
def _own_weights(f: LinearFunction, elements: Sequence[Element]) -> list[Value]:
    return [f._weights[u] for u in elements]


@last_gains.register(SumFunction)
def _summed_last_gains(f: SumFunction, elements: Sequence[Element]) -> list[Value]:
    gains = [last_gains(term, elements) for term in f._terms]
    return [sum(term[i] for term in gains) for i in range(len(elements))]


@check_labels.register(SumFunction)
def _check_terms(f: SumFunction, elements: Sequence[Element]) -> None:
    for term in f._terms:
        check_labels(term, elements)


@gain_chain.register(LinearFunction)
class _Weights(GainChain):
    def __init__(self, f: LinearFunction) -> None:
        self._weights = f._weights

    def add(self, u: Element) -> None:
        """A weight does not depend on the other elements."""

    def gain(self, u: Element, i: int) -> Value:
        return self._weights[u]


@gain_chain.register(SumFunction)
class _Terms(GainChain):
    def __init__(self, f: SumFunction) -> None:
        self._chains = [gain_chain(term) for term in f._terms]

    def add(self, u: Element) -> None:
        for chain in self._chains:
            chain.add(u)

    def gain(self, u: Element, i: int) -> Value:
        return sum(chain.gain(u, i) for chain in self._chains)
