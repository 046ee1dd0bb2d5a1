"""The search for a contradiction among comparisons of polynomials. It is not complete.

Equations eliminate variables. Then a linear program picks products of the facts that add up to
0 > 0. It runs on floats, and only names the products: Coq's `lra` finds the exact multipliers.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, combinations_with_replacement, islice, product
from math import comb
from typing import Any, Literal, NamedTuple, TypeAlias

import highspy

#: A polynomial of FLINT, with rational coefficients.
Polynomial: TypeAlias = Any
Product: TypeAlias = "tuple[Sign, ...]"
Refutation: TypeAlias = "list[Product] | Cases"

MAX_PRODUCTS, MAX_ITERATIONS = 6000, 50_000


@dataclass(eq=False)
class Sign:
    """The fact that 0 = value, 0 <= value or 0 < value. "any" is only a factor of an equation."""

    value: Polynomial
    relation: Literal["=", "<=", "<", "any"]
    #: It follows linearly from these products. None means that it is given.
    reasons: Sequence[Product] | None = None
    #: If it is proved by contradiction, the assumption that the reasons refute.
    denial: Sign | None = None
    #: If the value is a square, its root.
    root: Polynomial = None


class Cases(NamedTuple):
    """One of two facts holds, and each has a refutation."""

    first: tuple[Sign, Refutation]
    second: tuple[Sign, Refutation]
    #: The equation of which they are the factors. Without one, the second denies the first.
    equation: Sign | None = None


def refuted(facts: list[Sign], splits: int = 1) -> Refutation | None:
    """The cheap means come first."""
    if found := _contradiction(facts, 1):
        return found
    if cases := _by_factors(facts, splits):
        return cases
    while fewer := _eliminated(facts):
        facts = fewer
    if found := _contradiction(facts, 3):
        return found
    if tighter := _tightened(facts):
        return refuted(tighter, splits)
    facts = _factored(facts)
    found = _contradiction(facts, 3, _squares(facts)) or _contradiction(facts, 8)
    found = found or _contradiction(facts, 2, spread=2)
    return found or (_by_cases(facts, splits - 1) if splits else None)


def _contradiction(
    facts: list[Sign], most: int, squares: Sequence[Sign] = (), spread: int = 0
) -> list[Product] | None:
    """Products of at most so many facts, and of one square, that contradict each other.

    An equation is multiplied so as to meet their terms, and by each monomial of degree `spread`.
    """
    signs = [x for x in facts if x.relation != "="]
    equations = [x for x in facts if x.relation == "=" and x.value != 0]
    values: dict[Product, Polynomial] = {(): facts[0].value ** 0}
    for size in range(1, most + 1):
        if comb(len(signs) + size, size) * (1 + len(squares)) > MAX_PRODUCTS:
            break
        for factors in combinations_with_replacement(signs, size):
            values[factors] = values[factors[:-1]] * factors[-1].value
        products = values | {(*xs, y): x * y.value for xs, x in values.items() for y in squares}
        monomials = {m for x in products.values() for m in x.monoms()} if equations else set()
        for equation in equations:
            for factor in _multipliers(equation.value, monomials, spread):
                products[Sign(factor, "any"), equation] = factor * equation.value
        if found := _vanishing_sum(products):
            return found
    return None


def _multipliers(
    value: Polynomial, monomials: set[tuple[int, ...]], spread: int
) -> list[Polynomial]:
    """The monomials that turn a term of the value into one of these, and those of a low degree."""
    ring = value.context()
    quotients = {
        tuple(a - b for a, b in zip(m, n, strict=True)) for m in monomials for n in value.monoms()
    }
    powers = {x for x in quotients if min(x) >= 0}
    for some in combinations_with_replacement(range(ring.nvars() + 1), spread):
        powers.add(tuple(map(some.count, range(ring.nvars()))))
    return [ring.from_dict({x: 1}) for x in sorted(powers)]


def _vanishing_sum(products: dict[Product, Polynomial]) -> list[Product] | None:
    """Products with a combination that is 0, though it has a positive term and no negative one."""
    # Row 0 adds up the weights of the positive products. Each other row is a monomial.
    rows: dict[tuple[int, ...], int] = {}
    indices: list[int] = []
    starts, entries, lower, costs = [], [], [], []
    for factors, value in products.items():
        starts.append(len(indices))
        column = {rows.setdefault(m, len(rows) + 1): float(c) for m, c in value.terms()}
        scale = max(map(abs, column.values()), default=1.0)
        if all(x.relation == "<" for x in factors):
            column[0] = scale
        indices += list(column)
        entries += [c / scale for c in column.values()]
        is_zero = any(x.relation == "=" for x in factors)
        lower.append(-highspy.kHighsInf if is_zero else 0.0)
        costs.append(0.0 if is_zero else 1.0 + len(factors))
    lp, sums, upper = highspy.Highs(), [1.0] + [0.0] * len(rows), [highspy.kHighsInf] * len(costs)
    lp.setOptionValue("output_flag", False)
    lp.setOptionValue("threads", 1)
    lp.setOptionValue("simplex_iteration_limit", MAX_ITERATIONS)
    lp.addRows(len(sums), sums, sums, 0, [], [], [])
    lp.addCols(len(costs), costs, lower, upper, len(indices), starts, indices, entries)
    lp.run()
    if lp.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    weights = lp.getSolution().col_value
    return [x for x, weight in zip(products, weights, strict=True) if abs(weight) > 1e-12]


def _squares(facts: list[Sign]) -> list[Sign]:
    """Those that a fact has as a factor or completes, and those of the signed sums of up to three
    monomials, of half the degrees that occur."""
    ring = facts[0].value.context()
    degrees = zip(*(x.value.degrees() for x in facts), strict=True)
    monomials = list(islice(product(*(range(int(max(0, *d)) // 2 + 1) for d in degrees)), 12))
    roots = [
        ring.from_dict(dict(zip(some, (1, *signs), strict=True)))
        for count in (1, 2, 3)
        for some in combinations(monomials, count)
        for signs in product((1, -1), repeat=count - 1)
    ]
    for value in (x.value for x in facts if x.value.total_degree() > 1):
        roots += [factor for factor, power in value.factor()[1] if power > 1]
        roots += [value.derivative(v) for v, degree in enumerate(value.degrees()) if degree == 2]
    return [Sign(root * root, "<=", root=root) for root in {str(x): x for x in roots}.values()]


def _sign_of(value: Polynomial, facts: list[Sign]) -> Sign | None:
    """The fact that the value or its negative is above 0, if that is easy to see."""
    if value.is_constant():
        return Sign(value if value.leading_coefficient() > 0 else -value, "<", [])
    for positive in (value, -value):
        denial = Sign(-positive, "<=")
        if reasons := _contradiction([denial, *(x for x in facts if x.relation != "=")], 3):
            return Sign(positive, "<", reasons, denial)
    return None


def _eliminated(facts: list[Sign]) -> list[Sign] | None:
    """The facts without a variable v, given an equation c·v + rest = 0 where c has a known sign."""
    options = [
        (equation.value.derivative(v), v, equation)
        for equation in facts
        if equation.relation == "="
        for v, degree in enumerate(equation.value.degrees())
        if degree == 1
    ]
    options.sort(key=lambda x: (not x[0].is_constant(), len(x[0]), len(x[2].value), x[1]))
    for c, v, equation in options:
        others = [x for x in facts if x is not equation]
        if sign := _sign_of(c, others):
            substituted = [_substituted(x, v, equation, sign) for x in others]
            return substituted if c.is_constant() else [sign, *substituted]
    return None


def _substituted(fact: Sign, v: int, equation: Sign, sign: Sign) -> Sign:
    """The fact at v = −rest/c, times the power of |c| that clears the fractions."""
    if (degree := int(fact.value.degrees()[v])) <= 0:
        return fact
    c, rest = equation.value.derivative(v), equation.value.subs({v: 0})
    remaining, value = fact.value, 0 * c
    for power in range(degree + 1):
        coefficient = remaining.subs({v: 0})
        value += coefficient * (-rest) ** power * c ** (degree - power)
        remaining = (remaining - coefficient) / c.context().gen(v)
    if sign.value != c:
        value *= (-1) ** degree
    factor = Sign((sign.value**degree * fact.value - value) / equation.value, "any")
    return Sign(value, fact.relation, [(*[sign] * degree, fact), (factor, equation)])


def _tightened(facts: list[Sign]) -> list[Sign] | None:
    """The facts, with an equation for an inequality that can hold only with equality."""
    for fact in (x for x in facts if x.relation == "<=" and not x.value.is_constant()):
        others, denial = [x for x in facts if x is not fact], Sign(fact.value, "<")
        if reasons := _contradiction([denial, *others], 2):
            opposite = Sign(-fact.value, "<=", reasons, denial)
            return [*others, Sign(fact.value, "=", [(fact,), (opposite,)])]
    return None


def _factored(facts: list[Sign]) -> list[Sign]:
    """An inequality gives one without its factors of known sign."""

    def pieces(fact: Sign) -> Iterator[Sign]:
        others = [x for x in facts if x is not fact]
        may_split = fact.relation != "=" and fact.value.total_degree() > 1
        for factor, _ in fact.value.factor()[1] if may_split else []:
            if not (fact.value / factor).is_constant() and (sign := _sign_of(factor, others)):
                rest = fact.value / sign.value
                denial = Sign(-rest, "<=" if fact.relation == "<" else "<")
                fact = Sign(rest, fact.relation, [(fact,), (sign, denial)], denial)
                yield sign
        yield fact

    return list({(str(x.value), x.relation): x for fact in facts for x in pieces(fact)}.values())


def _by_factors(facts: list[Sign], splits: int) -> Cases | None:
    """If a product is 0, then one of its factors is."""
    for equation in (x for x in facts if x.relation == "=" and x.value.total_degree() > 1):
        factor = equation.value.factor()[1][0][0]
        if not (cofactor := equation.value / factor).is_constant():
            others = [x for x in facts if x is not equation]
            cases = Sign(factor, "="), Sign(cofactor, "=")
            return _both(others, *cases, splits, equation)
    return None


def _both(
    facts: list[Sign], one: Sign, other: Sign, splits: int, equation: Sign | None = None
) -> Cases | None:
    first = refuted([*facts, one], splits)
    second = first and refuted([*facts, other], splits)
    return Cases((one, first), (other, second), equation) if first and second else None


def _by_cases(facts: list[Sign], splits: int) -> Cases | None:
    for i, v in enumerate(facts[0].value.context().gens()):
        occurs = any(x.value.degrees()[i] > 0 for x in facts)
        is_open = occurs and not any(x.value in (v, -v) for x in facts)
        if is_open and (cases := _both(facts, Sign(v, "<"), Sign(-v, "<="), splits)):
            return cases
    return None
