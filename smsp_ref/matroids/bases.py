"""Matroids given by the list of their bases."""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import partial
from itertools import combinations

from ..inputs.shapes import is_collection, unreadable
from ..kinds import built_in
from ..oracles import Element, Subset
from ..values import whole
from .base import Matroid, show_set, subset_of


@built_in
class BasesMatroid(Matroid):
    """The matroid with these bases. A family that breaks the exchange axiom is refused."""

    def __init__(self, elements: Iterable[Element], bases: Iterable[Iterable[Element]]) -> None:
        super().__init__(elements)
        if not is_collection(bases):
            raise unreadable("bases", bases, "a list of bases, each a collection of elements")
        ground = frozenset(self.elements)
        self._bases = list(dict.fromkeys(subset_of(ground, B, "bases") for B in bases))
        if not self._bases:
            raise ValueError("a matroid has at least one basis; for rank 0 it is the empty set")
        self._check_exchange()

    @classmethod
    def from_revlex(cls, elements: Iterable[Element], rank: int, string: str) -> BasesMatroid:
        """Read `*` (basis) or `0` for each subset of size `rank`, in increasing bitmask order."""
        ground, rank = tuple(elements), whole(rank, "the rank")
        size = math.comb(len(ground), rank)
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
        first, show = self._bases[0], partial(show_set, self)
        for B in self._bases:
            if len(B) != len(first):
                raise ValueError(
                    f"not a matroid: the bases {show(first)} and {show(B)} differ in size"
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
                        f"not a matroid: the bases {show(rest | {a})} and {show(B)} "
                        f"break the exchange axiom, as no element of the second can replace {a!r}"
                    )
