"""Proving `goal ≥ 0` as a non-negative sum of hypotheses and of the inequalities that define f."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from itertools import combinations
from typing import NamedTuple

from ...arithmetic.lp import add_rows, new_highs, simplest
from ...arithmetic.rationals import Rational
from .forms import Terms, combination, symbolic_function, symbolic_weights


class Sum(NamedTuple):
    """Multipliers for the hypotheses of the case, and for the inequalities of the cone."""

    given: dict[Terms, Rational]
    using: dict[Terms, Rational]


@cache
def cone_inequalities(n: int, monotone: bool) -> tuple[Terms, ...]:
    """f ≥ 0 and w ≥ 0, f submodular, and maybe monotone."""
    f, E = symbolic_function("f", n), frozenset(range(n))
    forms = [*f.values(), *symbolic_weights(n)]
    for S in f:
        pairs = combinations(sorted(E - S), 2)
        forms += [f[S | {a}] + f[S | {b}] - f[S | {a, b}] - f[S] for a, b in pairs]
        forms += [f[S | {a}] - f[S] for a in sorted(E - S) if monotone]
    return tuple(form.terms for form in forms)


class ConeProver:
    """HiGHS proposes multipliers. They count only if the sum equals the goal in rationals."""

    def __init__(self, inequalities: Iterable[Terms]) -> None:
        self._solver = new_highs()
        self._columns: dict[str, int] = {}
        self._cone = list(inequalities)
        self.inequalities = frozenset(self._cone)
        self._add_rows(self._cone)

    def prove(self, goal: Terms, hypotheses: Iterable[Terms]) -> Sum | None:
        solver, given = self._solver, sorted(hypotheses, key=sorted)
        self._add_rows(given)
        cost = {self._column(name): float(c) for name, c in sorted(goal)}
        width = len(self._columns)
        solver.changeColsCost(width, range(width), [cost.get(j, 0.0) for j in range(width)])
        solver.run()
        duals = list(solver.getSolution().row_dual)
        solver.deleteRows(len(given), range(len(self._cone), len(self._cone) + len(given)))

        def multipliers(rows: list[Terms], values: list[float]) -> dict[Terms, Rational]:
            pairs = zip(rows, values, strict=False)
            return {row: simplest(y) for row, y in pairs if y > 1e-4}

        proof = Sum(multipliers(given, duals[len(self._cone) :]), multipliers(self._cone, duals))
        used = [*proof.given.items(), *proof.using.items()]
        return proof if combination((y, row) for row, y in used) == goal else None

    def _column(self, name: str) -> int:
        if name not in self._columns:
            # The cone is scale-free, so a box only keeps the program bounded.
            self._solver.addVar(-1.0, 1.0)
            self._columns[name] = len(self._columns)
        return self._columns[name]

    def _add_rows(self, rows: list[Terms]) -> None:
        entries = [{self._column(name): float(c) for name, c in sorted(row)} for row in rows]
        add_rows(self._solver, entries)
