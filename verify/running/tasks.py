"""The independent, deterministic pieces of a run."""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable
from contextlib import redirect_stdout
from dataclasses import dataclass
from functools import partial
from itertools import chain, count
from typing import Literal, NamedTuple, TypeAlias

from ..arithmetic.deadline import CallersAlarmError, UndecidedError
from ..arithmetic.z3_options import default_z3_options
from ..errors import InputError
from ..evidence.concrete import failure_on, guarded, replayed
from ..evidence.exhaustive.sweep import sweep
from ..evidence.findings import Finding
from ..evidence.repeatable import randomness_in
from ..evidence.sampled.effort import effort
from ..instances.counted import Counted
from ..instances.file import instance_document
from ..instances.instance import Instance
from ..instances.shrink import shrink
from ..language.claim import Claim, Erratum, Fact, Part, Suite, Twin
from ..language.sizes import Block, Level, instances_of
from ..user_code import REFERENCE, Implementation

Kind: TypeAlias = Literal[
    "sweep",
    "sample",
    "instance",
    "proof",
    "facts",
    "twin",
    "proof-twin",
    "erratum",
    "shrink",
    "watch",
    "every-n",
]
# An id, with the position of one of the claim's parts or computations.
Target: TypeAlias = tuple[str, int]
# The solvers are not thread-safe, and a Dask worker may have several threads.
_one_at_a_time = threading.RLock()
# A mean on so many elements is slow, so shrinking tries only a few such instances.
_LARGE_N, _MOST_LARGE_ONES = 7, 16


class Task(NamedTuple):
    kind: Kind
    targets: tuple[Target, ...]
    block: Block | None = None
    span: tuple[int, int] = (0, 0)
    instances: tuple[Instance, ...] = ()
    #: Whether it is a sample whose instances Hypothesis has yet to find.
    is_search: bool = False
    #: Whether it is the attack with the hard families, and with the search among counts.
    by_counts: bool = False
    #: A user's instance that is too large to be listed.
    counted: Counted | None = None
    #: Whether a proof for every n is to be written out.
    with_derivations: bool = False
    #: Whether it is to be told for a person.
    with_stories: bool = False


@dataclass(frozen=True)
class Job:
    """What all tasks of a run share. `load` gives the claims and the code, in any process."""

    load: Callable[[], tuple[Suite, Implementation]]
    level: Level
    seconds: float
    seed: int = 0


def execute(job: Job, task: Task) -> list[Finding]:
    """One finding for each target. A user's prints go to standard error."""
    try:
        with _one_at_a_time, redirect_stdout(sys.stderr):
            # A user's file may set options of Z3 as it is loaded.
            suite, code = job.load()
            with default_z3_options():
                return _findings(job, task, suite, code)
    except CallersAlarmError as alarm:
        raise alarm.error from None


def _findings(job: Job, task: Task, suite: Suite, code: Implementation) -> list[Finding]:
    if task.is_search:
        from ..evidence.sampled.search import search

        ((id, index),) = task.targets
        part, draws = suite.claims[id].parts[index], effort(suite.claims[id], job.level)
        return [search((id, index), part, job.level, draws, job.seed, code, job.seconds)]
    if task.by_counts:
        from ..measures.classes.refute import refute

        ((id, _),) = task.targets
        return [refute(id, suite.claims[id].parts[0], job.level, job.seed, code, job.seconds)]
    if task.kind in ("sweep", "sample", "instance") and not task.counted:
        parts = {(id, i): suite.claims[id].parts[i] for id, i in task.targets}
        shard = instances_of(task.block)[slice(*task.span)] if task.block else task.instances
        return sweep(parts, shard, code, job.seconds)
    findings = [Finding(*target) for target in task.targets]
    for finding in findings:
        guarded(finding, job.seconds, partial(_single, job, task, finding))
        if task.kind == "every-n" and suite.claims[finding.id].is_conjecture:
            _excuse(finding)
    return findings


def _single(job: Job, task: Task, finding: Finding) -> None:
    suite, code = job.load()
    if task.kind == "erratum":
        return _confirm(suite.errata[finding.id], finding)
    claim = suite.claims[finding.id]
    if task.counted:
        from ..measures.classes.refute import check_counted

        return check_counted(claim.parts[0], task.counted, code, finding)
    if task.kind == "shrink":
        return _shrink(claim.parts[finding.index], task.instances[0], code, finding)
    if task.kind == "watch":
        finding.message = randomness_in(claim.parts[0], code, task.instances)
        return None
    if task.kind == "every-n":
        return _prove_for_every_n(claim, finding, job.level, task)
    if task.kind == "facts":
        return _record(claim.computations[finding.index].facts(job.level, job.seed), finding)
    if task.kind == "twin":
        return _refute_twin(claim, claim.twins[finding.index], job, code, finding)
    from ..evidence.all_functions.attempt import prove

    if task.kind == "proof-twin":
        return prove(claim, finding, "quick", claim.twin)
    return prove(claim, finding, job.level)


