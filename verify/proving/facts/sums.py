"""Sums over a set, and maxima."""

from __future__ import annotations

from collections.abc import Callable
from typing import Annotated, TypeAlias

from ...trusted.kernel import Theorem
from ...trusted.notions import maximiser, non_negative, size, those, total, with_weight
from ...trusted.terms import BOOL, ELEMENT, NOTHING, Term, either, forall, some
from ..tactics import Element, Proof, Real, Set, SetFunction, Weights, lemma, unfolded

#: `eq` or `ge`.
Comparison: TypeAlias = Callable[[Term, Term], Term]
Test: TypeAlias = Annotated[Term, (ELEMENT, BOOL)]


@lemma
def empty_sum(proof: Proof, w: Weights) -> None:
    """The sum over the empty set is 0."""
    proof.show(total(NOTHING, w) == 0)
    proof.use(unfolded(total(NOTHING, w)))


@lemma
def sum_splits(proof: Proof, S: Set, w: Weights, u: Element) -> None:
    """Any one element can be split off a sum."""
    proof.assume(S.has(u))
    proof.show(total(S, w) == w(u) + total(S - u, w))
    without, s = proof.induct_on(S), some(S)
    proof.use(unfolded(total(S, w)), without(s), without(u, u=s))


@lemma
def sum_grows(proof: Proof, S: Set, w: Weights, u: Element) -> None:
    """A new element adds its weight to a sum."""
    proof.assume(~S.has(u))
    proof.show(total(S + u, w) == total(S, w) + w(u))
    proof.use(sum_splits(S + u, w, u))


@lemma
def sum_is_non_negative(proof: Proof, S: Set, w: Weights) -> None:
    """A sum of non-negative weights is non-negative."""
    weights = proof.assume(non_negative(w))
    proof.show(total(S, w) >= 0)
    proof.use(unfolded(total(S, w)), weights(some(S)), proof.induct_on(S)(some(S)))


@lemma
def sum_is_modular(proof: Proof, A: Set, B: Set, w: Weights) -> None:
    """Two sets weigh as much as their union and their intersection do together."""
    proof.show(total(A, w) + total(B, w) == total(A | B, w) + total(A & B, w))
    without, s = proof.induct_on(A), some(A)
    proof.use(without(s, B=B - s), *(sum_splits(S, w, s) for S in (A, B, A | B, A & B)))


@lemma
def sum_after_a_step(proof: Proof, S: Set, w: Weights, u: Element, x: Real) -> None:
    """When a new element gets a weight, a sum over the old elements stays, and one with the new
    element gains that weight."""
    proof.assume(~S.has(u))
    new = with_weight(w, u, x)
    proof.show(total(S, new) == total(S, w), total(S + u, new) == total(S, w) + x)
    proof.apply(sums_agree(S, new, w))
    proof.use(sum_grows(S, new, u))


@lemma
def size_counts(proof: Proof, S: Set) -> None:
    """The empty set has the size 0, and any other set has at least the size 1."""
    proof.show(either(S == NOTHING, size(S) == 0, size(S) >= 1))
    proof.use(unfolded(size(S)), proof.induct_on(S)(some(S)))


def size_splits(S: Term, u: Term) -> Theorem:
    """Without one of its elements, a set is smaller by 1."""
    return sum_splits(S, lambda _: 1, u)


@lemma
def sum_of_a_part(proof: Proof, A: Set, B: Set, w: Weights) -> None:
    """A set weighs as much as a part of it and the remainder do together."""
    proof.assume(A <= B)
    proof.show(total(B, w) == total(A, w) + total(B - A, w))
    proof.use(sum_is_modular(A, B - A, w), empty_sum(w))


@lemma
def size_of_a_part(proof: Proof, A: Set, B: Set) -> None:
    """A part of a set is smaller than the whole, by the size of the remainder."""
    proof.assume(A <= B)
    proof.show(size(B) == size(A) + size(B - A), size(A) >= 0, (A == B) | (size(B) >= size(A) + 1))
    proof.use(sum_of_a_part(A, B, lambda _: 1), size_counts(A), size_counts(B - A))


