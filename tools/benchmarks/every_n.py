"""The proofs for every n, and all of `smsp check`, against the check of the first release."""

import io
import os
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from pathlib import Path

ROOT, RELEASE = Path(__file__).parents[2], "8b79e57"
LEMMAS = "2.1 2.2 2.3 2.4 4.1 4.2 4.3 4.4 4.5 4.6 4.8 4.11 4.12 4.15 A.1 A.2 A.3 A.4"
CHECK = ("-m", "verify", "check", "--jobs", "1")
PROVE = """
import sys
from verify.paper.suite import paper
from verify.proving.attempt import Proved
claims = [x for x in paper().claims.values() if x.every_n and x.id in (sys.argv[1:] or [x.id])]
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
        released = _processor_seconds(Path(folder), *CHECK)
    yield f"smsp check at {RELEASE}: {released:.1f} s"
    for name, arguments in {
        "the 18 lemmas of the analysis": ("-c", PROVE, *LEMMAS.split()),
        "all proofs": ("-c", PROVE),
        "smsp check": CHECK,
    }.items():
        seconds = _processor_seconds(ROOT, *arguments)
        yield f"{name}: {seconds:.1f} s, {seconds / released:.2f} times as long"
