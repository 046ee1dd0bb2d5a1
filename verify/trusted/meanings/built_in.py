"""The words with which a claim speaks of a built-in Linear, whose code is read."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from smsp_ref import Linear

from ..notation import notion
from ..notions import (
    SET_FUNCTION,
    WEIGHTS,
    E,
    beats,
    f,
    gain,
    indicator,
    p,
    priority,
    r,
    rank,
    size,
    those,
    total,
)
from ..programs import reduction
from ..programs.machines import Machine, class_of, fed, feeding, machine_of
from ..programs.reading import read_once
from ..reader.values import Each, Value, View, Word, as_set
from ..terms import REAL, SET, Like, Term, all_of, bind, forall, term, variable
from .linears import chance, heaviest
from .matroid_classes import IS_LAMINAR, IS_UNITARY_PARTITION

if TYPE_CHECKING:
    from .statements import ClaimReading


def heavier(X: Term, w: Term, u: Term) -> Term:
    """The elements of X that beat u."""
    return those(X, lambda v: beats(w, priority, v, u))


def raises_the_rank(X: Term, w: Term, u: Term) -> Term:
    return gain(rank, u, heavier(X, w, u)) == 1


def alone(machine: Machine, A: Term, w: Like, g: Like) -> Term:
    """The mean of g(Q), if the machine is offered A with the weights w."""
    g = term(g, SET_FUNCTION)
    return machine.start(size(E), E - A, lambda *s: fed(machine, A, s, lambda *end: g(end[-1]), w))


@read_once
def _name_its_means(kind: type[Linear]) -> None:
    machine, name = machine_of(kind).machine, kind.__name__
    A, w, g = variable("A", SET), variable("w", WEIGHTS), variable("g", SET_FUNCTION)
    words = f"the mean over the set Q that the code of {name} takes, if A arrives in a random order"
    form = f"𝔼_{{{{{name} on {{A}}, {{w}}}}}}[{{g:Q}}]"
    notion(f"{name}_mean", form, words, [A, w, g], alone(machine, A, w, g))


def built_in_words(reading: ClaimReading) -> dict[object, Callable[..., Value]]:
    def only_if(premise: Term, words: str, case: View) -> Each:
        reading.premises[words] = None
        return Each(lambda body: premise >> body(case))

    def machine(kind: type[Linear]) -> Machine:
        read = machine_of(kind)
        reading.sources |= dict.fromkeys([read.source, feeding(read.machine.sorts).source])
        if class_of in read.machine.step.free:
            reading.reader.oblige(IS_UNITARY_PARTITION, f"{kind.__name__} accepts the matroid")
        _name_its_means(kind)
        return read.machine

    def mean_alone(kind: type[Linear], A: Term, w: Like, g: Value) -> Term:
        return alone(machine(kind), A, w, reading.reader.function(g))

    def each_selection(_: View, kind: type[Linear]) -> Each:
        def selection(A: Term, w: Term) -> View:
            mean = partial(alone, linear, A, w)
            words: dict[str, Callable[..., Value]] = {
                "mean": partial(mean_alone, kind, A, w),
                "chance": partial(chance, mean),
                "weight": w,
                "weight_of": lambda S: total(as_set(S), w),
                "is_best": lambda u: A.has(u) & raises_the_rank(A, w, u),
            }
            outputs = Each(lambda body: mean(lambda Q: indicator(body(Q))) == 1)
            values = {"arrivals": A, "outputs": outputs, "heaviest": heaviest(A, w)}
            return View(values | {name: Word(x) for name, x in words.items()})

        linear = machine(kind)
        return Each(
            lambda body: forall([SET, WEIGHTS], lambda A, w: (A <= E) >> body(selection(A, w)))
        )

    def simulated_mean(case: View, kind: type[Linear], g: Value) -> Term:
        mean = reading.use(reduction.simulated_output(machine(kind), reading.monotone))
        value = reading.reader.function(g)
        at_r = mean(lambda M, N, w, output: value(reading.outcome(M, N, w), output))
        return bind([r], at_r)(case.attributes["sample_rate"])

    def online_mean(case: View, kind: type[Linear], g: Value, chosen: Value = None, /) -> Term:
        mean = reading.use(reduction.online_with(machine(kind), reading.monotone))
        value, at = reading.reader.function(g), p if chosen is None else term(chosen, REAL)
        reading.reader.oblige(all_of(at > 0, at < 1), "p lies between 0 and 1")
        at_r = mean(lambda L, M, N, output, *state: value(output))
        return bind([r, p], at_r)(case.attributes["sample_rate"], at)

    words: dict[str, Callable[..., Value]] = {
        "if_laminar": partial(only_if, IS_LAMINAR, "the matroid is laminar"),
        "if_unitary_partition": partial(
            only_if, IS_UNITARY_PARTITION, "the matroid is a unitary partition matroid"
        ),
        "each_selection": each_selection,
        "mean_with_equal_weights": lambda _, kind, S, g: mean_alone(kind, S & E, lambda _: 1, g),
        "simulated_mean": simulated_mean,
        "online_mean": online_mean,
        "online_value": lambda case, kind, chosen=None: online_mean(case, kind, f, chosen),
    }
    return {f"language.built_in:{name}": meaning for name, meaning in words.items()}
