"""Algorithm 10: running Linear when the elements of a known set L never arrive."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import TypeVar

from .chance import Chance, pop_random
from .linear.base import Linear, Setting
from .oracles import Element, IndependenceOracle, Value
from .ties import TieOrder

T = TypeVar("T")


def before_next_arrival(waiting: list[T], r: int, chance: Chance) -> Iterator[T]:
    """Merge `waiting` at random with r arrivals, and pop all that precedes the next of those."""
    while waiting:
        arrival_comes_first = chance.coin(Fraction(r, len(waiting) + r) if r > 0 else 0)
        if arrival_comes_first:
            break
        yield pop_random(waiting, chance)


class PartialMSP:
    """Algorithm 10: Linear's guarantee on all n elements carries over to those outside L.

    It mixes the elements of L, with weight 0, into the real arrivals, so that Linear sees the
    whole ground set in a uniformly random order.
    """

    def __init__(self, linear: Linear, L: Iterable[Element]) -> None:
        self._linear = linear
        self._waiting = list(L)
        self._r = linear.n - len(self._waiting)
        self._pass_known_elements()

    def offer(self, u: Element, w: Value) -> bool:
        """Show the next element outside L, and learn whether it is taken."""
        self._r -= 1
        taken = self._linear.offer(u, w)
        self._pass_known_elements()
        return taken

    def _pass_known_elements(self) -> None:
        for u in before_next_arrival(self._waiting, self._r, self._linear.chance):
            self._linear.offer(u, 0)


def start_linear(
    linear: type[Linear],
    n: int,
    L: list[Element],
    independent: IndependenceOracle,
    chance: Chance,
    ties: TieOrder,
) -> Linear | PartialMSP:
    """Linear, ready for the elements outside L. One that knows the matroid gets the wrapper."""
    if linear.knows_matroid:
        return PartialMSP(linear(Setting(n, independent, chance, ties)), L)
    return linear(Setting(n - len(L), independent, chance, ties))
