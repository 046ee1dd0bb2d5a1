"""Numbers by row and column: from an array, a sparse matrix, a frame, or a mapping of rows."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from ..values import Value, plain
from .labels import distinct, warn
from .shapes import (
    Data,
    is_collection,
    is_frame,
    is_graph,
    is_labelled,
    is_matrix,
    is_series,
    is_sparse,
    listed,
    unreadable,
)
from .tables import weight_in

# The positions of some columns, and the entries there. The others are 0.
Row: TypeAlias = tuple[Sequence[int], Sequence[Value]]
# Makes one weight of those of parallel edges.
Merge: TypeAlias = Callable[[list[Value]], Value]


class Matrix(NamedTuple):
    """The labels of both axes, and the entries, which have not passed the door yet."""

    rows: Sequence[Hashable]
    columns: Sequence[Hashable]
    entries: list[Row]

    def dense(self) -> list[list[Value]]:
        rows: list[list[Value]] = [[0] * len(self.columns) for _ in self.rows]
        for row, (positions, values) in zip(rows, self.entries, strict=True):
            for j, value in zip(positions, values, strict=True):
                row[j] = value
        return rows

    def transposed(self) -> Matrix:
        columns: list[tuple[list[int], list[Value]]] = [([], []) for _ in self.columns]
        for i, (positions, values) in enumerate(self.entries):
            for j, value in zip(positions, values, strict=True):
                columns[j][0].append(i)
                columns[j][1].append(value)
        return Matrix(self.columns, self.rows, list(columns))


def read_matrix(given: Data, argument: str, forms: str, parallel: Merge = max) -> Matrix:
    """Of a graph, the adjacency matrix. `forms` says what to give, where nothing can be read."""
    if is_graph(given) or is_labelled(given):
        rows = list((given.adj if is_graph(given) else given).items())
        return _of_rows(rows, argument, forms, parallel)
    if is_frame(given):
        index, columns = axes(given, argument)
        entries: list[Row] = [(range(len(index)), listed(column)) for _, column in given.items()]
        return Matrix(columns, index, entries).transposed()
    if is_matrix(given) and is_sparse(given):
        return Matrix(*axes(given, argument), _sparse_rows(given))
    if is_matrix(given) and hasattr(given, "tolist"):
        index, columns = axes(given, argument)
        return Matrix(index, columns, [(range(len(columns)), listed(given[i, :])) for i in index])
    if isinstance(given, list | tuple):
        return _of_rows(list(enumerate(given)), argument, forms, parallel)
    raise unreadable(argument, given, forms)


def axes(matrix: Data, argument: str) -> tuple[Sequence[Hashable], Sequence[Hashable]]:
    """The labels of the rows and of the columns: a frame's own, or else 0, 1, 2, …."""
    if not is_frame(matrix):
        return range(matrix.shape[0]), range(matrix.shape[1])
    distinct(matrix.index, f"in `{argument}`, the row")
    distinct(matrix.columns, f"in `{argument}`, the column")
    return matrix.index.tolist(), matrix.columns.tolist()


def wide_array(given: Data) -> Data:
    """A NumPy array or a frame as a copy in 64 bits, to compute with through its own methods.

    None for anything else, for entries that are negative or NaN, and where a sum could overflow.
    """
    if is_frame(given) and len(set(given.dtypes)) == 1:
        given = given.to_numpy()
    if type(given).__name__ != "ndarray" or not is_matrix(given) or not given.size:
        return None
    kind = given.dtype.kind
    if kind not in "biuf" or not given.min() >= 0:
        return None
    if given.max().item() * given.size >= (1e300 if kind == "f" else 2**62):
        return None
    return given.astype("float64" if kind == "f" else "int64", order="C")


def _sparse_rows(matrix: Data) -> list[Row]:
    if matrix.format == "csr" and matrix.has_canonical_format:
        positions, values = matrix.indices.tolist(), listed(matrix.data)
        return [(positions[a:b], values[a:b]) for a, b in pairwise(matrix.indptr.tolist())]
    # Entries at one place add up, and SciPy would add them in their own narrow type.
    cells = matrix.tocoo()
    rows: list[dict[int, Value]] = [{} for _ in range(matrix.shape[0])]
    for i, j, value in zip(cells.row.tolist(), cells.col.tolist(), listed(cells.data), strict=True):
        rows[i][j] = rows[i][j] + value if j in rows[i] else value
    return [(list(row), list(row.values())) for row in rows]


def _entry(value: Data, parallel: Merge) -> Value:
    """A number, the attributes of an edge, or those of parallel edges by their keys."""
    if isinstance(value, Mapping) and value and all(isinstance(x, Mapping) for x in value.values()):
        return parallel([plain(weight_in(x), "the weight of an edge") for x in value.values()])
    return weight_in(value)


def _are_slices(rows: list[Data]) -> bool:
    """Whether they are series that were cut from one column, whose numbers then label nothing."""
    if len(rows) < 2 or not all(is_series(row) and len(row) == len(rows[0]) for row in rows):
        return False
    labels = [x for row in rows for x, _ in row.items()]
    return all(type(x) is int for x in labels) and len(set(labels)) == len(labels)


def _of_rows(
    rows: list[tuple[Hashable, Data]], argument: str, forms: str, parallel: Merge
) -> Matrix:
    """A row with labels is read by them, and any other by position."""
    position: dict[Hashable, int] = {}
    entries: list[Row] = []
    # The first row of each length, among those without labels.
    lengths: dict[int, Hashable] = {}
    in_order: list[int] = []
    by_position = _are_slices([row for _, row in rows])
    for u, row in rows:
        if is_labelled(row) and not by_position:
            cells = list(row.items())
            distinct([x for x, _ in cells], f"in `{argument}[{u!r}]`, the label")
            places = [position.setdefault(x, len(position)) for x, _ in cells]
            entries.append((places, [_entry(value, parallel) for _, value in cells]))
        elif is_collection(row):
            values = listed(row)
            if not lengths:
                in_order = [position.setdefault(j, len(position)) for j in range(len(values))]
            lengths.setdefault(len(values), u)
            entries.append((in_order, values))
        else:
            raise unreadable(f"{argument}[{u!r}]", row, f"a list of numbers there, or {forms}")
    if "" in position:
        warn(f"in `{argument}`, the column without a heading is read as data; drop a saved index")
    if len(lengths) > 1:
        first, other, *_ = lengths.values()
        raise ValueError(f"the {argument} of {first!r} and {other!r} differ in length")
    labels = [u for u, _ in rows]
    distinct(labels, f"in `{argument}`, the element")
    return Matrix(labels, list(position), entries)
