"""Z3 and cvc5, for the kernel's rule `solve`. Each is bounded by its own count of steps, not by
a clock, so a busy machine gives the same answers."""

from __future__ import annotations

import time
from abc import ABC, abstractmethod
from contextvars import ContextVar
from dataclasses import dataclass
from hashlib import sha256
from typing import Any

from .smtlib import Dialect, Logic

#: When the present piece of work must end, by `time.monotonic`. It can only cost an answer.
DEADLINE: ContextVar[float | None] = ContextVar("deadline", default=None)
DEFAULT_SECONDS = 3600.0
_FOR_POLYNOMIALS = ("simplify", "propagate-values", "solve-eqs", "qfnra-nlsat")
# These settings about halve the time of a step on sets. A second try has Z3's defaults.
_FOR_EASY_STEPS, _EASY_STEPS = {"relevancy": 0, "arith.solver": 2}, 200_000

# Solvers that hold no assertion. One that is in use, or whose step was interrupted, is not here.
_idle: dict[Logic, Any] = {}
_confirmed: set[tuple[object, Logic, bytes]] = set()


def milliseconds_left() -> int:
    """What a solver, which no signal interrupts, may spend."""
    deadline = DEADLINE.get()
    seconds = DEFAULT_SECONDS if deadline is None else max(deadline - time.monotonic(), 0)
    return min(int(1000 * seconds) + 1, 2**31 - 1)


class _Remembering(ABC):
    """Many proofs share their steps, so a step that holds is decided only once."""

    def answer(self, script: str, logic: Logic) -> str:
        if (key := (self, logic, sha256(script.encode()).digest())) not in _confirmed:
            if (printed := self._decide(script, logic)).strip() != "unsat":
                return printed
            _confirmed.add(key)
        return "unsat"

    @abstractmethod
    def _decide(self, script: str, logic: Logic) -> str: ...


@dataclass(frozen=True)
class Z3(_Remembering):
    """Finds the proofs. It sets none of Z3's global options."""

    steps: int = 20_000_000
    name: str = "Z3"
    dialect: Dialect = "arrays"

    def _decide(self, script: str, logic: Logic) -> str:
        # Setting up a solver takes longer than most steps, so one serves many. But what it has
        # seen may sway a search, so a step that it does not settle easily gets a fresh one.
        solver = _idle.pop(logic) if logic in _idle else _new_solver(logic, incremental=True)
        solver.push()
        easy = _check(solver, script, min(self.steps, _EASY_STEPS))
        if easy not in ("sat", "unsat"):
            return self.afresh(script, logic)[0]
        solver.pop()
        _idle[logic] = solver
        return easy

    def afresh(self, script: str, logic: Logic) -> tuple[str, Any]:
        """The answer of a new solver, and that solver, which may hold a model."""
        solver = _new_solver(logic, incremental=False)
        return _check(solver, script, self.steps), solver


def _new_solver(logic: Logic, *, incremental: bool) -> Any:
    """In a context of its own, which no other user of Z3 in this process shares."""
    import z3

    context = z3.Context()
    if logic == "algebra":
        return z3.Then(*_FOR_POLYNOMIALS, ctx=context).solver()
    if not incremental:
        return z3.Tactic("smt", context).solver()
    solver = z3.SimpleSolver(context)
    solver.set(**_FOR_EASY_STEPS)
    return solver


def _check(solver: Any, script: str, steps: int) -> str:
    import z3

    try:
        # Z3 would otherwise catch Ctrl-C, and report it as `unknown`.
        solver.set(rlimit=max(steps, 1), timeout=milliseconds_left(), ctrl_c=False)
        # `solver.from_string` would keep the names of one script for the next.
        for formula in z3.parse_smt2_string(script, ctx=solver.ctx):
            z3.Z3_solver_assert(solver.ctx.ref(), solver.solver, formula.as_ast())
        return str(solver.check())
    except z3.Z3Exception as error:
        return f"error: {error}"


@dataclass(frozen=True)
class Cvc5(_Remembering):
    """Decides each step again."""

    steps: int = 2_000_000
    name: str = "cvc5"
    dialect: Dialect = "finite sets"

    def _decide(self, script: str, logic: Logic) -> str:
        import cvc5

        terms = cvc5.TermManager()
        solver, symbols = cvc5.Solver(terms), cvc5.SymbolManager(terms)
        solver.setOption("rlimit-per", str(self.steps))
        solver.setOption("tlimit-per", str(milliseconds_left()))
        theories = "QF_UFLRAFS" if logic == "sets" else "QF_NRA"
        text, printed = f"(set-logic {theories})\n{script}\n(check-sat)", ""
        parser = cvc5.InputParser(solver, symbols)
        parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, text, "step")
        try:
            while not (command := parser.nextCommand()).isNull():
                printed += command.invoke(solver, symbols)
        except RuntimeError as error:
            return f"error: {error}"
        return printed
