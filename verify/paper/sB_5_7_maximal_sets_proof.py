"""A maximal independent subset of N leaves out only elements of crowded sets.

So it loses at most the weight that N has in the crowded sets. In the mean, the allowances x^c pay
for that. The sets round one element have different capacities c ≥ 1, once the redundant ones are
dropped, so their allowances add up to at most λ = x/(1 − x).
"""

from __future__ import annotations

from operator import eq, ge

from ..printing.notation import notion
from ..proving.argmax import best_is_a_member, best_is_unbeaten
from ..proving.facts.algorithms import Algorithm, is_monotone
from ..proving.facts.arithmetic import add_up, algebra
from ..proving.facts.counting import sizes_are_whole
from ..proving.facts.outcomes import outcomes
from ..proving.facts.powers import power, power_falls, power_is_on_the_side_of_its_base
from ..proving.facts.sums import (
    empty_sum,
    on_elements,
    size_counts,
    size_of_a_part,
    sum_after_a_step,
    sum_is_non_negative,
    sum_of_a_constant,
    sum_of_a_part,
    sum_splits,
    sums_are_linear,
    those_pass,
)
from ..proving.tactics import Element, Proof, Real, Set, Weights, lemma, unfolded
from ..trusted.kernel import Theorem, assume
from ..trusted.meanings.matroid_classes import (
    INDICES,
    capacity,
    laminar_set,
    places,
    within_capacities,
)
from ..trusted.notions import (
    STRICT_TIES,
    WEIGHTS,
    E,
    beats,
    best,
    independent,
    indicator,
    non_negative,
    priority,
    size,
    those,
    total,
    with_weight,
)
from ..trusted.programs.reduction import QUANTITY
from ..trusted.terms import BOOL, ELEMENT, NOTHING, Term, all_of, either, forall, some, term
from .every_linear import w_N
from .s4_10_and_A6_value_of_output import rates
from .sB_5_7_crowded_sets_proof import (
    allowance,
    crowding_is_rare,
    is_crowded,
    keeps_the_capacity,
    law_of_the_family,
    unused,
)

_WIDTH = term(lambda i: size(laminar_set(i)), WEIGHTS)


def _is_needed(i: Term) -> Term:
    """No other set of the same capacity holds it. Of equal sets, the tie order keeps one."""

    def does_not_replace_it(j: Term) -> Term:
        holds_it = laminar_set(i) <= laminar_set(j)
        rival = all_of(INDICES.has(j), capacity(j) == capacity(i), holds_it)
        return rival >> ~beats(_WIDTH, priority, j, i)

    return forall([ELEMENT], does_not_replace_it)


_NEEDED = those(INDICES, _is_needed)
notion("needed", "J*", "the sets that lie in no other one of the same capacity", [], _NEEDED)


@lemma
def _capacities_differ(proof: Proof, i: Element, j: Element, u: Element) -> None:
    """Two needed sets that meet have different capacities."""
    proof.assume(all_of(*(_NEEDED.has(k) & laminar_set(k).has(u) for k in (i, j))))
    proof.show((i == j) | (capacity(i) != capacity(j)))
    proof.use(law_of_the_family(0)(i, j), assume(STRICT_TIES)(i, j))
    for one, other in ((i, j), (j, i)):
        proof.use(those_pass(INDICES, _is_needed, one))
        proof.use(proof.have(_is_needed(one))(other))
        proof.use(size_of_a_part(laminar_set(one), laminar_set(other)))


def _is_like(i: Term, u: Term) -> Term:
    return term(lambda j: laminar_set(j).has(u) & (capacity(j) == capacity(i)), (ELEMENT, BOOL))


def _widest(i: Term, u: Term) -> Term:
    return best(those(INDICES, _is_like(i, u)), _WIDTH, priority)


