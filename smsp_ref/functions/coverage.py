"""Weighted coverage."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from ..oracles import Element, GainChain, Subset, Value
from .base import checked, total


class CoverageFunction:
    """The weight of the items that a set covers. An item without a given weight weighs 1."""

    def __init__(
        self,
        covers: Mapping[Any, Iterable[Hashable]],
        weights: Mapping[Any, Value] | None = None,
    ) -> None:
        self._covers = {u: tuple(dict.fromkeys(items)) for u, items in covers.items()}
        self._weights = {x: checked(w, f"the weight of {x!r}") for x, w in (weights or {}).items()}

    def __call__(self, S: Subset) -> Value:
        covered = set().union(*(self._covers[u] for u in S))
        return total(self._weights.get(x, 1) for x in covered) if self._weights else len(covered)

    def _gain_chain(self) -> GainChain:
        return _Covered(self._covers, self._weights)

    def _last_gains(self, elements: Iterable[Element]) -> list[Value]:
        times = Counter(x for items in self._covers.values() for x in items)
        alone = ([x for x in self._covers[u] if times[x] == 1] for u in elements)
        return [total(self._weights.get(x, 1) for x in items) for items in alone]


class _Covered(GainChain):
    def __init__(
        self, covers: Mapping[Element, tuple[Hashable, ...]], weights: Mapping[Hashable, Value]
    ) -> None:
        self._covers, self._weights, self._size = covers, weights, 0
        self._covered_by: dict[Hashable, int] = {}

    def add(self, u: Element) -> None:
        for x in self._covers[u]:
            self._covered_by.setdefault(x, self._size)
        self._size += 1

    def gain(self, u: Element, i: int) -> Value:
        covered_by = self._covered_by.get
        new = [x for x in self._covers[u] if covered_by(x, i) >= i] if i else self._covers[u]
        return total(self._weights.get(x, 1) for x in new) if self._weights else len(new)
