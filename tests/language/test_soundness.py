"""Ways in which a false claim could hold, or a true one fail, kind by kind."""

import copy
import math
import pickle
import random
import secrets
import statistics
from collections import Counter
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from itertools import product
from numbers import Real
from random import uniform

import numpy as np
import pytest
import sympy

from smsp_ref import SeededChance
from verify import Case, Instance, assume, at_least, at_most, check, conjecture, equal
from verify.evidence.all_functions.attempt import prove
from verify.evidence.findings import Finding
from verify.running.runner import run_claims
from verify.running.scheduler import Scheduler
from verify.running.tasks import Job
from verify.trusted.door import Open
from verify.user_code import REFERENCE
from verify.user_files.sources import with_own

HALF = Fraction(1, 2)
PAIR = Instance.of("ab", len, lambda S: len(S) <= 1)


def on_a_pair(function):
    return check(conjecture("mine")(function), instance=PAIR)[0]


def proof_of(function):
    prove(conjecture("mine")(function), finding := Finding("mine"), "quick")
    return finding


def swallowed(work, error=Exception):
    try:
        return work()
    except error:
        return False


def matches_a_fraction(x):
    match x:
        case Fraction():
            return True
    return False


kind_of = type
PRYING = {
    "set": lambda x: x in {7},
    "dict": lambda x: {7: True}.get(x),
    "counter": lambda x: len(Counter([x, 2 * x])) == 1,
    "hash": lambda x: hash(x) == 7,
    "str": lambda x: str(x) == "7",
    "format": lambda x: f"{x}" == "7",
    "repr in a list": lambda x: "7" in repr([x]),
    "isinstance": lambda x: isinstance(x, int),
    "abstract class": lambda x: isinstance(x, Real),
    "match": matches_a_fraction,
    "type": lambda x: type(x) is Fraction,
    "type by another name": lambda x: kind_of(x) is Fraction,
    "class": lambda x: x.__class__ is Fraction,
    "hasattr": lambda x: hasattr(x, "numerator"),
    "getattr": lambda x: getattr(x, "denominator", 0) == 7,
    "dir": lambda x: "numerator" in dir(x),
    "float": lambda x: swallowed(lambda: math.isclose(x, 7)),
    "round": lambda x: swallowed(lambda: round(x) == 7, BaseException),
    "pickle": lambda x: swallowed(lambda: b"7" in pickle.dumps(copy.copy(x))),
    "product": lambda x: swallowed(lambda: x * x == 49),
    "an error that Python raises": lambda x: swallowed(lambda: Decimal(x) == 7),
    "a constant": lambda x: swallowed(lambda: x == 7),
}


@pytest.mark.parametrize("name", PRYING)
def test_a_check_that_looks_behind_a_symbol_gets_no_proof(name):
    finding = proof_of(lambda case: equal(bool(PRYING[name](case.opt)), False))
    assert (finding.cases, finding.max_n) == (0, None)
    assert "cannot run on symbols: it " in finding.message


def test_nor_does_one_that_looks_behind_the_matroid_or_suppresses():
    def suppresses(case):
        with suppress(TypeError):
            return at_most(case.opt**2, 0)
        return equal(0, 0)

    assert not proof_of(lambda case: at_most(getattr(case.independent, "rank", 0), 5)).cases
    assert not proof_of(suppresses).cases


def test_an_ordinary_check_keeps_its_proof():
    def ordinary(case):
        for S in (set(), case.E):
            yield at_least(abs(case.f(list(S)) - case.opt) / 2, 0)
        yield at_least(max(case.f({u}) for u in case.E) if case.n else 0, 0)

    assert proof_of(ordinary).max_n >= 2


