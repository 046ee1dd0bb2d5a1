"""The greedy basis of a set under linear weights. These facts need only the rank axioms."""

from __future__ import annotations

from ...printing.notation import notion
from ...trusted.kernel import Theorem, assume
from ...trusted.meanings.built_in import heavier, raises_the_rank
from ...trusted.notions import (
    STRICT_TIES,
    WEIGHTS,
    beats,
    best,
    defined,
    gain,
    independent,
    priority,
    rank,
    size,
    those,
    total,
)
from ...trusted.terms import NOTHING, SET, Term, either, some, variable
from ..tactics import Element, Proof, Real, Set, Weights, lemma, unfolded
from .matroids import (
    independence,
    nothing_is_independent,
    rank_gains_fall,
    rank_grows_slowly,
    rank_of_nothing,
    rank_steps,
    subsets_are_independent,
    what_fits_adds_rank,
)
from .sums import (
    empty_sum,
    on_elements,
    size_counts,
    size_of_a_part,
    size_splits,
    sum_grows,
    sum_splits,
    those_pass,
)

_X, _w = variable("X", SET), variable("w", WEIGHTS)
_BASIS = defined("basis", [_X, _w, rank, priority], those(_X, lambda u: raises_the_rank(_X, _w, u)))


def basis(X: Term, w: Term) -> Term:
    """The elements of X that the heavier ones do not span."""
    return _BASIS(X, w, rank, priority)


notion(
    "basis",
    "basis({X}, {w})",
    "the greedy basis of X: its elements that the heavier ones, with ties broken, do not span",
    [_X, _w],
    basis(_X, _w),
)


def _is_heavier(X: Term, w: Term, u: Term, v: Term) -> Theorem:
    return those_pass(X, lambda x: beats(w, priority, x, u), v)


@lemma
def in_the_basis(proof: Proof, X: Set, w: Weights, u: Element) -> None:
    """The greedy basis holds exactly the elements that the heavier ones do not span."""
    proof.show(basis(X, w) <= X, basis(X, w).has(u) == X.has(u) & raises_the_rank(X, w, u))
    proof.use(unfolded(basis(X, w)), those_pass(X, lambda v: raises_the_rank(X, w, v), u))


@lemma
def _fewer_are_heavier(proof: Proof, X: Set, Y: Set, w: Weights, u: Element) -> None:
    """In a subset, the elements heavier than u are those of the whole set that lie in it."""
    proof.assume(Y <= X)
    many, few = heavier(X, w, u), heavier(Y, w, u)
    proof.show(few == many & Y, ~many.has(u))
    for v in (some(few - many), some((many & Y) - few), u):
        proof.use(_is_heavier(X, w, u, v), _is_heavier(Y, w, u, v))


@lemma
def basis_stays_among_fewer(proof: Proof, X: Set, Y: Set, w: Weights) -> None:
    """With fewer heavier elements, an element of the basis still raises the rank."""
    proof.assume(Y <= X)
    proof.show(basis(X, w) & Y <= basis(Y, w))
    u = some((basis(X, w) & Y) - basis(Y, w))
    many, few = heavier(X, w, u), heavier(Y, w, u)
    proof.use(in_the_basis(X, w, u), in_the_basis(Y, w, u), _fewer_are_heavier(X, Y, w, u))
    proof.use(rank_gains_fall(u, few, many), rank_steps(u, few))


def all_beat(X: Term, w: Term, u: Term) -> Term:
    return on_elements(X, lambda v: beats(w, priority, v, u))


@lemma
def _lightest_joins(proof: Proof, X: Set, w: Weights, u: Element) -> None:
    """A new lightest element changes nothing for the others."""
    lightest = proof.assume(all_beat(X, w, u))
    old, new = basis(X, w), basis(X + u, w)
    proof.show(~X.has(u), new == either(gain(rank, u, X) == 1, old + u, old))
    above, v = heavier(X + u, w, u), some(old - new)
    x = some(X - above)
    facts = [fact for y in (u, x) for fact in (lightest(y), _is_heavier(X + u, w, u, y))]
    proof.have(~X.has(u), above == X, by=facts)
    proof.have(
        X.has(v) >> (heavier(X + u, w, v) == heavier(X, w, v)),
        by=[_fewer_are_heavier(X + u, X, w, v), _is_heavier(X + u, w, v, u), lightest(v)],
    )
    proof.have(old <= new, by=[in_the_basis(S, w, v) for S in (X, X + u)])
    proof.use(basis_stays_among_fewer(X + u, X, w), *(in_the_basis(S, w, u) for S in (X, X + u)))


def _lightest_of(X: Term, w: Term) -> Term:
    return best(X, lambda v: -w(v), lambda v: -priority(v))


