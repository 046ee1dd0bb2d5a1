from itertools import permutations

import pytest
import z3
from hypothesis import Phase, find, given, settings

from verify import Instance
from verify.instances.sets import subsets
from verify.strategies import instances, matroids, probabilities, submodular_functions, tie_orders

SEARCH = settings(max_examples=1500, phases=[Phase.generate])


@given(instances(max_n=6))
def test_every_draw_is_valid(instance):
    checked = Instance.of(range(instance.n), instance.f, lambda S: instance.independent(S))
    assert (checked.ranks, checked.values) == (instance.ranks, instance.values)


@given(instances(monotone=True), probabilities(), tie_orders(4))
def test_the_options_are_kept(instance, p, ties):
    assert instance.monotone
    assert 0 < p < 1
    assert len({ties.priority(u) for u in range(4)}) == 4


FEATURES = {
    "a loop": lambda x: x.ranks[1] == 0,
    "parallel elements": lambda x: x.ranks[1] == x.ranks[2] == x.ranks[3] == 1,
    "a tie": lambda x: x.values[1] == x.values[2] > x.values[0],
    "a negative gain": lambda x: x.values[3] < x.values[1],
    "a positive f(∅)": lambda x: x.values[0] > 0,
}


@pytest.mark.parametrize("feature", FEATURES)
def test_it_reaches_and_shrinks(feature):
    found = find(instances(min_n=2), FEATURES[feature], settings=settings(max_examples=500))
    assert found.n == 2
    assert max(found.values) <= 3


def is_sum_of_coverages_and_cuts(f):
    sets = subsets(4)
    atoms = [lambda S: True]
    atoms += [lambda S, T=T: bool(S & T) for T in sets]
    atoms += [lambda S, T=T: bool(S & T and T - S) for T in sets]
    atoms += [lambda S, a=a, b=b: a in S and b not in S for a, b in permutations(range(4), 2)]
    terms = [(z3.Real(f"c{i}"), atom) for i, atom in enumerate(atoms)]
    solver = z3.Solver()
    solver.add(*(c >= 0 for c, _ in terms))
    solver.add(*(z3.Sum([c for c, atom in terms if atom(S)]) == f(S) for S in sets))
    return solver.check() != z3.unsat


def test_it_reaches_beyond_coverages_and_cuts():
    assert is_sum_of_coverages_and_cuts(lambda S: min(len(S), 1) + len(S) * (4 - len(S)))
    assert find(
        submodular_functions(4), lambda f: not is_sum_of_coverages_and_cuts(f), settings=SEARCH
    )


def breaks_ingleton(matroid):
    """Every representable matroid meets Ingleton's inequality; this is the Vámos matroid's way."""
    if matroid.rank != 4 or not all(matroid(S) for S in subsets(8) if len(S) == 3):
        return False
    planes = [S for S in subsets(8) if len(S) == 4 and not matroid(S)]
    pairs = {A & B for A in planes for B in planes if len(A & B) == 2}
    return any(
        {a | b, a | c, a | d, b | c, b | d} <= set(planes)
        and matroid(c | d)
        and len(a | b | c | d) == 8
        for a, b, c, d in permutations(pairs, 4)
    )


def test_it_reaches_a_matroid_that_no_field_represents():
    assert find(matroids(min_n=8, max_n=8), breaks_ingleton, settings=SEARCH).rank == 4
