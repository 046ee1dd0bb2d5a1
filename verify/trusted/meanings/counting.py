"""The words with which a claim speaks of a number n, or of one instance for each n."""

from __future__ import annotations

from collections.abc import Callable

from ..counting import ceiling_set, counted, sum_from
from ..notions import E, f, independent, priority, size
from ..reader.claims import ClaimReader
from ..reader.values import Each, Value, View
from ..terms import ELEMENT, NOTHING, SET, Term, all_of, forall


def is_free_case(x: Term, value: Callable[[Term], Term]) -> Term:
    return all_of(
        E.has(x),
        size(E) >= 2,
        forall([ELEMENT], lambda v: (v != x) >> (priority(x) > priority(v))),
        forall([SET], lambda S: (S <= E) >> (independent(S) & (f(S) == value(S)))),
    )


def counting_words(reader: Callable[[], ClaimReader]) -> dict[object, Callable[..., Value]]:
    def each_free_case(case: View, g: Value) -> Each:
        def holds(body: Callable[[Value], Term], x: Term) -> Term:
            return is_free_case(x, lambda S: reader().function(g)(x, S)) >> body(case)

        return Each(lambda body: forall([ELEMENT], lambda x: holds(body, x)))

    def sum_between(t: Term, n: Term, g: Value) -> Term:
        return sum_from(
            t, counted(n), lambda j: reader().term_of(lambda: reader().call(g, j), j >= t)
        )

    return {
        "language.counting:each_size": lambda _: Each(lambda body: (E != NOTHING) >> body(size(E))),
        "language.counting:each_free_case": each_free_case,
        "language.counting:ceiling_over_e": lambda n: size(ceiling_set(counted(n))),
        "language.counting:sum_between": sum_between,
        "arithmetic.numbers:ratio": lambda x, y: reader().quotient(x, y),
    }
