"""Facility location, and its case of one client: the largest weight in a set."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..inputs.labels import ByElement
from ..inputs.matrices import Row, axes, read_matrix, wide_array
from ..inputs.shapes import Data, is_frame
from ..inputs.tables import checked_cells, tidy
from ..inputs.vectors import read_weights
from ..oracles import Element, GainChain, Subset, Value, gain_chain
from ..values import total
from .base import last_gains

_ARGUMENT = "similarities"
_FORMS = "a matrix or frame with a row for each element, a mapping element → row, or a graph"


class FacilityLocationFunction:
    """Each client counts its best similarity to the set. Elements are rows, and clients columns."""

    def __init__(self, similarities: Data) -> None:
        similarities = tidy(similarities, _ARGUMENT)
        self._tables = [_read_table(similarities)]
        # A frame is also a mapping of its columns, so they can be elements if no row is so named.
        if is_frame(similarities) and set(similarities.index).isdisjoint(similarities.columns):
            self._tables.append(_read_table(similarities.T))

    def __call__(self, S: Subset) -> Value:
        return self._table_of(next(iter(S))).value(S) if S else 0

    def _table_of(self, u: Element) -> _Lists | _Array:
        return self._tables[-1] if u in self._tables[-1].rows else self._tables[0]


class MaxFunction(FacilityLocationFunction):
    """The largest weight in a set, and 0 for the empty set."""

    def __init__(self, weights: Data) -> None:
        rows = ((u, ((0,), (w,))) for u, w in read_weights(weights, "weights").items())
        self._tables = [_Lists(ByElement("weights", rows), clients=1)]


class _Lists:
    """Any numbers, in dense or sparse rows."""

    def __init__(self, rows: ByElement[Row], clients: int) -> None:
        self.rows, self.clients = rows, clients

    def cells(self, u: Element) -> Iterable[tuple[int, Value]]:
        """The clients of u by position, with their values."""
        return zip(*self.rows[u], strict=True)

    def value(self, S: Subset) -> Value:
        best: dict[int, Value] = {}
        for u in S:
            for j, x in self.cells(u):
                if x > best.get(j, 0):
                    best[j] = x
        return total(best.values())

    def chain(self) -> GainChain:
        return _Records(self)


class _Record:
    """A client's best value from M_since on, and the record that it broke."""

    __slots__ = ("earlier", "since", "value")

    def __init__(self, value: Value, since: int, earlier: _Record | None = None) -> None:
        self.value, self.since = value, since
        self.earlier: _Record = earlier or self


class _Records(GainChain):
    """Only the changes are stored, so a chain takes no more room than its rows."""

    def __init__(self, table: _Lists) -> None:
        self._cells, self._size = table.cells, 0
        self._records = [_Record(0, 0)] * table.clients

    def add(self, u: Element) -> None:
        self._size += 1
        for j, x in self._cells(u):
            if x > (record := self._records[j]).value:
                self._records[j] = _Record(x, self._size, record)

    def gain(self, u: Element, i: int) -> Value:
        if not i:
            return sum([x for _, x in self._cells(u) if x])
        records, gains = self._records, []
        for j, x in self._cells(u):
            record = records[j]
            while record.since > i:
                record = record.earlier
            if x > record.value:
                gains.append(x - record.value)
        return sum(gains)


class _Array:
    """A NumPy array of a wide type, which does the arithmetic through its own methods."""

    def __init__(self, labels: Sequence[Element], array: Data) -> None:
        self.rows, self.zeros = ByElement(_ARGUMENT, zip(labels, array, strict=True)), array[0] * 0

    def cells(self, u: Element) -> Iterable[tuple[int, Value]]:
        return enumerate(self.rows[u].tolist())

    def value(self, S: Subset) -> Value:
        best = self.zeros
        for u in S:
            best = self.rows[u].clip(best)
        return total(best.tolist())

    def chain(self) -> GainChain:
        return _Vectors(self)


class _Vectors(GainChain):
    """The best values of all clients, for each set of the chain."""

    def __init__(self, table: _Array) -> None:
        self._rows, self._best = table.rows, [table.zeros]

    def add(self, u: Element) -> None:
        self._best.append(self._rows[u].clip(self._best[-1]))

    def gain(self, u: Element, i: int) -> Value:
        best = self._best[i]
        return (self._rows[u].clip(best) - best).sum().item()


def _read_table(given: Data) -> _Lists | _Array:
    if (array := wide_array(given)) is not None:
        return _Array(axes(given, _ARGUMENT)[0], array)
    labels, clients, entries = read_matrix(given, _ARGUMENT, _FORMS)

    def row(u: Element, positions: Sequence[int], values: Sequence[Value]) -> Row:
        def what(k: int) -> str:
            return f"in `{_ARGUMENT}`, the value of {u!r} for {clients[positions[k]]!r}"

        return positions, checked_cells(values, what)

    rows = ((u, row(u, *cells)) for u, cells in zip(labels, entries, strict=True))
    return _Lists(ByElement(_ARGUMENT, rows), len(clients))


@last_gains.register(FacilityLocationFunction)
def _above_the_runners_up(f: FacilityLocationFunction, elements: Sequence[Element]) -> list[Value]:
    # For each client: its best value, the place of an element that offers it, and its second best.
    leaders: dict[int, tuple[Value, int, Value]] = {}
    for place, u in enumerate(elements):
        for j, x in f._table_of(elements[0]).cells(u):
            best, leader, second = leaders.get(j, (0, place, 0))
            leaders[j] = (x, place, best) if x > best else (best, leader, max(second, x))
    gains = [0] * len(elements)
    for best, leader, second in leaders.values():
        gains[leader] += best - second
    return gains


@gain_chain.register(FacilityLocationFunction)
class _Served(GainChain):
    """The chain of the rows or of the columns, whichever the first element names."""

    def __init__(self, f: FacilityLocationFunction) -> None:
        self._f = f
        self._chain: GainChain | None = None

    def add(self, u: Element) -> None:
        (self._chain or self._start(u)).add(u)

    def gain(self, u: Element, i: int) -> Value:
        return (self._chain or self._start(u)).gain(u, i)

    def _start(self, u: Element) -> GainChain:
        self._chain = self._f._table_of(u).chain()
        return self._chain
