"""Formulas over symbols, of which a solver is told as little as `trusted/smtlib.py` tells it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from functools import cache, reduce
from itertools import count

from ...trusted.smtlib import Logic
from ...trusted.terms import BOOL, REAL, Term, bind, make, variable
from ..syntax import post_order, symbol

_INTERPRETED = {"number", "not", "implies", "=", "if", ">=", "+", "-", "empty", "has", "subset"}
_INTERPRETED |= {"with", "without", "union", "intersection", "difference", "and", "or"}
_shapes: dict[Hashable, int] = {}


class Abstraction:
    """Calling it on one of the formulas gives one with no binders, and with "and" and "or" of two
    parts or none.

    Terms of one shape become applications of one symbol, to the parts in which they differ.
    """

    def __init__(self, logic: Logic, formulas: Sequence[Term]) -> None:
        self._algebra = logic == "algebra"
        self._symbols: dict[Term, Term] = {}
        self._done: dict[Term, Term] = {}
        #: The term that each symbol stands for.
        self.meanings: dict[Term, Term] = {}
        self._alike = defaultdict[int, list[Term]](list)
        for t in filter(self._has_a_shape, post_order(formulas, self._parts)):
            self._alike[_pattern(t)[0]].append(t)

    def __call__(self, t: Term) -> Term:
        if t not in self._done:
            self._done[t] = self._abstracted(t)
        return self._done[t]

    def _abstracted(self, t: Term) -> Term:
        if t.op in ("and", "or"):
            parts = [self(x) for x in t.args]
            return reduce(lambda rest, x: make(t.op, x, rest), reversed(parts)) if parts else t
        if self._is_interpreted(t):
            return rebuilt(t, self)
        if not self._has_a_shape(t):
            return self._symbol(t)
        shape, values = _pattern(t)
        function, places = _common_function(*self._alike[shape])
        head = self._symbol(function)
        return head(*(self(values[i]) for i in places)) if places else head

    def _is_opaque(self, t: Term) -> bool:
        return t.op == "forall" or (
            self._algebra and any(x.sort not in (BOOL, REAL) for x in t.args)
        )

    def _is_interpreted(self, t: Term) -> bool:
        by_number = t.op == "*" and any(x.op == "number" for x in t.args)
        is_known = t.op in _INTERPRETED or by_number or (self._algebra and t.op in ("*", "/"))
        return is_known and not self._is_opaque(t)

    def _has_a_shape(self, t: Term) -> bool:
        return bool(t.args) and not self._is_interpreted(t) and not self._is_opaque(t)

    def _parts(self, t: Term) -> Sequence[Term]:
        return _pattern(t)[1] if self._has_a_shape(t) else t.args * self._is_interpreted(t)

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
def _pattern(t: Term) -> tuple[int, tuple[Term, ...]]:
    """A number for t's shape, and its largest parts that are no functions and stand alone."""
    if not t.args:
        return _shapes.setdefault(id(t), len(_shapes)), ()
    below = [
        (x.sort, (x,)) if isinstance(x.sort, str) and not x.loose else _pattern(x) for x in t.args
    ]
    shape = _shapes.setdefault((t.op, t.sort, *(x for x, _ in below)), len(_shapes))
    return shape, tuple(x for _, parts in below for x in parts)


@cache
def _common_function(*alike: Term) -> tuple[Term, list[int]]:
    """Terms of one shape as a function of the parts in which they differ, and their places."""
    columns = list(zip(*(_pattern(t)[1] for t in alike), strict=True))
    holes = {i: variable("hole", xs[0].sort) for i, xs in enumerate(columns) if len(set(xs)) > 1}
    if not holes:
        return alike[0], []
    places, bound = count(), set[Term]()

    def with_holes(x: Term) -> Term:
        if isinstance(x.sort, str) and x.free.isdisjoint(bound):
            return holes.get(next(places), x)
        if x.op != "lambda":
            return rebuilt(x, with_holes)
        bound.update(variables := [variable("x", sort) for sort in x.sort[:-1]])
        return bind(variables, with_holes(x(*variables)))

    return bind(list(holes.values()), rebuilt(alike[0], with_holes)), list(holes)
