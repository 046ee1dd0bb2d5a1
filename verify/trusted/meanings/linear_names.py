"""How the statements about Linear are written, and what their symbols mean."""

from __future__ import annotations

from collections.abc import Sequence

from ..notation import described, name_of, notion
from ..notions import SET_FUNCTION, WEIGHTS, E, p, r
from ..programs.machines import Machine
from ..programs.reading import read_once
from ..programs.reduction import result_sort
from ..terms import BOOL, NOTHING, REAL, SET, Term, variable
from . import linears
from .linears import ANY_LAW, LINEAR, LINEAR_IS_RANDOM, WRAPPED, Input, Selector, run_of
from .promises import Promise

for _symbol, _meaning in {
    linears.α: "the competitive ratio of Linear",
    linears.q: "a bound on the chance with which Linear takes an element",
    linears.b: "the share of the optimum that Linear earns on an input A, N, w",
    linears.μ: "the chance of each set to be Linear's choice, on an input A, N, w",
    linears.ν: "the chance of each set to be the random optimum, on an input A, N, w",
    linears.I: "a set of k indices",
    linears.Ω: "a finite set, of which a random subset decides Linear's k sets",
    linears.π: "the chance of each subset of Ω, on an input A, N, w",
    linears.P: "Linear's k sets, by the input, the subset of Ω and the index",
}.items():
    described(_symbol, _meaning)

_x = Input(variable("A", SET), variable("N", SET), variable("w", WEIGHTS))
_g, _L = variable("g", SET_FUNCTION), variable("L", SET)
notion("k", "k", "the number of Linear's sets, which is the size of I", [], linears.k)
for _name, _whose, _mean in [
    ("Linear", "the set Q that Linear takes", ANY_LAW.mean(_x, _g)),
    ("optimum", "the random optimum Q", _x.optimum(_g)),
    ("union", "the union Q of Linear's k sets", _x.union(_g)),
]:
    _form = f"𝔼_{{{{{_name} on {{A}}, {{N}}, {{w}}}}}}[{{g:Q}}]"
    _words = f"the mean over {_whose}, if A arrives with the weights w, and N holds the candidates"
    notion(f"{_name}_law_mean", _form, _words, [*_x, _g], _mean)
_words = "on every input, the chances μ of its choices are non-negative, and add up to 1"
notion("Linear_has_a_law", "Linear takes a random subset", _words, [], ANY_LAW.is_random)
for _name, _outcome in [("state", (REAL,)), ("answer", (BOOL, REAL))]:
    _m = variable("m", ((*_outcome, REAL), REAL))
    _words = "if g ≥ x·h + y·k + z on every outcome, then m(g) ≥ x·m(h) + y·m(k) + z"
    notion(f"is_a_mean_over_the_{_name}", "{m!a} is a mean", _words, [_m], linears.is_a_mean(_m))
_words = "it has a state, which it draws at its start, and again with its answer to each arrival"
notion("Linear_is_random", "Linear is a randomised algorithm", _words, [], LINEAR_IS_RANDOM)

_SHORT = {
    Promise.COMPETITIVE: "is α-competitive",
    Promise.RARE: "takes each element with a chance of at most q",
    Promise.K_SETS: "takes one of k sets whose union is α-competitive",
    Promise.OPTIMUM: "follows a random optimum within the factor α",
    Promise.VARYING: "earns a share b ≥ 1/α with chances of at most b",
    Promise.INDEPENDENT: "takes an independent set",
}
_IN_FULL = {
    "Linear": "Linear",
    "wrapped Linear": "Linear behind Algorithm 10",
    "bare Linear": "Linear without Algorithm 10",
}


@read_once
def name_promise(selector: Selector, promise: Promise) -> None:
    where = "E" if selector is WRAPPED else "every subset of E"
    name = f"{promise.name.lower()}_on_{'E' if selector is WRAPPED else 'subsets'}"
    words = f"Linear keeps this promise for all non-negative weights on {where}"
    form = f"Linear {_SHORT[promise]} on {where}"
    notion(name + "_by_law" * (selector is ANY_LAW), form, words, [], selector.keeps(promise))


def _letters_of_the_state(machine: Machine) -> str:
    many = range(1, len(machine.sorts) + 1)
    return "s" if machine.sorts == LINEAR.sorts else ",".join(f"s{i}" for i in many)


@read_once
def name_runs(machine: Machine, name: str) -> None:
    """Of the machine alone. `name` is how it is called."""
    A, _, w = _x
    K, state = variable("K", (*machine.sorts, SET, REAL)), _letters_of_the_state(machine)
    words = (
        f"the mean over a run of {_IN_FULL[name]}, in which that set arrives in a uniformly random "
        f"order with the weights w. Its last state, where a formula needs it, is {_in_words(state)}"
    )
    for suffix, arrivals, sets, L, arriving in [
        ("", "{A}", [A], E - A, A),
        ("_outside", "E ∖ {L}", [_L], _L, E - _L),
        ("_on_E", "E", [], NOTHING, E),
    ]:
        form = f"𝔼_{{{{{name} on {arrivals}, {{w}}}}}}[{{K:{state},Q}}]"
        body = run_of(machine, L, arriving, w, K)
        notion(_identifier(name + suffix), form, words, [*sets, w, K], body)


@read_once
def name_mean(mean: Term, machine: Machine, algorithm: str, linear: str) -> None:
    """Of a run of Online or of Simulated with this machine, which is called `linear`."""
    h, state = variable("h", result_sort(machine.sorts)), _letters_of_the_state(machine)
    rates: Sequence[Term] = [x for x in (r, p) if x in mean.free]
    shown_rates = "".join(f", {name_of(x)} = {{{name_of(x)}}}" for x in rates)
    form = f"𝔼_{{{{{algorithm} with {linear}{shown_rates}}}}}[{{h:L,M,N,output,{state}}}]"
    words = (
        f"the mean over a run of {algorithm} with {_IN_FULL[linear]}, over all coins and orders. "
        f"Linear's last state, where a formula needs it, is {_in_words(state)}"
    )
    notion(_identifier(f"{algorithm} with {linear}"), form, words, [h, *rates], mean(h))


def _in_words(state: str) -> str:
    return f"({state.replace(',', ', ')})" if "," in state else state


def _identifier(words: str) -> str:
    return words.replace(" ", "_").replace("-", "_")
