"""What a run says of each claim and erratum."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NotRequired, TypeAlias, TypedDict

from ..evidence.findings import Finding, NoProof, Status
from ..files import Json
from ..language.claim import Claim, Suite, Weight

EvidenceKind: TypeAlias = Literal[
    "sampled", "exhaustive", "all-functions", "all-parameters", "every-n"
]
#: What a gate may demand beyond `holds`.
Requirement: TypeAlias = Literal["every-n"]
Reach: TypeAlias = Literal["every-n", "finite"]
_WORST_FIRST: tuple[Status, ...] = (
    "refuted",
    "error",
    "unknown",
    "vacuous",
    "not-applicable",
    "holds",
)


class Evidence(TypedDict):
    kind: EvidenceKind
    cases: int
    scope: str
    max_n: NotRequired[int]
    certificate: NotRequired[bool]
    composition: NotRequired[list[str]]
    trusts: NotRequired[str | list[str] | None]
    #: For `every-n`: the formula that was proved, and what that takes as given.
    statement: NotRequired[str]
    premises: NotRequired[list[str]]


class TwinResult(TypedDict):
    """Of the nearest miss, with the size `n` at which it fell. The status covers the `others`."""

    description: str
    n: int | None
    others: list[str]
    status: Status
    engines: list[EvidenceKind]


@dataclass
class Verdict:
    """What a run showed about one claim. The fields are the keys of `smsp check --json`."""

    id: str
    kind: str
    statement: str
    status: Status = "holds"
    evidence: list[Evidence] = field(default_factory=list)
    uses: list[str] = field(default_factory=list)
    assumes: list[str] = field(default_factory=list)
    errata: list[str] = field(default_factory=list)
    message: str | None = None
    counterexample: Json | None = None
    tightest: Json | None = None
    twin: TwinResult | None = None
    reach: Reach = "finite"
    #: The claims whose theorems or key lemmas its proof for every n uses; `uses` is what it cites.
    rests_on: list[str] = field(default_factory=list)
    no_proof: NoProof | None = None


def grounds(verdict: Verdict) -> list[str]:
    """The claims that it needs: those that its proof used, or else those that it cites."""
    return verdict.rests_on if verdict.reach == "every-n" else verdict.uses


def is_numbered(claim: Claim | Verdict) -> bool:
    """Whether it is one of the paper's own statements."""
    return claim.kind != "Conjecture" and bool(re.fullmatch(r"\w\.\d+", claim.id))


def shortfall(verdict: Verdict, require: Requirement | None) -> str | None:
    """What to say of a claim that holds, but with less reach than is required."""
    if require is None or verdict.status != "holds" or verdict.reach == require:
        return None
    cause = verdict.no_proof["reason"] if verdict.no_proof else verdict.message
    lack = "a proof for every n is required, but it was only checked on some cases"
    return f"{lack} ({cause})" if cause else lack


def worsen(verdict: Verdict, status: Status, message: str | None) -> None:
    if _WORST_FIRST.index(status) < _WORST_FIRST.index(verdict.status):
        verdict.status, verdict.message, verdict.no_proof = status, message, None


@dataclass
class ErratumVerdict:
    """`confirmed`: the printed form failed on its witness, and the repaired form held."""

    id: str
    statement: str | None
    status: Literal["confirmed", "unconfirmed", "unknown", "error"]
    message: str | None
    counterexample: Json | None
    weight: Weight
    same_as: str | None


def erratum_verdict(suite: Suite, finding: Finding) -> ErratumVerdict:
    status: Literal["confirmed", "unconfirmed", "unknown", "error"]
    if finding.status in ("refuted", "holds"):
        status = "confirmed" if finding.status == "refuted" else "unconfirmed"
    else:
        status = "unknown" if finding.status == "unknown" else "error"
    x = suite.errata[finding.id]
    return ErratumVerdict(
        x.id, x.statement, status, finding.message, finding.counterexample, x.weight, x.same_as
    )


def needs_replay(finding: Finding) -> bool:
    """Whether it is a relation that failed on an instance whose values can all be listed."""
    case = finding.counterexample or {}
    return "lhs" in case and case["instance"]["function"]["kind"] != "counts"


def blank_verdict(suite: Suite, claim: Claim) -> Verdict:
    return Verdict(
        claim.id,
        claim.kind,
        claim.statement,
        reach="finite",
        uses=list(claim.uses),
        assumes=suite.assumptions(claim.id),
        errata=[erratum.id for erratum in suite.errata.values() if erratum.statement == claim.id],
    )


def withhold(verdict: Verdict, needed: Iterable[Verdict], why: str) -> None:
    """The verdict is not `holds` unless all these are. `why` leads up to the one that is not."""
    failed = (x for x in needed if x.status not in ("holds", "not-applicable"))
    worst = min(failed, key=lambda x: _WORST_FIRST.index(x.status), default=None)
    if worst and verdict.status == "holds":
        worsen(verdict, "unknown", f"{why} {worst.id}: {worst.status}")


def distrust_broken_code(verdicts: Sequence[Verdict]) -> None:
    """A proof that takes some code by contract does not stand beside code that is seen to be wrong.

    A contract covers all that its code calls, so any failing `code/…` claim may bear on it.
    """
    broken = [x for x in verdicts if x.kind == "Code" and x.status in ("refuted", "error")]
    for verdict in verdicts:
        trusted = (str(x.get("trusts")) for x in verdict.evidence if x["kind"] == "every-n")
        if any("contract" in text for text in trusted):
            withhold(verdict, broken, "its proof takes parts of smsp_ref by contract, despite")


def pass_failures_up(suite: Suite, verdicts: Sequence[Verdict]) -> None:
    """No claim holds beside a failure of something that it uses, however far down."""
    # As they are now, so that the message names the cause, and not a claim in between.
    before = {x.id: replace(x) for x in verdicts}
    for verdict in verdicts:
        below = suite.closure([verdict.id], lambda claim: claim.uses)
        withhold(verdict, (before[id] for id in below if id in before), "it rests on")
