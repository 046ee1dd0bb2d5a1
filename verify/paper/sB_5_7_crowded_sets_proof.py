"""In Simulated, a set of a laminar family is rarely crowded: N rarely exceeds its capacity.

An accepted element goes to M with chance a, and to N with chance b. Let x = 8b/(a + b). Then the
weight that N has in a set of capacity c, counted only if the set is crowded, is in the mean at most
x^c of all the weight that N has there. The reason is that M, which is independent, grows too.
"""

from __future__ import annotations

from smsp_ref.chance import HALF
from smsp_ref.offline import Place

from ..printing.notation import notion
from ..proving.facts.algorithms import Algorithm, Argument, level, level_falls
from ..proving.facts.arithmetic import add_up, algebra
from ..proving.facts.powers import power, power_is_on_the_side_of_its_base, power_splits
from ..proving.facts.sums import empty_sum, size_counts, sum_after_a_step
from ..proving.potentials import Mean, Moment, Move
from ..proving.tactics import Element, Proof, Real, Set, lemma, unfolded
from ..proving.wording import name_the_level
from ..trusted.kernel import Theorem, assume
from ..trusted.meanings.matroid_classes import (
    INDICES,
    IS_LAMINAR,
    capacity,
    laminar_set,
    places,
    within_capacities,
)
from ..trusted.notions import E, defined, independent, indicator, size, total
from ..trusted.terms import (
    ELEMENT,
    NOTHING,
    REAL,
    SET,
    Like,
    Term,
    all_of,
    either,
    some,
    term,
    variable,
)


def law_of_the_family(index: int) -> Theorem:
    """That its sets are nested (0), or that its capacities define independence (1)."""
    return Proof("laminar").have(IS_LAMINAR.args[index], by=[assume(IS_LAMINAR)])


@lemma
def keeps_the_capacity(proof: Proof, S: Set, i: Element) -> None:
    """An independent set is within each capacity."""
    proof.assume(all_of(S <= E, independent(S), INDICES.has(i)))
    proof.show(size(S & laminar_set(i)) <= capacity(i))
    proof.use(proof.have(within_capacities(S), by=[law_of_the_family(1)(S)])(i))


def is_crowded(N: Term, i: Term) -> Term:
    return size(N & laminar_set(i)) > capacity(i)


def allowance(i: Term, x: Term) -> Term:
    """x^c. A set of capacity 0 holds only loops, and needs none."""
    return either(places(i) == NOTHING, 0, power(places(i), x))


def unused(N: Term, i: Term, x: Term) -> Term:
    """What is left of the allowance, once 1 is paid for being crowded."""
    return allowance(i, x) - indicator(is_crowded(N, i))


_N, _i, _x = variable("N", SET), variable("i", ELEMENT), variable("x", REAL)
notion(
    "is_crowded",
    "{N} crowds B({i})",
    "N has more elements in the set B(i) than its capacity",
    [_N, _i],
    is_crowded(_N, _i),
)
notion(
    "allowance",
    "allowance({i}, {x})",
    "x to the power of the capacity of B(i); or 0 if that capacity is 0",
    [_i, _x],
    allowance(_i, _x),
)

_A, _C, _z = variable("A", SET), variable("C", SET), variable("z", REAL)
#: It grows with each element of A, and shrinks with each of C.
_tilt = defined("tilt", [_A, _C, _z], power(_A, _z) * power(_C, HALF))
notion("tilt", "{z!a}^|{A}|/2^|{C}|", "", [_A, _C, _z], _tilt(_A, _C, _z))


@lemma
def _tilt_changes(proof: Proof, A: Set, C: Set, z: Real, u: Element) -> None:
    proof.assume(z >= 1)
    T, fewer, others = _tilt(A, C, z), _tilt(A - u, C, z), _tilt(A, C - u, z)
    goal = proof.show(
        T > 0,
        (C == NOTHING) >> ((T >= 1) & ((A == NOTHING) >> (T == 1))),
        A.has(u) >> (T == z * fewer),
        C.has(u) >> (T == HALF * others),
    )
    for S, base in ((A, z), (C, HALF)):
        proof.know(power_is_on_the_side_of_its_base(S, base))
        proof.know(power_splits(S, base, u))
        proof.have((S == NOTHING) >> (power(S, base) == 1), by=[unfolded(power(S, base))])
    proof.calculate(goal, by=map(unfolded, (T, fewer, others)))


