"""Each kind of function from its definition, and a generator of it."""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from operator import or_
from typing import NamedTuple

import smsp_ref
from smsp_ref.oracles import Element, Subset, Value, ValueOracle

from ..size_ladder import Draft


class Function(NamedTuple):
    built_in: ValueOracle
    plain: ValueOracle


Generator = Callable[[Draft], Function]


def _count(draft: Draft) -> int:
    """The length of a list: short, but now and then as long as the input."""
    return draft.rng.randint(0, draft.n if draft.rng.random() < 3 / (draft.n + 10) else 4)


def _unweighted(draft: Draft) -> float:
    """The share of weights to leave at their default of 1, which would swamp a tiny float."""
    return 0 if isinstance(draft.value(), float) else draft.rng.choice([0, 0.2, 1])


def linear(draft: Draft) -> Function:
    w = draft.notes["linear"] = {u: draft.value() for u in draft.elements}
    return Function(smsp_ref.LinearFunction(w), lambda S: sum(w[u] for u in S))


def largest(draft: Draft) -> Function:
    w = draft.notes["max"] = {u: draft.value() for u in draft.elements}
    return Function(smsp_ref.MaxFunction(w), lambda S: max((w[u] for u in S), default=0))


def coverage(draft: Draft, weighted: bool = True) -> Function:
    rng, items, share = draft.rng, draft.names(draft.n + 2), _unweighted(draft) if weighted else 1
    covers = {u: rng.choices(items, k=_count(draft)) for u in draft.elements}
    w = {x: draft.value() for x in items if rng.random() >= share}
    draft.notes["coverage"] = covers, w
    return Function(
        smsp_ref.CoverageFunction({u: iter(xs) for u, xs in covers.items()}, w or None),
        lambda S: sum(w.get(x, 1) for x in set().union(*map(covers.__getitem__, S))),
    )


def bits_covered(draft: Draft) -> Function:
    """A plain callable that is quick enough for n² calls."""
    items = [1 << i for i in range(draft.n)]
    bits = draft.notes["bits"] = {u: sum(draft.rng.sample(items, 12)) for u in draft.elements}
    return Function(f := lambda S: reduce(or_, map(bits.__getitem__, S), 0).bit_count(), f)


def cut(draft: Draft) -> Function:
    rng, share, directed = draft.rng, _unweighted(draft), draft.rng.random() < 0.5
    edges: list[tuple[Element, ...]] = [
        (u, v) if rng.random() < share else (u, v, draft.value())
        for u in draft.elements
        for v in rng.choices(draft.elements, k=_count(draft))
    ]
    draft.notes["directed cut" if directed else "cut"] = edges

    arcs: dict[Element, list[tuple[Element, Value]]] = {u: [] for u in draft.elements}
    for u, v, *weight in edges:
        for tail, head in [(u, v)] if directed else [(u, v), (v, u)]:
            arcs[tail].append((head, weight[0] if weight else 1))

    def value(S: Subset) -> Value:
        return sum(weight for u in S for v, weight in arcs[u] if v not in S)

    options = {"directed": True} if directed else {}
    return Function(smsp_ref.CutFunction(iter(edges), **options), value)


def facilities(draft: Draft, clients: int = 12) -> Function:
    rows = {u: [draft.value() for _ in range(min(clients, 2 * draft.n**2))] for u in draft.elements}
    draft.notes["facility location"] = rows
    columns = [dict(zip(rows, column, strict=True)) for column in zip(*rows.values(), strict=True)]
    return Function(
        smsp_ref.FacilityLocationFunction({u: iter(row) for u, row in rows.items()}),
        lambda S: sum(max(map(column.__getitem__, S), default=0) for column in columns),
    )


def with_costs(draft: Draft) -> Function:
    """A sum with a constant, a signed linear term, and a term that is a plain callable."""
    costs = draft.notes["costs"] = {u: -draft.value() for u in draft.elements}
    constant = -sum(costs.values())
    unit = draft.notes["value of each of the first ten"] = draft.value()

    def first_ten(S: Subset) -> Value:
        return unit * min(len(S), 10)

    covered = coverage(draft)
    terms: list[ValueOracle] = [covered.built_in, smsp_ref.LinearFunction(costs), first_ten]
    return Function(
        smsp_ref.SumFunction(iter(terms), constant),
        lambda S: constant + covered.plain(S) + sum(costs[u] for u in S) + first_ten(S),
    )
