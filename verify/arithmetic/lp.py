"""Small linear programs, solved exactly: HiGHS proposes a basis, and rationals confirm it."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from itertools import accumulate
from typing import TYPE_CHECKING, Literal, NamedTuple

from flint import fmpq_mat

from .numbers import to_fmpq, to_fraction
from .rationals import Rational

if TYPE_CHECKING:
    from highspy import Highs


class Row(NamedTuple):
    """Σ coefficients[j] · x_j, at least or equal to `bound`."""

    coefficients: tuple[Rational, ...]
    relation: Literal[">=", "=="]
    bound: Rational


class Solution(NamedTuple):
    value: Rational
    x: list[Rational]


@cache
def _highs() -> Highs:
    return new_highs()


@cache
def _solver_class() -> type[Highs]:
    import highspy

    class Guest(highspy.Highs):  # type: ignore[misc]
        """All solvers of a thread share one pool, and `run` fails if it has another size than
        `threads`. So this one neither depends on a pool that it finds, nor leaves one behind."""

        def run(self) -> highspy.HighsStatus:
            highspy.Highs.resetGlobalScheduler(True)
            try:
                return super().run()
            finally:
                highspy.Highs.resetGlobalScheduler(True)

    return Guest


def new_highs() -> Highs:
    solver = _solver_class()()
    for option, value in {"output_flag": False, "presolve": "off", "threads": 1}.items():
        solver.setOptionValue(option, value)
    return solver


def add_rows(
    solver: Highs,
    rows: Sequence[Mapping[int, float]],
    low: Sequence[float] = (),
    high: Sequence[float] = (),
) -> None:
    """Each row gives the entries by their columns. Without bounds, it is at least 0."""
    k, (*starts, size) = len(rows), accumulate(map(len, rows), initial=0)
    columns, entries = [j for row in rows for j in row], [a for row in rows for a in row.values()]
    solver.addRows(k, low or [0.0] * k, high or [math.inf] * k, size, starts, columns, entries)


@lru_cache(maxsize=200_000)
def minimum(cost: tuple[Rational, ...], rows: tuple[Row, ...]) -> Rational:
    return minimise(cost, rows).value


def minimise(cost: Sequence[Rational], rows: Sequence[Row]) -> Solution:
    """The exact minimum of cost · x over x ≥ 0 and the rows, which must exist."""
    solution = _from_basis(cost, rows, *_proposed_basis(cost, rows))
    if solution is None:
        x = exact_minimiser(cost, rows)
        solution = Solution(sum(c * v for c, v in zip(cost, x, strict=True)), x)
    return solution


def exact_minimiser(cost: Sequence[Rational], rows: Sequence[Row]) -> list[Rational]:
    """The slow way to solve an LP, for the rare basis from HiGHS that rationals do not confirm."""
    import z3

    from .z3_bridge import CONTEXT, linear_sum, real, satisfiable, value_in, variable

    x = [variable(f"x{j}") for j in range(len(cost))]
    solver = z3.Optimize(ctx=CONTEXT)
    solver.add(*(v >= 0 for v in x))
    for row in rows:
        left, right = linear_sum(zip(row.coefficients, x, strict=True)), real(row.bound)
        solver.add(left >= right if row.relation == ">=" else left == right)
    objective = solver.minimize(linear_sum(zip(cost, x, strict=True)))
    if not satisfiable(solver) or str(objective.lower_values()[0]) != "0":
        raise ArithmeticError("the linear program has no minimum")
    return [value_in(solver.model(), v) for v in x]


def _proposed_basis(cost: Sequence[Rational], rows: Sequence[Row]) -> tuple[list[int], list[int]]:
    """The basic columns and the tight rows."""
    import highspy

    solver, n, infinity = _highs(), len(cost), highspy.kHighsInf
    solver.clearModel()
    try:
        entries = [{j: float(a) for j, a in enumerate(row.coefficients) if a} for row in rows]
        low = [float(row.bound) for row in rows]
        high = [float(row.bound) if row.relation == "==" else infinity for row in rows]
        solver.addCols(n, list(map(float, cost)), [0.0] * n, [infinity] * n, 0, [], [], [])
    except OverflowError:
        return [], []
    add_rows(solver, entries, low, high)
    if solver.run() == highspy.HighsStatus.kError:
        return [], []
    basis, basic = solver.getBasis(), highspy.HighsBasisStatus.kBasic
    return (
        [j for j, status in enumerate(basis.col_status) if status == basic],
        [i for i, status in enumerate(basis.row_status) if status != basic],
    )


def _from_basis(
    cost: Sequence[Rational], rows: Sequence[Row], basic: list[int], tight: list[int]
) -> Solution | None:
    """The vertex of this basis, if exact primal and dual solutions show that it is optimal."""
    k, n = len(basic), len(cost)
    if len(tight) != k:
        return None
    A = [[a if type(a) is int else to_fmpq(a) for a in row.coefficients] for row in rows]
    b, c = [to_fmpq(row.bound) for row in rows], list(map(to_fmpq, cost))
    square = fmpq_mat(k, k, [A[i][j] for i in tight for j in basic])
    try:
        x = square.solve(fmpq_mat(k, 1, [b[i] for i in tight]))
        y = square.transpose().solve(fmpq_mat(k, 1, [c[j] for j in basic]))
    except ZeroDivisionError:
        return None
    activity = (fmpq_mat(len(rows), k, [row[j] for row in A for j in basic]) * x).entries()
    priced = (y.transpose() * fmpq_mat(k, n, [a for i in tight for a in A[i]])).entries()
    if (
        all(v >= 0 for v in x.entries())
        and all(
            got >= wanted if row.relation == ">=" else got == wanted
            for got, wanted, row in zip(activity, b, rows, strict=True)
        )
        and all(v >= 0 or rows[i].relation == "==" for i, v in zip(tight, y.entries(), strict=True))
        and all(price <= full for price, full in zip(priced, c, strict=True))
    ):
        point: list[Rational] = [0] * n
        for j, v in zip(basic, x.entries(), strict=True):
            point[j] = to_fraction(v)
        return Solution(sum(cost[j] * point[j] for j in basic), point)
    return None


def simplest(value: float) -> Rational:
    """The small fraction that a float from the solver most likely stands for."""
    whole = round(value)
    return whole if abs(value - whole) < 1e-7 else Fraction(value).limit_denominator(10_000)
