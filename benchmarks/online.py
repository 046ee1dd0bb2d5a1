"""One run of Online on coverage, under a partition matroid of rank 100."""

import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial

from smsp_ref import CoverageFunction, Online, PartitionMatroid, SeededChance, plan
from smsp_ref.online import LiteralOnline

from .common import random_sets, same, timed

RANK = 100


def _prepared(n: int, kind: type[Online] = Online) -> Callable[[], Online]:
    f = CoverageFunction(random_sets(n, 5000))
    matroid = PartitionMatroid(range(n), [(range(i, n, RANK), 1) for i in range(RANK)])
    best = plan(matroid)

    def run() -> Online:
        chance = SeededChance(0)
        online = kind(n, f, matroid, best.linear, best.p, chance=chance)
        for u in chance.shuffled(range(n)):
            online.offer(u)
        return online

    return run


def _peak_bytes(run: Callable[[], Online]) -> int:
    tracemalloc.start()
    run()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def measure() -> Iterator[str]:
    runs = _prepared(10_000), _prepared(100_000)
    (small, _), (large, online) = map(partial(timed, repeats=3), runs)
    calls = online._guard.value_calls / 100_000
    yield f"n = 100,000: {large:.2f} s, and {calls:.2f} value calls for an element"
    memory = _peak_bytes(runs[1]) / _peak_bytes(runs[0])
    yield f"against n = 10,000: {large / small:.1f} times the time, {memory:.1f} times the memory"
    (fast, ours), (slow, literal) = timed(_prepared(500), 3), timed(_prepared(500, LiteralOnline))
    same((ours.M, ours.w, ours.selected), (literal.M, literal.w, literal.selected))
    yield f"n = 500: {fast:.3f} s, the literal form {slow:.1f} s: {slow / fast:.0f} times as fast"
