"""Linear as a state machine: any one, or the one that a class of smsp_ref is."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from inspect import getattr_static
from typing import Any, NamedTuple

from smsp_ref import offline, partial
from smsp_ref.linear.base import Linear
from smsp_ref.linear.partition import Partition

from ..notions import WEIGHTS, E, independent, priority, size
from ..reader.runs import Head, Node, RoundEnds, Tree
from ..reader.source import UnreadableError
from ..reader.state import State
from ..reader.trees import state_of, value_of
from ..reader.values import Bag, Listed, Locals, Meanings, Thing, Value, Weights, as_set
from ..terms import BOOL, ELEMENT, NOTHING, REAL, SET, Like, Sort, Term, bind, term, variable
from .fast_forms import FastForms
from .fast_forms import class_of as class_of
from .reading import Program, Reading, Source, are_the_same, read_once

_L, _u, _x = variable("L", SET), variable("u", ELEMENT), variable("x", REAL)
A, w = variable("A", SET), variable("w", WEIGHTS)


class Machine(NamedTuple):
    """A state of these sorts, and two operators that take the mean of a function K:

    - `start(n, L, K)`, of K(*state) at first, if the sample L of the n elements will not arrive;
    - `step(*state, u, x, K)`, of K(taken, *state) once u has been offered with the weight x.
    """

    sorts: tuple[Sort, ...]
    start: Term
    step: Term


@cache
def any_machine(sorts: tuple[Sort, ...]) -> Machine:
    start = variable("start", (REAL, SET, (*sorts, REAL), REAL))
    step = variable("step", (*sorts, ELEMENT, REAL, (BOOL, *sorts, REAL), REAL))
    return Machine(sorts, start, step)


def for_machine(t: Term, machine: Machine) -> Term:
    """A term about `any_machine` of the same sorts, said of this one."""
    if isinstance(t.sort, tuple):
        return term(lambda *args: for_machine(t(*args), machine), t.sort)
    return bind(any_machine(machine.sorts)[1:], t)(*machine[1:])


class AnyLinear(Linear):
    """Stands for `any_machine` in the code that is read. Its methods are never run."""

    knows_matroid = True

    def start(self) -> None:
        raise NotImplementedError

    def offer(self, u: Any, w: Any) -> bool:
        raise NotImplementedError


class _BareLinear(AnyLinear):
    knows_matroid = False


class MachineReading(Reading):
    """A reading in which `AnyLinear` is `any_machine(sorts)`.

    With `of_linear`, the real `start_linear` is read. Otherwise a call of it starts that machine,
    and what `machine_of` has read can later be put in its place.
    """

    def __init__(
        self,
        sorts: tuple[Sort, ...],
        names: dict[str, list[str]],
        *,
        of_linear: bool = False,
        meanings: Meanings | None = None,
    ) -> None:
        self._machine = any_machine(sorts)
        self._slots = [f"s{i}" for i in range(len(sorts))]
        primitives: Meanings = {
            AnyLinear.start: lambda it: self._start(it, self.reader.attribute(it, "n"), NOTHING),
            AnyLinear.offer: self._offer,
        }
        if not of_linear:
            primitives[partial.start_linear] = self._start_linear
        super().__init__(names, primitives | (meanings or {}), any_bias=of_linear)

    def in_state(self, state: Sequence[Term]) -> Thing:
        self._enter(it := self.reader.new(Thing(AnyLinear)), state)
        return it

    def state(self) -> list[Term]:
        """That of the run's one Linear. If none has started, any state will do."""
        for it in filter(_is_any_linear, self.reader.runs[-1].objects):
            return [it.cells[slot] for slot in self._slots]
        return [_any_value(sort) for sort in self._machine.sorts]

    def has_started(self) -> bool:
        return any(map(_is_any_linear, self.reader.runs[-1].objects))

    def _enter(self, it: Thing, state: Sequence[Term]) -> None:
        for slot, x in zip(self._slots, state, strict=True):
            self.reader.write(it, slot, x)

    def _fresh(self) -> list[Term]:
        return [variable(*x) for x in zip(self._slots, self._machine.sorts, strict=True)]

    def _start(self, it: Thing, n: Value, L: Term) -> None:
        self._enter(it, self.reader.draw(self._fresh(), lambda K: self._machine.start(n, L, K)))

    def _offer(self, it: Thing, u: Term, x: Value) -> Term:
        if "offered so far" in it.cells:
            self.reader.call(self.reader.attribute(it.cells["offered so far"], "append"), u)
        now, outcome = [it.cells[slot] for slot in self._slots], variable("taken", BOOL)
        K = variable("K", self._machine.step.sort[-2])
        mean = bind([K], self._machine.step(*now, u, x, K))
        taken, *later = self.reader.draw([outcome, *self._fresh()], mean)
        self._enter(it, later)
        return term(taken)

    def _start_linear(self, kind: Value, n: Value, L: Value, *setting: Value) -> Thing:
        if not are_the_same((kind, *setting), (AnyLinear, independent, self.chance, self.ties)):
            raise TypeError("it is not given the run's own Linear, matroid, chance and ties")
        if self.has_started():
            raise TypeError("Linear has been started before")
        self.reader.oblige((n == size(E)) & (as_set(L) <= E), "L lies in the n elements")
        self.reader.freeze(L)
        self._start(it := self.reader.new(Thing(AnyLinear)), n, as_set(L))
        # A list gets no element twice, so it is an obligation that Linear does not.
        self.reader.write(it, "offered so far", self.reader.new(Bag(items=Listed(NOTHING))))
        return it


