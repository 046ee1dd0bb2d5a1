"""Running the online algorithm on real data, beside its baselines."""

from __future__ import annotations

import operator
import statistics
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

from .chance import SeededChance
from .functions.base import check_labels
from .functions.sums import LinearFunction
from .guard import Guard
from .inputs.labels import distinct, read_labels
from .interval import mean_interval
from .lazy import LazyGreedy, lazy_greedy
from .online import MonotoneOnline, Online
from .oracles import EMPTY, Element, IndependenceOracle, Subset, ValueOracle, fit_chain, gain_chain
from .planning import Plan
from .planning import plan as default_plan
from .ties import RandomTies
from .values import whole

# The optimum is found by listing the independent sets.
MAX_N_FOR_OPTIMUM = 16


class Arrival(NamedTuple):
    """What became of one element in a traced trial.

    `gain` is what it adds to Greedy's solution: in M for an element of the sample, and when Greedy
    is run on M + u for a later one. It is None if Greedy rejects the element. A `candidate` is in
    N, and only a candidate has a `weight` above 0.
    """

    element: Element
    sampled: bool
    gain: float | None
    candidate: bool
    weight: float
    selected: bool


@dataclass(frozen=True)
class Trials:
    """The result of `run`. Calls are means over the trials, and `selected` is from the first.

    `baseline` is the mean value, in the same orders, of taking each arrival that fits and gains.
    """

    plan: Plan
    seed: int
    selected: list[Element]
    values: list[float]
    greedy: float
    optimum: float | None
    value_calls: float
    independence_calls: float
    # No independent set is worth more.
    _ceiling: float = field(default=0.0, repr=False, compare=False)
    baseline: float | None = None
    trace: list[Arrival] | None = field(default=None, repr=False)

    @property
    def mean(self) -> float:
        """The mean value of the output."""
        return statistics.fmean(self.values)

    @property
    def interval(self) -> tuple[float, float] | None:
        """A 95% confidence interval for the mean; None for one trial."""
        if len(self.values) < 2:
            return None
        return mean_interval(self.values, self._ceiling or self.optimum or 0.0)

    def __str__(self) -> str:
        interval = (
            " (95% interval {:.6g} to {:.6g})".format(*self.interval) if self.interval else ""
        )
        plain_rule = "(online: take each arrival that fits and gains; it has no guarantee)"
        rows = {
            "plan": str(self.plan),
            "selected": (", ".join(map(str, self.selected)) or "nothing") + " (in the first trial)",
            "mean": f"{self.mean:.6g}{interval}, trials {len(self.values)}, seed {self.seed}",
            "baseline": None if self.baseline is None else f"{self.baseline:.6g} {plain_rule}",
            "greedy": f"{self.greedy:.6g} (offline)",
            "optimum": None if self.optimum is None else f"{self.optimum:.6g}",
            "calls": f"{self.value_calls:.1f} for values and {self.independence_calls:.1f} for "
            "independence, in a mean trial",
        }
        return "\n".join(f"{name:<9} {text}" for name, text in rows.items() if text)


def run(
    elements: Iterable[Element],
    f: ValueOracle,
    independent: IndependenceOracle,
    *,
    plan: Plan | None = None,
    trials: int = 100,
    seed: int = 0,
    on_trial: Callable[[], object] | None = None,
    trace: bool = False,
) -> Trials:
    """Offer the elements to the online algorithm in `trials` random orders.

    The same seed and the same order of `elements` give the same result. Without a `plan`, the
    best one for a general f is used. `on_trial` is called after each trial. With `trace`, the
    result lists the arrivals of the first trial.
    """
    trials = whole(trials, "trials", least=1)
    seed = operator.index(seed) if hasattr(seed, "__index__") else seed
    elements = read_labels(elements)
    distinct(elements, "the element")
    check_labels(f, elements)
    plan = plan or default_plan(independent)
    algorithm: Callable[..., Online] = (
        MonotoneOnline if plan.monotone else partial(Online, sample_rate=plan.sample_rate)
    )
    chance = SeededChance(seed)
    # Online guards its own oracles; this guard counts the calls and checks the baselines' values.
    meter = Guard()
    meter.arrived.update(elements)
    checked, oracle = meter.function(f), meter.matroid(independent)
    # The baseline's calls are not the algorithm's, so they go through another guard.
    aside = Guard()
    aside.arrived = meter.arrived
    uncounted = aside.function(f)
    outputs, baselines, arrivals = [], [], None
    for _ in range(trials):
        ties = RandomTies(chance)
        setting = (len(elements), checked, oracle, plan.linear, plan.p)
        online = algorithm(*setting, chance=chance, ties=ties)
        order = chance.shuffled(elements)
        outputs.append([u for u in order if online.offer(u)])
        if not independent(frozenset(outputs[-1])):
            raise ValueError(f"{plan.linear.name} took a dependent set; see `smsp audit`")
        baselines.append(float(uncounted(_all_that_fits_and_gains(order, uncounted, independent))))
        if trace and arrivals is None:
            greedy = LazyGreedy(online.L, uncounted, independent, ties)
            arrivals = _arrivals(order, online, greedy, uncounted)
        if on_trial:
            on_trial()
    value_calls, independence_calls = meter.value_calls, meter.independence_calls
    optimum = None
    if len(elements) <= MAX_N_FOR_OPTIMUM:
        optimum = float(max(map(checked, _independent_sets(elements, independent))))
    return Trials(
        plan=plan,
        seed=seed,
        selected=outputs[0],
        values=[float(checked(frozenset(output))) for output in outputs],
        greedy=float(checked(frozenset(lazy_greedy(elements, checked, independent)))),
        optimum=optimum,
        value_calls=value_calls / trials,
        independence_calls=independence_calls / trials,
        _ceiling=_ceiling(elements, checked, independent) if optimum is None else optimum,
        baseline=statistics.fmean(baselines),
        trace=arrivals,
    )


def _all_that_fits_and_gains(
    order: list[Element], f: ValueOracle, independent: IndependenceOracle
) -> Subset:
    gains, room, taken = gain_chain(f), fit_chain(independent), list[Element]()
    for u in order:
        if room.fits(u, len(taken)) and gains.gain(u, len(taken)) > 0:
            taken.append(u)
            gains.add(u)
            room.add(u)
            if room.is_full():
                break
    return frozenset(taken)


def _arrivals(
    order: list[Element], online: Online, greedy: LazyGreedy, f: ValueOracle
) -> list[Arrival]:
    """Online keeps no gain that it does not use, so `greedy`, on the same sample, is asked."""
    chain, gains = gain_chain(f), dict[Element, float]()
    for size, u in enumerate(online.M):
        gains[u] = float(chain.gain(u, size))
        chain.add(u)
    for u in online.w:
        if (gain := greedy.gain_if_accepted(u)) is not None:
            gains[u] = float(gain)
    w, N, selected = online.w, online.N, set(online.selected)
    return [
        Arrival(u, u not in w, gains.get(u), u in N, float(w.get(u, 0)), u in selected)
        for u in order
    ]


def _ceiling(elements: list[Element], f: ValueOracle, independent: IndependenceOracle) -> float:
    """By submodularity, no element adds more than it does alone."""
    alone = LinearFunction(zip(elements, gain_chain(f).first_gains(elements), strict=True))
    return float(f(EMPTY) + alone(frozenset(lazy_greedy(elements, alone, independent))))


def _independent_sets(elements: Sequence[Element], independent: IndependenceOracle) -> list[Subset]:
    sets = [EMPTY]
    for u in elements:
        sets += [S | {u} for S in sets if independent(S | {u})]
    return sets
