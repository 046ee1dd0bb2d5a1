"""The one wrapper round Z3. Only exact numbers go in, and `unknown` comes out as such."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction

import z3

from ..trusted.solvers import milliseconds_left
from .deadline import UndecidedError
from .rationals import Rational, rational
from .z3_options import default_z3_options

# Z3's main context may be the caller's. A context keeps the options that held when it was made.
with default_z3_options():
    CONTEXT = z3.Context()


def variable(name: str) -> z3.ArithRef:
    return z3.Real(name, CONTEXT)


def conjunction(formulas: Iterable[z3.BoolRef]) -> z3.BoolRef:
    return z3.And(*formulas, CONTEXT)


def real(value: Rational) -> z3.ArithRef:
    if not isinstance(value, int | Fraction):
        raise TypeError(f"{value!r} is not rational, and would make a proof meaningless")
    return z3.RealVal(str(value), CONTEXT)


def linear_sum(terms: Iterable[tuple[Rational, z3.ArithRef]]) -> z3.ArithRef:
    return z3.Sum([real(0), *(x if c == 1 else real(c) * x for c, x in terms if c)])


def satisfiable(solver: z3.Solver) -> bool:
    # Z3 would otherwise catch Ctrl-C, and report it as `unknown`.
    solver.set(timeout=milliseconds_left(), ctrl_c=False)
    answer = solver.check()
    if answer == z3.unknown:
        raise UndecidedError(f"Z3 answered unknown ({solver.reason_unknown()})")
    return bool(answer == z3.sat)


def solution(constraints: Iterable[z3.BoolRef], logic: str = "QF_LRA") -> z3.ModelRef | None:
    """A model of the constraints, or None if they have none."""
    # nlsat decides any polynomial problem, and starts sooner than Z3's mix of tactics for them.
    nonlinear = logic == "QF_NRA"
    solver = (
        z3.Tactic("qfnra-nlsat", CONTEXT).solver() if nonlinear else z3.SolverFor(logic, CONTEXT)
    )
    solver.add(*constraints)
    return solver.model() if satisfiable(solver) else None


def value_in(model: z3.ModelRef, term: z3.ArithRef) -> Rational:
    return rational(model.eval(term, model_completion=True).as_fraction())
