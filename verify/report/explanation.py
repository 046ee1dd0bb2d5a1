"""All that is said of one claim or erratum by `smsp explain` and on the report page."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..evidence.findings import Story, Symbol, ToldLine, ToldStep
from ..files import Json
from ..language.claim import Erratum, Suite
from ..running.verdicts import ErratumVerdict, Verdict
from .wording import case_lines, evidence_line, listed, trusted_by

#: What the names in `trusts` stand for, for a reader who has not met them.
_TRUSTED_PARTS = {
    "the kernel": "the few rules of logic by which every step was checked",
    "the reader": "it turns the Python of the claim and of the algorithms into formulas",
    "Z3": "the solver that decides each step without quantifiers",
}
_CONTRACT = "the contract on "
#: The kinds of claim that the paper numbers, as in "Lemma 4.6".
_NUMBERED = ("Theorem", "Lemma", "Corollary", "Proposition", "Observation", "Property")


class Reference(NamedTuple):
    id: str
    title: str
    statement: str

    @property
    def sentence(self) -> str:
        return f"{self.title}. {self.statement}"


@dataclass
class Explanation:
    id: str
    title: str
    statement: str
    status: str
    reach: str
    #: A sentence on how far it is established.
    outcome: str
    formulas: list[str] = field(default_factory=list)
    #: Those of the statement. Each step defines the symbols that it brings in.
    symbols: list[Symbol] = field(default_factory=list)
    premises: list[str] = field(default_factory=list)
    idea: str = ""
    steps: list[ToldStep] = field(default_factory=list)
    rests_on: list[Reference] = field(default_factory=list)
    trusts: list[str] = field(default_factory=list)
    #: Without a proof: what was checked, which claims it cites, and what it takes from elsewhere.
    checked: list[str] = field(default_factory=list)
    cites: list[Reference] = field(default_factory=list)
    assumes: list[str] = field(default_factory=list)
    #: An instance on which it fails, with both sides.
    counterexample: list[str] = field(default_factory=list)
    errata: list[Erratum] = field(default_factory=list)
    is_erratum: bool = False

    @property
    def errata_lines(self) -> list[str]:
        return [f"{x.id}. {x.problem} Repair: {x.repair}" for x in self.errata]

    @property
    def trusts_lines(self) -> list[str]:
        contracts = [x.removeprefix(_CONTRACT) for x in self.trusts if x.startswith(_CONTRACT)]
        tools = (x for x in self.trusts if not x.startswith(_CONTRACT))
        lines = [f"{x}: {_TRUSTED_PARTS[x]}" if x in _TRUSTED_PARTS else x for x in tools]
        if contracts:
            lines.append(
                f"the {'contracts' if contracts[1:] else 'contract'} on {listed(contracts)}: "
                "statements of what some unread lines of smsp_ref do; see docs/trusted.md"
            )
        return lines

    def document(self) -> Json:
        """For `smsp explain --json`."""
        symbols = [*self.symbols, *(x for step in self.steps for x in step["symbols"])]
        return {
            "id": self.id,
            "statement": self.statement,
            "status": self.status,
            "reach": self.reach,
            "formula": "; ".join(self.formulas) or None,
            "symbols": list({(x["symbol"], x["meaning"]): x for x in symbols}.values()),
            "premises": self.premises,
            "idea": self.idea or self.outcome,
            "steps": [{"text": x["text"], "formula": _one_line(x["lines"])} for x in self.steps],
            "rests_on": [x.id for x in self.rests_on],
            "trusts": self.trusts,
        }


def _one_line(lines: Sequence[ToldLine]) -> str | None:
    pieces = (f"{x['words']}: {x['formula']}" if x["words"] else x["formula"] for x in lines)
    return "; ".join(pieces).replace(": ; ", ": ") or None


def reference(suite: Suite, id: str) -> Reference:
    claim = suite.claims[id]
    if claim.kind in _NUMBERED or claim.is_conjecture or id[:1].isdigit() or id[1:2] == ".":
        return Reference(id, f"{claim.kind} {id}", claim.statement)
    return Reference(id, f"Claim “{id}”", claim.statement)


def explain_claim(suite: Suite, verdict: Verdict, story: Story | None) -> Explanation:
    """A story is told only of a claim that holds."""
    id = verdict.id
    told = Explanation(
        id,
        reference(suite, id).title,
        verdict.statement,
        verdict.status,
        verdict.reach,
        _outcome(verdict),
        errata=[suite.errata[name] for name in verdict.errata],
    )
    proofs = [x for x in verdict.evidence if x["kind"] == "every-n"]
    if story and proofs and verdict.status == "holds":
        told.formulas, told.symbols, told.idea = story["formulas"], story["symbols"], story["idea"]
        told.premises, told.trusts = proofs[0].get("premises", []), trusted_by(proofs)
        told.steps = [_with_citation(suite, step) for step in story["steps"]]
        told.rests_on = [reference(suite, x) for x in verdict.rests_on]
        return told
    checks = [x for x in verdict.evidence if x["kind"] != "every-n"]
    told.checked, told.assumes = list(map(evidence_line, checks)), verdict.assumes
    told.trusts = ["the code of the checks", *trusted_by(checks)]
    told.cites = [reference(suite, x) for x in verdict.uses]
    if verdict.counterexample:
        told.counterexample = case_lines(verdict.counterexample, failed=True)
    return told


def explain_erratum(suite: Suite, verdict: ErratumVerdict) -> Explanation:
    erratum = suite.errata[verdict.id]
    outcome = "Confirmed in this run: the printed form fails on the witness, and the repair holds."
    if verdict.status != "confirmed":
        outcome = f"Not confirmed in this run: {verdict.message}."
    failure: list[ToldLine] = []
    if verdict.counterexample:
        failure = [{"words": "the first failure in this run", "formula": "", "indented": False}]
        lines = case_lines(verdict.counterexample, failed=True)
        failure += [{"words": "", "formula": line, "indented": True} for line in lines]
    parts = [
        (f"The slip. {erratum.problem}", []),
        (f"The witness. {erratum.witness}", failure),
        (f"The repair. {erratum.repair}", []),
    ]
    steps: list[ToldStep] = [
        {"text": text, "lines": lines, "cites": "", "symbols": []} for text, lines in parts
    ]
    return Explanation(
        erratum.id,
        f"Erratum {erratum.id}",
        f"A mistake in the paper: {erratum.where}.",
        verdict.status,
        "finite",
        outcome,
        steps=steps,
        trusts=["the code of the checks"],
        cites=[reference(suite, erratum.statement)] if erratum.statement else [],
        is_erratum=True,
    )


def _outcome(verdict: Verdict) -> str:
    if verdict.status != "holds":
        reason = f": {verdict.message}" if verdict.message else ""
        return f"It is not established, and its status is “{verdict.status}”{reason}."
    if verdict.reach == "every-n":
        return "Proved in this run for every size n of the ground set."
    why = verdict.message
    if missing := verdict.no_proof:
        place = f" ({missing['file']}, line {missing['line']})" if missing["file"] else ""
        why = missing["reason"] + place
    because = f": {why.rstrip('.')}" if why else ""
    return f"It holds in all the cases that were checked, but has no proof for every n{because}."


def _with_citation(suite: Suite, step: ToldStep) -> ToldStep:
    if step["cites"] not in suite.claims:
        return step
    cited = reference(suite, step["cites"])
    if not step["text"]:
        return {**step, "text": f"By {cited.title}: {cited.statement}"}
    return step if cited.id in step["text"] else {**step, "text": f"{step['text']} ({cited.title})"}
