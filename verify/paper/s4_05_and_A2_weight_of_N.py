"""Lemmas 4.5 and A.2: the weight of N, against that of M."""

from __future__ import annotations

from smsp_ref.offline import Place
from smsp_ref.oracles import Value

from ..arithmetic.rationals import Rational
from ..language.case import Case
from ..language.claim import Twin
from ..language.rates import each_rate
from ..language.relations import Relation, Relations, equal
from ..language.sizes import EXPECTATIONS, PROVED_IN_DETAIL
from ..proving.facts.algorithms import Algorithm, Argument, is_monotone
from ..proving.facts.sums import empty_sum, sum_after_a_step
from ..proving.loops import start
from ..proving.pieces import Piece, piece_by_piece
from ..proving.potentials import Mean, Moment, Move
from ..proving.tactics import Proof, lemma
from ..proving.wording import name_the_chance_of_N, rearranged
from ..trusted.kernel import Theorem
from ..trusted.notions import f, gain, total
from ..trusted.terms import Like, Term
from .define import MORE, SHARPER, claim, from_every_n, near_miss_of, proof_of


@claim(
    "4.5",
    "Lemma",
    twin=Twin("with 1.1·p", c=MORE),
    sizes=EXPECTATIONS,
    finite_proof=from_every_n(up_to=(4, 6, 7)),
)
def candidates_weigh_p_times_greedy(case: Case, c: Rational = 1) -> Relations:
    """In expectation, N weighs p times as much as M."""
    yield equal(case.mean(lambda o: o.w(o.N)), c * case.p * case.mean(lambda o: o.w(o.M)))


@claim(
    "A.2",
    "Lemma",
    twin=Twin("with 1.1 times the factor", c=MORE),
    uses=["4.5"],
    monotone=True,
    sizes=EXPECTATIONS,
    finite_proof=from_every_n(up_to=(4, 6, 7)),
)
def monotone_candidates_weigh_the_odds(case: Case, c: Rational = 1) -> Relations:
    """In Algorithm 4, N weighs (1 − p)/p times as much as M in expectation."""
    p = case.p
    yield equal(case.mean(lambda o: o.w(o.N)), c * (1 - p) / p * case.mean(lambda o: o.w(o.M)))


def odds(case: Case) -> Value:
    """t: the chance of an accepted element to go to N, over its chance to go to M."""
    p, r = case.p, case.sample_rate
    return (1 - p) / p if case.monotone else (1 - r) * p / r


@near_miss_of(candidates_weigh_p_times_greedy, monotone_candidates_weigh_the_odds)
def candidates_are_independent(case: Case) -> Relation:
    """With the heaviest independent subset of N in place of N."""
    return equal(case.mean(lambda o: o.opt_w(o.N)), odds(case) * case.mean(lambda o: o.w(o.M)))


# The sharper form.


@claim(
    "4.5/sharp",
    SHARPER,
    twin=Twin("with 1.1·t", c=MORE),
    sizes=PROVED_IN_DETAIL,
)
def weight_of_N(case: Case, c: Rational = 1) -> Relations:
    """With the sample rate r, N weighs t = (1 − r)p/r times as much as M in expectation."""
    for sampled in each_rate(case):
        w_N, w_M = sampled.mean(lambda o: o.w(o.N)), sampled.mean(lambda o: o.w(o.M))
        yield equal(w_N, c * odds(sampled) * w_M, sample_rate=sampled.sample_rate)


# The proof for every n.


@proof_of(candidates_weigh_p_times_greedy, monotone_candidates_weigh_the_odds, weight_of_N)
@piece_by_piece
def by_balance(piece: Piece) -> Theorem:
    """An element that Greedy accepts brings the same weight to M or to N, whichever it joins. So
    the two sets grow in the ratio of the two chances."""
    return rearranged(piece, weights_balance(piece.algorithm))


class _Balance(Argument):
    """Follow the loop of the algorithm. We weigh w(N) against w(M), each with the chance that an
    accepted element joins the other set."""

    exact = True

    def means(self, mean: Mean) -> Term:
        w_M, w_N = mean(lambda M, N, w: total(M, w)), mean(lambda M, N, w: total(N, w))
        return self.a * w_N - self.b * w_M

    def notation(self, proof: Proof, s: Moment) -> None:
        name_the_chance_of_N(proof, self.b)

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
    """In the mean, the weights of N and of M are in the ratio of the chances with which an accepted
    element joins them."""
    proof.is_key_to("A.2" if is_monotone(algorithm) else "4.5")
    name_the_chance_of_N(proof, algorithm.b)
    balance = _Balance(algorithm)
    goal = proof.show(balance.means(algorithm.mean) == 0)
    balance.bound(proof)
    proof.step("At the start, Φ is 0.", proof.calculate(goal, by=[empty_sum(start().w)]))
