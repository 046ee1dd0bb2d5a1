"""Algorithms 2, 4, 6, 8 and 9, against a second reading."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction

import smsp_ref
from smsp_ref import Chance
from smsp_ref.oracles import Element, Subset

from ..language.claim import Twin
from .facts import Facts, code_claim, same, sampled
from .generators import LITERAL, Arguments, remembered, shown, spy_for
from .naive.reduction import Placing
from .recorded_chance import Tape
from .size_ladder import Draft, Inputs, reach

_NAMES = ("simulated", "monotone_simulated", "middle", "coupled_simulated", "coupled_online")


def _placing(name: str, chance: Chance, p: Fraction, r: Fraction, L: Subset, F: Subset) -> Placing:
    coin = chance.coin

    def algorithm_2(u: Element, fits: bool) -> str:
        if fits:
            return "M" if coin(r) else "N" if coin(p) else "N_0"
        return "N_0" * coin(1 - r)

    def algorithm_4(u: Element, fits: bool) -> str:
        return ("M" if coin(p) else "N") if fits else "N_0" * coin(1 - p)

    def algorithm_6(u: Element, fits: bool) -> str:
        return ("M" if coin(1 / (1 + p)) else "N") if coin((1 + p) / 2) and fits else ""

    def algorithm_9(u: Element, fits: bool) -> str:
        return "M" * fits if u in L else "N" if fits and u in F else "N_0"

    # Algorithm 8 ends as Algorithm 9 does, by Appendix C.
    readings: list[Callable[[Element, bool], str]] = [algorithm_2, algorithm_4, algorithm_6]
    return dict(zip(_NAMES, readings, strict=False)).get(name, algorithm_9)


def _compare(name: str, draft: Draft, most: int | None) -> Facts:
    given, tape, E = Arguments(draft, name == "monotone_simulated"), Tape(draft.rng), draft.elements
    coupled, knows = name.startswith("coupled"), name != "middle" and draft.rng.random() < 0.3
    own_ties = coupled or draft.rng.random() < 0.5
    linear, wanted, started = spy_for(draft, knows)
    L, F = frozenset(draft.part(0.5)), frozenset(draft.part(0.7))
    draft.notes |= {"L": L, "F": F} if coupled else {}
    rest = (linear, L, F) if coupled else (given.p,) if name == "middle" else (linear, given.p)
    options = given.options(tape, own_ties, takes_rate=name == "simulated")
    run = getattr(smsp_ref, name)(iter(E), remembered(given.f), given.independent, *rest, **options)

    replay, problem = tape.replay(), given.problem
    if not own_ties:
        problem = problem._replace(priority={u: replay.priority() for u in E})
    steps = problem.loop(E, _placing(name, replay, given.p, given.rate, L, F))
    M, N, N_0 = ({u for u, place, _ in steps[:most] if place == x} for x in ("M", "N", "N_0"))
    if name == "middle":
        yield same("the M of middle", run[0], M)
        yield same("the N of middle", run[1], N)
    else:
        w, live = {u: gain if u in M or u in N else 0 for u, _, gain in steps}, N | N_0
        if name == "coupled_online":
            order = [u for u in E if u in live]
            w = {u: w[u] for u in order}
        else:
            order = replay.shuffled(u for u in w if u in live)
        expected = {"M": M, "N": N, "N_0": N_0, "w": w, "output": N & wanted}
        yield same(f"the result of {name}", run._asdict(), expected)
        if knows:  # The wrapper's picks come between those of the shuffle.
            order = [u for spy in started for u, _ in spy.offers if u in live]
        known = [u for u in E if knows and u not in live]
        yield from shown(started, {u: w[u] for u in order}, known, problem, tape)
    if not knows:
        yield same(f"the record of the draws of {name}", tape.draws, replay.draws)


def offline_agrees(inputs: Inputs, most: int | None = None) -> Facts:
    """Given the same draws, Algorithms 2, 4, 6, 8 and 9 end as a second reading of them does."""
    for name in _NAMES:
        for draft in inputs.drafts(LITERAL):
            yield from _compare(name, draft, most)


CLAIMS = [
    code_claim(
        "offline",
        Twin("the loop stops after 200 elements", most=200),
        sampled(offline_agrees, reach(LITERAL)),
    )
]
