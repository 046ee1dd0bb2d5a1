"""Deciding the steps of a finished proof again, with another solver."""

from __future__ import annotations

from collections.abc import Iterable

from ..trusted import kernel
from ..trusted.kernel import Theorem
from ..trusted.smtlib import Solver


def steps_under(theorems: Iterable[Theorem]) -> list[Theorem]:
    """The theorems, and all from which they were derived."""
    found = list(theorems)
    seen = set(found)
    for theorem in found:
        for given in theorem.inputs:
            for x in given if type(given) is tuple else [given]:
                if isinstance(x, Theorem) and x not in seen:
                    seen.add(x)
                    found.append(x)
    return found


def decide_again(step: Theorem, solver: Solver) -> None:
    """Raise `UnprovedError` if this step came from a solver, and this one does not agree."""
    if step.rule == "solve":
        kernel.solve(*step.inputs[:3], solver)  # type: ignore[arg-type, call-arg]
