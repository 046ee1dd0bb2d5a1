"""Transversal matroids."""

from __future__ import annotations

from collections import deque
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, TypeAlias

from ..oracles import Element, FitChain
from .base import ChainMatroid

Neighbors: TypeAlias = Mapping[Any, tuple[Hashable, ...]]
Matching: TypeAlias = dict[Hashable, Element]


class TransversalMatroid(ChainMatroid):
    """The sets that can be matched to distinct vertices, given as element → its vertices."""

    def __init__(self, neighbors: Mapping[Any, Iterable[Hashable]]) -> None:
        super().__init__(neighbors)
        self.neighbors = {u: tuple(dict.fromkeys(vs)) for u, vs in neighbors.items()}

    def _fit_chain(self) -> FitChain:
        return _Matchings(self.neighbors)


def augmenting_path(neighbors: Neighbors, matching: Matching, u: Element) -> Matching | None:
    """The changes to `matching` (vertex → element) that make room for u, or None."""
    reached_from: Matching = {}
    holds: dict[Element, Hashable] = {}
    queue = deque([u])
    while queue:
        a = queue.popleft()
        for v in neighbors[a]:
            if v in reached_from:
                continue
            reached_from[v] = a
            if v not in matching:
                changes = {v: a}
                while a in holds:
                    v = holds[a]
                    a = changes[v] = reached_from[v]
                return changes
            holds[matching[v]] = v
            queue.append(matching[v])
    return None


class _Matchings(FitChain):
    def __init__(self, neighbors: Neighbors) -> None:
        self._neighbors = neighbors
        self._matchings: list[Matching] = [{}]

    def add(self, u: Element) -> None:
        last = self._matchings[-1]
        self._matchings.append(last | (augmenting_path(self._neighbors, last, u) or {}))

    def fits(self, u: Element, i: int) -> bool:
        return augmenting_path(self._neighbors, self._matchings[i], u) is not None
