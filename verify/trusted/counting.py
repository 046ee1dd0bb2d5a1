"""Whole numbers and e. A whole number is the size of a set."""

from __future__ import annotations

from collections.abc import Callable

from .kernel import Recursion
from .notions import defined, size
from .terms import REAL, SET, Like, Term, either, forall, some, term, variable

CURVE = (REAL, REAL)
exp = variable("exp", CURVE)
e = exp(1)
EXP_OF_A_SUM = forall([REAL, REAL], lambda x, y: exp(x + y) == exp(x) * exp(y))
EXP_ABOVE_ITS_TANGENT = forall([REAL], lambda x: exp(x) >= 1 + x)
#: The premise of each statement that speaks of e. Only the exponential function meets it.
IS_EXP = EXP_OF_A_SUM & EXP_ABOVE_ITS_TANGENT

_S, _x, _g = variable("S", SET), variable("x", REAL), variable("g", CURVE)
_fewer = size(_S - some(_S))
_sum, _part = variable("again", (CURVE, REAL)), variable("again", (REAL, SET))

#: below(S, g) is g(0) + … + g(|S| − 1).
below = defined("below", [_S, _g], 0, Recursion(some(_S), _sum, _g(_fewer) + _sum(_g)))
#: least_part(S, x) is a subset of S with ⌈x⌉ elements, if 0 ≤ x ≤ |S|.
least_part = defined(
    "least_part", [_S, _x], _S, Recursion(some(_S), _part, either(_fewer >= _x, _part(_x), _S))
)


def ceiling_set(S: Term) -> Term:
    """It has ⌈|S|/e⌉ elements."""
    return least_part(S, size(S) / e)


def sum_from(t: Like, S: Term, g: Callable[[Term], Like]) -> Term:
    """g(t) + … + g(|S| − 1)."""
    return below(S, lambda j: either(j >= t, g(j), 0))


def counted(n: Term) -> Term:
    """The set whose size this is."""
    if term(n, REAL).op != "apply" or n.args[1].sort != SET or n is not size(n.args[1]):
        raise TypeError("this number is not known to be whole")
    return term(n.args[1])
