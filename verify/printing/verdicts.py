"""The statement and the premises of a proved claim, as text."""

from __future__ import annotations

from collections.abc import Iterable

from ..trusted.door import Proved
from ..trusted.meanings.linears import ANY_LAW, BARE, LINEAR_IS_RANDOM, RANGES, WRAPPED
from ..trusted.notions import R_IS_A_CHANCE
from ..trusted.terms import Term
from .display import shown
from .linears import PROMISES

_SENTENCES = {
    R_IS_A_CHANCE: "the sample rate r has 0 < r < 1",
    LINEAR_IS_RANDOM: "Linear is any randomised algorithm",
    ANY_LAW.is_random: "Linear takes a random subset of what it is offered",
    **{formula: promise.value for promise, formula in RANGES.items()},
}
_ON_EVERY_SUBSET = "its promise on every subset of E, for all non-negative weights"
#: Where a promise must be kept, by the ways in which the claim runs Linear.
_INPUTS = {
    frozenset([ANY_LAW]): f"Linear keeps {_ON_EVERY_SUBSET}",
    frozenset([BARE]): f"Linear runs bare, without Algorithm 10, and keeps {_ON_EVERY_SUBSET}",
    frozenset([WRAPPED]): (
        "Linear runs behind Algorithm 10, and keeps its promise on the whole ground set E, for all "
        "non-negative weights"
    ),
    frozenset([WRAPPED, BARE]): (
        "Linear keeps its promise for all non-negative weights: on the whole ground set E if it "
        "runs behind Algorithm 10, and on every subset of E if it runs bare"
    ),
}


def statement_in_words(proved: Proved) -> str:
    texts = ("for monotone f: " * goal.monotone + shown(goal.formula) for goal in proved.goals)
    return "; ".join(dict.fromkeys(texts))


def premises_in_words(proved: Proved) -> list[str]:
    return [*proved.hypotheses, *conditions_in_words(proved.conditions)]


def conditions_in_words(conditions: Iterable[Term]) -> list[str]:
    """A condition that has no sentence of its own is given as its formula."""
    sentences, selectors = [], []
    for condition in conditions:
        if condition in PROMISES:
            selector, promise = PROMISES[condition]
            selectors.append(selector)
            sentences.append(promise.value)
        else:
            sentences.append(_SENTENCES.get(condition) or shown(condition))
    together = frozenset(selectors)
    ways = [together] if together in _INPUTS else [frozenset([x]) for x in selectors]
    return list(dict.fromkeys([*sentences, *(_INPUTS[x] for x in ways)]))
