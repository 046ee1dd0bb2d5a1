"""The runs of Appendix C, in the paper's own claims."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import NamedTuple

from smsp_ref import Run, SeededChance, coupled_online, coupled_simulated
from smsp_ref.literal import solution, tried
from smsp_ref.oracles import Subset, Value

from ..laws.streaming import Feed, Recorder
from .case import Case
from .quantifiers import each_membership
from .runs import shared

EVERY_F_UP_TO = 4


class Coupled(NamedTuple):
    run: Run
    fed: Feed

    @property
    def passed(self) -> Subset | list[int]:
        """The set of the elements that Linear saw; a list, if it saw one twice."""
        seen = [u for u, _ in self.fed]
        return frozenset(seen) if len(set(seen)) == len(seen) else seen

    def weight_passed(self, u: int) -> Value:
        return dict(self.fed)[u]


def coupled_runs(case: Case, L: Subset, F: Subset) -> tuple[Coupled, Coupled]:
    """Algorithms 8 and 9, each with what it passed to Linear."""
    # The order in which Linear is fed does not matter here, so any one will do.
    recorder, chance = shared(case, Recorder, lambda: (Recorder(takes=False), SeededChance(0)))

    def observe(algorithm: Callable[..., Run]) -> Coupled:
        inputs = (range(case.n), case.f, case.independent, recorder.linear, L, F)
        run = algorithm(*inputs, ties=case.ties, chance=chance)
        return Coupled(run, recorder.observed((), ()).fed)

    def both() -> tuple[Coupled, Coupled]:
        # Algorithm 9 goes first, as its comparisons settle those of Algorithm 8 in a proof.
        simulated = observe(coupled_simulated)
        return observe(coupled_online), simulated

    return shared(case, (coupled_runs, L, F), both)


def each_coupling(case: Case) -> Iterator[tuple[Subset, Subset, Coupled, Coupled]]:
    """Each L and F, with the runs of Algorithms 8 and 9. A large sweep takes only two sets F."""
    halves = [frozenset(range(start, case.n, 2)) for start in (0, 1)]
    for L in each_membership(case):
        for F in each_membership(case, halves if case.n > EVERY_F_UP_TO else None):
            online, simulated = coupled_runs(case, L, F)
            yield frozenset(u for u in case.E if u in L), F, online, simulated


class GreedyRun(NamedTuple):
    output: Subset
    #: The set M_u + u if Greedy tried to add u to M_u, and else ∅.
    tried: Callable[[int], Subset]


def greedy_run(case: Case, A: Subset, stolen: Subset) -> GreedyRun:
    """Greedy(A, stolen)."""

    def run() -> GreedyRun:
        inputs = (sorted(A), case.f, case.independent, case.ties, stolen)
        return GreedyRun(frozenset(solution(*inputs)), cache(partial(tried, *inputs)))

    return shared(case, (greedy_run, A, stolen), run)
