"""A relation as a sum of known ones, each times a polynomial in p.

On a range of p, a polynomial is non-negative if its Bernstein coefficients are. So one linear
program finds all the factors. It only proposes them: the kernel checks their signs and the sum.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cache, partial
from itertools import accumulate
from math import comb
from typing import Any, NamedTuple, TypeAlias

from flint import fmpq, fmpq_mat, fmpq_poly

from ...arithmetic.lp import new_highs
from ...arithmetic.numbers import to_fmpq, to_fraction
from ...trusted.kernel import Theorem
from ...trusted.notions import p
from ...trusted.terms import Term, all_of, term
from .. import notes
from ..tactics import Proof, Real, lemma, parts_of
from .budget import budget
from .facts import Fact

#: A polynomial of FLINT in p.
Polynomial: TypeAlias = Any
_ZERO, _ONE, _P = fmpq_poly([]), fmpq_poly([1]), fmpq_poly([0, 1])
# The degree of the sum may exceed that of the goal by this much.
_MORE_DEGREES = 3
# The simplex steps that a linear program may take, and the solver steps that an entry counts as.
_ITERATIONS, _ENTRY = 20_000, 25
#: From here on, the solver of linear programs loses the small entries beside such a one.
_HUGE = 10**9


class Form(NamedTuple):
    """A sum of quantities with their factors, over one denominator. None stands for the 1."""

    factors: Mapping[Term | None, Polynomial]
    denominator: Polynomial = _ONE

    @property
    def is_number(self) -> bool:
        return self.factors.keys() <= {None}

    @property
    def number(self) -> Polynomial:
        return self.factors.get(None, _ZERO)

    def times(self, top: Polynomial, bottom: Polynomial = _ONE) -> Form:
        factors = {x: c * top for x, c in self.factors.items() if top != 0}
        return Form(factors, self.denominator * bottom)

    def plus(self, other: Form) -> Form:
        common = self.denominator.gcd(other.denominator)
        mine, theirs = other.denominator // common, self.denominator // common
        factors = dict(self.times(mine).factors)
        for x, c in other.factors.items():
            factors[x] = factors.get(x, _ZERO) + c * theirs
        return Form({x: c for x, c in factors.items() if c != 0}, self.denominator * mine)


class Column(NamedTuple):
    """Something known to be non-negative, or to be 0, so that its factor may have any sign."""

    entries: Mapping[Hashable, Polynomial]
    is_equation: bool = False
    cost: float = 1


class Range:
    """The values of p that some facts allow."""

    def __init__(self, known: Iterable[Fact]) -> None:
        self.low, self.high = fmpq(0), fmpq(1)
        self._has_low = self._has_high = False
        self._forms: dict[Term, Form] = {}
        self.facts = [x for x in known if x.formula.free == {p}]
        for x in self.facts:
            self._narrow(x.formula)
        self._forms.clear()

    def _narrow(self, bound: Term) -> None:
        is_strict = bound.op == "not"
        if (comparison := bound.args[0] if is_strict else bound).op != ">=":
            return
        gap = self.gap(comparison)
        if gap.is_number and gap.number.degree() == 1 and gap.denominator.degree() == 0:
            end, is_rising = -gap.number[0] / gap.number[1], gap.number[1] > 0
            if is_rising != is_strict and end > self.low:
                self.low, self._has_low = end, not is_strict
            elif is_rising == is_strict and end < self.high:
                self.high, self._has_high = end, not is_strict

    def gap(self, comparison: Term) -> Form:
        """The left side less the right one, with a positive denominator."""
        gap = self.form(comparison.args[0] - comparison.args[1])
        return gap if gap.denominator((self.low + self.high) / 2) > 0 else gap.times(-_ONE, -_ONE)

    def form(self, t: Term) -> Form:
        if t not in self._forms:
            self._forms[t] = self._form(t) or Form({t: _ONE})
        return self._forms[t]

    def _form(self, t: Term) -> Form | None:
        if isinstance(t.label, Fraction):
            return Form({None: _ONE}).times(_ONE * to_fmpq(t.label))
        if t is p:
            return Form({None: _P})
        if t.op == "if" and (truth := self.settles(t.args[0])) is not None:
            return self.form(t.args[1 if truth else 2])
        if t.op not in ("+", "-", "*", "/"):
            return None
        x, y = map(self.form, t.args)
        if t.op in "+-":
            return x.plus(y if t.op == "+" else y.times(-_ONE))
        if t.op == "/":
            return x.times(y.denominator, y.number) if y.is_number and y.number != 0 else None
        x, y = (x, y) if y.is_number else (y, x)
        return x.times(y.number, y.denominator) if y.is_number else None

    def settles(self, test: Term) -> bool | None:
        """How a comparison that involves only p comes out, if it is the same on the whole range."""
        if test.op == "not":
            return None if (truth := self.settles(test.args[0])) is None else not truth
        if test.op != ">=" or not (gap := self.gap(test)).is_number:
            return None
        inside = (self.low + (self.high - self.low) * k / 64 for k in range(1, 64))
        truth, *others = {bool(gap.number(x) >= 0) for x in inside}
        return None if others else truth

    def column(self, row: Fact, block: Hashable = None) -> Column:
        entries = {(block, x): c for x, c in self.gap(row.formula).factors.items()}
        return Column(entries, row.formula.op == "=", row.cost)  # type: ignore[arg-type]

    def factors(self, goal: Column, columns: Sequence[Column]) -> list[Polynomial] | None:
        """A positive factor for the goal, and then those with which the columns add up to that."""
        usable = [i for i, x in enumerate(columns) if x.is_equation or not goal.is_equation]
        # A column is of no use if nothing can cancel one of its quantities.
        while True:
            count = Counter(key for x in (goal, *(columns[i] for i in usable)) for key in x.entries)
            kept = [
                i for i in usable if min(map(count.__getitem__, columns[i].entries), default=0) > 1
            ]
            if kept == usable:
                break
            usable = kept
        if any(count[key] == 1 for key in goal.entries):
            return None
        opposite = Column({key: -c for key, c in goal.entries.items()}, cost=0)
        solve = cache(partial(self._solve, [opposite, *(columns[i] for i in usable)]))
        degrees = range(_degree(goal), _degree(goal) + _MORE_DEGREES + 1)
        if not (solve(degrees[0]) or solve(degrees[-1])):
            return None
        first, *others = next(filter(None, map(solve, degrees)))
        by_index = dict(zip(usable, others, strict=True))
        return [first, *(by_index.get(i, _ZERO) for i in range(len(columns)))]

    def _solve(self, columns: Sequence[Column], degree: int) -> list[Polynomial] | None:
        """Factors with which the columns add up to 0. The first factor is positive."""
        rising = (_P - self.low) / (self.high - self.low)
        bases = [
            [comb(d, k) * rising**k * (1 - rising) ** (d - k) for k in range(d + 1)]
            for d in range(degree + 1)
        ]
        unknowns = [
            (i, sign * basis)
            for i, column in enumerate(columns)
            if _degree(column) <= degree
            for basis in bases[degree - _degree(column)]
            for sign in ((1, -1) if column.is_equation else (1,))
        ]
        rows: dict[Hashable, int] = {"the scale": 0}
        matrix = [
            {
                rows.setdefault((key, power), len(rows)): x
                for key, c in columns[i].entries.items()
                for power, x in enumerate((c * basis).coeffs())
                if x
            }
            for i, basis in unknowns
        ]
        budget().spend(_ENTRY * sum(map(len, matrix)))
        # At an end that belongs to the range, the first factor must not vanish either.
        first = range(degree - _degree(columns[0]) + 1)
        for j in first[:1] if self._has_low else first[-1:] if self._has_high else first:
            matrix[j][0] = fmpq(1)
        costs = [columns[i].cost / (degree - _degree(columns[i]) + 1) for i, _ in unknowns]
        if (solution := _cheapest(matrix, costs, len(rows))) is None:
            return None
        factors = [_ZERO] * len(columns)
        for j, x in solution.items():
            factors[unknowns[j][0]] += x * unknowns[j][1]
        return factors

    def combination(self, goal: Term, rows: Sequence[Fact]) -> Fact | None:
        """The comparison, as a sum of the rows. For an equation, only equations serve."""
        rows = [*rows, Fact(term(1) >= 0, lambda: Proof("one").have(term(1) >= 0), cost=0)]
        goal_as_row = Fact(goal, rows[-1].proved)
        if factors := self.factors(self.column(goal_as_row), list(map(self.column, rows))):
            used = [(x, c) for x, c in zip([goal_as_row, *rows], factors, strict=True) if c != 0]
            return Fact(goal, cache(partial(self._added_up, used)))
        return None

    def _added_up(self, used: Sequence[tuple[Fact, Polynomial]]) -> Theorem:
        """The first of these is the goal. Each nonlinear step is a product or an identity."""
        goal, *rows = (x.formula for x, _ in used)
        proof = Proof("adding up")
        facts = [notes.cite(x.why, x.proved()) if x.why else x.proved() for x, _ in used[1:]]
        names_p = p in set(parts_of([goal, *rows], deep=False))
        if not names_p and all(c.degree() < 1 for _, c in used):
            return proof.conclude(goal, facts)
        on_p = [x.proved() for x in self.facts]
        (μ, a, b), *terms = (
            (as_term(c * self.gap(x.formula).denominator), *x.formula.args) for x, c in used
        )
        signs = [λ >= 0 for (λ, _, _), row in zip(terms, rows, strict=True) if row.op == ">="]
        total = sum((λ * (x - y) for λ, x, y in terms), term(0))
        facts += [
            Proof("the factors").calculate(x, by=on_p) for x in dict.fromkeys([μ > 0, *signs])
        ]
        facts.append(Proof("the sum").calculate(μ * (a - b) == total, by=on_p))
        return proof.have(goal, by=[*facts, _cancelled(μ, a, b), *(_scaled(*x) for x in terms)])


@lemma
def _scaled(proof: Proof, λ: Real, x: Real, y: Real) -> None:
    gap = λ * (x - y)
    proof.calculate(proof.show(all_of(λ >= 0, x >= y) >> (gap >= 0), (x == y) >> (gap == 0)))


@lemma
def _cancelled(proof: Proof, μ: Real, x: Real, y: Real) -> None:
    proof.assume(μ > 0)
    gap = μ * (x - y)
    proof.calculate(proof.show((gap >= 0) >> (x >= y), (gap == 0) >> (x == y)))


def _degree(column: Column) -> int:
    return max((int(c.degree()) for c in column.entries.values()), default=0)


def _cheapest(
    columns: Sequence[Mapping[int, Any]], costs: Sequence[float], height: int
) -> dict[int, Any] | None:
    """Non-negative weights with which the columns sum to 1 in the first row, and to 0 below it."""
    import highspy

    solver, n, target = new_highs(), len(columns), [1] + [0] * (height - 1)
    solver.setOptionValue("presolve", "on")
    solver.setOptionValue("simplex_iteration_limit", _ITERATIONS)
    *starts, size = accumulate(map(len, columns), initial=0)
    rows = [i for x in columns for i in x]
    entries = [float(c) for x in _fit_for_floats(columns) for c in x.values()]
    solver.addRows(height, target, target, 0, [], [], [])
    solver.addCols(n, costs, [0] * n, [highspy.kHighsInf] * n, size, starts, rows, entries)
    solver.run()
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    # The floats only choose the columns. Their weights are then solved for exactly.
    chosen = [j for j, x in enumerate(solver.getSolution().col_value) if x > 1e-9]
    touched = sorted({0, *(i for j in chosen for i in columns[j])})
    system = [[*(columns[j].get(i, 0) for j in chosen), target[i]] for i in touched]
    reduced, rank = fmpq_mat(system).rref()
    if rank != len(chosen) or any(reduced[k, k] != 1 for k in range(rank)):
        return None
    weights = {j: reduced[k, rank] for k, j in enumerate(chosen)}
    return weights if min(weights.values()) >= 0 else None


def _fit_for_floats(columns: Sequence[Mapping[int, Any]]) -> Sequence[Mapping[int, Any]]:
    """Huge entries are scaled down, by row and then by column. The same columns still serve."""
    largest: dict[int, Any] = {}
    for i, c in (entry for column in columns for entry in column.items()):
        largest[i] = max(largest.get(i, 1), abs(c))
    if all(x < _HUGE for x in largest.values()):
        return columns
    by_row = [{i: c / largest[i] for i, c in column.items()} for column in columns]
    return [{i: c / max(map(abs, x.values())) for i, c in x.items()} for x in by_row]


def as_term(polynomial: Polynomial) -> Term:
    powers = accumulate([p] * polynomial.degree(), lambda x, y: x * y)
    coefficients = map(to_fraction, polynomial.coeffs())
    return weighted_sum(zip(coefficients, [term(1), *powers], strict=False))


def weighted_sum(summands: Iterable[tuple[Fraction | int, Term]]) -> Term:
    """As a person would write it: the positive terms first, and no factor 1."""
    ordered = sorted(((c, x) for c, x in summands if c), key=lambda pair: pair[0] < 0)
    if not ordered:
        return term(0)
    if ordered[0][0] < 0:
        return -weighted_sum((-c, x) for c, x in ordered)
    sizes = [(c if c > 0 else -c, x) for c, x in ordered]
    total, *parts = (x if c == 1 else term(c) if x is term(1) else term(c) * x for c, x in sizes)
    for (c, _), part in zip(ordered[1:], parts, strict=True):
        total = total + part if c > 0 else total - part
    return total
