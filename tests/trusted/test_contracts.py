"""Each contract against its lines, on inputs far beyond the sweeps."""

import math
import random
from collections import Counter
from itertools import combinations

import pytest

import smsp_ref
from smsp_ref import (
    LINEAR_ALGORITHMS,
    CutFunction,
    FixedTies,
    InverseE,
    Linear,
    RandomTies,
    SeededChance,
    Setting,
)
from smsp_ref.chance import pop_random
from smsp_ref.inverse_e import ceil_over_e
from smsp_ref.lazy import LazyGreedy
from smsp_ref.linear.partition import Partition
from smsp_ref.literal import RerunGreedy
from smsp_ref.partial import start_linear
from verify.arithmetic.numbers import E as EULER
from verify.trusted.reader.contracts import PINS

N, FIRST_FIT = 120, LINEAR_ALGORITHMS["first-fit"]
E = range(N)


class Input:
    """A cut with many ties and large values, under a partition matroid of rank 60."""

    def __init__(self, seed):
        self.draws = draws = random.Random(seed)
        edges = [(*draws.sample(E, 2), draws.choice([1, 2, 10**9])) for _ in range(N)]
        self.f, self.ties = (
            CutFunction([*edges, *((u, u + 1, 1) for u in E[:-1])]),
            FixedTies(draws.sample(E, N)),
        )

    def independent(self, S):
        return len({u // 2 for u in S}) == len(S)

    @property
    def oracles(self):
        return self.f, self.independent, self.ties

    def subset(self):
        return frozenset(u for u in E if self.draws.random() < 0.6)


@pytest.fixture
def large():
    return Input(0)


@pytest.mark.parametrize("pin", PINS, ids=lambda pin: pin.paths[0])
def test_the_pinned_code_is_what_was_read(pin):
    pin.require()


@pytest.mark.parametrize("ties", [FixedTies(range(999, -1, -1)), RandomTies(SeededChance(1))])
def test_best(ties):
    draws = random.Random(0)
    for _ in range(20):
        values = {u: draws.randrange(40) for u in draws.sample(range(1000), 500)}
        top = [u for u in values if values[u] == max(values.values())]
        assert ties.best(values) == sorted(top, key=ties.priority)[-1]


def test_the_lazy_greedy_answers_as_the_literal_one(large):
    L = large.subset()
    lazy, literal = (form(sorted(L), *large.oracles) for form in (LazyGreedy, RerunGreedy))
    assert lazy.M == literal.M
    others = sorted(set(E) - L)[::3]
    assert [*map(lazy.gain_if_accepted, others)] == [*map(literal.gain_if_accepted, others)]


@pytest.mark.parametrize(("kind", "rate"), [(smsp_ref.Online, 0.5), (smsp_ref.MonotoneOnline, 0.3)])
def test_the_start_of_online(kind, rate):
    online, coins = (
        kind(5000, len, lambda S: True, FIRST_FIT, 0.3, chance=SeededChance(5)),
        SeededChance(5),
    )
    assert online.X == [coins.coin(rate) for _ in range(5000)].count(True)
    assert (online.L, online.M, online.N, online.selected) == ([], [], set(), [])


def test_the_feeding_of_linear():
    """An element's place is uniform, in a shuffle and behind the wrapper, wherever it stood."""
    seen = []

    class Listener(Linear):
        knows_matroid = True

        def offer(self, u, w):
            seen.append(u)
            return False

    chance, shuffles, wrapped = SeededChance(0), Counter(), Counter()
    for _ in range(600):
        seen.clear()
        linear = start_linear(Listener, N, list(E[:60]), lambda S: True, chance, FixedTies(E))
        for u in chance.shuffled(E[60:]):
            linear.offer(u, 1)
        order = chance.shuffled(E)
        for u in (0, 59, 60, N - 1):
            wrapped[u, seen.index(u) * 3 // N] += 1
            shuffles[u, order.index(u) * 3 // N] += 1
    for counts in (shuffles, wrapped):
        assert len(counts) == 12 and all(150 < count < 250 for count in counts.values())


def test_f_w(large):
    S = frozenset(large.draws.sample(E, 14))
    w = {u: large.draws.choice([-1, 0, 2, 10**9]) for u in S}
    parts = (frozenset(A) for k in range(len(S) + 1) for A in combinations(S, k))
    assert smsp_ref.f_w(large.f, w, S) == min(large.f(A) + sum(w[u] for u in S - A) for A in parts)


def test_the_helpers_of_algorithm_5(large):
    classes = {u: large.draws.randrange(40) for u in E}

    def independent(S):
        return len({classes[u] for u in S} - {0}) == len(S)

    selector = Partition(Setting(N, independent, SeededChance(0), large.ties))
    assert [selector.is_loop(u) for u in E] == [not classes[u] for u in E]
    pairs = {(selector._class_of(u), classes[u]) for u in E if classes[u]}
    assert len(pairs) == len(dict(pairs)) == len(set(classes.values()) - {0})
    assert selector.key(7, 10**9) == (10**9, large.ties.priority(7))
    for n in large.draws.sample(range(10**12), 20):
        assert (ceil_over_e(n) - 1) * EULER < n < ceil_over_e(n) * EULER
    assert float(InverseE(3, -7)) == pytest.approx(3 - 7 / math.e)


def test_pop_random_is_uniform():
    chance, counts = SeededChance(2), Counter()
    for _ in range(1200):
        items = list(E)
        u = pop_random(items, chance)
        assert items == [v for v in E if v != u]
        counts[u * 4 // N] += 1
    assert all(250 < count < 350 for count in counts.values())
