"""The interval of `run` keeps its level where the normal approximation does not."""

import random
from statistics import fmean

import pytest
from scipy.stats import beta

import smsp_ref as ref
from smsp_ref.interval import mean_interval

LAWS = {
    "rarely anything": {0: 97, 100: 3},
    "a rare large value": {0: 50, 1: 49, 100: 1},
    "a long tail": {2**i: 2 ** (7 - i) for i in range(7)},
    "rarely nothing": {0: 2, 99: 49, 100: 49},
}


@pytest.mark.parametrize("law", LAWS.values(), ids=LAWS)
@pytest.mark.parametrize("trials", [5, 100])
def test_it_holds_the_mean_95_times_in_100(law, trials):
    draws, mean = random.Random(0), fmean(law, list(law.values()))
    samples = (draws.choices(list(law), law.values(), k=trials) for _ in range(600))
    intervals = [mean_interval(values, max(law)) for values in samples]
    assert fmean(low <= mean <= high for low, high in intervals) >= 0.95


@pytest.mark.parametrize("k", [3, 20, 50])
def test_for_two_values_it_is_near_clopper_and_pearsons(k):
    exact = beta.ppf(0.025, k, 101 - k), beta.ppf(0.975, k + 1, 100 - k)
    assert mean_interval([1] * k + [0] * (100 - k), 1) == pytest.approx(exact, abs=1e-3)


def test_a_run_allows_for_a_large_value_that_it_has_not_met():
    f, matroid = ref.LinearFunction([1] * 29 + [1000]), ref.UniformMatroid(range(30), 2)
    result = ref.run(range(30), f, matroid, trials=5)
    assert result.optimum is None and max(result.values) <= 2
    assert result.interval == mean_interval(result.values, 1001)
