"""Exact chances that involve e."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from itertools import count


@dataclass(frozen=True)
class InverseE:
    """The number `constant + coefficient / e`, kept exact. It can be the chance of a coin."""

    constant: Fraction | int
    coefficient: Fraction | int

    def __float__(self) -> float:
        return self.constant + self.coefficient / math.e


def ceil_over_e(n: int) -> int:
    """⌈n/e⌉, exactly."""
    # Consecutive partial sums of Σ (−1)^j / j! lie on both sides of 1/e.
    previous, term = Fraction(1), Fraction(1)
    for j in count(1):
        term /= -j
        if math.ceil(n * previous) == math.ceil(n * (previous + term)):
            break
        previous += term
    return math.ceil(n * previous)
