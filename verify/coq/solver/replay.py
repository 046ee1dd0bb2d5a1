"""From a solver step to a lemma over symbols, with a proof by resolution."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from functools import cache
from itertools import combinations
from multiprocessing import get_context
from typing import Any, NamedTuple, TypeAlias

from ...printing.notation import name_of
from ...trusted.smtlib import Logic
from ...trusted.terms import REAL, Term
from ..library import Entry, Library
from ..syntax import binder, over_symbols, parts_first, symbol, variables_in
from .abstraction import Abstraction, rebuilt
from .advice import Adviser, is_beyond_linear, is_indeterminate
from .clauses import NO, YES, Clauses, Instance, Literal, is_quotient
from .polynomials import script_against
from .proof_text import ProofText
from .resolution import Clause, Forced, NoProofError, refutation


class Step(NamedTuple):
    logic: Logic
    goal: Term
    facts: tuple[Term, ...]


#: A lemma and the numbers of the facts that it needs, or why there is none.
_Outcome: TypeAlias = tuple[str, list[int]] | NoProofError
_BATCH = 100
_batches: list[list[Step]] = []


class Replayed(NamedTuple):
    """The lemma, at these values and given the facts with these numbers, proves the goal."""

    lemma: str
    values: list[Term]
    facts: list[int]


class Replayer:
    def __init__(self, library: Library) -> None:
        self._library = library
        self._lemmas: dict[Step, _Outcome] = {}
        self._abstracted = cache(_abstracted)

    def prepare(
        self, steps: Iterable[Step], progress: Callable[[int, int], None], jobs: int
    ) -> None:
        """Search for the proofs of many steps, in so many processes."""
        abstract = dict.fromkeys(self._abstracted(x)[0] for x in steps)
        new = [x for x in abstract if x not in self._lemmas]
        # Terms cannot be sent to a process, but a fork has them already.
        _batches[:] = [new[i : i + _BATCH] for i in range(0, len(new), _BATCH)]
        with ExitStack() as stack:
            run: Callable[..., Iterator[Any]] = map
            if min(jobs, len(_batches)) > 1 and sys.platform == "linux":
                pool = ProcessPoolExecutor(min(jobs, len(_batches)), get_context("fork"))
                run = stack.enter_context(pool).map
            for i, (outcomes, entries) in enumerate(run(_search, range(len(_batches)))):
                progress(i * _BATCH, len(new))
                self._lemmas.update(zip(_batches[i], outcomes, strict=True))
                self._library.entries.update(entries)

    def replayed(self, step: Step) -> Replayed:
        abstract, meanings = self._abstracted(step)
        if abstract not in self._lemmas:
            self.prepare([step], lambda *_: None, 1)
        if isinstance(outcome := self._lemmas[abstract], NoProofError):
            raise NoProofError(str(outcome))
        (lemma, used), (_, goal, given) = outcome, abstract
        symbols = variables_in(goal, *(given[i] for i in used))
        return Replayed(lemma, [meanings[x] for x in symbols], used)


def _abstracted(step: Step) -> tuple[Step, dict[Term, Term]]:
    abstraction = Abstraction(step.logic, formulas := [step.goal, *step.facts])
    goal, *facts = map(abstraction, formulas)
    return Step(step.logic, goal, tuple(facts)), abstraction.meanings


def _search(batch: int) -> tuple[list[_Outcome], dict[str, Entry]]:
    """Each batch has an adviser of its own, so the proofs do not depend on who finds them."""
    search, outcomes = _Search(), list[_Outcome]()
    for step in _batches[batch]:
        try:
            outcomes.append(search.lemma(*step))
        except NoProofError as error:
            outcomes.append(error)
    return outcomes, search.library.entries


class _Search:
    def __init__(self) -> None:
        self.library, self._adviser = Library(), Adviser()
        self._clauses: dict[str, str] = {}

    def lemma(self, logic: Logic, goal: Term, given: tuple[Term, ...]) -> tuple[str, list[int]]:
        facts = list(given)
        if logic == "sets":
            facts, congruent = self._adviser.what_matters(facts, goal)
            clauses, events = self._refuted(facts, goal, congruent, algebra=False)
        else:
            clauses, events = self._refuted_by_algebra(facts, goal)
        text = ProofText(clauses, facts, goal, self._clause)
        statement, script = text.lemma(events)
        numbers = {fact: i for i, fact in enumerate(given)}
        return self.library.lemma("step", statement, script), [numbers[x] for x in text.used]

    def _clause(self, instance: Instance) -> str:
        symbols = [symbol(i, x.sort) for i, x in enumerate(instance.terms)]
        literals = instance.shape(*symbols)
        premises = [over_symbols(t if truth else ~t) for t, truth in literals]
        statement = binder("forall", symbols, name_of, " -> ".join([*premises, "False"]))
        if statement not in self._clauses:
            script = instance.tactic or script_against(symbols, literals)
            self._clauses[statement] = self.library.lemma("clause", statement, script)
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
