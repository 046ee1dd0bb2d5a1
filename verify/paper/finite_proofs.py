"""How each claim is proved for every function, and up to which n at the three levels.

Linear programs do it where they leave a certificate, which can be checked with no solver, and
where there is no proof for every n. The rest follows from that proof.
"""

from __future__ import annotations

from ..language.claim import Check, Part, Proof
from . import finite_steps as steps

_FOLLOWS = "follows from the proof for every n"
_CHAIN = "g is bounded by a linear function that is exact on a chain, and that has the right mean"


def _in_steps(
    sizes: tuple[int, int, int], how: str, *checks: Check, monotone: bool = False
) -> Proof:
    parts = [Part(check, monotone=monotone) for check in checks]
    return Proof(sizes, parts, f"{_FOLLOWS}; the certificate shows that {how}")


def _from_every_n(ids: str, sizes: tuple[int, int, int]) -> dict[str, Proof]:
    return dict.fromkeys(ids.split(), Proof(sizes, (), _FOLLOWS))


FINITE_PROOFS = {
    **_from_every_n("1.1 1.2 1.4 1.5 1.6 4.10 4.13 4.14 A.6 A.7 C.1 C.2 C.3 C.4", (3, 5, 5)),
    **_from_every_n("4.6 A.3", (4, 5, 6)),
    **_from_every_n("4.8 4.9 A.4 A.5", (4, 5, 7)),
    **_from_every_n("4.4 4.5 4.7 A.2", (4, 6, 7)),
    "2.1": Proof((4, 5, 7), cone="any"),
    "2.2": Proof((3, 5, 5)),
    "2.3": _in_steps(
        (4, 5, 7), _CHAIN, steps.f_lies_above_its_chain, steps.chain_at_equal_marginals
    ),
    "2.4": _in_steps(
        (4, 5, 7), _CHAIN, steps.f_lies_above_its_chain, steps.chain_at_falling_marginals
    ),
    "4.1": Proof((4, 5, 6)),
    "4.2": Proof((4, 5, 7)),
    "4.3": _in_steps(
        (4, 6, 7),
        "Greedy beats ∅ and each single element, and that the mean of these is enough",
        steps.greedy_beats_singles,
        steps.singles_are_enough,
    ),
    "4.8/order": Proof((4, 6, 7)),
    "4.11": Proof((4, 5, 6), cone="any"),
    "4.12": _in_steps((4, 5, 7), _CHAIN, steps.g_lies_below_its_chain),
    "4.15": _in_steps((4, 5, 6), "it holds for two sets", steps.two_parts_outweigh_their_union),
    "A.1": _in_steps(
        (4, 5, 6),
        "Greedy earns half of any independent set, and that a sample keeps its share",
        steps.greedy_is_half,
        steps.sample_keeps_its_share,
        monotone=True,
    ),
    "D.3": Proof((4, 5, 6)),
    "D.4": Proof((4, 5, 6)),
    "equivalence/steps": Proof((4, 6, 7)),
}
