"""For statements about every Linear: the worst one that meets the premises, or a built-in one.

Given how Simulated ends, all that matters of Linear is the law of Q ∩ N. The worst such law is
the solution of a small linear program, which does not depend on p.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import TypeAlias, cast

from smsp_ref import LINEAR_ALGORITHMS, Linear
from smsp_ref.oracles import EMPTY, Subset, Value

from ..arithmetic.lp import Row, minimum
from ..arithmetic.numbers import Number, Quotient, ratio
from ..arithmetic.rationals import Rational
from ..instances.instance import form_for
from ..instances.sets import subsets_of
from ..laws.model import History, Outcome, weights_of
from ..laws.selection import heaviest_basis, marginals
from ..laws.walk import Law, mean, union_of_copies
from .case import Case, model_of
from .promises import LinearClass, Premises
from .rates import for_all_rates
from .runs import instance_of, shared

Measure: TypeAlias = Callable[[Outcome, Subset], Value]


def excess(o: Outcome, S: Subset) -> Value:
    """w(S) − f_w(S)."""
    return o.w(S) - o.f_w(S)


def f_of_output(o: Outcome, Q: Subset) -> Value:
    return o.f(Q)


def _minus_excess(o: Outcome, S: Subset) -> Value:
    return -excess(o, S)


class LinearModel(ABC):
    """One Linear, or all that meet some premises, inside Simulated on one instance."""

    premises: Premises

    def __init__(self, case: Case) -> None:
        self.case = case

    @property
    def α(self) -> Quotient:
        return self.premises.alpha

    @property
    def q(self) -> Quotient:
        return self.premises.q

    @property
    def k(self) -> int:
        return self.premises.k

    def least(self, g: Measure, *, union: bool = False, p: Number | None = None) -> Value:
        """The least E g(Q ∩ N) in Simulated; with `union`, Q is the union of the k sets."""
        value = shared(self.case, (str(self), g, union), lambda: self._least(g, union))
        return value if p is None else self.case.at(value, p)

    def online_value(self, p: Number | None = None, /) -> Value:
        """The least E f(output) of Online. A sweep takes Simulated's, which has the same law."""
        return self.least(f_of_output, p=p)

    def most_excess(self) -> Value:
        """The most that E[w(Q ∩ N) − f_w(Q ∩ N)] can be."""
        return -self.least(_minus_excess)

    @abstractmethod
    def _least(self, g: Measure, union: bool) -> Number: ...


class WorstLinear(LinearModel):
    def __init__(self, case: Case, premises: Premises) -> None:
        super().__init__(case)
        self.premises = premises

    def __str__(self) -> str:
        return f"the worst with {self.premises}"

    def _least(self, g: Measure, union: bool) -> Number:
        known, question = for_all_rates(self.case), (str(self), g, union)

        def given(o: Outcome) -> Value:
            key = (question, o.N, *[weights_of(o)[u] for u in sorted(o.N)])
            if key not in known:
                known[key] = self.least_given(o, g, union)
            return known[key]

        return cast(Number, self.case.mean(given))

    def least_given(self, o: Outcome, g: Measure, union: bool = False) -> Rational:
        """The least E g(Q), when Linear faces the elements o.N with the weights o.w."""
        k = self.premises.k
        single = {Q: g(o, Q) for Q in subsets_of(o.N) if self.case.independent(Q)}
        # For each union of k independent sets, the least that its parts are worth together.
        totals = single
        for _ in range(k - 1):
            pairs = [(U | Q, total + x) for U, total in totals.items() for Q, x in single.items()]
            totals = dict(sorted(pairs, key=lambda pair: -pair[1]))
        sets = [U for U in subsets_of(o.N) if U in totals]
        cost = [k * g(o, U) if union else totals[U] for U in sets]
        rows = _premise_rows(o, sets, self.premises)
        padding = [0] * (len(rows[0].coefficients) - len(sets))
        value = minimum((*cost, *padding), rows)
        return value if k == 1 else Fraction(value, k)


