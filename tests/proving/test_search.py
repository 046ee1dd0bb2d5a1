"""First conjectures, written with no hints, are proved, and rest only on what they need."""

from fractions import Fraction

import pytest

from verify import Case, Instance, Twin, assume, at_least, at_most, conjecture, equal
from verify.proving.story import rests_on, story_of
from verify.trusted.door import Open, Proved
from verify.user_files.sources import with_own


def value_of_M(case):
    return case.mean(lambda o: o.f(o.M))


def size_of_M(case):
    return case.mean(lambda o: len(o.M))


def M_is_no_better_than_the_optimum(case, c=1):
    return at_most(c * value_of_M(case), case.opt)


def N_weighs_a_share(case, c=1):
    return at_least(case.mean(lambda o: o.w(o.N)), case.p * (c**8 * case.opt / 8 - case.f([])))


def sizes_are_in_proportion(case, c=1):
    return equal(case.mean(lambda o: len(o.N)), c * case.p * size_of_M(case))


def M_holds_at_most_half(case, c=1):
    return at_most(c * size_of_M(case), case.n / 2)


def M_earns_a_quarter(case, c=1):
    return at_least(value_of_M(case), c * case.opt / 4)


def N_keeps_some_rank(case, c=1):
    share = c * case.p / (1 + case.p)
    return at_least(case.mean(lambda o: case.rank(o.N)), share * size_of_M(case))


def a_span_adds_no_rank(case, c=1):
    return equal(case.mean(lambda o: case.rank(case.span(o.M))), c * size_of_M(case))


def each_element_is_rarely_a_candidate(case, c=1):
    for u in case.E:
        yield at_most(c * case.mean(lambda o: u in o.N), case.p / 2)  # noqa: B023


def greedy_stays_within_its_set(case, c=1):
    for S in case.subsets:
        yield at_most(c * len(case.greedy(S)), case.rank(S))


def a_share_as_a_quotient(case, c=1):
    assume(case.opt > 0)
    return at_least(value_of_M(case) / case.opt, c / 4)


def M_spoils_at_most_half(case, c=1):
    for S in case.subsets:
        yield at_least(case.mean(lambda o: o.f(o.M | S)), c * case.f(S) / 2)  # noqa: B023


def a_square_is_below_its_bound(case, c=1):
    return at_most(c * case.mean(lambda o: len(o.M) ** 2), case.n * size_of_M(case))


def no_variance_is_negative(case, c=1):
    return at_least(case.mean(lambda o: len(o.M) ** 2), c * size_of_M(case) ** 2)


def monotone_share(case, c=1):
    return at_least(value_of_M(case), c * case.p / (1 + case.p) * case.opt)


def own(function):
    claim = conjecture("mine", monotone=function is monotone_share)(function)
    return with_own([claim]).claims["mine"]


@pytest.mark.parametrize(
    ("function", "grounds"),
    [
        (M_is_no_better_than_the_optimum, []),
        (N_weighs_a_share, ["4.1", "4.4", "4.5"]),
        (sizes_are_in_proportion, []),
        (M_holds_at_most_half, []),
        (M_earns_a_quarter, ["4.4/sharp"]),
        (N_keeps_some_rank, []),
        (a_span_adds_no_rank, []),
        (each_element_is_rarely_a_candidate, []),
        (greedy_stays_within_its_set, []),
        (a_share_as_a_quotient, ["4.4/sharp"]),
        (M_spoils_at_most_half, ["2.4"]),
        (a_square_is_below_its_bound, []),
        (no_variance_is_negative, []),
        (monotone_share, ["A.1/sharp"]),
    ],
)
def test_it_is_proved_without_hints_and_with_a_tenth_more_it_is_not(function, grounds):
    claim = own(function)
    result = claim.every_n(claim, None)
    assert isinstance(result, Proved), result
    assert set(rests_on("mine", result.theorems)) - {"A.1"} == set(grounds)
    assert isinstance(claim.every_n(claim, Twin("more", c=Fraction(11, 10))), Open)


def test_the_story_shows_the_potential_that_was_found():
    claim = own(M_holds_at_most_half)
    steps = story_of(claim, claim.every_n(claim, None).theorems)["steps"]
    assert "Φ = −(2·|M| + |rest|)" in [x["formula"] for step in steps for x in step["lines"]]


def test_rank_and_span_on_an_instance():
    # a and b are parallel, c is free, and d is a loop.
    case = Case(Instance.of("abcd", len, lambda S: "d" not in S and not {"a", "b"} <= set(S)))
    assert [case.rank(S) for S in ([], [0, 1], [1, 2], case.E)] == [0, 1, 2, 2]
    assert [case.span(S) for S in ([], [0], [2])] == [{3}, {0, 1, 3}, {2, 3}]
