"""Algorithm 10 against a second reading. That its order is uniform is Observation D.1."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction

from smsp_ref import Chance, FixedTies, PartialMSP, Setting
from smsp_ref.oracles import Element

from ..language.claim import Twin
from .facts import Facts, code_claim, same, sampled
from .generators import spy_for
from .recorded_chance import Tape
from .size_ladder import LADDER, Inputs, reach


def _mixed(
    L: Sequence[Element], arrivals: Sequence[Element], chance: Chance, most: int | None
) -> Iterator[Element]:
    waiting, arriving = list(L), list(arrivals)
    while waiting or arriving:
        share = Fraction(len(arriving), len(waiting) + len(arriving))
        has_coin = most is None or len(waiting) <= most
        if has_coin and chance.coin(share):
            yield arriving.pop(0)
        else:
            yield waiting.pop(chance.below(len(waiting)))


def wrapper_mixes(inputs: Inputs, most: int | None = None) -> Facts:
    """Algorithm 10 makes the draws that are printed, shows Linear each element once and in the
    order that they give, gives those of L the weight 0, and hands back Linear's answers."""
    for draft in inputs.drafts():
        E, tape = draft.elements, Tape(draft.rng)
        known = draft.notes["|L|"] = draft.rng.choice([draft.rng.randint(0, draft.n), draft.n // 2])
        L, w = E[:known], {u: draft.value() for u in E[known:]}
        linear, wanted, started = spy_for(draft)
        wrapper = PartialMSP(linear(Setting(draft.n, bool, tape, FixedTies(E))), iter(L))
        taken = [u for u in w if wrapper.offer(u, w[u])]
        yield same("what the wrapper takes", taken, [u for u in w if u in wanted])
        replay = tape.replay()
        offers = [(u, w.get(u, 0)) for u in _mixed(L, list(w), replay, most)]
        yield same("what Linear is offered", started[0].offers, offers)
        yield same("the record of the wrapper's draws", tape.draws, replay.draws)


CLAIMS = [
    code_claim(
        "wrapper",
        Twin("no coin is thrown while more than 256 known elements wait", most=256),
        sampled(wrapper_mixes, reach(LADDER)),
    )
]
