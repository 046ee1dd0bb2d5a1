"""Sums over the subsets of a set, such as the mean on a sample."""

from __future__ import annotations

from collections.abc import Callable
from operator import eq
from typing import Annotated, TypeAlias

from smsp_ref.chance import HALF

from ...printing.notation import name_of
from ...trusted.notions import SET_FUNCTION, over_subsets, sampled, total
from ...trusted.terms import ELEMENT, NOTHING, REAL, SET, Term, all_of, forall, some, term
from ..tactics import Element, Proof, Real, Set, SetFunction, lemma, unfolded

Summands: TypeAlias = Annotated[Term, (ELEMENT, SET, REAL)]


def on_subsets(A: Term, holds: Callable[[Term], Term]) -> Term:
    return forall([SET], lambda S: (S <= A) >> holds(S))


def plus(g: Term, u: Term) -> Term:
    return term(lambda S: g(S + u), SET_FUNCTION)


def _term_by_term(
    proof: Proof, A: Term, x: Term, y: Term, holds: Callable[..., Term], *functions: Term
) -> Term:
    """Set up the lemma that a relation between the values on each subset holds between the sums.

    By induction, it holds between the sums over the subsets with some element, and between those
    over the subsets without it. What is left to show is that their mixture keeps it.
    """
    always = proof.assume(on_subsets(A, lambda S: holds(*(g(S) for g in functions))))
    sums, s = [over_subsets(A, x, y, g) for g in functions], some(A)
    goal, without = proof.show(holds(*sums)), proof.induct_on(A)
    with_s = without(s, **{name_of(g): plus(g, s) for g in functions})
    proof.know(proof.apply(with_s, lambda S: [always(S + s)]))
    proof.know(proof.apply(without(s), lambda S: [always(S)]))
    proof.have(holds(*(g(NOTHING) for g in functions)), by=[always(NOTHING)])
    for summed in sums:
        proof.know(unfolded(summed))
    return goal


@lemma
def subset_sums_agree(
    proof: Proof, A: Set, x: Real, y: Real, g: SetFunction, h: SetFunction
) -> None:
    """Sums over all subsets are equal if their terms agree."""
    _term_by_term(proof, A, x, y, eq, g, h)


@lemma
def subset_sums_are_linear(
    proof: Proof,
    A: Set,
    x: Real,
    y: Real,
    g: SetFunction,
    a: Real,
    h: SetFunction,
    b: Real,
    k: SetFunction,
    c: Real,
    l: SetFunction,
) -> None:
    """A linear inequality that holds on every subset holds between the weighted sums over all
    subsets."""

    def excess(g: Term, h: Term, k: Term, l: Term) -> Term:
        return g - (a * h + b * k + c * l)

    s, functions = some(A), (g, h, k, l)
    proof.assume((x >= 0) & (y >= 0))
    goal = _term_by_term(proof, A, x, y, lambda *values: excess(*values) >= 0, *functions)
    X = excess(*(over_subsets(A - s, x, y, plus(f, s)) for f in functions))
    Y = excess(*(over_subsets(A - s, x, y, f) for f in functions))
    with proof.given(A.has(s)):
        proof.calculate(goal.args[0] == x * X + y * Y)
        proof.calculate_from(all_of(x * X >= 0, y * Y >= 0), x >= 0, y >= 0, X >= 0, Y >= 0)
        proof.have(goal)


@lemma
def sample_splits(proof: Proof, A: Set, q: Real, g: SetFunction, u: Element) -> None:
    """In the mean on a sample, the coin of any one element can be tossed first."""
    proof.assume(A.has(u))
    goal = proof.show(
        sampled(A, q, g) == q * sampled(A - u, q, plus(g, u)) + (1 - q) * sampled(A - u, q, g)
    )
    without, s = proof.induct_on(A), some(A)
    proof.know(unfolded(sampled(A, q, g)))
    with proof.given(s != u):
        B, su, us = A - s - u, plus(plus(g, s), u), plus(plus(g, u), s)
        proof.apply(subset_sums_agree(B, q, 1 - q, su, us))
        same = [sampled(A - u - s, q, h) == sampled(B, q, h) for h in (g, plus(g, s), plus(g, u))]
        members = [A.has(s), (A - s).has(u), (A - u).has(s)]
        proof.have(*members, *same, sampled(A - u - s, q, us) == sampled(B, q, su))
        s_first = [without(s), without(s, g=plus(g, s))]
        u_first = [without(u, u=s), without(u, g=plus(g, u), u=s)]
        proof.calculate(goal, by=[*s_first, *u_first])


@lemma
def samples_combine(
    proof: Proof, A: Set, q: Real, g: SetFunction, a: Real, h: SetFunction, b: Real, k: SetFunction
) -> None:
    """The mean on a sample is linear."""
    proof.calculate(_term_by_term(proof, A, q, 1 - q, lambda g, h, k: g == a * h + b * k, g, h, k))


@lemma
def sample_of_a_constant(proof: Proof, A: Set, q: Real, g: SetFunction, z: Real) -> None:
    """The mean of a constant on a sample is that constant."""
    proof.calculate(_term_by_term(proof, A, q, 1 - q, lambda g: g == z, g))


@lemma
def sample_is_between(proof: Proof, A: Set, g: SetFunction, low: Real, high: Real) -> None:
    """The mean on a uniformly random subset keeps the bounds that hold on every subset."""
    q = term(HALF)
    proof.calculate(_term_by_term(proof, A, q, 1 - q, lambda g: (low <= g) & (g <= high), g))


@lemma
def sample_of_a_sum(proof: Proof, I: Set, A: Set, q: Real, t: Summands) -> None:
    """The mean of a sum on a sample is the sum of the means."""

    def sum_on(I: Term) -> Term:
        return term(lambda S: total(I, lambda i: t(i, S)), SET_FUNCTION)

    means, s = total(I, lambda i: sampled(A, q, lambda S: t(i, S))), some(I)
    goal = proof.show(sampled(A, q, sum_on(I)) == means)
    proof.use(unfolded(means), proof.induct_on(I)(s))
    with proof.given(I.has(s)):
        split = samples_combine(A, q, sum_on(I), 1, lambda S: t(s, S), 1, sum_on(I - s))
        proof.apply(split, lambda S: [unfolded(sum_on(I)(S))])
        proof.have(goal)
    with proof.given(~I.has(s)):
        proof.apply(sample_of_a_constant(A, q, sum_on(I), 0), lambda S: [unfolded(sum_on(I)(S))])
        proof.have(goal)
