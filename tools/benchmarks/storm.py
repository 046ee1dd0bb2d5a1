"""E w(M) and E w(N) at p = 1/3 for a directed cut with 3n arcs at rank n/2, as whole commands."""

import json
import random
import resource
import subprocess
import sys
from collections.abc import Iterator
from fractions import Fraction
from itertools import permutations
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TypeAlias

from .common import same

Arcs: TypeAlias = list[tuple[int, int, int]]
_STORM = """
import sys, stormpy
program = stormpy.parse_prism_program(sys.argv[1])
text = 'R{"M"}=? [F "done"]; R{"N"}=? [F "done"]'
properties = stormpy.parse_properties(text, program)
model = stormpy.build_model[stormpy.Rational](program, properties)
for asked in properties:
    result = stormpy.model_checking(model, asked, only_initial_states=True)
    print(result[model.initial_states[0]])
"""


def _arcs(n: int) -> Arcs:
    draws = random.Random(0)
    pairs = draws.sample(list(permutations(range(n), 2)), 3 * n)
    return [(u, v, draws.randint(1, 9)) for u, v in pairs]


def _prism(n: int, arcs: Arcs) -> str:
    """Algorithm 2 as a Markov chain on the same states: r for unprocessed, and m for in M."""
    E = range(n)
    lines = ["dtmc", "formula room = " + " + ".join(f"(m{u} ? 1 : 0)" for u in E) + f" < {n // 2};"]
    for u in E:
        opened = "".join(f" + (m{b} ? 0 : {w})" for a, b, w in arcs if a == u)
        closed = "".join(f" - (m{a} ? {w} : 0)" for a, b, w in arcs if b == u)
        lines.append(f"formula g{u} = 0{opened}{closed};")
    lines += ["module simulated", *(f"r{u}: bool init true; m{u}: bool init false;" for u in E)]
    for u in E:
        beats = (f"(!r{v} | g{u} {'>' if v < u else '>='} g{v})" for v in E if v != u)
        best, fit, done = " & ".join(beats), f"(g{u} >= 0 & room)", f"(r{u}'=false)"
        lines.append(f"[a{u}] r{u} & {fit} & {best} -> 1/2: {done} & (m{u}'=true) + 1/2: {done};")
        lines.append(f"[] r{u} & !{fit} & {best} -> {done};")
    finished = " & ".join(f"!r{u}" for u in E)
    lines += [f"[] {finished} -> true;", "endmodule", f'label "done" = {finished};']
    for name, one_in in (("M", 2), ("N", 6)):
        lines += [f'rewards "{name}"', *(f"[a{u}] true: g{u}/{one_in};" for u in E), "endrewards"]
    return "\n".join(lines)


def _run(*arguments: object) -> tuple[float, str]:
    """The processor time of a Python command, and its output."""

    def spent() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    start = spent()
    out = subprocess.check_output([sys.executable, *map(str, arguments)], text=True)
    return spent() - start, out


def measure() -> Iterator[str]:
    for n in (12, 18, 22):
        arcs = _arcs(n)
        instance = {
            "format": 1,
            "elements": list(range(n)),
            "matroid": {"kind": "uniform", "rank": n // 2},
            "function": {"kind": "cut", "edges": arcs, "directed": True},
        }
        with TemporaryDirectory() as folder:
            file, chain = Path(folder, "cut.json"), Path(folder, "cut.pm")
            file.write_text(json.dumps(instance))
            chain.write_text(_prism(n, arcs))
            only = ["--only", "w(M)", "--only", "w(N)"]
            ours, out = _run("-m", "verify", "exact", file, "--p", "1/3", *only, "--json")
            theirs, lines = _run("-c", _STORM, chain)
        means = [Fraction(x["exact"]) for x in json.loads(out)["expected"].values()]
        same(means, [Fraction(line.split()[0]) for line in lines.splitlines()[-2:]])
        yield f"n = {n}: {ours:.2f} s; Storm {theirs:.2f} s: {theirs / ours:.1f} times as fast"
