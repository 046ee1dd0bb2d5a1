"""The words for "all subsets", "all weights", "all random subsets" and the like."""

from __future__ import annotations

from collections.abc import Callable
from itertools import combinations
from typing import TypeAlias

from .. import notions
from ..notions import FAMILY, SET_FUNCTION, WEIGHTS, E, independent, indicator
from ..reader.claims import ClaimReader
from ..reader.values import Each, Law, Listed, Stated, Value, View, Word
from ..terms import ELEMENT, NOTHING, REAL, SET, Term, all_of, forall, term

#: The formula that the body of a `for` gives for one item.
Body: TypeAlias = Callable[[Value], Term]


def each_set(of: Term, condition: Body | None = None) -> Each:
    def holds(body: Body) -> Term:
        inner = body if condition is None else lambda S: condition(S) >> body(S)
        return forall([SET], lambda S: (S <= term(of, SET)) >> inner(S))

    return Each(holds)


def _each_weights(_: View, *, signed: bool = False) -> Each:
    if signed:
        return Each(lambda body: forall([WEIGHTS], body))
    return Each(lambda body: forall([WEIGHTS], lambda w: notions.non_negative(w) >> body(w)))


def _each_pair(items: Listed, k: int) -> Each:
    if k != 2 or items.item is not Listed.item:
        raise TypeError("only pairs of elements have a meaning")
    S = items.indices
    return Each(
        lambda body: forall(
            [ELEMENT, ELEMENT], lambda a, b: all_of(S.has(a), S.has(b), a != b) >> body((a, b))
        )
    )


def _each_family(_: View, k: int) -> Each:
    return Each(
        lambda body: forall(
            [SET, FAMILY], lambda I, family: (I != NOTHING) >> body(Listed(I, family))
        )
    )


def _each_supermodular(_: View) -> Each:
    def holds(body: Body, g: Term) -> Term:
        shape = notions.monotone(g) >> (notions.supermodular(g) >> body((g, None)))
        return (g(NOTHING) == 0) >> shape

    return Each(lambda body: forall([SET_FUNCTION], lambda g: holds(body, g)))


def set_words(reader: Callable[[], ClaimReader]) -> dict[object, Callable[..., Value]]:
    def for_every_random_subset(A: Term, relation: Value, *, exactly: bool = False) -> Stated:
        def holds(law: Term, q: Term) -> Term:
            def bounded(u: Term) -> Term:
                chance = notions.weighted(A, law, lambda S: indicator(S.has(u)))
                return A.has(u) >> (chance == q if exactly else chance <= q)

            mean = Word(lambda g: notions.weighted(A, law, reader().function(g)))
            stated = reader().term_of(lambda: reader().formula_of(reader().call(relation, mean, q)))
            premise = all_of(notions.is_law(A, law), q >= 0, q <= 1)
            return premise >> (forall([ELEMENT], bounded) >> stated)

        return Stated(forall([SET_FUNCTION, REAL], holds))

    def mean_on_a_sample(_: View, rate: Value, g: Value) -> Term:
        return notions.sampled(E, rate, reader().function(g))

    def samples(_: View, rate: Value) -> Law:
        return Law(SET_FUNCTION, lambda g: notions.sampled(E, rate, g))

    return {
        "language.quantifiers:each": lambda _, items: items,
        "language.quantifiers:each_case": lambda _, items: items,
        "language.quantifiers:each_subset": lambda _, of=E: each_set(of),
        "language.quantifiers:each_independent_set": lambda _: each_set(E, independent),
        "language.quantifiers:each_weights": _each_weights,
        "language.random_sets:for_every_random_subset": for_every_random_subset,
        "language.random_sets:mean_on_a_sample": mean_on_a_sample,
        "language.random_sets:each_family": _each_family,
        "language.random_sets:each_supermodular": _each_supermodular,
        "language.random_sets:union": lambda sets: notions.union_of(sets.indices, sets.item),
        "language.streams:samples": samples,
        combinations: _each_pair,
        sorted: lambda S: Listed(term(S, SET)),
    }
