"""Formulas over symbols, of which a solver is told as little as `trusted/smtlib.py` tells it."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, reduce

from ...trusted.smtlib import Logic
from ...trusted.terms import BOOL, REAL, Term, bind, make, variable
from ..syntax import symbol

_INTERPRETED = {"number", "not", "implies", "=", "if", ">=", "+", "-", "empty", "has", "subset"}
_INTERPRETED |= {"with", "without", "union", "intersection", "difference"}


class Abstraction:
    """Calling it gives a formula with no binders, and with "and" and "or" of two parts or none."""

    def __init__(self, logic: Logic) -> None:
        self._algebra = logic == "algebra"
        self._symbols: dict[Term, Term] = {}
        self._done: dict[Term, Term] = {}
        #: The term that each symbol stands for.
        self.meanings: dict[Term, Term] = {}

    def __call__(self, t: Term) -> Term:
        if t not in self._done:
            self._done[t] = self._abstracted(t)
        return self._done[t]

    def _abstracted(self, t: Term) -> Term:
        if t.op in ("and", "or"):
            parts = [self(x) for x in t.args]
            return reduce(lambda rest, x: make(t.op, x, rest), reversed(parts)) if parts else t
        if self._algebra and any(x.sort not in (BOOL, REAL) for x in t.args):
            return self._symbol(t)
        by_number = t.op == "*" and any(x.op == "number" for x in t.args)
        if t.op in _INTERPRETED or by_number or (self._algebra and t.op in ("*", "/")):
            return rebuilt(t, self)
        if t.op == "forall" or not t.args:
            return self._symbol(t)
        function, arguments = _pattern(t)
        head = self._symbol(function)
        return head(*map(self, arguments)) if arguments else head

    def _symbol(self, t: Term) -> Term:
        if t not in self._symbols:
            self._symbols[t] = symbol(len(self._symbols), t.sort)
            self.meanings[self._symbols[t]] = t
        return self._symbols[t]


def rebuilt(t: Term, change: Callable[[Term], Term]) -> Term:
    """An operator or an application, with each of its parts changed."""
    parts = [change(x) for x in t.args]
    if t.op == "apply":
        return parts[0](*parts[1:])
    return make(t.op, *parts) if parts else t


@cache
def _pattern(t: Term) -> tuple[Term, tuple[Term, ...]]:
    """t as a function of its largest parts that are no functions and have no bound variable."""
    holes: dict[Term, Term] = {}
    bound: set[Term] = set()

    def with_holes(x: Term) -> Term:
        if isinstance(x.sort, str) and x.free.isdisjoint(bound):
            holes[hole := variable("hole", x.sort)] = x
            return hole
        if x.op != "lambda":
            return rebuilt(x, with_holes)
        bound.update(variables := [variable("x", sort) for sort in x.sort[:-1]])
        return bind(variables, with_holes(x(*variables)))

    body = rebuilt(t, with_holes)
    return bind(list(holes), body) if holes else t, tuple(holes.values())
