"""pytest loads this in every run, so it only adds the options. See docs/gating.md."""

from __future__ import annotations

import pytest

from . import shadowing


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("smsp", "The Submodular Secretary Problem Goes Linear")
    group.addoption(
        "--smsp",
        action="store_true",
        help="Add a test for each claim of the paper, and for each @conjecture in a test file.",
    )
    group.addoption(
        "--smsp-level",
        choices=["quick", "full", "deep"],
        default="quick",
        help="How far the claims are checked (default: quick).",
    )
    group.addoption(
        "--smsp-require",
        choices=["every-n"],
        help="Fail a claim that holds without a proof for every n. It implies --smsp.",
    )


def pytest_configure(config: pytest.Config) -> None:
    if config.getoption("smsp") or config.getoption("smsp_require"):
        if problem := shadowing():
            raise pytest.UsageError(f"smsp: {problem}")
        from verify.plugin.collection import Collection

        config.pluginmanager.register(Collection(config))
