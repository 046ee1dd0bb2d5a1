import json

import pytest

from mutation.sandbox import run_with
from mutation.slips import SLIPS


@pytest.mark.parametrize("name", SLIPS)
def test_a_slip_fails_the_gate_with_a_small_counterexample(name):
    slip = SLIPS[name]
    command = ["check", slip.caught_by, "--json", "--fail-fast", "--jobs", "1"]
    result = run_with(slip.file, slip.code(), "-m", "verify", *command)
    (claim,) = json.loads(result.stdout)["claims"]
    assert (result.returncode, claim["status"]) == (1, "refuted")
    assert len(claim["counterexample"]["instance"]["elements"]) <= 3
