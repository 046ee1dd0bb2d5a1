"""The loops of smsp_ref as recursive definitions, whose steps are read from the real code."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple, TypeAlias

from smsp_ref import coupled, literal, offline
from smsp_ref.offline import Place

from ..kernel import Recursion
from ..notions import WEIGHTS, E, best, defined, f, independent, p, priority
from ..reader.contracts import BEST, COUPLED_LOOPS, GREEDY_LOOP, SIMULATED_LOOP
from ..reader.interpreter import Fork, Listed, Reader, Table, Value, View, Word
from ..reader.source import UnreadableError
from ..terms import BOOL, ELEMENT, NOTHING, REAL, SET, Like, Term, all_of, either, term, variable

#: A number that depends on the final M, N and w.
QUANTITY = (SET, SET, WEIGHTS, REAL)
#: A number that depends on the final M, N, N ∪ N_0 and w.
WHOLE = (SET, SET, SET, WEIGHTS, REAL)
#: The sample rate of Algorithm 2.
r = variable("r", REAL)
R_IS_A_CHANCE = all_of(r > 0, r < 1)
_ORACLES = (f, independent, priority)
_L, _F = variable("L", SET), variable("F", SET)


class State(NamedTuple):
    rest: Term
    M: Term
    N: Term
    w: Term


def start(elements: Term = E) -> State:
    return State(elements, NOTHING, NOTHING, term(lambda _: 0, WEIGHTS))


NOW = State(variable("rest", SET), variable("M", SET), variable("N", SET), variable("w", WEIGHTS))


class Fate(NamedTuple):
    """One way in which the coins of a step can fall, from the state `NOW`."""

    chance: Term
    place: Place
    weight: Term
    after: State


class Branch(NamedTuple):
    """One way in which the tests of a step can come out."""

    tests: tuple[Term, ...]
    fates: tuple[Fate, ...]

    def mean(self, value: Callable[[State], Term]) -> Term:
        first, *others = (fate.chance * value(fate.after) for fate in self.fates)
        return sum(others, first)


@dataclass(frozen=True, eq=False)
class Loop:
    """In the state `NOW`, the loop processes u, and goes down one of the branches."""

    name: str
    u: Term
    branches: tuple[Branch, ...]
    constant: Term

    def recursion(self, h: Like, state: State, rate: Like = r) -> Term:
        return self.constant(*state, h, rate, p, *_ORACLES)

    def mean(self, h: Like, state: State, rate: Like = r) -> Term:
        """The mean of h(M, N, w) at the end of a run from this state."""
        return self.recursion(h, state, rate)

    def chances_are_chances(self) -> Term:
        return all_of(*(fate.chance >= 0 for branch in self.branches for fate in branch.fates))


@dataclass(frozen=True, eq=False)
class GreedyLoop(Loop):
    """It tosses no coin, and builds only M."""

    attempt: Term

    def tried(self, v: Term, rest: Term, M: Term, stolen: Term) -> Term:
        """The set M_v + v if Greedy will try to add v to M_v, and else ∅."""
        return self.attempt(rest, M, stolen, v, *_ORACLES)

    def solution(self, rest: Term, M: Term = NOTHING, stolen: Term = NOTHING) -> Term:
        return self.constant(rest, M, stolen, *_ORACLES)

    def recursion(self, h: Like, state: State, rate: Like = r) -> Term:
        return self.solution(state.rest, state.M)

    def mean(self, h: Like, state: State, rate: Like = r) -> Term:
        return term(h, QUANTITY)(self.solution(state.rest, state.M), state.N, state.w)


class WholeState(NamedTuple):
    """A state with the set A = N ∪ N_0 of the elements that Linear will see."""

    rest: Term
    M: Term
    N: Term
    A: Term
    w: Term


WHOLE_NOW = WholeState(NOW.rest, NOW.M, NOW.N, variable("A", SET), NOW.w)
WHOLE_START = WholeState(E, NOTHING, NOTHING, NOTHING, start().w)


def whole_after(fate: Fate, u: Term) -> WholeState:
    rest, M, N, w = fate.after
    seen = fate.place in (Place.N, Place.N_0)
    return WholeState(rest, M, N, WHOLE_NOW.A + u if seen else WHOLE_NOW.A, w)


@dataclass(frozen=True, eq=False)
class WholeLoop:
    """Simulated at a rate and a p, or Algorithm 9 with its L and F."""

    constant: Term

    def __call__(self, V: Like, state: WholeState, first: Like = r, second: Like = p) -> Term:
        """The mean of V(M, N, A, w) at the end of a run from this state."""
        return self.constant(*state, V, first, second, *_ORACLES)


def with_weight(w: Term, u: Term, x: Like) -> Term:
    return term(lambda v: either(v == u, x, w(v)), WEIGHTS)


def _best(table: Value) -> Term:
    if not isinstance(table, Table) or table.keys is not NOW.rest:
        raise TypeError("a step must choose among all unprocessed elements")
    table.picked.add(u := best(table.keys, table.values, priority))
    return u


_TIES = View({"best": Word(_best)})
_Step: TypeAlias = tuple[Term, Place, Term, State]
_Branches: TypeAlias = tuple[Branch, ...]


def simulated_loop(monotone: bool) -> Loop:
    """Algorithm 2 at the rate r, or Algorithm 4."""
    BEST.require()
    SIMULATED_LOOP.require()
    reader = Reader({})
    chance = View({"coin": Word(lambda bias: reader.fork(term(bias, REAL)))})
    scene = offline.Scene(f, independent, _TIES, chance, p, p if monotone else r)  # type: ignore[arg-type]
    name = "monotone_step" if monotone else "simulated_step"
    return _simulated(
        name, *_branches(reader.explore(lambda: _step(reader, getattr(offline, name), scene)))
    )


@cache
def whole(loop: Loop) -> WholeLoop:
    """The same loop, with a state that also knows N_0."""
    return _whole(
        f"{'Monotone-' * (loop.name == 'monotone_step')}Simulated", loop.u, loop.branches, r, p
    )


def coupled_loop() -> WholeLoop:
    """Algorithm 9."""
    for contract in (BEST, SIMULATED_LOOP, COUPLED_LOOPS):
        contract.require()
    reader, scene = Reader({}), offline.Scene(f, independent, _TIES, View({}), None)  # type: ignore[arg-type]
    tree = reader.explore(lambda: _step(reader, reader.call(coupled.coupled_rule, _L, _F), scene))
    return _whole("Algorithm 9", *_branches(tree), _L, _F)


def greedy_loop() -> GreedyLoop:
    """Algorithm 7."""
    BEST.require()
    GREEDY_LOOP.require()
    reader, (rest, M, N, w) = Reader({}), NOW

    def step() -> _Step:
        u, _, accepted = reader.call(literal.greedy_step, f, independent, _TIES, Listed(rest), M)
        if reader.truth(accepted):
            return u, Place.M, w(u), State(rest - u, M + u, N, w)
        return u, Place.NOWHERE, w(u), State(rest - u, M, N, w)

    return _greedy(*_branches(reader.explore(step)))


def _step(reader: Reader, rule: Value, scene: offline.Scene) -> _Step:
    result = reader.call(rule, scene, Listed(NOW.rest), NOW.M)
    if type(result) is not offline.Step or not isinstance(result.place, Place):
        raise UnreadableError("a step must return a Step")
    u, weight, (rest, M, N, w) = term(result.u, ELEMENT), term(result.weight, REAL), NOW
    M, N = (M + u if result.place is Place.M else M), (N + u if result.place is Place.N else N)
    return u, result.place, weight, State(rest - u, M, N, with_weight(w, u, weight))


# A step that reads as it did before keeps its definition, and so its theorems.


@cache
def _simulated(name: str, u: Term, branches: _Branches) -> Loop:
    h = variable("h", QUANTITY)

    def step(again: Callable[..., Term]) -> Term:
        return _by_cases(branches, lambda branch: branch.mean(lambda after: again(*after[1:])))

    title = "Simulated" if name == "simulated_step" else "Monotone-Simulated"
    return Loop(name, u, branches, _define(title, u, NOW[1:], [h, r, p], h(*NOW[1:]), step))


@cache
def _whole(name: str, u: Term, branches: _Branches, *parameters: Term) -> WholeLoop:
    V = variable("V", WHOLE)

    def mean(again: Callable[..., Term], branch: Branch) -> Term:
        ends = [again(*whole_after(fate, u)[1:]) for fate in branch.fates]
        first, *others = (fate.chance * end for fate, end in zip(branch.fates, ends, strict=True))
        return sum(others, first) if others else ends[0]

    def step(again: Callable[..., Term]) -> Term:
        return _by_cases(branches, lambda branch: mean(again, branch))

    return WholeLoop(_define(name, u, WHOLE_NOW[1:], [V, *parameters], V(*WHOLE_NOW[1:]), step))


@cache
def _greedy(u: Term, branches: _Branches) -> GreedyLoop:
    M, stolen, v = NOW.M, variable("stolen", SET), variable("v", ELEMENT)
    accepted = _by_cases(branches, lambda branch: term(branch.fates[0].place is Place.M))
    after = either(accepted & ~stolen.has(u), M + u, M)
    solution = _define("Greedy", u, [M], [stolen], M, lambda again: again(after))

    def attempt(again: Callable[..., Term]) -> Term:
        return either(u == v, either(accepted, M + u, NOTHING), again(after))

    return GreedyLoop(
        "greedy_step",
        u,
        branches,
        solution,
        _define("tried", u, [M], [stolen, v], NOTHING, attempt),
    )


def _define(
    name: str,
    u: Term,
    changing: Sequence[Term],
    fixed: Sequence[Term],
    end: Term,
    step: Callable[[Callable[..., Term]], Term],
) -> Term:
    """A recursion that takes u out of the rest. `step` gives new values to what is changing."""
    fixed = [*fixed, *_ORACLES]
    again = variable("again", (*(x.sort for x in (*changing, *fixed)), end.sort))
    body = step(lambda *values: again(*values, *fixed))
    return defined(name, [NOW.rest, *changing, *fixed], end, Recursion(u, again, body))


def _by_cases(branches: _Branches, value: Callable[[Branch], Term]) -> Term:
    first, *others = branches
    if not others:
        return value(first)
    return either(all_of(*first.tests), value(first), _by_cases(tuple(others), value))


def _branches(tree: Fork | Value) -> tuple[Term, _Branches]:
    """Settle the tests first, and then list the ways of the coins."""
    elements: set[Term] = set()

    def ways(
        x: Fork | Value, known: dict[Term, bool], chance: Term | None
    ) -> Iterator[Fate | Term]:
        if not isinstance(x, Fork):
            elements.add(x[0])
            yield Fate(term(1) if chance is None else chance, *x[1:])
        elif x.on.sort != BOOL:
            for side, bias in ((x.yes, x.on), (x.no, 1 - x.on)):
                yield from ways(side, known, bias if chance is None else chance * bias)
        elif x.on in known:
            yield from ways(x.yes if known[x.on] else x.no, known, chance)
        else:
            yield x.on

    def settle(known: dict[Term, bool]) -> list[Branch]:
        found = list(ways(tree, known, None))
        for test in (x for x in found if isinstance(x, Term)):
            return settle(known | {test: True}) + settle(known | {test: False})
        tests = tuple(test if holds else ~test for test, holds in known.items())
        return [Branch(tests, tuple(x for x in found if isinstance(x, Fate)))]

    branches, u = tuple(settle({})), elements.pop()
    if elements or u.op != "apply" or u.args[0] is not best:
        raise UnreadableError("a step must process the same element in every branch")
    return u, branches
