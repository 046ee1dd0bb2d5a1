"""One step of Simulated, for the claims that follow the paper's proofs step by step."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from smsp_ref.offline import Place, Step
from smsp_ref.oracles import Subset

from ..arithmetic.numbers import Number, Quotient
from ..laws.walk import Law
from .case import Case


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
