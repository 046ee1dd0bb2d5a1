"""The value of M: Lemmas 4.1 to 4.4 and A.1."""

from __future__ import annotations

from smsp_ref.chance import HALF
from smsp_ref.offline import Place

from ..proving.facts.algorithms import (
    Algorithm,
    Argument,
    M_is_a_random_subset,
    accepts,
    level,
    level_falls,
)
from ..proving.facts.convolution import f_w, f_w_after_a_step, f_w_is_below_f, f_w_of_nothing
from ..proving.facts.matroids import (
    f_gains_fall,
    f_is_monotone,
    f_is_non_negative,
    f_is_submodular,
    optimum,
    optimum_is_attained,
    rank_gains_fall,
    rank_grows_slowly,
    subsets_are_independent,
    what_fits_adds_rank,
)
from ..proving.facts.random_subsets import chance, rare_elements_do_little_harm
from ..proving.facts.sums import empty_sum, sum_after_a_step
from ..proving.potentials import Mean, Moment, Move
from ..proving.tactics import Element, Proof, Real, Set, lemma, unfolded
from ..trusted.kernel import Theorem
from ..trusted.notions import E, f, greatest, independent, indicator, rank, total
from ..trusted.terms import NOTHING, Like, Term, all_of, either

OPT = greatest(E, independent, f)


class WeightsAddUp(Argument):
    """Lemma 4.1 is an invariant. So whatever follows from it has the chance 1."""

    exact = True

    def __init__(self, algorithm: Algorithm, indicator_of_claim: Term) -> None:
        super().__init__(algorithm)
        self._claim = indicator_of_claim

    def means(self, mean: Mean) -> Term:
        return mean(self._claim)

    def potential(self, s: Moment) -> Like:
        return 1

    def invariant(self, s: Moment) -> list[Term]:
        return [total(s.M, s.w) + f(NOTHING) == f(s.M), f_w(s.w, s.M) == f(s.M)]

    def at_start(self, proof: Proof, s: Moment) -> None:
        proof.use(empty_sum(s.w), f_w_of_nothing(s.w))

    def change(self, proof: Proof, move: Move) -> Like:
        u, _, x, (_, M, _, w, _), after = move
        proof.use(
            sum_after_a_step(M, w, u, x),
            f_w_after_a_step(w, M, M, u, x),
            f_w_is_below_f(after.w, after.M),
        )
        return 0


@lemma
def greedy_is_independent(proof: Proof, greedy: Algorithm) -> None:
    class Independence(Argument):
        def means(self, mean: Mean) -> Term:
            return mean(lambda M, N, w: indicator(independent(M)))

        def potential(self, s: Moment) -> Like:
            return 1

    proof.show(greedy.mean(lambda M, N, w: indicator(independent(M))) >= 1)
    Independence(greedy).bound(proof)


class KeepingUp(Argument):
    """f(M) keeps up with the share c of f(M ∪ C), for an independent C.

    K holds the processed elements of C that M took or spanned. Each of the rank M − rank K
    elements by which M is ahead may still block one more of C, whose gain is at most λ.
    """

    def __init__(self, algorithm: Algorithm, C: Term, c: Term) -> None:
        super().__init__(algorithm)
        self.C, self.c = C, c

    def means(self, mean: Mean) -> Term:
        return mean(lambda M, N, w: f(M)) - self.c * mean(lambda M, N, w: f(M | self.C))

    def potential(self, s: Moment) -> Term:
        return f(s.M) - self.c * (f(self._joined(s)) + level(s) * _lead(s))

    def invariant(self, s: Moment) -> list[Term]:
        return [s.K <= self.C - s.rest, rank(s.M | s.K) == rank(s.M)]

    def next_K(self, u: Term, place: Place, s: Moment) -> Term:
        spanned = place is Place.M or ~independent(s.M + u)
        return either(self.C.has(u) & spanned, s.K + u, s.K)

    def change(self, proof: Proof, move: Move) -> Term:
        u, place, _, s, after = move
        C, c, λ, taken = self.C, self.c, level(s), place is Place.M
        level_falls(proof, move)

        # M ∪ C gains at most λ, and only from an element of either.
        joins, brings = C.has(u) | taken, f(self._joined(after)) - f(self._joined(s))
        proof.have(brings <= either(joins, λ, 0), by=[f_gains_fall(u, s.M, self._joined(s))])
        proof.calculate(c * brings <= either(joins, c * λ, 0))

        # The lead rises if M takes an element outside C, and falls if it blocks one of C.
        moves, rise = (~C.has(u), 1) if taken else (C.has(u) & ~independent(s.M + u), -1)
        fit = [subsets_are_independent(S, C) for S in (s.K, s.K + u)]
        proof.use(what_fits_adds_rank(u, s.M))
        proof.have(
            _lead(after) == _lead(s) + either(moves, rise, 0),
            by=[*fit, what_fits_adds_rank(u, s.K)],
        )
        proof.use(rank_gains_fall(u, s.M, s.M | s.K), rank_grows_slowly(after.M, after.M | after.K))
        proof.have(_lead(after) >= 0, by=[rank_grows_slowly(after.K, after.M | after.K)])
        proof.calculate(c * level(after) * _lead(after) <= c * λ * _lead(after))
        proof.calculate(c * λ * _lead(after) == c * λ * _lead(s) + either(moves, rise * c * λ, 0))

        if taken:
            return either(C.has(u), (1 - c) * λ, (1 - 2 * c) * λ)
        return either(C.has(u) & accepts(u, s.M), -c * λ, 0)

    def at_end(self, proof: Proof, s: Moment) -> None:
        proof.have(level(s) == 0, f(self._joined(s)) == f(s.M | self.C), by=[unfolded(level(s))])

    def ground(self, proof: Proof, s: Moment) -> None:
        proof.have(level(s) >= 0, by=[unfolded(level(s))])

    def _joined(self, s: Moment) -> Term:
        return s.M | (self.C - s.rest)


