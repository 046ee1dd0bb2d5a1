"""The classical secretary rule, alone and run once in each block of a partition."""

from __future__ import annotations

from abc import abstractmethod
from collections import Counter
from collections.abc import Hashable
from fractions import Fraction
from functools import cache
from typing import Any, ClassVar

from ..chance import Chance
from ..inverse_e import InverseE
from ..matroids.base import Matroid, rank_of
from ..oracles import Element, Value
from .base import BuiltIn, Guarantee


def _harmonic(low: int, high: int) -> Fraction:
    """1/low + … + 1/(high − 1), split in halves to keep the numbers small."""
    if high - low <= 1:
        return Fraction(high - low, low)
    half = (low + high) // 2
    return _harmonic(low, half) + _harmonic(half, high)


@cache
def best_cutoff(n: int) -> int:
    """The best number r of first arrivals to reject: the least with 1/(r+1) + … + 1/(n−1) < 1."""
    # In fixed point, rounded both ways; only a sum within rounding of 1 needs exact fractions.
    one, low = 1 << 128, 0
    for r in range(n - 1, 0, -1):
        low += one // r
        if low >= one or (low + n >= one and _harmonic(r, n) >= 1):
            return r
    return 0


@cache
def success_chance(n: int) -> Fraction:
    """p(n): the chance that the rule takes the best of n."""
    r = best_cutoff(n)
    return Fraction(r, n) * _harmonic(r, n) if r else Fraction(1, n)


class Secretary:
    """The rule on n arrivals. A key of None is a loop, which is never taken and blocks nothing."""

    def __init__(self, n: int, thinned: bool) -> None:
        self.n, self.thinned = n, thinned
        self.seen = 0
        self.best: Any = None
        self.done = False

    def offer(self, key: Any, chance: Chance) -> bool:
        earlier = self.seen
        self.seen += 1
        if self.done or key is None or (self.best is not None and key < self.best):
            return False
        r = best_cutoff(self.n)
        if earlier < r:
            self.best = key
            return False
        unrivalled, self.best, self.done = self.best is None, None, True
        if not self.thinned:
            return True
        # After loops alone, give up as often as a lighter rival would have ended the run.
        if unrivalled and earlier and not chance.coin(Fraction(r, earlier)):
            return False
        return chance.coin(InverseE(0, 1 / success_chance(self.n)))


class Dynkin(BuiltIn):
    """On rank 1, takes the best element with chance p(n) ≥ 1/e."""

    name = "dynkin"
    matroids = "rank 1"
    guarantee = Guarantee(alpha="e", kind="probability", source="arXiv:1507.08384v1, Appendix B")
    thinned: ClassVar[bool] = False

    @classmethod
    def accepts(cls, matroid: Matroid) -> bool:
        return rank_of(matroid) <= 1

    def start(self) -> None:
        self.rule = Secretary(self.n, self.thinned)

    def offer(self, u: Element, w: Value) -> bool:
        return self.rule.offer(None if self.is_loop(u) else self.key(u, w), self.chance)


class DynkinThinned(Dynkin):
    """On rank 1, takes the best element with chance exactly 1/e, and no other more often."""

    name = "dynkin-thinned"
    guarantee = Guarantee(
        alpha="e", q="1/e", kind="probability", source="arXiv:1507.08384v1, Appendix B"
    )
    thinned = True


class BlockSecretaries(BuiltIn):
    """Draws disjoint blocks of elements in advance, and takes at most one from each."""

    knows_matroid = True
    thinned: ClassVar[bool] = False

    @abstractmethod
    def draw_blocks(self) -> dict[Element, Hashable]:
        """Element → block. Any choice of one element from each block must be independent."""

    def start(self) -> None:
        self.block = self.draw_blocks()
        sizes = Counter(self.block.values())
        self.rules = {block: Secretary(size, self.thinned) for block, size in sizes.items()}

    def offer(self, u: Element, w: Value) -> bool:
        return u in self.block and self.rules[self.block[u]].offer(self.key(u, w), self.chance)
