"""A small clause-learning solver that keeps its reasons.

A literal is a signed number. A clause lists literals that cannot all be true.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Container, Sequence
from dataclasses import dataclass
from typing import NamedTuple

MAX_CONFLICTS = 20_000


class NoProofError(Exception):
    """The search found no proof. The step may still be right."""


@dataclass(eq=False)
class Clause:
    literals: list[int]
    #: Why a learnt clause holds: its literals force these in turn, which violate the `conflict`.
    chain: Sequence[Forced] = ()
    conflict: Clause | None = None


class Forced(NamedTuple):
    literal: int
    reason: Clause


def refutation(
    clauses: Sequence[Clause],
    theory: Callable[[list[int]], Clause | None],
    troublesome: Container[int],
) -> list[Forced | Clause]:
    """Forced literals and learnt clauses, each after what it needs, and last a violated clause.

    `theory` is given a full assignment, and finds a further clause that it violates. Where there is
    a choice, the literals that are `troublesome` to it are avoided.
    """
    search = _Search(clauses)
    for _ in range(MAX_CONFLICTS):
        while not (conflict := search.propagate()) and search.decide(troublesome):
            pass
        if not conflict:
            if not (conflict := theory(search.trail)):
                raise NoProofError("the facts do not give the goal")
            search.store(conflict)
        if not search.learn(conflict):
            return _pruned(search.events, conflict)
    raise NoProofError(f"resolution gave up after {MAX_CONFLICTS:,} conflicts")


class _Search:
    def __init__(self, clauses: Sequence[Clause]) -> None:
        #: The true literals, in order.
        self.trail: list[int] = []
        #: What holds whatever is decided.
        self.events: list[Forced | Clause] = []
        self._decisions: list[int] = []
        self._level: dict[int, int] = {}
        self._reason: dict[int, Clause] = {}
        self._holding: defaultdict[int, list[Clause]] = defaultdict(list)
        self._unvisited, self._propagated = list(reversed(clauses)), 0
        self._activity = dict.fromkeys((abs(x) for c in clauses for x in c.literals), 0.0)
        self._order, self._bump = iter(self._activity), 1.0
        for clause in clauses:
            self.store(clause)

    def store(self, clause: Clause) -> None:
        for x in dict.fromkeys(clause.literals):
            self._holding[x].append(clause)

    def propagate(self) -> Clause | None:
        """Assign all that is forced, until a clause is violated."""
        while self._unvisited:
            if self._is_violated(clause := self._unvisited.pop()):
                return clause
        while self._propagated < len(self.trail):
            self._propagated += 1
            for clause in self._holding[self.trail[self._propagated - 1]]:
                if self._is_violated(clause):
                    return clause
        return None

    def decide(self, troublesome: Container[int]) -> bool:
        """Assign one more variable, if one is left."""
        for x in self._order:
            if x not in self._level and -x not in self._level:
                self._decisions.append(len(self.trail))
                self._assign(x if -x in troublesome and x not in troublesome else -x)
                return True
        return False

    def learn(self, conflict: Clause) -> bool:
        """Learn a clause and jump back. False if no decision is to blame."""
        level = self._level
        self._back_to(last := max((level[x] for x in conflict.literals), default=0))
        if not last:
            return False
        cut, chain = {x for x in conflict.literals if level[x]}, []
        for x in (x for x in reversed(self.trail) if x in cut):
            self._activity[abs(x)] += self._bump
            if sum(level[y] == last for y in cut) == 1:
                break
            cut.update(y for y in self._reason[x].literals if y != -x and level[y])
            cut.remove(x)
            chain.append(Forced(x, self._reason[x]))
        self.store(learnt := Clause(sorted(cut), chain[::-1], conflict))
        self.events.append(learnt)
        self._back_to(max((level[y] for y in cut if y != x), default=0))
        self._unvisited, self._propagated = [learnt], len(self.trail)
        self._order = iter(sorted(self._activity, key=lambda x: -self._activity[x]))
        self._bump *= 1.03
        return True

    def _assign(self, x: int) -> None:
        self._level[x] = len(self._decisions)
        self.trail.append(x)

    def _is_violated(self, clause: Clause) -> bool:
        """If the clause forces a literal instead, that is assigned."""
        undecided = None
        for x in clause.literals:
            if x not in self._level:
                if -x in self._level or undecided not in (None, x):
                    return False
                undecided = x
        if undecided is None:
            return True
        self._assign(-undecided)
        self._reason[-undecided] = clause
        if not self._decisions:
            self.events.append(Forced(-undecided, clause))
        return False

    def _back_to(self, level: int) -> None:
        while len(self._decisions) > level:
            start = self._decisions.pop()
            for x in self.trail[start:]:
                del self._level[x]
            del self.trail[start:]


def _pruned(events: list[Forced | Clause], last: Clause) -> list[Forced | Clause]:
    """Only the events that the last clause needs."""
    kept: list[Forced | Clause] = [last]
    clauses, literals = {last}, set(last.literals)
    for event in reversed(events):
        if isinstance(event, Forced) and event.literal in literals:
            used, local = [event.reason], {-event.literal}
        elif isinstance(event, Clause) and event.conflict and event in clauses:
            used = [event.conflict, *(reason for _, reason in event.chain)]
            local = {*event.literals, *(y for x, _ in event.chain for y in (x, -x))}
        else:
            continue
        kept.append(event)
        clauses.update(used)
        literals.update(x for clause in used for x in clause.literals if x not in local)
    return kept[::-1]
