"""The derivations take each lemma from its claim."""

from dataclasses import replace
from fractions import Fraction

import pytest
import sympy

from verify import at_least, at_most
from verify.language.relations import relations_made
from verify.paper.suite import paper
from verify.ratios import reading
from verify.ratios import symbols as x
from verify.ratios.bounds import AS_CLAIMED, proposition
from verify.ratios.lemmas import PRINTED, excess_bound


@pytest.fixture
def restate(monkeypatch):
    """Gives Proposition 4.10 as it follows once a claim has another function."""

    def derive(id, check):
        claims = dict(paper().claims)
        claims[id] = replace(claims[id], parts=[replace(claims[id].parts[0], check=check)])
        monkeypatch.setattr(reading, "claims", lambda: claims)
        monkeypatch.setattr(reading, "_gaps", reading._gaps.__wrapped__)
        return proposition.__wrapped__(False, PRINTED)

    return derive


def f_M(case):
    return case.mean(lambda o: o.f(o.M))


def test_a_lemma_bounds_the_quantity_that_is_nearest_to_the_output():
    lefts = [lemma.relation.lhs for lemma in PRINTED.of("2.1", "4.1", "4.6", "4.15")]
    assert lefts == [x.f_Q, x.w_M, x.fw_M, x.fw_N, x.f_parts]
    assert sympy.expand(excess_bound().rhs - x.q * (x.w_N - x.fw_N)) == 0


def test_a_bound_follows_its_claims_and_not_the_printed_answer(restate):
    printed = proposition(False, PRINTED).share
    weaker = restate("4.4", lambda case: at_least(9 * f_M(case), case.opt))
    assert sympy.cancel(weaker.share / printed) == Fraction(8, 9)
    assert [step.reason for step in weaker.steps if not step.proved()] == [AS_CLAIMED]


def test_a_side_term_comes_from_the_claim_too(restate):
    def check(case):
        N, M = case.mean(lambda o: o.f_w(o.N)), case.mean(lambda o: o.f_w(o.M))
        return at_least(N, case.p * (1 - case.p) / (1 + case.p) * M - case.f([]))

    refuted = [step.reason for step in restate("4.6", check).steps if not step.proved()]
    assert refuted == ["f is non-negative"]


@pytest.mark.parametrize(
    ("check", "cause"),
    [
        (lambda case: at_most(f_M(case), case.opt), "from below"),
        (lambda case: at_least(f_M(case) ** 2, case.opt), "not linear"),
        (lambda case: at_least(f_M(case) + 1, case.opt), "not linear"),
        (lambda case: at_least(case.mean(lambda o: o.f(o.M | o.N)), case.opt), "no relation"),
    ],
)
def test_a_claim_that_says_something_else_is_refused(restate, check, cause):
    with pytest.raises((ValueError, LookupError), match=cause):
        restate("4.4", check)


def test_a_check_that_reads_a_claim_is_not_held_to_its_relations():
    with relations_made() as made:
        reading._gaps.__wrapped__("4.5", 0)
    assert made == []
