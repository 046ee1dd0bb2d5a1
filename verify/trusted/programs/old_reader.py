"""The reader of the hand-made models beside it. It goes when the last of them does.

Only the forms below are allowed, and anything else raises `UnreadableError`. So the code cannot
single out an element, ask for a type, or keep a state of its own. A name is bound once. A test on
a term forks the run, and a `for` that only yields relations means "for all".
"""

from __future__ import annotations

import ast
import builtins
import inspect
import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import EnumMeta
from fractions import Fraction
from functools import lru_cache, partial, reduce
from pathlib import PurePath
from types import FunctionType, MethodType, ModuleType
from typing import Any, TypeAlias

from smsp_ref.offline import Place

from ...language.case import assume
from ..notions import WEIGHTS, total
from ..reader.division import divided
from ..reader.source import Div, UnreadableError, definition_of
from ..reader.values import as_set
from ..terms import (
    BOOL,
    ELEMENT,
    NOTHING,
    REAL,
    SET,
    Sort,
    SortError,
    Term,
    all_of,
    either,
    forall,
    term,
)

# A term, an exact constant, a tuple, a function, or one of the classes below.
Value: TypeAlias = Any
# Each test on a term doubles the runs.
MAX_RUNS = 2000


@dataclass(frozen=True)
class Word:
    """A function whose meaning on terms is given, not read."""

    meaning: Callable[..., Value]


@dataclass(frozen=True)
class View:
    """An object that has these attributes and no others."""

    attributes: Mapping[str, Value]


@dataclass(frozen=True)
class Stated:
    """A relation, or all that a generator yields."""

    formula: Term


@dataclass(frozen=True)
class Each:
    """What a `for` may range over. `holds(body)` says that the body holds for every item."""

    holds: Callable[[Callable[[Value], Term]], Term]


@dataclass(frozen=True)
class Law:
    """A law is known by the means of all functions of this sort."""

    sort: Sort
    mean: Callable[[Term], Term]


@dataclass(frozen=True)
class Listed:
    """A list in an unknown order, with one item for each element of a set."""

    indices: Term
    item: Callable[[Term], Term] = lambda u: u


@dataclass(frozen=True)
class Table:
    """A dict from the elements of a set to numbers. `picked` are known to be among its keys."""

    keys: Term
    values: Term
    picked: set[Term] = field(default_factory=set)


@dataclass
class Bag:
    """A list or a set of elements. It may be given each of the `newcomers` once."""

    members: Term
    newcomers: list[Term]

    def add(self, u: Value) -> None:
        if not any(u is x for x in self.newcomers):
            raise TypeError("only the arriving element can be added, and only once")
        self.members, self.newcomers = self.members + u, [x for x in self.newcomers if x is not u]


@dataclass
class Entry:
    """A dict of which only one key may be written and read. `old` gives what it held, or None."""

    key: Term
    value: Value = None
    old: Callable[[], Value] | None = None

    def get(self, key: Value) -> Value:
        if key is not self.key or self.old is None:
            raise TypeError("nothing is known of that entry")
        return self.old() if self.value is None else self.value


@dataclass(frozen=True)
class Thing:
    """An object of a plain class."""

    kind: type
    attributes: dict[str, Value]
    assignable: Sequence[str] = ()

    def attribute(self, name: str) -> Value:
        hooks = ("__getattribute__", "__setattr__")
        member = inspect.getattr_static(self.kind, name, None)
        if any(getattr(self.kind, x) is not getattr(object, x) for x in hooks) or (
            (member is None) != (name in self.attributes)
        ):
            raise AttributeError(f"{name} has no meaning there")
        if isinstance(member, FunctionType):
            return MethodType(member, self)
        return self.attributes.get(name, member)


@dataclass(frozen=True)
class Fork:
    """What follows a test, or a coin: then `on` is its bias."""

    on: Term
    yes: Fork | Value
    no: Fork | Value


@dataclass(frozen=True)
class _Scope:
    values: dict[str, Value]
    local_names: frozenset[str]
    outer: Callable[[str], Value]
    file: str
    yielded: list[Term] | None = None

    def find(self, name: str) -> Value:
        if name in self.local_names and name not in self.values:
            raise UnreadableError(f"{name} is not bound here")
        return self.values[name] if name in self.values else self.outer(name)


