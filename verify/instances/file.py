"""The instance file, format 1; see docs/formats.md."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import smsp_ref as ref
from smsp_ref.functions.base import last_gains
from smsp_ref.kinds import is_unchanged
from smsp_ref.oracles import Element, ValueOracle

from ..arithmetic.rationals import Rational
from ..errors import InputError
from ..files import Json, json_text, write_text
from .counted import Counted, as_counted
from .fields import Elements, Field
from .instance import MAX_N, Instance, check_size
from .kinds import is_of_counts, read_function, read_matroid
from .names import Name, names_of
from .text import parse_json, read_bytes

FORMAT = 1
# Up to here a function of counts is written as a table, which every release reads.
MAX_TABLE_N = 8


class Problem(NamedTuple):
    """The oracles of an instance file, of any size, on the file's own element names."""

    elements: list[Element]
    f: ValueOracle
    matroid: ref.Matroid


@contextmanager
def located(where: object) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{where}: {error}") from None


class InstanceFile:
    """A file that is read as far as its elements.

    Checking a large table or list of bases takes long, so a limit on `n` is tested before that.
    """

    def __init__(self, data: bytes) -> None:
        document = Field(parse_json(data))
        # A newer format may have other keys, so its number is read first.
        version = document.entries().get("format")
        if version and version.count() != FORMAT:
            advice = "; upgrade smsp to read this newer file" if version.count() > FORMAT else ""
            version.fail(f"the format is {version.count()}, and this smsp reads {FORMAT}{advice}")
        self._record = document.record(["format", "elements", "matroid", "function"], ["weights"])
        self._E = Elements(self._record["elements"])
        self.n = len(self._E.names)

    def problem(self, monotone: bool = False) -> Problem:
        E, function = self._E, self._record["function"]
        matroid = read_matroid(self._record["matroid"], E)
        f = read_function(function, E)
        problem = Problem(list(E.names), f, matroid)
        # The other kinds refuse negative values as they are built; a large f is checked as it runs.
        if isinstance(f, ref.LinearFunction | ref.SumFunction) and self.n <= MAX_N:
            with function.blamed():
                Instance.of(*problem)
        if monotone:
            for u, gain in zip(E.names, last_gains(f, E.names), strict=True):
                if gain < 0:
                    cause = f"{u!r} adds {gain} to all other elements"
                    function.fail(f"f is not monotone: {cause}; drop --monotone")
        self._weights()  # A problem has no use for them, but a faulty file is refused.
        return problem

    def instance(self, monotone: bool = False) -> Instance:
        check_size(self.n)
        return Instance.of(*self.problem(monotone), self._weights() or None)

    def counted(self, monotone: bool = False) -> Counted | None:
        is_counted = is_of_counts(self._record["function"])
        return as_counted(*self.problem(monotone)) if is_counted else None

    def _weights(self) -> list[Rational]:
        if "weights" not in self._record:
            return []
        weights = list(self._E.mapping(self._record["weights"], Field.number).values())
        if min(weights, default=0) < 0:
            self._record["weights"].fail(f"the weight {min(weights)} is negative")
        return weights


def read_problem(path: str | os.PathLike[str], *, monotone: bool = False) -> Problem:
    """The oracles of a file. With `monotone`, a function that is not monotone is refused."""
    with located(path):
        return InstanceFile(read_bytes(Path(path))).problem(monotone)


def read_instance(path: str | os.PathLike[str], *, monotone: bool = False) -> Instance:
    """A file that is small enough for exact analysis, with all its values listed and checked."""
    with located(path):
        return InstanceFile(read_bytes(Path(path))).instance(monotone)


def read_counted(path: str | os.PathLike[str]) -> Counted | None:
    """A file of any size, if its function and its matroid treat the elements of a class alike."""
    with located(path):
        return InstanceFile(read_bytes(Path(path))).counted()


def _number(value: Rational) -> int | str:
    return value if isinstance(value, int) else str(value)


def _matroid_document(instance: Instance, names: list[Name]) -> Json:
    """The bases, unless there is a graph or matrix, which some linear algorithms need."""
    form = instance.presentation

    def by_name(data: Mapping[int, Iterable[object]]) -> dict[str, list[str]]:
        return {str(names[u]): list(map(str, row)) for u, row in data.items()}

    if is_unchanged(form, ref.GraphicMatroid):
        return {"kind": "graphic", "edges": by_name(form.edges)}
    if is_unchanged(form, ref.CographicMatroid):
        return {"kind": "cographic", "edges": by_name(form.edges)}
    if is_unchanged(form, ref.TransversalMatroid):
        return {"kind": "transversal", "neighbors": by_name(form.neighbors)}
    if is_unchanged(form, ref.LinearMatroid):
        return {"kind": "linear", "field": form.field, "columns": by_name(form.columns)}
    if is_unchanged(form, ref.PartitionMatroid):
        sets = [{"elements": [names[u] for u in sorted(S)], "capacity": c} for S, c in form.sets]
        return {"kind": "partition", "sets": sets}
    bases = [B for B in instance.independent.independent_sets if len(B) == instance.ranks[-1]]
    return {"kind": "bases", "bases": [[names[u] for u in sorted(B)] for B in bases]}


def _counted_document(instance: Counted) -> Json:
    names = list(names_of(instance.labels).values())
    classes = [[names[u] for u in C] for C in instance.classes]
    sets = [
        {"elements": [u for i in limit.classes for u in classes[i]], "capacity": limit.capacity}
        for limit in instance.limits
    ]
    values = list(map(_number, instance.values))
    return {
        "format": FORMAT,
        "elements": names,
        "matroid": {"kind": "laminar", "sets": sets},
        "function": {"kind": "counts", "classes": classes, "values": values},
    }


def instance_document(instance: Instance | Counted) -> Json:
    """The instance as the JSON of a file."""
    if isinstance(instance, Counted):
        if instance.n > MAX_TABLE_N:
            return _counted_document(instance)
        instance = instance.listed()
    names = list(names_of(instance.labels).values())
    document = {
        "format": FORMAT,
        "elements": names,
        "matroid": _matroid_document(instance, names),
        "function": {"kind": "table", "values": list(map(_number, instance.values))},
    }
    if instance.weights:
        pairs = zip(names, instance.weights, strict=True)
        document["weights"] = {str(u): _number(w) for u, w in pairs}
    return document


def from_document(document: Json) -> Instance:
    return InstanceFile(json_text(document).encode()).instance()


def write_instance(instance: Instance | Counted, path: str | os.PathLike[str]) -> None:
    """Save an instance for `read_instance`. A label that is no string or integer becomes text."""
    write_text(Path(path), json_text(instance_document(instance)))
