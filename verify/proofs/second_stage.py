"""The value of N: Lemmas 4.5, 4.6, A.2 and A.3."""

from __future__ import annotations

from smsp_ref.offline import Place

from ..paper.sC_2_no_trace_proof import (
    M_is_greedy_on_a_sample,
    forecast,
    forecast_at_end,
    forecast_steps,
)
from ..proving.facts.algorithms import Algorithm, Argument, accepts, means_are_linear
from ..proving.facts.convolution import f_w, f_w_after_a_step, f_w_is_below_f, f_w_of_nothing
from ..proving.facts.matroids import f_gains_fall, f_is_monotone, f_is_non_negative, f_is_submodular
from ..proving.facts.subset_sums import subset_sums_are_linear
from ..proving.facts.sums import empty_sum, sum_after_a_step
from ..proving.potentials import Mean, Moment, Move
from ..proving.tactics import Proof, lemma
from ..trusted.notions import SET_FUNCTION, f, gain, p, total
from ..trusted.programs.loops import GreedyLoop, start
from ..trusted.terms import NOTHING, Like, Term, either, term


class _Balance(Argument):
    """u brings its gain to M with chance a, and to N with chance b."""

    exact = True

    def means(self, mean: Mean) -> Term:
        return self.a * mean(lambda M, N, w: total(N, w)) - self.b * mean(
            lambda M, N, w: total(M, w)
        )

    def potential(self, s: Moment) -> Term:
        return self.a * total(s.N, s.w) - self.b * total(s.M, s.w)

    def change(self, proof: Proof, move: Move) -> Like:
        u, place, x, s, after = move
        to_M, to_N = (gain(f, u, s.M) if place is target else 0 for target in (Place.M, Place.N))
        proof.have(
            total(after.M, after.w) == total(s.M, s.w) + to_M,
            total(after.N, after.w) == total(s.N, s.w) + to_N,
            by=[sum_after_a_step(S, s.w, u, x) for S in (s.M, s.N)],
        )
        return self.a * to_N - self.b * to_M


@lemma
def weights_balance(proof: Proof, algorithm: Algorithm) -> None:
    """Lemmas 4.5 and A.2: a · E w(N) = b · E w(M)."""
    balance = _Balance(algorithm)
    goal = proof.show(balance.means(algorithm.mean) == 0)
    balance.bound(proof)
    proof.calculate(goal, by=[empty_sum(start().w)])


class _ShareOfTheUnion(Argument):
    """When u is kept, M ∪ N gains f(u | M ∪ N). If it goes to N, f_w(N) gains at least as much."""

    def means(self, mean: Mean) -> Term:
        return (self.a + self.b) * mean(lambda M, N, w: f_w(w, N)) - self.b * mean(
            lambda M, N, w: f(M | N)
        )

    def potential(self, s: Moment) -> Term:
        return (self.a + self.b) * f_w(s.w, s.N) - self.b * f(s.M | s.N)

    def change(self, proof: Proof, move: Move) -> Like:
        u, place, x, s, after = move
        both = s.M | s.N
        to_N = gain(f, u, both) if place is Place.N else 0
        to_both = gain(f, u, both) if place in (Place.M, Place.N) else 0
        proof.have(
            f_w(after.w, after.N) >= f_w(s.w, s.N) + to_N,
            f(after.M | after.N) == f(both) + to_both,
            by=[f_w_after_a_step(s.w, s.N, both, u, x), f_gains_fall(u, s.M, both)],
        )
        return (self.a + self.b) * to_N - self.b * to_both


def _joined(X: Term) -> Term:
    return term(lambda M: f(M | X), SET_FUNCTION)


