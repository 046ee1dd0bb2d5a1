"""Tables from CSV files: each is read rightly, or the message names the cause and the remedy."""

import csv
import io
import re
import tracemalloc

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp

import smsp_ref as ref

pytestmark = pytest.mark.filterwarnings("error")
DEPOTS = "depot,north,east,south\nharbour,5,1,0\nstation,2,4,3\nairport,0,2,6\n"
FRIENDS = "ada,bob,3\nada,cyd,2\nbob,cyd,1\ncyd,dee,4\n"
TRIANGLE = [[0, 3, 2], [3, 0, 1], [2, 1, 0]]
FROM_TABLES = [ref.FacilityLocationFunction, ref.CoverageFunction, ref.TransversalMatroid]
FROM_TABLES += [ref.LinearMatroid, ref.CutFunction, ref.GraphicMatroid, ref.LinearFunction]


def frame(text, **options):
    return pd.read_csv(io.StringIO(text), **options)


def records(text):
    return list(csv.DictReader(io.StringIO(text)))


def value(f, *members):
    return f(frozenset(members))


def neighbors(given):
    return {u: list(items) for u, items in ref.TransversalMatroid(given).neighbors.items()}


def warns(words):
    return pytest.warns(UserWarning, match=re.escape(words))


@pytest.mark.parametrize("separator", ";\t| ")
@pytest.mark.parametrize("options", [{}, {"index_col": 0}, {"header": None}])
def test_a_wrong_separator_is_named(separator, options):
    text = DEPOTS.replace(",", separator)
    for kind in (*FROM_TABLES, lambda table: ref.PartitionMatroid(table.index, table)):
        with pytest.raises(ValueError, match=re.escape(f"sep={separator!r}")):
            kind(frame(text, **options))
    f = ref.FacilityLocationFunction(frame(text, sep=separator, index_col=0))
    assert value(f, "harbour", "airport") == 13


@pytest.mark.parametrize(
    "headings",
    ["source,target,value", "Source, Target, Weight", "from,to,cost", "a,b,km", "\ufeffsrc,dst,w"],
)
def test_the_weights_of_a_table_of_edges(headings):
    text = f"{headings}\n{FRIENDS}"
    table = frame(text)
    rows = [row for _, row in table.iterrows()]
    for given in (
        table,
        frame(table.to_csv()),
        records(text),
        csv.DictReader(io.StringIO(text)),
        rows,
    ):
        assert value(ref.CutFunction(given), "ada") == 5
    for given in table, table[:2], frame(table.to_csv()), records(text):
        matroid = ref.GraphicMatroid(given)
        assert list(matroid.edges.values()) == [
            tuple(row[:2]) for row in table.values[: len(given)]
        ]


def test_two_rows_without_known_headings():
    assert ref.GraphicMatroid(frame("a,b,km\n1,2,0.5\n2,3,4\n")).edges == {0: (1, 2), 1: (2, 3)}
    path = {"e": ("s", 1), "f": (1, 2), "g": (2, 3), "h": (3, "t")}
    with warns("one edge in each column"):
        assert ref.GraphicMatroid(pd.DataFrame(path)).edges == path


def test_named_ends_may_stand_anywhere():
    table = frame("value,to,from\n7,a,b\n2,b,c\n")
    for given in table, table.to_dict("list"), table.to_dict("records"):
        assert value(ref.CutFunction(given, directed=True), "b") == 7
        assert list(ref.GraphicMatroid(given).edges.values()) == [("b", "a"), ("c", "b")]
    assert value(ref.CutFunction(records("source,target\na,b\nb,c\n")), "b") == 2
    assert value(ref.CutFunction(frame("key,value\n1,2\n2,3\n")), 2) == 2
    assert value(ref.CutFunction([("source", "target"), ("source", "a")]), "source") == 2


@pytest.mark.parametrize(
    ("text", "column", "cut"),
    [
        ("source,target,year\na,b,1999\n", "year", 1),
        ("source,target,value\na,b,friend\n", "value", 1),
        ("source,target,value,weight\na,b,2,3\n", "value", 3),
        ("id,from,to\n7,a,b\n", "id", 1),
        (",from,to\n7,a,b\n", "Unnamed: 0", 1),
    ],
)
def test_no_column_is_dropped_in_silence(text, column, cut):
    with warns(repr(column)):
        assert value(ref.CutFunction(frame(text)), "a") == cut


def test_a_matroid_needs_no_weights():
    signed = np.diag([1.5, -1.5, 1.5], 1) + np.diag([1.5, -1.5, 1.5], -1)
    graph = nx.Graph([(0, 1, {"cost": 2}), (1, 2), (2, 3)])
    costs = frame("source,target,cost\n0,1,-2\n1,2,\n2,3,1\n")
    for given in signed, sp.coo_array(signed), pd.DataFrame(signed), graph, costs:
        assert list(ref.GraphicMatroid(given).edges.values()) == [(0, 1), (1, 2), (2, 3)]
        assert ref.CographicMatroid(given).rank == 0