_OPERATORS: dict[type, tuple[Callable[[Any, Any], Any], Sequence[str]]] = {
    ast.Add: (operator.add, [REAL]),
    ast.Sub: (operator.sub, [REAL, SET]),
    ast.Mult: (operator.mul, [REAL]),
    ast.Div: (operator.truediv, [REAL]),
    Div: (divided, [REAL]),
    ast.BitOr: (operator.or_, [SET]),
    ast.BitAnd: (operator.and_, [SET]),
    ast.Lt: (operator.lt, [REAL]),
    ast.Gt: (operator.gt, [REAL]),
    ast.LtE: (operator.le, [REAL, SET]),
    ast.GtE: (operator.ge, [REAL, SET]),
    ast.Eq: (operator.eq, [REAL, SET, ELEMENT, BOOL]),
    ast.NotEq: (operator.ne, [REAL, SET, ELEMENT, BOOL]),
}


class Reader:
    """`words` gives the meaning of the functions that are not to be read, and `constants` pairs
    the numbers that are not rational with their terms."""

    def __init__(
        self,
        words: Mapping[Any, Callable[..., Value]],
        constants: Sequence[tuple[object, Term]] = (),
    ) -> None:
        self._constants = {id(number): meaning for number, meaning in constants}
        self._words = {id(function): Word(meaning) for function, meaning in words.items()}
        self._script: list[bool] = []
        self._forks: list[Term] = []
        self._depth = self._runs = 0

    def explore(self, run: Callable[[], Value], script: Sequence[bool] = ()) -> Fork | Value:
        """Every way that a run can go. Each fork beyond the script is replayed both ways."""
        self._runs += 1
        if self._runs > MAX_RUNS:
            raise UnreadableError(f"the code takes more than {MAX_RUNS} paths")
        outer = self._script, self._forks
        forks: list[Term] = []
        self._script, self._forks = [*script], forks
        self._depth += 1
        try:
            value = run()
        finally:
            self._depth -= 1
            self._script, self._forks = outer
        for i in reversed(range(len(script), len(forks))):
            turned = [*script, *[True] * (i - len(script)), False]
            value = Fork(forks[i], value, self.explore(run, turned))
        return value

    def fork(self, on: Term) -> bool:
        self._forks.append(on)
        return len(self._forks) > len(self._script) or self._script[len(self._forks) - 1]

    def truth(self, value: Value) -> bool:
        if isinstance(value, Term) and value.sort == REAL:
            return self.fork(value != 0)
        return value if isinstance(value, bool) else self.fork(term(value, BOOL))

    def term_of(self, run: Callable[[], Value]) -> Term:
        """The result of a run that tosses no coin, with an if-then-else for each fork."""

        def fold(tree: Fork | Value) -> Term:
            if not isinstance(tree, Fork):
                return term(tree)
            yes, no = fold(tree.yes), fold(tree.no)
            return tree.on >> yes if no is term(True) else either(tree.on, yes, no)

        return fold(self.explore(run))

    def function(self, callee: Value) -> Callable[..., Term]:
        return lambda *args: self.term_of(lambda: self.call(callee, *args))

    def call(self, callee: Value, /, *args: Value, **keywords: Value) -> Value:
        callee = self._words.get(id(callee), callee)
        if isinstance(callee, Word):
            return callee.meaning(*args, **keywords)
        if isinstance(callee, Term) and callee.sort[0] == SET and not keywords:
            return callee(*(as_set(x) if type(x) is tuple else x for x in args))
        if _is_record(callee) or (callee is Fraction and all(map(_is_number, args))):
            return callee(*args, **keywords)
        if isinstance(callee, MethodType):
            return self.call(callee.__func__, callee.__self__, *args, **keywords)
        if not isinstance(callee, FunctionType):
            raise SortError("what it calls is no plain function")
        node = definition_of(callee)
        given = inspect.signature(callee, follow_wrapped=False).bind(*args, **keywords)
        given.apply_defaults()
        outer = _Scope({}, frozenset(), _surroundings(callee), callee.__code__.co_filename)
        return self._enter(node, {k: _admit(x) for k, x in given.arguments.items()}, outer)

    def _enter(self, node: ast.FunctionDef, arguments: dict[str, Value], outer: _Scope) -> Value:
        parts = [part for statement in node.body for part in _own_parts(statement)]
        names = [x.id for x in parts if isinstance(x, ast.Name) and isinstance(x.ctx, ast.Store)]
        names += [x.name for x in parts if isinstance(x, ast.FunctionDef)]
        for part in parts:
            if isinstance(part, ast.stmt) and not isinstance(part, _STATEMENTS):
                raise _refusal(part, outer)
        scope = _Scope(arguments, frozenset(names), outer.find, outer.file)
        if any(isinstance(x, ast.Yield | ast.YieldFrom) for x in parts):
            return Stated(self._yields(node.body, scope))
        return next(iter(self._run(node.body, scope)), None)

    def _yields(self, body: list[ast.stmt], scope: _Scope) -> Term:
        def run() -> Term:
            yielded: list[Term] = []
            self._run(body, replace(scope, values={**scope.values}, yielded=yielded))
            return all_of(*yielded)

        return self.term_of(run)

    def _run(self, body: list[ast.stmt], scope: _Scope) -> list[Value]:
        """What the statements return, or nothing if they run to their end."""
        for node in body:
            try:
                if returned := self._execute(node, scope):
                    return returned
            except SortError as error:
                raise _refusal(node, scope, str(error)) from None
        return []

    def _execute(self, node: ast.stmt, scope: _Scope) -> list[Value]:
        match node:
            case ast.Expr(ast.Constant()):
                pass
            case ast.Return(result) if scope.yielded is None:
                return [result and self._value(result, scope)]
            case ast.AugAssign(ast.Attribute(ast.Name()) as target, op, result):
                added = ast.copy_location(ast.BinOp(target, op, result), node)
                return self._execute(ast.copy_location(ast.Assign([target], added), node), scope)
            case ast.AnnAssign(ast.Attribute() as target, _, ast.expr() as result):
                return self._execute(ast.copy_location(ast.Assign([target], result), node), scope)
            case ast.Assign([ast.Attribute(owner, name)], result):
                new, thing = self._value(result, scope), self._changing(self._value(owner, scope))
                if not isinstance(thing, Thing) or name not in thing.assignable:
                    raise _refusal(node, scope)
                thing.attributes[name] = new
            case ast.Assign([ast.Subscript(owner, u)], result):
                new, entry = self._value(result, scope), self._changing(self._value(owner, scope))
                if not isinstance(entry, Entry) or self._value(u, scope) is not entry.key:
                    raise _refusal(node, scope)
                entry.value = new if _is_pair(new) else term(new, REAL)
            case ast.Assign([target], result):
                _bind(target, self._value(result, scope), scope)
            case ast.FunctionDef(name, decorator_list=[], args=args) if _is_plain(args):
                _bind(ast.Name(name), self._closure(node, scope), scope)
            case ast.If(test, then, otherwise):
                return self._run(then if self.truth(self._value(test, scope)) else otherwise, scope)
            case ast.Expr(ast.Yield(x) | ast.YieldFrom(x)) if x and scope.yielded is not None:
                scope.yielded.append(formula_of(self._value(x, scope)))
            case ast.Expr(ast.Call(f, [premise], [])) if self._value(f, scope) is assume:
                # Python would skip the whole case, so this says no less.
                return [] if self.truth(self._value(premise, scope)) else [Stated(term(True))]
            case ast.Expr(ast.Call() as call):
                self._value(call, scope)
            case ast.For(orelse=[]) if scope.yielded is not None:
                scope.yielded.append(self._for_all(node, scope))
            case ast.For(target, items, body, []) if _is_single(one := self._value(items, scope)):
                _bind(target, one[0], scope)
                return self._run(body, scope)
            case _:
                raise _refusal(node, scope)
        return []

    def _changing(self, value: Value) -> Value:
        if self._depth != 1:
            raise SortError("nothing may change inside a comprehension or a loop")
        return value

    def _for_all(self, node: ast.For, scope: _Scope) -> Term:
        def body(item: Value) -> Term:
            _bind(node.target, item, inner := replace(scope, values={**scope.values}))
            return self._yields(node.body, inner)

        if isinstance(items := self._value(node.iter, scope), Each):
            return items.holds(body)
        if type(items) is tuple:
            return all_of(*map(body, items))
        listed = as_listed(items)
        return forall([ELEMENT], lambda u: listed.indices.has(u) >> body(listed.item(u)))

    def _closure(self, node: ast.FunctionDef | ast.Lambda, scope: _Scope) -> Word:
        def meaning(*args: Value) -> Value:
            given = dict(zip((x.arg for x in node.args.args), args, strict=True))
            if isinstance(node, ast.FunctionDef):
                return self._enter(node, given, scope)
            return self._value(node.body, _Scope(given, frozenset(), scope.find, scope.file))

        return Word(meaning)

    def _over(self, result: ast.expr, name: str, items: ast.expr, scope: _Scope) -> list[Term]:
        """The indices of a comprehension, and its result as a function of the index."""
        listed = as_listed(self._value(items, scope))

        def at(u: Term) -> Term:
            inner = _Scope({name: listed.item(u)}, frozenset(), scope.find, scope.file)
            return self.term_of(lambda: self._value(result, inner))

        return [listed.indices, term(at, WEIGHTS)]

    def _value(self, node: ast.expr, scope: _Scope) -> Value:
        try:
            return self._evaluate(node, scope, lambda x: self._value(x, scope))
        except (TypeError, ValueError, AttributeError, ArithmeticError, RecursionError) as error:
            raise _refusal(node, scope, str(error)) from None

    def _evaluate(self, node: ast.expr, scope: _Scope, value: Callable[[ast.expr], Value]) -> Value:
        match node:
            case ast.Constant(int() | str() | None as constant):
                return constant
            case ast.Name(name):
                return self._constants.get(id(found := scope.find(name)), found)
            case ast.Tuple(items) | ast.List(items):
                return tuple(map(value, items))
            case ast.Dict([], []):
                return {}
            case ast.Set([u]):
                return NOTHING + value(u)
            case ast.Attribute(owner, "add" | "append"):
                if isinstance(bag := value(owner), Bag):
                    return Word(lambda u: self._changing(bag).add(u))
            case ast.Attribute(owner, name):
                found = _attribute(thing := value(owner), name)
                is_property = isinstance(thing, Thing) and type(found) is property
                return self.call(found.fget, thing) if is_property else found
            case ast.Subscript(table, u):
                return _entry(value(table), value(u))
            case ast.BinOp(S, ast.BitOr(), ast.Set([u])):
                return term(value(S), SET) + value(u)
            case ast.BinOp(S, ast.Sub(), ast.Set([u])):
                return term(value(S), SET) - term(value(u), ELEMENT)
            case ast.BinOp(x, ast.Pow(), ast.Constant(int(k))) if 0 < k <= 8:
                return reduce(partial(_operate, ast.Mult()), [value(x)] * k)
            case ast.BinOp(left, op, right) | ast.Compare(left, [op], [right]):
                return _operate(op, value(left), value(right))
            case ast.UnaryOp(ast.USub(), x):
                return _operate(ast.Sub(), 0, value(x))
            case ast.UnaryOp(ast.Not(), x):
                return not self.truth(value(x))
            case ast.BoolOp(op, [*first, last]):
                decisive = isinstance(op, ast.Or)
                for operand in map(value, first):
                    if self.truth(operand) == decisive:
                        # As in Python, `3 or x` is 3, and not True.
                        is_number = isinstance(operand, Term) and operand.sort == REAL
                        return operand if is_number else decisive
                return value(last)
            case ast.IfExp(test, then, otherwise):
                return value(then if self.truth(value(test)) else otherwise)
            case ast.Lambda(args) if _is_plain(args):
                return self._closure(node, scope)
            case ast.DictComp(ast.Name(key), x, [ast.comprehension(ast.Name(u), items, [], 0)]):
                if key == u and as_listed(value(items)).item is Listed.item:
                    return Table(*self._over(x, u, items, scope))  # type: ignore[arg-type]
            case ast.Call(f, [ast.GeneratorExp(x, [ast.comprehension(ast.Name(u), S, [], 0)])], []):
                if value(f) is sum:
                    return total(*self._over(x, u, S, scope))
            case ast.Call(f, args, keywords) if all(x.arg for x in keywords):
                callee, given = value(f), list(map(value, args))
                return self.call(callee, *given, **{str(x.arg): value(x.value) for x in keywords})
        raise _refusal(node, scope)


