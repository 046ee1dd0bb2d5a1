"""Terms: formulas about real numbers, elements, finite sets of elements, and functions of these.

A term is well sorted, cannot be changed, and is made once, so `is` compares two of them. A bound
variable is a de Bruijn index, so it has no name that could be captured. Applying a lambda reduces
it at once.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NoReturn, TypeAlias

# A function's sort lists the sorts of its arguments, and then that of its result.
Sort: TypeAlias = "str | tuple[Sort, ...]"
# What stands for a term: a term, an exact number, a truth value, or a Python function of terms.
Like: TypeAlias = "Term | int | Fraction | Callable[..., Like]"

BOOL, REAL, ELEMENT, SET = "Bool", "Real", "Element", "Set"

_SIGNATURES: dict[str, tuple[str, ...]] = {
    "not": (BOOL, BOOL),
    "implies": (BOOL, BOOL, BOOL),
    ">=": (REAL, REAL, BOOL),
    **dict.fromkeys("+-*/", (REAL, REAL, REAL)),
    "empty": (SET,),
    "some": (SET, ELEMENT),
    "has": (SET, ELEMENT, BOOL),
    "subset": (SET, SET, BOOL),
    **dict.fromkeys(["with", "without"], (SET, ELEMENT, SET)),
    **dict.fromkeys(["union", "intersection", "difference"], (SET, SET, SET)),
}


class SortError(TypeError):
    """These parts make no term."""


class Name:
    """What tells a variable or a constant from every other one. The text is only for people."""

    def __init__(self, text: str) -> None:
        self.text = text


class Term:
    """Python's operators build terms: `S + u` adds an element, and `a >> b` is an implication."""

    __slots__ = ("args", "free", "label", "loose", "op", "sort")
    op: str
    args: tuple[Term, ...]
    sort: Sort
    label: Name | Fraction | int | None
    free: frozenset[Term]
    #: How many enclosing bound variables it needs. A term that stands alone needs none.
    loose: int

    def __new__(cls) -> Term:
        raise TypeError("terms are made by the functions of this module")

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise TypeError("a term cannot be changed")

    def __bool__(self) -> NoReturn:
        raise TypeError("a term is neither true nor false")

    __hash__ = object.__hash__

    def __call__(self, *args: Like) -> Term:
        if isinstance(self.sort, str) or len(args) != len(self.sort) - 1:
            raise SortError(f"a term of the sort {self.sort} takes no {len(args)} arguments")
        return _apply(self, *map(term, args, self.sort))

    def __eq__(self, other: Like) -> Term:  # type: ignore[override]
        return make("=", self, other)

    def __ne__(self, other: Like) -> Term:  # type: ignore[override]
        return ~(self == other)

    def __ge__(self, other: Like) -> Term:
        return make("subset", other, self) if self.sort == SET else make(">=", self, other)

    def __le__(self, other: Like) -> Term:
        return term(other) >= self

    def __gt__(self, other: Like) -> Term:
        return ~make(">=", other, self)

    def __lt__(self, other: Like) -> Term:
        return ~make(">=", self, other)

    def __add__(self, other: Like) -> Term:
        return make("with" if self.sort == SET else "+", self, other)

    def __sub__(self, other: Like) -> Term:
        of_sets = "without" if term(other).sort == ELEMENT else "difference"
        return make(of_sets if self.sort == SET else "-", self, other)

    def __mul__(self, other: Like) -> Term:
        return make("*", self, other)

    def __truediv__(self, other: Like) -> Term:
        return make("/", self, other)

    def __radd__(self, other: Like) -> Term:
        return make("+", other, self)

    def __rsub__(self, other: Like) -> Term:
        return make("-", other, self)

    def __rmul__(self, other: Like) -> Term:
        return make("*", other, self)

    def __rtruediv__(self, other: Like) -> Term:
        return make("/", other, self)

    def __neg__(self) -> Term:
        return 0 - self

    def __or__(self, other: Like) -> Term:
        return make("union" if self.sort == SET else "or", self, other)

    def __and__(self, other: Like) -> Term:
        return make("intersection" if self.sort == SET else "and", self, other)

    def __invert__(self) -> Term:
        return make("not", self)

    def __rshift__(self, other: Like) -> Term:
        return make("implies", self, other)

    def has(self, u: Term) -> Term:
        return make("has", self, u)


_made: dict[tuple[object, ...], Term] = {}


def _node(op: str, args: tuple[Term, ...], sort: Sort, label: object = None) -> Term:
    key = (op, sort, label, *map(id, args))
    if (known := _made.get(key)) is not None:
        return known
    node = object.__new__(Term)
    free = frozenset([node] if op == "variable" else []).union(*[x.free for x in args])
    loose = max([x.loose for x in args], default=0)
    if isinstance(label, int):
        loose = label + 1 if op == "bound" else max(loose - label, 0)
    for slot, value in zip(Term.__slots__, (args, free, label, loose, op, sort), strict=True):
        object.__setattr__(node, slot, value)
    return _made.setdefault(key, node)


def _checked(sort: Sort) -> Sort:
    if isinstance(sort, tuple) and len(sort) > 1 and isinstance(sort[-1], str):
        return tuple(map(_checked, sort))
    if sort not in (BOOL, REAL, ELEMENT, SET):
        raise SortError(f"{sort!r} is no sort")
    return sort


