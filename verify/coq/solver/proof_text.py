"""A refutation as a term of Coq."""

from __future__ import annotations

from collections.abc import Callable

from ...trusted.terms import Term
from ..syntax import binder, call, spelt, type_of, variables_in
from .clauses import NO, YES, Clauses, Instance
from .resolution import Clause, Forced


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
        self._lets: list[str] = []
        self._symbols = 0
        #: The facts that the proof needs, and their names in it.
        self.used: dict[Term, str] = {}

    def lemma(self, events: list[Forced | Clause]) -> tuple[str, str]:
        """The statement and its proof."""
        *steps, last = events
        assert isinstance(last, Clause)
        goal = self._text(self._goal)
        lines = [self._forced(x) if isinstance(x, Forced) else self._learn(x) for x in steps]
        lines.append(self._violated(last))
        symbols = variables_in(self._goal, *self.used)
        # A fact that is not needed may have left one of its symbols in a clause.
        strays = [x for x in self._names if x.op == "variable" and x not in set(symbols)]
        lets = [f"let {self._names[x]} := @anything {type_of(x.sort)} _ in" for x in strays]
        proof = "\n".join([*lets, *self._lets, f"NNPP {goal} (fun denial : not {goal} =>", *lines])
        names = " ".join([*map(self._text, symbols), *self.used.values()])
        formulas = " -> ".join(self._in_full(x) for x in [*self.used, self._goal])
        start = f"fun {names} =>\n" if names else ""
        return binder("forall", symbols, self._text, formulas), f"({start}{proof}))"

    def _in_full(self, t: Term) -> str:
        return self._text(t) if t.op == "variable" else spelt(t, self._in_full)

    def _text(self, t: Term) -> str:
        if t not in self._names:
            if t.op == "variable":
                # Numbered anew, so that facts which are not needed leave no trace.
                self._names[t], self._symbols = f"v{self._symbols}", self._symbols + 1
            elif not t.args:
                self._names[t] = spelt(t, self._text)
            else:
                body = spelt(t, self._text)
                self._names[t] = f"e{len(self._lets)}"
                self._lets.append(f"let {self._names[t]} := {body} in")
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
