"""A function given by all its values, and the tests that only such a list allows."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import combinations

from ..oracles import Element, Subset, Value
from .base import checked


def show_mask(elements: Sequence[Element], mask: int) -> str:
    """The set with this bitmask, as text."""
    return "{" + ", ".join(repr(u) for i, u in enumerate(elements) if mask >> i & 1) + "}"


def check_submodular(elements: Sequence[Element], values: Sequence[Value]) -> None:
    """Refuse, with a witness, a table that is negative somewhere or not submodular."""
    for S, value in enumerate(values):
        if not 0 <= value < float("inf"):
            checked(value, f"f({show_mask(elements, S)})")
    for a, b in combinations([1 << i for i in range(len(elements))], 2):
        for S in range(len(values)):
            if S & (a | b) == 0 and values[S | a] + values[S | b] < values[S | a | b] + values[S]:
                u = elements[a.bit_length() - 1]
                raise ValueError(
                    f"f is not submodular: {u!r} adds {values[S | a] - values[S]} to "
                    f"{show_mask(elements, S)}, but {values[S | a | b] - values[S | b]} to the "
                    f"larger set {show_mask(elements, S | b)}"
                )


def first_decrease(values: Sequence[Value]) -> tuple[int, int] | None:
    """Bitmasks S ⊂ T with f(S) > f(T), or None if the submodular table is monotone."""
    E = len(values) - 1
    # By submodularity, an element's smallest gain is the one on top of all others.
    smaller = (E ^ (1 << i) for i in range(E.bit_length()))
    return next(((S, E) for S in smaller if values[S] > values[E]), None)


class TableFunction:
    """The 2^n values in bitmask order, where bit i is `elements[i]`. It must be submodular."""

    def __init__(self, elements: Iterable[Element], values: Iterable[Value]) -> None:
        elements, self._values = list(elements), list(values)
        if len(self._values) != 2 ** len(elements):
            raise ValueError(
                f"the table has the wrong length: {len(self._values)} values, "
                f"where {len(elements)} elements need 2^{len(elements)}"
                + (f" = {2 ** len(elements)}" if len(elements) <= 30 else "")
            )
        check_submodular(elements, self._values)
        self._bits = {u: 1 << i for i, u in enumerate(elements)}

    def __call__(self, S: Subset) -> Value:
        return self._values[sum(self._bits[u] for u in S)]
