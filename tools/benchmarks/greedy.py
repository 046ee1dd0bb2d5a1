"""Lazy Greedy picks 100 elements, beside submodlib's. Building the function counts too."""

from collections.abc import Callable, Iterator
from functools import partial
from time import process_time
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse
import submodlib
from apricot import MaxCoverageSelection
from sklearn.metrics.pairwise import rbf_kernel

import smsp_ref as ref
from smsp_ref.oracles import ValueOracle

from .common import random_sets, timed

K = 100
_timed = partial(timed, clock=process_time)


class Contest(NamedTuple):
    """Each library starts from the input in the form that it wants."""

    n: int
    ours: Callable[[], ValueOracle]
    theirs: Callable[[], Any]


def _coverage(kind: type, n: int = 20_000, items: int = 5000) -> Contest:
    """submodlib takes only sets. Lists cost us a search for repeated items."""
    covers = {u: kind(members) for u, members in random_sets(n, items).items()}
    sets = list(map(set, covers.values()))
    return Contest(
        n, lambda: ref.CoverageFunction(covers), lambda: submodlib.SetCoverFunction(n, sets, items)
    )


def _facility_location(n: int = 2000) -> Contest:
    kernel = rbf_kernel(np.random.default_rng(0).normal(size=(n, 10)))
    theirs = partial(submodlib.FacilityLocationFunction, n, "dense", False, sijs=kernel)
    return Contest(n, lambda: ref.FacilityLocationFunction(kernel), theirs)


def _cut(n: int, density: float) -> Contest:
    """With λ = 1, submodlib's graph cut is the weight of the edges that leave the set."""
    upper = scipy.sparse.triu(scipy.sparse.random(n, n, density, random_state=0), 1)
    sparse = scipy.sparse.csr_matrix(upper + upper.T)
    matrix = sparse.toarray() if density == 1 else sparse
    options = {"mode": "dense"} if density == 1 else {"mode": "sparse", "num_neighbors": n}
    theirs = partial(submodlib.GraphCutFunction, n, lambdaVal=1, ggsijs=matrix, **options)
    return Contest(n, lambda: ref.CutFunction(matrix), theirs)


def _by_smsp(contest: Contest) -> tuple[float, float, list[int]]:
    E = range(contest.n)
    building, oracles = _timed(lambda: (contest.ours(), ref.UniformMatroid(E, K)))
    selecting, chosen = _timed(lambda: ref.lazy_greedy(E, *oracles))
    return building + selecting, selecting, chosen


def _by_submodlib(contest: Contest) -> tuple[float, float, list[int]]:
    building, f = _timed(contest.theirs)
    selecting, chosen = _timed(lambda: f.maximize(K, "LazyGreedy", False, show_progress=False))
    return building + selecting, selecting, [u for u, _ in chosen]


def _beside_apricot(ours: float) -> str:
    matrix = scipy.sparse.lil_matrix((20_000, 5000))
    for u, items in random_sets(*matrix.shape).items():
        matrix[u, items] = 1
    rows = matrix.tocsr()
    seconds, _ = _timed(lambda: MaxCoverageSelection(K, optimizer="lazy").fit(rows), repeats=2)
    return f"  apricot takes {seconds:.2f} s: smsp is {seconds / ours:.1f} times as fast"


def measure() -> Iterator[str]:
    contests: dict[str, Callable[[], Contest]] = {
        "coverage, 20,000 sets": partial(_coverage, set),
        "coverage, from lists": partial(_coverage, list),
        "facility location, 2,000 × 2,000": _facility_location,
        "cut, 5,000 vertices of degree 10": partial(_cut, 5000, 0.002),
        "cut, 1,000 × 1,000 dense": partial(_cut, 1000, 1),
    }
    for name, build in contests.items():
        contest = build()
        # In turns, so that both meet the same load; the best of each counts.
        runs = [(_by_smsp(contest), _by_submodlib(contest)) for _ in range(11)]
        ours, theirs = (min(side) for side in zip(*runs, strict=True))
        values = [contest.ours()(frozenset(chosen)) for *_, chosen in (ours, theirs)]
        # They break ties differently, and submodlib computes in single precision.
        if values[0] < 0.99 * values[1] or values[1] < 0.99 * values[0]:
            raise SystemExit(f"the two sides reach different values: {values}")
        yield (
            f"{name}: {ours[0]:.3f} s against {theirs[0]:.3f} s, {theirs[0] / ours[0]:.2f} times "
            f"as fast; selecting alone {ours[1]:.3f} s against {theirs[1]:.3f} s; values "
            f"{values[0]:.1f} and {values[1]:.1f}"
        )
        if name.endswith("sets"):
            yield _beside_apricot(ours[0])
