"""The lemmas and definitions that the proofs are made of, before they are dealt out to files."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Container
from typing import Literal, NamedTuple, TypeAlias

from .syntax import post_order

#: A small clause, a solver step that is made of clauses, or any other part of a proof.
Kind: TypeAlias = Literal["clause", "step", "proof"]


class Entry(NamedTuple):
    kind: Kind
    text: str
    #: The names of the entries that it uses.
    uses: tuple[str, ...]


class Library:
    """An entry is named after its content, so whatever is said twice is there once."""

    def __init__(self) -> None:
        self.entries: dict[str, Entry] = {}

    def add(self, name: str, kind: Kind, text: str) -> str:
        self.entries.setdefault(name, Entry(kind, text, self.names_in(text)))
        return name

    def lemma(self, kind: Kind, statement: str, script: str) -> str:
        name = _named(kind[0], statement + script)
        return self.add(name, kind, lemma_text(name, statement, script))

    def abbreviation(self, body: str) -> str:
        name = _named("t", body)
        return self.add(name, "proof", f"Definition {name} := {body}.")

    def names_in(self, text: str) -> tuple[str, ...]:
        return tuple(x for x in dict.fromkeys(re.findall(r"[\w']+", text)) if x in self.entries)

    def needed_by(self, text: str, known: Container[str]) -> list[str]:
        """The entries that a text rests on but for the known ones, each after those it uses."""
        return post_order(self.names_in(text), lambda name: self.entries[name].uses, known)


def lemma_text(name: str, statement: str, script: str) -> str:
    return f"Lemma {name} : {statement}.\nProof. {script}. Qed."


def _named(letter: str, content: str) -> str:
    return f"{letter}'{hashlib.sha256(content.encode()).hexdigest()[:10]}"
