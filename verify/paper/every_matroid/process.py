"""The rule `singla` as a process on three sets, and the chances with which it takes an element.

A is the set that arrives, with the weights w. R holds the elements that have not had their turn,
Q those that were taken, and X starts as a uniformly random subset of A. In each step a uniformly
random u leaves R. It flips in or out of X, unless that moves an element outside R in or out of the
greedy basis G(X). It is taken if it flips into G(X); if it pushes nothing out, only with chance θ.

No claim speaks of this process: `code_is_the_process` shows that the real code has its law.
"""

from __future__ import annotations

from collections.abc import Callable
from operator import eq

from smsp_ref.chance import HALF

from ...printing.notation import described, notion
from ...proving.facts.greedy_basis import (
    basis,
    basis_is_a_basis,
    basis_stays_among_fewer,
    one_element_pushes_out_one,
)
from ...proving.facts.matroids import subsets_are_independent
from ...proving.facts.means import average
from ...proving.facts.subset_sums import (
    sample_is_between,
    sample_of_a_constant,
    sample_of_a_sum,
    sample_splits,
    samples_combine,
    subset_sums_agree,
)
from ...proving.facts.sums import (
    on_elements,
    size_counts,
    sum_of_a_constant,
    sum_splits,
    sums_agree,
)
from ...proving.tactics import (
    Element,
    Proof,
    Real,
    Set,
    SetFunction,
    Weights,
    lemma,
    parts_of,
    unfolded,
)
from ...trusted.kernel import Recursion, Theorem
from ...trusted.notions import (
    SET_FUNCTION,
    WEIGHTS,
    E,
    defined,
    independent,
    indicator,
    priority,
    rank,
    sampled,
    size,
    those,
    total,
)
from ...trusted.terms import ELEMENT, NOTHING, REAL, SET, Like, Term, either, some, term, variable

#: The lemmas below hold for all values of these two.
w = described(variable("w", WEIGHTS), "the weights of the elements")
θ = described(variable("θ", REAL), "the chance to take an arrival that pushes nothing out")
POSITIVE = those(E, lambda v: w(v) > 0)


def G(X: Term) -> Term:
    """The greedy basis, which ignores the elements of weight 0."""
    return basis(X & POSITIVE, w)


def pushed_out(X: Term, u: Term) -> Term:
    """It does not depend on whether u lies in X."""
    return G(X - u) - G(X + u)


def flipped(R: Term, X: Term, u: Term) -> Term:
    """X after the turn of u."""
    return either(pushed_out(X, u) <= R, either(X.has(u), X - u, X + u), X)


def _if_it_joins(R: Term, X: Term, u: Term, replacing: Like) -> Term:
    joins = ~X.has(u) & G(X + u).has(u) & (pushed_out(X, u) <= R)
    return either(joins, either(pushed_out(X, u) == NOTHING, θ, replacing), 0)


def taken_now(R: Term, X: Term, u: Term) -> Term:
    """The chance that u is taken, if its turn is next."""
    return _if_it_joins(R, X, u, 1)


def potential(R: Term, X: Term, t: Term) -> Term:
    """The chance that t would be taken if X stood still: it must come before what it pushes out."""
    return _if_it_joins(R, X, t, HALF)


_R, _X, _Q = (variable(name, SET) for name in "RXQ")
_g, _t = variable("g", SET_FUNCTION), variable("t", ELEMENT)
_FIXED = (w, θ, E, rank, priority)


def _mixed(R: Term, X: Term, Q: Term, u: Term, later: Callable[[Term, Term], Term]) -> Term:
    """The mean of later(X, Q) after the turn of u."""
    c, Y = taken_now(R, X, u), flipped(R, X, u)
    return c * later(Y, Q + u) + (1 - c) * later(Y, Q)


def _define_process() -> Term:
    again = variable("again", (ELEMENT, *(x.sort for x in (_X, _Q, _g, *_FIXED)), REAL))
    step = average(_R, lambda u: _mixed(_R, _X, _Q, u, lambda *then: again(u, *then, _g, *_FIXED)))
    return defined("process", [_R, _X, _Q, _g, *_FIXED], _g(_Q), Recursion(None, again, step))


_PROCESS = _define_process()


def process(R: Term, X: Term, Q: Term, g: Like) -> Term:
    """The mean of g(Q) at the end."""
    return _PROCESS(R, X, Q, g, *_FIXED)


