"""What Linear earns on one input. `mean` is the mean over its choice Q, a random subset of A.

Only the candidates N ⊆ A have weight. The excess of a set is w − f_w on it.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Annotated, TypeAlias

from ...trusted.kernel import Theorem
from ...trusted.meanings.linears import chances_keep_up, heaviest, no_chance_above, weight
from ...trusted.notions import (
    FAMILY,
    SET_FUNCTION,
    f,
    indicator,
    monotone,
    non_negative,
    supermodular,
    total,
    union_of,
)
from ...trusted.terms import NOTHING, SET, Like, Term, all_of, either, forall, some, term
from ..tactics import Family, Hint, Proof, Real, Set, Weights, lemma, unfolded
from .arithmetic import add_up
from .convolution import (
    f_w,
    f_w_gains_at_most_w,
    f_w_is_below_f,
    f_w_is_monotone,
    f_w_is_non_negative,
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
from .random_subsets import MEAN, Mean, chance, is_mean, rare_elements_bring_little
from .sums import empty_sum, on_elements, sum_is_modular, sum_splits

SetMap: TypeAlias = Annotated[Term, (SET, SET)]
Sets: TypeAlias = Annotated[Term, (SET, *FAMILY)]
#: Gives an instance of: what holds in every case holds in the mean.
Linearity: TypeAlias = Callable[..., Theorem]
#: A number times a function of the random set.
Summand: TypeAlias = tuple[Like, Like]


def excess(w: Term, S: Term) -> Term:
    return total(S, w) - f_w(w, S)


def weightless(S: Term, w: Term) -> Term:
    return on_elements(S, lambda v: w(v) == 0)


def within(N: Term, g: Callable[[Term], Term]) -> Term:
    return term(lambda Q: g(Q & N), SET_FUNCTION)


def in_the_mean(
    proof: Proof, linear: Linearity, g: Like, *summands: Summand, plus: Like = 0, why: Hint
) -> Theorem:
    """If g is at least the sum of up to two summands on every set, so is its mean."""
    (x, h), (y, k) = [*summands, (0, g), (0, g)][:2]
    instance = proof.apply(linear(g, x, h, y, k, plus), why)
    return proof.have(instance.goal.args[1])


def not_positive(
    proof: Proof, linear: Linearity, *summands: Summand, plus: Like = 0, why: Hint
) -> Theorem:
    """The same for a sum that is never positive. The mean of 0 is at least twice itself."""
    twice = in_the_mean(proof, linear, _zero, (2, _zero), why=lambda: ())
    bound = in_the_mean(proof, linear, _zero, *summands, plus=plus, why=why)
    return proof.have(bound.goal.args[1] <= 0, by=[twice])


def _zero(*_: Term) -> int:
    return 0


@lemma
def image_is_random(proof: Proof, Ω: Set, mean: Mean, A: Set, T: SetMap) -> None:
    """A set that depends on a random set is itself a random set."""
    linear, inside = (
        proof.assume(is_mean(mean, Ω)),
        proof.assume(forall([SET], lambda S: T(S) <= A)),
    )

    def pulled_back(g: Term, x: Term, h: Term, y: Term, k: Term, z: Term) -> None:
        always = proof.latest
        g, h, k = (term(lambda S, f=f: f(T(S)), SET_FUNCTION) for f in (g, h, k))
        in_the_mean(
            proof, linear, g, (x, h), (y, k), plus=z, why=lambda S: [always(T(S)), inside(S)]
        )

    image = term(lambda g: mean(lambda S: g(T(S))), MEAN)
    proof.establish(proof.show(is_mean(image, A)), pulled_back)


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
def output_has_all_the_weight(proof: Proof, A: Set, mean: Mean, N: Set, w: Weights) -> None:
    """If only the elements of N have weight, keeping to N costs neither the output nor the optimum
    any weight."""
    linear = proof.assume(is_mean(mean, A))
    proof.assume(weightless(A - N, w))
    proof.assume(N <= A)
    kept = within(N, lambda S: total(S, w))
    proof.show(mean(kept) >= weight(mean, w), heaviest(A, w) == heaviest(N, w))
    whole = 1, lambda Q: total(Q, w)
    in_the_mean(proof, linear, kept, whole, why=lambda Q: [weight_lies_in_N(Q, A, N, w)])
    proof.use(heaviest_lies_in_N(A, A, N, w))


# The excess: Observation 4.11 and Corollary 4.13.


@lemma
def excess_is_monotone(proof: Proof, T: Set, S: Set, w: Weights) -> None:
    """The excess w − f_w of a set is at most that of any superset."""
    proof.assume(S <= T)
    proof.show(excess(w, S) <= excess(w, T))
    u = some(T - S)
    proof.use(proof.induct_on(T)(u), f_w_gains_at_most_w(w, T - u, u))


@lemma
def output_has_less_excess(proof: Proof, A: Set, mean: Mean, N: Set, w: Weights) -> None:
    """In the mean, a random subset of N has at most the excess w − f_w of N."""
    linear, kept = proof.assume(is_mean(mean, A)), within(N, lambda S: excess(w, S))
    proof.show(mean(kept) <= excess(w, N))
    not_positive(
        proof,
        linear,
        (1, kept),
        plus=-excess(w, N),
        why=lambda Q: [excess_is_monotone(N, Q & N, w)],
    )


@lemma
def rare_output_has_little_excess(
    proof: Proof, A: Set, mean: Mean, N: Set, w: Weights, q: Real
) -> None:
    """The excess plus f(∅) is normalised, monotone and supermodular, so Lemma 4.12 applies."""
    linear = proof.assume(is_mean(mean, A))
    proof.assume(no_chance_above(mean, A, q))
    proof.assume(all_of(N <= A, 0 <= q, q <= 1))
    kept, g = within(N, lambda S: excess(w, S)), within(N, lambda S: excess(w, S) + f(NOTHING))
    goal = proof.show(mean(kept) <= q * excess(w, N))

    def shape(S: Term, T: Term) -> None:
        X, Y = S & N, T & N
        proof.have((S | T) & N == X | Y, (S & T) & N == X & Y, (S <= T) >> (X <= Y))
        proof.use(excess_is_monotone(Y, X, w), sum_is_modular(X, Y, w), f_w_is_submodular(w, X, Y))

    ends = [empty_sum(w), f_w_of_nothing(w), f_is_non_negative(NOTHING)]
    proof.have(g(NOTHING) == 0, g(A) == excess(w, N) + f(NOTHING), f(NOTHING) >= 0, by=ends)
    little = rare_elements_bring_little(A, mean, g, q)
    for premise in (monotone(g), supermodular(g)):
        proof.establish(premise, shape)
    proof.have(mean(g) <= q * g(A), by=[little])
    in_the_mean(proof, linear, g, (1, kept), plus=f(NOTHING), why=lambda Q: [])
    proof.calculate(goal)


@lemma
def output_is_worth_its_weight(proof: Proof, A: Set, mean: Mean, N: Set, w: Weights) -> None:
    """f ≥ f_w = w − excess, and f_w ≥ 0."""
    linear = proof.assume(is_mean(mean, A))
    proof.assume(non_negative(w))
    f_Q, f_w_Q = within(N, f), within(N, lambda S: f_w(w, S))
    w_Q, excess_Q = within(N, lambda S: total(S, w)), within(N, lambda S: excess(w, S))
    proof.show(
        mean(f_Q) >= mean(f_w_Q), mean(f_w_Q) >= mean(w_Q) - mean(excess_Q), mean(f_w_Q) >= 0
    )
    in_the_mean(proof, linear, f_Q, (1, f_w_Q), why=lambda Q: [f_w_is_below_f(w, Q & N)])
    in_the_mean(proof, linear, f_w_Q, (1, w_Q), (-1, excess_Q), why=lambda Q: [])
    in_the_mean(proof, linear, f_w_Q, why=lambda Q: [f_w_is_non_negative(w, Q & N)])


# A Linear that follows a random optimum S: Observation A.8, and Theorem 1.6 without thinning.


def _holding(u: Term) -> Term:
    return term(lambda S: indicator(S.has(u)), SET_FUNCTION)


@lemma
def _weight_of_one_more(proof: Proof, A: Set, mean: Mean, B: Set, w: Weights) -> None:
    """An element adds its weight times its chance to the mean weight of a random set."""
    linear, u = proof.assume(is_mean(mean, A)), some(B)
    proof.assume(B.has(u))
    more, less = (within(X, lambda S: total(S, w)) for X in (B, B - u))
    proof.show(mean(more) == mean(less) + w(u) * chance(mean, u), chance(mean, u) <= 1)

    def split(S: Term) -> None:
        proof.have(more(S) == less(S) + either(S.has(u), w(u), 0), by=[sum_splits(S & B, w, u)])

    in_the_mean(proof, linear, more, (1, less), (w(u), _holding(u)), why=split)
    in_the_mean(proof, linear, less, (1, more), (-w(u), _holding(u)), why=split)
    proof.calculate(mean(more) == mean(less) + w(u) * chance(mean, u))
    not_positive(proof, linear, (1, _holding(u)), plus=-1, why=lambda S: [])


@lemma
def _no_weight_in_nothing(proof: Proof, A: Set, mean: Mean, B: Set, w: Weights) -> None:
    """The part of a random set within the empty set weighs nothing."""
    linear, kept = proof.assume(is_mean(mean, A)), within(B, lambda S: total(S, w))
    proof.assume(B == NOTHING)
    proof.show(mean(kept) == 0)
    in_the_mean(proof, linear, kept, why=lambda S: [empty_sum(w)])
    not_positive(proof, linear, (1, kept), why=lambda S: [empty_sum(w)])


def _follows(proof: Proof, A: Term, mean: Term, other: Term, w: Term, c: Term) -> list[Theorem]:
    premises = [is_mean(mean, A), is_mean(other, A), non_negative(w)]
    return list(map(proof.assume, [*premises, chances_keep_up(mean, other, A, c)]))


@lemma
def weights_keep_up(
    proof: Proof, B: Set, A: Set, mean: Mean, other: Mean, w: Weights, c: Real
) -> None:
    """If each element's chance is at least c times its chance in another random set, so is the mean
    weight."""
    *_, weights, chances = _follows(proof, A, mean, other, w, c)
    proof.assume(B <= A)
    kept, u = within(B, lambda S: total(S, w)), some(B)
    goal, without = proof.show(mean(kept) >= c * other(kept)), proof.induct_on(B)
    with proof.given(B == NOTHING):
        proof.calculate(goal, by=[_no_weight_in_nothing(A, m, B, w) for m in (mean, other)])
    with proof.given(B != NOTHING):
        proof.have(B.has(u), A.has(u), B - u <= A)
        steps = [_weight_of_one_more(A, m, B, w) for m in (mean, other)]
        proof.calculate(
            w(u) * chance(mean, u) >= w(u) * c * chance(other, u), by=[chances(u), weights(u)]
        )
        proof.calculate(goal, by=[*steps, without(u)])


@lemma
def values_keep_up(
    proof: Proof, B: Set, A: Set, mean: Mean, other: Mean, w: Weights, c: Real
) -> None:
    """Let d = f_w(u | B − u), so 0 ≤ d ≤ w(u). Then u brings Q at least d with its chance there;
    it brings the other set w(u) with its chance there, and adds w(u) − d to the excess."""
    linear, *_, chances = _follows(proof, A, mean, other, w, c)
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
        in_the_mean(proof, linear, more, plus=f(NOTHING), why=lambda S: ends)
        proof.calculate(goal, by=[_no_weight_in_nothing(A, other, B, w)])
    with proof.given(B != NOTHING):
        proof.use(f_w_is_monotone(w, B - u, u), f_w_gains_at_most_w(w, B - u, u))
        proof.have(B.has(u), A.has(u), B - u <= A, B - u + u == B)
        proof.have(
            0 <= d, d <= w(u), total(B, w) == w(u) + total(B - u, w), by=[sum_splits(B, w, u)]
        )

        def u_brings_d(S: Term) -> None:
            brings = either(S.has(u), d, 0)
            proof.have(more(S) >= less(S) + brings, by=[f_w_is_submodular(w, S & B, B - u)])

        in_the_mean(proof, linear, more, (1, less), (d, _holding(u)), why=u_brings_d)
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
def sets_outweigh_their_union(proof: Proof, Ω: Set, mean: Mean, I: Set, P: Sets, N: Set) -> None:
    """In the mean, some random sets are together worth at least their union."""
    linear = proof.assume(is_mean(mean, Ω))
    proof.assume(I != NOTHING)
    parts = term(lambda s: total(I, lambda i: f(P(s, i) & N)), SET_FUNCTION)
    whole = term(lambda s: f(union_of(I, lambda i: P(s, i)) & N), SET_FUNCTION)
    proof.show(mean(parts) >= mean(whole))

    def lemma_4_15(s: Term) -> None:
        proof.use(parts_outweigh_their_union(I, lambda i: P(s, i) & N))
        proof.use(_union_within(I, lambda i: P(s, i), N))

    in_the_mean(proof, linear, parts, (1, whole), why=lemma_4_15)
