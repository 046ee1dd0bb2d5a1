"""Observation 3.3: Online's sample holds each element independently."""

from __future__ import annotations

from fractions import Fraction

from smsp_ref.chance import HALF

from ..language.case import Case
from ..language.claim import Twin
from ..language.relations import Relation, Relations, same_law
from ..language.sizes import STREAMS
from ..language.streams import online_samples, samples
from ..laws.walk import law_of, merged
from ..proving.tactics import Proof
from ..trusted.kernel import Theorem
from ..trusted.notions import p
from ..trusted.programs.streams import online_stream
from ..trusted.terms import Term
from .define import Also, claim, near_miss_of, proof_of
from .s3_equivalence_proof import sample_is_a_product


@claim(
    "3.3",
    "Observation",
    twin=Twin("each element is in L with chance 1/3", rate=Fraction(1, 3)),
    note="every arrival order and coin",
    also=[Also("for Algorithm 3, with chance p", monotone=True)],
    sizes=STREAMS,
)
def each_element_is_sampled_independently(case: Case, rate: Fraction = HALF) -> Relations:
    """Online's sample L holds each element with probability 1/2, independently."""
    yield same_law(online_samples(case), samples(case, case.p if case.monotone else rate))


@near_miss_of(each_element_is_sampled_independently)
def the_size_is_uniform(case: Case) -> Relation:
    """Every size of L is equally likely."""
    sizes = merged((len(L), chance) for L, chance in online_samples(case).items())
    return same_law(sizes, law_of(lambda chance: chance.below(case.n + 1)))


@proof_of(each_element_is_sampled_independently)
def by_the_learning_phase(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    stream, rate = online_stream(monotone), p if monotone else HALF
    return proof.establish(statement, lambda g: [sample_is_a_product(stream, rate, g)])
