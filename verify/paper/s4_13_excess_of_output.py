"""Corollary 4.13: if Linear takes each element rarely, the output has little excess."""

from __future__ import annotations

from fractions import Fraction
from functools import cache, partial

from ..arithmetic.rationals import Rational
from ..language.any_linear import Linears, excess, worst_linears
from ..language.case import Case
from ..language.claim import Twin
from ..language.promises import Promise
from ..language.relations import Relations, at_most
from ..language.sizes import PROVED_IN_DETAIL
from ..proving.facts import selections
from ..proving.facts.algorithms import Algorithm
from ..proving.facts.arithmetic import algebra
from ..proving.facts.convolution import f_w_is_submodular, f_w_of_nothing
from ..proving.facts.matroids import f_is_non_negative
from ..proving.facts.promises import Linear, Promises, on_one_input
from ..proving.facts.random_subsets import rare_elements_bring_little
from ..proving.facts.selections import OverSets, excess_is_monotone, random_subset, within
from ..proving.facts.sums import empty_sum, sum_is_modular
from ..proving.pieces import Piece, piece_by_piece
from ..proving.tactics import Proof, Real, Set, Weights, lemma
from ..trusted.kernel import Theorem
from ..trusted.meanings import linears
from ..trusted.meanings.linears import no_chance_above
from ..trusted.notions import f, monotone, supermodular
from ..trusted.terms import NOTHING, Term, all_of
from .define import FOR_ALGORITHM_4, claim, from_every_n, proof_of
from .every_linear import BUILT_IN, RARE, excess_of_N, of_output, on_average, worst_among


@claim(
    "4.13",
    "Corollary",
    twin=Twin("with 0.9·q", c=Fraction(9, 10)),
    uses=["2.1", "2.2", "4.7", "4.11", "4.12"],
    note=worst_among(RARE),
    also=[FOR_ALGORITHM_4, BUILT_IN],
    sizes=PROVED_IN_DETAIL,
    finite_proof=from_every_n(up_to=(3, 5, 5)),
)
def rare_picks_have_little_excess(
    case: Case, c: Rational = 1, linears: Linears = worst_linears
) -> Relations:
    """If Linear takes no element with chance above q, then the premise of 4.10 holds with q."""
    excess_of_N = case.mean(lambda o: excess(o, o.N))
    for linear in linears(case, RARE):
        yield at_most(linear.most_excess(), c * linear.q * excess_of_N, Linear=linear)


@proof_of(rare_picks_have_little_excess)
@piece_by_piece
def on_each_input(piece: Piece) -> Theorem:
    """Fix N and its weights. The excess w − f_w is monotone and supermodular, so a random subset of
    N that holds each element with a chance of at most q has at most q times the excess of N. Then
    take the mean over N."""
    return piece.algebra(
        piece.goal, piece.here(_mean_excess_of_output(piece.algorithm, piece.linear))
    )


@lemma
def rare_output_has_little_excess(
    proof: Proof, A: Set, mean: OverSets, N: Set, w: Weights, q: Real
) -> None:
    """The excess plus f(∅) is normalised, monotone and supermodular, so Lemma 4.12 applies."""
    Q = random_subset(proof, mean, A)
    proof.assume(no_chance_above(mean, A, q))
    proof.assume(all_of(N <= A, 0 <= q, q <= 1))
    kept, g = (
        within(N, lambda S: selections.excess(w, S)),
        within(N, lambda S: selections.excess(w, S) + f(NOTHING)),
    )
    goal = proof.show(mean(kept) <= q * selections.excess(w, N))

    def shape(S: Term, T: Term) -> None:
        X, Y = S & N, T & N
        proof.have((S | T) & N == X | Y, (S & T) & N == X & Y, (S <= T) >> (X <= Y))
        proof.use(excess_is_monotone(Y, X, w), sum_is_modular(X, Y, w), f_w_is_submodular(w, X, Y))

    ends = [empty_sum(w), f_w_of_nothing(w), f_is_non_negative(NOTHING)]
    proof.have(
        g(NOTHING) == 0, g(A) == selections.excess(w, N) + f(NOTHING), f(NOTHING) >= 0, by=ends
    )
    little = rare_elements_bring_little(A, mean, g, q)
    for premise in (monotone(g), supermodular(g)):
        proof.establish(premise, shape)
    proof.have(mean(g) <= q * g(A), by=[little])
    Q.at_least(proof, g, (1, kept), plus=f(NOTHING))
    proof.calculate(goal)


@lemma
def _has_less_excess(proof: Proof, A: Set, mean: OverSets, N: Set, w: Weights) -> None:
    """In the mean, a random subset of N has at most the excess w − f_w of N."""
    Q, kept = random_subset(proof, mean, A), within(N, lambda S: selections.excess(w, S))
    proof.show(
        Q.at_most(
            proof, kept, selections.excess(w, N), lambda S: [excess_is_monotone(N, S & N, w)]
        ).goal
    )


@lemma
def has_its_excess(
    proof: Proof, promises: Promises, mean: OverSets, A: Set, N: Set, seen: Set, w: Weights
) -> None:
    """The excess w − f_w of the output is at most that of N, and q times that if picks are rare."""
    is_rare = Promise.RARE in promises.kept
    if is_rare:
        proof.is_key_to("4.13")
    Q, *_ = on_one_input(proof, promises, mean, A, N, seen, w)
    goal = proof.show(
        promises.floor[1] * selections.excess(w, N)
        >= Q(within(N, lambda S: selections.excess(w, S)))
    )
    if is_rare:
        proof.use(rare_output_has_little_excess(A, Q, N, w, linears.q))
        proof.cite(
            "On one input, the excess w − f_w is monotone (Observation 4.11) and supermodular "
            "(Property 2.2). No element lies in Q with a chance above q, so Lemma 4.12 applies.",
            proof.have(goal),
        )
    else:
        proof.use(_has_less_excess(A, Q, N, w))


@cache
def _mean_excess_of_output(algorithm: Algorithm, linear: Linear) -> Theorem:
    """Corollary 4.13."""
    by, q = partial(linear.by, has_its_excess), linear.floor[1]
    kept, allowed = of_output(linear, selections.excess), (lambda *o: q * excess_of_N(*o))
    facts = [
        on_average(algorithm, allowed, (1, kept), by=by),
        on_average(algorithm, excess_of_N, (1, allowed), (1 - q, excess_of_N)),
    ]
    return algebra(q * algorithm.mean(excess_of_N) >= algorithm.mean(kept), *facts)
