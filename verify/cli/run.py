"""`smsp run`."""

from __future__ import annotations

from itertools import count
from math import inf
from pathlib import Path

import smsp_ref
from smsp_ref.planning import Wish, best_plan

from ..errors import InputError
from ..instances.file import read_problem
from ..report.terminal import progress_bar, say, say_json
from ..report.trace import print_trace, trace_document
from ..user_code import load_linear
from .inputs import read_p, read_sample_rate, running_on


def run(
    file: Path,
    name: str | None,
    p_text: str | None,
    monotone: bool,
    refereed: bool,
    seed: int,
    trials: int,
    as_json: bool,
    sharp: bool = False,
    rate_text: str | None = None,
    trace: bool = False,
) -> None:
    p, linear = read_p(p_text), None if name is None else load_linear(name)
    wish = Wish(monotone, linear, p, not refereed, sharp, read_sample_rate(rate_text, monotone))
    problem, done = read_problem(file, monotone=monotone), count(1)
    with progress_bar("trials") as progress, running_on(file):
        plan = best_plan(problem.matroid, wish)
        sharper = plan if as_json else best_plan(problem.matroid, wish._replace(sharp=True))
        if refereed and not plan.refereed:
            raise InputError(f"the guarantee of {name} rests on a preprint; drop --refereed")
        result = smsp_ref.run(
            *problem,
            plan=plan,
            trials=trials,
            seed=seed,
            on_trial=lambda: progress(next(done), trials),
            trace=trace,
        )
    if not as_json:
        if result.trace is not None:
            print_trace(plan, result.trace)
        say(result)
        if sharper.ratio and sharper.ratio < (plan.ratio or inf):
            say(f"sharper   --sharp gives the ratio {sharper.ratio:.2f}, by a theorem of smsp")
        return
    fields = ("selected", "mean", "interval", "seed", "baseline", "greedy", "optimum")
    say_json(
        {key: getattr(result, key) for key in (*fields, "value_calls", "independence_calls")}
        | {"trials": trials, "linear": plan.linear.name, "p": float(plan.p), "monotone": monotone}
        | {"sample_rate": float(plan.sample_rate)}
        | {"guarantee": {"ratio": plan.ratio, "rests_on": plan.rests_on, "refereed": plan.refereed}}
        | ({} if result.trace is None else {"trace": trace_document(result.trace)})
    )
