"""Observation 4.7: within N, Linear earns its share of the heaviest independent set."""

from __future__ import annotations

from functools import cache, partial

from ..arithmetic.rationals import Rational
from ..language.any_linear import Linears, worst_linears
from ..language.case import Case
from ..language.claim import Twin
from ..language.promises import Promise
from ..language.quantifiers import each_outcome, each_subset
from ..language.relations import Relations, at_least, equal
from ..language.runs import histories
from ..language.sizes import PROVED_IN_DETAIL
from ..proving import notes
from ..proving.facts.algorithms import Algorithm
from ..proving.facts.arithmetic import add_up
from ..proving.facts.outcomes import outcomes
from ..proving.facts.promises import Linear, Promises, on_one_input, random_optimum
from ..proving.facts.selections import (
    OverSets,
    heaviest_lies_in_N,
    weight_lies_in_N,
    weights_keep_up,
    within,
)
from ..proving.pieces import Piece, piece_by_piece
from ..proving.tactics import Proof, Set, Weights, lemma
from ..trusted.kernel import Theorem
from ..trusted.meanings.linears import heaviest, α
from ..trusted.notions import E, total
from ..trusted.terms import Term
from .define import FOR_ALGORITHM_4, MORE, Illustration, claim, from_every_n, near_miss_of, proof_of
from .every_linear import (
    ANY,
    BUILT_IN,
    heaviest_in_N,
    of_output,
    on_average,
    w_of_output,
    worst_among,
)


def _with_the_real_N_0(case: Case) -> Relations:
    for o, _ in histories(case):
        yield equal((o.w(o.N_0), o.opt_w(o.N | o.N_0)), (0, o.opt_w(o.N)), N=o.N, N_0=o.N_0)


_EVERY_RUN = [
    Illustration(f"N_0 in every run of Algorithm {2 + 2 * x}", _with_the_real_N_0, monotone=x)
    for x in (False, True)
]


@claim(
    "4.7",
    "Observation",
    twin=Twin("with 1.1/α", c=MORE),
    uses=["3.2"],
    note=worst_among(ANY),
    also=[FOR_ALGORITHM_4, BUILT_IN, *_EVERY_RUN],
    sizes=PROVED_IN_DETAIL,
    finite_proof=from_every_n(up_to=(4, 6, 7)),
)
def linear_earns_its_share(
    case: Case, c: Rational = 1, linears: Linears = worst_linears
) -> Relations:
    """N_0 weighs nothing, so an α-competitive Linear earns, within N, 1/α of the heaviest
    independent subset of N."""
    for o in each_outcome(case):
        for S in each_subset(case, case.E - o.M):
            yield equal(o.w(S & o.N), o.w(S), N=o.N, Q=S)
            yield equal(o.opt_w(o.N | S), o.opt_w(o.N), N=o.N, N_0=S - o.N)
    heaviest = case.mean(lambda o: o.opt_w(o.N))
    for linear in linears(case, ANY):
        yield at_least(linear.α * linear.least(w_of_output), c * heaviest, Linear=linear)


@near_miss_of(linear_earns_its_share)
def linear_earns_a_share_of_all(case: Case) -> Relations:
    """With 1/α of the whole weight that Linear is offered."""
    for linear in worst_linears(case, ANY):
        whole = case.mean(lambda o: o.w(o.N))
        yield at_least(linear.α * linear.least(w_of_output), whole, Linear=linear)


@proof_of(linear_earns_its_share)
@piece_by_piece
def only_N_has_weight(piece: Piece) -> Theorem:
    """Simulated gives the weight 0 to all that Linear sees outside N. So neither Linear's choice
    nor the heaviest independent set loses weight when it is cut down to N."""
    if piece.goal.op != "=":
        return piece.algebra(
            piece.goal, piece.here(mean_weight_of_output(piece.algorithm, piece.linear))
        )
    return piece.algebra(
        piece.goal, piece.here(_always(piece.algorithm, piece.goal.args[0].args[5]))
    )


@lemma
def weighs_its_share(
    proof: Proof, promises: Promises, mean: OverSets, A: Set, N: Set, seen: Set, w: Weights
) -> None:
    """Only the candidates N have weight, so Linear earns its share of the optimum within N."""
    proof.is_key_to("A.8" if Promise.OPTIMUM in promises.kept else "4.7")
    Q, x, numbers = on_one_input(proof, promises, mean, A, N, seen, w)
    kept = within(N, lambda S: total(S, w))
    goal = proof.show(Q(kept) >= 1 / α * heaviest(N, w))
    if Promise.OPTIMUM in promises.kept:
        other = random_optimum(proof, x, N)
        proof.use(weights_keep_up(N, A, Q, other, w, 1 / α))
        steps = (1, Q(kept) >= 1 / α * other(kept)), (1 / α, other(kept) >= heaviest(N, w))
        proof.step(
            "On one input, Linear takes each element with 1/α of its chance of lying in the "
            "random optimum. Sum the weights with these chances.",
            proof.have(steps[0][1]),
        )
        add_up(proof, goal, *steps, signs=numbers)
    proof.step(
        "On one input, only the candidates N have weight. So Linear earns its share within N.",
        proof.have(goal),
    )


def weight_of(w: Term, S: Term) -> Term:
    return total(S, w)


@cache
def mean_weight_of_output(algorithm: Algorithm, linear: Linear) -> Theorem:
    """In the mean, the output weighs 1/α of the heaviest independent subset of N."""
    by = partial(linear.by, weighs_its_share)
    bound = on_average(algorithm, of_output(linear, weight_of), (1 / α, heaviest_in_N), by=by)
    return notes.step(
        "Take the mean of that bound on the weight over the runs of Simulated.", bound
    )


@cache
def _always(algorithm: Algorithm, indicator: Term) -> Theorem:
    """The event of 4.7 holds in every outcome."""

    def why(M: Term, N: Term, w: Term) -> None:
        def only_N_has_weight(S: Term) -> None:
            proof.use(weight_lies_in_N(S, E - M, N, w))
            proof.use(heaviest_lies_in_N(N | S, E - M, N, w))

        proof.establish(indicator(M, N, w).args[0], only_N_has_weight)

    proof = Proof("4.7")
    outcomes(algorithm, with_4_1=True).equals(proof, indicator, plus=1, why=[why])
    sentence = "In every run, the elements outside M and N have the weight 0."
    return proof.step(sentence, proof.have(algorithm.mean(indicator) == 1))
