"""How many instances the search for a counterexample to one claim may try."""

from __future__ import annotations

from ...language import sizes
from ...language.claim import Claim
from ...language.sizes import LEVELS, Level

# At the three levels. The cheaper a check is, the more it gets.
_BY_SIZES = {
    sizes.DETERMINISTIC: (300, 600, 5000),
    sizes.EXCHANGES: (100, 200, 2000),
    sizes.EXPECTATIONS: (50, 80, 500),
    **dict.fromkeys([sizes.DETAILED, sizes.PROVED_IN_DETAIL], (24, 30, 200)),
    # These enumerate orders or couplings. They are slow, and nearly all identities, without slack.
    **dict.fromkeys(
        [sizes.STREAMS, sizes.COUPLINGS, sizes.WEIGHTED, sizes.WEIGHTED_PRODUCTS], (0, 0, 30)
    ),
}
_OTHERS = (20, 20, 60)
# A conjecture comes with few others, and is more likely to be false.
_CONJECTURE = (200, 600, 3000)


def effort(claim: Claim, level: Level) -> int:
    of_paper = _BY_SIZES.get(claim.parts[0].sizes, _OTHERS)
    return (_CONJECTURE if claim.kind == "Conjecture" else of_paper)[LEVELS.index(level)]
