"""Identifiers of Coq for the things that Statements.v defines. No two things get the same."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable
from itertools import chain, count

from ..printing.notation import NOTIONS, Notion, name_of
from ..trusted import notions
from ..trusted.terms import Term
from .definitions import definition_of

_OF_COQ = """as at by cofix else end exists exists2 fix for forall fun if in let match mod return
    then using where with Axiom CoFixpoint Definition Fixpoint Hypothesis Parameter Theorem Variable
    Prop SProp Set Type True False R Rge Rplus Rminus Rmult Rdiv eq iff not conj proj1 proj2 fst snd
    f_equal eq_refl iff_refl tt"""
_OF_OUR_FILES = """element set has subset empty add without union intersection difference some ite
    If anything recursion choice set_induction recursion_equation ite_guard same_sides Instance
    loop pair Pair first second state Start Step always tidied is_mean same_mass everything"""
#: The kernel passes these to each algorithm. In Coq they are variables of the section.
ORACLES = frozenset([notions.E, notions.f, notions.independent, notions.priority])
RESERVED = frozenset([*_OF_COQ.split(), *_OF_OUR_FILES.split()])


def identifier(text: str) -> str:
    """Latin and Greek letters and digits stay."""
    name = re.sub(r"[^A-Za-z0-9Α-ΡΣ-Ωα-ω]+", "_", text.replace("'s ", " ")).strip("_")
    return name if name[:1].isalpha() else f"x{name}"


class Names:
    def __init__(self) -> None:
        self._given: dict[Hashable, str] = {}
        self.taken = set(RESERVED)

    def give(self, thing: Hashable, wishes: Iterable[str]) -> str:
        """The first of the wishes that is free, or else the last with a number."""
        if thing not in self._given:
            *_, last = wishes = [identifier(x) for x in wishes]
            numbered = (f"{last}_{i}" for i in count(2))
            self._given[thing] = next(x for x in chain(wishes, numbered) if x not in self.taken)
            self.taken.add(self._given[thing])
        return self._given[thing]

    def given(self, thing: Hashable) -> str | None:
        return self._given.get(thing)

    def of_claim(self, id: str) -> str:
        """It is also the name of a file, so letter case must not be all that tells it apart."""
        suffix = re.sub(r"[^A-Za-z0-9]+", "_", id).strip("_")[:80] or "unnamed"
        others = {x.lower() for x in self.taken if x != self.given(id)}
        options = chain([f"claim_{suffix}"], (f"claim_{suffix}_{i}" for i in count(2)))
        return self.give(id, [next(x for x in options if x.lower() not in others)])

    def of(self, symbol: Term, recast: bool = False) -> str:
        """A constant leaves its name to a notion that is a special case of it. One that is
        `recast` in Statements.v has another name there than in the proofs."""
        key = (symbol, "recast") if recast else symbol
        if key in self._given:
            return self._given[key]
        name = "union_of" if symbol is notions.union_of else identifier(name_of(symbol))
        if symbol.op == "constant" and any(x.name == name and not is_alias(x) for x in NOTIONS):
            name = f"general_{name}"
        return self.give(key, [name])


def is_alias(notion: Notion) -> bool:
    """Whether a notion only gives another name to a constant."""
    head, *arguments = notion.body.args or [notion.body]
    if notion.body.op != "apply" or head.op != "constant":
        return False
    pairs = zip(definition_of(head).parameters, arguments, strict=True)
    given = [id(y) for x, y in pairs if not (x is y and x in ORACLES)]
    return given == list(map(id, notion.parameters))
