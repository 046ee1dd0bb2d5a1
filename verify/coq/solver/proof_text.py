"""A refutation as a term of Coq."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from itertools import count

from ...trusted.terms import Term
from ..syntax import binder, call, parts_first, spelt, type_of, variables_in
from .clauses import NO, YES, Clauses, Instance
from .resolution import Clause, Forced

_TERM_NAME = re.compile(r"(?<![\w'])e\d+\b")


class ProofText:
    """A clause has the type L1 -> … -> Ln -> False.

    The proof of the literal 7 is called y7, and that of −7 is n7.
    """

    def __init__(
        self, clauses: Clauses, facts: list[Term], goal: Term, lemma: Callable[[Instance], str]
    ) -> None:
        self._clauses, self._facts, self._goal, self._lemma = clauses, facts, goal, lemma
        self._names: dict[Term, str] = {}
        self._learnt: dict[Clause, str] = {}
        #: The text of each compound term, after those of its parts.
        self._values: dict[Term, str] = {}
        self._terms: dict[str, Term] = {}
        self._symbol_numbers = count()
        #: The facts that the proof needs, and their names in it.
        self.used: dict[Term, str] = {}

    def lemma(self, events: list[Forced | Clause]) -> tuple[str, str]:
        """The statement and its script. A term that comes up twice in them has a `let`."""
        *steps, last = events
        assert isinstance(last, Clause)
        goal = self._text(self._goal)
        lines = [self._forced(x) if isinstance(x, Forced) else self._learn(x) for x in steps]
        lines = [f"NNPP {goal} (fun denial : not {goal} =>", *lines, f"{self._violated(last)})"]
        formula, proof = " -> ".join(map(self._text, [*self.used, self._goal])), "\n".join(lines)

        everything = " ".join([formula, proof, *self._values.values()])
        uses = Counter(_TERM_NAME.findall(everything))

        def inlined(text: str) -> str:
            return _TERM_NAME.sub(
                lambda x: x[0] if uses[x[0]] > 1 else inlined(self._values[self._terms[x[0]]]), text
            )

        def lets(terms: list[Term]) -> str:
            return "".join(
                f"let {self._names[t]} := {inlined(self._values[t])} in\n" for t in terms
            )

        shared = [t for t in self._values if uses[self._names[t]] > 1]
        stated = set(parts_first([self._goal, *self.used]))
        outer, inner = [t for t in shared if t in stated], [t for t in shared if t not in stated]
        symbols = variables_in(self._goal, *self.used)
        # A fact that is not needed may have left one of its symbols in a clause.
        strays = [x for x in self._names if x.op == "variable" and x not in stated]
        start = "".join(
            f"let {self._names[x]} := @anything {type_of(x.sort)} _ in " for x in strays
        )
        names = " ".join([*map(self._text, [*symbols, *outer]), *self.used.values()])
        script = f"intros {names}; " * bool(names) + f"exact ({start}{lets(inner)}{inlined(proof)})"
        return binder("forall", symbols, self._text, lets(outer) + inlined(formula)), script

    def _text(self, t: Term) -> str:
        if t not in self._names:
            if t.args:
                self._values[t] = spelt(t, self._text)
                self._names[t] = f"e{len(self._values)}"
                self._terms[self._names[t]] = t
            elif t.op == "variable":
                # Numbered anew, so that facts which are not needed leave no trace.
                self._names[t] = f"v{next(self._symbol_numbers)}"
            else:
                self._names[t] = spelt(t, self._text)
        return self._names[t]

    def _typed(self, x: int) -> str:
        formula = self._text(self._clauses.formulas[abs(x)])
        return f"({_name(x)} : {formula if x > 0 else f'not {formula}'})"

    def _proof_of(self, t: Term, truth: bool) -> str:
        if t.op != "not":
            return _name(self._clauses.number(t, truth))
        inner = self._proof_of(t.args[0], not truth)
        return inner if truth else call("not_not", self._text(t.args[0]), inner)

    def _violated(self, clause: Clause) -> str:
        """The proof of False from those of the clause's literals."""
        if clause in self._learnt:
            return call(self._learnt[clause], *map(_name, clause.literals))
        source = self._clauses.sources[clause]
        if isinstance(source, Instance):
            proofs = [self._proof_of(*x) for x in source.shape(*source.terms)]
            return call(self._lemma(source), *map(self._text, source.terms), *proofs)
        if source == len(self._facts):
            return call("denial", self._proof_of(self._goal, YES))
        fact = self._facts[source]
        return call(self._proof_of(fact, NO), self.used.setdefault(fact, f"a{len(self.used)}"))

    def _forced(self, forced: Forced) -> str:
        x, reason = forced
        proof = f"(fun {self._typed(-x)} => {self._violated(reason)})"
        if x > 0:
            proof = call("NNPP", self._text(self._clauses.formulas[x]), proof)
        return f"let {_name(x)} := {proof} in"

    def _learn(self, clause: Clause) -> str:
        assert clause.conflict
        body = " ".join([*map(self._forced, clause.chain), self._violated(clause.conflict)])
        self._learnt[clause] = name = f"k{len(self._learnt)}"
        return f"let {name} := fun {' '.join(map(self._typed, clause.literals))} => {body} in"


def _name(literal: int) -> str:
    return f"y{literal}" if literal > 0 else f"n{-literal}"
