"""Facts that are proved only once they are needed, so that a search in vain proves no lemma."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from typing import Literal, NamedTuple, TypeAlias

from ...trusted import kernel
from ...trusted.kernel import Theorem, UnprovedError
from ...trusted.smtlib import Logic, Script
from ...trusted.solvers import Z3
from ...trusted.terms import BOOL, REAL, Term, make, variable
from ..tactics import SOLVER
from .budget import QUESTION, budget

#: "linear" sees only sums and comparisons, so it stays quick however many facts there are.
View: TypeAlias = Logic | Literal["linear"]
_QUICK = Z3(steps=QUESTION)


class Fact(NamedTuple):
    formula: Term
    proved: Callable[[], Theorem]
    #: The sentence with which `smsp explain` shows it. Without one, its own proof is shown.
    why: str = ""
    #: Of several proofs, the search prefers the one whose facts cost least.
    cost: float = 1


def fact(theorem: Theorem, why: str = "") -> Fact:
    return Fact(theorem.goal, lambda: theorem, why)


def assumed(formula: Term) -> Fact:
    return fact(kernel.assume(formula))


def is_comparison(formula: Term) -> bool:
    return formula.op in (">=", "=") and formula.args[0].sort == REAL


def decide(goal: Term, facts: Sequence[Fact], view: View = "sets") -> Fact | None:
    """The goal, if the solver finds that it follows."""
    return derived(goal, facts, view) if answer(goal, facts, view) == "unsat" else None


def answer(goal: Term, facts: Sequence[Fact], view: View) -> str:
    """Whether the facts allow the goal to fail: sat, unsat or unknown. The budget pays for it."""
    return budget().ask(_script(goal, facts, view), _logic(view))


def derived(goal: Term, facts: Sequence[Fact], view: View = "sets") -> Fact:
    """A goal that is expected to follow. Its proof will use as few of the facts as it can."""
    facts = tuple(facts)

    def fewest(kept: list[Fact], others: Sequence[Fact], ask: bool) -> list[Fact]:
        """Those of the others that the goal needs beside the kept ones; earlier is better."""
        if ask and _QUICK.answer(_script(goal, kept, view), _logic(view)) == "unsat":
            return []
        if len(others) <= 1:
            return list(others)
        first, second = others[: len(others) // 2], others[len(others) // 2 :]
        late = fewest([*kept, *first], second, True)
        return fewest([*kept, *late], first, bool(late)) + late

    def proved() -> Theorem:
        logic = _logic(view)
        try:
            return kernel.solve(goal, (x.proved() for x in fewest([], facts, True)), logic, SOLVER)
        except UnprovedError:
            # The solver may give up on a part of the facts, and so mislead the search.
            return kernel.solve(goal, (x.proved() for x in facts), logic, SOLVER)

    return Fact(goal, cache(proved))


def _logic(view: View) -> Logic:
    return "sets" if view == "linear" else view


def _script(goal: Term, facts: Sequence[Fact], view: View) -> str:
    formulas = [*(x.formula for x in facts), ~goal]
    seen = map(_without_sets, formulas) if view == "linear" else formulas
    return Script(seen, _logic(view), SOLVER.dialect).text


@cache
def _without_sets(t: Term) -> Term:
    """With an unknown in the place of each value or test that looks into a set."""
    if t.op == "apply" or any(x.sort not in (BOOL, REAL) for x in t.args):
        return variable("x", t.sort)
    return make(t.op, *map(_without_sets, t.args)) if t.args else t
