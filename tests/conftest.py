import sys

import pytest
from hypothesis import HealthCheck, settings
from support import Result

from verify.cli.main import main

# Explicit, as Hypothesis's defaults change with the environment.
settings.register_profile(
    "smsp",
    max_examples=60,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("smsp")


def pytest_addoption(parser):
    parser.addoption(
        "--level", default="quick", choices=["quick", "full", "deep"], help="How far claims go."
    )


@pytest.fixture
def smsp(tmp_path, monkeypatch, capsys):
    """The command, run in this process from an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["smsp", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return Result(stop.value.code, *capsys.readouterr())

    return run
