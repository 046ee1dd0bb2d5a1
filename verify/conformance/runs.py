"""`run` against a replay of its trials. `code/online` and `code/chance` judge the parts of that."""

from __future__ import annotations

import statistics
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations
from typing import Any, NamedTuple

import smsp_ref
from smsp_ref import Guard, Matroid, Online, Plan, RandomTies, SeededChance, Trials
from smsp_ref.oracles import Element, Subset

from ..language.claim import Twin
from .facts import Facts, code_claim, listed, same, sampled
from .intervals import interval_is_right
from .naive import functions, matroids
from .naive.linear import HALF
from .naive.reduction import Problem
from .size_ladder import LARGE, SMALL, TINY, Inputs, Size, reach

_SIZES = [*TINY, *SMALL[5:14], Size(16, 3), Size(17, 3), *SMALL[-5:], LARGE, Size(1100, 12)]
_FUNCTIONS = (functions.coverage, functions.cut, functions.with_costs, functions.coverage)
_PLANS: list[dict[str, Any]] = [{"monotone": True, "p": HALF}, {}, {"sharp": True}]
_MATROIDS = (
    *(matroids.graphic, matroids.laminar, matroids.transversal),
    *(matroids.unitary, matroids.uniform),
)


class _Trial(NamedTuple):
    order: list[Element]
    online: Online
    ties: RandomTies


def _replay(
    problem: Problem, matroid: Matroid, plan: Plan, seed: int, meter: Guard, shuffle: bool
) -> Iterator[_Trial]:
    """One trial after the other, all from one generator."""
    E, chance = list(problem.priority), SeededChance(seed)
    for u in E:
        meter.arrive(u)
    setting = (len(E), meter.function(problem.f), meter.matroid(matroid), plan.linear, plan.p)
    while True:
        ties = RandomTies(chance)
        if plan.monotone:
            online: Online = smsp_ref.MonotoneOnline(*setting, chance=chance, ties=ties)
        else:
            online = Online(*setting, chance=chance, ties=ties, sample_rate=plan.sample_rate)
        order = chance.shuffled(E) if shuffle else E
        for u in order:
            online.offer(u)
        yield _Trial(order, online, ties)


def _baseline(problem: Problem, order: Sequence[Element]) -> float:
    taken, value = frozenset[Element](), problem.f(frozenset())
    for u in order:
        if problem.matroid(taken | {u}) and (more := problem.f(taken | {u})) > value:
            taken, value = taken | {u}, more
    return float(value)


def _trace(problem: Problem, trial: _Trial) -> list[tuple[object, ...]]:
    order, online, ties = trial
    problem, M = problem._replace(priority={u: ties.priority(u) for u in order}), online.M
    in_sample = {u: gain for u, place, gain in problem.loop(M, lambda u, fits: "M")}
    gains = {u: float(x) for u, x in [*in_sample.items(), *problem.accepted(M, order[online.X :])]}
    N, w, selected = online.N, online.w, online.selected
    return [
        (u, i < online.X, gains.get(u), u in N, float(w.get(u, 0)), u in selected)
        for i, u in enumerate(order)
    ]


def _optimum(problem: Problem) -> float:
    E = list(problem.priority)
    sets = (S for k in range(len(problem.matroid.basis(E)) + 1) for S in combinations(E, k))
    return float(max(problem.f(frozenset(S)) for S in sets if problem.matroid(S)))


def _ceiling(problem: Problem) -> float:
    """No element adds more than it does alone."""
    base = problem.f(frozenset())
    alone = {u: max(problem.f(frozenset([u])) - base, 0) for u in problem.priority}
    best = problem.matroid.basis(sorted(alone, key=alone.__getitem__, reverse=True))
    return float(base + sum(alone[u] for u in best))


