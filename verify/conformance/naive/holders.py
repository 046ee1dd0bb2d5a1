"""Stand-ins for the objects of pandas, SciPy and NetworkX, which `smsp check` does not require.

smsp_ref knows these objects by their methods. A test runs the same claim on the real ones.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import Any

import numpy as np

from smsp_ref.oracles import Value

Array = np.ndarray[Any, Any]
Arc = tuple[Hashable, Hashable, Value]


class _Index(list[Hashable]):
    name = None

    def tolist(self) -> list[Hashable]:
        return list(self)


class _Series:
    iloc = None

    def __init__(self, values: Array, index: Sequence[Hashable]) -> None:
        self._values, self.index = values, _Index(index)
        self.dtype, self.shape, self.tolist = values.dtype, values.shape, values.tolist

    def __iter__(self) -> Iterator[Value]:
        yield from self.tolist()

    def __len__(self) -> int:
        return len(self.index)

    def items(self) -> Iterator[tuple[Hashable, Value]]:
        return zip(self.index, self, strict=True)

    def to_numpy(self) -> Array:
        return self._values

    def isna(self) -> Array:
        return np.array([x != x for x in self])


class _Frame:
    itertuples = None

    def __init__(self, values: Array, index: Sequence[Hashable], columns: Sequence[Hashable]):
        self._values, self.index, self.columns = values, _Index(index), _Index(columns)
        self.shape, self.dtypes = values.shape, [values.dtype] * len(columns)

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self.columns)

    @property
    def T(self) -> _Frame:
        return _Frame(self._values.T, self.columns, self.index)

    def items(self) -> Iterator[tuple[Hashable, _Series]]:
        return ((x, _Series(self._values[:, j], self.index)) for j, x in enumerate(self.columns))

    def to_numpy(self) -> Array:
        return self._values

    def isin(self, values: Sequence[Value]) -> Array:
        return np.isin(self._values, values)

    @property
    def iloc(self) -> _Columns:
        return _Columns([column for _, column in self.items()])


class _Columns:
    def __init__(self, columns: list[_Series]) -> None:
        self._columns = columns

    def __getitem__(self, place: tuple[slice, int]) -> _Series:
        return self._columns[place[1]]


class _Sparse:
    def __init__(self, shape: tuple[int, int], cells: Sequence[Arc], dtype: str, format: str):
        """For CSR, the cells are listed row by row."""
        self.format, self.shape, self.has_canonical_format = format, shape, format == "csr"
        self.row, self.col = (np.array([cell[k] for cell in cells], int) for k in (0, 1))
        self.indices, self.data = self.col, np.array([cell[2] for cell in cells], dtype)
        self.indptr = np.searchsorted(self.row, range(shape[0] + 1))

    def __iter__(self) -> Iterator[Array]:
        return iter(self.toarray())

    def tocoo(self) -> _Sparse:
        return self

    def toarray(self) -> Array:
        dense = np.zeros(self.shape, self.data.dtype)
        dense[self.row, self.col] = self.data
        return dense


def _view(kind: type, multi: bool, **members: object) -> type:
    """A view is known by the name and the module of its class."""
    return type("Multi" * multi + "EdgeView", (kind,), {"__module__": "networkx", **members})


class _Graph:
    """A weight of None leaves an edge without one. `side` lists the nodes with `bipartite=0`."""

    def __init__(
        self,
        nodes: Sequence[Hashable],
        arcs: Sequence[Arc],
        directed: bool = False,
        multi: bool = False,
        side: Sequence[Hashable] = (),
    ):
        self.is_directed, self.is_multigraph = lambda: directed, lambda: multi
        self.nodes = lambda data: [(u, 0 if u in side else None) for u in nodes]
        self.adj: dict[Hashable, dict[Hashable, dict[Hashable, Value]]] = {u: {} for u in nodes}
        edges: dict[tuple[Hashable, ...], Value] = {}
        for u, v, weight in arcs:
            entry = self.adj[u].setdefault(v, {})
            if not directed:
                self.adj[v][u] = entry
            name = (u, v, len(entry)) if multi else (u, v)
            edges[name] = entry.setdefault(len(entry), {}) if multi else entry
            edges[name].update({} if weight is None else {"weight": weight})

        def called(view: object, data: bool, keys: bool = False) -> object:
            rows = [(*name[: 2 + keys], attributes) for name, attributes in edges.items()]
            return _view(list, multi, keys=keys)(rows)

        self.edges = _view(dict, multi, __call__=called)(edges)

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self.adj)


series: Callable[[Array, Sequence[Hashable]], Any] = _Series
frame: Callable[[Array, Sequence[Hashable], Sequence[Hashable]], Any] = _Frame
sparse: Callable[[tuple[int, int], Sequence[Arc], str, str], Any] = _Sparse
graph: Callable[..., Any] = _Graph
