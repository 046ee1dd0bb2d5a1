"""The forms that only an algorithm may use: assignments, loops, lists, sets, dicts and objects.

The order of a list is unknown, so only what does not depend on it is allowed. A loop is `while S:`
or `for u in …:`, and each round must take one element out of its set; `trees.py` has the rule.
"""

from __future__ import annotations

import ast
import inspect
from abc import ABCMeta
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from types import FunctionType, MethodType
from typing import TypeVar

from ..notions import NO_WEIGHTS, best, priority, size, those, total, with_weight
from ..terms import ELEMENT, NOTHING, REAL, SET, Term, term, variable
from .interpreter import Reader, Scope, own_parts
from .runs import Coin, Draw, Event
from .source import UnreadableError
from .state import State
from .values import (
    Bag,
    Listed,
    Locals,
    Meanings,
    Mutable,
    Primitive,
    Thing,
    Value,
    View,
    Weights,
    as_listed,
    as_set,
    contents,
    elements_of,
    is_number,
)

_M = TypeVar("_M", bound=Mutable)
_E = TypeVar("_E", bound=Event)
#: How often a loop may meet objects of a new shape, as Online does when its sample ends.
MAX_PHASES = 3
_HOOKS = ("__new__", "__getattribute__", "__getattr__", "__setattr__", "__bool__", "__len__")


class _BreakError(Exception):
    pass


class _NoValueError(UnreadableError):
    """A call does more than compute a set."""

    def __init__(self) -> None:
        super().__init__("the code changes or draws something where it may not")


