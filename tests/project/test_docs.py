"""The manual's code runs as written, and its lists are whole."""

import re
import shutil
from collections import Counter

import pytest
from support import EXAMPLES, ROOT, blocks, run_blocks, write
from typer.main import get_command

import smsp_ref
import verify
import verify.strategies
from verify.cli.main import app
from verify.paper.suite import paper
from verify.report.manual import pages
from verify.report.wording import reach_words, slips
from verify.running.verdicts import is_numbered
from verify.trusted.reader.contracts import CONTRACTS

PAGES = {path.name: path for path in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))}
# Installing and the tools are left to the reader. tests/coq exports a project for Coq to check.
SHELL_LINE = r"(?m)^(?!make |sudo |smsp export |python -m tools).+\n"


def text(name):
    return PAGES[name].read_text(encoding="utf-8")


def programs(page):
    """Each block of Python, each line of a shell, and each command with its shown output."""
    for language, file, code in blocks(page):
        pieces = {"sh": SHELL_LINE, "console": r"\$ [^$]+", "python": r"(?s).+"}
        yield from ((language, file, piece) for piece in re.findall(pieces[language], code))


RELEASED = set(programs((ROOT / "tests/released/manual.md").read_text(encoding="utf-8")))


def new_commands(name):
    """What tests/released/test_manual.py does not run, and no page shows with its output.

    Named files only serve commands.
    """
    new = [x for x in programs(text(name)) if x not in RELEASED and not x[1]]
    shown = re.findall(r"(?m)^\$ (.*)", "\n".join(map(text, PAGES)))
    new = [x for x in new if x[0] != "sh" or x[2].partition("#")[0].strip() not in shown]
    return "".join(f"```{language}\n{code}```\n" for language, _, code in new)


def test_a_released_program_meets_the_same_files_here():
    files = {x for name in PAGES for x in programs(text(name)) if x[1]}
    assert {x for x in files if x[1] in {file for _, file, _ in RELEASED}} <= RELEASED
    for path in (ROOT / "tests/released/examples").glob("*.*"):
        assert path.read_bytes() == (EXAMPLES / path.name).read_bytes()


@pytest.mark.parametrize("name", [name for name in PAGES if new_commands(name)])
def test_the_code_of_a_page_runs(name, smsp, tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    for _, file, code in (x for x in programs(text(name)) if x[1]):
        write(tmp_path / file, code)
    for line, out in run_blocks(new_commands(name), smsp).items():
        if line.startswith("python examples/"):
            means = [f"| {float(x):.1f} |" for x in re.findall(r"(?m)^mean +([0-9.]+)", out)]
            baseline = float(re.search(r"(?m)^baseline +([0-9.]+)", out)[1])
            assert means and all(x in text(name) for x in [*means, f"| {baseline:.1f} |"])


@pytest.mark.parametrize("name", PAGES)
def test_links_lead_somewhere(name):
    prose = re.sub(r"(?ms)^```.*?^```", "", text(name))
    for target, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)", prose):
        path = PAGES[name].parent / (target or name)
        assert path.exists()
        if anchor:
            titles = re.findall(r"(?m)^#+ (.*)", path.read_text(encoding="utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", x).lower().replace(" ", "-") for x in titles]


def test_the_readme_counts_what_the_suite_has():
    readme, suite = " ".join(text("README.md").split()), paper()
    reach = Counter(
        "every-n" if claim.every_n else "finite"
        for claim in filter(is_numbered, suite.claims.values())
    )
    assert reach["every-n"] == reach.total()
    assert f"proves all {reach.total()} of its statements for every n" in readme
    counts = (f"{reach[key]} {words}" for key, words in reach_words().items() if reach[key])
    assert f"{reach.total()} statements of the paper: {', '.join(counts)} ```" in readme
    assert slips(suite.errata.values()) in readme
    rows = re.findall(r"(?m)^(\w\.\S+) +holds (for every n)?", text("README.md"))
    assert rows and all(bool(suite.claims[id].every_n) == bool(proved) for id, proved in rows)


def test_the_readme_says_how_much_code_is_read_and_how_much_is_trusted():
    readme = " ".join(text("README.md").split())
    counts = re.findall(r"(?:reads|Another) (\d+) lines", " ".join(text("trusted.md").split()))
    read, trusted = map(int, counts)
    assert f"They read about {round(read, -1)} lines" in readme
    assert f"About {round(trusted, -1)} more lines stand under {len(CONTRACTS)} *contr" in readme
    assert round(trusted / (read + trusted) * 4) == 2, "the README says about half"


@pytest.mark.parametrize("id", ["every-matroid", "every-matroid/monotone"])
def test_the_readme_has_the_ratios_for_every_matroid(id):
    claim = paper().claims[id]
    share = re.search(r"at least (1/[\d.]+) of the optimum", claim.statement)[1]
    assert claim.every_n and f"**{share}**" in text("README.md")


def test_the_readme_has_the_derived_ratios():
    derived = (ROOT / "docs/derivations/ratios.md").read_text(encoding="utf-8")
    for id in ("partition", "laminar", "transversal"):
        printed, best = re.search(rf"\| `{id}` \|.+?`(\d+)` \| \S+ \| (\S+)", derived).groups()
        sharp = re.search(rf"\| `{id}` \| ([\d.]+) ", derived)[1]
        assert f"| {printed} | {best} | {sharp} |" in text("README.md")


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
