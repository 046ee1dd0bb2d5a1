"""One Z3 query for one matroid and every f. Its cases come from running the real code on forms."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache
from itertools import count, pairwise
from typing import Any, TypeVar

import z3

from smsp_ref.offline import Place
from smsp_ref.oracles import EMPTY, Subset, Value

from ...instances.catalogue import Ranks, size
from ...instances.instance import Instance, Rational
from ...instances.presentations import rank_matroid
from ..case import Case, Outcome
from ..proofs.forms import Form, Terms, plus, symbolic_function, terms_of, variable
from ..proofs.refute import cone, encoded, least_of, sign_conditions
from ..proofs.symbolic import SymbolicCase
from ..shrink import in_whole_numbers
from ..walk import Trail
from ..z3_bridge import model_of, value_in
from .measure import Measure

T = TypeVar("T")


class Query:
    """Both sides of a measure as unknowns, defined case by case. The smaller element wins a tie."""

    def __init__(self, measure: Measure, ranks: Ranks, p: Fraction) -> None:
        self.p, self._ranks, self._monotone = p, ranks, measure.monotone
        self.n, self._names = size(ranks), count()
        self._minima: dict[str, tuple[Terms, ...]] = {}
        self._f = symbolic_function("f", self.n)
        self._steps = cache(lambda M, rest: list(self._cases(lambda case: case._step(M, rest))))
        self.constraints = [cone(self.n, self._monotone)]
        self.lhs, self.rhs = measure.lhs(self), measure.rhs(self)
        self.constraints += [least_of(name, options) for name, options in self._minima.items()]

    def below(
        self, c: Rational, *, or_at: bool = False, up_to_labels: bool = False
    ) -> Instance | None:
        """An instance with lhs/rhs < c, if there is one.

        With `up_to_labels`, only those whose single elements fall in value. Over all labelled
        matroids that loses nothing, as a tiny modular term breaks all ties in the given order.
        """
        gap = encoded(terms_of(self.lhs - c * self.rhs))
        wanted = [gap <= 0 if or_at else gap < 0, encoded(terms_of(self.rhs)) > 0]
        singles = [encoded(self._f[frozenset([u])].terms) for u in range(self.n)]
        wanted += [a >= b for a, b in pairwise(singles)] if up_to_labels else []
        model = model_of([*self.constraints, *wanted])
        if model is None:
            return None
        values = tuple(value_in(model, encoded(form.terms)) for form in self._f.values())
        return in_whole_numbers(Instance(self._ranks, values))

    def value(self, h: Callable[[Case], Value]) -> Value:
        return self._defined(list(self._cases(h)))

    def mean(self, g: Callable[[Outcome], Value]) -> Value:
        independent = rank_matroid(self._ranks)

        @cache
        def onwards(M: Subset, N: Subset, w: frozenset[tuple[int, Terms]], rest: Subset) -> Value:
            # An element that cannot join M changes neither M, N nor their weights.
            rest = frozenset(u for u in rest if independent(M | {u}))
            if not rest:
                weights = {u: Form(terms) for u, terms in w}
                return self.value(lambda case: g(Outcome(case, M, N, weights)))
            options = []
            for condition, law in self._steps(M, rest):
                expected: Value = 0
                for step, chance in law.items():
                    u, kept = frozenset([step.u]), step.place in (Place.M, Place.N)
                    expected += chance * onwards(
                        M | u if step.place is Place.M else M,
                        N | u if step.place is Place.N else N,
                        w | {(step.u, terms_of(step.weight))} if kept else w,
                        rest - u,
                    )
                options.append((condition, expected))
            return self._defined(options)

        return onwards(EMPTY, EMPTY, frozenset(), frozenset(range(self.n)))

    def _cases(self, work: Callable[[Case], T]) -> Iterator[tuple[Any, T]]:
        """Each way that the work can go, with the condition on f under which it does."""
        trail = Trail()
        for _ in trail.passes():
            case = SymbolicCase(self.n, self._monotone, trail, symmetric=False)
            case.independent, case.p = rank_matroid(self._ranks), self.p
            case.path.minima = self._minima
            result = work(case)
            leads = ((u < v, encoded(plus(a, b, -1))) for u, a, v, b in case.path.wins)
            wins = [lead >= 0 if on_a_tie else lead > 0 for on_a_tie, lead in leads]
            yield z3.And(*wins, *sign_conditions(case.path)), result

    def _defined(self, options: list[tuple[Any, Value]]) -> Value:
        if len(options) == 1:
            return options[0][1]
        unknown = variable(f"x{next(self._names)}")
        for condition, value in options:
            self.constraints.append(z3.Implies(condition, encoded((unknown - value).terms) == 0))
        return unknown
