"""What the proofs of the second and third stage need to know about one step of Simulated."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from smsp_ref.offline import Place, Step
from smsp_ref.oracles import EMPTY, Subset, Value

from ..arithmetic.numbers import Number, Quotient
from ..language.case import Case
from ..language.runs import step_law
from ..laws.walk import Law


class Rates(NamedTuple):
    """The chances p_M and p_N with which an element that Greedy accepts joins M and N."""

    M: Quotient
    N: Quotient


def rates(case: Case) -> Rates:
    p = case.p
    return Rates(p, 1 - p) if case.monotone else Rates(Fraction(1, 2), p / 2)


def chance_of(law: Law[Step], place: Place) -> Number:
    return sum(chance for step, chance in law.items() if step.place is place)


def grown(S: Subset, step: Step, place: Place) -> Subset:
    return S | {step.u} if step.place is place else S


class Moment(NamedTuple):
    """The history before a step, as far as M, N and their weights go."""

    M: Subset
    N: Subset
    rest: Subset
    w: tuple[Value, ...]

    def after(self, step: Step) -> Moment:
        w = (*self.w[: step.u], step.weight, *self.w[step.u + 1 :])
        M, N = grown(self.M, step, Place.M), grown(self.N, step, Place.N)
        return Moment(M, N, self.rest - {step.u}, w)


def moments(case: Case) -> Iterator[Moment]:
    layer = [Moment(EMPTY, EMPTY, case.E, (0,) * case.n)]
    for _ in case.E:
        yield from layer
        layer = list(dict.fromkeys(x.after(s) for x in layer for s in step_law(case, x.M, x.rest)))