ONE_P = {
    "unequal": lambda p: p * (1 - p) != HALF**2,
    "equal": lambda p: (p == HALF) is False,
    "truth": lambda p: bool(2 * p - 1),
    "an irrational root": lambda p: 2 * p * p != 1,
    "a double root": lambda p: (p - HALF) ** 2 > 0,
    "a list": lambda p: p not in [HALF],
    "a set": lambda p: p not in {HALF},
    "a tuple": lambda p: (p,) != (HALF,),
    "a float": lambda p: p != 0.5,
    "swallowed": lambda p: not swallowed(lambda: p < HALF, BaseException),
    "its type": lambda p: not isinstance(p, Fraction),
}


@pytest.mark.parametrize("name", ONE_P)
def test_a_branch_that_some_p_would_take_is_refused(name):
    function = conjecture("mine")(lambda case: equal(ONE_P[name](case.p), True))
    assert check(function, instance=PAIR)[0].status == "error"


@pytest.mark.parametrize("trick", [*PRYING.values(), *ONE_P.values()], ids=[*PRYING, *ONE_P])
def test_none_of_these_tricks_gets_a_proof_for_every_n(trick):
    for value, pick in product((True, False), (lambda case: case.opt, lambda case: case.p)):
        mine = conjecture("mine")(lambda case: equal(trick(pick(case)), value))  # noqa: B023
        claim = with_own([mine]).claims["mine"]
        assert isinstance(claim.every_n(claim, None), Open)


def test_a_comparison_on_which_all_p_agree_is_decided():
    p = Case(PAIR).p
    assert 0 < p < 1 and p * (1 - p) != HALF and p * (1 - p) <= HALF**2 and p != 0 and p
    assert max(p, p * p) == p


@pytest.mark.parametrize(
    ("side", "where"),
    [
        (lambda p: 1 / (p - HALF) ** 2, "p = 1/2"),
        (lambda p: (3 * p - 1) / (3 * p - 1), "p = 1/3"),
        (lambda p: 0 * (p - HALF) ** -1, "p = 1/2"),
        (lambda p: 1 / (1 / (2 * p * p - 1)) ** 2, "a root of"),
    ],
)
def test_a_side_holds_only_where_it_has_a_value(side, where):
    verdict = on_a_pair(lambda case: at_least(side(case.p), 0))
    assert verdict.status == "error"
    assert f"no value at {where}" in verdict.message
    narrow = on_a_pair(lambda case: at_least(side(case.p), 0, p_in=[0, Fraction(1, 3)]))
    assert narrow.status == "holds"


def test_a_false_claim_is_refuted_away_from_its_hole():
    verdict = on_a_pair(lambda case: equal((case.p - HALF) / (case.p - HALF), 2))
    assert (verdict.status, verdict.counterexample["p"]["exact"]) == ("refuted", "1/3")


@pytest.mark.parametrize(
    "relation",
    [
        lambda: at_most(np.float16(1), 1),
        lambda: at_most(Decimal(1) / 3 * 3, 1),
        lambda: at_most(sympy.Float(1) / 2, 1),
        lambda: equal(1 + 0j, 1),
        lambda: equal([(1, {2: 1.0})], [(1, {2: 1})]),
        lambda: equal(np.ones(1), 1),
        lambda: at_least((1, 0), (0, 5)),
        lambda: at_least("b", "a"),
        lambda: at_least(np.array([1]), 0),
        lambda: at_least(1, 0, p_in=(0, 0.5)),
        lambda: at_least(1, 0, p_in=(0, 1, 2)),
    ],
)
def test_what_is_not_exact_or_not_ordered_is_refused(relation):
    assert on_a_pair(lambda case: relation()).status == "error"


GENERATOR = np.random.default_rng()
DRAWS = {
    "module": lambda: random.random(),
    "imported": lambda: uniform(0, 1),
    "a generator of its own": lambda: random.Random().randrange(2),
    "the system's": lambda: secrets.randbelow(2),
    "numpy": lambda: np.random.rand(),
    "numpy's generator": lambda: GENERATOR.integers(2),
    "chance": lambda: SeededChance().below(2),
    "in a rare branch": lambda: random.random() if not GENERATOR else 0,
}


