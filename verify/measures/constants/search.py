"""The least lhs/rhs over all instances up to some size."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import islice, permutations
from typing import NamedTuple

from ...errors import InputError
from ...evidence.sampled.draws import sample
from ...instances.counted import Counted
from ...instances.families import modular, weight_gallery
from ...instances.instance import Instance
from ...instances.matroids import Ranks, labelled_matroids, ranks_of, size
from ...laws.counted import TooManyStatesError
from ..classes.search import MAX_N, Search
from ..ratio import Measure, Ratio
from .cells import Cells
from .descent import Descent, descend
from .query import Query

EXACT_N = 4
# Up to here, functions with a table of all values are searched too.
_LISTED_N = 7
# An instance that only approaches a constant is shown this close to it.
_CLOSE = 1000
# The search descends from this many of its starts, and then shakes the best one as often.
_DESCENTS = 25
# Up to here, a corner is tried under every tie order.
_EVERY_ORDER_N = 6


class Constant(NamedTuple):
    """The least value up to n elements if `exact`, and else only the least that was found."""

    n: int
    value: Fraction
    instance: Instance | Counted
    attained: bool
    exact: bool


class Lemma:
    """One of the paper's inequalities, at one p."""

    def __init__(self, measure: Measure, p: Fraction) -> None:
        self.inequality, self.printed = measure.inequality, measure.printed(p)
        self.monotone, self.needs_p = measure.monotone, measure.needs_p
        self.on, self.constants = measure.at(p).on, partial(constants, measure.at(p))


def check_size(max_n: int) -> None:
    if not 1 <= max_n <= MAX_N:
        raise InputError(f"--max-n must be from 1 to {MAX_N}; use `smsp exact` for one larger case")


def constants(
    ratio: Ratio, max_n: int, seed: int, progress: Callable[[int, int], object]
) -> list[Constant]:
    """One for each n from 1 to max_n."""
    check_size(max_n)
    search, sizes = _Search(ratio), range(1, min(max_n, _LISTED_N) + 1)
    total = sum(len(_loopless(n)) if n <= EXACT_N else 2 * _DESCENTS for n in sizes)
    total += max(max_n - EXACT_N, 0)
    found, done = [], 0
    for n in sizes:
        for _ in search.exhaust(n) if n <= EXACT_N else search.explore(n, seed):
            progress(done := done + 1, total)
        found.append(Constant(n, search.best.constant, *search.witness(n), exact=n <= EXACT_N))
    best, counted = found[:EXACT_N], islice(_by_counts(ratio, seed), EXACT_N, None)
    for n in range(EXACT_N + 1, max_n + 1):
        rivals = [best[-1], *found[n - 1 : n], *islice(counted, 1)]
        best.append(min(rivals, key=lambda x: (x.value, not x.attained))._replace(n=n, exact=False))
        progress(done := done + 1, total)
    return best


def _by_counts(ratio: Ratio, seed: int) -> Iterator[Constant]:
    """From functions of counts alone, on 1, 2, … elements. It ends where they gain no more."""
    with suppress(TooManyStatesError):
        for instance in Search(ratio, seed).by_size():
            if (value := ratio.on(instance)) is None:
                return
            yield Constant(instance.n, value, instance, attained=True, exact=False)


def _loopless(n: int) -> list[Ranks]:
    """A loop changes nothing, so a matroid with one has been met at a smaller size."""
    return [M for M in reversed(labelled_matroids(n)) if all(M[1 << u] for u in range(n))]


class _Search:
    def __init__(self, ratio: Ratio) -> None:
        self._ratio = ratio
        self._attaining: Instance | None = None
        self.best = descend(ratio, Instance(bytes([0, 1]), (0, 1)))

    def _keep(self, descent: Descent) -> None:
        if descent.constant < self.best.constant:
            self.best, self._attaining = descent, None

    def _improve(self, instance: Instance) -> None:
        self._keep(descend(self._ratio, instance))

    def exhaust(self, n: int) -> Iterator[None]:
        cells = Cells(self._ratio, n)
        for ranks in _loopless(n):
            for descent in cells.below(ranks, self.best.constant):
                self._keep(descent)
            yield

    def explore(self, n: int, seed: int) -> Iterator[None]:
        """Descend from the most promising starts; then from random points around the best."""
        rated = [(self._ratio.on(x), i, x) for i, x in enumerate(self._starts(n, seed))]
        for *_, instance in sorted(x for x in rated if x[0] is not None)[:_DESCENTS]:
            self._improve(instance)
            yield
        draws = random.Random(seed)
        for _ in range(_DESCENTS):
            corner = self.best.corner
            shake = modular([draws.randrange(100) for _ in range(corner.n)])
            values = (10**4 * x + y for x, y in zip(corner.values, shake, strict=True))
            self._improve(replace(corner, values=tuple(values)))
            yield

    def _starts(self, n: int, seed: int) -> list[Instance]:
        uniform = [ranks_of(n, lambda S, k=k: len(S) <= k) for k in range(1, n + 1)]  # type: ignore[misc]
        starts = [Instance(ranks, values) for ranks in uniform for values in weight_gallery(n)]
        starts += [replace(instance, weights=None) for instance in sample(n, 40, seed)]
        starts += _with_a_twin(self.best.near(_CLOSE))
        return [x for x in starts if x.monotone or not self._ratio.monotone]

    def witness(self, n: int) -> tuple[Instance, bool]:
        """An instance that attains the best value, or else one that comes close."""
        c, corner = self.best.constant, self.best.corner

        def candidates() -> Iterator[Instance | None]:
            yield self._attaining
            orders = (
                permutations(range(corner.n)) if corner.n <= _EVERY_ORDER_N else [range(corner.n)]
            )
            yield from map(corner.reordered, orders)
            yield self.best.start
            for ranks in _loopless(n) if n <= EXACT_N else ():
                yield Query(self._ratio, ranks).below(c, or_at=True)

        for instance in filter(None, candidates()):
            if self._ratio.on(instance) == c:
                self._attaining = instance
                return instance, True
        return self.best.near(_CLOSE), False


def _with_a_twin(instance: Instance) -> Iterator[Instance]:
    """One more element, which stands in for an old one in f: parallel to it, or free."""
    n = size(instance.ranks)
    for u in range(n):
        same = [S | 1 << u for S in range(1 << n)]
        values = instance.values + tuple(instance.values[S] for S in same)
        if instance.monotone:
            yield Instance(instance.ranks + bytes(instance.ranks[S] for S in same), values)
            yield Instance(instance.ranks + bytes(r + 1 for r in instance.ranks), values)
