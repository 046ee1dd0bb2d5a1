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
from .strength import in_words, main_evidence, strength, weakest_link
from .terminal import say, say_table, show, status_text
from .wording import (
    answer,
    case_lines,
    counted,
    evidence_line,
    failure_lines,
    slips,
    standing,
    twin_line,
)

# With this few claims, each is shown in full.
_FEW = 3
_LEGEND = (
    "swept, every f: up to this n.  * has a certificate",
    "E has an erratum  A assumes a result from elsewhere",
)


def _reach(verdict: Verdict, kind: str) -> str:
    if not (evidence := main_evidence(verdict).get(kind)):
        return ""
    mark = "*" * bool(evidence.get("certificate"))
    return f"{evidence['max_n']}{mark}" if "max_n" in evidence else "yes"


def _row(verdict: Verdict) -> list[object]:
    return [
        verdict.id,
        Text(in_words(verdict), status_text(standing(verdict)).style),
        *(_reach(verdict, kind) for kind in ("exhaustive", "all-functions", "all-parameters")),
        f"{sum(evidence['cases'] for evidence in verdict.evidence):,}",
        " ".join(["E"] * bool(verdict.errata) + ["A"] * bool(verdict.assumes)),
    ]


def _details(verdict: Verdict) -> None:
    say("", f"{verdict.kind} {verdict.id}: {verdict.statement}", style="bold")
    say(*(f"  {evidence_line(evidence)}" for evidence in verdict.evidence))
    for premise in (x for evidence in verdict.evidence for x in evidence.get("premises", ())):
        say(f"    given: {premise}")
    if verdict.message:
        say(f"  {verdict.message}")
    if verdict.twin:
        say(f"  false twin, {twin_line(verdict.twin)}")
    if verdict.tightest:
        say("  tightest case:", *(f"    {x}" for x in case_lines(verdict.tightest, failed=False)))
    for assumption in verdict.assumes:
        say(f"  assumes: {assumption}")
    if verdict.errata:
        say(f"  errata: {', '.join(verdict.errata)}")


def summary(report: Report) -> str:
    claims = Counter(map(standing, report.claims))
    errata = Counter(verdict.status for verdict in report.errata)
    parts = [
        f"{counted(total, *nouns)}: " + ", ".join(f"{n} {x}" for x, n in counts.items())
        for counts, nouns in ((claims, ("claim",)), (errata, ("erratum", "errata")))
        if (total := counts.total())
    ]
    return "; ".join(parts).replace(" holds", " hold" + "s" * (claims["holds"] == 1))


def print_report(report: Report, scope: str) -> None:
    if any(report.statements.values()):
        say(answer(report), "", style="bold")
    headers = ["claim", "status", "swept", "every f", "algebra", ">cases", "notes"]
    say_table(headers, (_row(verdict) for verdict in report.claims))
    say("", *_LEGEND, style="dim")
    for verdict in report.claims:
        if verdict.status == "holds" and len(report.claims) <= _FEW:
            _details(verdict)
        elif verdict.status != "holds" and (
            verdict.status != "not-applicable" or len(report.claims) <= _FEW
        ):
            head, *rest = failure_lines(verdict)
            say("", head, style="bold")
            say(*rest)
    for erratum in (erratum for erratum in report.errata if erratum.status != "confirmed"):
        say("", f"erratum {erratum.id}: {erratum.status}: {erratum.message}", style="bold")
    say()
    if confirmed := [erratum for erratum in report.errata if erratum.status == "confirmed"]:
        say(f"in print, {slips(confirmed)}; each has a local repair")
    say(f"{summary(report)} ({scope})", style="bold red" if report.exit_code else "bold green")


def print_tree(suite: Suite, verdicts: Mapping[str, Verdict], root: str) -> None:
    """What a proof used, or else what the claim cites. No claim is unfolded twice."""
    unfolded: set[str] = set()

    def branch(id: str) -> Tree:
        verdict, again = verdicts[id], id in unfolded
        unfolded.add(id)
        evidence = "as above" if again else str(strength(verdict))
        tree = Tree(
            Text.assemble(printable(id), " ", status_text(standing(verdict)), f" ({evidence})")
        )
        tree.children = [] if again else [branch(x) for x in grounds(verdict) if x in verdicts]
        return tree

    say()
    show(branch(root))
    say("weakest evidence: {} ({})".format(*weakest_link(suite, verdicts, root)))
    say(*(f"assumes: {text}" for text in verdicts[root].assumes or ["nothing from other papers"]))
