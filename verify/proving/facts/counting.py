"""Sizes are whole numbers; the harmonic sum; and Observation B.3."""

from __future__ import annotations

from ...trusted.counting import (
    EXP_ABOVE_ITS_TANGENT,
    EXP_OF_A_SUM,
    ceiling_set,
    e,
    exp,
    least_part,
    sum_from,
)
from ...trusted.kernel import Theorem, assume
from ...trusted.notions import size
from ...trusted.terms import NOTHING, Like, Term, all_of, some
from ..tactics import Proof, Real, Set, lemma, unfolded
from .arithmetic import algebra
from .sums import size_counts

_of_a_sum, _above_its_tangent = assume(EXP_OF_A_SUM), assume(EXP_ABOVE_ITS_TANGENT)


def e_is_at_least_2() -> Theorem:
    return _above_its_tangent(1)


@lemma
def sizes_are_whole(proof: Proof, A: Set, B: Set) -> None:
    """Two sizes are equal, or differ by at least 1."""
    proof.show((size(A) == size(B)) | (size(A) >= size(B) + 1) | (size(B) >= size(A) + 1))
    proof.use(proof.induct_on(A)(some(A), B=B - some(B)))
    proof.use(*(fact for S in (A, B) for fact in (unfolded(size(S)), size_counts(S))))


@lemma
def _least_part_is_a_ceiling(proof: Proof, S: Set, x: Real) -> None:
    """The least part of a set with at least x elements has fewer than x + 1."""
    proof.assume(all_of(x > 0, x <= size(S)))
    t = size(least_part(S, x))
    proof.show(x <= t, t < x + 1, t <= size(S))
    proof.use(proof.induct_on(S)(some(S)), unfolded(least_part(S, x)), unfolded(size(S)))


@lemma
def ceiling_is_between(proof: Proof, S: Set) -> None:
    """The number ⌈n/e⌉ lies between 1 and n, and exceeds n/e by less than 1."""
    proof.assume(S != NOTHING)
    n, t = size(S), size(ceiling_set(S))
    proof.show(1 <= t, t <= n, n / e <= t, t < n / e + 1)
    proof.have(n >= 1, by=[size_counts(S)])
    proof.calculate(n / e > 0, n / e <= n, by=[e_is_at_least_2()])
    proof.use(_least_part_is_a_ceiling(S, n / e), size_counts(ceiling_set(S)))


def harmonic(t: Like, S: Term) -> Term:
    """1/t + … + 1/(|S| − 1)."""
    return sum_from(t, S, lambda j: 1 / j)


@lemma
def _harmonic_starts_at_0(proof: Proof, S: Set, t: Real) -> None:
    """A harmonic sum without terms is 0."""
    proof.assume(size(S) <= t)
    proof.show(harmonic(t, S) == 0)
    proof.use(proof.induct_on(S)(some(S)), unfolded(harmonic(t, S)), unfolded(size(S)))


@lemma
def _harmonic_is_above_the_logarithm(proof: Proof, S: Set, K: Set) -> None:
    """The harmonic sum from t up to n is at least the logarithm of n/t."""
    n, t, fewer = size(S), size(K), S - some(S)
    proof.assume(all_of(1 <= t, t <= n))
    H, before, m = harmonic(t, S), harmonic(t, fewer), size(fewer)
    goal, without = proof.show(n <= t * exp(H)), proof.induct_on(S)
    with proof.given(n == t):
        facts = [_harmonic_starts_at_0(S, t), _above_its_tangent(H)]
        proof.calculate_from(goal, n == t, t >= 1, exp(H) >= 1, by=facts)
    with proof.given(n != t):
        proof.use(size_counts(S), sizes_are_whole(S, K), unfolded(H), unfolded(n), without(some(S)))
        proof.use(_of_a_sum(before, 1 / m), _above_its_tangent(1 / m))
        grows = [exp(H) == exp(before) * exp(1 / m), exp(1 / m) >= 1 + 1 / m]
        proof.calculate_from(goal, n == m + 1, m >= 1, m <= t * exp(before), *grows)


def chance_of_the_best(S: Term) -> Term:
    """1/α(|S|)."""
    t = size(ceiling_set(S))
    return t / size(S) - 1 / e + 1 / e * harmonic(t, S)


@lemma
def the_best_has_1_over_e(proof: Proof, S: Set) -> None:
    """Algorithm 5 takes the heaviest element of a class with a chance of at least 1/e."""
    proof.assume(S != NOTHING)
    n, K = size(S), ceiling_set(S)
    t, H = size(K), harmonic(size(K), S)
    goal = proof.show(chance_of_the_best(S) >= 1 / e)
    proof.use(ceiling_is_between(S), _harmonic_is_above_the_logarithm(S, K), e_is_at_least_2())
    proof.use(_of_a_sum(H, 1 - H), _above_its_tangent(1 - H))
    signs = proof.have(t >= 1, n >= 1, e >= 2)
    proof.is_key_to("B.3")
    proof.let("n", n, "the number of elements", is_defined_in_words=True)
    proof.let("t", t, "the threshold ⌈n/e⌉", is_defined_in_words=True)
    proof.let("H", H, "the harmonic sum 1/t + … + 1/(n − 1)", is_defined_in_words=True)
    logarithm = proof.step(
        "Since exp(1/j) ≥ 1 + 1/j, induction on n shows that H is at least the logarithm of n/t.",
        proof.have(n <= t * exp(H)),
    )
    tangent = proof.step(
        "The exponential function lies above its tangent at 0.",
        proof.have(e == exp(H) * exp(1 - H), exp(1 - H) >= 2 - H),
    )
    product = proof.step(
        "Multiply the two bounds.", algebra(n * (2 - H) <= e * t, logarithm, tangent, signs)
    )
    proof.step("Divide by e·n, and rearrange.", algebra(goal, product, signs))
