"""Subsets of 0, …, n − 1, as frozensets and as bitmasks."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from typing import TypeVar

from smsp_ref.oracles import EMPTY, Subset

T = TypeVar("T")


@lru_cache(maxsize=8192)
def subsets_of(S: Subset) -> tuple[Subset, ...]:
    """Every subset of S, in bitmask order."""
    sets = [EMPTY]
    for u in sorted(S):
        sets += [A | {u} for A in sets]
    return tuple(sets)


@cache
def subsets(n: int) -> tuple[Subset, ...]:
    """Every subset of 0, …, n − 1; the position of each is its bitmask."""
    return subsets_of(frozenset(range(n)))


def mask_of(S: Iterable[int]) -> int:
    return sum(1 << u for u in S)


def pulled_back(table: Sequence[T], order: Sequence[int]) -> list[T]:
    """A table over subsets, for the ground set whose i-th element is the old `order[i]`."""
    masks = [0]
    for u in order:
        masks += [mask | 1 << u for mask in masks]
    return [table[mask] for mask in masks]
