"""Greedy, Simulated, Online and the coupled algorithms, each as the reader takes it.

A random run is known by the mean of an arbitrary function of how it ends. That function, the
ground set E, the oracles, p and the sample rate r are variables of each term.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import smsp_ref
from smsp_ref import Linear, literal, offline
from smsp_ref.chance import HALF

from ..notions import R_IS_A_CHANCE, WEIGHTS, E, defined, f, independent, p, r, size
from ..reader.contracts import CHECKS
from ..reader.values import Bag, Listed, Meanings, Value, Weights, as_set
from ..terms import ELEMENT, REAL, SET, Sort, Term, bind, variable, variables_in
from .machines import AnyLinear, Machine, MachineReading, for_machine
from .reading import Program, Reading, are_the_same, read_once

#: A number that depends on the final M, N and w.
QUANTITY = (SET, SET, WEIGHTS, REAL)
#: A number that depends on the final M, N, N ∪ N_0 and w.
WHOLE = (SET, SET, SET, WEIGHTS, REAL)
#: A number that depends on a coupled run's M, N, N_0 and w, and on the set and the weights that
#: it passed to Linear.
COUPLED = (SET, SET, SET, WEIGHTS, SET, WEIGHTS, REAL)
A, stolen, v = variable("A", SET), variable("stolen", SET), variable("v", ELEMENT)
L, F = variable("L", SET), variable("F", SET)
#: Elements with larger numbers reach Algorithm 8 first.
arrival = variable("arrival", WEIGHTS)


def result_sort(sorts: tuple[Sort, ...]) -> tuple[Sort, ...]:
    """A number that depends on L, M, N, the output, and Linear's state of these sorts."""
    return (SET, SET, SET, SET, *sorts, REAL)


def _of(program: Program, *parameters: Term) -> Program:
    """The same, as a function of these variables."""
    return program._replace(term=bind(parameters, program.term))


def _weights(table: Value) -> Term:
    if not isinstance(table, Weights) or len(table.cells) != 2:
        raise TypeError("w is no dict of weights")
    return table.cells["weights"]  # type: ignore[no-any-return]


def _greedy_run(function: Callable[..., Any], *more: Term) -> Program:
    reading = Reading({})
    given = (A, f, independent, reading.ties, *more)
    return _of(reading.program(lambda: as_set(reading.reader.call(function, *given))), A, *more)


@read_once
def greedy() -> Program:
    """Algorithm 7: its solution, as a function of the elements."""
    return _greedy_run(smsp_ref.greedy)


@read_once
def robbed_greedy() -> Program:
    """Greedy(A, stolen) of Appendix C, as a function of the two sets."""
    return _greedy_run(literal.solution, stolen)


@read_once
def tried() -> Program:
    """M_v + v if Greedy(A, stolen) tries to add v to M_v, and else ∅; a function of all three."""
    return _greedy_run(literal.tried, stolen, v)


def _name(monotone: bool, algorithm: str) -> str:
    return f"Monotone-{algorithm}" if monotone else algorithm


def _options(reading: Reading, algorithm: Callable[..., Any], monotone: bool) -> dict[str, Value]:
    # The paper's theorems are at the rate 1/2, and so about a run that is given none.
    default = inspect.signature(algorithm).parameters["sample_rate"].default
    if default != (None if monotone else HALF):
        raise TypeError("the default sample rate is not the paper's")
    return {"chance": reading.chance, "ties": reading.ties, "sample_rate": None if monotone else r}


def run_simulated(reading: Reading, monotone: bool) -> Value:
    algorithm = smsp_ref.monotone_simulated if monotone else smsp_ref.simulated
    given = (E, f, independent, AnyLinear, p)
    return reading.reader.call(algorithm, *given, **_options(reading, algorithm, monotone))


@read_once
def simulated(monotone: bool) -> Program:
    """Algorithm 2 or 4, up to the end of its loop: h ↦ the mean of h(M, N, w)."""
    h, names = variable("h", QUANTITY), {"main_loop": [_name(monotone, "Simulated")]}
    reading = Reading(names, {offline.finish: lambda placement, scene, linear: placement})

    def code() -> Term:
        end = run_simulated(reading, monotone)
        return h(end.M, end.N, _weights(end.w))

    return _of(reading.program(code, R_IS_A_CHANCE), h)


@read_once
def _simulated_to_the_end(monotone: bool, sorts: tuple[Sort, ...]) -> Program:
    h = variable("h", (WEIGHTS, *result_sort(sorts)))
    reading = MachineReading(sorts, {"main_loop": [_name(monotone, "Simulated, with N_0")]})

    def code() -> Term:
        run = run_simulated(reading, monotone)
        L = E - (run.N | run.N_0)
        return h(_weights(run.w), L, run.M, run.N, run.output, *reading.state())

    return _of(reading.program(code, R_IS_A_CHANCE), h)


