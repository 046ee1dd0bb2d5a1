"""One weight, one set of items, or one class for each element."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import starmap
from math import gcd
from numbers import Number, Real

from ..oracles import Element
from ..values import Value, checked, whole
from .edges import read_edges
from .labels import ByElement, distinct, read_labels, warn
from .marks import are_marks, says_no, sets_in_frame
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
    is_series,
    is_sparse,
    listed,
    unreadable,
)
from .tables import checked_cells, tidy, weight_in, weight_keys

_WEIGHTS = "a mapping or series of numbers, a list or array of them, or a graph for its edges"
_SETS = "a mapping or series of collections, a list of them, an incidence matrix, or a graph"


def read_weights(given: Data, argument: str, *, signed: bool = False) -> ByElement[Value]:
    """The weights by their own labels, or else by 0, 1, 2, …."""
    labels, values = _labels_and_weights(tidy(given, argument, of_edges=True), argument)
    distinct(labels, f"in `{argument}`, the label")
    weights = checked_cells(values, lambda i: f"the weight of {labels[i]!r}", signed=signed)
    return ByElement(argument, zip(labels, weights, strict=True))


def _labels_and_weights(given: Data, argument: str) -> tuple[list[Element], list[Value]]:
    if is_edge_view(given) and is_labelled(given):
        return list(given), list(map(weight_in, given.values()))
    if is_graph(given) or is_edge_view(given):
        edges = read_edges(given, argument)
        return list(edges.labels()), edges.weights()
    if is_labelled(given):
        pairs = list(given.items())
    elif is_frame(given) and given.shape[1] == 1:
        pairs = list(given.iloc[:, 0].items())
    elif is_collection(given) and not isinstance(given, str | set | frozenset):
        if is_matrix(given) and (is_frame(given) or 1 not in given.shape):
            raise unreadable(argument, given, f"one column of it, or {_WEIGHTS}")
        pairs = listed(given)
        if not all(type(pair) is tuple and len(pair) == 2 for pair in pairs):
            pairs = list(enumerate(pairs))
    else:
        raise unreadable(argument, given, _WEIGHTS)
    return [u for u, _ in pairs], [_own_weight(w) for _, w in pairs]


def _own_weight(value: Value) -> Value:
    """Attributes without a weight stay as they are, and so are refused."""
    return weight_in(value) if type(value) is dict and weight_keys(value) else value


def read_sets(given: Data, argument: str) -> ByElement[tuple[Hashable, ...]]:
    """Each element's distinct items, in order. In a matrix, they are the non-zero columns."""
    if is_graph(given):
        given = {u: list(given.adj[u]) for u in given}
    if is_frame(given):
        given = sets_in_frame(tidy(given, argument), argument)
    if _is_incidence(given):
        return ByElement(argument, _nonzero(read_matrix(given, argument, _SETS), argument))
    if is_series(given):
        distinct(given.index, f"in `{argument}`, the element")
    if not hasattr(given, "items") and not isinstance(given, list | tuple):
        raise unreadable(argument, given, _SETS)
    rows = dict(enumerate(given)) if isinstance(given, list | tuple) else given
    rows = rows if type(rows) is dict else dict(rows.items())
    kinds = set(map(type, rows.values()))
    try:
        sets = _without_repeats(rows.values(), kinds)
    except TypeError:
        for u, row in rows.items():
            read_labels(row, f"{argument}[{u!r}]")
        raise
    if any(issubclass(kind, str) for kind in kinds):
        _check_texts(rows.values(), argument, from_table=is_series(given))
    return ByElement(argument, zip(rows, _without_empty_cells(sets, argument), strict=True))


def _check_texts(rows: Iterable[Data], argument: str, from_table: bool) -> None:
    """A text stands for its characters, which a cell of a table or a phrase hardly means."""
    texts = (row for row in rows if isinstance(row, str) and len(row) > 1)
    if text := next((text for text in texts if from_table or not text.isalnum()), None):
        warn(
            f"in `{argument}`, {text!r} is read as its characters; give set(text) for that, "
            "text.split(',') for a list, or [text] for one item"
        )


def _without_empty_cells(sets: list[tuple[Data, ...]], argument: str) -> list[tuple[Hashable, ...]]:
    """NaN is no item. None and "" may be labels, so they stay, with a warning."""
    with suppress(TypeError):
        sum(starmap(gcd, sets))  # The fastest test that all items are integers.
        return sets
    labels = set().union(*sets)
    missing = set(filter(is_missing, labels))
    if odd := labels & {None, ""} or (labels if labels == {"yes", "no"} else None):
        warn(
            f"in `{argument}`, {min(map(repr, odd))} counts as an item; leave out empty cells, "
            "or give the table as a frame"
        )
    return [tuple(x for x in items if x not in missing) for items in sets] if missing else sets


