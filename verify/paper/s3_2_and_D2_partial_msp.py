"""Proposition 3.2 and Lemma D.2: the wrapper, Algorithm 10, solves Partial-MSP at no loss."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction

from smsp_ref.linear.partition import Partition
from smsp_ref.oracles import Subset, Value

from ..arithmetic.numbers import Number, ratio
from ..arithmetic.rationals import Rational
from ..language.case import Case
from ..language.claim import Twin
from ..language.relations import Relations, at_least, at_most, same_law
from ..language.sizes import WEIGHTED, WEIGHTED_PRODUCTS
from ..language.wrappers import each_partial_input, each_selector, heaviest, without, zero_on
from ..laws.selection import Game, selection_law
from ..laws.walk import Law, mean
from ..proving.facts.convolution import f_w_reads_only_its_set
from ..proving.facts.machine_loops import Machine, wrapper_round
from ..proving.facts.machines import choice, choice_mean, for_a_random_linear
from ..proving.facts.matroids import (
    optimum,
    optimum_is_attained,
    optimum_is_greatest,
    subsets_are_independent,
)
from ..proving.facts.means import Mean
from ..proving.facts.selections import excess, weightless, within
from ..proving.facts.sums import empty_sum, on_elements, sum_is_non_negative, sum_splits, sums_agree
from ..proving.tactics import Element, Proof, Set, SetFunction, Weights, lemma, unfolded
from ..trusted.kernel import Theorem
from ..trusted.meanings import algorithm_10, linears
from ..trusted.meanings.algorithm_10 import wrapped
from ..trusted.meanings.linears import LINEAR
from ..trusted.notions import SET_FUNCTION, E, indicator, non_negative, size, total
from ..trusted.terms import ELEMENT, NOTHING, Term, all_of, some, term
from .define import claim, erratum, near_miss_of, proof_of, uniform
from .sD_1_random_order import behind_the_wrapper, wrapped_is_alone


def _mean_weight(law: Law[Subset], w: Sequence[Value]) -> Value:
    return mean(law, lambda Q: sum(w[u] for u in Q))


def _share(case: Case, alone: Law[Subset], w: Sequence[Value]) -> Number:
    """1/α on this input: how much of the optimum Linear earns."""
    best = heaviest(case, w, case.E)
    return ratio(_mean_weight(alone, w), best) if best else 1


def _chance(law: Law[Subset], u: int) -> Value:
    return mean(law, lambda Q: 1 if u in Q else 0)


@claim(
    "3.2",
    "Proposition",
    twin=Twin("the wrapper gains 1% on Linear", c=Fraction(101, 100)),
    uses=["D.2"],
    note="every built-in algorithm, with every L, arrival order and coin",
    sizes=WEIGHTED_PRODUCTS,
)
def partial_msp_is_no_harder(case: Case, c: Rational = 1) -> Relations:
    """Any algorithm for MSP gives one for Partial-MSP with a ratio that is no worse. No element's
    chance of being taken grows either.

    Theorem 1.4 needs the second part.
    """
    for linear in each_selector(case):
        for L, w in each_partial_input(case):
            alone, wrapped = linear.alone(zero_on(L, w)), linear.wrapped(L, w)
            bound = c * _share(case, alone, zero_on(L, w)) * heaviest(case, w, case.E - L)
            yield at_least(_mean_weight(wrapped, w), bound, linear=linear.name, L=L)
            for u in case.E:
                after, before = _chance(wrapped, u), _chance(alone, u)
                yield at_most(after, before, linear=linear.name, L=L, of={u})


@claim(
    "D.2",
    "Lemma",
    twin=Twin("the wrapper gains 1% on Linear", c=Fraction(101, 100)),
    uses=["D.1"],
    note="first-fit and partition, with every L, arrival order and coin",
    sizes=WEIGHTED,
)
def wrapper_keeps_the_ratio(case: Case, c: Rational = 1) -> Relations:
    """Algorithm 10 outputs what Linear would take on the weights w′, without L. So it is
    α-competitive for Partial-MSP wherever Linear is for MSP."""
    for linear in each_selector(case, ["first-fit", "partition"]):
        for L, w in each_partial_input(case):
            alone, wrapped = linear.alone(zero_on(L, w)), linear.wrapped(L, w)
            bound = c * _share(case, alone, zero_on(L, w)) * heaviest(case, w, case.E - L)
            yield same_law(wrapped, without(alone, L), linear=linear.name, L=L)
            yield at_least(_mean_weight(wrapped, w), bound, linear=linear.name, L=L)


@near_miss_of(partial_msp_is_no_harder, wrapper_keeps_the_ratio)
def the_wrapper_costs_nothing(case: Case) -> Relations:
    """The wrapped Linear earns as much as one that is never told of L."""
    for linear in each_selector(case, ["partition"]):
        for L, w in each_partial_input(case):
            game = Game(Partition, case.independent, sorted(case.E - L), w, case.ties)
            earned, untold = (
                _mean_weight(law, w) for law in (linear.wrapped(L, w), selection_law(game))
            )
            yield at_least(earned, untold, L=L)


# The proof for every n, with any machine as Linear.


def _alone(machine: Machine, L: Term, w: Term) -> Mean:
    return choice_mean(machine, size(E), NOTHING, E, algorithm_10.zero_on(L, w))


def _of_Q(g: Callable[[Term], Term]) -> Callable[..., Term]:
    return lambda *end: g(end[-1])


@lemma
def _L_weighs_nothing(proof: Proof, S: Set, L: Set, w: Weights) -> None:
    proof.show(total(S, algorithm_10.zero_on(L, w)) == total(S - L, w))
    u = some(S)
    proof.use(
        proof.induct_on(S)(u),
        unfolded(total(S, algorithm_10.zero_on(L, w))),
        sum_splits(S - L, w, u),
    )
    proof.use(empty_sum(w))


@lemma
def _same_optimum(proof: Proof, S: Set, L: Set, w: Weights) -> None:
    """Leaving L out is as good as giving it the weight 0."""
    proof.show(linears.heaviest(S - L, w) == linears.heaviest(S, algorithm_10.zero_on(L, w)))
    g, h = (term(lambda T, x=x: total(T, x), SET_FUNCTION) for x in (w, algorithm_10.zero_on(L, w)))
    C, D = optimum(S - L, g), optimum(S, h)
    proof.use(optimum_is_attained(S - L, g), optimum_is_greatest(S, h, C))
    proof.use(optimum_is_attained(S, h), optimum_is_greatest(S - L, g, D - L))
    proof.use(subsets_are_independent(D - L, D), *(_L_weighs_nothing(T, L, w) for T in (C, D)))


@behind_the_wrapper
def _keeps_the_weight(proof: Proof, machine: Machine, L: Set, w: Weights) -> None:
    """Both what is earned and the optimum are those of Linear alone, with the weight 0 on L."""
    proof.is_key_to("D.2")
    proof.assume(L <= E)
    proof.assume(non_negative(w))
    zeroed, Q = algorithm_10.zero_on(L, w), _alone(machine, L, w)
    g, h = (term(lambda S, x=x: total(S, x), SET_FUNCTION) for x in (w, zeroed))
    earned, kept = wrapped(machine, L, w, _of_Q(g)), term(lambda S: g(S - L), SET_FUNCTION)
    best = linears.heaviest(E, zeroed)
    proof.show(earned >= Q(h), earned >= 0, linears.heaviest(E - L, w) == best, best >= 0)
    Q.agrees(proof, kept, h, lambda S: [_L_weighs_nothing(S, L, w)])
    Q.at_least(proof, kept, why=[lambda S: [sum_is_non_negative(S - L, w)]])
    proof.step(
        "Behind the wrapper, Linear runs as on all of E with the weight 0 on L, and L is dropped "
        "from its choice (Observation D.1).",
        proof.have(earned == Q(kept), by=[wrapped_is_alone(machine, L, w, _of_Q(g))]),
    )
    proof.step("Dropping L costs nothing under those weights.", proof.have(earned >= Q(h)))
    proof.step(
        "Leaving L out of the optimum is as good as giving it the weight 0.",
        proof.have(linears.heaviest(E - L, w) == best, by=[_same_optimum(E, L, w)]),
    )
    proof.use(optimum_is_attained(E - L, g), sum_is_non_negative(optimum(E - L, g), w))


@behind_the_wrapper
def _no_chance_grows(proof: Proof, machine: Machine, L: Set, w: Weights, u: Element) -> None:
    """The wrapper only drops elements from Linear's choice."""
    proof.assume(L <= E)
    Q, holding = _alone(machine, L, w), term(lambda S: indicator(S.has(u)), SET_FUNCTION)
    goal = proof.show(wrapped(machine, L, w, _of_Q(holding)) <= Q(holding))
    Q.keeps_order(proof, holding, lambda S: holding(S - L))
    proof.step(
        "The wrapper only drops elements from Linear's choice, so no element's chance grows.",
        proof.have(goal, by=[wrapped_is_alone(machine, L, w, _of_Q(holding))]),
    )


