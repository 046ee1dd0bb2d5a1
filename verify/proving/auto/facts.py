"""Facts that are proved only once they are needed, so that a search in vain proves no lemma."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from typing import Literal, NamedTuple, TypeAlias

from ...trusted import kernel
from ...trusted.kernel import Theorem, UnprovedError
from ...trusted.smtlib import Logic, Script
from ...trusted.solvers import Z3
from ...trusted.terms import BOOL, REAL, Term, make, variable
from ..attempt import NoProofError

#: "linear" sees only sums and comparisons, so it stays quick however many facts there are.
View: TypeAlias = Logic | Literal["linear"]
#: What the search for one relation may spend. No clock is asked, so the load cannot matter.
BUDGET = 12_000_000
# A question is charged this much if it is settled, and else all the steps that it was allowed.
_QUESTION = 20_000
_SOLVER = Z3(steps=1_000_000)
_left: ContextVar[int] = ContextVar("steps left")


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


@contextmanager
def on_a_budget() -> Iterator[None]:
    token = _left.set(BUDGET)
    try:
        yield
    finally:
        _left.reset(token)


def spend(steps: int) -> None:
    _left.set(_left.get() - steps)
    if _left.get() < 0:
        raise NoProofError(
            "the search has used up its budget of solver steps; split the conjecture into smaller "
            "ones and name those in `uses`, or give a `potential`"
        )


def decide(goal: Term, facts: Sequence[Fact], view: View = "sets") -> Fact | None:
    """The goal, if the solver finds that it follows."""
    answer = _answer(goal, facts, view)
    spend(_QUESTION if answer in ("sat", "unsat") else _SOLVER.steps)
    return derived(goal, facts, view) if answer == "unsat" else None


def derived(goal: Term, facts: Sequence[Fact], view: View = "sets") -> Fact:
    """A goal that is expected to follow. Its proof will use as few of the facts as it can."""
    facts = tuple(facts)

    def fewest(kept: list[Fact], others: Sequence[Fact], ask: bool) -> list[Fact]:
        """Those of the others that the goal needs beside the kept ones; earlier is better."""
        if ask and _answer(goal, kept, view) == "unsat":
            return []
        if len(others) <= 1:
            return list(others)
        first, second = others[: len(others) // 2], others[len(others) // 2 :]
        late = fewest([*kept, *first], second, True)
        return fewest([*kept, *late], first, bool(late)) + late

    def proved() -> Theorem:
        logic = _logic(view)
        try:
            return kernel.solve(goal, (x.proved() for x in fewest([], facts, True)), logic, _SOLVER)
        except UnprovedError:
            # The solver may give up on a part of the facts, and so mislead the search.
            return kernel.solve(goal, (x.proved() for x in facts), logic, _SOLVER)

    return Fact(goal, cache(proved))


def _logic(view: View) -> Logic:
    return "sets" if view == "linear" else view


def _answer(goal: Term, facts: Sequence[Fact], view: View) -> str:
    formulas = [*(x.formula for x in facts), ~goal]
    seen = map(_without_sets, formulas) if view == "linear" else formulas
    return _SOLVER.answer(Script(seen, _logic(view), _SOLVER.dialect).text, _logic(view)).strip()


@cache
def _without_sets(t: Term) -> Term:
    """With an unknown in the place of each value or test that looks into a set."""
    if t.op == "apply" or any(x.sort not in (BOOL, REAL) for x in t.args):
        return variable("x", t.sort)
    return make(t.op, *map(_without_sets, t.args)) if t.args else t
