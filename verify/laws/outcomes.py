"""The law of (M, N, w) under Simulated, from the real step rule, with equal states merged."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from smsp_ref.offline import Place, Step
from smsp_ref.oracles import EMPTY, Element, Subset, Value

from ..arithmetic.numbers import Number
from .walk import Law, Products, merged

StepLaw: TypeAlias = Callable[[Subset, Subset], Law[Step]]
Weights: TypeAlias = tuple[tuple[int, Value], ...]
# Endings as a list of their M beside a list of their N: a step then rebuilds one list at most.
Columns: TypeAlias = tuple[list[Weights], list[Weights]]


class Ending(NamedTuple):
    """How a run ends: M and N, as (element, weight) in the order of processing."""

    M: Weights
    N: Weights


class Endings:
    """Every ending with its probability. Endings of equal probability form one group.

    A step depends only on M and the unprocessed elements, so the real code runs once for each
    such pair. Steps that leave M and N alone are merged.
    """

    def __init__(self, E: Subset, step_law: StepLaw) -> None:
        self._step_law = step_law
        self._products = Products(len(E))
        self._known: dict[tuple[Subset, Subset], dict[int, Columns]] = {}
        by_code = self._from(EMPTY, E)
        self.groups = [(self._products.product(code), *both) for code, both in by_code.items()]
        self._known.clear()

    def law(self) -> Law[Ending]:
        groups = ((map(Ending, Ms, Ns), chance) for chance, Ms, Ns in self.groups)
        return merged((ending, chance) for endings, chance in groups for ending in endings)

    def _from(self, M: Subset, rest: Subset) -> dict[int, Columns]:
        if not rest:
            return {0: ([()], [()])}
        if (M, rest) not in self._known:
            groups = self._known[M, rest] = {}
            for (u, place, weight), chance in merged(
                (_effect(step), chance) for step, chance in self._step_law(M, rest).items()
            ).items():
                later = self._from(M | {u} if place is Place.M else M, rest - {u})
                factor, entry = self._products.code(chance), ((u, weight),)
                for code, (Ms, Ns) in later.items():
                    all_Ms, all_Ns = groups.setdefault(code + factor, ([], []))
                    all_Ms += [entry + in_M for in_M in Ms] if place is Place.M else Ms
                    all_Ns += [entry + in_N for in_N in Ns] if place is Place.N else Ns
        return self._known[M, rest]


def _effect(step: Step) -> tuple[Element, Place | None, Value]:
    kept = step.place in (Place.M, Place.N)
    return (step.u, step.place, step.weight) if kept else (step.u, None, 0)


def histories(E: Subset, step_law: StepLaw) -> list[tuple[Sequence[Step], Number]]:
    """Every whole sequence of steps, with its probability."""
    runs: list[tuple[tuple[Step, ...], Subset, Subset, Number]] = [((), EMPTY, E, 1)]
    for _ in E:
        runs = [
            ((*steps, s), M | {s.u} if s.place is Place.M else M, rest - {s.u}, so_far * chance)
            for steps, M, rest, so_far in runs
            for s, chance in step_law(M, rest).items()
        ]
    return [(steps, chance) for steps, _, _, chance in runs]
