"""The loops that run a machine, from any state. Only this module knows the order in which the
reader lists their parameters."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from typing import cast

from ...printing.notation import name_of, notion
from ...trusted.notions import EQUATIONS, WEIGHTS, E, p, r, size
from ...trusted.programs import machines, reduction
from ...trusted.programs.machines import Machine as Machine
from ...trusted.programs.machines import any_machine as any_machine
from ...trusted.programs.reading import read_once
from ...trusted.terms import NOTHING, REAL, SET, Like, Term, bind, term
from ..any_sorts import Sorts, variables_for
from ..tactics import OpenObligationError, unfolded


@contextmanager
def _expecting(form: str) -> Iterator[None]:
    try:
        yield
    except (IndexError, KeyError, StopIteration, TypeError, ValueError):
        raise OpenObligationError(["the code"], form, "sat", []) from None


def _variables_of(constant: Term) -> list[Term]:
    """Those by which it was defined."""
    return [*cast(Sequence[Term], EQUATIONS[constant].inputs[1])]


def _parameters(call: Term) -> tuple[list[Term], Term, list[Term]]:
    """Of the loop that is called: the variables for its rest and state, that for what follows it,
    and the arguments that stay fixed."""
    parameters = _variables_of(call.args[0])
    at = [*map(name_of, parameters)].index("K")
    return parameters[:at], parameters[at], [*call.args[at + 2 :]]


def _describe(loop: Term, name: str, meaning: str) -> None:
    """For `smsp explain` and for the export: the loop on its own parameters."""
    parameters = _variables_of(loop)
    form = f"{name}({', '.join(f'{{{name_of(x)}}}' for x in parameters)})"
    notion(name, form, meaning, parameters, loop(*parameters))


@read_once
def offers(sorts: Sorts) -> Term:
    """The loop of `feed`, as a function of the rest, the state, Q, K, the weights and the step."""
    machine, s = any_machine(sorts), variables_for(sorts)
    rest, Q, K, w = variables_for((SET, SET, (*sorts, SET, REAL), WEIGHTS))
    with _expecting("feeding Linear is one loop, which starts with Q = ∅"):
        loop, *args = machines.fed(machine, rest, s, K, w).args
        _describe(
            loop,
            "offered",
            "the mean of K, once Linear has been offered the rest in a uniformly random "
            "order; Q is what it has taken",
        )
        args[[x is NOTHING for x in args].index(True)] = Q
        return bind([rest, *s, Q, K, w, machine.step], loop(*args))


def offered(machine: Machine, rest: Term, s: Sequence[Like], Q: Term, K: Like, w: Like) -> Term:
    """The mean of K(*state, Q), once the rest has been offered in a uniformly random order."""
    return offers(machine.sorts)(rest, *s, Q, K, w, machine.step)


def finished(machine: Machine, h: Term, M: Term, N: Term, A: Term, w: Like) -> Term:
    """The mean of h over the last two lines of Simulated, where A is N ∪ N_0."""

    def K(*end: Term) -> Term:
        return h(E - A, M, N, end[-1] & N, *end[:-1])

    return machine.start(size(E), E - A, lambda *s: offered(machine, A, s, NOTHING, K, w))


@dataclass(frozen=True, eq=False)
class Wrapper:
    """Algorithm 10 round `any_machine`. Its state is that machine's, what waits, and r."""

    machine: Machine
    _mixing: Term

    def state(self, s: Sequence[Term], waiting: Term, r: Term) -> tuple[Term, ...]:
        return (*s, *(waiting if sort == SET else r for sort in self.machine.sorts[len(s) :]))

    def mixing(self, waiting: Term, s: Sequence[Term], r: Term, K: Like) -> Term:
        """The mean of K(waiting, *state), just before the next of r arrivals."""
        return self._mixing(waiting, *s, K, r)


def wrapper_round(sorts: Sorts) -> Wrapper:
    return _wrapper(machines.behind_algorithm_10(sorts).machine, sorts)


@cache
def _wrapper(machine: Machine, sorts: Sorts) -> Wrapper:
    with _expecting("Algorithm 10 starts Linear, and then shows it known elements in one loop"):
        started = machine.start(*variables_for(machine.start.sort[:-1]))
        call = started.args[-1](*variables_for(sorts))
        (waiting, *s), K, fixed = _parameters(call)
        others = (r if x.sort == REAL else x for x in fixed)
        mixing = bind([waiting, *s, K, r], call.args[0](waiting, *s, K, *others))
        if K.sort != (SET, *sorts, REAL) or {*machine.sorts[len(sorts) :]} != {SET, REAL}:
            raise TypeError
        _describe(
            call.args[0],
            "mixing",
            "the mean of K, once Algorithm 10 has shown Linear the waiting elements that "
            "precede the next of r arrivals",
        )
        return Wrapper(machine, mixing)


@dataclass(frozen=True, eq=False)
class Stream:
    """Algorithm 1 or 3 with `any_machine`. h is a function of L, M, N, the output and the state."""

    monotone: bool
    _mean: Term
    _learning: Term
    _selecting: Term

    @property
    def rate(self) -> Term:
        return p if self.monotone else r

    @property
    def keep(self) -> Term:
        """The chance that an element which Greedy accepts becomes a candidate."""
        return term(1) if self.monotone else p

    def mean(self, h: Like) -> Term:
        """The mean of h over all of Online's draws, and over the order of arrival."""
        return self._mean(h)

    def learning(self, h: Term, L: Term, X: Term) -> Term:
        """The same, if L has arrived, and is still short of the size X of the sample."""
        return self._learning(h, L, X)

    def selecting(self, h: Term, L: Term, M: Term) -> Term:
        """The same after the learning phase, by the rest, N, the output and the state."""
        return term(lambda *now: self._selecting(h, L, M, *now), tuple(self._selecting.sort[3:]))


@read_once
def online_stream(sorts: Sorts, monotone: bool) -> Stream:
    return _stream(reduction.online_with(any_machine(sorts), monotone).term, monotone)


@cache
def _stream(online: Term, monotone: bool) -> Stream:
    h, L, M, heads, X = variables_for((online.sort[0], SET, SET, SET, REAL))
    with _expecting("Online draws the size of its sample, and then runs two loops"):
        drawn = unfolded(online(h)).goal.args[1].args[-1](heads)
        begun, (loop, _, _, *args) = drawn.args[1], drawn.args[2].args
        learning = loop(E - L, L, *(X if x is size(heads) else x for x in args))

        call = begun.args[-1](*variables_for(begun.args[-1].sort[:-1]))
        (rest, *state), _, fixed = _parameters(call)
        named = {name_of(x): x for x in state}
        N, output, s = named.pop("N"), named.pop("selected"), named.values()
        K = bind(state, h(L, M, N, output, *s))
        others = (M if x.sort == SET else x for x in fixed)
        selecting = bind([h, L, M, rest, N, output, *s], call.args[0](rest, *state, K, *others))
        name = "monotone_" * monotone
        _describe(
            loop, f"{name}learning", "the mean over the rest of Online, while L is short of X"
        )
        _describe(
            call.args[0],
            f"{name}selecting",
            "the mean of K over the arrivals that are left after the sample",
        )
        return Stream(monotone, online, bind([h, L, X], learning), selecting)


def rates_in(mean: Term) -> tuple[Term, Term] | None:
    """The sample rate and p, if this is a mean over a run of Online."""
    if not name_of(mean.args[0]).endswith("Online"):
        return None
    values = dict(zip(_variables_of(mean.args[0]), mean.args[1:], strict=True))
    return values.get(r, values[p]), values[p]
