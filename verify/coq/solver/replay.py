"""From a solver step to a lemma over symbols, with a proof by resolution."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from itertools import combinations
from typing import NamedTuple

from ...printing.notation import name_of
from ...trusted.smtlib import Logic
from ...trusted.terms import REAL, Term
from ..library import Library
from ..syntax import (
    binder,
    over_symbols,
    parts_first,
    symbol,
    variables_in,
)
from .abstraction import Abstraction, rebuilt
from .advice import Adviser, is_beyond_linear, is_indeterminate
from .clauses import NO, YES, Clauses, Instance, Literal, is_quotient
from .polynomials import script_against
from .proof_text import ProofText
from .resolution import Clause, Forced, NoProofError, refutation


class Replayed(NamedTuple):
    """The lemma, at these values and given the facts with these numbers, proves the goal."""

    lemma: str
    values: list[Term]
    facts: list[int]


class Replayer:
    def __init__(self, library: Library) -> None:
        self._library, self._adviser = library, Adviser()
        self._clauses: dict[str, str] = {}
        self._lemma_for = cache(self._new_lemma)

    def replayed(self, facts: Sequence[Term], goal: Term, logic: Logic) -> Replayed:
        abstraction = Abstraction(logic)
        goal, *facts = map(abstraction, [goal, *facts])
        lemma, used = self._lemma_for(logic, goal, *facts)
        values = [abstraction.meanings[x] for x in variables_in(goal, *used)]
        numbers = {fact: i for i, fact in enumerate(facts)}
        return Replayed(lemma, values, [numbers[fact] for fact in used])

    def _new_lemma(self, logic: Logic, goal: Term, *given: Term) -> tuple[str, list[Term]]:
        facts = list(given)
        if logic == "sets":
            facts, congruent = self._adviser.what_matters(facts, goal)
            clauses, events = self._refuted(facts, goal, congruent, algebra=False)
        else:
            clauses, events = self._refuted_by_algebra(facts, goal)
        text = ProofText(clauses, facts, goal, self._clause)
        statement, script = text.lemma(events)
        return self._library.lemma("step", statement, script), list(text.used)

    def _clause(self, instance: Instance) -> str:
        symbols = [symbol(i, x.sort) for i, x in enumerate(instance.terms)]
        literals = instance.shape(*symbols)
        premises = [over_symbols(t if truth else ~t) for t, truth in literals]
        statement = binder("forall", symbols, name_of, " -> ".join([*premises, "False"]))
        if statement not in self._clauses:
            script = instance.tactic or script_against(symbols, literals)
            self._clauses[statement] = self._library.lemma("clause", statement, script)
        return self._clauses[statement]

    def _refuted_by_algebra(
        self, facts: list[Term], goal: Term
    ) -> tuple[Clauses, list[Forced | Clause]]:
        try:
            return self._refuted(facts, goal, [], algebra=True)
        except NoProofError:
            # Equal numbers have equal quotients, even if they divide by 0. That is rarely needed.
            quotients = [t for t in parts_first([goal, *facts]) if is_quotient(t)]
            if len(quotients) < 2:
                raise
            return self._refuted(facts, goal, list(combinations(quotients, 2)), algebra=True)

    def _refuted(
        self, facts: list[Term], goal: Term, congruent: list[tuple[Term, Term]], algebra: bool
    ) -> tuple[Clauses, list[Forced | Clause]]:
        clauses = Clauses([*((fact, YES) for fact in facts), (goal, NO)], congruent, algebra)

        def theory(trail: list[int]) -> Clause | None:
            held = [clauses.atoms[x] for x in trail if x in clauses.atoms]
            if literals := self._adviser.linear_conflict(held):
                on_numbers = literals[0][0].args[0].sort == REAL
                tactic = "intros; lra" if on_numbers else "intros; congruence"
                return clauses.clause(_instance(tactic, literals, is_beyond_linear))
            if algebra and (found := self._adviser.nonlinear_conflict(held)):
                return clauses.clause(_instance(None, found, is_indeterminate))
            return None

        return clauses, refutation(list(clauses.sources), theory, clauses.atoms)


def _instance(
    tactic: str | None, literals: list[Literal], is_opaque: Callable[[Term], bool]
) -> Instance:
    """The literals, as a function of their opaque parts."""
    leaves = [t for t in parts_first([t for t, _ in literals], is_opaque) if is_opaque(t)]

    def shape(*values: Term) -> list[Literal]:
        replaced = dict(zip(leaves, values, strict=True))

        def at(t: Term) -> Term:
            if t not in replaced:
                replaced[t] = rebuilt(t, at)
            return replaced[t]

        return [(at(t), truth) for t, truth in literals]

    return Instance(tactic, shape, leaves)