@lemma
def _a_needed_set_holds_it(proof: Proof, i: Element, u: Element) -> None:
    """Take the largest set round u that has the same capacity."""
    proof.assume(INDICES.has(i) & laminar_set(i).has(u))
    top, alike = _widest(i, u), those(INDICES, _is_like(i, u))
    proof.show(_NEEDED.has(top), laminar_set(i) <= laminar_set(top), capacity(top) == capacity(i))

    def is_no_wider(j: Term) -> list[Theorem]:
        return [those_pass(INDICES, _is_like(i, u), j), best_is_unbeaten(alike, _WIDTH, j)]

    proof.use(*is_no_wider(i), *is_no_wider(top), best_is_a_member(alike, _WIDTH))
    proof.establish(_is_needed(top), is_no_wider)
    proof.use(those_pass(INDICES, _is_needed, top), law_of_the_family(0)(i, top))
    proof.use(size_of_a_part(laminar_set(top), laminar_set(i)))


def _bounds_the_series(x: Term, λ: Term) -> Term:
    """λ is at least x + x² + x³ + …"""
    return all_of(x > 0, x <= 1, λ >= 0, x * (1 + λ) <= λ)


@lemma
def _series_is_geometric(
    proof: Proof, S: Set, T: Set, t: Weights, u: Element, x: Real, λ: Real
) -> None:
    """Take out the least capacity c. All the others are above it, and give at most λ·x^c."""

    def is_a_term(i: Term) -> Term:
        is_small = (t(i) <= power(places(i), x)) & (capacity(i) > size(T))
        return (t(i) <= 0) | all_of(_NEEDED.has(i), laminar_set(i).has(u), is_small)

    proof.assume(_bounds_the_series(x, λ))
    terms = proof.assume(on_elements(S, is_a_term))
    goal, without = proof.show(total(S, t) <= λ * power(T, x)), proof.induct_on(S)
    tightness = term(lambda i: -capacity(i), WEIGHTS)
    i = best(S, tightness, priority)
    K, fewer = places(i), places(i) - some(places(i))
    proof.use(best_is_a_member(S, tightness), sum_splits(S, t, i), terms(i), empty_sum(t))
    proof.apply(without(i), lambda j: [terms(j)])
    with proof.given(S.has(i) & (t(i) > 0)):
        proof.apply(
            without(i, T=K),
            lambda j: [terms(j), best_is_unbeaten(S, tightness, j), _capacities_differ(i, j, u)],
        )
        proof.use(size_counts(T), sizes_are_whole(K, T), unfolded(size(K)), unfolded(power(K, x)))
        proof.use(power_falls(T, fewer, x), power_is_on_the_side_of_its_base(fewer, x))
        P, Q = power(K, x), power(fewer, x)
        steps = [(term(1), total(S, t) <= P + λ * P), (-1 - λ, P == x * Q)]
        steps += [(Q, x * (1 + λ) <= λ), (λ, Q <= power(T, x))]
        add_up(proof, goal, *steps, signs=proof.have(Q > 0, λ >= 0))
    proof.use(power_is_on_the_side_of_its_base(T, x))
    proof.calculate_from(λ * power(T, x) >= 0, power(T, x) > 0, λ >= 0)


def _unused_round(N: Term, u: Term, x: Term) -> Term:
    return term(lambda i: either(laminar_set(i).has(u), unused(N, i, x), 0), WEIGHTS)


@lemma
def _little_is_unused(proof: Proof, N: Set, u: Element, j: Element, x: Real, λ: Real) -> None:
    """Round u, the allowances add up to at most λ. A crowded set j round u takes 1 of that."""
    proof.assume(_bounds_the_series(x, λ))
    t, holds_u = _unused_round(N, u, x), laminar_set(j).has(u)
    pays = all_of(_NEEDED.has(j), holds_u, is_crowded(N, j))
    goal = proof.show(total(_NEEDED, t) <= λ - indicator(pays))
    whole = either(holds_u, allowance(j, x), 0)
    unpaid = with_weight(t, j, whole)
    proof.apply(
        _series_is_geometric(_NEEDED, NOTHING, unpaid, u, x, λ),
        lambda i: [size_counts(places(i)), size_counts(NOTHING)],
    )
    one = power(NOTHING, x)
    proof.calculate_from(λ * one == λ, one == 1, by=[unfolded(one)])
    proof.use(sum_splits(_NEEDED, t, j), sum_splits(_NEEDED, unpaid, j))
    proof.step(
        "Drop each set that lies in another one of the same capacity. The sets that remain round "
        "an element u have different capacities, so their allowances add up to at most "
        "λ = x + x² + …. A crowded set round u uses up 1 of that.",
        proof.have(goal, by=[sum_after_a_step(_NEEDED - j, t, j, whole)]),
    )


