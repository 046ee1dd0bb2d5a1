"""The words with which a claim speaks of a built-in Linear, whose code is read."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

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
    those,
    total,
)
from ..programs import reduction
from ..programs.machines import Machine, class_of, feeding, machine_of
from ..programs.reading import Program, at_sample_rate, read_once
from ..reader.values import Each, Value, View, Word, as_set
from ..terms import ELEMENT, REAL, SET, Like, Term, all_of, bind, forall, term, variable
from .every_linear import Reading
from .linears import Input, bare, chance, heaviest
from .matroid_classes import IS_LAMINAR, IS_UNITARY_PARTITION


def heavier(X: Term, w: Term, u: Term) -> Term:
    """The elements of X that beat u."""
    return those(X, lambda v: beats(w, priority, v, u))


def raises_the_rank(X: Term, w: Term, u: Term) -> Term:
    return gain(rank, u, heavier(X, w, u)) == 1


_A, _w, _u = variable("A", SET), variable("w", WEIGHTS), variable("u", ELEMENT)
notion(
    "is_best",
    "{u} is in the greedy basis of {A} under {w}",
    "the elements of A that are heavier than u, with ties broken, do not span u",
    [_A, _w, _u],
    _A.has(_u) & raises_the_rank(_A, _w, _u),
)


def alone(machine: Machine, A: Term, w: Like, g: Like) -> Term:
    """The mean of g(Q), if the machine is offered A with the weights w."""
    return bare(machine).mean(Input(A, A, term(w, WEIGHTS)), term(g, SET_FUNCTION))


@read_once
def _machine(kind: type[Linear]) -> Machine:
    machine, name = machine_of(kind).machine, kind.__name__
    g = variable("g", SET_FUNCTION)
    words = f"the mean over the set Q that the code of {name} takes, if A arrives in a random order"
    form = "𝔼_{{" + name + " on {A}, {w}}}[{g:Q}]"
    notion(f"{name}_mean", form, words, [_A, _w, g], alone(machine, _A, _w, g))
    return machine


@read_once
def in_simulated(kind: type[Linear], monotone: bool) -> Program:
    """g ↦ the mean of g(M, N, w, output)."""
    program = reduction.simulated_with_weights(_machine(kind), monotone)
    g = variable("g", (SET, SET, WEIGHTS, SET, REAL))
    name = "Monotone-" * monotone + "Simulated"
    read = program.term(lambda w, L, M, N, output, *state: g(M, N, w, output))
    mean = reduction.as_a_constant(f"{name} with {kind.__name__}", bind([g], read))
    _name(mean(g), name, kind, g, "M,N,w,output")
    return program._replace(term=mean)


@read_once
def _in_online(kind: type[Linear], monotone: bool) -> Program:
    """g ↦ the mean of g(output)."""
    program, g = reduction.online_with(_machine(kind), monotone), variable("g", SET_FUNCTION)
    mean = program.term(lambda L, M, N, output, *state: g(output))
    _name(mean, "Monotone-" * monotone + "Online", kind, g, "output")
    return program._replace(term=bind([g], mean))


def _name(mean: Term, algorithm: str, kind: type[Linear], g: Term, letters: str) -> None:
    title, has_r = f"{algorithm} with {kind.__name__}", r in mean.free
    form = "𝔼_{{" + title + ", r = {r}" * has_r + ", p = {p}}}[{g:" + letters + "}]"
    words = f"the mean over a run of the code of {title} as Linear"
    name = title.replace(" ", "_").replace("-", "_")
    notion(name, form, words + ", at the sample rate r" * has_r, [g, *[r] * has_r, p], mean)


def built_in_words(reading: Reading) -> dict[object, Callable[..., Value]]:
    def only_if(premise: Term, words: str, case: View) -> Each:
        reading.premises[words] = None
        return Each(lambda body: premise >> body(case))

    def read(kind: type[Linear]) -> type[Linear]:
        """The claim rests on its code. Algorithm 5's has a meaning on its own matroids only."""
        machine, source = machine_of(kind)
        reading.sources |= dict.fromkeys([source, feeding(machine.sorts).source])
        if class_of in machine.step.free:
            reading.reader.oblige(IS_UNITARY_PARTITION, f"{kind.__name__} accepts the matroid")
        return kind

    def mean_alone(kind: type[Linear], A: Term, w: Like, g: Value) -> Term:
        return alone(_machine(read(kind)), A, w, reading.reader.function(g))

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

        linear = _machine(read(kind))
        return Each(
            lambda body: forall([SET, WEIGHTS], lambda A, w: (A <= E) >> body(selection(A, w)))
        )

    def simulated_mean(case: View, kind: type[Linear], g: Value) -> Term:
        def h(M: Term, N: Term, w: Term, output: Term) -> Term:
            return reading.reader.function(g)(reading.outcome(M, N, w), output)

        mean = reading.use(in_simulated(read(kind), reading.monotone))
        return at_sample_rate(mean, h, case.attributes["sample_rate"])

    def online_mean(case: View, kind: type[Linear], g: Value, chosen: Value = None, /) -> Term:
        at = p if chosen is None else term(chosen, REAL)
        reading.reader.oblige(all_of(at > 0, at < 1), "p lies between 0 and 1")
        mean = reading.use(_in_online(read(kind), reading.monotone))
        at_p = at_sample_rate(mean, reading.reader.function(g), case.attributes["sample_rate"])
        return bind([p], at_p)(at)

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
