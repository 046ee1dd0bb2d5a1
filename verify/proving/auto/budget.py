"""What the search for one relation may spend, in Z3's own count of steps.

No clock is asked, so the load of the machine cannot change a verdict. Nor can earlier work: what
a solver has seen sways its count, so each search has solvers of its own. They only advise it.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from ...trusted.smtlib import Logic
from ...trusted.solvers import milliseconds_left
from ..attempt import NoProofError

#: The steps for one relation, and for one question. A million take about a second.
BUDGET, QUESTION = 6_000_000, 500_000
# Z3 does not count the work of writing a question and of reading it. This is for each line.
_WRITING = 60


class Budget:
    def __init__(self) -> None:
        self._left = BUDGET
        self._solvers: dict[Logic, Any] = {}

    def spend(self, steps: int) -> None:
        self._left -= steps
        if self._left < 0:
            raise NoProofError(
                "the search has used up its budget of solver steps; split the conjecture into "
                "smaller ones and name those in `uses`, or give a `potential`"
            )

    def ask(self, script: str, logic: Logic) -> str:
        import z3

        if logic not in self._solvers:
            self._solvers[logic] = _new_solver(logic)
        solver = self._solvers[logic]
        before = _steps_of(solver)
        solver.push()
        solver.add(z3.parse_smt2_string(script, ctx=solver.ctx))
        answer = str(solver.check())
        solver.pop()
        self.spend(_steps_of(solver) - before + _WRITING * script.count("\n"))
        return answer


_present: ContextVar[Budget] = ContextVar("budget")
budget = _present.get


@contextmanager
def on_a_budget() -> Iterator[None]:
    token = _present.set(Budget())
    try:
        yield
    finally:
        _present.reset(token)


def _new_solver(logic: Logic) -> Any:
    import z3

    context = z3.Context()
    if logic == "algebra":
        solver = z3.Then("simplify", "solve-eqs", "qfnra-nlsat", ctx=context).solver()
    else:
        solver = z3.SimpleSolver(context)
        solver.set(**{"relevancy": 0, "arith.solver": 2})
    # The time limit is the user's `--timeout`, which ends the check as `unknown`.
    solver.set(rlimit=QUESTION, timeout=milliseconds_left(), ctrl_c=False)
    return solver


def _steps_of(solver: Any) -> int:
    return int(getattr(solver.statistics(), "rlimit_count", 0))
