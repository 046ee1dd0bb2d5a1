"""One trial of the online algorithm, arrival by arrival."""

from __future__ import annotations

from collections.abc import Sequence

from smsp_ref import Plan
from smsp_ref.trials import Arrival

from ..files import Json
from .terminal import say, say_table
from .wording import braces, counted


def trace_document(trace: Sequence[Arrival]) -> list[Json]:
    return [
        {
            "element": arrival.element,
            "phase": "learning" if arrival.sampled else "selecting",
            "weight": arrival.weight,
            "selected": arrival.selected,
        }
        for arrival in trace
    ]


def _selecting_row(position: int, arrival: Arrival) -> tuple[object, ...]:
    if arrival.gain is None:
        greedy, candidate, outcome = "rejects u", "no", "passed over"
    else:
        greedy = f"accepts u, gain {arrival.gain:.6g}"
        candidate = "yes" if arrival.candidate else "no, by the coin"
        outcome = "Linear declines" if arrival.candidate else "passed over"
    outcome = "taken" if arrival.selected else outcome
    return position, arrival.element, greedy, candidate, f"{arrival.weight:.6g}", outcome


def print_trace(plan: Plan, trace: Sequence[Arrival]) -> None:
    sample = [arrival for arrival in trace if arrival.sampled]
    # Greedy's gains fall, so this is the order in which it took them, but for ties.
    M = sorted(((x.element, x.gain) for x in sample if x.gain is not None), key=lambda x: -x[1])
    gains = ", with the gains " + ", ".join(f"{gain:.6g}" for _, gain in M) if M else ""
    say(f"Learning: {len(sample)} of {counted(len(trace), 'arrival')} only watched", style="bold")
    say(
        f"  the sample is L = {braces(x.element for x in sample)}",
        f"  Greedy on L gives M = {braces(u for u, _ in M)}{gains}",
        "",
    )
    if len(sample) == len(trace):
        say("Selecting: no element is left", "", style="bold")
        return
    coin = "" if plan.monotone else f" with chance p = {float(plan.p):.4g}"
    padding = ", and the sample with weight 0" if plan.linear.knows_matroid and sample else ""
    say(f"Selecting, with {plan.linear.name} as Linear", style="bold")
    say(
        f"  An arrival u that Greedy accepts from M + u is a candidate{coin}.",
        "  A candidate weighs its gain, and any other element 0.",
        f"  Linear sees each arrival with its weight{padding}.",
        "",
    )
    headers = [">arrival", "u", "Greedy on M + u", "candidate", ">weight", "outcome"]
    say_table(headers, (_selecting_row(i, x) for i, x in enumerate(trace, 1) if not x.sampled))
    say()
