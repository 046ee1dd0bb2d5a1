"""The two oracles of Section 2.1, and their incremental forms along a chain of sets."""

from __future__ import annotations

from abc import ABC, abstractmethod
from bisect import bisect
from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

from .kinds import has_shortcuts
from .values import Value as Value
from .values import plain

# Any hashable value.
Element: TypeAlias = Any
Subset: TypeAlias = frozenset[Any]
ValueOracle: TypeAlias = Callable[[Subset], Value]
IndependenceOracle: TypeAlias = Callable[[Subset], bool]
# Element → the number and the capacity of each set that holds it, from the smallest set up.
Limits: TypeAlias = Callable[[Element], list[tuple[int, int]]]

EMPTY: Subset = frozenset()


class GainChain(ABC):
    """Marginal values against a growing chain M_0 ⊂ M_1 ⊂ …, where M_i has i elements."""

    @abstractmethod
    def add(self, u: Element) -> None:
        """Extend the chain by u."""

    @abstractmethod
    def gain(self, u: Element, i: int) -> Value:
        """f(u | M_i), for u outside M_i."""

    def first_gains(self, elements: Iterable[Element]) -> Iterable[Value]:
        """f(u | ∅) for each u."""
        return [self.gain(u, 0) for u in elements]


class FitChain(ABC):
    """Independence against a growing chain of independent sets M_0 ⊂ M_1 ⊂ …."""

    @abstractmethod
    def add(self, u: Element) -> None:
        """Extend the chain by u, which must fit."""

    @abstractmethod
    def fits(self, u: Element, i: int) -> bool:
        """Whether M_i + u is independent, for u outside M_i."""

    def spanned_at(self, u: Element, size: int) -> int:
        """The first i ≤ size at which u does not fit, or size + 1."""
        return bisect(range(size + 1), False, key=lambda i: not self.fits(u, i))

    def is_full(self) -> bool:
        """True only if no element can extend the chain. It need not know."""
        return False


class _Prefixes:
    """The sets of a chain. All of them would take quadratic memory, so most are built on demand."""

    _KEPT = 64

    def __init__(self) -> None:
        self._members: list[Element] = []
        self._first, self.last = [EMPTY], EMPTY

    def add(self, u: Element) -> None:
        self._members.append(u)
        self.last |= {u}
        if len(self._first) <= self._KEPT:
            self._first.append(self.last)

    def plus(self, i: int, u: Element) -> Subset:
        """M_i + u."""
        if i < len(self._first):
            return self._first[i] | {u}
        return self.last | {u} if i == len(self._members) else frozenset([*self._members[:i], u])


class OracleGains(GainChain):
    """One value call for each gain."""

    def __init__(self, f: ValueOracle) -> None:
        self._f, self._sets = f, _Prefixes()
        self._values = [plain(f(EMPTY))]

    def add(self, u: Element) -> None:
        self._sets.add(u)
        self._values.append(plain(self._f(self._sets.last)))

    def gain(self, u: Element, i: int) -> Value:
        return plain(self._f(self._sets.plus(i, u))) - self._values[i]


class OracleFits(FitChain):
    """One independence call for each question."""

    def __init__(self, independent: IndependenceOracle) -> None:
        self._independent, self._sets = independent, _Prefixes()

    def add(self, u: Element) -> None:
        self._sets.add(u)

    def fits(self, u: Element, i: int) -> bool:
        return self._independent(self._sets.plus(i, u))


@has_shortcuts
def gain_chain(f: ValueOracle) -> GainChain:
    """The incremental form of f: the one that its kind registers, or one on plain calls."""
    return OracleGains(f)


@has_shortcuts
def fit_chain(independent: IndependenceOracle) -> FitChain:
    """The incremental form of an independence oracle."""
    return OracleFits(independent)


@has_shortcuts
def nested_limits(independent: IndependenceOracle) -> Limits | None:
    """The limits on each element, if the oracle is of a laminar kind."""
    return None
