"""The exact law of what a linear algorithm takes, over all arrival orders and coins."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from typing import NamedTuple, TypeAlias

from smsp_ref import LINEAR_ALGORITHMS, Chance, FixedTies, Guard, Linear, Matroid, Setting, TieOrder
from smsp_ref.linear.base import own_state, resumed
from smsp_ref.linear.first_fit import FirstFit
from smsp_ref.linear.loglog import LogLog
from smsp_ref.oracles import EMPTY, IndependenceOracle, Subset, Value

from ..arithmetic.numbers import Number
from .hidden import memory_of, own_draws
from .snapshot import Frozen, OpaqueStateError, freeze, thaw
from .walk import Law, UnrepeatableError, Walker, law_of, merged

# Up to here, a user's algorithm is also walked without merging, and watched for hidden draws.
_WATCHED_N = 3
# Who has arrived, who was taken, and the algorithm's state with its priorities.
_State: TypeAlias = tuple[Subset, Subset, tuple[Frozen, tuple[Fraction, ...]]]


class Game(NamedTuple):
    """One input of a linear algorithm: who arrives, with which weights."""

    linear: type[Linear]
    matroid: IndependenceOracle
    arrivals: Sequence[int]
    w: Sequence[Value]
    ties: TieOrder

    def setting(self, guard: Guard, chance: Chance) -> Setting:
        return Setting(len(self.arrivals), guard.matroid(self.matroid), chance, self.ties)

    def play(self, chance: Chance, arrived: list[int] | None = None) -> Subset:
        """One run, in a random order, under the guard. The order so far is noted in `arrived`."""
        guard = Guard()
        selector = self.linear(self.setting(guard, chance))
        Q = set()
        for u in chance.shuffled(self.arrivals):
            guard.arrive(u)
            if arrived is not None:
                arrived.append(u)
            if selector.offer(u, self.w[u]):
                Q.add(u)
        return frozenset(Q)


def literal_selection_law(game: Game) -> Law[Subset]:
    return law_of(game.play)


def selection_law(game: Game) -> Law[Subset]:
    """The same law, faster: runs that reach the same state go on as one."""
    try:
        return _merged_law(game)
    except OpaqueStateError:
        return literal_selection_law(game)


def repeatable_law(game: Game) -> Law[Subset]:
    """The same law, unless a user's algorithm has draws or memory of its own."""
    if game.linear in LINEAR_ALGORITHMS.values():
        return selection_law(game)
    memory, state, small = (
        memory_of(game.linear),
        random.getstate(),
        len(game.arrivals) <= _WATCHED_N,
    )
    laws: list[Law[Subset]] = []
    try:
        how = own_draws(
            lambda: laws.append(literal_selection_law(game)) if small else game.play(Walker())
        )
        law = selection_law(game)
    finally:
        # Memory explains any other failure, so it goes first.
        now = memory_of(game.linear)
        if changed := sorted(set(memory.items()) ^ set(now.items())):
            raise UnrepeatableError(f"{changed[0][0]} outlives a run")
    if how or random.getstate() != state:
        raise UnrepeatableError(how or "it draws from the `random` module")
    if any(literal != law for literal in laws):
        raise UnrepeatableError("two walks over the same draws gave different laws")
    return law


def _merged_law(game: Game) -> Law[Subset]:
    guard, walker = Guard(), Walker()
    setting = game.setting(guard, walker)
    if any("__slots__" in vars(base) for base in game.linear.__mro__[: -len(Linear.__mro__)]):
        raise OpaqueStateError

    def state_of(selector: Linear) -> tuple[Frozen, tuple[Fraction, ...]]:
        # A later priority falls among all the earlier ones, kept or not.
        return freeze(own_state(selector), set()), walker.priorities

    states: Law[_State] = merged(
        ((EMPTY, EMPTY, state_of(game.linear(setting))), walker.probability())
        for _ in walker.branches()
    )

    def successors(left: int) -> Iterator[tuple[_State, Number]]:
        for (arrived, Q, (state, priorities)), chance in states.items():
            share = chance * Fraction(1, left)
            for u in (u for u in game.arrivals if u not in arrived):
                now = arrived | {u}
                guard.arrived = set(now)
                for _ in walker.branches(priorities):
                    selector = resumed(game.linear, setting, thaw(state))
                    taken = Q | {u} if selector.offer(u, game.w[u]) else Q
                    after = state_of(selector) if left > 1 else (None, ())
                    yield (now, taken, after), walker.probability(share)

    for left in range(len(game.arrivals), 0, -1):
        states = merged(successors(left))
    return merged((Q, chance) for (_, Q, _), chance in states.items())


def marginals(law: Law[Subset], n: int) -> list[Number]:
    """Each element's chance of being taken."""
    return [sum(chance for Q, chance in law.items() if u in Q) for u in range(n)]


def first_basis(independent: IndependenceOracle, elements: Iterable[int]) -> Subset:
    """Each element in turn, if it fits."""
    basis = EMPTY
    for u in elements:
        if independent(basis | {u}):
            basis |= {u}
    return basis


def heaviest_basis(independent: IndependenceOracle, w: Sequence[Value], S: Iterable[int]) -> Subset:
    """OPT_w(S), where the smaller element wins a tie."""
    return first_basis(independent, sorted(sorted(S), key=w.__getitem__, reverse=True))


def law_in_reduction(
    linear: type[Linear], matroid: Matroid, arrivals: Subset, w: Sequence[Value]
) -> Law[Subset]:
    """The law of Q when only `arrivals` come, as in the reduction; w is 0 on all others.

    By Observation D.1, the wrapper shows Linear the whole ground set in a random order.
    """
    E = frozenset(matroid.elements)
    if linear is FirstFit:
        arrivals, w = frozenset(u for u in arrivals if w[u] > 0), [1] * len(E)
    elif linear is not LogLog and linear in LINEAR_ALGORITHMS.values():
        # These only compare weights, so inputs that rank the elements alike share one law.
        order = sorted(E, key=lambda u: (w[u], -u))
        w = [order.index(u) + 1 if w[u] else 0 for u in range(len(E))]
    if not linear.knows_matroid:
        return _remembered_law(linear, matroid, arrivals, tuple(w))
    law = _remembered_law(linear, matroid, E, tuple(w))
    return merged((Q & arrivals, chance) for Q, chance in law.items())


@lru_cache(maxsize=50_000)
def _remembered_law(
    linear: type[Linear], matroid: Matroid, arrivals: Subset, w: tuple[Value, ...]
) -> Law[Subset]:
    return repeatable_law(Game(linear, matroid, sorted(arrivals), w, FixedTies(matroid.elements)))


def first_fit_mean(
    independent: IndependenceOracle, g: Callable[[Subset], Number]
) -> Callable[[Subset], Number]:
    """Candidates → E g(Q) under first fit, whose next pick is uniform among those that fit."""

    @cache
    def expected(Q: Subset, fitting: Subset) -> Number:
        if independent(Q | fitting):
            return g(Q | fitting)
        return Fraction(1, len(fitting)) * sum(after(Q | {u}, fitting - {u}) for u in fitting)

    def after(Q: Subset, rest: Subset) -> Number:
        return expected(Q, frozenset(u for u in rest if independent(Q | {u})))

    return lambda candidates: after(EMPTY, candidates)
