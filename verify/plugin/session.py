"""The claims of a pytest session are checked in one run, so that they share their laws."""

from __future__ import annotations

import os
import shutil
import tempfile
import zlib
from collections.abc import Generator, Hashable, Iterable
from contextlib import chdir, nullcontext, suppress
from pathlib import Path
from typing import Any

import pytest

from ..errors import InputError
from ..language.claim import Claim
from ..language.sizes import Level
from ..paper.suite import paper
from ..report.replay import Replay
from ..report.wording import failure_lines
from ..running.peers import peer_workers
from ..running.runner import SECONDS, run_claims
from ..running.scheduler import Scheduler
from ..running.tasks import Job
from ..running.verdicts import Verdict, pass_failures_up, shortfall
from ..running.workers import INLINE
from ..user_code import REFERENCE, failures
from ..user_files.discovery import Found, conjectures_in
from ..user_files.sources import with_own

_KEY = pytest.StashKey["ClaimSession"]()


# These marks say whether or how a test runs, so its claim stays out of the shared run.
_APART = {"skip", "skipif", "xfail", "filterwarnings", "usefixtures", "timeout"}


class ClaimSession:
    """The first test that asks for a verdict runs all selected ones that are marked `smsp`."""

    def __init__(self, config: pytest.Config) -> None:
        self._config = config
        self._own: dict[Hashable, tuple[Claim, Path]] = {}
        self._unopened: list[pytest.Module] = []
        self._verdicts: dict[str, Verdict] = {}
        self._seconds: dict[str, float] = {}
        self._has_shared = False
        self._folder: str | None = None

    @staticmethod
    def of(config: pytest.Config) -> ClaimSession:
        """Call it first while pytest is being configured, before xdist starts its workers."""
        if _KEY not in config.stash:
            config.stash[_KEY] = ClaimSession(config)
            config.pluginmanager.register(config.stash[_KEY])
            config.addinivalue_line("markers", "smsp(claim): a test of one claim.")
        return config.stash[_KEY]

    def add(self, conjectures: Iterable[Found], file: Path) -> None:
        """A user's claims, which others may use even if their tests are not selected."""
        for found in conjectures:
            self._own.setdefault(found.identity, (found.claim, file))

    def know_of(self, module: pytest.Module) -> None:
        """A test file that may define a claim in use, though a node id or --lf passes it over."""
        self._unopened.append(module)

    def require(self, claim: Claim, item: pytest.Item) -> Verdict:
        """The verdict, if it is `holds`. Any other fails the test."""
        if refusal := self._refusal(claim):
            pytest.fail(f"{claim.id}: {refusal}", pytrace=False)
        if claim.id not in self._verdicts:
            self._run(claim, item)
        verdict = self._verdicts[claim.id]
        if verdict.status != "holds":
            pytest.fail(self._explain(claim, verdict), pytrace=False)
        if reason := shortfall(verdict, self._config.getoption("smsp_require")):
            pytest.fail(f"{claim.id}: {reason}", pytrace=False)
        return verdict

    def _needs(self, claim: Claim) -> list[tuple[Claim, Path]]:
        """The user's claims that have its id, or the id of one that it rests on."""
        if paper().claims.get(claim.id) is claim:
            return []
        ids = [claim.id]
        for id in ids:
            while self._unopened and id not in paper().claims and not self._named(id):
                self._open(self._unopened.pop())
            ids += [x for own, _ in self._named(id) for x in own.uses if x not in ids]
        return [entry for id in dict.fromkeys(ids) for entry in self._named(id)]

    def _named(self, id: str) -> list[tuple[Claim, Path]]:
        return [(own, file) for own, file in self._own.values() if own.id == id]

    def _open(self, module: pytest.Module) -> None:
        # If this file is broken, the id stays unknown, and the claim that uses it fails for that.
        with suppress(*failures()):
            if b"conjecture" in module.path.read_bytes():
                self.add(conjectures_in(module.obj), module.path)

    def _refusal(self, claim: Claim) -> str | None:
        """A repeated id, or an unknown or circular use, fails only the claims that it touches."""
        try:
            with_own(own for own, _ in self._needs(claim))
        except InputError as error:
            return str(error)
        return None

    @property
    def _level(self) -> Level:
        level: Level = self._config.getoption("smsp_level")
        return level

    @property
    def _seed(self) -> int:
        text = self._config.getoption("hypothesis_seed", None) or "0"
        try:
            return int(text)
        except ValueError:
            return zlib.crc32(text.encode())

    def _run(self, claim: Claim, item: pytest.Item) -> None:
        """If the shared run is stopped, as by a test's time limit, each other test runs its own."""
        tests = [(own, x) for x in item.session.items if (own := _claim_of(x))]
        selected = {own.id: (own, x) for own, x in tests if not self._refusal(own)}
        sharing = not (self._has_shared or _runs_apart(item))
        self._has_shared |= sharing
        claims = [claim]
        if sharing:
            claims = [own for own, x in selected.values() if not _runs_apart(x)] or claims
        everything = [claim, *(own for own, _ in selected.values())]
        suite = with_own(own for x in everything for own, _ in self._needs(x))
        # What they use has a say in their verdicts, even if its own test comes later.
        below = suite.closure([x.id for x in [*claims, claim]], lambda claim: claim.uses)
        wanted = (x for x in below if x in selected and not _is_skipped(selected[x][1]))
        ids = [x for x in dict.fromkeys([*wanted, claim.id]) if x not in self._verdicts]
        job = Job(lambda: (suite, REFERENCE), self._level, SECONDS[self._level], self._seed)
        folder = getattr(self._config, "workerinput", {}).get("smsp_folder", "")
        # A worker on another machine has no such folder, and works alone.
        with_peers = sharing and os.path.isdir(folder)
        with peer_workers(Path(folder)) if with_peers else nullcontext(INLINE) as workers:
            report = run_claims(job, ids, Scheduler(workers))
        self._verdicts |= {verdict.id: verdict for verdict in report.claims}
        self._seconds |= report.seconds
        pass_failures_up(suite, [x for x in self._verdicts.values() if x.id in suite.claims])

    def _explain(self, claim: Claim, verdict: Verdict) -> str:
        here = self._config.invocation_params.dir
        files = {file for _, file in self._needs(claim)}
        paths = {file.relative_to(here) if file.is_relative_to(here) else file for file in files}
        replay = Replay(self._level, self._seed, tuple(sorted(paths)))
        # Without the file, the replay runs the whole check again.
        with suppress(InputError), chdir(here):
            replay.save(verdict, Path(".smsp", "counterexamples"))
        lines = failure_lines(verdict)
        if not verdict.counterexample:
            lines.append(f"  replay: {replay.command(claim.id)}")
        return "\n".join(lines)

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_makereport(
        self, item: pytest.Item
    ) -> Generator[None, pytest.TestReport, pytest.TestReport]:
        """Each test is charged with its own checks, and the first not with the whole run."""
        report = yield
        if report.when == "call" and (claim := _claim_of(item)):
            report.duration = self._seconds.get(claim.id, report.duration)
        return report

    @pytest.hookimpl(optionalhook=True)
    def pytest_configure_node(self, node: Any) -> None:
        """xdist is about to start a worker."""
        self._folder = self._folder or tempfile.mkdtemp(prefix="smsp-")
        node.workerinput["smsp_folder"] = self._folder

    def pytest_unconfigure(self) -> None:
        if self._folder:
            shutil.rmtree(self._folder, ignore_errors=True)


def _runs_apart(item: pytest.Item) -> bool:
    return any(mark.name in _APART for mark in item.iter_markers())


def _is_skipped(item: pytest.Item) -> bool:
    """For certain: a condition in a string is not evaluated here."""
    marks = item.iter_markers("skipif")
    conditions = (x for mark in marks for x in (*mark.args, mark.kwargs.get("condition")))
    not_run = any(not mark.kwargs.get("run", True) for mark in item.iter_markers("xfail"))
    return bool(item.get_closest_marker("skip")) or not_run or any(x is True for x in conditions)


def _claim_of(item: pytest.Item) -> Claim | None:
    marker = item.get_closest_marker("smsp")
    return marker.args[0] if marker and marker.args else None
