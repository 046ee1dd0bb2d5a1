"""A user's conjectures and code, from Python."""

from fractions import Fraction

import pytest
from support import EXAMPLES, write

from verify import (
    InputError,
    Twin,
    assert_holds,
    assume,
    at_least,
    at_most,
    check,
    conjecture,
    equal,
)


def verdict_of(function, **options):
    return check(conjecture("mine", **options)(function))[0]


def test_a_true_conjecture_meets_all_three_engines():
    verdict = verdict_of(lambda case: at_least(case.opt, case.f(case.greedy())))
    assert verdict.status == "holds"
    assert [x["kind"] for x in verdict.evidence] == ["sampled", "exhaustive", "every-n"]


def test_one_without_a_proof_for_every_n_is_proved_up_to_a_size():
    verdict = verdict_of(lambda case: at_least(case.opt, case.f(case.greedy()) / (1 + case.n // 2)))
    assert (verdict.status, verdict.no_proof["file"]) == ("holds", __file__)
    assert [x["kind"] for x in verdict.evidence] == ["sampled", "exhaustive", "all-functions"]


def test_a_false_one_gives_a_minimal_counterexample():
    case = verdict_of(lambda case: at_least(case.f(case.E), case.opt)).counterexample
    assert case["instance"]["function"]["values"] == [1, 0]
    assert (case["lhs"]["exact"], case["rhs"]["exact"]) == ("0", "1")


def test_the_prover_finds_what_the_swept_families_miss():
    def nearly_half(case):
        return at_least(case.f(case.greedy()), Fraction(501, 1000) * case.opt)

    assert verdict_of(nearly_half, monotone=True).status == "refuted"


def test_a_failure_in_a_narrow_range_of_p_is_found():
    verdict = verdict_of(
        lambda case: at_least((case.p - Fraction(37, 101)) ** 2, Fraction(1, 10**12))
    )
    assert abs(Fraction(verdict.counterexample["p"]["exact"]) - Fraction(37, 101)) < 1e-6


def test_a_check_that_is_not_linear_is_only_swept():
    verdict = verdict_of(lambda case: at_most(case.f(case.greedy()) ** 2, case.opt**2))
    assert verdict.status == "holds"
    assert "all-functions" not in [x["kind"] for x in verdict.evidence]


def test_a_linear_algorithm_can_take_part():
    def output_is_light(case):
        output = case.mean_output(lambda o, Q: o.w(Q), "dynkin")
        return at_most(output, case.mean(lambda o: o.opt_w(o.N)))

    assert verdict_of(output_is_light).status == "holds"


def test_a_premise_that_nothing_meets_is_vacuous():
    assert verdict_of(lambda case: assume(case.n > 99) or equal(0, 1)).status == "vacuous"


def test_a_twin_that_survives_makes_it_vacuous():
    verdict = verdict_of(lambda case, c=0: at_least(case.n, c), twin=Twin("weaker", c=-1))
    assert (verdict.status, verdict.twin["status"]) == ("vacuous", "holds")


@pytest.mark.parametrize(
    ("function", "cause"),
    [
        (lambda case: True, "must give at_least"),
        (lambda case: at_least(case.opt, 0.5 * case.opt), "float"),
        (lambda case: at_least(0, 1) and at_least(1, 0), "no bool"),
        (lambda case: 1 // 0, "ZeroDivisionError"),
    ],
)
def test_a_faulty_check_is_an_error(function, cause):
    verdict = verdict_of(function)
    assert verdict.status == "error"
    assert cause in verdict.message


def test_assert_holds_shows_both_sides():
    with pytest.raises(AssertionError, match=r"(?s)mine: refuted.*0  <  1"):
        assert_holds(conjecture("mine")(lambda case: at_least(case.n, 1)))


def test_bad_arguments():
    with pytest.raises(InputError, match="at least one claim"):
        check()
    with pytest.raises(InputError, match="did you mean 'full'"):
        check("4.2", level="ful")
    with pytest.raises(InputError, match=r"two claims have the id '4\.2'"):
        check(conjecture("4.2")(lambda case: None))


def test_a_users_greedy_is_the_one_that_runs(tmp_path):
    slip = EXAMPLES / "own_greedy.py"
    assert check("C.3", implementation=slip)[0].status == "refuted"
    code = slip.read_text().replace("if independent(", "if f(S | {u}) >= f(S) and independent(")
    (verdict,) = check("C.3", implementation=write(tmp_path / "mended.py", code))
    assert verdict.status == "holds"
    assert "all-functions" not in [x["kind"] for x in verdict.evidence]


def test_a_users_online_is_the_one_that_runs(tmp_path):
    code = """
        import smsp_ref

        class Online(smsp_ref.Online):
            def offer(self, u):
                return super().offer(u) and len(self.selected) < 2
    """
    (verdict,) = check("equivalence", implementation=write(tmp_path / "mine.py", code))
    assert len(verdict.counterexample["instance"]["elements"]) == 2


def test_a_greedy_that_ranks_once_fails_and_takes_its_users_with_it(tmp_path):
    code = """
        def greedy(elements, f, independent, ties):
            chosen = []
            for u in sorted(elements, key=lambda u: ties.key(u, f(frozenset([u]))))[::-1]:
                S = frozenset(chosen)
                chosen += [u] * (independent(S | {u}) and f(S | {u}) >= f(S))
            return chosen
    """
    verdicts = check("C.3", "C.4", implementation=write(tmp_path / "static.py", code))
    assert [verdict.status for verdict in verdicts] == ["refuted", "unknown"]
