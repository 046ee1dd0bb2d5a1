"""Lemma 4.15: some sets are together worth at least their union."""

from __future__ import annotations

from fractions import Fraction

from ..arithmetic.rationals import Rational
from ..language.case import Case
from ..language.claim import Note, Twin
from ..language.quantifiers import each
from ..language.random_sets import each_family, union
from ..language.relations import Relations, at_least
from ..language.sizes import DISTRIBUTIONS, FUNCTIONS
from ..proving.facts import matroids
from ..proving.tactics import Proof
from ..trusted.kernel import Theorem
from ..trusted.terms import Term
from .define import Also, certify_in_steps, claim, near_miss_of, proof_of


@claim(
    "4.15",
    "Lemma",
    twin=Twin("with 1.01 times the union", c=Fraction(101, 100)),
    note="any two sets",
    also=[Also("any three sets", sizes=DISTRIBUTIONS, k=3)],
    sizes=FUNCTIONS,
)
def parts_outweigh_their_union(case: Case, c: Rational = 1, k: int = 2) -> Relations:
    """Under a non-negative submodular f, some sets are together worth at least their union."""
    for sets in each_family(case, k):
        yield at_least(sum(case.f(S) for S in sets), c * case.f(union(sets)), sets=sets)


@near_miss_of(parts_outweigh_their_union)
def one_part_suffices(case: Case) -> Relations:
    """The better of two sets is worth their union."""
    for A in case.subsets:
        yield at_least(max(case.f(A), case.f(case.E - A)), case.f(case.E), A=A)


@proof_of(parts_outweigh_their_union)
def by_induction_on_the_sets(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    """For two sets this is submodularity, without the non-negative value of the intersection.
    Induction gives the rest."""
    return proof.establish(statement, lambda I, S: [matroids.parts_outweigh_their_union(I, S)])


def two_parts_outweigh_their_union(case: Case, c: Rational = 1) -> Relations:
    for A in each(case, case.subsets):
        for B in each(case, case.subsets):
            yield at_least(case.f(A) + case.f(B), c * case.f(A | B), A=A, B=B)


certify_in_steps(
    parts_outweigh_their_union, (4, 5, 6), "it holds for two sets", two_parts_outweigh_their_union
)


SLIP_OF_NOTATION = Note("notation", "Lemma 4.15", "It names the function g, and then uses f.")
