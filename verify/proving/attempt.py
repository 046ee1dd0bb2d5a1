"""Bringing an argument, and proofs of the obligations, to the trusted door."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import TypeAlias

from ..language.claim import Claim, Twin
from ..printing.display import shown
from ..trusted.door import Goal, Open, Proved, decide
from ..trusted.kernel import RuleError, Theorem
from ..trusted.reader.source import UnreadableError
from ..trusted.terms import SortError, Term
from .obligations import prove_obligation
from .tactics import OpenObligationError, Proof

#: Proves a statement. It is told whether that is about a monotone f, and Algorithm 4.
Argument: TypeAlias = Callable[[Proof, Term, bool], Theorem]


class NoProofError(Exception):
    """An argument gives up. It may name the line that it could not get past."""

    def __init__(self, reason: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(reason)
        self.file, self.line = file, line


def attempt(
    claim: Claim, argument: Argument, twin: Twin | None = None, *, search: Argument | None = None
) -> Proved | Open:
    """A proof of the claim or of its false twin, or else the first goal that stays open.

    The `search` gets each obligation that the plain facts leave open.
    """

    def prove(goal: Goal) -> Theorem:
        if (obligation := goal.obligation) is None:
            return argument(Proof(claim.id), goal.formula, goal.monotone)
        with suppress(OpenObligationError):
            return prove_obligation(goal.formula)
        reason = f"it is not shown that {obligation.says}"
        if search:
            with suppress(NoProofError):
                return search(Proof(claim.id), goal.formula, goal.monotone)
            reason += "; `assume` that, or name a claim that shows it in `uses`"
        raise NoProofError(reason, obligation.file, obligation.line)

    try:
        result = decide(_twinned(claim, twin) if twin else claim, prove)
    except (NoProofError, UnreadableError) as error:
        return Open(str(error), error.file, error.line)
    except (OpenObligationError, SortError) as error:
        return Open(str(error))
    except RuleError as error:
        return Open(f"the kernel refuses a step of the argument ({error})")
    if isinstance(result, Open) and result.formula is not None:
        return Open(f"{result.reason} {shown(result.formula)}")
    return result


def _twinned(claim: Claim, twin: Twin) -> Claim:
    computations = [replace(x, part=x.part and x.part.twinned(twin)) for x in claim.computations]
    parts = [part.twinned(twin) for part in claim.parts]
    return replace(claim, parts=parts, computations=computations)
