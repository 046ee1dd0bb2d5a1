"""Runs Python functions on symbols, by walking their syntax trees.

Only the forms below are allowed, and anything else raises `UnreadableError`. So the code cannot
single out an element, or ask for a type. Each operation that can raise leaves an obligation.
`claims.py` adds the forms that only claims may use, and `programs.py` those for algorithms.
"""

from __future__ import annotations

import ast
import builtins
import inspect
import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, EnumMeta
from fractions import Fraction
from functools import lru_cache, reduce
from pathlib import PurePath
from types import FunctionType, MethodType, ModuleType
from typing import Any

from ..notions import WEIGHTS, total
from ..terms import BOOL, ELEMENT, NOTHING, REAL, SET, SortError, Term, term
from .runs import Explorer, Obligation, Test
from .source import Div, UnreadableError, definition_of
from .trees import obligations_of, value_of
from .values import (
    Listed,
    Locals,
    Meanings,
    Primitive,
    Table,
    Value,
    View,
    as_listed,
    as_set,
    is_number,
)

_OPERATORS: dict[type, tuple[Callable[[Any, Any], Any], Sequence[str]]] = {
    ast.Add: (operator.add, [REAL]),
    ast.Sub: (operator.sub, [REAL, SET]),
    ast.Mult: (operator.mul, [REAL]),
    ast.BitOr: (operator.or_, [SET]),
    ast.BitAnd: (operator.and_, [SET]),
    ast.Lt: (operator.lt, [REAL]),
    ast.Gt: (operator.gt, [REAL]),
    ast.LtE: (operator.le, [REAL, SET]),
    ast.GtE: (operator.ge, [REAL, SET]),
    ast.Eq: (operator.eq, [REAL, SET, ELEMENT, BOOL]),
    ast.NotEq: (operator.ne, [REAL, SET, ELEMENT, BOOL]),
}
_MISUSES = (TypeError, ValueError, AttributeError, ArithmeticError, RecursionError)


@dataclass(frozen=True)
class Scope:
    """The variables of a call. `outer` finds each name that is not local to it."""

    variables: Locals
    local_names: frozenset[str]
    outer: Callable[[str], Value]
    file: str

    def find(self, name: str) -> Value:
        if name in self.local_names and name not in self.variables.cells:
            raise UnreadableError(f"{name} is not bound here")
        return self.variables.cells[name] if name in self.variables.cells else self.outer(name)

    def inner(self, values: Mapping[str, Value]) -> Scope:
        return Scope(Locals(**values), frozenset(), self.find, self.file)


