"""Finished shards on disk, so that an interrupted run can go on."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterable
from dataclasses import asdict
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path

import smsp_ref

from ..files import write_text
from .findings import Finding
from .reach import Level
from .tasks import Task

_LIBRARIES = ("highspy", "hypothesis", "python-flint", "sympy", "z3-solver")


def fingerprint(user_files: Iterable[Path] = ()) -> str:
    """Changes with any source file of this project, or beside a user's file, or a library."""
    packages = (Path(smsp_ref.__file__).parent, Path(__file__).parent.parent)
    sources = [path for package in packages for path in sorted(package.rglob("*.py"))]
    sources += [path for file in user_files for path in (file, *sorted(file.parent.glob("*.py")))]
    parts = [(path.name, sha256(path.read_bytes()).hexdigest()) for path in sources]
    libraries = [version(name) for name in _LIBRARIES]
    return sha256(repr((parts, libraries, sys.version_info[:2])).encode()).hexdigest()


class ShardStore:
    """A shard's name is a hash of the code, the level and the task, so nothing else can reuse it."""

    def __init__(self, folder: Path, code: str, level: Level) -> None:
        self._folder, self._salt = folder, f"{code} {level}"

    def _path(self, task: Task) -> Path:
        return self._folder / f"{sha256(f'{self._salt} {task!r}'.encode()).hexdigest()}.json"

    def get(self, task: Task) -> list[Finding] | None:
        try:
            stored = json.loads(self._path(task).read_bytes())
            if stored["checksum"] == _checksum(stored["findings"]):
                return [Finding(**finding) for finding in stored["findings"]]
        except (OSError, ValueError, KeyError, TypeError):
            pass  # A missing or damaged shard is computed again.
        return None

    def put(self, task: Task, findings: list[Finding]) -> None:
        if all(finding.status in ("holds", "refuted") for finding in findings):
            data = list(map(asdict, findings))
            write_text(self._path(task), json.dumps({"checksum": _checksum(data), "findings": data}))


def _checksum(data: object) -> str:
    return sha256(json.dumps(data).encode()).hexdigest()