@lemma
def _a_refusal_is_paid(proof: Proof, N: Set, Q: Set, u: Element, x: Real, λ: Real) -> None:
    """If Q + u breaks a capacity, then u lies in that set, and N crowds it."""
    proof.assume(all_of(_bounds_the_series(x, λ), Q + u <= N, N <= E, independent(Q)))
    proof.assume(total(_NEEDED, _unused_round(N, u, x)) > λ - 1)
    proof.show(independent(Q + u))

    def else_it_would_pay(i: Term) -> list[Theorem]:
        top = _widest(i, u)
        facts = [_a_needed_set_holds_it(i, u), _little_is_unused(N, u, top, x, λ)]
        more = size_of_a_part((Q + u) & laminar_set(i), N & laminar_set(top))
        return [keeps_the_capacity(Q, i), more, *facts]

    proof.establish(within_capacities(Q + u), else_it_would_pay)
    proof.use(law_of_the_family(1)(Q + u))


def is_maximal(Q: Term, N: Term, w: Term) -> Term:
    """Q is an independent subset of N, and no other element of positive weight fits."""
    refused = on_elements(N - Q, lambda u: (w(u) > 0) >> ~independent(Q + u))
    return all_of(Q <= N, independent(Q), refused)


def _unused_weight(S: Term, N: Term, w: Term, x: Term) -> Term:
    return term(lambda i: unused(N, i, x) * total(S & laminar_set(i), w), WEIGHTS)


@lemma
def _refusals_are_paid(proof: Proof, S: Set, N: Set, Q: Set, w: Weights, x: Real, λ: Real) -> None:
    """Add up over the elements of S, each with its weight."""
    signs, maximal = proof.assume(non_negative(w)), proof.assume(is_maximal(Q, N, w))
    proof.assume(all_of(_bounds_the_series(x, λ), S <= N, N <= E))
    u = some(S)
    now, before = (_unused_weight(X, N, w, x) for X in (S, S - u))
    goal = proof.show(total(_NEEDED, now) + total(S - Q, w) <= λ * total(S, w))
    without, t, lost = proof.induct_on(S), _unused_round(N, u, x), indicator(~Q.has(u))

    def is_split(i: Term) -> None:
        B = laminar_set(i)
        split = total(S & B, w) == total((S - u) & B, w) + either(B.has(u), w(u), 0)
        proof.calculate_from(proof.wanted, split, by=[sum_splits(S & B, w, u)])

    def is_zero(i: Term) -> None:
        proof.calculate_from(proof.wanted, total(S & laminar_set(i), w) == 0)

    proof.use(empty_sum(w), sum_splits(S, w, u), sum_splits(S - Q, w, u))
    with proof.given(S == NOTHING):
        proof.apply(sum_of_a_constant(eq, _NEEDED, now, 0), is_zero)
        proof.calculate_from(goal, *(x == 0 for x in (*goal.args[1].args, total(S, w))))
    with proof.given(S != NOTHING):
        proof.use(proof.have(maximal.goal.args[2])(u), signs(u), without(u))
        proof.use(_a_refusal_is_paid(N, Q, u, x, λ), _little_is_unused(N, u, u, x, λ))
        its_part = w(u) * total(_NEEDED, t) + either(Q.has(u), 0, w(u)) <= λ * w(u)
        proof.calculate_from(its_part, (w(u) == 0) | ((w(u) > 0) & (total(_NEEDED, t) + lost <= λ)))
        proof.apply(sums_are_linear(eq, _NEEDED, now, 1, before, w(u), t, 0), is_split)
        split = total(S, w) == w(u) + total(S - u, w)
        proof.calculate_from(λ * total(S, w) == λ * w(u) + λ * total(S - u, w), split)
        proof.have(goal)


def lemma_for(algorithm: Algorithm) -> str:
    return "B.5" if is_monotone(algorithm) else "B.7"


def is_a_loss(algorithm: Algorithm, λ: Term) -> Term:
    """λ is at least x/(1 − x), or else so large that it promises nothing."""
    a, b = algorithm.a, algorithm.b
    return (λ >= 1) | ((λ >= 0) & (8 * b * (1 + λ) <= λ * (a + b)))


