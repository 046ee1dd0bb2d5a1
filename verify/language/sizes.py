"""How far each kind of check is swept at each level."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import Literal, NamedTuple, TypeAlias

from ..instances.families import Table, gallery, integer_tables, weight_gallery
from ..instances.instance import Instance
from ..instances.matroids import Ranks, free_matroid, labelled_matroids, unlabelled_matroids
from ..instances.sets import pulled_back

Level: TypeAlias = Literal["quick", "full", "deep"]
LEVELS: tuple[Level, ...] = ("quick", "full", "deep")
# The most elements of an instance in a spot check.
_SPOT_N = 3


def _both_ways(n: int) -> Sequence[Ranks]:
    classes = unlabelled_matroids(n)
    reverse = (bytes(pulled_back(ranks, range(n - 1, -1, -1))) for ranks in classes)
    return tuple(dict.fromkeys([*classes, *reverse]))


LABELLED = "every labelled matroid"
CLASSES = "every matroid up to isomorphism, in two labellings"
FREE = "the free matroid"
_MATROIDS: dict[str, Callable[[int], Sequence[Ranks]]] = {
    LABELLED: labelled_matroids,
    CLASSES: _both_ways,
    FREE: lambda n: [free_matroid(n)],
}
GALLERY = "the gallery of ten functions"
WEIGHTS = "four weight vectors"
TABLES = {bound: f"all integer tables up to {bound}" for bound in (1, 2, 3)}
_FAMILIES: dict[str, Callable[[int], Sequence[Table]]] = {
    GALLERY: gallery,
    WEIGHTS: weight_gallery,
    **{name: partial(integer_tables, bound=bound) for bound, name in TABLES.items()},
}


class Block(NamedTuple):
    """The product of some matroids and a family of functions, on n elements."""

    n: int
    matroids: str
    family: str


@lru_cache(maxsize=4)
def instances_of(block: Block) -> list[Instance]:
    tables = _FAMILIES[block.family](block.n)
    return [Instance(M, values) for M in _MATROIDS[block.matroids](block.n) for values in tables]


def describe(blocks: Iterable[Block]) -> str:
    sizes: dict[tuple[str, str], list[int]] = {}
    for block in sorted(blocks):
        sizes.setdefault((block.matroids, block.family), []).append(block.n)
    spans = {
        key: f"≤ {ns[-1]}" if ns[0] == 0 else f"= {str(ns)[1:-1]}" for key, ns in sizes.items()
    }
    return "; ".join(f"{matroids} × {family} (n {ns})" for (matroids, family), ns in spans.items())


class Extent(NamedTuple):
    """One level of one sizes: `tables[n]` bounds the integer tables, and the rest are sizes."""

    tables: tuple[int, ...]
    labelled: int
    classes: int
    sampled: int


@dataclass(frozen=True)
class Sizes:
    """`largest` is the most elements that the check takes from a user's own instance."""

    quick: Extent
    full: Extent
    deep: Extent
    largest: int
    matroids: str = LABELLED
    family: str = GALLERY
    #: Whether level full goes only as far as level quick would, if the claim is proved.
    is_costly: bool = False

    def extent(self, level: Level) -> Extent:
        return (self.quick, self.full, self.deep)[LEVELS.index(level)]

    def is_shortened_by_a_proof(self, level: Level) -> bool:
        return level == "quick" or (level == "full" and self.is_costly)

    def blocks(self, level: Level, *, proved: bool = False) -> list[Block]:
        """At level quick, a proved claim gets a spot check: one family, below the sampled size."""
        if proved and level == "quick":
            (sampled,) = self.sampled_sizes(level, proved=True)
            return [Block(n, self.matroids, self.family) for n in range(sampled)]
        tables, labelled, classes, _ = self._extent_for(level, proved)
        return sorted(
            [Block(n, self.matroids, TABLES[bound]) for n, bound in enumerate(tables)]
            + [Block(n, self.matroids, self.family) for n in range(labelled + 1)]
            + [Block(n, CLASSES, self.family) for n in range(labelled + 1, classes + 1)]
        )

    def sampled_sizes(self, level: Level, *, proved: bool = False) -> Sequence[int]:
        largest = self._extent_for(level, proved).sampled
        return [min(largest, _SPOT_N)] if proved and level == "quick" else range(1, largest + 1)

    def _extent_for(self, level: Level, proved: bool) -> Extent:
        return self.quick if proved and self.is_shortened_by_a_proof(level) else self.extent(level)