def _lead(s: Moment) -> Term:
    return rank(s.M) - rank(s.K)


@lemma
def M_keeps_up(proof: Proof, algorithm: Algorithm, C: Set, c: Real) -> None:
    """E f(M) ≥ min(a, 1/2) · E f(M ∪ C). For Greedy, a = 1 and this is Lemma 4.2."""
    premise = proof.assume(all_of(C <= E, independent(C), 0 <= c, c <= algorithm.a, c <= HALF))
    mean = algorithm.mean_of_M()
    goal = proof.show(mean(f) >= c * mean(lambda M: f(M | C)))
    KeepingUp(algorithm, C, c).bound(proof, premise)
    proof.have(f(NOTHING | (C - E)) == f(NOTHING), f(NOTHING) >= 0, by=[f_is_non_negative(NOTHING)])
    proof.calculate(goal)


@lemma
def M_is_sparse(proof: Proof, algorithm: Algorithm, v: Element) -> None:
    class OneTry(Argument):
        """v has one try, with a chance of at most a."""

        def means(self, mean: Mean) -> Term:
            return -mean(lambda M, N, w: indicator(M.has(v)))

        def potential(self, s: Moment) -> Term:
            return -indicator(s.M.has(v)) - either(s.rest.has(v), self.a, 0)

        def change(self, proof: Proof, move: Move) -> Term:
            change = either(move.u == v, self.a - (move.place is Place.M) * 1, 0)
            proof.have(self.potential(move.after) == self.potential(move.before) + change)
            return change

    proof.show(chance(algorithm.mean_of_M(), v) <= algorithm.a)
    OneTry(algorithm).bound(proof)


def _keeps_up_with_the_optimum(proof: Proof, algorithm: Algorithm, c: Term) -> tuple[Term, Theorem]:
    proof.assume(all_of(0 <= c, c <= algorithm.a, c <= HALF))
    C = optimum(E, f)
    proof.use(optimum_is_attained(E, f), M_keeps_up(algorithm, C, c), *algorithm.facts)
    return C, proof.know(M_is_a_random_subset(algorithm))


@lemma
def M_does_little_harm(proof: Proof, algorithm: Algorithm) -> None:
    """E f(M ∪ OPT) ≥ (1 − a) · f(OPT), by Lemma 2.4."""
    C, mean, a = optimum(E, f), algorithm.mean_of_M(), algorithm.a

    def joined(M: Term) -> Term:
        return f(M | C)

    def harmless(x: Term) -> list[Theorem]:
        return [f_is_non_negative(x | C)] if x.sort == C.sort else [M_is_sparse(algorithm, x)]

    proof.show(mean(joined) >= (1 - a) * OPT)
    proof.use(optimum_is_attained(E, f), *algorithm.facts)
    proof.know(M_is_a_random_subset(algorithm))
    harm = rare_elements_do_little_harm(E, mean, joined, a)
    proof.apply(harm, lambda A, B: [f_is_submodular(A | C, B | C)], harmless)


@lemma
def M_is_a_share(proof: Proof, algorithm: Algorithm, c: Real) -> None:
    """E f(M) ≥ min(a, 1/2) · (1 − a) · f(OPT). At a = 1/2 that is twice 4.4."""
    C, _ = _keeps_up_with_the_optimum(proof, algorithm, c)
    mean = algorithm.mean_of_M()
    goal = proof.show(mean(f) >= c * (1 - algorithm.a) * OPT)
    proof.have(mean(f) >= c * mean(lambda M: f(M | C)))
    proof.calculate(goal, by=[M_does_little_harm(algorithm)])


@lemma
def monotone_M_is_a_share(proof: Proof, algorithm: Algorithm, c: Real) -> None:
    """For monotone f, E f(M) ≥ min(a, 1/2) · f(OPT)."""
    C, linear = _keeps_up_with_the_optimum(proof, algorithm, c)
    mean = algorithm.mean_of_M()
    goal = proof.show(mean(f) >= c * OPT)

    def joined(M: Term) -> Term:
        return f(M | C)

    proof.apply(linear(joined, 0, f, 0, f, OPT), lambda M: [f_is_monotone(C, M | C)])
    proof.have(mean(f) >= c * mean(joined), mean(joined) >= OPT)
    proof.calculate(goal)
