"""Linear matroids over the rationals or a prime field."""

from __future__ import annotations

import math
import warnings
from functools import cached_property
from typing import TypeAlias

from ..inputs.labels import ByElement
from ..inputs.matrices import Row, read_matrix
from ..inputs.shapes import Data, is_graph, is_labelled, unreadable
from ..inputs.tables import remedy, tidy
from ..oracles import Element, FitChain, Value, fit_chain
from ..values import exact, plain, rounding
from .base import ChainMatroid

MAX_PRIME = 10**12
_FORMS = "a matrix or frame with a column for each element, or a mapping element → column"
# The position of a row → the entry there, which is not 0.
Vector: TypeAlias = dict[int, Value]


class LinearMatroid(ChainMatroid):
    """The linearly independent sets of columns, over `"Q"` or the field of a prime size.

    A float is read as it prints. An answer that hangs on its last digits comes with a warning.
    """

    def __init__(self, columns: Data, field: int | str = "Q") -> None:
        if is_graph(columns):
            raise unreadable("columns", columns, f"{_FORMS}; a graph has a GraphicMatroid")
        matrix = read_matrix(tidy(columns, "columns"), "columns", _FORMS)
        matrix = matrix if is_labelled(columns) else matrix.transposed()
        super().__init__(matrix.rows)
        self.field = field if isinstance(field, str) else plain(field, "the field")
        self._prime = 0 if self.field == "Q" else _check_prime(self.field)
        self._height = len(matrix.columns)
        vectors = map(self._read, self.elements, matrix.entries)
        self._vectors = ByElement("columns", zip(self.elements, vectors, strict=True))
        # A small whole float is taken for the integer that it shows.
        entries = (x for _, values in matrix.entries for x in values if not self._prime)
        errors = (rounding(x) for x in entries if rounding(x) and (x % 1 or abs(float(x)) > 2**53))
        self._error = max(errors, default=0)

    @cached_property
    def columns(self) -> ByElement[tuple[Value, ...]]:
        """The columns with their zeros written out, which is much more for a sparse matrix."""
        zero, rows = 0 if self._prime else exact(0), range(self._height)
        vectors = self._vectors.items()
        return ByElement("columns", ((u, tuple(x.get(j, zero) for j in rows)) for u, x in vectors))

    def _read(self, u: Element, column: Row) -> Vector:
        positions, values = column
        what = f"in `columns`, an entry of {u!r}"
        try:
            entries: list[Value] = [exact(x, what) for x in values]
        except ValueError as error:
            raise ValueError(f"{error}{remedy(values)}") from None
        if q := self._prime:
            for x in entries:
                if x.denominator % q == 0:
                    raise ValueError(f"{x} divides by zero in the field of size {q}")
            entries = [x.numerator * pow(x.denominator, -1, q) % q for x in entries]
        return {j: x for j, x in sorted(zip(positions, entries, strict=True)) if x}


def supports(matroid: LinearMatroid) -> dict[Element, tuple[int, ...]]:
    """The rows in which each column is not 0."""
    return {u: tuple(vector) for u, vector in matroid._vectors.items()}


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


def _size(vector: Vector) -> Value:
    return max(map(abs, vector.values()))


@fit_chain.register(LinearMatroid)
class _Echelon(FitChain):
    """Gaussian elimination on the non-zero entries alone."""

    def __init__(self, matroid: LinearMatroid) -> None:
        self._columns = matroid._vectors
        self._prime, self._error = matroid._prime, matroid._error
        # For each element of the chain, a pivot and a vector that is 0 at all earlier pivots.
        self._steps: list[tuple[int, Vector]] = []
        self._step_of_pivot: dict[int, int] = {}

    def _reduce(self, u: Element, i: int) -> Vector:
        vector, q, step_of = dict(self._columns[u]), self._prime, self._step_of_pivot.get
        while (step := min([step_of(j, i) for j in vector], default=i)) < i:
            pivot, other = self._steps[step]
            factor = vector[pivot] * pow(other[pivot], -1, q) if q else vector[pivot] / other[pivot]
            for j, y in other.items():
                x = vector.pop(j, 0) - factor * y
                if x := x % q if q else x:
                    vector[j] = x
        return vector

    def add(self, u: Element) -> None:
        vector = self._reduce(u, len(self._steps))
        # The largest entry as the pivot keeps rounding in the input from being magnified.
        pivot = max(vector, key=lambda j: abs(vector[j]))
        self._step_of_pivot[pivot] = len(self._steps)
        self._steps.append((pivot, vector))

    def fits(self, u: Element, i: int) -> bool:
        rest = self._reduce(u, i)
        if self._error and rest:
            self._warn_if_tiny(u, rest)
        return bool(rest)

    def _warn_if_tiny(self, u: Element, rest: Vector) -> None:
        if _size(rest) / _size(self._columns[u]) <= self._error:
            warnings.warn(
                f"the column of {u!r} counts as independent of some others, but only by as much "
                "as rounding of floats explains; give integers or Fractions, or round the entries",
                stacklevel=1,
            )
