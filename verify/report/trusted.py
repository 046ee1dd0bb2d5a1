"""The page that lists all that a proof for every n takes on trust."""

from __future__ import annotations

import inspect
from importlib import import_module
from pkgutil import resolve_name

from ..trusted import kernel
from ..trusted.display import Display, shown
from ..trusted.notions import HYPOTHESES
from ..trusted.reader.contracts import CONTRACTS, Contract
from .templating import render

_KERNEL = ("terms", "kernel", "smtlib", "notions")
_READING = (
    *("reader.source", "reader.interpreter", "reader.contracts", "programs.loops"),
    *("programs.streams", "programs.partitions", "programs.wrapper", "meanings.statements"),
    *("meanings.python", "meanings.counting", "meanings.linears", "meanings.every_linear"),
    *("meanings.algorithm_5", "meanings.algorithm_10", "solvers", "display"),
)
_RULES = ("assume", "discharge", "generalise", "specialise", "solve", "induct", "define")


def _summary(thing: object) -> str:
    return " ".join((inspect.getdoc(thing) or "").split("\n\n")[0].split())


def _files(package: str, names: tuple[str, ...]) -> dict[str, str]:
    modules = [f"verify.{package}.{name}" for name in names]
    return {f"{x.replace('.', '/')}.py": _summary(import_module(x)) for x in modules}


def _pinned(contract: Contract) -> dict[str, list[str]]:
    """The functions and classes that it stands for, by file. None are named of a whole module."""
    files: dict[str, list[str]] = {}
    for owner in (resolve_name(f"smsp_ref{path}") for path in contract.functions):
        is_whole = inspect.ismodule(owner)
        module = owner.__name__ if is_whole else owner.__module__
        names = files.setdefault(f"{module.replace('.', '/')}.py", [])
        if not is_whole and owner.__qualname__ not in names:
            names.append(owner.__qualname__)
    return files


def _hypotheses() -> dict[str, list[str]]:
    formulas: dict[str, list[str]] = {}
    for formula, words in HYPOTHESES.items():
        formulas.setdefault(words, []).append(Display().spelt_out(formula))
    return formulas


def trusted_page() -> str:
    return render(
        "trusted.md.j2",
        kernel=_files("trusted", _KERNEL),
        reading=_files("trusted", _READING),
        rules={name: _summary(getattr(kernel, name)) for name in _RULES},
        axiom=shown(kernel.CHOICE.goal),
        hypotheses=_hypotheses(),
        contracts=[(contract, _pinned(contract)) for contract in CONTRACTS],
    )
