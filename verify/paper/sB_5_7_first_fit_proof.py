"""The code of `FirstFit` takes a maximal independent subset of N, in any order of arrival.

That gives Lemmas B.5 and B.7, and with the chain of Proposition 4.10 Corollaries B.6 and B.8.
"""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from operator import ge

from smsp_ref.chance import HALF
from smsp_ref.linear.first_fit import FirstFit

from ..proving.attempt import NoProofError
from ..proving.facts.algorithms import Algorithm, is_monotone
from ..proving.facts.arithmetic import add_up, algebra, without_fractions
from ..proving.facts.convolution import f_w_is_below_f
from ..proving.facts.machines import choice, invariant_holds_at_the_end, step_keeps
from ..proving.facts.matroids import (
    f_is_non_negative,
    nothing_is_independent,
    subsets_are_independent,
)
from ..proving.facts.mean_trees import prove_mean
from ..proving.facts.means import Mean, follows, is_mean_on
from ..proving.facts.outcomes import outcomes
from ..proving.facts.promises import facing
from ..proving.facts.selections import excess, excess_is_monotone, weightless
from ..proving.facts.sums import on_elements
from ..proving.pieces import Piece
from ..proving.tactics import Proof, Real, Set, Weights, lemma, unfolded
from ..trusted.counting import IS_EXP, exp
from ..trusted.kernel import Theorem, assume, discharge, generalise
from ..trusted.meanings.built_in import alone, in_simulated
from ..trusted.notions import P_IS_A_CHANCE, E, f, p, r, size, total
from ..trusted.programs.machines import Machine, machine_of
from ..trusted.terms import NOTHING, SET, Term, all_of, bind, term
from .every_linear import excess_of_N, w_N
from .s3_equivalence_proof import as_the_whole_loop, online_on_average, whole_is_at_least
from .s4_10_and_A6_value_of_output import above_the_floor, floor
from .sB_5_7_maximal_sets_proof import (
    is_a_loss,
    is_maximal,
    kept_weight,
    lemma_for,
    maximal_sets_are_heavy,
    most_weight_is_kept,
)


def _first_fit() -> Machine:
    """What the reader makes of its code."""
    if (machine := machine_of(FirstFit).machine).sorts != (SET,):
        raise NoProofError("the state of FirstFit is no longer the set that it has chosen")
    return machine


@lemma
def _takes_a_maximal_set(
    proof: Proof, machine: Machine, A: Set, x: Weights, N: Set, w: Weights
) -> None:
    """First fit is offered A with the weights x. What does not fit now will not fit later."""

    def marks_N(u: Term) -> Term:
        return ((x(u) > 0) >> N.has(u)) & ((N.has(u) & (w(u) > 0)) >> (x(u) > 0))

    proof.assume(N <= A)
    marks = proof.assume(on_elements(A, marks_N))
    output = choice(machine, size(E), E - A, A, x)
    proof.show(is_mean_on(output, lambda Q: is_maximal(Q, N, w)))

    def invariant(rest: Term, chosen: Term, Q: Term) -> Term:
        return all_of(rest <= A, chosen == Q, is_maximal(Q, N - rest, w))

    def is_kept(u: Term, rest: Term, chosen: Term, Q: Term) -> None:
        step, support = proof.wanted.args[1:]
        refused = proof.have(is_maximal(Q, N - rest, w).args[2])
        proof.use(marks(u))

        def at_a_leaf(taken: Term, _: Term) -> None:
            later = Q + u if taken is term(True) else Q
            proof.establish(
                is_maximal(later, N - (rest - u), w).args[2],
                lambda v: [refused(v), subsets_are_independent(Q + v, later + v)],
            )

        with proof.given(case="FirstFit.offer"):
            proof.know(prove_mean(step, support, proof=proof, why=at_a_leaf).theorem)
        proof.know(proof.last_block)

    def at_the_end(*state: Term) -> None:
        if state:
            refused = proof.have(is_maximal(state[0], N - NOTHING, w).args[2])
            proof.establish(is_maximal(state[0], N, w).args[2], lambda v: [refused(v)])

    proof.establish(step_keeps(machine, invariant, x), is_kept)
    proof.establish(is_maximal(NOTHING, N - A, w).args[2])
    proof.use(nothing_is_independent())
    offers = invariant_holds_at_the_end(machine, A, [NOTHING], NOTHING, x, invariant)
    maximal = lambda Q: is_maximal(Q, N, w)  # noqa: E731
    proof.know(
        prove_mean(output, maximal, proof=proof, why=at_the_end, inside=lambda _: offers).theorem
    )


