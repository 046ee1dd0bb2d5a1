"""Linear matroids over the rationals or a prime field."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from ..oracles import Element, FitChain, Value
from .base import ChainMatroid

MAX_PRIME = 10**12


class LinearMatroid(ChainMatroid):
    """The linearly independent sets of columns, over `"Q"` or the field of a prime size."""

    def __init__(self, columns: Mapping[Any, Iterable[Value]], field: int | str = "Q") -> None:
        super().__init__(columns)
        self.field = field
        self._prime = 0 if field == "Q" else _check_prime(field)
        self.columns = {u: tuple(map(self._entry, column)) for u, column in columns.items()}
        for u, column in self.columns.items():
            if len(column) != len(self.columns[self.elements[0]]):
                raise ValueError(f"the columns of {self.elements[0]!r} and {u!r} differ in length")

    def _entry(self, value: Value) -> Fraction | int:
        exact = Fraction(str(value))
        if not self._prime:
            return exact
        if exact.denominator % self._prime == 0:
            raise ValueError(f"{value} divides by zero in the field of size {self._prime}")
        return exact.numerator * pow(exact.denominator, -1, self._prime) % self._prime

    def _fit_chain(self) -> FitChain:
        return _Echelon(self.columns, self._prime)


def _check_prime(field: int | str) -> int:
    if isinstance(field, int) and field > MAX_PRIME:
        raise ValueError(f"the field may have a prime size up to {MAX_PRIME}; use 'Q' instead")
    if (
        not isinstance(field, int)
        or field < 2
        or any(field % d == 0 for d in range(2, math.isqrt(field) + 1))
    ):
        raise ValueError(f"the field must be 'Q' or a prime, and {field!r} is not prime")
    return field


class _Echelon(FitChain):
    def __init__(self, columns: Mapping[Element, tuple[Value, ...]], prime: int) -> None:
        self._columns, self._prime = columns, prime
        self._rows: list[tuple[int, list[Value]]] = []

    def _reduce(self, u: Element, i: int) -> list[Value]:
        vector = list(self._columns[u])
        for pivot, row in self._rows[:i]:
            if vector[pivot]:
                q = self._prime
                factor = vector[pivot] * pow(row[pivot], -1, q) if q else vector[pivot] / row[pivot]
                vector = [x - factor * y for x, y in zip(vector, row, strict=True)]
                if q:
                    vector = [x % q for x in vector]
        return vector

    def add(self, u: Element) -> None:
        vector = self._reduce(u, len(self._rows))
        self._rows.append((next(j for j, x in enumerate(vector) if x), vector))

    def fits(self, u: Element, i: int) -> bool:
        return any(self._reduce(u, i))
