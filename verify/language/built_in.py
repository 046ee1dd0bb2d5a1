"""A built-in Linear in the paper's own claims: alone, or within the reduction."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from smsp_ref import Linear
from smsp_ref.matroids.classes import is_laminar, is_unitary_partition
from smsp_ref.oracles import Subset, Value

from ..arithmetic.numbers import Number
from ..instances.instance import Instance
from ..laws.model import Outcome
from ..laws.selection import Game, heaviest_basis, law_in_reduction, marginals, selection_law
from ..laws.walk import mean
from .case import Case, assume
from .runs import instance_of, shared


def has_a_laminar_matroid(instance: Instance) -> bool:
    return is_laminar(instance.independent)


def has_a_unitary_partition(instance: Instance) -> bool:
    return is_unitary_partition(instance.independent)


def _only_if(case: Case, premise: Callable[[Instance], bool]) -> Iterator[Case]:
    assume(shared(case, premise, lambda: premise(instance_of(case))))
    yield case


def if_laminar(case: Case) -> Iterator[Case]:
    """The case, if its matroid is laminar. What a loop over this states has that premise."""
    return _only_if(case, has_a_laminar_matroid)


def if_unitary_partition(case: Case) -> Iterator[Case]:
    """The same for a unitary partition matroid, which may have loops."""
    return _only_if(case, has_a_unitary_partition)


class Selection(NamedTuple):
    """What Linear takes from the arrivals, over all of their orders and all coins."""

    arrivals: Subset
    outputs: list[Subset]
    #: The mean of a function of the output.
    mean: Callable[[Callable[[Subset], Value]], Value]
    chance: Callable[[int], Number]
    weight: Callable[[int], Value]
    weight_of: Callable[[Subset], Value]
    #: The greatest weight of an independent set of arrivals.
    heaviest: Value
    #: Whether an arrival is in the greedy basis: the heavier arrivals do not span it.
    is_best: Callable[[int], bool]


def each_selection(case: Case, linear: type[Linear]) -> Iterator[Selection]:
    """Linear alone. A proof for every n takes all weights, and every subset of E as the arrivals.

    A sweep takes E, since a subset of it is a smaller instance.
    """
    w = instance_of(case).linear_weights
    game = Game(linear, case.independent, range(case.n), w, case.ties)
    law = shared(case, (selection_law, linear), lambda: selection_law(game))
    best = heaviest_basis(case.independent, w, case.E)

    def weight_of(S: Subset) -> Value:
        return sum(w[u] for u in S)

    yield Selection(
        arrivals=case.E,
        outputs=[*law],
        mean=lambda g: mean(law, g),
        chance=marginals(law, case.n).__getitem__,
        weight=w.__getitem__,
        weight_of=weight_of,
        heaviest=weight_of(best),
        is_best=best.__contains__,
    )


def mean_with_equal_weights(
    case: Case, linear: type[Linear], arrivals: Subset, g: Callable[[Subset], Value]
) -> Value:
    """E g(Q), if Linear alone is offered these elements, each with the weight 1."""
    w = [int(u in arrivals) for u in range(case.n)]
    return mean(law_in_reduction(linear, instance_of(case).independent, arrivals, w), g)


def simulated_mean(
    case: Case, linear: type[Linear], g: Callable[[Outcome, Subset], Value]
) -> Value:
    """E g(outcome, output) of Simulated with this Linear."""
    return shared(case, (simulated_mean, linear, g), lambda: case.mean_output(g, linear))


def online_mean(
    case: Case, linear: type[Linear], g: Callable[[Subset], Value], p: Number | None = None
) -> Value:
    """E g(output) of Online with this Linear, at the case's p or at a given one.

    A sweep takes Simulated's, which has the same law.
    """
    value = case.mean_output(lambda _, output: g(output), linear)
    return value if p is None else case.at(value, p)


def online_value(case: Case, linear: type[Linear], p: Number | None = None) -> Value:
    """The same for f(output)."""
    value = shared(case, (online_value, linear), lambda: online_mean(case, linear, case.f))
    return value if p is None else case.at(value, p)