def _is_any_linear(value: Value) -> bool:
    return isinstance(value, Thing) and issubclass(value.kind, AnyLinear)


def _any_value(sort: Sort) -> Term:
    if isinstance(sort, tuple):
        return term(lambda *_: _any_value(sort[-1]), sort)
    return {SET: NOTHING, BOOL: term(False)}.get(sort, term(0))


@read_once
def feeding(sorts: tuple[Sort, ...]) -> Program:
    """The mean of K(*state, Q), once `any_machine` is offered A, with the weights w, in a uniformly
    random order. Its term is the loop of `feed`, at the variables A, its state, K and w."""
    reading, K = MachineReading(sorts, {}), variable("K", (*sorts, SET, REAL))
    state = [variable(f"s{i}", sort) for i, sort in enumerate(sorts)]

    def code() -> Term:
        selector, weights = reading.in_state(state), reading.reader.new(Weights(keys=A, weights=w))
        Q = reading.reader.call(offline.feed, selector, A, weights, reading.chance)
        return K(*reading.state(), Q)

    program = reading.program(code)
    return program._replace(term=bind([A, *state, K, w], program.term))


def fed(machine: Machine, A: Term, state: Sequence[Like], K: Like, w: Like) -> Term:
    """The mean of K(*state, Q), once the machine has been offered A from this state."""
    return for_machine(feeding(machine.sorts).term, machine)(A, *state, K, w)


class ReadMachine(NamedTuple):
    machine: Machine
    source: Source
    #: A variable for each part of the state, under the name that it has in the code.
    cells: list[Term]


def behind_algorithm_10(sorts: tuple[Sort, ...]) -> ReadMachine:
    """`any_machine(sorts)` as a Linear that knows the matroid, and so gets the wrapper."""
    return machine_of(AnyLinear, sorts)


def without_algorithm_10(sorts: tuple[Sort, ...]) -> ReadMachine:
    """The same if it knows only n. It must be told how many elements will arrive, and be offered
    them as they come. Then it is one of the machines that `any_machine(sorts)` ranges over."""
    read, inner = machine_of(_BareLinear, sorts), any_machine(sorts)
    K = variable("K", (*sorts, REAL))
    told = inner.start(size(E) - size(_L), NOTHING, K)
    if read.machine.step is not inner.step or read.machine.start(size(E), _L, K) is not told:
        raise UnreadableError("`start_linear` does not run a bare Linear on the elements outside L")
    return read


