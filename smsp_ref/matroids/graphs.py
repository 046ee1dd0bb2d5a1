"""The two matroids of a multigraph."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from functools import cached_property
from typing import TypeAlias

from ..inputs.edges import read_ends
from ..inputs.labels import ByElement
from ..inputs.shapes import Data
from ..oracles import Element, FitChain, fit_chain
from .base import ChainMatroid

Edges: TypeAlias = Mapping[Element, tuple[Hashable, Hashable]]


class _GraphMatroid(ChainMatroid):
    def __init__(self, edges: Data) -> None:
        self.edges: Edges = read_ends(edges)
        super().__init__(self.edges)
        ends = dict.fromkeys(v for edge in self.edges.values() for v in edge)
        self.vertex_numbers = {v: number for number, v in enumerate(ends)}


class GraphicMatroid(_GraphMatroid):
    """The forests of a multigraph, given as a graph or as element → (vertex, vertex)."""


class CographicMatroid(_GraphMatroid):
    """The sets of edges whose removal disconnects nothing. The graph is given as for forests."""

    @cached_property
    def _signatures(self) -> dict[Element, int]:
        return ByElement("edges", cycle_signatures(self.edges).items())

    @cached_property
    def _cycles(self) -> int:
        return max(self._signatures.values(), default=0).bit_length()


def rooted_forest(
    edges: Edges, roots: Iterable[Hashable]
) -> dict[Hashable, tuple[Element, Hashable]]:
    """A spanning forest as vertex → (edge, parent), parents first, rooted at the earliest roots."""
    around: dict[Hashable, list[tuple[Element, Hashable]]] = {}
    for u, (a, b) in edges.items():
        around.setdefault(a, []).append((u, b))
        around.setdefault(b, []).append((u, a))
    parents, seen = {}, set()
    for root in roots:
        queue = [] if root in seen else [root]
        seen.add(root)
        for a in queue:  # Breadth first, for short fundamental cycles.
            for u, b in around[a]:
                if b not in seen:
                    seen.add(b)
                    parents[b] = (u, a)
                    queue.append(b)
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


@fit_chain.register(GraphicMatroid)
class _Forest(FitChain):
    """Union by size, with the time of each link, so that any prefix can be asked."""

    def __init__(self, matroid: GraphicMatroid) -> None:
        self._edges, self._vertices = matroid.edges, len(matroid.vertex_numbers)
        self._links: dict[Hashable, tuple[Hashable, int]] = {}
        self._sizes: dict[Hashable, int] = {}

    def _root(self, v: Hashable, i: int) -> Hashable:
        while (link := self._links.get(v)) and link[1] < i:
            v = link[0]
        return v

    def add(self, u: Element) -> None:
        now, size, (a, b) = len(self._links), self._sizes.get, self._edges[u]
        small, large = self._root(a, now), self._root(b, now)
        if size(small, 1) > size(large, 1):
            small, large = large, small
        self._links[small] = (large, now)
        self._sizes[large] = size(large, 1) + size(small, 1)

    def fits(self, u: Element, i: int) -> bool:
        a, b = self._edges[u]
        return self._root(a, i) != self._root(b, i) if i else a != b

    def is_full(self) -> bool:
        return len(self._links) == self._vertices - 1


@fit_chain.register(CographicMatroid)
class _Removals(FitChain):
    """Edges can go exactly if their cycle signatures are independent over GF(2)."""

    def __init__(self, matroid: CographicMatroid) -> None:
        self._signatures, self._cycles = matroid._signatures, matroid._cycles
        # An echelon form: leading bit → a vector, and the size of the chain once it was added.
        self._rows: dict[int, tuple[int, int]] = {}

    def _reduced(self, u: Element, i: int) -> int:
        vector, rows = self._signatures[u], self._rows
        while (row := rows.get(vector.bit_length())) and row[1] <= i:
            vector ^= row[0]
        return vector

    def add(self, u: Element) -> None:
        vector = self._reduced(u, len(self._rows))
        self._rows[vector.bit_length()] = (vector, len(self._rows) + 1)

    def fits(self, u: Element, i: int) -> bool:
        return self._reduced(u, i) != 0

    def is_full(self) -> bool:
        return len(self._rows) == self._cycles
