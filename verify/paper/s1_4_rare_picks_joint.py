"""A still sharper Theorem 1.4, by one potential for the sample and for N.

It gains because the sharp forms of Corollary 4.4 and Lemma 4.8 are never tight together.
"""

from __future__ import annotations

from fractions import Fraction

from smsp_ref.chance import HALF
from smsp_ref.offline import Place

from ..arithmetic.rationals import Rational
from ..language.any_linear import worst_linears
from ..language.case import Case
from ..language.claim import Twin
from ..language.rates import at_rate
from ..language.relations import Relations, at_least
from ..language.sizes import PROVED_IN_DETAIL
from ..proving.facts.algorithms import Algorithm, level
from ..proving.facts.arithmetic import add_up, algebra
from ..proving.facts.matroids import (
    OPT,
    f_is_non_negative,
    optimum,
    optimum_is_attained,
    optimum_is_greatest,
    subsets_are_independent,
)
from ..proving.facts.means import follows
from ..proving.facts.promises import Linear
from ..proving.facts.sums import empty_sum, sum_after_a_step
from ..proving.loops import greedy_loop, start
from ..proving.pieces import Piece, piece_by_piece
from ..proving.potentials import Mean, Moment, Move
from ..proving.tactics import Proof, Real, Set, lemma
from ..proving.wording import name_the_chance_of_N
from ..trusted.kernel import Theorem
from ..trusted.notions import E, f, independent, p, total
from ..trusted.terms import NOTHING, Term, all_of, either, term
from .define import SHARPER, claim, proof_of
from .every_linear import (
    THIRD,
    WITH_Q,
    bare_form,
    excess_of_N,
    f_M,
    f_w_M,
    f_w_N,
    heaviest_in_N,
    on_average,
    w_M,
    w_N,
    worst_among,
)
from .s1_1_reduction import mean_floor
from .s4_02_greedy import KeepingUp
from .s4_03_04_and_A1_value_of_M import M_does_little_harm
from .s4_05_and_A2_weight_of_N import weights_balance
from .s4_06_and_A3_value_of_N import N_is_a_share
from .s4_08_and_A4_heavy_set import N_holds_a_heavy_set
from .s4_10_and_A6_value_of_output import floor, rates, share_of_OPT, through_a_chain


@claim(
    "1.4/joint",
    SHARPER,
    twin=Twin("the ratio is 3.7 times smaller", c=Fraction(37, 10)),
    uses=["equivalence", "2.4", "3.2", "4.5/sharp", "4.6/sharp", "4.8/sharp", "4.13"],
    note=worst_among(WITH_Q),
    sizes=PROVED_IN_DETAIL,
)
def reduction_by_one_potential(case: Case, c: Rational = 1) -> Relations:
    """With the Linear of Theorem 1.4, the sample rate 1/3 and p = 1/(6qα), the reduction is
    3α(9qα + 2)-competitive."""
    for linear in worst_linears(at_rate(case, THIRD), WITH_Q):
        α, q = linear.α, linear.q
        value = linear.online_value(1 / (6 * q * α))
        yield at_least(value, c * case.opt / (3 * α * (9 * q * α + 2)), Linear=linear)


def by_the_joint_chain(piece: Piece, linear: Linear) -> Theorem:
    (X, bound), (γ, q) = piece.goal.args, linear.floor
    chain = _floor_is_a_larger_share(piece.algorithm, X, γ, q, share_of_OPT(bound))
    return through_a_chain(piece, chain, piece.here(mean_floor(piece.algorithm, linear)))


@proof_of(reduction_by_one_potential)
@piece_by_piece
def by_one_potential(piece: Piece) -> Theorem:
    """Linear's promise puts a floor under the output, as for Theorem 1.4. One potential then bounds
    f(M) and the heaviest independent subset of N together."""
    return by_the_joint_chain(piece, piece.linear)


BARE_FORM = bare_form("1.4/joint-bare", reduction_by_one_potential)


class _KeepingUpTogether(KeepingUp):
    """At a sample rate r below 1/2, f(M) falls behind half of f(M ∪ C), but only on the elements of
    an independent set C. Those join N too, where they are independent, and make up for it. So add
    their weight to the potential of Lemma 4.2, with its set K, its lead ℓ and c = 1/2."""

    def means(self, mean: Mean) -> Term:
        return 2 * self.b * super().means(mean) + (1 - 2 * self.a) * mean(heaviest_in_N)

    def potential(self, s: Moment) -> Term:
        return 2 * self.b * super().potential(s) + (1 - 2 * self.a) * self._in_N(s)

    def change(self, proof: Proof, move: Move) -> Term:
        u, place, x, s, after = move
        of_M, to_N = super().change(proof, move), either(self.C.has(u) & (place is Place.N), x, 0)
        proof.calculate(super().potential(after) >= super().potential(s) + of_M)
        is_new, sums = proof.have(~s.N.has(u)), sum_after_a_step(s.N & self.C, s.w, u, x)
        proof.know(follows(self._in_N(after) == self._in_N(s) + to_N, is_new, sums))
        if place is Place.N:
            proof.have(x == level(s))
            to_N = either(self.C.has(u), level(s), 0)
        return 2 * self.b * of_M + (1 - 2 * self.a) * to_N

    def mean_change(self, s: Moment) -> Term:
        return term(0)

    def at_end(self, proof: Proof, s: Moment) -> None:
        super().at_end(proof, s)
        shared = s.N & self.C
        proof.use(subsets_are_independent(shared, self.C))
        proof.use(optimum_is_greatest(s.N, lambda A: total(A, s.w), shared))
        proof.have(heaviest_in_N(s.M, s.N, s.w) >= self._in_N(s))

    def _in_N(self, s: Moment) -> Term:
        return total(s.N & self.C, s.w)