_SMALL, _MEDIUM, _LARGE = (2, 2, 2), (3, 3, 3, 1), (3, 3, 3, 2)

#: One run of Greedy for each case.
DETERMINISTIC = Sizes(
    Extent((*_SMALL, 1), 4, 5, 6), Extent((*_LARGE, 1), 5, 6, 7), Extent((*_LARGE, 1), 6, 8, 8), 8
)
#: The same, with every chain of exchange sets.
EXCHANGES = Sizes(Extent(_SMALL, 3, 4, 5), Extent(_MEDIUM, 4, 6, 6), Extent(_LARGE, 5, 7, 7), 8)
#: A run for each choice of the sets L and F.
COUPLINGS = Sizes(Extent(_SMALL, 3, 3, 4), Extent(_MEDIUM, 3, 5, 5), Extent(_LARGE, 5, 6, 6), 6)
#: A run for each pair of runs of Greedy.
PAIRS = Sizes(Extent(_SMALL, 3, 3, 4), Extent(_MEDIUM, 3, 4, 4), Extent(_LARGE, 4, 5, 5), 6)
#: The law of Simulated.
EXPECTATIONS = Sizes(Extent(_SMALL, 3, 4, 5), Extent(_MEDIUM, 4, 5, 6), Extent(_LARGE, 5, 7, 7), 8)
#: The same with every step, or with a linear program for each outcome.
DETAILED = Sizes(Extent(_SMALL, 3, 3, 4), Extent(_MEDIUM, 3, 5, 5), Extent(_LARGE, 4, 5, 6), 6)
#: The same, where a proof for every n spares the gate its largest block.
PROVED_IN_DETAIL = replace(DETAILED, full=Extent(_MEDIUM, 3, 4, 5))
#: Every arrival order.
STREAMS = Sizes(Extent(_SMALL, 3, 3, 4), Extent(_MEDIUM, 3, 4, 4), Extent(_LARGE, 4, 5, 5), 5)
#: Every arrival order, times every built-in algorithm or every tie order.
PRODUCTS = Sizes(
    Extent((), 2, 2, 2), Extent(_SMALL, 2, 3, 3), Extent(_SMALL, 3, 3, 3), 4, is_costly=True
)
#: Statements about f alone.
FUNCTIONS = Sizes(
    Extent((*_SMALL, 1), 4, 4, 5), Extent((*_LARGE, 1), 6, 6, 6), Extent((3,) * 4, 7, 7, 7), 8, FREE
)
#: The same, with a linear program over the distributions on each set.
DISTRIBUTIONS = Sizes(
    Extent(_SMALL, 4, 4, 4), Extent(_MEDIUM, 5, 5, 5), Extent((*_LARGE, 1), 6, 6, 6), 6, FREE
)
#: Statements about a linear algorithm and its weights.
WEIGHTED = Sizes(
    Extent((), 3, 3, 3), Extent((), 3, 4, 4), Extent((), 4, 4, 4), 5, family=WEIGHTS, is_costly=True
)
#: The same, for every built-in algorithm and every L.
WEIGHTED_PRODUCTS = Sizes(
    Extent((), 2, 2, 2), Extent((), 2, 3, 3), Extent((), 3, 3, 3), 3, family=WEIGHTS, is_costly=True
)
#: The same, for Algorithm 5 alone.
PARTITIONS = Sizes(
    Extent((), 4, 4, 5), Extent((), 5, 5, 5), Extent((), 6, 7, 7), 8, family=WEIGHTS, is_costly=True
)
#: Statements about the order in which a linear algorithm is fed, whatever the matroid.
ORDERS = Sizes(Extent((), 4, 4, 4), Extent((), 5, 5, 5), Extent((), 6, 6, 5), 6, FREE, WEIGHTS)
