"""The step of action.yml that checks: it runs `smsp check`, and tells the runner the result."""

from __future__ import annotations

import glob
import inspect
import io
import json
import os
import shlex
import subprocess
import sys
import traceback
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from ..errors import InputError
from ..report.github import Place, annotation, failure_annotations, job_summary
from ..report.verdict_table import print_report
from ..running.runner import Report
from ..running.verdicts import ErratumVerdict, Verdict
from ..user_files.sources import claims_in
from .streams import forgive_closed_pipes


def _given(name: str) -> str:
    return os.environ.get(f"SMSP_{name.upper()}", "").strip()


def _claim_files() -> list[str]:
    """A pattern that matches nothing is kept, so that `smsp check` refuses it."""
    files = []
    for line in filter(None, map(str.strip, _given("claims").splitlines())):
        matches = [] if os.path.exists(line) else sorted(glob.glob(line, recursive=True))
        files += matches or [line]
    return list(dict.fromkeys(files))


def _in_workspace(file: str) -> str:
    return os.path.relpath(os.path.realpath(file), os.path.realpath(os.environ["GITHUB_WORKSPACE"]))


def _places(report: Report, files: Sequence[str]) -> dict[str, Place]:
    """A user's claim has its own line. A claim of the paper fails for the user's implementation."""
    places: dict[str, Place] = {}
    if implementation := _given("implementation"):
        places = {verdict.id: {"file": _in_workspace(implementation)} for verdict in report.claims}
    for file in files:
        # A file without claims has no places.
        with suppress(InputError):
            for claim in claims_in([Path(file)]):
                code = getattr(inspect.unwrap(claim.parts[0].check), "__code__", None)
                source, line = (code.co_filename, code.co_firstlineno) if code else (file, 1)
                places[claim.id] = {"file": _in_workspace(source), "line": line}
    return places


def _stop(message: str, code: int) -> int:
    print(annotation(message, title="smsp gave no verdicts"))
    return code


def _check() -> int:
    try:
        ids = shlex.split(_given("ids"))
    except ValueError as error:
        return _stop(f"ids: {error}", 2)
    files = _claim_files()
    names = ("implementation", "level", "seed", "require", "junit", "html")
    options = [f"--{name}={_given(name)}" for name in names if _given(name)]
    options += [f"--claims={file}" for file in files]
    command = [sys.executable, "-P", "-m", "verify", "check", "--json", *options, "--", *ids]
    done = subprocess.run(command, stdout=subprocess.PIPE, check=False)
    try:
        document = json.loads(done.stdout)
    except ValueError:
        message = f"smsp check ended with code {done.returncode}; its message is in the log"
        return _stop(message, 2 if done.returncode == 2 else 3)
    claims = [Verdict(**entry) for entry in document["claims"]]
    errata = [ErratumVerdict(**entry) for entry in document["errata"]]
    report = Report(document["level"], document["seed"], claims, errata)
    report.demand("every-n" if _given("require") else None, [verdict.id for verdict in claims])
    print_report(report, f"level {report.level}, seed {report.seed}")
    report = report.as_a_gate()
    if done.returncode:
        print(*failure_annotations(report, _places(report, files)), sep="\n")
    try:
        summary = os.environ["GITHUB_STEP_SUMMARY"]
        with open(summary, "a", encoding="utf-8", errors="backslashreplace") as page:
            page.write(job_summary(report))
    except OSError as error:
        print(annotation(f"cannot write {summary}: {error.strerror}", title="no job summary"))
        return done.returncode or 2
    return done.returncode


def main() -> int:
    # The runner reads its log as UTF-8, whatever the locale says.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8")
    forgive_closed_pipes()
    try:
        return _check()
    except Exception:
        # Python's own code for a crash is 1, which here would mean "refuted".
        traceback.print_exc()
        return 3


if __name__ == "__main__":
    sys.exit(main())
