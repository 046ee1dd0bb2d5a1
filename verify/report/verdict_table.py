"""The result of `smsp check` in the terminal."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping

from rich.text import Text
from rich.tree import Tree

from ..errors import printable
from ..language.claim import Suite
from ..running.runner import Report
from ..running.verdicts import Verdict, grounds
from .strength import in_words, weakest_link
from .terminal import say, show, status_text
from .wording import (
    answer,
    case_lines,
    counted,
    evidence_line,
    fails,
    failure_lines,
    listed,
    no_proof_line,
    slips,
    twin_line,
)

# A longer id does not push the other lines to the right.
_ID_WIDTH = 32


def _says_why(verdict: Verdict) -> bool:
    """Whether its missing proof is worth a line: only where the user can do something about it."""
    why = verdict.no_proof
    return why is not None and (verdict.kind == "Conjecture" or why["file"] is not None)


def _claim_line(verdict: Verdict, width: int) -> Text:
    remarks = []
    if verdict.status == "holds" and verdict.assumes:
        remarks.append("beyond that, it assumes a result of another paper")
    if not fails(verdict) and verdict.message and not _says_why(verdict):
        remarks.append(verdict.message)
    if verdict.errata:
        noun = "erratum" if len(verdict.errata) == 1 else "errata"
        remarks.append(f"see the {noun} {listed(verdict.errata)}")
    return Text.assemble(
        printable(verdict.id).ljust(width) + "  ",
        (in_words(verdict), status_text(verdict.status).style),
        printable("".join(f"; {remark}" for remark in remarks)),
    )


def _print_evidence(verdict: Verdict) -> None:
    for evidence in verdict.evidence:
        say(f"  {evidence_line(evidence)}")
        for premise in evidence.get("premises", ()):
            say(f"    given that {premise}")
    if not fails(verdict) and verdict.message and _says_why(verdict):
        say(f"  {verdict.message}")
    if verdict.twin:
        say(f"  its false twin, a variant that must fail, is {twin_line(verdict.twin)}")
    if verdict.tightest:
        say("  tightest case:", *(f"    {x}" for x in case_lines(verdict.tightest, failed=False)))
    for assumption in verdict.assumes:
        say(f"  assumes: {assumption}")


def _print_details(report: Report, verbose: bool) -> None:
    """Each block ends with an empty line."""
    for verdict in report.claims:
        failed = fails(verdict)
        if failed:
            head, *rest = failure_lines(verdict)
            say(head, style="bold")
            say(*rest)
        elif verbose:
            say(f"{verdict.kind} {verdict.id}: {verdict.statement}", style="bold")
        if verbose:
            _print_evidence(verdict)
        if failed or verbose:
            say()
    for erratum in (erratum for erratum in report.errata if erratum.status != "confirmed"):
        say(f"erratum {erratum.id}: {erratum.status}: {erratum.message}", "", style="bold")


def summary(report: Report) -> str:
    claims = Counter(verdict.status for verdict in report.claims)
    errata = Counter(verdict.status for verdict in report.errata)
    parts = [
        f"{counted(total, *nouns)}: " + ", ".join(f"{n} {x}" for x, n in counts.items())
        for counts, nouns in ((claims, ("claim",)), (errata, ("erratum", "errata")))
        if (total := counts.total())
    ]
    return "; ".join(parts).replace(" holds", " hold" + "s" * (claims["holds"] == 1))


def print_report(report: Report, scope: str, verbose: bool = False) -> None:
    """One line for each claim, and the summary. Between them are the failures, or all evidence."""
    width = max((len(x.id) for x in report.claims if len(x.id) <= _ID_WIDTH), default=0)
    for verdict in report.claims:
        say(_claim_line(verdict, width))
        if verdict.no_proof and _says_why(verdict):
            say(f"  {no_proof_line(verdict.no_proof)}")
    say()
    _print_details(report, verbose)
    confirmed = [erratum for erratum in report.errata if erratum.status == "confirmed"]
    if verbose and confirmed:
        say(f"The errata repair {slips(confirmed)}")
    if sum(report.statements.values()) > 1:
        say(answer(report), style="bold")
    say(f"{summary(report)} ({scope})", style="bold red" if report.exit_code else "bold green")


def print_tree(suite: Suite, verdicts: Mapping[str, Verdict], root: str) -> None:
    """What a proof used, or else what the claim cites. No claim is unfolded twice."""
    unfolded: set[str] = set()

    def branch(id: str) -> Tree:
        verdict, again = verdicts[id], id in unfolded
        unfolded.add(id)
        words = (in_words(verdict), status_text(verdict.status).style)
        tree = Tree(Text.assemble(printable(id), " ", words, " (see above)" * again))
        tree.children = [] if again else [branch(x) for x in grounds(verdict) if x in verdicts]
        return tree

    say()
    show(branch(root))
    if verdicts[root].reach != "every-n" or verdicts[root].status != "holds":
        weakest = verdicts[weakest_link(suite, verdicts, root)[0]]
        say(f"the weakest link: {weakest.id} {in_words(weakest)}")
    say(*(f"assumes: {text}" for text in verdicts[root].assumes or ["nothing from other papers"]))
