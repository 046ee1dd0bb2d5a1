"""The clock, and the input that several benchmarks share."""

import gc
import random
import time
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")


def timed(work: Callable[[], T], repeats: int = 1) -> tuple[float, T]:
    """The least of some running times, and the result."""
    seconds = []
    for _ in range(repeats):
        gc.collect()
        start = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - start)
    return min(seconds), result


def same(first: object, second: object) -> None:
    """A ratio means nothing unless both sides computed the same thing."""
    if first != second:
        raise SystemExit("the two sides of a benchmark disagree")


def random_sets(n: int, items: int) -> dict[int, list[int]]:
    """Each element covers 5 to 25 of the items."""
    draws = random.Random(0)
    return {u: draws.sample(range(items), draws.randint(5, 25)) for u in range(n)}
