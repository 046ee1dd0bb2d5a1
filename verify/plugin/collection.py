"""One test for each claim of the paper, and for each conjecture in a test file."""

from __future__ import annotations

from collections.abc import Callable, Generator, Hashable, Iterator, Sequence
from pathlib import Path
from typing import Any, cast

import pytest

from ..errors import InputError, printable, unknown
from ..language.claim import Claim
from ..paper.suite import paper
from ..user_files.discovery import Found, conjectures_in, is_marked_claim
from .session import ClaimSession

#: What stands for the file in the node id of a claim of the paper, as in `smsp::4.6`.
_PAPER = "smsp"


class ClaimTest(pytest.Item):
    def __init__(self, *, claim: Claim, **options: Any) -> None:
        super().__init__(**options)
        self._claim = claim
        self.add_marker(pytest.mark.smsp(claim))

    def runtest(self) -> None:
        ClaimSession.of(self.config).require(self._claim, self)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, _title(self)


class Paper(pytest.Collector):
    def collect(self) -> Iterator[ClaimTest]:
        for claim in paper().claims.values():
            yield ClaimTest.from_parent(self, name=claim.id, claim=claim)


class ConjectureTest(pytest.Function):
    """A test function, so that marks and fixtures apply as to any other."""

    def __init__(self, *, found: Found, **options: Any) -> None:
        def test() -> None:
            ClaimSession.of(self.config).require(found.claim, self)

        marks = [getattr(pytest.mark, x.name).with_args(*x.args, **x.kwargs) for x in found.marks]
        vars(test)["pytestmark"] = [*marks, pytest.mark.smsp(found.claim)]
        self.found = found
        super().__init__(callobj=test, **options)

    @property
    def is_at_home(self) -> bool:
        return self.found.home == str(self.path.resolve())

    def reportinfo(self) -> tuple[Path, int, str]:
        parts = self.found.claim.parts
        code = getattr(parts[0].check, "__code__", None) if parts else None
        here = code is not None and Path(code.co_filename) == self.path
        return self.path, code.co_firstlineno - 1 if code and here else 0, _title(self)


class Collection:
    def __init__(self, config: pytest.Config) -> None:
        self._claims = ClaimSession.of(config)
        #: The modules in which pytest has looked for tests. It passes over some, as with --lf.
        self._opened: set[pytest.Collector] = set()
        self._in_classes: dict[pytest.Collector, list[Found]] = {}
        #: None stands for all claims of the paper.
        self._named: list[str] | None = None

    def pytest_sessionstart(self, session: pytest.Session) -> None:
        """With node ids, only what they name runs. Those of the paper's claims name no file."""
        config = session.config
        if any("::" in argument for argument in config.args):
            ours = [x for x in config.args if "::" in x and _is_the_paper(x.partition("::")[0])]
            config.args = [x for x in config.args if x not in ours]
            ids = [x.partition("::")[2] for x in ours]
            for id in (id for id in ids if id and id not in paper().claims):
                raise pytest.UsageError(unknown("claim id", id, paper().claims))
            self._named = None if "" in ids else ids

    @pytest.hookimpl(wrapper=True)
    def pytest_pycollect_makemodule(self) -> Generator[None, pytest.Module, pytest.Module]:
        module = yield
        if module is not None:
            self._claims.know_of(module)
        return module

    @pytest.hookimpl(tryfirst=True)
    def pytest_pycollect_makeitem(
        self, collector: pytest.Module | pytest.Class, obj: object
    ) -> list[pytest.Item] | None:
        self._opened.add(collector)
        # pytest would warn that one whose name begins with `test` is no function.
        return [] if is_marked_claim(obj) else None

    # Last, so that --lf chooses among these too.
    @pytest.hookimpl(wrapper=True, trylast=True)
    def pytest_make_collect_report(
        self, collector: pytest.Collector
    ) -> Generator[None, pytest.CollectReport, pytest.CollectReport]:
        report = yield
        try:
            if report.passed:
                report.result += self._tests_in(collector, report.result)
        except (InputError, pytest.fail.Exception, Warning) as error:
            report.outcome, report.longrepr = "failed", f"a conjecture is refused: {error}"
        return report

    def _tests_in(
        self, collector: pytest.Collector, children: Sequence[object]
    ) -> list[ConjectureTest]:
        if isinstance(collector, pytest.Module) and collector in self._opened:
            conjectures = conjectures_in(collector.obj)
            self._claims.add(conjectures, collector.path)
        else:
            conjectures = self._in_classes.get(collector, [])
        classes = {x.obj: x for x in children if isinstance(x, pytest.Class)}
        tests, make = [], cast(Callable[..., ConjectureTest], ConjectureTest.from_parent)
        for found in conjectures:
            if found.classes and (inner := classes.get(found.classes[0])):
                deeper = found._replace(classes=found.classes[1:])
                self._in_classes.setdefault(inner, []).append(deeper)
            else:
                # Within a name, `::` would split the node id.
                name = printable(found.claim.id).replace("::", ":_:")
                tests.append(make(collector, name=name, found=found))
        return tests

    # First, so that -k and -m choose among these too.
    @pytest.hookimpl(tryfirst=True)
    def pytest_collection_modifyitems(
        self, session: pytest.Session, items: list[pytest.Item]
    ) -> None:
        # A conjecture that several files import is one test, best in the file that defines it.
        own = [item for item in items if isinstance(item, ConjectureTest)]
        chosen: dict[Hashable, ConjectureTest] = {}
        for item in sorted(own, key=lambda item: not item.is_at_home):
            chosen.setdefault(item.found.identity, item)
        repeats = set(own) - set(chosen.values())
        items[:] = [item for item in items if item not in repeats]
        if self._named != []:
            papers = session.genitems(Paper.from_parent(session, name=_PAPER, nodeid=_PAPER))
            items += [x for x in papers if self._named is None or x.name in self._named]


def _title(item: pytest.Item) -> str:
    """Given the bare name, `pytest -v` would print the node id of 4.6 as 4::6."""
    return f"claim {item.name}"


def _is_the_paper(path: str) -> bool:
    """Away from its root folder, pytest prints the name with a relative path before it."""
    return Path(path).name == _PAPER