_ASSIGNMENTS = (ast.Assign, ast.AnnAssign, ast.AugAssign)
_STATEMENTS = (ast.Expr, ast.Return, *_ASSIGNMENTS, ast.FunctionDef, ast.If, ast.For)


def formula_of(value: Value) -> Term:
    if type(value) is tuple:
        return all_of(*map(formula_of, value))
    if not isinstance(value, Stated):
        raise UnreadableError("a claim must give at_least(...), at_most(...) or equal(...)")
    return value.formula


def as_listed(items: Value) -> Listed:
    return items if isinstance(items, Listed) else Listed(term(items, SET))


def _refusal(node: ast.stmt | ast.expr, scope: _Scope, why: str = "") -> UnreadableError:
    code = ast.unparse(node).splitlines()[0]
    where = f"{PurePath(scope.file).name}, line {node.lineno}"
    return UnreadableError(f"`{code}` ({where}) cannot run on terms" + (why and f": {why}"))


@lru_cache(maxsize=4096)
def _own_parts(node: ast.AST) -> list[ast.AST]:
    """The node and all below it, but for the insides of functions and comprehensions."""
    if isinstance(node, ast.FunctionDef | ast.Lambda | ast.comprehension):
        return [node]
    return [node, *(part for child in ast.iter_child_nodes(node) for part in _own_parts(child))]


