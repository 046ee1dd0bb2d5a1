import sys
from fractions import Fraction

import hypothesis
from hypothesis import given, settings
from hypothesis import strategies as st
from support import spawn

from verify import assume, at_least, check, conjecture
from verify.evidence.sampled.search import search
from verify.instances.file import from_document
from verify.language.case import model_of
from verify.language.claim import Part
from verify.paper.suite import paper


def searched(check, count=100, seed=0, **options):
    return search(("mine", 0), Part(check), "quick", count, seed, **options)


def half_of_any_union(case, c=Fraction(1, 2)):
    S = case.greedy()
    return (at_least(case.f(S), c * case.f(C | S)) for C in case.independent_sets)


def test_a_near_miss_is_found_and_shrunk():
    finding = searched(lambda case: half_of_any_union(case, Fraction(51, 100)), 300)
    assert finding.status == "refuted"
    instance = from_document(finding.counterexample["instance"])
    assert max(instance.values) <= 4
    assert not any(instance.weights)


def test_the_slack_steers_to_a_corner_that_chance_misses(monkeypatch):
    def not_all_weights_are_6(case):
        assume(case.n >= 4)
        return at_least(6 * case.n - Fraction(1, 2), sum(model_of(case).instance.weights))

    def refutations():
        runs = (searched(not_all_weights_are_6, 240, seed) for seed in range(3))
        return sum(finding.status == "refuted" for finding in runs)

    steered = refutations()
    monkeypatch.setattr(hypothesis, "target", lambda score: None)
    assert steered > refutations()


def test_the_seed_alone_decides():
    first, again, other = (searched(half_of_any_union, 40, seed) for seed in (1, 1, 2))
    assert first == again != other
    assert (first.status, first.max_n) == ("holds", 5)


def test_hypothesis_does_not_parse_our_own_modules_for_constants(tmp_path):
    code = """if True:
        from hypothesis.internal.conjecture import providers
        from verify.evidence.sampled.draws import sample

        parse, before = providers.constants_from_module, providers.is_local_module_file
        providers.constants_from_module = lambda x: print(x.__name__) or parse(x)
        import mine
        sample(4, 10, 0)
        assert providers.is_local_module_file is before
    """
    (tmp_path / "mine.py").touch()
    result = spawn(sys.executable, "-c", code, cwd=tmp_path)
    assert result.code == 0, result.err
    assert [x for x in result.out.split() if x.startswith(("verify", "smsp_ref", "mine"))] == [
        "mine"
    ]


def test_a_fault_ends_the_search_and_is_no_pass():
    calls = []

    def breaks(case):
        calls.append(case.n)
        return at_least(1 // (case.n - 4), -1)

    finding = searched(breaks)
    assert (finding.status, calls.count(4), calls[-1]) == ("error", 1, 4)


def test_a_run_searches_beyond_its_sweeps_and_its_shared_sample():
    sizes = []

    @conjecture("mine")
    def counts(case):
        sizes.append(case.n)
        return at_least(1, 0)

    (verdict,) = check(counts)
    assert next(x["cases"] for x in verdict.evidence if x["kind"] == "sampled") > 120
    assert sizes.count(5) > 12


@settings(max_examples=2, suppress_health_check=[])
@given(st.integers(1, 99))
def test_a_check_inside_a_users_property_test(seed):
    claim = paper().claims["4.2"]
    assert search((claim.id, 0), claim.parts[0], "quick", 10, seed).cases


def test_nothing_is_left_behind_and_the_users_database_stays_where_it_was(tmp_path):
    code = """if True:
        import os, hypothesis, verify
        verify.assert_holds("4.2/exchange")
        assert os.listdir() == []
        hypothesis.settings.get_profile("default").database.save(b"key", b"value")
        assert os.listdir() == [".hypothesis"]
    """
    result = spawn(sys.executable, "-c", code, cwd=tmp_path)
    assert result.code == 0, result.err
