"""The fast forms of the rules in `improving.py`: the same decisions."""

from __future__ import annotations

from abc import ABC, abstractmethod
from bisect import bisect, insort
from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from heapq import heappop, heappush
from typing import Any

from ..matroids.base import Matroid
from ..matroids.graphs import GraphicMatroid
from ..matroids.laminar import PartitionMatroid
from ..matroids.transversal import TransversalMatroid
from ..oracles import Element, Limits, fit_chain
from ..ties import Key


class Heaps:
    """The basis of a laminar matroid, as a heap of its members in each set.

    An arrival closes a circuit with the members of the smallest full set that holds it.
    """

    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        # The basis, as element → its sets. One that has left stays in a heap until it is on top.
        self._basis: dict[Element, list[int]] = {}
        self._heaps: dict[int, list[tuple[Key, Element]]] = defaultdict(list)
        self._in_basis: Counter[int] = Counter()
        self._taken: Counter[int] = Counter()

    def observe(self, u: Element, key: Key) -> bool:
        """Let u into the basis if it improves that, and tell whether it did."""
        for j, capacity in self._limits(u):
            if self._in_basis[j] == capacity:
                if not capacity or key < self._lightest(j)[0]:
                    return False
                for i in self._basis.pop(self._lightest(j)[1]):
                    self._in_basis[i] -= 1
                break
        self._insert(u, key)
        return True

    def decide(self, u: Element, key: Key) -> bool:
        if not self.observe(u, key):
            return False
        if any(self._taken[j] == capacity for j, capacity in self._limits(u)):
            return False
        self._taken.update(self._basis[u])
        return True

    def _lightest(self, j: int) -> tuple[Key, Element]:
        heap = self._heaps[j]
        while heap[0][1] not in self._basis:
            heappop(heap)
        return heap[0]

    def _insert(self, u: Element, key: Key) -> None:
        self._basis[u] = [j for j, _ in self._limits(u)]
        for j in self._basis[u]:
            self._in_basis[j] += 1
            heappush(self._heaps[j], (key, u))


class FastImproving(ABC):
    """Sorts the sample once. What cannot enter its basis cannot enter a later one."""

    def __init__(self, matroid: Matroid) -> None:
        self._sample: list[tuple[Key, Element]] = []
        self._room = fit_chain(matroid)
        # The keys of the sample's basis, from light to heavy.
        self._keys: list[Key] = []
        self._used: set[Hashable] = set()

    def observe(self, u: Element, key: Key) -> None:
        self._sample.append((key, u))

    def decide(self, u: Element, key: Key) -> bool:
        if self._sample:
            self._close_sample()
        heavier = len(self._keys) - bisect(self._keys, key)
        return self._room.fits(u, heavier) and self._takes(u, key)

    def _close_sample(self) -> None:
        self._sample.sort(key=lambda entry: entry[0], reverse=True)
        for key, u in self._sample:
            if self._room.fits(u, len(self._keys)):
                self._room.add(u)
                self._keys.append(key)
                self._insert(u, key)
        self._keys.reverse()
        self._sample.clear()

    @abstractmethod
    def _insert(self, u: Element, key: Key) -> None:
        """Add an element that fits to the basis."""

    @abstractmethod
    def _takes(self, u: Element, key: Key) -> bool:
        """Let u, which is no loop, into the basis if it improves that, and decide on it."""

    def _use(self, resource: Hashable) -> bool:
        is_new = resource not in self._used
        self._used.add(resource)
        return is_new


class Slots(FastImproving):
    """A partition as a transversal matroid: the i-th heaviest of a class has its i-th slot."""

    def __init__(self, matroid: PartitionMatroid) -> None:
        super().__init__(matroid)
        self._sets = matroid.sets
        self._class = {u: j for j, (S, _) in enumerate(matroid.sets) for u in S}
        self._best: dict[int, list[Key]] = defaultdict(list)

    def _insert(self, u: Element, key: Key) -> None:
        if u in self._class:
            insort(self._best[self._class[u]], key)

    def _takes(self, u: Element, key: Key) -> bool:
        if (j := self._class.get(u)) is None:
            return True
        best = self._best[j]
        insort(best, key)
        slot = len(best) - bisect(best, key)
        return slot < self._sets[j][1] and self._use((j, slot))


