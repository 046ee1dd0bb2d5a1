"""An inequality `lhs ≥ c · rhs` between sums of the usual quantities, whose best c is sought."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from smsp_ref.chance import HALF
from smsp_ref.oracles import Value

from ..arithmetic.rationals import Rational
from ..instances.counted import Counted
from ..instances.instance import Instance
from ..language.case import Case, case_of, model_of
from ..laws.counted import CountedLaws, Quantity
from ..laws.model import Model, Outcome

#: A sum of quantities, as the factor of each.
Side: TypeAlias = Mapping[Quantity, Rational]


def _best_union(case: Case) -> Value:
    S = case.greedy()
    return model_of(case).greatest("union", [case.f(C | S) for C in case.independent_sets])


#: The quantities that involve no coin.
OF_A_CASE: Mapping[Quantity, Callable[[Case], Value]] = {
    Quantity.OPT: lambda case: case.opt,
    Quantity.EMPTY: lambda case: case.f([]),
    Quantity.GREEDY: lambda case: case.f(case.greedy()),
    Quantity.UNION: _best_union,
}
#: Those that are means under Simulated.
OF_AN_OUTCOME: Mapping[Quantity, Callable[[Outcome], Value]] = {
    Quantity.F_M: lambda o: o.f(o.M),
    Quantity.W_M: lambda o: o.w(o.M),
    Quantity.F_N: lambda o: o.f(o.N),
    Quantity.W_N: lambda o: o.w(o.N),
    Quantity.F_BOTH: lambda o: o.f(o.M | o.N),
    Quantity.F_W_N: lambda o: o.f_w(o.N),
    Quantity.W_HEAVIEST: lambda o: o.opt_w(o.N),
}


class Ratio(NamedTuple):
    """lhs/rhs under Simulated; with `monotone`, under Monotone-Simulated and for monotone f."""

    lhs: Side
    rhs: Side
    monotone: bool = False
    p: Fraction = HALF
    sample_rate: Fraction = HALF

    def sides(self, model: Model | CountedLaws) -> tuple[Value, Value]:
        def value(q: Quantity) -> Value:
            if isinstance(model, CountedLaws):
                return model.value(q)
            return OF_A_CASE[q](case_of(model)) if q in OF_A_CASE else model.mean(OF_AN_OUTCOME[q])

        lhs, rhs = (sum(c * value(q) for q, c in side.items()) for side in (self.lhs, self.rhs))
        return lhs, rhs

    def model(self, instance: Instance) -> Model:
        return Model.of(instance, self.monotone, self.p, sample_rate=self.sample_rate)

    def on(self, instance: Instance | Counted) -> Fraction | None:
        """The exact value, from the real code; None unless rhs is positive."""
        if isinstance(instance, Counted):
            lhs, rhs = self.sides(CountedLaws(instance, self.monotone, self.p, self.sample_rate))
        else:
            lhs, rhs = self.sides(self.model(instance))
        return Fraction(lhs, rhs) if rhs > 0 else None


class Measure(NamedTuple):
    """A lemma for `smsp worst`. At each p, it has its two sides and the paper's constant."""

    id: str
    inequality: str
    sides: Callable[[Fraction], tuple[Side, Side]]
    printed: Callable[[Fraction], Rational]
    monotone: bool = False
    needs_p: bool = True

    def at(self, p: Fraction) -> Ratio:
        return Ratio(*self.sides(p), self.monotone, p)
