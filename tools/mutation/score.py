"""`make mutate`: the share of the mutants of smsp_ref that the claims catch at level quick."""

from __future__ import annotations

import argparse
import math
import sys
import tomllib
from collections import Counter
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from itertools import islice
from pathlib import Path
from statistics import NormalDist

from verify.paper.suite import paper
from verify.running.workers import core_count

from .judge import Survey, judged, surveyed
from .mutants import Mutant, mutants
from .sandbox import files

TARGET = 0.95
# The claims on the code judge every file. These reach parts that only the paper's claims use.
_PAPERS = ("equivalence/lazy", "equivalence/steps", "C.4", "linear/dynkin")
_CAUGHT = ("refuted", "crashed", "timed out")


def nearest(mutant: Mutant, surveys: Mapping[str, Survey]) -> list[str]:
    """The claims that run the changed code; first those that spend the most of their time there."""

    def nearness(id: str) -> float:
        fate, calls = surveys[id]
        here = (
            times
            for (file, function), times in calls.items()
            if file == mutant.file and mutant.function in (None, function)
        )
        return sum(here) / (sum(calls.values()) or 1) / fate.seconds

    # A claim can read a class attribute without a call.
    declared = ["code/declarations"] * (mutant.function is None)
    return list(dict.fromkeys(declared + sorted(filter(nearness, surveys), key=nearness)[::-1]))


def _known_survivors() -> dict[str, bool]:
    """For each listed survivor, whether it behaves as the original does."""
    groups = tomllib.loads(Path(__file__).with_name("survivors.toml").read_text(encoding="utf-8"))
    return {change: x["equivalent"] for x in groups["group"] for change in x["changes"]}


def _wilson(k: int, n: int) -> str:
    """Wilson's 95% interval for a share, of which a sample showed k in n."""
    z = NormalDist().inv_cdf(0.975)
    middle, radius = k + z * z / 2, z * math.sqrt(k * (n - k) / n + z * z / 4)
    low, high = ((middle + sign * radius) / (n + z * z) for sign in (-1, 1))
    return f" (95% interval {low:.1%} to {high:.1%})"


def main(chosen: list[str], sample: int | None, seed: int, jobs: int) -> int:
    known, ids = _known_survivors(), [id for id in paper().claims if id.startswith("code/")]

    def outcome(mutant: Mutant) -> tuple[str, float]:
        fate = judged(mutant.file, mutant.code, nearest(mutant, surveys))
        result: str = fate.outcome
        if result == "survived":
            listed = known.get(mutant.change)
            result = {None: "unexplained", True: "equivalent", False: "missed"}[listed]
        print(f"{result:<12}{fate.claim:<27}{mutant.change}", flush=True)
        return result, fate.seconds

    with ThreadPoolExecutor(jobs) as pool:
        surveys = dict(zip([*ids, *_PAPERS], pool.map(surveyed, [*ids, *_PAPERS]), strict=True))
        # Were a claim to fail on the code as it is, every mutant would count as caught.
        if failed := [id for id, x in surveys.items() if x.fate.outcome != "survived"]:
            print(f"{failed[0]} does not hold on the unchanged code")
            return 3
        results = list(pool.map(outcome, islice(mutants(chosen, seed), sample)))
    counts = Counter(result for result, _ in results)
    changed, caught = counts.total() - counts["equivalent"], sum(counts[x] for x in _CAUGHT)
    seconds = sum(x for _, x in results) + sum(x.fate.seconds for x in surveys.values())
    print(f"{counts.total()} mutants:", ", ".join(f"{n} {x}" for x, n in counts.most_common()))
    for what, k in [("caught", caught), ("refuted", counts["refuted"])] if changed else []:
        interval = _wilson(k, changed) if sample else ""
        print(f"{what} {k} of the {changed} that change behaviour: {k / changed:.1%}{interval}")
    print(f"the claims took {seconds:.0f} CPU-seconds")
    return int(caught < TARGET * changed or counts["unexplained"] > 0)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m tools.mutation.score", description=__doc__)
    parser.add_argument("files", nargs="*", help="paths within smsp_ref; all by default")
    parser.add_argument("--sample", type=int, metavar="N", help="N mutants, drawn uniformly")
    parser.add_argument("--seed", type=int, default=0, help="which sample")
    parser.add_argument("--jobs", type=int, default=core_count(), help="mutants at a time")
    given = parser.parse_args()
    if stray := set(given.files) - set(files()):
        parser.error(f"no mutants are made of {min(stray)}; the files are {', '.join(files())}")
    for option in ("sample", "jobs"):
        if (count := getattr(given, option)) is not None and count < 1:
            parser.error(f"--{option} must be at least 1, not {count}")
    sys.exit(main(given.files or files(), given.sample, given.seed, given.jobs))