def _premise_rows(o: Outcome, sets: Sequence[Subset], premises: Premises) -> tuple[Row, ...]:
    """The premises on the probabilities of these sets. Those of S, or the share b, follow them."""
    alpha, q, best = cast(Fraction, premises.alpha), cast(Fraction, premises.q), o.opt_w(o.N)
    if premises.optimum:
        optima = [S for S in sets if o.w(S) == best]
        rows = [
            Row((1,) * len(sets) + (0,) * len(optima), "==", 1),
            Row((0,) * len(sets) + (1,) * len(optima), "==", 1),
        ]
        for u in sorted(o.N):
            chances = [alpha * (u in Q) for Q in sets] + [-(u in S) for S in optima]
            rows.append(Row(tuple(chances), ">=", 0))
        return tuple(rows)
    if premises.varying:
        return (
            Row((1,) * len(sets) + (0,), "==", 1),
            Row((0,) * len(sets) + (alpha,), ">=", 1),
            Row((*map(o.w, sets), -best), ">=", 0),
            *(Row((*(-(u in Q) for Q in sets), 1), ">=", 0) for u in sorted(o.N)),
        )
    rows = [
        Row((1,) * len(sets), "==", 1),
        Row(tuple([alpha.numerator * o.w(Q) for Q in sets]), ">=", alpha.denominator * best),
    ]
    if q < 1:
        for u in sorted(o.N):
            rows.append(Row(tuple([-q.denominator * (u in Q) for Q in sets]), ">=", -q.numerator))
    return tuple(rows)


class BuiltInLinear(LinearModel):
    """A built-in algorithm, at the α and q that it shows on the inputs this instance gives it.

    With k > 1, the k sets are the outputs of independent runs.
    """

    def __init__(self, case: Case, linear: type[Linear], wanted: Premises) -> None:
        super().__init__(case)
        self._linear, self._wanted = linear, wanted
        self._selections = model_of(case).selections(linear)

    def __str__(self) -> str:
        return self._linear.name + f", run {self._wanted.k} times" * (self._wanted.k > 1)

    @cached_property
    def _unions(self) -> list[tuple[History, Number, Law[Subset]]]:
        k = self._wanted.k
        return [(o, chance, union_of_copies(law, k)) for o, chance, law in self._selections]

    def audit(self) -> bool:
        """Find α and q; false if no finite α meets the premises."""
        shares: set[Number] = {1}
        chances: set[Number] = set()
        for o, _, law in self._unions:
            taken = marginals(law, self.case.n)
            chances.update(taken)
            if self._wanted.optimum:
                optimum = heaviest_basis(self.case.independent, weights_of(o), o.N)
                shares.update(taken[u] for u in optimum if weights_of(o)[u])
            elif best := o.opt_w(o.N | o.N_0):
                shares.add(ratio(mean(law, o.w), best))
        if not min(shares):
            return False
        alpha = max(ratio(1, min(shares)), 1)
        q = max([*chances, ratio(1, alpha)]) if self._wanted.q != 1 else 1
        self.premises = Premises(
            Fraction(1) * alpha, Fraction(1) * q, self._wanted.k, self._wanted.optimum
        )
        return True

    def _least(self, g: Measure, union: bool) -> Number:
        laws = self._unions if union else self._selections
        return sum(c * x * g(o, Q & o.N) for o, c, law in laws for Q, x in law.items())


Linears: TypeAlias = Callable[[Case, LinearClass], Iterator[LinearModel]]


def worst_linears(case: Case, among: LinearClass) -> Iterator[WorstLinear]:
    """The worst Linear at each point of the grid. A proof for every n takes the whole class."""
    return (WorstLinear(case, premises) for premises in among.grid)


def running_bare(case: Case) -> Case:
    """The same case, where Online runs Linear without Algorithm 10. Only a proof for every n tells
    the two apart: a sweep takes the worst law that the promise allows on each input."""
    return case


def built_in_linears(case: Case, among: LinearClass) -> Iterator[LinearModel]:
    """Every built-in algorithm that accepts the matroid, audited for premises of this shape."""
    q = Fraction(all(premises.q == 1 for premises in among.grid))
    wanted = replace(among.grid[0], alpha=Fraction(1), q=q)
    for linear in LINEAR_ALGORITHMS.values():
        if model := audited(case, linear, wanted):
            yield model


def each_input(case: Case) -> Iterator[Outcome]:
    """Linear alone: N is all of E. A proof for every n takes all non-negative weights."""
    yield Outcome(model_of(case), EMPTY, case.E, dict(enumerate(instance_of(case).linear_weights)))


def audited(case: Case, linear: type[Linear], wanted: Premises) -> BuiltInLinear | None:
    def build() -> BuiltInLinear | None:
        if form_for(instance_of(case), linear) is None:
            return None
        model = BuiltInLinear(case, linear, wanted)
        return model if model.audit() else None

    return shared(case, (linear, wanted), build)
