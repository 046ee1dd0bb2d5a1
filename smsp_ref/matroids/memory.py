"""Remembering what is costly to find out about a matroid, such as its rank."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import Any, TypeVar

M = TypeVar("M")
T = TypeVar("T")


class _State:
    """A matroid with its present attributes. All are compared by identity, as a user's class may
    be unhashable, or may call two different matroids equal."""

    def __init__(self, matroid: object) -> None:
        state: Any = object.__getstate__(matroid)
        # With slots, the state is a pair of mappings.
        tables = filter(None, state if isinstance(state, tuple) else [state])
        # The parts are kept, as a freed one would hand its id to another.
        self._parts = [matroid, type(matroid).__call__, *(x for t in tables for x in t.values())]
        self._ids = tuple(map(id, self._parts))

    def __hash__(self) -> int:
        return hash(self._ids)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _State) and self._ids == other._ids


@lru_cache(maxsize=8)
def _answers(state: _State) -> dict[object, Any]:
    return {}


def remembered(question: Callable[[M], T]) -> Callable[[M], T]:
    """Ask about a matroid once, and again after an attribute of it was set."""

    @wraps(question)
    def ask(matroid: M) -> T:
        answers: dict[object, T] = _answers(_State(matroid))
        if question not in answers:
            answers[question] = question(matroid)
        return answers[question]

    return ask


def forget_answers() -> None:
    """For a change that no attribute shows, such as one inside a list."""
    _answers.cache_clear()
