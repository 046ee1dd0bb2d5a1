"""What the code of `singla` promises on every set of arrivals and for all weights."""

from __future__ import annotations

from fractions import Fraction

from smsp_ref.chance import HALF

from ...proving.facts.greedy_basis import basis_is_a_basis, basis_is_heaviest
from ...proving.facts.machines import choice_mean
from ...proving.facts.matroids import (
    optimum,
    optimum_is_attained,
    optimum_is_greatest,
    subsets_are_independent,
)
from ...proving.facts.means import follows
from ...proving.facts.random_subsets import a_law_has_a_mean, mean_under
from ...proving.facts.selections import weight_lies_in_N, weights_keep_up, within
from ...proving.facts.subset_sums import on_subsets, plus, sample_of_a_constant
from ...proving.facts.sums import those_pass
from ...proving.tactics import Element, Proof, Set, SetFunction, lemma, unfolded
from ...trusted.kernel import Theorem, discharge, generalise
from ...trusted.meanings.linears import chances_keep_up, heaviest, no_chance_above, weight
from ...trusted.notions import (
    SET_FUNCTION,
    E,
    indicator,
    is_law,
    non_negative,
    over_subsets,
    size,
    total,
    weighted,
)
from ...trusted.terms import NOTHING, Term, all_of, either, some, term
from .process import POSITIVE, G, chances, holding, if_independent, process, stays_independent, w, θ
from .same_law import code_is_the_process, output_of
from .steps import Rule

α, QUARTER = term(4), Fraction(1, 4)


def at_weights(rule: Rule, weights: Term, theorem: Theorem) -> Theorem:
    """The lemmas leave w and θ free. This is one of them at these weights, and at the rule's θ."""
    instance = generalise([w, θ], discharge(θ == rule.θ, theorem))(weights, rule.θ)
    return follows(instance.goal.args[1], instance)


@lemma
def output_is_independent(proof: Proof, rule: Rule, A: Set) -> None:
    """What was taken stays in the greedy basis, which is independent."""
    proof.is_key_to(rule.name)
    proof.assume(A <= E)
    proof.show(output_of(rule, A)(if_independent) == 1)
    never = sample_of_a_constant(A, HALF, lambda X: process(A, X, NOTHING, if_independent), 1)
    proof.apply(never, lambda X: [stays_independent(A, X, NOTHING)])
    proof.use(code_is_the_process(rule, A, if_independent))


@lemma
def chance_of_an_element(proof: Proof, rule: Rule, A: Set, t: Element) -> None:
    """An element of the greedy basis is taken with chance at least 1/4, and none with more than
    θ/2. Here θ is 1 for `singla`, and 1/2 for `singla-thinned`."""
    proof.is_key_to(rule.name)
    proof.assume(all_of(A <= E, A.has(t), θ >= HALF))
    chance = output_of(rule, A)(holding(t))
    proof.show(chance >= either(G(A).has(t), QUARTER, 0), chance <= HALF * θ)
    proof.use(code_is_the_process(rule, A, holding(t)), chances(A, t))


@lemma
def _greedy_is_optimal(proof: Proof, A: Set) -> None:
    signs = proof.assume(non_negative(w))
    proof.assume(A <= E)
    goal = proof.show(G(A) <= A, total(G(A), w) == heaviest(A, w))
    g, P = term(lambda S: total(S, w), SET_FUNCTION), A & POSITIVE
    C = optimum(A, g)

    def has_its_sign(v: Term) -> list[Theorem]:
        return [signs(v), those_pass(E, lambda u: w(u) > 0, v)]

    proof.use(optimum_is_attained(A, g), optimum_is_greatest(A, g, G(A)), basis_is_a_basis(P, w))
    proof.use(subsets_are_independent(C & P, C))
    proof.apply(weight_lies_in_N(C, A, P, w), has_its_sign)
    proof.apply(basis_is_heaviest(P, C & P, w, 0), has_its_sign)
    proof.step("The greedy basis is a heaviest independent set.", proof.have(goal))


@lemma
def _one_subset_counts(proof: Proof, A: Set, B: Set, g: SetFunction) -> None:
    others = proof.assume(on_subsets(A, lambda S: (S == B) | (g(S) == 0)))
    summed, s = over_subsets(A, 1, 1, g), some(A)
    proof.show(summed == either(B <= A, g(B), 0))
    without = proof.induct_on(A)
    proof.apply(without(s), lambda S: [others(S)])
    proof.apply(without(s, B=B - s, g=plus(g, s)), lambda S: [others(S + s)])
    proof.use(unfolded(summed), others(B + s), others(NOTHING))


def always(B: Term) -> Term:
    """The law of the random set that is always B."""
    return term(lambda S: indicator(S == B), SET_FUNCTION)


@lemma
def _mean_of_a_fixed_set(proof: Proof, A: Set, B: Set, g: SetFunction) -> None:
    proof.assume(B <= A)
    summand = term(lambda S: always(B)(S) * g(S), SET_FUNCTION)
    proof.show(weighted(A, always(B), g) == g(B))

    def by_cases(S: Term) -> None:
        proof.calculate(summand(S) == either(S == B, g(S), 0))

    proof.apply(_one_subset_counts(A, B, summand), by_cases)
    by_cases(B)


@lemma
def keeps_its_promises(proof: Proof, rule: Rule, A: Set) -> None:
    proof.assume(all_of(A <= E, non_negative(w), θ >= HALF))
    mean, law = output_of(rule, A), always(G(A))
    fixed, g = mean_under(A, law), term(lambda S: total(S, w), SET_FUNCTION)
    follows_the_optimum = chances_keep_up(mean, fixed, A, 1 / α)
    is_rare, earns = no_chance_above(mean, A, HALF * θ), weight(mean, w) >= 1 / α * heaviest(A, w)
    proof.show(is_law(A, law), fixed(g) == heaviest(A, w), follows_the_optimum, is_rare, earns)

    def its_chance(t: Term) -> None:
        facts = [chance_of_an_element(rule, A, t), _mean_of_a_fixed_set(A, G(A), holding(t))]
        chance = mean(holding(t))
        proof.have(chance >= QUARTER * fixed(holding(t)), chance <= HALF * θ, by=facts)

    proof.use(_greedy_is_optimal(A), a_law_has_a_mean(A, law))
    proof.use(*(_mean_of_a_fixed_set(A, G(A), h) for h in (g, within(A, g), lambda _: 1)))
    proof.establish(non_negative(law))
    for formula in (follows_the_optimum, is_rare):
        proof.establish(formula, its_chance)
    random = choice_mean(rule.machine, size(E), E - A, A, w)
    random.agrees(proof, g, within(A, g))
    proof.use(random.law, weights_keep_up(A, A, mean, fixed, w, 1 / α))
    proof.step("So Linear is 4-competitive on every set A of arrivals.", proof.have(earns))