@pytest.mark.parametrize("name", ["Weight", "WEIGHT", "value"])
def test_the_weights_of_a_graph(name):
    graph = nx.Graph([("a", "b", {name: 7, "year": 1999}), ("b", "c", {"colour": "red"})])
    for given in graph, graph.adj, graph.edges(data=True), list(graph.edges(data=True)):
        assert value(ref.CutFunction(given), "b") == 8
    for given in graph, graph.edges:
        assert value(ref.LinearFunction(given), ("a", "b")) == 7
    assert value(ref.FacilityLocationFunction(graph), "a") == 7
    assert value(ref.LinearFunction({"a": {name: 7}}), "a") == 7


@pytest.mark.parametrize("labels", [[0, 1, 2], [5, 1, 9], ["a", "b", "c"]])
def test_a_saved_adjacency_frame(labels):
    table = frame(pd.DataFrame(TRIANGLE, labels, labels).to_csv(), index_col=0)
    assert [value(ref.CutFunction(table), u) for u in labels] == [5, 4, 3]
    assert ref.GraphicMatroid(table).elements[0] == tuple(labels[:2])


def test_a_saved_index_and_an_empty_last_column_are_no_data():
    table = frame(pd.DataFrame(TRIANGLE).to_csv(lineterminator=",\n"))
    assert value(ref.FacilityLocationFunction(table), 2) == 3
    assert value(ref.CutFunction(table), 2) == 3
    assert ref.LinearMatroid(table).elements == ("0", "1", "2")
    assert neighbors(frame(",p,q\n0,1,0\n1,0,0\n2,1,1\n")) == {0: ["p"], 1: [], 2: ["p", "q"]}
    assert value(ref.LinearFunction(frame(",price\n0,4\n1,5\n")), 1) == 5


@pytest.mark.parametrize(
    ("yes", "no"),
    [("x", ""), ("X", "-"), ("Yes", "no"), ("y", "n"), ("1", ""), ("True", ""), ("✓", "0")],
)
def test_a_table_of_marks_has_its_rows_as_elements(yes, no):
    text = f"worker,j1,j2\nada,{yes},{no}\nbob,{yes},{no}\ncyd,{no},{yes}\n"
    table = frame(text, index_col=0)
    by_name = {row.pop("worker"): row for row in records(text)}
    for given in table, table.convert_dtypes(), table.to_dict("index"), by_name:
        assert neighbors(given) == {"ada": ["j1"], "bob": ["j1"], "cyd": ["j2"]}
    for given in table.reset_index(drop=True), list(by_name.values()):
        assert neighbors(given) == {0: ["j1"], 1: ["j1"], 2: ["j2"]}
    for given in frame(text), records(text):
        with warns("as its index"):
            ref.CoverageFunction(given)


@pytest.mark.parametrize("items", ["xyz", [7, 8, 9]])
def test_an_empty_cell_is_no_item(items):
    table = frame("ada,bob\n{0},{1}\n{1},\n{2},\n".format(*items))
    for given in table, table.convert_dtypes(), table.to_dict("list"), dict(table.items()):
        assert neighbors(given) == {"ada": list(items), "bob": [items[1]]}


def test_items_that_look_like_marks_or_stand_in_rows():
    for lists in {"a": ["x"], "b": ["x"]}, {"a": ["x", "y"], "b": ["y", "x"]}:
        assert neighbors(pd.DataFrame(lists)) == lists
    lists = {"ada": ["p", "q"], "bob": ["q"]}
    assert neighbors(pd.DataFrame([["p", "q"], ["q", None]], list(lists))) == lists
    assert neighbors({u: dict.fromkeys(items) for u, items in lists.items()}) == lists


