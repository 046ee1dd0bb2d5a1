import re
from fractions import Fraction
from itertools import permutations

import pytest
import z3
from hypothesis import Phase, find, given, seed, settings

import smsp_ref
from verify import Instance
from verify.instances.matroids import ranks_of, unlabelled_matroids
from verify.instances.sets import pulled_back, subsets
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
    shrinking = settings(max_examples=500, phases=[Phase.generate, Phase.shrink])
    found = find(instances(min_n=2), FEATURES[feature], settings=shrinking)
    assert found.n == 2
    assert max(found.values) <= 3


def drawn(strategy, count, number=0):
    values = []

    @seed(number)
    @settings(max_examples=count, phases=[Phase.generate])
    @given(strategy)
    def collect(value):
        values.append(value)

    collect()
    return values


def greedy(x):
    return frozenset(smsp_ref.greedy(range(x.n), x.f, x.independent))


def stale_greedy(x):
    """It ranks the elements once, by their own values."""
    S = frozenset()
    for u in sorted(range(x.n), key=lambda u: -x.f(frozenset([u]))):
        if x.independent(S | {u}) and x.f(S | {u}) >= x.f(S):
            S |= {u}
    return S


def best_union(x, S=frozenset()):
    return max(x.f(C | S) for C in subsets(x.n) if x.independent(C))


NEAR_MISSES = {
    "Greedy keeps 0.51 of any union": lambda x: 100 * x.f(S := greedy(x)) >= 51 * best_union(x, S),
    "stale gains will do": lambda x: 2 * x.f(S := stale_greedy(x)) >= best_union(x, S),
    "Greedy keeps 0.51 of the optimum": lambda x: 100 * x.f(greedy(x)) >= 51 * best_union(x),
}


def test_near_misses_fall_for_nine_seeds_in_ten(is_quick):
    seeds = 3 if is_quick else 10
    runs = [drawn(instances(min_n=4, max_n=6), 300, number) for number in range(seeds)]
    for name, holds in NEAR_MISSES.items():
        assert sum(not all(map(holds, run)) for run in runs) >= 0.9 * seeds, name
    assert sum(x.f(greedy(x)) < best_union(x) for run in runs for x in run) > seeds * 300 / 8


def test_it_reaches_every_class_of_matroids_on_six_elements():
    tables = {ranks_of(6, matroid) for matroid in drawn(matroids(min_n=6), 900)}
    orders = list(permutations(range(6)))
    for ranks in unlabelled_matroids(6):
        assert any(bytes(pulled_back(ranks, order)) in tables for order in orders)


def test_a_failing_example_is_small_and_prints_as_python_that_rebuilds_it():
    seen = []

    @settings(max_examples=300, phases=[Phase.generate, Phase.shrink])
    @given(instances(max_n=6), matroids(min_n=1), submodular_functions(2), tie_orders(2))
    def greedy_is_optimal(x, matroid, f, ties):
        seen.append(x)
        assert x.f(greedy(x)) == best_union(x)

    with pytest.raises(AssertionError) as failure:
        greedy_is_optimal()
    call = re.search(r"(?ms)greedy_is_optimal\(.*^\)", "\n".join(failure.value.__notes__))[0]
    names = {"Instance": Instance, "Fraction": Fraction, "greedy_is_optimal": dict}
    printed = eval(call, vars(smsp_ref) | names)
    assert printed["x"] == seen[-1]
    assert printed["x"].n <= 3
    assert max(printed["x"].values) <= 5
    assert (printed["matroid"].rank, printed["f"](frozenset([1]))) == (1, 0)
    assert printed["ties"].best({0: 0, 1: 0}) == 0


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