@read_once
def machine_of(kind: type[Linear], inner: tuple[Sort, ...] = (REAL,)) -> ReadMachine:
    """What the real `start_linear` makes of this class. n must be |E|, and L a subset of E.

    `offer` is read as one round of a loop that never ends, so its state is that of a loop.
    """
    # Only Algorithm 5 may refuse a matroid, and what is proved of it has that premise.
    for name in ("require", "accepts"):
        if getattr_static(kind, name) not in (getattr_static(x, name) for x in (Linear, Partition)):
            raise UnreadableError(f"{kind.__name__} may refuse a matroid")
    names = {"before_next_arrival": ["mixing"], "_greedy_basis": ["greedy_basis"]}
    reading = MachineReading(inner, names, of_linear=True)
    fast_forms = FastForms(reading, _u)
    reader, answers, kept = reading.reader, dict[Head, Term](), dict[Head, set[Term]]()

    def code() -> None:
        given = (size(E), Listed(_L), independent, reading.chance, reading.ties)
        selector = reader.call(partial.start_linear, kind, *given)
        answer = reader.new(Locals(taken=term(False)))
        # From here on the state is arbitrary, as at the head of a loop.
        state = State(reader, f"{kind.__name__}.offer", None)
        cells = state.cells.items()
        (answers[state.head],) = (x for x, (owner, _) in cells if owner is answer)
        kept[state.head] = {x for x, (owner, _) in cells if _is_any_linear(owner)}
        if state.in_round:
            taken = reader.call(reader.attribute(selector, "offer"), _u, _x)
            reader.write(answer, "taken", term(taken, BOOL))
            state.end_round(again=True)
            raise TypeError("`offer` changes the shape of its state")
        raise RoundEnds(state.head, {}, again=False)

    try:
        tree = reader.explore(code)
        heads = {x.event: x.first for x in _nodes(tree) if x.event in answers}
        steps = {head: _step(head, heads[head], answers[head], kept[head]) for head in answers}
        (step,) = {step for _, step in steps.values()}
        sorts: tuple[Sort, ...] = step.sort[:-4]  # type: ignore[assignment]
        K = variable("K", (*sorts, REAL))

        def started(leaf: RoundEnds) -> Term:
            return K(*(leaf.head.starts[x] for x in steps[leaf.head][0]))

        start = bind([variable("n", REAL), _L, K], value_of(tree, dict.fromkeys(steps, started)))
    except (TypeError, ValueError, AttributeError) as error:
        raise UnreadableError(f"{kind.__name__} is no state machine: {error}") from None
    if not step.free <= {independent, priority, class_of, any_machine(inner).step}:
        raise UnreadableError(f"{kind.__name__} keeps a part of its state where it cannot be read")
    owed = [x for head in answers for x in fast_forms.obligations(head, heads[head])]
    source = reading.source(tree, _L <= E).joined(Source(tuple(owed), (), frozenset()))
    return ReadMachine(Machine(sorts, start, step), source, next(iter(steps.values()))[0])


def _nodes(tree: Tree | None) -> Iterator[Node]:
    if isinstance(tree, Node):
        yield tree
        yield from (*_nodes(tree.first), *_nodes(tree.second))


def _step(head: Head, offer: Tree, taken: Term, kept: set[Term]) -> tuple[list[Term], Term]:
    """The cells that make up the state, and the step as a function of them."""

    def mean(state: list[Term]) -> Term:
        K = variable("K", (BOOL, *(x.sort for x in state), REAL))
        ends = {head: lambda leaf: K(*(leaf.values[x] for x in (taken, *state)))}
        return bind([K], value_of(offer, ends))

    state, operator = state_of([*head.starts], kept, mean)
    K = variable("K", operator.sort[0])
    return state, bind([*state, _u, _x, K], operator(K))
