"""Terms in the plainest syntax of Coq, which it reads fastest. This is for proofs alone."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Sequence
from fractions import Fraction
from functools import cache
from itertools import count
from typing import TypeVar

from ..printing.notation import name_of
from ..trusted.terms import BOOL, ELEMENT, REAL, SET, Sort, Term, variable

_Node = TypeVar("_Node")
_TYPES = {BOOL: "Prop", REAL: "R", ELEMENT: "element", SET: "set"}
_FUNCTIONS = {">=": "Rge", "+": "Rplus", "-": "Rminus", "*": "Rmult", "/": "Rdiv", "with": "add"}
_CONNECTIVES = {"and": " /\\ ", "or": " \\/ ", "implies": " -> "}


def type_of(sort: Sort) -> str:
    return _TYPES[sort] if isinstance(sort, str) else f"({' -> '.join(map(type_of, sort))})"


def number(x: Fraction) -> str:
    top = str(x.numerator) if x >= 0 else f"({x.numerator})"
    return top if x.denominator == 1 else f"({top} / {x.denominator})"


def call(head: str, *arguments: str) -> str:
    return f"({head} {' '.join(arguments)})" if arguments else head


def function(parameters: Sequence[str], body: str) -> str:
    return f"(fun {' '.join(parameters)} => {body})" if parameters else f"({body})"


def binder(word: str, variables: Iterable[Term], name: Callable[[Term], str], body: str) -> str:
    """`word` is "fun" or "forall"."""
    typed = " ".join(f"({name(x)} : {type_of(x.sort)})" for x in variables)
    return f"({word} {typed}{',' if word == 'forall' else ' =>'} {body})" if typed else body


def spelt(t: Term, text: Callable[[Term], str]) -> str:
    """A number or an operator, given the text of its arguments."""
    if isinstance(t.label, Fraction):
        return number(t.label)
    arguments = [text(x) for x in t.args]
    if t.op in _CONNECTIVES:
        return f"({_CONNECTIVES[t.op].join(arguments)})" if arguments else str(t.op == "and")
    if t.op == "=":
        sort = t.args[0].sort
        return call("iff" if sort == BOOL else f"@eq {type_of(sort)}", *arguments)
    if t.op == "if":
        return call("ite", type_of(t.sort), *arguments)
    return call(*arguments) if t.op == "apply" else call(_FUNCTIONS.get(t.op, t.op), *arguments)


def bounds_in(t: Term) -> tuple[Term, Term, Term] | None:
    """a, x and b, if the conjunction says that a < x < b, or that a ≤ x ≤ b."""
    if len(t.args) != 2:
        return None
    strict = all(x.op == "not" for x in t.args)
    sides = [x.args[0] if strict else x for x in t.args]
    if any(x.op != ">=" for x in sides):
        return None
    (a, x), (y, b) = (side.args if strict else side.args[::-1] for side in sides)
    return (a, x, b) if x is y else None


@cache
def symbol(index: int, sort: Sort) -> Term:
    """A variable of a lemma. Lemmas of the same form have the same symbols, and so are one."""
    return variable(f"v{index}", sort)


@cache
def over_symbols(t: Term) -> str:
    """The text of a term that has symbols, and no binders."""
    return name_of(t) if t.op == "variable" else spelt(t, over_symbols)


@cache
def opened(function: Term) -> tuple[tuple[Term, ...], Term]:
    """Variables that a function does not speak of, and its value on them."""
    variables: list[Term] = []
    for sort in function.sort[:-1]:
        taken, supply = function.free.union(variables), (_bound(i, sort) for i in count())
        variables.append(next(x for x in supply if x not in taken))
    return tuple(variables), function(*variables)


@cache
def _bound(index: int, sort: Sort) -> Term:
    return variable("x", sort)


@cache
def variables_in(*terms: Term) -> tuple[Term, ...]:
    """The free variables, in the order in which they occur, so that each run writes the same."""
    if len(terms) == 1 and terms[0].op == "variable":
        return terms
    parts = terms[0].args if len(terms) == 1 else terms
    return tuple(dict.fromkeys(x for part in parts if part.free for x in variables_in(part)))


def post_order(
    roots: Iterable[_Node], below: Callable[[_Node], Iterable[_Node]], done: Container[_Node] = ()
) -> list[_Node]:
    """What lies under the roots and is not done, each once and after all that is below it."""
    found: dict[_Node, None] = {}
    # A long proof is deeper than Python's stack.
    path, waiting = list[_Node](), [iter(roots)]
    while waiting:
        for node in (x for x in waiting[-1] if x not in found and x not in done):
            path.append(node)
            waiting.append(iter(below(node)))
            break
        else:
            waiting.pop()
            if path:
                found[path.pop()] = None
    return list(found)


def parts_first(
    roots: Sequence[Term], is_leaf: Callable[[Term], bool] = lambda _: False
) -> list[Term]:
    return post_order(roots, lambda t: () if is_leaf(t) else t.args)
