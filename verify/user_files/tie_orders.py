"""A user's Greedy under other tie orders. In the sweeps the smaller element always wins a tie, so
they would pass a Greedy that ignores the order it is given."""

from __future__ import annotations

from dataclasses import replace
from itertools import permutations

from smsp_ref import FixedTies, greedy

from ..language.case import Case, model_of
from ..language.claim import Claim, Part
from ..language.relations import Relations, equal

_EVERY_ORDER_UP_TO = 4


def _breaks_ties_as_told(case: Case) -> Relations:
    E, own = sorted(case.E), model_of(case).code.greedy
    few = [(*order[i:], *order[:i]) for order in (E, E[::-1]) for i in range(case.n)]
    for order in permutations(E) if case.n <= _EVERY_ORDER_UP_TO else few:
        oracles = case.f, case.independent, FixedTies(order)
        winners_first = " > ".join(str(model_of(case).instance.labels[u]) for u in order)
        yours, papers = frozenset(own(list(E), *oracles)), frozenset(greedy(E, *oracles))
        yield equal(yours, papers, tie_order=winners_first)


def under_other_tie_orders(claim: Claim) -> Claim:
    """The claim that compares Greedy's solution with the paper's, with one more check."""
    note = f"every tie order up to n = {_EVERY_ORDER_UP_TO}, and 2n of them beyond"
    part = Part(_breaks_ties_as_told, note, sizes=claim.parts[0].sizes)
    return replace(claim, parts=[*claim.parts, part])
