"""Processor time and memory at ten times the size: five library jobs, then `smsp run`."""

import json
import os
import random
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from scipy import sparse

import smsp_ref as ref
from verify.instances.file import read_problem

from .common import peak_bytes, random_sets, timed

Document = dict[str, object]
Work = Callable[[], object]


def _classes(n: int, capacity: int) -> Document:
    count = n // 10 // capacity
    sets = [{"elements": list(range(i, n, count)), "capacity": capacity} for i in range(count)]
    return {"kind": "partition", "sets": sets}


def _graph(kind: str, n: int, vertices: int) -> Document:
    """A random tree, and random edges up to n in all."""
    draws = random.Random(1)
    edges = [[v, draws.randrange(v)] for v in range(1, vertices)]
    edges += [draws.sample(range(vertices), 2) for _ in range(n - len(edges))]
    return {"kind": kind, "edges": dict(enumerate(edges))}


def _bipartite(n: int) -> Document:
    draws = random.Random(1)
    neighbors = {u: draws.sample(range(n // 10), 3) for u in range(n)}
    return {"kind": "transversal", "neighbors": neighbors}


MATROIDS: dict[str, Callable[[int], Document]] = {
    "uniform": lambda n: {"kind": "uniform", "rank": n // 10},
    "partition, capacity 1": lambda n: _classes(n, 1),
    "partition, capacity 5": lambda n: _classes(n, 5),
    "graphic": lambda n: _graph("graphic", n, n // 10 + 1),
    "transversal": _bipartite,
    "cographic": lambda n: _graph("cographic", n, n - n // 10 + 1),
}


def write_instance(path: Path, n: int, matroid: Document) -> Path:
    function = {"kind": "coverage", "covers": random_sets(n, 2 * n)}
    document = {"format": 1, "elements": list(range(n)), "matroid": matroid, "function": function}
    path.write_text(json.dumps(document), encoding="utf-8")
    return path


def _seconds(file: Path) -> float:
    """The processor time of the whole command, with its 100 trials."""
    before = sum(os.times()[2:4])
    subprocess.run([sys.executable, "-m", "verify", "run", file], check=True, capture_output=True)
    return sum(os.times()[2:4]) - before


def _bytes(file: Path) -> int:
    """For reading the file and two trials. The interpreter's own share would hide the growth."""
    return peak_bytes(lambda: ref.run(*read_problem(file), trials=2))


def _sparse_matrix(n: int) -> object:
    """n × n, with five entries in each row."""
    draws = random.Random(2)
    columns = [j for _ in range(n) for j in draws.sample(range(n), 5)]
    entries = [draws.randint(1, 100) for _ in columns]
    return sparse.csr_array((entries, columns, range(0, 5 * n + 1, 5)), shape=(n, n))


def _greedy_on_sparse_facilities(n: int) -> Work:
    matrix, matroid = _sparse_matrix(n), ref.UniformMatroid(range(n), n // 10)
    return lambda: ref.lazy_greedy(range(n), ref.FacilityLocationFunction(matrix), matroid)


def _greedy_under_a_plain_function(n: int) -> Work:
    f = ref.CoverageFunction(random_sets(n, 2 * n))
    return lambda: ref.lazy_greedy(range(n), f, lambda S: len(S) <= n // 10)


def _one_trial(matroid: ref.Matroid) -> Work:
    """With a linear f, which costs least and so hides least of the rest."""
    draws = random.Random(3)
    f = ref.LinearFunction([draws.random() for _ in matroid.elements])
    return lambda: ref.run(matroid.elements, f, matroid, trials=1)


def _run_on_pairs(n: int) -> Work:
    return _one_trial(ref.PartitionMatroid(range(n), [((u, u + 1), 1) for u in range(0, n, 2)]))


def _run_on_nested_blocks(n: int) -> Work:
    blocks = [(range(u, u + 10), 3) for u in range(0, n, 10)]
    return _one_trial(ref.LaminarMatroid(range(n), [*blocks, (range(n), n // 10)]))


def _building_a_sparse_matroid(n: int) -> Work:
    matrix = _sparse_matrix(n)
    return lambda: ref.LinearMatroid(matrix)


#: Each job with its smaller n. The quadratic part of a run on pairs would show only beyond 10,000.
JOBS: dict[str, tuple[Callable[[int], Work], int]] = {
    "lazy_greedy on a sparse facility location matrix": (_greedy_on_sparse_facilities, 1000),
    "lazy_greedy with a plain function as the matroid": (_greedy_under_a_plain_function, 1000),
    "run on a partition matroid of rank n/2": (_run_on_pairs, 10_000),
    "run on a laminar matroid": (_run_on_nested_blocks, 1000),
    "building a LinearMatroid from a sparse matrix": (_building_a_sparse_matroid, 1000),
}


def _library_jobs() -> Iterator[str]:
    for name, (job, n) in JOBS.items():
        small, large = job(n), job(10 * n)
        # The two sizes take turns, as the load may drift.
        rounds = [[timed(x, clock=time.process_time)[0] for x in (small, large)] for _ in range(5)]
        short, long = map(min, zip(*rounds, strict=True))
        yield (
            f"{name}, n = {n} and {10 * n}: {short:.3f} s and {long:.2f} s, so {long / short:.1f} "
            f"times the time, and {peak_bytes(large) / peak_bytes(small):.1f} times the memory"
        )


def measure() -> Iterator[str]:
    yield from _library_jobs()
    with TemporaryDirectory() as folder:
        for name, matroid in MATROIDS.items():
            small, large = (
                write_instance(Path(folder, f"{n}.json"), n, matroid(n)) for n in (1000, 10_000)
            )
            # The short run stands on both sides of the long one, as the load may drift.
            first, long, second = _seconds(small), _seconds(large), _seconds(small)
            short = (first + second) / 2
            yield (
                f"{name}: {short:.2f} s and {long:.1f} s, so {long / short:.1f} times the time, "
                f"and {_bytes(large) / _bytes(small):.1f} times the memory"
            )
