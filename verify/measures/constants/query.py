"""One Z3 query for one matroid and every f. Its cases come from running the real code on forms."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache, lru_cache
from itertools import count, pairwise
from typing import Any, TypeVar

import z3

from smsp_ref.offline import Place
from smsp_ref.oracles import EMPTY, Subset, Value

from ...arithmetic.rationals import Rational
from ...arithmetic.z3_bridge import conjunction, solution, value_in
from ...evidence.all_functions.cones import ConeProver, cone_inequalities
from ...evidence.all_functions.forms import Form, Terms, plus, symbolic_function, terms_of, variable
from ...evidence.all_functions.refute import cone, encoded, least_of, sign_conditions
from ...evidence.all_functions.symbolic import SymbolicModel
from ...instances.instance import Instance
from ...instances.matroids import Ranks, size
from ...instances.presentations import rank_matroid
from ...instances.shrink import in_whole_numbers
from ...language.case import Case, case_of, model_of
from ...laws.counted import Quantity
from ...laws.model import Model, Outcome
from ...laws.walk import Trail, merged
from ..ratio import OF_A_CASE, OF_AN_OUTCOME, Ratio

T = TypeVar("T")


@cache
def _prover(n: int, monotone: bool) -> ConeProver:
    return ConeProver(cone_inequalities(n, monotone))


@lru_cache(maxsize=1 << 16)
def _never_negative(form: Terms, n: int, monotone: bool) -> bool:
    return _prover(n, monotone).prove(form, ()) is not None


class _PruningModel(SymbolicModel):
    """A minimum forgets each term that no f can bring below another. That spares Z3 most splits."""

    def least(self, name: str, values: Iterable[Value]) -> Value:
        kept = list(dict.fromkeys(map(terms_of, values)))
        for a in kept.copy():
            leads = (plus(a, b, -1) for b in kept if b != a)
            if any(_never_negative(lead, self.n, self.monotone) for lead in leads):
                kept.remove(a)
        return super().least(name, map(Form, kept)) if kept[1:] else Form(kept[0])


class Query:
    """The sides of a ratio as unknowns, defined case by case. The smaller element wins a tie."""

    def __init__(self, ratio: Ratio, ranks: Ranks) -> None:
        self.n, self._ranks, self._ratio = size(ranks), ranks, ratio
        self._names, self._f = count(), symbolic_function("f", self.n)
        self._minima: dict[str, tuple[Terms, ...]] = {}
        self._steps = cache(lambda M, rest: list(self._cases(lambda model: model.step(M, rest))))
        self._definitions: list[Any] = []
        used = (*ratio.lhs, *ratio.rhs)
        self._fixed = {q: self._value(OF_A_CASE[q]) for q in used if q in OF_A_CASE}

    def question(self, c: Rational, *, or_at: bool = False) -> list[Any]:
        """The constraints on f under which lhs < c · rhs; with `or_at`, lhs/rhs ≤ c."""
        shared, lhs, rhs = len(self._definitions), self._ratio.lhs, self._ratio.rhs
        gap = self._sum(merged([*lhs.items(), *((q, -c * x) for q, x in rhs.items())]))
        wanted = [gap <= 0, self._sum(rhs) > 0] if or_at else [gap < 0]
        wanted += [least_of(name, options) for name, options in self._minima.items()]
        wanted += [cone(self.n, self._ratio.monotone), *self._definitions]
        del self._definitions[shared:]
        return wanted

    def below(self, c: Rational, *, or_at: bool = False) -> Instance | None:
        """An instance that answers the question, if there is one.

        For `<`, only those whose single elements fall in value are tried. Over all labelled
        matroids that loses nothing, as a tiny modular term breaks all ties in any given order.
        """
        singles = [encoded(self._f[frozenset([u])].terms) for u in range(self.n)]
        falling = [] if or_at else [a >= b for a, b in pairwise(singles)]
        model = solution([*self.question(c, or_at=or_at), *falling])
        if model is None:
            return None
        values = tuple(value_in(model, encoded(form.terms)) for form in self._f.values())
        return in_whole_numbers(Instance(self._ranks, values))

    def _value(self, h: Callable[[Case], Value]) -> Value:
        return self._defined(list(self._cases(lambda model: h(case_of(model)))))

    def _sum(self, side: Mapping[Quantity, Value]) -> Any:
        """All its means become one, which Z3 decides many times faster."""
        total = sum(c * self._fixed[q] for q, c in side.items() if q in OF_A_CASE)
        if means := [(c, OF_AN_OUTCOME[q]) for q, c in side.items() if q not in OF_A_CASE]:
            total += self._mean(lambda o: sum(c * g(o) for c, g in means))
        return encoded(terms_of(total))

    def _mean(self, g: Callable[[Outcome], Value]) -> Value:
        independent = rank_matroid(self._ranks)

        @cache
        def onwards(M: Subset, N: Subset, w: frozenset[tuple[int, Terms]], rest: Subset) -> Value:
            # An element that cannot join M changes neither M, N nor their weights.
            rest = frozenset(u for u in rest if independent(M | {u}))
            if not rest:
                weights = {u: Form(terms) for u, terms in w}
                return self._value(lambda case: g(Outcome(model_of(case), M, N, weights)))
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

    def _cases(self, work: Callable[[Model], T]) -> Iterator[tuple[Any, T]]:
        """Each way that the work can go, with the condition on f under which it does."""
        trail = Trail()
        for _ in trail.passes():
            model = _PruningModel(self.n, self._ratio.monotone, trail, symmetric=False)
            model.independent, model.p = rank_matroid(self._ranks), self._ratio.p
            model.path.minima = self._minima
            result = work(model)
            leads = ((u < v, encoded(plus(a, b, -1))) for u, a, v, b in model.path.wins)
            wins = [lead >= 0 if on_a_tie else lead > 0 for on_a_tie, lead in leads]
            yield conjunction([*wins, *sign_conditions(model.path)]), result

    def _defined(self, options: list[tuple[Any, Value]]) -> Value:
        if len({terms_of(value) for _, value in options}) == 1:
            return options[0][1]
        unknown = variable(f"x{next(self._names)}")
        for condition, value in options:
            self._definitions.append(z3.Implies(condition, encoded((unknown - value).terms) == 0))
        return unknown
