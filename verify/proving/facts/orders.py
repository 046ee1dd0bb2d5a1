"""The prefixes of a uniformly random order."""

from __future__ import annotations

from operator import eq
from typing import Annotated, TypeAlias

from ...trusted.notions import E, sampled, size, total
from ...trusted.terms import ELEMENT, NOTHING, REAL, SET, Term, all_of, either, forall, some, term
from ..tactics import Element, Proof, Real, Set, SetFunction, lemma, unfolded
from .mean_trees import trees_agree
from .means import average, sum_is_size_times_average
from .subset_sums import (
    sample_of_a_constant,
    sample_of_a_sum,
    sample_splits,
    samples_combine,
    subset_sums_agree,
)
from .sums import (
    size_counts,
    sum_grows,
    sum_is_modular,
    sum_over_a_part,
    sums_agree,
    sums_are_linear,
)

Curve: TypeAlias = Annotated[Term, (REAL, REAL)]
Ending: TypeAlias = Annotated[Term, (SET, REAL, REAL)]


def _one(_: Term) -> int:
    return 1


@lemma
def _double_counting(proof: Proof, A: Set, q: Real, g: SetFunction) -> None:
    """A set T is counted once for each of its elements."""

    def if_inside(v: Term, T: Term) -> Term:
        return either(T.has(v), g(T), 0)

    def with_v(v: Term) -> Term:
        return sampled(A - v, q, lambda T: g(T + v))

    def toss_first(v: Term) -> None:
        trees_agree(proof, sampled(A - v, q, lambda T: if_inside(v, T + v)), with_v(v))
        proof.know(proof.apply(sample_of_a_constant(A - v, q, lambda T: if_inside(v, T), 0)))
        proof.know(sample_splits(A, q, lambda T: if_inside(v, T), v))

    proof.show(sampled(A, q, lambda T: size(T) * g(T)) == q * total(A, with_v))
    counted = subset_sums_agree(
        A, q, 1 - q, lambda T: size(T) * g(T), lambda T: total(A, lambda v: if_inside(v, T))
    )
    proof.apply(
        counted, lambda T: [proof.have(size(T & A) == size(T)), sum_over_a_part(A, T, g(T))]
    )
    proof.use(sample_of_a_sum(A, A, q, if_inside))
    each = sums_are_linear(
        eq, A, lambda v: sampled(A, q, lambda T: if_inside(v, T)), q, with_v, 0, with_v, 0
    )
    proof.apply(each, toss_first)


@lemma
def _sizes_are_alike(proof: Proof, A: Set, q: Real, φ: Curve, u: Element, v: Element) -> None:
    """The size of a sample of A − u has the same law for every u."""

    def g(T: Term) -> Term:
        return φ(size(T))

    proof.assume(A.has(u) & A.has(v))
    goal = proof.show(sampled(A - u, q, g) == sampled(A - v, q, g))
    with proof.given(u != v):
        swapped = subset_sums_agree(A - u - v, q, 1 - q, lambda T: g(T + v), lambda T: g(T + u))
        proof.apply(swapped, lambda T: [sum_grows(T, _one, u), sum_grows(T, _one, v)])
        proof.have(goal, by=[sample_splits(A - u, q, g, v), sample_splits(A - v, q, g, u)])


@lemma
def _telescope(proof: Proof, c: Real, x: Real, y: Real, z: Real) -> None:
    """A multiple of a difference splits at any point in between."""
    proof.calculate(proof.show(c * (x - z) == c * (x - y) + c * (y - z)))


def is_a_prefix_mean(R: Term) -> Term:
    """R(L, k) is the average of R(L + v, k) over the v outside L, if L is smaller than k."""

    def averages(L: Term, k: Term) -> Term:
        return ((L <= E) & (k >= size(L) + 1)) >> (
            total(E - L, lambda v: R(L, k) - R(L + v, k)) == 0
        )

    return forall([SET, REAL], averages)


def shortfall(R: Term, L: Term, T: Term) -> Term:
    """The mean on the prefixes of the size of L ∪ T, less the value on that set itself."""
    return R(L, size(L | T)) - R(L | T, size(L | T))


