"""A built-in Linear, whose code is read: alone, and within the reduction."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from smsp_ref import Linear

from .. import notions
from ..notions import SET_FUNCTION, WEIGHTS, E, f, indicator, p, priority, rank, total
from ..programs import reduction
from ..programs.machines import Machine, class_of, feeding, machine_of
from ..programs.reading import Program, at_sample_rate, read_once
from ..reader.values import Each, Meanings, Primitive, Value, View, as_set
from ..terms import REAL, SET, Like, Term, bind, forall, term, variable
from .case import ClaimReading
from .linears import Input, bare, chance, heaviest
from .matroid_classes import IS_LAMINAR, IS_UNITARY_PARTITION


def heavier(X: Term, w: Term, u: Term) -> Term:
    """The elements of X that beat u."""
    return notions.those(X, lambda v: notions.beats(w, priority, v, u))


def raises_the_rank(X: Term, w: Term, u: Term) -> Term:
    return notions.gain(rank, u, heavier(X, w, u)) == 1


def alone(machine: Machine, A: Term, w: Like, g: Like) -> Term:
    """The mean of g(Q), if the machine is offered A with the weights w."""
    return bare(machine).mean(Input(A, A, term(w, WEIGHTS)), term(g, SET_FUNCTION))


@read_once
def in_simulated(kind: type[Linear], monotone: bool) -> Program:
    """g ↦ the mean of g(M, N, w, output)."""
    program = reduction.simulated_with_weights(machine_of(kind).machine, monotone)
    g = variable("g", (SET, SET, WEIGHTS, SET, REAL))
    name = "Monotone-" * monotone + "Simulated"
    read = program.term(lambda w, L, M, N, output, *state: g(M, N, w, output))
    mean = reduction.as_a_constant(f"{name} with {kind.__name__}", bind([g], read))
    return program._replace(term=mean)


def of_built_in_linears(reading: ClaimReading) -> Meanings:
    reader = reading.reader

    def only_if(premise: Term, case: View) -> Each:
        return Each(lambda body: reading.given(premise) >> body(case))

    def read(kind: type[Linear]) -> Machine:
        """The claim rests on its code. Algorithm 5's has a meaning on its own matroids only."""
        machine, source, _ = machine_of(kind)
        reading.sources |= dict.fromkeys([source, feeding(machine.sorts).source])
        if class_of in machine.step.free:
            reader.oblige(IS_UNITARY_PARTITION, f"{kind.__name__} accepts the matroid")
        return machine

    def mean_alone(kind: type[Linear], A: Term, w: Like, g: Value) -> Term:
        return alone(read(kind), A, w, reader.function(g))

    def each_selection(_: View, kind: type[Linear]) -> Each:
        def selection(A: Term, w: Term) -> View:
            mean = partial(alone, linear, A, w)
            methods: dict[str, Callable[..., Value]] = {
                "mean": partial(mean_alone, kind, A, w),
                "chance": partial(chance, mean),
                "weight": w,
                "weight_of": lambda S: total(as_set(S), w),
                "is_best": lambda u: A.has(u) & raises_the_rank(A, w, u),
            }
            outputs = Each(lambda body: mean(lambda Q: indicator(body(Q))) == 1)
            values = {"arrivals": A, "outputs": outputs, "heaviest": heaviest(A, w)}
            return View(values | {name: Primitive(x) for name, x in methods.items()})

        linear = read(kind)
        return Each(
            lambda body: forall([SET, WEIGHTS], lambda A, w: (A <= E) >> body(selection(A, w)))
        )

    def simulated_mean(case: View, kind: type[Linear], g: Value) -> Term:
        def h(M: Term, N: Term, w: Term, output: Term) -> Term:
            return reader.function(g)(reading.outcome(M, N, w), output)

        read(kind)
        mean = reading.use(in_simulated(kind, reading.monotone))
        return at_sample_rate(mean, h, case.attributes["sample_rate"])

    def online_mean(case: View, kind: type[Linear], g: Value, chosen: Value = None, /) -> Term:
        def h(L: Term, M: Term, N: Term, output: Term, *state: Term) -> Term:
            return reader.function(g)(output)

        at = reader.chosen_p(p if chosen is None else chosen)
        mean = reading.use(reduction.online_with(read(kind), reading.monotone))
        return bind([p], at_sample_rate(mean, h, case.attributes["sample_rate"]))(at)

    meanings: dict[str, Callable[..., Value]] = {
        "if_laminar": partial(only_if, IS_LAMINAR),
        "if_unitary_partition": partial(only_if, IS_UNITARY_PARTITION),
        "each_selection": each_selection,
        "mean_with_equal_weights": lambda _, kind, S, g: mean_alone(kind, S & E, lambda _: 1, g),
        "simulated_mean": simulated_mean,
        "online_mean": online_mean,
        "online_value": lambda case, kind, chosen=None: online_mean(case, kind, f, chosen),
    }
    return {f"language.built_in:{name}": meaning for name, meaning in meanings.items()}
