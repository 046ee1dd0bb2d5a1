import os
import signal
import subprocess
from pathlib import Path

import psutil
import pytest
from support import EXAMPLES, PATH_INSTANCE, SMSP, claims_file, spawn, wait_until, write

from verify import InputError
from verify.files import write_text

FINE = "fine = conjecture('fine')(lambda case: at_least(case.opt, 0))\n"


def test_a_fault_costs_one_claim(smsp):
    faults = """
        raises = conjecture('raises')(lambda case: print('noise') or {}['key'])
        dies = conjecture('dies')(lambda case: os._exit(1))
    """
    mine = claims_file("mine.py", FINE + "\n".join(map(str.strip, faults.splitlines())))
    result = smsp("check", "--claims", mine, "--json", "--jobs", 2)
    statuses = {id: claim["status"] for id, claim in result.claims.items()}
    assert (result.code, statuses) == (3, {"fine": "holds", "raises": "error", "dies": "error"})
    assert "KeyError: 'key' (mine.py, line" in result.claims["raises"]["message"]
    assert "died" in result.claims["dies"]["message"]


def test_a_time_out_is_unknown(smsp):
    mine = claims_file("mine.py", "slow = conjecture('slow')(lambda case: time.sleep(999))")
    result = smsp("check", "--claims", mine, "--json", "--timeout", 0.2, "--jobs", 1)
    assert (result.code, result.claims["slow"]["status"]) == (3, "unknown")


def test_a_proof_that_runs_out_of_time_is_no_pass(smsp):
    result = smsp("check", "4.2", "--json", "--timeout", 0.001, "--jobs", 1)
    assert (result.code, result.claims["4.2"]["status"]) == (3, "unknown")


def test_fail_fast_passes_nothing_that_it_did_not_finish(smsp):
    mine = claims_file("mine.py", FINE + "bad = conjecture('bad')(lambda case: equal(0, 1))")
    result = smsp("check", "--claims", mine, "--json", "--fail-fast")
    assert [claim["status"] for claim in result.json["claims"]] == ["unknown", "refuted"]


STALLS = """
    @conjecture('stalls')
    def stalls(case):
        while case.n == 3 and not os.path.exists('go'):
            open('stalled', 'w').close()
            time.sleep(0.05)
        return at_least(case.opt, 0)
"""


def test_ctrl_c_leaves_no_worker_and_the_run_resumes(tmp_path):
    mine = claims_file(tmp_path / "mine.py", STALLS)
    command = [*SMSP, "check", "--claims", mine, "--resume", "shards", "--json", "--jobs", "2"]
    run = subprocess.Popen(
        command,
        cwd=tmp_path,
        start_new_session=True,
        # A shell that starts the tests in the background has them ignore Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    )
    try:
        wait_until(lambda: (tmp_path / "stalled").exists() and list(tmp_path.glob("shards/*.json")))
        workers = psutil.Process(run.pid).children(recursive=True)
        os.killpg(run.pid, signal.SIGINT)
        assert run.wait(60) == 130
    finally:
        run.kill()
    assert workers
    wait_until(lambda: not any(map(is_alive, workers)))

    (tmp_path / "go").touch()
    resumed = spawn(*command, cwd=tmp_path)
    assert (resumed.code, "reused" in resumed.err) == (0, True)
    assert resumed.json == spawn(*command, "--resume", "fresh", cwd=tmp_path).json


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_no_shard_of_other_code_or_a_damaged_one_is_reused(smsp):
    def run(code):
        return smsp("check", "--claims", claims_file("mine.py", code), "--resume", "shards")

    assert "reused" not in run(FINE).err
    assert "reused" in run(FINE).err
    for shard in Path("shards").iterdir():
        write(shard, shard.read_text().replace('"cases": ', '"cases": 9'))
    assert "reused" not in run(FINE).err
    changed = run(FINE.replace(", 0)", ", 1)"))
    assert (changed.code, "reused" in changed.err) == (1, False)


def test_no_shard_is_reused_once_a_module_beside_the_users_file_changes(tmp_path):
    mine = claims_file(
        tmp_path / "mine.py", "from helper import c\n" + FINE.replace(", 0)", ", c)")
    )
    codes = []
    for helper in ("c = 0", "c = 10"):
        write(tmp_path / "helper.py", helper)
        check = ["check", "--claims", mine, "--instance", PATH_INSTANCE, "--resume", "shards"]
        codes.append(spawn(*SMSP, *check, cwd=tmp_path).code)
    assert codes == [0, 1]


def test_code_that_changes_during_a_run_is_refused(smsp):
    edits = "edits = conjecture('edits')(lambda case: print(file=open('mine.py', 'a'), flush=True))"
    smsp("check", "--claims", claims_file("mine.py", edits), "--jobs", 1).refuses("other code")


def test_jobs_and_hash_seeds_change_nothing(tmp_path):
    check = [*SMSP, "check", "candidates-add-up", "4.5", "--claims", EXAMPLES / "own_claim.py"]
    run = [*SMSP, "run", EXAMPLES / "path.json", "--linear", "singla"]
    first, second = (
        [
            spawn(*command, "--json", "--seed", 7, cwd=tmp_path, PYTHONHASHSEED=n).json
            for command in ([*check, "--jobs", n], run)
        ]
        for n in "12"
    )
    assert first == second


def test_a_failed_write_keeps_the_old_file(tmp_path, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    target = write(tmp_path / "report.xml", "old")
    monkeypatch.setattr(os, "replace", full)
    with pytest.raises(InputError, match="No space left"):
        write_text(target, "new")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