def _output(proof: Proof, machine: Machine, A: Term, x: Term, N: Term, w: Term) -> Mean:
    """The mean over first fit's output. The weights x are w, or else A is N."""
    zeros = [proof.have(weightless(A - N, w))] if x is w else []
    maximal = _takes_a_maximal_set(machine, A, x, N, w)
    proof.apply(maximal, lambda u: [zero(u) for zero in zeros])
    return Mean(proof.have(maximal.goal.args[1].args[1]))


@lemma
def _weight_on_an_input(
    proof: Proof, algorithm: Algorithm, machine: Machine, A: Set, N: Set, w: Weights, λ: Real
) -> None:
    """With the real weights on A, and also with the weight 1 for each element of N."""
    proof.assume(is_a_loss(algorithm, λ))
    proof.assume(facing(A, N, w))
    least, one = kept_weight(algorithm, λ)(NOTHING, N, w), term(lambda _: 1, w.sort)
    why = [lambda Q: [maximal_sets_are_heavy(algorithm, N, Q, w, λ)]]
    real = _output(proof, machine, A, w, N, w)
    equal = _output(proof, machine, N & E, one, N, w)
    proof.show(real(lambda Q: total(Q & N, w)) >= least, equal(lambda Q: total(Q, w)) >= least)
    real.at_least(proof, lambda Q: total(Q & N, w), plus=least, why=why)
    equal.at_least(proof, lambda Q: total(Q, w), plus=least, why=why)


@lemma
def _value_on_an_input(
    proof: Proof, algorithm: Algorithm, machine: Machine, A: Set, N: Set, w: Weights, λ: Real
) -> None:
    """f is at least f_w, and the output has no more excess w − f_w than N."""
    proof.assume(facing(A, N, w) & is_a_loss(algorithm, λ))
    least = kept_weight(algorithm, λ)(NOTHING, N, w) - excess(w, N)
    output, value = _output(proof, machine, A, w, N, w), lambda Q: f(Q & N)
    proof.show(output(value) >= least, output(value) >= 0)

    def by_its_weight(Q: Term) -> list[Theorem]:
        heavy = maximal_sets_are_heavy(algorithm, N, Q, w, λ)
        return [heavy, f_w_is_below_f(w, Q), excess_is_monotone(N, Q, w)]

    output.at_least(proof, value, plus=least, why=[by_its_weight])
    output.at_least(proof, value, why=[lambda Q: [f_is_non_negative(Q & N)]])


@lemma
def _keeps_the_weight(
    proof: Proof, algorithm: Algorithm, machine: Machine, within_simulated: Term, λ: Real
) -> None:
    """First fit keeps the share 1 − λ of the weight of N: within Simulated, and on all of N."""
    proof.assume(is_a_loss(algorithm, λ))

    def on_A(M: Term, N: Term, A: Term, w: Term) -> Term:
        return alone(machine, A, w, lambda Q: total(Q & N, w))

    def on_N(M: Term, N: Term, w: Term) -> Term:
        return alone(machine, N & E, lambda _: 1, lambda Q: total(Q, w))

    def on_an_input(M: Term, N: Term, A: Term, w: Term) -> list[Theorem]:
        return [_weight_on_an_input(algorithm, machine, A, N, w, λ)]

    real = within_simulated(lambda M, N, w, output: total(output, w))
    read = proof.know(unfolded(real)).goal.args[1]
    kept, share = kept_weight(algorithm, λ), (1 - λ) * algorithm.mean(w_N)
    proof.show(real >= share, algorithm.mean(on_N) >= share)
    proof.know(most_weight_is_kept(algorithm, λ))
    proof.use(as_the_whole_loop(algorithm, read, on_A))
    proof.apply(whole_is_at_least(algorithm, ge, on_A, kept), on_an_input)
    proof.step(
        "First fit takes a maximal independent subset of N. An element that it refuses breaks a "
        "capacity, so it lies in a crowded set, and the allowances pay for it.",
        proof.have(real >= share),
    )
    outcomes(algorithm).keeps_order(proof, on_N, kept, lambda M, N, w: on_an_input(M, N, E - M, w))


