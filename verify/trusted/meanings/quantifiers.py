"""For all subsets, weights, random subsets, outcomes and sample rates."""

from __future__ import annotations

from fractions import Fraction
from functools import partial

from .. import notions
from ..notions import FAMILY, R_IS_A_CHANCE, SET_FUNCTION, WEIGHTS, E, independent, indicator, r
from ..reader.values import Body, Each, Law, Listed, Meanings, Primitive, Stated, Value, View
from ..terms import ELEMENT, NOTHING, REAL, SET, Term, all_of, forall, term
from .case import ClaimReading, each_set


def _each_weights(_: View, *, signed: bool = False) -> Each:
    if signed:
        return Each(lambda body: forall([WEIGHTS], body))
    return Each(lambda body: forall([WEIGHTS], lambda w: notions.non_negative(w) >> body(w)))


def _each_family(_: View, k: int) -> Each:
    def holds(body: Body, I: Term, family: Term) -> Term:
        return (I != NOTHING) >> body(Listed(I, family))

    return Each(lambda body: forall([SET, FAMILY], partial(holds, body)))


def _each_supermodular(_: View) -> Each:
    def holds(body: Body, g: Term) -> Term:
        shape = notions.monotone(g) >> (notions.supermodular(g) >> body((g, None)))
        return (g(NOTHING) == 0) >> shape

    return Each(lambda body: forall([SET_FUNCTION], partial(holds, body)))


def of_quantifiers(reading: ClaimReading) -> Meanings:
    reader = reading.reader

    def for_every_random_subset(A: Term, relation: Value, *, exactly: bool = False) -> Stated:
        def holds(law: Term, q: Term) -> Term:
            def bounded(u: Term) -> Term:
                chance = notions.weighted(A, law, lambda S: indicator(S.has(u)))
                return A.has(u) >> (chance == q if exactly else chance <= q)

            mean = Primitive(lambda g: notions.weighted(A, law, reader.function(g)))
            stated = reader.term_of(lambda: reader.formula_of(reader.call(relation, mean, q)))
            premise = all_of(notions.is_law(A, law), q >= 0, q <= 1)
            return premise >> (forall([ELEMENT], bounded) >> stated)

        return Stated(forall([SET_FUNCTION, REAL], holds))

    def samples(_: View, rate: Value) -> Law:
        return Law(SET_FUNCTION, partial(notions.sampled, E, rate))

    def mean(law: Law, g: Value) -> Term:
        return law.mean(term(reader.function(g), law.sort))

    def same_law(A: Law, B: Law, /, **_: Value) -> Stated:
        if not (type(A) is type(B) is Law and A.sort == B.sort):
            raise TypeError("these are no laws of the same kind")
        return reader.relation(forall([A.sort], lambda h: A.mean(h) == B.mean(h)))

    def each_outcome(case: View) -> Each:
        """The body holds with chance 1."""
        return Each(lambda body: case.attributes["mean"].meaning(Primitive(body)) == 1)

    def at_rate(case: View, rate: Value) -> View:
        if reading.monotone or type(rate) is not Fraction or not 0 < rate < 1:
            raise TypeError("only Algorithm 2 takes a fixed rate, and that lies between 0 and 1")
        return reading.at_rate(case, rate)

    def each_rate(case: View) -> Each:
        def holds(body: Body) -> Term:
            if reading.monotone:
                return body(case)
            return reading.given(R_IS_A_CHANCE) >> body(reading.at_rate(case, r))

        return Each(holds, over="rate")

    return {
        "language.quantifiers:each": lambda _, items: items,
        "language.quantifiers:each_case": lambda _, items: items,
        "language.quantifiers:each_subset": lambda _, of=E: each_set(of),
        "language.quantifiers:each_independent_set": lambda _: each_set(E, independent),
        "language.quantifiers:each_weights": _each_weights,
        "language.quantifiers:each_outcome": each_outcome,
        "language.random_sets:for_every_random_subset": for_every_random_subset,
        "language.random_sets:mean_on_a_sample": lambda case, rate, g: mean(samples(case, rate), g),
        "language.random_sets:each_family": _each_family,
        "language.random_sets:each_supermodular": _each_supermodular,
        "language.random_sets:union": lambda sets: notions.union_of(sets.indices, sets.item),
        "language.rates:at_rate": at_rate,
        "language.rates:each_rate": each_rate,
        "language.rates:each_rate_beside_p": each_rate,
        "language.rates:is_at_least": lambda x, y: reading.given(term(x, REAL) >= term(y, REAL)),
        "language.relations:same_law": same_law,
        "language.streams:samples": samples,
        "laws.walk:mean": mean,
    }