@proof_of(wrapper_keeps_the_ratio, partial_msp_is_no_harder)
def wrapped_is_like_alone(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    """Behind the wrapper, Linear runs as on all of E with the weight 0 on L. Dropping L from its
    choice loses no weight, and leaving L out of the optimum loses none either."""

    def of_the_output(L: Term, w: Term, x: Term) -> list[Theorem]:
        if x.sort == ELEMENT:
            return [_no_chance_grows(LINEAR, L, w, x)]
        return [wrapped_is_alone(LINEAR, L, w, lambda state, Q: x(Q))]

    def of_the_weight(L: Term, w: Term) -> list[Theorem]:
        return [_keeps_the_weight(LINEAR, L, w)]

    return for_a_random_linear(proof.establish(statement, of_the_output, of_the_weight))


# The form in which the theorems of Section 1 use it.


@lemma
def padded_input(proof: Proof, A: Set, N: Set, w: Weights) -> None:
    """With the weight 0 outside A, all of E is an input with the same candidates and weights."""
    proof.assume(all_of(A <= E, N <= A, non_negative(w), weightless(A - N, w)))
    signs, zeros = (proof.have(x) for x in (non_negative(w), weightless(A - N, w)))
    padded = algorithm_10.zero_on(E - A, w)
    is_an_input = non_negative(padded), weightless(E - N, padded)
    proof.show(
        *is_an_input,
        linears.heaviest(N, padded) == linears.heaviest(N, w),
        excess(padded, N) == excess(w, N),
    )
    for formula in is_an_input:
        proof.establish(formula, lambda v: [signs(v), zeros(v)])
    proof.establish(on_elements(N, lambda v: padded(v) == w(v)))
    proof.use(_same_optimum(N, E - A, w), sums_agree(N, padded, w))
    proof.use(f_w_reads_only_its_set(padded, w, N))


@behind_the_wrapper
def wrapped_output_is_alike(
    proof: Proof, machine: Machine, A: Set, N: Set, w: Weights, g: SetFunction
) -> None:
    """Behind Algorithm 10, what Linear takes of the candidates N has the same law as if it were
    offered all of E, with the weight 0 outside A."""
    proof.is_key_to("3.2")
    proof.assume(all_of(A <= E, N <= A))
    L, of_output = E - A, within(N, g)
    Q, behind = (
        _alone(machine, L, w),
        choice(wrapper_round(machine.sorts).machine, size(E), L, A, w),
    )
    proof.show(behind(of_output) == Q(of_output))
    Q.agrees(proof, lambda S: of_output(S - L), of_output)
    proof.have(E - L == A)
    proof.use(wrapped_is_alone(machine, L, w, _of_Q(of_output)))


@erratum(
    "D.2-factor",
    "D.2",
    "Proof of Lemma D.2",
    witness="Rank 1, the weights 1 and 2, and first-fit, which earns 3/2: α = 4/3, and the "
    "line reads 3/2 ≥ 8/3.",
    repair="Divide by α.",
    on=uniform(1, 0, 1, 2, 3),
)
def ratio_on_the_wrong_side(case: Case, printed: bool) -> Relations:
    """Both displays multiply the optimum by α."""
    for linear in each_selector(case, ["first-fit"]):
        for L, w in each_partial_input(case):
            share = _share(case, linear.alone(zero_on(L, w)), zero_on(L, w))
            bound = (ratio(1, share) if printed else share) * heaviest(case, w, case.E - L)
            yield at_least(_mean_weight(linear.wrapped(L, w), w), bound, L=L)
