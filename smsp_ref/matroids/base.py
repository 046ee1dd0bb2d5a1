"""A matroid is its ground set and one oracle."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Set
from inspect import unwrap

from ..inputs.labels import distinct, read_labels
from ..oracles import Element, FitChain, IndependenceOracle, Subset, fit_chain
from .memory import remembered


def basis_of(elements: Iterable[Element], independent: IndependenceOracle) -> list[Element]:
    """The basis that first fit finds among the elements, in their order."""
    return _first_fit(elements, fit_chain(independent))


def _first_fit(elements: Iterable[Element], room: FitChain) -> list[Element]:
    basis: list[Element] = []
    for u in elements:
        if room.fits(u, len(basis)):
            room.add(u)
            basis.append(u)
    return basis


@remembered
def rank_of(matroid: Matroid) -> int:
    """The size of a basis, by the oracle itself: a `rank` attribute may be meant for another."""
    return len(basis_of(matroid.elements, matroid))


class _Rank:
    """A property that a subclass may replace by an attribute, or by a field of a dataclass."""

    def __get__(self, matroid: Matroid | None, owner: type) -> int:
        if matroid is not None:
            return rank_of(matroid)
        if "rank" in owner.__annotations__:
            raise AttributeError("rank")  # Or a dataclass would take this for the field's default.
        return self  # type: ignore[return-value]


class Matroid(ABC):
    """A matroid with a known ground set. Call it on a frozenset to test independence."""

    elements: tuple[Element, ...]
    #: The size of a basis.
    rank = _Rank()

    def __init__(self, elements: Iterable[Element]) -> None:
        # In this way a frozen dataclass can call it too.
        object.__setattr__(self, "elements", tuple(read_labels(elements)))
        distinct(self.elements, "the element")

    @abstractmethod
    def __call__(self, S: Subset) -> bool:
        """Whether S is independent."""


class ChainMatroid(Matroid):
    """A matroid that is defined by its incremental form."""

    def __call__(self, S: Subset) -> bool:
        # The kind's own form, also where a subclass with other answers calls this through super().
        room = unwrap(fit_chain.dispatch(type(self)))(self)
        return len(_first_fit(S, room)) == len(S)


def subset_of(ground: Set[Element], members: Iterable[Element], argument: str) -> Subset:
    """The members as a set. One that is no element is refused."""
    labels = read_labels(members, argument)
    if not ground >= (S := frozenset(labels)):
        raise ValueError(f"{next(u for u in labels if u not in ground)!r} is not an element")
    return S


def show_set(matroid: Matroid, S: Subset) -> str:
    return "{" + ", ".join(repr(u) for u in matroid.elements if u in S) + "}"