class Reader(Explorer):
    """`meanings` has the functions that are not to be read."""

    #: The statements that a function may hold, even where no run reaches them.
    statements: tuple[type, ...] = (ast.Expr, ast.Return, ast.Assign, ast.FunctionDef, ast.If)

    def __init__(self, meanings: Meanings) -> None:
        super().__init__()
        # A function is found by its id, and is kept so that nothing else gets that id.
        self._primitives: dict[int, tuple[object, Primitive]] = {}
        self.learn({Fraction: self._fraction, **meanings})
        #: Each function whose source was read.
        self.read: set[FunctionType] = set()
        self._at: list[tuple[ast.stmt | ast.expr, Scope]] = []

    def learn(self, meanings: Meanings) -> None:
        self._primitives |= {id(x): (x, Primitive(meaning)) for x, meaning in meanings.items()}

    # Forks and obligations.

    def truth(self, value: Value) -> bool:
        """As Python's `bool`. On a term, the run forks."""
        if isinstance(value, bool | None):
            return bool(value)
        if (value := term(value)).sort != BOOL:
            value = value != (NOTHING if value.sort == SET else 0)
        return self.meet(Test(value))[1]

    def oblige(self, formula: Term, says: str) -> None:
        node, scope = self._at[-1]
        self.meet(Obligation(formula, f"{says} in {_place(node, scope)}", scope.file, node.lineno))

    def term_of(self, code: Callable[[], Value], *given: Term) -> Term:
        """The result of code that changes nothing, and that runs only if `given` holds."""
        tree = self.explore(code)
        result = value_of(tree, {})
        for obligation in obligations_of(tree, *given):
            self.meet(obligation)
        return result

    def function(self, callee: Value) -> Callable[..., Term]:
        """What the code calls as `callee`, as a function from terms to a term."""
        return lambda *args: self.term_of(lambda: self.call(callee, *args))

    # Calls.

    def call(self, callee: Value, /, *args: Value, **keywords: Value) -> Value:
        _, callee = self._primitives.get(id(callee), (None, callee))
        if isinstance(callee, Primitive):
            return callee.meaning(*args, **keywords)
        if isinstance(callee, Term) and callee.sort[0] == SET and not keywords:
            return callee(*map(as_set, args))
        if _is_record(callee):
            return callee(*args, **keywords)
        if isinstance(callee, MethodType):
            return self.call(callee.__func__, callee.__self__, *args, **keywords)
        if not isinstance(callee, FunctionType):
            raise SortError("what it calls is no plain function")
        node = definition_of(callee)
        self.read.add(callee)
        given = inspect.signature(callee, follow_wrapped=False).bind(*args, **keywords)
        given.apply_defaults()
        outer = Scope(Locals(), frozenset(), _surroundings(callee), callee.__code__.co_filename)
        return self._enter(node, {k: _admit(x) for k, x in given.arguments.items()}, outer)

    def _enter(self, node: ast.FunctionDef, arguments: dict[str, Value], outer: Scope) -> Value:
        parts = own_parts(node)
        names = [x.id for x in parts if isinstance(x, ast.Name) and isinstance(x.ctx, ast.Store)]
        names += [x.name for x in parts if isinstance(x, ast.FunctionDef)]
        for part in parts:
            if isinstance(part, ast.stmt) and not isinstance(part, self.statements):
                raise refusal(part, outer)
        return self._body(
            node, Scope(Locals(**arguments), frozenset(names), outer.find, outer.file)
        )

    def _body(self, node: ast.FunctionDef, scope: Scope) -> Value:
        return next(iter(self._run(node.body, scope)), None)

    def _closure(self, node: ast.FunctionDef | ast.Lambda, scope: Scope) -> Primitive:
        def meaning(*args: Value) -> Value:
            given = dict(zip((x.arg for x in node.args.args), args, strict=True))
            if isinstance(node, ast.FunctionDef):
                return self._enter(node, given, scope)
            return self._value(node.body, scope.inner(given))

        return Primitive(meaning)

    # Statements. Each gives a list of what it returns, which is empty if the run goes on.

    def _run(self, body: list[ast.stmt], scope: Scope) -> list[Value]:
        for node in body:
            if returned := self._located(node, scope, self._execute):
                return list(returned)
        return []

    def _located(self, node: Any, scope: Scope, read: Callable[[Any, Scope], Value]) -> Value:
        self._at.append((node, scope))
        try:
            return read(node, scope)
        except _MISUSES as error:
            raise refusal(node, scope, str(error)) from None
        finally:
            self._at.pop()

    def _execute(self, node: ast.stmt, scope: Scope) -> list[Value]:
        match node:
            case ast.Expr(ast.Constant()):
                pass
            case ast.Expr(ast.Call() as call):
                self._value(call, scope)
            case ast.Return(result):
                return [result and self._value(result, scope)]
            case ast.Assign([target], result):
                self._assign(target, self._value(result, scope), scope)
            case ast.FunctionDef(name, decorator_list=[], args=args) if _is_plain(args):
                self._assign(ast.Name(name), self._closure(node, scope), scope)
            case ast.If(test, [ast.Raise()], []):
                self.oblige(~self._condition(test, scope), "no error is raised")
            case ast.Assert(test):
                self.oblige(self._condition(test, scope), "the assertion holds")
            case ast.If(test, then, otherwise):
                return self._run(then if self.truth(self._value(test, scope)) else otherwise, scope)
            case _:
                raise refusal(node, scope)
        return []

    def _condition(self, test: ast.expr, scope: Scope) -> Term:
        return self.term_of(lambda: self.truth(self._value(test, scope)))

    def _assign(self, target: ast.expr, value: Value, scope: Scope) -> None:
        match target:
            case ast.Name(name) if name not in scope.variables.cells:
                scope.variables.cells[name] = value
            case ast.Tuple(targets) if isinstance(value, tuple) and len(value) == len(targets):
                for part, item in zip(targets, value, strict=True):
                    self._assign(part, item, scope)
            case _:
                raise TypeError(f"`{ast.unparse(target)}` must be a name that is bound once")

    # Expressions.

    def _value(self, node: ast.expr, scope: Scope) -> Value:
        return self._located(node, scope, self._evaluate)

    def _evaluate(self, node: ast.expr, scope: Scope) -> Value:
        def value(part: ast.expr) -> Value:
            return self._value(part, scope)

        match node:
            case ast.Constant(int() | str() | None as constant):
                return constant
            case ast.Name(name):
                return scope.find(name)
            case ast.Tuple(items):
                return tuple(map(value, items))
            case ast.Set([u]):
                return NOTHING + value(u)
            case ast.Attribute(owner, name):
                return self.attribute(value(owner), name)
            case ast.Subscript(table, u):
                return self._entry(value(table), term(value(u), ELEMENT))
            case ast.BinOp(left, ast.BitOr() | ast.Sub() as op, ast.Set([right])):
                # The set is looked into last, as finding the element may change it.
                held, element = value(left), term(value(right), ELEMENT)
                before = self._as_term(held, SET)
                return before - element if isinstance(op, ast.Sub) else before + element
            case ast.BinOp(x, ast.Pow(), ast.Constant(int(k))) if 0 < k <= 8:
                base = value(x)
                return base**k if is_number(base) else reduce(operator.mul, [term(base, REAL)] * k)
            case ast.BinOp(left, op, right) | ast.Compare(left, [op], [right]):
                return self._operate(op, value(left), value(right))
            case ast.UnaryOp(ast.USub(), x):
                return self._operate(ast.Sub(), 0, value(x))
            case ast.UnaryOp(ast.Not(), x):
                return not self.truth(value(x))
            case ast.BoolOp(op, [*first, last]):
                decisive = isinstance(op, ast.Or)
                for operand in map(value, first):
                    if self.truth(operand) == decisive:
                        # As in Python, `3 or x` is 3, and not True.
                        is_test = isinstance(operand, Term) and operand.sort == BOOL
                        return decisive if is_test else operand
                return value(last)
            case ast.IfExp(test, then, otherwise):
                return value(then if self.truth(value(test)) else otherwise)
            case ast.Lambda(args) if _is_plain(args):
                return self._closure(node, scope)
            case ast.DictComp(ast.Name(key), x, [ast.comprehension(ast.Name(u), items, [], 0)]):
                if key == u:
                    keys = as_set(value(items))
                    return Table(keys, term(self._at_each(x, u, Listed(keys), scope), WEIGHTS))
            case ast.Call(f, [ast.GeneratorExp(x, [ast.comprehension(ast.Name(u), S, [], 0)])], []):
                if value(f) is sum:
                    listed = as_listed(value(S))
                    return total(listed.indices, self._at_each(x, u, listed, scope))
            case ast.Call(f, args, keywords) if all(x.arg for x in keywords):
                callee, given = value(f), list(map(value, args))
                return self.call(callee, *given, **{str(x.arg): value(x.value) for x in keywords})
        raise refusal(node, scope)

    def _at_each(self, x: ast.expr, name: str, items: Listed, scope: Scope) -> Callable[..., Term]:
        """The expression of a comprehension, as a function of the index."""
        return lambda u: self.term_of(
            lambda: self._value(x, scope.inner({name: items.item(u)})), items.indices.has(u)
        )

    def _as_term(self, value: Value, sort: str | None = None) -> Term:
        return term(value, sort)

    def attribute(self, owner: Value, name: str) -> Value:
        if isinstance(owner, View) and name in owner.attributes:
            return owner.attributes[name]
        if isinstance(owner, EnumMeta | ModuleType):
            return _admit(getattr(owner, name))
        if _is_record(type(owner)):
            if name in owner._fields:
                return owner[owner._fields.index(name)]
            if isinstance(method := vars(type(owner)).get(name), FunctionType):
                return MethodType(method, owner)
        raise AttributeError(f"{name} has no meaning there")

    def _entry(self, table: Value, u: Term) -> Value:
        if not isinstance(table, Table):
            return term(table if isinstance(table, Term) else NOTHING, WEIGHTS)(u)
        self.oblige(table.keys.has(u), "the key is there")
        return table.values(u)

    def _operate(self, op: ast.operator | ast.cmpop, left: Value, right: Value) -> Value:
        if isinstance(op, ast.In | ast.NotIn):
            inside = as_set(right).has(left)
            return inside if isinstance(op, ast.In) else ~inside
        if isinstance(op, ast.Is | ast.IsNot) and (right is None or isinstance(right, Enum)):
            return (left is right) == isinstance(op, ast.Is)
        if isinstance(op, ast.Lt) and all(type(x) is tuple and len(x) == 2 for x in (left, right)):
            a, b, c, d = (term(x, REAL) for x in (*left, *right))
            return (a < c) | ((a == c) & (b < d))
        if isinstance(op, ast.Div):
            if not isinstance(op, Div) and self._may_be_int(left) and self._may_be_int(right):
                raise TypeError("both sides may be ints, which gives a float; write Fraction(a, b)")
            return self.quotient(left, right)
        function, sorts = _OPERATORS.get(type(op), (operator.eq, []))
        if sorts and is_number(left) and is_number(right):
            return function(left, right)
        if (left := self._as_term(left)).sort not in sorts:
            raise SortError("that operator has no meaning there")
        return function(left, self._as_term(right, str(left.sort)))

    def _may_be_int(self, x: Value) -> bool:
        return type(x) is not Fraction

    def _fraction(self, x: Value, y: Value = None) -> Value:
        if y is None:
            return Fraction(x) if is_number(x) or type(x) is str else term(x, REAL)
        return self.quotient(x, y)

    def quotient(self, x: Value, y: Value) -> Value:
        """x/y, exactly."""
        if is_number(x) and is_number(y):
            return Fraction(x, y)
        if not (is_number(y) and y):
            self.oblige(self._is_a_divisor(term(y, REAL)), "the divisor is not 0")
        return term(x, REAL) / y

    def _is_a_divisor(self, y: Term) -> Term:
        return y != 0


