"""What the certificate of a lemma establishes, where the lemma itself is no linear program."""

from __future__ import annotations

from collections.abc import Callable

from smsp_ref.oracles import EMPTY, Subset, Value, ValueOracle

from ..arithmetic.rationals import Rational
from ..language.case import Case
from ..language.quantifiers import each, each_independent_set, each_weights
from ..language.random_sets import supermodular
from ..language.relations import Relations, at_least, at_most
from .first_stage import EIGHTH, HALF, average


def _increment(g: ValueOracle, u: int) -> Value:
    return g(frozenset(range(u + 1))) - g(frozenset(range(u)))


def _chain(g: ValueOracle, marginal: Callable[[int], Value], n: int) -> Value:
    return g(EMPTY) + sum(marginal(u) * _increment(g, u) for u in range(n))


def f_lies_above_its_chain(case: Case) -> Relations:
    for S in each(case, case.subsets):
        yield at_least(case.f(S), _chain(case.f, lambda u, S=S: int(u in S), case.n))  # type: ignore[misc]


def chain_at_equal_marginals(case: Case, c: Rational = 1) -> Relations:
    f, p = case.f, case.p
    yield at_least(_chain(f, lambda _: p, case.n), (1 - p) * f(EMPTY) + c * p * f(case.E))


def chain_at_falling_marginals(case: Case, c: Rational = 1) -> Relations:
    """Number the elements by falling marginals. The extreme ones are p on a prefix, and then 0."""
    f, p = case.f, case.p
    for k in range(case.n + 1):
        yield at_least(_chain(f, lambda _: p, k), (1 - c * p) * f(EMPTY))


def g_lies_below_its_chain(case: Case, c: Rational = 1) -> Relations:
    for w in each_weights(case):
        g, q = supermodular(case, w), case.p
        for S in each(case, case.subsets):
            yield at_most(g(S), _chain(g, lambda u, S=S: int(u in S), case.n))  # type: ignore[misc]
        yield from (at_least(_increment(g, u), 0) for u in range(case.n))
        yield at_most(_chain(g, lambda _, q=q: q, case.n), c * q * g(case.E))  # type: ignore[misc]


def two_parts_outweigh_their_union(case: Case, c: Rational = 1) -> Relations:
    for A in each(case, case.subsets):
        for B in each(case, case.subsets):
            yield at_least(case.f(A) + case.f(B), c * case.f(A | B), A=A, B=B)


def greedy_beats_singles(case: Case) -> Relations:
    S = case.greedy()
    for C in each(case, [EMPTY, *(frozenset([u]) for u in range(case.n))]):
        if case.independent(C):
            yield at_least(case.f(S), case.f(C))


def singles_are_enough(case: Case, c: Rational = EIGHTH) -> Relations:
    """Here E stands for OPT, and A for the part of it in the sample."""

    def a_single(A: Subset) -> Value:
        return average([case.f(frozenset([u])) for u in A] or [case.f(EMPTY)])

    yield at_least(average(list(map(a_single, case.subsets))), c * case.f(case.E))


def greedy_is_half(case: Case) -> Relations:
    S = case.greedy()
    for C in each_independent_set(case):
        yield at_least(case.f(S), HALF * case.f(C))


def sample_keeps_its_share(case: Case, c: Rational = HALF) -> Relations:
    """Here E stands for OPT."""
    p, n = case.p, case.n
    sampled = sum(p ** len(A) * (1 - p) ** (n - len(A)) * case.f(A) for A in case.subsets)
    yield at_least(HALF * sampled, c * p * case.f(case.E))
