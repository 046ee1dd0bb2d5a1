"""The text of a term within a proof. Long terms are abbreviated, so that Coq reads each once."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from ..trusted.terms import Term
from .library import Library
from .syntax import binder, call, opened, spelt, type_of, variables_in

#: A term is abbreviated if that saves more than so many symbols.
_WORTH_A_NAME = 12


class Terms:
    """What all scopes share."""

    def __init__(self, library: Library, constant: Callable[[Term], str]) -> None:
        self.constant = constant
        self._library = library
        self._lengths: dict[Term, int] = {}
        self._abbreviations: dict[Term, str] = {}

    def abbreviation(self, t: Term) -> str | None:
        """The name of the term as a function of its free variables, if it is long."""
        self._length(t)
        return self._abbreviations.get(t)

    def _length(self, t: Term) -> int:
        if t not in self._lengths:
            parts = [opened(t)[1]] if t.op == "lambda" else t.args
            self._lengths[t] = 1 + sum(map(self._length, parts))
            if self._lengths[t] > _WORTH_A_NAME + len(t.free) and isinstance(t.sort, str):
                body = Scope(self).over("fun", variables_in(t), lambda inner: inner.in_full(t))
                self._abbreviations[t] = self._library.abbreviation(body)
                self._lengths[t] = 1 + len(t.free)
        return self._lengths[t]


@dataclass(frozen=True)
class Scope:
    """The variables that are bound at one place, and the proof of each hypothesis there."""

    terms: Terms
    variables: Mapping[Term, str] = field(default_factory=dict)
    hypotheses: Mapping[Term, str] = field(default_factory=dict)
    depth: int = 0

    def binding(self, variables: Sequence[Term]) -> Scope:
        names = {x: f"x'{self.depth + i}" for i, x in enumerate(variables)}
        return replace(self, variables={**self.variables, **names}, depth=self.depth + len(names))

    def assuming(self, formulas: Iterable[Term]) -> Scope:
        names = {x: f"H'{self.depth + i}" for i, x in enumerate(formulas)}
        return replace(self, hypotheses={**self.hypotheses, **names}, depth=self.depth + len(names))

    def naming(self, x: Term, text: str) -> Scope:
        return replace(self, variables={**self.variables, x: text})

    def knowing(self, formula: Term, proof: str) -> Scope:
        return replace(self, hypotheses={**self.hypotheses, formula: proof})

    def over(self, word: str, variables: Sequence[Term], body: Callable[[Scope], str]) -> str:
        """`word` is "fun" or "forall"."""
        inner = self.binding(variables)
        return binder(word, variables, inner.text, body(inner))

    def hypothesis(self, formula: Term) -> str:
        """Only a wrong rule can ask for one that does not hold. Coq then finds no such name."""
        return self.hypotheses.get(formula, "a_hypothesis_that_was_never_made")

    def text(self, t: Term) -> str:
        if name := self.terms.abbreviation(t):
            return call(name, *map(self.text, variables_in(t)))
        return self.in_full(t)

    def in_full(self, t: Term) -> str:
        """Without an abbreviation for the whole."""
        if t.op == "variable":
            # A variable that occurs only within a proof may have any value.
            return self.variables.get(t) or f"(@anything {type_of(t.sort)} _)"
        if t.op == "constant":
            return self.terms.constant(t)
        if t.op in ("lambda", "forall"):
            variables, body = opened(t if t.op == "lambda" else t.args[0])
            word = "fun" if t.op == "lambda" else "forall"
            return self.over(word, variables, lambda inner: inner.text(body))
        return spelt(t, self.text)