@pytest.mark.parametrize("name", DRAWS)
def test_a_check_that_draws_is_only_sampled(name):
    verdict = on_a_pair(lambda case: equal(bool(DRAWS[name]() < 2), True))
    assert {evidence["kind"] for evidence in verdict.evidence} == {"sampled"}
    assert "the check is random" in verdict.message


def returns_late(case):
    yield equal(0, 0)
    return [equal(0, 1)]


def delegates(case):
    yield from returns_late(case)


def forgets(case):
    at_most(case.opt, 0)
    return equal(0, 0)


def skips_late(case):
    yield equal(0, 0)
    assume(False)


@pytest.mark.parametrize(
    ("function", "status"),
    [
        (returns_late, "refuted"),
        (delegates, "error"),
        (forgets, "error"),
        (skips_late, "not-applicable"),
    ],
)
def test_no_relation_is_lost_and_no_skipped_case_counts(function, status):
    assert on_a_pair(function).status == status


def test_a_proof_counts_no_skipped_case():
    assert proof_of(skips_late).cases == 0


@pytest.mark.parametrize(
    "meddle",
    [
        lambda case: case.independent_sets.clear(),
        lambda case: setattr(case, "opt", 0),
        lambda case: setattr(case, "f", lambda S: 0),
        lambda case: setattr(case.ties, "priority", abs),
        lambda case: case.mean(lambda o: setattr(o, "M", frozenset()) or 0),
    ],
)
def test_no_claim_changes_what_another_sees(meddle):
    def sees(case):
        seen = len(case.independent_sets), case.opt, case.f({1}), case.greedy()
        return equal((*seen, case.mean(lambda o: len(o.M))), (3, 1, 1, {0}, Fraction(3, 4)))

    claims = conjecture("a")(meddle), conjecture("b")(sees)
    assert check(*claims, instance=PAIR)[1].status == "holds"


@pytest.mark.parametrize("fault", [lambda case: equal(0, 1), lambda case: 1 // 0])
def test_a_failure_passes_up_through_claims_that_are_not_run(fault):

    chain = [conjecture(id, uses=[used])(lambda case: equal(0, 0)) for id, used in ("ab", "bc")]
    suite = with_own([*chain, conjecture("c")(fault)])
    job = Job(lambda: (suite, REFERENCE), "quick", 60)
    top, _ = run_claims(job, ["a", "c"], Scheduler(), instance=PAIR).claims
    assert (top.status, top.message.startswith("it rests on c")) == ("unknown", True)


def test_a_check_that_is_too_large_for_the_instance_blocks_nothing():
    instance = Instance.of(range(6), len, lambda S: len(S) <= 1)
    assert check("4.4", "3.3", instance=instance)[0].status == "holds"


def average(values):
    return sum(values) / len(values)


@pytest.mark.parametrize(
    "function",
    [
        lambda case: at_most(case.opt / 3, case.opt * (1 / 2)),
        lambda case: at_most(len(case.greedy()) / 2, case.n / 2),
        lambda case: equal(sum(case.f([u]) for u in ()) / 2, 0),
        lambda case: at_most(average([case.f(S) for S in case.independent_sets]), case.opt),
        lambda case: at_most(statistics.mean(map(case.f, case.independent_sets)), case.opt),
        lambda case: at_least(
            case.mean(lambda o: average([o.w(o.M), o.f_w([0]), o.opt_w({1})])), 0
        ),
        lambda case: equal(case.independent([0]) and case.independent({1}), True),
        lambda case: at_least(case.E, {0}),
        lambda case: at_least(np.int64(2), sympy.sqrt(2)),
    ],
)
def test_a_true_claim_may_be_written_the_ordinary_way(function):
    verdict = on_a_pair(function)
    assert (verdict.status, verdict.message) == ("holds", None)
