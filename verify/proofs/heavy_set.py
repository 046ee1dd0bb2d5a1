"""The heaviest independent subset of N: Lemmas 4.8 and A.4, without a charging scheme."""

from __future__ import annotations

from smsp_ref.offline import Place

from ..proving.facts.algorithms import Algorithm, Argument, level, level_falls
from ..proving.facts.matroids import (
    optimum_is_greatest,
    rank_gains_fall,
    rank_grows_slowly,
    rank_steps,
    what_fits_adds_rank,
)
from ..proving.facts.sums import empty_sum, sum_after_a_step
from ..proving.potentials import Mean, Moment, Move
from ..proving.tactics import Proof, lemma, unfolded
from ..trusted.notions import gain, greatest, independent, indicator, rank, total
from ..trusted.programs.loops import start
from ..trusted.terms import NOTHING, Like, Term, either


def _heaviest(N: Term, w: Term) -> Term:
    return greatest(N, independent, lambda A: total(A, w))


def _lead(s: Moment) -> Term:
    return rank(s.M | s.K) - rank(s.M)


def _is_new(u: Term, s: Moment) -> Term:
    return gain(rank, u, s.M | s.K) == 1


class _HeavySet(Argument):
    """K takes the elements of N that M ∪ K does not span, so it is independent.

    If u is new, the gains of K and M balance. If not, M can only take it by using up one unit of
    the lead of M ∪ K over M, and each unit was put aside at a level no lower than today's.
    """

    def means(self, mean: Mean) -> Term:
        return (self.a + self.b) * mean(lambda M, N, w: _heaviest(N, w)) - self.b * mean(
            lambda M, N, w: total(M, w)
        )

    def potential(self, s: Moment) -> Term:
        return (self.a + self.b) * total(s.K, s.w) - self.b * (
            total(s.M, s.w) + level(s) * _lead(s)
        )

    def invariant(self, s: Moment) -> list[Term]:
        return [s.K <= s.N, independent(s.K)]

    def next_K(self, u: Term, place: Place, s: Moment) -> Term:
        return either(_is_new(u, s), s.K + u, s.K) if place is Place.N else s.K

    def change(self, proof: Proof, move: Move) -> Like:
        u, place, x, s, after = move
        λ, new = level(s), _is_new(u, s)
        to_M, to_K = place is Place.M, new & (place is Place.N)
        level_falls(proof, move)
        proof.have(
            total(after.M, after.w) == total(s.M, s.w) + either(to_M, λ, 0),
            total(after.K, after.w) == total(s.K, s.w) + either(to_K, λ, 0),
            by=[sum_after_a_step(S, s.w, u, x) for S in (s.M, s.K)],
        )
        proof.use(what_fits_adds_rank(u, s.M), rank_steps(u, s.M | s.K))
        proof.have(
            _lead(after) == _lead(s) + indicator(to_K) - indicator(~new & to_M),
            _lead(after) >= 0,
            by=[rank_grows_slowly(after.M, after.M | after.K)],
        )
        proof.use(what_fits_adds_rank(u, s.K), rank_gains_fall(u, s.K, s.M | s.K))
        return either(to_K, self.a * λ, either(new & to_M, -self.b * λ, 0))

    def at_end(self, proof: Proof, s: Moment) -> None:
        facts = [unfolded(level(s)), optimum_is_greatest(s.N, lambda A: total(A, s.w), s.K)]
        proof.have(level(s) == 0, _heaviest(s.N, s.w) >= total(s.K, s.w), by=facts)


@lemma
def N_holds_a_heavy_set(proof: Proof, algorithm: Algorithm) -> None:
    """(a + b) · E w(OPT_w(N)) ≥ b · E w(M)."""
    heavy = _HeavySet(algorithm)
    goal = proof.show(heavy.means(algorithm.mean) >= 0)
    heavy.bound(proof)
    proof.have(rank(NOTHING | NOTHING) == rank(NOTHING))
    proof.calculate(goal, by=[empty_sum(start().w)])
