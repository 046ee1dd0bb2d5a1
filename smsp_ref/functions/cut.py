"""Cuts in a graph whose vertices are the elements."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import compress
from typing import TypeAlias

from ..inputs.edges import is_adjacency, read_adjacency, read_edges, tidy_edges
from ..inputs.labels import warn_of_mismatch
from ..inputs.matrices import Matrix, axes, wide_array
from ..inputs.shapes import Data, is_graph
from ..inputs.tables import checked_cells
from ..oracles import Element, GainChain, Subset, Value, gain_chain
from ..values import total
from .base import check_labels, last_gains

# Vertex → its neighbours, and the weights of the arcs to them.
Arcs: TypeAlias = Mapping[Element, tuple[Sequence[Element], Sequence[Value]]]
_NO_ARCS = ((), ())


class CutFunction:
    """The weight of the edges that leave a set. An edge is (u, v, weight), or (u, v) for 1.

    `directed` is for a list of edges. A graph says for itself, and a matrix lists arcs.
    """

    def __init__(self, edges: Data, *, directed: bool = False) -> None:
        edges = tidy_edges(edges)
        self._graph = _of_matrix(edges) if is_adjacency(edges) else _of_edges(edges, directed)

    def __call__(self, S: Subset) -> Value:
        return self._graph.value(S)


class _Lists:
    def __init__(self, out_of: Arcs, into: Arcs) -> None:
        self.out_of, self.into = out_of, into
        self.vertices = {**out_of, **into}

    def value(self, S: Subset) -> Value:
        arcs = (zip(*self.out_of.get(u, _NO_ARCS), strict=True) for u in S)
        return total(w for out in arcs for v, w in out if v not in S)


class _Array:
    """An adjacency matrix from `wide_array`."""

    def __init__(self, labels: Sequence[Element], weights: Data) -> None:
        self.vertices, self.weights = {u: j for j, u in enumerate(labels)}, weights
        weights[range(len(labels)), range(len(labels))] = 0

    def value(self, S: Subset) -> Value:
        inside = sorted(self.vertices[u] for u in S if u in self.vertices)
        rows = self.weights[inside]
        rows[:, inside] = 0
        return rows.sum().item()


def _of_edges(edges: Data, directed: bool) -> _Lists:
    read = read_edges(edges)

    def what(i: int) -> str:
        return "the weight of the edge from {!r} to {!r}".format(*read.ends[i])

    arcs = list(zip(read.ends, checked_cells(read.weights(), what), strict=True))
    backwards = [((v, u), weight) for (u, v), weight in arcs]
    if read.directed if is_graph(edges) else directed:
        return _Lists(_by_tail(arcs), _by_tail(backwards))
    both_ways = _by_tail(arcs + backwards)
    return _Lists(both_ways, both_ways)


def _by_tail(arcs: Iterable[tuple[tuple[Element, Element], Value]]) -> Arcs:
    out_of: dict[Element, tuple[list[Element], list[Value]]] = defaultdict(lambda: ([], []))
    for (u, v), weight in arcs:
        if u != v:
            heads, weights = out_of[u]
            heads.append(v)
            weights.append(weight)
    return dict(out_of)


def _of_matrix(given: Data) -> _Lists | _Array:
    if (array := wide_array(given)) is not None:
        rows, columns = axes(given, "edges")
        if rows == columns:
            return _Array(rows, array)
    matrix = read_adjacency(given, "edges")
    return _Lists(_by_row(matrix), _by_row(matrix.transposed()))


def _by_row(matrix: Matrix) -> Arcs:
    out_of = {}
    for u, (positions, weights) in zip(matrix.rows, matrix.entries, strict=True):
        heads = [matrix.columns[j] for j in positions]
        if u in heads or 0 in weights:
            keep = [v != u and w for v, w in zip(heads, weights, strict=True)]
            heads, weights = list(compress(heads, keep)), list(compress(weights, keep))
        out_of[u] = (heads, weights)
    return out_of


@last_gains.register(CutFunction)
def _closed_last(f: CutFunction, elements: Sequence[Element]) -> list[Value]:
    side = gain_chain(f)
    for u in elements:
        side.add(u)
    # No arc leads from u to itself, so it does not matter that the side holds u.
    return [side.gain(u, len(elements)) for u in elements]


@check_labels.register(CutFunction)
def _check_vertices(f: CutFunction, elements: Sequence[Element]) -> None:
    warn_of_mismatch(elements, f._graph.vertices, ("elements", "vertices of the cut"))


@gain_chain.register(CutFunction)
def _side(f: CutFunction) -> GainChain:
    return _Side(f._graph) if isinstance(f._graph, _Lists) else _ArraySide(f._graph)


class _Side(GainChain):
    def __init__(self, graph: _Lists) -> None:
        self._out_of, self._into = graph.out_of, graph.into
        self._position: dict[Element, int] = {}

    def add(self, u: Element) -> None:
        self._position[u] = len(self._position)

    def gain(self, u: Element, i: int) -> Value:
        out_of, into = self._out_of.get(u, _NO_ARCS), self._into.get(u, _NO_ARCS)
        if not i:
            return total(out_of[1])
        position = self._position.get
        opened = total([w for v, w in zip(*out_of, strict=True) if position(v, i) >= i])
        return opened - total([w for v, w in zip(*into, strict=True) if position(v, i) < i])


class _ArraySide(GainChain):
    """The gains of all vertices at once, for each set of the chain."""

    def __init__(self, graph: _Array) -> None:
        self._vertices, self._weights = graph.vertices, graph.weights
        self._gains = [graph.weights.sum(axis=1)]

    def add(self, u: Element) -> None:
        j = self._vertices.get(u)
        lost = 0 if j is None else self._weights[j] + self._weights[:, j]
        self._gains.append(self._gains[-1] - lost)

    def gain(self, u: Element, i: int) -> Value:
        j = self._vertices.get(u)
        return 0 if j is None else self._gains[i].item(j)
