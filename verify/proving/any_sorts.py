"""Lemmas about a state that may have any parts.

The kernel has no variables for sorts. So such a lemma is proved once for each tuple of sorts.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable, Sequence
from functools import cache
from typing import Annotated, Any, TypeAlias

from ..printing.notation import name_of
from ..trusted.kernel import Theorem
from ..trusted.terms import Like, Sort, Term, variable
from .tactics import Proof

Sorts: TypeAlias = tuple[Sort, ...]
#: As a parameter of a lemma, it stands for one variable for each part of the state.
State: TypeAlias = Annotated[tuple[Term, ...], "state"]


def variables_for(sorts: Sequence[Sort], letter: str = "s") -> tuple[Term, ...]:
    if len(sorts) == 1:
        return (variable(letter, sorts[0]),)
    return tuple(variable(f"{letter}{i + 1}", sort) for i, sort in enumerate(sorts))


def changed(state: Sequence[Term], values: Sequence[Like]) -> dict[str, Like]:
    """The keywords that give a new state to an induction hypothesis."""
    return dict(zip(map(name_of, state), values, strict=True))


class Schema:
    """An argument whose parameters are annotated with a sort, with a function from the sorts of
    the state to a sort, or as a `State`. Parameters without such a note come first."""

    def __init__(self, argument: Callable[..., object]) -> None:
        annotations = inspect.get_annotations(argument, eval_str=True).items()
        self._argument = argument
        self._kinds = {k: x.__metadata__[0] for k, x in annotations if hasattr(x, "__metadata__")}
        self.selectors = argument.__code__.co_argcount - 1 - len(self._kinds)

    def proved(self, sorts: Sorts, *selected: object) -> Theorem:
        parameters = [
            variables_for(sorts, name)
            if kind == "state"
            else variable(name, kind(sorts) if callable(kind) else kind)
            for name, kind in self._kinds.items()
        ]
        proof = Proof(self._argument.__name__, _flat(parameters))
        self._argument(proof, *selected, *parameters)
        return proof.close(inspect.getdoc(self._argument) or "")

    def instance(self, proved: Callable[..., Theorem], args: Sequence[Any]) -> Theorem:
        """The lemma at these arguments. `proved` takes the selectors."""
        theorem = proved(*args[: self.selectors])
        return theorem(*_flat(args[self.selectors :])) if self._kinds else theorem


def for_any_sorts(argument: Callable[..., object]) -> Callable[..., Theorem]:
    """Like `lemma`, for an argument whose first parameter is the tuple of sorts."""
    schema = Schema(argument)
    proved = cache(lambda sorts, *selected: schema.proved(sorts, sorts, *selected))
    return lambda *args: schema.instance(proved, args)


def _flat(values: Sequence[Any]) -> list[Any]:
    return [y for x in values for y in (x if isinstance(x, tuple | list) else [x])]