@pytest.mark.parametrize(
    ("kind", "given", "words"),
    [
        (ref.CutFunction, frame(FRIENDS), "header=None"),
        (ref.CutFunction, frame("a,b,c\n0,3,2\n3,0,1\n2,1,0\n"), "adjacency matrix"),
        (ref.CutFunction, frame("from,to\na, b\nb, c\n"), "skipinitialspace"),
        (ref.CutFunction, frame("from,to\n1,2\n2,x\n"), "2 and '2' are two vertices"),
        (ref.CutFunction, frame("id,a,b\n1,5,6\n2,6,7\n"), "'id' is read as data"),
        (ref.CutFunction, [["source", "target"], ["a", "b"]], "skip the first row"),
        (ref.CutFunction, list(csv.reader(["a,b", "b,"])), "'' counts as a vertex"),
        (ref.CutFunction, nx.Graph([(0, 1, {"cost": 2})]), "'cost' is not used"),
        (ref.GraphicMatroid, frame("edge,a,b\ne,p,q\nf,q,r\ng,p,r\n"), "['b'] are not used"),
        (ref.GraphicMatroid, frame("a,b,c\n1,2,5\n2,3,5\n"), "one edge in each column"),
        (ref.FacilityLocationFunction, frame("id,p,q\n1,5,6\n"), "index_col=0"),
        (ref.FacilityLocationFunction, frame(",p,q\nada,5,6\n"), "index_col=0"),
        (ref.FacilityLocationFunction, frame("from,to,w\n1,2,3\n"), "an edge list"),
        (ref.FacilityLocationFunction, frame(DEPOTS + "Total,7,7,9", index_col=0), "holds sums"),
        (ref.GraphicMatroid, frame("from,to\na,Zo\xeb\nZoe\u0308,b\n"), "are two vertices"),
        (ref.LinearMatroid, records(",p,q\n0,5,6\n"), "drop a saved index"),
        (ref.CoverageFunction, frame("who,job\nada,p\nada,q\n"), "repeats an item"),
        (ref.CoverageFunction, frame("who,a,b\nada,p,q\nbob,q,\n", index_col=0), "have labels"),
        (ref.CoverageFunction, frame("who,p,q\nada,x,\nbob,,x\n"), "hold marks"),
        (ref.CoverageFunction, frame("who,p\nada,x\n,\n", index_col=0), "has no label"),
        (ref.CoverageFunction, pd.Series({"ada": "cook"}), "[text] for one item"),
        (ref.CoverageFunction, {"ada": "1 2"}, "its characters"),
        (ref.CoverageFunction, [["p", ""]], "'' counts as an item"),
        (ref.CoverageFunction, [["yes", "no"]], "'no' counts as an item"),
        (lambda x: ref.PartitionMatroid("ab", x), {"a": "", "b": ""}, "'' counts as a class"),
    ],
)
def test_a_doubtful_table_gets_a_warning_at_the_callers_line(kind, given, words):
    with warns(words) as caught:
        kind(given)
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("kind", "given", "words"),
    [
        (ref.GraphicMatroid, ["1 2", "2 3", "3 1"], "nx.parse_edgelist"),
        (ref.GraphicMatroid, io.BytesIO(b"1,2\n"), "nx.parse_edgelist"),
        (ref.GraphicMatroid, frame("u,v\na,b\n").itertuples(), "give the frame itself"),
        (ref.GraphicMatroid, frame("u,v\na,b\nb,\n").to_numpy(), "lacks an end"),
        (ref.GraphicMatroid, records("u,v\na,\n"), "lacks an end"),
        (ref.CutFunction, frame("sep=,\nu,v,w\na,b,2\n"), "skiprows=1"),
        (ref.LinearMatroid, frame(DEPOTS), "index_col=0"),
        (ref.CutFunction, records("u;v\na;b\n"), "sep=';'"),
        (ref.CutFunction, frame("from,to,km\na,b,2\n", index_col=0), "reset_index"),
        (ref.CutFunction, frame("u;v;w\na;b;2,5\n", sep=";"), "decimal=','"),
        (ref.CutFunction, frame("u,v,w\na,b,\n"), "fillna"),
        (ref.FacilityLocationFunction, frame(DEPOTS), "index_col=0"),
        (ref.FacilityLocationFunction, frame("d;p;q\nh;5,5;1\n", index_col=0), "sep=';'"),
        (ref.CoverageFunction, frame("who,p,q\nada,2,\n", index_col=0), "fillna(0)"),
    ],
)
def test_an_unreadable_table_is_refused_with_its_remedy(kind, given, words):
    with pytest.raises(ValueError, match=re.escape(words)):
        kind(given)


def test_two_letters_are_an_edge():
    assert ref.GraphicMatroid(["ab", "bc", "ca"]).rank == 2


def test_a_sparse_matrix_takes_memory_in_proportion_to_its_entries():
    def peak(job, n):
        band = sp.eye_array(n, format="csr") + sp.eye_array(n, k=1)
        tracemalloc.start()
        try:
            job(band, range(n))
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    def serve(matrix, E):
        ref.lazy_greedy(E, ref.FacilityLocationFunction(matrix), ref.UniformMatroid(E, len(E) // 2))

    def eliminate(matrix, E):
        assert ref.LinearMatroid(matrix).rank == len(E)

    for job in serve, eliminate:
        assert peak(job, 1600) < 8 * peak(job, 400)  # Quadratic growth would be 16 times.
