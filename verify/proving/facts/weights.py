"""The weights of M add up to its value, in every state of the loop."""

from __future__ import annotations

from smsp_ref.offline import Place

from ...trusted.kernel import Theorem
from ...trusted.notions import f, gain, total
from ...trusted.terms import NOTHING, Like, Term, all_of
from ..loops import NOW
from ..notes import key_lemma
from ..potentials import Mean, Moment, Move
from ..tactics import Proof
from .algorithms import Algorithm, Argument
from .convolution import f_w, f_w_after_a_step, f_w_is_below_f, f_w_of_nothing
from .sums import empty_sum, sum_after_a_step


class WeightsAddUp(Argument):
    """Follow the loop of the algorithm. Both equations hold at the start, when M is empty, and we
    show that they hold at every moment."""

    exact = True

    def __init__(self, algorithm: Algorithm, indicator_of_claim: Term) -> None:
        """Whatever follows from the invariant has the chance 1."""
        super().__init__(algorithm)
        self._claim = indicator_of_claim

    def prove(self, *facts: Theorem) -> Theorem:
        invariant = all_of(*WeightsAddUp.invariant(self, Moment(*NOW, NOTHING)))
        return key_lemma("4.1", super().prove(*facts), gist=invariant)

    def means(self, mean: Mean) -> Term:
        return mean(self._claim)

    def potential(self, s: Moment) -> Like:
        return 1

    def invariant(self, s: Moment) -> list[Term]:
        return [total(s.M, s.w) + f(NOTHING) == f(s.M), f_w(s.w, s.M) == f(s.M)]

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
