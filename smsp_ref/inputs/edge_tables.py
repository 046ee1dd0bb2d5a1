"""A table with one edge in each row: which columns are the ends, and which is the weight."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from numbers import Real
from unicodedata import normalize

from .labels import warn
from .shapes import Data, is_blank
from .tables import as_number, heading, is_number, named_ends, require_split, weight_keys

# A heading → the cells under it.
Table = Mapping[Hashable, Sequence[Data]]


def edges_in(table: Table, argument: str, weighted: bool) -> list[tuple[Data, ...]]:
    """The rows as (u, v) or (u, v, weight). A column that is neither gets a warning."""
    names = list(table)
    if len(names) == 1:
        require_split(names[0], table[names[0]], argument)
    ends = named_ends(names) or _first_two(table, argument)
    rest = {name: next(iter(table[name]), 0) for name in names if name not in ends}
    weight = weight_keys(rest)[:1]
    # After `source` and `target`, exports put any attribute, such as a key or a year.
    by_position = heading(ends[0]) != "source" if weighted else is_number(rest.get(names[-1]))
    if not weight and by_position and list(rest) == names[2:] == names[-1:]:
        weight = names[2:]
    if unused := [name for name in rest if name not in weight]:
        warn(
            f"in `{argument}`, the ends are {ends}, and the columns {unused} are not used; "
            "drop them, or name the right ones source, target and weight with frame.rename"
        )
    _check_vertices([*table[ends[0]], *table[ends[1]]], argument)
    columns = [table[name] for name in ends] + [list(map(as_number, table[w])) for w in weight]
    return list(zip(*columns, strict=True))


def _first_two(table: Table, argument: str) -> list[Hashable]:
    ends = [name for name in table if heading(name) not in ("weight", "")][:2]
    if len(ends) < 2 or len(table) > 3:
        raise ValueError(
            f"cannot read `{argument}` from the columns {list(table)[:6]}; give the columns "
            "source, target and maybe weight, or just those in order. An adjacency matrix needs "
            "the same labels on its rows and columns, as pd.read_csv(file, index_col=0) gives"
        )
    cells = {str(v) for name in ends for v in table[name]}
    symmetric, hollow = matrix_traits(list(table.values()))
    if any(isinstance(name, str) and (name in cells or is_number(name)) for name in table):
        warn(
            f"in `{argument}`, the headings {list(table)} look like an edge, which is then lost; "
            "read the file with header=None, or name the columns source, target and weight"
        )
    elif hollow or (symmetric and len(table) == 3):
        warn(
            f"`{argument}` is read as one edge in each row; name the columns source, target and "
            "weight for that, or give an adjacency matrix the same labels on its rows and columns"
        )
    return ends


def matrix_traits(rows: Sequence[Sequence[Data]]) -> tuple[bool, bool]:
    """Whether the rows are a square of numbers that is symmetric, and one with a zero diagonal."""
    if any(len(row) != len(rows) or not all(isinstance(x, Real) for x in row) for row in rows):
        return False, False
    symmetric = all(x == rows[j][i] for i, row in enumerate(rows) for j, x in enumerate(row))
    return symmetric, not any(row[i] for i, row in enumerate(rows))


def _check_vertices(cells: Sequence[Data], argument: str) -> None:
    if any(map(is_blank, cells)):
        raise ValueError(f"in `{argument}`, an edge lacks an end; drop such rows with dropna()")
    spellings: dict[str, Data] = {}
    for v in cells:
        if (other := spellings.setdefault(normalize("NFKC", str(v)).strip(), v)) != v:
            warn(
                f"in `{argument}`, {other!r} and {v!r} are two vertices; if they are one, spell "
                "them alike, as with dtype=str, skipinitialspace=True or str.normalize('NFKC')"
            )
            return
