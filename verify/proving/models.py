"""Why a step fails: the values in a model that Z3 finds."""

from __future__ import annotations

from collections.abc import Sequence

from ..trusted.smtlib import Logic
from ..trusted.solvers import Z3


def values_in_a_model(prover: Z3, script: str, logic: Logic, names: Sequence[str]) -> list[str]:
    """The value of each of the script's names, or no values if no model is found."""
    import z3

    answer, solver = prover.afresh(script, logic)
    if answer != "sat" or not names:
        return []
    # The parser gives only assertions, so each name is the left side of one.
    asked = script + "".join(f"\n(assert (= {name} {name}))" for name in names)
    equations = list(z3.parse_smt2_string(asked, ctx=solver.ctx))[-len(names) :]
    values = (solver.model().eval(x.arg(0), model_completion=True) for x in equations)
    return [" ".join(value.sexpr().split()) for value in values]
