"""Holding an argument against the statement that the claim's own function makes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from ..language.claim import Part
from ..trusted import kernel
from ..trusted.display import shown
from ..trusted.kernel import Theorem, UnprovedError
from ..trusted.meanings.statements import statement_of
from ..trusted.notions import F_MONOTONE, HYPOTHESES, P_IS_A_CHANCE
from ..trusted.programs.loops import R_IS_A_CHANCE
from ..trusted.reader.source import UnreadableError
from ..trusted.smtlib import Solver
from ..trusted.terms import SortError, Term
from .tactics import SOLVER, OpenObligationError, Proof

#: Proves a statement. It is told whether that is about a monotone f, and Algorithm 4.
Argument: TypeAlias = Callable[[Proof, Term, bool], Theorem]


class Proved(NamedTuple):
    statement: str
    premises: list[str]
    trusts: list[str]
    #: One for each part of the claim.
    theorems: list[Theorem]


class Open(NamedTuple):
    """No proof. That is no refutation: the argument may just not fit."""

    reason: str


def attempt(
    title: str, parts: Sequence[Part], argument: Argument, solver: Solver = SOLVER
) -> Proved | Open:
    """A proof of every part, or the first obligation that stays open."""
    needs: list[str] = []
    given: list[str] = []
    theorems, texts, trusts = [], [], ["the kernel", "the reader", solver.name]
    try:
        for part in parts:
            formula, contracts, loops, in_words = statement_of(part)
            theorem = argument(Proof(title), formula, part.monotone)
            allowed = HYPOTHESES.keys() - ([] if part.monotone else [F_MONOTONE])
            if type(theorem) is not Theorem or theorem.goal is not formula:
                return Open(f"{title}: the argument proves something else than {shown(formula)}")
            for stray in theorem.hypotheses - allowed:
                return Open(f"{title}: the argument assumes {shown(stray)}")
            for loop in loops:
                rates = map(kernel.assume, (P_IS_A_CHANCE, R_IS_A_CHANCE))
                try:
                    kernel.solve(loop.chances_are_chances(), rates, "algebra", solver)
                except UnprovedError:
                    return Open(f"the coins of {loop.name}: a chance may be negative")
            theorems.append(theorem)
            given += in_words
            texts.append("for monotone f: " * part.monotone + shown(formula))
            trusts += [f"the contract on {contract.name}" for contract in contracts]
            needs += [words for contract in contracts for words in contract.needs]
    except (OpenObligationError, UnreadableError, SortError) as error:
        return Open(str(error))
    used = {hypothesis for theorem in theorems for hypothesis in theorem.hypotheses}
    if not all(part.monotone for part in parts):
        used.discard(F_MONOTONE)
    premises = [
        words for hypothesis, words in HYPOTHESES.items() if hypothesis in used or words in needs
    ] + given
    statement = "; ".join(dict.fromkeys(texts))
    return Proved(statement, [*dict.fromkeys(premises)], [*dict.fromkeys(trusts)], theorems)
