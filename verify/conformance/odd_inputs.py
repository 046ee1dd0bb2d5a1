"""Single cases of data: each type of number, the rarer forms, refusals and warnings."""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable, Iterator
from decimal import Decimal
from fractions import Fraction
from functools import partial

import numpy as np
from numpy import array

import smsp_ref as ref
from smsp_ref.inputs.shapes import Data
from smsp_ref.oracles import Element, Subset, Value, gain_chain

from .facts import Facts, refuses, same
from .naive import holders


def _warnings(call: Callable[[], object]) -> list[str]:
    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always")
        call()
    return [str(warning.message) for warning in raised]


def _numbers() -> Facts:
    pair, third = frozenset("ab"), Fraction(1, 3)
    numbers: list[tuple[Value, Value]] = [
        *((np.uint8(200), 200), (np.int64(2**62 + 1), 2**62 + 1), (np.True_, 1), (True, 1)),
        *((np.float16(60000), 60000), (array([7]), 7), (third, third), (10**400, 10**400)),
        (np.longdouble(0.5), 0.5),
        (Decimal("0.1234567890123456789"), Fraction("0.1234567890123456789")),
        (Fraction(np.int64(2**62 + 1), np.int64(3)), Fraction(2**62 + 1, 3)),  # type: ignore[call-overload]
    ]
    for x, meant in numbers:
        yield same(f"twice {x!r}", ref.LinearFunction({"a": x, "b": x})(pair), 2 * meant)

        def falls(S: Subset, x: Value = x) -> Value:
            return x * (not S)

        for f in falls, ref.Guard().function(falls), ref.SumFunction([falls]):
            yield same(f"twice a value of {x!r}", ref.SumFunction([f, f])(frozenset()), 2 * meant)
        yield same(f"a fall from {x!r} to 0", gain_chain(falls).gain("a", 0), -meant)
    for bad in ("1", None, 1j, [1], array([1, 2]), Decimal("NaN"), np.float32("inf")):
        call = partial(ref.LinearFunction, {"a": bad})
        yield refuses(f"the weight {bad!r}", call, ValueError, "'a'")
    yield refuses("a stranger", partial(ref.LinearFunction({"a": 1}), pair), KeyError, "'b'", "'a'")


def _doubtful() -> Iterator[tuple[Callable[..., object], Data, str]]:
    """What is made, from what, and a word of the only warning; "" for a near miss with none."""
    frame, of_cut = holders.frame, ref.SumFunction([ref.CutFunction([("1", 2)])])
    served, cut, graphic = ref.FacilityLocationFunction, ref.CutFunction, ref.GraphicMatroid
    weighted, covers = partial(ref.CoverageFunction, {0: "ab"}), ref.CoverageFunction
    chosen = partial(ref.lazy_greedy, f=of_cut, independent=bool)
    numbers = array([[0, 1, 2], [1, 2, 4]])

    def rank(columns: Data) -> int:
        return ref.LinearMatroid(columns).rank

    yield weighted, {"c": 1}, "do not match"
    yield weighted, {"a": 1, "c": 1}, ""
    yield chosen, [1, 2], "do not match"
    yield chosen, ["1", 2, 3], ""
    yield rank, {0: (1, 0.3), 1: (1, 0.1 + 0.2)}, "rounding"
    yield rank, {0: (1, 0.3), 1: (1, 0.3 + 1e-9)}, ""
    yield rank, {0: (1.0, 1e13), 1: (1.0, 1e13 + 1)}, ""
    yield served, frame(numbers, "ab", ["p", "q", "Total"]), "holds sums"
    yield served, frame(numbers, "ab", ["p", "Total", "q"]), ""
    yield served, frame(numbers, ["a", "Sum"], "pqr"), "holds sums"
    yield served, frame(numbers, "ab", ["id", "p", "q"]), "labels the rows"
    yield served, frame(numbers, "ab", ["from", "to", "p"]), "edge list"
    yield cut, frame(numbers, "ab", ["from", "to", "p"]), ""
    yield cut, frame(numbers, "ab", ["source", "target", "year"]), "not used"
    yield cut, [(0, 1, {"length": 2})], "not used"
    yield cut, [("from", "to"), ("a", "b")], "headings"
    yield cut, [{"from": "a", "to": "a "}], "two vertices"
    yield cut, [[1, 2, 3], [2, 1, 4], [3, 4, 1]], "three edges"
    yield graphic, frame(numbers, [0, 1], "xyz"), "each column"
    yield graphic, frame(array([[0, 1, 2, 0], [1, 2, 0, 3]]), [0, 1], "wxyz"), ""
    yield graphic, [{"p": "a", "q": "b", "length": 1}], ""
    yield covers, {0: "a, b"}, "characters"
    yield covers, {0: ["a", None]}, "counts as an item"
    yield covers, frame(array([["p", "q"], ["p", "r"]]), [0, 1], "xy"), "repeats an item"


