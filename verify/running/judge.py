"""From findings to verdicts. A status is computed here, from this run alone."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from ..evidence.findings import Finding
from ..files import Json
from ..instances.counted import Counted
from ..instances.instance import Instance
from ..language.claim import Claim, Part, Suite
from ..language.sizes import Block, Level, describe
from .scheduler import Results
from .verdicts import Evidence, EvidenceKind, Verdict, blank_verdict, needs_replay, worsen

_IS_RANDOM = "only sampled, as the check is random"
_EVERY_INSTANCE = "every finite matroid, tie order and function of its class"


class Judge:
    def __init__(self, suite: Suite, level: Level, seed: int, results: Results) -> None:
        self._suite, self._level, self._seed = suite, level, seed
        self._findings: dict[tuple[str, str], list[Finding]] = defaultdict(list)
        self._swept: dict[tuple[str, int], set[Block]] = defaultdict(set)
        for task, finding in results:
            self._findings[task.kind, finding.id].append(finding)
            if task.block:
                self._swept[finding.id, finding.index].add(task.block)

    def on_instance(self, claim: Claim, instance: Instance | Counted) -> Verdict:
        verdict = blank_verdict(self._suite, claim)
        parts = enumerate(claim.parts)
        met = [self._add_cases(verdict, "instance", i, part, "this instance") for i, part in parts]
        self._add_every_n(verdict)
        self._add_failures(verdict, ["instance", "watch", "every-n"])
        self._own_up_to_draws(verdict)
        # A variant alone shows too little: the main check decides whether the claim was checked.
        if not claim.parts:
            worsen(verdict, "not-applicable", "it speaks of no instance")
        elif not (met[0] or claim.is_too_large(instance)):
            worsen(verdict, "not-applicable", "the instance does not meet its premise")
        elif not met[0] and (verdict.status, verdict.reach) == ("holds", "every-n"):
            verdict.message = "it is proved for every n, and this instance " + (
                "meets its premise"
                if claim.premise
                else "is too large for its check, so no premise was evaluated on it"
            )
        return verdict

    def on_the_proof_alone(self, claim: Claim) -> Verdict:
        verdict = blank_verdict(self._suite, claim)
        self._add_every_n(verdict)
        self._add_failures(verdict, ["every-n"])
        return verdict

    def verdict(self, claim: Claim) -> Verdict:
        verdict = blank_verdict(self._suite, claim)
        unmet = []
        for index, part in enumerate(claim.parts):
            swept = describe(self._swept[claim.id, index])
            drawn = f"drawn by Hypothesis with seed {self._seed}"
            met = [
                self._add_cases(verdict, "sample", index, part, drawn),
                self._add_cases(verdict, "sweep", index, part, swept),
            ]
            unmet += [part.note or "its premise"] * (not any(met))
        self._add_proof(verdict, claim)
        self._add_every_n(verdict)
        for finding in self._findings["facts", claim.id]:
            computation = claim.computations[finding.index]
            if finding.status == "holds" and finding.cases:
                entry = _evidence(computation.kind, [finding], computation.scope)
                verdict.evidence.append({**entry, "trusts": computation.trusts})
            elif finding.status == "holds":
                unmet.append(computation.scope)
        self._add_failures(verdict, ["sweep", "sample", "proof", "facts", "watch", "every-n"])
        self._own_up_to_draws(verdict)
        if unmet:
            worsen(verdict, "vacuous", f"no case met {unmet[0]}")
        self._add_twin(verdict, claim)
        if verdict.status == "holds" and verdict.reach != "every-n" and not verdict.no_proof:
            reason = _why_none_was_sought(claim, verdict)
            verdict.no_proof = {"reason": reason, "file": None, "line": None}
        return verdict

    def _own_up_to_draws(self, verdict: Verdict) -> None:
        for finding in self._findings["watch", verdict.id]:
            if finding.status == "holds" and finding.message:
                ran = (x for x in verdict.evidence if x["kind"] in ("sampled", "exhaustive"))
                verdict.evidence = [{**evidence, "kind": "sampled"} for evidence in ran]
                verdict.reach, verdict.rests_on = "finite", []
                if verdict.status == "holds":
                    verdict.message = f"{_IS_RANDOM}: {finding.message}"

    def _add_cases(self, verdict: Verdict, kind: str, index: int, part: Part, scope: str) -> bool:
        mine = [x for x in self._findings[kind, verdict.id] if x.index == index]
        # A check that failed anywhere was stopped there, so its other counts show no whole sweep.
        everywhere = (x for k in (kind, "sweep") for x in self._findings[k, verdict.id])
        if not any(x.cases for x in mine) or any(
            x.status != "holds" and x.index == index for x in everywhere
        ):
            return False
        notes = [part.note] * bool(part.note) + ["monotone f only"] * part.monotone
        label: EvidenceKind = "sampled" if kind == "sample" else "exhaustive"
        verdict.evidence.append(_evidence(label, mine, "; ".join([*notes, scope])))
        tightest = [x for x in (verdict.tightest, *(x.tightest for x in mine)) if x]
        verdict.tightest = min(tightest, key=_tight_and_small, default=None)
        return True

    def _add_failures(self, verdict: Verdict, kinds: Sequence[str]) -> None:
        for finding in (x for kind in kinds for x in self._findings[kind, verdict.id]):
            # A counterexample counts only once it has been shrunk and replayed.
            if finding.status != "holds" and not needs_replay(finding):
                worsen(verdict, finding.status, finding.message)
                verdict.counterexample = verdict.counterexample or finding.counterexample
            elif finding.status != "holds" and not self._findings["shrink", verdict.id]:
                worsen(verdict, "unknown", "a counterexample was found, but not replayed")
        for finding in self._findings["shrink", verdict.id]:
            worsen(verdict, finding.status, finding.message)
            verdict.counterexample = finding.counterexample or verdict.counterexample

    def _add_every_n(self, verdict: Verdict) -> None:
        for finding in self._findings["every-n", verdict.id]:
            if finding.status == "holds" and (proved := finding.proved):
                of_instances = self._suite.claims[verdict.id].parts
                scope = _EVERY_INSTANCE if of_instances else "every n"
                verdict.evidence.append({**_evidence("every-n", [finding], scope), **proved})
                # Only what the kernel used counts, whatever the paper's own proof cites.
                verdict.reach, verdict.assumes, verdict.message = "every-n", [], None
                verdict.rests_on = [id for id in self._suite.claims if id in finding.rests_on]
            elif finding.status == verdict.status == "holds":
                verdict.no_proof = finding.no_proof

    def _add_proof(self, verdict: Verdict, claim: Claim) -> None:
        if (proof := claim.proof) is None:
            return
        by_lp, by_kernel = self._findings["proof", claim.id], self._findings["every-n", claim.id]
        needed = [by_lp] * bool(claim.proof_steps()) + [by_kernel] * (proof.steps is not None)
        if not all(found and found[0].status == "holds" for found in needed):
            return
        (main,) = needed[0]
        if proof.optional and verdict.status == "holds":
            verdict.message = main.message
        if all(found[0].cases for found in needed):
            entry = _evidence("all-functions", [main], proof.method)
            entry["max_n"] = (main.max_n or 0) if by_lp else proof.size(self._level)
            entry["composition"] = []
            entry["certificate"] = bool(by_lp) and main.certificate is not None
            entry["trusts"] = main.trusts if proof.steps is None else "Z3"
            verdict.evidence.append(entry)

    def _add_twin(self, verdict: Verdict, claim: Claim) -> None:
        findings = self._findings["twin", claim.id] + self._findings["proof-twin", claim.id]
        if not claim.twin or not findings:
            return
        survivor = next((x for x in findings if x.status != "refuted"), None)
        engines: list[EvidenceKind] = ["exhaustive" if claim.parts else claim.computations[0].kind]
        if self._findings["proof-twin", claim.id]:
            engines.append("all-functions")
        verdict.twin = {
            "description": claim.twins[0].description,
            "n": _size_of(findings[0]),
            "others": [twin.description for twin in claim.twins[1:]],
            "status": survivor.status if survivor else "refuted",
            "engines": engines,
        }
        if survivor and survivor.status == "holds":
            twin = [*claim.twins, claim.twin][findings.index(survivor)]
            worsen(verdict, "vacuous", f"its false twin was not refuted: {twin.description}")
        elif survivor:
            worsen(verdict, survivor.status, f"in its false twin: {survivor.message}")


def _why_none_was_sought(claim: Claim, verdict: Verdict) -> str:
    if not claim.every_n:
        return "none has been written for this claim"
    if verdict.message and verdict.message.startswith(_IS_RANDOM):
        return verdict.message
    return "the proofs are about smsp_ref, and say nothing of your own implementation"


def _size_of(refutation: Finding) -> int | None:
    instance = (refutation.counterexample or {}).get("instance")
    return len(instance["elements"]) if instance else refutation.max_n


def _tight_and_small(case: Json) -> tuple[float, int]:
    return case["ratio"], len(case["instance"]["elements"])


def _evidence(kind: EvidenceKind, findings: Sequence[Finding], scope: str) -> Evidence:
    sizes = [finding.max_n for finding in findings if finding.max_n is not None]
    cases = sum(finding.cases for finding in findings)
    if sizes:
        return {"kind": kind, "max_n": max(sizes), "cases": cases, "scope": scope}
    return {"kind": kind, "cases": cases, "scope": scope}
