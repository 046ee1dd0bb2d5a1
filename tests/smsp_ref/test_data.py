"""Numbers, arrays, frames and graphs as users hold them."""

import re
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
import sympy

import smsp_ref as ref
from smsp_ref.functions.base import last_gains
from smsp_ref.oracles import gain_chain
from smsp_ref.values import plain
from verify.instances.sets import subsets

pytestmark = pytest.mark.filterwarnings("error")
FIRST_FIT = ref.LINEAR_ALGORITHMS["first-fit"]
KINDS = [np.uint8, np.int8, np.float16, np.float32, np.longdouble, Decimal, sympy.Integer]
KINDS += [sympy.Float, lambda x: np.array(x, np.uint8), lambda x: Fraction(np.int8(x), np.int8(1))]


def table(f, labels):
    """All values in bitmask order. The incremental forms must agree with them."""
    labels = list(labels)
    values = [f(frozenset(labels[i] for i in S)) for S in subsets(len(labels))]
    chain = gain_chain(f)
    for size, u in enumerate(labels):
        for i in range(size + 1):
            assert chain.gain(u, i) == values[2**i - 1 + 2**size] - values[2**i - 1]
        chain.add(u)
    assert last_gains(f, labels) == [values[-1] - values[-1 - 2**i] for i in range(len(labels))]
    assert {type(x) for x in values} <= {int, float, Fraction}
    return values


def independent_sets(matroid):
    E = matroid.elements
    return [sorted(S) for S in subsets(len(E)) if matroid(frozenset(E[i] for i in S))]


@pytest.mark.parametrize("kind", KINDS)
def test_no_number_wraps_in_a_constructor(kind):
    a, b = kind(100), kind(120)
    assert table(ref.LinearFunction({0: a, 1: b}), [0, 1]) == [0, 100, 120, 220]
    assert table(ref.MaxFunction([a, b]), [0, 1]) == [0, 100, 120, 120]
    assert table(ref.CoverageFunction(["x", "xy"], {"x": a, "y": b}), [0, 1]) == [0, 100, 220, 220]
    assert table(ref.CutFunction([(0, 1, a), (0, 1, b)]), [0, 1]) == [0, 220, 220, 0]
    assert table(ref.FacilityLocationFunction({0: [a, b]}), [0]) == [0, 220]
    assert table(ref.TableFunction([0, 1], [a, b, b, a]), [0, 1]) == [100, 120, 120, 100]
    assert table(ref.SumFunction([lambda S: b, lambda S: b], a), [0]) == [340, 340]
    assert ref.UniformMatroid(range(300), kind(100)).rank == 100
    assert ref.LinearMatroid({0: [a, b], 1: [b, a], 2: [a, a]}).rank == 2


@pytest.mark.parametrize("kind", KINDS)
def test_no_value_of_a_users_function_wraps(kind):
    def exact(S):
        return [100, 120, 90, 60][sum(1 << u for u in S)]

    def results(f):
        E, free, ties = [0, 1], ref.UniformMatroid([0, 1], 2), ref.FixedTies([0, 1])
        yield ref.greedy(E, f, free), ref.lazy_greedy(E, f, free)
        yield ref.f_w(f, {0: kind(100), 1: kind(100)}, frozenset(E))
        yield ref.run(E, f, free, trials=np.uint8(9), seed=np.int64(1)).values
        for seed in range(4):
            yield ref.simulated(E, f, free, FIRST_FIT, 0.5, chance=ref.SeededChance(seed))
        for coupled in (ref.coupled_online, ref.coupled_simulated):
            yield coupled(E, f, free, FIRST_FIT, frozenset(), frozenset(E), ties=ties)

    assert list(results(lambda S: kind(exact(S)))) == list(results(exact))


def test_exact_numbers_stay_exact_and_mix():
    f = ref.LinearFunction([Decimal("0.1"), sympy.Rational(1, 3), Fraction(1, 7), np.True_])
    assert f(frozenset(range(4))) == Fraction(331, 210)
    assert ref.lazy_greedy([0, 1], ref.LinearFunction([1, sympy.sqrt(2)]), lambda S: True) == [1, 0]


