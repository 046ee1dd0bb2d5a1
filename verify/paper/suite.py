"""All claims in the paper's order, and a user's own beside them."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar

from smsp_ref.matroids.classes import is_laminar

from ..conformance import claims as code_claims
from ..errors import InputError
from ..instances.instance import Instance
from ..language.claim import Claim, Erratum, Note, Suite
from ..proofs.printed import ARGUMENTS, prove
from ..proving.auto.search import Prover
from ..ratios.reading import take_claims_from
from ..running.fingerprint import fingerprint
from ..user_code import REFERENCE, Implementation, load_implementation, load_module
from . import (
    charging,
    convolution,
    coupling,
    equivalence,
    first_stage,
    greedy,
    guarantees,
    k_sets,
    laminar,
    notation,
    partial,
    partition,
    random_subsets,
    second_stage,
    sharper,
    theorems,
    third_stage,
    unions,
)
from .finite_proofs import FINITE_PROOFS
from .near_misses import NEAR_MISSES

T = TypeVar("T")
_TOPICS = (
    *(theorems, convolution, random_subsets, partial, equivalence, greedy, first_stage),
    *(second_stage, charging, third_stage, k_sets, unions, partition, laminar, coupling),
    *(sharper, guarantees, code_claims, notation),
)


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


def _is_laminar(instance: Instance) -> bool:
    return is_laminar(instance.independent)


def _completed(claim: Claim) -> Claim:
    """With what stands apart from its statement."""
    return replace(
        claim,
        proof=FINITE_PROOFS.get(claim.id),
        argument=ARGUMENTS.get(claim.id),
        every_n=prove if claim.id in ARGUMENTS else None,
        near_miss=NEAR_MISSES.get(claim.id),
        premise=_is_laminar if any(claim is x for x in vars(laminar).values()) else None,
    )


@cache
def paper() -> Suite:
    claims = sorted(_defined_in(_TOPICS, Claim), key=lambda claim: _position(claim.id))
    errata = sorted(_defined_in(_TOPICS, Erratum), key=lambda x: _position(x.statement))
    return Suite(map(_completed, claims), errata)


take_claims_from(lambda id: paper().claims[id])


def notes() -> list[Note]:
    return _defined_in(_TOPICS, Note)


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
