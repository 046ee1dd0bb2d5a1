"""Observation B.1, and Lemmas B.2 and B.4: Algorithm 5, for unitary partition matroids.

All chances are exact in 1/e.
"""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from operator import eq, le

from smsp_ref import Linear
from smsp_ref.linear.partition import Partition

from ..arithmetic.numbers import INVERSE_E, Number, ratio
from ..arithmetic.rationals import Rational
from ..language.built_in import (
    Selection,
    each_selection,
    has_a_unitary_partition,
    if_unitary_partition,
)
from ..language.case import Case
from ..language.claim import Twin
from ..language.counting import ceiling_over_e, sum_between
from ..language.relations import Relations, at_least, at_most, equal
from ..language.sizes import PARTITIONS
from ..proving.facts.sums import Comparison
from ..proving.tactics import Hint, Proof
from ..trusted.counting import IS_EXP
from ..trusted.kernel import Theorem, discharge
from ..trusted.notions import independent, indicator
from ..trusted.terms import Term, term
from .define import ONE_ELEMENT, claim, erratum, near_miss_of, proof_of, uniform
from .sB_1_2_4_algorithm_5_proof import algorithm_5, chance_of_being_taken, output_is_independent


def chance_of_the_best(n: int) -> Number:
    """1/α(n)."""
    t = ceiling_over_e(n)
    return ratio(t, n) - INVERSE_E + INVERSE_E * sum_between(t, n, lambda j: ratio(1, j))


class _NeverMarks(Partition):
    def offer(self, u: object, w: object) -> bool:
        self.marked = set()
        return super().offer(u, w)


@claim(
    "B.1",
    "Observation",
    twin=Twin("no class is ever marked", linear=_NeverMarks),
    note="every arrival order and coin",
    sizes=PARTITIONS,
    premise=has_a_unitary_partition,
)
def algorithm_5_stays_independent(case: Case, linear: type[Linear] = Partition) -> Relations:
    """Algorithm 5 always outputs an independent set."""
    for partition in if_unitary_partition(case):
        for selection in each_selection(partition, linear):
            for Q in selection.outputs:
                yield equal(case.independent(Q), True, Q=Q)


def _chances_of_the_best(
    case: Case, linear: type[Linear], promised: Callable[[int], Number]
) -> Relations:
    for partition in if_unitary_partition(case):
        for selection in each_selection(partition, linear):
            for u in selection.arrivals:
                if selection.is_best(u):
                    yield equal(selection.chance(u), promised(len(selection.arrivals)), of={u})


@claim(
    "B.2",
    "Lemma",
    twin=Twin("the chance is 1/e", promised=lambda n: INVERSE_E),
    note="every arrival order and coin",
    sizes=PARTITIONS,
    premise=has_a_unitary_partition,
)
def best_has_a_known_chance(
    case: Case, promised: Callable[[int], Number] = chance_of_the_best
) -> Relations:
    """The heaviest element of each class is taken with a chance 1/α(n) that depends on n alone."""
    return _chances_of_the_best(case, Partition, promised)


@claim(
    "B.4",
    "Lemma",
    twin=Twin("with 0.99/α(n)", c=Fraction(99, 100)),
    uses=["B.2"],
    note="every arrival order and coin",
    sizes=PARTITIONS,
    premise=has_a_unitary_partition,
)
def no_element_is_taken_more_often(case: Case, c: Rational = 1) -> Relations:
    """Algorithm 5 takes no element with a chance above 1/α(n)."""
    for partition in if_unitary_partition(case):
        for selection in each_selection(partition, Partition):
            for u in selection.arrivals:
                bound = c * chance_of_the_best(len(selection.arrivals))
                yield at_most(selection.chance(u), bound, of={u})


def _selections(case: Case) -> list[Selection]:
    return [x for it in if_unitary_partition(case) for x in each_selection(it, Partition)]


@near_miss_of(best_has_a_known_chance)
def only_the_class_counts(case: Case) -> Relations:
    """With the size of the element's class in place of n."""
    rivals = [v for v in case.E if case.independent(frozenset([v]))]
    for selection in _selections(case):
        for u in filter(selection.is_best, case.E):
            size = sum(v == u or not case.independent(frozenset([u, v])) for v in rivals)
            yield equal(selection.chance(u), chance_of_the_best(size), of={u})


@near_miss_of(no_element_is_taken_more_often)
def only_the_best_is_taken(case: Case) -> Relations:
    """Only the best of each class is ever taken."""
    for selection in _selections(case):
        for u in case.E:
            if not selection.is_best(u):
                yield equal(selection.chance(u), 0, of={u})


# The proofs for every n.


def with_premises(proof: Proof, statement: Term, *hints: Hint) -> Theorem:
    """The laws of exp are hypotheses of the lemmas, and a premise here."""
    theorem = proof.establish(statement, *hints)
    for law in (x for x in IS_EXP.args if x in theorem.hypotheses):
        theorem = discharge(law, theorem)
    return Proof("the premises").have(statement, by=[theorem])


@proof_of(algorithm_5_stays_independent)
def one_of_each_class(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    """Taking an element marks its class, and nothing is taken from a marked class."""

    def on_an_input(A: Term, w: Term) -> None:
        holds = lambda Q: indicator(independent(Q) == term(True))  # noqa: E731
        wanted = proof.wanted
        proof.have(wanted, by=[proof.apply(output_is_independent(algorithm_5(), A, w, holds))])

    return with_premises(proof, statement, on_an_input)


def _by_the_last_arrival(proof: Proof, statement: Term, compare: Comparison) -> Theorem:
    def its_chance(A: Term, w: Term, u: Term) -> None:
        proof.have(proof.wanted, by=[chance_of_being_taken(compare, algorithm_5(), A, u, w)])

    return with_premises(proof, statement, its_chance)


@proof_of(best_has_a_known_chance)
def by_the_last_arrival(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    """In a uniformly random order, each element is equally likely to come last. So induct on the
    set of arrivals, by its last one."""
    return _by_the_last_arrival(proof, statement, eq)


@proof_of(no_element_is_taken_more_often)
def at_most_by_the_last_arrival(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    """Only an element that is the best of its class so far can be taken. So the induction for
    Lemma B.2 bounds the chance of every element."""
    return _by_the_last_arrival(proof, statement, le)


# The errata.


class _ZeroOverZeroIsZero(Partition):
    def _takes_first_of_class(self, earlier: int) -> bool:
        return bool(earlier) and super()._takes_first_of_class(earlier)


@erratum(
    "B.2-zero",
    "B.2",
    "Algorithm 5",
    witness="One element. If 0/0 is read as 0, it is never taken, where Lemma B.2 says 1 − 1/e.",
    repair="Read it as 1.",
    on=ONE_ELEMENT,
    weight="omission",
)
def zero_over_zero(case: Case, printed: bool) -> Relations:
    """The chance X/|L| is 0/0 for the first arrival when X = 0, which happens for n ≤ 2."""
    return _chances_of_the_best(
        case, _ZeroOverZeroIsZero if printed else Partition, chance_of_the_best
    )


@erratum(
    "B.4-direction",
    "B.4",
    "Proof of Lemma B.4",
    witness="Two elements of one class: the lighter is taken with chance 1/2 − 1/e, and the "
    "heavier with 1/2.",
    repair="Write ≤.",
    on=uniform(1, 0, 1, 2, 3),
)
def inequality_points_the_wrong_way(case: Case, printed: bool) -> Relations:
    """The display says that any element is taken at least as often as the best of its class."""
    for selection in _selections(case):
        yield (at_least if printed else at_most)(selection.chance(0), selection.chance(1))
