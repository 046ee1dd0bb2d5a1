"""Powers with a whole exponent, which is the size of a set."""

from __future__ import annotations

from ...printing.notation import notion
from ...trusted.kernel import Recursion
from ...trusted.notions import defined, size
from ...trusted.terms import REAL, SET, all_of, some, variable
from ..tactics import Element, Proof, Real, Set, lemma, unfolded
from .arithmetic import algebra
from .sums import size_counts

_S, _x, _again = variable("S", SET), variable("x", REAL), variable("again", (REAL, REAL))
power = defined("power", [_S, _x], 1, Recursion(some(_S), _again, _x * _again(_x)))
notion("power", "{x!a}^|{S}|", "x to the power of the size of S", [_S, _x], power(_S, _x))


@lemma
def power_splits(proof: Proof, S: Set, x: Real, u: Element) -> None:
    """Any element can be split off first."""
    proof.assume(S.has(u))
    proof.show(power(S, x) == x * power(S - u, x))
    without, s = proof.induct_on(S), some(S)
    proof.use(unfolded(power(S, x)), without(s), without(u, u=s))


@lemma
def power_is_on_the_side_of_its_base(proof: Proof, S: Set, x: Real) -> None:
    """A power of a positive number is positive, and lies on the same side of 1."""
    proof.assume(x > 0)
    P = power(S, x)
    goal = proof.show(P > 0, (x >= 1) >> (P >= 1), (x <= 1) >> (P <= 1))
    proof.calculate(goal, by=[unfolded(P), proof.induct_on(S)(some(S))])


@lemma
def power_falls(proof: Proof, S: Set, T: Set, x: Real) -> None:
    """Below 1, a greater exponent gives a smaller power."""
    signs = proof.assume(all_of(x > 0, x <= 1))
    proof.assume(size(S) <= size(T))
    proof.show(power(T, x) <= power(S, x))
    fewer, others = S - some(S), T - some(T)
    for X in (S, T):
        proof.use(unfolded(power(X, x)), unfolded(size(X)), size_counts(X))
    small, large = power(others, x), power(fewer, x)
    proof.use(proof.induct_on(S)(some(S), T=others), power_is_on_the_side_of_its_base(T, x))
    proof.use(algebra((small <= large) >> (x * small <= x * large), signs))
