"""A gate checks each conjecture once, writes what it can, and can demand a proof."""

import json
import os
import signal
import time
from contextlib import nullcontext
from pathlib import Path
from textwrap import dedent
from xml.etree import ElementTree

import pytest
import z3
from support import PATH_INSTANCE, SMSP, claims_file, spawn, write

from verify import (
    InputError,
    assert_holds,
    assume,
    at_least,
    at_most,
    check,
    conjecture,
    read_instance,
)
from verify.arithmetic.deadline import UndecidedError, time_limit
from verify.running.workers import INLINE
from verify.trusted.reader.source import definition_of
from verify.user_files.sources import claims_in

MAKE = """
import collections, functools, pytest, types

def made(id):
    return conjecture(id)(lambda case: at_least(case.opt, 0))
"""
PROVED = "c = conjecture('proved')(lambda case: at_least(case.opt, 0))\n"
FALSE_LATER = "d = conjecture('small')(lambda case: at_most(case.n, 200))\n"
proved = conjecture("proved")(lambda case: at_least(case.opt, 0))
small = conjecture("small")(lambda case: at_most(case.n, 200))


@pytest.fixture
def smsp(smsp, monkeypatch):
    """The command, without the cost of a worker process."""
    monkeypatch.setattr("verify.cli.check.local_workers", lambda jobs: nullcontext(INLINE))
    return smsp


def ids_in(folder, **files):
    paths = [claims_file(folder / f"{name}.py", MAKE + text) for name, text in files.items()]
    return [claim.id for claim in claims_in(paths)]


@pytest.mark.parametrize(
    "text",
    [
        "x = pytest.mark.skip(pytest.mark.xfail(strict=True)(made('a'))); y = made('b')",
        "x = {1: [(made('a'),)], 2: collections.deque([made('b')])}; x[3] = x",
        "x = [pytest.param(made('a'), marks=pytest.mark.skip)]; y = z = made('b')",
        "class X:\n    a = staticmethod(made('a'))\n    class Y:\n        b = made('b')",
        "x = made('a'); x = made('b')",
        "x = types.SimpleNamespace(a=made('a')); y = iter([made('b')])",
    ],
)
def test_a_conjecture_is_found_wherever_it_stands(tmp_path, text):
    assert sorted(ids_in(tmp_path, mine=text)) == ["a", "b"]


def test_a_conjecture_among_the_parameters_of_a_test_is_left_to_it(tmp_path):
    text = "x = made('a')\n@pytest.mark.parametrize('c', [made('b')])\ndef test_it(c): pass"
    assert ids_in(tmp_path, mine=text) == ["a"]


def test_an_imported_conjecture_counts_once_and_a_file_may_have_none(tmp_path):
    files = {"home_of_a": "a = made('a')", "b": "from home_of_a import a\nb = made('b')", "c": ""}
    assert ids_in(tmp_path, **files) == ["a", "b"]
    with pytest.raises(InputError, match="defines no claim"):
        ids_in(tmp_path, c="")


def test_a_copied_conjecture_with_the_same_id_is_refused(smsp):
    mine = claims_file("mine.py", MAKE + "x = made('a'); x = made('a')")
    smsp("check", "--claims", mine, "--list").refuses("two claims have the id 'a'")


def test_parametrize_gives_a_claim_for_each_value():
    @pytest.mark.parametrize("c", [0, pytest.param(1, id="one")])
    @conjecture("least")
    def least(case, c):
        return at_least(case.opt, c)

    assert [(x.id, x.status) for x in check(least)] == [
        ("least[0]", "holds"),
        ("least[one]", "refuted"),
    ]
    for mark in (pytest.mark.parametrize("x", [1]), pytest.mark.parametrize("c", [])):
        with pytest.raises(InputError, match=r"least: .*parametrize"):
            check(mark(least.args[-1]))


def test_a_rewritten_assert_keeps_division_exact_and_the_source_readable():
    @conjecture("thirds")
    def thirds(case):
        assert case.n >= 0
        return at_most(case.n / 3, case.n)

    assert_holds(thirds)
    assert definition_of(thirds.parts[0].check).name == "thirds"


@pytest.fixture
def callers_alarm():
    """Sets a timer as pytest-timeout does."""
    handler, timer = signal.getsignal(signal.SIGALRM), signal.getitimer(signal.ITIMER_REAL)

    def start(on_alarm, *times):
        signal.signal(signal.SIGALRM, lambda *_: on_alarm())
        signal.setitimer(signal.ITIMER_REAL, *times)

    yield start
    signal.setitimer(signal.ITIMER_REAL, *timer)
    signal.signal(signal.SIGALRM, handler)


