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


class OracleGains(GainChain):
    """One value call for each gain."""

    def __init__(self, f: ValueOracle) -> None:
        self._f = f
        self._sets = [EMPTY]
        self._values = [plain(f(EMPTY))]

    def add(self, u: Element) -> None:
        self._sets.append(self._sets[-1] | {u})
        self._values.append(plain(self._f(self._sets[-1])))

    def gain(self, u: Element, i: int) -> Value:
        return plain(self._f(self._sets[i] | {u})) - self._values[i]


class OracleFits(FitChain):
    """One independence call for each question."""

    def __init__(self, independent: IndependenceOracle) -> None:
        self._independent = independent
        self._sets = [EMPTY]

    def add(self, u: Element) -> None:
        self._sets.append(self._sets[-1] | {u})

    def fits(self, u: Element, i: int) -> bool:
        return self._independent(self._sets[i] | {u})


@has_shortcuts
def gain_chain(f: ValueOracle) -> GainChain:
    """The incremental form of f: the one that its kind registers, or one on plain calls."""
    return OracleGains(f)


@has_shortcuts
def fit_chain(independent: IndependenceOracle) -> FitChain:
    """The incremental form of an independence oracle."""
    return OracleFits(independent)
