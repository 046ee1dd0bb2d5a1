"""Each promise about Linear puts a floor under its output, on every input:

E f(Q ∩ N) ≥ γ · w(OPT_w(N)) − q · (w(N) − f_w(N)).
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

from ...language.promises import Promise
from ...trusted.kernel import Theorem, assume
from ...trusted.meanings import linears
from ...trusted.meanings.linears import (
    ANY_LAW,
    ANY_STRATEGY,
    Ω,
    I,
    Input,
    Selector,
    heaviest,
    k,
    α,
    ν,
    π,
)
from ...trusted.notions import E, f, non_negative, size, total, union_of
from ...trusted.programs.streams import begin
from ...trusted.terms import Term, all_of, term
from ..tactics import Proof, Set, Weights, lemma
from . import selections
from .arithmetic import add_up, algebra
from .orders import offers_have_a_mean
from .random_subsets import MEAN, a_law_has_a_mean, is_mean, mean_under
from .selections import excess, weightless, within


@dataclass(frozen=True, eq=False)
class Linear:
    """The Linear of a statement. With `union`, its choice is the union of its k sets."""

    given: Term
    selector: Selector
    union: bool

    def keeps(self, promise: Promise) -> bool:
        return self.selector.keeps(promise) in set(self.given.args)

    def choice(self, x: Input) -> Term:
        return term(x.union if self.union else self.selector.on(x), MEAN)

    def promised(self, promise: Promise, x: Input) -> Theorem:
        return _part(self.given, self.selector.keeps(promise))(*x)

    @property
    def numbers(self) -> Theorem:
        """What is known of α, q and k."""
        return _numbers(self.given)

    @property
    def floor(self) -> tuple[Term, Term]:
        """γ and q."""
        if self.keeps(Promise.K_SETS) and not self.union:
            return 1 / α / k, 1 / k
        if self.keeps(Promise.OPTIMUM) or self.keeps(Promise.VARYING):
            return 1 / α, 1 / α
        return 1 / α, linears.q if self.keeps(Promise.RARE) else term(1)


@cache
def linear_of(given: Term, selector: Selector, union: bool = False) -> Linear:
    return Linear(given, selector, union)


@cache
def _part(given: Term, part: Term) -> Theorem:
    return Proof("the premise on Linear").have(part, by=[assume(given)])


@cache
def _numbers(given: Term) -> Theorem:
    facts = [x for x in given.args if x.free <= {α, linears.q}] + [k >= 1] * (I in given.free)
    sets = [selections.there_is_a_set(I)] * (I in given.free)
    return Proof("the premise on Linear").have(*facts, by=[assume(given), *sets])


def facing(proof: Proof, A: Term, N: Term, w: Term) -> Input:
    """An input that the reduction can give to Linear."""
    proof.assume(all_of(A <= E, N <= A, non_negative(w), weightless(A - N, w)))
    return Input(A, N, w)


@lemma
def choice_is_random(proof: Proof, linear: Linear, A: Set, N: Set, w: Weights) -> None:
    proof.assume(all_of(A <= E, non_negative(w)))
    x = Input(A, N, w)
    proof.show(is_mean(linear.choice(x), A))
    if linear.union:
        seeds = mean_under(Ω, x.law(π))
        proof.use(linear.promised(Promise.K_SETS, x), a_law_has_a_mean(Ω, x.law(π)))
        proof.use(selections.image_is_random(Ω, seeds, A, lambda s: union_of(I, x.sets(s))))
    elif linear.selector is ANY_STRATEGY:
        proof.use(_part(linear.given, ANY_STRATEGY.is_random))
        proof.use(offers_have_a_mean(A, begin(size(E), E - A), w))
    else:
        proof.use(_part(linear.given, ANY_LAW.is_random)(*x), a_law_has_a_mean(A, x.law(linears.μ)))


def _about(proof: Proof, linear: Linear, x: Input) -> Term:
    """The facts that need no promise. It gives the mean over Linear's choice."""
    mean = linear.choice(x)
    proof.use(choice_is_random(linear, *x), linear.numbers)
    for fact in (selections.output_has_all_the_weight, selections.output_is_worth_its_weight):
        proof.use(fact(x.A, mean, x.N, x.w))
    return mean


