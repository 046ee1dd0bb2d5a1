"""Running Python on a copy of the project in which one file of smsp_ref is changed."""

from __future__ import annotations

import ast
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parents[2]
PACKAGE = ROOT / "smsp_ref"


def files() -> list[str]:
    """Every file of smsp_ref that holds more than a docstring."""
    paths = sorted(path.relative_to(PACKAGE).as_posix() for path in PACKAGE.rglob("*.py"))
    return [file for file in paths if len(ast.parse(source(file)).body) > 1]


def source(file: str) -> str:
    return (PACKAGE / file).read_text(encoding="utf-8")


def run_with(file: str, code: str, *arguments: str) -> subprocess.CompletedProcess[str]:
    with tempfile.TemporaryDirectory() as folder:
        for package in ("smsp_ref", "verify", "tools"):
            # The bytecode comes along for speed, except that of smsp_ref, which could be stale.
            stale = shutil.ignore_patterns("__pycache__") if package == "smsp_ref" else None
            shutil.copytree(ROOT / package, Path(folder, package), ignore=stale)
        Path(folder, "smsp_ref", file).write_text(code, encoding="utf-8")
        return subprocess.run(
            [sys.executable, *arguments],
            cwd=folder,
            env=os.environ | {"PYTHONPATH": folder},
            capture_output=True,
            encoding="utf-8",
        )
