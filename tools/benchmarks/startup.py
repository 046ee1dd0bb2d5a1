"""How long the command takes to answer, beside Python doing nothing."""

import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from .common import timed

EXAMPLE = Path(__file__).parents[2] / "examples" / "path.json"


def seconds(*arguments: str, repeats: int = 1) -> float:
    run = partial(subprocess.run, [sys.executable, *arguments], check=True, capture_output=True)
    return timed(run, repeats)[0]


def measure() -> Iterator[str]:
    bare = seconds("-c", "pass", repeats=9)
    for arguments in (["--help"], ["exact", str(EXAMPLE)]):
        took = seconds("-m", "verify", *arguments, repeats=9)
        yield f"smsp {arguments[0]}: {took:.2f} s, {took / bare:.0f} times Python's {bare:.3f} s"
