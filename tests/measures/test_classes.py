"""The search among functions of counts, for `smsp worst` and for conjectures."""

from fractions import Fraction
from itertools import islice
from pathlib import Path
from random import Random

import pytest

from verify import at_least, conjecture, write_instance
from verify.instances.counted import Counted
from verify.laws.counted import Quantity
from verify.measures.classes import refute
from verify.measures.classes.search import Search
from verify.measures.classes.starts import at_random
from verify.measures.constants import search
from verify.measures.ratio import Ratio
from verify.paper.suite import measures
from verify.running import runner
from verify.user_code import REFERENCE

MEASURES = measures()
CONJECTURE = """
from verify import at_least, conjecture

@conjecture("share")
def share(case):
    return at_least(case.mean(lambda o: o.f(o.M)), case.opt * {} / {})
"""


def spoiled(m):
    """f(S) = m·|S| on m elements, and one more, which wins ties, turns that into m − |S|."""
    return Counted((1, m), (), (*range(0, m * m + 1, m), *range(m, -1, -1)))


@pytest.mark.parametrize("id", MEASURES)
def test_a_measure_reads_counts_as_it_reads_a_table(id):
    measure, p = MEASURES[id], Fraction(1, 3)
    for drawn in (at_random(4, measure.monotone, Random(seed)) for seed in range(8)):
        lifted = tuple(x + 1 - min(drawn.values) for x in drawn.values)
        instance = Counted(drawn.sizes, drawn.limits, lifted)
        assert measure.at(p).on(instance) == measure.at(p).on(instance.listed())


def test_worst_finds_the_bad_samples_from_counts_alone(smsp, monkeypatch):
    monkeypatch.setattr(search, "EXACT_N", 2)
    monkeypatch.setattr(search, "_LISTED_N", 2)
    found = smsp("worst", "4.3", "--max-n", 26, "--save", "worst.json", "--json").json
    constants = [x["constant"]["exact"] for x in found["by_n"]]
    assert constants[3:8] == ["5/12", "3/8", "7/20", "1/3", "9/28"]
    assert (constants[-1], found["kind"], found["attained"]) == ("27/100", "upper-bound", True)
    again = smsp("exact", "worst.json", "--only", "f(M)", "--json").json
    share = Fraction(again["expected"]["f(M)"]["exact"]) / Fraction(again["opt"]["exact"])
    assert share == Fraction(27, 100)


@pytest.fixture
def searched(smsp, monkeypatch):
    """The verdict at the default level, without the other engines and without shrinking."""
    monkeypatch.setattr(runner, "_all_tasks", lambda *x, **y: [])
    monkeypatch.setattr("verify.running.tasks.shrink", lambda instance, fails: instance)

    def verdict(top, bottom):
        Path("share.py").write_text(CONJECTURE.format(top, bottom))
        options = "--claims", "share.py", "--json"
        result = smsp("check", "share", *options)
        (claim,) = result.json["claims"]
        assert (result.code, claim["status"]) == (1, "refuted")
        return claim["counterexample"]

    return verdict


def test_a_third_is_refuted_on_eight_elements_and_replays(smsp, searched):
    case = searched(1, 3)
    assert len(case["instance"]["elements"]) == 8
    assert Fraction(case["lhs"]["exact"]) / Fraction(case["rhs"]["exact"]) == Fraction(27, 28)
    replay = smsp(*case["replay"].split()[1:])
    assert replay.code == 1
    assert "share: refuted" in replay.out


def test_a_counterexample_may_be_too_large_for_a_table(smsp, searched):
    case = searched(29, 100)
    assert len(case["instance"]["elements"]) == 14
    (again,) = smsp(*case["replay"].split()[1:], "--json").json["claims"]
    assert "--instance" in case["replay"]
    assert (again["status"], again["counterexample"]["lhs"]) == ("refuted", case["lhs"])


@pytest.mark.parametrize(
    ("lhs", "monotone", "status"),
    [
        ("case.mean(lambda o: 4 * o.f(o.M))", False, "holds"),
        ("case.mean(lambda o: 3 * o.f(o.M))", False, "refuted"),
        ("case.mean(lambda o: 4 * o.f(o.M))", True, "not-applicable"),
        ("case.mean(lambda o: 4 * max(o.f(o.M), 0))", False, "holds"),
        ("case.mean(lambda o: 3 * max(o.f(o.M), 0))", False, "refuted"),
        ("case.mean(lambda o: 4 * o.f(o.M - {1}))", False, "unknown"),
        ("sum(map(case.f, case.subsets))", False, "unknown"),
    ],
)
def test_a_conjecture_on_a_large_instance(smsp, lhs, monotone, status):
    write_instance(spoiled(20), "large.json")
    source = "from verify import at_least, conjecture\n"
    source += f"mine = conjecture('mine', monotone={monotone})(lambda case: "
    Path("mine.py").write_text(source + f"at_least({lhs}, case.opt))")
    result = smsp("check", "--claims", "mine.py", "--instance", "large.json", "--json")
    assert result.json["claims"][0]["status"] == status


def test_the_reduction_is_bad_there_even_with_the_best_linear(smsp):
    p, rate = Fraction(1, 6), Fraction(1, 3)
    ratio = Ratio({Quantity.F_HEAVIEST: 1}, {Quantity.OPT: 1}, False, p, rate)
    *_, found = islice(Search(ratio, seed=0).by_size(), 5)
    assert ratio.on(found) == ratio.on(spoiled(4))
    for m in (4, 24, 63):
        assert ratio.on(spoiled(m)) == Fraction(5 * m + 8, 81 * m)
    write_instance(spoiled(24), "bad.json")
    options = "--p", p, "--sample-rate", rate, "--only", "f(output)", "--json"
    result = smsp("exact", "bad.json", *options).json
    assert result["opt"]["value"] / result["expected"]["f(output)"]["value"] == pytest.approx(
        243 / 16
    )


def part(check, **options):
    return conjecture("mine", **options)(check).parts[0]


def test_the_search_follows_the_factors_of_the_check():
    def one_side(case):
        return at_least(case.mean(lambda o: 3 * o.w(o.N) - case.p * case.f(case.greedy())), 0)

    ratios = list(refute.ratios_in(part(one_side, monotone=True), REFERENCE))
    assert len({x.p for x in ratios}) == 3
    assert ratios == [Ratio({Quantity.W_N: 3}, {Quantity.GREEDY: x.p}, True, x.p) for x in ratios]


def test_a_check_that_counts_cannot_answer_is_left_alone():
    def of_the_output(case):
        return at_least(case.mean_output(lambda o, Q: len(Q)), case.opt)

    finding = refute.refute("mine", part(of_the_output), "full", 0, REFERENCE, 60)
    assert (finding.status, finding.cases) == ("holds", 0)
