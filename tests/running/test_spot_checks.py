"""Only a proof that goes through in this run shortens a sweep."""

from dataclasses import replace

import pytest

from verify import at_least, at_most, check, conjecture
from verify.language.claim import Suite
from verify.paper.suite import paper
from verify.running import planner
from verify.running.runner import run_claims
from verify.running.scheduler import Scheduler
from verify.running.tasks import Job
from verify.trusted.door import Open
from verify.user_code import REFERENCE

LEMMA = replace(paper().claims["2.1"], proof=None)
UNPROVED = replace(LEMMA, every_n=lambda claim, twin: Open("the code has changed"))


def verdict_on(claim, code=REFERENCE, fail_fast=False):
    job = Job(lambda: (Suite([claim]), code), "quick", 60)
    return run_claims(job, [claim.id], Scheduler(fail_fast=fail_fast)).claims[0]


def sweep_of(verdict):
    return next(x for x in verdict.evidence if x["kind"] == "exhaustive")


def test_a_proved_claim_gets_a_spot_check_and_says_so():
    verdict = verdict_on(LEMMA)
    assert (verdict.status, verdict.reach, sweep_of(verdict)["max_n"]) == ("holds", "every-n", 2)
    assert sweep_of(verdict)["scope"] == "the free matroid × the gallery of ten functions (n ≤ 2)"


def test_a_claim_whose_proof_fails_is_swept_like_one_that_has_none():
    verdict = verdict_on(UNPROVED)
    assert (verdict.status, sweep_of(verdict)["max_n"]) == ("unknown", 4)
    assert verdict.evidence == verdict_on(replace(LEMMA, every_n=None)).evidence


@pytest.mark.parametrize("fail_fast", [False, True])
def test_a_fault_beyond_the_spot_check_is_then_found(fail_fast):
    part = replace(LEMMA.parts[0], check=lambda case: at_most(case.n, 3))
    verdict = verdict_on(replace(UNPROVED, parts=[part]), fail_fast=fail_fast)
    assert verdict.status == "refuted"
    assert len(verdict.counterexample["instance"]["elements"]) == 4


def test_the_proofs_shorten_nothing_for_a_users_code():
    own = replace(REFERENCE, Online=type("Mine", (REFERENCE.Online,), {}))
    assert sweep_of(verdict_on(LEMMA, own))["max_n"] == 4


def test_a_proved_conjecture_is_swept_in_full():
    (verdict,) = check(conjecture("mine")(lambda case: at_least(case.f(case.E), 0)))
    assert (verdict.reach, sweep_of(verdict)["max_n"]) == ("every-n", 4)


@pytest.mark.parametrize(
    ("id", "level", "n"),
    [("4.2", "full", 6), ("4.6", "full", 5), ("3.2", "full", 2), ("3.2", "deep", 3)],
)
def test_at_the_higher_levels_a_proof_shortens_only_the_costly_sweeps_of_the_gate(id, level, n):
    claims = [paper().claims[id]]
    tasks = planner.sweep_tasks(claims, level, planner.relying_on_proofs(claims, level))
    assert max(task.block.n for task in tasks) == n