def test_the_callers_timer_runs_on_and_rings(callers_alarm):
    rings = []
    callers_alarm(lambda: rings.append(1), 0.01, 5000)
    with pytest.raises(UndecidedError), time_limit(0.2):
        time.sleep(60)
    left, interval = signal.getitimer(signal.ITIMER_REAL)
    assert (rings, interval) == ([1], 5000) and 4000 < left < 5000


def test_what_the_callers_alarm_raises_reaches_the_caller(callers_alarm):
    def give_up():
        raise TimeoutError

    def slow(case):
        os.kill(os.getpid(), signal.SIGALRM)
        time.sleep(60)

    callers_alarm(give_up, 5000)
    with pytest.raises(TimeoutError):
        check(conjecture("slow")(slow))


def test_the_callers_z3_options_are_neither_felt_nor_changed():
    options = {"timeout": "1", "rlimit": "1", "model": "false", "smt.max_conflicts": "0"}
    options |= {"nlsat.max_conflicts": "0", "ctrl_c": "true"}
    try:
        for name, value in options.items():
            z3.set_param(name, value)
        # This is proved anew, whatever lemmas the process has proved before.
        square = conjecture("square")(lambda case: at_least(case.opt**2 + 1, 2 * case.opt))
        assert_holds(square, require="every-n")
        assert {name: z3.get_param(name) for name in options} == options
    finally:
        z3.reset_params()


def test_a_gate_can_demand_a_proof(smsp):
    mine = claims_file("mine.py", PROVED + FALSE_LATER)
    demanding = ["check", "--claims", mine, "--require", "every-n"]
    result = smsp(*demanding, "--json", "--junit", "out.xml")
    assert (result.code, result.claims["small"]["status"]) == (3, "holds")
    assert "small: a proof for every n is required" in result.err
    failed = ElementTree.parse("out.xml").findall(".//testcase[error]")
    assert [case.get("name") for case in failed] == ["small"]
    assert smsp(*demanding, "proved", "--instance", PATH_INSTANCE).code == 0


def test_assert_holds_can_demand_a_proof():
    with pytest.raises(AssertionError, match=r"^small: a proof for every n is required"):
        assert_holds(proved, small, require="every-n")
    with pytest.raises(InputError, match="did you mean 'every-n'"):
        assert_holds(proved, require="every_n")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="no full disk to write to")
def test_an_output_that_fails_costs_no_other(smsp):
    mine = claims_file("mine.py", PROVED)
    result = smsp("check", "--claims", mine, "--junit", "/dev/full", "--certificates", "out")
    assert (result.code, "cannot write /dev/full" in result.err) == (2, True)
    assert Path("out/every-n/proved.json").is_file()


def test_recheck_reads_all_that_check_saves(smsp, monkeypatch):
    text = "LONG = 10**1200\nc = conjecture('long')(lambda case: at_least(case.opt + LONG, 0))"
    options = ["--claims", claims_file("mine.py", text)]
    assert smsp("check", *options, "--certificates", "out").code == 0
    (entry,) = smsp("recheck", "out", *options, "--json").json["certificates"]
    assert entry["status"] == "confirmed"
    monkeypatch.setattr("verify.proving.saved.limits.MAX_DEPTH", 2)
    result = smsp("check", *options, "--certificates", "too-deep", "--json")
    assert (result.code, result.claims["long"]["reach"]) == (2, "every-n")
    assert "the derivation of long is not saved" in result.err and not Path("too-deep").exists()


def test_json_survives_other_output(tmp_path):
    noise = """
        import atexit, ctypes
        os.write(1, b'now')
        ctypes.CDLL(None).puts(b'when C flushes')
        atexit.register(print, 'at exit')
    """
    claims_file(tmp_path / "mine.py", dedent(noise) + PROVED)
    result = spawn(*SMSP, "check", "--claims", "mine.py", "--list", "--json", cwd=tmp_path)
    assert list(result.claims) == ["proved"]
    assert all(words in result.err for words in ("now", "when C flushes", "at exit"))


def test_a_premise_is_said_to_be_met_only_if_it_was_evaluated(smsp):
    @conjecture("empty")
    def empty(case):
        assume(case.n == 0)
        return at_least(case.opt, 0)

    E = list(range(9))
    weights = {"kind": "linear", "weights": dict.fromkeys(map(str, E), 1)}
    document = {"elements": E, "matroid": {"kind": "uniform", "rank": 2}, "function": weights}
    file = write("large.json", json.dumps({"format": 1} | document))
    (verdict,) = check(empty, instance=read_instance(file))
    assert (verdict.reach, "meets its premise" in verdict.message) == ("every-n", False)
    (verdict,) = check("B.2", instance=read_instance(file))
    assert verdict.status == "not-applicable"
