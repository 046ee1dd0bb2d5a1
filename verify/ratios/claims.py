"""The paper's claims, from which the derivations read their lemmas.

Those claims check the derivations in turn, so the suite hands them in. Importing this module loads
no SymPy.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping

from ..language.claim import Claim

_sources: list[Callable[[], Mapping[str, Claim]]] = []


def take_claims_from(source: Callable[[], Mapping[str, Claim]]) -> None:
    _sources[:] = [source]


def claims() -> Mapping[str, Claim]:
    if not _sources:
        raise LookupError("import verify.paper.suite first: the lemmas are read from its claims")
    return _sources[0]()