def on_elements(S: Term, holds: Callable[[Term], Term]) -> Term:
    return forall([ELEMENT], lambda u: S.has(u) >> holds(u))


@lemma
def sums_agree(proof: Proof, S: Set, w: Weights, x: Weights) -> None:
    """Sums whose terms agree are equal."""
    same = proof.assume(on_elements(S, lambda u: w(u) == x(u)))
    proof.show(total(S, w) == total(S, x))
    proof.use(unfolded(total(S, w)), unfolded(total(S, x)), same(some(S)))
    proof.apply(proof.induct_on(S)(some(S)), lambda u: [same(u)])


@lemma
def sums_are_linear(
    proof: Proof,
    compare: Comparison,
    S: Set,
    w: Weights,
    a: Real,
    x: Weights,
    b: Real,
    y: Weights,
    c: Real,
) -> None:
    """A linear equation or inequality between the terms of sums holds between the sums."""
    always = proof.assume(on_elements(S, lambda u: compare(w(u), a * x(u) + b * y(u) + c)))
    sums = total(S, w), total(S, x), total(S, y), size(S)
    goal = proof.show(compare(sums[0], a * sums[1] + b * sums[2] + c * sums[3]))
    smaller = proof.apply(proof.induct_on(S)(some(S)), lambda u: [always(u)])
    proof.calculate(goal, by=[smaller, always(some(S)), *map(unfolded, sums)])


@lemma
def sum_of_a_constant(proof: Proof, compare: Comparison, S: Set, w: Weights, c: Real) -> None:
    """If each term equals c, or is bounded by c, then so is the sum by c times their number."""
    always = proof.assume(on_elements(S, lambda u: compare(w(u), c)))
    proof.show(compare(total(S, w), c * size(S)))
    proof.apply(sums_are_linear(compare, S, w, 0, w, 0, w, c), lambda u: [always(u)])


@lemma
def sum_over_a_part(proof: Proof, S: Set, T: Set, x: Real) -> None:
    """A constant, summed over a part of a set, is multiplied by the size of that part."""
    s, marked = some(S), total(S, lambda u: either(T.has(u), x, 0))
    goal = proof.show(marked == size(T & S) * x)
    fewer = size(T & (S - s))
    counts = either(S.has(s), either(T.has(s), fewer + 1, fewer), 0)
    proof.have(size(T & S) == counts, by=[sum_splits(T & S, lambda _: 1, s), size_counts(T & S)])
    proof.calculate(goal, by=[unfolded(marked), proof.induct_on(S)(s)])


@lemma
def those_pass(proof: Proof, S: Set, test: Test, u: Element) -> None:
    """A set that is given by a test holds exactly the elements that pass it."""
    proof.show(those(S, test) <= S, those(S, test).has(u) == S.has(u) & test(u))
    proof.use(unfolded(those(S, test)), proof.induct_on(S)(some(S)))


@lemma
def maximiser_is_between(proof: Proof, S: Set, T: Set, g: SetFunction) -> None:
    """The set at which a maximum is attained is one of those that were compared."""
    proof.show(T <= maximiser(S, T, g), maximiser(S, T, g) <= T | S)
    without, s = proof.induct_on(S), some(S)
    proof.use(unfolded(maximiser(S, T, g)), without(s), without(s, T=T + s))


@lemma
def maximiser_is_greatest(proof: Proof, S: Set, T: Set, g: SetFunction, A: Set) -> None:
    """No set that was compared has a greater value than the one at which the maximum is
    attained."""
    proof.assume((T <= A) & (A <= T | S))
    proof.show(g(A) <= g(maximiser(S, T, g)))
    without, s = proof.induct_on(S), some(S)
    proof.use(unfolded(maximiser(S, T, g)), without(s), without(s, T=T + s))
