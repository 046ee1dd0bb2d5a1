"""The manual's code runs as written, and its lists are whole."""

import re
import shlex
import shutil
import sys

import pytest
from support import EXAMPLES, ROOT, SMSP, spawn, write
from typer.main import get_command

import smsp_ref
import verify
import verify.strategies
from verify.cli.main import app
from verify.report.manual import pages

PAGES = {path.name: path for path in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))}
PROGRAMS = {"smsp": SMSP, "python": [sys.executable], "pytest": [sys.executable, "-m", "pytest"]}


def text(name):
    return PAGES[name].read_text(encoding="utf-8")


def blocks(name):
    return re.findall(r"(?ms)^```(python|sh|console) ?(\S*)\n(.*?)^```", text(name))


def run(line, folder):
    program, *arguments = shlex.split(line, comments=True)
    return spawn(*PROGRAMS[program], *arguments, cwd=folder)


@pytest.mark.parametrize("name", [name for name in PAGES if blocks(name)])
def test_the_code_of_a_page_runs(name, tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    for language, file, code in blocks(name):
        if language == "python":
            assert (
                spawn(
                    sys.executable, write(tmp_path / (file or "block.py"), code), cwd=tmp_path
                ).code
                == 0
            )
        elif language == "console":
            for line, *shown in map(str.splitlines, code.split("$ ")[1:]):
                out = run(line, tmp_path).out
                assert "\n".join(shown) in out, out
        else:
            for line in (line for line in code.splitlines() if not line.startswith("make ")):
                result = run(line, tmp_path)
                assert result.code == 0, result.err
                if line.startswith("python examples/"):
                    assert f"| {float(re.search(r'mean +([0-9.]+)', result.out)[1]):.1f} |" in text(
                        name
                    )


@pytest.mark.parametrize("name", PAGES)
def test_links_lead_somewhere(name):
    targets = re.findall(r"\]\((?!https:)([^)#]+)", text(name))
    assert [target for target in targets if not (PAGES[name].parent / target).exists()] == []


def test_generated_pages_are_current():
    assert {name: text(name) for name in pages()} == pages(), "run: make docs"


@pytest.mark.parametrize(
    ("package", "page"),
    [(smsp_ref, "library.md"), (verify, "extending.md"), (verify.strategies, "extending.md")],
)
def test_every_public_name_is_in_the_manual(package, page):
    manual = text(page) + text("linear.md")
    assert [name for name in package.__all__ if not re.search(rf"\b{name}\b", manual)] == []


def test_every_option_and_linear_algorithm_is_in_the_manual():
    options = {x for c in get_command(app).commands.values() for p in c.params for x in p.opts}
    assert [x for x in options if x.startswith("--") and x not in text("commands.md")] == []
    for name, linear in smsp_ref.LINEAR_ALGORITHMS.items():
        row = re.search(rf"(?m)^\| `{name}` .*", text("linear.md"))[0]
        assert not linear.guarantee or f"`{linear.guarantee.alpha}` | `{linear.guarantee.q}`" in row
