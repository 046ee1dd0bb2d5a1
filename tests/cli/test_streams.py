import os
import subprocess

import pytest
from support import PATH_INSTANCE, SMSP, claims_file


@pytest.mark.parametrize(("side", "flags", "code"), [(0, ["--json"], 0), (0, [], 0), (1, [], 1)])
def test_a_closed_pipe_changes_no_exit_code_and_loses_no_report(tmp_path, side, flags, code):
    mine = claims_file(tmp_path / "mine.py", f"c = conjecture('c')(lambda case: equal({side}, 0))")
    reading, writing = os.pipe()
    os.close(reading)
    command = [*SMSP, "check", "--claims", mine, "--junit", "out.xml", *flags]
    command += ["--instance", PATH_INSTANCE]
    done = subprocess.run(command, cwd=tmp_path, stdout=writing, stderr=writing)
    os.close(writing)
    assert (done.returncode, (tmp_path / "out.xml").exists()) == (code, True)