class _LittleHarm(Argument):
    """Let Z(X) forecast f(M ∪ X) for the final M, and let K hold all that could have gone to N.

    An element that misses M joins K, and joins N with chance p. As N ⊆ K and Z is submodular,
    Z(N) − p · Z(K) does not fall.
    """

    def __init__(self, algorithm: Algorithm, greedy: GreedyLoop) -> None:
        super().__init__(algorithm)
        self._greedy = greedy

    def _Z(self, X: Term, s: Moment) -> Term:
        return forecast(self._greedy, _joined(X), self.a, s.rest, s.M)

    def means(self, mean: Mean) -> Term:
        return mean(lambda M, N, w: f(M | N))

    def potential(self, s: Moment) -> Term:
        return self._Z(s.N, s) - p * self._Z(s.K, s)

    def invariant(self, s: Moment) -> list[Term]:
        return [s.N <= s.K, s.K & s.rest == NOTHING]

    def next_K(self, u: Term, place: Place, s: Moment) -> Term:
        return s.K if place is Place.M else either(accepts(u, s.M), s.K + u, s.K)

    def ground(self, proof: Proof, s: Moment) -> None:
        u = self.loop.u
        for X in (s.N, s.K):
            proof.know(forecast_steps(self._greedy, _joined(X), self.a, s.rest, s.M))
        later = s._replace(rest=s.rest - u)
        with proof.given(s.rest.has(u)):
            sets = (s.N + u, s.K, s.K + u, s.N)
            g, h, k, l = (self._Z(X, later).args[-1] for X in sets)
            linear = subset_sums_are_linear(later.rest, self.a, 1 - self.a, g, -1, h, 1, k, 1, l)

            def submodular_on_each_sample(L: Term) -> None:
                M = self._greedy.solution(L, s.M)
                proof.use(f_is_submodular(M | (s.N + u), M | s.K))

            proof.apply(linear, submodular_on_each_sample)
            Z = [self._Z(X, later) for X in sets]
            proof.have(Z[0] - Z[3] >= Z[2] - Z[1])
        proof.know(proof.last_block)

    def change(self, proof: Proof, move: Move) -> Term:
        u, place, _, s, after = move
        Z_K = self._Z(s.K, after)
        if place is not Place.M:
            Z_K = either(accepts(u, s.M), self._Z(s.K + u, after), Z_K)
            proof.have(self._Z(after.K, after) == Z_K)
        return self._Z(after.N, after) - p * Z_K - self.potential(s)

    def at_end(self, proof: Proof, s: Moment) -> None:
        ends = [forecast_at_end(self._greedy, _joined(X), self.a, s.rest, s.M) for X in (s.N, s.K)]
        facts = [*ends, f_is_non_negative(s.M | s.K)]
        proof.have(self._Z(s.N, s) == f(s.M | s.N), self._Z(s.K, s) >= 0, by=facts)


def _share_of(proof: Proof, algorithm: Algorithm, kept: Like) -> None:
    """Conclude from E f(M ∪ N) ≥ kept · E f(M ∪ ∅), which must be known."""
    a, b, mean = algorithm.a, algorithm.b, algorithm.mean

    def f_M(M: Term, N: Term, w: Term) -> Term:
        return f(M | NOTHING)

    def f_w_M(M: Term, N: Term, w: Term) -> Term:
        return f_w(w, M)

    goal = proof.show(
        (a + b) * mean(lambda M, N, w: f_w(w, N)) >= a * f(NOTHING) + b * kept * mean(f_w_M)
    )
    _ShareOfTheUnion(algorithm).bound(proof)
    below = means_are_linear(algorithm, f_M, 1, f_w_M, 0, f_w_M, 0)
    proof.apply(below, lambda M, N, w: [f_w_is_below_f(w, M)])
    proof.use(f_w_of_nothing(start().w))
    proof.have(
        mean(f_M) >= mean(f_w_M),
        f_w(start().w, NOTHING) == f(NOTHING),
        f(NOTHING | NOTHING) == f(NOTHING),
    )
    proof.calculate(goal)


@lemma
def N_is_a_share(proof: Proof, algorithm: Algorithm, greedy: GreedyLoop) -> None:
    """Lemma 4.6: (a + b) · E f_w(N) ≥ a · f(∅) + b · (1 − p) · E f_w(M)."""
    _LittleHarm(algorithm, greedy).bound(proof)
    proof.know(M_is_greedy_on_a_sample(algorithm, greedy, _joined(NOTHING)))
    _share_of(proof, algorithm, 1 - p)


@lemma
def monotone_N_is_a_share(proof: Proof, algorithm: Algorithm) -> None:
    """Lemma A.3: for monotone f, N does no harm, and the factor 1 − p goes."""
    both, alone = (lambda M, N, w: f(M | N)), (lambda M, N, w: f(M | NOTHING))
    more = means_are_linear(algorithm, both, 1, alone, 0, alone, 0)
    proof.know(proof.apply(more, lambda M, N, w: [f_is_monotone(M | NOTHING, M | N)]))
    _share_of(proof, algorithm, 1)