def _surroundings(function: FunctionType) -> Callable[[str], Value]:
    cells = zip(function.__code__.co_freevars, function.__closure__ or (), strict=True)
    names = vars(builtins) | function.__globals__ | {k: x.cell_contents for k, x in cells}

    def find(name: str) -> Value:
        if name not in names:
            raise UnreadableError(f"{name} is not defined")
        return _admit(names[name])

    return find


def _admit(value: Value) -> Value:
    return NOTHING if type(value) is frozenset and not value else value


def _bind(target: ast.expr, value: Value, scope: _Scope) -> None:
    match target:
        case ast.Name(name) if name not in scope.values:
            scope.values[name] = value
        case ast.Tuple(targets) if isinstance(value, tuple) and len(value) == len(targets):
            for part, item in zip(targets, value, strict=True):
                _bind(part, item, scope)
        case _:
            raise UnreadableError(f"`{ast.unparse(target)}` must be a name that is bound once")


def _is_plain(args: ast.arguments) -> bool:
    return not (args.posonlyargs or args.kwonlyargs or args.vararg or args.kwarg or args.defaults)


def _is_number(value: Value) -> bool:
    return type(value) in (int, bool, Fraction)


def _is_single(value: Value) -> bool:
    return type(value) is tuple and len(value) == 1


