"""From theorems to lines. Equal terms and equal steps get one line."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import cache
from itertools import count

from ...language.claim import Claim
from ...trusted.kernel import Theorem
from ...trusted.notions import EQUATIONS
from ...trusted.terms import Name, Sort, Term, variable
from ..subterms import premises_in
from .file import Derivation, Line, too_large_to_save
from .limits import Limits, TooLargeError


def derivation_of(claim: Claim, theorems: Sequence[Theorem]) -> Derivation:
    """It raises an InputError rather than give what `smsp recheck` would refuse to read."""
    stated = (x for theorem in theorems for x in (theorem.goal, *theorem.hypotheses))
    writer = _Writer(frozenset[Term]().union(*(formula.free for formula in stated)))
    try:
        labels = list(map(writer.step, theorems))
    except (TooLargeError, RecursionError):
        raise too_large_to_save(claim.id) from None
    return Derivation(claim.id, claim.is_conjecture, labels, writer.lines)


@cache
def _bound(sort: Sort, index: int) -> Term:
    return variable("x", sort)


def _inputs(theorem: Theorem) -> tuple[object, ...]:
    """A step does not say which solver decided it."""
    return theorem.inputs[:3] if theorem.rule == "solve" else theorem.inputs


class _Writer:
    def __init__(self, given: frozenset[Term]) -> None:
        self.lines: list[Line] = []
        self._given = given
        self._labels: dict[Term | Theorem | str, str] = {}
        self._counts = Counter[str]()
        self._limits = Limits()

    def step(self, theorem: Theorem) -> str:
        # A long proof is deeper than Python's stack.
        waiting = [theorem]
        while waiting:
            last = waiting[-1]
            if new := [x for x in premises_in(last.inputs) if x not in self._labels]:
                waiting += reversed(new)
            elif waiting.pop() not in self._labels:
                self._limits.measure(last.goal)
                content = [last.rule, *map(self._input, _inputs(last))]
                if (key := repr(content)) not in self._labels:
                    self._labels[key] = self._add("s", content)
                self._labels[last] = self._labels[key]
        return self._labels[theorem]

    def _input(self, x: object) -> object:
        if isinstance(x, tuple):
            return list(map(self._input, x))
        if isinstance(x, Theorem):
            return self._labels[x]
        return self._term(x) if isinstance(x, Term) else x

    def _term(self, t: Term) -> str:
        if t not in self._labels:
            self._limits.measure(t)
            self._labels[t] = self._add("t", self._content(t))
        return self._labels[t]

    def _content(self, t: Term) -> Line:
        if t.op == "constant":
            return ["constant", self.step(EQUATIONS[t])]
        if isinstance(t.label, Name):
            return ["given" if t in self._given else "variable", t.label.text, self._input(t.sort)]
        if t.op == "number":
            return ["number", str(t.label)]
        if t.op == "lambda":
            variables: list[Term] = []
            for sort in t.sort[:-1]:
                taken, supply = t.free.union(variables), (_bound(sort, i) for i in count())
                variables.append(next(x for x in supply if x not in taken))
            return ["lambda", list(map(self._term, variables)), self._term(t(*variables))]
        return [t.op, *map(self._term, t.args)]

    def _add(self, letter: str, content: Line) -> str:
        self._counts[letter] += 1
        self.lines.append([label := f"{letter}{self._counts[letter]}", *content])
        return label
