"""One run of `smsp check`: plan, execute, shrink, judge."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Container, Sequence
from dataclasses import dataclass, field, replace

from ..errors import InputError
from ..evidence.findings import Story
from ..files import Json
from ..instances.counted import Counted
from ..instances.file import from_document
from ..instances.instance import Instance, portable
from ..instances.shrink import complexity
from ..language.claim import Claim, Suite
from ..language.sizes import Level
from ..user_code import REFERENCE, TIED_BY, Implementation
from . import planner
from .judge import Judge
from .scheduler import ON_INSTANCES, Results, Scheduler
from .tasks import Job, Task
from .verdicts import (
    ErratumVerdict,
    Requirement,
    Verdict,
    distrust_broken_code,
    erratum_verdict,
    is_numbered,
    needs_replay,
    pass_failures_up,
    shortfall,
    withhold,
    worsen,
)

# The default time limit for one check on one instance, or for one proof.
SECONDS: dict[Level, float] = {"quick": 300, "full": 1200, "deep": 6 * 3600}
# These kinds promise nothing of the whole algorithm, so they need only the ties that they use.
_STANDING_ALONE = ("Lemma", "Observation", "Property", "Step", "Code", "Audit")


@dataclass
class Report:
    """The verdicts of one run."""

    level: Level
    seed: int
    claims: list[Verdict]
    errata: list[ErratumVerdict]
    certificates: dict[str, Json] = field(default_factory=dict, repr=False)
    #: The time in the checks of each claim and erratum. A shared law counts for its first reader.
    seconds: dict[str, float] = field(default_factory=dict, repr=False)
    derivations: dict[str, Json] = field(default_factory=dict, repr=False)
    stories: dict[str, Story] = field(default_factory=dict, repr=False)
    #: The claims that hold with less reach than was required, each with what to say of it.
    shortfalls: dict[str, str] = field(default_factory=dict)

    @property
    def statements(self) -> dict[str, int]:
        """How far the paper's numbered statements in this run are established."""
        numbered = filter(is_numbered, self.claims)
        counts = Counter[str](x.reach if x.status == "holds" else "other" for x in numbered)
        # No statement is assumed, but that key is released.
        return {key: counts[key] for key in ("every-n", "finite", "assumed", "other")}

    @property
    def exit_code(self) -> int:
        """0 if all holds, 1 if something is refuted or unconfirmed, and 3 if it is only open."""
        statuses = {v.status for v in self.claims} | {v.status for v in self.errata}
        if statuses & {"refuted", "unconfirmed"}:
            return 1
        return 3 if self.shortfalls or statuses - {"holds", "confirmed", "not-applicable"} else 0

    def demand(self, require: Requirement | None, chosen: Collection[str]) -> None:
        reasons = {x.id: shortfall(x, require) for x in self.claims if x.id in chosen}
        self.shortfalls = {id: reason for id, reason in reasons.items() if reason}

    def as_a_gate(self) -> Report:
        """For JUnit and annotations, which show no exit code: there a shortfall is no pass."""
        short = self.shortfalls
        claims = [
            replace(x, status="unknown", message=short[x.id]) if x.id in short else x
            for x in self.claims
        ]
        return replace(self, claims=claims)


