"""One test for each claim of the paper, and for each conjecture in a test file."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest

from ..errors import printable
from ..language.claim import Claim
from ..paper.suite import paper
from .session import ClaimSession


class ClaimTest(pytest.Item):
    def __init__(self, *, claim: Claim, **options: Any) -> None:
        super().__init__(**options)
        self._claim = claim
        self.add_marker(pytest.mark.smsp(claim))

    def runtest(self) -> None:
        ClaimSession.of(self.config).require(self._claim, self.session)

    def reportinfo(self) -> tuple[Path, int, str]:
        code = getattr(self._claim.parts[0].check, "__code__", None) if self._claim.parts else None
        here = code is not None and Path(code.co_filename) == self.path
        return self.path, code.co_firstlineno - 1 if code and here else 0, self.name


class Paper(pytest.Collector):
    def collect(self) -> Iterator[ClaimTest]:
        for claim in paper().claims.values():
            yield ClaimTest.from_parent(self, name=claim.id, claim=claim)


class Collection:
    def __init__(self, config: pytest.Config) -> None:
        self._claims = ClaimSession.of(config)
        self._seen: set[tuple[str, int]] = set()

    @pytest.hookimpl(tryfirst=True)
    def pytest_pycollect_makeitem(
        self, collector: pytest.Module | pytest.Class, obj: object
    ) -> list[ClaimTest] | None:
        """As with `--claims`, a conjecture may stand alone or in a list."""
        # Not `isinstance`, which would wake a lazy proxy.
        claims = [x for x in (obj if type(obj) is list else [obj]) if type(x) is Claim]
        tests = []
        for claim in claims:
            if (collector.nodeid, id(claim)) not in self._seen:
                self._seen.add((collector.nodeid, id(claim)))
                self._claims.add(claim, collector.path)
                name = printable(claim.id)
                tests.append(ClaimTest.from_parent(collector, name=name, claim=claim))
        return tests if claims else None

    # First, so that -k and -m choose among these too.
    @pytest.hookimpl(tryfirst=True)
    def pytest_collection_modifyitems(
        self, session: pytest.Session, items: list[pytest.Item]
    ) -> None:
        items.extend(session.genitems(Paper.from_parent(session, name="smsp", nodeid="smsp")))
