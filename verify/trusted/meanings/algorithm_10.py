"""The words with which a claim speaks of any Linear, alone and behind Algorithm 10."""

from __future__ import annotations

from collections.abc import Callable

from ..notions import SET_FUNCTION, WEIGHTS, E, non_negative
from ..programs.machines import Machine, behind_algorithm_10
from ..reader.values import Each, Law, Value, View, Word
from ..terms import NOTHING, REAL, SET, Like, Term, either, forall, term
from .every_linear import Reading, machine_in
from .linears import BARE, LINEAR, LINEAR_IS_RANDOM, WRAPPED, heaviest, run_of

_HISTORY = (REAL, REAL)


def zero_on(L: Term, w: Term) -> Term:
    return term(lambda u: either(L.has(u), 0, w(u)), WEIGHTS)


def alone(machine: Machine, w: Term, k: Like) -> Term:
    """The mean of k(*state, Q), if all of E arrives."""
    return run_of(machine, NOTHING, E, w, k)


def wrapped(machine: Machine, L: Term, w: Term, k: Callable[..., Like]) -> Term:
    """The mean of k(*Linear's state, the output) behind Algorithm 10, if E ∖ L arrives. The machine
    is `any_machine`, whose state comes first in that of the wrapper."""
    wrapper, parts = behind_algorithm_10(machine.sorts).machine, len(machine.sorts)
    return run_of(wrapper, L, E - L, w, lambda *end: k(*end[:parts], end[-1]))


def wrapper_words(reading: Reading) -> dict[object, Callable[..., Value]]:
    def each_partial_input(_: View) -> Each:
        def holds(body: Callable[[Value], Term], L: Term, w: Term) -> Term:
            return (L <= E) >> (non_negative(w) >> body((L, w)))

        def for_all(body: Callable[[Value], Term]) -> Term:
            return LINEAR_IS_RANDOM >> forall([SET, WEIGHTS], lambda L, w: holds(body, L, w))

        reading.premises[BARE.words[0]] = None
        machine_in(reading, WRAPPED)
        return Each(for_all)

    def output_of(mean: Callable[..., Term]) -> Word:
        return Word(lambda *x: Law(SET_FUNCTION, lambda g: mean(LINEAR, *x, lambda _, Q: g(Q))))

    def history_of(mean: Callable[..., Term]) -> Callable[..., Law]:
        """Linear's state can code all that it was shown, and in which order."""

        return lambda _, *x: Law(
            _HISTORY, lambda g: mean(LINEAR, *x, lambda history, _: g(history))
        )

    def mean(law: Law, g: Value) -> Term:
        return law.mean(term(reading.reader.function(g), law.sort))

    def without(law: Law, L: Term) -> Law:
        return Law(SET_FUNCTION, lambda g: law.mean(term(lambda S: g(S - L), law.sort)))

    selector = View({"name": "Linear", "alone": output_of(alone), "wrapped": output_of(wrapped)})
    return {
        "language.wrappers:each_partial_input": each_partial_input,
        "language.wrappers:each_selector": lambda _, names=None: (selector,),
        "language.wrappers:zero_on": zero_on,
        "language.wrappers:heaviest": lambda _, w, S: heaviest(S, w),
        "language.wrappers:without": without,
        "language.wrappers:wrapped_feeds": history_of(wrapped),
        "language.wrappers:shuffled_feeds": history_of(alone),
        "laws.walk:mean": mean,
    }
