"""One run of Online on coverage, under a partition matroid of rank 100."""

from collections.abc import Callable, Iterator
from functools import partial
from time import process_time

from smsp_ref import CoverageFunction, Guard, Online, PartitionMatroid, SeededChance, plan
from smsp_ref.online import LiteralOnline

from .common import peak_bytes, random_sets, same, timed

RANK = 100


def _prepared(
    n: int, kind: type[Online] = Online, meter: Guard | None = None
) -> Callable[[], Online]:
    f = CoverageFunction(random_sets(n, 5000))
    matroid = PartitionMatroid(range(n), [(range(i, n, RANK), 1) for i in range(RANK)])
    best = plan(matroid)

    def run() -> Online:
        chance = SeededChance(0)
        online = kind(
            n, meter.function(f) if meter else f, matroid, best.linear, best.p, chance=chance
        )
        for u in chance.shuffled(range(n)):
            online.offer(u)
        return online

    return run


def measure() -> Iterator[str]:
    runs = _prepared(10_000), _prepared(100_000)
    (small, _), (large, _) = map(partial(timed, repeats=3, clock=process_time), runs)
    meter = Guard()
    meter.arrived.update(range(100_000))
    _prepared(100_000, meter=meter)()
    calls = meter.value_calls / 100_000
    yield f"n = 100,000: {large:.2f} s, and {calls:.2f} value calls for an element"
    memory = peak_bytes(runs[1]) / peak_bytes(runs[0])
    yield f"against n = 10,000: {large / small:.1f} times the time, {memory:.1f} times the memory"
    (fast, ours), (slow, literal) = (
        timed(_prepared(500), 3, process_time),
        timed(_prepared(500, LiteralOnline), 1, process_time),
    )
    same((ours.M, ours.w, ours.selected), (literal.M, literal.w, literal.selected))
    yield f"n = 500: {fast:.3f} s, the literal form {slow:.1f} s: {slow / fast:.0f} times as fast"
