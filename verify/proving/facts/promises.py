"""Each promise about Linear puts a floor under its output, on every input:

E f(Q ∩ N) ≥ γ · w(OPT_w(N)) − q · (w(N) − f_w(N)).

The lemmas speak only of the mean over Linear's choice Q, so they serve every form of Linear.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from ...language.promises import Promise
from ...trusted.kernel import Theorem, assume, generalise
from ...trusted.meanings import linears
from ...trusted.meanings.linears import (
    ANY_LAW,
    LINEAR,
    ON_Q_ALONE,
    WRAPPED,
    Ω,
    I,
    Input,
    Selector,
    demands,
    heaviest,
    k,
    α,
    ν,
    π,
)
from ...trusted.notions import SET_FUNCTION, WEIGHTS, E, f, non_negative, size, total, union_of
from ...trusted.terms import NOTHING, SET, Like, Term, all_of, bind, term, variable
from ..tactics import Proof, Set, Weights, lemma
from . import selections
from .arithmetic import add_up, algebra
from .machine_loops import Machine
from .machines import choice_mean
from .means import follows
from .random_subsets import MEAN, Mean, a_law_has_a_mean, is_mean, mean_under
from .selections import excess, weightless, within
from .sums import size_counts


class Promises(NamedTuple):
    """What Linear promises. With `union`, its choice is the union of its k sets."""

    kept: tuple[Promise, ...]
    union: bool = False

    @property
    def floor(self) -> tuple[Term, Term]:
        """γ and q."""
        if Promise.K_SETS in self.kept and not self.union:
            return 1 / α / k, 1 / k
        if Promise.OPTIMUM in self.kept or Promise.VARYING in self.kept:
            return 1 / α, 1 / α
        return 1 / α, linears.q if Promise.RARE in self.kept else term(1)

    @property
    def numbers(self) -> Term:
        """What the lemmas need of α, q and k."""
        ranges = {Promise.RARE: linears.RANGES[Promise.RARE], Promise.K_SETS: k >= 1}
        return all_of(α >= 1, *(ranges[x] for x in self.kept if x in ranges))

    def hold(self, mean: linears.Mean, x: Input) -> Term:
        return all_of(*(y for promise in self.kept for y in demands(promise, x, mean)))

    def choice(self, mean: Term, x: Input) -> Term:
        return term(x.union, MEAN) if self.union else mean


def facing(A: Term, N: Term, w: Term) -> Term:
    """An input that the reduction can give to Linear."""
    return all_of(A <= E, N <= A, non_negative(w), weightless(A - N, w))


class _Setting(NamedTuple):
    #: The mean over Linear's choice.
    choice: Term
    x: Input
    numbers: Theorem


def _about(
    proof: Proof, promises: Promises, mean: Term, A: Term, N: Term, seen: Term, w: Term
) -> _Setting:
    """The premises of each lemma below, and the facts that need no promise. `seen` is the set of
    candidates on which the random optimum, the k sets or the share b may depend."""
    x, g = Input(A, seen, w), variable("g", SET_FUNCTION)
    meaning = "the mean over the set Q that Linear takes, if it is offered A with the weights w"
    proof.let("𝔼[{g:Q}]", mean(g), meaning, g, is_defined_in_words=True)
    numbers, choice = proof.assume(promises.numbers), promises.choice(mean, x)
    proof.assume(all_of(is_mean(mean, A), promises.hold(mean, x)))
    proof.assume(facing(A, N, w))
    if promises.union:
        proof.use(a_law_has_a_mean(Ω, x.law(π)))
        seeds = mean_under(Ω, x.law(π))
        proof.use(selections.image_is_random(Ω, seeds, A, lambda s: union_of(I, x.sets(s))))
    proof.use(selections.output_has_all_the_weight(A, choice, N, w))
    return _Setting(choice, x, numbers)


def _random_optimum(proof: Proof, x: Input, N: Term) -> Term:
    other = mean_under(x.A, x.law(ν))
    proof.use(a_law_has_a_mean(x.A, x.law(ν)))
    proof.use(selections.output_has_all_the_weight(x.A, other, N, x.w))
    return other


@lemma
def weighs_its_share(
    proof: Proof, promises: Promises, mean: Mean, A: Set, N: Set, seen: Set, w: Weights
) -> None:
    """Only the candidates N have weight, so Linear earns its share of the optimum within N."""
    proof.is_key_to("A.8" if Promise.OPTIMUM in promises.kept else "4.7")
    Q, x, numbers = _about(proof, promises, mean, A, N, seen, w)
    kept = within(N, lambda S: total(S, w))
    goal = proof.show(Q(kept) >= 1 / α * heaviest(N, w))
    if Promise.OPTIMUM in promises.kept:
        other = _random_optimum(proof, x, N)
        proof.use(selections.weights_keep_up(N, A, Q, other, w, 1 / α))
        steps = (1, Q(kept) >= 1 / α * other(kept)), (1 / α, other(kept) >= heaviest(N, w))
        proof.step(
            "On one input, Linear takes each element with 1/α of its chance of lying in the "
            "random optimum. Sum the weights with these chances.",
            proof.have(steps[0][1]),
        )
        add_up(proof, goal, *steps, signs=numbers)
    proof.step(
        "On one input, only the candidates N have weight. So Linear earns its share within N.",
        proof.have(goal),
    )


@lemma
def has_its_excess(
    proof: Proof, promises: Promises, mean: Mean, A: Set, N: Set, seen: Set, w: Weights
) -> None:
    """The excess w − f_w of the output is at most that of N, and q times that if picks are rare."""
    is_rare = Promise.RARE in promises.kept
    if is_rare:
        proof.is_key_to("4.13")
    Q = _about(proof, promises, mean, A, N, seen, w).choice
    goal = proof.show(promises.floor[1] * excess(w, N) >= Q(within(N, lambda S: excess(w, S))))
    if is_rare:
        proof.use(selections.rare_output_has_little_excess(A, Q, N, w, linears.q))
        proof.cite(
            "On one input, the excess w − f_w is monotone (Observation 4.11) and supermodular "
            "(Property 2.2). No element lies in Q with a chance above q, so Lemma 4.12 applies.",
            proof.have(goal),
        )
    else:
        proof.use(selections.output_has_less_excess(A, Q, N, w))


@lemma
def is_valuable(
    proof: Proof, promises: Promises, mean: Mean, A: Set, N: Set, seen: Set, w: Weights
) -> None:
    """f ≥ f_w = w − excess, and f_w ≥ 0, in the mean over Linear's choice."""
    Q = _about(proof, promises, mean, A, N, seen, w).choice
    values = selections.output_is_worth_its_weight(A, Q, N, w)
    proof.cite(
        "On one input, a set is worth at least its f_w (Property 2.1). That is its weight less its "
        "excess, and it is not negative (Property 2.2).",
        proof.have(proof.show(values.goal.args[1].args[1]), by=[values]),
    )


