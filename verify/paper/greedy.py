"""Greedy: Lemma 4.2, and the exchange argument of Appendix D."""

from __future__ import annotations

from fractions import Fraction

from smsp_ref.oracles import EMPTY

from ..arithmetic.rationals import Rational
from ..instances.sets import subsets_of
from ..language.case import Case
from ..language.claim import Twin
from ..language.exchanges import each_chain
from ..language.quantifiers import each_independent_set
from ..language.relations import Relations, at_least, at_most, equal
from ..language.runs import greedy_order
from .define import claim


@claim(
    "4.2",
    "Lemma",
    r"f(S) \ge f(C \cup S)/2",
    twin=Twin("with 0.51 in place of 1/2", c=Fraction(51, 100)),
    uses=["D.3", "D.4", "4.2/exchange"],
)
def greedy_is_half_of_any_union(case: Case, c: Rational = Fraction(1, 2)) -> Relations:
    """Greedy's solution S is independent, and worth at least half of C ∪ S for every independent
    set C."""
    S = case.greedy()
    yield equal(case.independent(S), True, S=S)
    for C in each_independent_set(case):
        yield at_least(case.f(S), c * case.f(C | S), S=S, C=C)


@claim(
    "4.2/exchange",
    "Step",
    r"\sum_i [f(C'_i \cup C_k) - f(C_k)] \ge f(S \cup C) - f(C_k)",
    twin=Twin("no element ever has to leave", leaving=0),
)
def exchange_sets_are_sound(case: Case, leaving: int = 1) -> Relations:
    """Each maximal independent C_i with S_i ⊆ C_i ⊆ C_{i−1} + u_i loses at most one element. The
    lost sets C′_i are disjoint, make up S ∪ C with C_k, and their gains add up to that of all."""
    order, f = greedy_order(case), case.f
    for i, u in enumerate(order):
        S_before = frozenset(order[:i])
        for before in (C for C in case.independent_sets if S_before <= C):
            S_i, free = S_before | {u}, before - S_before - {u}
            fitting = [S_i | A for A in subsets_of(free) if case.independent(S_i | A)]
            for C_i in (A for A in fitting if not any(A < B for B in fitting)):
                yield at_most(len(before - C_i), leaving, before=before, after=C_i)
    for chain in each_chain(case):
        lost, C_k = [x.before - x.after for x in chain.exchanges], chain.last
        union, C = chain.first.union(order), [chain.first, *(x.after for x in chain.exchanges)]
        yield equal(sum(map(len, lost)), len(EMPTY.union(*lost)), chain=C)
        yield equal(C_k.union(*lost), union, chain=C)
        yield at_least(sum(f(A | C_k) - f(C_k) for A in lost), f(union) - f(C_k), chain=C)


@claim(
    "D.3",
    "Observation",
    r"f(S_k) \ge f(C_k)",
    twin=Twin("with C_0 in place of C_k", at_first=True),
)
def greedy_beats_its_extensions(case: Case, at_first: bool = False) -> Relations:
    """Greedy's solution S_k is worth at least the last exchange set C_k, which contains it."""
    S = case.greedy()
    for chain in each_chain(case):
        C = chain.first if at_first else chain.last
        yield at_least(case.f(S), case.f(C), C_0=chain.first, C_k=chain.last)


@claim(
    "D.4",
    "Lemma",
    r"f(u_i \mid S_{i-1}) \ge f(C'_i \cup C_k) - f(C_k)",
    twin=Twin("with 1.01 times the right side", c=Fraction(101, 100)),
)
def each_gain_covers_a_loss(case: Case, c: Rational = 1) -> Relations:
    """Greedy's i-th gain is at least what the element that it pushed out would add to C_k."""
    f = case.f
    for chain in each_chain(case):
        C_k = chain.last
        for u, S, before, after in chain.exchanges:
            loss = f((before - after) | C_k) - f(C_k)
            yield at_least(f(S | {u}) - f(S), c * loss, S=S, before=before, after=after, C_k=C_k)
