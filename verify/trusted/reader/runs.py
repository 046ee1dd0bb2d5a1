"""Every way that a run can go, as a tree.

The code is run again for each path. A test on a term, a coin and the head of a loop are forks. A
random draw, and a condition without which the code would raise, are nodes with one child.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeAlias, TypeVar

from ..terms import Term, all_of
from .source import UnreadableError
from .values import Mutable, Stated, Value

MAX_RUNS = 5000


@dataclass(frozen=True, eq=False)
class Test:
    condition: Term


@dataclass(frozen=True, eq=False)
class Coin:
    bias: Term


@dataclass(frozen=True, eq=False)
class Draw:
    """The variables get random values, of which `given` holds. `mean` takes a function of them."""

    variables: Sequence[Term]
    mean: Callable[[Term], Term]
    given: Term


@dataclass(frozen=True, eq=False)
class Obligation:
    """The code raises unless the formula holds. `says` tells what and where, for a person."""

    formula: Term
    says: str
    file: str | None = None
    line: int | None = None

    def under(self, *premises: Term) -> Obligation:
        return replace(self, formula=all_of(*premises) >> self.formula) if premises else self


@dataclass(frozen=True, eq=False)
class Head:
    """The head of a loop. Its first child is one round, and its second is all that follows.

    In a round, each cell that holds data holds a variable instead. `starts` gives the values that
    these have before the loop. `rest` is the one that the loop empties.
    """

    name: str
    starts: dict[Term, Term]
    rest: Term | None
    lists: frozenset[Term]
    changing: set[Term] = field(default_factory=set)


class RoundEnds(BaseException):
    """A leaf: the loop goes round `again` with these values, or is left by `break`."""

    def __init__(self, head: Head, values: dict[Term, Term], *, again: bool) -> None:
        self.head, self.values, self.again = head, values, again
        head.changing.update(x for x, value in values.items() if value is not x)


Event: TypeAlias = Test | Coin | Draw | Obligation | Head
_E = TypeVar("_E", bound=Event)


class Node(NamedTuple):
    event: Event
    first: Tree
    second: Tree | None


Tree: TypeAlias = Node | RoundEnds | Term


@dataclass
class Run:
    """One path. It follows its script, and takes the first child at each later fork."""

    script: Sequence[tuple[Event, bool]]
    path: list[tuple[Event, bool]] = field(default_factory=list)
    #: What it has made, and so may change.
    objects: list[Mutable] = field(default_factory=list)
    #: The relations that it has built, and not yet yielded or returned.
    unused: set[Stated] = field(default_factory=set)


class Explorer:
    def __init__(self) -> None:
        #: The run under way comes last, after those that wait for its result.
        self.runs: list[Run] = []
        self._count = 0

    def explore(self, code: Callable[[], Value], script: Sequence[tuple[Event, bool]] = ()) -> Tree:
        self._count += 1
        if self._count > MAX_RUNS:
            raise UnreadableError(f"the code takes more than {MAX_RUNS} paths")
        waiting = [(x, {**x.cells}) for run in self.runs for x in run.objects]
        self.runs.append(run := Run(script))
        try:
            tree: Tree = code()
        except RoundEnds as leaf:
            tree = leaf
        finally:
            self.runs.pop()
            for x, cells in waiting:
                x.cells = cells
        if run.unused:
            raise UnreadableError("a relation is built, but is neither yielded nor returned")
        for i in reversed(range(len(script), len(run.path))):
            event, _ = run.path[i]
            forks = isinstance(event, Test | Coin | Head)
            other = self.explore(code, [*run.path[:i], (event, False)]) if forks else None
            tree = Node(event, tree, other)
        return tree

    def meet(self, event: _E) -> tuple[_E, bool]:
        """The event, with the variables that it had on earlier paths, and the side to take."""
        run = self.runs[-1]
        step = run.script[len(run.path)] if len(run.path) < len(run.script) else (event, True)
        run.path.append(step)
        return step  # type: ignore[return-value]