@lemma
def is_above_the_floor(
    proof: Proof, promises: Promises, mean: Mean, A: Set, N: Set, seen: Set, w: Weights
) -> None:
    """The output is worth its weight less its excess, and the promise bounds both."""
    Q, x, numbers = _about(proof, promises, mean, A, N, seen, w)
    (γ, q), here = promises.floor, (mean, A, N, seen, w)
    value, best, spare = Q(within(N, f)), heaviest(N, w), excess(w, N)
    both = proof.show(goal := value >= γ * best - q * spare, value >= 0)
    proof.use(selections.output_is_worth_its_weight(A, Q, N, w))

    if Promise.K_SETS in promises.kept and not promises.union:
        # Lemma 4.15: k times the output is worth the union.
        seeds = mean_under(Ω, x.law(π))
        proof.use(a_law_has_a_mean(Ω, x.law(π)), size_counts(I))
        proof.use(proof.have(linears.outputs_one_of_the_sets(Q, x))(within(N, f)))
        proof.use(selections.sets_outweigh_their_union(Ω, seeds, I, lambda s, i: x.sets(s)(i), N))
        of_the_union = is_above_the_floor(Promises(promises.kept, union=True), *here)
        scaled = proof.have(k * value >= 1 / α * best - spare, by=[of_the_union])
        proof.know(algebra(goal, scaled, numbers))
        why = "Q is worth 1/k of the union of the k sets (Lemma 4.15), which is α-competitive"
    elif Promise.OPTIMUM in promises.kept:
        optimum = _random_optimum(proof, x, N)
        other = optimum(within(N, lambda S: total(S, w)))
        proof.use(selections.values_keep_up(N, A, Q, optimum, w, γ))
        proof.use(algebra(all_of(0 <= γ, γ <= 1), numbers))
        add_up(proof, goal, (1, value >= γ * (other - spare)), (γ, other >= best), signs=numbers)
        why = "each element brings Q its gain under f_w with 1/α of its chance in the optimum"
    elif Promise.VARYING in promises.kept:
        # The floor is b times one number. If that is negative, the output is still not.
        b = linears.b(*x)
        proof.use(algebra(γ > 0, numbers), selections.rare_output_has_little_excess(A, Q, N, w, b))
        facts = proof.have(value >= b * best - b * spare, value >= 0, b >= γ, γ > 0)
        proof.know(algebra(goal, facts))
        why = "Q has the share b of the best weight, and at most the share b of the excess of N"
    else:
        proof.use(weighs_its_share(promises, *here), has_its_excess(promises, *here))
        source = "Corollary 4.13" if Promise.RARE in promises.kept else "Observation 4.11"
        why = f"the promise bounds the weight (Observation 4.7), and {source} the excess"
    proof.cite(
        "Fix the candidates N and their weights w. A set is worth at least its weight less its "
        f"excess w − f_w (Property 2.1), and never less than 0. Here {why}.",
        proof.have(both),
    )


