"""Running Hypothesis so that the seed alone decides, and the caller's own use of it is left be."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path

import hypothesis
from hypothesis import HealthCheck, Phase, Verbosity, configuration
from hypothesis.internal.conjecture import providers
from hypothesis.strategies import SearchStrategy

from ...instances.instance import Instance

_PACKAGES = tuple(f"{Path(__file__).parents[3] / name}{os.sep}" for name in ("smsp_ref", "verify"))


class FalsifiedError(Exception):
    """Raised by a test, to have Hypothesis shrink this instance."""


def drive(
    test: Callable[[Instance], None], strategy: SearchStrategy[Instance], count: int, seed: str
) -> None:
    """Call the test on `count` draws. If it is falsified, its last call is on the simplest."""
    # Every setting is explicit, as the defaults change with the environment.
    settings = hypothesis.settings(
        hypothesis.settings.get_profile("default"),
        max_examples=count,
        phases=[Phase.generate, Phase.target, Phase.shrink],
        database=None,
        deadline=None,
        derandomize=False,
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
    )

    def run() -> None:
        hypothesis.seed(seed)(settings(hypothesis.given(strategy)(test)))()

    with _no_storage(), _smsp_as_a_library(), suppress(FalsifiedError):
        if hypothesis.currently_in_test_context():
            # Inside a user's @given. Hypothesis keeps the running test for each thread.
            with ThreadPoolExecutor(1) as thread:
                thread.submit(run).result()
        else:
            run()


@contextmanager
def _no_storage() -> Iterator[None]:
    """Even without a database, Hypothesis would leave a cache in the current folder."""
    home = configuration.storage_directory(intent_to_write=False)
    configuration.set_hypothesis_home_dir(os.devnull)
    try:
        yield
    finally:
        # Older versions give the path itself.
        configuration.set_hypothesis_home_dir(getattr(home, "path", None) or str(home))


@contextmanager
def _smsp_as_a_library() -> Iterator[None]:
    """Hypothesis parses each module outside site-packages, for constants that we never draw.

    In a checkout that takes seconds in every process. It has no setting for this, and older
    versions have no such search.
    """
    names = vars(providers)
    if is_local := names.get("is_local_module_file"):
        names["is_local_module_file"] = lambda x: not x.startswith(_PACKAGES) and is_local(x)
    try:
        yield
    finally:
        if is_local:
            names["is_local_module_file"] = is_local
