"""The clock, and the input that several benchmarks share."""

import gc
import random
import time
import tracemalloc
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")


def timed(
    work: Callable[[], T], repeats: int = 1, clock: Callable[[], float] = time.perf_counter
) -> tuple[float, T]:
    """The least of some running times, and the result."""
    seconds = []
    for _ in range(repeats):
        gc.collect()
        start = clock()
        result = work()
        seconds.append(clock() - start)
    return min(seconds), result


def peak_bytes(work: Callable[[], object]) -> int:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def same(first: object, second: object) -> None:
    """A ratio means nothing unless both sides computed the same thing."""
    if first != second:
        raise SystemExit("the two sides of a benchmark disagree")


def random_sets(n: int, items: int) -> dict[int, list[int]]:
    """Each element covers 5 to 25 of the items."""
    draws = random.Random(0)
    return {u: draws.sample(range(items), draws.randint(5, 25)) for u in range(n)}
