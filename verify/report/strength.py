"""How strong the evidence for a claim is, alone and with all that the claim rests on."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from ..language.claim import Suite
from ..running.verdicts import Evidence, Verdict
from .wording import is_on_an_instance

KINDS = ("none", "sampled", "exhaustive", "all-functions", "all-parameters", "every-n")


class Strength(NamedTuple):
    """These compare from weak to strong."""

    rank: int
    max_n: int

    @property
    def kind(self) -> str:
        return KINDS[self.rank]


def main_evidence(verdict: Verdict) -> dict[str, Evidence]:
    """Of each kind, that of the claim's main check. A variant may reach further, but says less."""
    return {evidence["kind"]: evidence for evidence in reversed(verdict.evidence)}


def strength(verdict: Verdict) -> Strength:
    """The strongest evidence for the whole statement.

    Beside a statement about instances, `all-parameters` covers only the algebra of its proof.
    """
    about_instances = "sampled" in main_evidence(verdict)
    found = [
        Strength(KINDS.index(kind), evidence.get("max_n", 0))
        for kind, evidence in main_evidence(verdict).items()
        if not (about_instances and kind == "all-parameters")
    ]
    return max(found) if found and verdict.status == "holds" else Strength(0, 0)


def in_words(verdict: Verdict) -> str:
    """The status, with how far it reaches."""
    if verdict.status != "holds":
        return verdict.status
    kind, n = (best := strength(verdict)).kind, best.max_n
    if kind == "every-n":
        return "holds for every n"
    if kind == "sampled":
        return "holds on random cases"
    if is_on_an_instance(verdict):
        return "holds on this instance"
    if kind == "exhaustive":
        return "holds on the cases tried" + f", up to n = {n:,}" * bool(n)
    return f"holds on every instance up to n = {n:,}" if n else "holds"


def weakest_link(suite: Suite, verdicts: Mapping[str, Verdict], id: str) -> tuple[str, Strength]:
    """The claim with the weakest evidence, among this one and all that it needs.

    A claim that is proved for every n needs no other.
    """
    tree = suite.closure([id], lambda x: () if verdicts[x.id].reach == "every-n" else x.uses)
    links = [(used, strength(verdicts[used])) for used in tree]
    # A finite check without a size, such as that of the table, covers all that it speaks of.
    return min(links, key=lambda link: (link[1].rank, link[1].max_n or float("inf")))
