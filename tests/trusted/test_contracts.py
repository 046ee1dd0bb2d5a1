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
    offline,
)
from smsp_ref.coupled import coupled_arrival, coupled_rule
from smsp_ref.inverse_e import ceil_over_e
from smsp_ref.lazy import LazyGreedy
from smsp_ref.linear.partition import Partition
from smsp_ref.literal import RerunGreedy, attempts, greedy_step
from smsp_ref.offline import Place, Scene
from smsp_ref.partial import before_next_arrival, start_linear, waiting_comes_first
from verify.arithmetic.numbers import E as EULER
from verify.trusted.reader.contracts import CONTRACTS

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

    def repeat(self, step, chance, p):
        """M, N, N_0 and w, as the contract on the loop of Simulated says."""
        sets, w, rest = dict.fromkeys(Place, frozenset()), {}, list(E)
        while rest:
            u, _, place, w[u] = step(Scene(*self.oracles, chance, p), rest, sets[Place.M])
            sets[place], rest = sets[place] | {u}, [v for v in rest if v != u]
        return sets[Place.M], sets[Place.N], sets[Place.N_0], w


@pytest.fixture
def large():
    return Input(0)


@pytest.mark.parametrize("contract", CONTRACTS, ids=lambda contract: contract.name)
def test_the_lines_are_those_that_were_read(contract):
    contract.require()


@pytest.mark.parametrize("ties", [FixedTies(range(999, -1, -1)), RandomTies(SeededChance(1))])
def test_best(ties):
    draws = random.Random(0)
    for _ in range(20):
        values = {u: draws.randrange(40) for u in draws.sample(range(1000), 500)}
        top = [u for u in values if values[u] == max(values.values())]
        assert ties.best(values) == sorted(top, key=ties.priority)[-1]


@pytest.mark.parametrize(
    ("algorithm", "step"),
    [
        (smsp_ref.simulated, offline.simulated_step),
        (smsp_ref.monotone_simulated, offline.monotone_step),
    ],
)
def test_the_loop_of_simulated(large, algorithm, step):
    if step is offline.monotone_step:
        large.f = lambda S: len({u % 97 for u in S})
    run = algorithm(
        E, large.f, large.independent, FIRST_FIT, 0.7, chance=SeededChance(3), ties=large.ties
    )
    assert run[:4] == large.repeat(step, SeededChance(3), 0.7)
    assert len(run.M) > 20


def test_the_loop_of_greedy(large):
    for stolen in (large.subset(), frozenset()):
        M, rest, tried = frozenset(), list(E), []
        while rest:
            u, gain, accepted = greedy_step(*large.oracles, rest, M)
            rest, tried = [v for v in rest if v != u], tried + [(u, M, gain)] * accepted
            M = M | {u} if accepted and u not in stolen else M
        assert list(attempts(E, *large.oracles, stolen)) == tried
    assert set(smsp_ref.greedy(E, *large.oracles)) == M


@pytest.mark.parametrize("form", [RerunGreedy, LazyGreedy])
def test_greedy_on_a_sample_and_one_more(large, form):
    L = large.subset()
    greedy, M = form(sorted(L), *large.oracles), smsp_ref.greedy(sorted(L), *large.oracles)
    assert greedy.M == M
    for u in sorted(set(E) - L)[::3]:
        tried = {x.u: x.M_u for x in attempts([*M, u], *large.oracles)}
        gain = large.f(tried[u] | {u}) - large.f(tried[u]) if u in tried else None
        assert greedy.gain_if_accepted(u) == gain


def test_the_loops_of_the_coupled_algorithms(large):
    L, F = large.subset(), large.subset()
    inputs = (E, large.f, large.independent, FIRST_FIT, L, F)
    simulated = smsp_ref.coupled_simulated(*inputs, ties=large.ties)
    assert simulated[:4] == large.repeat(coupled_rule(L, F), None, None)
    online, greedy = (
        smsp_ref.coupled_online(*inputs, ties=large.ties),
        LazyGreedy(L, *large.oracles),
    )
    fates = {u: coupled_arrival(greedy, F, u) for u in set(E) - L}
    assert {u: (u in online.N, w) for u, w in online.w.items()} == fates
    assert (online.M, online.N | online.N_0) == (set(greedy.M), set(fates))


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


def test_the_loop_of_algorithm_10():
    waiting, chance, popped = list(E), SeededChance(2), []
    while waiting_comes_first(waiting, 1, chance):
        popped.append(waiting.pop(chance.below(len(waiting))))
    assert list(before_next_arrival(list(E), 1, SeededChance(2))) == popped
    assert len(popped) > 20