def test_a_value_of_an_unknown_type_is_not_touched():
    class Touchy:
        __hash__ = None

        def __getattribute__(self, name):
            raise AssertionError(name)

    assert plain(value := Touchy()) is value


def test_sums_that_exceed_64_bits_are_exact():
    large = np.full((4, 4), 2**63, np.uint64)
    assert ref.FacilityLocationFunction(large)(frozenset([0])) == 2**65
    assert ref.CutFunction(large)(frozenset([0])) == 3 * 2**63
    repeated = sp.coo_array((np.int8([100, 100]), ([0, 0], [0, 0])))
    assert ref.FacilityLocationFunction(repeated)(frozenset([0])) == 200


def as_matrices(rows):
    array = np.array(rows, np.uint8)
    sparse = (sp.csr_array, sp.csc_matrix, sp.coo_array, sp.dok_array, sp.lil_matrix)
    dense = (np.array, np.float32, np.ma.array, pd.DataFrame, sympy.Matrix, np.ndarray.tolist)
    return [kind(array) for kind in (*sparse, *dense)] + [sp.csr_matrix(array).todense()]


def frame(rows, index, columns):
    return pd.DataFrame(rows, list(index), list(columns))


def test_weights():
    series = pd.Series([200, 100], ["a", "b"], "uint8")
    labelled = [series, series.astype("Int64"), series.to_frame(), series.items()]
    graph = nx.Graph()
    graph.add_nodes_from([("a", {"weight": 200}), ("b", {"weight": 100})])
    for given in (*labelled, graph.nodes, graph.nodes(data="weight")):
        assert table(ref.LinearFunction(given), "ab") == [0, 200, 100, 300]
    for given in (
        series.to_numpy(),
        sp.coo_array(series.to_numpy()),
        *as_matrices([[200, 100]])[:5],
    ):
        assert table(ref.LinearFunction(given), [0, 1]) == [0, 200, 100, 300]
    assert table(ref.CoverageFunction(["a", "ab"], series), [0, 1]) == [0, 200, 300, 300]


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph])
def test_the_heaviest_forest_of_a_graph(kind):
    graph = kind([(0, 1, {"weight": 5}), (1, 2), (0, 2, {"weight": 3})])
    for given in (graph, graph.edges):
        f, matroid = ref.LinearFunction(given), ref.GraphicMatroid(given)
        assert set(matroid.elements) == set(graph.edges)
        assert [edge[:2] for edge in ref.lazy_greedy(graph.edges, f, matroid)] == [(0, 1), (0, 2)]


def test_similarities():
    rows, values = [[200, 0, 100], [50, 70, 0]], [0, 300, 120, 370]
    for given in (*as_matrices(rows), dict(enumerate(sp.csr_matrix(rows)))):
        assert table(ref.FacilityLocationFunction(given), [0, 1]) == values
    named = frame(rows, "ab", "xyz")
    shuffled = {"a": named.loc["a"], "b": named.loc["b"][::-1]}
    sparse = {"a": {"z": 100, "x": 200}, "b": {"y": 70, "x": 50}}
    graph = nx.DiGraph({u: {v: {"weight": w} for v, w in row.items()} for u, row in sparse.items()})
    slices = dict(list(pd.Series(rows[0] + rows[1]).groupby(list("aaabbb"))))
    vectors = dict(zip("ab", map(sympy.Matrix, rows), strict=True))
    for given in (slices, vectors):
        assert table(ref.FacilityLocationFunction(given), "ab") == values
    mixed = named.astype({"x": float})
    for given in (named, named.T, mixed, named.to_dict("index"), shuffled, sparse, graph):
        assert table(ref.FacilityLocationFunction(given), "ab") == values


def test_an_array_is_copied():
    f = ref.FacilityLocationFunction(array := np.ones((4, 4)))
    cut = ref.CutFunction(array)
    assert array.sum() == 16
    array[:] = 0
    assert (f(frozenset([0])), cut(frozenset([0]))) == (4, 3)


