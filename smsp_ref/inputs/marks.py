"""Cells that say yes or no, and whether a frame holds such marks or lists of items."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from itertools import compress
from numbers import Real

from .labels import distinct, read_labels, warn
from .matrices import axes
from .shapes import Data, is_blank, is_numbered, listed
from .tables import heading

# Each word for yes, with its word for no. 0 and an empty cell always say no.
_MARKS = {"1": "0", "true": "false", "yes": "no", "y": "n", "x": "-", "✓": "✗", "✔": "✘"}


def _word(cell: Data) -> str:
    if is_blank(cell):
        return "0"
    return str(int(cell == 1)) if isinstance(cell, Real) and cell in (0, 1) else heading(cell)


def are_marks(cells: Iterable[Data]) -> bool:
    """Whether all say yes or no in the same words, so that x and y together are items."""
    words = set(map(_word, cells))
    return any(words <= {yes, no, "0"} for yes, no in _MARKS.items())


def says_no(cell: Data) -> bool:
    return _word(cell) in _MARKS.values()


def sets_in_frame(frame: Data, argument: str) -> Data:
    """Element → items, or else the frame itself, if it is a matrix of numbers."""
    rows, headings = frame.index.tolist(), frame.columns.tolist()
    columns = [read_labels(listed(column), argument) for _, column in frame.items()]
    cells = set().union(*columns)
    numeric = all(kind.kind in "biuf" for kind in frame.dtypes)
    only_columns_named = is_numbered(rows) and not is_numbered(headings)
    # One line of text under headings, such as x and x, gives each heading one item.
    one_line = only_columns_named and len(rows) == 1 and not numeric
    if are_marks(cells) and not one_line and columns:
        yes = {x for x in cells if not says_no(x)}
        return {
            u: compress(headings, [cell in yes for cell in line])
            for u, line in zip(axes(frame, argument)[0], zip(*columns, strict=True), strict=True)
        }
    if numeric and not only_columns_named:
        return frame
    if is_numbered(headings) and not all(type(u) is int for u in rows):
        return _lists(rows, zip(*columns, strict=True), argument)
    lists = _lists(headings, columns, argument)
    doubts = {
        "the rows have labels": not one_line and not all(type(u) is int for u in rows),
        "a column repeats an item": any(len(set(x)) < len(x) for x in lists.values()),
        "all but the first hold marks": len(columns) > 2 and are_marks(set().union(*columns[1:])),
    }
    if doubt := next((doubt for doubt, holds in doubts.items() if holds), None):
        warn(
            f"in `{argument}`, each column is read as an element with its items, though {doubt}; "
            "give dict(frame.items()) for that, dict(frame.iterrows()) for items in rows, "
            "frame.groupby(element)[item].agg(list) for pairs, or frame == 'x' for marks, "
            "with the names as its index (index_col=0)"
        )
    return lists


def _lists(
    elements: list[Hashable], lines: Iterable[Iterable[Data]], argument: str
) -> dict[Hashable, list[Data]]:
    distinct(elements, f"in `{argument}`, the element")
    pairs = zip(elements, lines, strict=True)
    return {u: [x for x in line if not is_blank(x)] for u, line in pairs}
