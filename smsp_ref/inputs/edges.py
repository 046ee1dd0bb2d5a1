"""The edges of a graph: from NetworkX, an edge list, a frame, or an adjacency matrix."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from math import isclose
from numbers import Real
from typing import NamedTuple

from ..values import Value, total
from .edge_tables import edges_in, matrix_traits
from .labels import ByElement, distinct, read_labels, warn
from .matrices import Matrix, read_matrix
from .shapes import (
    Data,
    is_blank,
    is_collection,
    is_edge_view,
    is_frame,
    is_graph,
    is_labelled,
    is_matrix,
    is_missing,
    is_numbered,
    is_sparse,
    listed,
    unreadable,
)
from .tables import checked_cells, heading, named_ends, tidy, weight_in

_FORMS = (
    "a NetworkX graph or its edges, a list or frame of (u, v) or (u, v, weight), "
    "or a square adjacency matrix"
)
_Pair = tuple[Hashable, Hashable]


class EdgeList(NamedTuple):
    """`data` has each edge's weight or attributes. `names` are the edges' own labels, if any."""

    ends: list[_Pair]
    data: list[Data]
    names: Sequence[Hashable] | None = None
    directed: bool = False

    def weights(self) -> list[Value]:
        """The weights, still unchecked."""
        return list(map(weight_in, self.data))

    def labels(self) -> Sequence[Hashable]:
        """The own labels, or else (u, v), which is (u, v, key) where a pair stands twice."""
        if self.names is not None:
            distinct(self.names, "the edge")
            return self.names
        if len(set(self.ends)) == len(self.ends):
            return self.ends
        seen: Counter[_Pair] = Counter()
        labels = []
        for pair in self.ends:
            labels.append((*pair, seen[pair]))
            seen[pair] += 1
        return labels


def tidy_edges(given: Data) -> Data:
    """A CSV file gives headings back as text, so an adjacency frame gets its rows' labels again."""
    given = tidy(given, "edges", of_edges=True)
    if is_frame(given) and set(given.index) != set(given.columns):
        rows = {str(u).strip(): u for u in given.index}
        names = [str(name).strip() for name in given.columns]
        if rows.keys() == set(names):
            square = given.set_axis([rows[name] for name in names], axis=1)
            return square if is_adjacency(square) else given
    return given


def read_edges(given: Data, argument: str = "edges", *, weighted: bool = True) -> EdgeList:
    """A symmetric matrix has each of its edges once. A frame must come from `tidy_edges`."""
    if is_graph(given):
        keys = {"keys": True} if given.is_multigraph() else {}
        return _of_view(given.edges(data=True, **keys))._replace(directed=given.is_directed())
    if is_edge_view(given):
        return _of_view(given)
    if is_adjacency(given):
        return _of_matrix(read_adjacency(given, argument, weighted=weighted))
    if is_frame(given):
        return _of_frame(given, argument, weighted)
    if _is_dict_of_columns(given):
        columns = {name: listed(column) for name, column in given.items()}
        return _of_list(edges_in(columns, argument, weighted), argument)
    if is_labelled(given):
        return _of_list(_weighted_keys(given, argument), argument)
    if not is_collection(given) or isinstance(given, str) or is_sparse(given):
        raise unreadable(argument, given, _FORMS)
    rows = given.tolist() if hasattr(given, "tolist") else list(given)
    if rows and all(map(is_labelled, rows)):
        records = [dict(row.items()) for row in rows]
        names = dict.fromkeys(name for record in records for name in record)
        rows = edges_in(
            {x: [record.get(x) for record in records] for x in names}, argument, weighted
        )
    return _of_list(rows, argument)


def read_ends(given: Data) -> ByElement[_Pair]:
    """Element → its two ends, where the elements are the edges of a graph."""
    given = tidy_edges(given)
    is_mapping = is_labelled(given) and not is_edge_view(given) and not _is_dict_of_columns(given)
    if is_mapping or _has_edges_as_columns(given):
        pairs = list(given.items())
        if not any(isinstance(ends, Mapping | Real) for _, ends in pairs):
            distinct([u for u, _ in pairs], "the edge")
            return ByElement("edges", ((u, _two_ends(u, ends)) for u, ends in pairs))
    edges = read_edges(given, weighted=False)
    return ByElement("edges", zip(edges.labels(), edges.ends, strict=True))


