"""Instances that see only how many elements of each class a set has.

They need no table over all subsets, so n can be in the dozens.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import accumulate, combinations_with_replacement, compress, count, pairwise, product
from string import ascii_lowercase
from typing import NamedTuple, TypeAlias

from smsp_ref import LaminarMatroid
from smsp_ref.oracles import Element

from ..arithmetic.rationals import Rational
from .instance import Instance
from .matroids import ranks_of
from .sets import subsets

#: How many elements of each class a set has.
Counts: TypeAlias = tuple[int, ...]


def all_counts(sizes: Counts) -> Iterator[Counts]:
    """In the order of a list of values: the last class runs fastest."""
    return product(*(range(size + 1) for size in sizes))


@lru_cache(maxsize=1 << 16)
def more(counts: Counts, i: int, extra: int = 1) -> Counts:
    return (*counts[:i], counts[i] + extra, *counts[i + 1 :])


def squares(sizes: Counts) -> Iterator[tuple[Counts, Counts, Counts, Counts]]:
    """f is submodular exactly if f(A) + f(B) ≥ f(low) + f(high) for each (A, B, low, high)."""
    for low in all_counts(sizes):
        for i, j in combinations_with_replacement(range(len(sizes)), 2):
            high = more(more(low, i), j)
            if high[i] <= sizes[i] and high[j] <= sizes[j]:
                yield more(low, i), more(low, j), low, high


def edges(sizes: Counts) -> Iterator[tuple[Counts, Counts]]:
    """Each count, with each that has one element more."""
    return ((c, more(c, i)) for c in all_counts(sizes) for i, n in enumerate(sizes) if c[i] < n)


def _gains_fall(sizes: Counts, values: Sequence[Rational]) -> bool:
    """The test of `squares`, a whole list at a time, which is much faster but names no witness."""
    steps = [math.prod(size + 1 for size in sizes[i + 1 :]) for i in range(len(sizes))]
    counts = list(zip(*all_counts(sizes), strict=True))
    for i, j in combinations_with_replacement(range(len(sizes)), 2):
        gains = list(map(operator.sub, values[steps[i] :], values))
        # The other positions compare counts that do not exist.
        rising = compress(count(), map(operator.lt, gains, gains[steps[j] :]))
        if any(counts[i][k] + (i == j) < sizes[i] and counts[j][k] < sizes[j] for k in rising):
            return False
    return True


def flaw(sizes: Counts, f: Mapping[Counts, Rational]) -> str | None:
    """Why these are not the values of a non-negative submodular function."""
    for c in (c for c in f if f[c] < 0):
        return f"f is negative: at the counts {list(c)} it is {f[c]}"
    if _gains_fall(sizes, [f[c] for c in all_counts(sizes)]):
        return None
    for A, B, low, high in squares(sizes):
        if f[A] + f[B] < f[low] + f[high]:
            return (
                f"f is not submodular: at the counts {list(A)} and {list(B)} it sums to "
                f"{f[A] + f[B]}, and at {list(low)} and {list(high)} to {f[low] + f[high]}"
            )
    return None


class CountFunction:
    """The oracle of an instance file's `counts`. Every element lies in one class."""

    def __init__(self, classes: Sequence[Sequence[Element]], values: Sequence[Rational]) -> None:
        self.classes, self.sizes = classes, tuple(map(len, classes))
        if len(values) != (wanted := math.prod(size + 1 for size in self.sizes)):
            raise ValueError(
                f"classes of the sizes {list(self.sizes)} take {wanted} values, not {len(values)}"
            )
        self.value = dict(zip(all_counts(self.sizes), values, strict=True))
        if reason := flaw(self.sizes, self.value):
            raise ValueError(reason)
        self._sets = list(map(frozenset, classes))

    def __call__(self, S: Iterable[Element]) -> Rational:
        members = frozenset(S)
        return self.value[tuple(len(members & C) for C in self._sets)]


class Limit(NamedTuple):
    """An independent set has at most `capacity` elements from these classes together."""

    classes: tuple[int, ...]
    capacity: int


@dataclass(frozen=True)
class Counted:
    """A laminar matroid and a function that treat the elements of a class alike.

    The elements are 0, …, n − 1, class by class, and the smaller one wins a tie.
    """

    sizes: Counts
    limits: tuple[Limit, ...]
    values: tuple[Rational, ...]
    names: tuple[Element, ...] | None = None

    @property
    def n(self) -> int:
        return sum(self.sizes)

    @cached_property
    def classes(self) -> list[range]:
        return [range(*ends) for ends in pairwise(accumulate(self.sizes, initial=0))]

    @property
    def labels(self) -> tuple[Element, ...]:
        """The given names, or a1, a2, …, b1, …."""
        letters = zip(ascii_lowercase, self.sizes, strict=False)
        return self.names or tuple(f"{x}{k + 1}" for x, size in letters for k in range(size))

    @cached_property
    def value(self) -> dict[Counts, Rational]:
        return dict(zip(all_counts(self.sizes), self.values, strict=True))

    @cached_property
    def _sets(self) -> list[frozenset[int]]:
        return list(map(frozenset, self.classes))

    def counts(self, S: Iterable[int]) -> Counts:
        members = frozenset(S)
        counts = tuple([len(members & C) for C in self._sets])
        if sum(counts) < len(members):
            raise KeyError(members)
        return counts

    def fits(self, counts: Counts) -> bool:
        return all(sum([counts[i] for i in classes]) <= most for classes, most in self.limits)

    def f(self, S: Iterable[int]) -> Rational:
        return self.value[self.counts(S)]

    def independent(self, S: Iterable[int]) -> bool:
        return self.fits(self.counts(S))

    @property
    def monotone(self) -> bool:
        return all(self.value[low] <= self.value[high] for low, high in edges(self.sizes))

    def listed(self) -> Instance:
        """The same with all 2^n values."""
        values = tuple(map(self.f, subsets(self.n)))
        return Instance(ranks_of(self.n, self.independent), values, names=self.labels)


def as_counted(elements: Sequence[Element], f: object, matroid: object) -> Counted | None:
    """None unless the elements are listed class by class, and each capacity is on whole classes."""
    if not (isinstance(f, CountFunction) and isinstance(matroid, LaminarMatroid)):
        return None
    limits = []
    for S, capacity in matroid.sets:
        inside = tuple(i for i, C in enumerate(f.classes) if S.issuperset(C))
        if sum(f.sizes[i] for i in inside) < len(S):
            return None
        limits.append(Limit(inside, capacity))
    if [u for C in f.classes for u in C] != list(elements):
        return None
    return Counted(f.sizes, tuple(limits), tuple(f.value.values()), tuple(elements))
