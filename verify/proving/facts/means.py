"""Mean operators, for outcomes of any sorts.

A mean operator takes a function of a random outcome to its mean. It has one law: a linear
inequality that holds of every outcome also holds in the mean. So it is linear, keeps order, and
keeps constants. If it is enough that the inequality holds wherever some condition does, that
condition is a *support*: it holds with chance 1.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, partial
from operator import eq, ge
from typing import Annotated, TypeAlias

from ...trusted.kernel import Theorem
from ...trusted.notions import defined, sampled, size, total
from ...trusted.terms import (
    BOOL,
    ELEMENT,
    NOTHING,
    REAL,
    SET,
    Like,
    Term,
    all_of,
    forall,
    some,
    term,
    variable,
)
from ..any_sorts import Sorts, lemma_on_states
from ..tactics import Hint, Proof, Real, Set, lemma, unfolded
from .subset_sums import sample_of_a_constant, subset_sums_are_linear
from .sums import Comparison, size_counts, sums_are_linear

Operator: TypeAlias = Annotated[Term, lambda sorts: ((*sorts, REAL), REAL)]
Support: TypeAlias = Annotated[Term, lambda sorts: (*sorts, BOOL)]
Function: TypeAlias = Annotated[Term, lambda sorts: (*sorts, REAL)]
ForEachElement: TypeAlias = Annotated[Term, lambda sorts: (ELEMENT, *sorts, REAL)]
ForEachSet: TypeAlias = Annotated[Term, lambda sorts: (SET, *sorts, REAL)]
#: A number times a function of the outcome.
Summand: TypeAlias = tuple[Like, Like]


def operator(sorts: Sorts, mean: Callable[[Term], Like]) -> Term:
    """The term that takes a function K of an outcome of these sorts to mean(K)."""
    return term(mean, ((*sorts, REAL), REAL))


def _outcome_sorts(m: Term) -> Sorts:
    return tuple(m.sort[0][:-1])


def anywhere(*_: Term) -> bool:
    """The support that says nothing."""
    return True


def average(S: Term, g: Like) -> Term:
    """The mean of g on a uniformly random element of S."""
    return total(S, g) / size(S)


def _on(support: Term, holds: Callable[..., Term]) -> Term:
    return forall(support.sort[:-1], lambda *s: support(*s) >> holds(*s))


@cache
def _is_mean_on(sorts: Sorts) -> Term:
    function = (*sorts, REAL)
    m, support = variable("m", (function, REAL)), variable("support", (*sorts, BOOL))

    def keeps(g: Term, x: Term, h: Term, y: Term, k: Term, z: Term) -> Term:
        always = _on(support, lambda *s: g(*s) >= x * h(*s) + y * k(*s) + z)
        return always >> (m(g) >= x * m(h) + y * m(k) + z)

    return defined("is_mean_on", [m, support], forall([function, REAL] * 3, keeps))


def is_mean_on(m: Term, support: Like = anywhere) -> Term:
    return _is_mean_on(_outcome_sorts(m))(m, support)


def follows(goal: Term, *facts: Theorem) -> Theorem:
    """A step about sets and functions, from these facts alone."""
    return Proof("a step about means").have(goal, by=facts)


def conclusion(theorem: Theorem, *premises: Theorem) -> Theorem:
    """From A ⇒ B ⇒ C, and A and B, conclude C."""
    goal = theorem.goal
    for _ in premises:
        goal = goal.args[1]
    return follows(goal, theorem, *premises)


def premises_and_conclusion(formula: Term) -> list[Term]:
    """A, B and C, for A ⇒ B ⇒ C."""
    if formula.op != "implies":
        return [formula]
    return [formula.args[0], *premises_and_conclusion(formula.args[1])]


@dataclass(frozen=True)
class Mean:
    """A mean operator, with the theorem `is_mean_on(operator, support)`.

    Each method adds its result to the proof, whose facts must give the premises of that theorem if
    it has any. The hints `why` get an outcome in the support.
    """

    theorem: Theorem

    @property
    def operator(self) -> Term:
        return premises_and_conclusion(self.theorem.goal)[-1].args[1]

    @property
    def support(self) -> Term:
        return premises_and_conclusion(self.theorem.goal)[-1].args[2]

    @cached_property
    def law(self) -> Theorem:
        """For all g, x, h, y, k, z: if g ≥ x·h + y·k + z on the support, then so in the mean."""
        definition = unfolded(self.theorem.goal)
        return follows(definition.goal.args[1], definition, self.theorem)

    def __call__(self, g: Like) -> Term:
        return self.operator(g)

    def agrees(self, proof: Proof, g: Like, h: Like, *why: Hint) -> Theorem:
        """m(g) = m(h)."""
        return self._by(proof, self.instance(means_agree, g, h), why)

    def keeps_order(self, proof: Proof, g: Like, h: Like, *why: Hint) -> Theorem:
        """m(g) ≥ m(h)."""
        return self._by(proof, self.linear(ge, g, 1, h, 0, h, 0), why, self(g) >= self(h))

    def at_least(
        self, proof: Proof, g: Like, *summands: Summand, plus: Like = 0, why: Sequence[Hint] = ()
    ) -> Theorem:
        """m(g) ≥ x·m(h) + y·m(k) + plus, for up to two summands (x, h) and (y, k)."""
        (x, h), (y, k) = [*summands, (0, g), (0, g)][:2]
        return self._by(proof, self.linear(ge, g, x, h, y, k, plus), why)

    def equals(
        self, proof: Proof, g: Like, *summands: Summand, plus: Like = 0, why: Sequence[Hint] = ()
    ) -> Theorem:
        """The same as an equation."""
        (x, h), (y, k) = [*summands, (0, g), (0, g)][:2]
        return self._by(proof, self.linear(eq, g, x, h, y, k, plus), why)

    def at_most(self, proof: Proof, g: Like, bound: Like, *why: Hint) -> Theorem:
        """m(g) ≤ bound, for a number."""
        self.keeps_order(proof, lambda *_: bound, g, *why)
        return proof.have(self(g) <= bound, by=[self.equals(proof, lambda *_: bound, plus=bound)])

    def of_a_sum(self, proof: Proof, S: Term, t: Like) -> Theorem:
        """The mean of the sum of t(u, outcome) over u ∈ S is the sum of the means."""
        return self._by(proof, self.instance(_mean_of_a_sum, S, t))

    def of_an_average(self, proof: Proof, S: Term, t: Like) -> Theorem:
        """The same for the average over S, if S is not empty."""
        rule = self.instance(_mean_of_an_average, S, t)
        return self._by(proof, rule, goal=rule.goal.args[1])

    def of_a_sample(self, proof: Proof, A: Term, rate: Like, t: Like) -> Theorem:
        """The same for the mean of t(F, outcome) on a sample F of A."""
        return self._by(proof, self.instance(_mean_of_a_sample, A, rate, t))

    def linear(self, compare: Comparison, *values: Like) -> Theorem:
        """`_means_are_linear` at g, x, h, y, k and z."""
        sorts = _outcome_sorts(self.operator)
        return _means_are_linear(sorts, compare, self.operator, self.support, *values)

    def instance(self, rule: Callable[..., Theorem], *values: Like) -> Theorem:
        """A lemma on any mean, for this one."""
        return rule(_outcome_sorts(self.operator), self.operator, self.support, *values)

    def _by(
        self, proof: Proof, rule: Theorem, why: Sequence[Hint] = (), goal: Term | None = None
    ) -> Theorem:
        *premises, result = premises_and_conclusion(rule.goal)
        always = [proof.establish(x, *why) for x in premises if x.op == "forall"]
        context = proof if self.theorem.goal.op == "implies" else Proof("a step about means")
        facts = [*always, rule, self.theorem]
        return proof.know(context.have(result if goal is None else goal, by=facts))


@lemma_on_states
def means_agree(
    proof: Proof, sorts: Sorts, m: Operator, I: Support, g: Function, h: Function
) -> None:
    mean = Mean(proof.assume(is_mean_on(m, I)))
    always = proof.assume(_on(I, lambda *s: g(*s) == h(*s)))
    proof.show(m(g) == m(h))
    for one, other in ((g, h), (h, g)):
        law = mean.linear(ge, one, 1, other, 0, one, 0)
        proof.apply(law, lambda *s: [always(*s)])


@lemma
def _negated(proof: Proof, x: Real, h: Real) -> None:
    """A minus sign can be taken out of a product."""
    proof.calculate(proof.show(-x * h == -(x * h)))


@lemma_on_states
def _means_are_linear(
    proof: Proof,
    sorts: Sorts,
    compare: Comparison,
    m: Operator,
    I: Support,
    g: Function,
    x: Real,
    h: Function,
    y: Real,
    k: Function,
    z: Real,
) -> None:
    """With `ge` this is the law. For an equation, also take the law for −g, and
    m(g) + m(−g) ≤ m(0) ≤ 0."""
    mean = Mean(proof.assume(is_mean_on(m, I)))
    always = proof.assume(_on(I, lambda *s: compare(g(*s), x * h(*s) + y * k(*s) + z)))
    proof.show(compare(m(g), x * m(h) + y * m(k) + z))
    if compare is ge:
        proof.use(mean.law(g, x, h, y, k, z))
        return
    law = partial(mean.linear, ge)
    minus_g, zero = term(lambda *s: -g(*s), g.sort), term(lambda *_: 0, g.sort)

    def at(*s: Term) -> None:
        proof.have(proof.wanted, by=[always(*s), _negated(x, h(*s)), _negated(y, k(*s))])

    proof.apply(law(g, x, h, y, k, z), at)
    proof.apply(law(minus_g, -x, h, -y, k, -z), at)
    proof.apply(law(zero, 1, g, 1, minus_g, 0))
    proof.apply(law(zero, 2, zero, 0, zero, 0))
    proof.use(_negated(x, m(h)), _negated(y, m(k)))


@lemma_on_states
def _mean_of_a_sum(
    proof: Proof, sorts: Sorts, m: Operator, I: Support, S: Set, t: ForEachElement
) -> None:
    def sum_on(S: Term) -> Term:
        return term(lambda *s: total(S, lambda u: t(u, *s)), m.sort[0])

    mean, u = Mean(proof.assume(is_mean_on(m, I))), some(S)
    means = total(S, lambda u: m(lambda *s: t(u, *s)))
    goal = proof.show(m(sum_on(S)) == means)
    proof.use(unfolded(means), proof.induct_on(S)(u))
    summands: list[Summand] = [(1, lambda *s: t(u, *s)), (1, sum_on(S - u))]
    for case, parts in ((S.has(u), summands), (~S.has(u), [])):
        with proof.given(case):
            mean.equals(proof, sum_on(S), *parts, why=[lambda *s: [unfolded(sum_on(S)(*s))]])
            proof.have(goal)


@lemma
def sum_is_size_times_average(proof: Proof, S: Set, x: Real) -> None:
    """x stands for a sum over S."""
    proof.assume(S != NOTHING)
    proof.have(size(S) >= 1, by=[size_counts(S)])
    proof.calculate(proof.show(size(S) >= 1, x == size(S) * (x / size(S))))


@lemma
def _divided(proof: Proof, x: Real, n: Real) -> None:
    """Dividing by a size is multiplying by its inverse."""
    proof.assume(n >= 1)
    proof.calculate(proof.show(x / n == 1 / n * x))


@lemma_on_states
def _mean_of_an_average(
    proof: Proof, sorts: Sorts, m: Operator, I: Support, S: Set, t: ForEachElement
) -> None:
    mean, n = Mean(proof.assume(is_mean_on(m, I))), size(S)
    proof.assume(S != NOTHING)
    summed = term(lambda *s: total(S, lambda u: t(u, *s)), m.sort[0])
    means = total(S, lambda u: m(lambda *s: t(u, *s)))
    proof.show(m(lambda *s: summed(*s) / n) == means / n)
    proof.have(n >= 1, by=[size_counts(S)])

    def divides(*s: Term) -> None:
        proof.have(proof.wanted, by=[_divided(summed(*s), n)])

    mean.equals(proof, lambda *s: summed(*s) / n, (1 / n, summed), why=[divides])
    proof.use(mean.of_a_sum(proof, S, t), _divided(means, n))


@lemma_on_states
def _mean_of_a_sample(
    proof: Proof, sorts: Sorts, m: Operator, I: Support, A: Set, q: Real, t: ForEachSet
) -> None:
    def on_a_sample(A: Term, t: Term) -> Term:
        return term(lambda *s: sampled(A, q, lambda F: t(F, *s)), m.sort[0])

    mean, u = Mean(proof.assume(is_mean_on(m, I))), some(A)
    means, with_u = (
        sampled(A, q, lambda F: m(lambda *s: t(F, *s))),
        term(lambda F, *s: t(F + u, *s), t.sort),
    )
    goal, without = proof.show(m(on_a_sample(A, t)) == means), proof.induct_on(A)
    proof.use(unfolded(means), without(u), without(u, t=with_u))

    def by_definition(*s: Term) -> None:
        proof.have(proof.wanted, by=[unfolded(on_a_sample(A, t)(*s))])

    tosses = [(q, on_a_sample(A - u, with_u)), (1 - q, on_a_sample(A - u, t))]
    for case, parts in ((A.has(u), tosses), (~A.has(u), [(1, lambda *s: t(NOTHING, *s))])):
        with proof.given(case):
            mean.equals(proof, on_a_sample(A, t), *parts, why=[by_definition])
            proof.have(goal)


def _by_its_law(proof: Proof, goal: Term, why: Hint) -> None:
    definition = unfolded(goal)
    proof.know(follows(goal, definition, proof.establish(definition.goal.args[1], why)))


@lemma
def _divides_an_inequality(
    proof: Proof, n: Real, G: Real, x: Real, H: Real, y: Real, K: Real, z: Real
) -> None:
    """An inequality between sums holds between their averages."""
    excess = G - (x * H + y * K + z * n)
    proof.assume(all_of(n >= 1, excess >= 0))
    goal = proof.show(G / n >= x * (H / n) + y * (K / n) + z)
    proof.calculate(goal.args[0] - goal.args[1] == excess / n)
    proof.use(Proof("a quotient").calculate(all_of(n >= 1, excess >= 0) >> (excess / n >= 0)))


@lemma
def average_is_a_mean(proof: Proof, S: Set) -> None:
    """The average over a non-empty set is a mean."""
    proof.assume(S != NOTHING)
    proof.have(size(S) >= 1, by=[size_counts(S)])

    def linear(g: Term, x: Term, h: Term, y: Term, k: Term, z: Term) -> None:
        G, H, K = (total(S, summand) for summand in (g, h, k))
        divided = _divides_an_inequality(size(S), G, x, H, y, K, z)
        proof.have(proof.wanted, by=[sums_are_linear(ge, S, g, x, h, y, k, z), divided])

    goal = proof.show(is_mean_on(operator((ELEMENT,), lambda g: average(S, g)), S.has))
    _by_its_law(proof, goal, linear)


@lemma
def sample_is_a_mean(proof: Proof, A: Set, q: Real) -> None:
    """The mean on a sample keeps the linear inequalities that hold on every subset."""
    proof.assume(all_of(q >= 0, q <= 1))
    one = term(lambda _: 1, (SET, REAL))
    proof.apply(sample_of_a_constant(A, q, one, 1))
    proof.have(sampled(A, q, one) == 1)

    def linear(g: Term, x: Term, h: Term, y: Term, k: Term, z: Term) -> None:
        always, wanted = proof.latest, proof.wanted
        sums = subset_sums_are_linear(A, q, 1 - q, g, x, h, y, k, z, one)
        proof.apply(sums, lambda S: [always(S)])
        proof.calculate(z * sampled(A, q, one) == z)
        proof.have(wanted)

    goal = proof.show(is_mean_on(operator((SET,), lambda g: sampled(A, q, g)), lambda S: S <= A))
    _by_its_law(proof, goal, linear)