def _is_dict_of_columns(given: Data) -> bool:
    """Whether it is like frame.to_dict("list"). Tuples are the ends of edges with such names."""
    ends = named_ends(given) if isinstance(given, Mapping) else []
    return bool(ends) and all(is_collection(x) and not isinstance(x, tuple) for x in given.values())


def _has_edges_as_columns(given: Data) -> bool:
    """Whether it is a frame that was built from element → (vertex, vertex)."""
    if not is_frame(given) or not given.shape[0] == 2 < given.shape[1]:
        return False
    if named_ends(given.columns) or "weight" in map(heading, given.columns):
        return False
    kinds = "".join(kind.kind for kind in given.dtypes)
    if kinds in ("OOi", "OOf", "iif"):  # Two columns of vertices, and one of other numbers.
        return False
    if len(kinds) == 3 or len(set(kinds)) > 1:
        warn(
            "this frame of two rows is read as one edge in each column; give "
            "frame.to_dict('list') for that, or name the columns source, target and weight"
        )
    return True


def _two_ends(u: Hashable, given: Data) -> _Pair:
    if len(ends := read_labels(given, f"edges[{u!r}]")) != 2:
        raise ValueError(f"in `edges`, {u!r} needs two ends, (vertex, vertex), not {given!r}")
    return ends[0], ends[1]


def is_adjacency(given: Data) -> bool:
    """Whether it is a square matrix, or a dict of dicts, and not a list of edges."""
    if is_edge_view(given):
        return False
    if isinstance(given, Mapping) and not is_sparse(given):
        if not all(isinstance(row, Mapping) for row in given.values()):
            return False
        # Pairs as keys are edges with attributes, unless they are vertices, as in a grid.
        heads = (v for row in given.values() for v in row)
        return not all(isinstance(u, tuple) for u in given) or all(v in given for v in heads)
    if isinstance(given, list):
        if len(given) < 3 or any(type(row) is not list or len(row) != len(given) for row in given):
            return False
    elif not is_matrix(given) or given.shape[0] != given.shape[1]:
        return False
    elif is_frame(given) and not is_numbered(given.columns.tolist()):
        return set(given.index) == set(given.columns)
    elif is_sparse(given) or given.shape[0] not in (2, 3):
        return True
    if len(rows := read_matrix(given, "edges", _FORMS).dense()) > 3:
        return True
    # Two or three edges look like a matrix, but rarely have fractions as ends, or a zero
    # diagonal along with symmetry or a loop.
    if not all(isinstance(x, Real) for row in rows for x in row):
        return False
    if any(x % 1 for row in rows for x in row[:2]):
        return True
    symmetric, hollow = matrix_traits(rows)
    if hollow and (len(rows) == 2 or symmetric or any(row[0] == row[1] for row in rows)):
        return True
    if len(rows) == 3 and (symmetric or hollow):
        warn(
            "this 3 × 3 matrix is read as three edges (u, v, weight); give tuples for that, or a "
            "dict of dicts for an adjacency matrix"
        )
    return False


def read_adjacency(given: Data, argument: str, *, weighted: bool = True) -> Matrix:
    """The adjacency matrix, with its entries checked. Only `weighted` minds their signs."""
    rows, columns, entries = read_matrix(given, argument, _FORMS, parallel=total)

    def weights(u: Hashable, positions: Sequence[int], values: Sequence[Value]) -> Sequence[Value]:
        def what(k: int) -> str:
            return f"the weight of the edge from {u!r} to {columns[positions[k]]!r}"

        values = checked_cells(values, what, signed=not weighted)
        return values if weighted else list(map(abs, values))

    pairs = zip(rows, entries, strict=True)
    return Matrix(rows, columns, [(row[0], weights(u, *row)) for u, row in pairs])


