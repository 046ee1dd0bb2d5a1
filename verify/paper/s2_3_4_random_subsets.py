"""Lemmas 2.3 and 2.4: the value of a random subset, however its elements are correlated."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction

from smsp_ref.oracles import EMPTY, Value, ValueOracle

from ..arithmetic.rationals import Rational
from ..language.case import Case
from ..language.claim import Twin
from ..language.quantifiers import each, each_subset
from ..language.random_sets import Mean, for_every_random_subset
from ..language.relations import Relation, Relations, at_least
from ..language.sizes import DISTRIBUTIONS
from ..laws.walk import law_of, mean, random_subset
from ..proving.facts import random_subsets
from ..proving.facts.matroids import f_is_non_negative, f_is_submodular
from ..proving.tactics import Proof
from ..trusted.kernel import Theorem
from ..trusted.notions import E, f
from ..trusted.terms import Term
from .define import certify_in_steps, claim, near_miss_of, proof_of


@claim(
    "2.3",
    "Lemma",
    twin=Twin("with 1.01·p·g(A)", c=Fraction(101, 100)),
    note="the worst distribution and the worst p",
    sizes=DISTRIBUTIONS,
)
def sampling_keeps_its_share(case: Case, c: Rational = 1) -> Relations:
    """If each element of A is kept with chance p, however correlated, then the kept set is worth
    at least (1 − p) g(∅) + p g(A) in expectation."""
    g = case.f
    for A in each_subset(case):

        def share(mean: Mean, p: Value) -> Relation:
            return at_least(mean(g), (1 - p) * g(EMPTY) + c * p * g(A), A=A)  # noqa: B023

        yield for_every_random_subset(A, share, exactly=True)


@claim(
    "2.4",
    "Lemma",
    twin=Twin("with 1 − 0.99·p", c=Fraction(99, 100)),
    note="the worst distribution and the worst p",
    sizes=DISTRIBUTIONS,
)
def rare_elements_do_little_harm(case: Case, c: Rational = 1) -> Relations:
    """If each element is kept with chance at most p, however correlated, then the kept set is
    worth at least (1 − p) g(∅) in expectation."""
    # A random subset of any A is also one of E.
    g = case.f
    yield for_every_random_subset(case.E, lambda mean, p: at_least(mean(g), (1 - c * p) * g(EMPTY)))


def value_of_an_independent_sample(case: Case) -> Value:
    return mean(law_of(lambda chance: random_subset(chance, range(case.n), case.p)), case.f)


@near_miss_of(sampling_keeps_its_share)
def correlation_costs_nothing(case: Case) -> Relation:
    """Keeping all or nothing is worth as much as keeping each element independently."""
    together = (1 - case.p) * case.f(EMPTY) + case.p * case.f(case.E)
    return at_least(together, value_of_an_independent_sample(case))


@near_miss_of(rare_elements_do_little_harm)
def the_mean_chance_suffices(case: Case) -> Relations:
    """With the mean of the elements' chances in place of their bound."""
    for u in case.E:
        alone = (1 - case.p) * case.f(EMPTY) + case.p * case.f({u})
        yield at_least(alone, (1 - case.p / case.n) * case.f(EMPTY), kept={u})


def under_a_law(
    proof: Proof, A: Term, law: Term, lemma: Callable[..., Theorem], *rest: Term
) -> list[Theorem]:
    chances, mean = proof.latest, random_subsets.mean_under(A, law)
    proof.have(random_subsets.is_mean(mean, A), by=[random_subsets.a_law_has_a_mean(A, law)])
    theorem = lemma(A, mean, *rest)
    proof.apply(theorem, lambda S: [f_is_non_negative(S)], lambda u: [chances(u)])
    return [theorem]


@proof_of(sampling_keeps_its_share)
def with_equal_chances(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    """Induct on the elements, and split off the one of the least chance. By submodularity it brings
    at least its gain over all the others, and these gains add up to the value of the whole set. The
    elements need not be independent."""
    proof.know(f_is_submodular)
    lemma = random_subsets.sampling_keeps_its_share
    return proof.establish(statement, lambda A, law, q: under_a_law(proof, A, law, lemma, f, q, q))


@proof_of(rare_elements_do_little_harm)
def with_bounded_chances(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    """This is Lemma 2.3 with unequal chances: only the upper bound on them is known, so the term
    for the whole set is dropped."""
    proof.know(f_is_submodular)
    lemma = random_subsets.rare_elements_do_little_harm
    return proof.establish(statement, lambda law, q: under_a_law(proof, E, law, lemma, f, q))


# The certificates for small n.


def increment(g: ValueOracle, u: int) -> Value:
    return g(frozenset(range(u + 1))) - g(frozenset(range(u)))


def along_the_chain(g: ValueOracle, marginal: Callable[[int], Value], n: int) -> Value:
    return g(EMPTY) + sum(marginal(u) * increment(g, u) for u in range(n))


def f_lies_above_its_chain(case: Case) -> Relations:
    for S in each(case, case.subsets):
        yield at_least(case.f(S), along_the_chain(case.f, lambda u, S=S: int(u in S), case.n))  # type: ignore[misc]


def chain_at_equal_marginals(case: Case, c: Rational = 1) -> Relations:
    f, p = case.f, case.p
    yield at_least(along_the_chain(f, lambda _: p, case.n), (1 - p) * f(EMPTY) + c * p * f(case.E))


def chain_at_falling_marginals(case: Case, c: Rational = 1) -> Relations:
    """Number the elements by falling marginals. The extreme ones are p on a prefix, and then 0."""
    f, p = case.f, case.p
    for k in range(case.n + 1):
        yield at_least(along_the_chain(f, lambda _: p, k), (1 - c * p) * f(EMPTY))


BY_A_CHAIN = (
    "g is bounded by a linear function that is exact on a chain, and that has the right mean"
)
certify_in_steps(
    sampling_keeps_its_share,
    (4, 5, 7),
    BY_A_CHAIN,
    f_lies_above_its_chain,
    chain_at_equal_marginals,
)
certify_in_steps(
    rare_elements_do_little_harm,
    (4, 5, 7),
    BY_A_CHAIN,
    f_lies_above_its_chain,
    chain_at_falling_marginals,
)