@lemma
def _M_and_N_keep_up(proof: Proof, algorithm: Algorithm, C: Set) -> None:
    """M and the heaviest independent subset of N together keep up with half of M ∪ C, for an
    independent set C."""
    premise = proof.assume(all_of(C <= E, independent(C), algorithm.a <= HALF))
    name_the_chance_of_N(proof, algorithm.b)
    together = _KeepingUpTogether(algorithm, C, term(HALF))
    goal = proof.show(together.means(algorithm.mean) >= algorithm.b * f(NOTHING))
    together.bound(proof, premise)
    proof.have(
        f(NOTHING | (C - E)) == f(NOTHING),
        total(NOTHING & C, start().w) == 0,
        by=[empty_sum(start().w)],
    )
    proof.step("At the start, Φ is b·f(∅).", proof.calculate(goal))


def _heaviest_is_a_share(proof: Proof, algorithm: Algorithm) -> Term:
    a, b, mean, C = algorithm.a, algorithm.b, algorithm.mean, optimum(E, f)
    harm = [M_does_little_harm(algorithm, C), optimum_is_attained(E, f)]
    little_harm = follows(mean(lambda M, N, w: f(M | C)) >= (1 - a) * OPT, *harm)
    facts = _M_and_N_keep_up(algorithm, C), little_harm
    lemma_4_8 = N_holds_a_heavy_set(algorithm)
    proof.use(*facts, lemma_4_8, on_average(algorithm, w_M, (1, f_M), plus=-f(NOTHING)))
    bound = add_up(
        proof,
        (1 + 2 * b) * mean(heaviest_in_N) + b * f(NOTHING) >= b * (1 - a) * OPT,
        (1, facts[0].goal.args[1]),
        (b, facts[1].goal),
        (2, lemma_4_8.goal),
        (2 * b, mean(w_M) + f(NOTHING) >= mean(f_M)),
        signs=algebra(b > 0, *rates(algorithm)),
    )
    sentence = "Take the optimum for C, and add Lemma 4.8 and the equation of Lemma 4.1."
    return proof.step(sentence, bound).goal


def _excess_is_small(proof: Proof, algorithm: Algorithm) -> Term:
    a, b, mean, nothing = algorithm.a, algorithm.b, algorithm.mean, f(NOTHING)
    lemma_4_5, lemma_4_8 = weights_balance(algorithm), N_holds_a_heavy_set(algorithm)
    lemma_4_6 = N_is_a_share(algorithm, greedy_loop())
    proof.use(lemma_4_5, lemma_4_6, lemma_4_8)
    proof.use(
        on_average(algorithm, f_w_M, (1, w_M), plus=nothing),
        on_average(algorithm, w_N, (1, f_w_N), (1, excess_of_N)),
    )
    slack = p * mean(heaviest_in_N) - a * (1 - p) * nothing - a * mean(excess_of_N)
    scaled = add_up(
        proof,
        (a + b) * slack >= 0,
        (p, lemma_4_8.goal),
        (a, lemma_4_6.goal),
        (-(a + b), lemma_4_5.goal),
        (a * (a + b), mean(w_N) >= mean(f_w_N) + mean(excess_of_N)),
        (a * b * (1 - p), mean(f_w_M) >= mean(w_M) + nothing),
        (a * a * p, nothing >= 0),
        signs=algebra(all_of(a > 0, b > 0, p > 0, p < 1), *rates(algorithm)),
    )
    sentence = "Lemmas 4.5, 4.6 and 4.8 bound the excess of N by the same heaviest subset."
    return proof.step(sentence, algebra(slack >= 0, scaled, *rates(algorithm))).goal


@lemma
def _floor_is_a_larger_share(
    proof: Proof, algorithm: Algorithm, X: Real, γ: Real, q: Real, s: Real
) -> None:
    """Whatever lies above the floor is a share of the optimum, and a larger one than the separate
    lemmas on M and N give."""
    a, b, nothing = algorithm.a, algorithm.b, f(NOTHING)
    D, G = a * (1 + 2 * b), γ * a - q * p
    enough = G * b * (1 - a) >= s * D
    name_the_chance_of_N(proof, b)
    numbers = proof.assume(all_of(a <= HALF, γ >= 0, γ <= q, G >= 0, enough))
    proof.assume(above := X >= floor(algorithm, γ, 0, q))
    goal = proof.show(X >= s * OPT)
    proof.use(optimum_is_attained(E, f), *map(f_is_non_negative, (NOTHING, optimum(E, f))))
    spare = (1 + 2 * b) * q * a * (1 - p) - G * b
    factors = all_of(D > 0, (1 + 2 * b) * q >= 0, G >= 0, spare >= 0)
    signs = proof.have(factors, OPT >= 0, by=[algebra(factors, numbers, *rates(algorithm))])
    scaled = add_up(
        proof,
        D * X >= D * (s * OPT),
        (D, above),
        ((1 + 2 * b) * q, _excess_is_small(proof, algorithm)),
        (G, _heaviest_is_a_share(proof, algorithm)),
        (OPT, enough),
        (spare, nothing >= 0),
        signs=signs,
    )
    proof.know(algebra(goal, scaled, algebra(D > 0, signs)))
