"""Lazy Greedy picks 100 of 20,000 sets, beside submodlib's and apricot's."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from apricot import MaxCoverageSelection
from scipy.sparse import lil_matrix
from submodlib import SetCoverFunction

from smsp_ref import CoverageFunction, UniformMatroid, lazy_greedy

from .common import random_sets, timed

N, ITEMS, K = 20_000, 5000, 100


def measure() -> Iterator[str]:
    """Each library starts from the input in the form that it wants."""
    covers = random_sets(N, ITEMS)
    sets, rows = list(map(set, covers.values())), lil_matrix((N, ITEMS))
    for u, items in covers.items():
        rows[u, items] = 1
    matrix = rows.tocsr()

    def by_submodlib(function: Any) -> list[int]:
        chosen = function.maximize(K, "LazyGreedy", stopIfZeroGain=False, show_progress=False)
        return [u for u, _ in chosen]

    libraries: dict[str, tuple[Any, Any]] = {
        "smsp": (
            lambda: (CoverageFunction(covers), UniformMatroid(covers, K)),
            lambda oracles: lazy_greedy(covers, *oracles),
        ),
        "submodlib": (lambda: SetCoverFunction(N, sets, ITEMS), by_submodlib),
        "apricot": (
            lambda: MaxCoverageSelection(K, optimizer="lazy"),
            lambda selection: selection.fit(matrix).ranking,
        ),
    }
    ours = None
    for name, (build, select) in libraries.items():
        runs = []
        for _ in range(4):  # The first may include compiling, and the best one counts.
            building, built = timed(build)
            selecting, chosen = timed(partial(select, built))
            runs.append((building + selecting, selecting))
        total, selecting = min(runs)
        ours = ours or (total, selecting)
        yield (
            f"{name}: covers {CoverageFunction(covers)(frozenset(chosen))} in {total:.3f} s, of "
            f"which selecting takes {selecting:.3f} s; smsp takes {ours[0] / total:.2f} and "
            f"{ours[1] / selecting:.2f} times as long"
        )