def _follows_an_optimum(proof: Proof, linear: Linear, x: Input) -> Term:
    proof.use(linear.promised(Promise.OPTIMUM, x), a_law_has_a_mean(x.A, x.law(ν)))
    other = mean_under(x.A, x.law(ν))
    proof.use(selections.output_has_all_the_weight(x.A, other, x.N, x.w))
    return other


@lemma
def output_weighs_its_share(proof: Proof, linear: Linear, A: Set, N: Set, w: Weights) -> None:
    """Observations 4.7 and A.8."""
    mean, kept = (
        _about(proof, linear, x := facing(proof, A, N, w)),
        within(N, lambda S: total(S, w)),
    )
    goal = proof.show(mean(kept) >= 1 / α * heaviest(N, w))
    if linear.keeps(Promise.OPTIMUM):
        other = _follows_an_optimum(proof, linear, x)
        proof.use(selections.weights_keep_up(N, A, mean, other, w, 1 / α))
        steps = (1, mean(kept) >= 1 / α * other(kept)), (1 / α, other(kept) >= heaviest(N, w))
        add_up(proof, goal, *steps, signs=linear.numbers)
    else:
        proof.use(linear.promised(Promise.K_SETS if linear.union else Promise.COMPETITIVE, x))


@lemma
def output_has_its_excess(proof: Proof, linear: Linear, A: Set, N: Set, w: Weights) -> None:
    """Corollary 4.13, or Observation 4.11 with q = 1."""
    mean = _about(proof, linear, x := facing(proof, A, N, w))
    proof.show(linear.floor[1] * excess(w, N) >= mean(within(N, lambda S: excess(w, S))))
    if linear.keeps(Promise.RARE):
        proof.use(linear.promised(Promise.RARE, x))
        proof.use(selections.rare_output_has_little_excess(A, mean, N, w, linears.q))
    else:
        proof.use(selections.output_has_less_excess(A, mean, N, w))


@lemma
def output_is_valuable(proof: Proof, linear: Linear, A: Set, N: Set, w: Weights) -> None:
    """f ≥ f_w = w − excess, and f_w ≥ 0, in the mean over Linear's choice."""
    mean = _about(proof, linear, facing(proof, A, N, w))
    proof.show(selections.output_is_worth_its_weight(A, mean, N, w).goal.args[1].args[1])


@lemma
def output_is_above_the_floor(proof: Proof, linear: Linear, A: Set, N: Set, w: Weights) -> None:
    mean, (γ, q) = _about(proof, linear, x := facing(proof, A, N, w)), linear.floor
    value, best, spare = mean(within(N, f)), heaviest(N, w), excess(w, N)
    proof.show(goal := value >= γ * best - q * spare, value >= 0)

    if linear.keeps(Promise.K_SETS) and not linear.union:
        # Lemma 4.15: k times the output is worth the union.
        union, seeds = linear_of(linear.given, linear.selector, True), mean_under(Ω, x.law(π))
        proof.use(
            linear.promised(Promise.K_SETS, x), a_law_has_a_mean(Ω, x.law(π)), assume(linear.given)
        )
        proof.use(proof.have(linears.outputs_one_of_the_sets(mean, x))(within(N, f)))
        proof.use(selections.sets_outweigh_their_union(Ω, seeds, I, lambda s, i: x.sets(s)(i), N))
        scaled = proof.have(
            k * value >= 1 / α * best - spare, by=[output_is_above_the_floor(union, *x)]
        )
        proof.know(algebra(goal, scaled, linear.numbers))
    elif linear.keeps(Promise.OPTIMUM):
        other = _follows_an_optimum(proof, linear, x)(within(N, lambda S: total(S, w)))
        proof.use(selections.values_keep_up(N, A, mean, mean_under(A, x.law(ν)), w, γ))
        proof.use(algebra(all_of(0 <= γ, γ <= 1), linear.numbers))
        steps = (1, value >= γ * (other - spare)), (γ, other >= best)
        add_up(proof, goal, *steps, signs=linear.numbers)
    elif linear.keeps(Promise.VARYING):
        # The floor is b times one number. If that is negative, the output is still not.
        b = linears.b(*x)
        proof.use(linear.promised(Promise.VARYING, x), algebra(γ > 0, linear.numbers))
        proof.use(selections.rare_output_has_little_excess(A, mean, N, w, b))
        facts = proof.have(value >= b * best - b * spare, value >= 0, b >= γ, γ > 0)
        proof.know(algebra(goal, facts))
    else:
        proof.use(output_weighs_its_share(linear, *x), output_has_its_excess(linear, *x))
