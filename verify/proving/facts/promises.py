"""A Linear with its promises, on the inputs that the reduction can give it.

The lemmas on one input speak only of the mean over Linear's choice Q, so they serve every form of
Linear.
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
    k,
    α,
    ν,
    π,
)
from ...trusted.notions import SET_FUNCTION, WEIGHTS, E, non_negative, size, union_of
from ...trusted.terms import NOTHING, SET, Like, Term, all_of, bind, term, variable
from ..tactics import Proof
from .machine_loops import Machine
from .machines import choice_mean
from .means import follows
from .random_subsets import MEAN, a_law_has_a_mean, is_mean, mean_under
from .selections import image_is_random, output_has_all_the_weight, weightless
from .sums import size_counts


class Promises(NamedTuple):
    """What Linear promises. With `union`, its choice is the union of its k sets."""

    kept: tuple[Promise, ...]
    union: bool = False

    @property
    def floor(self) -> tuple[Term, Term]:
        """γ and q, such that E f(Q ∩ N) ≥ γ · w(OPT_w(N)) − q · (w(N) − f_w(N)) on every input."""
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


def on_one_input(
    proof: Proof, promises: Promises, mean: Term, A: Term, N: Term, seen: Term, w: Term
) -> tuple[Term, Input, Theorem]:
    """The premises of a lemma on one input, and the facts that need no promise. `seen` is the set
    of candidates on which the random optimum, the k sets or the share b may depend.

    The result is the mean over Linear's choice, the input, and what is known of α, q and k.
    """
    x, g = Input(A, seen, w), variable("g", SET_FUNCTION)
    meaning = "the mean over the set Q that Linear takes, if it is offered A with the weights w"
    proof.let("𝔼[{g:Q}]", mean(g), meaning, g, is_defined_in_words=True)
    numbers, choice = proof.assume(promises.numbers), promises.choice(mean, x)
    proof.assume(all_of(is_mean(mean, A), promises.hold(mean, x)))
    proof.assume(facing(A, N, w))
    if promises.union:
        proof.use(a_law_has_a_mean(Ω, x.law(π)))
        seeds = mean_under(Ω, x.law(π))
        proof.use(image_is_random(Ω, seeds, A, lambda s: union_of(I, x.sets(s))))
    proof.use(output_has_all_the_weight(A, choice, N, w))
    return choice, x, numbers


def random_optimum(proof: Proof, x: Input, N: Term) -> Term:
    other = mean_under(x.A, x.law(ν))
    proof.use(a_law_has_a_mean(x.A, x.law(ν)))
    proof.use(output_has_all_the_weight(x.A, other, N, x.w))
    return other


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
        """A lemma that begins with `on_one_input`, with only the premise `facing`. Behind
        Algorithm 10, A is E."""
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
