"""Simulated on a `Counted` instance, from the real step rule, with the sets kept as counts.

A step can only pick the first unprocessed element of a class, as the others have the same gain and
lose the tie. So it is shown one element of each class, and states with equal counts are merged.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from enum import Enum
from functools import cached_property
from itertools import accumulate, product
from typing import NamedTuple, TypeAlias, TypeVar

from smsp_ref import FixedTies
from smsp_ref.chance import HALF
from smsp_ref.offline import Place, Scene, monotone_step, simulated_step
from smsp_ref.oracles import Value

from ..arithmetic.deadline import UndecidedError
from ..arithmetic.numbers import Quotient, approximate
from ..arithmetic.rationals import Rational
from ..instances.counted import Counted, Counts, all_counts, more
from .walk import Law, law_of, merged

#: A sum of values of f, as the factor of each.
Combination: TypeAlias = dict[Counts, Value]
#: N with its weights: for each element of each class, the counts of M as it came.
Candidates: TypeAlias = tuple[tuple[Counts, ...], ...]
Memory = TypeVar("Memory", bound=Hashable)
MAX_STATES = 500_000


class Quantity(Enum):
    """What can be computed from counts. Those of random sets are means."""

    OPT = "f(OPT)"
    EMPTY = "f(∅)"
    GREEDY = "f(Greedy)"
    UNION = "the largest f(C ∪ Greedy) of an independent C"
    F_M = "f(M)"
    W_M = "w(M)"
    F_N = "f(N)"
    W_N = "w(N)"
    F_BOTH = "f(M ∪ N)"
    F_W_N = "f_w(N)"
    F_HEAVIEST = "f(OPT_w(N))"
    W_HEAVIEST = "w(OPT_w(N))"
    FIRST_FIT = "f(output)"

    def reads_p(self, monotone: bool) -> bool:
        if self in (Quantity.F_M, Quantity.W_M):
            return monotone
        return self not in (Quantity.OPT, Quantity.EMPTY, Quantity.GREEDY, Quantity.UNION)


class TooManyStatesError(UndecidedError):
    """The walk would take too long."""


class Move(NamedTuple):
    """An element of the class i is next, and M has the counts m."""

    m: Counts
    i: int
    place: Place


class Turn(NamedTuple):
    """The class of the next element, and its chances to join M or N, or to be dropped (None)."""

    i: int
    chances: dict[Place | None, Value]


class CountedLaws:
    """With `rounded`, the chances are floats, which is enough to steer a search."""

    def __init__(
        self,
        instance: Counted,
        monotone: bool,
        p: Quotient,
        sample_rate: Quotient = HALF,
        *,
        rounded: bool = False,
        max_states: int = MAX_STATES,
    ) -> None:
        self.instance, self._rounded, self._max_states = instance, rounded, max_states
        self._rule, self._chances = monotone_step if monotone else simulated_step, (p, sample_rate)
        self._oracles = instance.f, instance.independent, FixedTies(range(instance.n))
        self._none: Counts = (0,) * len(instance.sizes)
        self._known: dict[Quantity, Combination] = {}
        #: Each step that was asked for, by the counts of M and the classes that are not used up.
        self.turns: dict[tuple[Counts, tuple[int, ...]], Turn] = {}
        self.states = 0

    def value(self, quantity: Quantity) -> Value:
        f = self.instance.value
        return sum(factor * f[c] for c, factor in self.combination(quantity).items())

    def combination(self, quantity: Quantity) -> Combination:
        """The quantity as a sum that stays right while all comparisons stay the same."""
        if quantity not in self._known:
            self._known |= self._combinations(quantity)
        return self._known[quantity]

    def _combinations(self, quantity: Quantity) -> dict[Quantity, Combination]:
        Q, instance = Quantity, self.instance
        match quantity:
            case Q.OPT:
                return {quantity: {self._best_beside(self._none): 1}}
            case Q.EMPTY:
                return {quantity: {self._none: 1}}
            case Q.GREEDY:
                return {quantity: {self.greedy: 1}}
            case Q.UNION:
                return {quantity: {self._best_beside(self.greedy): 1}}
            case Q.F_M | Q.W_M:
                return self._set(lambda S, x: x.place is Place.M, Q.F_M, Q.W_M)
            case Q.F_N | Q.W_N:
                return self._set(lambda S, x: x.place is Place.N, Q.F_N, Q.W_N)
            case Q.F_BOTH:
                return self._set(lambda S, x: True, quantity)
            case Q.F_HEAVIEST | Q.W_HEAVIEST:
                # Gains only fall, so the elements of N come heaviest first.
                return self._set(
                    lambda S, x: x.place is Place.N and instance.fits(more(S, x.i)),
                    Q.F_HEAVIEST,
                    Q.W_HEAVIEST,
                )
            case Q.FIRST_FIT:
                wanted = self._set(lambda S, x: x.place is Place.N and self._gain(x) > 0, quantity)
                return {quantity: self._first_fit(wanted[quantity])}
            case Q.F_W_N:
                return {quantity: self._convolution()}

    def _gain(self, move: Move) -> Rational:
        return self.instance.value[more(move.m, move.i)] - self.instance.value[move.m]

    def _best_beside(self, base: Counts) -> Counts:
        room = tuple(size - x for size, x in zip(self.instance.sizes, base, strict=True))
        extras = filter(self.instance.fits, all_counts(room))
        unions = [tuple(map(sum, zip(base, extra, strict=True))) for extra in extras]
        # Of equals the largest, which leaves a search the most room.
        return max(reversed(unions), key=self.instance.value.__getitem__)

    # The steps.

    def _turn(self, m: Counts, left: Counts) -> Turn:
        key = m, tuple([i for i, count in enumerate(left) if count])
        if key not in self.turns:
            classes = self.instance.classes
            M = frozenset(u for C, count in zip(classes, m, strict=True) for u in C[:count])
            heads = {classes[i][-1]: i for i in key[1]}
            law = law_of(
                lambda coins: self._rule(Scene(*self._oracles, coins, *self._chances), [*heads], M)
            )
            (u,) = {step.u for step in law}
            kept: Law[Place | None] = merged(
                (step.place if step.place in (Place.M, Place.N) else None, chance)
                for step, chance in law.items()
            )
            chances = {x: approximate(c) if self._rounded else c for x, c in kept.items()}
            self.turns[key] = Turn(heads[u], chances)
        return self.turns[key]

    @cached_property
    def greedy(self) -> Counts:
        """M, if every element is sampled."""
        m, left = self._none, self.instance.sizes
        while any(left):
            i, chances = self._turn(m, left)
            m, left = more(m, i) if Place.M in chances else m, more(left, i, -1)
        return m

    def _count_states(self, count: int) -> None:
        self.states += count
        if self.states > self._max_states:
            raise TooManyStatesError(f"on this instance it takes over {self._max_states} states")

    def _walk(
        self, start: Memory, noted: Callable[[Memory, Move], Memory]
    ) -> tuple[dict[Memory, Value], dict[Move, Value]]:
        """The law of a memory of the moves to M and N, and how often each move changes it."""
        n = self.instance.n
        by_left: list[dict[tuple[Counts, Counts, Memory], Value]]
        by_left = [defaultdict(int) for _ in range(n + 1)]
        by_left[n][self._none, self.instance.sizes, start] = 1
        changes: dict[Move, Value] = defaultdict(int)
        for count in range(n, 0, -1):
            self._count_states(len(states := by_left.pop()))
            for (m, left, memory), so_far in states.items():
                i, chances = self._turn(m, left)
                if len(chances) == 1 and None in chances:
                    # Nothing has changed, so the rest of its class is dropped too.
                    by_left[count - left[i]][m, more(left, i, -left[i]), memory] += so_far
                    continue
                rest, after = more(left, i, -1), by_left[count - 1]
                for place, chance in chances.items():
                    share, later = so_far * chance, memory
                    if place and (later := noted(memory, move := Move(m, i, place))) != memory:
                        changes[move] += share
                    after[more(m, i) if place is Place.M else m, rest, later] += share
        return merged((memory, chance) for (*_, memory), chance in by_left[0].items()), changes

    def _set(
        self, takes: Callable[[Counts, Move], bool], f: Quantity, w: Quantity | None = None
    ) -> dict[Quantity, Combination]:
        """The value and the weight of a set that takes some of the elements of M and N."""
        law, taken = self._walk(self._none, lambda S, x: more(S, x.i) if takes(S, x) else S)
        if w is None:
            return {f: law}
        return {f: law, w: merged(term for x, c in taken.items() for term in _gain_terms(x, c))}

    def _first_fit(self, candidates: Combination) -> Combination:
        """The law of the output, as each pick is uniform among the candidates that fit."""
        output: Combination = defaultdict(int)
        states = {(self._none, left): chance for left, chance in candidates.items()}
        while states:
            self._count_states(len(states))
            picks = []
            for (Q, left), chance in states.items():
                fitting = {i: k for i, k in enumerate(left) if k and self.instance.fits(more(Q, i))}
                if not fitting:
                    output[Q] += chance
                for i, k in fitting.items():
                    share = chance * k / sum(fitting.values())
                    picks.append(((more(Q, i), more(left, i, -1)), share))
            states = merged(picks)
        return dict(output)

    def _convolution(self) -> Combination:
        """f_w(N) needs every weight."""
        alike: dict[tuple[int, Rational], Move] = {}

        def noted(N: Candidates, x: Move) -> Candidates:
            if x.place is not Place.N:
                return N
            # A search must be free to move equal weights apart.
            x = x if self._rounded else alike.setdefault((x.i, self._gain(x)), x)
            return (*N[: x.i], (*N[x.i], x.m), *N[x.i + 1 :])

        start: Candidates = ((),) * len(self._none)
        law, _ = self._walk(start, noted)
        self._count_states(len(law) * self.instance.n)
        return merged(term for N, chance in law.items() for term in self._convolved(N, chance))

    def _convolved(self, N: Candidates, chance: Value) -> Iterator[tuple[Counts, Value]]:
        """The terms of f_w(N). Of each class, its best A takes the heaviest elements."""
        by_class = [[Move(m, i, Place.N) for m in found] for i, found in enumerate(N)]
        saved = [[0, *accumulate(map(self._gain, moves))] for moves in by_class]
        options = zip(all_counts(tuple(map(len, N))), product(*saved), strict=True)
        _, A = min((self.instance.value[A] - sum(weights), A) for A, weights in options)
        yield A, chance
        for moves, count in zip(by_class, A, strict=True):
            yield from (term for x in moves[count:] for term in _gain_terms(x, chance))


def _gain_terms(move: Move, factor: Value) -> list[tuple[Counts, Value]]:
    return [(more(move.m, move.i), factor), (move.m, -factor)]
