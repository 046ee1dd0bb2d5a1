"""The laws of Online and of Simulated with its Linear, in the paper's own claims.

On an instance, Linear is a probe that depends on the order. In a proof for every n it is any
randomised algorithm, and the tie order is any fixed one.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import smsp_ref
from smsp_ref import Chance
from smsp_ref.oracles import Subset, Value

from ..arithmetic.numbers import Number
from ..laws.streaming import Observation, Recorder, online_law, simulated_law, stream
from ..laws.walk import Law, law_of, mean, merged, random_subset
from .case import Case
from .runs import instance_of, online_of, shared


def each_form(case: Case) -> Iterator[Case]:
    """A proof for every n takes Linear both behind Algorithm 10 and bare. The probe runs bare."""
    yield case


def online_runs(case: Case, p: Number, **form: bool) -> Law[Observation]:
    """Every arrival order and every coin."""

    def law() -> Law[Observation]:
        return online_law(online_of(case), instance_of(case), p, **form)

    return shared(case, ("streamed", p, *form), law)


def simulated_runs(case: Case, **form: bool) -> Law[Observation]:
    """Every coin, and every order in which Linear is fed."""
    simulated = smsp_ref.monotone_simulated if case.monotone else smsp_ref.simulated

    def law() -> Law[Observation]:
        return simulated_law(simulated, instance_of(case), case.p, **form)

    return shared(case, ("simulated", *form), law)


def online_samples(case: Case) -> Law[Subset]:
    """The law of L under Online."""
    runs = online_runs(case, case.p).items()
    return merged((case.E.difference(dict(seen.fed)), chance) for seen, chance in runs)


def samples(case: Case, rate: Number) -> Law[Subset]:
    """The law of a set that holds each element with this chance, independently."""
    return law_of(lambda chance: random_subset(chance, range(case.n), rate))


class InOnline(NamedTuple):
    """A Linear, and the law of Online's output with it."""

    name: str
    outputs: Law[Subset]

    def chance(self, event: Callable[[Subset], bool]) -> Value:
        return mean(self.outputs, lambda output: 1 if event(output) else 0)


def each_independent_linear(case: Case, careful: bool) -> Iterator[InOnline]:
    """Each Linear that keeps its own set independent; unless `careful`, any Linear."""
    for wrapped in (True, False):
        recorder = Recorder(knows_matroid=wrapped)
        if not careful:
            recorder.linear = type("Careless", (recorder.linear,), {"independent": lambda *_: True})
        name = "behind Algorithm 10" if wrapped else "bare"
        yield InOnline(name, law_of(partial(_output, case, recorder)))


def _output(case: Case, recorder: Recorder, chance: Chance) -> Subset:
    def order(_: object) -> Sequence[int]:
        return chance.shuffled(range(case.n))

    _, seen = stream(online_of(case), instance_of(case), case.p, recorder, chance, case.ties, order)
    return seen.output
