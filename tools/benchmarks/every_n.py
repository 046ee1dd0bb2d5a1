"""All of `smsp check`, and its proofs for every n, against the check of the last release."""

import io
import os
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from pathlib import Path

ROOT, RELEASE = Path(__file__).parents[2], "69910d4"
CHECK = ("-m", "verify", "check", "--jobs", "1")
PROVE = """
import sys
from verify.paper.suite import paper
from verify.running.workers import collect_garbage_rarely
from verify.trusted.door import Proved
collect_garbage_rarely()
claims = [claim for claim in paper().claims.values() if claim.every_n]
sys.exit(not all(isinstance(claim.every_n(claim, None), Proved) for claim in claims))
"""


def _processor_seconds(folder: Path, *arguments: str) -> float:
    """Of a fresh Python, with its imports and its workers."""
    before, environment = os.times(), os.environ | {"PYTHONPATH": str(folder)}
    command = [sys.executable, *arguments]
    subprocess.run(command, cwd=folder, env=environment, check=True, capture_output=True)
    after = os.times()
    return sum(after[2:4]) - sum(before[2:4])


def measure() -> Iterator[str]:
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, check=True, capture_output=True)
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extractall(folder, filter="data")
        # Neither side pays for compiling.
        _processor_seconds(Path(folder), "-m", "compileall", "smsp_ref", "verify")
        released = _processor_seconds(Path(folder), *CHECK)
    yield f"smsp check at {RELEASE}: {released:.1f} s"
    _processor_seconds(ROOT, "-m", "compileall", "smsp_ref", "verify")
    for name, arguments in {"smsp check": CHECK, "its proofs alone": ("-c", PROVE)}.items():
        seconds = _processor_seconds(ROOT, *arguments)
        yield f"{name}: {seconds:.1f} s, {seconds / released:.2f} times as long"
