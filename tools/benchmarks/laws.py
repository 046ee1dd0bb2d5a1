"""Exact laws at p = 1/3, against the plain ways to compute them."""

import random
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import combinations

from smsp_ref import Chance, CoverageFunction, CutFunction, FixedTies, Online, UniformMatroid
from smsp_ref.linear.first_fit import FirstFit
from smsp_ref.oracles import EMPTY, Subset, Value
from verify import Instance
from verify.laws.model import Model
from verify.laws.outcomes import Endings, Weights
from verify.laws.walk import law_of, mean
from verify.measures.expectations import expectations

from .common import random_sets, same, timed

P = Fraction(1, 3)


def _instances(n: int) -> dict[str, Instance]:
    draws, matroid = random.Random(0), UniformMatroid(range(n), n // 2)
    edges = [(a, b, draws.randrange(10)) for a, b in combinations(range(n), 2)]
    functions = {"coverage": CoverageFunction(random_sets(n, 60)), "cut": CutFunction(edges)}
    return {name: Instance.of(range(n), f, matroid) for name, f in functions.items()}  # type: ignore[arg-type]


def _every_order_and_coin(instance: Instance) -> Value:
    E, ties = range(instance.n), FixedTies(range(instance.n))

    def run(chance: Chance) -> Value:
        online = Online(
            len(E), instance.f, instance.independent, FirstFit, P, chance=chance, ties=ties
        )
        return instance.f(frozenset(filter(online.offer, chance.shuffled(E))))

    return mean(law_of(run), lambda value: value)


def _all_six_means(instance: Instance) -> Value:
    return expectations(Model.of(instance, p=P), FirstFit, "simulated")["f(output)"]


def _plain_recursion(instance: Instance) -> dict[tuple[Weights, Weights], Fraction]:
    f, law = instance.f, defaultdict[tuple[Weights, Weights], Fraction](Fraction)
    to_M, to_N, to_neither = Fraction(1, 2), P / 2, (1 - P) / 2

    def go(M: Subset, in_M: Weights, in_N: Weights, rest: Subset, chance: Fraction) -> None:
        if not rest:
            law[in_M, in_N] += chance
            return
        u = max(sorted(rest), key=lambda u: f(M | {u}))
        gain, rest = f(M | {u}) - f(M), rest - {u}
        if instance.independent(M | {u}) and gain >= 0:
            go(M | {u}, (*in_M, (u, gain)), in_N, rest, chance * to_M)
            go(M, in_M, (*in_N, (u, gain)), rest, chance * to_N)
            chance *= to_neither
        go(M, in_M, in_N, rest, chance)

    go(EMPTY, (), (), frozenset(range(instance.n)), Fraction(1))
    return law


def _merged(instance: Instance) -> Endings:
    model = Model.of(instance, p=P)
    return Endings(model.E, model.step)


def measure() -> Iterator[str]:
    yield from _expectations()
    yield from _endings()


def _expectations() -> Iterator[str]:
    for name, instance in _instances(7).items():
        fast, ours = timed(partial(_all_six_means, instance), 3)
        slow, walked = timed(partial(_every_order_and_coin, instance))
        same(ours, walked)
        yield (
            f"expectations at n = 7, {name}: {fast:.3f} s; every order and coin {slow:.1f} s: "
            f"{slow / fast:.0f} times as fast"
        )


def _endings() -> Iterator[str]:
    for name, instance in _instances(12).items():
        fast, endings = timed(partial(_merged, instance), 3)
        slow, law = timed(partial(_plain_recursion, instance), 3)
        same(endings.law(), law)
        yield (
            f"law of (M, N, w) at n = 12, {name}, {len(law):,} outcomes: {fast:.2f} s; "
            f"plain recursion {slow:.2f} s: {slow / fast:.1f} times as fast"
        )
