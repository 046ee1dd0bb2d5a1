"""Graphs and matrices for small matroids, for the linear algorithms that need one."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import combinations, product
from typing import Any, NoReturn

from smsp_ref import (
    LINEAR_ALGORITHMS,
    CographicMatroid,
    GraphicMatroid,
    Linear,
    LinearMatroid,
    Matroid,
    PartitionMatroid,
    TransversalMatroid,
)
from smsp_ref.kinds import is_unchanged
from smsp_ref.oracles import Element

from .matroids import Ranks, dual, size
from .names import Name, names_of
from .sets import mask_of, subsets

# Beyond this size, no graph or matrix is sought for a matroid that came without one.
MAX_SEARCHED = 7


class RankMatroid(Matroid):
    """The matroid on 0, …, n − 1 with this rank table. All claims share it, so it cannot change."""

    def __init__(self, ranks: Ranks) -> None:
        super().__init__(range(size(ranks)))
        self.independent_sets = tuple(
            S for S, r in zip(subsets(size(ranks)), ranks, strict=True) if r == len(S)
        )
        self._lookup = frozenset(self.independent_sets)

    def __call__(self, S: Iterable[int]) -> bool:
        return frozenset(S) in self._lookup

    def __setattr__(self, name: str, value: object) -> None:
        if "_lookup" in vars(self):
            self.__delattr__(name)
        super().__setattr__(name, value)

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"cannot change {name!r}: all claims share this matroid")


@lru_cache(maxsize=1024)
def rank_matroid(ranks: Ranks) -> RankMatroid:
    return RankMatroid(ranks)


def numbered(matroid: Matroid) -> Matroid | None:
    """The same presentation on the elements 0, …, n − 1, if it shows more than the oracle does."""
    number = {u: i for i, u in enumerate(matroid.elements)}

    def renamed(vertices: Mapping[Element, tuple[Hashable, ...]]) -> dict[int, tuple[Name, ...]]:
        names = names_of(v for row in vertices.values() for v in row)
        return {number[u]: tuple(map(names.__getitem__, row)) for u, row in vertices.items()}

    for kind in GraphicMatroid, CographicMatroid:
        if is_unchanged(matroid, kind):
            return kind(renamed(matroid.edges))
    if is_unchanged(matroid, TransversalMatroid):
        return TransversalMatroid(renamed(matroid.neighbors))
    if is_unchanged(matroid, LinearMatroid):
        return LinearMatroid({number[u]: c for u, c in matroid.columns.items()}, matroid.field)
    if is_unchanged(matroid, PartitionMatroid):
        sets = [([number[u] for u in S], capacity) for S, capacity in matroid.sets]
        return PartitionMatroid(number.values(), sets)
    return None


@lru_cache(maxsize=8192)
def presented(linear: type[Linear], ranks: Ranks) -> Matroid | None:
    """The matroid in the first form that the algorithm accepts, or None if it accepts none."""
    if linear.accepts(rank_matroid(ranks)):
        return rank_matroid(ranks)
    if linear in LINEAR_ALGORITHMS.values() and not linear.knows_matroid:
        return None  # It judges by the oracle alone, so no search for another form can help.
    if size(ranks) > MAX_SEARCHED:
        return None
    forms = (find(ranks) for find in (_matrix, _graph, _cograph, _bipartite))
    return next((form for form in forms if form is not None and linear.accepts(form)), None)


def _search(
    ranks: Ranks,
    build: Callable[[dict[int, Any]], Matroid],
    choices: Callable[[int], Iterable[Any]],
) -> Matroid | None:
    """Give each element in turn one of its choices, so that the matroid so far is right."""

    def extend(data: dict[int, Any]) -> Matroid | None:
        u = len(data)
        if u == size(ranks):
            return build(data)
        tests = [S | {u} for S in subsets(u) if ranks[mask_of(S)] == len(S)]
        for choice in choices(u):
            so_far = build(data | {u: choice})
            right = all(so_far(S) == (ranks[mask_of(S)] == len(S)) for S in tests)
            if right and (found := extend(data | {u: choice})):
                return found
        return None

    return extend({})


@lru_cache(maxsize=64)
def _graph(ranks: Ranks) -> Matroid | None:
    # A graphic matroid of rank r has a connected graph on r + 1 vertices.
    edges = [(0, 0), *combinations(range(ranks[-1] + 1), 2)]
    return _search(ranks, GraphicMatroid, lambda u: [(a, b) for a, b in edges if b <= 2 * u + 1])


def _cograph(ranks: Ranks) -> Matroid | None:
    graph = _graph(dual(ranks))
    return CographicMatroid(graph.edges) if isinstance(graph, GraphicMatroid) else None


@lru_cache(maxsize=64)
def _bipartite(ranks: Ranks) -> Matroid | None:
    # A transversal matroid of rank r has a presentation with r vertices.
    sides = sorted(map(sorted, subsets(ranks[-1])), key=len)
    return _search(ranks, TransversalMatroid, lambda u: sides)


@lru_cache(maxsize=64)
def _matrix(ranks: Ranks) -> Matroid | None:
    def columns(u: int, prime: int) -> Iterator[tuple[int, ...]]:
        before, after = ranks[(1 << u) - 1], ranks[(2 << u) - 1]
        heads = [(0,) * before + (1,)] if after > before else product(range(prime), repeat=before)
        return (head + (0,) * (ranks[-1] - after) for head in heads)

    def over(prime: int) -> Matroid | None:
        return _search(ranks, lambda data: LinearMatroid(data, prime), lambda u: columns(u, prime))

    return next(filter(None, map(over, (2, 3, 5))), None)
