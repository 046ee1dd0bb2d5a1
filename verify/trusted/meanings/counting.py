"""For every number n, and for one instance of each size n."""

from __future__ import annotations

from collections.abc import Callable

from ..counting import ceiling_set, counted, sum_from
from ..notions import E, f, independent, priority, size
from ..reader.values import Body, Each, Meanings, Value, View
from ..terms import ELEMENT, NOTHING, SET, Term, all_of, forall
from .case import ClaimReading


def is_free_case(x: Term, value: Callable[[Term], Term]) -> Term:
    """E is a free matroid with at least two elements, f is `value`, and x wins every tie."""
    return all_of(
        E.has(x),
        size(E) >= 2,
        forall([ELEMENT], lambda v: (v != x) >> (priority(x) > priority(v))),
        forall([SET], lambda S: (S <= E) >> (independent(S) & (f(S) == value(S)))),
    )


def of_whole_numbers(reading: ClaimReading) -> Meanings:
    reader = reading.reader

    def each_size(_: View) -> Each:
        return Each(lambda body: (E != NOTHING) >> body(size(E)), over="n")

    def each_free_case(case: View, g: Value) -> Each:
        def holds(body: Body, x: Term) -> Term:
            return is_free_case(x, lambda S: reader.function(g)(x, S)) >> body(case)

        return Each(lambda body: forall([ELEMENT], lambda x: holds(body, x)), over="n")

    def sum_between(t: Term, n: Term, g: Value) -> Term:
        return sum_from(t, counted(n), lambda j: reader.term_of(lambda: reader.call(g, j), j >= t))

    return {
        "language.counting:each_size": each_size,
        "language.counting:each_free_case": each_free_case,
        "language.counting:ceiling_over_e": lambda n: size(ceiling_set(counted(n))),
        "language.counting:sum_between": sum_between,
        "arithmetic.numbers:ratio": reader.quotient,
    }
