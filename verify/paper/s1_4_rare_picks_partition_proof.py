"""Algorithm 5 keeps the promise of 1.4/varying with α = e, so the reduction has that ratio."""

from __future__ import annotations

from operator import eq, le

from ..language.promises import Promise
from ..proving.facts.arithmetic import add_up, algebra
from ..proving.facts.counting import chance_of_the_best, e_is_at_least_2, the_best_has_1_over_e
from ..proving.facts.machines import choice_mean
from ..proving.facts.matroids import optimum, optimum_is_attained
from ..proving.facts.means import follows
from ..proving.facts.random_subsets import MEAN, chance, is_mean
from ..proving.facts.selections import in_the_mean, not_positive, weights_keep_up, within
from ..proving.facts.sums import (
    best_is_a_member,
    best_is_unbeaten,
    empty_sum,
    on_elements,
    sum_is_non_negative,
    sum_splits,
    those_pass,
)
from ..proving.tactics import Proof, Set, Weights, lemma
from ..trusted.counting import e
from ..trusted.kernel import Theorem, assume, generalise
from ..trusted.meanings import linears
from ..trusted.meanings.algorithm_5 import plays
from ..trusted.meanings.linears import (
    BARE,
    LINEAR,
    Input,
    chances_keep_up,
    heaviest,
    no_chance_above,
    weight,
)
from ..trusted.notions import (
    SET_FUNCTION,
    E,
    independent,
    indicator,
    non_negative,
    size,
    those,
    total,
)
from ..trusted.programs.partitions import Algorithm5, best_in, class_of, is_best, members
from ..trusted.terms import BOOL, ELEMENT, NOTHING, Term, all_of, either, some, term, variable
from .s1_known_linear_proof import KnownLinear, earns
from .sB_1_2_4_algorithm_5_proof import chance_of_being_taken, in_class, is_unitary_partition


def share_on(A: Term) -> Term:
    """b = 1/α(|A|). Its cap spares the proof that it is a chance."""
    return either((A != NOTHING) & (chance_of_the_best(A) <= 1), chance_of_the_best(A), 1)


_SHARE = term(lambda A, N, w: share_on(A), linears.b.sort)


@lemma
def _the_best_outweigh(proof: Proof, C: Set, B: Set, A: Set, w: Weights) -> None:
    """An independent set has one element of a class at most, and the best is no lighter."""
    weights = proof.assume(non_negative(w))
    proof.assume(all_of(C <= A, A <= E, independent(C)))
    holds_the_best = proof.assume(on_elements(C, lambda v: B.has(best_in(A, class_of(v), w))))
    goal, without = proof.show(total(C, w) <= total(B, w)), proof.induct_on(C)
    u = some(C)
    top = best_in(A, class_of(u), w)

    def best_of(v: Term) -> list[Theorem]:
        G = class_of(v)
        facts = [is_unitary_partition(C - v, v), in_class(G, v), in_class(G, best_in(A, G, w))]
        return [*facts, best_is_a_member(A & members(G), w), holds_the_best(v)]

    with proof.given(C != NOTHING):
        proof.use(*best_of(u), best_is_unbeaten(A & members(class_of(u)), w, u))
        proof.apply(without(u, B=B - top), lambda v: [*best_of(v), in_class(class_of(u), v)])
        proof.have(goal, by=[sum_splits(C, w, u), sum_splits(B, w, top)])
    proof.use(empty_sum(w), sum_is_non_negative(B, w), weights)


@lemma
def _a_fixed_set_is_random(proof: Proof, A: Set, B: Set) -> None:
    inside = proof.assume(B <= A)
    goal = proof.show(is_mean(term(lambda g: g(B), MEAN), A))
    proof.establish(goal, lambda *_: [inside, proof.latest(B)])


@lemma
def keeps_its_promise(proof: Proof, algorithm: Algorithm5, A: Set, N: Set, w: Weights) -> None:
    given = assume(plays(algorithm))
    proof.assume(all_of(A <= E, non_negative(w)))
    mean, b = term(BARE.on(Input(A, N, w)), MEAN), share_on(A)
    earns = weight(mean, w) >= b * heaviest(A, w)
    proof.show(1 / e <= b, b <= 1, earns, no_chance_above(mean, A, b))

    linear = proof.know(choice_mean(LINEAR, size(E), E - A, A, w).law)
    on_this_input = proof.have(given.goal.args[2], by=[given])(A, N, w)
    same_law = proof.have(on_this_input.goal.args[1], by=[on_this_input])
    proof.use(the_best_has_1_over_e(A), algebra((1 / e > 0) & (1 / e <= 1), e_is_at_least_2()))
    signs = proof.have(1 / e <= b, b <= 1, b >= 0)
    test = term(lambda u: is_best(A, u, w), (ELEMENT, BOOL))
    B = those(A, test)

    def its_chance(u: Term) -> None:
        wanted, holding = proof.wanted, term(lambda S: indicator(S.has(u)), SET_FUNCTION)
        in_the_mean(proof, linear, holding, why=lambda S: [])
        not_positive(proof, linear, (1, holding), plus=-1, why=lambda S: [])
        facts = [chance_of_being_taken(compare, algorithm, A, u, w) for compare in (eq, le)]
        x = chance(mean, u)
        known = proof.have(
            either(B.has(u), b, 0) <= x,
            x <= b,
            by=[*facts, same_law(holding), those_pass(A, test, u)],
        )
        proof.know(algebra(wanted, known))

    def its_best(v: Term) -> list[Theorem]:
        G, top = class_of(v), best_in(A, class_of(v), w)
        facts = [is_unitary_partition(C - v, v), in_class(G, v), in_class(G, top)]
        return [*facts, best_is_a_member(A & members(G), w), those_pass(A, test, top)]

    proof.establish(no_chance_above(mean, A, b), its_chance)
    fixed, g = term(lambda g: g(B), MEAN), term(lambda S: total(S, w), SET_FUNCTION)
    proof.establish(chances_keep_up(mean, fixed, A, b), its_chance)
    proof.use(those_pass(A, test, some(A)), _a_fixed_set_is_random(A, B))
    proof.use(weights_keep_up(A, A, mean, fixed, w, b), optimum_is_attained(A, g))
    C, kept = optimum(A, g), within(A, g)
    proof.have(non_negative(w))
    proof.apply(_the_best_outweigh(C, B & A, A, w), its_best)
    in_the_mean(proof, linear, g, (1, kept), why=lambda S: [])
    steps = (1, weight(mean, w) >= b * fixed(kept)), (b, fixed(kept) >= heaviest(A, w))
    add_up(proof, earns, *steps, signs=signs)


def with_algorithm_5(algorithm: Algorithm5, monotone: bool, goal: Term) -> Theorem:
    linear = KnownLinear(LINEAR, [Promise.VARYING], α=e, b=_SHARE)
    x = [variable("x", sort) for sort in linear.promise.args[0].sort[:-1]]
    kept = follows(linear.promise.args[0](*x), keeps_its_promise(algorithm, *x))
    return earns(goal, monotone, linear, generalise(x, kept), e_is_at_least_2())
