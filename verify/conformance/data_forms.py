"""Seeded data in every form that the library reads, with numbers at the top of their type."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial

import numpy as np

import smsp_ref as ref
from smsp_ref.functions.base import last_gains
from smsp_ref.oracles import Element, Subset, Value, ValueOracle, gain_chain

from .facts import Facts, same
from .naive import holders
from .naive.holders import Array
from .size_ladder import Draft

Forms = dict[str, object]
Rows = Mapping[Element, Mapping[Element, Value]]
# Two of these overflow their type, or lose their last digit.
_TOPS = [
    *(("uint8", 255), ("int32", 2**31 - 1), ("int64", 2**55), ("int64", 2**62 - 1)),
    *(("float32", 2**24 - 1), ("float64", 2**40 + 0.5)),
]


def _matrix(draft: Draft, rows: int, columns: int, share: float) -> Array:
    rng, (dtype, top) = draft.rng, _TOPS[draft.number % len(_TOPS)]
    matrix = np.zeros((rows, columns), dtype)
    places = [
        (rng.randrange(rows), rng.randrange(columns)) for _ in range(int(share * matrix.size))
    ]
    for place in [*places, (rows - 1, 0), (0, columns - 1), (rows - 1, columns - 1)]:
        matrix[place] = rng.choice([1, 2, top - rng.randrange(100)])
    draft.notes[f"matrix of {dtype}"] = matrix[:6, :6].tolist() if draft.n > 6 else matrix.tolist()
    return matrix


def _rows(A: Array) -> Rows:
    return {i: {j: x for j, x in enumerate(row) if x} for i, row in enumerate(A.tolist())}


def _matrix_forms(A: Array, square: bool = False) -> Forms:
    """The rows of the frame are listed backwards, so that only their labels tell them apart."""
    rows, columns = (range(k)[::-1] for k in A.shape)
    nonzero = _rows(A)
    cells = [(i, j, x) for i, row in nonzero.items() for j, x in row.items()]
    return {
        "an array": A,
        "a CSR matrix": holders.sparse(A.shape, cells, str(A.dtype), "csr"),
        "a COO matrix": holders.sparse(A.shape, cells[::-1], str(A.dtype), "coo"),
        "a frame": holders.frame(A[::-1, ::-1], rows, columns),
        **({"a dict of dicts": nonzero} if square else {}),
    }


def _agree(
    draft: Draft,
    make: Callable[..., ValueOracle],
    forms: Forms,
    E: Sequence[Element],
    plain: ValueOracle,
) -> Facts:
    order = draft.shuffled(E)
    sets = [frozenset(S) for S in (order[:2], order[: len(E) // 2], E[-1:], E[1:], E)]
    values, length = list(map(plain, sets)), min(len(E) - 1, 80)
    steps = {i: (frozenset(order[:i]), frozenset(order[: i + 1])) for i in (0, 1, length)}
    expected = {i: plain(after) - plain(before) for i, (before, after) in steps.items()}
    draft.notes |= {"sets": sets, "chain": order}
    for name, given in forms.items():
        f, what = make(given), f"{getattr(make, 'func', make).__name__} from {name}"
        yield same(f"the list of values of {what}", list(map(f, sets)), values)
        chain = gain_chain(f)
        for u in order[:length]:
            chain.add(u)
        gains = {i: chain.gain(order[i], i) for i in steps}
        yield same(f"along the chain, the gain of {what}", gains, expected)
        yield same(f"the last gain of {E[0]} in {what}", last_gains(f, E)[0], values[4] - values[3])


def _rectangles(draft: Draft, n: int, m: int) -> Facts:
    A, E = _matrix(draft, n, m, 0.5), range(n)
    rows, forms = _rows(A), _matrix_forms(A)

    def served(S: Subset) -> Value:
        return sum(max((rows[u].get(j, 0) for u in S), default=0) for j in range(m))

    more: Forms = {
        "lists": A.tolist(),
        "a dict of arrays": dict(enumerate(A)),
        "a dict of dicts": rows,
    }
    more["the columns of a frame"] = holders.frame(A.T, [f"client {j}" for j in range(m)], E)
    yield from _agree(draft, ref.FacilityLocationFunction, forms | more, E, served)

    w = {j: 1 + j * j for j in range(m)}
    sets = forms | {
        "lists of bits": (A > 0).astype(int).tolist(),
        "masks": dict(enumerate(A > 0)),
        "sets": [set(rows[u]) for u in E],
        "marks": dict(enumerate(dict(enumerate(x)) for x in A.tolist())),
    }

    def covered(S: Subset) -> Value:
        return sum(w[j] for j in {j for u in S for j in rows[u]})

    yield from _agree(draft, partial(ref.CoverageFunction, weights=w), sets, E, covered)
    for name, given in sets.items():
        found = {u: set(vs) for u, vs in ref.TransversalMatroid(given).neighbors.items()}
        yield same(f"the bipartite graph from {name}", found, {u: set(rows[u]) for u in E})
    if n <= 40 or draft.number % 2:
        expected = {j: sorted(rows[u].get(j, 0) for u in E) for j in range(m)}
        for name, given in forms.items():
            columns = {j: sorted(x) for j, x in ref.LinearMatroid(given).columns.items()}
            yield same(f"the columns from {name}", columns, expected)


def _vectors(draft: Draft, wraps: bool) -> Facts:
    A, E = _matrix(draft, draft.n, 1, 2), range(draft.n)
    w = A[:, 0].tolist()
    forms: Forms = {
        "an array": A[:, 0],
        "one column": A,
        "one row": A.T,
        "a list of scalars": list(A[:, 0]),
        "a dict of scalars": dict(enumerate(A[:, 0])),
        "pairs": list(enumerate(w))[::-1],
        "attributes": {u: {"weight": w[u]} for u in E},
        "a series": holders.series(A[::-1, 0], E[::-1]),
    }
    modulus = 256 if wraps else 2**100
    yield from _agree(draft, ref.LinearFunction, forms, E, lambda S: sum(w[u] for u in S) % modulus)
    yield from _agree(draft, ref.MaxFunction, forms, E, lambda S: max((w[u] for u in S), default=0))
    classes = [{u for u in E if w[u] == x} for x in set(w)]
    for name in ("a dict of scalars", "a series"):
        found = dict(ref.PartitionMatroid(E, forms[name]).sets)
        yield same(f"the classes from {name}", found, dict.fromkeys(map(frozenset, classes), 1))


def _graphs(draft: Draft) -> Facts:
    A, E = _matrix(draft, draft.n, draft.n, 2 / draft.n), range(draft.n)
    arcs = [(u, v, x) for u, row in _rows(A).items() for v, x in row.items()]
    edges, B = [(u, v, x) for u, v, x in arcs if u < v], A * 0
    for u, v, x in edges:
        B[u, v] = B[v, u] = x
    for matrix, listed_arcs, directed in (A, arcs, True), (B, edges, False):
        matrices = _matrix_forms(matrix, square=True)
        if draft.n > 40:
            del matrices["a frame"]
        graph, both = holders.graph(E, listed_arcs, directed), _rows(matrix)
        lists = dict(_edge_lists(listed_arcs))
        lists |= {"a graph": graph, "a view": graph.edges(data=True)}

        def cut(S: Subset, both: Rows = both) -> Value:
            return sum(x for u in S for v, x in both[u].items() if v not in S)

        yield from _agree(draft, ref.CutFunction, matrices | {"a graph": graph}, E, cut)
        yield from _agree(draft, partial(ref.CutFunction, directed=directed), lists, E, cut)
        for name, given in (matrices | lists).items():
            found = sorted(map(sorted, ref.GraphicMatroid(given).edges.values()))  # type: ignore[arg-type]
            yield same(f"the edges from {name}", found, sorted(sorted(x[:2]) for x in listed_arcs))
        around = {u: set(vs) for u, vs in ref.TransversalMatroid(graph).neighbors.items()}
        yield same("the neighbours in a graph", around, {u: set(both[u]) for u in E})
        coverage = ref.CoverageFunction(graph)
        reached = {u: coverage(frozenset([u])) for u in E[-3:]}
        yield same("the coverage in a graph", reached, {u: len(both[u]) for u in E[-3:]})
        served = ref.FacilityLocationFunction(graph)(frozenset(E[:1]))
        yield same("what vertex 0 of a graph serves", served, sum(both[0].values()))
        weights = ref.LinearFunction(graph)
        weighed = [(u, v, weights(frozenset([(u, v)]))) for u, v, _ in listed_arcs]
        yield same("the weights of the edges of a graph", weighed, listed_arcs)


def _edge_lists(arcs: Sequence[tuple[int, int, Value]]) -> Iterator[tuple[str, object]]:
    yield "triples", arcs
    yield "attributes", [(u, v, {"weight": x}) for u, v, x in arcs]
    yield "keyed attributes", [(u, v, 0, {"weight": x}) for u, v, x in arcs]
    yield "a dict of weights", {(u, v): x for u, v, x in arcs}
    if len(arcs) > 3:  # Three edges could be a matrix.
        table = np.array(arcs, object)
        yield "an array of edges", table
        headings = ["weight", "target", "source"]
        yield "a frame of edges", holders.frame(table[:, ::-1], range(len(arcs)), headings)


def every_form(draft: Draft, wraps: bool) -> Facts:
    yield from _vectors(draft, wraps)
    yield from _rectangles(draft, draft.n, 5)
    yield from _rectangles(draft, 5, draft.n)
    yield from _graphs(draft)
