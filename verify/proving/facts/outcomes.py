"""What holds at the end of every run of Simulated, and so may be used under its mean."""

from __future__ import annotations

from functools import cache

from smsp_ref.offline import Place

from ...trusted.kernel import Theorem, assume, discharge
from ...trusted.notions import E, f, gain, independent, non_negative, total
from ...trusted.programs.reduction import QUANTITY
from ...trusted.terms import NOTHING, Like, Term, all_of, term
from ..loops import NOW
from ..notes import key_lemma
from ..potentials import Mean, Moment, Move
from ..tactics import Proof, lemma, unfolded
from . import means
from .algorithms import Algorithm, Argument
from .convolution import f_w, f_w_after_a_step, f_w_is_below_f, f_w_of_nothing
from .random_subsets import is_mean
from .selections import weightless
from .sums import empty_sum, sum_after_a_step


def _weighed(M: Term, N: Term, w: Term) -> list[Term]:
    return [non_negative(w), weightless(E - M - N, w)]


def is_outcome(M: Term, N: Term, w: Term) -> Term:
    """What is plain of the sets and the weights with which a run ends."""
    return all_of(M | N <= E, M & N == NOTHING, independent(M), *_weighed(M, N, w))


def adds_up(M: Term, w: Term) -> Term:
    """Lemma 4.1."""
    return all_of(total(M, w) + f(NOTHING) == f(M), f_w(w, M) == f(M))


class WeightsAddUp(Argument):
    """Follow the loop of the algorithm. Both equations hold at the start, when M is empty, and we
    show that they hold at every moment."""

    exact = True

    def __init__(self, algorithm: Algorithm, indicator_of_claim: Term) -> None:
        """Whatever follows from the invariant has the chance 1."""
        super().__init__(algorithm)
        self._claim = indicator_of_claim

    def means(self, mean: Mean) -> Term:
        return mean(self._claim)

    def potential(self, s: Moment) -> Like:
        return 1

    def invariant(self, s: Moment) -> list[Term]:
        return [adds_up(s.M, s.w)]

    def at_start(self, proof: Proof, s: Moment) -> None:
        proof.use(empty_sum(s.w), f_w_of_nothing(s.w))

    def change(self, proof: Proof, move: Move) -> Like:
        u, place, x, (_, M, _, w, _), after = move
        proof.use(
            sum_after_a_step(M, w, u, x),
            f_w_after_a_step(w, M, M, u, x),
            f_w_is_below_f(after.w, after.M),
        )
        if place is Place.M:
            gained = gain(f, u, M)
            proof.step(
                "its weight is its gain",
                proof.have(total(after.M, after.w) == total(M, w) + gained),
            )
            proof.step(
                "f_w gains at least that, as f is submodular",
                proof.have(f_w(after.w, after.M) >= f_w(w, M) + gained),
            )
            proof.step("and f_w never exceeds f", f_w_is_below_f(after.w, after.M))
        else:
            same = total(M, after.w) == total(M, w), f_w(after.w, M) == f_w(w, M)
            proof.step("M and its weights stay", proof.have(*same))
        return 0


def as_lemma_4_1(theorem: Theorem) -> Theorem:
    return key_lemma("4.1", theorem, gist=adds_up(NOW.M, NOW.w))


@lemma
def _outcomes_have_a_mean(proof: Proof, algorithm: Algorithm, with_4_1: bool) -> None:
    adding_up = [WeightsAddUp(algorithm, term(0))] * with_4_1

    def support(M: Term, N: Term, w: Term) -> Term:
        return all_of(is_outcome(M, N, w), *[adds_up(M, w)] * with_4_1)

    def linear(g: Term, x: Term, h: Term, y: Term, k: Term, z: Term) -> None:
        always = proof.latest

        class Linearity(Argument):
            def means(self, mean: Mean) -> Term:
                return mean(g) - x * mean(h) - y * mean(k)

            def potential(self, s: Moment) -> Term:
                return z

            def invariant(self, s: Moment) -> list[Term]:
                return [*_weighed(s.M, s.N, s.w), *[adds_up(s.M, s.w)] * with_4_1]

            def at_start(self, proof: Proof, s: Moment) -> None:
                for fact in _weighed(s.M, s.N, s.w):
                    proof.establish(fact)
                for argument in adding_up:
                    argument.at_start(proof, s)

            def change(self, proof: Proof, move: Move) -> Like:
                for before, after in zip(*(_weighed(*s[1:4]) for s in move[3:]), strict=True):
                    proof.establish(after, lambda v: [discharge(before, assume(before)(v))])  # noqa: B023
                for argument in adding_up:
                    argument.change(proof, move)
                return 0

            def at_end(self, proof: Proof, s: Moment) -> None:
                at_the_end = always(s.M, s.N, s.w)
                proof.have(at_the_end.goal.args[1], by=[at_the_end])

        theorem = Linearity(algorithm).bound(Proof("linearity"), always)
        proof.have(proof.wanted, by=[as_lemma_4_1(theorem) if with_4_1 else theorem])

    goal = proof.show(means.is_mean_on(means.operator(QUANTITY[:-1], algorithm.mean), support))
    proof.use(definition := unfolded(goal))
    proof.establish(definition.goal.args[1], linear)


@cache
def outcomes(algorithm: Algorithm, with_4_1: bool = False) -> means.Mean:
    """The mean over the final M, N and w. Under it, `is_outcome` holds; and `adds_up` too, for a
    proof that is to rest on Lemma 4.1."""
    return means.Mean(_outcomes_have_a_mean(algorithm, with_4_1))


@lemma
def M_is_a_random_subset(proof: Proof, algorithm: Algorithm) -> None:
    """The mean over the final set M keeps every linear inequality that holds on all subsets of
    E."""

    def linear(g: Term, x: Term, h: Term, y: Term, k: Term, z: Term) -> None:
        always = proof.latest
        g, h, k = (term(lambda M, N, w, f=f: f(M), QUANTITY) for f in (g, h, k))
        why = [lambda M, N, w: [always(M)]]
        outcomes(algorithm).at_least(proof, g, (x, h), (y, k), plus=z, why=why)

    proof.establish(proof.show(is_mean(algorithm.mean_of_M(), E)), linear)
