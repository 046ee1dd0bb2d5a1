"""Which classes a matroid is known to lie in, and its presentation as a member of each."""

from __future__ import annotations

from collections.abc import Hashable
from functools import cache
from itertools import combinations

from ..kinds import is_unchanged
from ..oracles import Element, Subset, fit_chain
from .base import Matroid, basis_of, rank_of
from .graphs import GraphicMatroid
from .laminar import LaminarMatroid, PartitionMatroid
from .memory import remembered
from .transversal import Neighbors, TransversalMatroid
from .vectors import LinearMatroid, supports

# Recognising a laminar matroid from its oracle lists all its circuits.
MAX_RECOGNISED = 10


@remembered
def is_unitary_partition(matroid: Matroid) -> bool:
    """Whether, loops aside, a set is independent exactly if it has no two parallel elements."""
    if is_unchanged(matroid, PartitionMatroid):
        return all(capacity <= 1 or capacity >= len(S) for S, capacity in matroid.sets)
    basis = basis_of(matroid.elements, matroid)
    room = fit_chain(matroid)
    for b in basis:
        room.add(b)

    def is_loop_or_parallel(u: Element) -> bool:
        i = room.spanned_at(u, len(basis))
        return not matroid(frozenset([u, *basis[max(i - 1, 0) : i]]))

    chosen = set(basis)
    return all(u in chosen or is_loop_or_parallel(u) for u in matroid.elements)


@remembered
def is_laminar(matroid: Matroid) -> bool:
    """Whether the matroid is known to be laminar: circuits that meet have nested closures."""
    if is_unchanged(matroid, LaminarMatroid) or is_unitary_partition(matroid):
        return True
    E = matroid.elements
    if len(E) > MAX_RECOGNISED:
        return False
    independent = cache(matroid.__call__)
    closures: dict[Subset, Subset] = {}
    for size in range(1, rank_of(matroid) + 2):
        for C in map(frozenset, combinations(E, size)):
            if not independent(C) and all(independent(C - {u}) for u in C):
                spanning = C - {next(iter(C))}
                closures[C] = C | {u for u in E if not independent(spanning | {u})}
    return all(
        closures[C] <= closures[D] or closures[D] <= closures[C]
        for C, D in combinations(closures, 2)
        if C & D
    )


@remembered
def bipartite_graph(matroid: Matroid) -> Neighbors | None:
    """A presentation as a transversal matroid, if its kind gives one."""
    if is_unchanged(matroid, TransversalMatroid):
        return matroid.neighbors
    if not is_unchanged(matroid, PartitionMatroid):
        return None
    neighbors: dict[Element, tuple[Hashable, ...]] = {u: (("own", u),) for u in matroid.elements}
    for j, (S, capacity) in enumerate(matroid.sets):
        slots = tuple((j, slot) for slot in range(min(capacity, len(S))))
        neighbors.update(dict.fromkeys(S, slots))
    return neighbors


@remembered
def nonzero_rows(matroid: Matroid) -> dict[Element, tuple[int, ...]] | None:
    """The support of each column in a matrix that represents the matroid, if its kind gives one."""
    if is_unchanged(matroid, LinearMatroid):
        return supports(matroid)
    if is_unchanged(matroid, GraphicMatroid):
        number = matroid.vertex_numbers
        return {u: () if a == b else (number[a], number[b]) for u, (a, b) in matroid.edges.items()}
    return None
