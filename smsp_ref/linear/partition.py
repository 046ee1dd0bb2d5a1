"""Algorithm 5."""

from __future__ import annotations

from fractions import Fraction

from ..inverse_e import InverseE, ceil_over_e
from ..matroids.base import Matroid
from ..matroids.classes import is_unitary_partition
from ..oracles import Element, Value
from ..ties import Key
from .base import BuiltIn, Guarantee


class Partition(BuiltIn):
    """Takes the best of each class with chance b = 1/α(n) ≥ 1/e, and no element more often.

    It knows only n, and finds the classes through the independence oracle.
    """

    name = "partition"
    matroids = "unitary partition"
    guarantee = Guarantee(
        alpha="1/b", q="b", kind="probability", source="arXiv:1507.08384v1, Algorithm 5"
    )

    @classmethod
    def accepts(cls, matroid: Matroid) -> bool:
        return is_unitary_partition(matroid)

    @classmethod
    def parameter(cls, name: str, matroid: Matroid) -> Value:
        """b, by the formula of Lemma B.2."""
        n = max(len(matroid.elements), 1)
        t = ceil_over_e(n)
        return InverseE(Fraction(t, n), sum(Fraction(1, j) for j in range(t, n)) - 1)

    def start(self) -> None:
        t = ceil_over_e(self.n)
        self.X = t - 1 if self.chance.coin(InverseE(t, -self.n)) else t
        self.seen = 0
        # A class is known by its position among the first arrivals of all classes.
        self.firsts: list[Element] = []
        self.best: dict[int, Key] = {}
        self.marked: set[int] = set()

    def offer(self, u: Element, w: Value) -> bool:
        earlier = self.seen
        self.seen += 1
        if self.is_loop(u):
            return False
        G, key = self._class_of(u), self.key(u, w)
        rival = self.best.get(G)
        if G in self.marked or (rival is not None and key < rival):
            return False
        self.best[G] = key
        if earlier < self.X:
            return False
        self.marked.add(G)
        return rival is not None or self._takes_first_of_class(earlier)

    def _takes_first_of_class(self, earlier: int) -> bool:
        # For the very first arrival X/|L| is 0/0, and Lemma B.2 needs it to be 1.
        return not earlier or self.chance.coin(Fraction(self.X, earlier))

    def _class_of(self, u: Element) -> int:
        G = self.last_of_circuit(u, self.firsts)
        if G == len(self.firsts):
            self.firsts.append(u)
        return G
