"""Giving two programs the same luck."""

from __future__ import annotations

from collections import Counter
from random import Random

from smsp_ref import Chance
from smsp_ref.chance import Probability

_Draw = tuple[object, ...]


class Tape(Chance):
    """The k-th draw of each kind falls alike on a tape and on its replay.

    `draws` counts the kinds, with their exact parameters. Two programs that make the same draws
    and answer alike have the same law. The outcomes ignore the parameters, so that rare branches
    are taken as often as common ones.
    """

    def __init__(self, rng: Random, outcomes: dict[tuple[_Draw, int], int] | None = None) -> None:
        self._rng, self._outcomes = rng, {} if outcomes is None else outcomes
        self.draws: Counter[_Draw] = Counter()

    def replay(self) -> Tape:
        return Tape(self._rng, self._outcomes)

    def _draw(self, kind: _Draw, low: int, high: int) -> int:
        self.draws[kind] += 1
        return self._outcomes.setdefault((kind, self.draws[kind]), self._rng.randint(low, high))

    def coin(self, p: Probability) -> bool:
        return bool(p if p in (0, 1) else self._draw(("coin", p), 0, 1))

    def below(self, n: int) -> int:
        return 0 if n == 1 else self._draw(("below", n), 0, n - 1)

    def binomial(self, n: int, p: Probability) -> int:
        # A large input is too dear to spend on a sample of nearly all or nothing.
        low, high = (0, n) if n < 30 else (n // 4, 3 * n // 5)
        return self._draw(("binomial", n, p), low, high) if n else 0

    def priority(self) -> int:
        return self._draw(("priority",), 0, 2**128)
