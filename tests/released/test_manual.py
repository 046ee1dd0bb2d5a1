"""The programs of the released manual, as they stood there, still run and say the same."""

import re
import shutil
from pathlib import Path

import pytest
from support import run_blocks

HERE = Path(__file__).parent
_, *PARTS = re.split(r"(?m)^## (.*)$", (HERE / "manual.md").read_text(encoding="utf-8"))
PAGES = dict(zip(PARTS[::2], PARTS[1::2], strict=True))


@pytest.mark.parametrize("name", PAGES)
def test_the_programs_of_a_page(name, smsp, tmp_path):
    shutil.copytree(HERE / "examples", tmp_path / "examples")
    assert run_blocks(PAGES[name], smsp)
