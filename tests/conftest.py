import os
import sys
from contextlib import nullcontext

import pytest
from hypothesis import HealthCheck, settings
from support import ROOT, Result

from smsp_entry import pytest_plugin
from verify.cli.main import main
from verify.language.sizes import LEVELS
from verify.plugin.session import ClaimSession
from verify.running.workers import INLINE

# The tests keep every core busy, so a second worker would only add the time that it takes to start.
os.environ["LOKY_MAX_CPU_COUNT"] = "1"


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


@pytest.fixture(scope="session")
def is_quick(request):
    """Whether a costly test may stop at the sizes that the level quick needs."""
    return request.config.getoption("smsp_level") == "quick"


@pytest.fixture
def smsp(tmp_path, monkeypatch, capsys):
    """The command, run from an empty folder.

    All its work is done in this process, which proves each lemma once for all tests. A test that
    needs real workers asks for them with --jobs.
    """
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["smsp", *map(str, arguments)])
        with monkeypatch.context() as patch, pytest.raises(SystemExit) as stop:
            if "--jobs" not in arguments:
                patch.setattr("verify.cli.check.local_workers", lambda jobs: nullcontext(INLINE))
            main()
        return Result(stop.value.code, *capsys.readouterr())

    return run
