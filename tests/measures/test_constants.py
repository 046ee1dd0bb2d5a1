from fractions import Fraction

import pytest
from hypothesis import given, settings

from verify import Case
from verify.arithmetic.z3_bridge import solution
from verify.evidence.all_functions.forms import symbolic_function
from verify.evidence.all_functions.refute import encoded
from verify.instances.matroids import labelled_matroids
from verify.language.case import model_of
from verify.measures.constants.descent import descend
from verify.measures.constants.query import Query
from verify.measures.constants.rays import all_functions
from verify.measures.constants.search import constants
from verify.paper.suite import measures, paper
from verify.strategies import instances

MEASURES, P = measures(), Fraction(1, 3)
# Z3 is slow on the two lemmas that weigh N.
ON_N = ("4.6", "4.8")
each = pytest.mark.parametrize("id", MEASURES)


def applicable(id, *drawn):
    return [x for x in drawn if x.monotone or not MEASURES[id].monotone]


@each
@settings(max_examples=8)
@given(instances(min_n=2, max_n=4), instances(min_n=2, max_n=3, monotone=True))
def test_the_query_gives_exactly_the_ratio_of_the_real_code(is_quick, id, general, monotone):
    for instance in applicable(id, general, monotone):
        if is_quick and id in ON_N and instance.n > 3:
            instance = instance.reordered([0, 1, 2])
        query, f = Query(MEASURES[id].at(P), instance.ranks), symbolic_function("f", instance.n)
        fixed = [encoded(f[S].terms) == instance.f(S) for S in f]
        if (c := MEASURES[id].at(P).on(instance)) is not None:
            assert solution([*fixed, *query.question(c)]) is None
            assert solution([*fixed, *query.question(c, or_at=True)]) is not None
            assert solution([*fixed, *query.question(c + Fraction(1, 10**9))]) is not None


@each
@settings(max_examples=15)
@given(instances(max_n=4), instances(max_n=4, monotone=True))
def test_a_measure_at_the_printed_constant_is_the_claim(id, general, monotone):
    measure, part = MEASURES[id], paper().claims[id].parts[0]
    for instance in applicable(id, general, monotone):
        case = Case(instance, monotone=part.monotone, p=P)
        lhs, rhs = measure.at(P).sides(model_of(case))
        slack = min(x.lhs - x.rhs for x in part.check(case) if x.relation == ">=")
        assert lhs - measure.printed(P) * rhs == slack


@each
@settings(max_examples=10)
@given(instances(min_n=2, max_n=4, monotone=True))
def test_a_descent_is_approached_by_real_instances(id, instance):
    measure = MEASURES[id]
    if (start := measure.at(P).on(instance)) is not None:
        descent = descend(measure.at(P), instance)
        assert measure.printed(P) <= descent.constant <= start
        assert 0 <= measure.at(P).on(descent.near(10**9)) - descent.constant < 1e-6


@pytest.mark.parametrize(
    ("id", "expected"),
    [("4.2", ["1", "1/2", "1/2"]), ("4.3", ["1/2"] * 3), ("4.8", ["1/3", "8/27", "52/189"])],
)
def test_known_constants(id, expected):
    found = constants(MEASURES[id].at(P), 3, 0, lambda done, total: None)
    assert [str(constant.value) for constant in found] == expected
    assert all(x.attained and MEASURES[id].at(P).on(x.instance) == x.value for x in found)


def test_the_known_numbers_of_extreme_rays():
    assert [len(all_functions(n, monotone=False).rays) for n in (2, 3, 4)] == [6, 18, 222]
    # The 41 extreme polymatroids on four elements, and the constant function.
    assert len(all_functions(4, monotone=True).rays) == 41 + 1


# Near 1 the numbers are long.
@pytest.mark.parametrize(
    ("id", "p"),
    [(id, P) for id in MEASURES]
    + [(id, Fraction(10**12 - 1, 10**12)) for id in MEASURES if id not in ON_N],
)
def test_z3_agrees_that_nothing_lies_below_a_constant(is_quick, id, p):
    n = 2 if is_quick and (id in ON_N or p != P) else 3
    c = constants(MEASURES[id].at(p), n, 0, lambda done, total: None)[-1].value
    queries = [Query(MEASURES[id].at(p), ranks) for ranks in labelled_matroids(n)]
    assert not any(query.below(c) for query in queries)
    assert any(query.below(c + Fraction(1, 10**60)) for query in queries)
