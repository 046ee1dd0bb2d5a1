"""The three answers promise no more than the verdicts of a run."""

from dataclasses import replace
from pathlib import Path

import pytest

from verify import conjecture
from verify.paper.suite import paper
from verify.report.answers import causes, is_it_right, what_is_wrong, what_to_trust
from verify.report.github import job_summary
from verify.report.page import page
from verify.report.replay import Replay
from verify.report.strength import in_words
from verify.report.wording import answer
from verify.running.runner import Report
from verify.running.verdicts import ErratumVerdict, blank_verdict
from verify.user_files.sources import with_own

PLAIN = Replay("quick", 0)
SUITE = with_own([conjecture("9.9")(lambda case: None)])
SWEPT = {"kind": "exhaustive", "max_n": 4, "cases": 9, "scope": "some"}
PROVED = {
    **{"kind": "every-n", "cases": 1, "scope": "all", "statement": "true"},
    "premises": ["Linear is α-competitive"],
    "trusts": ["the kernel", "Z3", "the contract on ties"],
}


def run(ids=None, **changes):
    """The theorems are proved and the rest is swept, but for the changes to each claim."""
    claims = []
    for id in ids or paper().claims:
        verdict = replace(blank_verdict(SUITE, SUITE.claims[id]), evidence=[SWEPT])
        if verdict.kind == "Theorem":
            verdict = replace(verdict, evidence=[PROVED], reach="every-n", assumes=[])
        claims.append(replace(verdict, **changes.get(id, {})))
    errata = [
        ErratumVerdict(x.id, x.statement, "confirmed", None, None, x.weight, x.same_as)
        for x in paper().errata.values()
        if not ids or x.statement in ids
    ]
    return Report("quick", 0, claims, errata)


@pytest.mark.parametrize(
    ("ids", "changes", "headline"),
    [
        (None, {}, "Yes, in its 5 theorems"),
        ([*SUITE.claims], {"9.9": {"status": "refuted"}}, "Yes, in its 5 theorems"),
        (None, {"1.2": {"reach": "finite"}}, "Nothing fails, but not every theorem"),
        (None, {"B.2": {"status": "refuted"}}, "No: B.2 is refuted"),
        (None, {"1.1": {"status": "unknown"}}, "Not settled: 1 check"),
        (None, {"4.3/sharp": {"status": "refuted"}}, "Not settled: 1 check"),
        (None, {"code/online": {"status": "error"}}, "Not settled: 1 check"),
        (["1.1", "1.2", "1.4", "1.5", "1.6"], {}, "Nothing fails in the part"),
        (["9.9", "1.1/sharp"], {}, "This run shows none"),
        (["4.2"], {"4.2": {"status": "not-applicable"}}, "This run shows none"),
    ],
)
def test_only_a_whole_passing_run_says_yes(ids, changes, headline):
    assert is_it_right(SUITE, run(ids, **changes), PLAIN).headline.startswith(headline)


@pytest.mark.parametrize("option", ["instance", "implementation"])
def test_a_run_on_a_users_file_is_no_verdict_on_the_paper(option):
    asked = replace(PLAIN, **{option: Path("folder/mine")})
    right = is_it_right(SUITE, run(), asked)
    assert right.question.endswith(" mine?")
    assert right.headline == "Nothing fails on the cases that were run."
    assert "Yes" not in page(SUITE, run(), asked)


def test_a_page_of_conjectures_alone_is_silent_on_the_paper():
    html = page(SUITE, run(["9.9"]), PLAIN)
    assert "holds on the cases tried, up to n = 4" in html
    assert "Is the paper right" not in html


def test_an_unconfirmed_erratum_is_no_slip_and_unsettles_the_paper():
    (report := run()).errata[0].status = "unconfirmed"
    assert what_is_wrong(SUITE, report).headline == "1 erratum could not be confirmed."
    assert is_it_right(SUITE, report, PLAIN).tone == "bad"


def test_errata_are_counted_by_cause_and_only_if_they_were_run():
    wrong = what_is_wrong(SUITE, report := run(["B.6", "B.7"]))
    assert wrong.headline.startswith("1 mistake: 1 flawed argument")
    assert wrong.remarks == [f"This run covers 2 of {len(SUITE.errata)} errata."]
    assert [len(cause) for cause in causes(report.errata)] == [2]
    assert what_is_wrong(SUITE, run(["4.2"])).headline == "This run checked no erratum."


def test_what_is_trusted_comes_from_the_claims_that_hold():
    assert what_to_trust(run(["1.1", "linear/korula-pal"])).answer.headline == (
        "For the proofs: the kernel, Z3 and 1 contract. "
        "For the rest: the checks and 1 cited result."
    )
    failing = run(["1.1", "B.5"], **{"1.1": {"status": "unknown"}, "B.5": {"status": "refuted"}})
    assert what_to_trust(failing).answer.headline == "Nothing was shown to hold."


def test_the_leading_line_counts_only_the_papers_statements():
    report = run(["1.1", "1.1/sharp", "4.2", "4.2/exchange", "9.9"])
    line = "2 statements of the paper: 1 proved for every n, 1 checked up to a size"
    assert answer(report) == line
    assert line in job_summary(report)
    on_mine = run(["4.2"], **{"4.2": {"evidence": [SWEPT | {"scope": "this instance"}]}})
    assert "1 checked on this instance" in answer(on_mine)


@pytest.mark.parametrize(
    ("evidence", "words"),
    [
        ([SWEPT], "holds on the cases tried, up to n = 4"),
        (
            [SWEPT, SWEPT | {"kind": "all-functions", "max_n": 3}],
            "holds on every instance up to n = 3",
        ),
        ([SWEPT | {"kind": "sampled"}], "holds on random cases"),
        ([SWEPT | {"scope": "this instance"}], "holds on this instance"),
        ([{key: SWEPT[key] for key in SWEPT.keys() - {"max_n"}}], "holds on the cases tried"),
        ([SWEPT, PROVED], "holds for every n"),
    ],
)
def test_a_verdict_says_how_far_it_reaches(evidence, words):
    assert in_words(run(["9.9"], **{"9.9": {"evidence": evidence}}).claims[0]) == words
