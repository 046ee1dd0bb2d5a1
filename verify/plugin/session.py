"""The claims of a pytest session are checked in one run, so that they share their laws."""

from __future__ import annotations

import os
import shutil
import tempfile
import zlib
from collections.abc import Generator
from contextlib import chdir, nullcontext, suppress
from pathlib import Path
from typing import Any

import pytest

from ..errors import InputError
from ..language.claim import Claim
from ..language.sizes import Level
from ..paper.suite import paper
from ..report.replay import Replay
from ..report.wording import failure_lines, standing
from ..running.peers import peer_workers
from ..running.runner import SECONDS, Report, run_claims
from ..running.scheduler import Scheduler
from ..running.tasks import Job
from ..running.verdicts import Verdict
from ..running.workers import INLINE
from ..user_code import REFERENCE, describe
from ..user_files.sources import with_own

_KEY = pytest.StashKey["ClaimSession"]()


class ClaimSession:
    """The first test that asks for a verdict runs all selected ones that are marked `smsp`."""

    def __init__(self, config: pytest.Config) -> None:
        self._config = config
        self._own: list[tuple[Claim, Path]] = []
        self._report: Report | None = None
        self._breakdown = ""
        self._folder: str | None = None

    @staticmethod
    def of(config: pytest.Config) -> ClaimSession:
        """Call it first while pytest is being configured, before xdist starts its workers."""
        if _KEY not in config.stash:
            config.stash[_KEY] = ClaimSession(config)
            config.pluginmanager.register(config.stash[_KEY])
            config.addinivalue_line("markers", "smsp(claim): a test of one claim.")
        return config.stash[_KEY]

    def add(self, claim: Claim, file: Path) -> None:
        """A user's claim, which others may use even if its test is not selected."""
        self._own.append((claim, file))

    def require(self, claim: Claim, session: pytest.Session) -> Verdict:
        """The verdict, if it is `holds`. Any other fails the test, and an assumed one skips it."""
        if refusal := self._refusal(claim):
            pytest.fail(f"{claim.id}: {refusal}", pytrace=False)
        if not self._report and not self._breakdown:
            try:
                self._report = self._run(session)
            except (InputError, pytest.skip.Exception, pytest.fail.Exception) as error:
                # A `pytest.skip` inside one check must not pass for a verdict on all claims.
                self._breakdown = f"the run of the claims was stopped by {describe(error)}"
        if not self._report:
            pytest.fail(self._breakdown, pytrace=False)
        verdict = next(x for x in self._report.claims if x.id == claim.id)
        if verdict.status != "holds":
            pytest.fail(self._explain(claim, verdict), pytrace=False)
        if standing(verdict) == "assumed":
            pytest.skip(f"{claim.id} is assumed: {'; '.join(verdict.assumes)}")
        return verdict

    def _needs(self, claim: Claim) -> list[tuple[Claim, Path]]:
        """The user's claims that have its id, or the id of one that it rests on."""
        ids = [claim.id]
        for id in ids:
            ids += [x for own, _ in self._own if own.id == id for x in own.uses if x not in ids]
        mine = paper().claims.get(claim.id) is not claim
        return [(own, file) for own, file in self._own if mine and own.id in ids]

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

    def _run(self, session: pytest.Session) -> Report:
        marked = filter(None, (_claim_of(item) for item in session.items if not _is_skipped(item)))
        claims = [claim for claim in marked if not self._refusal(claim)]
        suite = with_own(own for claim in claims for own, _ in self._needs(claim))
        job = Job(lambda: (suite, REFERENCE), self._level, SECONDS[self._level], self._seed)
        ids = list(dict.fromkeys(claim.id for claim in claims))
        folder = getattr(self._config, "workerinput", {}).get("smsp_folder", "")
        # A worker on another machine has no such folder, and works alone.
        shared = os.path.isdir(folder)
        with peer_workers(Path(folder)) if shared else nullcontext(INLINE) as workers:
            return run_claims(job, ids, Scheduler(workers))

    def _explain(self, claim: Claim, verdict: Verdict) -> str:
        here = self._config.invocation_params.dir
        # Each file would load an imported claim anew, so one file is named for each.
        files = {own.id: file for own, file in reversed(self._needs(claim))}.values()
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
        if report.when == "call" and self._report and (claim := _claim_of(item)):
            report.duration = self._report.seconds.get(claim.id, 0.0)
        return report

    @pytest.hookimpl(optionalhook=True)
    def pytest_configure_node(self, node: Any) -> None:
        """xdist is about to start a worker."""
        self._folder = self._folder or tempfile.mkdtemp(prefix="smsp-")
        node.workerinput["smsp_folder"] = self._folder

    def pytest_unconfigure(self) -> None:
        if self._folder:
            shutil.rmtree(self._folder, ignore_errors=True)


def _is_skipped(item: pytest.Item) -> bool:
    conditions = (x for marker in item.iter_markers("skipif") for x in marker.args)
    return bool(item.get_closest_marker("skip")) or any(x is True for x in conditions)


def _claim_of(item: pytest.Item) -> Claim | None:
    marker = item.get_closest_marker("smsp")
    return marker.args[0] if marker and marker.args else None
