"""The proof that the theorems of Section 1 share, with Lemma 4.14 and Corollary A.7.

It reads p, the sample rate and the promised share from the statement. So one argument serves all
theorems, and it fails if the share is more than the chain of Proposition 4.10 gives.
"""

from __future__ import annotations

from functools import cache, partial

from ..language.promises import Promise
from ..proving.facts import promises
from ..proving.facts.algorithms import Algorithm
from ..proving.facts.arithmetic import algebra
from ..proving.facts.promises import Linear
from ..proving.pieces import Piece, piece_by_piece
from ..proving.tactics import Proof
from ..trusted.kernel import Theorem
from ..trusted.meanings.linears import ANY_STRATEGY, α
from ..trusted.terms import Term, all_of
from .s4_07_share_of_linear import of_output
from .s4_10_and_A6_chain_proof import (
    excess_of_N,
    floor,
    heaviest_in_N,
    on_average,
    online_on_average,
)
from .s4_10_and_A6_value_of_output import above_the_floor, value_of


@cache
def mean_floor(algorithm: Algorithm, linear: Linear) -> Theorem:
    """What holds on every input holds in the mean: of Simulated, or of Online."""
    by, (γ, q) = partial(promises.output_is_above_the_floor, linear), linear.floor
    if linear.selector is ANY_STRATEGY:
        bound = partial(online_on_average, algorithm, by=by)
    else:
        bound = partial(on_average, algorithm, of_output(linear, value_of), by=by)
    above, positive = bound((γ, heaviest_in_N), (-q, excess_of_N)), bound()
    value = above.goal.args[0]
    return algebra(all_of(value >= floor(algorithm, γ, 0, q), value >= 0), above, positive)


@piece_by_piece
def from_the_promise(piece: Piece) -> Theorem:
    γ, q = piece.linear.floor
    return above_the_floor(piece, γ, 0, q, piece.here(mean_floor(piece.algorithm, piece.linear)))


def with_a_varying_share(title: str, monotone: bool, goal: Term) -> Theorem:
    """A goal in α, for any Linear of 1.4/varying. The promise is a premise; α and b are free."""
    given = all_of(α >= 1, ANY_STRATEGY.is_random, ANY_STRATEGY.keeps(Promise.VARYING))
    return from_the_promise(Proof(title), given >> goal, monotone)