def _is_pair(value: Value) -> bool:
    return type(value) is tuple and len(value) == 2


def _is_record(kind: Value) -> bool:
    """A NamedTuple. Any other class could look at the terms that it is given."""
    is_tuple = type(kind) is type and kind.__bases__ == (tuple,) and "__init__" not in vars(kind)
    return is_tuple and getattr(kind.__new__, "__module__", None) == f"namedtuple_{kind.__name__}"


def _attribute(owner: Value, name: str) -> Value:
    if isinstance(owner, View) and name in owner.attributes:
        return owner.attributes[name]
    if isinstance(owner, Thing):
        return owner.attribute(name)
    if isinstance(owner, Entry) and name == "get":
        return Word(owner.get)
    if isinstance(owner, EnumMeta | ModuleType):
        return _admit(getattr(owner, name))
    if _is_record(type(owner)):
        if name in owner._fields:
            return owner[owner._fields.index(name)]
        if isinstance(method := vars(type(owner)).get(name), FunctionType):
            return MethodType(method, owner)
    raise AttributeError(f"{name} has no meaning there")


def _entry(table: Value, u: Value) -> Term:
    if isinstance(table, Table) and isinstance(u, Term) and u in table.picked:
        return table.values(u)
    if isinstance(table, Entry) and u is table.key and table.value is not None:
        return term(table.value, REAL)
    return term(table if isinstance(table, Term) else NOTHING, WEIGHTS)(u)


def _operate(op: ast.operator | ast.cmpop, left: Value, right: Value) -> Value:
    if isinstance(op, ast.In | ast.NotIn):
        inside = term(right.members if isinstance(right, Bag) else right, SET).has(left)
        return inside if isinstance(op, ast.In) else ~inside
    if isinstance(op, ast.Is | ast.IsNot) and (right is None or type(right) is Place):
        return (left is right) == isinstance(op, ast.Is)
    if isinstance(op, ast.Lt) and _is_pair(left) and _is_pair(right):
        a, b, c, d = (term(x, REAL) for x in (*left, *right))
        return (a < c) | ((a == c) & (b < d))
    function, sorts = _OPERATORS.get(type(op), (operator.eq, []))
    if sorts and all(_is_number(x) or type(x) is Place for x in (left, right)):
        return function(left, right)
    if term(left).sort not in sorts:
        raise SortError("that operator has no meaning there")
    return function(term(left), term(right, term(left).sort))
