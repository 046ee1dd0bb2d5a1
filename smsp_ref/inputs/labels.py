"""The labels of elements, vertices and items."""

from __future__ import annotations

import inspect
import reprlib
import warnings
from collections import Counter
from collections.abc import Collection, Hashable, Iterable
from itertools import islice
from typing import NoReturn, TypeVar

from ..oracles import Element
from .shapes import Data, unreadable

T = TypeVar("T")


class ByElement(dict[Element, T]):
    """What an argument says of each element. Asking for another element gets a clear error."""

    def __init__(self, argument: str, pairs: Iterable[tuple[Element, T]]) -> None:
        super().__init__(pairs)
        self.argument = argument

    def __missing__(self, u: Element) -> NoReturn:
        raise KeyError(f"{u!r} is not among the elements of `{self.argument}`: {_some(self)}")


def read_labels(given: Data, argument: str = "elements") -> list[Element]:
    """The members of any collection, which must be hashable."""
    try:
        labels = list(given)
        hash(tuple(labels))
    except TypeError:
        forms = "a collection of hashable labels, such as a list, a range, an index or a graph"
        raise unreadable(argument, given, forms) from None
    return labels


def distinct(labels: Collection[Element], what: str) -> None:
    """Refuse a label that stands twice, such as in the index of a frame."""
    if len(set(labels)) < len(labels):
        twice = next(u for u, times in Counter(labels).items() if times > 1)
        raise ValueError(f"{what} {twice!r} is listed twice")


def warn(message: str) -> None:
    """Warn at the caller's own line, as Python shows a warning only once for each line."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith("smsp_ref."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


def warn_of_mismatch(
    asked: Iterable[Hashable], known: Collection[Hashable], names: tuple[str, str]
) -> None:
    """Warn where two sets of labels share nothing, or spell one label in two ways, as 1 and "1"."""
    asked = dict.fromkeys(asked)
    strays = [u for u in asked if u not in known]
    if not strays or not known:
        return
    spellings = {str(v) for v in known if v not in asked}
    if len(strays) == len(asked) or any(str(u) in spellings for u in strays):
        warn(
            f"the {names[0]} ({_some(asked)}) do not match the {names[1]} ({_some(known)}); "
            "give both the same labels, of the same type"
        )


def _some(labels: Collection[Hashable]) -> str:
    shown = ", ".join(map(reprlib.repr, islice(labels, 3)))
    return shown + ", …" * (len(labels) > 3) or "there are none"
