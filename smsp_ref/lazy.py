"""Greedy with few oracle calls. By submodularity, an old gain bounds the current one."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Iterable, Iterator
from heapq import heappop, heappush
from typing import TypeAlias

from .functions.base import check_labels
from .inputs.labels import read_labels
from .oracles import Element, IndependenceOracle, Value, ValueOracle, fit_chain, gain_chain
from .ties import FixedTies, TieOrder

# An element's negated gain and priority, the size of M when the gain was computed, and the element.
Entry: TypeAlias = tuple[Value, Value, int, Element]


class LazyGreedy:
    """The fast twin of `RerunGreedy`: the same M and the same answers, ties included."""

    def __init__(
        self, L: Iterable[Element], f: ValueOracle, independent: IndependenceOracle, ties: TieOrder
    ) -> None:
        self._gains, self._room, self._ties = gain_chain(f), fit_chain(independent), ties
        self.M: list[Element] = []
        # Negated (gain, priority) of each element of M, which rises along M.
        self._bars: list[tuple[Value, Value]] = []
        heap: list[Entry] = []
        fits, gain, size = self._room.fits, self._gains.gain, 0
        for loss, rank, computed_at, u in self._best_first(L, heap):
            if loss > 0:
                break
            if not fits(u, size):
                continue
            if computed_at < size:
                heappush(heap, (-gain(u, size), rank, size, u))
                continue
            self.M.append(u)
            self._bars.append((loss, rank))
            self._gains.add(u)
            self._room.add(u)
            size += 1
            if self._room.is_full():
                break

    def _best_first(self, L: Iterable[Element], heap: list[Entry]) -> Iterator[Entry]:
        """The elements by their first gains, merged with those that come back through the heap."""
        priority = self._ties.priority
        order = sorted(L, key=priority, reverse=True)
        gains = list(self._gains.first_gains(order))
        for j in sorted(range(len(order)), key=gains.__getitem__, reverse=True):
            entry = (-gains[j], -priority(order[j]), 0, order[j])
            while heap and heap[0] < entry:
                yield heappop(heap)
            yield entry
        while heap:
            yield heappop(heap)

    def gain_if_accepted(self, u: Element) -> Value | None:
        """f(u | M_u) if Greedy on M + u accepts u, else None. At most |M| + 1 value calls."""
        rank = -self._ties.priority(u)
        i = 0
        while self._room.fits(u, i):
            gain = self._gains.gain(u, i)
            if gain < 0:
                break
            # Every element of M that beats this gain also beats u's later, smaller gains.
            ahead = bisect(self._bars, (-gain, rank))
            if ahead <= i:
                return gain
            i = ahead
        return None


def lazy_greedy(
    elements: Iterable[Element],
    f: ValueOracle,
    independent: IndependenceOracle,
    ties: TieOrder | None = None,
) -> list[Element]:
    """The same list as `greedy`, for a submodular f and a matroid, with far fewer oracle calls.

    Rounding can make a float f slightly non-submodular. The lists may then differ from the first
    choice between gains that are equal, or zero, but for rounding.
    """
    elements = list(dict.fromkeys(read_labels(elements)))
    check_labels(f, elements)
    return LazyGreedy(elements, f, independent, ties or FixedTies(elements)).M
