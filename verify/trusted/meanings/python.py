"""What Python's own functions mean in a claim."""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from typing import Any

from ..notions import size
from ..reader.values import as_set
from ..terms import REAL, Term, either, term


def _extreme(keeps: Callable[[Term, Term], Term]) -> Callable[..., Term]:
    def meaning(first: Any, second: Any, /, *others: Any) -> Term:
        numbers = (term(x, REAL) for x in (first, second, *others))
        return reduce(lambda x, y: either(keeps(x, y), x, y), numbers)

    return meaning


PYTHON_WORDS: dict[object, Callable[..., Term]] = {
    frozenset: as_set,
    set: as_set,
    len: lambda S: size(as_set(S)),
    max: _extreme(lambda x, y: x >= y),
    min: _extreme(lambda x, y: x <= y),
    abs: lambda x: either(term(x, REAL) >= 0, x, -term(x)),
}
