"""Names for the terms that the reader makes of smsp_ref, such as Greedy(A) and 𝔼[…].

Code is read only when a claim needs it, so each term gets its name as soon as it has been read.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import smsp_ref
from smsp_ref import Linear
from smsp_ref.chance import HALF

from ..trusted.meanings import built_in, every_linear
from ..trusted.meanings.linears import LINEAR, run_of
from ..trusted.notions import SET_FUNCTION, WEIGHTS, E, p, r
from ..trusted.programs import machines, reduction
from ..trusted.programs.machines import AnyLinear, Machine, ReadMachine, any_machine
from ..trusted.programs.reading import LISTENERS, READINGS, Program
from ..trusted.terms import ELEMENT, NOTHING, REAL, SET, Sort, Term, bind, variable
from .linears import name_promise
from .notation import described, name_of, notion

_A, _L, _F = variable("A", SET), variable("L", SET), variable("F", SET)
_stolen, _v = variable("stolen", SET), variable("v", ELEMENT)
_w, _g = variable("w", WEIGHTS), variable("g", SET_FUNCTION)
described(reduction.arrival, "the order in which elements reach Algorithm 8")

_IN_FULL = {
    "Linear": "Linear",
    "wrapped Linear": "Linear behind Algorithm 10",
    "bare Linear": "Linear without Algorithm 10",
}
#: How each machine is called within Online or Simulated.
_MACHINES = {LINEAR: "bare Linear"}


def _greedy(read: Program) -> None:
    notion("Greedy", "Greedy({A})", "Greedy's solution on the elements A", [_A], read.term(_A))


def _robbed_greedy(read: Program) -> None:
    words = "Greedy's solution on A, if it may try the stolen elements but not keep them"
    notion("Greedy_robbed", "Greedy({A}, {stolen})", words, [_A, _stolen], read.term(_A, _stolen))
    # If nothing is stolen, the shorter name is the better one. Of two that fit, the later wins.
    reduction.greedy()


def _tried(read: Program) -> None:
    words = "M_v + v if Greedy(A, stolen) tries to add v to its solution M_v, and else ∅"
    parameters = [_A, _stolen, _v]
    notion("tried", "tried({v}, {A}, {stolen})", words, parameters, read.term(*parameters))


def _simulated(read: Program, monotone: bool) -> None:
    mean = read.term(h := variable("h", reduction.QUANTITY))
    name = _title("Simulated", monotone)
    words = f"the mean over a run of {name}, which ends with M, N and the weights w"
    if monotone:
        notion("monotone_mean_at", "𝔼_{{mon, p = {p}}}[{h:M,N,w}]", words, [h, p], mean)
        notion("monotone_mean", "𝔼_mon[{h:M,N,w}]", words, [h], mean)
    else:
        at_r = f"{words}, at the sample rate r"
        notion("mean_at", "𝔼_{{r = {r}, p = {p}}}[{h:M,N,w}]", at_r, [h, r, p], mean)
        notion("mean_at_rate", "𝔼_{r!a}[{h:M,N,w}]", at_r, [h, r], mean)
        notion("mean", "𝔼[{h:M,N,w}]", words, [h], bind([r], mean)(HALF))


def _coupled(read: Program, algorithm: object) -> None:
    number = 8 if algorithm is smsp_ref.coupled_online else 9
    form = f"𝔼_{{{{Algorithm {number}, {{L}}, {{F}}}}}}[{{V:M,N,N_0,w,passed,x}}]"
    words = (
        f"the mean over a run of Algorithm {number} with the sets L and F, which ends with M, N, "
        "N_0 and w, and has given Linear the elements `passed` with the weights x"
    )
    parameters = [variable("V", reduction.COUPLED), _L, _F]
    notion(f"algorithm_{number}", form, words, parameters, read.term(*parameters))


def _feeding(_: Program, sorts: tuple[Sort, ...]) -> None:
    described(any_machine(sorts).start, "the mean over Linear's first state")
    described(any_machine(sorts).step, "the mean over Linear's answer and next state")
    if sorts == LINEAR.sorts:
        _runs(LINEAR, "Linear")


def _machine(read: ReadMachine, kind: type[Linear], inner: tuple[Sort, ...] = ()) -> None:
    if kind is AnyLinear and inner == LINEAR.sorts:
        _MACHINES[read.machine] = "wrapped Linear"
        _runs(read.machine, "wrapped Linear")
    elif not issubclass(kind, AnyLinear):
        _MACHINES[read.machine] = name = kind.__name__
        words = (
            f"the mean over the set Q that the code of {name} takes, if A arrives in a random order"
        )
        form = "𝔼_{{" + name + " on {A}, {w}}}[{g:Q}]"
        notion(f"{name}_mean", form, words, [_A, _w, _g], built_in.alone(read.machine, _A, _w, _g))


def _runs(machine: Machine, name: str) -> None:
    """Of the machine alone."""
    K, state = variable("K", (*machine.sorts, SET, REAL)), _letters_of_the_state(machine)
    words = (
        f"the mean over a run of {_IN_FULL[name]}, in which that set arrives in a uniformly random "
        f"order with the weights w. Its last state, where a formula needs it, is {_in_words(state)}"
    )
    for suffix, arrivals, sets, L, arriving in [
        ("", "{A}", [_A], E - _A, _A),
        ("_outside", "E ∖ {L}", [_L], _L, E - _L),
        ("_on_E", "E", [], NOTHING, E),
    ]:
        form = f"𝔼_{{{{{name} on {arrivals}, {{w}}}}}}[{{K:{state},Q}}]"
        body = run_of(machine, L, arriving, _w, K)
        notion(_identifier(name + suffix), form, words, [*sets, _w, K], body)


def _online_with(read: Program, machine: Machine, monotone: bool) -> None:
    algorithm, linear = _title("Online", monotone), _MACHINES.get(machine)
    if linear in _IN_FULL:
        _with_any_linear(read.term, machine, algorithm)
    elif linear:
        mean = read.term(lambda L, M, N, output, *state: _g(output))
        _with_a_built_in(mean, f"{algorithm} with {linear}", _g, "output")


def _simulated_with(read: Program, machine: Machine, monotone: bool) -> None:
    if _MACHINES.get(machine) in _IN_FULL:
        _with_any_linear(read.term, machine, _title("Simulated", monotone))


def _in_simulated(read: Program, kind: type[Linear], monotone: bool) -> None:
    g, title = variable("g", read.term.sort[0]), _title("Simulated", monotone)
    _with_a_built_in(read.term(g), f"{title} with {kind.__name__}", g, "M,N,w,output")


def _with_any_linear(mean: Term, machine: Machine, algorithm: str) -> None:
    h, linear = variable("h", mean.sort[0]), _MACHINES[machine]
    state = _letters_of_the_state(machine)
    rates = [x for x in (r, p) if x in mean.free]
    shown_rates = "".join(f", {name_of(x)} = {{{name_of(x)}}}" for x in rates)
    form = f"𝔼_{{{{{algorithm} with {linear}{shown_rates}}}}}[{{h:L,M,N,output,{state}}}]"
    words = (
        f"the mean over a run of {algorithm} with {_IN_FULL[linear]}, over all coins and orders. "
        f"Linear's last state, where a formula needs it, is {_in_words(state)}"
    )
    notion(_identifier(f"{algorithm} with {linear}"), form, words, [h, *rates], mean(h))


def _with_a_built_in(mean: Term, title: str, g: Term, letters: str) -> None:
    has_r = r in mean.free
    form = "𝔼_{{" + title + ", r = {r}" * has_r + ", p = {p}}}[{g:" + letters + "}]"
    words = f"the mean over a run of the code of {title} as Linear"
    words += ", at the sample rate r" * has_r
    notion(_identifier(title), form, words, [g, *[r] * has_r, p], mean)


def _title(algorithm: str, monotone: bool) -> str:
    return f"Monotone-{algorithm}" if monotone else algorithm


def _letters_of_the_state(machine: Machine) -> str:
    many = range(1, len(machine.sorts) + 1)
    return "s" if machine.sorts == LINEAR.sorts else ",".join(f"s{i}" for i in many)


def _in_words(state: str) -> str:
    return f"({state.replace(',', ', ')})" if "," in state else state


def _identifier(words: str) -> str:
    return words.replace(" ", "_").replace("-", "_")


#: For a function that reads code, the one that names its result. That also gets its arguments.
_NAMING: dict[object, Callable[..., None]] = {
    reduction.greedy: _greedy,
    reduction.robbed_greedy: _robbed_greedy,
    reduction.tried: _tried,
    reduction.simulated: _simulated,
    reduction.coupled: _coupled,
    reduction.online_with: _online_with,
    reduction.simulated_with: _simulated_with,
    machines.feeding: _feeding,
    machines.machine_of: _machine,
    built_in.in_simulated: _in_simulated,
    every_linear.promised: name_promise,
}


def _name(key: tuple[Any, ...]) -> None:
    function, *arguments = key
    if function in _NAMING:
        _NAMING[function](READINGS[key], *arguments)


LISTENERS.append(_name)
for _key in [*READINGS]:
    _name(_key)
