import json

import pytest

from tools.mutation.edits import Preface, Swap
from tools.mutation.judge import judged
from tools.mutation.sandbox import files, run_with, source
from tools.mutation.slips import MISREADINGS, SLIPS


def refutation(slip):
    fate = judged(slip.file, slip.code(), [slip.caught_by])
    assert fate.outcome == "refuted", fate.message
    return fate


@pytest.mark.parametrize("name", MISREADINGS)
def test_a_misreading_is_refuted_on_a_small_instance(name):
    assert refutation(MISREADINGS[name]).elements <= 3


def test_a_misreading_in_a_proved_claim_fails_the_command():
    slip = MISREADINGS["no independence test in Greedy"]
    command = ["check", slip.caught_by, "--json", "--fail-fast", "--jobs", "1"]
    result = run_with(slip.file, slip.code(), "-m", "verify", *command)
    (claim,) = json.loads(result.stdout)["claims"]
    assert (result.returncode, claim["status"]) == (1, "refuted")


@pytest.mark.parametrize("name", SLIPS)
def test_a_slip_is_refuted(name):
    refutation(SLIPS[name])


def test_a_refutation_says_what_differed_and_on_which_input():
    message = refutation(SLIPS["Ma, Tang and Wang without the threshold"]).message
    assert message.startswith("what ma-tang-wang takes")
    assert all(part in message for part in ("of seed 0", "matroid = ", "arrivals = "))


def test_every_file_has_a_slip():
    assert set(files()) - {slip.file for slip in SLIPS.values()} == set()


@pytest.mark.parametrize(
    ("statement", "outcome"),
    [
        ("pass", "survived"),
        ("return 0", "refuted"),
        ("1 / 0", "crashed"),
        ("while n: pass", "timed out"),
    ],
)
def test_the_judge_tells_a_refutation_from_a_crash(statement, outcome):
    code = Preface("", "inverse_e.py", "ceil_over_e", statement).code()
    assert judged("inverse_e.py", code, ["code/inverse-e"], seconds=2).outcome == outcome


def test_a_slip_is_found_however_it_is_spaced_but_never_planted_in_vain():
    assert Swap("", "inverse_e.py", "term  /=\n-j", "pass").code() != source("inverse_e.py")
    for edit in Swap, Preface:
        with pytest.raises(ValueError, match="missing"):
            edit("", "inverse_e.py", "missing", "pass").code()
