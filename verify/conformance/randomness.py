"""The seeded generator and the tie orders, against their exact laws."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import repeat

from smsp_ref import Chance, FixedTies, InverseE, RandomTies, SeededChance
from smsp_ref.oracles import Value

from ..arithmetic.numbers import exact
from ..language.claim import Twin
from .facts import Facts, code_claim, same, sampled
from .frequencies import EFFORT, FALSE_ALARM, counted, happens
from .naive.linear import HALF
from .orders import disjoint_pairs, uniform_orders
from .size_ladder import Inputs


def _coins(chance: Chance, effort: int) -> Facts:
    # A grid of 10⁻⁴ or 2⁻¹⁴ rounds 4.5·10⁻⁵ away or at least doubles it, and so on upwards.
    for p, tosses in [
        *((p, 300) for p in (0, 1, Fraction(0), Fraction(1))),
        *((p, 100_000) for p in (0.9996, Fraction(1, 2500), 0.015, 0.125, 0.842)),
        *((p, 10_000) for p in (Fraction(1, 3), Fraction(1, 250), Fraction(249, 250))),
        *((p, 10_000) for p in (InverseE(0, 1), InverseE(3, -7), InverseE(Fraction(1, 2), 1))),
        *((p, 400_000) for p in (1e-12, 0.5)),
        (0.000045, 800_000),
    ]:
        n = tosses * effort
        heads = sum(map(chance.coin, repeat(p, n)))
        yield counted(f"coin({p}) is true", heads, n, Fraction(p) if type(p) is float else p)
    bits = bytes(chance.coin(0.5) for _ in range(70_000))
    for gap in (1, 2, 64):
        agree = (a == b for a, b in disjoint_pairs(bits[:30_000], gap))
        yield happens(f"coins {gap} apart agree", agree, HALF)
    yield same("how often the last 128 fair coins occur in a long run", bits.count(bits[-128:]), 1)


def _uniform(name: str, draws: Sequence[int], n: int) -> Facts:
    times = Counter(draws)
    yield same(f"what {name} gives out of range", [x for x in times if not 0 <= x < n], [])
    for x in range(n) if n <= 7 else (0, n - 1):
        yield counted(f"{name} is {x}", times[x], len(draws), Fraction(1, n))
    for cut in (n // 3, n - n // 20):
        below = sum(k for x, k in times.items() if x < cut)
        yield counted(f"{name} is below {cut}", below, len(draws), Fraction(cut, n))
    odd = sum(k for x, k in times.items() if x % 2)
    yield counted(f"{name} is odd", odd, len(draws), Fraction(n // 2, n))


def _picks(chance: Chance, effort: int) -> Facts:
    # At three quarters of a power of two, a remainder is the most biased.
    few, many = (1, 2, 3, 7, 12, 100, 192, 257, 300), (3000, 3 << 14, 3 << 30, 3 << 62, 10**30)
    for n in (*few, *many):
        draws = list(map(chance.below, repeat(n, effort * (12_000 if n in few else 3000))))
        yield from _uniform(f"below({n})", draws, n)
    for n in (1, 2, 3, 7, 192, 300, 3000):
        # The options differ from their positions, which a pick must not give in their place.
        picks = map(chance.pick, repeat(range(n, 2 * n), 12_000 * effort))
        yield from _uniform(f"a pick among {n}", [x - n for x in picks], n)


def _binomials(chance: Chance, effort: int) -> Facts:
    for n, p, runs in [
        *((n, p, 2) for n in (0, 1, 300, 5000) for p in (Fraction(0), Fraction(1))),
        *((n, p, 2000) for n in (1, 4) for p in (HALF, Fraction(1, 3))),
        (40, Fraction("0.842"), 500),
        (300, HALF, 200),
        (300, Fraction(1, 250), 100),
        (1100, Fraction(3, 8), 110),
    ]:
        name, given = f"binomial({n}, {p})", float(p) if n > 100 else p
        draws = [chance.binomial(n, given) for _ in range(runs * effort)]
        yield counted(f"a coin of {name} is true", sum(draws), n * len(draws), p)
        if 0 < p < 1:
            a, b, spread = p.numerator, p.denominator, math.isqrt(int(n * p * (1 - p)))
            far = {k for k in range(n + 1) if abs(k * b - n * a) > spread * b}
            events = {"odd": {*range(1, n + 1, 2)}, "far from its mean": far, "all its coins": {n}}
            for text, event in events.items():
                ways = sum(math.comb(n, k) * a**k * (b - a) ** (n - k) for k in event)
                seen = (k in event for k in draws)
                yield happens(f"{name} is {text}", seen, Fraction(ways, b**n))
    heads = sum(chance.binomial(500, InverseE(0, 1)) for _ in range(40))
    yield counted("a coin of binomial(500, 1/e) is true", heads, 20_000, exact(InverseE(0, 1)))


def _shuffles(chance: Chance, effort: int) -> Facts:
    for n, runs in (0, 1), (1, 1), (2, 2000), (3, 12_000), (4, 6000), (12, 1000), (300, 100):
        items = list(range(n))
        orders = [chance.shuffled(items) for _ in range(runs * effort)]
        yield same("a list that was given to shuffled", items, list(range(n)))
        yield from uniform_orders(f"a shuffle of {n}", orders, n)
    orders = [chance.shuffled(iter(range(1100))) for _ in range(50 * effort)]
    yield from uniform_orders("a shuffle of 1100", orders, 1100)


def _seeds(seed: int) -> Facts:
    def story(chance: Chance) -> tuple[object, ...]:
        coins = bytes(chance.coin(0.5) for _ in range(128))
        return coins, chance.below(10**40), tuple(chance.shuffled(range(40))), chance.priority()

    seeds = [0, *(seed % 1000 + 2**k for k in (0, 1, 8, 16, 32, 64))]
    # They all exist before any draws, so that a shared state would show.
    first, second, fresh = ([SeededChance(s) for s in S] for S in (seeds, seeds, [None, None]))
    stories = list(map(story, first))
    for s, told, again in zip(seeds, stories, map(story, second), strict=True):
        yield same(f"the second run with seed {s}", again, told)
    for part in zip(*stories, *map(story, fresh), strict=True):
        if type(part[0]) is not int:
            yield same(f"how many runs differ, for no seed twice and {seeds},", len(set(part)), 9)


class _Rounded(SeededChance):
    def coin(self, p: Value) -> bool:
        return super().coin(round(float(p), 3))


def chance_is_fair(inputs: Inputs, form: type[SeededChance] = SeededChance) -> Facts:
    """`SeededChance` has the stated laws for `coin`, `below`, `pick`, `binomial` and `shuffled`,
    and a seed fixes its draws."""
    chance = form(inputs.seed)
    for check in (_coins, _picks, _binomials, _shuffles):
        yield from check(chance, EFFORT[inputs.level])
    yield from _seeds(inputs.seed)


def _ranking(priority: Callable[[int], Value], n: int) -> list[int]:
    return sorted(range(n), key=list(map(priority, range(n))).__getitem__)


class _Coarse(SeededChance):
    """Twelve random bits, and among equals the earlier draw is the higher."""

    drawn = 0

    def priority(self) -> int:
        self.drawn += 1
        return (self.below(4096) << 40) - self.drawn


def ties_are_fair(inputs: Inputs, form: type[SeededChance] = SeededChance) -> Facts:
    """`RandomTies` is a uniformly random order that never changes, whatever the order of arrival.
    A tie order breaks ties and nothing else."""
    chance, effort = form(inputs.seed), EFFORT[inputs.level]
    for n, runs in (40_000, 1), (300, 40), (4, 2000), (2, 4000):
        orders = [_ranking(RandomTies(chance).priority, n) for _ in range(runs * effort)]
        yield from uniform_orders(f"the random tie order of {n} arrivals", orders, n)
    starts = (RandomTies(form(inputs.seed * 10**6 + 1 + i)) for i in range(1000 * effort))
    orders = [_ranking(ties.priority, 3) for ties in starts]
    yield from uniform_orders("the first tie order of a fresh generator", orders, 3)
    for draft in inputs.drafts():
        E = draft.elements
        values = draft.notes["values"] = {u: draft.value() for u in draft.shuffled(E)}
        random = RandomTies(chance)
        drawn = {u: random.priority(u) for u in E}
        yield same("the number of priorities", len(set(drawn.values())), draft.n)
        for ties, first in (
            (random, sorted(E, key=drawn.__getitem__)[::-1]),
            (FixedTies(iter(E)), E),
        ):
            name, expected = type(ties).__name__, sorted(first, key=lambda u: -values[u])
            found = sorted(values, key=lambda u: ties.key(u, values[u]), reverse=True)
            yield same(f"the ranking by the keys of {name}", found, expected)
            for top in expected[:3]:
                rest = {u: values[u] for u in expected[expected.index(top) :][::-1]}
                yield same(f"the best of {name}", ties.best(rest), top)


CLAIMS = [
    code_claim(
        "chance",
        Twin("so has a coin that is rounded to thousandths", form=_Rounded),
        sampled(chance_is_fair, f"coins down to 4.5·10⁻⁵, picks up to 10³⁰; {FALSE_ALARM}"),
    ),
    code_claim(
        "ties",
        Twin("so is an order that leaves one tie in 4096 to the earlier arrival", form=_Coarse),
        sampled(ties_are_fair, f"orders of up to 40 000 arrivals; {FALSE_ALARM}"),
    ),
]