def variable(text: str, sort: Sort) -> Term:
    """A new variable, whatever its name."""
    return _node("variable", (), _checked(sort), Name(text))


def constant(text: str, sort: Sort) -> Term:
    """A new constant. Nothing is known of it, unless the kernel made it for a definition."""
    return _node("constant", (), _checked(sort), Name(text))


def term(value: Like, sort: Sort | None = None) -> Term:
    """The term that a value stands for. A Python function needs the sort."""
    if isinstance(value, Term):
        result = value
    elif isinstance(value, bool):
        result = make("and" if value else "or")
    elif isinstance(value, int | Fraction):
        result = _node("number", (), REAL, Fraction(value))
    elif callable(value) and isinstance(sort, tuple):
        variables = [variable("x", x) for x in sort[:-1]]
        result = bind(variables, term(value(*variables)))
    else:
        # The value itself may be private, as `os.environ` is, and this message goes into reports.
        kind = type(value).__name__
        raise SortError(f"a {kind} is no term; a number must be an int or a Fraction")
    if sort is not None and result.sort != sort:
        raise SortError(f"the sort {sort} is needed, not {result.sort}")
    return result


def make(op: str, *parts: Like) -> Term:
    """An operator on its arguments."""
    args = tuple(map(term, parts))
    sorts = tuple([x.sort for x in args])
    last = sorts[-1] if sorts else BOOL
    signature: tuple[Sort, ...] | None = _SIGNATURES.get(op)
    if op in ("and", "or"):
        signature = (BOOL,) * (len(args) + 1)
    elif op in ("=", "if") and isinstance(last, str):
        signature = (last, last, BOOL) if op == "=" else (BOOL, last, last, last)
    elif op == "forall" and isinstance(last, tuple) and last[-1] == BOOL:
        signature = (last, BOOL)
    if signature is None or signature[:-1] != sorts:
        raise SortError(f"{op} does not take {sorts}")
    return _node(op, args, signature[-1])


def bind(variables: Sequence[Term], body: Term) -> Term:
    """λ variables. body"""
    index = {x: i for i, x in enumerate(variables)}
    if body.loose or len(index) != len(variables) or any(x.op != "variable" for x in variables):
        raise SortError("a lambda binds distinct variables in a term that stands alone")
    closed = _rewrite(
        body,
        lambda t, _: t.free.isdisjoint(index),
        lambda t, depth: _node("bound", (), t.sort, depth + index[t]),
    )
    return _lambda(_checked((*(x.sort for x in variables), body.sort)), closed)


def _lambda(sort: Sort, body: Term) -> Term:
    if body.op == "apply" and body.args[0].sort == sort and not body.args[0].loose:
        head, *args = body.args
        if all(x.op == "bound" and x.label == i for i, x in enumerate(args)):
            return head
    return _node("lambda", (body,), sort, len(sort) - 1)


def _apply(head: Term, *args: Term) -> Term:
    if head.op != "lambda":
        return _node("apply", (head, *args), head.sort[-1])

    def replace(t: Term, depth: int) -> Term:
        i = t.loose - 1 - depth
        return _shift(args[i], depth) if i < len(args) else _shift(t, -len(args))

    return _rewrite(head.args[0], _self_contained, replace)


def _self_contained(t: Term, depth: int) -> bool:
    return t.loose <= depth


def _shift(t: Term, by: int) -> Term:
    return _rewrite(t, _self_contained, lambda x, _: _node("bound", (), x.sort, x.loose - 1 + by))


def _rewrite(
    root: Term, keeps: Callable[[Term, int], bool], leaf: Callable[[Term, int], Term]
) -> Term:
    """Replace the leaves outside the parts that `keeps`. Both are told the number of binders."""
    done: dict[tuple[int, int], Term] = {}

    def visit(t: Term, depth: int) -> Term:
        if keeps(t, depth):
            return t
        if (key := (id(t), depth)) not in done:
            if not t.args:
                done[key] = leaf(t, depth)
            elif t.op == "lambda":
                done[key] = _lambda(t.sort, visit(t.args[0], depth + len(t.sort) - 1))
            else:
                args = tuple([visit(x, depth) for x in t.args])
                done[key] = _apply(*args) if t.op == "apply" else _node(t.op, args, t.sort)
        return done[key]

    return visit(root, 0)


def subterms(*roots: Term) -> list[Term]:
    """Each part once, those under a binder too."""
    found = list(dict.fromkeys(roots))
    seen = set(found)
    for t in found:
        found += (new := [x for x in dict.fromkeys(t.args) if x not in seen])
        seen.update(new)
    return found


def variables_in(*roots: Term) -> list[Term]:
    """The free variables, in an order that is the same in every process."""
    return [x for x in subterms(*roots) if x.op == "variable"]


NOTHING = make("empty")


def some(S: Term) -> Term:
    """An element of S, if it has one."""
    return make("some", S)


def either(condition: Like, then: Like, otherwise: Like) -> Term:
    return make("if", condition, then, otherwise)


def all_of(*formulas: Like) -> Term:
    return term(formulas[0], BOOL) if len(formulas) == 1 else make("and", *formulas)


def forall(sorts: Sequence[Sort], formula: Callable[..., Like]) -> Term:
    return make("forall", term(formula, (*sorts, BOOL)))
