"""What Linear earns on one input. `mean` is the mean over its choice Q, a random subset of A.

Only the candidates N ⊆ A have weight. The excess of a set is w − f_w on it.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Annotated, TypeAlias

from ...trusted.kernel import Theorem
from ...trusted.meanings.linears import chances_keep_up, heaviest, weight
from ...trusted.notions import FAMILY, SET_FUNCTION, f, indicator, non_negative, total, union_of
from ...trusted.terms import NOTHING, SET, Term, all_of, either, forall, some, term
from ..tactics import Family, Proof, Real, Set, Weights, lemma, unfolded
from .arithmetic import add_up
from .convolution import (
    f_w,
    f_w_gains_at_most_w,
    f_w_is_monotone,
    f_w_is_submodular,
    f_w_of_nothing,
)
from .matroids import (
    f_is_non_negative,
    optimum,
    optimum_is_attained,
    optimum_is_greatest,
    parts_outweigh_their_union,
    subsets_are_independent,
)
from .mean_trees import prove_mean
from .means import Mean, follows, is_mean_on
from .random_subsets import MEAN, chance, is_mean
from .sums import empty_sum, on_elements, sum_splits

SetMap: TypeAlias = Annotated[Term, (SET, SET)]
Sets: TypeAlias = Annotated[Term, (SET, *FAMILY)]
#: The mean over a random set.
OverSets: TypeAlias = Annotated[Term, MEAN]


def excess(w: Term, S: Term) -> Term:
    return total(S, w) - f_w(w, S)


def weightless(S: Term, w: Term) -> Term:
    return on_elements(S, lambda v: w(v) == 0)


def within(N: Term, g: Callable[[Term], Term]) -> Term:
    return term(lambda Q: g(Q & N), SET_FUNCTION)


def random_subset(proof: Proof, mean: Term, A: Term) -> Mean:
    """Assume that this is the mean over a random subset of A."""
    goal = is_mean_on(mean, lambda S: S <= A)
    return Mean(follows(goal, unfolded(goal), proof.assume(is_mean(mean, A))))


@lemma
def image_is_random(proof: Proof, Ω: Set, mean: OverSets, A: Set, T: SetMap) -> None:
    """A set that depends on a random set is itself a random set."""
    seeds, image = random_subset(proof, mean, Ω), term(lambda g: mean(lambda S: g(T(S))), MEAN)
    inside = proof.assume(forall([SET], lambda S: T(S) <= A))

    def why(S: Term) -> list[Theorem]:
        return [inside(S.args[1])]

    random = prove_mean(
        image, lambda S: S <= A, proof=proof, why=why, inside=lambda _: seeds.theorem
    )
    proof.show(proof.know(random.law).goal)


# Observation 4.7.


@lemma
def weight_lies_in_N(proof: Proof, S: Set, A: Set, N: Set, w: Weights) -> None:
    """If only the elements of N have weight, a set weighs as much as its part in N."""
    zero = proof.assume(weightless(A - N, w))
    proof.assume(S <= A)
    proof.show(total(S & N, w) == total(S, w))
    s = some(S)
    proof.use(proof.induct_on(S)(s), zero(s), sum_splits(S, w, s), sum_splits(S & N, w, s))


@lemma
def heaviest_lies_in_N(proof: Proof, S: Set, A: Set, N: Set, w: Weights) -> None:
    """If only the elements of N have weight, no larger set holds a heavier independent subset."""
    proof.assume(weightless(A - N, w))
    proof.assume((N <= S) & (S <= A))
    proof.show(heaviest(S, w) == heaviest(N, w))
    g = term(lambda X: total(X, w), SET_FUNCTION)
    C, D = optimum(S, g), optimum(N, g)
    proof.use(optimum_is_attained(S, g), optimum_is_attained(N, g), optimum_is_greatest(S, g, D))
    proof.use(weight_lies_in_N(C, A, N, w), subsets_are_independent(C & N, C))
    proof.use(optimum_is_greatest(N, g, C & N))


@lemma
def output_has_all_the_weight(proof: Proof, A: Set, mean: OverSets, N: Set, w: Weights) -> None:
    """If only the elements of N have weight, keeping to N costs neither the output nor the optimum
    any weight."""
    Q, kept = random_subset(proof, mean, A), within(N, lambda S: total(S, w))
    proof.assume(weightless(A - N, w))
    proof.assume(N <= A)
    proof.show(mean(kept) >= weight(mean, w), heaviest(A, w) == heaviest(N, w))
    Q.keeps_order(proof, kept, lambda S: total(S, w), lambda S: [weight_lies_in_N(S, A, N, w)])
    proof.use(heaviest_lies_in_N(A, A, N, w))


# Observation 4.11.


@lemma
def excess_is_monotone(proof: Proof, T: Set, S: Set, w: Weights) -> None:
    """The excess w − f_w of a set is at most that of any superset."""
    proof.assume(S <= T)
    proof.show(excess(w, S) <= excess(w, T))
    u = some(T - S)
    proof.use(proof.induct_on(T)(u), f_w_gains_at_most_w(w, T - u, u))


# A Linear that follows a random optimum S: Observation A.8, and Theorem 1.6 without thinning.


def _holding(u: Term) -> Term:
    return term(lambda S: indicator(S.has(u)), SET_FUNCTION)


@lemma
def _weight_of_one_more(proof: Proof, A: Set, mean: OverSets, B: Set, w: Weights) -> None:
    """An element adds its weight times its chance to the mean weight of a random set."""
    Q, u = random_subset(proof, mean, A), some(B)
    more, less = (within(X, lambda S: total(S, w)) for X in (B, B - u))
    split = mean(less) + w(u) * chance(mean, u)
    proof.show(mean(more) == either(B.has(u), split, 0), chance(mean, u) <= 1)

    def splits(S: Term) -> None:
        proof.have(more(S) == less(S) + either(S.has(u), w(u), 0), by=[sum_splits(S & B, w, u)])

    with proof.given(B.has(u)):
        Q.equals(proof, more, (1, less), (w(u), _holding(u)), why=[splits])
    with proof.given(~B.has(u)):
        Q.equals(proof, more, why=[lambda S: [empty_sum(w)]])
    Q.at_most(proof, _holding(u), 1)


@lemma
def weights_keep_up(
    proof: Proof, B: Set, A: Set, mean: OverSets, other: OverSets, w: Weights, c: Real
) -> None:
    """If each element's chance is at least c times its chance in another random set, so is the mean
    weight."""
    proof.assume(is_mean(mean, A))
    proof.assume(is_mean(other, A))
    weights, chances = map(proof.assume, [non_negative(w), chances_keep_up(mean, other, A, c)])
    proof.assume(B <= A)
    kept, u = within(B, lambda S: total(S, w)), some(B)
    goal, without = proof.show(mean(kept) >= c * other(kept)), proof.induct_on(B)
    proof.have(B.has(u) >> A.has(u), B - u <= A)
    gains = w(u) * chance(mean, u) >= w(u) * c * chance(other, u)
    proof.calculate(B.has(u) >> gains, by=[chances(u), weights(u)])
    proof.calculate(
        goal, by=[without(u), *(_weight_of_one_more(A, m, B, w) for m in (mean, other))]
    )


@lemma
def values_keep_up(
    proof: Proof, B: Set, A: Set, mean: OverSets, other: OverSets, w: Weights, c: Real
) -> None:
    """Let d = f_w(u | B − u), so 0 ≤ d ≤ w(u). Then u brings Q at least d with its chance there;
    it brings the other set w(u) with its chance there, and adds w(u) − d to the excess."""
    Q = random_subset(proof, mean, A)
    *_, chances = map(
        proof.assume, [is_mean(other, A), non_negative(w), chances_keep_up(mean, other, A, c)]
    )
    proof.assume(all_of(B <= A, 0 <= c, c <= 1))
    u = some(B)
    more, less = (within(X, lambda S: f_w(w, S)) for X in (B, B - u))

    def target(B: Term) -> Term:
        return other(within(B, lambda S: total(S, w))) - excess(w, B)

    goal = proof.show(mean(more) >= c * target(B))
    without, d = proof.induct_on(B), f_w(w, B) - f_w(w, B - u)
    with proof.given(B == NOTHING):
        ends = [empty_sum(w), f_w_of_nothing(w), f_is_non_negative(NOTHING)]
        proof.have(excess(w, B) == -f(NOTHING), f(NOTHING) >= 0, by=ends)
        Q.at_least(proof, more, plus=f(NOTHING), why=[lambda S: ends])
        proof.have(
            other(within(B, lambda S: total(S, w))) == 0, by=[_weight_of_one_more(A, other, B, w)]
        )
        proof.calculate(goal)
    with proof.given(B != NOTHING):
        proof.use(f_w_is_monotone(w, B - u, u), f_w_gains_at_most_w(w, B - u, u))
        proof.have(B.has(u), A.has(u), B - u <= A, B - u + u == B)
        proof.have(
            0 <= d, d <= w(u), total(B, w) == w(u) + total(B - u, w), by=[sum_splits(B, w, u)]
        )

        def u_brings_d(S: Term) -> None:
            brings = either(S.has(u), d, 0)
            proof.have(more(S) >= less(S) + brings, by=[f_w_is_submodular(w, S & B, B - u)])

        Q.at_least(proof, more, (1, less), (d, _holding(u)), why=[u_brings_d])
        x, y = chance(mean, u), chance(other, u)
        proof.use(_weight_of_one_more(A, other, B, w), chances(u), without(u))
        add_up(
            proof,
            goal,
            (1, mean(more) >= mean(less) + d * x),
            (1, mean(less) >= c * target(B - u)),
            (d, x >= c * y),
            (c * (w(u) - d), y <= 1),
            (-c, target(B) == target(B - u) + w(u) * y - (w(u) - d)),
            signs=proof.have(c >= 0, 0 <= d, d <= w(u)),
        )


# One of k sets: Lemma 4.15, within N.


@lemma
def _union_within(proof: Proof, I: Set, S: Family, N: Set) -> None:
    """The part of a union within N is the union of the parts within N."""
    unions = union_of(I, lambda i: S(i) & N), union_of(I, S)
    proof.show(unions[0] == unions[1] & N)
    proof.use(*map(unfolded, unions), proof.induct_on(I)(some(I)))


@lemma
def sets_outweigh_their_union(
    proof: Proof, Ω: Set, mean: OverSets, I: Set, P: Sets, N: Set
) -> None:
    """In the mean, some random sets are together worth at least their union."""
    seeds = random_subset(proof, mean, Ω)
    proof.assume(I != NOTHING)
    parts = term(lambda s: total(I, lambda i: f(P(s, i) & N)), SET_FUNCTION)
    whole = term(lambda s: f(union_of(I, lambda i: P(s, i)) & N), SET_FUNCTION)
    proof.show(mean(parts) >= mean(whole))

    def lemma_4_15(s: Term) -> None:
        proof.use(parts_outweigh_their_union(I, lambda i: P(s, i) & N))
        proof.use(_union_within(I, lambda i: P(s, i), N))

    seeds.keeps_order(proof, parts, whole, lemma_4_15)
