import os
import sys

import pytest
from hypothesis import HealthCheck, settings
from support import ROOT, Result

from smsp_entry import pytest_plugin
from verify.cli.main import main
from verify.language.sizes import LEVELS
from verify.plugin.session import ClaimSession


@pytest.hookimpl(tryfirst=True)
def pytest_configure(config):
    ClaimSession.of(config)
    # The profiles start from "default", as Hypothesis loads another one in CI.
    patient = settings(
        settings.get_profile("default"),
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )
    # `derandomize` would overrule a seed.
    seeded = config.getoption("hypothesis_seed") is not None
    settings.register_profile(
        "smsp", patient, max_examples=60, derandomize=not seeded, database=None
    )
    settings.register_profile("explore", patient, max_examples=2000)
    if not config.getoption("hypothesis_profile"):
        settings.load_profile("smsp")


def pytest_addoption(parser, pluginmanager):
    # Without its entry point, the plugin is loaded here and in each pytest that a test starts.
    if not pluginmanager.is_registered(pytest_plugin):
        pluginmanager.register(pytest_plugin, pytest_plugin.__name__)
        paths = [*filter(None, [os.environ.get("PYTHONPATH")]), str(ROOT)]
        os.environ.update(PYTEST_PLUGINS=pytest_plugin.__name__, PYTHONPATH=os.pathsep.join(paths))
    parser.addoption(
        "--level", dest="smsp_level", default="quick", choices=LEVELS, help="As --smsp-level."
    )


@pytest.fixture
def smsp(tmp_path, monkeypatch, capsys):
    """The command, run in this process from an empty folder."""
    monkeypatch.chdir(tmp_path)
    # Each worker takes seconds to start. A test that needs two asks for them with --jobs.
    monkeypatch.setattr("verify.cli.check.core_count", lambda: 1)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["smsp", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return Result(stop.value.code, *capsys.readouterr())

    return run
