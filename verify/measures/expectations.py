"""The expectations that the paper's analysis tracks, on one instance."""

from __future__ import annotations

from collections.abc import Callable, Collection
from typing import Literal, TypeAlias

from smsp_ref import Linear, Online
from smsp_ref.linear.first_fit import FirstFit
from smsp_ref.oracles import EMPTY, Subset, Value

from ..errors import InputError
from ..instances.instance import required_form
from ..laws.counted import Quantity
from ..laws.model import Model, Outcome, weights_of
from ..laws.selection import first_fit_mean, law_in_reduction
from ..laws.streaming import Feed, Observation, online_law_by_sample
from ..laws.walk import mean
from .ratio import OF_AN_OUTCOME

Algorithm: TypeAlias = Literal["online", "simulated"]
_TRACKED = (Quantity.F_M, Quantity.W_M, Quantity.W_N, Quantity.F_W_N, Quantity.W_HEAVIEST)
QUANTITIES = {quantity.value: OF_AN_OUTCOME[quantity] for quantity in _TRACKED}
OUTPUT = Quantity.FIRST_FIT.value
KEYS = (*QUANTITIES, OUTPUT)
MAX_N_ONLINE = 10
# Any other Linear than first-fit is walked once for each of up to 3^n inputs.
MAX_N_OTHER_LINEAR = 7


def expectations(
    model: Model, linear: type[Linear], algorithm: Algorithm, keys: Collection[str] = KEYS
) -> dict[str, Value]:
    """The five quantities and the value of the output, or some of these."""
    if OUTPUT in keys and linear is not FirstFit and model.n > MAX_N_OTHER_LINEAR:
        raise InputError(
            f"with {linear.name}, exact analysis takes at most {MAX_N_OTHER_LINEAR} elements; "
            "use first-fit (up to 12) or `smsp run`"
        )
    if algorithm == "online" and model.n > MAX_N_ONLINE:
        raise InputError(
            f"--algorithm online takes at most {MAX_N_ONLINE} elements; use simulated (up to 12)"
        )
    output = _output(model, linear) if OUTPUT in keys else None
    asked = {key: g for key, g in QUANTITIES.items() if key in keys}
    if algorithm == "online":
        runs = _online_runs(model)
        means = {key: sum(c * g(o) for o, _, c in runs) for key, g in asked.items()}
        if output:
            means[OUTPUT] = sum(c * output(o, arrivals) for o, arrivals, c in runs)
        return means
    means = {key: model.mean(g) for key, g in asked.items()}
    if output and linear is FirstFit:
        means[OUTPUT] = model.mean(lambda o: output(o, EMPTY))
    elif output:
        means[OUTPUT] = sum(c * output(o, o.N | o.N_0) for o, c in model.histories)
    return means


def _output(model: Model, linear: type[Linear]) -> Callable[[Outcome, Subset], Value]:
    """E f(Q ∩ N), given an outcome and the elements that are passed to Linear."""
    matroid = required_form(model.instance, linear)
    first_fit = first_fit_mean(model.independent, model.f)

    def output(o: Outcome, arrivals: Subset) -> Value:
        if linear is FirstFit:
            return first_fit(frozenset(u for u in o.N if weights_of(o)[u] > 0))
        law = law_in_reduction(linear, matroid, arrivals, weights_of(o))
        if not all(map(matroid, law)):
            raise InputError(f"{linear.name} takes a dependent set; see `smsp audit`")
        return mean(law, lambda Q: o.f(Q & o.N))

    return output


def _online_runs(model: Model) -> list[tuple[Outcome, Subset, Value]]:
    """Each outcome of the real Online, with the elements passed to Linear and its probability."""

    def result(online: Online, seen: Observation) -> tuple[tuple[int, ...], Subset, Feed]:
        return tuple(online.M), frozenset(online.N), seen.fed

    runs = []
    law = online_law_by_sample(model.online, model.instance, model.p, result)
    for (M, N, fed), chance in law.items():
        # Online gives M no weights; the analysis takes each element's gain when Greedy chose it.
        gains = {
            u: model.f(frozenset(M[: i + 1])) - model.f(frozenset(M[:i])) for i, u in enumerate(M)
        }
        runs.append(
            (Outcome(model, frozenset(M), N, gains | dict(fed)), frozenset(dict(fed)), chance)
        )
    return runs
