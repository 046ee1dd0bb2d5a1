"""Algorithm 10 against its printed draws and its exact law."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import permutations
from random import Random

from smsp_ref import (
    Chance,
    FixedTies,
    Linear,
    PartialMSP,
    SeededChance,
    Setting,
)
from smsp_ref.oracles import Element, Value

from ..language.claim import Twin
from ..language.sizes import Level
from ..laws.walk import law_of
from .facts import Facts, code_claim, listed, same, sampled
from .frequencies import EFFORT, FALSE_ALARM
from .orders import uniform_orders
from .recorded_chance import Tape
from .size_ladder import drafts


def _fed(
    n: int, L: Sequence[int], arrivals: Sequence[int], chance: Chance
) -> list[tuple[int, Value, bool | None]]:
    """What a Linear behind the wrapper is offered, each with the answer that came back for it."""
    offers = []

    class TakesEven(Linear):
        def offer(self, u: Element, w: Value) -> bool:
            offers.append((u, w))
            return bool(u % 2 == 0)

    wrapper = PartialMSP(
        TakesEven(Setting(n, lambda S: True, chance, FixedTies(range(n)))), iter(L)
    )
    answers = {u: wrapper.offer(u, _weight(u)) for u in arrivals}
    return [(u, w, answers.get(u)) for u, w in offers]


def _weight(u: int) -> int:
    return (2**70 + u) * (u % 3)


def wrapper_mixes(level: Level, seed: int = 0, most: int | None = None) -> Facts:
    """Algorithm 10 makes the draws that are printed, shows Linear each element once and in a
    uniformly random order, gives those of L the weight 0, and hands back Linear's answers."""
    rng, chance = Random(seed), SeededChance(seed)
    for draft in drafts(level, seed):
        n, tape = draft.n, Tape(draft.rng)
        known = draft.notes["|L|"] = draft.rng.choice([draft.rng.randint(0, n), n // 2])
        fed = _fed(n, range(known), range(known, n), tape)
        expected = [(u, 0, None) if u < known else (u, _weight(u), u % 2 == 0) for u in range(n)]
        yield same("the list of offers and answers, sorted,", sorted(fed), expected, draft)
        replay, left, r, real = tape.replay(), known, n - known, []
        while left + r:
            real.append(replay.coin(Fraction(r, left + r)) if left <= (most or left) else True)
            if real[-1] and r:
                r -= 1
            else:
                replay.below(left)
                left -= 1
        yield same("where the real arrivals stand", [u >= known for u, *_ in fed], real, draft)
        yield same("the count of the wrapper's draws", tape.draws, replay.draws, draft)
    for n, known, runs in (3, 2, 1000), (300, 150, 50), (600, 580, 20), (600, 20, 20):
        feeds = (
            _fed(n, range(known), rng.sample(range(known, n), n - known), chance)
            for _ in range(runs * EFFORT[level])
        )
        orders = [[u for u, *_ in fed] for fed in feeds]
        yield from uniform_orders(f"the wrapper's order, with {known} known of {n}", orders, n)


def _wrapper_law(level: Level) -> Facts:
    for n in range(7):
        for known in range(n + 1):
            L, real = range(known), range(known, n)
            found = law_of(lambda chance: tuple(u for u, *_ in _fed(n, L, real, chance)))  # noqa: B023
            merges = [x for x in permutations(range(n)) if [u for u in x if u in real] == [*real]]
            expected = dict.fromkeys(merges, Fraction(1, len(merges)))
            yield same(f"with {known} known of {n}, the chance of each order", found, expected)


CLAIMS = [
    code_claim(
        "wrapper",
        Twin("no coin is thrown while more than 256 known elements wait", most=256),
        sampled(wrapper_mixes, f"seeded inputs with up to 1100 elements; {FALSE_ALARM}"),
        listed(_wrapper_law, "the exact law of the order, for every size of L and n ≤ 6"),
    )
]
