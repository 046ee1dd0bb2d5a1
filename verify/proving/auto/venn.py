"""A quick guess at which sets are equal, so that the solver is asked few questions."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from random import Random

from ...trusted.terms import SET, Term

_POINTS = 1 << 14


class Venn:
    """Each set is a bitmask of points, and so is an element. The formulas rule points out."""

    def __init__(self, formulas: Iterable[Term]) -> None:
        self._masks: dict[Term, int] = {}
        self._possible = -1
        for formula in formulas:
            self._learn(formula)

    def lies_in(self, A: Term, B: Term) -> bool:
        return not self._mask(A) & ~self._mask(B) & self._possible

    def key(self, t: Term) -> Hashable:
        """The same for two values of one function on equal sets."""
        return tuple(self._mask(x) & self._possible if x.sort == SET else id(x) for x in t.args)

    def _learn(self, formula: Term) -> None:
        match formula.op, formula.args:
            case "and", parts:
                for part in parts:
                    self._learn(part)
            case ("subset", [A, B]) | ("has", [B, A]):
                self._possible &= ~self._mask(A) | self._mask(B)
            case "=", [A, B] if A.sort == SET:
                self._possible &= ~(self._mask(A) ^ self._mask(B))
            case "not", [test] if test.op == "has":
                self._possible &= ~(self._mask(test.args[0]) & self._mask(test.args[1]))

    def _mask(self, t: Term) -> int:
        match t.op, t.args:
            case "empty", _:
                return 0
            case "union" | "with", [A, B]:
                return self._mask(A) | self._mask(B)
            case "intersection", [A, B]:
                return self._mask(A) & self._mask(B)
            case "difference" | "without", [A, B]:
                return self._mask(A) & ~self._mask(B)
        if t not in self._masks:
            self._masks[t] = Random(len(self._masks)).getrandbits(_POINTS)
        return self._masks[t]
