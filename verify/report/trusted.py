"""The page that lists all that a proof for every n takes on trust, from the folder itself."""

from __future__ import annotations

import ast
import inspect
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from types import FunctionType
from typing import NamedTuple

import smsp_ref

from .. import printing, trusted
from ..paper.suite import paper
from ..printing.display import Display, shown
from ..trusted import kernel
from ..trusted.meanings.statements import statement_of
from ..trusted.notions import HYPOTHESES
from ..trusted.reader.contracts import CONTRACTS, PINS, Contract
from .templating import render

_FOLDER = Path(trusted.__file__).parent
_RULES = ("assume", "discharge", "generalise", "specialise", "solve", "induct", "define")


class File(NamedTuple):
    path: str
    lines: int
    job: str


def _first_paragraph(docstring: str | None) -> str:
    return " ".join((docstring or "").split("\n\n")[0].split())


def trusted_files() -> list[File]:
    files = []
    for path in sorted(_FOLDER.rglob("*.py"), key=lambda x: (x.parent, x.name)):
        text = path.read_text(encoding="utf-8")
        job = _first_paragraph(ast.get_docstring(ast.parse(text)))
        files.append(File(path.relative_to(_FOLDER).as_posix(), _length(path), job))
    return files


def _length(path: Path) -> int:
    return len(path.read_text(encoding="utf-8").splitlines())


def _lines_by_folder(files: Iterable[File]) -> Counter[str]:
    lines = Counter[str]()
    for file in files:
        lines[file.path.rpartition("/")[0]] += file.lines
    return lines


def _lines_of(code: Iterable[object]) -> int:
    """The length of those among them that are functions of smsp_ref."""
    functions = {x.__code__ for x in code if isinstance(x, FunctionType) and _is_in_smsp_ref(x)}
    lines: set[tuple[str, int]] = set()
    for function in functions:
        text, first = inspect.getsourcelines(function)
        lines.update((function.co_filename, first + i) for i in range(len(text)))
    return len(lines)


def _is_in_smsp_ref(function: FunctionType) -> bool:
    return Path(function.__code__.co_filename).is_relative_to(Path(smsp_ref.__file__).parent)


def lines_read() -> int:
    """How many lines of smsp_ref the proofs of the paper read."""
    parts = (part for x in paper().claims.values() if x.every_n for part in x.stated_parts)
    sources = {source for part in parts for source in statement_of(part).sources}
    return _lines_of(function for source in sources for function in source.functions)


def lines_under(*contracts: Contract) -> int:
    """How many lines of smsp_ref stand under these contracts, with all the helpers they call."""
    return _lines_of(x for pin in PINS if pin.contract in contracts for x in pin.code())


def _pinned(contract: Contract) -> list[str]:
    paths = (path for pin in PINS if pin.contract is contract for path in pin.paths)
    named = (x.partition(":")[2] or f"{x.replace('.', '/')}.py" for x in paths)
    return list(dict.fromkeys(named))


def _hypotheses() -> dict[str, list[str]]:
    formulas: dict[str, list[str]] = {}
    for formula, words in HYPOTHESES.items():
        formulas.setdefault(words, []).append(Display().spelt_out(formula))
    return formulas


def trusted_page() -> str:
    files = trusted_files()
    return render(
        "trusted.md.j2",
        files=[x for x in files if not x.path.endswith("__init__.py")],
        folders=_lines_by_folder(files),
        printer=sum(_length(x) for x in Path(printing.__file__).parent.glob("*.py")),
        total=sum(x.lines for x in files),
        rules={name: _first_paragraph(inspect.getdoc(getattr(kernel, name))) for name in _RULES},
        axiom=shown(kernel.CHOICE.goal),
        hypotheses=_hypotheses(),
        read=lines_read(),
        pinned=lines_under(*CONTRACTS),
        contracts=[(x, _pinned(x), lines_under(x)) for x in CONTRACTS],
    )
