"""Korula and Pál's rules for transversal and graphic matroids."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

from ..chance import HALF
from ..kinds import is_unchanged
from ..matroids.base import Matroid
from ..matroids.classes import bipartite_graph
from ..matroids.graphs import GraphicMatroid
from ..oracles import Element, Value
from .base import Guarantee
from .dynkin import BlockSecretaries
from .sampling import Sampling


class KorulaPal(Sampling):
    """Prices each vertex by a greedy matching of the sample; a later element gets one try."""

    name = "korula-pal"
    matroids = "transversal"
    knows_matroid = True
    guarantee = Guarantee(alpha="8", q="1/2", source="arXiv:0807.1139v1, Section 2")

    @classmethod
    def accepts(cls, matroid: Matroid) -> bool:
        return bipartite_graph(matroid) is not None

    def start(self) -> None:
        super().start()
        self.sample: set[tuple[Any, Element]] = set()
        self.prices: dict[Hashable, Any] = {}
        self.sold: set[Hashable] = set()

    def observe(self, u: Element, w: Value) -> None:
        self.sample.add((self.key(u, w), u))
        if not self.to_sample:
            for key, v in sorted(self.sample, reverse=True):
                for vertex in self._best_edge(v, key):
                    self.prices[vertex] = key
            self.sample.clear()

    def decide(self, u: Element, w: Value) -> bool:
        for vertex in self._best_edge(u, self.key(u, w)):
            if vertex not in self.sold:
                self.sold.add(vertex)
                return True
        return False

    def _best_edge(self, u: Element, key: Any) -> list[Hashable]:
        """The first vertex that u can afford, if any. The edges of u tie, in their listed order."""
        vertices = (bipartite_graph(self.matroid) or {})[u]
        return next(([v] for v in vertices if v not in self.prices or self.prices[v] < key), [])


class KorulaPalGraphic(BlockSecretaries):
    """One coin gives every edge to its higher end, or every edge to its lower end."""

    name = "korula-pal-graphic"
    matroids = "graphic"
    guarantee = Guarantee(alpha="2*e", source="arXiv:0807.1139v1, Section 5")

    @classmethod
    def accepts(cls, matroid: Matroid) -> bool:
        return is_unchanged(matroid, GraphicMatroid)

    def draw_blocks(self) -> dict[Element, Hashable]:
        end = max if self.chance.coin(HALF) else min
        number = self.matroid.vertex_numbers
        return {u: end(number[a], number[b]) for u, (a, b) in self.matroid.edges.items() if a != b}
