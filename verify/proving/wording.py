"""Abbreviations and sentences that the explanations of several proofs share."""

from __future__ import annotations

from ..trusted.kernel import Theorem
from ..trusted.terms import Term
from .facts.algorithms import level
from .pieces import as_printed
from .potentials import Moment
from .tactics import Proof


def name_the_chance_of_N(proof: Proof, b: Term) -> None:
    if b.op != "number":
        proof.let("b", b, "the chance that an element which Greedy accepts joins N")


def name_the_level(proof: Proof, s: Moment) -> None:
    meaning = "the largest gain f(v | M) of an unprocessed element v, or 0 if none is positive"
    proof.let("λ", level(s), meaning, is_defined_in_words=True)


def at_the_printed_rate(proof: Proof, statement: Term, monotone: bool, *lemmas: Theorem) -> Theorem:
    """`as_printed`, as the last step of an explanation."""
    how = "For Algorithm 4," if monotone else "Take the paper's sample rate r = 1/2;"
    return proof.step(
        f"{how} rearranging gives the statement.", as_printed(proof, statement, *lemmas)
    )
