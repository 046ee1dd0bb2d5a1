"""A matroid is its ground set and one oracle."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable
from functools import cached_property

from ..oracles import Element, IndependenceOracle, Subset, fit_chain


def basis_of(elements: Iterable[Element], independent: IndependenceOracle) -> list[Element]:
    """The basis that first fit finds among the elements, in their order."""
    room = fit_chain(independent)
    basis: list[Element] = []
    for u in elements:
        if room.fits(u, len(basis)):
            room.add(u)
            basis.append(u)
    return basis


class Matroid(ABC):
    """A matroid with a known ground set. Call it on a frozenset to test independence."""

    def __init__(self, elements: Iterable[Element]) -> None:
        self.elements = tuple(elements)
        self._ground = frozenset(self.elements)
        if len(self._ground) < len(self.elements):
            twice = next(u for u, times in Counter(self.elements).items() if times > 1)
            raise ValueError(f"the element {twice!r} is listed twice")

    @abstractmethod
    def __call__(self, S: Subset) -> bool:
        """Whether S is independent."""

    @cached_property
    def rank(self) -> int:
        """The size of a basis."""
        return len(basis_of(self.elements, self))

    def _subset(self, members: Iterable[Element]) -> Subset:
        members = list(members)
        for u in members:
            if u not in self._ground:
                raise ValueError(f"{u!r} is not an element")
        return frozenset(members)

    def _show(self, S: Subset) -> str:
        return "{" + ", ".join(repr(u) for u in self.elements if u in S) + "}"


class ChainMatroid(Matroid):
    """A matroid that is defined by its incremental form."""

    def __call__(self, S: Subset) -> bool:
        return len(basis_of(S, self)) == len(S)


def check_count(name: str, count: int) -> int:
    """Refuse a rank or capacity that is no natural number."""
    if count < 0 or count != int(count):
        raise ValueError(f"the {name} must be a whole number, at least 0, not {count}")
    return int(count)