def _value(make: Callable[[Data], Value], given: Data, *S: Element) -> Value:
    return make(given)(frozenset(S))


def _rare_forms() -> Iterator[tuple[str, object, object]]:
    """What is read, what comes of it, and what should."""
    series, frame, sparse, graph = holders.series, holders.frame, holders.sparse, holders.graph
    linear, cut = partial(_value, ref.LinearFunction), partial(_value, ref.CutFunction)
    covered = partial(_value, ref.CoverageFunction)
    served = partial(_value, ref.FacilityLocationFunction)
    path = graph("abc", [("a", "b", 5), ("b", "c", None)])
    multi = graph("ab", [("a", "b", 2), ("a", "b", 3)], multi=True)
    parallel = ref.GraphicMatroid([(0, 1), (0, 1), (1, 2), (0, 1)]).elements
    yield "the labels of parallel edges", parallel, ((0, 1, 0), (0, 1, 1), (1, 2, 0), (0, 1, 2))
    for form in list, array:
        yield "three rows of a matrix", cut(form([[0, 5, 0], [0, 0, 7], [0, 0, 0]]), 0), 5
        yield "three rows that are edges", cut(form([[0, 1, 5], [0, 2, 7], [1, 2, 9]]), 0), 12
    yield "two lists that are edges", cut([[0, 1], [1, 0]], 0), 2
    yield "an array of two rows that is a matrix", cut(array([[0, 2], [7, 0]]), 1), 7
    yield "an edge as two letters", cut(["ab"], "a"), 1
    for labels, best in ([2, 3], 5), ([1, 0], 4), ("xy", 7):
        rows = {"a": series(array([1, 2]), [0, 1]), "b": series(array([3, 1]), labels)}
        yield f"series with the labels [0, 1] and {labels}", served(rows, "a", "b"), best
    yield "a dict of words as marks", covered({0: {"p": "yes", "q": "no"}}, 0), 1
    yield "an edge without a weight", cut(path, "b"), 6
    yield "the weights in a view", linear(path.edges, ("a", "b"), ("b", "c")), 6
    yield "the edges in a view", ref.GraphicMatroid(path.edges).elements, (("a", "b"), ("b", "c"))
    for given in multi, multi.edges, multi.edges(data=True, keys=True):
        yield "the second of two parallel edges", linear(given, ("a", "b", 1)), 3
    for given in multi, multi.edges(data=True):
        yield "the cut of two parallel edges", cut(given, "a"), 5
    yield "the better of two parallel edges", served(multi, "a"), 3
    sided = graph("abc", [("a", "b", 1), ("b", "c", 1)], side="ac")
    yield "the side of a bipartite graph", ref.TransversalMatroid(sided).elements, ("a", "c")
    twice = sparse((1, 2), [(0, 1, 200), (0, 1, 100)], "uint8", "coo")
    yield "two bytes at one place of a sparse matrix", served(twice, 0), 300
    row = sparse((1, 3), [(0, 0, 4), (0, 2, 5)], "int64", "csr")
    yield "a sparse row of weights", linear(row, 1, 2), 5
    yield "a sparse row of items", covered({"a": row}, "a"), 2
    yield "a frame of one column", linear(frame(array([[4], [5]]), "ab", ["w"]), "b"), 5
    yield "a series as a mask", covered({0: series(array([True, False]), "xy"), 1: "x"}, 0, 1), 1
    yield "a dict of NumPy marks", covered({0: dict(enumerate(array([True, False])))}, 0), 1
    yield "a frame of bits", covered(frame(array([[1, 0], [1, 1]]), [0, 1], "xy"), 1), 2
    yield "a frame of items", covered(frame(array([[2, 3], [3, 4]]), [0, 1], "xy"), "x", "y"), 3
    yield "a frame of named items", covered(frame(array([["p", "q"]]), [0], "xy"), "x", "y"), 2
    for yes, no in ("x", ""), ("yes", "no"):
        marked = ref.TransversalMatroid(frame(array([[yes, no], [yes, yes]]), "ab", "pq"))
        yield f"a frame of {yes!r} and {no!r}", marked.neighbors, {"a": ("p",), "b": ("p", "q")}
    for weight in 2**70 + 1, 2.5:
        records = [{"Value": str(weight), "Target": "a", "Source": "b"}]
        yield "records of text", ref.CutFunction(records, directed=True)(frozenset("b")), weight
    ends = frame(array([[0, 1, 2, 0], [1, 2, 0, 3]]), [0, 1], "wxyz")
    yield "a frame with edges as columns", ref.GraphicMatroid(ends).elements, tuple("wxyz")
    table = ref.GraphicMatroid(frame(array([["p", "q"], ["q", "r"]]), "xy", ["from", "to"]))
    yield "the names in a frame of edges", table.edges, {"x": ("p", "q"), "y": ("q", "r")}
    yield "an adjacency frame with names", cut(frame(array([[0, 2], [7, 0]]), "ab", "ab"), "b"), 7
    yield "the same, its columns turned", cut(frame(array([[2, 0], [0, 7]]), "ab", "ba"), "b"), 7
    yield "a stranger in a cut of an array", cut(array([[9, 2], [7, 0]]) / 4, 0, "x"), 0.5
    one_way = array([[0, 1, 0, 0], [0, 0, 0, 0], [0, 0, 0, 0], [0, 0, 0, 0]])
    yield "one arc in a matrix", ref.GraphicMatroid(one_way).elements, ((0, 1),)
    yield "a matrix as four lists", cut([[1, 2, 3, 4]] * 4, 0), 9
    yield "a grid as a dict of dicts", cut({(0, 0): {(0, 1): 3}, (0, 1): {}}, (0, 0)), 3
    yield "a dict of edges with attributes", cut({(0, 1): {"weight": 3}}, 0), 3
    by_position = ref.PartitionMatroid("abc", [1, 2, 1]).sets
    yield "a list of classes", by_position, [({"a", "c"}, 1), ({"b"}, 1)]
    yield "narrow floats", ref.LinearMatroid(array([[0.1, 1], [0.3, 3]], "float32")).rank, 1


