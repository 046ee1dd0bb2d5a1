"""Counting the states that `CountedLaws` would walk, so that too many are refused beforehand.

Nearly all the time of a walk goes into its chances, which are polynomials in p. The count needs
only to know which moves are possible. It decides no value, so it need not run the real step.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Any, TypeAlias

from smsp_ref.offline import Place
from smsp_ref.oracles import Value

from ..arithmetic.numbers import P
from ..instances.counted import Counted, Counts, more
from .counted import MAX_STATES, Candidates, CountedLaws, Memory, Move

Noted: TypeAlias = Callable[[Any, Move], Any]
#: The states with one M: the unprocessed counts, as the digits of one integer → the memories.
States: TypeAlias = dict[int, frozenset[Any]]


class _After(dict[Any, Any]):
    """Memory → what one move makes of it."""

    def __init__(self, noted: Noted, move: Move) -> None:
        self._noted, self._move = noted, move

    def __missing__(self, memory: Any) -> Any:
        later = self[memory] = self._noted(memory, self._move)
        return later


def _join(states: States, left: int, memories: frozenset[Any]) -> None:
    if (known := states.setdefault(left, memories)) is not memories and known != memories:
        states[left] = known | memories


class Census(CountedLaws):
    """`combination` adds to `states` and refuses as in `CountedLaws`; its result means nothing."""

    def __init__(self, instance: Counted, monotone: bool, max_states: int = MAX_STATES) -> None:
        super().__init__(instance, monotone, P, max_states=max_states)
        # In the monotone form, each element that Greedy accepts joins M or N.
        self._may_drop = not monotone
        self._bases = [size + 1 for size in instance.sizes]
        self._units = [math.prod(self._bases[:i]) for i in range(len(self._bases))]

    def _walk(
        self, start: Memory, noted: Callable[[Memory, Move], Memory]
    ) -> tuple[dict[Memory, Value], dict[Move, Value]]:
        by_m = {self._none: {math.prod(self._bases) - 1: frozenset([start])}}
        final: set[Memory] = set()
        while by_m:  # M has one element more in each round.
            later: dict[Counts, States] = defaultdict(dict)
            for m, states in by_m.items():
                # Until M grows, the gains stay, so the classes are used up one after the other.
                for gain, i in self._best_first(m):
                    if gain >= 0 and self.instance.fits(more(m, i)):
                        self._accept_class(states, later[more(m, i)], m, i, noted)
                    else:
                        self._refuse_class(states, i)
                final.update(*states.values())
            by_m = {m: states for m, states in later.items() if states}
        return dict.fromkeys(final, 1.0), {}

    def _best_first(self, m: Counts) -> list[tuple[Value, int]]:
        """Each class that M does not hold in full, with its gain. The earlier one wins a tie."""
        f, sizes = self.instance.value, self.instance.sizes
        gains = [(f[more(m, i)] - f[m], i) for i, size in enumerate(sizes) if m[i] < size]
        return sorted(gains, key=lambda pair: -pair[0])

    def _refuse_class(self, states: States, i: int) -> None:
        unit, base = self._units[i], self._bases[i]
        for left in [left for left in states if left // unit % base]:
            self._count_states(len(memories := states.pop(left)))
            _join(states, left - left // unit % base * unit, memories)

    def _accept_class(self, states: States, grown: States, m: Counts, i: int, noted: Noted) -> None:
        """Follow the states to the end of the class. Those where M grows go to `grown`."""
        unit, base = self._units[i], self._bases[i]
        to_M, to_N = _After(noted, Move(m, i, Place.M)), _After(noted, Move(m, i, Place.N))
        last = None
        for left in sorted([left for left in states if left // unit % base], reverse=True):
            seen = 0
            while left in states and left // unit % base:
                seen += len(memories := states.pop(left))
                if memories != last:
                    last, if_grown = memories, frozenset(map(to_M.__getitem__, memories))
                    if_not = frozenset(map(to_N.__getitem__, memories))
                    if_not |= memories if self._may_drop else frozenset()
                left -= unit
                _join(grown, left, if_grown)
                _join(states, left, if_not)
            self._count_states(seen)

    def _convolved(self, N: Candidates, chance: Value) -> Iterator[tuple[Counts, Value]]:
        return iter(())