def refusal(node: ast.stmt | ast.expr, scope: Scope, why: str = "") -> UnreadableError:
    text = f"{_place(node, scope)} is not among the forms that a proof can read"
    return UnreadableError(text + (why and f": {why}"), scope.file, node.lineno)


def _place(node: ast.stmt | ast.expr, scope: Scope) -> str:
    return f"`{_first_line(node)}` ({PurePath(scope.file).name}, line {node.lineno})"


@lru_cache(maxsize=4096)
def _first_line(node: ast.AST) -> str:
    return ast.unparse(node).splitlines()[0]


@lru_cache(maxsize=1024)
def own_parts(function: ast.FunctionDef) -> list[ast.AST]:
    """All nodes of its body, but for the insides of other functions and of comprehensions."""
    parts: list[ast.AST] = [*function.body]
    for part in parts:
        if not isinstance(part, ast.FunctionDef | ast.Lambda | ast.comprehension):
            parts += ast.iter_child_nodes(part)
    return parts


def _surroundings(function: FunctionType) -> Callable[[str], Value]:
    cells = dict(zip(function.__code__.co_freevars, function.__closure__ or (), strict=True))

    def find(name: str) -> Value:
        if name in cells:
            return _admit(cells[name].cell_contents)
        for names in (function.__globals__, vars(builtins)):
            if name in names:
                return _admit(names[name])
        raise UnreadableError(f"{name} is not defined")

    return find


def _admit(value: Value) -> Value:
    """Of the sets that exist outside the run, only the empty one names no element."""
    return NOTHING if type(value) is frozenset and not value else value


def _is_plain(args: ast.arguments) -> bool:
    return not (args.posonlyargs or args.kwonlyargs or args.vararg or args.kwarg or args.defaults)


def _is_record(kind: Value) -> bool:
    """A NamedTuple. Any other class could look at the terms that it is given."""
    is_tuple = type(kind) is type and kind.__bases__ == (tuple,) and "__init__" not in vars(kind)
    return is_tuple and getattr(kind.__new__, "__module__", None) == f"namedtuple_{kind.__name__}"
