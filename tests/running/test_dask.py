"""A real scheduler and worker processes, all on loopback."""

import json
import subprocess
import sys
from contextlib import ExitStack

import pytest
from support import SMSP, claims_file, spawn, wait_until

CLAIMS = """
    @conjecture('stalls')
    def stalls(case):
        if case.n == 3 and 'STALL' in os.environ:
            open('stalled', 'w').close()
            time.sleep(600)
        return at_least(case.opt, 0)

    bad = conjecture('bad')(lambda case: at_least(case.f(case.E), case.opt))
"""


class Cluster:
    def __init__(self, folder, processes):
        self._folder, self._processes = folder, processes
        self._dask("scheduler", "--port", "0", "--scheduler-file", "scheduler.json")
        contact = folder / "scheduler.json"
        wait_until(lambda: contact.exists() and contact.read_text().endswith("}"))
        self.address = json.loads(contact.read_text())["address"]

    def start(self, *command, **options):
        process = subprocess.Popen(command, cwd=self._folder, **options)
        self._processes.enter_context(process)
        self._processes.callback(process.kill)
        return process

    def _dask(self, *arguments):
        local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        return self.start(sys.executable, "-m", "dask", *arguments, *local)

    def worker(self, *options):
        return self._dask(
            "worker", self.address, "--nthreads", "1", "--local-directory", ".", *options
        )


@pytest.fixture
def processes(monkeypatch):
    monkeypatch.setenv("DASK_DISTRIBUTED__WORKER__PROFILE__ENABLED", "false")
    with ExitStack() as stack:
        yield stack


def test_a_killed_worker_changes_no_verdict(tmp_path, monkeypatch, processes):
    check = [*SMSP, "check", "stalls", "bad", "2.1", "--json"]
    check += ["--claims", claims_file(tmp_path / "mine.py", CLAIMS)]
    cluster = Cluster(tmp_path, processes)
    with monkeypatch.context() as doomed_only:
        doomed_only.setenv("STALL", "1")
        doomed = cluster.worker("--no-nanny")
    run = cluster.start(*check, "--scheduler", cluster.address, stdout=subprocess.PIPE)
    wait_until((tmp_path / "stalled").exists)
    cluster.worker("--no-nanny")
    doomed.kill()
    remote = json.loads(run.communicate(timeout=300)[0])
    assert [claim["status"] for claim in remote["claims"]] == ["holds", "refuted", "holds"]
    assert remote == spawn(*check, cwd=tmp_path).json


def test_a_claim_that_kills_its_worker_fails_alone(tmp_path, monkeypatch, processes):
    # Dask would try each deadly task three more times.
    monkeypatch.setenv("DASK_DISTRIBUTED__SCHEDULER__ALLOWED_FAILURES", "0")
    cluster = Cluster(tmp_path, processes)
    cluster.worker()
    mine = claims_file(tmp_path / "mine.py", "dies = conjecture('dies')(lambda case: os._exit(1))")
    check = ["check", "dies", "2.1", "--claims", mine, "--json", "--scheduler", cluster.address]
    claims = spawn(*SMSP, *check, cwd=tmp_path).claims
    assert (claims["dies"]["status"], claims["2.1"]["status"]) == ("error", "holds")
    assert "died" in claims["dies"]["message"]


def test_a_bad_address_is_bad_input(smsp):
    smsp("check", "4.5", "--scheduler", "nonsense://127.0.0.1:1").refuses("Dask scheduler")
