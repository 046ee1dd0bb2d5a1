"""Checking claims from Python, and so from a user's own tests."""

from __future__ import annotations

import os
from collections.abc import Sequence
from itertools import chain
from pathlib import Path

from .errors import InputError, unknown
from .instances.instance import Instance
from .language.claim import Claim
from .language.sizes import LEVELS, Level
from .report.wording import failure_lines
from .running.runner import SECONDS, run_claims
from .running.scheduler import Scheduler
from .running.tasks import Job
from .running.verdicts import Requirement, Verdict, shortfall
from .user_code import REFERENCE, load_implementation


def check(
    *claims: Claim | str,
    level: Level = "quick",
    seed: int = 0,
    instance: Instance | None = None,
    implementation: str | os.PathLike[str] | None = None,
) -> list[Verdict]:
    """One verdict for each claim: your own, or the paper's by id. It runs in this process.

    The keywords are the options of `smsp check` with the same names. A conjecture under
    `pytest.mark.parametrize` has a verdict for each parameter; other marks have no effect here.
    """
    return _verdicts(claims, level, seed, instance, implementation, always_prove=False)


def _verdicts(
    given: Sequence[Claim | str],
    level: Level,
    seed: int,
    instance: Instance | None,
    implementation: str | os.PathLike[str] | None,
    *,
    always_prove: bool,
) -> list[Verdict]:
    from .user_files.discovery import each_once, under_marks
    from .user_files.sources import with_own

    found = [[] if isinstance(x, str) else under_marks(x) for x in given]
    if not given or not all(own or isinstance(x, str) for x, own in zip(given, found, strict=True)):
        raise InputError("name at least one claim: an id, or a function under @conjecture")
    if level not in LEVELS:
        raise InputError(unknown("level", level, LEVELS))
    code = load_implementation(Path(implementation)) if implementation else REFERENCE
    suite = with_own((x.claim for x in each_once(chain(*found))), code)
    ids: list[str] = []
    for claim, own in zip(given, found, strict=True):
        ids += [suite.resolve(claim)] if isinstance(claim, str) else [x.claim.id for x in own]
    job = Job(lambda: (suite, code), level, SECONDS[level], seed)
    report = run_claims(job, ids, Scheduler(), instance=instance, always_prove=always_prove)
    verdicts = {verdict.id: verdict for verdict in report.claims}
    return [verdicts[id] for id in ids]


def assert_holds(
    *claims: Claim | str,
    level: Level = "quick",
    seed: int = 0,
    instance: Instance | None = None,
    implementation: str | os.PathLike[str] | None = None,
    require: Requirement | None = None,
) -> None:
    """Like `check`, but any status other than `holds` raises, with the counterexample.

    With `require="every-n"`, so does a claim that holds without a proof for every n.
    """
    __tracebackhide__ = True
    if require not in (None, "every-n"):
        raise InputError(unknown("requirement", require, ["every-n"]))
    lines = []
    for x in _verdicts(claims, level, seed, instance, implementation, always_prove=bool(require)):
        if x.status != "holds":
            lines += failure_lines(x)
        elif reason := shortfall(x, require):
            lines.append(f"{x.id}: {reason}")
    if lines:
        raise AssertionError("\n".join(lines))
