"""All claims in the paper's order."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from importlib import import_module
from pathlib import Path
from pkgutil import walk_packages
from types import ModuleType
from typing import Any, TypeVar

from ..conformance import claims as code_claims
from ..language.claim import Claim, Erratum, Note, Suite
from ..measures.ratio import Measure
from ..ratios.claims import take_claims_from

T = TypeVar("T")
_MODULES = [
    *(
        import_module(x.name)
        for x in walk_packages([str(Path(__file__).parent)], f"{__package__}.")
        if x.name != __name__
    ),
    code_claims,
]


def _defined_in(modules: Iterable[ModuleType], kind: type[T]) -> list[T]:
    """The module-level objects of this type, alone or in a list."""
    values = [value for module in modules for value in vars(module).values()]
    items = [x for value in values for x in (value if type(value) is list else [value])]
    return list({id(x): x for x in items if isinstance(x, kind)}.values())


def _position(id: str | None) -> tuple[Any, ...]:
    """Numbered statements first, each before the steps of its proof."""
    head, slash, _ = (id or "").partition("/")
    section, dot, number = head.partition(".")
    return (0, section, int(number), slash) if dot else (1, head != "equivalence", slash)


@cache
def paper() -> Suite:
    claims = sorted(_defined_in(_MODULES, Claim), key=lambda claim: _position(claim.id))
    errata = sorted(_defined_in(_MODULES, Erratum), key=lambda x: _position(x.statement))
    return Suite(claims, errata)


take_claims_from(lambda: paper().claims)


def notes() -> list[Note]:
    """The gaps first, and then the slips of notation, each in the order of the paper."""
    found = _defined_in(_MODULES, Note)
    return sorted(found, key=lambda note: (note.kind, _position(note.where.split()[-1])))


def measures() -> dict[str, Measure]:
    """The lemmas whose best constant `smsp worst` finds, by id."""
    return {x.id: x for x in sorted(_defined_in(_MODULES, Measure), key=lambda x: _position(x.id))}
