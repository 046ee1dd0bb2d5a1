"""What Python's values are while the reader runs code.

A number, a truth value, an element and a frozenset are terms. Constants, tuples and functions stay
what they are. Anything else is one of the classes below.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias

from ..terms import ELEMENT, NOTHING, SET, Sort, Term, term

Value: TypeAlias = Any
#: For each of some functions, what a call of it gives in the reader.
Meanings: TypeAlias = dict[object, Callable[..., Value]]
#: The formula that the body of a `for` gives for one item.
Body: TypeAlias = Callable[[Value], Term]


@dataclass(frozen=True)
class Primitive:
    """A function whose meaning is given, not read."""

    meaning: Callable[..., Value]


@dataclass(frozen=True, eq=False)
class View:
    """An object that has these attributes and no others."""

    attributes: Mapping[str, Value]


@dataclass(frozen=True, eq=False)
class Listed:
    """A list with one item for each element of a set. Nothing is known of its order, unless
    `order` is given: then the element with the larger number comes first."""

    indices: Term
    item: Callable[[Term], Term] = lambda u: u
    order: Term | None = None


@dataclass(frozen=True, eq=False)
class Table:
    """A dict from the elements of a set to numbers, which cannot be changed."""

    keys: Term
    values: Term


# The values of claims.


@dataclass(frozen=True, eq=False)
class Stated:
    """A relation."""

    formula: Term


class Yielded(Stated):
    """All the relations that a generator yields."""


class Skipped(Stated):
    """What stands for the result of a call in which `assume` skips the case."""


@dataclass(frozen=True)
class Each:
    """What a `for` may range over. `holds(body)` says that the body holds for every item."""

    holds: Callable[[Body], Term]
    #: What the item is, if it is made of free variables. Two nested loops would share those.
    over: str | None = None


@dataclass(frozen=True)
class Law:
    """A law is known by the means of all functions of this sort."""

    sort: Sort
    mean: Callable[[Term], Term]


# The values of programs, which can change.


class Mutable:
    """All that can change is kept in the cells of such an object, where a loop can find it."""

    def __init__(self, /, **cells: Value) -> None:
        self.cells = cells


class Locals(Mutable):
    """The variables of one call."""


class Bag(Mutable):
    """A list of distinct elements if its cell `items` is `Listed`, and else a set."""


class Weights(Mutable):
    """A dict from the elements `keys` to the numbers `weights`, which are 0 elsewhere. With the
    cell `priorities`, each value is the pair of a weight and a priority."""


class Thing(Mutable):
    """An object of a plain class. Its cells are its attributes."""

    def __init__(self, kind: type) -> None:
        super().__init__()
        self.kind = kind


def is_number(value: Value) -> bool:
    return type(value) in (int, bool, Fraction)


def contents(value: Value) -> Value:
    """What a list or a set holds now."""
    return value.cells["items"] if isinstance(value, Bag) else value


def as_listed(items: Value) -> Listed:
    items = contents(items)
    return items if isinstance(items, Listed) else Listed(term(items, SET))


def as_set(items: Value = ()) -> Term:
    """A longer tuple could name an element twice, and a sum over it would count that twice."""
    if type(items) is tuple and len(items) <= 1:
        return NOTHING + term(items[0], ELEMENT) if items else NOTHING
    if (listed := as_listed(items)).item is not Listed.item:
        raise TypeError("this is no list of elements")
    return listed.indices


def elements_of(items: Value = ()) -> Term:
    """The set that `frozenset` would make of it."""
    return term(items.cells["keys"]) if isinstance(items, Weights) else as_set(items)
