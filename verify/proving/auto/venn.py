"""A quick guess at how sets relate, so that the solver is asked few questions."""

from __future__ import annotations

from collections.abc import Hashable
from random import Random

from ...trusted.terms import ELEMENT, SET, Term

_POINTS = 1 << 16


class Venn:
    """Each set is a bitmask of points, and so is an element. What it learns rules points out."""

    def __init__(self) -> None:
        self._masks: dict[Term, int] = {}
        self._possible = -1

    def learn(self, formula: Term) -> None:
        if (against := self._points_against(formula)) is not None:
            self._possible &= ~against

    def shows(self, formula: Term) -> bool:
        against = self._points_against(formula)
        return against is not None and not against & self._possible

    def lies_in(self, A: Term, B: Term) -> bool:
        return not self._mask(A) & ~self._mask(B) & self._possible

    def key(self, t: Term) -> Hashable:
        """The same for two terms that differ only in how they write their sets."""
        if t.sort in (SET, ELEMENT):
            return self._mask(t) & self._possible
        if t.op == "has":
            return self.key(t.args[1]), self._mask(t.args[0]) & self._mask(
                t.args[1]
            ) & self._possible
        return (t.op, *map(self.key, t.args)) if t.args and t.op != "lambda" else id(t)

    def _points_against(self, formula: Term) -> int | None:
        """The points that cannot exist if the formula holds, if that is all that it says."""
        is_negated = formula.op == "not"
        atom = formula.args[0] if is_negated else formula
        match is_negated, atom.op, atom.args:
            case (False, "subset", [A, B]) | (False, "has", [B, A]):
                return self._mask(A) & ~self._mask(B)
            case False, "=", [A, B] if A.sort in (SET, ELEMENT):
                return self._mask(A) ^ self._mask(B)
            case True, "has" | "=", [A, u] if u.sort == ELEMENT:
                return self._mask(A) & self._mask(u)
        return None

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