def if_next(R: Term, X: Term, Q: Term, g: Like) -> Term:
    """The same mean if u has the next turn, as a function of u."""
    return term(lambda u: _mixed(R, X, Q, u, lambda Y, S: process(R - u, Y, S, g)), WEIGHTS)


def holding(t: Term) -> Term:
    return term(lambda S: indicator(S.has(t)), SET_FUNCTION)


def _taken_later(R: Term, X: Term, t: Term) -> Term:
    """The chance that t will be taken in one of the steps to come."""
    return process(R, X, NOTHING, holding(t))


def _taken_if_next(R: Term, X: Term, t: Term, u: Term) -> Term:
    return either(u == t, taken_now(R, X, t), _taken_later(R - u, flipped(R, X, u), t))


def from_a_sample(A: Term, g: Like) -> Term:
    """The mean of g on what the whole process takes."""
    return sampled(A, HALF, lambda X: process(A, X, NOTHING, g))


notion("G", "G({X})", "the greedy basis of the elements of X of positive weight", [_X], G(_X))
notion("Out", "Out({X}, {t})", "what t pushes out of G(X)", [_X, _t], pushed_out(_X, _t))
notion(
    "flipped",
    "flip({R}, {X}, {t})",
    "X with t moved in or out if Out(X, t) ⊆ R, and else X",
    [_R, _X, _t],
    flipped(_R, _X, _t),
)
notion(
    "potential",
    "φ({R}, {X}, {t})",
    "0 unless t lies in G(X + t) but not in X, and Out(X, t) ⊆ R; then θ if Out(X, t) is empty, "
    "and else 1/2",
    [_R, _X, _t],
    potential(_R, _X, _t),
)
notion(
    "process",
    "𝔼_{{process from {R}, {X}, {Q}}}[{g:S}]",
    "the mean over the set S that is taken in the end, from Q on. In a uniformly random order, "
    "each u ∈ R leaves R and flips in or out of X, if Out(X, u) ⊆ R. It is taken if it flips into "
    "G(X); if Out(X, u) is empty, only with chance θ",
    [_R, _X, _Q, _g],
    process(_R, _X, _Q, _g),
)


def samples_agree(A: Term, g: Like, h: Like) -> Theorem:
    return subset_sums_agree(A, HALF, 1 - term(HALF), g, h)


def summand_of(mean: Term) -> Term:
    """What the definition of a mean averages, as a function of the element that is picked."""
    parts = parts_of([unfolded(mean).goal])
    return next(x.args[0].args[2] for x in parts if x.op == "/" and total in set(x.args[0].args))


@lemma
def average_of_a_constant(proof: Proof, S: Set, x: Weights, c: Real) -> None:
    proof.assume(on_elements(S, lambda u: x(u) == c))
    proof.assume(S != NOTHING)
    proof.have(size(S) >= 1, by=[size_counts(S)])
    proof.calculate(proof.show(average(S, x) == c), by=[sum_of_a_constant(eq, S, x, c)])


@lemma
def process_steps(proof: Proof, R: Set, X: Set, Q: Set, g: SetFunction) -> None:
    mean = process(R, X, Q, g)
    proof.show(mean == either(R == NOTHING, g(Q), average(R, if_next(R, X, Q, g))))
    proof.use(unfolded(mean))
    proof.apply(sums_agree(R, summand_of(mean), if_next(R, X, Q, g)))


@lemma
def _one_flip(proof: Proof, X: Set, u: Element) -> None:
    out = pushed_out(X, u)
    goal = proof.show(G(X + u) - u <= G(X - u), ~G(X - u).has(u), out - some(out) == NOTHING)
    proof.use(one_element_pushes_out_one(X & POSITIVE, w, u))
    proof.use(basis_is_a_basis((X - u) & POSITIVE, w))
    proof.step(
        "Adding u to X brings only u into the greedy basis, and does not shrink it. So at most one "
        "element is pushed out.",
        proof.have(goal),
    )


def if_independent(S: Term) -> Term:
    return indicator(independent(S))


