"""Lemma 4.12: a random subset of rare elements has little value under a supermodular function."""

from __future__ import annotations

from fractions import Fraction

from smsp_ref.oracles import EMPTY

from ..arithmetic.rationals import Rational
from ..language.case import Case, assume
from ..language.claim import Twin
from ..language.quantifiers import each, each_subset, each_weights
from ..language.random_sets import each_supermodular, for_every_random_subset, supermodular
from ..language.relations import Relation, Relations, at_least, at_most
from ..language.runs import instance_of
from ..language.sizes import DISTRIBUTIONS
from ..proving.facts import random_subsets
from ..proving.tactics import Proof
from ..trusted.kernel import Theorem
from ..trusted.terms import Term
from .define import ONE_ELEMENT, certify_in_steps, claim, erratum, near_miss_of, proof_of
from .s2_3_4_random_subsets import (
    BY_A_CHAIN,
    along_the_chain,
    increment,
    under_a_law,
    value_of_an_independent_sample,
)


@claim(
    "4.12",
    "Lemma",
    twin=Twin("with 0.99·q", c=Fraction(99, 100)),
    note="the worst distribution and the worst q, for g built from f and w",
    sizes=DISTRIBUTIONS,
)
def rare_elements_bring_little(case: Case, c: Rational = 1) -> Relations:
    """For a normalised, monotone, supermodular g: if each element of A is kept with chance at
    most q, however correlated, then the kept set is worth at most q g(A) in expectation."""
    for g, w in each_supermodular(case):
        for A in each_subset(case):
            yield for_every_random_subset(
                A,
                lambda mean, q: at_most(mean(g), c * q * g(A), w=w, A=A),  # noqa: B023
            )


@near_miss_of(rare_elements_bring_little)
def submodular_will_do(case: Case) -> Relation:
    """With a submodular g in place of a supermodular one."""
    assume(case.f(EMPTY) == 0 and instance_of(case).monotone)
    return at_most(value_of_an_independent_sample(case), case.p * case.f(case.E))


@proof_of(rare_elements_bring_little)
def with_bounded_chances(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    """Apply Lemma 2.4 to what the random set lacks of the value of the whole set."""
    lemma = random_subsets.rare_elements_bring_little
    return proof.establish(statement, lambda g, A, law, q: under_a_law(proof, A, law, lemma, g, q))


def g_lies_below_its_chain(case: Case, c: Rational = 1) -> Relations:
    for w in each_weights(case):
        g, q = supermodular(case, w), case.p
        for S in each(case, case.subsets):
            yield at_most(g(S), along_the_chain(g, lambda u, S=S: int(u in S), case.n))  # type: ignore[misc]
        yield from (at_least(increment(g, u), 0) for u in range(case.n))
        yield at_most(along_the_chain(g, lambda _, q=q: q, case.n), c * q * g(case.E))  # type: ignore[misc]


certify_in_steps(rare_elements_bring_little, (4, 5, 7), BY_A_CHAIN, g_lies_below_its_chain)


@erratum(
    "4.12-index",
    "4.12",
    "Proof of Lemma 4.12",
    witness="One element u with g({u}) = 1, kept with chance q: the line reads q ≤ 0.",
    repair="Take the marginal over A_{i−1}.",
    on=ONE_ELEMENT,
)
def marginal_over_the_wrong_set(case: Case, printed: bool) -> Relations:
    """The second inequality takes the marginal of u_i over A_i, which contains u_i, so it is 0."""
    g, q, A_1 = case.f, case.p, case.E
    yield at_most(q * (g(A_1) - g(EMPTY)), q * (g(A_1) - g(A_1 if printed else EMPTY)))