def _unreadable() -> Iterator[tuple[Callable[..., object], Data, str]]:
    """What is made, from what, and a word of the refusal."""
    series, frame, graph = holders.series, holders.frame, holders.graph
    classes, bases = partial(ref.PartitionMatroid, "ab"), partial(ref.BasesMatroid, "ab")
    yield ref.GraphicMatroid, {"a": (0, 1, 2)}, "two ends"
    yield ref.GraphicMatroid, ["1 2"], "line of text"
    yield ref.CoverageFunction, frame(array([["1;0"]]), "a", ["p;q"]), "not split"
    yield ref.CutFunction, {"ab": 1}, "cannot read"
    yield ref.CutFunction, frame(array([[1.0, 2, 3, 4]]), "x", "abcd"), "cannot read"
    yield ref.CutFunction, frame(array([[1, math.nan]]), "x", "ab"), "lacks an end"
    yield ref.CutFunction, array([[0, 1, 1, 1]] * 3 + [[1, 1, -1, 0]]), "negative"
    yield ref.FacilityLocationFunction, array([[1, math.nan]]), "NaN"
    yield ref.FacilityLocationFunction, array([[1, math.inf]]), "infinite"
    yield ref.FacilityLocationFunction, {"a": 1}, "cannot read"
    yield ref.FacilityLocationFunction, frame(array([[1], [2]]), "aa", "x"), "twice"
    yield ref.LinearFunction, array([[1, 2], [3, 4]]), "one column"
    yield ref.LinearFunction, {"a": {"size": 1}}, "no real number"
    yield ref.CoverageFunction, {"a": [[1]]}, "hashable"
    yield ref.CoverageFunction, series(array(["x", "y"]), "aa"), "twice"
    yield ref.LinearMatroid, graph("ab", [("a", "b", 1)]), "GraphicMatroid"
    yield ref.LinearMatroid, {"a": [math.nan]}, "NaN"
    yield partial(ref.UniformMatroid, rank=1), [[1]], "hashable"
    yield partial(ref.TableFunction, "a"), {0: 0, 1: 1}, "cannot read"
    yield classes, series(array([1, math.nan]), "ab"), "missing"
    yield ref.LinearFunction, [("a", 1), ("a", 2)], "twice"
    yield ref.LinearFunction, [(1,), (2,)], "no real number"
    yield partial(ref.TableFunction, "abc"), [0] * 6 + [-1, 0], "f({'b', 'c'}) is negative"
    yield partial(ref.TableFunction, "ab"), [1, 2, 3, 9], "'a' adds 1 to {}, but 6 to the larger"
    functions = ref.LinearFunction, ref.CoverageFunction, ref.FacilityLocationFunction
    for make in *functions, ref.CutFunction, ref.SumFunction, ref.GraphicMatroid, classes, bases:
        yield make, 7, "cannot read"


def single_cases() -> Facts:
    yield from _numbers()
    for what, found, expected in _rare_forms():
        yield same(f"what comes of {what}", found, expected)
    for number, (make, given, word) in enumerate(_unreadable()):
        what = f"bad input {number}, a {type(given).__name__},"
        yield refuses(what, partial(make, given), ValueError, word)
    for number, (make, given, word) in enumerate(_doubtful()):
        found = {word if word and word in x else x for x in _warnings(partial(make, given))}
        yield same(f"the set of warnings for doubtful input {number}", found, {word} - {""})