def test_covers_and_neighbors():
    rows = [[1, 0, 0], [1, 0, 0], [0, 1, 1]]
    marks = frame(rows, range(3), "xyz")
    lists = [["x"], ["x", "x"], ["y", "z"]]
    graph = nx.Graph()
    graph.add_nodes_from(range(3), bipartite=0)
    graph.add_edges_from((u, x) for u in range(3) for x in lists[u])
    masks = dict(enumerate(np.array(rows, bool)))
    forms = [marks, marks > 0, marks.to_dict("index"), masks, lists, pd.Series(lists), graph]
    forms += [dict(enumerate(np.array(rows))), list(np.array(rows)), dict(marks.iterrows())]
    for given in (*as_matrices(rows), *forms, list(map(set, lists))):
        assert table(ref.CoverageFunction(given), range(3)) == [0, 1, 1, 1, 2, 3, 3, 3]
        assert independent_sets(ref.TransversalMatroid(given)) == [
            [],
            [0],
            [1],
            [2],
            [0, 2],
            [1, 2],
        ]
    assert table(ref.CoverageFunction(marks, {"z": 5}), [2]) == [0, 6]
    by_column = pd.DataFrame({"a": [7, 8], "b": [8, 9]})
    assert table(ref.CoverageFunction(by_column), "ab") == [0, 2, 2, 3]


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("nodes", ["abc", [(0, 0), (0, 1), (1, 1), (1, 0)]])
def test_cuts(kind, nodes):
    a, b, c = nodes[:3]
    graph = kind()
    graph.add_nodes_from(nodes)
    graph.add_edges_from([(a, b, {"weight": 3}), (a, b, {"weight": 4}), (c, b), (c, c)])
    arcs = graph.to_directed().edges(data="weight", default=1)
    sides = ([nodes[i] for i in S] for S in subsets(len(nodes)))
    values = [sum(w for u, v, w in arcs if u in S and v not in S) for S in sides]
    lists = [graph.edges(data=True), graph.edges(data="weight"), list(graph.edges(data=True))]
    lists += [nx.to_pandas_edgelist(graph).fillna(1).iloc[:, ::-1]]
    if graph.is_multigraph():
        lists += [graph.edges(keys=True, data="weight"), list(graph.edges(keys=True, data=True))]
    else:
        lists += [{(u, v): w for u, v, w in graph.edges(data="weight", default=1)}]
    for given in lists:
        assert table(ref.CutFunction(given, directed=graph.is_directed()), nodes) == values
    adjacency = nx.to_pandas_adjacency(graph, dtype=int) * (1 - np.eye(len(nodes), dtype=int))
    for given in (graph, graph.adj, nx.to_dict_of_dicts(graph), adjacency, adjacency.iloc[:, ::-1]):
        assert table(ref.CutFunction(given), nodes) == values
    for given in as_matrices(adjacency):
        assert table(ref.CutFunction(given), range(len(nodes))) == values


def test_keys_are_no_weights_and_a_short_edge_list_is_no_matrix():
    graph = nx.MultiDiGraph([(0, 1), (0, 1), (0, 1, "key")])
    for given in (graph.edges, graph.edges(), graph.in_edges, graph.edges(keys=True)):
        assert table(ref.CutFunction(given), [0, 1]) == [0, 3, 3, 0]
    rows = [[0, 1, 5], [1, 2, 3], [0, 2, 1]]
    for given in (rows, np.array(rows), pd.DataFrame(rows), frame(rows, range(3), "uvw")):
        assert table(ref.CutFunction(given), range(3)) == [0, 6, 8, 4, 4, 8, 6, 0]
    records = np.array(list(map(tuple, rows)), "i1,i1,f4")
    assert ref.CutFunction(records)(frozenset([1])) == 8
    with pytest.warns(UserWarning, match="read as three edges"):
        assert ref.CutFunction(np.array([[0, 1, 2], [1, 2, 3], [2, 3, 4]]))(frozenset([1])) == 5
    with pytest.warns(UserWarning, match="read as three edges"):
        assert ref.CutFunction([[0, 1, 5], [1, 0, 2], [2, 1, 0]])(frozenset([0])) == 7


def test_a_subclass_with_its_own_values_is_run_on_those():
    class Capped(ref.CoverageFunction):
        def __call__(self, S):
            return min(super().__call__(S), 2) - len(S)

    f, M = Capped({"a": "xyz", "b": "uv", "c": "t"}), ref.UniformMatroid("abc", 3)
    assert len(ref.greedy(M.elements, f, M, ref.FixedTies("abc"))) == 1
    assert (
        len(
            ref.greedy(
                M.elements,
                ref.CoverageFunction({"a": "xyz", "b": "uv", "c": "t"}),
                M,
                ref.FixedTies("abc"),
            )
        )
        == 3
    )


