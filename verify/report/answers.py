"""A referee's three questions, each answered as far as one run allows and no further."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from ..language.claim import Suite
from ..running.runner import Report
from ..running.verdicts import ErratumVerdict, Verdict, is_numbered
from ..trusted.reader.contracts import CONTRACTS, Contract
from .replay import Replay
from .wording import counted, fails, listed, slips, trusted_by


class Answer(NamedTuple):
    question: str
    headline: str
    tone: Literal["good", "bad", "plain"] = "plain"
    remarks: Sequence[str] = ()


def is_proved(verdict: Verdict) -> bool:
    return (verdict.status, verdict.reach) == ("holds", "every-n")


def is_it_right(suite: Suite, report: Report, asked: Replay) -> Answer:
    """A user's conjectures have no bearing on it."""
    claims = [x for x in report.claims if not suite.claims[x.id].is_conjecture]
    statements = list(filter(is_numbered, claims))
    total = sum(map(is_numbered, suite.claims.values()))
    question, remarks = "Is the paper right?", []
    if asked.instance:
        question = f"Is the paper right on {asked.instance.name}?"
    if asked.implementation:
        question = f"Do the claims hold with {asked.implementation.name}?"
        remarks.append("This is no verdict on the paper. Its proofs were not run.")
    if 0 < len(statements) < total:
        remarks.append(f"This run covers {len(statements)} of the paper's {total} statements.")

    decisive = claims if asked.implementation else statements
    if refuted := [x.id for x in decisive if x.status == "refuted"]:
        named = listed(refuted) if len(refuted) <= 3 else counted(len(refuted), "claim")
        verb = "is" if len(refuted) == 1 else "are"
        return Answer(question, f"No: {named} {verb} refuted.", "bad", remarks)
    if doubts := sum(map(fails, claims)) + sum(x.status != "confirmed" for x in report.errata):
        headline = f"Not settled: {counted(doubts, 'check')} did not pass."
        return Answer(question, headline, "bad", remarks)
    if not any(x.status == "holds" for x in decisive):
        return Answer(question, "This run shows none of its statements.", "plain", remarks)

    theorems = [x for x in statements if x.kind == "Theorem"]
    if asked.instance or asked.implementation:
        headline = "Nothing fails on the cases that were run."
    elif len(statements) < total:
        headline = "Nothing fails in the part that was checked."
    elif all(map(is_proved, theorems)):
        headline = f"Yes, in its {len(theorems)} theorems: each is proved for every n."
    else:
        headline = "Nothing fails, but not every theorem is proved for every n."
    return Answer(question, headline, "good", remarks)


def what_is_wrong(suite: Suite, report: Report) -> Answer:
    question = "What is wrong in the paper?"
    confirmed = [x for x in report.errata if x.status == "confirmed"]
    if not report.errata:
        return Answer(question, "This run checked no erratum.")
    remarks = []
    if len(report.errata) < len(suite.errata):
        remarks.append(f"This run covers {len(report.errata)} of {len(suite.errata)} errata.")
    if doubts := len(report.errata) - len(confirmed):
        headline = f"{counted(doubts, 'erratum', 'errata')} could not be confirmed."
        return Answer(question, headline, "bad", remarks)
    return Answer(question, f"{slips(confirmed)}. Each has a local repair.", "plain", remarks)


def causes(errata: Iterable[ErratumVerdict]) -> list[list[ErratumVerdict]]:
    """The errata of each cause. The one that stands for it comes first."""
    found: dict[str, list[ErratumVerdict]] = {}
    for erratum in sorted(errata, key=lambda x: x.same_as is not None):
        found.setdefault(erratum.same_as or erratum.id, []).append(erratum)
    return list(found.values())


def premises(verdicts: Iterable[Verdict]) -> dict[str, list[str]]:
    """Each premise of a proof, with the claims that have it."""
    found: dict[str, list[str]] = {}
    for verdict in verdicts:
        for premise in (x for evidence in verdict.evidence for x in evidence.get("premises", ())):
            found.setdefault(premise, []).append(verdict.id)
    return found


class Trust(NamedTuple):
    proved: list[Verdict]
    #: What those proofs trust, apart from the contracts.
    tools: list[str]
    contracts: list[Contract]
    #: The claims that hold without such a proof, and the tools that their checks trust.
    checked: list[Verdict]
    checking_tools: list[str]
    #: Results from elsewhere, each with the claims that need it.
    assumptions: dict[str, list[Verdict]]

    @property
    def answer(self) -> Answer:
        contracts = [counted(len(self.contracts), "contract")] * bool(self.contracts)
        grounds = ["the checks"] * bool(self.checked)
        grounds += [counted(len(self.assumptions), "cited result")] * bool(self.assumptions)
        rest = "the rest" if self.proved else "this run"
        sentences = [f"For the proofs: {listed(self.tools + contracts)}."] * bool(self.proved)
        sentences += [f"For {rest}: {listed(grounds)}."] * bool(grounds)
        return Answer("What must I trust?", " ".join(sentences) or "Nothing was shown to hold.")


def _trusted(verdicts: Iterable[Verdict], every_n: bool) -> list[str]:
    entries = (x for verdict in verdicts for x in verdict.evidence)
    return trusted_by(x for x in entries if (x["kind"] == "every-n") == every_n)


def what_to_trust(report: Report) -> Trust:
    held = [x for x in report.claims if x.status == "holds"]
    proved = list(filter(is_proved, held))
    checked = [x for x in held if x.reach == "finite"]
    named = _trusted(proved, every_n=True)
    contracts = {f"the contract on {x.name}": x for x in CONTRACTS}
    assumptions: dict[str, list[Verdict]] = {}
    for verdict in held:
        for text in verdict.assumes:
            assumptions.setdefault(text, []).append(verdict)
    return Trust(
        proved,
        [x for x in named if x not in contracts],
        [contract for name, contract in contracts.items() if name in named],
        checked,
        _trusted(checked, every_n=False),
        assumptions,
    )
