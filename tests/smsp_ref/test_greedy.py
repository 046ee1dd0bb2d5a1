import pytest
from hypothesis import given
from hypothesis import strategies as st

from smsp_ref import CoverageFunction, CutFunction, LinearFunction, LinearMatroid, f_w, lazy_greedy
from smsp_ref import greedy as literal_greedy
from smsp_ref.lazy import LazyGreedy
from smsp_ref.literal import RerunGreedy
from verify.strategies import instances, tie_orders

both = pytest.mark.parametrize("greedy", [literal_greedy, lazy_greedy])


def free(S):
    return True


@both
def test_a_zero_gain_is_taken_and_no_element_twice(greedy):
    f = CoverageFunction({u: ["item"] for u in "abc"})
    assert greedy("abca", f, free) == ["a", "b", "c"]


@both
def test_a_negative_gain_is_refused(greedy):
    assert greedy("ab", CutFunction([("a", "b")]), free) == ["a"]


@both
def test_a_heavy_loop_blocks_nothing(greedy):
    matroid = LinearMatroid({"loop": [0], "b": [1]})
    assert greedy(matroid.elements, LinearFunction({"loop": 9, "b": 1}), matroid) == ["b"]


@both
def test_no_elements_and_rank_zero(greedy):
    assert greedy([], len, free) == greedy("ab", len, lambda S: not S) == []


@given(instances(max_n=7), st.data())
def test_the_lazy_form_is_the_literal_one_under_any_ties(instance, data):
    oracles = instance.f, instance.independent, data.draw(tie_orders(instance.n))
    L = [u for u in range(instance.n) if data.draw(st.booleans())]
    lazy, literal = LazyGreedy(L, *oracles), RerunGreedy(L, *oracles)
    assert lazy.M == literal.M
    for u in set(range(instance.n)).difference(L):
        assert lazy.gain_if_accepted(u) == literal.gain_if_accepted(u)


def test_f_w_takes_the_cheapest_split():
    f = CoverageFunction({"a": [1, 2], "b": [2, 3], "c": [4, 5, 6]})
    assert f_w(f, {"a": 2, "b": 2, "c": 1}, frozenset("abc")) == 3 + 1
