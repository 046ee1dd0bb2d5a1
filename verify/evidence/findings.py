"""What the engines report. All of it is plain JSON data, so that it can be sent and stored."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum
from fractions import Fraction
from typing import Literal, TypeAlias, TypedDict, TypeGuard

from smsp_ref.oracles import Element

from ..arithmetic.numbers import Exact, Number, approximate, at, has_p
from ..files import Json
from ..instances.counted import Counted
from ..instances.file import instance_document
from ..instances.instance import Instance
from ..language.relations import Relation

Status: TypeAlias = Literal["holds", "refuted", "unknown", "vacuous", "error", "not-applicable"]


class ProvedStatement(TypedDict):
    statement: str
    premises: list[str]
    trusts: list[str]


class NoProof(TypedDict):
    """Why a claim that holds has no proof for every n, and what to try; and where, if known."""

    reason: str
    file: str | None
    line: int | None


class Symbol(TypedDict):
    symbol: str
    meaning: str


class ToldLine(TypedDict):
    """A formula after some words. Without a formula, it heads the indented lines after it."""

    words: str
    formula: str
    indented: bool


class ToldStep(TypedDict):
    text: str
    lines: list[ToldLine]
    #: The id of the claim from which it comes, if any.
    cites: str
    #: The symbols that it is the first to show.
    symbols: list[Symbol]


class Story(TypedDict):
    """A proof for every n, as text for a person."""

    #: What was proved, one for each part of the claim, and the symbols in that.
    formulas: list[str]
    symbols: list[Symbol]
    idea: str
    steps: list[ToldStep]


@dataclass
class Finding:
    """The result of one task for one claim or erratum. `index` counts parts or computations."""

    id: str
    index: int = 0
    status: Status = "holds"
    cases: int = 0
    max_n: int | None = None
    message: str | None = None
    counterexample: Json | None = None
    tightest: Json | None = None
    certificate: Json | None = None
    trusts: str | None = None
    proved: ProvedStatement | None = None
    no_proof: NoProof | None = None
    #: The claims on which a proof for every n rests, and its story if that was asked for.
    rests_on: list[str] = field(default_factory=list)
    story: Story | None = None
    seconds: float = field(default=0.0, compare=False)


def number(value: Number) -> Json:
    """A number in the JSON of the command line."""
    return {"exact": str(value), "value": approximate(value)}


def is_number(value: object) -> TypeGuard[Number]:
    return isinstance(value, int | Fraction | Exact) and not isinstance(value, bool)


def show(value: object, labels: Sequence[Element]) -> str:
    """A value as text, with the members of its sets named."""
    if isinstance(value, frozenset | set):
        named = all(type(u) is int and 0 <= u < len(labels) for u in value)
        members = [str(labels[u]) for u in sorted(value)] if named else sorted(map(str, value))
        return "{" + ", ".join(members) + "}"
    if hasattr(value, "_asdict"):
        return ", ".join(f"{k} = {show(v, labels)}" for k, v in value._asdict().items())
    if isinstance(value, dict):
        return ", ".join(f"{show(k, labels)}: {show(v, labels)}" for k, v in value.items())
    if isinstance(value, tuple | list):
        return "(" + ", ".join(show(item, labels) for item in value) + ")"
    return str(value.value if isinstance(value, Enum) else value)


def relation_document(instance: Instance | Counted, relation: Relation, p: Fraction | None) -> Json:
    """Both sides of a relation on an instance, at p if they depend on it."""
    labels = instance.labels

    def side(value: object) -> Json:
        if not is_number(value):
            return {"exact": show(value, labels), "value": None}
        return number(at(value, p) if p is not None else value)

    return {
        "instance": instance_document(instance),
        "p": number(p) if p is not None and depends_on_p(relation) else None,
        "where": {name: show(value, labels) for name, value in relation.where.items()},
        "lhs": side(relation.lhs),
        "relation": relation.relation,
        "rhs": side(relation.rhs),
    }


def depends_on_p(relation: Relation) -> bool:
    return has_p(relation.lhs) or has_p(relation.rhs)
