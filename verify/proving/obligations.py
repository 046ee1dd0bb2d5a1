"""Proofs that a line does not raise, from the tests before it and some plain facts."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache

from ..printing.display import letter_for
from ..trusted import kernel
from ..trusted.counting import EXP_ABOVE_ITS_TANGENT, IS_EXP, ceiling_set, exp, least_part
from ..trusted.kernel import Theorem
from ..trusted.notions import F_NON_NEGATIVE, P_IS_A_CHANCE, best, f, size, total
from ..trusted.smtlib import Logic
from ..trusted.terms import BOOL, REAL, Term, variable
from .argmax import best_is_a_member
from .facts.counting import ceiling_is_between
from .facts.sums import size_counts
from .tactics import Proof, parts_of


@cache
def prove_obligation(formula: Term) -> Theorem:
    return _prove(formula, ())


def _prove(goal: Term, known: Sequence[Theorem]) -> Theorem:
    for fact in (x for x in known if x.goal is goal):
        return fact
    if goal.op == "forall":
        fresh = [variable(letter_for(sort, []), sort) for sort in goal.args[0].sort[:-1]]
        return kernel.generalise(fresh, _prove(goal.args[0](*fresh), known))
    if goal.op == "implies":
        premise, conclusion = goal.args
        return kernel.discharge(premise, _prove(conclusion, [*known, kernel.assume(premise)]))
    if goal.op in ("and", "if") and any(x.op == "forall" for x in parts_of([goal])):
        test, *sides = goal.args
        cases = goal.args if goal.op == "and" else (test >> sides[0], ~test >> sides[1])
        return Proof("joining").have(goal, by=[_prove(case, known) for case in cases])
    # A hypothesis is used only if it is needed, as the claim then lists it among its premises.
    facts = [*known, *_plain_facts([goal, *(x.goal for x in known)], known)]
    on_numbers = all(x.sort in (BOOL, REAL) for x in parts_of([goal]))
    logic: Logic = "algebra" if on_numbers else "sets"
    if theorem := Proof("obligation").perhaps(goal, facts, logic):
        return theorem
    facts += _from_hypotheses(goal)
    if on_numbers:
        return Proof("obligation").conclude(goal, facts)
    if theorem := Proof("obligation").perhaps(goal, facts):
        return theorem
    # A step about products does not look into sets, so it is told which of them are not empty.
    for S in (x.args[1] for x in parts_of([goal]) if x.op == "apply" and x.args[0] is total):
        if not_empty := Proof("obligation").perhaps(size(S) >= 1, facts):
            facts.append(not_empty)
    return Proof("obligation").calculate(goal, by=facts)


def _plain_facts(formulas: Sequence[Term], known: Sequence[Theorem]) -> Iterator[Theorem]:
    for head, *args in (x.args for x in parts_of(formulas) if x.op == "apply"):
        if head is best:
            yield best_is_a_member(*args[:2])
        elif head is total and total(*args) is size(args[0]):
            yield size_counts(args[0])
        elif any(x.goal is IS_EXP for x in known):
            if head is exp:
                yield _given_exp(kernel.assume(EXP_ABOVE_ITS_TANGENT)(*args))
            elif head is least_part and head(*args) is ceiling_set(args[0]):
                yield _given_exp(ceiling_is_between(args[0]))


def _given_exp(theorem: Theorem) -> Theorem:
    """The lemmas take the two laws of exp one by one, and a statement takes them together."""
    goal = theorem.goal
    for law in IS_EXP.args:
        theorem = kernel.discharge(law, theorem)
    return Proof("exp").have(goal, by=[theorem, kernel.assume(IS_EXP)])


def _from_hypotheses(goal: Term) -> Iterator[Theorem]:
    if not goal.free.isdisjoint(P_IS_A_CHANCE.free):
        yield kernel.assume(P_IS_A_CHANCE)
    for value in (x for x in parts_of([goal]) if x.op == "apply" and x.args[0] is f):
        yield kernel.assume(F_NON_NEGATIVE)(value.args[1])
