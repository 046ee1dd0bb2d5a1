"""How large the terms of a derivation may be, for whoever writes one and whoever reads it."""

from __future__ import annotations

from ...trusted.terms import Term

# A short file can describe a huge term. The paper's proofs stay far below each of these.
MAX_DEPTH, MAX_UNFOLDED, MAX_TERMS, MAX_VARIABLES = 150, 10**7, 10**6, 500


class TooLargeError(Exception):
    """The derivation is beyond the limits above."""


class Limits:
    def __init__(self) -> None:
        self._sizes: dict[Term, tuple[int, int]] = {}

    def measure(self, t: Term) -> tuple[int, int]:
        """The depth of a term, and its size if nothing in it were shared."""
        if t not in self._sizes:
            depths, sizes = zip((0, 0), *map(self.measure, t.args), strict=True)
            depth, size = self._sizes[t] = 1 + max(depths), 1 + sum(sizes)
            if depth > MAX_DEPTH:
                raise TooLargeError(f"a term is nested more than {MAX_DEPTH} deep")
            if size > MAX_UNFOLDED or len(t.free) > MAX_VARIABLES or len(self._sizes) > MAX_TERMS:
                raise TooLargeError("its terms are too large")
        return self._sizes[t]
