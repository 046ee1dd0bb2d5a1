"""A user's conjecture gets a proof for every n if it follows, and never if it is false."""

from fractions import Fraction
from typing import NamedTuple

import pytest
from support import claims_file

from verify import InputError, Instance, Twin, assume, at_least, at_most, check, conjecture, equal
from verify.printing.verdicts import statement_in_words
from verify.proving.auto import budget, search
from verify.proving.saved.confirming import confirm
from verify.proving.saved.writing import derivation_of
from verify.proving.story import rests_on
from verify.running.runner import run_claims
from verify.running.scheduler import Scheduler
from verify.running.tasks import Job
from verify.trusted.door import Open, Proved
from verify.trusted.kernel import UnprovedError
from verify.trusted.reader import runs
from verify.trusted.solvers import Cvc5
from verify.user_code import REFERENCE
from verify.user_files.sources import with_own

SECOND = Cvc5()
PAIR = Instance.of("ab", len, lambda S: len(S) <= 1)
NINE = Instance.of(range(9), len, lambda S: len(S) <= 1)


def attempt(function, *others, **keywords):
    claim = with_own([conjecture("mine", **keywords)(function), *others]).claims["mine"]
    result = claim.every_n(claim, None)
    if isinstance(result, Proved):
        assert confirm(derivation_of(claim, result.theorems), claim, SECOND)[
            0
        ] == statement_in_words(result)
    return result


def proof_verdict(function):
    suite = with_own([conjecture("mine")(function)])
    job = Job(lambda: (suite, REFERENCE), "quick", 300)
    return run_claims(job, ["mine"], Scheduler(), instance=PAIR, always_prove=True).claims[0]


def f_of_M(case):
    return case.mean(lambda o: o.f(o.M))


def linear(case, c=1):
    mixed = case.mean(lambda o: o.f(o.M) - case.p * o.f(o.N | o.M) / 3 + 2)
    return equal(mixed, f_of_M(case) - c * case.p / 3 * case.mean(lambda o: o.f(o.M | o.N)) + 2)


def weight_of_both(case, c=1):
    both = case.mean(lambda o: o.w(o.M | o.N))
    return equal(both, c * (1 + case.p) * (f_of_M(case) - case.f([])))


def above_f_w(case, c=1):
    return at_least(case.mean(lambda o: max(o.f(o.N), 1)), c * case.mean(lambda o: o.f_w(o.N)))


def greedy_half(case, c=1):
    assume(case.opt > 0)
    return [at_least(case.f(case.greedy()) / case.opt, c / 2), at_most(case.p**2, case.p)]


def in_a_range(case, c=1):
    return at_least(case.p, c / 3, p_in=(1 / 3, 1))


@pytest.mark.parametrize(
    ("function", "keywords"),
    [
        (linear, {}),
        (in_a_range, {}),
        (weight_of_both, {"uses": ["4.1", "4.5"]}),
        (above_f_w, {"uses": ["2.1"]}),
        (greedy_half, {"uses": ["4.2"], "monotone": True}),
    ],
)
def test_what_follows_is_proved_and_confirmed_and_its_twin_is_not(function, keywords):
    assert isinstance(attempt(function, **keywords), Proved)
    claim = with_own([conjecture("mine", **keywords)(function)]).claims["mine"]
    assert isinstance(claim.every_n(claim, Twin("more", c=Fraction(11, 10))), Open)


def test_or_gives_its_number_and_not_a_truth_value():
    assert isinstance(attempt(lambda case: at_most((case.n or 0) + 0, 20)), Open)
    assert isinstance(attempt(lambda case: equal(case.n or 0, case.n)), Proved)


def test_a_lemma_on_monotone_functions_serves_no_other():
    assert isinstance(attempt(greedy_half, uses=["4.2", "A.1", "2.2"]), Open)


def test_a_conjecture_may_use_another_but_only_if_that_is_proved():
    proved = conjecture("used", uses=["2.1"])(above_f_w)
    assert rests_on("mine", attempt(above_f_w, proved, uses=["used"]).theorems) == ["used"]
    assert isinstance(attempt(a_third, conjecture("used")(a_third), uses=["used"]), Open)


def test_a_search_in_vain_proves_no_lemma_and_asks_little(monkeypatch):
    asked, ask = [], budget.Budget.ask
    monkeypatch.setattr(budget.Budget, "ask", lambda *x: asked.append(x) or ask(*x))
    monkeypatch.setattr(search.Prover, "_theorem", lambda *_: pytest.fail("a lemma was proved"))
    # This holds up to seven elements.
    result = attempt(a_third, uses=["4.4", "4.5"])
    assert isinstance(result, Open)
    assert 0 < len(asked) < 100


