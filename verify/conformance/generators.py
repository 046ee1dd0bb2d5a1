"""The inputs of the reduction's algorithms, and a Linear that notes what it is shown."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import cache, partial
from typing import Any

from smsp_ref import FixedTies, Linear
from smsp_ref.oracles import Element, IndependenceOracle, Subset, Value, ValueOracle

from .facts import Facts, same
from .naive import functions, matroids
from .naive.linear import HALF
from .naive.reduction import Problem
from .recorded_chance import Tape
from .size_ladder import LARGE, SMALL, Draft, Size

# Five and seven kinds, so that they pair up in every way.
_MATROIDS = (
    *(matroids.graphic, matroids.uniform, matroids.laminar),
    *(matroids.transversal, matroids.partition),
)
_FUNCTIONS = (
    *(functions.linear, functions.coverage, functions.with_costs, functions.facilities),
    *(functions.coverage, functions.cut, functions.with_costs),
)
_MONOTONE = (functions.coverage, functions.facilities, functions.linear)
#: The literal forms make n² calls.
LITERAL = [*SMALL[:-4], Size(264, 26)]
#: Here it is the gains that run out, and not the room.
ROOMY = Size(320, 320)
FAST = [*SMALL, *[Size(70, 20)] * 3, LARGE, LARGE, ROOMY, Size(1100, 40), Size(560, 270)]
# Where the calls are most, only a quick kind of function will do.
_QUICK: dict[Size, functions.Generator] = {
    LITERAL[-1]: functions.bits_covered,
    FAST[-2]: functions.coverage,
    FAST[-1]: partial(functions.coverage, weighted=False),
}


class Arguments:
    """A problem, with the oracles and the tie order in the forms that the library takes."""

    def __init__(self, draft: Draft, monotone: bool = False) -> None:
        kinds = _MONOTONE if monotone else _FUNCTIONS
        size, generator = Size(draft.n, draft.rank), kinds[draft.number % len(kinds)]
        roomy = size == ROOMY and not monotone
        self.f = (functions.cut if roomy else _QUICK.get(size, generator))(draft).built_in
        plain = matroids.drawn(draft, *([matroids.uniform] if roomy else _MATROIDS))
        self.independent: IndependenceOracle = plain.built_in()
        ranking = draft.notes["ties, the winner first"] = draft.shuffled(draft.elements)
        self.ties = FixedTies(ranking)
        self.problem = Problem(self.f, plain, {u: -i for i, u in enumerate(ranking)})
        # No draw of Algorithm 10 has such a denominator.
        self.p, rate = (Fraction(draft.rng.randrange(1, 10007), 10007) for _ in range(2))
        self._own_rate = not monotone and draft.rng.random() < 0.5
        self.rate = self.p if monotone else rate if self._own_rate else HALF
        draft.notes |= {"p": self.p, "sample rate": self.rate, "order": draft.elements}

    def options(self, tape: Tape, own_ties: bool, takes_rate: bool = True) -> dict[str, Any]:
        """The keywords of a call. What is left out is left to its default."""
        ties = {"ties": self.ties} if own_ties else {}
        rate = {"sample_rate": self.rate} if self._own_rate and takes_rate else {}
        return {"chance": tape, **ties, **rate}


def remembered(f: ValueOracle) -> ValueOracle:
    """f as a plain callable, with a memory for the sets that a literal form asks for again."""
    return cache(lambda S: f(S))


class Spy(Linear):
    """It takes a set that is fixed in advance."""

    wanted: Subset
    offers: list[tuple[Element, Value]]
    keys: dict[Element, Value]

    def offer(self, u: Element, w: Value) -> bool:
        self.offers.append((u, w))
        self.keys[u] = self.key(u, w)
        return u in self.wanted


def spy_for(draft: Draft, knows: bool = False) -> tuple[type[Linear], Subset, list[Spy]]:
    """A kind of spy, the set that it takes, and a list that will hold each copy that starts."""
    wanted, started = frozenset(draft.part(0.7)), list[Spy]()

    class Watched(Spy):
        knows_matroid = knows

        def start(self) -> None:
            self.wanted, self.offers, self.keys = wanted, [], {}
            started.append(self)

    return Watched, wanted, started


def shown(
    started: Sequence[Spy],
    w: dict[Element, Value],
    known: Sequence[Element],
    problem: Problem,
    tape: Tape,
) -> Facts:
    """One Linear ran, on the elements of w in their order, and on the known ones with weight 0."""
    yield same("the number of copies of Linear", len(started), 1)
    (spy,) = started
    yield same("Linear's n", spy.n, len(w) + len(known))
    yield same("whether Linear has the same chance", spy.chance is tape, True)
    yield same("what Linear is offered", [x for x in spy.offers if x[0] in w], [*w.items()])
    others = Counter(x for x in spy.offers if x[0] not in w)
    yield same("the count of the other offers", others, Counter((u, 0) for u in known))
    ranking = sorted(w, key=lambda u: (w[u], problem.priority[u]))
    yield same("Linear's ranking", sorted(w, key=spy.keys.__getitem__), ranking)