@lemma
def _tilt_is_large(proof: Proof, K: Set, A: Set, C: Set, x: Real, z: Real) -> None:
    """If A has more elements than K and C has no more, the tilt is at least z·(z/2)^|K|."""
    proof.assume(all_of(x > 0, z >= 1, x * z == 2))
    proof.assume((size(A) > size(K)) & (size(C) <= size(K)))
    T, P = _tilt(A, C, z), power(K, x)
    goal, without = proof.show(P * T >= z), proof.induct_on(K)
    k, a, c = some(K), some(A), some(C)
    less, fewer = _tilt(A - a, C - c, z), power(K - k, x)
    proof.use(_tilt_changes(A, C, z, c), _tilt_changes(A, C - c, z, a), unfolded(P))
    proof.use(*(x for S in (K, A, C) for x in (unfolded(size(S)), size_counts(S))))
    with proof.given(K == NOTHING):
        proof.use(_tilt_changes(A - a, C - c, z, a))
        proof.calculate_from(goal, P == 1, T == z * less, less >= 1, z >= 1)
    with proof.given(K != NOTHING):
        proof.use(without(k, A=A - a, C=C - c), size_counts(K - k))
        positive = proof.have(P > 0, by=[power_is_on_the_side_of_its_base(K, x)])
        steps = [(P, T >= HALF * (z * less)), (HALF * z * less, P == x * fewer)]
        steps += [(HALF * fewer * less, x * z == 2), (term(1), fewer * less >= z)]
        add_up(proof, goal, *steps, signs=positive)


def _changes(z: Term, W: Term, T: Term, g: Term) -> dict[Place, Term]:
    """Of W·(z − T), when an element of the set with the gain g goes to M, or to N."""
    return {Place.M: HALF * (W * T), Place.N: (W + g) * (z - z * T) - W * (z - T)}


@lemma
def _no_drift(proof: Proof, a: Real, b: Real, z: Real, W: Real, T: Real, g: Real) -> None:
    """The expected change is at least (a + b)/4 times g + T·(W − g), and that is not negative."""
    rates = proof.assume(all_of(a > 0, b > 0, 4 * b * z == a + b))
    state = proof.assume(all_of(W >= 0, T > 0, g >= 0, (W >= g) | (T <= 1)))
    change = _changes(z, W, T, g)
    goal = proof.show(a * change[Place.M] + b * change[Place.N] >= 0)
    signs = all_of(margin := g + T * (W - g) >= 0, W * T >= 0)
    proof.use(algebra(signs, state))
    steps = [(HALF * HALF * (a + b), margin), (HALF * b, W * T >= 0)]
    steps += [(HALF * HALF * (g - (W + g) * T), 4 * b * z == a + b)]
    add_up(proof, goal, *steps, signs=rates)


