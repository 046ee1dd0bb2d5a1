"""The ladder of sizes that generated inputs climb, with their names and their kinds of number."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence, Set
from fractions import Fraction
from random import Random
from typing import NamedTuple

from smsp_ref.oracles import Element, Value

from ..language.sizes import Level


class Size(NamedTuple):
    n: int
    #: What the matroid's rank should come near.
    rank: int


TINY = [Size(0, 0), Size(1, 1), Size(2, 1), Size(3, 2), Size(4, 0)]
SMALL = [*TINY, *[Size(6, 3)] * 6, *[Size(14, 5)] * 6, *[Size(40, 12)] * 6]
# Past 256, where small integers and bytes end, and past 1024.
LARGE, HUGE = Size(300, 40), Size(1100, 140)
LADDER = [*SMALL, Size(100, 24), Size(300, 4), LARGE, HUGE]
_ROUNDS: dict[Level, int] = {"quick": 1, "full": 2, "deep": 12}

# Sums of these floats are exact, so they can be compared without a tolerance.
_NUMBERS: dict[str, Callable[[Random], Value]] = {
    "many ties and zeros": lambda rng: rng.randrange(4),
    "distinct integers": lambda rng: rng.randrange(10**6),
    "integers that floats cannot tell apart": lambda rng: 2**70 + rng.randrange(50),
    "floats below any tolerance": lambda rng: rng.randrange(1000) * 2.0**-70,
    "many orders of magnitude": lambda rng: rng.randrange(1, 4) << rng.randrange(14),
    "fractions": lambda rng: Fraction(rng.randrange(20), rng.randrange(1, 8)),
}
# False, unordered, or of equal hash.
_ODD_NAMES: list[Element] = [0, None, "", (), -1, -2, "1", 1]


def brief(value: object, length: int = 200) -> str:
    text = repr(value)
    if isinstance(value, Set):
        text = "{" + ", ".join(sorted(map(repr, value))) + "}"
    return text if len(text) <= length else text[:length] + "…"


class Draft:
    """The makings of one input. It notes what is made of it, for the message of a failure."""

    def __init__(self, size: Size, number: int, seed: int) -> None:
        self.n, self.rank = size
        self.number, self._seed = number, seed
        # The code under test draws none of its own inputs.
        self.rng = Random(f"{seed}/{number}")
        kinds = list(_NUMBERS)[: None if self.n <= 14 else -1]  # Fractions are slow.
        self._numbers = kinds[(number + seed) % len(kinds)]
        self.elements = self.shuffled(self.names(self.n))
        self.notes: dict[str, object] = {}

    def names(self, count: int) -> list[Element]:
        if self.rng.random() < 0.5:
            return list(range(count))
        return [*_ODD_NAMES, *((i, f"u{i}", ("u", i))[i % 3] for i in range(2, count))][:count]

    def value(self) -> Value:
        return _NUMBERS[self._numbers](self.rng)

    def shuffled(self, items: Sequence[Element]) -> list[Element]:
        return self.rng.sample(items, len(items))

    def part(self, share: float) -> list[Element]:
        return [u for u in self.elements if self.rng.random() < share]

    def __str__(self) -> str:
        notes = (f"; {k} = {brief(v, 900 if self.n <= 14 else 80)}" for k, v in self.notes.items())
        where = f"input {self.number} of seed {self._seed}"
        return f"{where} ({self.n} elements, {self._numbers}){''.join(notes)}"


class Inputs:
    """What a check is tried on. The draft in use is kept, so that a failure can name it."""

    def __init__(self, level: Level, seed: int) -> None:
        self.level, self.seed = level, seed
        self.in_use: Draft | None = None

    def drafts(self, sizes: Sequence[Size] = LADDER) -> Iterator[Draft]:
        """From small to large, so that a fault is shown on the smallest input that has it."""
        for number, size in enumerate(size for size in sizes for _ in range(_ROUNDS[self.level])):
            self.in_use = Draft(size, number, self.seed)
            yield self.in_use
        self.in_use = None


def reach(sizes: Sequence[Size]) -> str:
    n, rank = max(size.n for size in sizes), max(size.rank for size in sizes)
    return f"seeded inputs with up to {n} elements and a rank of up to about {rank}"
