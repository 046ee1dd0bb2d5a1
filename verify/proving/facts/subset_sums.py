"""Sums over the subsets of a set, such as the mean on a sample."""

from __future__ import annotations

from collections.abc import Callable
from typing import Annotated, TypeAlias

from ...trusted.notions import SET_FUNCTION, over_subsets, sampled, total
from ...trusted.terms import ELEMENT, NOTHING, REAL, SET, Term, forall, some, term
from ..tactics import Element, Proof, Real, Set, SetFunction, lemma, unfolded

Summands: TypeAlias = Annotated[Term, (ELEMENT, SET, REAL)]


def on_subsets(A: Term, holds: Callable[[Term], Term]) -> Term:
    return forall([SET], lambda S: (S <= A) >> holds(S))


@lemma
def subset_sums_agree(
    proof: Proof, A: Set, x: Real, y: Real, g: SetFunction, h: SetFunction
) -> None:
    """Sums over all subsets are equal if their terms agree."""
    same = proof.assume(on_subsets(A, lambda S: g(S) == h(S)))
    sums, s = [over_subsets(A, x, y, k) for k in (g, h)], some(A)
    proof.show(sums[0] == sums[1])
    without = proof.induct_on(A)
    proof.use(*map(unfolded, sums), same(NOTHING))
    with proof.given(A.has(s)):
        proof.apply(without(s), lambda S: [same(S)])
        proof.apply(without(s, g=lambda S: g(S + s), h=lambda S: h(S + s)), lambda S: [same(S + s)])
        proof.have(sums[0] == sums[1])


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

    s, functions = some(A), {"g": g, "h": h, "k": k, "l": l}
    with_s = {name: term(lambda S, f=f: f(S + s), SET_FUNCTION) for name, f in functions.items()}
    sums = [over_subsets(A, x, y, f) for f in functions.values()]
    proof.assume((x >= 0) & (y >= 0))
    always = proof.assume(on_subsets(A, lambda S: excess(g(S), h(S), k(S), l(S)) >= 0))
    goal = proof.show(excess(*sums) >= 0)
    without = proof.induct_on(A)
    with proof.given(~A.has(s)):
        proof.have(goal, by=[*map(unfolded, sums), always(NOTHING)])
    with proof.given(A.has(s)):
        proof.apply(without(s, **with_s), lambda S: [always(S + s)])
        proof.apply(without(s), lambda S: [always(S)])
        X, Y = (
            excess(*(over_subsets(A - s, x, y, f) for f in fs.values()))
            for fs in (with_s, functions)
        )
        proof.have(X >= 0, Y >= 0)
        proof.calculate(x * X >= 0, y * Y >= 0)
        proof.calculate(excess(*sums) == x * X + y * Y, by=map(unfolded, sums))
        proof.have(goal)


@lemma
def sample_splits(proof: Proof, A: Set, q: Real, g: SetFunction, u: Element) -> None:
    """In the mean on a sample, the coin of any one element can be tossed first."""

    def plus(g: Term, u: Term) -> Term:
        return term(lambda S: g(S + u), SET_FUNCTION)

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
    always = proof.assume(on_subsets(A, lambda S: g(S) == a * h(S) + b * k(S)))
    means, s = [sampled(A, q, x) for x in (g, h, k)], some(A)
    goal = proof.show(means[0] == a * means[1] + b * means[2])
    without = proof.induct_on(A)
    with proof.given(A.has(s)):
        shifted = without(s, g=lambda S: g(S + s), h=lambda S: h(S + s), k=lambda S: k(S + s))
        with_s = proof.apply(shifted, lambda S: [always(S + s)])
        without_s = proof.apply(without(s), lambda S: [always(S)])
        proof.calculate(goal, by=[with_s, without_s, *map(unfolded, means)])
    proof.use(always(NOTHING), *map(unfolded, means))


@lemma
def sample_of_a_constant(proof: Proof, A: Set, q: Real, g: SetFunction, z: Real) -> None:
    """The mean of a constant on a sample is that constant."""
    always = proof.assume(on_subsets(A, lambda S: g(S) == z))
    goal, s = proof.show(sampled(A, q, g) == z), some(A)
    without = proof.induct_on(A)
    with proof.given(A.has(s)):
        with_s = proof.apply(without(s, g=lambda S: g(S + s)), lambda S: [always(S + s)])
        without_s = proof.apply(without(s), lambda S: [always(S)])
        proof.calculate(goal, by=[with_s, without_s, unfolded(sampled(A, q, g))])
    proof.use(always(NOTHING), unfolded(sampled(A, q, g)))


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
