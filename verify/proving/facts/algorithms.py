"""What the arguments about Greedy, Simulated and Monotone-Simulated have in common.

Each loop processes the element u of the largest gain. If Greedy would accept u, it goes to M with
chance a and to N with chance b. That is not assumed: each argument is checked against the branches
of the real step, and fails if they are otherwise.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import Annotated, TypeAlias

from ...printing.notation import notion
from ...trusted.kernel import Theorem, assume
from ...trusted.notions import (
    P_IS_A_CHANCE,
    R_IS_A_CHANCE,
    WEIGHTS,
    best,
    defined,
    f,
    gain,
    independent,
    p,
    priority,
    r,
)
from ...trusted.programs.reduction import QUANTITY
from ...trusted.terms import NOTHING, Like, Term, all_of, either, term
from ..argmax import best_is_a_member, best_is_unbeaten
from ..loops import NOW, Loop, greedy_loop, simulated_loop, start
from ..potentials import Moment, Move, Potential
from ..tactics import Proof, Set, lemma, unfolded
from .matroids import f_gains_fall, f_is_monotone, nothing_is_independent
from .random_subsets import MEAN

Quantity: TypeAlias = Annotated[Term, QUANTITY]
p_is_a_chance = assume(P_IS_A_CHANCE)


def gains(M: Term) -> Term:
    return term(lambda v: gain(f, v, M), WEIGHTS)


def next_up(rest: Term, M: Term) -> Term:
    return best(rest, gains(M), priority)


def accepts(u: Term, M: Term) -> Term:
    return independent(M + u) & (gain(f, u, M) >= 0)


@dataclass(frozen=True, eq=False)
class Algorithm:
    loop: Loop
    a: Term
    b: Term
    #: What is known of the rates, and of the next gain.
    facts: tuple[Theorem, ...]

    def mean(self, h: Like) -> Term:
        return self.loop.mean(h, start())

    def mean_of_M(self) -> Term:
        return term(lambda g: self.mean(lambda M, N, w: g(M)), MEAN)


@cache
def _algorithm(loop: Loop) -> Algorithm:
    if loop.name == "greedy_step":
        return Algorithm(loop, term(1), term(0), ())
    if loop.name == "simulated_step":
        return Algorithm(loop, r, (1 - r) * p, (p_is_a_chance, assume(R_IS_A_CHANCE)))
    no_loss = Proof("no gain is negative").have(
        gain(f, loop.u, NOW.M) >= 0, by=[f_is_monotone(NOW.M, NOW.M + loop.u)]
    )
    return Algorithm(loop, p, 1 - p, (p_is_a_chance, no_loss))


def simulated(monotone: bool) -> Algorithm:
    """Algorithm 2 at any sample rate r, or Algorithm 4."""
    return _algorithm(simulated_loop(monotone))


def is_monotone(algorithm: Algorithm) -> bool:
    return algorithm.loop.name == "monotone_step"


def greedy() -> Algorithm:
    return _algorithm(greedy_loop())


class Argument(Potential):
    """A potential for one of the three algorithms."""

    def __init__(self, algorithm: Algorithm) -> None:
        super().__init__(algorithm.loop)
        self.a, self.b, self._facts = algorithm.a, algorithm.b, algorithm.facts

    def bound(self, proof: Proof, *premises: Theorem) -> Theorem:
        """Add to a proof that the means are at least the potential at the start."""
        basics = [best_is_a_member(NOW.rest, gains(NOW.M)), nothing_is_independent()]
        for fact in self._facts:
            proof.know(fact)
        return proof.know(self.prove(*self._facts, *basics, *premises))


def _level(rest: Term, M: Term) -> Term:
    u = next_up(rest, M)
    return either(rest.has(u) & (gain(f, u, M) >= 0), gain(f, u, M), 0)


_LEVEL = defined("λ", [NOW.rest, NOW.M, f, priority], _level(NOW.rest, NOW.M))
notion(
    "",
    "λ({rest}, {M})",
    "the largest gain f(v | M) of an element v of rest, or 0 if none is positive",
    [NOW.rest, NOW.M],
    _LEVEL(NOW.rest, NOW.M, f, priority),
)


def level(s: Moment) -> Term:
    """λ: the next gain, or 0 if that is negative or no element is left."""
    return _LEVEL(s.rest, s.M, f, priority)


@lemma
def _level_falls(proof: Proof, rest: Set, M: Set, larger: Set) -> None:
    """The largest gain never rises as the loop goes on, because f is submodular."""
    u = next_up(rest, M)
    proof.assume(all_of(rest.has(u), M & rest == NOTHING, M <= larger, larger <= M + u))
    now, later = _LEVEL(rest, M, f, priority), _LEVEL(rest - u, larger, f, priority)
    proof.show(now == either(gain(f, u, M) >= 0, gain(f, u, M), 0), 0 <= later, later <= now)
    v = next_up(rest - u, larger)
    proof.use(
        unfolded(now),
        unfolded(later),
        f_gains_fall(v, M, larger),
        best_is_unbeaten(rest, gains(M), v),
    )


def level_falls(proof: Proof, move: Move) -> None:
    """λ never rises, as f is submodular."""
    theorem = _level_falls(move.before.rest, move.before.M, move.after.M)
    proof.have(theorem.goal.args[1], by=[theorem])
