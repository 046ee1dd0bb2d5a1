"""Deciding the steps of a finished proof again, with another solver."""

from __future__ import annotations

from collections.abc import Iterable

from ..trusted import kernel
from ..trusted.kernel import Theorem
from ..trusted.smtlib import Solver
from .subterms import premises_in


def steps_under(theorems: Iterable[Theorem]) -> list[Theorem]:
    """The theorems, and all from which they were derived."""
    found = list(theorems)
    seen = set(found)
    for theorem in found:
        found += (new := [x for x in dict.fromkeys(premises_in(theorem.inputs)) if x not in seen])
        seen.update(new)
    return found


def decide_again(step: Theorem, solver: Solver) -> None:
    """Raise `UnprovedError` if this step came from a solver, and this one does not agree."""
    if step.rule == "solve":
        kernel.solve(*step.inputs[:3], solver)  # type: ignore[arg-type, call-arg]