def _of_matrix(matrix: Matrix) -> EdgeList:
    arcs = {
        (u, matrix.columns[j]): weight
        for u, row in zip(matrix.rows, matrix.entries, strict=True)
        for j, weight in zip(*row, strict=True)
        if weight
    }
    if not all(isclose(weight, arcs.get((v, u), 0)) for (u, v), weight in arcs.items()):
        return EdgeList(list(arcs), list(arcs.values()), directed=True)
    edges: dict[_Pair, Value] = {}
    for (u, v), weight in arcs.items():
        if (v, u) not in edges:
            edges[u, v] = weight
    return EdgeList(list(edges), list(edges.values()))


def _of_view(view: Data) -> EdgeList:
    # The view of a multigraph lists keys, unless it was called without them.
    size = 3 if "Multi" in type(view).__name__ and view.keys else 2
    edges = list(view)
    data = (edge[size] if edge[size:] else None for edge in edges)
    names = [edge[:3] for edge in edges] if size == 3 else None
    return EdgeList([edge[:2] for edge in edges], [1 if w is None else w for w in data], names)


def _of_frame(frame: Data, argument: str, weighted: bool) -> EdgeList:
    distinct(frame.columns, f"in `{argument}`, the column")
    if not named_ends(frame.columns) and named_ends([frame.index.name, *frame.columns]):
        raise ValueError(f"in `{argument}`, one end is the index; give frame.reset_index()")
    columns = {name: listed(column) for name, column in frame.items()}
    edges = _of_list(edges_in(columns, argument, weighted), argument)
    return edges._replace(names=frame.index.tolist())


def _weighted_keys(given: Data, argument: str) -> Iterable[Sequence[Value]]:
    for edge, value in given.items():
        if not isinstance(edge, tuple | frozenset):
            raise unreadable(argument, given, f"a mapping (u, v) → weight, {_FORMS}")
        yield (*tuple(edge)[:2], value) if value is not None else tuple(edge)


def _parts(edge: Data, argument: str) -> tuple[Data, ...]:
    """A record of NumPy has no axis, and still has parts. "ab" is the edge from a to b."""
    if isinstance(edge, str | bytes) and not (len(edge) == 2 and edge.isalnum()):
        raise ValueError(
            f"in `{argument}`, the edge {edge!r} is a line of text; give nx.parse_edgelist(lines), "
            "with its options nodetype, delimiter and data, or a list of (u, v) or (u, v, weight)"
        )
    if getattr(edge, "_fields", ())[:1] == ("Index",):
        raise ValueError(f"in `{argument}`, {edge!r} starts with an index; give the frame itself")
    parts = edge.tolist() if hasattr(edge, "tolist") else edge
    return tuple(parts) if is_collection(parts) else ()


def _of_list(edges: Iterable[Data], argument: str) -> EdgeList:
    ends, data = [], []
    for given in edges:
        edge = given if type(given) is tuple else _parts(given, argument)
        if len(edge) == 4 and isinstance(edge[3], Mapping):
            edge = (*edge[:2], edge[3])
        if len(edge) not in (2, 3):
            raise ValueError(
                f"an edge is (u, v) or (u, v, weight), not {given!r}; as `{argument}`, "
                f"give {_FORMS}"
            )
        ends.append((edge[0], edge[1]))
        data.append(edge[2] if edge[2:] else 1)
    ends = read_labels(ends, argument)
    for v in filter(is_blank, set().union(*ends)):
        if is_missing(v):
            raise ValueError(f"in `{argument}`, an edge lacks an end; drop such rows with dropna()")
        warn(f"in `{argument}`, {v!r} counts as a vertex; leave out an edge that lacks an end")
    if ends and named_ends(ends[0]) and set().union(*ends[1:]).isdisjoint(ends[0]):
        warn(f"in `{argument}`, the headings {ends[0]} are read as an edge; skip the first row")
    return EdgeList(ends, data)
