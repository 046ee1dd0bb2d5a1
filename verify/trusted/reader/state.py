"""The state of a loop: which cells there are at its head, and what a round does to them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ..notions import WEIGHTS
from ..terms import Term, term, variable
from .runs import Explorer, Head, RoundEnds
from .values import Bag, Listed, Locals, Mutable, Value, Weights, as_set, is_number


class State:
    """All cells at the head of a loop. In a round, those with data hold variables instead.
    Afterwards, only those do that some round changes."""

    def __init__(self, reader: Explorer, name: str, rest: Bag | None) -> None:
        self._objects = [x for run in reader.runs for x in run.objects]
        cells = [(x, key) for x in self._objects for key in x.cells if _data(x, key) is not None]
        data = [term(_data(*cell)) for cell in cells]  # type: ignore[arg-type]
        names = [_name_of(*cell, self._objects) for cell in cells]
        fresh = [variable(text, x.sort) for text, x in zip(names, data, strict=True)]
        held = {x: owner.cells[key] for x, (owner, key) in zip(fresh, cells, strict=True)}
        shrinking = fresh[cells.index((rest, "items"))] if rest else None
        lists = frozenset(x for x in fresh if isinstance(held[x], Listed))
        head = Head(name, dict(zip(fresh, data, strict=True)), shrinking, lists)
        self.head, self.in_round = reader.meet(head)
        self.cells = dict(zip(self.head.starts, cells, strict=True))
        for x, (owner, key) in self.cells.items():
            if self.in_round or x in self.head.changing:
                owner.cells[key] = _holding(owner.cells[key], x)
        self._before = [{**x.cells} for x in self._objects]

    def end_round(self, *, again: bool) -> None:
        """End this path, unless the shape of some object has changed."""
        for x, before in zip(self._objects, self._before, strict=True):
            if isinstance(x, Locals):
                # What a round binds first is not known to the next one, so reading it is refused.
                x.cells = {name: x.cells[name] for name in before}
        values = {x: _data(*cell) for x, cell in self.cells.items()}
        rest = self.head.rest
        for x, before in zip(self._objects, self._before, strict=True):
            if [*x.cells] != [*before] or not all(map(_alike, x.cells.values(), before.values())):
                return
        if again and rest is not None and not _is_one_less(term(values[rest]), rest):  # type: ignore[arg-type]
            raise TypeError("each round must take exactly one element out of the loop's set")
        raise RoundEnds(self.head, values, again=again)  # type: ignore[arg-type]


def _is_one_less(S: Term, rest: Term) -> bool:
    return S.op == "without" and S.args[0] is rest


def _data(owner: Mutable, key: str) -> Term | None:
    """The term that a cell holds. An oracle, an object or a record is no data."""
    value = owner.cells[key]
    if isinstance(value, Listed):
        return as_set(value)
    if isinstance(value, Term):
        return value if isinstance(value.sort, str) or value.sort == WEIGHTS else None
    return term(value) if is_number(value) and type(value) is not bool else None


def _holding(value: Value, x: Term) -> Value:
    return replace(value, indices=x) if isinstance(value, Listed) else x


def _alike(now: Value, before: Value) -> bool:
    """Whether a cell that held a variable still holds data of that kind, or else is unchanged."""
    if isinstance(before, Listed):
        return type(now) is Listed and now.item is before.item and now.order is before.order
    if isinstance(before, Term) and (isinstance(before.sort, str) or before.sort == WEIGHTS):
        is_data = isinstance(now, Term) or (is_number(now) and type(now) is not bool)
        return is_data and term(now).sort == before.sort
    return now is before


def _name_of(owner: Mutable, key: str, objects: Sequence[Mutable]) -> str:
    """For people: a list or a dict goes by the name that holds it."""
    if isinstance(owner, Bag | Weights) and key in ("items", "weights"):
        holders = (name for x in objects for name, value in x.cells.items() if value is owner)
        key = next(holders, "rest")
    return key.lstrip("_") or key