def one_try(case, now, u):
    return (1 if u in now.M else 0) + (1 / 2 if u in now.rest else 0)


def rarely_in_M(case):
    for u in case.E:
        yield at_most(case.mean(lambda o: u in o.M), 1 / 2)  # noqa: B023


def share_of_N(case):
    both = case.mean(lambda o: o.f(o.M | o.N))
    return at_least(case.mean(lambda o: o.f_w(o.N)), case.p / (1 + case.p) * both)


def test_a_potential_gives_a_proof():
    def share(case, now):
        return (1 + case.p) * now.f_w(now.N) - case.p * now.f(now.M | now.N)

    assert isinstance(attempt(rarely_in_M, potential=one_try), Proved)
    assert isinstance(attempt(share_of_N, potential=share), Proved)


def test_a_potential_that_fails_gives_the_step_and_a_model():
    reason = attempt(
        lambda case: at_most(case.mean(lambda o: len(o.M)), case.n / 3),
        potential=lambda case, now: len(now.M) + len(now.rest) / 3,
    ).reason
    assert "may rise in simulated_step, if M + u is independent and" in reason
    assert "the expected change = 1/6" in reason


def test_an_equation_needs_a_potential_that_keeps_its_mean():
    reason = attempt(
        lambda case: equal(case.mean(lambda o: len(o.M)), case.n / 2),
        potential=lambda case, now: len(now.M) + len(now.rest) / 2,
    ).reason
    assert "may fall in simulated_step, if " in reason
    assert "the expected change = −1/2" in reason


def a_third(case):
    return at_least(3 * f_of_M(case), case.opt)


@pytest.mark.parametrize(
    ("potential", "words"),
    [
        (lambda case, now: 0, "even if the potential 0 keeps its mean"),
        (lambda case, now: now.w(now.Q), "`now.Q`"),
        (lambda case, now: 0.5, "`0.5`"),
        (lambda now: 0, "the potential cannot be read"),
        (lambda case, now: now.M, "the potential cannot be read"),
        (print, "no plain function"),
    ],
)
def test_a_potential_that_does_not_serve_gets_a_reason(potential, words):
    assert words in attempt(a_third, potential=potential).reason


def at_most_a_quarter_of_the_square(case):
    return at_most(case.mean(lambda o: len(o.M) * len(o.N)), case.n**2 / 4)


def with_a_floor(case):
    half = case.n // 2
    return at_most(half, case.n)


@pytest.mark.parametrize(
    ("function", "line", "words"),
    [
        (
            at_most_a_quarter_of_the_square,
            0,
            ["𝔼[|M|·|N|]", "does not follow", "give a `potential`"],
        ),
        (with_a_floor, 1, ["`case.n // 2`", "keep to the forms"]),
    ],
)
def test_without_a_proof_the_verdict_stays_and_says_why(function, line, words):
    verdict = proof_verdict(function)
    assert (verdict.status, verdict.reach) == ("holds", "finite")
    assert verdict.no_proof["file"] == __file__
    assert verdict.no_proof["line"] == function.__code__.co_firstlineno + line
    assert all(x in verdict.no_proof["reason"] for x in words)


def test_a_search_ends_when_its_budget_is_spent(monkeypatch):
    monkeypatch.setattr(budget, "BUDGET", 1)
    assert "budget of solver steps" in attempt(share_of_N).reason


def test_a_question_costs_the_steps_that_it_takes_whatever_was_asked_before(monkeypatch):
    def pigeons(n):
        """n numbers cannot all differ by 1 between 0 and n − 2, which takes a long search."""
        lines = [f"(declare-const x{i} Real)(assert (<= 0 x{i} {n - 2}))" for i in range(n)]
        apart = "(assert (or (>= (- x{0} x{1}) 1) (>= (- x{1} x{0}) 1)))"
        return "".join([*lines, *(apart.format(i, j) for i in range(n) for j in range(i))])

    costs = []
    monkeypatch.setattr(budget.Budget, "spend", lambda _, steps: costs.append(steps))
    assert {budget.Budget().ask(pigeons(n), "sets") for n in (2, 5, 2)} == {"unsat"}
    assert 0 < 10 * costs[0] < costs[1]
    assert costs[0] == costs[2]


def test_a_divisor_may_be_shown_not_to_be_0_by_a_claim():
    def quotient(case):
        assume(case.opt > 0)
        return at_most(case.opt / f_of_M(case), 8)

    assert isinstance(attempt(quotient, uses=["4.4"]), Proved)


