"""An inequality `lhs ≥ c · rhs` whose best constant c is sought."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple, Protocol, cast

from smsp_ref.oracles import Value

from ...arithmetic.rationals import Rational
from ...instances.counted import Counted
from ...instances.instance import Instance
from ...language.case import Case, case_of
from ...laws.model import Model, Outcome
from ..classes.ratio import Ratio, Side


class View(Protocol):
    """How a side of the inequality reads an instance, be it numbers or a solver's unknowns."""

    n: int
    p: Fraction

    def mean(self, g: Callable[[Outcome], Value]) -> Value:
        """E g(outcome) under Simulated."""

    def value(self, h: Callable[[Case], Value]) -> Value:
        """A quantity that involves no coin."""


class Measure(NamedTuple):
    """`printed` gives the paper's constant at p, and `counted` both sides in terms of counts."""

    id: str
    inequality: str
    lhs: Callable[[View], Value]
    rhs: Callable[[View], Value]
    printed: Callable[[Fraction], Rational]
    counted: Callable[[Fraction], tuple[Side, Side]]
    monotone: bool = False
    needs_p: bool = True

    def sides(self, model: Model) -> tuple[Value, Value]:
        view = _Direct(case_of(model))
        return self.lhs(view), self.rhs(view)

    def ratio(self, p: Fraction) -> Ratio:
        return Ratio(*self.counted(p), self.monotone, p)

    def on(self, instance: Instance | Counted, p: Fraction) -> Fraction | None:
        """lhs/rhs from the real code, in plain Fractions; None unless rhs is positive."""
        if isinstance(instance, Counted):
            return self.ratio(p).on(instance)
        lhs, rhs = self.sides(Model.of(instance, self.monotone, p))
        return Fraction(lhs, rhs) if rhs > 0 else None


class _Direct:
    def __init__(self, case: Case) -> None:
        self._case, self.n, self.p = case, case.n, cast(Fraction, case.p)

    def mean(self, g: Callable[[Outcome], Value]) -> Value:
        return self._case.mean(g)

    def value(self, h: Callable[[Case], Value]) -> Value:
        return h(self._case)
