"""Remembering results by the identity of their operands.

The laws of small instances are made of the same few polynomials, again and again. Hashing one
costs more than multiplying two. But a remembered result is the same object each time, so whatever
is computed from it is found by identity too.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable
from fractions import Fraction
from functools import wraps
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])
_MAX_ENTRIES = 1 << 14
# A longer polynomial seldom comes again, and would take much memory.
_MAX_TERMS = 8


def remembered(function: F) -> F:
    """For a pure function of an `Exact`, and perhaps of one more immutable value."""
    # Each entry keeps its operands alive, so that no other object gets their ids.
    known: dict[Hashable, tuple[object, object, object]] = {}

    @wraps(function)
    def look_up(a: Any, b: Any = ..., /) -> object:
        if len(a.top) > _MAX_TERMS:
            return function(a) if b is ... else function(a, b)
        key: Hashable
        if (kind := type(b)) is int:
            key = id(a), b, None
        elif kind is Fraction:
            key = id(a), b.numerator, b.denominator
        else:
            key = id(a), id(b)
        if entry := known.get(key):
            return entry[0]
        result = function(a) if b is ... else function(a, b)
        if len(known) >= _MAX_ENTRIES:
            known.clear()
        known[key] = result, a, b
        return result

    return cast(F, look_up)
