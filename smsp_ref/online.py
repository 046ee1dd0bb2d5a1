"""Algorithms 1 and 3: the reduction itself, one arrival at a time."""

from __future__ import annotations

from typing import ClassVar

from .chance import (
    HALF,
    Chance,
    Probability,
    SeededChance,
    check_p,
    check_sample_rate,
    refuse_sample_rate,
)
from .guard import Guard
from .lazy import LazyGreedy
from .linear.base import Linear
from .literal import RerunGreedy
from .oracles import Element, IndependenceOracle, Value, ValueOracle
from .partial import PartialMSP, start_linear
from .ties import RandomTies, TieOrder
from .values import plain


class Online:
    """Algorithm 1: 24α(3α + 1)-competitive at p = 1/(3α), if `linear` is α-competitive.

    Offer the n elements in a uniformly random order; each answer is final. An arrival costs at
    most rank + 1 value calls, apart from the one that ends the learning phase and runs Greedy.

    `X` is the size of the sample `L`, `M` is Greedy's solution on it, `N` holds the candidates,
    `w` the weights passed to Linear, and `selected` the output so far. Each element is in `L` with
    chance `sample_rate`; the paper has 1/2.
    """

    _greedy_form: ClassVar[type[LazyGreedy | RerunGreedy]] = LazyGreedy

    def __init__(
        self,
        n: int,
        f: ValueOracle,
        independent: IndependenceOracle,
        linear: type[Linear],
        p: Probability,
        *,
        chance: Chance | None = None,
        ties: TieOrder | None = None,
        sample_rate: Probability = HALF,
    ) -> None:
        n = plain(n, "n")
        if n < 0:
            raise ValueError(f"n must be at least 0, not {n}")
        check_p(p)
        check_sample_rate(sample_rate)
        linear.require(independent)
        self._n, self._p, self._linear_type = n, p, linear
        self._chance = chance or SeededChance()
        self._ties = ties or RandomTies(self._chance)
        self._guard = Guard()
        self._f, self._independent = self._guard.function(f), self._guard.matroid(independent)
        self.sample_rate = sample_rate
        self.X = self._chance.binomial(n, sample_rate)
        self.L: list[Element] = []
        self.M: list[Element] = []
        self.N: set[Element] = set()
        self.w: dict[Element, Value] = {}
        self.selected: list[Element] = []
        self._linear: Linear | PartialMSP | None = None  # It starts when the sample is complete.
        self._end_learning_if_due()

    def offer(self, u: Element) -> bool:
        """Show the next element, and learn whether it is taken."""
        self._arrive(u)
        if self._linear is None:
            self.L.append(u)
            self._end_learning_if_due()
            return False
        self.w[u] = 0
        gain = self._greedy.gain_if_accepted(u)
        if gain is not None and self._keeps_candidate():
            self.N.add(u)
            self.w[u] = gain
        in_Q = self._linear.offer(u, self.w[u])
        if in_Q and u in self.N:
            self.selected.append(u)
            return True
        return False

    def _keeps_candidate(self) -> bool:
        return self._chance.coin(self._p)

    def _end_learning_if_due(self) -> None:
        if len(self.L) == self.X:
            self._greedy = self._greedy_form(self.L, self._f, self._independent, self._ties)
            self.M = self._greedy.M
            self._linear = start_linear(
                self._linear_type, self._n, self.L, self._independent, self._chance, self._ties
            )

    def _arrive(self, u: Element) -> None:
        if u in self._guard.arrived:
            raise ValueError(f"{u!r} was offered twice")
        if len(self._guard.arrived) == self._n:
            raise ValueError(f"all n = {self._n} elements have arrived, and {u!r} is one more")
        self._guard.arrive(u)
        # Drawn now, so that a seed gives the same order whichever form of Greedy asks first.
        self._ties.priority(u)


class MonotoneOnline(Online):
    """Algorithm 3, for monotone f: 8α(α + 1)-competitive at p = (2α + 1)/(2α + 2).

    Here p is the rate of the sample, and every element that Greedy accepts is a candidate.
    """

    def __init__(
        self,
        n: int,
        f: ValueOracle,
        independent: IndependenceOracle,
        linear: type[Linear],
        p: Probability,
        *,
        chance: Chance | None = None,
        ties: TieOrder | None = None,
        sample_rate: None = None,
    ) -> None:
        refuse_sample_rate(sample_rate)
        super().__init__(n, f, independent, linear, p, chance=chance, ties=ties, sample_rate=p)

    def _keeps_candidate(self) -> bool:
        return True


class LiteralOnline(Online):
    """Algorithm 1 as printed: it reruns Greedy on M + u for each arrival."""

    _greedy_form = RerunGreedy
