"""A rule for every matroid, from an unrefereed preprint (S. Singla, arXiv:2609.14555).

The code follows a secondary account, not the preprint itself. The claims `singla` and
`singla-thinned` prove its guarantee.
"""

from __future__ import annotations

from bisect import bisect_left, insort
from typing import Any, TypeAlias

from ..chance import HALF
from ..oracles import Element, Value
from ..partial import before_next_arrival
from .base import Guarantee
from .sampling import Basis, Sampling

# (key, whether the weight is positive, element)
Entry: TypeAlias = tuple[Any, bool, Element]


class LiteralSingla(Sampling):
    """Trades the sample for the later arrivals, one element at a time, in a random order.

    X starts as the sample. On its turn a sampled element tries to leave X, and an arrival tries to
    join it. Either is allowed unless it changes the greedy basis of X on an element that has had
    its turn. An arrival is taken if it joins that basis.
    """

    def start(self) -> None:
        super().start()
        self.live = self.n - self.to_sample
        self.waiting: list[Any] = []
        self.decided: set[Element] = set()
        self._start_basis()

    def decide(self, u: Element, w: Value) -> bool:
        for sampled in before_next_arrival(self.waiting, self.live, self.chance):
            self._try_to_remove(sampled)
        self.live -= 1
        joins, replaces = self._try_to_add(u, w)
        return joins and (replaces or self._takes_a_free_place())

    def _takes_a_free_place(self) -> bool:
        """Whether to take an arrival that joins the basis and pushes nothing out of it."""
        return True

    # The methods below toss no coin. `Singla` has a faster form of each but the last two.

    def _start_basis(self) -> None:
        self.X: set[Element] = set()
        self.w: dict[Element, Value] = {}

    def observe(self, u: Element, w: Value) -> None:
        self.w[u] = w
        self.X.add(u)
        if u not in self.waiting:
            self.waiting.append(u)

    def _try_to_remove(self, u: Any) -> None:
        _, pushed_out = self._effect_of(u)
        if pushed_out.isdisjoint(self.decided):
            self.X.discard(u)
        self.decided.add(u)

    def _try_to_add(self, u: Element, w: Value) -> tuple[bool, bool]:
        """Whether u joins the basis, and if so, whether it pushes an element out."""
        self.w[u] = w
        enters, pushed_out = self._effect_of(u)
        allowed = pushed_out.isdisjoint(self.decided)
        if allowed:
            self.X.add(u)
        self.decided.add(u)
        return allowed and enters, bool(pushed_out)

    def _effect_of(self, u: Element) -> tuple[bool, set[Element]]:
        """Whether u is in the basis of X with u, and what only the basis of X without u holds."""
        with_u, without_u = self._greedy_basis(self.X | {u}), self._greedy_basis(self.X - {u})
        return u in with_u, without_u - with_u

    def _greedy_basis(self, S: set[Element]) -> set[Element]:
        basis: set[Element] = set()
        rest = {v for v in S if self.w.get(v, 0) > 0}
        while rest:
            u = self._setting.ties.best({v: self.w.get(v, 0) for v in rest})
            rest.discard(u)
            if self.independent(basis | {u}):
                basis.add(u)
        return basis


class Singla(LiteralSingla):
    """The same choices from the same draws, with the greedy basis G kept up to date.

    `waiting` and `positive`, the part of X of positive weight, hold entries from light to heavy.
    """

    name = "singla"
    guarantee = Guarantee(
        alpha="4",
        q="1/2",
        kind="probability",
        source="arXiv:2609.14555, through a secondary account",
        refereed=False,
    )

    def _start_basis(self) -> None:
        self.positive: list[Entry] = []
        self.G = Basis()

    def observe(self, u: Element, w: Value) -> None:
        entry = (self.key(u, w), w > 0, u)
        insort(self.waiting, entry)
        if w > 0:
            insort(self.positive, entry)
            self.G = self.improved(self.G, u, entry[0])

    def _try_to_remove(self, entry: Entry) -> None:
        _, is_positive, u = entry
        if not is_positive:
            return
        G, allowed, position = self.G, True, bisect_left(self.positive, entry)
        if u in G.elements:
            G = G.without(G.elements.index(u))
            # The heaviest lighter element that fits takes its place.
            for key, _, v in (self.positive[i] for i in range(position - 1, -1, -1)):
                if v not in G.elements and self.fits(v, G.elements):
                    G, allowed = G.inserted(v, key), v not in self.decided
                    break
        if allowed:
            del self.positive[position]
            self.G = G
        self.decided.add(u)

    def _try_to_add(self, u: Element, w: Value) -> tuple[bool, bool]:
        if not w > 0:
            return False, False
        key = self.key(u, w)
        G = self.improved(self.G, u, key)
        enters = G is not self.G
        pushed_out = set(self.G.elements) - set(G.elements) if enters else set()
        allowed = pushed_out.isdisjoint(self.decided)
        if allowed:
            insort(self.positive, (key, True, u))
            self.G = G
        self.decided.add(u)
        return allowed and enters, bool(pushed_out)


class SinglaThinned(Singla):
    """With one more coin, no element is taken with chance above 1/4, and α is still 4."""

    name = "singla-thinned"
    guarantee = Guarantee(
        alpha="4",
        q="1/4",
        kind="probability",
        source="this project's thinning of arXiv:2609.14555",
        refereed=False,
    )

    def _takes_a_free_place(self) -> bool:
        return self.chance.coin(HALF)
