"""Greedy (Algorithm 7), line by line. `lazy.py` holds its fast twin."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from .oracles import EMPTY, Element, IndependenceOracle, Subset, Value, ValueOracle
from .ties import FixedTies, TieOrder
from .values import plain_valued


def greedy_step(
    f: ValueOracle,
    independent: IndependenceOracle,
    ties: TieOrder,
    rest: Sequence[Element],
    M: Subset,
) -> tuple[Element, bool]:
    """One pass through the loop: the next element, and whether Greedy accepts it."""
    gains = {u: f(M | {u}) - f(M) for u in rest}
    u = ties.best(gains)
    return u, independent(M | {u}) and gains[u] >= 0


def solution(
    elements: Iterable[Element],
    f: ValueOracle,
    independent: IndependenceOracle,
    ties: TieOrder,
    stolen: Subset = EMPTY,
) -> list[Element]:
    """Greedy(elements, stolen) of Appendix C: a stolen element is tried, but not added."""
    M: list[Element] = []
    rest = list(elements)
    while rest:
        u, accepted = greedy_step(f, independent, ties, rest, frozenset(M))
        rest.remove(u)
        if accepted and u not in stolen:
            M.append(u)
    return M


def tried(
    elements: Iterable[Element],
    f: ValueOracle,
    independent: IndependenceOracle,
    ties: TieOrder,
    stolen: Subset,
    v: Element,
) -> Subset:
    """M_v + v if that run tries to add v to its solution M_v, and else the empty set."""
    M = EMPTY
    rest = list(elements)
    while rest:
        u, accepted = greedy_step(f, independent, ties, rest, M)
        rest.remove(u)
        if u == v:
            return M | {u} if accepted else EMPTY
        if accepted and u not in stolen:
            M = M | {u}
    return EMPTY


def greedy(
    elements: Iterable[Element],
    f: ValueOracle,
    independent: IndependenceOracle,
    ties: TieOrder | None = None,
) -> list[Element]:
    """Greedy's solution S, in the order of choice: f(S) ≥ f(C ∪ S)/2 for every independent C.

    It takes a zero gain and refuses a negative one. By default the earlier element wins a tie.
    This form costs about n² value calls; `lazy_greedy` returns the same list with far fewer.
    """
    elements = without_repeats(elements)
    return solution(elements, plain_valued(f), independent, ties or FixedTies(elements))


def without_repeats(elements: Iterable[Element]) -> list[Element]:
    return list(dict.fromkeys(elements))


class RerunGreedy:
    """Greedy's solution M on a sample, and Online's question about it, read literally."""

    def __init__(
        self, L: Iterable[Element], f: ValueOracle, independent: IndependenceOracle, ties: TieOrder
    ) -> None:
        self._oracles = (f, independent, ties)
        self.M = greedy(L, f, independent, ties)

    def gain_if_accepted(self, u: Element) -> Value | None:
        """f(u | M_u) if Greedy on M + u accepts u, else None."""
        f, independent, ties = self._oracles
        with_u = tried(frozenset(self.M) | {u}, f, independent, ties, EMPTY, u)
        return f(with_u) - f(with_u - {u}) if with_u else None
