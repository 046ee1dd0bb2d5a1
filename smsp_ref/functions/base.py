"""What a kind of function can tell faster, or better, than its plain calls."""

from __future__ import annotations

from collections.abc import Sequence

from ..kinds import has_shortcuts
from ..oracles import Element, Value, ValueOracle
from ..values import plain


@has_shortcuts
def last_gains(f: ValueOracle, elements: Sequence[Element]) -> list[Value]:
    """f(u | E − u) for each u. A submodular f is monotone exactly if none is negative."""
    E = frozenset(elements)
    whole = plain(f(E))
    return [whole - plain(f(E - {u})) for u in elements]


@has_shortcuts
def check_labels(f: ValueOracle, elements: Sequence[Element]) -> None:
    """Warn if f seems to be about other elements. Most kinds refuse those as they are asked."""