@dataclass(frozen=True, eq=False)
class Linear:
    """A Linear, with the theorems that it keeps its promises."""

    selector: Selector
    promises: Promises
    #: What is known of α, q and k.
    numbers: Theorem
    #: For each promise, or for all at once: that it holds on the selector's inputs.
    kept: Sequence[Theorem]
    #: The machine that makes the choice. A Linear of Section 4 has none, but a law.
    machine: Machine | None
    #: The values of α, q, the random optimum and the share b, if they are known.
    values: Mapping[Term, Like] = field(default_factory=dict)

    @property
    def floor(self) -> tuple[Term, Term]:
        γ, q = (with_values(self.values, x) for x in self.promises.floor)
        return γ, q

    def choice(self, x: Input) -> Term:
        return self.promises.choice(term(self.selector.on(x), MEAN), x)

    def by(self, rule: Callable[..., Theorem], A: Term, N: Term, w: Term) -> Theorem:
        """One of the lemmas above, with only the premise `facing`. Behind Algorithm 10, A is E."""
        return _on_an_input(self, rule)(A, N, w)

    def facts_on(self, x: Input) -> list[Theorem]:
        """That its choice is a random subset, and keeps the promises."""
        on_E = self.selector is WRAPPED
        facts = [promise(x.w) if on_E else promise(*x) for promise in self.kept]
        if self.machine is None:
            return [*facts, a_law_has_a_mean(x.A, x.law(linears.μ))]
        L = NOTHING if on_E else E - x.A
        return [*facts, choice_mean(self.machine, size(E), L, x.A, x.w).law]


def with_values(values: Mapping[Term, Like], t: Term) -> Term:
    return bind([*values], t)(*values.values()) if values else t


@cache
def _on_an_input(linear: Linear, rule: Callable[..., Theorem]) -> Theorem:
    variables = A, N, w = variable("A", SET), variable("N", SET), variable("w", WEIGHTS)
    x = Input(E, E, w) if linear.selector is WRAPPED else Input(A, N, w)
    instance = rule(linear.promises, term(linear.selector.on(x), MEAN), x.A, N, x.N, w)
    if linear.values:
        instance = generalise([*linear.values], instance)(*linear.values.values())
    goal = instance.goal.args[1].args[1]
    return generalise(variables, follows(goal, instance, linear.numbers, *linear.facts_on(x)))


@cache
def linear_of(given: Term, selector: Selector, union: bool = False) -> Linear:
    """The Linear of a statement, of which `given` is the premise."""
    parts, premise = set(given.args), assume(given)
    promises = [x for x in Promise if x not in ON_Q_ALONE and selector.keeps(x) in parts]
    formulas = [*map(selector.keeps, promises), *[selector.is_random] * (selector is ANY_LAW)]
    numbers = [x for x in given.args if x.free <= {α, linears.q}] + [k >= 1] * (I in given.free)
    return Linear(
        selector,
        Promises(tuple(promises), union),
        follows(all_of(*numbers), premise, size_counts(I)),
        [follows(formula, premise) for formula in formulas],
        None if selector is ANY_LAW else LINEAR,
    )
