"""How far the main check of each claim is swept. `language/sizes.py` gives the numbers."""

from __future__ import annotations

from ..language import sizes

_CLAIMS = {
    sizes.DETAILED: "4.6/conditioning 4.6/potential 4.8/charging B.5 B.6 B.7 B.8 equivalence/lazy",
    sizes.PROVED_IN_DETAIL: "1.1 1.2 1.4 1.5 1.6 4.7 4.9 4.10 4.13 4.14 A.5 A.6 A.7 "
    "1.1/sharp 1.2/sharp 1.4/sharp 1.4/varying 1.4/joint 1.5/sharp 1.6/sharp 4.5/sharp 4.6/sharp "
    "4.8/sharp 4.10/sharp A.1/sharp A.6/sharp B.6/sharp",
    sizes.FUNCTIONS: "2.1 2.2 4.11 4.15",
    sizes.COUPLINGS: "4.1 C.1 C.3 C.4",
    sizes.PAIRS: "C.2",
    sizes.STREAMS: "3.3 equivalence equivalence/coupled equivalence/middle",
    sizes.DETERMINISTIC: "4.2",
    sizes.EXCHANGES: "4.2/exchange D.3 D.4",
    sizes.ORDERS: "D.1",
    sizes.WEIGHTED: "A.8 D.2",
    sizes.WEIGHTED_PRODUCTS: "1.3/union 1.6/thinning 3.2",
    sizes.PARTITIONS: "B.1 B.2 B.4",
    sizes.DISTRIBUTIONS: "2.3 2.4 4.12",
    sizes.PRODUCTS: "1.3 1.4/partition",
}


def sizes_of(id: str) -> sizes.Sizes:
    """A claim that is not listed reads only the law of Simulated."""
    return next((named for named, ids in _CLAIMS.items() if id in ids.split()), sizes.EXPECTATIONS)
