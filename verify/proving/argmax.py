"""The best element of a set, which each round of Greedy and Simulated picks."""

from __future__ import annotations

from ..trusted.kernel import assume
from ..trusted.notions import STRICT_TIES, beats, best, priority
from ..trusted.terms import NOTHING, some
from .tactics import Element, Proof, Set, Weights, lemma, unfolded


@lemma
def best_is_a_member(proof: Proof, S: Set, w: Weights) -> None:
    """The best element of a non-empty set lies in that set."""
    proof.show((S == NOTHING) | S.has(best(S, w, priority)))
    proof.use(unfolded(best(S, w, priority)), proof.induct_on(S)(some(S)))


@lemma
def best_is_unbeaten(proof: Proof, S: Set, w: Weights, v: Element) -> None:
    """No element of a set beats its best one."""
    proof.assume(S.has(v))
    proof.show(~beats(w, priority, v, best(S, w, priority)))
    proof.use(unfolded(best(S, w, priority)), proof.induct_on(S)(some(S)))


@lemma
def best_wins_among_fewer(proof: Proof, S: Set, T: Set, w: Weights) -> None:
    """The best element of a set is the best of every subset that holds it, as one strict order
    breaks the ties."""
    u, v = best(S, w, priority), best(T, w, priority)
    proof.assume((T <= S) & T.has(u))
    proof.show(u == v)
    proof.use(best_is_a_member(T, w), best_is_unbeaten(S, w, v), best_is_unbeaten(T, w, u))
    proof.use(assume(STRICT_TIES)(u, v))
