"""`smsp exact`."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from smsp_ref.chance import HALF
from smsp_ref.linear.first_fit import FirstFit
from smsp_ref.offline import monotone_step, simulated_step

from ..arithmetic.numbers import P
from ..errors import InputError, unknown
from ..evidence.findings import number
from ..instances.file import InstanceFile, located
from ..instances.instance import MAX_N, Instance, check_size
from ..instances.text import read_bytes
from ..laws import states
from ..laws.census import Census
from ..laws.counted import CountedLaws, Quantity, TooManyStatesError
from ..laws.model import Model
from ..measures.expectations import KEYS, Algorithm, expectations
from ..report.terminal import say, say_json
from ..report.wording import number_text
from ..user_code import load_linear
from .inputs import read_p, read_sample_rate, running_on


def _read_keys(only: Sequence[str]) -> list[str]:
    """In their usual order."""
    for key in (key for key in only if key.strip() not in KEYS):
        raise InputError("--only: " + unknown("key", key, KEYS))
    return [key for key in KEYS if not only or key in map(str.strip, only)]


def _refuse_if_too_large(n: int, by_states: bool) -> None:
    advice = f", or ask Simulated for just {', '.join(states.KEYS)} with --only"
    check_size(n, states.MAX_N if by_states else MAX_N, advice if n <= states.MAX_N else "")


def _refuse_too_many_states(file: Path, census: Census, keys: Sequence[str]) -> None:
    for key in keys:
        try:
            census.combination(Quantity(key))
        except TooManyStatesError as error:
            advice = "ask for other keys with --only, or use `smsp run` to sample it instead"
            raise InputError(f"{file}: {key}: {error}; {advice}") from None


def exact(
    file: Path,
    p_text: str | None,
    rate_text: str | None,
    monotone: bool,
    algorithm: Algorithm,
    name: str,
    as_json: bool,
    only: Sequence[str] = (),
) -> None:
    p, linear, keys = read_p(p_text) or P, load_linear(name), _read_keys(only)
    rate = read_sample_rate(rate_text, monotone) or HALF
    by_states = algorithm == "simulated" and {*keys} <= {*states.KEYS}
    with located(file):
        source = InstanceFile(read_bytes(file))
        n, by_counts = source.n, algorithm == "simulated" and linear is FirstFit
        counted = source.counted(monotone) if by_counts and n > MAX_N else None
        if not counted:
            _refuse_if_too_large(n, by_states)
            problem = source.problem(monotone)
    with running_on(file):
        # The optimum needs every value of f.
        model = (
            Model.of(Instance.of(*problem), monotone, p, sample_rate=rate) if n <= MAX_N else None
        )
        opt = number(model.opt) if model else None
        if counted:
            _refuse_too_many_states(file, Census(counted, monotone), keys)
            laws = CountedLaws(counted, monotone, p, rate)
            means = {key: laws.value(Quantity(key)) for key in keys}
            opt = number(laws.value(Quantity.OPT))
        elif model and not by_states:
            means = expectations(model, linear, algorithm, keys)
        else:
            rule = monotone_step if monotone else simulated_step
            means = states.state_means(*problem, rule, p, rate)
        expected = {key: number(means[key]) for key in keys}
    if as_json:
        setting = {"p": number(p), "monotone": monotone, "algorithm": algorithm}
        setting["sample_rate"] = number(p if monotone else rate)
        say_json(setting | {"linear": linear.name, "opt": opt, "expected": expected})
        return
    title = "Monotone-" * monotone + algorithm.capitalize()
    title += f" at the sample rate {rate}" * (rate != HALF)
    say(
        f"{title} with {linear.name}, " + (f"at p = {p}" if p_text else "for every p"), style="bold"
    )
    rows = {"f(OPT)": opt} | {f"E {key}": value for key, value in expected.items()}
    say(*(f"{key:<14} {number_text(value)}" for key, value in rows.items() if value))
