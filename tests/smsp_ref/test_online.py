import math
import random
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from smsp_ref import (
    LINEAR_ALGORITHMS,
    CoverageFunction,
    Guard,
    Linear,
    MonotoneOnline,
    NotArrivedError,
    Online,
    SeededChance,
    UniformMatroid,
)
from smsp_ref.online import LiteralOnline
from verify.strategies import instances, probabilities

FIRST_FIT = LINEAR_ALGORITHMS["first-fit"]


def start(n, f=len, independent=lambda S: True, linear=FIRST_FIT, p=0.5, seed=0, kind=Online):
    return kind(n, f, independent, linear, p, chance=SeededChance(seed))


@given(instances(max_n=7), probabilities(), st.integers(0, 99))
def test_a_seed_gives_the_run_of_the_printed_algorithm(instance, p, seed):
    fast, literal = (
        start(instance.n, instance.f, instance.independent, p=p, seed=seed, kind=kind)
        for kind in (Online, LiteralOnline)
    )
    for u in range(instance.n):
        assert fast.offer(u) == literal.offer(u)
    assert (fast.M, fast.N, fast.w) == (literal.M, literal.N, literal.w)
    assert instance.independent(frozenset(fast.selected))


@pytest.mark.parametrize("kind", [Online, MonotoneOnline])
def test_any_hashable_value_is_an_element(kind):
    elements = [None, (1, 2), "a", 3, frozenset([4]), 2.5, object(), b"x"]
    taken = set()
    for seed in range(80):
        online = start(len(elements), seed=seed, kind=kind)
        taken.update(filter(online.offer, SeededChance(seed + 99).shuffled(elements)))
    assert taken == set(elements)


def test_an_arrival_costs_at_most_rank_plus_one_value_calls():
    draws, n, rank, guard = random.Random(1), 400, 12, Guard()
    f = guard.function(CoverageFunction({u: draws.sample(range(150), 9) for u in range(n)}))
    online, costs = start(n, f, UniformMatroid(range(n), rank)), []
    for u in range(n):
        guard.arrive(u)
        before = guard.value_calls
        online.offer(u)
        costs.append(guard.value_calls - before)
    live = costs[online.X :]
    assert max(live) <= rank + 1
    assert sum(live) < len(live) * rank / 3


def test_a_linear_that_looks_ahead_is_stopped():
    class Peeks(Linear):
        def offer(self, u, w):
            return self.independent(["never"])

    online = start(30, linear=Peeks)
    with pytest.raises(NotArrivedError, match="'never'"):
        list(map(online.offer, range(30)))


def test_the_guard_refuses_an_element_until_it_arrives():
    guard = Guard()
    f = guard.function(len)
    with pytest.raises(NotArrivedError):
        f(frozenset("a"))
    guard.arrive("a")
    assert (f(frozenset("a")), guard.value_calls) == (1, 1)


def test_each_element_comes_once_and_only_n_come():
    with pytest.raises(ValueError, match="at least 0"):
        start(-1)
    online = start(1)
    online.offer("a")
    with pytest.raises(ValueError, match="offered twice"):
        online.offer("a")
    with pytest.raises(ValueError, match="one more"):
        online.offer("b")


@pytest.mark.parametrize("p", [0, 1, -0.1, Fraction(3, 2), math.nan])
def test_p_lies_inside_the_unit_interval(p):
    with pytest.raises(ValueError, match="between 0 and 1"):
        start(1, p=p)


@pytest.mark.parametrize(
    ("value", "cause"), [(math.nan, "NaN"), (-1, "negative"), (math.inf, "infinite")]
)
def test_a_bad_value_of_f_is_refused_by_name(value, cause):
    online = start(9, lambda S: value if "bad" in S else 0)
    with pytest.raises(ValueError, match=f"'bad'.* is {cause}"):
        list(map(online.offer, ["bad", *range(8)]))
