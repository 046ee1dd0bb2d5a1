"""The one wrapper round Z3. Only exact numbers go in, and `unknown` comes out as such."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

import z3

from ..instances.instance import Rational, rational
from .limits import UndecidedError, seconds_left
from .lp import Row

# Z3 would otherwise catch Ctrl-C, and report it as `unknown`.
z3.set_param("ctrl_c", False)


def real(value: Rational) -> Any:
    if not isinstance(value, int | Fraction):
        raise TypeError(f"{value!r} is not rational, and would make a proof meaningless")
    return z3.RealVal(str(value))


def linear_sum(terms: Iterable[tuple[Rational, Any]]) -> Any:
    return z3.Sum([real(0), *(x if c == 1 else real(c) * x for c, x in terms if c)])


def satisfiable(solver: Any) -> bool:
    solver.set("timeout", min(int(1000 * seconds_left()) + 1, 2**31))
    answer = solver.check()
    if answer == z3.unknown:
        raise UndecidedError(f"Z3 answered unknown ({solver.reason_unknown()})")
    return bool(answer == z3.sat)


def model_of(constraints: Iterable[Any], logic: str = "QF_LRA") -> Any:
    """A model of the constraints, or None if they have none."""
    solver = z3.SolverFor(logic)
    solver.add(*constraints)
    return solver.model() if satisfiable(solver) else None


def value_in(model: Any, term: Any) -> Rational:
    return rational(model.eval(term, model_completion=True).as_fraction())


def exact_minimiser(cost: Sequence[Rational], rows: Sequence[Row]) -> list[Rational]:
    """The slow way to solve an LP, for the rare basis from HiGHS that rationals do not confirm."""
    x = [z3.Real(f"x{j}") for j in range(len(cost))]
    solver = z3.Optimize()
    solver.add(*(v >= 0 for v in x))
    for row in rows:
        left, right = linear_sum(zip(row.coefficients, x, strict=True)), real(row.bound)
        solver.add(left >= right if row.relation == ">=" else left == right)
    objective = solver.minimize(linear_sum(zip(cost, x, strict=True)))
    if not satisfiable(solver) or str(objective.lower_values()[0]) != "0":
        raise ArithmeticError("the linear program has no minimum")
    return [value_in(solver.model(), v) for v in x]