class ProgramReader(Reader):
    """`names` gives the loops of a function their names, phase by phase. `unread` gives for a
    class the attributes whose true values the reader does not know: code may only set them up.
    `is_default(view, kind, *args)` tells whether `kind(*args)` is as good as that view."""

    statements = (
        *(*Reader.statements, ast.AnnAssign, ast.AugAssign),
        *(ast.While, ast.For, ast.Break, ast.Raise, ast.Assert),
    )

    def __init__(
        self,
        meanings: Meanings,
        names: Mapping[str, Sequence[str]],
        unread: Mapping[type, Sequence[str]],
        is_default: Callable[..., bool],
    ) -> None:
        builtins: Meanings = {
            list: lambda items: self.new(
                Bag(items=replace(as_listed(items), indices=as_set(items)))
            ),
            set: lambda *items: self.new(Bag(items=elements_of(*items))),
            frozenset: elements_of,
            len: lambda items: size(as_set(items)),
            bool: self.truth,
        }
        super().__init__(builtins | meanings)
        self._names, self._unread, self._is_default = names, unread, is_default
        self._functions: list[str] = []
        self._on_yield: list[Callable[[Value], None]] = []

    def new(self, made: _M) -> _M:
        self.runs[-1].objects.append(made)
        return made

    def write(self, owner: Mutable, name: str, value: Value) -> None:
        if owner not in self.runs[-1].objects:
            raise _NoValueError
        owner.cells[name] = value

    def meet(self, event: _E) -> tuple[_E, bool]:
        if isinstance(event, Coin | Draw) and len(self.runs) > 1:
            raise _NoValueError
        return super().meet(event)

    def draw(self, variables: Sequence[Term], mean: Callable[..., Term], *given: Term) -> Value:
        """Random values for the variables. `mean` takes a function of them."""
        return self.meet(Draw(variables, mean, *given or [term(True)]))[0].variables

    def uniform(self, S: Term) -> Term:
        self.oblige(S != NOTHING, "there is an element to pick")
        u = variable("u", ELEMENT)
        return term(self.draw([u], lambda g: total(S, g) / size(S), S.has(u))[0])

    def truth(self, value: Value) -> bool:
        if isinstance(value, Thing):
            return True
        return super().truth(as_set(value) if isinstance(value, Bag | Listed) else value)

    # Calls and objects.

    def call(self, callee: Value, /, *args: Value, **keywords: Value) -> Value:
        is_plain_class = type(callee) in (type, ABCMeta) and not issubclass(callee, tuple)
        if not is_plain_class or id(callee) in self._primitives:
            return super().call(callee, *args, **keywords)
        hooked = any(getattr(callee, x, None) is not getattr(object, x, None) for x in _HOOKS)
        if hooked or inspect.isabstract(callee) or "__dict__" not in dir(callee):
            raise TypeError(f"{callee.__name__} is no plain class")
        thing = self.new(Thing(callee))
        if self.call(callee.__init__, thing, *args, **keywords) is not None:
            raise TypeError("__init__ returns a value")
        return thing

    def _body(self, node: ast.FunctionDef, scope: Scope) -> Value:
        def inline() -> Value:
            variables = self.new(Locals(**scope.variables.cells))
            return next(iter(self._run(node.body, replace(scope, variables=variables))), None)

        def as_a_set() -> Term:
            kinds.add(type(contents(result := inline())))
            is_new = isinstance(result, Bag) and result in self.runs[-1].objects
            if len(kinds) > 1 or not (is_new or (isinstance(result, Term) and result.sort == SET)):
                raise _NoValueError
            return as_set(result)

        kinds: set[object] = set()
        self._functions.append(node.name)
        try:
            if any(isinstance(x, ast.Yield) for x in own_parts(node)):
                return _Generator(inline, node.name)
            # A loop that only computes a set is read as that set, which proofs can then speak of.
            if any(isinstance(x, ast.While) for x in node.body):
                with suppress(_NoValueError):
                    S = super().term_of(as_a_set)
                    return self.new(Bag(items=Listed(S))) if Listed in kinds else S
            return inline()
        finally:
            self._functions.pop()

    def attribute(self, owner: Value, name: str) -> Value:
        if name == "isdisjoint" and isinstance(contents(owner), Term):
            return Primitive(lambda other: as_set(owner) & as_set(other) == NOTHING)
        if isinstance(owner, Bag):
            return Primitive(self._method_of_bag(owner, name))
        if isinstance(owner, Weights) and name == "get":
            return Primitive(partial(self._get, owner))
        if not isinstance(owner, Thing) and type(owner) not in (type, ABCMeta):
            return super().attribute(owner, name)
        kind = owner.kind if isinstance(owner, Thing) else owner
        self._refuse_if_unread(kind, name)
        if isinstance(owner, Thing) and name in owner.cells:
            return owner.cells[name]
        return self._member(owner, kind, kind.__mro__, name)

    def _refuse_if_unread(self, kind: type, name: str) -> None:
        if any(name in self._unread.get(base, ()) for base in kind.__mro__):
            raise AttributeError(f"a proof does not know the value of {name}")

    def _member(self, owner: Value, kind: type, bases: Sequence[type], name: str) -> Value:
        for member in (vars(base)[name] for base in bases if name in vars(base)):
            if type(member) is classmethod:
                return MethodType(member.__func__, kind)
            if isinstance(owner, Thing) and type(member) is FunctionType:
                return MethodType(member, owner)
            if isinstance(owner, Thing) and type(member) is property:
                return self.call(member.fget, owner)
            if not hasattr(type(member), "__get__"):
                return member
            break
        raise AttributeError(f"{name} has no meaning there")

    # Lists, sets and dicts.

    def _method_of_bag(self, bag: Bag, name: str) -> Callable[..., Value]:
        def change(u: Term, *, adds: bool) -> None:
            S = as_set(bag)
            if name in ("append", "remove"):
                says = "a list gets no element twice" if adds else "the element is there"
                self.oblige(~S.has(u) if adds else S.has(u), says)
            S = S + u if adds else S - term(u, ELEMENT)
            order = None if adds else as_listed(bag).order
            self.write(bag, "items", Listed(S, order=order) if is_list else S)

        is_list = isinstance(contents(bag), Listed)
        if name == "remove" or (name == "discard" and not is_list):
            return partial(change, adds=False)
        if name == ("append" if is_list else "add"):
            return partial(change, adds=True)
        raise AttributeError(f"{name} has no meaning there")

    def _get(self, table: Weights, u: Term, *default: Value) -> Value:
        if [type(x) for x in default] == [int] and default == (0,) and len(table.cells) == 2:
            return _stored(table, u)
        return _stored(table, u) if self.truth(table.cells["keys"].has(u)) else [*default, None][0]

    def _entry(self, table: Value, u: Term) -> Value:
        if not isinstance(table, Weights):
            return super()._entry(table, u)
        self.oblige(table.cells["keys"].has(u), "the key is there")
        return _stored(table, u)

    def _as_term(self, value: Value, sort: str | None = None) -> Term:
        return term(contents(value), sort)

    def _operate(self, op: ast.operator | ast.cmpop, left: Value, right: Value) -> Value:
        if isinstance(left, View):
            raise TypeError("a default for it must be written as in `chance or SeededChance()`")
        return super()._operate(op, left, right)

    def _evaluate(self, node: ast.expr, scope: Scope) -> Value:
        match node:
            case ast.List([]):
                return self.new(Bag(items=Listed(NOTHING)))
            case ast.Dict([], []):
                return self.new(Weights(keys=NOTHING, weights=NO_WEIGHTS))
            case ast.ListComp(x, [source]) | ast.SetComp(x, [source]):
                listed = self._filtered(x, source, scope)
                is_list = isinstance(node, ast.ListComp)
                return self.new(Bag(items=listed if is_list else listed.indices))
            case ast.BoolOp(ast.Or(), [ast.Name(name), ast.Call(kind, args, [])]):
                # A proof hands in chance and ties, so it would never come to their defaults.
                if isinstance(view := scope.find(name), View):
                    if not self._is_default(view, *(self._value(x, scope) for x in (kind, *args))):
                        raise TypeError("no contract covers this default")
                    return view
            case ast.Attribute(ast.Call(ast.Name("super"), [], []), name):
                thing, *_ = scope.variables.cells.values()
                if scope.find("super") is super:
                    bases = thing.kind.__mro__
                    later = bases[bases.index(scope.find("__class__")) + 1 :]
                    return self._member(thing, thing.kind, later, name)
        if isinstance(value := super()._evaluate(node, scope), _Generator | Shuffled):
            raise TypeError("only the head of a `for` may call this")
        return value

    def _filtered(self, result: ast.expr, source: ast.comprehension, scope: Scope) -> Listed:
        match result, source:
            case ast.Name(x), ast.comprehension(ast.Name(u), items, [test], 0) if x == u:
                S = as_set(listed := as_listed(self._value(items, scope)))
                passes = self._at_each(test, u, listed, scope)
                return replace(listed, indices=those(S, passes))
        raise TypeError("a comprehension may only filter elements")

    # Statements.

    def _assign(self, target: ast.expr, value: Value, scope: Scope) -> None:
        match target:
            case ast.Name(name):
                self.write(scope.variables, name, value)
            case ast.Attribute(owner, name):
                thing = self._value(owner, scope)
                # Python gives each class its own attribute for a name that begins with `__`.
                if not isinstance(thing, Thing) or hasattr(thing.kind, name) or name[:2] == "__":
                    raise TypeError(f"{name} is no plain attribute")
                if name in thing.cells:
                    self._refuse_if_unread(thing.kind, name)
                self.write(thing, name, value)
            case ast.Subscript(owner, key):
                table, u = self._value(owner, scope), term(self._value(key, scope), ELEMENT)
                if not isinstance(table, Weights):
                    raise TypeError("only a dict takes an entry")
                keys, *columns = table.cells
                self.write(table, keys, table.cells[keys] + u)
                for name, x in zip(columns, value if columns[1:] else [value], strict=True):
                    self.write(table, name, with_weight(table.cells[name], u, term(x, REAL)))
            case _:
                super()._assign(target, value, scope)

    def _execute(self, node: ast.stmt, scope: Scope) -> list[Value]:
        match node:
            case ast.AnnAssign(target, annotation, ast.expr() as result):
                value = self._value(result, scope)
                if isinstance(result, ast.Dict) and ast.unparse(annotation).endswith(" Key]"):
                    self.write(value, "priorities", NO_WEIGHTS)
                self._assign(target, value, scope)
            case ast.AugAssign(ast.Name() | ast.Attribute(ast.Name()) as target, op, result):
                # Python would change a set in place, and that may be what such a term stands for.
                old = self._value(target, scope)
                if not (is_number(old) or old.sort == REAL):
                    raise TypeError("only a number takes this form")
                self._assign(target, self._operate(op, old, self._value(result, scope)), scope)
            case ast.Break():
                raise _BreakError
            case ast.Expr(ast.Yield(ast.expr() as result)):
                self._on_yield[-1](self._value(result, scope))
            case ast.While(ast.Name() | ast.Attribute(ast.Name()) as test, body, []):
                return self.loop(lambda: self._value(test, scope), lambda: self._run(body, scope))
            case ast.For(target, items, body, []):

                def one_round(u: Value) -> list[Value]:
                    self._assign(target, u, scope)
                    return self._run(body, scope)

                return self._for(items, one_round, scope)
            case _:
                return super()._execute(node, scope)
        return []

    def _for(
        self, items: ast.expr, body: Callable[[Value], list[Value]], scope: Scope
    ) -> list[Value]:
        is_call = isinstance(items, ast.Call)
        given = super()._evaluate(items, scope) if is_call else self._value(items, scope)
        if isinstance(given, _Generator):
            return self._for_each_yield(given, body)
        order = None if isinstance(given, Shuffled) else as_listed(given).order
        if order is None and not isinstance(given, Shuffled):
            raise TypeError("the order of these elements is unknown")
        rest = self.new(Bag(items=given.elements if order is None else as_set(given)))
        if isinstance(given, Bag):
            self.freeze(given)

        def one_round() -> list[Value]:
            S = as_set(rest)
            u = self.uniform(S) if order is None else best(S, order, priority)
            self._method_of_bag(rest, "remove")(u)
            return body(u)

        return self.loop(lambda: rest, one_round)

    def _for_each_yield(
        self, generator: _Generator, body: Callable[[Value], list[Value]]
    ) -> list[Value]:
        def on_yield(item: Value) -> None:
            self._on_yield.pop()
            try:
                with suppress(_BreakError):
                    if not body(item):
                        return
            finally:
                self._on_yield.append(on_yield)
            raise TypeError("a loop over a generator must run to its end")

        self._on_yield.append(on_yield)
        self._functions.append(generator.name)
        try:
            generator.run()
        finally:
            del self._on_yield[-1], self._functions[-1]
        return []

    def freeze(self, bag: Bag) -> None:
        """Some other code holds on to it, so it may not change any more."""
        with suppress(ValueError):
            self.runs[-1].objects.remove(bag)

    # Loops.

    def loop(self, rest: Callable[[], Value], one_round: Callable[[], list[Value]]) -> list[Value]:
        """A round that leaves objects of another shape is followed by a loop of its own."""
        function = self._functions[-1]
        for name in [*self._names.get(function, ()), *[function] * MAX_PHASES][:MAX_PHASES]:
            if not isinstance(bag := rest(), Bag):
                raise TypeError("a loop must empty a list or a set")
            state = State(self, name, bag)
            if rest() is not bag:
                raise TypeError("a loop must test the same list or set in each round")
            if not state.in_round:
                return []
            try:
                if returned := one_round():
                    return returned
            except _BreakError:
                state.end_round(again=False)
                raise TypeError("a round that ends in `break` must keep its objects") from None
            state.end_round(again=True)
        raise TypeError("each round of this loop makes new objects")


class Shuffled:
    """Elements in a uniformly random order. Only a `for` can use them."""

    def __init__(self, elements: Term) -> None:
        self.elements = elements


class _Generator:
    def __init__(self, run: Callable[[], Value], name: str) -> None:
        self.run, self.name = run, name


def _stored(table: Weights, u: Term) -> Value:
    def at_u(column: Term) -> Term:
        value = column(u)
        # What was just written hides all that the dict held before.
        return value.args[1] if value.op == "if" and value.args[0] is (u == u) else value

    _, *columns = table.cells.values()
    return tuple(map(at_u, columns)) if columns[1:] else at_u(columns[0])
