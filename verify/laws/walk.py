"""The exact law of randomised code: run it once for each way its draws can fall."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache, partial, total_ordering
from numbers import Real
from operator import index
from typing import TypeAlias, TypeVar

from smsp_ref import Chance, InverseE
from smsp_ref.chance import Probability
from smsp_ref.oracles import Element, Subset, Value

from ..arithmetic.numbers import Exact, Number, exact, identical, plain
from ..arithmetic.rationals import rational
from ..arithmetic.refusals import refuse
from ..arithmetic.signs import negative_point
from .snapshot import Immutable

T = TypeVar("T", bound=Hashable)
Law: TypeAlias = dict[T, Number]


class UnrepeatableError(RuntimeError):
    """The code did something else when it was run again with the same draws."""


class Trail:
    """Depth-first search by replay: each pass repeats the last one up to its last open choice."""

    def __init__(self) -> None:
        self._choices: list[list[int]] = []
        self._depth = 0

    def choose(self, options: int) -> int:
        if options == 1:
            return 0
        if self._depth == len(self._choices):
            self._choices.append([0, options])
        choice, before = self._choices[self._depth]
        if before != options:
            raise UnrepeatableError("the same draws led to a different next draw")
        self._depth += 1
        return choice

    def passes(self) -> Iterator[None]:
        choices = self._choices
        choices.clear()
        while True:
            self._depth = 0
            yield
            if self._depth < len(choices):
                raise UnrepeatableError("the same draws led to a shorter run")
            while choices and choices[-1][0] + 1 == choices[-1][1]:
                choices.pop()
            if not choices:
                return
            choices[-1][0] += 1


def _probability(p: Probability) -> Number:
    chance = plain(exact(p if isinstance(p, Exact | InverseE | int) else rational(p)))
    if negative_point(chance * (1 - chance)) is not None:
        raise ValueError(f"a coin cannot have the probability {p}")
    return chance


def _binomial_law(n: int, p: Probability) -> tuple[tuple[int, Number], ...]:
    n, p = max(index(n), 0), _probability(p)
    law = ((k, math.comb(n, k) * p**k * (1 - p) ** (n - k)) for k in range(n + 1))
    return tuple((k, chance) for k, chance in law if not identical(chance, 0))


@lru_cache(maxsize=1024)
def _rational_binomial_law(n: int, top: int, bottom: int) -> tuple[tuple[int, Number], ...]:
    return _binomial_law(n, Fraction(top, bottom))


_by_value = lru_cache(maxsize=1024, typed=True)(_binomial_law)
_by_identity: dict[tuple[int, int], tuple[Probability, tuple[tuple[int, Number], ...]]] = {}


def _heads(n: int, p: Probability) -> tuple[tuple[int, Number], ...]:
    # Hashing a polynomial or a Fraction is slow. The same polynomial usually comes again.
    if type(p) is Fraction:
        return _rational_binomial_law(n, p.numerator, p.denominator)
    known = _by_identity.get((n, id(p)))
    if known is None:
        if len(_by_identity) > 4096:
            _by_identity.clear()
        known = _by_identity[n, id(p)] = (p, _by_value(n, p))
    return known[1]


@total_ordering
class Priority(Immutable):
    """A draw of `Chance.priority`. Only its order has a law, and that it is positive and finite."""

    __slots__ = ("_place",)

    def __init__(self, place: Fraction) -> None:
        self._place = place

    def __neg__(self) -> Priority:
        return Priority(-self._place)

    def _other_place(self, other: Value) -> Value:
        if isinstance(other, Priority):
            return other._place
        if not isinstance(other, Real) or 0 < float(other) * self._place < math.inf:
            refuse(f"a priority can be compared with other priorities, and not with {other!r}")
        return other

    def __lt__(self, other: Value) -> bool:
        return bool(self._place < self._other_place(other))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Priority) and self._place == other._place

    def __hash__(self) -> int:
        return hash(self._place)


class Walker(Chance):
    """A chance that takes every branch in turn, and knows the probability of the current one."""

    def __init__(self) -> None:
        self._trail = Trail()
        self._alive: dict[int, Exact] = {}  # So that no id is used twice.
        self._restart(())

    def _restart(self, priorities: tuple[Fraction, ...]) -> None:
        # The probability is top/bottom times the factors, as plain ints multiply fastest.
        self._factors: list[Exact] = []
        self._top = self._bottom = 1
        self.priorities = priorities

    def branches(self, priorities: tuple[Fraction, ...] = ()) -> Iterator[None]:
        """To go on with a run, give the `priorities` that it has drawn so far."""
        for _ in self._trail.passes():
            self._restart(priorities)
            yield

    def probability(self, start: Number = 1) -> Number:
        """`start` times the probability of the draws so far."""
        total = math.prod(self._factors, start=start)
        return total * Fraction(self._top, self._bottom) if self._bottom > 1 else total

    def probability_key(self) -> Hashable:
        """Equal for two branches only if their probabilities are, and much faster to find."""
        for factor in self._factors:
            self._alive[id(factor)] = factor
        return self._top, self._bottom, *map(id, self._factors)

    def binomial(self, n: int, p: Probability) -> int:
        law = _heads(n, p)
        heads, chance = law[self._trail.choose(len(law))]
        if isinstance(chance, Exact):
            self._factors.append(chance)
        else:
            self._top *= chance.numerator
            self._bottom *= chance.denominator
        return heads

    def coin(self, p: Probability) -> bool:
        return self.binomial(1, p) == 1

    def below(self, n: int) -> int:
        if n < 1:
            raise ValueError("there is nothing to pick from")
        self._bottom *= index(n)
        return self._trail.choose(index(n))

    def priority(self) -> Priority:
        bounds = [Fraction(0), *self.priorities, Fraction(1)]
        gap = self.below(len(bounds) - 1)
        place = (bounds[gap] + bounds[gap + 1]) / 2
        self.priorities = (*self.priorities[:gap], place, *self.priorities[gap:])
        return Priority(place)


class Products:
    """A product of up to n chances as one integer, with a digit that counts each distinct factor.

    To multiply two products, add their codes.
    """

    def __init__(self, n: int) -> None:
        self._base = n + 1
        self._factors: list[tuple[int, Number]] = []

    def code(self, chance: Number) -> int:
        if identical(chance, 1):
            return 0
        for digit, known in self._factors:
            if identical(known, chance):
                return digit
        self._factors.append((digit := int(self._base ** len(self._factors)), chance))
        return digit

    def product(self, code: int) -> Number:
        return math.prod(x ** (code // digit % self._base) for digit, x in self._factors)


def law_of(program: Callable[[Chance], T]) -> Law[T]:
    """Each result of the program, with its probability."""
    walker = Walker()
    chances: dict[Hashable, Number] = {}
    counts: Counter[tuple[T, Hashable]] = Counter()
    for _ in walker.branches():
        result, key = program(walker), walker.probability_key()
        if key not in chances:
            chances[key] = walker.probability()
        counts[result, key] += 1
    return merged(
        (result, chances[key] * count if count > 1 else chances[key])
        for (result, key), count in counts.items()
    )


def merged(pairs: Iterable[tuple[T, Number]]) -> Law[T]:
    """The law in which equal results have added their probabilities."""
    law: Law[T] = {}
    for result, chance in pairs:
        law[result] = law[result] + chance if result in law else chance
    return law


def mean(law: Mapping[T, Number], g: Callable[[T], Value]) -> Value:
    return sum(chance * g(result) for result, chance in law.items())


def random_subset(chance: Chance, elements: Sequence[Element], p: Number) -> Subset:
    """Each element with probability p, independently."""
    return frozenset(u for u in elements if chance.coin(p))


def union_of_copies(law: Law[Subset], k: int) -> Law[Subset]:
    """The law of the union of k independent draws."""
    result = law
    for _ in range(k - 1):
        result = merged((U | Q, a * b) for U, a in result.items() for Q, b in law.items())
    return result


def thinned_law(law: Law[Subset], kept: Mapping[int, Number]) -> Law[Subset]:
    """The law of what is left when each u stays with chance kept[u], or 0, independently."""

    def thinned(Q: Subset, chance: Chance) -> Subset:
        return frozenset(u for u in sorted(Q) if chance.coin(kept.get(u, 0)))

    return merged(
        (left, a * b) for Q, a in law.items() for left, b in law_of(partial(thinned, Q)).items()
    )
