"""The proof that the theorems of Section 1 share, with Lemma 4.14 and Corollary A.7.

It reads p, the sample rate and the promised share from the statement. So one argument serves all
theorems, and it fails if the share is more than the chain of Proposition 4.10 gives.
"""

from __future__ import annotations

from functools import partial

from ..proving import notes
from ..proving.facts import promises
from ..proving.facts.algorithms import Algorithm
from ..proving.facts.arithmetic import algebra
from ..proving.facts.machine_loops import Machine
from ..proving.facts.machines import choice
from ..proving.facts.promises import Linear, facing
from ..proving.facts.selections import excess, within
from ..proving.pieces import Piece, piece_by_piece
from ..proving.tactics import Proof, Set, Weights, lemma
from ..trusted.kernel import Theorem
from ..trusted.meanings.algorithm_10 import zero_on
from ..trusted.meanings.linears import LINEAR, WRAPPED, heaviest, in_online
from ..trusted.notions import E, f, size
from ..trusted.programs.reading import read_once
from ..trusted.terms import all_of
from .s3_2_and_D2_partial_msp import padded_input, wrapped_output_is_alike
from .s4_07_share_of_linear import of_output
from .s4_10_and_A6_chain_proof import (
    excess_of_N,
    floor,
    heaviest_in_N,
    on_average,
    online_on_average,
)
from .s4_10_and_A6_value_of_output import above_the_floor, value_of


@lemma
def _wrapped_is_above_the_floor(
    proof: Proof, linear: Linear, wrapper: Machine, A: Set, N: Set, w: Weights
) -> None:
    """Behind Algorithm 10, Linear is offered all of E, so its promise there is enough."""
    proof.assume(facing(A, N, w))
    alike = wrapped_output_is_alike(LINEAR, A, N, w, f)
    value, (γ, q) = choice(wrapper, size(E), E - A, A, w)(within(N, f)), linear.floor
    goal = proof.show(value >= γ * heaviest(N, w) - q * excess(w, N), value >= 0)
    on_E = linear.by(promises.is_above_the_floor, E, N, zero_on(E - A, w))
    proof.use(on_E, padded_input(A, N, w))
    proof.step(
        "Behind Algorithm 10, Linear is offered all of E, with the weight 0 outside the set A that "
        "arrives. So its promise on E is enough (Proposition 3.2).",
        proof.have(goal, by=[alike]),
    )


@read_once
def mean_floor(algorithm: Algorithm, linear: Linear) -> Theorem:
    """What holds on every input holds in the mean: of Simulated, or of Online."""
    by, (γ, q) = partial(linear.by, promises.is_above_the_floor), linear.floor
    if linear.machine is None:
        bound = partial(on_average, algorithm, of_output(linear, value_of), by=by)
    elif linear.selector is WRAPPED:
        by = partial(_wrapped_is_above_the_floor, linear, in_online(WRAPPED))
        bound = partial(online_on_average, algorithm, in_online(WRAPPED), by=by)
    else:
        bound = partial(online_on_average, algorithm, linear.machine, by=by)
    above, positive = bound((γ, heaviest_in_N), (-q, excess_of_N)), bound()
    value = above.goal.args[0]
    floor_in_the_mean = γ * algorithm.mean(heaviest_in_N) - q * algorithm.mean(excess_of_N)
    above = notes.step(
        "Take the mean of that bound over the runs of Simulated. The right side is the floor.",
        algebra(value >= floor_in_the_mean, above),
    )
    return algebra(all_of(value >= floor(algorithm, γ, 0, q), value >= 0), above, positive)


def by_the_chain(piece: Piece, linear: Linear) -> Theorem:
    γ, q = linear.floor
    return above_the_floor(piece, γ, 0, q, piece.here(mean_floor(piece.algorithm, linear)))


@piece_by_piece
def from_the_promise(piece: Piece) -> Theorem:
    """Linear's promise puts a floor under the output, in terms of the candidates N and their
    weights. The lemmas of Section 4 bound that floor by the value of M, and so by the optimum."""
    return by_the_chain(piece, piece.linear)
