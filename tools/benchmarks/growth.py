"""`smsp run` with the default plan on coverage, from n = 1,000 to 10,000 at rank n/10."""

import json
import os
import random
import subprocess
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from smsp_ref import run
from verify.instances.file import read_problem

from .common import peak_bytes, random_sets

Document = dict[str, object]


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
    return peak_bytes(lambda: run(*read_problem(file), trials=2))


def measure() -> Iterator[str]:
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
