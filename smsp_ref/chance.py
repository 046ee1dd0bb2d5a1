"""The only source of randomness that an algorithm may use."""

from __future__ import annotations

import numbers
import random
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias, TypeVar

from .values import plain

# A real number, an InverseE, or a polynomial in p when the exact engine runs the code.
Probability: TypeAlias = Any
T = TypeVar("T")

HALF = Fraction(1, 2)


class Chance(ABC):
    """A coin, a uniform pick, and what builds on them.

    A seeded generator behind this interface gives a real run. A walk over every branch gives
    the exact law of the same code.
    """

    @abstractmethod
    def coin(self, p: Probability) -> bool:
        """True with probability p."""

    @abstractmethod
    def below(self, n: int) -> int:
        """A uniform integer in 0, …, n − 1."""

    @abstractmethod
    def priority(self) -> Any:
        """A number that is equally likely to fall in each gap between the earlier ones."""

    def binomial(self, n: int, p: Probability) -> int:
        """The number of heads among n coins."""
        return sum(self.coin(p) for _ in range(n))

    def pick(self, options: Sequence[T]) -> T:
        """One of the options, uniformly."""
        return options[self.below(len(options))]

    def shuffled(self, items: Iterable[T]) -> list[T]:
        """The items in a uniformly random order."""
        order = list(items)
        for i in range(len(order) - 1, 0, -1):
            j = self.below(i + 1)
            order[i], order[j] = order[j], order[i]
        return order


class SeededChance(Chance):
    """Pseudo-random draws: the same seed gives the same run, and no seed gives a fresh one."""

    def __init__(self, seed: int | None = None) -> None:
        self._random = random.Random(plain(seed) if hasattr(seed, "__index__") else seed)
        self._priorities = 0

    def coin(self, p: Probability) -> bool:
        return self._random.random() < float(p)

    def below(self, n: int) -> int:
        return self._random.randrange(n)

    def priority(self) -> int:
        # The counter in the low bits keeps two equal draws apart.
        self._priorities += 1
        return (self._random.getrandbits(64) << 40) + self._priorities


def pop_random(items: list[T], chance: Chance) -> T:
    """Take a uniformly random item out of the list."""
    return items.pop(chance.below(len(items)))


def check_p(p: Probability) -> None:
    """Refuse a number outside the paper's range for p."""
    if isinstance(p := plain(p, "p"), numbers.Real) and (p <= 0 or not p < 1):
        raise ValueError(f"p must lie strictly between 0 and 1, not {p}")


def check_sample_rate(rate: Probability) -> None:
    """Refuse what is no chance of being sampled. A polynomial in p passes."""
    if isinstance(rate, complex) or not (hasattr(rate, "__float__") or hasattr(rate, "__neg__")):
        raise TypeError(f"the sample rate must be a number, such as Fraction(1, 3), not {rate!r}")
    if isinstance(rate, numbers.Real | Decimal) and (rate != rate or rate <= 0 or not rate < 1):
        raise ValueError(f"the sample rate must lie strictly between 0 and 1, not {rate}")


def refuse_sample_rate(rate: Probability | None) -> None:
    """The monotone forms have no rate beside p."""
    if rate is not None:
        raise ValueError("the monotone form samples at the rate p, and takes no other sample rate")
