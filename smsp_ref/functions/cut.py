"""Cuts in a graph whose vertices are the elements."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

from ..oracles import Element, GainChain, Subset, Value
from .base import checked, total

Arcs: TypeAlias = Mapping[Element, list[tuple[Element, Value]]]


class CutFunction:
    """The weight of the edges that leave a set. An edge is (u, v, weight), or (u, v) for 1."""

    def __init__(self, edges: Iterable[Sequence[Any]], *, directed: bool = False) -> None:
        out_of, into = defaultdict(list), defaultdict(list)
        for edge in edges:
            if len(edge) not in (2, 3):
                raise ValueError(f"an edge is (u, v) or (u, v, weight), not {edge!r}")
            u, v, weight = (*edge, 1)[:3]
            checked(weight, f"the weight of the edge from {u!r} to {v!r}")
            if u != v:
                for tail, head in [(u, v)] if directed else [(u, v), (v, u)]:
                    out_of[tail].append((head, weight))
                    into[head].append((tail, weight))
        self._out_of, self._into = dict(out_of), dict(into)

    def __call__(self, S: Subset) -> Value:
        return total(w for u in S for v, w in self._out_of.get(u, ()) if v not in S)

    def _gain_chain(self) -> GainChain:
        return _Side(self._out_of, self._into)

    def _last_gains(self, elements: Iterable[Element]) -> list[Value]:
        return [-total(w for _, w in self._into.get(u, ())) for u in elements]


class _Side(GainChain):
    def __init__(self, out_of: Arcs, into: Arcs) -> None:
        self._out_of, self._into = out_of, into
        self._position: dict[Element, int] = {}

    def add(self, u: Element) -> None:
        self._position[u] = len(self._position)

    def gain(self, u: Element, i: int) -> Value:
        position = self._position.get
        opened = total(w for v, w in self._out_of.get(u, ()) if position(v, i) >= i)
        return opened - total(w for v, w in self._into.get(u, ()) if position(v, i) < i)
