"""Z3 proves, over the reals, the inequalities that SymPy derives."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

import sympy
import z3

from ...arithmetic.deadline import UndecidedError
from ...arithmetic.z3_bridge import CONTEXT, real, solution, variable

_COMPARE = {
    ">=": lambda x: x >= 0,
    ">": lambda x: x > 0,
    "<=": lambda x: x <= 0,
    "<": lambda x: x < 0,
    "==": lambda x: x == 0,
}


@lru_cache(maxsize=1024)
def _quotient(expression: sympy.Expr) -> tuple[sympy.Expr, sympy.Expr]:
    top, bottom = sympy.fraction(sympy.together(expression))
    return top, bottom


class _Encoder:
    """Polynomials only: in Z3, x/0 may be anything, so a proved sign clears each division."""

    def __init__(self) -> None:
        self.known: list[z3.BoolRef] = []
        self._roots: dict[sympy.Expr, z3.ArithRef] = {}

    def refutes(self, *more: z3.BoolRef) -> bool:
        return solution([*self.known, *more], "QF_NRA") is None

    def relation(self, relation: sympy.Rel) -> z3.BoolRef:
        if relation in (sympy.true, sympy.false):
            return z3.BoolVal(bool(relation), CONTEXT)
        top, bottom = self._fraction(relation.lhs - relation.rhs)
        if z3.is_true(z3.simplify(bottom > 0)) or self.refutes(bottom <= 0):
            return _COMPARE[relation.rel_op](top)
        if self.refutes(bottom >= 0):
            return _COMPARE[relation.rel_op](-top)
        raise UndecidedError(f"a denominator of {relation} may be zero")

    def _fraction(self, expression: sympy.Expr) -> tuple[z3.ArithRef, z3.ArithRef]:
        top, bottom = _quotient(expression)
        return self._polynomial(top), self._polynomial(bottom)

    def _polynomial(self, term: sympy.Expr) -> z3.ArithRef:
        if term.is_Rational:
            return real(Fraction(term.p, term.q))
        if term.is_Symbol:
            return variable(term.name)
        if term.is_Add or term.is_Mul:
            return (z3.Sum if term.is_Add else z3.Product)(list(map(self._polynomial, term.args)))
        if term.is_Pow and term.exp.is_Integer and term.exp > 0:
            return z3.Product([self._polynomial(term.base)] * int(term.exp))
        if term.is_Pow and term.exp.is_Rational and term.exp.q == 2 and term.exp > 0:
            return z3.Product([self._root(term.base)] * term.exp.p)
        raise TypeError(f"{term} is not an exact algebraic term")

    def _root(self, radicand: sympy.Expr) -> z3.ArithRef:
        if radicand not in self._roots:
            # Defining the root would silently assume that the radicand is not negative.
            if not self.refutes(self.relation(sympy.Lt(radicand, 0))):
                raise UndecidedError(f"{radicand} may be negative under its root")
            top, bottom = self._fraction(radicand)
            root = self._roots[radicand] = variable(f"root {len(self._roots)}")
            self.known += [root >= 0, root * root * bottom == top]
        return self._roots[radicand]


def follows(premises: Sequence[sympy.Rel], conclusion: sympy.Rel) -> bool:
    """Whether the conclusion holds for all reals that meet the premises.

    Put the ranges of the parameters first: each premise may rely on the earlier ones for the
    signs of its denominators.
    """
    return breaking_values(premises, conclusion) is None


def breaking_values(
    premises: Sequence[sympy.Rel], conclusion: sympy.Rel
) -> dict[str, sympy.Expr] | None:
    """Values, by the names of the symbols, that meet the premises and not the conclusion."""
    encoder = _Encoder()
    for premise in premises:
        encoder.known.append(encoder.relation(premise))
    goal = encoder.relation(conclusion)
    if encoder.refutes():
        raise UndecidedError("the premises contradict each other, so they would prove anything")
    model = solution([*encoder.known, z3.Not(goal)], "QF_NRA")
    if model is None:
        return None
    names = {x.name for relation in (*premises, conclusion) for x in relation.free_symbols}
    values = {name: model.eval(variable(name), model_completion=True) for name in sorted(names)}
    # An irrational value is only for showing, so it comes as a decimal.
    return {
        name: sympy.Rational(x.as_fraction())
        if z3.is_rational_value(x)
        else sympy.Rational(x.approx(30).as_fraction()).evalf(30)
        for name, x in values.items()
    }
