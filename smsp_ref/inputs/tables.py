"""Headings and cells of tables, and the traces that a CSV file leaves when it is read wrongly."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from numbers import Number

from ..values import Value, all_checked
from .labels import warn
from .shapes import Data, is_blank, is_frame, is_missing, listed

_END_HEADINGS = [("source", "target"), ("from", "to"), ("src", "dst")]
_SAVED_INDEX = re.compile(r"unnamed: 0(\.\d+)?")
_AS_LABELS = "if it labels the rows, read the file with index_col=0, or call set_index"


def heading(name: object) -> str:
    return str(name).lstrip("\ufeff").strip().casefold()


def named_ends(names: Iterable[Hashable]) -> list[Hashable]:
    """The two headings, if any, that name the ends of an edge."""
    by_heading = {heading(name): name for name in names}
    pair = next((pair for pair in _END_HEADINGS if by_heading.keys() >= set(pair)), ())
    return [by_heading[name] for name in pair]


def as_number(cell: Data) -> Data:
    """The number that a text spells. Anything else stays as it is."""
    try:
        return (int if cell.strip().isdigit() else float)(cell) if isinstance(cell, str) else cell
    except ValueError:
        return cell


def is_number(cell: Data) -> bool:
    return isinstance(as_number(cell), Number) and not isinstance(cell, bool)


def weight_keys(attributes: Mapping[Hashable, Data]) -> list[Hashable]:
    """The keys that name a weight, the best first: `weight` in any case, or a numeric `value`."""
    weights = [key for key in attributes if heading(key) == "weight"]
    values = [key for key, x in attributes.items() if heading(key) == "value" and is_number(x)]
    return sorted(weights, key=lambda key: key != "weight") + values


def weight_in(attributes: Value) -> Value:
    """The weight among the attributes of an edge, 1 by default; anything else as it is."""
    if not isinstance(attributes, Mapping):
        return attributes
    if "weight" in attributes or not attributes:
        return attributes.get("weight", 1)
    if keys := weight_keys(attributes):
        return attributes[keys[0]]
    if numbers := [key for key, x in attributes.items() if is_number(x)]:
        warn(
            f"an edge has no weight, so it weighs 1 and its {numbers[0]!r} is not used; copy that "
            "or 1 to 'weight', as nx.set_edge_attributes(graph, values, 'weight') does"
        )
    return 1


def checked_cells(
    cells: Sequence[Value], what: Callable[[int], str], *, signed: bool = False
) -> Sequence[Value]:
    """`all_checked`, with the remedy for an empty cell or for text."""
    try:
        return all_checked(cells, what, signed=signed)
    except ValueError as error:
        raise ValueError(f"{error}{remedy(cells)}") from None


def remedy(cells: Iterable[Data]) -> str:
    """What to add to the refusal of some cells that should be numbers."""
    stray = next((x for x in cells if is_blank(x) or isinstance(x, str)), 0)
    if is_blank(stray):
        return "; fill empty cells, as fillna(0) does, or drop empty rows with dropna()"
    if isinstance(stray, str):
        return ". With pd.read_csv, use index_col=0 for a column of names, or decimal=',' for 2,5"
    return ""


def tidy(given: Data, argument: str, *, of_edges: bool = False) -> Data:
    """A frame without its saved index and its empty, unheaded columns. Anything else as it is."""
    if not is_frame(given):
        return given
    names, rows = given.columns.tolist(), given.index.tolist()
    if names and heading(names[0]).startswith("sep="):
        raise ValueError(f"in `{argument}`, {names[0]!r} is no heading; read it with skiprows=1")
    if len(names) < 2:
        lines = [listed(column) for _, column in given.items()] or [rows]
        require_split(names[0] if names else given.index.name, lines[0], argument)
    if doubt := next(_doubts(names, rows, of_edges), None):
        warn(f"in `{argument}`, {doubt}")
    kept = [j for j in range(len(names)) if _holds_data(given, j, argument)]
    return given.iloc[:, kept] if len(kept) < len(names) else given


def _doubts(names: list[Hashable], rows: list[Hashable], of_edges: bool) -> Iterator[str]:
    ends = named_ends(names)
    if any(map(is_missing, rows)):
        yield "a row has no label; drop it with frame[frame.index.notna()], or use skiprows"
    if len(names) > 2 and heading(names[0]) in ("id", "index") and not ends:
        yield f"the column {names[0]!r} is read as data; {_AS_LABELS}"
    if ends and not of_edges:
        yield f"{ends} head an edge list, not a matrix; use nx.from_pandas_edgelist or frame.pivot"
    for last in rows[1:][-1:] + ([] if of_edges else names[1:][-1:]):
        if heading(last) in ("total", "grand total", "sum", "all"):
            yield f"{last!r} is read as data; drop it if it holds sums, and else rename it"


def _holds_data(frame: Data, j: int, argument: str) -> bool:
    """pandas heads a column `Unnamed: 0`, and so on, where the file has no heading."""
    if not heading(name := frame.columns[j]).startswith("unnamed: "):
        return True
    cells = listed(frame.iloc[:, j])
    if all(map(is_blank, cells)):
        return False
    if not _SAVED_INDEX.fullmatch(heading(name)):
        return True
    if str(cells) != str(frame.index.tolist()):
        warn(f"in `{argument}`, the column {name!r} is left out; {_AS_LABELS}")
    return False


def require_split(name: Hashable, cells: Sequence[Data], argument: str) -> None:
    """Refuse a table's only column if it holds whole lines of a file."""
    title = name if isinstance(name, str) else ""
    lines = [x for x in (title, *cells) if not is_blank(x)]
    for separator in ";\t|, ":
        in_all = len(lines) > 1 and all(isinstance(x, str) and separator in x for x in lines)
        if in_all or (separator in ";\t" and separator in title):
            raise ValueError(
                f"in `{argument}`, the line {lines[0]!r} was not split into columns; read the "
                f"file with sep={separator!r}, which the csv module calls delimiter"
            )
