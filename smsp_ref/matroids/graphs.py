"""The two matroids of a multigraph."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, TypeAlias

from ..oracles import EMPTY, Element, FitChain, Subset
from .base import ChainMatroid

Edges: TypeAlias = Mapping[Any, tuple[Hashable, Hashable]]


class _GraphMatroid(ChainMatroid):
    def __init__(self, edges: Edges) -> None:
        super().__init__(edges)
        self.edges = {u: (a, b) for u, (a, b) in edges.items()}
        ends = dict.fromkeys(v for edge in self.edges.values() for v in edge)
        self.vertex_numbers = {v: number for number, v in enumerate(ends)}


class GraphicMatroid(_GraphMatroid):
    """The forests of a multigraph, given as element → (vertex, vertex)."""

    def _fit_chain(self) -> FitChain:
        return _Forest(self.edges)


class CographicMatroid(_GraphMatroid):
    """The sets of edges whose removal disconnects nothing, given as element → (vertex, vertex)."""

    def _fit_chain(self) -> FitChain:
        return _Removals(self.edges)


def rooted_forest(edges: Edges, roots: Iterable[Hashable]) -> dict[Hashable, tuple[Any, Hashable]]:
    """A spanning forest as vertex → (edge, parent), parents first, rooted at the earliest roots."""
    around: dict[Hashable, list[tuple[Element, Hashable]]] = {}
    for u, (a, b) in edges.items():
        around.setdefault(a, []).append((u, b))
        around.setdefault(b, []).append((u, a))
    parents, seen = {}, set()
    for root in roots:
        stack = [] if root in seen else [root]
        seen.add(root)
        while stack:
            a = stack.pop()
            for u, b in around[a]:
                if b not in seen:
                    seen.add(b)
                    parents[b] = (u, a)
                    stack.append(b)
    return parents


def cycle_signatures(edges: Edges) -> dict[Element, int]:
    """For each edge, the fundamental cycles through it, as a bitmask.

    A bridge has none, and two edges are in series exactly if they have the same ones.
    """
    leaving = dict.fromkeys((v for edge in edges.values() for v in edge), 0)
    forest = rooted_forest(edges, list(leaving))
    tree_edges = {u for u, _ in forest.values()}
    signatures = {u: 1 << j for j, u in enumerate(u for u in edges if u not in tree_edges)}
    for u, bit in signatures.items():
        for v in edges[u]:
            leaving[v] ^= bit
    for v, (u, parent) in reversed(forest.items()):
        signatures[u] = leaving[v]
        leaving[parent] ^= leaving[v]
    return signatures


class _Forest(FitChain):
    """Union by size, with the time of each link, so that any prefix can be asked."""

    def __init__(self, edges: Edges) -> None:
        self._edges = edges
        self._links: dict[Hashable, tuple[Hashable, int]] = {}
        self._sizes: dict[Hashable, int] = {}

    def _root(self, v: Hashable, i: int) -> Hashable:
        while v in self._links and self._links[v][1] < i:
            v = self._links[v][0]
        return v

    def add(self, u: Element) -> None:
        now = len(self._links)
        roots = (self._root(v, now) for v in self._edges[u])
        small, large = sorted(roots, key=lambda v: self._sizes.get(v, 1))
        self._links[small] = (large, now)
        self._sizes[large] = self._sizes.get(large, 1) + self._sizes.get(small, 1)

    def fits(self, u: Element, i: int) -> bool:
        a, b = self._edges[u]
        return self._root(a, i) != self._root(b, i)


class _Removals(FitChain):
    """An edge can go unless it is a bridge of what is left."""

    def __init__(self, edges: Edges) -> None:
        self._edges = edges
        self._removed: list[Subset] = [EMPTY]
        self._bridges: dict[int, set[Element]] = {}

    def add(self, u: Element) -> None:
        self._removed.append(self._removed[-1] | {u})

    def fits(self, u: Element, i: int) -> bool:
        if i not in self._bridges:
            left = {v: ends for v, ends in self._edges.items() if v not in self._removed[i]}
            self._bridges[i] = {v for v, cycles in cycle_signatures(left).items() if not cycles}
        return u not in self._bridges[i]
