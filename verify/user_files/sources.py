"""A user's claims and code, beside the paper's."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from types import ModuleType

from ..errors import InputError
from ..language.claim import Claim, Suite
from ..paper.s4_03_04_and_A1_value_of_M import against_any_set
from ..paper.suite import paper
from ..proving.auto.search import Prover
from ..running.fingerprint import fingerprint
from ..user_code import REFERENCE, TIED_BY, Implementation, load_implementation, load_module
from .discovery import Found, conjectures_in, each_once
from .tie_orders import under_other_tie_orders


@lru_cache(maxsize=256)
def _found_in(module: ModuleType) -> list[Found]:
    # Each task asks again, and a file that was edited is another module.
    return conjectures_in(module)


def claims_in(paths: Sequence[Path]) -> list[Claim]:
    """A file may hold none, as a glob also matches helpers, but not all files may."""
    found = each_once(x for path in paths for x in _found_in(load_module(path)))
    if paths and not found:
        names = ", ".join(map(str, paths))
        raise InputError(f"{names}: it defines no claim; decorate a function with @conjecture")
    return [x.claim for x in found]


def with_own(claims: Iterable[Claim], code: Implementation = REFERENCE) -> Suite:
    suite = Suite([*paper().claims.values(), *claims], paper().errata.values())
    prover = Prover(suite, [against_any_set])
    suite.claims |= {
        id: replace(x, every_n=prover) for id, x in suite.claims.items() if x.is_conjecture
    }
    if code.greedy is not REFERENCE.greedy:
        suite.claims[TIED_BY["greedy"]] = under_other_tie_orders(suite.claims[TIED_BY["greedy"]])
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
        return claims_in(self.claims)

    def __call__(self) -> tuple[Suite, Implementation]:
        code = load_implementation(self.implementation) if self.implementation else REFERENCE
        suite = with_own(self.own_claims(), code) if self.files else paper()
        if self.code and self.code != fingerprint(self.files):
            raise InputError(
                "a worker has other code or libraries than this run began with; give every "
                "worker the same installation, restart it after an edit, and edit nothing mid-run"
            )
        return suite, code
