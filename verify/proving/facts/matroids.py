"""Submodular functions and matroids, and Lemma 4.15."""

from __future__ import annotations

from ...printing.notation import notion
from ...trusted import notions
from ...trusted.kernel import Theorem, assume
from ...trusted.notions import (
    E,
    f,
    gain,
    greatest,
    if_allowed,
    independent,
    maximiser,
    rank,
    size,
    total,
    union_of,
)
from ...trusted.terms import NOTHING, Term, either, some
from ..tactics import Element, Family, Proof, Set, SetFunction, lemma, unfolded
from .sums import empty_sum, maximiser_is_between, maximiser_is_greatest, sum_grows, sum_splits

OPT = greatest(E, independent, f)

f_is_non_negative, f_is_submodular = assume(notions.F_NON_NEGATIVE), assume(notions.F_SUBMODULAR)
f_is_monotone = assume(notions.F_MONOTONE)
rank_of_nothing, rank_steps = assume(notions.RANK_OF_NOTHING), assume(notions.RANK_STEPS)
rank_is_submodular, independence = assume(notions.RANK_SUBMODULAR), assume(notions.INDEPENDENCE)


@lemma
def gains_fall(proof: Proof, submodularity: Theorem, g: Term, u: Element, A: Set, B: Set) -> None:
    """Under a submodular function, an element gains no more over a larger set."""
    proof.assume((A <= B) & ~B.has(u))
    proof.show(gain(g, u, A) >= gain(g, u, B))
    proof.use(submodularity(A + u, B))


def f_gains_fall(u: Term, A: Term, B: Term) -> Theorem:
    return gains_fall(f_is_submodular, f, u, A, B)


def rank_gains_fall(u: Term, A: Term, B: Term) -> Theorem:
    return gains_fall(rank_is_submodular, rank, u, A, B)


@lemma
def parts_outweigh_their_union(proof: Proof, I: Set, S: Family) -> None:
    """Under a non-negative submodular function, some sets are together worth at least their
    union."""
    proof.is_key_to("4.15")
    proof.let("S", S, "the family: it has one set S(i) for each index i")
    proof.let("I", I, "the set of the indices")
    proof.assume(I != NOTHING)
    worth, union, i = total(I, lambda i: f(S(i))), union_of(I, S), some(I)
    proof.show(worth >= f(union))
    others = union_of(I - i, S)
    proof.let("j", i, "any one index", is_defined_in_words=True)
    proof.let("U", others, "the union of the other sets")
    proof.step(
        "By induction on the number of sets, the claim holds for all sets but one.",
        proof.induct_on(I)(i),
    )
    proof.step(
        "Since f is submodular, the last set and that union are worth at least their union and "
        "their intersection.",
        f_is_submodular(S(i), others),
    )
    proof.step(
        "The intersection can be dropped, as f is non-negative.", f_is_non_negative(S(i) & others)
    )
    proof.use(unfolded(worth), unfolded(union), unfolded(others), empty_sum(lambda i: f(S(i))))


@lemma
def rank_grows_slowly(proof: Proof, A: Set, B: Set) -> None:
    """The rank never falls as a set grows, and rises by at most one for each new element."""
    proof.assume(A <= B)
    proof.show(rank(A) <= rank(B), rank(B) - rank(A) <= size(B) - size(A))
    s = some(B - A)
    proof.use(proof.induct_on(B)(s), rank_steps(s, B - s), sum_splits(B, lambda _: 1, s))


@lemma
def nothing_is_independent(proof: Proof) -> None:
    """The empty set is independent."""
    proof.show(independent(NOTHING))
    proof.use(independence(NOTHING), rank_of_nothing, empty_sum(lambda _: 1))


@lemma
def subsets_are_independent(proof: Proof, A: Set, B: Set) -> None:
    """Every subset of an independent set is independent."""
    proof.assume((A <= B) & independent(B))
    proof.show(independent(A))
    proof.use(rank_grows_slowly(NOTHING, A), rank_grows_slowly(A, B), nothing_is_independent())
    proof.use(*map(independence, (NOTHING, A, B)))


@lemma
def what_fits_adds_rank(proof: Proof, u: Element, S: Set) -> None:
    """A new element raises the rank of an independent set exactly if the set stays independent."""
    proof.assume(independent(S) & ~S.has(u))
    proof.show(gain(rank, u, S) == either(independent(S + u), 1, 0))
    proof.use(independence(S), independence(S + u), sum_grows(S, lambda _: 1, u), rank_steps(u, S))


def optimum(S: Term, g: Term) -> Term:
    """An independent subset of S on which g is greatest."""
    A = maximiser(S, NOTHING, if_allowed(independent, g))
    return either(independent(A), A, NOTHING)


notion("", "OPT", "an independent set on which f is greatest", [], optimum(E, f))


@lemma
def optimum_is_attained(proof: Proof, S: Set, g: SetFunction) -> None:
    """The maximum over the independent subsets is attained by one of them."""
    C = optimum(S, g)
    proof.show(C <= S, independent(C), g(C) == greatest(S, independent, g))
    proof.use(unfolded(greatest(S, independent, g)), nothing_is_independent())
    proof.use(maximiser_is_between(S, NOTHING, if_allowed(independent, g)))


@lemma
def optimum_is_greatest(proof: Proof, S: Set, g: SetFunction, A: Set) -> None:
    """No independent subset has a value above the maximum."""
    proof.assume((A <= S) & independent(A))
    proof.show(g(A) <= greatest(S, independent, g))
    proof.use(unfolded(greatest(S, independent, g)))
    proof.use(maximiser_is_greatest(S, NOTHING, if_allowed(independent, g), A))
