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


def _as_it_is(proved: Callable[..., Theorem], *selected: object) -> Theorem:
    return proved(*selected)


def lemma_on_states(
    argument: Callable[..., object], obtain: Callable[..., Theorem] = _as_it_is
) -> Callable[..., Theorem]:
    """Like `lemma`, but a parameter may also be annotated

    - with a named tuple of variables, for which it then stands;
    - as a `State`, or with a function from the sorts of the state to a sort. The lemma's first
      argument is then that tuple of sorts, or a machine that has them.

    `obtain(proved, *selectors)` may derive the lemma from the one for other selectors.
    """
    annotations = inspect.get_annotations(argument, eval_str=True).items()
    kinds = {name: x.__metadata__[0] for name, x in annotations if hasattr(x, "__metadata__")}
    selectors = argument.__code__.co_argcount - 1 - len(kinds)

    @cache
    def proved(*selected: Any, as_read: object = None) -> Theorem:
        """`as_read` tells apart the proofs for different versions of the code."""
        sorts = getattr(selected[0], "sorts", selected[0])
        parameters = [_parameter(name, kind, sorts) for name, kind in kinds.items()]
        proof = Proof(argument.__name__, _flat(parameters))
        argument(proof, *selected, *parameters)
        return proof.close(inspect.getdoc(argument) or "")

    return lambda *args: obtain(proved, *args[:selectors])(*_flat(args[selectors:]))


def _parameter(name: str, kind: Any, sorts: Sorts) -> Any:
    if hasattr(kind, "_fields"):
        return kind
    if kind == "state":
        return variables_for(sorts, name)
    return variable(name, kind(sorts) if callable(kind) else kind)


def _flat(values: Sequence[Any]) -> list[Any]:
    return [y for x in values for y in (x if isinstance(x, tuple | list) else [x])]
