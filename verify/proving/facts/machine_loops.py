"""The loops that run a machine, under the names and in the shapes that the proofs use."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from ...trusted.kernel import Recursion
from ...trusted.notions import WEIGHTS, defined, size, total
from ...trusted.terms import BOOL, ELEMENT, REAL, SET, Like, Sort, Term, either, variable
from ..any_sorts import variables_for


class Machine(NamedTuple):
    sorts: tuple[Sort, ...]
    start: Term
    step: Term


@cache
def any_machine(sorts: tuple[Sort, ...]) -> Machine:
    start = variable("start", (REAL, SET, (*sorts, REAL), REAL))
    step = variable("step", (*sorts, ELEMENT, REAL, (BOOL, *sorts, REAL), REAL))
    return Machine(sorts, start, step)


@cache
def _offered(sorts: tuple[Sort, ...]) -> Term:
    rest, s, Q = variable("rest", SET), variables_for(sorts), variable("Q", SET)
    K, w, step = variable("K", (*sorts, SET, REAL)), variable("w", WEIGHTS), any_machine(sorts).step
    again = variable("again", (ELEMENT, *sorts, SET, K.sort, w.sort, step.sort, REAL))

    def first(u: Term) -> Term:
        def then(taken: Term, *s: Term) -> Term:
            return either(taken, again(u, *s, Q + u, K, w, step), again(u, *s, Q, K, w, step))

        return step(*s, u, w(u), then)

    recursion = Recursion(None, again, total(rest, first) / size(rest))
    return defined("offers", [rest, *s, Q, K, w, step], K(*s, Q), recursion)


def offered(machine: Machine, rest: Term, s: Sequence[Like], Q: Term, K: Like, w: Like) -> Term:
    """The mean of K(*state, Q), once the rest has been offered in a uniformly random order."""
    return _offered(machine.sorts)(rest, *s, Q, K, w, machine.step)
