"""What the kinds of function share."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence

from ..oracles import Element, Value, ValueOracle


def total(values: Iterable[Value]) -> Value:
    """A sum that does not depend on the order of a set, even in floats."""
    values = list(values)
    plain = sum(values)
    return math.fsum(values) if isinstance(plain, float) else plain


def checked(value: Value, what: str, *, signed: bool = False) -> Value:
    """Refuse NaN, an infinite value and, unless it is `signed`, a negative one."""
    if value != value:
        raise ValueError(f"{what} is NaN")
    if abs(value) == math.inf:
        raise ValueError(f"{what} is infinite")
    if value < 0 and not signed:
        raise ValueError(f"{what} is negative ({value})")
    return value


def last_gains(f: ValueOracle, elements: Sequence[Element]) -> list[Value]:
    """f(u | E − u) for each u. A submodular f is monotone exactly if none is negative."""
    own = getattr(f, "_last_gains", None)
    if own:
        return list(own(elements))
    E = frozenset(elements)
    return [f(E) - f(E - {u}) for u in elements]
