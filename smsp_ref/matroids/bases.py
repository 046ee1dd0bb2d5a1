"""Matroids given by the list of their bases."""

from __future__ import annotations

import math
from collections.abc import Iterable
from itertools import combinations

from ..oracles import Element, Subset
from .base import Matroid, check_count


class BasesMatroid(Matroid):
    """The matroid with these bases. A family that breaks the exchange axiom is refused."""

    def __init__(self, elements: Iterable[Element], bases: Iterable[Iterable[Element]]) -> None:
        super().__init__(elements)
        self._bases = list(dict.fromkeys(map(self._subset, bases)))
        if not self._bases:
            raise ValueError("a matroid has at least one basis; for rank 0 it is the empty set")
        self._check_exchange()

    @classmethod
    def from_revlex(cls, elements: Iterable[Element], rank: int, string: str) -> BasesMatroid:
        """Read `*` (basis) or `0` for each subset of size `rank`, in increasing bitmask order."""
        ground = tuple(elements)
        size = math.comb(len(ground), check_count("rank", rank))
        if len(string) != size:
            raise ValueError(
                f"the string has length {len(string)}, but {len(ground)} elements "
                f"have {size} subsets of size {rank}"
            )
        if stray := sorted(set(string) - {"*", "0"}):
            raise ValueError(f"the string may hold only '*' and '0', not {stray[0]!r}")
        subsets = sorted(combinations(range(len(ground)), rank), key=lambda S: S[::-1])
        marked = (S for S, mark in zip(subsets, string, strict=True) if mark == "*")
        return cls(ground, ([ground[i] for i in S] for S in marked))

    def __call__(self, S: Subset) -> bool:
        return any(B.issuperset(S) for B in self._bases)

    def _check_exchange(self) -> None:
        first = self._bases[0]
        for B in self._bases:
            if len(B) != len(first):
                raise ValueError(
                    f"not a matroid: the bases {self._show(first)} and {self._show(B)} "
                    "differ in size"
                )
        # For each A − a, the elements that complete it to a basis. Every basis must hold one.
        position = {u: i for i, u in enumerate(self.elements)}
        completions: dict[Subset, list[Element]] = {}
        for A in self._bases:
            for a in sorted(A, key=position.__getitem__):
                completions.setdefault(A - {a}, []).append(a)
        for options, rest in {frozenset(c): rest for rest, c in completions.items()}.items():
            for B in self._bases:
                if options.isdisjoint(B):
                    a = completions[rest][0]
                    raise ValueError(
                        f"not a matroid: the bases {self._show(rest | {a})} and {self._show(B)} "
                        f"break the exchange axiom, as no element of the second can replace {a!r}"
                    )
