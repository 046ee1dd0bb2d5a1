"""Any Linear, alone and behind Algorithm 10."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from ..notions import SET_FUNCTION, WEIGHTS, E, non_negative
from ..programs.machines import Machine, behind_algorithm_10
from ..reader.values import Body, Each, Law, Meanings, Primitive, View
from ..terms import NOTHING, REAL, SET, Like, Term, either, forall, term
from .case import ClaimReading
from .every_linear import machine_in
from .linears import LINEAR, LINEAR_IS_RANDOM, WRAPPED, heaviest, run_of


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


def of_algorithm_10(reading: ClaimReading) -> Meanings:
    def each_partial_input(_: View) -> Each:
        def holds(body: Body, L: Term, w: Term) -> Term:
            return (L <= E) >> (non_negative(w) >> body((L, w)))

        is_random = reading.given(LINEAR_IS_RANDOM)
        return Each(lambda body: is_random >> forall([SET, WEIGHTS], partial(holds, body)))

    def behind_the_wrapper(L: Term, w: Term, k: Callable[..., Like]) -> Term:
        machine_in(reading, WRAPPED)
        reading.reader.oblige(L <= E, "L lies in the ground set")
        return wrapped(LINEAR, L, w, k)

    def output_of(mean: Callable[..., Term], *inputs: Term) -> Law:
        return Law(SET_FUNCTION, lambda g: mean(*inputs, lambda _, Q: g(Q)))

    def history_of(mean: Callable[..., Term], _: View, *inputs: Term) -> Law:
        """Linear's state can code all that it was shown, and in which order."""
        return Law((REAL, REAL), lambda g: mean(*inputs, lambda state, _: g(state)))

    def each_selector(_: View, names: object = None) -> Each:
        runs = {
            "alone": Primitive(partial(output_of, partial(alone, LINEAR))),
            "wrapped": Primitive(partial(output_of, behind_the_wrapper)),
        }
        return Each(lambda body: body(View({"name": "Linear", **runs})), over="Linear")

    def without(law: Law, L: Term) -> Law:
        return Law(SET_FUNCTION, lambda g: law.mean(term(lambda S: g(S - L), law.sort)))

    return {
        "language.wrappers:each_partial_input": each_partial_input,
        "language.wrappers:each_selector": each_selector,
        "language.wrappers:zero_on": zero_on,
        "language.wrappers:heaviest": lambda _, w, S: heaviest(S, w),
        "language.wrappers:without": without,
        "language.wrappers:wrapped_feeds": partial(history_of, behind_the_wrapper),
        "language.wrappers:shuffled_feeds": partial(history_of, partial(alone, LINEAR)),
    }
