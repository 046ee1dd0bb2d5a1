"""All claims in the paper's order, and a user's own beside them."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache
from importlib import import_module
from pathlib import Path
from pkgutil import walk_packages
from types import ModuleType
from typing import Any, TypeVar

from ..conformance import claims as code_claims
from ..errors import InputError
from ..language.claim import Claim, Erratum, Note, Suite
from ..measures.constants.measure import Measure
from ..proving.auto.search import Prover
from ..ratios.reading import take_claims_from
from ..running.fingerprint import fingerprint
from ..user_code import REFERENCE, Implementation, load_implementation, load_module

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


take_claims_from(lambda id: paper().claims[id])


def notes() -> list[Note]:
    """The gaps first, and then the slips of notation, each in the order of the paper."""
    found = _defined_in(_MODULES, Note)
    return sorted(found, key=lambda note: (note.kind, _position(note.where.split()[-1])))


def measures() -> dict[str, Measure]:
    """The lemmas whose best constant `smsp worst` finds, by id."""
    return {x.id: x for x in sorted(_defined_in(_MODULES, Measure), key=lambda x: _position(x.id))}


def claims_in(path: Path) -> list[Claim]:
    claims = _defined_in([load_module(path)], Claim)
    if not claims:
        raise InputError(f"{path}: it defines no claim; decorate a function with @conjecture")
    return claims


def with_own(claims: Iterable[Claim]) -> Suite:
    suite = Suite([*paper().claims.values(), *claims], paper().errata.values())
    prover = Prover(suite)
    suite.claims |= {
        id: replace(x, every_n=prover) for id, x in suite.claims.items() if x.is_conjecture
    }
    return suite


@dataclass(frozen=True)
class Sources:
    """Where the claims and the code come from. Any process can load them from this."""

    claims: tuple[Path, ...] = ()
    implementation: Path | None = None
    #: With a fingerprint, a process that finds other code refuses to work.
    code: str = ""

    @property
    def files(self) -> list[Path]:
        return [*self.claims, *filter(None, [self.implementation])]

    def pinned(self) -> Sources:
        """The same sources, as they are now, from any working directory."""
        self()
        implementation = self.implementation and self.implementation.resolve()
        claims = tuple(path.resolve() for path in self.claims)
        return Sources(claims, implementation, fingerprint(self.files))

    def own_claims(self) -> list[Claim]:
        return [claim for path in self.claims for claim in claims_in(path)]

    def __call__(self) -> tuple[Suite, Implementation]:
        code = load_implementation(self.implementation) if self.implementation else REFERENCE
        suite = with_own(self.own_claims()) if self.claims else paper()
        if self.code and self.code != fingerprint(self.files):
            raise InputError(
                "a worker has other code or libraries than this run began with; give every "
                "worker the same installation, restart it after an edit, and edit nothing mid-run"
            )
        return suite, code
