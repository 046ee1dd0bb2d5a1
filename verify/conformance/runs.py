"""`run` against the exact law of Online, and each field of its result."""

from __future__ import annotations

import statistics
from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from itertools import combinations

import smsp_ref
from smsp_ref import LINEAR_ALGORITHMS, Chance, Guard, Linear, Plan, SeededChance, Trials
from smsp_ref.oracles import Element, Subset, Value, ValueOracle

from ..language.claim import Twin
from ..language.sizes import Level
from ..laws.walk import Law, law_of
from .facts import Facts, code_claim, same, sampled
from .frequencies import EFFORT, FALSE_ALARM, counted, happens
from .intervals import interval_is_right
from .naive import functions, matroids
from .naive.linear import HALF
from .naive.matroids import Capacities
from .naive.reduction import Problem
from .orders import uniform_orders
from .size_ladder import LARGE, SMALL, TINY, Size, drafts, reach


def _exact_law(problem: Problem, plan: Plan, rate: Fraction, shuffle: bool) -> Law[Value]:
    """The law of f(output) for Algorithm 1 or 3 with first fit, by the second reading."""

    def value(chance: Chance) -> Value:
        E = list(problem.priority)
        order = chance.shuffled(E) if shuffle else E
        tied = problem._replace(priority={u: chance.priority() for u in E})
        X = chance.binomial(len(E), rate)
        accepted = tied.accepted(tied.greedy(order[:X]), order[X:])
        N = [u for u, gain in accepted if (plan.monotone or chance.coin(plan.p)) and gain > 0]
        return problem.f(frozenset(problem.matroid.basis(N)))

    return law_of(value)


def run_has_the_law(level: Level, seed: int = 0, shuffle: bool = True) -> Facts:
    """The trials of `run` are independent, and have the exact law of Online in a random order.
    Each field of its result is what the manual says."""
    E, first_fit = range(3), LINEAR_ALGORITHMS["first-fit"]
    f = smsp_ref.CoverageFunction({0: "ab", 1: "bc", 2: "cde"}, {"e": 2})
    problem = Problem(f, Capacities(E, [((0, 2), 1)]), dict.fromkeys(E, 0))
    for monotone, p, rate in (False, Fraction(4, 5), Fraction(1, 3)), (True, Fraction(1, 4), None):
        plan = Plan(first_fit, p, monotone, None, "", sample_rate=rate)
        trials = 2000 * EFFORT[level]
        values = smsp_ref.run(
            E, f, problem.matroid.built_in(), plan=plan, trials=trials, seed=seed
        ).values
        law, times = _exact_law(problem, plan, rate or p, shuffle), Counter(values)
        on = f"on three elements with monotone={monotone}, p = {p} and seed {seed}, "
        yield same(on + "the number of values", len(values), trials)
        yield same(on + "the set of impossible values", times.keys() - law.keys(), set())
        for value, chance in law.items():
            yield counted(on + f"a trial is worth {value}", times[value], trials, chance)
        twins = (a == b for a, b in zip(values[::2], values[1::2], strict=True))
        yield happens(on + "two trials agree", twins, sum(x * x for x in law.values()))
    yield from _large_orders(seed, 40 * EFFORT[level])


def _large_orders(seed: int, trials: int) -> Facts:
    n, orders = 300, list[list[Element]]()

    class Watching(Linear):
        knows_matroid = True

        def start(self) -> None:
            orders.append([])

        def offer(self, u: Element, w: Value) -> bool:
            orders[-1].append(u)
            return False

    # The sample is nearly always empty, so Linear sees the order of arrival.
    plan = Plan(Watching, Fraction(1, 10**9), True, None, "")
    smsp_ref.run(
        range(n), len, smsp_ref.UniformMatroid(range(n), 1), plan=plan, trials=trials, seed=seed
    )
    yield same("the number of different orders in a run", len(set(map(tuple, orders))), trials)
    yield from uniform_orders(f"the order of {n} elements in a run", orders, n)


def _optimum(problem: Problem, f: ValueOracle, rank: int) -> float:
    sets = (S for k in range(rank + 1) for S in combinations(problem.priority, k))
    return float(max(f(frozenset(S)) for S in sets if problem.matroid(S)))


def _ceiling(problem: Problem) -> float:
    """No element adds more than it does alone."""
    base = problem.f(frozenset())
    alone = {u: max(problem.f(frozenset([u])) - base, 0) for u in problem.priority}
    best = problem.matroid.basis(sorted(alone, key=alone.__getitem__, reverse=True))
    return float(base + sum(alone[u] for u in best))


