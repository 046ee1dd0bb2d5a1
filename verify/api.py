"""Checking claims from Python, and so from a user's own tests."""

from __future__ import annotations

import os
from pathlib import Path

from .errors import InputError, unknown
from .instances.instance import Instance
from .language.claim import Claim
from .language.sizes import LEVELS, Level
from .report.wording import failure_lines
from .running.runner import SECONDS, run_claims
from .running.scheduler import Scheduler
from .running.tasks import Job
from .running.verdicts import Verdict
from .user_code import REFERENCE, load_implementation


def check(
    *claims: Claim | str,
    level: Level = "quick",
    seed: int = 0,
    instance: Instance | None = None,
    implementation: str | os.PathLike[str] | None = None,
) -> list[Verdict]:
    """One verdict for each claim: your own, or the paper's by id. It runs in this process.

    The keywords are the options of `smsp check` with the same names.
    """
    from .user_files.sources import with_own

    if not claims or not all(isinstance(claim, Claim | str) for claim in claims):
        raise InputError("name at least one claim: an id, or a function under @conjecture")
    if level not in LEVELS:
        raise InputError(unknown("level", level, LEVELS))
    suite = with_own(claim for claim in claims if isinstance(claim, Claim))
    ids = [suite.resolve(claim) if isinstance(claim, str) else claim.id for claim in claims]
    code = load_implementation(Path(implementation)) if implementation else REFERENCE
    job = Job(lambda: (suite, code), level, SECONDS[level], seed)
    report = run_claims(job, list(dict.fromkeys(ids)), Scheduler(), instance=instance)
    verdicts = {verdict.id: verdict for verdict in report.claims}
    return [verdicts[id] for id in ids]


def assert_holds(
    *claims: Claim | str,
    level: Level = "quick",
    seed: int = 0,
    instance: Instance | None = None,
    implementation: str | os.PathLike[str] | None = None,
) -> None:
    """Like `check`, but any status other than `holds` raises, with the counterexample."""
    __tracebackhide__ = True
    verdicts = check(
        *claims, level=level, seed=seed, instance=instance, implementation=implementation
    )
    if failed := [verdict for verdict in verdicts if verdict.status != "holds"]:
        raise AssertionError("\n".join(line for x in failed for line in failure_lines(x)))