@dataclass(frozen=True, eq=False)
class _SealedElement:
    """Nothing can be done with it until `Online._arrive` opens it, which it can do only once. In
    Python, the guard raises an error in either case."""

    element: Term


@read_once
def _online(monotone: bool, sorts: tuple[Sort, ...]) -> Program:
    h = variable("h", result_sort(sorts))
    kind = smsp_ref.MonotoneOnline if monotone else smsp_ref.Online
    name, phases = _name(monotone, "Online"), list[str]()

    def as_read(program: Program, elements: Value, *args: Value) -> Term:
        """Greedy is read once, and not again on each path."""
        if not are_the_same(args[:3], (f, independent, reading.ties)):
            raise TypeError("Greedy is not given the run's own f, matroid and ties")
        return program.term(as_set(elements), *args[3:])

    def arrive(_: Value, sealed: _SealedElement) -> None:
        for owner in reader.runs[-1].objects:
            for cell in [cell for cell, value in owner.cells.items() if value is sealed]:
                reader.write(owner, cell, sealed.element)

    meanings: Meanings = {
        smsp_ref.greedy: lambda *args: reader.new(Bag(items=Listed(as_read(greedy(), *args)))),
        literal.tried: lambda *args: as_read(tried(), *args),
        vars(smsp_ref.Online)["_arrive"]: lambda *args: reading.under(CHECKS, arrive)(*args),
        _SealedElement: _SealedElement,
    }
    reading = MachineReading(sorts, {"_offer_in_random_order": phases}, meanings=meanings)
    reader = reading.reader

    def code() -> Term:
        given = (size(E), f, independent, AnyLinear, p)
        online = reader.call(kind, *given, **_options(reading, kind, monotone))
        # The names of its loops. If the sample is empty, the first is left out.
        phases[:] = [f"{name}, learning", f"{name}, selecting"][reading.has_started() :]
        reader.call(_offer_in_random_order, online, E, reading.chance)
        sets = (as_set(reader.attribute(online, x)) for x in ("L", "M", "N", "selected"))
        return h(*sets, *reading.state())

    program = _of(reading.program(code, R_IS_A_CHANCE), h)
    source = program.source.joined(greedy().source, tried().source)
    return Program(as_a_constant(name, program.term), source)


@cache
def as_a_constant(name: str, mean: Term) -> Term:
    """The same operator as one constant, so that a statement shows Linear only once."""
    h = variable("h", mean.sort[0])
    parameters = [h, *variables_in(mean)]
    return bind([h], defined(name, parameters, mean(h))(*parameters))


def _offer_in_random_order(online: smsp_ref.Online, elements: Any, chance: smsp_ref.Chance) -> None:
    """The secretary problem. Like `_Listener`, this is only read, and never run."""
    for u in chance.shuffled(elements):
        answer = online.offer(_SealedElement(u))
        assert answer == (u in online.selected)


def simulated_with_weights(machine: Machine, monotone: bool) -> Program:
    """Algorithm 2 or 4 with this Linear: h ↦ the mean of h(w, L, M, N, output, *Linear's state)."""
    program = _simulated_to_the_end(monotone, machine.sorts)
    return program._replace(term=for_machine(program.term, machine))


@read_once
def simulated_with(machine: Machine, monotone: bool) -> Program:
    """The same without w."""
    h = variable("h", result_sort(machine.sorts))
    program = simulated_with_weights(machine, monotone)
    return program._replace(term=bind([h], program.term(lambda w, *end: h(*end))))


@read_once
def online_with(machine: Machine, monotone: bool) -> Program:
    """The same for Algorithm 1 or 3, if the elements arrive in a uniformly random order."""
    program = _online(monotone, machine.sorts)
    return program._replace(term=for_machine(program.term, machine))


class _Listener(Linear):
    """A Linear that takes nothing, and notes what it is passed."""

    def start(self) -> None:
        self.passed: list[Any] = []
        self.weights: dict[Any, Any] = {}

    def offer(self, u: Any, w: Any) -> bool:
        self.passed.append(u)
        self.weights[u] = w
        return False


@read_once
def coupled(algorithm: Callable[..., Any]) -> Program:
    """Algorithm 8 or 9: (V, L, F) ↦ V at the end of the run; see `COUPLED`."""
    V = variable("V", COUPLED)
    reading = Reading({"coupled_online": ["Algorithm 8"], "main_loop": ["Algorithm 9"]})
    reader = reading.reader

    def code() -> Term:
        given = (Listed(E, order=arrival), f, independent, _Listener, L, F)
        run = reader.call(algorithm, *given, ties=reading.ties, chance=reading.chance)
        (listener,) = (x for x in reader.runs[-1].objects if getattr(x, "kind", 0) is _Listener)
        passed, weights = listener.cells.get("passed"), listener.cells.get("weights")
        return V(run.M, run.N, run.N_0, _weights(run.w), as_set(passed), _weights(weights))

    return _of(reading.program(code), V, L, F)
