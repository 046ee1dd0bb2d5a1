"""What a statement about every Linear takes as given."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ..arithmetic.numbers import Quotient
from ..trusted.meanings.promises import Promise as Promise


@dataclass(frozen=True)
class Premises:
    """Numbers for the promises.

    Linear outputs one of `k` independent sets at random, whose union is α-competitive, and takes no
    element with chance above `q`. `optimum` and `varying` put those promises in place of these.
    """

    alpha: Quotient
    q: Quotient = Fraction(1)
    k: int = 1
    optimum: bool = False
    varying: bool = False

    def __str__(self) -> str:
        return (
            f"α = {self.alpha}"
            + f", q = {self.q}" * bool(self.q != 1)
            + f", k = {self.k}" * (self.k > 1)
            + " on an optimum" * self.optimum
            + " or better" * self.varying
        )


class LinearClass(NamedTuple):
    """A proof for every n takes each Linear that keeps the promises. A sweep tries the grid."""

    promises: tuple[Promise, ...]
    grid: tuple[Premises, ...]
