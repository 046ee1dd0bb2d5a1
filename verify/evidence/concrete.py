"""Running one check on one concrete instance, and replaying its failure."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ..arithmetic.deadline import UndecidedError, time_limit
from ..arithmetic.numbers import P, Quotient, approximate, at
from ..arithmetic.signs import Interval, simple_points
from ..files import Json
from ..instances.instance import Instance
from ..language.case import FixedPError
from ..language.claim import Part
from ..language.relations import Relation, failing_p
from ..laws.model import Model
from ..user_code import REFERENCE, Implementation, describe, failures
from .checking import run_check
from .findings import Finding, depends_on_p, is_number, relation_document


class Failure(NamedTuple):
    relation: Relation
    p: Fraction


@dataclass
class Examination:
    """One check on one case. `slack` is lhs/rhs of its tightest inequality, for display only."""

    relations: int = 0
    failure: Failure | None = None
    slack: float = math.inf
    tightest: Relation | None = None


@lru_cache(maxsize=64)
def typical_p(interval: Interval) -> Fraction:
    return next(simple_points(interval))


def _slack(relation: Relation) -> float | None:
    lhs, rhs = relation.lhs, relation.rhs
    if relation.relation != ">=" or not (is_number(lhs) and is_number(rhs)):
        return None
    try:
        if depends_on_p(relation):
            lhs, rhs = (at(side, typical_p(relation.p_in)) for side in (lhs, rhs))
    except ZeroDivisionError:
        return None
    lhs, rhs = approximate(lhs), approximate(rhs)
    return lhs / rhs if lhs is not None and rhs is not None and rhs > 0 else None


def examine(part: Part, model: Model) -> Examination:
    """Judge each relation that the check gives, up to the first that fails."""
    result = Examination()

    def holds(relation: Relation) -> bool:
        if (p := failing_p(relation)) is not None:
            result.failure = Failure(relation, p)
            return False
        result.relations += 1
        slack = _slack(relation)
        if slack is not None and slack < result.slack:
            result.slack, result.tightest = slack, relation
        return True

    return Examination() if run_check(part, model, holds) == "skipped" else result


def model_for(
    part: Part, instance: Instance, code: Implementation = REFERENCE, p: Quotient = P
) -> Model:
    model = Model.of(instance, part.monotone, p, code)
    return model.in_fractions() if part.users else model


def failure_on(part: Part, instance: Instance, code: Implementation = REFERENCE) -> Failure | None:
    if part.monotone and not instance.monotone:
        return None
    return examine(part, model_for(part, instance, code)).failure


def replayed(part: Part, instance: Instance, code: Implementation = REFERENCE) -> Json:
    """The counterexample on this instance, confirmed by a fresh run with p a plain Fraction."""
    failure = failure_on(part, instance, code)
    if failure is None:
        raise UndecidedError("a counterexample did not replay, so the check is not deterministic")
    if depends_on_p(failure.relation):
        plain = model_for(part, instance, code, failure.p)
        # A check that chooses its own p has been replayed above already.
        with suppress(FixedPError):
            if examine(part, plain).failure is None:
                raise UndecidedError(f"a counterexample did not replay at p = {failure.p}")
    return relation_document(instance, failure.relation, failure.p)


def guarded(finding: Finding, seconds: float, work: Callable[[], object]) -> None:
    """Do the work; a time-out or an exception becomes the finding's status, and goes no further."""
    start = time.perf_counter()
    try:
        with time_limit(seconds):
            work()
    except UndecidedError as error:
        finding.status, finding.message = "unknown", str(error)
    except failures() as error:
        finding.status, finding.message = "error", describe(error)
    finding.seconds += time.perf_counter() - start
