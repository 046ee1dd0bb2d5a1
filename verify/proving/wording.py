"""Abbreviations and sentences that the explanations of several proofs share."""

from __future__ import annotations

from ..trusted.kernel import Theorem
from ..trusted.notions import r
from ..trusted.terms import Term
from .facts.algorithms import is_monotone, level
from .notes import step
from .pieces import Piece
from .potentials import Moment
from .tactics import Proof


def name_the_chance_of_N(proof: Proof, b: Term) -> None:
    if b.op != "number":
        proof.let("b", b, "the chance that an element which Greedy accepts joins N")


def name_the_level(proof: Proof, s: Moment, letter: str = "λ") -> None:
    meaning = "the largest gain f(v | M) of an unprocessed element v, or 0 if none is positive"
    proof.let(letter, level(s), meaning, is_defined_in_words=True)


def rearranged(piece: Piece, *lemmas: Theorem) -> Theorem:
    """From lemmas for every sample rate to the statement, which may name a rate of its own."""
    theorem = piece.algebra(piece.goal, *map(piece.here, lemmas))
    if r in piece.goal.free:
        return theorem
    how = "Take the paper's sample rate r = 1/2;"
    how = "For Algorithm 4," if is_monotone(piece.algorithm) else how
    return step(f"{how} rearranging gives the statement.", theorem)
