"""The words with which a claim speaks of any Linear, alone and behind Algorithm 10."""

from __future__ import annotations

from collections.abc import Callable

from ..notions import SET_FUNCTION, WEIGHTS, E, non_negative
from ..programs.machines import behind_algorithm_10
from ..programs.streams import offered
from ..programs.wrapper import FRESH, algorithm_10
from ..reader.values import Each, Law, Value, View, Word
from ..terms import NOTHING, REAL, SET, Like, Term, either, forall, term
from .every_linear import Reading
from .linears import ANY_STRATEGY, heaviest

_HISTORY = (REAL, REAL)


def zero_on(L: Term, w: Term) -> Term:
    return term(lambda u: either(L.has(u), 0, w(u)), WEIGHTS)


def alone(w: Term, k: Like) -> Term:
    """The mean of k(Q, history), if all of E arrives."""
    return offered(E, FRESH, NOTHING, w, k)


def wrapper_words(reading: Reading) -> dict[object, Callable[..., Value]]:
    def wrapped(L: Term, w: Term, k: Like) -> Term:
        reading.sources[behind_algorithm_10((REAL,)).source] = None
        return algorithm_10().mean(L, w, k)

    def each_partial_input(_: View) -> Each:
        def holds(body: Callable[[Value], Term], L: Term, w: Term) -> Term:
            return (L <= E) >> (non_negative(w) >> body((L, w)))

        return Each(lambda body: forall([SET, WEIGHTS], lambda L, w: holds(body, L, w)))

    def output_of(mean: Callable[..., Term]) -> Word:
        return Word(lambda *x: Law(SET_FUNCTION, lambda g: mean(*x, lambda Q, _: g(Q))))

    def history_of(mean: Callable[..., Term]) -> Callable[..., Law]:
        """A history codes all that Linear was shown, and in which order."""
        return lambda _, *x: Law(_HISTORY, lambda g: mean(*x, lambda _, history: g(history)))

    def mean(law: Law, g: Value) -> Term:
        return law.mean(term(reading.reader.function(g), law.sort))

    def without(law: Law, L: Term) -> Law:
        return Law(SET_FUNCTION, lambda g: law.mean(term(lambda S: g(S - L), law.sort)))

    selector = View({"name": "Linear", "alone": output_of(alone), "wrapped": output_of(wrapped)})
    any_selector = Each(lambda body: ANY_STRATEGY.is_random >> body(selector))
    return {
        "language.wrappers:each_partial_input": each_partial_input,
        "language.wrappers:each_selector": lambda _, names=None: any_selector,
        "language.wrappers:zero_on": zero_on,
        "language.wrappers:heaviest": lambda _, w, S: heaviest(S, w),
        "language.wrappers:without": without,
        "language.wrappers:wrapped_feeds": history_of(wrapped),
        "language.wrappers:shuffled_feeds": history_of(alone),
        "laws.walk:mean": mean,
    }
