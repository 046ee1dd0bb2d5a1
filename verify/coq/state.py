"""Linear's state as one value, so that each loop is printed once.

The kernel has no tuples: a state is several arguments in a row, and each row of sorts has its own
copy of Online's loops. Statements.v has one *generic* copy, whose state has any type.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import TypeVar

from ..printing.notation import name_of
from ..trusted.kernel import Recursion
from ..trusted.notions import EQUATIONS, defined
from ..trusted.programs.machines import any_machine, feeding
from ..trusted.programs.reduction import online_with
from ..trusted.terms import BOOL, REAL, SET, Sort, Term, bind, make, subterms, term, variable
from .definitions import definition_of
from .syntax import post_order

#: No real state has this sort, so it can stand for the type variable.
STATE: Sort = (BOOL, BOOL, BOOL, BOOL)
START, STEP = (x.sort for x in any_machine((STATE,))[1:3])
_Item = TypeVar("_Item")


def grouped(items: Sequence[_Item], generic: Sort) -> list[Sequence[_Item]]:
    """A function's arguments, as one group for each argument of the generic sort."""
    start = generic.index(STATE) if STATE in list(generic) else len(items)  # type: ignore[arg-type]
    end = start + len(items) - len(generic) + 2
    state = [items[start:end]] if STATE in list(generic) else []
    return [*([x] for x in items[:start]), *state, *([x] for x in items[end:])]


def has_state(sort: Sort) -> bool:
    return sort == STATE or (isinstance(sort, tuple) and any(map(has_state, sort)))


def needs_tuples(sort: Sort, generic: Sort) -> bool:
    """Whether a function of this sort takes a state as several arguments, at any depth."""
    if generic == STATE or not has_state(generic):
        return False
    return len(sort) != len(generic) or any(map(needs_tuples, sort, generic))


@cache
def generic_form(constant: Term) -> Term:
    """The same loop for any state. A constant that does not run Linear is its own."""
    name, parameters = name_of(constant), definition_of(constant).parameters
    if has_state(constant.sort) or "step" not in map(name_of, parameters):
        return constant
    copies = [
        online_with(any_machine(x), "Monotone" in name) if "Online" in name else feeding(x)
        for x in [(REAL,), (SET,)]
    ]
    generic = constants_under(_merged(*(x.term for x in copies)))
    return next((x for x in generic if name_of(x) == name), constant)


@cache
def _merged(a: Term, b: Term) -> Term:
    """The term of which a and b are copies for two sorts of state."""
    if a is b:
        return a
    sort = _merged_sort(a.sort, b.sort)
    if a.op == "variable":
        return variable(name_of(a), sort)
    if sort == STATE and not a.free:
        return term(lambda *_: False, STATE)
    if a.op == "lambda":
        xs, ys = ([variable("x", x) for x in t.sort[:-1]] for t in (a, b))
        return bind(list(map(_merged, xs, ys)), _merged(a(*xs), b(*ys)))
    if a.op == "constant":
        one, other = (definition_of(x) for x in (a, b))
        parameters = list(map(_merged, one.parameters, other.parameters))
        how = one.recursion and Recursion(*map(_merged, one.recursion, other.recursion or ()))
        return defined(name_of(a), parameters, _merged(one.value, other.value), how)
    first, *others = map(_merged, a.args, b.args)
    return first(*others) if a.op == "apply" else make(a.op, first, *others)


def _merged_sort(a: Sort, b: Sort) -> Sort:
    return a if a == b else STATE if isinstance(a, str) else tuple(map(_merged_sort, a, b))


def constants_under(t: Term) -> list[Term]:
    """Those of the term, and of their definitions."""
    return post_order(_constants_in(t), lambda x: _constants_in(definition_of(x).body))


def _constants_in(t: Term) -> list[Term]:
    return [x for x in subterms(t) if x in EQUATIONS]
