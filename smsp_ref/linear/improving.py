"""Rules that take only improving arrivals: those in the greedy basis of all seen so far."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Hashable

from ..inverse_e import InverseE
from ..kinds import is_unchanged
from ..matroids.base import Matroid
from ..matroids.classes import bipartite_graph, is_laminar
from ..matroids.graphs import GraphicMatroid, rooted_forest
from ..matroids.laminar import PartitionMatroid
from ..matroids.transversal import Matching, augmenting_path
from ..oracles import Element, Value, nested_limits
from .base import Guarantee
from .fast_improving import FastImproving, Forests, Heaps, Matchings, Slots
from .sampling import Basis, Sampling

# Up to here the rules run as they are written below, in states that the audit can merge.
LITERAL_UP_TO = 12


class _Improving(Sampling):
    def start(self) -> None:
        super().start()
        self.basis = Basis()
        # What the taken elements have used up: themselves, or vertices.
        self.used: set[Hashable] = set()
        self.fast = self._fast_form() if self.n > LITERAL_UP_TO else None

    def observe(self, u: Element, w: Value) -> None:
        if self.fast:
            self.fast.observe(u, self.key(u, w))
        else:
            self.basis = self.improved(self.basis, u, self.key(u, w))

    def decide(self, u: Element, w: Value) -> bool:
        if self.fast:
            return self.fast.decide(u, self.key(u, w))
        before = self.basis
        self.observe(u, w)
        return self.basis is not before and self._takes(u)

    @abstractmethod
    def _takes(self, u: Element) -> bool:
        """Decide on an improving arrival, which is already in `basis`."""

    @abstractmethod
    def _fast_form(self) -> FastImproving | Heaps | None:
        """One that makes the same decisions, if the matroid allows it."""

    def _use(self, resource: Hashable, allowed: bool) -> bool:
        if allowed:
            self.used.add(resource)
        return allowed


class ImprovingLaminar(_Improving):
    """Takes an improving arrival whenever independence allows."""

    name = "improving-laminar"
    matroids = "laminar"
    guarantee = Guarantee(
        alpha="1/(1 - log(2))", q="1/2", kind="probability", source="arXiv:2411.12069v2, Theorem 2"
    )

    @classmethod
    def accepts(cls, matroid: Matroid) -> bool:
        return is_laminar(matroid)

    def _fast_form(self) -> Heaps | None:
        limits = nested_limits(self._setting.independent)
        return Heaps(limits) if limits else None

    def _takes(self, u: Element) -> bool:
        return self._use(u, self.independent(self.used | {u}))


class ImprovingTransversal(_Improving):
    """Takes an improving arrival if its partner in the basis's own matching is unused.

    An arrival of weight 0 counts as a loop, so that it uses up no vertex.
    """

    name = "improving-transversal"
    matroids = "transversal"
    knows_matroid = True
    guarantee = Guarantee(
        alpha="e", q="1 - 1/e", kind="probability", source="arXiv:1802.01997v1, Algorithm 1"
    )
    s = InverseE(0, 1)

    @classmethod
    def accepts(cls, matroid: Matroid) -> bool:
        return bipartite_graph(matroid) is not None

    def observe(self, u: Element, w: Value) -> None:
        if w > 0:
            super().observe(u, w)

    def decide(self, u: Element, w: Value) -> bool:
        return w > 0 and super().decide(u, w)

    def _fast_form(self) -> FastImproving:
        matroid = self.matroid
        return Slots(matroid) if isinstance(matroid, PartitionMatroid) else Matchings(matroid)

    def _takes(self, u: Element) -> bool:
        neighbors = bipartite_graph(self.matroid) or {}
        # Built from heavy to light, so it depends on the basis and not on the arrival order.
        matching: Matching = {}
        for b in self.basis.elements:
            matching |= augmenting_path(neighbors, matching, b) or {}
        partner = next(v for v, b in matching.items() if b == u)
        return self._use(partner, partner not in self.used)


class ImprovingGraphic(_Improving):
    """Takes an improving edge unless one of its ends is the head of an edge already taken."""

    name = "improving-graphic"
    matroids = "graphic"
    knows_matroid = True
    guarantee = Guarantee(
        alpha="4", q="1/2", kind="probability", source="arXiv:1802.01997v1, Algorithm 4"
    )

    @classmethod
    def accepts(cls, matroid: Matroid) -> bool:
        return is_unchanged(matroid, GraphicMatroid)

    def _fast_form(self) -> FastImproving:
        return Forests(self.matroid)

    def _takes(self, u: Element) -> bool:
        graph = self.matroid
        forest = {b: graph.edges[b] for b in self.basis.elements}
        roots = sorted({v for ends in forest.values() for v in ends}, key=graph.vertex_numbers.get)
        head = next(v for v, (edge, _) in rooted_forest(forest, roots).items() if edge == u)
        return self._use(head, self.used.isdisjoint(forest[u]))
