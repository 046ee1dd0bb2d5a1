"""What `smsp check` says when all is well, and while it works."""

import re
from dataclasses import replace

from support import wait_until

from verify.paper.suite import paper
from verify.report import terminal
from verify.report.verdict_table import print_report
from verify.running.runner import Report
from verify.running.verdicts import blank_verdict

TRIED = {"kind": "exhaustive", "max_n": 3, "cases": 12, "scope": "small cuts"}


def printed(capsys, ids, verbose=False, **changes):
    blank = (blank_verdict(paper(), paper().claims[id]) for id in ids)
    claims = [replace(verdict, evidence=[TRIED], **changes) for verdict in blank]
    print_report(Report("quick", 0, claims, []), "here", verbose)
    return capsys.readouterr().out.splitlines()


def test_each_claim_gets_one_line_when_all_is_well(capsys):
    *lines, gap, statements, summary = printed(capsys, paper().claims)
    assert [line.split()[0] for line in lines] == list(paper().claims)
    assert (gap, statements[:27]) == ("", "51 statements of the paper:")
    assert summary.startswith(f"{len(lines)} claims: ")


def test_the_evidence_comes_only_on_request(capsys):
    assert printed(capsys, ["4.5"]) == [
        "4.5  holds on the cases tried, up to n = 3",
        "",
        "1 claim: 1 holds (here)",
    ]
    evidence = "  holds on 12 cases in a fixed list, up to n = 3: small cuts"
    assert evidence in printed(capsys, ["4.5"], verbose=True)


def test_a_line_owns_up_to_an_assumption(capsys):
    assert "assumes a result of another paper" in printed(capsys, ["4.5"], assumes=["this"])[0]


def test_a_claim_without_a_proof_says_why_in_one_line(capsys):
    why = {"reason": "this line\ncannot be read; try that", "file": "mine.py", "line": 7}
    lines = printed(capsys, ["4.5"], no_proof=why, message="on another engine")
    assert lines[:3] == [
        "4.5  holds on the cases tried, up to n = 3",
        "  not proved for every n (mine.py:7): this line cannot be read; try that",
        "",
    ]
    why["reason"] = "`while` (mine.py, line 7) cannot be read"
    assert printed(capsys, ["4.5"], no_proof=why)[1].count("mine.py") == 1


def test_a_log_hears_of_long_work_that_reports_nothing_and_not_of_short_work(capsys, monkeypatch):
    with terminal.progress_bar("short") as progress:
        progress(1, 1)
    assert capsys.readouterr() == ("", "")
    monkeypatch.setattr(terminal, "LOG_PAUSES", (0.01,))
    with terminal.progress_bar("long") as progress:
        wait_until(lambda: "long: at work after" in capsys.readouterr().err)
        progress(3, 7)
        wait_until(lambda: re.search(r"long: 3 of 7 done after \d+ s", capsys.readouterr().err))
    assert capsys.readouterr().out == ""
