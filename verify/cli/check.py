"""`smsp check`."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import asdict, dataclass
from functools import partial
from pathlib import Path

from smsp_ref import __version__

from ..claim_names import rejoined
from ..errors import InputError
from ..files import Json, check_writable, file_name, json_text, write_text
from ..instances.counted import Counted
from ..instances.file import MAX_TABLE_N, read_counted, read_instance
from ..instances.instance import Instance
from ..language.claim import Claim, Suite
from ..language.sizes import Level
from ..proving.saved.file import Derivation, save_derivation
from ..report.junit import junit
from ..report.replay import Replay
from ..report.terminal import progress_bar, say, say_json, say_table
from ..report.verdict_table import print_report, print_tree
from ..report.wording import counted
from ..running.runner import SECONDS, Report, run_claims
from ..running.scheduler import Scheduler
from ..running.store import ShardStore
from ..running.tasks import Job
from ..running.verdicts import Requirement, Verdict, blank_verdict
from ..running.workers import collect_garbage_rarely, core_count, dask_workers, local_workers
from ..user_files.sources import Sources

MAX_SECONDS = 10**7


@dataclass(frozen=True)
class Request:
    """The options of the command."""

    ids: list[str]
    level: Level
    instance: Path | None
    claims: tuple[Path, ...]
    implementation: Path | None
    seed: int
    jobs: int | None
    scheduler: str | None
    resume: Path | None
    timeout: float | None
    fail_fast: bool
    junit: Path | None
    html: Path | None
    certificates: Path | None
    counterexamples: Path
    tree: bool
    require: Requirement | None = None
    verbose: bool = False

    @property
    def sources(self) -> Sources:
        return Sources(self.claims, self.implementation)

    def named(self, suite: Suite) -> list[str]:
        """Without ids, a user's own claims if there are any, and else the paper's."""
        ids = [suite.resolve(name) for name in rejoined(self.ids, suite.claims)]
        ids = ids or [claim.id for claim in self.sources.own_claims()] or list(suite.claims)
        return list(dict.fromkeys(ids))

    @property
    def replay(self) -> Replay:
        return Replay(self.level, self.seed, self.claims, self.implementation, self.instance)


def list_claims(request: Request, as_json: bool) -> int:
    suite, _ = request.sources()
    claims = [blank_verdict(suite, suite.claims[id]) for id in request.named(suite)]
    if as_json:
        keys = ("id", "kind", "statement", "uses", "assumes", "errata")
        say_json({"claims": [{key: getattr(x, key) for key in keys} for x in claims]})
    else:
        say_table(["claim", "kind", "statement"], [(x.id, x.kind, x.statement) for x in claims])
    return 0


def check(request: Request, as_json: bool) -> int:
    _refuse_bad_options(request)
    sources = request.sources.pinned()
    suite, _ = sources()
    roots = request.named(suite)
    ids = suite.closure(roots, lambda claim: claim.uses) if request.tree else roots
    report = _run(request, sources, suite, ids)
    report.demand(request.require, roots)
    for verdict in report.claims:
        _save_counterexample(request, verdict)
    # The verdicts come first, so that a full disk cannot lose them.
    try:
        if as_json:
            document = {
                "statements": report.statements,
                "version": __version__,
                "level": report.level,
                "seed": report.seed,
            }
            lists = {"claims": map(asdict, report.claims), "errata": map(asdict, report.errata)}
            say_json(document | {key: list(entries) for key, entries in lists.items()})
        else:
            scope = str(request.instance or f"level {report.level}, seed {report.seed}")
            print_report(report, scope, request.verbose)
            for root in roots if request.tree else ():
                print_tree(suite, {verdict.id: verdict for verdict in report.claims}, root)
        for id, reason in report.shortfalls.items():
            say(f"{id}: {reason}", stderr=True)
    finally:
        _write_outputs(request, suite, report)
    return report.exit_code


def _refuse_bad_options(request: Request) -> None:
    if request.timeout is not None and not 0 < request.timeout <= MAX_SECONDS:
        raise InputError(f"--timeout must be above 0 and at most {MAX_SECONDS} seconds")
    if request.jobs and request.scheduler:
        raise InputError("give --jobs or --scheduler, not both: Dask decides how many workers run")
    if request.certificates and (request.instance or request.implementation):
        raise InputError(
            "--certificates needs the proofs, which --instance and --implementation skip"
        )
    taken = {path.resolve() for path in (*request.sources.files, request.instance) if path}
    for path in filter(None, (request.junit, request.html)):
        check_writable(path)
        if path.resolve() in taken:
            raise InputError(f"cannot write {path}: another option names the same file")
        taken.add(path.resolve())
    for path in filter(None, (request.certificates, request.resume)):
        check_writable(path, folder=True)


def _read(file: Path, claims: list[Claim]) -> Instance | Counted:
    """A conjecture also takes a function of counts that is too large for its table."""
    counted = read_counted(file) if all(claim.is_conjecture for claim in claims) else None
    return counted if counted and counted.n > MAX_TABLE_N else read_instance(file)


def _run(request: Request, sources: Sources, suite: Suite, ids: list[str]) -> Report:
    collect_garbage_rarely()
    instance = (
        _read(request.instance, [suite.claims[id] for id in ids]) if request.instance else None
    )
    job = Job(sources, request.level, request.timeout or SECONDS[request.level], request.seed)
    errata = [id for id, erratum in suite.errata.items() if erratum.statement in ids]
    shards = request.resume or (Path(".smsp/shards") if request.level == "deep" else None)
    store = ShardStore(shards, f"{sources.code} {job.seed}", request.level) if shards else None
    if request.scheduler:
        pool = dask_workers(request.scheduler)
    else:
        pool = local_workers(request.jobs or core_count())
    with pool as workers, progress_bar("checking") as progress:
        scheduler = Scheduler(workers, store, progress, request.fail_fast)
        report = run_claims(
            job,
            ids,
            scheduler,
            instance=instance,
            errata=errata,
            with_derivations=bool(request.certificates),
            with_stories=bool(request.html),
            with_grounds=request.tree,
            always_prove=bool(request.require),
        )
    if scheduler.resumed:
        say(f"reused {counted(scheduler.resumed, 'finished shard')} from {shards}", stderr=True)
    return report


def _save_counterexample(request: Request, verdict: Verdict) -> None:
    try:
        request.replay.save(verdict, request.counterexamples)
    except InputError as error:
        say(f"smsp: {error}; name another folder with --counterexamples", stderr=True)


def _write_outputs(request: Request, suite: Suite, report: Report) -> None:
    """One that cannot be written does not cost the others."""
    problems: list[str] = []

    def attempt(write: Callable[[], object]) -> bool:
        try:
            write()
        except InputError as error:
            problems.append(str(error))
            return False
        return True

    if request.junit:
        attempt(partial(write_text, request.junit, junit(report.as_a_gate())))
    if folder := request.certificates:
        certificates = sum(
            attempt(partial(write_text, folder / f"{file_name(id)}.json", json_text(certificate)))
            for id, certificate in report.certificates.items()
        )
        derivations = sum(attempt(partial(_save, folder, x)) for x in report.derivations.values())
        saved = counted(certificates, "certificate")
        saved += f" and {counted(derivations, 'derivation')}" * bool(derivations)
        say(f"saved {saved} in {folder}", stderr=True)
    if request.html:
        from ..report.page import page

        attempt(partial(write_text, request.html, page(suite, report, request.replay)))
    if problems:
        raise InputError("\n".join(problems))


def _save(folder: Path, derivation: Json) -> None:
    if "refusal" in derivation:
        raise InputError(derivation["refusal"])
    save_derivation(folder, Derivation(**derivation))