def _fields(level: Level, seed: int = 0) -> Facts:
    sizes = [
        *TINY,
        *SMALL[5:14],
        Size(16, 3),
        Size(17, 3),
        *SMALL[-5:],
        LARGE,
        Size(1100, 12),
    ]
    kinds = (
        matroids.graphic,
        matroids.laminar,
        matroids.transversal,
        matroids.unitary,
        matroids.uniform,
    )
    for draft in drafts(level, seed, sizes):
        f = (functions.coverage, functions.cut, functions.with_costs)[draft.number % 4 % 3](
            draft
        ).built_in
        plain, E = matroids.drawn(draft, *kinds), draft.elements
        matroid, problem = plain.built_in(), Problem(f, plain, {u: -i for i, u in enumerate(E)})
        monotone = smsp_ref.plan(matroid, monotone=True, p=HALF)
        given = (monotone, None, smsp_ref.plan(matroid, sharp=True))[draft.number % 3]
        plan, trials = given or smsp_ref.plan(matroid), draft.rng.choice([1, 3, 3, 7])
        trials = min(trials, 2) if draft.n > 100 else trials
        own_seed = draft.notes["seed of the run"] = draft.rng.getrandbits(
            draft.rng.choice([0, 4, 70])
        )
        ticks: list[None] = []
        tick: Callable[[], None] = partial(ticks.append, None)
        result = smsp_ref.run(
            iter(E), f, matroid, plan=given, trials=trials, seed=own_seed, on_trial=tick
        )

        chance, meter, outputs = SeededChance(own_seed), Guard(), []
        for u in E:
            meter.arrive(u)
        for _ in range(trials):
            setting = (draft.n, meter.function(f), meter.matroid(matroid), plan.linear, plan.p)
            if plan.monotone:
                online: smsp_ref.Online = smsp_ref.MonotoneOnline(*setting, chance=chance)
            else:
                rate = plan.sample_rate if given else HALF
                online = smsp_ref.Online(*setting, chance=chance, sample_rate=rate)
            outputs.append([u for u in chance.shuffled(E) if online.offer(u)])
        yield same("the list of dependent outputs", [S for S in outputs if not plain(S)], [], draft)
        values = [float(f(frozenset(S))) for S in outputs]
        expected = {
            "plan": plan,
            "seed": own_seed,
            "selected": outputs[0],
            "values": values,
            "mean": statistics.fmean(values),
            "greedy": float(f(frozenset(problem.greedy(E)))),
            "optimum": _optimum(problem, f, len(plain.basis(E))) if draft.n <= 16 else None,
            "value_calls": meter.value_calls / trials,
            "independence_calls": meter.independence_calls / trials,
        }
        yield same("the result of run", {x: getattr(result, x) for x in expected}, expected, draft)
        yield same("the number of calls of on_trial", len(ticks), trials, draft)
        ceiling = _ceiling(problem) if result.optimum is None else result.optimum
        yield from interval_is_right(result, ceiling, draft)
        yield from _summary(result, draft)
    yield from _hidden_optimum()


def _hidden_optimum() -> Facts:
    # Greedy takes 0 first, and the optimum needs all eleven of the last elements.
    def f(S: Subset) -> int:
        return 2 if 0 in S else sum(u >= 5 for u in S)

    result = smsp_ref.run(range(16), f, lambda S: len(S) < 16 and S.isdisjoint((1, 2, 3)))
    found = (result.greedy, result.optimum, len(result.values), result.seed)
    yield same(
        "Greedy's value, the optimum, and the default trials and seed", found, (2, 11, 100, 0)
    )


def _summary(result: Trials, on: object) -> Facts:
    rows = dict(line.split(maxsplit=1) for line in str(result).splitlines())
    expected = {
        "plan": [str(result.plan)],
        "selected": list(map(str, result.selected)) or ["nothing"],
        "mean": [f"{x:.6g}" for x in (result.mean, *(result.interval or ()))],
        "greedy": [f"{result.greedy:.6g}"],
        "optimum": [] if result.optimum is None else [f"{result.optimum:.6g}"],
        "calls": [f"{result.value_calls:.1f} for v", f"{result.independence_calls:.1f} for i"],
    }
    missing = [
        (row, x) for row, parts in expected.items() for x in parts if x not in rows.get(row, "")
    ]
    yield same("what the printed result leaves out", missing, [], on)


CLAIMS = [
    code_claim(
        "run",
        Twin("they have the law of Online in the listed order", shuffle=False),
        sampled(run_has_the_law, f"values on 3 elements, and orders of 300; {FALSE_ALARM}"),
        sampled(
            _fields,
            f"each field, against a replay with the same seed; {reach([LARGE, Size(1100, 12)])}",
        ),
    )
]
