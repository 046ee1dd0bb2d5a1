"""The values of p in Appendix B, by whether f is monotone. The claims read them without SymPy."""

from __future__ import annotations

from fractions import Fraction

from ..arithmetic.numbers import E
from ..arithmetic.signs import Interval

PAPERS_P = {False: Fraction("0.023769"), True: Fraction("0.976299")}
# Where β < 1, which Lemmas B.7 and B.5 need.
RANGES: dict[bool, Interval] = {False: (0, 1 / (2 * E - 1)), True: (1 - 1 / (2 * E), 1)}


def sharp_range(monotone: bool) -> Interval:
    """Where ρ < 1/16, so that the sharp lemmas, which lose 8ρ/(1 − 8ρ), keep anything."""
    return (Fraction(15, 16), 1) if monotone else (0, Fraction(1, 15))
