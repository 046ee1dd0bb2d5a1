"""Feldman, Svensson and Zenklusen's O(log log rank) algorithm."""

from __future__ import annotations

from typing import Any

from ..chance import HALF
from ..oracles import Element, Value
from ..values import plain
from .base import Guarantee
from .sampling import Basis, Sampling


class LogLog(Sampling):
    """Algorithms 1 to 4 of its source. The only built-in rule that does arithmetic on weights.

    A first sample gives the top weight W and a bound ρ on the rank. Half the time the rule then
    takes one element that beats the sample. Otherwise it sorts weights into buckets, and runs
    first fit in the odd or the even ones, guided by a second sample.
    """

    name = "loglog"
    guarantee = Guarantee(
        alpha="2560*(log(log(4*rank)/log(2))/log(2) + 5)",
        q="1/2",
        source="arXiv:1404.4473v2, Theorem 1.1",
    )

    def start(self) -> None:
        super().start()
        self.phase = "first sample"
        self.seen = 0
        self.basis = Basis()
        self.W: Value = 0
        self.top: tuple[Any, ...] = ()

    def observe(self, u: Element, w: Value) -> None:
        self.seen += 1
        if not self.is_loop(u):
            self.basis = self.improved(self.basis, u, self.key(u, w))
            self.W = max(self.W, plain(w))

    def decide(self, u: Element, w: Value) -> bool:
        if self.phase == "first sample":
            self._plan()
        if self.phase == "one element":
            if self.is_loop(u) or any(self.key(u, w) < top for top in self.top):
                return False
            self.phase, self.top = "done", ()
            return True
        return self.phase == "buckets" and self._bucket_rule(u, w)

    def _plan(self) -> None:
        rho, keys = 4 * len(self.basis.elements), self.basis.keys
        self.basis = Basis()
        if self.chance.coin(HALF):
            self.phase, self.W = "one element", 0
            self.top = keys[-1:]
        elif not rho:
            self.phase = "done"
        else:
            self.phase, self.rho = "buckets", rho
            self.h = 3 + (rho - 1).bit_length()
            self.width = 1 << self.chance.below(self.h.bit_length() + 1)  # 2^τ
            self.shift = self.chance.below(self.width)  # Δ
            self.parity = self.chance.below(2)
            self.second_sample = self.chance.binomial(self.n - self.seen, HALF)
            # Bucket → a basis of its sampled elements, and of those taken from it.
            self.S: dict[int, list[Element]] = {}
            self.T: dict[int, tuple[Element, ...]] = {}
        self.seen = 0

    def _bucket(self, w: Value) -> int | None:
        """The bucket of the class i with W/2^(h−i+1) < w ≤ W/2^(h−i), if w is in range."""
        if w > self.W or 8 * self.rho * w <= self.W:
            return None
        i = next(i for i in range(self.h, 0, -1) if 2 ** (self.h - i + 1) * w > self.W)
        return -(-(i + self.shift) // self.width)

    def _bucket_rule(self, u: Element, w: Value) -> bool:
        b = self._bucket(plain(w))
        if self.second_sample:
            self.second_sample -= 1
            if b is not None and self.fits(u, self.S.get(b, ())):
                self.S.setdefault(b, []).append(u)
            return False
        if b is None or b % 2 != self.parity:
            return False
        if b > 1 and not self._spanned(u, b - 1, ()):
            return False
        if self._spanned(u, b + 1, self.T.get(b, ())):
            return False
        self.T[b] = (*self.T.get(b, ()), u)
        return True

    def _spanned(self, u: Element, lowest: int, more: tuple[Element, ...]) -> bool:
        """Whether `more` and the sample's buckets from `lowest` up span u."""
        sampled = [v for b, members in self.S.items() if b >= lowest for v in members]
        return not self.fits(u, self.first_fit([*sampled, *more]))
