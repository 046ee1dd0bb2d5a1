"""Weighted coverage."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Sequence

from ..inputs.labels import warn_of_mismatch
from ..inputs.shapes import Data
from ..inputs.vectors import read_sets, read_weights
from ..oracles import Element, GainChain, Subset, Value, gain_chain
from ..values import total
from .base import last_gains


class CoverageFunction:
    """The weight of the items that a set covers. An item without a given weight weighs 1."""

    def __init__(self, covers: Data, weights: Data = None) -> None:
        self._covers = read_sets(covers, "covers")
        self._weights = {} if weights is None else read_weights(weights, "weights")
        if self._weights:
            items = (x for covered in self._covers.values() for x in covered)
            warn_of_mismatch(items, self._weights, ("items", "labels of the weights"))

    def __call__(self, S: Subset) -> Value:
        return self._weight(set().union(*(self._covers[u] for u in S)))

    def _weight(self, items: Collection[Hashable]) -> Value:
        return total([self._weights.get(x, 1) for x in items]) if self._weights else len(items)


@last_gains.register(CoverageFunction)
def _covered_alone(f: CoverageFunction, elements: Sequence[Element]) -> list[Value]:
    times = Counter(x for u in elements for x in f._covers[u])
    return [f._weight([x for x in f._covers[u] if times[x] == 1]) for u in elements]


@gain_chain.register(CoverageFunction)
class _Covered(GainChain):
    def __init__(self, f: CoverageFunction) -> None:
        self._covers, self._size = f._covers, 0
        self._weight = f._weight if f._weights else len
        self._covered: set[Hashable] = set()
        self._covered_by: dict[Hashable, int] = {}

    def add(self, u: Element) -> None:
        for x in self._covers[u]:
            self._covered_by.setdefault(x, self._size)
        self._covered.update(self._covers[u])
        self._size += 1

    def first_gains(self, elements: Iterable[Element]) -> Iterable[Value]:
        return map(self._weight, map(self._covers.__getitem__, elements))

    def gain(self, u: Element, i: int) -> Value:
        items = self._covers[u]
        if not i:
            return self._weight(items)
        if i == self._size and self._weight is len:  # Greedy's own question, so the hot path.
            return len(items) - len(self._covered.intersection(items))
        covered_by = self._covered_by.get
        return self._weight([x for x in items if covered_by(x, i) >= i])