def run_claims(
    job: Job,
    ids: Sequence[str],
    scheduler: Scheduler,
    *,
    instance: Instance | Counted | None = None,
    errata: Sequence[str] = (),
    with_derivations: bool = False,
    with_stories: bool = False,
    with_grounds: bool = False,
    always_prove: bool = False,
) -> Report:
    """On an instance, a claim is proved only if that is too large for it, or with `always_prove`.

    The report also has the claims that tie these to a user's implementation, and with
    `with_grounds` those on which their proofs rest.
    """
    suite, code = job.load()
    ties = {id: _ties(suite, suite.claims[id], code) for id in ids}
    ids = list(dict.fromkeys([*ids, *(tie for id in ids for tie in ties[id])]))

    def run(ids: Sequence[str], errata: Sequence[str]) -> Results:
        claims = [suite.claims[id] for id in ids]
        if instance is None:
            tasks = _all_tasks(job, claims, errata, small_first=scheduler.fail_fast)
        elif isinstance(instance, Counted):
            tasks = [Task("instance", ((id, 0),), counted=instance) for id in ids]
            tasks += planner.watch_tasks(claims)
            tasks += planner.every_n_tasks(suite, ids) if always_prove and code == REFERENCE else []
        else:
            tasks = _instance_tasks(job, claims, instance, always_prove)
        for i, task in enumerate(tasks):
            if task.kind == "every-n":
                tasks[i] = task._replace(
                    with_derivations=with_derivations, with_stories=with_stories
                )
        if instance:
            return scheduler.run(job, tasks)
        # Certificates are wanted of every engine, whether or not the verdict needs it.
        later = [x for x in tasks if not with_derivations and _can_wait(job, suite, x)]
        results = scheduler.run(job, [x for x in tasks if x not in later])
        results = _sweep_where_proofs_failed(job, claims, scheduler, results)
        return results + _attack_what_is_open(job, claims, later, scheduler, results)

    results = run(ids, errata)
    # What a proof rests on is known only once it has been made.
    while with_grounds and not scheduler.cut_short and (more := _unchecked(suite, ids, results)):
        ids += more
        results += run(more, [x.id for x in suite.errata.values() if x.statement in more])
    claims = [suite.claims[id] for id in ids]
    if isinstance(instance, Instance) and all(
        x.status == "holds" and not x.proved for _, x in results
    ):
        _refuse_if_beyond_all(claims, instance)
    scheduler.fail_fast = False
    results += scheduler.run(job, _shrink_tasks(results))
    judge = Judge(suite, job.level, job.seed, results)
    verdicts = [judge.on_instance(c, instance) if instance else judge.verdict(c) for c in claims]
    # A check that fails or breaks when it runs does not say what was read in it.
    for verdict in (x for x in verdicts if x.status in ("refuted", "error", "vacuous")):
        if verdict.reach == "every-n":
            verdict.reach, verdict.assumes = "finite", suite.assumptions(verdict.id)
            verdict.evidence = [x for x in verdict.evidence if x["kind"] != "every-n"]
            verdict.rests_on = []
    distrust_broken_code(verdicts)
    pass_failures_up(suite, verdicts)
    # Only now, as a check that is too large for a user's instance blocks nothing.
    for verdict, claim in zip(verdicts, claims, strict=True):
        if instance and claim.is_too_large(instance) and verdict.reach != "every-n":
            limit = f"this check takes at most {claim.parts[0].sizes.largest} elements"
            advice = "try it on a part of the instance, or sample with `smsp run`"
            worsen(verdict, "unknown", f"{limit}; {advice}")
    for verdict in verdicts:
        needed = (x for x in verdicts if x.id in ties.get(verdict.id, ()))
        withhold(verdict, needed, "it is tied to your implementation by")
    for verdict in verdicts if scheduler.cut_short else ():
        verdict.evidence, verdict.reach, verdict.rests_on = [], "finite", []
        worsen(verdict, "unknown", "the run stopped at its first failure")
    seconds: dict[str, float] = {}
    for _, finding in results:
        seconds[finding.id] = seconds.get(finding.id, 0) + finding.seconds
    unproved = {verdict.id for verdict in verdicts if verdict.reach != "every-n"}
    derived = [x for task, x in results if task.kind == "every-n" and x.id not in unproved]
    return Report(
        job.level,
        job.seed,
        verdicts,
        [erratum_verdict(suite, finding) for task, finding in results if task.kind == "erratum"],
        {x.id: x.certificate for task, x in results if task.kind == "proof" and x.certificate},
        seconds,
        {x.id: x.certificate for x in derived if x.certificate},
        {x.id: x.story for x in derived if x.story},
    )


def run_proof(job: Job, id: str) -> Report | None:
    """A claim's proof for every n with its story, and no other check. None if there is no proof."""
    suite, _ = job.load()
    tasks = [x._replace(with_stories=True) for x in planner.every_n_tasks(suite, [id])]
    results = Scheduler().run(job, tasks)
    verdict = Judge(suite, job.level, job.seed, results).on_the_proof_alone(suite.claims[id])
    stories = {x.id: x.story for _, x in results if x.story}
    is_proved = (verdict.status, verdict.reach) == ("holds", "every-n")
    return Report(job.level, job.seed, [verdict], [], stories=stories) if is_proved else None


def _unchecked(suite: Suite, ids: Sequence[str], results: Results) -> list[str]:
    """The claims on which these proofs rest, but which are not among these ids."""
    needed = {id for _, finding in results for id in finding.rests_on}
    return [id for id in suite.claims if id in needed and id not in ids]


def _ties(suite: Suite, claim: Claim, code: Implementation) -> list[str]:
    """The claims that carry this one over to a user's code, which its own check may never run."""
    own = [id for name, id in TIED_BY.items() if getattr(code, name) != getattr(REFERENCE, name)]
    if not own or claim.is_conjecture:
        return []
    below = suite.closure([claim.id], lambda claim: claim.uses)
    if claim.kind in _STANDING_ALONE or claim.id in suite.closure(own, lambda claim: claim.uses):
        own = [id for id in own if id in below]
    return [id for id in dict.fromkeys(own) if id != claim.id]