class Forests(FastImproving):
    """The basis as parent pointers, with the lowest-numbered vertex of each tree as its root."""

    def __init__(self, matroid: GraphicMatroid) -> None:
        super().__init__(matroid)
        self._edges, self._numbers = matroid.edges, matroid.vertex_numbers
        self._parent = [-1] * len(self._numbers)
        # The key of the edge from each vertex to its parent.
        self._weight: list[Key] = [None] * len(self._numbers)

    def _insert(self, u: Element, key: Key) -> None:
        self._head(*map(self._numbers.__getitem__, self._edges[u]), key=key)

    def _takes(self, u: Element, key: Key) -> bool:
        a, b = map(self._numbers.__getitem__, self._edges[u])
        head = self._head(a, b, key=key)
        return head is not None and self._used.isdisjoint((a, b)) and self._use(head)

    def _head(self, a: int, b: int, *, key: Key) -> int | None:
        """Put the edge into the forest if it improves that, and give its end away from the root."""
        from_a, from_b = self._to_root(a), self._to_root(b)
        if from_a[-1] != from_b[-1]:
            turned = from_a if from_a[-1] > from_b[-1] else from_b
        else:
            while from_a and from_b and from_a[-1] == from_b[-1]:
                del from_a[-1], from_b[-1]
            lightest = min(from_a + from_b, key=self._weight.__getitem__)
            if key < self._weight[lightest]:
                return None
            side = from_a if lightest in from_a else from_b
            turned = side[: side.index(lightest) + 1]
        above = b if turned[0] == a else a
        for v in turned:
            self._parent[v], above = above, v
            self._weight[v], key = key, self._weight[v]
        return turned[0]

    def _to_root(self, v: int) -> list[int]:
        path, parent = [v], self._parent
        while (v := parent[v]) >= 0:
            path.append(v)
        return path


class Matchings(FastImproving):
    """Matches the basis afresh for each improving arrival, but only where that is connected to it.

    The rule's matching depends on the whole order of a component, so it cannot be kept.
    """

    def __init__(self, matroid: TransversalMatroid) -> None:
        super().__init__(matroid)
        self._neighbors = matroid.neighbors
        self._numbers: dict[Hashable, int] = {}
        # Each element that has been in the basis is a number here, with its key and its vertices.
        self._key: list[Key] = []
        self._vertices: list[list[int]] = []
        # The basis from light to heavy, and its members at each vertex.
        self._basis: list[int] = []
        self._at: dict[int, set[int]] = defaultdict(set)

    def _insert(self, u: Element, key: Key) -> None:
        new, numbers = len(self._key), self._numbers
        self._key.append(key)
        self._vertices.append([numbers.setdefault(v, len(numbers)) for v in self._neighbors[u]])
        insort(self._basis, new, key=self._key.__getitem__)
        for v in self._vertices[new]:
            self._at[v].add(new)

    def _takes(self, u: Element, key: Key) -> bool:
        new = len(self._key)
        self._insert(u, key)
        part = self._component(new)
        rows = [self._vertices[e] for e in reversed(part)]
        holders, left_out = _match(rows, self._vertices[new], len(self._numbers))
        if left_out is not None:
            out = part[-1 - left_out]
            self._basis.remove(out)
            for v in self._vertices[out]:
                self._at[v].remove(out)
        row = self._vertices[new]
        return any(self._use(v) for v in row if holders[v] is row)

    def _component(self, start: int) -> list[int]:
        """From light to heavy. One that is not small gives way to the whole basis."""
        members, seen = [start], {start}
        for e in members:
            if len(members) > 16 + len(self._basis) // 8:
                return self._basis
            for v in self._vertices[e]:
                members += self._at[v] - seen
                seen |= self._at[v]
        return sorted(members, key=self._key.__getitem__)


def _match(
    rows: Sequence[list[int]], new: list[int], size: int
) -> tuple[list[list[int] | None], int | None]:
    """`augmenting_path` for each row in turn: each vertex's row, and the one row that failed."""
    holders: list[Any] = [None] * size
    # The last row whose search reached each vertex, and from where.
    seen_by, came_from = [-1] * size, [-1] * size
    left_out = None
    for i, row in enumerate(rows):
        for v in row:
            if holders[v] is None:
                holders[v] = row
                break
        else:
            queue = [v for v in row if seen_by[v] < i]
            for v in queue:
                seen_by[v], came_from[v] = i, -1
            free = _free_vertex(queue, holders, seen_by, came_from, i)
            if free < 0:
                left_out = i
                if row is new:
                    break
                for v in queue:  # No path leads on from these, so later searches skip them.
                    seen_by[v] = len(rows)
                continue
            while (v := came_from[free]) >= 0:
                holders[free], free = holders[v], v
            holders[free] = row
    return holders, left_out


def _free_vertex(
    queue: list[int], holders: list[Any], seen_by: list[int], came_from: list[int], i: int
) -> int:
    for v in queue:
        row: list[int] = holders[v]
        for x in row:
            if seen_by[x] < i:
                came_from[x] = v
                if holders[x] is None:
                    return x
                seen_by[x] = i
                queue.append(x)
    return -1
