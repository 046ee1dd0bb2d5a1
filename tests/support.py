"""What several test files use."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import time
from pathlib import Path
from textwrap import dedent
from typing import NamedTuple

import pytest

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"
PATH_INSTANCE = EXAMPLES / "path.json"
SMSP = [sys.executable, "-m", "verify"]


class Result(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def claims(self):
        return {claim["id"]: claim for claim in self.json["claims"]}

    def refuses(self, *causes):
        """Exit code 2, no output, no traceback, and a message with these words."""
        assert (self.code, self.out) == (2, ""), self
        assert "Traceback" not in self.err
        for cause in causes:
            assert cause in self.err


def spawn(*command, cwd, **environment):
    done = subprocess.run(
        list(map(str, command)),
        cwd=cwd,
        env=os.environ | environment,
        capture_output=True,
        encoding="utf-8",
        timeout=600,
    )
    return Result(done.returncode, done.stdout, done.stderr)


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.05)
    return result


def program(*names):
    """An installed program. Without it the test is skipped, except in CI."""
    if found := next(filter(None, map(shutil.which, names)), None):
        return found
    return (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{names[0]} is not installed")


def write(path, text):
    Path(path).write_text(dedent(text), encoding="utf-8")
    return path


def claims_file(path, text):
    imports = "import os, time\nfrom fractions import Fraction\nfrom verify import *\n"
    return write(path, imports + dedent(text))


def instance_file(path="instance.json", **changes):
    """The example of the manual, with some keys replaced."""
    return write(path, json.dumps(json.loads(PATH_INSTANCE.read_bytes()) | changes))


PROGRAMS = {"python": [sys.executable], "pytest": [sys.executable, "-m", "pytest"]}


def blocks(page):
    return re.findall(r"(?ms)^```(python|sh|console) ?(\S*)\n(.*?)^```", page)


def run_blocks(page, smsp):
    """Run the code of a page in the current folder, and give what each command printed."""
    folder, printed = Path.cwd(), {}

    def run(line):
        program, *arguments = shlex.split(line, comments=True)
        if program == "smsp":
            result = smsp(*arguments)
        else:
            result = spawn(*PROGRAMS[program], *arguments, cwd=folder)
        printed[line] = result.out
        return result

    for language, file, code in blocks(page):
        if language == "console":
            for line, *shown in map(str.splitlines, code.split("$ ")[1:]):
                # A line of "…" stands for any text.
                pieces = map(re.escape, "\n".join(shown).split("\n…\n"))
                assert re.search("(?s:.*)".join(pieces), run(line).out), printed[line]
            continue
        if language == "python":
            code = f"python {write(folder / (file or 'block.py'), code).name}"
        for line in (line for line in code.splitlines() if not line.startswith("make ")):
            result = run(line)
            assert result.code == 0, result.err
    return printed
