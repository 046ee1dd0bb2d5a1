"""The words with which a claim speaks of Algorithm 5."""

from __future__ import annotations

from collections.abc import Callable

from smsp_ref.linear.partition import Partition

from ..notions import SET_FUNCTION, WEIGHTS, E, indicator, p
from ..programs.machines import machine_of
from ..programs.partitions import IS_UNITARY_PARTITION, Algorithm5, algorithm_5, is_best
from ..reader.values import Each, Value, View, Word
from ..terms import NOTHING, REAL, Term, all_of, bind, forall, term
from .every_linear import Reading, machine_in, online_mean
from .linears import BARE, Input, chance, on_every_input, output_value

_MATROID = "the matroid is a unitary partition matroid"
_LINEAR = "Linear's output has the law of Algorithm 5's, on every input"


def plays(algorithm: Algorithm5) -> Term:
    """Online's Linear is Algorithm 5."""

    def same_law(x: Input) -> Term:
        return forall([SET_FUNCTION], lambda g: BARE.mean(x, g) == algorithm.mean(x.A, x.w, g))

    return all_of(IS_UNITARY_PARTITION, BARE.is_random, on_every_input(same_law))


def partition_words(reading: Reading) -> dict[object, Callable[..., Value]]:
    def read(kind: type, *premises: str) -> Algorithm5:
        reading.sources[machine_of(kind).source] = None
        reading.premises |= dict.fromkeys([_MATROID, *premises])
        return algorithm_5(kind)

    def each_selection(_: View, linear: type = Partition) -> Each:
        algorithm = read(linear)

        def selection(w: Term) -> View:
            def mean(g: Callable[[Term], Value]) -> Term:
                return algorithm.mean(E, w, g)

            outputs = Each(lambda body: mean(lambda Q: indicator(body(Q))) == 1)
            words = {"chance": lambda u: chance(mean, u), "is_best": lambda u: is_best(E, u, w)}
            return View({"outputs": outputs} | {name: Word(x) for name, x in words.items()})

        given = IS_UNITARY_PARTITION & (E != NOTHING)
        return Each(lambda body: given >> forall([WEIGHTS], lambda w: body(selection(w))))

    def each_online_value(case: View) -> Each:
        value = online_mean(reading, case.attributes, machine_in(reading, BARE), output_value)

        def at(chosen: Value = None) -> Term:
            if chosen is None:
                return value
            if term(chosen, REAL).op != "number" or not 0 < chosen < 1:
                raise TypeError("a chosen p is a number between 0 and 1")
            return bind([p], value)(chosen)

        return Each(lambda body: plays(read(Partition, _LINEAR)) >> body(Word(at)))

    return {
        "language.partitions:each_selection": each_selection,
        "language.partitions:each_online_value": each_online_value,
    }
