"""Algorithms 8 and 9: Online and Simulated with their coins fixed in advance as sets L and F."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from .chance import Chance, SeededChance
from .linear.base import Linear
from .literal import RerunGreedy
from .offline import Place, Run, Scene, Step, StepRule, finish, main_loop
from .oracles import Element, IndependenceOracle, Subset, Value, ValueOracle
from .partial import start_linear
from .ties import TieOrder
from .values import plain_valued


def coupled_arrival(greedy: RerunGreedy, F: Subset, u: Element) -> tuple[bool, Value]:
    """One pass through the loop of Algorithm 8: whether u joins N, and its weight."""
    gain = greedy.gain_if_accepted(u)
    if gain is not None and u in F:
        return True, gain
    return False, 0


def coupled_online(
    elements: Iterable[Element],
    f: ValueOracle,
    independent: IndependenceOracle,
    linear: type[Linear],
    L: Subset,
    F: Subset,
    *,
    ties: TieOrder,
    chance: Chance | None = None,
) -> Run:
    """Algorithm 8. The elements outside L arrive in the order of `elements`."""
    linear.require(independent)
    elements = list(elements)
    sample = [u for u in elements if u in L]
    greedy = RerunGreedy(sample, plain_valued(f), independent, ties)
    selector = start_linear(
        linear, len(elements), sample, independent, chance or SeededChance(), ties
    )
    N, Q = set(), set()
    w: dict[Element, Value] = {}
    for u in [u for u in elements if u not in L]:
        is_candidate, w[u] = coupled_arrival(greedy, F, u)
        if is_candidate:
            N.add(u)
        if selector.offer(u, w[u]):
            Q.add(u)
    return Run(frozenset(greedy.M), frozenset(N), frozenset(w) - N, w, frozenset(Q & N))


def coupled_rule(L: Subset, F: Subset) -> StepRule:
    """One pass through the loop of Algorithm 9."""

    def step(scene: Scene, rest: Sequence[Element], M: Subset) -> Step:
        u, gain = scene.next_element(rest, M)
        if scene.independent(M | {u}) and gain >= 0:
            if u in L:
                return Step(u, gain, Place.M, gain)
            if u in F:
                return Step(u, gain, Place.N, gain)
            return Step(u, gain, Place.N_0, 0)
        return Step(u, gain, Place.NOWHERE if u in L else Place.N_0, 0)

    return step


def coupled_simulated(
    elements: Iterable[Element],
    f: ValueOracle,
    independent: IndependenceOracle,
    linear: type[Linear],
    L: Subset,
    F: Subset,
    *,
    ties: TieOrder,
    chance: Chance | None = None,
) -> Run:
    """Algorithm 9. Given L and F, it has the same M, N and weights as `coupled_online`."""
    scene = Scene(plain_valued(f), independent, ties, chance or SeededChance(), p=None)
    return finish(main_loop(coupled_rule(L, F), scene, elements), scene, linear)
