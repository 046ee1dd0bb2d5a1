"""Tests that some orders are uniformly random."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import reduce
from itertools import permutations

from smsp_ref.oracles import Element

from .facts import Facts, same
from .frequencies import counted, happens
from .naive.linear import HALF


def disjoint_pairs(items: Sequence[Element], gap: int = 1) -> Iterator[tuple[Element, Element]]:
    """Disjoint pairs, so that their orders are independent."""
    return ((items[i], items[i + gap]) for i in range(len(items) - gap) if i // gap % 2 == 0)


def uniform_orders(name: str, orders: Sequence[Sequence[int]], n: int) -> Facts:
    """These are independent, uniformly random orders of 0, …, n − 1."""
    times = Counter(map(tuple, orders))
    wrong = [order for order in times if sorted(order) != list(range(n))]
    yield same(f"the list of results of {name} that are no order of all {n}", wrong[:1], [])
    if n <= 4:
        share = Fraction(1, math.factorial(n))
        for order in permutations(range(n)):
            yield counted(f"{name} is {order}", times[order], len(orders), share)
        return
    places = [sorted(range(n), key=order.__getitem__) for order in orders]
    for view, rows in ("the item at a place", orders), ("the place of an item", places):
        for gap in (1, n // 2):
            rises = (a < b for row in rows for a, b in disjoint_pairs(row, gap))
            yield happens(f"in {name}, {view} is below that {gap} further on", rises, HALF)
        for i in (0, n - 1):
            low = (row[i] < n // 2 for row in rows)
            yield happens(f"in {name}, {view} number {i} is low", low, Fraction(n // 2, n))
    moved = (all(i != x for i, x in enumerate(order)) for order in orders)
    if len(orders) >= 50:
        deranged = reduce(lambda d, k: k * d + (-1) ** k, range(1, n + 1), 1)
        yield happens(f"{name} moves every item", moved, Fraction(deranged, math.factorial(n)))