def _without_repeats(rows: Iterable[Data], kinds: set[type]) -> list[tuple[Hashable, ...]]:
    if kinds <= {set, frozenset}:
        return list(map(tuple, rows))
    lists = rows if kinds <= {list, tuple, str} else map(_items, rows)
    return [tuple(x if len({*x}) == len(x) else dict.fromkeys(x)) for x in lists]


def read_capacities(
    given: Data, elements: Sequence[Element]
) -> list[tuple[Iterable[Element], int]]:
    """Pairs (members, capacity). A class for each element stands for capacities of 1."""
    if is_frame(given):
        raise unreadable("sets", tidy(given, "sets"), "the column that holds the classes")
    if len(getattr(given, "shape", ())) == 1 and not is_series(given):
        given = listed(given)
    one_each = isinstance(given, list) and len(given) == len(elements)
    if one_each and all(isinstance(name, str) or not is_collection(name) for name in given):
        given = dict(zip(elements, given, strict=True))
    if is_labelled(given) and set(elements).issuperset(u for u, _ in given.items()):
        rows = list(given.items())
        if not is_series(given) or not all(_is_capacity(row) for _, row in rows):
            return [(members, 1) for members in _classes(rows)]
    pairs = given.items() if isinstance(given, Mapping) else given
    if not is_collection(pairs) or not all(map(_is_capacity, pairs := list(pairs))):
        forms = "a list of (members, capacity), or a class for each element, as in a series"
        raise unreadable("sets", given, forms)
    return [(members, whole(capacity, "the capacity")) for members, capacity in pairs]


def _classes(rows: list[tuple[Element, Hashable]]) -> Iterable[list[Element]]:
    distinct([u for u, _ in rows], "in `sets`, the element")
    classes: dict[Hashable, list[Element]] = {}
    for (u, _), name in zip(rows, read_labels([name for _, name in rows], "sets"), strict=True):
        if is_missing(name):
            raise ValueError(f"in `sets`, the class of {u!r} is missing; leave out a free element")
        classes.setdefault(name, []).append(u)
    for name in filter(is_blank, classes):
        warn(f"in `sets`, {name!r} counts as a class; leave out a free element")
    return classes.values()


def _is_capacity(pair: Data) -> bool:
    is_row = isinstance(pair, tuple | list) or getattr(pair, "shape", None) == (2,)
    return is_row and len(pair) == 2 and is_collection(pair[0]) and not isinstance(pair[1], str)


def _is_incidence(given: Data) -> bool:
    if is_matrix(given):
        return True
    if is_labelled(given):
        # Two bits may be the items 0 and 1, but three would repeat one.
        return _are_bit_rows((row for _, row in given.items()), least=3)
    return isinstance(given, list | tuple) and _are_bit_rows(given, least=2)


def _are_bit_rows(rows: Iterable[Data], least: int) -> bool:
    lengths = set()
    for row in rows:
        if not (isinstance(row, list | tuple) or hasattr(row, "tolist")) or not is_collection(row):
            return False
        entries = listed(row)
        if len(entries) < least or not all(isinstance(x, Real) and x in (0, 1) for x in entries):
            return False
        lengths.add(len(entries))
    return len(lengths) == 1


def _nonzero(matrix: Matrix, argument: str) -> Iterable[tuple[Element, tuple[Hashable, ...]]]:
    for u, (positions, values) in zip(matrix.rows, matrix.entries, strict=True):
        what = f"an entry of `{argument}` for {u!r}"
        marks = checked_cells(values, lambda _: what, signed=True)  # noqa: B023 (used at once)
        yield u, tuple(matrix.columns[j] for j, x in zip(positions, marks, strict=True) if x)


def _items(row: Data) -> list[Hashable]:
    """A mask, a sparse row and a dict name their items by the entries that do not say no."""
    if is_sparse(row) or str(getattr(row, "dtype", "")).startswith("bool"):
        marks = row.items() if is_series(row) else enumerate(listed(row))
    elif isinstance(row, Mapping):
        marks = row.items()
        if not are_marks(texts := [x for x in row.values() if isinstance(x, str)]):
            warn(
                f"the keys of a row count as its items, though its entries {texts[:3]} are no "
                "marks; give list(row) for that, or a frame with the elements as its index"
            )
        if all(mark is None for mark in row.values()):
            return list(row)
    else:
        return listed(row)
    return [x for x, mark in marks if not _is_no(mark, x)]


def _is_no(mark: object, item: Hashable) -> bool:
    if isinstance(mark, str) or is_blank(mark):
        return says_no(mark)
    is_number = isinstance(mark, Number) or getattr(mark, "shape", None) == ()
    return is_number and not checked(mark, f"the entry for {item!r}", signed=True)
