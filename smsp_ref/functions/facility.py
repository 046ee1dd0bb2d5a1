"""Facility location, and its case of one client: the largest weight in a set."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import Any

from ..oracles import Element, GainChain, Subset, Value
from .base import checked


class FacilityLocationFunction:
    """Each client counts its best similarity to the set. Given as element → one value a client."""

    def __init__(self, similarities: Mapping[Any, Iterable[Value]]) -> None:
        self._rows = {u: list(row) for u, row in similarities.items()}
        first = next(iter(self._rows), None)
        self._clients = len(self._rows.get(first, ()))
        for u, row in self._rows.items():
            if len(row) != self._clients:
                raise ValueError(f"the similarities of {first!r} and {u!r} differ in length")
            for value in row:
                if not 0 <= value < math.inf:
                    checked(value, f"a value of {u!r}")

    def __call__(self, S: Subset) -> Value:
        return sum(map(max, zip(*(self._rows[u] for u in S), strict=True)))

    def _gain_chain(self) -> GainChain:
        return _Served(self._rows, [0] * self._clients)

    def _last_gains(self, elements: Iterable[Element]) -> list[Value]:
        clients = zip(*self._rows.values(), strict=True)
        runner_up = _Served(self._rows, [sorted([0, *values])[-2] for values in clients])
        return [runner_up.gain(u, 0) for u in elements]


class MaxFunction(FacilityLocationFunction):
    """The largest weight in a set, and 0 for the empty set."""

    def __init__(self, weights: Mapping[Any, Value]) -> None:
        super().__init__({u: [w] for u, w in weights.items()})


class _Served(GainChain):
    def __init__(self, rows: Mapping[Element, list[Value]], start: list[Value]) -> None:
        self._rows = rows
        self._best = [start]

    def add(self, u: Element) -> None:
        self._best.append(list(map(max, self._best[-1], self._rows[u])))

    def gain(self, u: Element, i: int) -> Value:
        return sum([x - y for x, y in zip(self._rows[u], self._best[i], strict=True) if x > y])