@lemma
def _lightest_is_beaten(proof: Proof, X: Set, w: Weights, v: Element) -> None:
    """The lightest element of a set lies in it, and beats no other."""
    proof.assume(X.has(v))
    u = _lightest_of(X, w)
    proof.show(X.has(u), ~beats(w, priority, u, v))
    without, s = proof.induct_on(X), some(X)
    proof.use(unfolded(u), without(s), without(s, v=some(X - s)))


def _without_the_lightest(proof: Proof, X: Term, w: Term) -> Term:
    """Split the lightest element u off X, which is not empty."""
    u = _lightest_of(X, w)
    proof.have(X.has(u), X - u + u == X, by=[_lightest_is_beaten(X, w, some(X))])
    proof.apply(
        _lightest_joins(X - u, w, u),
        lambda v: [_lightest_is_beaten(X, w, v), assume(STRICT_TIES)(u, v)],
    )
    proof.use(in_the_basis(X - u, w, u), rank_steps(u, X - u))
    return u


@lemma
def basis_is_a_basis(proof: Proof, X: Set, w: Weights) -> None:
    """The lightest element joins exactly if it raises the rank, and then it fits."""
    goal = proof.show(basis(X, w) <= X, independent(basis(X, w)), size(basis(X, w)) == rank(X))
    without = proof.induct_on(X)
    with proof.given(X != NOTHING):
        u = _without_the_lightest(proof, X, w)
        B = basis(X - u, w)
        proof.use(without(u), rank_gains_fall(u, B, X - u), what_fits_adds_rank(u, B))
        proof.have(goal, by=[size_splits(B + u, u)])
    proof.use(in_the_basis(X, w, some(X)), nothing_is_independent(), rank_of_nothing)
    proof.use(size_counts(NOTHING))


@lemma
def lightest_joins_if_it_fits(proof: Proof, X: Set, w: Weights, u: Element) -> None:
    """This is the step of the greedy algorithm: the basis spans what X spans."""
    proof.assume(all_beat(X, w, u))
    B = basis(X, w)
    proof.show(basis(X + u, w) == either(independent(B + u), B + u, B))
    proof.use(_lightest_joins(X, w, u), basis_is_a_basis(X, w), independence(B))
    proof.use(what_fits_adds_rank(u, B), rank_gains_fall(u, B, X), rank_grows_slowly(B + u, X + u))


@lemma
def one_element_pushes_out_one(proof: Proof, X: Set, w: Weights, u: Element) -> None:
    """The new basis lies within the old one and u, and it is no smaller."""
    old, new = basis(X - u, w), basis(X + u, w)
    proof.show(new - u <= old, (old - new) - some(old - new) == NOTHING)
    proof.use(basis_is_a_basis(X - u, w), basis_is_a_basis(X + u, w))
    proof.have(new - u <= old, by=[basis_stays_among_fewer(X + u, X - u, w)])
    proof.have(size(old) <= size(new), by=[rank_grows_slowly(X - u, X + u)])
    out = old - new
    proof.have(old - (new - u) == out)
    proof.have(size(out) <= 1, by=[size_of_a_part(new - u, old), size_splits(new, u)])
    proof.use(unfolded(size(out)), size_counts(out - some(out)))


@lemma
def basis_is_heaviest(proof: Proof, X: Set, C: Set, w: Weights, y: Real) -> None:
    """Even with y taken off each weight. At the least weight, the lightest element counts for
    neither side; and a lower y favours the basis, which is the larger set."""
    low = proof.assume(on_elements(X, lambda v: w(v) >= y))
    proof.assume((C <= X) & independent(C))
    surplus, spare = total(basis(X, w), w) - total(C, w), rank(X) - size(C)
    goal, without = proof.show(surplus >= y * spare), proof.induct_on(X)
    proof.have(spare >= 0, by=[independence(C), rank_grows_slowly(C, X)])
    with proof.given(X != NOTHING):
        u = _without_the_lightest(proof, X, w)
        less, gap = total(basis(X - u, w), w) - total(C - u, w), rank(X - u) - size(C - u)
        proof.apply(without(u, C=C - u, y=w(u)), lambda v: [_lightest_is_beaten(X, w, v)])
        proof.have(less >= w(u) * gap, w(u) >= y, by=[subsets_are_independent(C - u, C), low(u)])
        joins, held = gain(rank, u, X - u) == 1, C.has(u)
        proof.have(
            surplus == less + either(joins, w(u), 0) - either(held, w(u), 0),
            spare == gap + either(joins, 1, 0) - either(held, 1, 0),
            by=[sum_grows(basis(X - u, w), w, u), sum_splits(C, w, u), size_splits(C, u)],
        )
        proof.calculate(surplus >= w(u) * spare)
        proof.calculate(goal)
    with proof.given(X == NOTHING):
        ends = [basis_is_a_basis(X, w), empty_sum(w), size_counts(C)]
        proof.have(surplus == 0, spare == 0, by=ends)
        proof.calculate(goal)
