"""What Python's own functions mean in a user's claim."""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from typing import Any

from ..notions import size
from ..terms import ELEMENT, NOTHING, REAL, SET, Term, either, term


def as_set(items: Any = ()) -> Term:
    """A longer list could name an element twice, and a sum over it would count that twice."""
    if type(items) is tuple and len(items) <= 1:
        return NOTHING + term(items[0], ELEMENT) if items else NOTHING
    return term(items, SET)


def _extreme(keeps: Callable[[Term, Term], Term]) -> Callable[..., Term]:
    def meaning(first: Any, second: Any, /, *others: Any) -> Term:
        numbers = (term(x, REAL) for x in (first, second, *others))
        return reduce(lambda x, y: either(keeps(x, y), x, y), numbers)

    return meaning


WORDS: dict[object, Callable[..., Term]] = {
    frozenset: as_set,
    set: as_set,
    len: lambda S: size(as_set(S)),
    max: _extreme(lambda x, y: x >= y),
    min: _extreme(lambda x, y: x <= y),
    abs: lambda x: either(term(x, REAL) >= 0, x, -term(x)),
}