def run_repeats_online(inputs: Inputs, shuffle: bool = True) -> Facts:
    """The trials of `run` are runs of Online in fresh random orders, with the draws of one seeded
    generator. Each field of its result is what the manual says."""
    for draft in inputs.drafts(_SIZES):
        E, rng = draft.elements, draft.rng
        f = _FUNCTIONS[draft.number % 4 if draft.n < 500 else 0](draft).built_in
        problem = Problem(f, matroids.drawn(draft, *_MATROIDS), {u: -i for i, u in enumerate(E)})
        matroid = problem.matroid.built_in()
        options = _PLANS[draft.number % len(_PLANS)]
        plan = smsp_ref.plan(matroid, **options)
        count = 2 if draft.n > 100 else rng.choice([1, 3, 3, 7])
        seed = draft.notes["seed of the run"] = rng.getrandbits(rng.choice([0, 4, 70]))
        ticks: list[None] = []
        run = partial(smsp_ref.run, on_trial=partial(ticks.append, None), trace=True)
        result = run(iter(E), f, matroid, plan=plan if options else None, trials=count, seed=seed)

        meter = Guard()
        replay = _replay(problem, matroid, plan, seed, meter, shuffle)
        trials = [next(replay) for _ in range(count)]
        outputs = [trial.online.selected for trial in trials]
        yield same("whether all outputs are independent", all(map(problem.matroid, outputs)), True)
        values = [float(f(frozenset(S))) for S in outputs]
        expected = {
            "plan": plan,
            "seed": seed,
            "selected": outputs[0],
            "values": values,
            "mean": statistics.fmean(values),
            "baseline": statistics.fmean(_baseline(problem, trial.order) for trial in trials),
            "greedy": float(f(frozenset(problem.greedy(E)))),
            "optimum": _optimum(problem) if draft.n <= 16 else None,
            "value_calls": meter.value_calls / count,
            "independence_calls": meter.independence_calls / count,
            "trace": _trace(problem, trials[0]),
        }
        yield same("the result of run", {x: getattr(result, x) for x in expected}, expected)
        yield same("the number of calls of on_trial", len(ticks), count)
        ceiling = _ceiling(problem) if result.optimum is None else result.optimum
        yield from interval_is_right(result, ceiling)
        yield from _summary(result)


def _hidden_optimum(inputs: Inputs) -> Facts:
    # Greedy takes 0 first, and the optimum needs all eleven of the last elements.
    def f(S: Subset) -> int:
        return 2 if 0 in S else sum(u >= 5 for u in S)

    result = smsp_ref.run(range(16), f, lambda S: len(S) < 16 and S.isdisjoint((1, 2, 3)))
    yield same("Greedy's value and the optimum", (result.greedy, result.optimum), (2, 11))
    defaults = (len(result.values), result.seed, result.trace)
    yield same("the default trials, seed and trace", defaults, (100, 0, None))


def _summary(result: Trials) -> Facts:
    rows = dict(line.split(maxsplit=1) for line in str(result).splitlines())
    expected = {
        "plan": [str(result.plan)],
        "selected": list(map(str, result.selected)) or ["nothing"],
        "mean": [f"{x:.6g}" for x in (result.mean, *(result.interval or ()))],
        "baseline": [f"{result.baseline:.6g}"],
        "greedy": [f"{result.greedy:.6g}"],
        "optimum": [] if result.optimum is None else [f"{result.optimum:.6g}"],
        "calls": [f"{result.value_calls:.1f} for v", f"{result.independence_calls:.1f} for i"],
    }
    missing = [
        (row, x) for row, parts in expected.items() for x in parts if x not in rows.get(row, "")
    ]
    yield same("what the printed result leaves out", missing, [])


CLAIMS = [
    code_claim(
        "run",
        Twin("they are runs in the listed order", shuffle=False),
        sampled(run_repeats_online, f"a replay with the same seed; {reach(_SIZES)}"),
        listed(_hidden_optimum, "the defaults, and an optimum that Greedy misses"),
    )
]
