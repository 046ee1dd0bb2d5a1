"""Matroids given by capacities on nested sets: laminar, partition and uniform."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable

from ..oracles import Element, FitChain, Subset
from .base import Matroid, check_count


class LaminarMatroid(Matroid):
    """At most `capacity` elements from each `(set, capacity)`; the sets are nested or disjoint.

    An element that lies in no set is free.
    """

    def __init__(
        self, elements: Iterable[Element], sets: Iterable[tuple[Iterable[Element], int]]
    ) -> None:
        super().__init__(elements)
        self.sets = [(self._subset(S), check_count("capacity", c)) for S, c in sets]
        # The sets that hold an element, from the largest to the smallest.
        self._holders: dict[Element, tuple[int, ...]] = dict.fromkeys(self.elements, ())
        for j in sorted(range(len(self.sets)), key=lambda j: -len(self.sets[j][0])):
            S = self.sets[j][0]
            above = {self._holders[u] for u in S}
            for i in sorted(set().union(*above)):
                self._check_overlap(self.sets[i][0], S)
            self._holders.update(dict.fromkeys(S, (*next(iter(above), ()), j)))

    def _check_overlap(self, larger: Subset, smaller: Subset) -> None:
        if not smaller <= larger:
            raise ValueError(
                f"the sets are not laminar: {self._show(larger)} and {self._show(smaller)} "
                "overlap, and neither contains the other"
            )

    def __call__(self, S: Subset) -> bool:
        used = Counter(j for u in S for j in self._holders[u])
        return all(count <= self.sets[j][1] for j, count in used.items())

    def _fit_chain(self) -> FitChain:
        return _Capacities(self._holders, [capacity for _, capacity in self.sets])


class PartitionMatroid(LaminarMatroid):
    """At most `capacity` elements from each `(set, capacity)`; the sets are disjoint."""

    def _check_overlap(self, larger: Subset, smaller: Subset) -> None:
        raise ValueError(
            f"the sets of a partition must be disjoint, but {self._show(larger)} "
            f"and {self._show(smaller)} overlap; nested sets make a laminar matroid"
        )


class UniformMatroid(PartitionMatroid):
    """Any set of at most `rank` elements."""

    def __init__(self, elements: Iterable[Element], rank: int) -> None:
        ground = tuple(elements)
        super().__init__(ground, [(ground, check_count("rank", rank))])


class _Capacities(FitChain):
    def __init__(self, holders: dict[Element, tuple[int, ...]], room: list[int]) -> None:
        self._holders, self._room, self._size = holders, room, 0
        self._full_at = [math.inf if left else 0 for left in room]

    def add(self, u: Element) -> None:
        self._size += 1
        for j in self._holders[u]:
            self._room[j] -= 1
            if not self._room[j]:
                self._full_at[j] = self._size

    def fits(self, u: Element, i: int) -> bool:
        for j in self._holders[u]:  # noqa: SIM110 (a hot path, where all() costs double)
            if self._full_at[j] <= i:
                return False
        return True
