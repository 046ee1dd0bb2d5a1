"""Z3 and cvc5 behind the kernel's door. Each is bounded by its own count of steps, not by a
clock, so a busy machine gives the same answers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from ..arithmetic.deadline import seconds_left
from .smtlib import Dialect, Logic


@cache
def _shared_context() -> Any:
    import z3

    return z3.Context()


@dataclass
class Z3:
    """Finds the proofs, and a model when a step fails."""

    steps: int = 20_000_000
    name: str = "Z3"
    dialect: Dialect = "arrays"

    def answer(self, script: str, logic: Logic) -> str:
        # Setting up a context takes longer than most steps. But what a context has seen may sway
        # a search, so a step that it does not settle easily gets a fresh one.
        easy = self._run(_shared_context(), f"(reset)\n{script}", logic, self.steps // 20)
        return (
            easy if easy.strip() in ("sat", "unsat") else self.answer_and_values(script, logic, ())
        )

    def answer_and_values(self, script: str, logic: Logic, names: Sequence[str]) -> str:
        """The answer, and then the value of each name, one a line."""
        import z3

        values = [f"(eval {name} :completion true)" for name in names]
        return self._run(z3.Context(), script, logic, self.steps, *values)

    def _run(self, context: Any, script: str, logic: Logic, steps: int, *after: str) -> str:
        import z3

        z3.set_param("ctrl_c", False)
        tactic = (
            "smt" if logic == "sets" else "(then simplify propagate-values solve-eqs qfnra-nlsat)"
        )
        milliseconds = min(int(1000 * seconds_left()) + 1, 2**31 - 1)
        lines = [script, f"(set-option :rlimit {max(steps, 1)})"]
        lines += [f"(check-sat-using (try-for {tactic} {milliseconds}))", *after]
        try:
            return str(z3.Z3_eval_smtlib2_string(context.ref(), "\n".join(lines)))
        except z3.Z3Exception as error:
            return f"error: {error}"
        finally:
            # The option is global, and would bind every later user of Z3 in this process.
            z3.set_param("rlimit", 0)


@dataclass
class Cvc5:
    """Decides each step again."""

    steps: int = 2_000_000
    name: str = "cvc5"
    dialect: Dialect = "finite sets"

    def answer(self, script: str, logic: Logic) -> str:
        import cvc5

        terms = cvc5.TermManager()
        solver, symbols = cvc5.Solver(terms), cvc5.SymbolManager(terms)
        solver.setOption("rlimit-per", str(self.steps))
        solver.setOption("tlimit-per", str(int(1000 * seconds_left()) + 1))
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