@pytest.mark.parametrize("kind", [ref.GraphicMatroid, ref.CographicMatroid])
def test_the_edges_of_a_graph_keep_their_labels(kind):
    pairs = [(0, 1), (0, 1), (1, 2), (2, 2)]
    keyed, graph = [(0, 1, 0), (0, 1, 1), (1, 2, 0), (2, 2, 0)], nx.MultiGraph(pairs)
    wanted = independent_sets(kind(dict(enumerate(pairs))))
    for given, labels in [
        *((given, keyed) for given in (graph, graph.edges, pairs, np.array(pairs))),
        (frame(pairs, "pqrs", "uv"), "pqrs"),
        (pd.Series(pairs, list("pqrs")), "pqrs"),
        (frame(pairs, "pqrs", "uv").T, "pqrs"),
    ]:
        assert (kind(given).elements, independent_sets(kind(given))) == (tuple(labels), wanted)
    for given in as_matrices(nx.to_numpy_array(nx.cycle_graph(3))):
        assert kind(given).elements == ((0, 1), (0, 2), (1, 2))


def test_columns():
    rows = [[1, 2, 0], [100, 200, 1]]
    for given in (*as_matrices(rows), frame(rows, "xy", "abc"), frame(rows, "xy", "abc").to_dict()):
        matroid = ref.LinearMatroid(given, np.int64(101))
        assert independent_sets(matroid) == [[], [0], [1], [2], [0, 2], [1, 2]]
    assert matroid.elements == tuple("abc")


def test_a_class_for_each_element():
    rooms = pd.Series(["north", "south", "north"], list("abc"), "category")
    for given in (rooms, rooms.to_dict(), {("a", "c"): 1}, np.array([7, 8, 7]), list(rooms)):
        matroid = ref.PartitionMatroid(rooms.index, given)
        assert independent_sets(matroid) == [[], [0], [1], [0, 1], [2], [1, 2]]


@pytest.mark.parametrize("kind", [np.float64, np.float32])
def test_a_rank_that_hangs_on_rounding_is_pointed_out(kind):
    columns = np.random.default_rng(0).normal(size=(4, 3)).astype(kind)
    assert ref.LinearMatroid(columns).rank == 3
    assert ref.LinearMatroid(np.array([[0.1, 0.3], [1, 3]], kind)).rank == 1
    with pytest.warns(UserWarning, match="rounding of floats.*Fractions"):
        assert ref.LinearMatroid(np.c_[columns, columns.sum(axis=1) / kind(3)]).rank == 4


def test_rounding_is_blamed_only_where_it_can_be_the_cause():
    with pytest.raises(ValueError, match=r"Rounding of floats.*Fraction"):
        ref.TableFunction("ab", [0, 0.3, 0.6, 0.9000000000000002])
    with pytest.raises(ValueError, match=r"larger set \{'b'\}$"):
        ref.TableFunction("ab", [0, 0.3, 0.6, 0.91])
    with pytest.raises(ValueError, match="Rounding"):
        ref.run("a", lambda S: 0.3 - 0.1 - 0.2, lambda S: True)


def test_labels_that_do_not_match_are_pointed_out():
    cut = ref.CutFunction([("1", 2), (2, 3)])
    for f, elements in [(cut, [1, 2, 3]), (ref.SumFunction([cut]), ["x"])]:
        with pytest.warns(UserWarning, match="do not match the vertices"):
            ref.lazy_greedy(elements, f, lambda S: True)
    assert ref.lazy_greedy([2, "alone"], cut, lambda S: True) == [2, "alone"]
    with pytest.warns(UserWarning, match="do not match the labels of the weights"):
        ref.CoverageFunction({"a": [1, 2]}, {"1": 5})
    with pytest.raises(KeyError, match="7 is not among the elements of `weights`: 'a'"):
        ref.lazy_greedy(series := pd.Series({"a": 7}), ref.LinearFunction(series), lambda S: True)


