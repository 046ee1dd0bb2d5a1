import statistics
from fractions import Fraction

import pytest

from smsp_ref import (
    LINEAR_ALGORITHMS,
    CutFunction,
    Plan,
    UniformMatroid,
    run,
)

E = range(7)
EDGES = [(u, v, 3**u + 2**v * 11) for u in E for v in range(u) if (u + v) % 3]
PLAN = Plan(LINEAR_ALGORITHMS["first-fit"], Fraction(1, 2), False, None, "")


def first_fit_with_gain(order, f, independent):
    taken = frozenset()
    for u in order:
        if independent(taken | {u}) and f(taken | {u}) > f(taken):
            taken |= {u}
    return f(taken)


@pytest.mark.parametrize("rank", [2, 7])
@pytest.mark.parametrize("seed", range(8))
def test_the_baseline_meets_the_order_of_the_trial(seed, rank):
    f, matroid = CutFunction(EDGES), UniformMatroid(E, rank)
    result = run(E, f, matroid, plan=PLAN, trials=1, seed=seed, trace=True)
    order = [arrival.element for arrival in result.trace]
    assert result.baseline == first_fit_with_gain(order, f, matroid)


def test_the_baseline_is_a_mean():
    def f(S):
        return sum(S)

    result = run([1, 3], f, lambda S: len(S) <= 1, plan=PLAN, trials=400)
    assert result.baseline == pytest.approx(statistics.fmean([1, 3]), abs=0.2)


def test_a_trace_tells_a_lost_coin_from_a_rejection():
    weights = {u: 2**u for u in E}

    def f(S):
        return sum(weights[u] for u in S)

    seen = set()
    for seed in range(20):
        result = run(E, f, UniformMatroid(E, 2), plan=PLAN, trials=2, seed=seed, trace=True)
        sample = sorted(x.element for x in result.trace if x.sampled)
        for x in result.trace:
            accepted = sum(v > x.element for v in sample) < 2
            assert x.gain == (weights[x.element] if accepted else None)
            assert x.weight == (x.gain if x.candidate else 0)
            seen.add((x.sampled, accepted, x.candidate, x.selected))
        assert [x.element for x in result.trace if x.selected] == result.selected
    assert len(seen) == 6
