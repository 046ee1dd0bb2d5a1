"""Instances that are known to be hard for the reduction, at any size from 4 on."""

from __future__ import annotations

from collections.abc import Callable

from ...instances.counted import Counted, Counts, Limit, all_counts


def _counted(sizes: Counts, f: Callable[..., int], *limits: Limit) -> Counted:
    return Counted(sizes, limits, tuple(f(*counts) for counts in all_counts(sizes)))


def spoiler(n: int) -> Counted:
    """The first element ends all gains. This makes the 1/4 of the sharp Lemma 4.3 tight."""
    return _counted((1, n - 1), lambda x, k: 1 if x else k)


def steep_spoiler(n: int) -> Counted:
    """After the first element all others lose value. It is the worst known for the output."""
    return _counted((1, n - 1), lambda x, k: n - 1 - k if x else (n - 1) * k)


def parallel(n: int) -> Counted:
    """Equal weights, and rank 1. This makes Lemmas 4.8 and A.4 tight."""
    return _counted((n,), lambda k: k, Limit((0,), 1))


def greedy_trap(n: int) -> Counted:
    """Many copies of an element that blocks one optimal element, and is worth the same as the
    other. This makes the 1/2 of Lemma 4.2 and of the sharp Lemma A.1 tight."""
    return _counted((n - 2, 1, 1), lambda a, b, c: min(a + c, 1) + b, Limit((0, 1), 1))


def copies(n: int) -> Counted:
    """Any one element has all the value, so w(N) counts that many times."""
    return _counted((n,), lambda k: min(k, 1))


def unconstrained(n: int) -> Counted:
    """Equal weights, where M and N are as large as they get."""
    return _counted((n,), lambda k: k)


def soon_full(n: int) -> Counted:
    """Equal weights, and a rank that M reaches halfway."""
    return _counted((n,), lambda k: k, Limit((0,), n // 4))


def complete_cut(n: int) -> Counted:
    """The cut function of a complete graph, under which M ∪ N overshoots."""
    return _counted((n,), lambda k: k * (n - k))


HARD_FAMILIES = (
    spoiler,
    steep_spoiler,
    parallel,
    greedy_trap,
    copies,
    unconstrained,
    soon_full,
    complete_cut,
)