@pytest.mark.parametrize(
    ("kind", "arguments", "cause"),
    [
        (ref.LinearFunction, [5], "`weights` from 5; give a mapping"),
        (ref.LinearFunction, [np.ones((2, 2))], "`weights` from ndarray of shape (2, 2)"),
        (ref.LinearFunction, [{"a": "3"}], "weight of 'a' is '3', which is no real number"),
        (ref.LinearFunction, [{"a": 1j}], "no real number"),
        (ref.LinearFunction, [{"a": sympy.Symbol("x")}], "no real number"),
        (ref.LinearFunction, [pd.Series([1, None], dtype="Int64")], "weight of 1 is <NA>"),
        (ref.LinearFunction, [np.ma.array([1, 2], mask=[0, 1])], "weight of 1 is None"),
        (ref.LinearFunction, [[Decimal("NaN")]], "weight of 0 is NaN"),
        (ref.LinearFunction, [pd.Series([1, 2], ["a", "a"])], "label 'a' is listed twice"),
        (ref.MaxFunction, [np.int8([-1])], "weight of 0 is negative"),
        (ref.FacilityLocationFunction, [np.ones(3)], "`similarities` from ndarray of shape (3,)"),
        (ref.FacilityLocationFunction, [{"a": 1}], "`similarities['a']`"),
        (ref.FacilityLocationFunction, [frame([[1, np.nan]], "a", "xy")], "'a' for 'y' is NaN"),
        (ref.FacilityLocationFunction, [frame([["t", 1]], "a", "xy")], "'a' for 'x' is 't'"),
        (ref.FacilityLocationFunction, [frame([[1], [2]], "aa", "x")], "row 'a' is listed twice"),
        (ref.CoverageFunction, [{"a": 1}], "`covers['a']`"),
        (ref.CoverageFunction, [{"a": [[1]]}], "hashable labels"),
        (ref.CoverageFunction, [None], "`covers` from None"),
        (ref.CoverageFunction, [np.array([[np.nan]])], "`covers` for 0 is NaN"),
        (ref.CutFunction, ["edges.csv"], "`edges` from 'edges.csv'; give a NetworkX graph"),
        (ref.CutFunction, [[1, 2]], "an edge is (u, v) or (u, v, weight), not 1"),
        (ref.CutFunction, [sp.csr_array((2, 3))], "square adjacency matrix"),
        (ref.CutFunction, [np.ones((5, 4))], "square adjacency matrix"),
        (ref.CutFunction, [frame([[1, 2, 3, 4]], "e", "abcd")], "columns source, target"),
        (ref.CutFunction, [frame([["a", None]], "e", "uv")], "lacks an end"),
        (ref.CutFunction, [-np.ones((4, 4))], "from 0 to 0 is negative"),
        (ref.GraphicMatroid, [{"e": (1, 2, 3)}], "'e' needs two ends"),
        (ref.TransversalMatroid, [3], "`neighbors` from 3"),
        (ref.LinearMatroid, [{"a": [np.inf]}], "entry of 'a' is infinite"),
        (ref.LinearMatroid, [{"a": [sympy.sqrt(2)]}], "must be rational"),
        (ref.LinearMatroid, [nx.path_graph(2)], "GraphicMatroid"),
        (ref.run, ["a", lambda S: pd.NA if S else 0, len], "f({'a'}) is no real number (<NA>)"),
        (ref.UniformMatroid, [5, 2], "`elements` from 5"),
        (ref.UniformMatroid, ["ab", "2"], "the rank is '2'"),
        (ref.PartitionMatroid, ["ab", [["a", "b"]]], "`sets`"),
        (ref.PartitionMatroid, ["ab", pd.Series({"a": 1, "b": None})], "class of 'b' is missing"),
        (ref.BasesMatroid, ["ab", 1], "`bases`"),
        (ref.TableFunction, ["a", {frozenset(): 0, frozenset("a"): 1}], "`values`"),
        (ref.SumFunction, [len], "`terms`"),
        (ref.run, ["a", lambda S: None, len], "a value of f is None"),
    ],
)
def test_what_cannot_be_read_is_refused_by_name(kind, arguments, cause):
    with pytest.raises(ValueError, match=re.escape(cause)):
        kind(*arguments)
