"""From theorems for every sample rate and p to a statement that names its own.

A statement about every Linear is taken apart into pieces: its relations, each under its premises.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import wraps
from typing import TypeAlias

from smsp_ref.chance import HALF

from ..trusted.kernel import Theorem, assume, discharge, generalise
from ..trusted.meanings import linears
from ..trusted.meanings.linears import ANY_LAW, BARE, LINEAR, LINEAR_IS_RANDOM, WRAPPED, α
from ..trusted.notions import P_IS_A_CHANCE, R_IS_A_CHANCE, E, f, p, r
from ..trusted.terms import Term, term, variable
from .attempt import Argument
from .facts.algorithms import Algorithm, is_monotone, p_is_a_chance, simulated
from .facts.arithmetic import algebra
from .facts.machine_loops import rates_in
from .facts.machines import for_a_random_linear
from .facts.matroids import OPT, f_is_non_negative, optimum, optimum_is_attained
from .facts.promises import Linear, linear_of
from .tactics import Proof, parts_of


def at_half(*theorems: Theorem) -> list[Theorem]:
    return [generalise([r], discharge(R_IS_A_CHANCE, x))(HALF) for x in theorems]


def as_printed(proof: Proof, statement: Term, *theorems: Theorem) -> Theorem:
    """Conclude from theorems for every sample rate r, at r = 1/2."""
    optimum_facts = [optimum_is_attained(E, f), f_is_non_negative(optimum(E, f))]
    if OPT in set(parts_of([statement])):
        proof.have(OPT >= 0, by=optimum_facts)
    return proof.calculate(statement, by=[*at_half(*theorems), p_is_a_chance])


@dataclass(frozen=True)
class Piece:
    """One relation of a statement, and the premises under which it stands."""

    title: str
    algorithm: Algorithm
    goal: Term
    premises: tuple[Term, ...] = ()
    #: Facts about further symbols in the goal, such as e.
    symbols: tuple[Theorem, ...] = ()

    @property
    def linear(self) -> Linear:
        given = next((x for x in self.premises if x.args[0] is (α >= 1)), term(True))
        selector = ANY_LAW
        if LINEAR_IS_RANDOM in set(given.args):
            selector = BARE if _runs_bare(self.goal) else WRAPPED
        return linear_of(given, selector, linears.Ω in self.goal.free)

    @property
    def numbers(self) -> list[Theorem]:
        """What is known of α, q, k, p and the rate."""
        known = [assume(x) for x in self.premises if x.free <= {α, linears.q, r}]
        of_linear = [self.linear.numbers] if α in self.goal.free else []
        return [p_is_a_chance, *known, *self.symbols, *of_linear]

    @property
    def parameters(self) -> tuple[Term, ...]:
        """The sample rate and p of the first mean in the goal."""
        for mean in (x for x in parts_of([self.goal]) if x.op == "apply"):
            if mean.args[0] is self.algorithm.loop.constant:
                return self.algorithm.loop.rates_in(mean)
            if rates := rates_in(mean):
                return rates
        return r, p

    def here(self, theorem: Theorem) -> Theorem:
        """From a theorem for every rate and p: if those of the goal are chances, it holds there."""
        general = generalise([r, p], discharge(P_IS_A_CHANCE, discharge(R_IS_A_CHANCE, theorem)))
        return general(*self.parameters)

    def algebra(self, goal: Term, *facts: Theorem) -> Theorem:
        return algebra(goal, *facts, *self.numbers, title=self.title)

    def follows_from(self, *facts: Theorem) -> Theorem:
        return Proof(self.title).have(self.goal, by=[*facts, *map(assume, self.premises)])


def _runs_bare(goal: Term) -> bool:
    return any(x is LINEAR.step for x in parts_of([goal]))


def cap(piece: Piece) -> Term:
    """min(a, 1/2), in the simplest form that will do for this piece."""
    written = (x for x in parts_of([piece.goal.args[1]], deep=False) if x.op == "if")
    return next(written, term(HALF) if is_monotone(piece.algorithm) else piece.parameters[0])


_Reason: TypeAlias = Callable[[Piece], Theorem]


def piece_by_piece(reason: _Reason) -> Argument:
    """The proof of a whole statement, from the reason for one piece of it."""

    @wraps(reason, assigned=("__module__", "__name__", "__qualname__", "__doc__"))
    def argument(proof: Proof, statement: Term, monotone: bool) -> Theorem:
        whole = Piece(proof.title, simulated(monotone), statement)
        return for_a_random_linear(_take_apart(whole, reason))

    return argument


def _take_apart(piece: Piece, reason: _Reason) -> Theorem:
    goal = piece.goal
    if goal.op == "implies":
        inner = replace(piece, goal=goal.args[1], premises=(*piece.premises, goal.args[0]))
        return discharge(goal.args[0], _take_apart(inner, reason))
    if goal.op == "forall":
        fresh = [variable("w", sort) for sort in goal.args[0].sort[:-1]]
        return generalise(fresh, _take_apart(replace(piece, goal=goal.args[0](*fresh)), reason))
    if goal.free <= {α, linears.q}:
        return piece.algebra(goal)
    if goal.op == "and":
        return piece.follows_from(*(_take_apart(replace(piece, goal=x), reason) for x in goal.args))
    return reason(piece)