@lemma
def stays_independent(proof: Proof, R: Set, X: Set, Q: Set) -> None:
    proof.assume(Q <= G(X) - R)
    goal, without = proof.show(process(R, X, Q, if_independent) == 1), proof.induct_on(R)
    first = if_next(R, X, Q, if_independent)

    def whichever_is_next(u: Term) -> None:
        c, Y = taken_now(R, X, u), flipped(R, X, u)
        proof.have(Q <= G(Y) - (R - u), (c == 0) | G(Y).has(u), by=[_one_flip(X, u)])
        yes, no = (process(R - u, Y, S, if_independent) for S in (Q + u, Q))
        proof.have((c == 0) | (yes == 1), no == 1, by=[without(u, X=Y, Q=S) for S in (Q + u, Q)])

    proof.apply(average_of_a_constant(R, first, 1), whichever_is_next)
    proof.use(process_steps(R, X, Q, if_independent), basis_is_a_basis(X & POSITIVE, w))
    proof.step(
        "What was taken has had its turn and lies in G(X). No flip pushes such an element out, so "
        "it stays there. Hence, if Q ⊆ G(X) ∖ R, the output is independent.",
        proof.have(goal, by=[subsets_are_independent(Q, G(X))]),
    )


@lemma
def _only_its_turn_counts(proof: Proof, R: Set, X: Set, Q: Set, t: Element) -> None:
    """The chance that t will be taken does not depend on what else is."""
    proof.assume(~(R & Q).has(t))
    g, turns = holding(t), term(lambda u: _taken_if_next(R, X, t, u), WEIGHTS)
    goal = proof.show(process(R, X, Q, g) == either(R.has(t), average(R, turns), g(Q)))
    without, first = proof.induct_on(R), if_next(R, X, Q, g)

    def whichever_is_next(u: Term) -> None:
        Y = flipped(R, X, u)
        yes, no = (process(R - u, Y, S, g) for S in (Q + u, Q))
        proof.use(*(without(u, X=Y, Q=S) for S in (Q + u, Q, NOTHING)))
        mixed = first(u) == no + either(u == t, taken_now(R, X, u), 0)
        proof.calculate_from(mixed, yes == no + indicator(u == t))
        proof.have(first(u) == either(R.has(t), turns(u), g(Q)))

    proof.use(process_steps(R, X, Q, g))
    with proof.given(R.has(t)):
        proof.apply(sums_agree(R, first, turns), whichever_is_next)
        proof.have(goal)
    with proof.given(~R.has(t), R != NOTHING):
        proof.apply(average_of_a_constant(R, first, g(Q)), whichever_is_next)
        proof.have(goal)


@lemma
def _X_stays_uniform(proof: Proof, A: Set, R: Set, u: Element, g: SetFunction) -> None:
    proof.assume(A.has(u))
    after = term(lambda X: g(flipped(R, X, u)), SET_FUNCTION)
    goal = proof.show(sampled(A, HALF, after) == sampled(A, HALF, g))

    def swaps_or_keeps(X: Term) -> None:
        proof.have(X - u == X, X + u - u == X, X + u + u == X + u)

    def in_pairs(h: Term) -> None:
        pairs = term(lambda X: g(X + u) + g(X), SET_FUNCTION)
        both = proof.apply(
            samples_combine(A - u, HALF, pairs, 1, lambda X: h(X + u), 1, h), swaps_or_keeps
        )
        facts = [proof.have(A.has(u), both.goal.args[1]), sample_splits(A, HALF, h, u)]
        proof.calculate(2 * sampled(A, HALF, h) == sampled(A - u, HALF, pairs), by=facts)

    in_pairs(g)
    in_pairs(after)
    proof.step(
        "Whether u may flip does not depend on whether u lies in X. So its turn swaps X + u with "
        "X − u, or keeps both, and a uniformly random X ⊆ A stays uniform.",
        proof.have(goal),
    )


def _potential_if_next(R: Term, X: Term, t: Term, u: Term) -> Term:
    return either(u == t, taken_now(R, X, t), potential(R - u, X, t))


@lemma
def _potential_is_kept(proof: Proof, R: Set, X: Set, t: Element) -> None:
    """If t would push out v, then its own turn gains 1/2, and the turn of v loses 1/2. No other
    turn changes the potential."""
    proof.assume(R.has(t))
    φ, first = potential(R, X, t), term(lambda u: _potential_if_next(R, X, t, u), WEIGHTS)
    goal = proof.show(total(R, first) == φ * size(R))
    v, one = some(pushed_out(X, t)), term(lambda _: 1, WEIGHTS)
    proof.use(_one_flip(X, t))
    with proof.given(taken_now(R, X, t) == φ):
        proof.apply(sum_of_a_constant(eq, R, first, φ))
        proof.have(goal)
    with proof.given(taken_now(R, X, t) != φ):
        proof.have((R - t).has(v), φ == HALF, first(t) == 1, first(v) == 0)
        proof.apply(sum_of_a_constant(eq, R - t - v, first, HALF))
        splits = [sum_splits(S, x, u) for x in (first, one) for S, u in ((R, t), (R - t, v))]
        proof.have(total(R, first) == HALF * size(R), by=splits)
        proof.calculate(goal)


