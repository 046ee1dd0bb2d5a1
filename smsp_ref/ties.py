"""One strict order on the elements, which breaks every tie.

The order must not depend on the order of arrival: if the earlier arrival won a tie, the
sample would always beat later elements of equal value, and the guarantee would be lost.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

from .chance import Chance
from .oracles import Element, Value

#: A value with its tie broken. Keys can only be compared.
Key: TypeAlias = Any


class TieOrder(ABC):
    """Among equal values, the element of higher priority wins."""

    @abstractmethod
    def priority(self, u: Element) -> Any:
        """A number that no other element has."""

    def key(self, u: Element, value: Value) -> Key:
        """What to compare instead of the value: larger is better, and no two elements tie."""
        return (value, self.priority(u))

    def best(self, values: Mapping[Element, Value]) -> Element:
        """The element of the largest value."""
        return max(values, key=lambda u: self.key(u, values[u]))


class FixedTies(TieOrder):
    """The element that comes earlier in `elements` wins."""

    def __init__(self, elements: Iterable[Element]) -> None:
        self._priorities = {u: -position for position, u in enumerate(elements)}

    def priority(self, u: Element) -> int:
        return self._priorities[u]


class RandomTies(TieOrder):
    """A uniformly random order, drawn as the elements show up."""

    def __init__(self, chance: Chance) -> None:
        self._chance = chance
        self._priorities: dict[Element, Any] = {}

    def priority(self, u: Element) -> Any:
        if u not in self._priorities:
            self._priorities[u] = self._chance.priority()
        return self._priorities[u]
