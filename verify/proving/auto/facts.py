"""Facts that are proved only once they are needed, so that a search in vain proves no lemma."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from ...trusted import kernel
from ...trusted.kernel import Theorem, UnprovedError
from ...trusted.smtlib import Logic, Script
from ...trusted.solvers import Z3
from ...trusted.terms import BOOL, REAL, Term
from ..tactics import parts_of
from .venn import Venn

_SOLVER = Z3(steps=1_000_000)


class Fact(NamedTuple):
    formula: Term
    proved: Callable[[], Theorem]


def fact(theorem: Theorem) -> Fact:
    return Fact(theorem.goal, lambda: theorem)


def decide(goal: Term, facts: Sequence[Fact]) -> Fact | None:
    """The goal, if it follows. No solver takes sets and products at once, so the sets go first."""
    if _follows(goal, facts, "sets"):
        return _derived(goal, facts, "sets")
    if any(x.op in ("*", "/") for x in parts_of([goal, *(x.formula for x in facts)])):
        numeric = about_numbers(goal, facts)
        if _follows(goal, numeric, "algebra"):
            return _derived(goal, numeric, "algebra")
    return None


def about_numbers(goal: Term, facts: Sequence[Fact]) -> list[Fact]:
    """What the facts say of numbers and tests, with what the sets in them imply for those."""
    formulas = [x.formula for x in facts]
    tests = [x for x in parts_of([goal, *formulas], deep=False) if x.op == "has"]
    guesses = [x for formula in formulas for x in conclusions(formula) if is_comparison(x)]
    guesses += [*equations([goal, *formulas], facts), *tests, *(~test for test in tests)]
    known = set(formulas)
    return [*settled([x for x in guesses if x not in known], facts), *facts]


def settled(guesses: Iterable[Term], facts: Sequence[Fact]) -> list[Fact]:
    """The guesses that follow."""
    known = {x.formula: x for x in facts}
    return [
        known.get(x) or _derived(x, facts, "sets")
        for x in dict.fromkeys(guesses)
        if x in known or _follows(x, facts, "sets")
    ]


def conclusions(formula: Term) -> Iterator[Term]:
    """The parts that a formula asserts, under some conditions or none."""
    if formula.op in ("and", "implies", "if"):
        for part in formula.args[formula.op != "and" :]:
            yield from conclusions(part)
    else:
        yield formula


def is_comparison(formula: Term) -> bool:
    return formula.op in (">=", "=") and formula.args[0].sort == REAL


def equations(terms: Sequence[Term], facts: Sequence[Fact]) -> Iterator[Term]:
    """Between values of one function on sets that seem to be equal."""
    venn, first = Venn(x.formula for x in facts), dict[Hashable, Term]()
    for value in (x for x in parts_of(terms) if x.op == "apply" and x.sort in (REAL, BOOL)):
        if (other := first.setdefault(venn.key(value), value)) is not value:
            yield other == value


def _follows(goal: Term, facts: Sequence[Fact], logic: Logic) -> bool:
    script = Script([*(x.formula for x in facts), ~goal], logic, _SOLVER.dialect)
    return _SOLVER.answer(script.text, logic).strip() == "unsat"


def _derived(goal: Term, facts: Sequence[Fact], logic: Logic) -> Fact:
    def fewest(kept: list[Fact], others: Sequence[Fact], ask: bool) -> list[Fact]:
        """Those of the others that the goal needs beside the kept ones; earlier is better."""
        if ask and _follows(goal, kept, logic):
            return []
        if len(others) <= 1:
            return list(others)
        first, second = others[: len(others) // 2], others[len(others) // 2 :]
        late = fewest([*kept, *first], second, True)
        return fewest([*kept, *late], first, bool(late)) + late

    def proved() -> Theorem:
        try:
            return kernel.solve(goal, (x.proved() for x in fewest([], facts, True)), logic, _SOLVER)
        except UnprovedError:
            # The solver may give up on a part of the facts, and so mislead the search.
            return kernel.solve(goal, (x.proved() for x in facts), logic, _SOLVER)

    return Fact(goal, cache(proved))
