"""Matroids given by capacities on nested sets: laminar, partition and uniform."""

from __future__ import annotations

import sys
from collections import Counter
from collections.abc import Iterable
from itertools import repeat

from ..inputs.labels import ByElement, read_labels
from ..inputs.shapes import Data
from ..inputs.vectors import read_capacities
from ..oracles import Element, FitChain, Limits, Subset, fit_chain, nested_limits
from ..values import whole
from .base import Matroid, show_set, subset_of


class LaminarMatroid(Matroid):
    """At most `capacity` elements from each `(set, capacity)`; the sets are nested or disjoint.

    An element that lies in no set is free. A mapping element → class allows one from each class.
    """

    def __init__(self, elements: Iterable[Element], sets: Data) -> None:
        super().__init__(elements)
        ground = frozenset(self.elements)
        capacities = read_capacities(sets, self.elements)
        self.sets = [(subset_of(ground, S, "sets"), c) for S, c in capacities]
        # The sets that hold an element, from the largest to the smallest.
        self._holders: ByElement[tuple[int, ...]] = ByElement(
            "elements", zip(self.elements, repeat(()))
        )
        for j in sorted(range(len(self.sets)), key=lambda j: -len(self.sets[j][0])):
            S = self.sets[j][0]
            above = set(map(self._holders.get, S, repeat(())))
            for i in sorted(set().union(*above)):
                self._check_overlap(self.sets[i][0], S)
            self._holders.update(zip(S, repeat((*next(iter(above), ()), j))))

    def _check_overlap(self, larger: Subset, smaller: Subset) -> None:
        if isinstance(self, PartitionMatroid):
            raise ValueError(
                f"the sets of a partition must be disjoint, but {show_set(self, larger)} "
                f"and {show_set(self, smaller)} overlap; nested sets make a laminar matroid"
            )
        if not smaller <= larger:
            raise ValueError(
                f"the sets are not laminar: {show_set(self, larger)} and "
                f"{show_set(self, smaller)} overlap, and neither contains the other"
            )

    def __call__(self, S: Subset) -> bool:
        used = Counter(j for u in S for j in self._holders[u])
        return all(count <= self.sets[j][1] for j, count in used.items())


class PartitionMatroid(LaminarMatroid):
    """At most `capacity` elements from each `(set, capacity)`; the sets are disjoint."""


class UniformMatroid(PartitionMatroid):
    """Any set of at most `rank` elements."""

    def __init__(self, elements: Iterable[Element], rank: int) -> None:
        ground = read_labels(elements)
        super().__init__(ground, [(ground, whole(rank, "the rank"))])


@nested_limits.register(LaminarMatroid)
def _limits(matroid: LaminarMatroid) -> Limits:
    return lambda u: [(j, matroid.sets[j][1]) for j in reversed(matroid._holders[u])]


@fit_chain.register(LaminarMatroid)
class _Capacities(FitChain):
    def __init__(self, matroid: LaminarMatroid) -> None:
        self._holders, self._sets, self._size = matroid._holders, matroid.sets, 0
        self._room = [capacity for _, capacity in matroid.sets]
        self._full_at = [sys.maxsize if left else 0 for left in self._room]
        self._full = False

    def add(self, u: Element) -> None:
        self._size += 1
        for j in self._holders[u]:
            self._room[j] -= 1
            if not self._room[j]:
                self._full_at[j] = self._size
                self._full |= len(self._sets[j][0]) == len(self._holders)

    def fits(self, u: Element, i: int) -> bool:
        for j in self._holders[u]:  # noqa: SIM110 (a hot path, where all() costs double)
            if self._full_at[j] <= i:
                return False
        return True

    def spanned_at(self, u: Element, size: int) -> int:
        return min([size + 1, *(self._full_at[j] for j in self._holders[u])])

    def is_full(self) -> bool:
        return self._full
