"""From one instance to the worst one on which the algorithms make all the same comparisons."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple, NoReturn, cast

from smsp_ref import TieOrder
from smsp_ref.oracles import Element, Value

from ...arithmetic.lp import Row, minimise
from ...arithmetic.rationals import Rational, rational
from ...evidence.all_functions.cones import cone_inequalities
from ...evidence.all_functions.forms import (
    ZERO,
    Terms,
    plus,
    sign_oracle,
    symbolic_function,
    symbolic_names,
    terms_of,
)
from ...instances.instance import Instance
from ...instances.shrink import in_whole_numbers
from ..ratio import Ratio


class Descent(NamedTuple):
    """Between `start` and `corner`, lhs/rhs tends to `constant` towards the corner."""

    constant: Fraction
    start: Instance
    corner: Instance

    def near(self, steps: int) -> Instance:
        """The instance that lies a share of about 1/steps of the way back from the corner."""
        scale = steps * Fraction(max(self.start.values), max(self.corner.values))
        pairs = zip(self.corner.values, self.start.values, strict=True)
        values = tuple(rational(scale * x + y) for x, y in pairs)
        return in_whole_numbers(replace(self.start, values=values))


class _Trace(TieOrder):
    """Answers each comparison of two forms as the instance does, and notes it as a constraint."""

    def __init__(self, instance: Instance) -> None:
        names = symbolic_names(instance.n)
        self.point: dict[str, Rational] = dict(zip(names, instance.values, strict=True))
        self.at_least_0: set[Terms] = set()

    def _value(self, terms: Terms) -> Rational:
        return cast(Rational, sum(c * self.point[name] for name, c in terms))

    def sign_in(self, terms: Terms, signs: frozenset[int]) -> bool:
        value = self._value(terms)
        sign = (value > 0) - (value < 0)
        alike = signs if sign in signs else {-1, 0, 1} - signs
        if sign > 0 or -1 not in alike:
            self.at_least_0.add(terms)
        if sign < 0 or 1 not in alike:
            self.at_least_0.add(plus(ZERO, terms, -1))
        return sign in signs

    def priority(self, u: Element) -> NoReturn:
        raise TypeError("ties are broken only through TieOrder.best")

    def best(self, values: Mapping[Element, Value]) -> Element:
        forms = {u: terms_of(value) for u, value in values.items()}
        winner = max(sorted(forms), key=lambda u: self._value(forms[u]))
        self.at_least_0.update(plus(forms[winner], other, -1) for other in forms.values())
        return winner


def descend(ratio: Ratio, instance: Instance) -> Descent:
    """One exact linear program. The right side must not be 0 on the instance."""
    model, trace = ratio.model(instance), _Trace(instance)
    model.f, model.ties = symbolic_function("f", instance.n).__getitem__, trace
    sign_oracle.set(trace.sign_in)
    lhs, rhs = map(terms_of, ratio.sides(model))

    def row(terms: Terms) -> tuple[Rational, ...]:
        coefficients = dict(terms)
        return tuple(coefficients.get(name, 0) for name in trace.point)

    forms = (*cone_inequalities(instance.n, ratio.monotone), *trace.at_least_0)
    rows = [Row(x, ">=", 0) for x in sorted(set(map(row, forms))) if min(x) < 0]
    constant, values = minimise(row(lhs), [*rows, Row(row(rhs), "==", 1)])
    corner = in_whole_numbers(Instance(instance.ranks, tuple(values)))
    return Descent(Fraction(constant), instance, corner)
