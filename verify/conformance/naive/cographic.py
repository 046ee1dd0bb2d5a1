"""Soto's rule for cographic matroids, whose three bases the source leaves open."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from smsp_ref.oracles import Element

from .linear import Stream, Taken, in_blocks
from .matroids import Cuts


def series_classes(graph: Cuts) -> dict[Element, frozenset[Element]]:
    """For each edge that is no bridge, the fundamental cycles that pass through it."""
    forest = graph.dual.basis(list(graph.edges))
    around: dict[Hashable, list[tuple[Element, Hashable]]] = {v: [] for v in graph.dual.number}
    for u in forest:
        a, b = graph.edges[u]
        around[a].append((u, b))
        around[b].append((u, a))
    to_root: dict[Hashable, frozenset[Element]] = {}
    for root in around:
        walk = [(root, frozenset[Element]())]
        for v, path in walk:
            if v not in to_root:
                to_root[v] = path
                walk += [(b, path | {u}) for u, b in around[v] if b not in to_root]
    cycles: dict[Element, set[Element]] = {}
    for e in graph.edges.keys() - set(forest):
        a, b = graph.edges[e]
        for u in (to_root[a] ^ to_root[b]) | {e}:
            cycles.setdefault(u, set()).add(e)
    return {u: frozenset(cycles[u]) for u in graph.edges if u in cycles}


def soto_cographic(stream: Stream, bases: Sequence[Sequence[Element]]) -> Taken:
    """Each 2-edge-connected component picks one of the bases, and runs the rule in its classes."""
    graph = stream.matroid
    assert isinstance(graph, Cuts)
    series = series_classes(graph)
    tree = graph.dual.trees(list(series))
    component = {u: tree[graph.edges[u][0]][0] for u in series}
    picks = {c: stream.chance.below(3) for c in dict.fromkeys(component.values())}
    picked = {series[u] for j, B in enumerate(bases) for u in B if picks[component[u]] == j}
    return in_blocks(stream, {u: cycles for u, cycles in series.items() if cycles in picked})
