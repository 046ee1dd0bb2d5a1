"""When an engine cannot follow the code it says so, and no handler in that code can hide it."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NoReturn

_raised: ContextVar[list[BaseException] | None] = ContextVar("raised", default=None)


class CannotFollowError(TypeError):
    """The code did something with a symbol that has no one answer for all its values."""


def insist(error: BaseException) -> NoReturn:
    """Raise it now, and again at the end of `nothing_swallowed`."""
    if (raised := _raised.get()) is not None:
        raised.append(error)
    raise error


def refuse(reason: str) -> NoReturn:
    insist(CannotFollowError(reason))


@contextmanager
def nothing_swallowed() -> Iterator[None]:
    raised: list[BaseException] = []
    token = _raised.set(raised)
    try:
        yield
    finally:
        _raised.reset(token)
    if raised:
        raise raised[0]


def asked_by_an_engine() -> bool:
    """Whether the method that calls this was called by an engine, and not by the code under test.

    An engine hashes symbols only to merge equal ones, and a Fraction asks for the type of another
    operand only to hand over to it.
    """
    frame = sys._getframe(2)
    while (module := frame.f_globals.get("__name__", "")) == "abc" and frame.f_back:
        frame = frame.f_back
    if module == "fractions":
        return frame.f_code.co_name != "__new__"
    return bool(module.startswith("verify.") and not module.startswith("verify.paper."))
