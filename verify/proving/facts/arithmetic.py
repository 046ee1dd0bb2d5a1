"""Steps about numbers, cut so small that no solver has to search."""

from __future__ import annotations

from ...printing.display import shown
from ...trusted.kernel import Theorem
from ...trusted.terms import REAL, Like, Term, all_of, make, term
from ..tactics import OpenObligationError, Proof, Real, lemma, parts_of


def algebra(goal: Term, *facts: Theorem, title: str = "algebra") -> Theorem:
    """A step about polynomials, from these facts alone."""
    return Proof(title).calculate(goal, by=facts)


@lemma
def _product(proof: Proof, x: Real, y: Real) -> None:
    """A product of non-negative numbers is non-negative."""
    proof.assume(all_of(x >= 0, y >= 0) | (y == 0))
    proof.calculate(proof.show(x * y >= 0))


def add_up(proof: Proof, goal: Term, *multiples: tuple[Like, Term], signs: Theorem) -> Theorem:
    """Conclude an inequality as a sum of multiples of known ones, and of known equations.

    `signs` must show that no inequality is multiplied by a negative number.
    """
    products, factors = [], []
    for factor, fact in multiples:
        left, right = fact.args
        products.append(factor * (left - right))
        proof.use(_product(factor, left - right))
        if fact.op == ">=":
            factors.append(term(factor) >= 0)
    proof.use(algebra(all_of(*factors), signs))
    left, right = goal.args
    return proof.have(goal, by=[algebra(left - right == sum(products[1:], products[0]))])


def _is_fraction(x: Term, top: Term, bottom: Term) -> Term:
    return (bottom > 0) & (x * bottom == top)


def _combined(op: str, a: Term, b: Term, c: Term, d: Term) -> tuple[Term, Term]:
    """a/b op c/d. The two sides of a comparison are those with the denominators cleared."""
    if op in ("+", "-"):
        return make(op, a * d, c * b), b * d
    return (a * c, b * d) if op == "*" else (a * d, b * c)


@lemma
def _whole(proof: Proof, x: Real) -> None:
    """A number is a fraction with the denominator 1."""
    proof.show(_is_fraction(x, x, term(1)))


@lemma
def _fractions(proof: Proof, op: str, x: Real, a: Real, b: Real, y: Real, c: Real, d: Real) -> None:
    """Arithmetic on two fractions is arithmetic on their numerators and denominators."""
    proof.assume(all_of(_is_fraction(x, a, b), _is_fraction(y, c, d), *[c > 0] * (op == "/")))
    result, (top, bottom) = make(op, x, y), _combined(op, a, b, c, d)
    if result.sort != REAL:
        proof.calculate(proof.show(result == make(op, top, bottom)))
        return
    if op == "/":
        proof.calculate(result * y == x)
    proof.calculate(proof.show(_is_fraction(result, top, bottom)))


def without_fractions(goal: Term, *facts: Theorem, title: str) -> list[Theorem]:
    """Facts from which the goal follows by logic alone. Each divisor in it must be positive."""
    rules: list[Theorem] = []
    divisors: list[Term] = []

    def has_fractions(t: Term) -> bool:
        return any(x.op == "/" for x in parts_of([t], deep=False))

    def sides(t: Term) -> tuple[Term, Term]:
        if t.op == "if" or not has_fractions(t):
            rules.append(_whole(t))
            return t, term(1)
        (a, b), (c, d) = map(sides, t.args)
        rules.append(_fractions(t.op, t.args[0], a, b, t.args[1], c, d))
        divisors.extend([c > 0] * (t.op == "/"))
        return _combined(t.op, a, b, c, d)

    def cleared(formula: Term) -> Term:
        if not has_fractions(formula):
            return formula
        compares = formula.args[0].sort == REAL
        return make(formula.op, *(sides(formula) if compares else map(cleared, formula.args)))

    polynomial = cleared(goal)
    try:
        return [algebra(all_of(polynomial, *dict.fromkeys(divisors)), *facts, title=title), *rules]
    except OpenObligationError as error:
        raise OpenObligationError(error.where, shown(goal), error.answer, error.model) from None
