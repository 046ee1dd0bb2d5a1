"""Other sample rates than the paper's, and a premise on means, in the project's own claims."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from smsp_ref.chance import HALF
from smsp_ref.oracles import Value

from ..arithmetic.signs import negative_point
from ..laws.model import Model
from .case import Case, case_of, model_of
from .quantifiers import each_case
from .runs import shared

_SWEPT_RATES = (Fraction(1, 3), HALF, Fraction(3, 4))


def at_rate(case: Case, rate: Fraction) -> Case:
    """The same instance, with this sample rate. In the monotone form, that fixes p."""
    model = model_of(case)

    def resampled() -> Model:
        p, sample_rate = (rate, HALF) if case.monotone else (case.p, rate)
        other = Model.of(model.instance, case.monotone, p, model.code, sample_rate)
        other.once(for_all_rates, lambda: for_all_rates(case))
        return other

    return case if rate is case.sample_rate else case_of(shared(case, (at_rate, rate), resampled))


def each_rate(case: Case) -> Iterator[Case]:
    """A proof for every n takes every rate between 0 and 1."""
    return (at_rate(case, rate) for rate in each_case(case, _SWEPT_RATES))


def each_rate_beside_p(case: Case) -> Iterator[Case]:
    """The same, but p stays a symbol. So the monotone form, whose rate is p, gives one case."""
    return iter([case]) if case.monotone else each_rate(case)


def for_all_rates(case: Case) -> dict[object, Value]:
    """A store for values that do not depend on the rate."""
    return shared(case, for_all_rates, dict)


def is_at_least(lhs: Value, rhs: Value) -> bool:
    """A premise, which the verdict lists. A sweep takes it as met if it holds for every p."""
    return negative_point(lhs - rhs) is None
