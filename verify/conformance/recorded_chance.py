"""Giving two programs the same luck."""

from __future__ import annotations

from random import Random

from smsp_ref import Chance
from smsp_ref.chance import Probability

_Kind = tuple[object, ...]
_Draws = dict[_Kind, list[int]]


class Tape(Chance):
    """The k-th draw of each kind falls alike on a tape and on its replay.

    `draws` lists the outcomes of each kind, which includes its exact parameters. Two programs that
    make the same draws and answer alike have the same law. The outcomes ignore the parameters, so
    that rare branches are taken as often as common ones.
    """

    def __init__(self, rng: Random, recorded: _Draws | None = None) -> None:
        self._rng, self._recorded = rng, recorded or {}
        self.draws: _Draws = {}

    def replay(self) -> Tape:
        return Tape(self._rng, self.draws)

    def _draw(self, kind: _Kind, low: int, high: int) -> int:
        made, recorded = self.draws.setdefault(kind, []), self._recorded.get(kind, ())
        k = len(made)
        made.append(recorded[k] if k < len(recorded) else self._rng.randint(low, high))
        return made[k]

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