def _instance_tasks(
    job: Job, claims: Sequence[Claim], instance: Instance, always_prove: bool
) -> list[Task]:
    suite, code = job.load()
    to_prove = [claim.id for claim in claims if always_prove or claim.is_too_large(instance)]
    proofs = planner.every_n_tasks(suite, to_prove) if code == REFERENCE else []
    if not proofs:
        _refuse_if_beyond_all(claims, instance)
    sent = portable(instance)
    return [*proofs, *planner.instance_tasks(claims, sent), *planner.watch_tasks(claims, sent)]


def _refuse_if_beyond_all(claims: Sequence[Claim], instance: Instance) -> None:
    limit = max((part.sizes.largest for claim in claims for part in claim.parts), default=None)
    # A claim whose premise the instance does not meet has a verdict, whatever the size.
    if limit is not None and instance.n > limit and any(x.is_too_large(instance) for x in claims):
        raise InputError(
            f"these checks take at most {limit} elements, and the instance has {instance.n}; "
            "use `smsp exact` (up to 12) or `smsp run`"
        )


def _all_tasks(
    job: Job, claims: Sequence[Claim], errata: Sequence[str], *, small_first: bool
) -> list[Task]:
    suite, code = job.load()
    proofs = planner.every_n_tasks(suite, (claim.id for claim in claims))
    proofs += planner.proof_tasks(claims)
    # The proofs are about smsp_ref; they say nothing of a user's own code.
    proofs = [task for task in proofs if code == REFERENCE or task.kind == "facts"]
    proved = planner.relying_on_proofs(claims, job.level) if code == REFERENCE else ()
    shards = _shards(job, claims, proved)
    short = [Task("erratum", ((id, 0),)) for id in errata]
    short += planner.watch_tasks(claims)
    short += planner.twin_tasks(claims, proofs=code == REFERENCE)
    # The long proofs go first, so that the workers finish together.
    return shards + proofs + short if small_first else proofs + shards + short


def _shards(job: Job, claims: Sequence[Claim], proved: Container[str] = ()) -> list[Task]:
    return [
        *planner.sweep_tasks(claims, job.level, proved),
        *planner.sample_tasks(claims, job.level, job.seed, proved),
    ]


def _sweep_where_proofs_failed(
    job: Job, claims: Sequence[Claim], scheduler: Scheduler, results: Results
) -> Results:
    """A shortened sweep relies on the proof. If that fails, the whole sweep takes its place."""
    unproved = {x.id for task, x in results if task.kind == "every-n" and not x.proved}
    refuted = {x.id for task, x in results if task.kind in ON_INSTANCES and x.status == "refuted"}
    again = (planner.relying_on_proofs(claims, job.level) & unproved) - refuted
    kept = [(task, x) for task, x in results if task.kind not in ON_INSTANCES or x.id not in again]
    return kept + scheduler.run(job, _shards(job, [x for x in claims if x.id in again]))


def _can_wait(job: Job, suite: Suite, task: Task) -> bool:
    """Whether it is a costly look at a conjecture, which a proof for every n would make idle."""
    is_costly = task.kind == "proof" or task.is_search
    return job.level == "quick" and is_costly and suite.claims[task.targets[0][0]].is_conjecture


def _attack_what_is_open(
    job: Job, claims: Sequence[Claim], later: Sequence[Task], scheduler: Scheduler, results: Results
) -> Results:
    """The level quick spares a conjecture that is proved, and whose premise some case has met."""
    swept = [x for task, x in results if task.kind in ON_INSTANCES]
    proved = {x.id for _, x in results if x.proved and job.level == "quick"}
    spared = proved & {x.id for x in swept if x.cases}
    failed = {x.id for x in swept if x.status != "holds"}
    tasks = [*later, *planner.attack_tasks(x for x in claims if x.id not in failed)]
    tasks = [x for x in tasks if x.targets[0][0] not in spared]
    return scheduler.run(job, tasks) if tasks and not scheduler.cut_short else []


def _shrink_tasks(results: Results) -> list[Task]:
    """For each refuted claim, its simplest counterexample."""
    found: dict[str, list[tuple[int, Instance]]] = {}
    for task, finding in results:
        if task.kind in ("sweep", "sample", "instance", "proof") and needs_replay(finding):
            instance = from_document((finding.counterexample or {})["instance"])
            found.setdefault(finding.id, []).append((finding.index, instance))
    simplest = {id: min(xs, key=lambda x: (complexity(x[1]), x[0])) for id, xs in found.items()}
    return [Task("shrink", ((id, i),), instances=(x,)) for id, (i, x) in simplest.items()]