def _prove_for_every_n(claim: Claim, finding: Finding, level: Level, task: Task) -> None:
    from ..printing.verdicts import premises_in_words, statement_in_words
    from ..proving.saved.writing import derivation_of
    from ..proving.story import rests_on, story_of
    from ..trusted.door import Open, Proved

    attempt = claim.every_n or (lambda claim, twin: None)
    result = attempt(claim, None)
    if isinstance(result, Proved):
        # This tests the prover rather than the claim, so the quick level leaves it to the gate.
        twins = claim.twins if level != "quick" or claim.is_conjecture else []
        for twin in (twin for twin in twins if isinstance(attempt(claim, twin), Proved)):
            raise UndecidedError(f"its false twin has a proof too: {twin.description}")
        if task.with_derivations:
            try:
                finding.certificate = derivation_of(claim, result.theorems)._asdict()
            except InputError as error:
                finding.certificate = {"refusal": str(error)}
        finding.cases, finding.rests_on = len(result.theorems), rests_on(claim.id, result.theorems)
        if task.with_stories:
            finding.story = story_of(claim, result.theorems)
        finding.proved = {
            "statement": statement_in_words(result),
            "premises": premises_in_words(result),
            "trusts": result.trusts,
        }
    elif isinstance(result, Open):
        finding.status, finding.message = "unknown", f"no proof for every n: {result.reason}"
        finding.no_proof = {"reason": result.reason, "file": result.file, "line": result.line}


def _excuse(finding: Finding) -> None:
    """The paper's claims must not lose their proofs, but a conjecture need not have one."""
    if finding.status != "holds" and not finding.no_proof:
        reason = f"the search for a proof broke off ({finding.message})"
        finding.no_proof = {"reason": reason, "file": None, "line": None}
    finding.status, finding.message = "holds", None


def _record(facts: list[Fact], finding: Finding) -> None:
    finding.cases = sum(fact.cases for fact in facts)
    finding.max_n = max((fact.max_n for fact in facts if fact.max_n is not None), default=None)
    if false := next((fact for fact in facts if not fact.holds), None):
        finding.status, finding.message, finding.max_n = "refuted", false.text, false.max_n
        instance = instance_document(false.instance) if false.instance else None
        finding.counterexample = {"statement": false.text, "instance": instance}


def _refute_twin(
    claim: Claim, twin: Twin, job: Job, code: Implementation, finding: Finding
) -> None:
    if not claim.parts:
        return _record(claim.computations[0].facts("quick", job.seed, twin), finding)
    part = claim.parts[0].twinned(twin)
    # The smaller families of the quick level nearly always do.
    blocks = dict.fromkeys([*part.sizes.blocks("quick"), *part.sizes.blocks(job.level)])
    # A constant f refutes many a twin, and would show nothing about the algorithms.
    swept = (x for block in blocks for x in instances_of(block) if len(set(x.values)) > 1)
    for instance in chain([twin.hint] if twin.hint else [], swept):
        if failure_on(part, instance, code):
            finding.status, finding.counterexample = "refuted", replayed(part, instance, code)
            return None
    if claim.proof and claim.proof.optional and code == REFERENCE:
        from ..evidence.all_functions.attempt import prove

        # The twin of a conjecture may fail only outside the swept families.
        prove(claim, finding, job.level, twin)
    if claim.is_conjecture and finding.status != "refuted":
        from ..measures.classes.refute import refute

        attack = refute(claim.id, part, job.level, job.seed, code, job.seconds)
        finding.status, finding.counterexample = attack.status, attack.counterexample
    return None


def _confirm(erratum: Erratum, finding: Finding) -> None:
    """`refuted` means that the printed form fails on the witness, and the repaired form holds."""
    printed, repaired = (
        Part(erratum.check, monotone=erratum.monotone, options={"printed": as_printed})
        for as_printed in (True, False)
    )
    (after,) = sweep({(erratum.id, 0): repaired}, [erratum.instance])
    if after.status != "holds" or not after.cases:
        finding.message = f"the repaired form does not hold on the witness ({after.status})"
    elif not failure_on(printed, erratum.instance):
        finding.message = "the printed form holds on the witness"
    else:
        finding.status, finding.counterexample = "refuted", replayed(printed, erratum.instance)


def _shrink(part: Part, instance: Instance, code: Implementation, finding: Finding) -> None:
    large_ones = count()

    def fails(candidate: Instance) -> bool:
        if part.users and candidate.n >= _LARGE_N and next(large_ones) >= _MOST_LARGE_ONES:
            return False
        try:
            return failure_on(part, candidate, code) is not None
        except Exception:  # A simpler instance on which the check breaks is no counterexample.
            return False

    finding.counterexample = replayed(part, shrink(instance, fails), code)
    finding.status = "refuted"