@lemma
def _chance_is_the_potential(proof: Proof, R: Set, A: Set, t: Element) -> None:
    proof.assume(R.has(t) & (R <= A))
    later = term(lambda X: _taken_later(R, X, t), SET_FUNCTION)
    φ = term(lambda X: potential(R, X, t), SET_FUNCTION)
    goal = proof.show(sampled(A, HALF, later) == sampled(A, HALF, φ))
    without = proof.induct_on(R)
    proof.have(R != NOTHING, size(R) >= 1, by=[size_counts(R)])

    def mean_if_next(first: Callable[..., Term]) -> Term:
        return term(lambda u: sampled(A, HALF, lambda X: first(R, X, t, u)), WEIGHTS)

    def sums_up(g: Term, first: Callable[..., Term], why: Callable[[Term], Theorem]) -> None:
        summed = term(lambda X: total(R, lambda u: first(R, X, t, u)), SET_FUNCTION)
        proof.apply(samples_combine(A, HALF, summed, size(R), g, 0, g), lambda X: [why(X)])
        swap = sample_of_a_sum(R, A, HALF, lambda u, X: first(R, X, t, u))
        proof.have(total(R, mean_if_next(first)) == size(R) * sampled(A, HALF, g), by=[swap])

    def the_flip_drops_out(u: Term) -> None:
        wanted, then = proof.wanted, term(lambda X: _taken_later(R - u, X, t), SET_FUNCTION)
        real, ideal = (
            term(lambda X, first=first: first(R, X, t, u), SET_FUNCTION)
            for first in (_taken_if_next, _potential_if_next)
        )
        with proof.given(u == t):
            proof.apply(samples_agree(A, real, ideal))
            proof.have(wanted)
        with proof.given(u != t):
            proof.apply(samples_agree(A, real, lambda X: then(flipped(R, X, u))))
            proof.apply(samples_agree(A, ideal, lambda X: potential(R - u, X, t)))
            proof.have(wanted, by=[_X_stays_uniform(A, R, u, then), without(u)])

    def by_the_next_turn(X: Term) -> Theorem:
        averaged = _only_its_turn_counts(R, X, NOTHING, t)
        return proof.have(
            later(X) == average(R, lambda u: _taken_if_next(R, X, t, u)), by=[averaged]
        )

    sums_up(later, _taken_if_next, by_the_next_turn)
    sums_up(φ, _potential_if_next, lambda X: _potential_is_kept(R, X, t))
    means = mean_if_next(_taken_if_next), mean_if_next(_potential_if_next)
    proof.have(proof.apply(sums_agree(R, *means), the_flip_drops_out).goal.args[1])
    proof.step(
        "So in the mean, the flips before the turn of t ∈ R may be left out. With X held still, t "
        "is taken if it comes before what it pushes out, which has the chance φ. Induct on R.",
        proof.calculate(goal),
    )


@lemma
def chances(proof: Proof, A: Set, t: Element) -> None:
    proof.assume(A.has(t) & (θ >= HALF))
    chance, least = from_a_sample(A, holding(t)), either(G(A).has(t), HALF, 0)
    goal = proof.show(chance >= HALF * least, chance <= HALF * θ)
    φ = term(lambda X: potential(A, X, t), SET_FUNCTION)

    def outside(X: Term) -> None:
        proof.use(basis_stays_among_fewer(A & POSITIVE, (X + t) & POSITIVE, w))
        proof.use(*(basis_is_a_basis(S & POSITIVE, w) for S in (A, X - t)))

    proof.have(A.has(t), chance == sampled(A, HALF, φ), by=[_chance_is_the_potential(A, A, t)])
    inside = proof.apply(sample_of_a_constant(A - t, HALF, lambda X: φ(X + t), 0))
    between = proof.apply(sample_is_between(A - t, φ, least, θ), outside)
    proof.step(
        "At the start R = A, and t is outside X with chance 1/2. Then φ is at most θ. If t lies in "
        "G(A), it also lies in G(X + t), so φ is at least 1/2.",
        proof.calculate(goal, by=[inside, between, sample_splits(A, HALF, φ, t)]),
    )
