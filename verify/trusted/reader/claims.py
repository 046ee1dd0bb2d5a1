"""The forms that only a claim may use. It changes nothing, and binds each name once.

What a generator yields is a conjunction, and a `for` that only yields means "for all".
"""

from __future__ import annotations

import ast
import sys
from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

from ..notions import p
from ..terms import BOOL, ELEMENT, REAL, Term, all_of, bind, forall, subterms, term, variable
from .interpreter import Reader, Scope, own_parts, refusal
from .runs import Obligation
from .source import UnreadableError
from .trees import obligations_of, value_of
from .values import Each, Locals, Meanings, Skipped, Stated, Value, Yielded, as_listed

#: The range of a relation that has no `p_in`.
EVERY_P = object()


def loaded(name: Any) -> Any:
    """For a text such as "language.case:assume", that object of `verify`; else the thing itself.

    The functions that a claim calls are only recognised by this. Their code, which serves the
    finite checks, is neither imported nor run by a proof.
    """
    if not isinstance(name, str):
        return name
    module, _, attribute = name.partition(":")
    return getattr(sys.modules.get(f"verify.{module}"), attribute, name)


class ClaimReader(Reader):
    """`constants` gives the terms of the numbers that are not rational. `is_fraction` tells the
    variables and functions whose values are never ints when the claim runs on an instance."""

    statements = (*Reader.statements, ast.For, ast.Assert)

    def __init__(
        self, meanings: Meanings, constants: Mapping[str, Term], is_fraction: Callable[[Term], bool]
    ) -> None:
        super().__init__(meanings)
        self._constants = {id(loaded(name)): meaning for name, meaning in constants.items()}
        self._is_fraction = is_fraction
        self._yielded: list[list[Term] | None] = []
        self._loops_over: list[str | None] = []
        #: Whether any relation was stated.
        self.states_something = False

    def learn(self, meanings: Meanings) -> None:
        super().learn({loaded(name): meaning for name, meaning in meanings.items()})

    def chosen_p(self, chosen: Value) -> Term:
        """A value that the claim gives to an algorithm in place of p."""
        if (at := term(chosen, REAL)) is not p:
            self.oblige(all_of(at > 0, at < 1), "p lies between 0 and 1")
        return at

    def formula_of(self, value: Value) -> Term:
        """What a claim returns: a relation, a tuple of them, or a generator. That uses them up."""
        if type(value) is tuple:
            return all_of(*map(self._one_relation, value))
        if not isinstance(value, Stated):
            raise UnreadableError("a claim must give at_least(...), at_most(...) or equal(...)")
        self.runs[-1].unused.discard(value)
        return value.formula

    def _one_relation(self, value: Value) -> Term:
        if isinstance(value, tuple | Yielded):
            raise UnreadableError("a tuple or a generator stands where one relation must")
        return self.formula_of(value)

    def relation(self, formula: Term, p_in: Value = EVERY_P) -> Stated:
        """The formula for each p in a range. That must not be empty, nor hold a pole."""
        self.states_something, within = True, term(True)
        if p_in is not EVERY_P:
            low, high = (term(x, REAL) for x in p_in)
            if p in low.free | high.free:
                raise TypeError("the ends of p_in cannot depend on p")
            self.oblige(all_of(low >= 0, low < high, high <= 1), "p_in is a range inside (0, 1)")
            within = all_of(p > low, p < high)
        self._oblige_no_pole(formula, within)
        return Stated(formula if within is term(True) else within >> formula)

    def truth(self, value: Value) -> bool:
        if isinstance(value, Term):
            self._oblige_no_pole(value, term(True))
        return super().truth(value)

    def _oblige_no_pole(self, value: Term, within: Term) -> None:
        for divisor in (x.args[1] for x in subterms(value) if x.op == "/"):
            if p in divisor.free:
                if divisor.loose:
                    raise TypeError("a divisor within a sum or a mean cannot depend on p")
                self.oblige(within >> (divisor != 0), "no divisor is 0")

    def _is_a_divisor(self, y: Term) -> Term:
        # In Python p is a symbol, so a pole matters only in a test or in a relation's range.
        points = [bind([p], y)(Fraction(k, 7)) for k in (1, 6)] if p in y.free else []
        return ~all_of(*(x == 0 for x in (y, *points)))

    def _may_be_int(self, x: Value) -> bool:
        if not isinstance(x, Term):
            return super()._may_be_int(x)
        if x.op == "if":
            return any(map(self._may_be_int, x.args[1:]))
        if x.op in ("+", "-", "*"):
            return all(map(self._may_be_int, x.args))
        if isinstance(x.label, Fraction):
            return x.label.denominator == 1
        return x.op != "/" and not self._is_fraction(x.args[0] if x.op == "apply" else x)

    def call(self, callee: Value, /, *args: Value, **keywords: Value) -> Value:
        if isinstance(result := super().call(callee, *args, **keywords), Stated):
            self.runs[-1].unused.add(result)
        return result

    def _body(self, node: ast.FunctionDef, scope: Scope) -> Value:
        if any(isinstance(x, ast.Yield | ast.YieldFrom) for x in own_parts(node)):
            return Yielded(self.term_of(lambda: self._yields(node.body, scope)))
        self._yielded.append(None)
        try:
            return super()._body(node, scope)
        finally:
            self._yielded.pop()

    def _yields(self, body: list[ast.stmt], scope: Scope) -> Term:
        self._yielded.append(yielded := list[Term]())
        try:
            self._run(body, replace(scope, variables=Locals(**scope.variables.cells)))
        finally:
            self._yielded.pop()
        return all_of(*yielded)

    def _execute(self, node: ast.stmt, scope: Scope) -> list[Value]:
        yielded = self._yielded[-1]
        match node:
            case ast.Return() if yielded is not None:
                raise refusal(node, scope)
            case ast.Expr(ast.Yield(ast.expr() as x)) if yielded is not None:
                yielded.append(self._one_relation(self._value(x, scope)))
            case ast.Expr(ast.YieldFrom(x)) if yielded is not None:
                if type(relations := self._value(x, scope)) is Stated:
                    raise TypeError("one relation takes a plain `yield`")
                yielded.append(self.formula_of(relations))
            case ast.For(orelse=[]) if yielded is not None:
                yielded.append(self._for_all(node, scope))
            case ast.Expr(ast.Call(f, [premise], [])) if self._is_assume(f, scope):
                if not self.truth(self._value(premise, scope)):
                    # Python would skip the whole case, so this says no less.
                    self.runs[-1].unused.clear()
                    return [Skipped(term(True))]
            case _:
                return super()._execute(node, scope)
        return []

    def _is_assume(self, callee: ast.expr, scope: Scope) -> bool:
        return self._value(callee, scope) is loaded("language.case:assume")

    def _evaluate(self, node: ast.expr, scope: Scope) -> Value:
        if isinstance(node, ast.List):
            return tuple(self._value(x, scope) for x in node.elts)
        return self._constants.get(id(value := super()._evaluate(node, scope)), value)

    def _for_all(self, node: ast.For, scope: Scope) -> Term:
        def one_round(item: Value) -> Term:
            inner = replace(scope, variables=Locals(**scope.variables.cells))
            self._assign(node.target, item, inner)
            return self._yields(node.body, inner)

        items = self._value(node.iter, scope)
        if type(items) is tuple:
            return all_of(*(self.term_of(lambda x=x: one_round(x)) for x in items))  # type: ignore[misc]
        return self._quantified(items if isinstance(items, Each) else _each_of(items), one_round)

    def _quantified(self, each: Each, one_round: Callable[[Value], Term]) -> Term:
        """An obligation of the body stands under the same quantifier and premises as the body.

        So `each` gets the formula choose(body, obligation), and either side is then picked.
        """
        choices: dict[Term, Obligation] = {}

        def body(item: Value) -> Term:
            tree = self.explore(lambda: one_round(item))
            formula = value_of(tree, {})
            for obligation in obligations_of(tree):
                choices[choose := variable("choose", (BOOL, BOOL, BOOL))] = obligation
                formula = choose(formula, obligation.formula)
            return formula

        def picking(chosen: set[Term]) -> Term:
            sides = [(lambda _, y: y) if x in chosen else (lambda x, _: x) for x in choices]
            return bind([*choices], both)(*sides) if choices else both

        if each.over and each.over in self._loops_over:
            raise TypeError(f"a loop over every {each.over} cannot lie within another")
        self._loops_over.append(each.over)
        both = each.holds(body)
        self._loops_over.pop()
        for choose, obligation in choices.items():
            self.meet(replace(obligation, formula=picking({choose})))
        return picking(set())


def _each_of(items: Value) -> Each:
    listed = as_listed(items)
    return Each(
        lambda body: forall([ELEMENT], lambda u: listed.indices.has(u) >> body(listed.item(u)))
    )
