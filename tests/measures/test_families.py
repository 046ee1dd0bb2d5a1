"""The hard families refute conjectures that hold on a few elements, and `worst` rates them."""

from fractions import Fraction

import pytest
from support import claims_file

from verify import Case, Twin, at_least, at_most, check, conjecture
from verify.arithmetic.refusals import CannotFollowError
from verify.instances.counted import flaw
from verify.language.case import case_of
from verify.measures.classes.families import HARD_FAMILIES, spoiler
from verify.measures.classes.outcomes import TypicalModel
from verify.measures.classes.refute import refute
from verify.user_code import REFERENCE

VALUES = [
    lambda case, o: len(o.M) * len(o.N) + len(case.E - o.M - o.N) ** 2,
    lambda case, o: max(o.f(o.M | o.N), o.w(o.N)) * o.w(o.M),
    lambda case, o: o.f_w(o.N) ** 2 + o.f_w(case.E) * o.opt_w(o.M | o.N),
    lambda case, o: case.rank(o.N) + 7 * len(case.span(o.M) & o.N) + 50 * case.independent(o.N),
    lambda case, o: (o.M == frozenset()) + 2 * (o.N <= case.span(o.M)) + 4 * bool(o.N),
]


@pytest.mark.parametrize("family", HARD_FAMILIES)
def test_a_family_is_submodular_and_its_typical_outcomes_give_the_true_means(family):
    assert flaw(family(12).sizes, family(12).value) is None
    small = family(5)
    for monotone in {False, small.monotone}:
        typical = case_of(TypicalModel(small, monotone))
        listed = Case(small.listed(), monotone=monotone)
        for g in VALUES:
            first, second = (x.mean(lambda o: g(x, o)) for x in (typical, listed))  # noqa: B023
            assert first == second


@pytest.mark.parametrize(
    "g",
    [
        lambda case, o: 1 in o.M,
        lambda case, o: len(o.M & {1, 2}),
        lambda case, o: o.w([1]),
        lambda case, o: min(o.M, default=0),
        lambda case, o: case.mean(lambda other: len(o.M & other.M)),
    ],
)
def test_a_typical_outcome_does_not_show_its_elements(g):
    case = case_of(TypicalModel(spoiler(5), False))
    with pytest.raises(CannotFollowError):
        case.mean(lambda o: g(case, o))


@pytest.mark.parametrize(
    ("function", "n"),
    [
        (lambda case: at_least(3 * case.mean(lambda o: o.f(o.M)), case.opt), 8),
        (lambda case: at_least(100 * case.mean(lambda o: o.f(o.M)), 27 * case.opt), 27),
        (lambda case: at_most(case.mean(lambda o: len(o.M)), 6), 13),
        (lambda case: at_most(case.mean(lambda o: sum(o.M)), 13), 8),
    ],
)
def test_the_default_level_refutes(function, n):
    finding = refute("mine", conjecture("mine")(function).parts[0], "quick", 0, REFERENCE, 300)
    assert finding.status == "refuted"
    assert len(finding.counterexample["instance"]["elements"]) == n


def test_a_twin_may_fail_only_on_a_hard_family():
    def small(case, most=200):
        return at_most(case.n // 1, most)

    (verdict,) = check(conjecture("mine", twin=Twin("at most 20", most=20))(small))
    assert (verdict.status, verdict.twin["n"]) == ("holds", 21)
    assert verdict.no_proof["line"] == small.__code__.co_firstlineno + 1


def test_a_refuted_conjecture_needs_no_reason_for_having_no_proof():
    (verdict,) = check(conjecture("mine")(lambda case: at_most(case.n, 20)))
    assert (verdict.status, verdict.no_proof) == ("refuted", None)


CLAIMS = """
    @conjecture("third")
    def third(case):
        return at_least(case.mean(lambda o: o.f(o.M)), case.opt / 3)

    @conjecture("small")
    def small(case):
        return at_most(case.mean(lambda o: len(o.N)), case.n)
"""


def test_worst_gives_the_least_ratio_of_the_sides_of_a_conjecture(smsp):
    options = "--claims", claims_file("mine.py", CLAIMS), "--json"
    third = smsp("worst", "third", "--max-n", 2, *options)
    assert (third.code, third.json["kind"]) == (0, "exact")
    assert Fraction(third.json["constant"]["exact"]) == Fraction(3, 2)
    smsp("worst", "small", *options).refuses("add --p")
    small = smsp("worst", "small", "--max-n", 2, "--p", "1/3", *options).json
    assert (small["constant"]["exact"], small["kind"]) == ("6", "upper-bound")
