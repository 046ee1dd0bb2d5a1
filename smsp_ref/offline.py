"""Algorithms 2, 4 and 6: the offline twins that the analysis studies.

Each is one step, repeated. A step sees only M and the unprocessed elements, which lets the
exact engine merge equal states. Nothing here calls Greedy or Online.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from enum import Enum
from typing import NamedTuple, TypeAlias

from .chance import (
    HALF,
    Chance,
    Probability,
    SeededChance,
    check_p,
    check_sample_rate,
    refuse_sample_rate,
)
from .linear.base import Linear
from .oracles import EMPTY, Element, IndependenceOracle, Subset, Value, ValueOracle
from .partial import PartialMSP, start_linear
from .ties import RandomTies, TieOrder
from .values import plain_valued


class Place(Enum):
    """Where a processed element goes."""

    M = "M"
    N = "N"
    N_0 = "N_0"
    NOWHERE = "nowhere"


class Step(NamedTuple):
    """The fate of u: its gain f(u | M), its place, and its final weight w(u)."""

    u: Element
    gain: Value
    place: Place
    weight: Value


class Run(NamedTuple):
    """The sets and weights of one finished run; `output` is Q ∩ N."""

    M: Subset
    N: Subset
    N_0: Subset
    w: dict[Element, Value]
    output: Subset


class Scene(NamedTuple):
    """What a step may consult."""

    f: ValueOracle
    independent: IndependenceOracle
    ties: TieOrder
    chance: Chance
    p: Probability
    sample_rate: Probability = HALF

    def next_element(self, rest: Sequence[Element], M: Subset) -> tuple[Element, Value]:
        """The unprocessed element of the largest gain, and that gain."""
        base = self.f(M)
        gains = {u: self.f(M | {u}) - base for u in rest}
        u = self.ties.best(gains)
        return u, gains[u]


StepRule: TypeAlias = Callable[[Scene, Sequence[Element], Subset], Step]


def simulated_step(scene: Scene, rest: Sequence[Element], M: Subset) -> Step:
    """One pass through the loop of Algorithm 2."""
    u, gain = scene.next_element(rest, M)
    if scene.independent(M | {u}) and gain >= 0:
        if scene.chance.coin(scene.sample_rate):
            return Step(u, gain, Place.M, gain)
        if scene.chance.coin(scene.p):
            return Step(u, gain, Place.N, gain)
        return Step(u, gain, Place.N_0, 0)
    unsampled = scene.chance.coin(1 - scene.sample_rate)
    return Step(u, gain, Place.N_0 if unsampled else Place.NOWHERE, 0)


def monotone_step(scene: Scene, rest: Sequence[Element], M: Subset) -> Step:
    """One pass through the loop of Algorithm 4."""
    u, gain = scene.next_element(rest, M)
    if scene.independent(M | {u}):
        return Step(u, gain, Place.M if scene.chance.coin(scene.p) else Place.N, gain)
    return Step(u, gain, Place.N_0 if scene.chance.coin(1 - scene.p) else Place.NOWHERE, 0)


def middle_step(scene: Scene, rest: Sequence[Element], M: Subset) -> Step:
    """One pass through the loop of Algorithm 6."""
    u, gain = scene.next_element(rest, M)
    if scene.chance.coin((1 + scene.p) / 2) and scene.independent(M | {u}) and gain >= 0:
        return Step(u, gain, Place.M if scene.chance.coin(1 / (1 + scene.p)) else Place.N, gain)
    return Step(u, gain, Place.NOWHERE, gain)


class Placement(NamedTuple):
    """Where the loop has put the n elements. `passed` is N ∪ N_0, and L holds all the others."""

    n: int
    M: Subset
    N: Subset
    passed: list[Element]
    w: dict[Element, Value]
    L: list[Element]


def main_loop(rule: StepRule, scene: Scene, elements: Iterable[Element]) -> Placement:
    """Repeat the step until every element is processed."""
    rest = list(elements)
    n, M, N = len(rest), EMPTY, EMPTY
    passed: list[Element] = []
    w: dict[Element, Value] = {}
    L: list[Element] = []
    while rest:
        u, _, place, weight = rule(scene, rest, M)
        rest.remove(u)
        w[u] = weight
        if place is Place.M:
            M = M | {u}
        if place is Place.N:
            N = N | {u}
        if place is Place.N or place is Place.N_0:
            passed.append(u)
        else:
            L.append(u)
    return Placement(n, M, N, passed, w, L)


def feed(
    selector: Linear | PartialMSP, A: Iterable[Element], w: Mapping[Element, Value], chance: Chance
) -> Subset:
    """What Linear takes, if it is offered A in a uniformly random order."""
    Q = set()
    for u in chance.shuffled(A):
        if selector.offer(u, w.get(u, 0)):
            Q.add(u)
    return frozenset(Q)


def finish(placement: Placement, scene: Scene, linear: type[Linear]) -> Run:
    """The last two lines: Linear sees N ∪ N_0 in a random order, and the output is Q ∩ N."""
    linear.require(scene.independent)
    n, M, N, passed, w, L = placement
    selector = start_linear(linear, n, L, scene.independent, scene.chance, scene.ties)
    Q = feed(selector, passed, w, scene.chance)
    return Run(M, N, frozenset(passed) - N, w, Q & N)


def _scene(
    f: ValueOracle,
    independent: IndependenceOracle,
    p: Probability,
    chance: Chance | None,
    ties: TieOrder | None,
    sample_rate: Probability = HALF,
) -> Scene:
    check_p(p)
    check_sample_rate(sample_rate)
    chance = chance or SeededChance()
    return Scene(plain_valued(f), independent, ties or RandomTies(chance), chance, p, sample_rate)


def simulated(
    elements: Iterable[Element],
    f: ValueOracle,
    independent: IndependenceOracle,
    linear: type[Linear],
    p: Probability,
    *,
    chance: Chance | None = None,
    ties: TieOrder | None = None,
    sample_rate: Probability = HALF,
) -> Run:
    """Algorithm 2. Its M and output have the same joint law as those of `Online`."""
    scene = _scene(f, independent, p, chance, ties, sample_rate)
    return finish(main_loop(simulated_step, scene, elements), scene, linear)


def monotone_simulated(
    elements: Iterable[Element],
    f: ValueOracle,
    independent: IndependenceOracle,
    linear: type[Linear],
    p: Probability,
    *,
    chance: Chance | None = None,
    ties: TieOrder | None = None,
    sample_rate: None = None,
) -> Run:
    """Algorithm 4. For monotone f it has the same law as `MonotoneOnline`."""
    refuse_sample_rate(sample_rate)
    scene = _scene(f, independent, p, chance, ties, sample_rate=p)
    return finish(main_loop(monotone_step, scene, elements), scene, linear)


def middle(
    elements: Iterable[Element],
    f: ValueOracle,
    independent: IndependenceOracle,
    p: Probability,
    *,
    chance: Chance | None = None,
    ties: TieOrder | None = None,
) -> tuple[Subset, Subset]:
    """Algorithm 6: the sets M and N, with the same joint law as in `simulated`."""
    placement = main_loop(middle_step, _scene(f, independent, p, chance, ties), elements)
    return placement.M, placement.N