@lemma
def prefix_is_a_sample(proof: Proof, R: Ending, A: Set, L: Set, q: Real, φ: Curve) -> None:
    """A uniform prefix with the size of a sample is a sample, also under any weights φ on sizes.

    Count each sample T once for each of its elements v, and let v come first. What remains is the
    same statement for L + v, and a function of the size alone, whose average over v is 0.
    """
    averages = proof.assume(is_a_prefix_mean(R))
    proof.assume((L <= E) & (A == E - L))
    goal = proof.show(sampled(A, q, lambda T: φ(size(T)) * shortfall(R, L, T)) == 0)
    without, s = proof.induct_on(A), some(A)

    def shared(T: Term) -> Term:
        return φ(size(T)) / size(T) * shortfall(R, L, T)

    def ψ(k: Term) -> Term:
        return φ(k + 1) / (k + 1)

    def by_size(v: Term, k: Term) -> Term:
        return ψ(k) * (R(L, size(L) + k + 1) - R(L + v, size(L) + k + 1))

    def share_out(T: Term) -> None:
        is_empty = all_of(shortfall(R, L, T) == 0, size(T) == 0)
        proof.have(either(T == NOTHING, is_empty, size(T) >= 1), by=[size_counts(T)])

    def v_comes_first(v: Term) -> None:
        def two_parts(T: Term) -> None:
            k, both = size(L) + size(T) + 1, (L + v) | T
            sizes = [
                sum_grows(T, _one, v),
                sum_is_modular(L, T + v, _one),
                size_counts(L & (T + v)),
            ]
            proof.have(size(T + v) == size(T) + 1, L | (T + v) == both, size(both) == k, by=sizes)
            values = R(L, k), R(L + v, k), R(both, k)
            proof.have(proof.wanted, by=[_telescope(ψ(size(T)), *values)])

        parts = (lambda T: by_size(v, size(T)), lambda T: ψ(size(T)) * shortfall(R, L + v, T))
        proof.apply(
            samples_combine(A - v, q, lambda T: shared(T + v), 1, parts[0], 1, parts[1]), two_parts
        )
        proof.use(without(v, L=L + v, φ=ψ), _sizes_are_alike(A, q, lambda k: by_size(v, k), v, s))

    def average_is_zero(T: Term) -> None:
        k = size(L) + size(T) + 1
        drift = term(lambda v: R(L, k) - R(L + v, k), (ELEMENT, REAL))
        proof.have(total(A, drift) == 0, by=[averages(L, k), size_counts(T)])
        scaled = sums_are_linear(
            eq, A, lambda v: by_size(v, size(T)), ψ(size(T)), drift, 0, drift, 0
        )
        proof.calculate(total(A, lambda v: by_size(v, size(T))) == 0, by=[proof.apply(scaled)])

    counted = subset_sums_agree(
        A, q, 1 - q, lambda T: φ(size(T)) * shortfall(R, L, T), lambda T: size(T) * shared(T)
    )
    proof.know(proof.apply(counted, share_out))
    firsts = term(lambda v: sampled(A - v, q, lambda T: shared(T + v)), (ELEMENT, REAL))
    proof.apply(
        sums_agree(A, firsts, lambda v: sampled(A - s, q, lambda T: by_size(v, size(T)))),
        v_comes_first,
    )
    nothing = sample_of_a_constant(A - s, q, lambda T: total(A, lambda v: by_size(v, size(T))), 0)
    proof.apply(nothing, average_is_zero)
    proof.have(
        total(A, firsts) == 0, by=[sample_of_a_sum(A, A - s, q, lambda v, T: by_size(v, size(T)))]
    )
    proof.calculate(goal, by=[_double_counting(A, q, shared)])


@lemma
def learns_a_sample(proof: Proof, learning: Ending, learnt: SetFunction, q: Real) -> None:
    """The first X elements of a uniformly random order are a sample, if X is the size of one.
    `learning(L, X)` is the mean of `learnt` on those elements, given that they begin with L."""
    R = term(lambda L, X: either(size(L) == X, learnt(L), learning(L, X)), learning.sort)

    def one_more_joins(L: Term, X: Term) -> Term:
        is_short = all_of(L <= E, X >= size(L) + 1, E - L != NOTHING)
        return is_short >> (learning(L, X) == average(E - L, lambda v: R(L + v, X)))

    def at_first(T: Term) -> Term:
        return R(NOTHING, size(T))

    joins = proof.assume(forall([SET, REAL], one_more_joins))
    proof.show(sampled(E, q, at_first) == sampled(E, q, learnt))

    def no_drift(L: Term, k: Term) -> None:
        wanted, rest, later = proof.wanted, E - L, term(lambda v: R(L + v, k), (ELEMENT, REAL))
        drift = sums_are_linear(eq, rest, wanted.args[0].args[2], -1, later, 0, later, R(L, k))
        with proof.given(rest != NOTHING):
            counted = sum_is_size_times_average(rest, total(rest, later))
            proof.have(R(L, k) == average(rest, later), by=[joins(L, k)])
            proof.calculate(wanted, by=[proof.apply(drift), counted])
        proof.have(wanted, by=[unfolded(wanted.args[0])])

    proof.establish(is_a_prefix_mean(R), no_drift)
    proof.use(prefix_is_a_sample(R, E, NOTHING, q, lambda _: 1))
    parts = samples_combine(E, q, at_first, 1, lambda T: 1 * shortfall(R, NOTHING, T), 1, learnt)
    proof.apply(parts, lambda T: [proof.have(NOTHING | T == T)])
