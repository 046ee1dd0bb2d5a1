"""Named notions: the abbreviations by which a formula is printed, and what each symbol means.

A name never changes a term. It is used only where its body, with the values that were found for
its parameters, is that very term.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from string import Formatter
from typing import NamedTuple

from ..trusted.terms import BOOL, Like, Term, bind, make, term, variable

#: How tightly a piece of a formula binds. A looser piece needs brackets inside a tighter one.
OPEN, IMPLICATION, OR, AND, RELATION, SUM, PRODUCT, ATOM = range(8)


class Notion(NamedTuple):
    """`form` is how it is written, and shows every parameter by its name:

    - `{S}` is the value of S, and `{S!a}` the same in brackets unless it is a single symbol;
    - `{g:M,N}` is the value of the function g at variables called M and N, which `{g:@}` lists.

    A free variable of the body that is no parameter, such as f, matches only itself.
    """

    #: An identifier. It is empty, as is the meaning, for a mere way of writing, such as 0 < x < 1.
    name: str
    form: str
    meaning: str
    parameters: tuple[Term, ...]
    body: Term
    strength: int


#: If several fit a term, the one that says the most of it is used, and of those the latest.
NOTIONS: list[Notion] = []
#: What each free variable of a statement stands for.
MEANINGS: dict[Term, str] = {}


def abbreviation(
    name: str,
    form: str,
    meaning: str,
    parameters: Sequence[Term],
    body: Like,
    strength: int | None = None,
) -> Notion:
    """A notion that is not registered. Unless told, a formula binds as a relation does."""
    fields = {field for _, field, _, _ in Formatter().parse(form) if field}
    if sorted(fields) != sorted(map(name_of, parameters)):
        raise ValueError(f"the form {form!r} must show each parameter, and nothing else")
    body = term(body)
    if strength is None:
        strength = RELATION if body.sort == BOOL else ATOM
    return Notion(name, form, meaning, tuple(parameters), body, strength)


def notion(
    name: str,
    form: str,
    meaning: str,
    parameters: Sequence[Term],
    body: Like,
    strength: int | None = None,
) -> None:
    """From now on, write every instance of the body in this form."""
    NOTIONS.append(abbreviation(name, form, meaning, parameters, body, strength))


def described(symbol: Term, meaning: str) -> Term:
    """Say what a variable stands for, and return it."""
    MEANINGS[symbol] = meaning
    return symbol


def name_of(symbol: Term) -> str:
    return str(getattr(symbol.label, "text", ""))


def recognise(t: Term, notions: Iterable[Notion]) -> tuple[Notion, list[Term]] | None:
    """The first of the notions of which t is an instance, and the values of its parameters."""
    for candidate in notions:
        parameters, body = candidate.parameters, candidate.body
        found: dict[Term, Term] = {}
        if not parameters:
            if body is t:
                return candidate, []
        elif _guess(body, t, set(parameters), [], found) and len(found) == len(parameters):
            values = [found[x] for x in parameters]
            if _instance(parameters, body, values) is t:
                return candidate, values
    return None


def _instance(parameters: Sequence[Term], body: Term, values: Sequence[Term]) -> Term:
    if isinstance(body.sort, str):
        return bind(parameters, body)(*values)
    return term(lambda *xs: _instance(parameters, body(*xs), values), body.sort)


def _guess(
    pattern: Term, t: Term, parameters: set[Term], bound: list[Term], found: dict[Term, Term]
) -> bool:
    """Propose values for the parameters; False if none can fit. `recognise` checks a proposal."""
    if pattern.sort != t.sort:
        return False
    if pattern.free.isdisjoint(parameters):
        return pattern is t
    if pattern in parameters:
        found.setdefault(pattern, t)
        return t.free.isdisjoint(bound)
    if pattern.op == "lambda":
        fresh = [variable("x", sort) for sort in pattern.sort[:-1]]
        return _guess(pattern(*fresh), t(*fresh), parameters, [*bound, *fresh], found)
    if pattern.op == "apply" and pattern.args[0] in parameters:
        function, *args = pattern.args
        if function in found:
            return True
        if not all(x.free.isdisjoint(bound) for x in args):
            args = [_replaced(x, found) for x in args]
            fresh = [variable("x", x.sort) for x in args]
            parts = dict(zip(args, fresh, strict=True))
            is_simple = set(args) <= set(bound) and len(parts) == len(args)
            value = bind(args, t) if is_simple else bind(fresh, _replaced(t, parts))
            return _guess(function, value, parameters, bound, found)
    if pattern.op != t.op or len(pattern.args) != len(t.args):
        return False
    pairs = zip(pattern.args, t.args, strict=True)
    return all(_guess(x, y, parameters, bound, found) for x, y in pairs)


def _replaced(t: Term, parts: dict[Term, Term]) -> Term:
    if t in parts or not t.args:
        return parts.get(t, t)
    if t.op == "lambda":
        fresh = [variable("x", sort) for sort in t.sort[:-1]]
        return bind(fresh, _replaced(t(*fresh), parts))
    first, *others = (_replaced(x, parts) for x in t.args)
    return first(*others) if t.op == "apply" else make(t.op, first, *others)