class _Crowding(Argument):
    """Fix a set B(i) of the laminar family, of capacity c. Let x = 8ρ, where ρ is the chance that
    an accepted element goes to N, given that it goes to M or N. Let z = 2/x and κ = z/x^c. The
    potential does not fall in the mean, as no later gain exceeds the weight of N in B(i), once
    there is any. If N ends with more than c elements there, then T ≥ κ, since M has at most c."""

    def __init__(self, algorithm: Algorithm, i: Term, x: Term, z: Term, κ: Term) -> None:
        super().__init__(algorithm)
        self._i, self._B, self._x, self._z, self._κ = i, laminar_set(i), x, z, κ

    def _W_and_T(self, s: Moment) -> tuple[Term, Term]:
        return total(s.N & self._B, s.w), _tilt(s.N & self._B, s.M & self._B, self._z)

    def means(self, mean: Mean) -> Term:
        return self._κ * mean(lambda M, N, w: unused(N, self._i, self._x) * total(N & self._B, w))

    def potential(self, s: Moment) -> Term:
        W, T = self._W_and_T(s)
        return W * (self._z - T)

    def invariant(self, s: Moment) -> list[Term]:
        W, T = self._W_and_T(s)
        no_loops = (places(self._i) == NOTHING) >> (s.N & self._B == NOTHING)
        return [W >= 0, (W >= level(s)) | (T <= 1), no_loops]

    def _tilt_changes(self, s: Moment, u: Term) -> Theorem:
        return _tilt_changes(s.N & self._B, s.M & self._B, self._z, u)

    def notation(self, proof: Proof, s: Moment) -> None:
        _, T = self._W_and_T(s)
        proof.let("T", T, "the tilt, which grows with N and shrinks with M")
        name_the_level(proof, s, "g")

    def at_start(self, proof: Proof, s: Moment) -> None:
        proof.use(empty_sum(s.w), self._tilt_changes(s, some(E)))

    def ground(self, proof: Proof, s: Moment) -> None:
        W, T = self._W_and_T(s)
        proof.have(T > 0, by=[self._tilt_changes(s, some(E))])
        drift = _no_drift(self.a, self.b, self._z, W, T, level(s))
        proof.have(drift.goal.args[1].args[1], by=[drift, unfolded(level(s))])

    def change(self, proof: Proof, move: Move) -> Like:
        u, place, weight, s, after = move
        B, z, g = self._B, self._z, level(s)
        (W, T), (later_W, later_T) = self._W_and_T(s), self._W_and_T(after)
        new = {Place.M: (W, HALF * T), Place.N: (W + g, z * T)}.get(place, (W, T))
        level_falls(proof, move)
        grown = [
            (S & B, later & B) for S, later in ((s.M, after.M), (s.N, after.N)) if later is not S
        ]
        for S, later in grown:
            proof.have(~S.has(u), later == either(B.has(u), S + u, S), later - u == S)
        proof.have(
            later_W == either(B.has(u), new[0], W),
            later_T == either(B.has(u), new[1], T),
            by=[sum_after_a_step(s.N & B, s.w, u, weight), self._tilt_changes(after, u)],
        )
        if place is Place.N:
            proof.use(keeps_the_capacity(s.M + u, self._i), size_counts((s.M + u) & B))
            proof.use(size_counts(places(self._i)))
        return either(B.has(u), _changes(z, W, T, g)[place], 0) if new[1] is not T else 0

    def at_end(self, proof: Proof, s: Moment) -> None:
        (W, T), i, x, z, κ = self._W_and_T(s), self._i, self._x, self._z, self._κ
        P, left = power(places(i), x), unused(s.N, i, x)
        proof.use(_tilt_is_large(places(i), s.N & self._B, s.M & self._B, x, z))
        proof.use(keeps_the_capacity(s.M, i), power_is_on_the_side_of_its_base(places(i), x))
        cases = (W == 0) | (left == P) | ((left == P - 1) & (P * T >= z))
        bound = (W == 0) | (κ * left >= z - T)
        proof.calculate_from(bound, cases, P > 0, W >= 0, T > 0, κ * P == z, by=[empty_sum(s.w)])
        proof.calculate_from(κ * (left * W) >= W * (z - T), bound, W >= 0)


def mean_unused(algorithm: Algorithm, i: Term, x: Term) -> Term:
    return algorithm.mean(lambda M, N, w: unused(N, i, x) * total(N & laminar_set(i), w))


@lemma
def _by_the_potential(
    proof: Proof, algorithm: Algorithm, i: Element, x: Real, z: Real, κ: Real
) -> None:
    a, b = algorithm.a, algorithm.b
    numbers = [a > 0, b > 0, 4 * b * z == a + b, x > 0, z >= 1, x * z == 2]
    given = proof.assume(all_of(INDICES.has(i), *numbers, κ * power(places(i), x) == z, κ > 0))
    goal = proof.show(mean_unused(algorithm, i, x) >= 0)
    means, at_first = _Crowding(algorithm, i, x, z, κ).bound(proof, given).goal.args
    W = at_first.args[0]
    proof.calculate_from(goal, means >= at_first, W == 0, κ > 0, by=[empty_sum(W.args[2])])


@lemma
def crowding_is_rare(proof: Proof, algorithm: Algorithm, i: Element, x: Real) -> None:
    """In the mean, the allowance of a set pays for its being crowded."""
    a, b, P = algorithm.a, algorithm.b, power(places(i), x)
    proof.assume(INDICES.has(i))
    rates = proof.assume(all_of(a > 0, b > 0, x > 0, x <= 1, x * (a + b) == 8 * b))
    proof.show(mean_unused(algorithm, i, x) >= 0)
    z = 2 / x
    inverse = proof.calculate_from(all_of(z >= 1, x * z == 2), x > 0, x <= 1)
    proof.know(algebra(4 * b * z == a + b, rates, inverse))
    proof.use(power_is_on_the_side_of_its_base(places(i), x))
    proof.calculate_from(all_of(z / P * P == z, z / P > 0), P > 0, z >= 1)
    proof.use(_by_the_potential(algorithm, i, x, z, z / P))
