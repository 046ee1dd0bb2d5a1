"""The sharp Theorem 1.4 with Algorithm 5 as Linear, on unitary partition matroids."""

from __future__ import annotations

from fractions import Fraction
from operator import eq, le

from smsp_ref.linear.partition import Partition

from ..arithmetic.numbers import E
from ..arithmetic.rationals import Rational
from ..language.built_in import has_a_unitary_partition, if_unitary_partition, online_value
from ..language.case import Case
from ..language.claim import Twin
from ..language.promises import Promise
from ..language.rates import at_rate, each_rate_beside_p
from ..language.relations import Relations, at_least
from ..language.sizes import PRODUCTS
from ..proving.any_sorts import variables_for
from ..proving.facts.arithmetic import add_up, algebra
from ..proving.facts.counting import chance_of_the_best, e_is_at_least_2, the_best_has_1_over_e
from ..proving.facts.greedy_basis import basis, basis_is_heaviest, in_the_basis
from ..proving.facts.machines import choice_mean
from ..proving.facts.matroids import optimum, optimum_is_attained
from ..proving.facts.means import follows
from ..proving.facts.random_subsets import MEAN, is_mean
from ..proving.facts.selections import weights_keep_up, within
from ..proving.tactics import Proof, Set, Weights, lemma
from ..trusted import notions
from ..trusted.counting import e
from ..trusted.kernel import Theorem, generalise
from ..trusted.meanings.linears import chances_keep_up, heaviest, no_chance_above, weight
from ..trusted.notions import SET_FUNCTION, WEIGHTS, indicator, non_negative, size, total
from ..trusted.programs.machines import Machine
from ..trusted.terms import NOTHING, SET, Term, all_of, either, some, term
from .define import FOR_ALGORITHM_4, SHARPER, claim, proof_of
from .every_linear import THIRD
from .s1_1_reduction import KnownLinear, earns
from .s4_10_and_A6_value_of_output import sharp_share_in
from .sB_1_2_4_algorithm_5 import with_premises
from .sB_1_2_4_algorithm_5_proof import algorithm_5, chance_of_being_taken


@claim(
    "1.4/partition",
    SHARPER,
    twin=Twin("with 3 times the share", c=3),
    uses=["1.4/varying", "B.2", "B.3", "B.4"],
    note="unitary partition matroids only",
    also=[FOR_ALGORITHM_4],
    sizes=PRODUCTS,
    premise=has_a_unitary_partition,
)
def reduction_with_algorithm_5(case: Case, c: Rational = 1) -> Relations:
    """On a unitary partition matroid and with Algorithm 5, the reduction has the shares of
    4.10/sharp and A.6/sharp with α = e and q = 1/e. The ratio is at most 96e at the sample rate 1/2
    and p = 1/3, and at most 36e at the sample rate 1/3 and p = 1/6."""
    for partition in if_unitary_partition(case):
        for sampled in each_rate_beside_p(partition):
            bound = c * sharp_share_in(sampled, E, 1 / E) * case.opt
            yield at_least(online_value(sampled, Partition), bound, rate=sampled.sample_rate)
        if not case.monotone:
            yield at_least(online_value(partition, Partition, THIRD), case.opt / (96 * E))
            tuned = online_value(at_rate(partition, THIRD), Partition, Fraction(1, 6))
            yield at_least(tuned, case.opt / (36 * E))


# The proof for every n.


def _share_on(A: Term) -> Term:
    """b = 1/α(|A|). Its cap spares the proof that it is a chance."""
    return either((A != NOTHING) & (chance_of_the_best(A) <= 1), chance_of_the_best(A), 1)


@lemma
def _a_fixed_set_is_random(proof: Proof, A: Set, B: Set) -> None:
    inside = proof.assume(B <= A)
    goal = proof.show(is_mean(term(lambda g: g(B), MEAN), A))
    proof.establish(goal, lambda *_: [inside, proof.latest(B)])


@lemma
def _keeps_its_promise(proof: Proof, machine: Machine, A: Set, w: Weights) -> None:
    """The heaviest elements of the classes form a heaviest independent set."""
    proof.assume(all_of(A <= notions.E, non_negative(w)))
    random, b, B = (
        choice_mean(machine, size(notions.E), notions.E - A, A, w),
        _share_on(A),
        basis(A, w),
    )
    mean, fixed = random.operator, term(lambda g: g(B), MEAN)
    earned, is_rare = weight(mean, w) >= b * heaviest(A, w), no_chance_above(mean, A, b)
    proof.show(1 / e <= b, b <= 1, earned, is_rare)
    proof.let("b", b, "the chance 1/α(|A|) of Lemma B.2", is_defined_in_words=True)
    proof.use(algebra((1 / e > 0) & (1 / e <= 1), e_is_at_least_2()))
    signs = proof.have(1 / e <= b, b <= 1, b >= 0, by=[the_best_has_1_over_e(A)])

    def its_chance(u: Term) -> None:
        wanted, holds_u = proof.wanted, term(lambda S: indicator(S.has(u)), SET_FUNCTION)
        random.at_least(proof, holds_u)
        random.at_most(proof, holds_u, 1)
        proof.use(in_the_basis(A, w, u))
        proof.use(*(chance_of_being_taken(compare, machine, A, u, w) for compare in (eq, le)))
        known = proof.have(either(B.has(u), b, 0) <= mean(holds_u), mean(holds_u) <= b)
        proof.know(algebra(wanted, known))

    for formula in (is_rare, chances_keep_up(mean, fixed, A, b)):
        proof.establish(formula, its_chance)
    g = term(lambda S: total(S, w), SET_FUNCTION)
    kept, positive = within(A, g), proof.have(non_negative(w))
    random.agrees(proof, g, kept)
    proof.apply(basis_is_heaviest(A, optimum(A, g), w, 0), lambda v: [positive(v)])
    proof.use(in_the_basis(A, w, some(A)), _a_fixed_set_is_random(A, B), random.law)
    proof.use(weights_keep_up(A, A, mean, fixed, w, b), optimum_is_attained(A, g))
    steps = (1, weight(mean, w) >= b * fixed(kept)), (b, fixed(kept) >= heaviest(A, w))
    proof.step(
        "On the arrivals A, Algorithm 5 takes the heaviest element of each class with a chance "
        "b ≥ 1/e, and no element more often. Those elements form a heaviest independent set.",
        add_up(proof, earned, *steps, signs=signs),
    )


@proof_of(reduction_with_algorithm_5)
def algorithm_5_keeps_the_promise(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    """The code of Algorithm 5 keeps the promise of 1.4/varying with α = e, on every subset of E."""
    linear = KnownLinear(algorithm_5(), [Promise.VARYING], α=e, b=lambda A, N, w: _share_on(A))
    A, N, w = given = variables_for((SET, SET, WEIGHTS))
    on_an_input = linear.promise.args[0](A, N, w)
    kept = generalise(given, follows(on_an_input, _keeps_its_promise(linear.machine, A, w)))
    return with_premises(
        proof, statement, lambda: [earns(proof.wanted, monotone, linear, kept, e_is_at_least_2())]
    )
