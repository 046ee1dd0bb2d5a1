"""The sharp Theorem 1.4 with Algorithm 5 as Linear, on unitary partition matroids."""

from __future__ import annotations

from fractions import Fraction

from ..arithmetic.numbers import E
from ..arithmetic.rationals import Rational
from ..language.case import Case
from ..language.claim import Twin
from ..language.partitions import each_online_value
from ..language.rates import at_rate, each_rate_beside_p
from ..language.relations import Relations, at_least
from ..language.sizes import PRODUCTS
from ..proving.facts.promises import for_a_random_linear
from ..proving.tactics import Proof
from ..trusted.kernel import Theorem
from ..trusted.programs.partitions import algorithm_5
from ..trusted.terms import Term
from .define import FOR_ALGORITHM_4, SHARPER, claim, proof_of
from .every_linear import LATEX_OPT, LATEX_OUTPUT, THIRD
from .s1_4_rare_picks_partition_proof import with_algorithm_5
from .s4_10_and_A6_value_of_output import sharp_share_in
from .sB_1_2_4_algorithm_5 import on_a_partition_matroid, with_premises


@claim(
    "1.4/partition",
    SHARPER,
    LATEX_OUTPUT + rf"\frac{{{LATEX_OPT}}}{{36e}}",
    twin=Twin("with 3 times the share", c=3),
    uses=["1.4/varying", "B.2", "B.3", "B.4"],
    note="unitary partition matroids only",
    also=[FOR_ALGORITHM_4],
    sizes=PRODUCTS,
    premise=on_a_partition_matroid,
)
def reduction_with_algorithm_5(case: Case, c: Rational = 1) -> Relations:
    """On a unitary partition matroid and with Algorithm 5, the reduction has the shares of
    4.10/sharp and A.6/sharp with α = e and q = 1/e. The ratio is at most 96e at the sample rate 1/2
    and p = 1/3, and at most 36e at the sample rate 1/3 and p = 1/6."""
    for sampled in each_rate_beside_p(case):
        for value in each_online_value(sampled):
            bound = c * sharp_share_in(sampled, E, 1 / E) * case.opt
            yield at_least(value(), bound, rate=sampled.sample_rate)
    if not case.monotone:
        for value in each_online_value(case):
            yield at_least(value(THIRD), case.opt / (96 * E))
        for value in each_online_value(at_rate(case, THIRD)):
            yield at_least(value(Fraction(1, 6)), case.opt / (36 * E))


@proof_of(reduction_with_algorithm_5)
def algorithm_5_keeps_the_promise(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    def with_α_as_e(*_: Term) -> list[Theorem]:
        return [with_algorithm_5(algorithm_5(), monotone, proof.wanted)]

    return for_a_random_linear(with_premises(proof, statement, with_α_as_e))
