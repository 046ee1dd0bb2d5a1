"""What the search makes small."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from smsp_ref.chance import HALF
from smsp_ref.oracles import Value

from ...arithmetic.rationals import Rational
from ...instances.counted import Counted
from ...laws.counted import CountedLaws, Quantity

#: A sum of quantities, as the factor of each.
Side: TypeAlias = Mapping[Quantity, Rational]


class Ratio(NamedTuple):
    """lhs/rhs under Simulated; with `monotone`, under Monotone-Simulated and for monotone f."""

    lhs: Side
    rhs: Side
    monotone: bool = False
    p: Fraction = HALF
    sample_rate: Fraction = HALF

    def on(self, instance: Counted) -> Fraction | None:
        """The exact value; None unless rhs is positive."""
        laws = CountedLaws(instance, self.monotone, self.p, self.sample_rate)
        lhs, rhs = total(self.lhs, laws), total(self.rhs, laws)
        return Fraction(lhs, rhs) if rhs > 0 else None


def total(side: Side, laws: CountedLaws) -> Value:
    return sum(factor * laws.value(quantity) for quantity, factor in side.items())