@lemma
def _printed_loss_is_enough(proof: Proof, a: Real, b: Real, β: Real, λ: Real) -> None:
    """As x ≤ 2β. If λ = 2β/(1 − β)³ is below 1, then β ≤ 1/3, and so (1 − β)³ ≤ 1 − 2β."""
    D = (1 - β) * (1 - β) * (1 - β)
    signs = proof.assume(all_of(a > 0, b > 0, β > 0, β < 1))
    proof.assume(4 * b <= β * (a + b))
    quotient = proof.assume(λ == 2 * β / D)
    proof.show((λ >= 1) | ((λ >= 0) & (enough := 8 * b * (1 + λ) <= λ * (a + b))))
    positive = proof.know(algebra(D > 0, signs))
    proof.know(algebra(λ * D == 2 * β, quotient, positive))
    proof.calculate_from(λ > 0, D > 0, β > 0, λ * D == 2 * β)
    with proof.given(λ < 1):
        below = algebra(2 * β < D, proof.have(λ < 1, λ * D == 2 * β), positive)
        proof.know(algebra(D + 2 * β <= 1, algebra(3 * β <= 1, below, signs), signs))
        steps = [(2 * (1 + λ), 4 * b <= β * (a + b)), (λ * (a + b), D + 2 * β <= 1)]
        steps += [(a + b, λ * D == 2 * β)]
        add_up(proof, enough, *steps, signs=proof.have(a > 0, b > 0, λ > 0))


def _in_range(piece: Piece) -> Piece:
    """With the range of p among what is known of its numbers."""
    ranges = [assume(x) for x in piece.premises if p in x.free]
    return replace(piece, symbols=tuple(ranges))


def _at(piece: Piece, t: Term) -> Term:
    """At the sample rate and the p of the goal."""
    return bind([r, p], t)(*piece.parameters)


def first_fit_keeps_its_share(piece: Piece) -> Theorem:
    """The goal is E w(Q) ≥ (1 − λ) · E w(N)."""
    piece, algorithm = _in_range(piece), piece.algorithm
    λ = piece.goal.args[1].args[0].args[1]
    loss, a, b = (_at(piece, t) for t in (is_a_loss(algorithm, λ), algorithm.a, algorithm.b))
    if exp in λ.free:
        tangent = Proof("exp").have(IS_EXP.args[1], by=[assume(IS_EXP)])
        piece = replace(piece, symbols=(*piece.symbols, tangent(1)))
        β = λ.args[0].args[1]
        printed = _printed_loss_is_enough(a, b, β, λ)
        facts = [printed, piece.algebra(printed.goal.args[0])]
        facts.append(piece.algebra(printed.goal.args[1].args[0]))
    else:
        facts = without_fractions(loss, *piece.numbers, title=piece.title)
    code = _first_fit(), in_simulated(FirstFit, is_monotone(algorithm)).term
    kept = piece.here(_keeps_the_weight(algorithm, *code, λ))
    return piece.follows_from(kept, *facts, *piece.numbers)


@lemma
def _is_above_the_floor(proof: Proof, algorithm: Algorithm, machine: Machine, λ: Real) -> None:
    """Online is Simulated, where first fit's output is worth its weight less the excess of N."""
    loss, kept = proof.assume(is_a_loss(algorithm, λ)), kept_weight(algorithm, λ)

    def on_an_input(A: Term, N: Term, w: Term) -> Theorem:
        fact = _value_on_an_input(algorithm, machine, A, N, w, λ)
        return Proof("on one input").have(facing(A, N, w) >> fact.goal.args[1], by=[fact, loss])

    bound = partial(online_on_average, algorithm, machine, by=on_an_input)
    value = proof.know(bound((1, kept), (-1, excess_of_N))).goal.args[0]
    proof.show(above := value >= floor(algorithm, 0, 1 - λ, 1), value >= 0)
    proof.use(bound(), most_weight_is_kept(algorithm, λ))
    proof.cite(
        f"By the proof of Lemma {lemma_for(algorithm)}, first fit loses at most "
        "the share λ = 8ρ/(1 − 8ρ) of the weight of N, where ρ is the chance that an accepted "
        "element goes to N, given that it goes to M or N. Its output is worth its weight less the "
        "excess w − f_w of N, and Online has the same law as Simulated.",
        proof.have(above),
    )


def first_fit_earns_its_share(piece: Piece) -> Theorem:
    """The goal is E f(output) ≥ s · f(OPT)."""
    piece, algorithm = _in_range(piece), piece.algorithm
    λ = _at(piece, 8 * algorithm.b / (algorithm.a - 7 * algorithm.b))
    loss = without_fractions(_at(piece, is_a_loss(algorithm, λ)), *piece.numbers, title=piece.title)
    above = piece.here(_is_above_the_floor(algorithm, _first_fit(), λ))
    theorem = above_the_floor(piece, 0, 1 - λ, 1, above, *loss)
    if p in theorem.goal.free:
        return theorem
    # The goal has a p of its own, so it needs no hypothesis on the variable p.
    return follows(theorem.goal, generalise([p], discharge(P_IS_A_CHANCE, theorem))(HALF))