def _x(algorithm: Algorithm) -> Term:
    return 8 * algorithm.b / (algorithm.a + algorithm.b)


@lemma
def _x_is_small(proof: Proof, algorithm: Algorithm, λ: Real) -> None:
    a, b, x = algorithm.a, algorithm.b, _x(algorithm)
    proof.assume(is_a_loss(algorithm, λ) & (λ < 1))
    proof.show(a > 0, b > 0, x * (a + b) == 8 * b, _bounds_the_series(x, λ))
    proof.know(algebra(all_of(a > 0, b > 0), *rates(algorithm)))
    proof.use(_series_of(a, b, λ))


@lemma
def _series_of(proof: Proof, a: Real, b: Real, λ: Real) -> None:
    x = 8 * b / (a + b)
    proof.assume(all_of(a > 0, b > 0, λ >= 0, 8 * b * (1 + λ) <= λ * (a + b)))
    proof.show(x * (a + b) == 8 * b, _bounds_the_series(x, λ))
    proof.calculate(x * (a + b) == 8 * b, x > 0)
    for step in ((a + b) * (λ - x * (1 + λ)) >= 0, x * (1 + λ) <= λ, x <= 1):
        proof.calculate(step)


def _reserve(algorithm: Algorithm, λ: Term) -> Term:
    def unused_in_all(M: Term, N: Term, w: Term) -> Term:
        return either(λ >= 1, 0, total(_NEEDED, _unused_weight(N, N, w, _x(algorithm))))

    return term(unused_in_all, QUANTITY)


def kept_weight(algorithm: Algorithm, λ: Term) -> Term:
    """A bound on w(Q) in each outcome: the share 1 − λ of w(N), and the unused allowances."""
    return term(lambda *o: (1 - λ) * w_N(*o) + _reserve(algorithm, λ)(*o), QUANTITY)


@lemma
def maximal_sets_are_heavy(
    proof: Proof, algorithm: Algorithm, N: Set, Q: Set, w: Weights, λ: Real
) -> None:
    """Whatever first fit refuses lies in a crowded set, so its weight is paid for."""
    proof.is_key_to(lemma_for(algorithm))
    proof.assume(all_of(is_a_loss(algorithm, λ), N <= E, non_negative(w), is_maximal(Q, N, w)))
    proof.show(total(Q, w) >= kept_weight(algorithm, λ)(NOTHING, N, w))
    proof.use(_x_is_small(algorithm, λ), _refusals_are_paid(N, N, Q, w, _x(algorithm), λ))
    proof.use(sum_of_a_part(Q, N, w), sum_is_non_negative(Q, w), sum_is_non_negative(N, w))
    whole, kept = total(N, w), (1 - λ) * total(N, w)
    proof.calculate_from((kept == whole - λ * whole) & ((λ >= 1) >> (kept <= 0)), whole >= 0)


@lemma
def most_weight_is_kept(proof: Proof, algorithm: Algorithm, λ: Real) -> None:
    """In the mean, no set uses more than its allowance."""
    proof.is_key_to(lemma_for(algorithm))
    proof.assume(is_a_loss(algorithm, λ))
    kept, reserve, x = kept_weight(algorithm, λ), _reserve(algorithm, λ), _x(algorithm)
    proof.show(algorithm.mean(kept) >= (1 - λ) * algorithm.mean(w_N))
    mean = outcomes(algorithm)
    mean.at_least(proof, kept, (1 - λ, w_N), (1, reserve))
    with proof.given(λ >= 1):
        mean.at_least(proof, reserve)
    with proof.given(λ < 1):
        summed = mean.of_a_sum(proof, _NEEDED, lambda i, M, N, w: _unused_weight(N, N, w, x)(i))
        whole, each = summed.goal.args[0], summed.goal.args[1].args[2]
        proof.use(_x_is_small(algorithm, λ))
        proof.apply(
            sum_of_a_constant(ge, _NEEDED, each, 0),
            lambda i: [crowding_is_rare(algorithm, i, x), those_pass(INDICES, _is_needed, i)],
        )
        mean.keeps_order(proof, reserve, lambda M, N, w: reserve(M, N, w).args[2])
        proof.have(mean(reserve) >= whole, whole >= 0)
