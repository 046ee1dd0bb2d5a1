import math
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import pytest

from verify import InputError, at_least, conjecture
from verify.language.claim import Suite
from verify.paper.suite import paper
from verify.ratios.laminar import laminar_share
from verify.ratios.symbols import p
from verify.running.runner import run_claims
from verify.running.scheduler import Scheduler
from verify.running.tasks import Job
from verify.user_code import REFERENCE

LAST = {"1": 6, "2": 4, "3": 3, "4": 15, "A": 8, "B": 8, "C": 4, "D": 4}


def test_every_numbered_statement_has_a_claim():
    numbered = {f"{section}.{i + 1}" for section, last in LAST.items() for i in range(last)}
    numbered.remove("3.1")  # A definition.
    assert len(numbered) == 51
    assert {id for id in paper().claims if "." in id and "/" not in id} == numbered


def test_a_proof_that_is_not_of_the_claim_itself_needs_the_kernel():
    indirect = [x for x in paper().claims.values() if x.proof and x.proof.steps is not None]
    assert indirect and all(claim.every_n for claim in indirect)


@pytest.mark.parametrize("id", ["4.15", "4.5"])
def test_without_the_kernel_nothing_is_said_of_every_function(id):
    suite = Suite([replace(paper().claims[id], every_n=None)])
    (verdict,) = run_claims(Job(lambda: (suite, REFERENCE), "quick", 60), [id], Scheduler()).claims
    assert {x["kind"] for x in verdict.evidence} == {"sampled", "exhaustive"}


def test_theorem_1_6_uses_its_thinned_linear():
    assert "1.6/thinning" in paper().claims["1.6"].uses


def test_the_errata_have_twelve_causes():
    errata = paper().errata
    causes = Counter(x.weight for x in errata.values() if not x.same_as)
    assert causes == {"substantive": 2, "omission": 3, "misprint": 5, "rounding": 2}
    for erratum in (x for x in errata.values() if x.same_as):
        assert (errata[erratum.same_as].weight, errata[erratum.same_as].same_as) == (
            erratum.weight,
            None,
        )


def test_assumptions_pass_down():
    (cited,) = paper().assumptions("linear/korula-pal")
    assert cited in paper().assumptions("table")
    assert paper().assumptions("4.2") == []


def test_a_cycle_is_named():
    claims = [conjecture(id, uses=[used])(lambda case: None) for id, used in ("ab", "ba")]
    with pytest.raises(InputError, match="cycle: a → b → a"):
        Suite(claims)


@pytest.mark.parametrize("holds", [True, False])
def test_an_erratum_that_is_not_confirmed_fails_the_gate(holds):
    broken = replace(paper().errata["ties"], check=lambda case, printed: at_least(int(holds), 1))
    job = Job(lambda: (Suite([], [broken]), REFERENCE), "quick", 60)
    report = run_claims(job, [], Scheduler(), errata=["ties"])
    assert (report.errata[0].status, report.exit_code) == ("unconfirmed", 1)


def factor(beta):
    return 1 - 2 * beta / (1 - beta) ** 3


def share(monotone, at):
    return float(laminar_share(monotone).subs(p, Fraction(at)))


@pytest.mark.parametrize(
    ("id", "figure"),
    [
        ("B.5-range", f"{factor(math.e):.2f}"),
        ("B.7-range", f"{factor(2 * math.e / 3):.2f}"),
        ("B.6-maximum", f"{share(True, '0.8'):.0f}"),
        ("B.6-maximum", f"{share(True, '0.976299'):.5f}"),
        ("B.8-maximum", f"{share(False, '1/2'):.3f}"),
        ("B.8-maximum", f"{share(False, '0.023769'):.5f}"),
    ],
)
def test_the_figures_in_a_witness(id, figure):
    assert figure in paper().errata[id].witness
