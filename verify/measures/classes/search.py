"""A local search that goes up in n, and grows the worst instances of each size into the next."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from random import Random

from ...instances.counted import Counted, Counts
from ...laws.counted import CountedLaws, TooManyStatesError
from ..ratio import Ratio
from .descent import descend
from .starts import MAX_CLASSES, at_random, grown, plainest, random_optima, shaken, with_a_new_class

MAX_N = 64
# Past this size there are no new starts, and the search only grows what it has.
_FRESH_N = 12
# An instance that has more values, or needs more states, is left out.
_MAX_VALUES = 300
_MAX_STATES = 20_000
# One run of the step rule, or one value in a linear program, costs about as much as so many states.
_STEP_COST = 25


class Search:
    """`work` measures the time that it has taken, in a way that the seed alone decides."""

    def __init__(self, ratio: Ratio, seed: int, effort: float = 1) -> None:
        self._ratio, self._draws, self._effort = ratio, Random(seed), effort
        self.work = 0

    def by_size(self) -> Iterator[Counted]:
        """The worst instance found on 1, 2, … elements. It ends once growing gains nothing."""
        kept: dict[Counted, float] = {}
        least = math.inf
        for n in range(1, MAX_N + 1):
            rated: dict[Counted, float] = {}
            for instance in kept:
                for start in grown(instance):
                    self._try(start, rated, ())
            if n <= _FRESH_N:
                self._explore(n, list(kept), rated)
            else:
                before = {len(x.sizes): value for x, value in kept.items()}
                rated = {x: v for x, v in rated.items() if v <= least or v < before[len(x.sizes)]}
            if not (kept := {x: rated[x] for x in _front(rated)}):
                return
            least = min(least, *kept.values())
            yield min(kept, key=kept.__getitem__)

    def _explore(self, n: int, smaller: list[Counted], rated: dict[Counted, float]) -> None:
        enough = self.work + self._effort * (4000 * n * n if n <= 8 else 100_000)
        for start in self._starts(n, smaller, rated):
            self._try(start, rated, sorted(random_optima(start, self._draws)))
            if self.work >= enough:
                return

    def _starts(
        self, n: int, smaller: list[Counted], rated: dict[Counted, float]
    ) -> Iterator[Counted]:
        monotone, draws = self._ratio.monotone, self._draws
        yield from plainest(n)
        while n > 2:
            if few := [x for x in smaller if len(x.sizes) < MAX_CLASSES]:
                yield shaken(with_a_new_class(draws.choice(few), draws), monotone, draws)
            if rated:
                yield shaken(draws.choice(_front(rated)), monotone, draws)
            yield at_random(n, monotone, draws)

    def _try(self, start: Counted, rated: dict[Counted, float], optima: Sequence[Counts]) -> None:
        if len(start.values) > _MAX_VALUES:
            self.work += len(start.values)
            return
        ratio, walked = self._ratio, [self._laws(start)]
        with suppress(TooManyStatesError):
            corner = descend(ratio, walked[0], optima)
            if corner and corner not in rated:
                walked.append(laws := self._laws(corner))
                lhs, rhs = ratio.sides(laws)
                if rhs > 1e-9:
                    rated[corner] = round(lhs / rhs, 12)
        self.work += sum(x.states + _STEP_COST * (len(x.turns) + len(start.values)) for x in walked)

    def _laws(self, instance: Counted) -> CountedLaws:
        _, _, monotone, p, rate = self._ratio
        return CountedLaws(instance, monotone, p, rate, rounded=True, max_states=_MAX_STATES)


def _front(rated: dict[Counted, float]) -> list[Counted]:
    """For each number of classes the worst instance, if it is worse than all with fewer."""
    front: list[Counted] = []
    for x in sorted(rated, key=lambda x: (len(x.sizes), rated[x], len(x.limits), sum(x.values))):
        if not front or rated[x] < rated[front[-1]]:
            front.append(x)
    return front
