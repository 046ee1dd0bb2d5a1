"""The `matroid` and `function` objects of an instance file, kind by kind."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypeAlias

import smsp_ref as ref
from smsp_ref.oracles import ValueOracle

from ..errors import unknown
from .counted import CountFunction
from .fields import Elements, Field

Record: TypeAlias = dict[str, Field]
# Checking the exchange axiom takes time quadratic in the number of bases.
MAX_BASES = 20_000


class Kind(NamedTuple):
    build: Callable[[Elements, Record], Any]
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()


def _kind(field: Field, kinds: Mapping[str, Kind]) -> Kind:
    entries = field.entries()
    if "kind" not in entries:
        keys = {key for kind in kinds.values() for key in (*kind.required, *kind.optional)}
        field.record(["kind"], sorted(keys))
    return entries["kind"].choice("kind", kinds)


def _build(field: Field, E: Elements, kinds: Mapping[str, Kind]) -> Any:
    kind = _kind(field, kinds)
    record = field.record(["kind", *kind.required], kind.optional)
    with record[kind.required[-1]].blamed():
        return kind.build(E, record)


def read_matroid(field: Field, E: Elements) -> ref.Matroid:
    matroid: ref.Matroid = _build(field, E, _MATROIDS)
    return matroid


def read_function(field: Field, E: Elements) -> ValueOracle:
    f: ValueOracle = _build(field, E, _FUNCTIONS)
    return f


def is_of_counts(function: Field) -> bool:
    return _kind(function, _FUNCTIONS) is _FUNCTIONS["counts"]


def _labels(field: Field) -> list[str]:
    return [item.label() for item in field.items()]


def _ends(field: Field) -> tuple[str, str]:
    ends = _labels(field)
    if len(ends) != 2:
        field.fail(f"an edge has two ends, not {len(ends)}")
    return ends[0], ends[1]


def _capacities(E: Elements, record: Record) -> list[tuple[list[str | int], int]]:
    sets = (item.record(["elements", "capacity"]) for item in record["sets"].items())
    return [(E.subset(S["elements"]), S["capacity"].count()) for S in sets]


def _few_bases(field: Field, count: int) -> None:
    if count > MAX_BASES:
        field.fail(f"more than {MAX_BASES} bases; use a kind with structure, such as linear")


def _bases(E: Elements, record: Record) -> ref.Matroid:
    bases = record["bases"].items()
    _few_bases(record["bases"], len(bases))
    return ref.BasesMatroid(E.names, map(E.subset, bases))


def _revlex(E: Elements, record: Record) -> ref.Matroid:
    string = record["string"].text().strip()
    _few_bases(record["string"], string.count("*"))
    return ref.BasesMatroid.from_revlex(E.names, record["rank"].count(), string)


def _linear_matroid(E: Elements, record: Record) -> ref.Matroid:
    word = record["field"].text().strip().upper()
    field = word if word == "Q" or not word[:1].isdigit() else record["field"].count()
    with record["field"].blamed():
        ref.LinearMatroid({}, field)
    return ref.LinearMatroid(E.mapping(record["columns"], Field.numbers), field)


def _coverage(E: Elements, record: Record) -> ValueOracle:
    covers = E.mapping(record["covers"], _labels)
    if "weights" not in record:
        return ref.CoverageFunction(covers)
    weights = {x: value.number() for x, value in record["weights"].entries().items()}
    items = dict.fromkeys(x for covered in covers.values() for x in covered)
    # A weight for nothing beside an item without one is what a misspelt item looks like.
    unweighted = [x for x in items if x not in weights]
    if unweighted and (stray := [x for x in weights if x not in items]):
        record["weights"].fail(unknown("item", stray[0], unweighted))
    with record["weights"].blamed():
        return ref.CoverageFunction(covers, weights)


def _cut(E: Elements, record: Record) -> ValueOracle:
    edges = []
    for edge in record["edges"].items():
        parts = edge.items()
        if len(parts) not in (2, 3):
            edge.fail("an edge is [element, element] or [element, element, value]")
        edges.append((E.one(parts[0]), E.one(parts[1]), parts[2].number() if parts[2:] else 1))
    return ref.CutFunction(edges, directed="directed" in record and record["directed"].flag())


def _counts(E: Elements, record: Record) -> ValueOracle:
    classes = [E.subset(C) for C in record["classes"].items()]
    times = Counter(u for C in classes for u in C)
    for u in (u for u in E.names if times[u] != 1):
        record["classes"].fail(f"{u!r} must lie in one class, and lies in {times[u]}")
    return CountFunction(classes, record["values"].numbers())


def _sum(E: Elements, record: Record) -> ValueOracle:
    terms = [read_function(term, E) for term in record["terms"].items()]
    return ref.SumFunction(terms, record["constant"].number() if "constant" in record else 0)


_MATROIDS = {
    "uniform": Kind(lambda E, r: ref.UniformMatroid(E.names, r["rank"].count()), ("rank",)),
    "bases": Kind(_bases, ("bases",)),
    "revlex": Kind(_revlex, ("rank", "string")),
    "partition": Kind(lambda E, r: ref.PartitionMatroid(E.names, _capacities(E, r)), ("sets",)),
    "laminar": Kind(lambda E, r: ref.LaminarMatroid(E.names, _capacities(E, r)), ("sets",)),
    "graphic": Kind(lambda E, r: ref.GraphicMatroid(E.mapping(r["edges"], _ends)), ("edges",)),
    "cographic": Kind(lambda E, r: ref.CographicMatroid(E.mapping(r["edges"], _ends)), ("edges",)),
    "transversal": Kind(
        lambda E, r: ref.TransversalMatroid(E.mapping(r["neighbors"], _labels)), ("neighbors",)
    ),
    "linear": Kind(_linear_matroid, ("field", "columns")),
}
_FUNCTIONS = {
    "table": Kind(lambda E, r: ref.TableFunction(E.names, r["values"].numbers()), ("values",)),
    "linear": Kind(
        lambda E, r: ref.LinearFunction(E.mapping(r["weights"], Field.number)), ("weights",)
    ),
    "max": Kind(lambda E, r: ref.MaxFunction(E.mapping(r["weights"], Field.number)), ("weights",)),
    "coverage": Kind(_coverage, ("covers",), ("weights",)),
    "cut": Kind(_cut, ("edges",), ("directed",)),
    "facility-location": Kind(
        lambda E, r: ref.FacilityLocationFunction(E.mapping(r["similarities"], Field.numbers)),
        ("similarities",),
    ),
    "counts": Kind(_counts, ("classes", "values")),
    "sum": Kind(_sum, ("terms",), ("constant",)),
}
