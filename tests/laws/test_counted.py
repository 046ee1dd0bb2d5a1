"""Laws from counts, against the laws from all subsets."""

from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest

from smsp_ref.functions.table import check_submodular
from smsp_ref.linear.first_fit import FirstFit
from verify.arithmetic.numbers import P, identical
from verify.instances.counted import Counted, CountFunction, Limit, all_counts, flaw
from verify.language.case import case_of
from verify.laws.census import Census
from verify.laws.counted import CountedLaws, Quantity, TooManyStatesError
from verify.laws.model import Model, weights_of
from verify.laws.selection import heaviest_basis
from verify.measures.classes.starts import at_random


def drawn(seed, monotone):
    draws = Random(seed)
    instance = at_random(draws.randint(3, 5), monotone, draws)
    lift = draws.randint(0, 2) - min(instance.values)
    return replace(instance, values=tuple(x + lift for x in instance.values))


def from_subsets(model):
    case = case_of(model)

    def heaviest(o):
        return heaviest_basis(case.independent, weights_of(o), o.N)

    return {
        Quantity.OPT: case.opt,
        Quantity.EMPTY: case.f([]),
        Quantity.GREEDY: case.f(case.greedy()),
        Quantity.UNION: max(case.f(C | case.greedy()) for C in case.independent_sets),
        Quantity.F_M: case.mean(lambda o: o.f(o.M)),
        Quantity.W_M: case.mean(lambda o: o.w(o.M)),
        Quantity.F_N: case.mean(lambda o: o.f(o.N)),
        Quantity.W_N: case.mean(lambda o: o.w(o.N)),
        Quantity.F_BOTH: case.mean(lambda o: o.f(o.M | o.N)),
        Quantity.F_W_N: case.mean(lambda o: o.f_w(o.N)),
        Quantity.F_HEAVIEST: case.mean(lambda o: o.f(heaviest(o))),
        Quantity.W_HEAVIEST: case.mean(lambda o: o.opt_w(o.N)),
        Quantity.FIRST_FIT: case.mean_output(lambda o, Q: o.f(Q), FirstFit),
    }


@pytest.mark.parametrize(
    ("monotone", "rate"), [(False, Fraction(1, 2)), (False, Fraction(1, 3)), (True, None)]
)
def test_every_quantity_is_that_of_the_listed_instance(monotone, rate):
    chances = {"sample_rate": rate} if rate else {}
    for instance in (drawn(seed, monotone) for seed in range(30)):
        assert flaw(instance.sizes, instance.value) is None
        laws = CountedLaws(instance, monotone, P, **chances)
        expected = from_subsets(Model.of(instance.listed(), monotone, **chances))
        assert [q for q in Quantity if not identical(laws.value(q), expected[q])] == [], instance


@pytest.mark.parametrize("monotone", [False, True])
def test_the_census_counts_the_very_states_of_the_walk(monotone):
    for seed in range(30):
        draws = Random(seed)
        instance = at_random(draws.randint(3, 8), monotone, draws)
        census, laws = Census(instance, monotone), CountedLaws(instance, monotone, Fraction(1, 3))
        for quantity in Quantity:
            census.combination(quantity), laws.combination(quantity)
            assert census.states == laws.states, (instance, quantity)


def test_counts_are_submodular_exactly_if_their_table_is():
    draws, verdicts = Random(0), set()
    for _ in range(300):
        values = tuple(min(sum(c), 2) + (draws.random() < 0.15) for c in all_counts((2, 1, 1)))
        instance = Counted((2, 1, 1), (), values)
        try:
            check_submodular(range(4), instance.listed().values)
            submodular = True
        except ValueError:
            submodular = False
        assert submodular == (flaw(instance.sizes, instance.value) is None)
        assert not submodular or instance.monotone == instance.listed().monotone
        verdicts.add(submodular)
    assert verdicts == {True, False}


@pytest.mark.parametrize(
    ("values", "cause"),
    [([0, 1], "take 3 values"), ([0, 1, 3], "not submodular"), ([0, -1, -2], "negative")],
)
def test_a_bad_function_is_refused(values, cause):
    with pytest.raises(ValueError, match=cause):
        CountFunction([["a", "b"]], values)


def test_sixty_parallel_elements():
    parallel = Counted((60,), (Limit((0,), 1),), tuple(range(61)))
    assert CountedLaws(parallel, False, P).value(Quantity.F_M) == 1 - Fraction(1, 2**60)
    with pytest.raises(TooManyStatesError):
        CountedLaws(parallel, False, P, max_states=50).value(Quantity.F_N)
