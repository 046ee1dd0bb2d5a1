"""The rule of Lemmas B.5 and B.7."""

from __future__ import annotations

from ..oracles import Element, Value
from .base import BuiltIn


class FirstFit(BuiltIn):
    """Take each arrival of positive weight that keeps the chosen set independent.

    It has no guarantee alone. Inside the reduction it has one on laminar matroids (B.6, B.8).
    """

    name = "first-fit"

    def start(self) -> None:
        self.chosen: dict[Element, Value] = {}

    def offer(self, u: Element, w: Value) -> bool:
        if w > 0 and self.fits(u, self.chosen):
            self.chosen[u] = w
            return True
        return False