def test_a_potential_must_be_a_function():
    with pytest.raises(InputError, match="a potential is a function"):
        conjecture("mine", potential="w(N)")


@pytest.mark.parametrize("fault", [RuntimeError, UnprovedError])
def test_a_search_that_breaks_costs_no_verdict(monkeypatch, fault):
    def broken(*_):
        raise fault

    monkeypatch.setattr(search, "Scene", broken)
    verdict = proof_verdict(lambda case: at_least(case.opt, 0))
    assert (verdict.status, verdict.reach, verdict.message) == ("holds", "finite", None)
    assert verdict.no_proof


def test_a_proved_conjecture_holds_on_an_instance_that_is_too_large_to_run():
    (verdict,) = check(conjecture("mine")(linear), instance=NINE)
    assert (verdict.status, verdict.reach) == ("holds", "every-n")
    with pytest.raises(InputError, match="at most"):
        check(conjecture("mine")(at_most_a_quarter_of_the_square), instance=NINE)


def test_a_check_that_breaks_when_it_runs_shows_and_saves_no_proof(smsp):
    text = """
        @conjecture("mine")
        def forgets(case):
            forgotten = at_most(case.opt, 0)
            return at_least(case.opt, 0)
    """
    options = "--claims", claims_file("mine.py", text), "--certificates", "saved"
    verdict = smsp("check", *options, "--json").claims["mine"]
    assert (verdict["status"], verdict["reach"]) == ("error", "finite")
    assert "every-n" not in [x["kind"] for x in verdict["evidence"]]
    smsp("recheck", "saved").refuses("no certificates")


class Sly(tuple):
    _fields = ("x",)

    def __new__(cls, x):
        return isinstance(x, Fraction)


class Plain(NamedTuple):
    x: object


def in_floats():
    return 1 / 10 + 2 / 10 == 3 / 10


FALSE = {
    "from nine elements on": lambda case: at_most(case.n, 8),
    "a large value": lambda case: equal(case.opt == 10**6, False),
    "a large set": lambda case: at_most(case.mean(lambda o: len(o.M) > 12), 0),
    "one element": lambda case: equal(12 in case.E, False),
    "a float": lambda case: at_least(case.opt, 0.0),
    "floats in a helper": lambda case: equal(in_floats(), True),
    "a floor": lambda case: equal(case.n // 2 * 2, case.n),
    "an int that is no floor": lambda case: equal(1 / 2, 0),
    "a hole in p": lambda case: at_least(0 * (1 / (case.p - 1 / 2)), 0),
    "a hole in n": lambda case: equal(1 / (case.n - 9), 1 / (case.n - 9)),
    "a hole in a mean": lambda case: equal(case.mean(lambda o: 0 * (1 / (len(o.M) - 9))), 0),
    "a hole in a test": lambda case: equal(0, 0) if 1 / (case.n - 9) > 0 else equal(1, 1),
    "a product of means": lambda case: equal(
        case.mean(lambda o: o.f(o.M) * o.f(o.M)), f_of_M(case) ** 2
    ),
    "a mean within a mean": lambda case: at_most(
        case.mean(lambda o: case.mean(lambda x: abs(x.f(x.M) - o.f(o.M)))), 0
    ),
    "a class that looks": lambda case: equal(Sly(case.opt), False),
}


@pytest.mark.parametrize("name", FALSE)
def test_what_is_false_or_has_no_value_gets_no_proof(name):
    assert isinstance(attempt(FALSE[name]), Open)


def many_paths(case, k=10):
    return (1 if case.opt > k else 0) + many_paths(case, k - 1) if k > 0 else 0


def test_too_many_paths_end_the_reading(monkeypatch):
    monkeypatch.setattr(runs, "MAX_RUNS", 50)
    assert "more than 50 paths" in attempt(lambda case: at_most(many_paths(case), 39)).reason


def test_an_element_that_is_listed_twice_counts_twice():
    def twice(case):
        for u in case.E:
            yield equal(case.mean(lambda o: o.w([u, u]) - o.w({u})), 0)  # noqa: B023

    assert isinstance(attempt(twice), Open)


def test_division_and_records_are_read_as_they_run():
    def exact(case):
        return equal(1 / 10 + 2 / 10 + Plain(case.opt).x, 3 / 10 + case.opt)

    assert isinstance(attempt(exact), Proved)
    assert check(conjecture("mine")(exact), instance=PAIR)[0].status == "holds"
