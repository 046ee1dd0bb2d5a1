"""Running claims on a changed smsp_ref, each time in a fork of one warm process.

No unit test runs. Nothing of the project is imported here before the change is in place.
"""

from __future__ import annotations

import gc
import importlib.machinery
import multiprocessing
import resource
import signal
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from multiprocessing.connection import Connection
from types import CodeType, FrameType
from typing import TYPE_CHECKING, Literal, NamedTuple, TypeVar

from .sandbox import PACKAGE

if TYPE_CHECKING:
    from verify.evidence.findings import Finding

T = TypeVar("T")
# A mutant may loop for ever, or fill the memory.
SECONDS, BYTES = 10.0, 4 * 2**30
_FORKS = multiprocessing.get_context("forkserver")
# What matters is the libraries that these bring. A module that is missing is passed over.
_FORKS.set_forkserver_preload(
    ["verify.paper.suite", "verify.running.planner", "numpy", "cosmic_ray.mutating", "pytest"]
)


class Fate(NamedTuple):
    outcome: Literal["refuted", "crashed", "timed out", "survived"]
    claim: str = ""
    message: str = ""
    seconds: float = 0
    #: The elements of the counterexample, where that is an instance.
    elements: int | None = None


class Survey(NamedTuple):
    """What a claim costs on the unchanged code, and how often it calls each (file, function)."""

    fate: Fate
    calls: dict[tuple[str, str], int]


def judged(file: str, code: str, claims: Sequence[str], seconds: float = SECONDS) -> Fate:
    """The first failure of these claims at level quick, with this code in place of the file."""
    return _in_fork(_first_failure, file, code, claims, seconds)


def surveyed(claim: str) -> Survey:
    survey = _in_fork(_survey, claim)
    return survey if isinstance(survey, Survey) else Survey(survey, {})


def _in_fork(work: Callable[..., T], *arguments: object) -> T | Fate:
    ours, theirs = _FORKS.Pipe(duplex=False)
    child = _FORKS.Process(target=_child, args=(theirs, work, arguments))
    child.start()
    theirs.close()
    try:
        result: T = ours.recv()
        return result
    except EOFError:
        child.join()
        if child.exitcode == -signal.SIGPROF:
            return Fate("timed out", seconds=SECONDS)
        return Fate("crashed", message=f"exit code {child.exitcode}")
    finally:
        ours.close()
        child.join()


def _child(pipe: Connection, work: Callable[..., object], arguments: tuple[object, ...]) -> None:
    resource.setrlimit(resource.RLIMIT_DATA, (BYTES, BYTES))
    gc.freeze()  # Or each collection would walk through the libraries, and copy their pages.
    for name in [x for x in sys.modules if x.partition(".")[0] in ("smsp_ref", "verify")]:
        del sys.modules[name]
    pipe.send(work(*arguments))


def _first_failure(file: str, code: str, claims: Sequence[str], seconds: float) -> Fate:
    loader, path = importlib.machinery.SourceFileLoader, str(PACKAGE / file)
    original = loader.get_code

    def get_code(self: importlib.machinery.SourceFileLoader, name: str) -> CodeType | None:
        return compile(code, path, "exec") if self.path == path else original(self, name)

    loader.get_code = get_code  # type: ignore[method-assign,assignment]
    try:
        fate = next(_failures(claims, seconds), Fate("survived"))
    except Exception as error:
        fate = Fate("crashed", message=repr(error))
    return fate._replace(seconds=time.process_time())


def _failures(ids: Sequence[str], seconds: float) -> Iterator[Fate]:
    # The limit is on CPU time, so that a busy machine makes no mutant look caught.
    signal.setitimer(signal.ITIMER_PROF, seconds)
    from verify.conformance.claims import CLAIMS
    from verify.language.claim import Suite
    from verify.running import planner
    from verify.running.tasks import Job, Task, execute
    from verify.user_code import REFERENCE

    suite = Suite(CLAIMS)
    if not suite.claims.keys() >= set(ids):
        # The paper takes longer to load than most claims on the code take to run.
        from verify.paper.suite import paper

        suite = paper()
    job = Job(lambda: (suite, REFERENCE), "quick", 3600)
    for claim in map(suite.claims.__getitem__, ids):
        facts = (Task("facts", ((claim.id, i),)) for i in range(len(claim.computations)))
        sweeps = planner.sweep_tasks([claim], "quick")
        for tasks in sweeps, planner.sample_tasks([claim], "quick", 0), facts:
            for task in tasks:
                signal.setitimer(signal.ITIMER_PROF, seconds)
                if failed := [x for x in execute(job, task) if x.status != "holds"]:
                    yield _fate_of(min(failed, key=lambda finding: finding.status != "refuted"))


def _fate_of(finding: Finding) -> Fate:
    message, instance = finding.message or "", (finding.counterexample or {}).get("instance")
    if finding.status != "refuted":
        return Fate("crashed", finding.id, message)
    return Fate("refuted", finding.id, message, elements=instance and len(instance["elements"]))


def _survey(claim: str) -> Survey:
    next(_failures([], SECONDS), None)  # The imports are no part of the claim.
    counts: dict[CodeType, int] = {}

    def count(frame: FrameType, event: str, argument: object) -> None:
        counts[frame.f_code] = counts.get(frame.f_code, 0) + 1

    start = time.process_time()
    sys.settrace(count)
    fate = next(_failures([claim], 30 * SECONDS), Fate("survived"))
    sys.settrace(None)
    calls: dict[tuple[str, str], int] = {}
    for code, times in counts.items():
        if code.co_filename.startswith(f"{PACKAGE}/"):
            place = code.co_filename.removeprefix(f"{PACKAGE}/"), code.co_qualname.split(".<")[0]
            calls[place] = calls.get(place, 0) + times
    return Survey(fate._replace(seconds=time.process_time() - start), calls)
