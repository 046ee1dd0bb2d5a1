"""Each kind of matroid from its definition, and a generator of it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from flint import fmpq, fmpq_mat, nmod_mat

import smsp_ref
from smsp_ref.oracles import Element

from ..size_ladder import Draft

Edges = Mapping[Element, tuple[Hashable, Hashable]]
Trees = dict[Hashable, list[Hashable]]


class Plain(ABC):
    @abstractmethod
    def built_in(self) -> smsp_ref.Matroid:
        """The same matroid, as the library has it."""

    @abstractmethod
    def basis(self, order: Sequence[Element]) -> list[Element]:
        """Those of these elements that the ones before them do not span."""

    def __call__(self, S: Collection[Element]) -> bool:
        return len(self.basis(list(S))) == len(S)

    def spans(self, S: Iterable[Element], u: Element) -> bool:
        return u not in self.basis([*S, u])


@dataclass
class Capacities(Plain):
    elements: Sequence[Element]
    sets: Sequence[tuple[Sequence[Element], int]]
    kind: str = "partition"

    def built_in(self) -> smsp_ref.Matroid:
        if self.kind == "uniform":
            return smsp_ref.UniformMatroid(iter(self.elements), self.sets[0][1])
        make = smsp_ref.LaminarMatroid if self.kind == "laminar" else smsp_ref.PartitionMatroid
        return make(iter(self.elements), iter(self.sets))

    @cached_property
    def holders(self) -> dict[Element, list[int]]:
        holders: dict[Element, list[int]] = {u: [] for u in self.elements}
        for j, (members, _) in enumerate(self.sets):
            for u in members:
                holders[u].append(j)
        return holders

    def basis(self, order: Sequence[Element]) -> list[Element]:
        left, basis = [capacity for _, capacity in self.sets], []
        for u in order:
            for j in self.holders[u]:
                if not left[j]:
                    break
            else:
                basis.append(u)
                for j in self.holders[u]:
                    left[j] -= 1
        return basis


@dataclass
class Forests(Plain):
    edges: Edges

    def built_in(self) -> smsp_ref.Matroid:
        return smsp_ref.GraphicMatroid(self.edges)

    @cached_property
    def number(self) -> dict[Hashable, int]:
        """The vertices are numbered as they first appear."""
        vertices = dict.fromkeys(v for ends in self.edges.values() for v in ends)
        return {v: i for i, v in enumerate(vertices)}

    def _grow(self, order: Sequence[Element]) -> tuple[list[Element], Trees]:
        tree, basis = Trees(), []
        for u in order:
            a, b = self.edges[u]
            large, small = tree.setdefault(a, [a]), tree.setdefault(b, [b])
            if large is not small:
                basis.append(u)
                if len(large) < len(small):
                    large, small = small, large
                large += small
                for v in small:
                    tree[v] = large
        return basis, tree

    def basis(self, order: Sequence[Element]) -> list[Element]:
        return self._grow(order)[0]

    def trees(self, S: Sequence[Element]) -> Trees:
        """Each vertex, with all that these edges connect it to."""
        return {v: [v] for v in self.number} | self._grow(S)[1]


@dataclass
class Cuts(Plain):
    edges: Edges

    def built_in(self) -> smsp_ref.Matroid:
        return smsp_ref.CographicMatroid(self.edges)

    @cached_property
    def dual(self) -> Forests:
        return Forests(self.edges)

    def basis(self, order: Sequence[Element]) -> list[Element]:
        # By duality: what a spanning forest leaves out, if it prefers these edges least.
        listed = set(order)
        others = [u for u in self.edges if u not in listed]
        forest = set(self.dual.basis([*others, *reversed(order)]))
        return [u for u in order if u not in forest]


@dataclass
class Matchable(Plain):
    neighbors: Mapping[Element, Sequence[Hashable]]

    def built_in(self) -> smsp_ref.Matroid:
        return smsp_ref.TransversalMatroid({u: iter(vs) for u, vs in self.neighbors.items()})

    def basis(self, order: Sequence[Element]) -> list[Element]:
        owner: dict[Hashable, Element] = {}
        tried: set[Hashable] = set()

        def match(u: Element) -> bool:
            for v in sorted(self.neighbors[u], key=owner.__contains__):
                if v not in tried:
                    tried.add(v)
                    if v not in owner or match(owner[v]):
                        owner[v] = u
                        return True
            return False

        basis = []
        for u in order:
            if match(u):
                basis.append(u)
                tried.clear()
        return basis


@dataclass
class Columns(Plain):
    columns: Mapping[Element, Sequence[int | Fraction]]
    field: int | str = "Q"

    def built_in(self) -> smsp_ref.Matroid:
        return smsp_ref.LinearMatroid(self.columns, self.field)

    @cached_property
    def entries(self) -> dict[Element, list[object]]:
        def entry(x: int | Fraction) -> object:
            if isinstance(self.field, int):
                return x.numerator * pow(x.denominator, -1, self.field) % self.field
            return fmpq(x.numerator, x.denominator) if x else 0

        return {u: list(map(entry, column)) for u, column in self.columns.items()}

    def basis(self, order: Sequence[Element]) -> list[Element]:
        rows = [self.entries[u] for u in order]
        if not rows or not rows[0]:
            return []
        matrix = fmpq_mat(rows) if self.field == "Q" else nmod_mat(rows, self.field)
        echelon, rank = matrix.transpose().rref()
        basis: list[Element] = []
        for j, u in enumerate(order):
            if len(basis) < rank and echelon[len(basis), j] != 0:
                basis.append(u)
        return basis


Generator = Callable[[Draft], Plain]


def _classes(draft: Draft, count: int) -> list[list[Element]]:
    """Disjoint sets of uneven sizes. A few elements lie in none."""
    classes: list[list[Element]] = [[] for _ in range(max(count, 1))]
    for u in draft.elements[draft.rank // 8 :]:
        classes[int(len(classes) * draft.rng.random() ** 2)].append(u)
    return classes


def uniform(draft: Draft) -> Capacities:
    return Capacities(draft.elements, [(draft.elements, draft.rank)], "uniform")


def rank_one(draft: Draft) -> Capacities:
    # With just two others, the first of them often comes after the whole sample.
    count = (draft.n, draft.n // 2, 2)[draft.number % 3]
    others, loops = draft.elements[:count], draft.elements[count:]
    return Capacities(draft.elements, [(loops, 0), (others, 1)])


def unitary(draft: Draft) -> Capacities:
    sets = [(S, int(draft.rng.random() < 0.9)) for S in _classes(draft, draft.rank)]
    return Capacities(draft.elements, sets)


def partition(draft: Draft) -> Capacities:
    large, *others = _classes(draft, 1 + draft.rank // 3)
    sets = [(large, (draft.rank + 1) // 2), *((S, draft.rng.randrange(4)) for S in others)]
    return Capacities(draft.elements, sets)


def laminar(draft: Draft) -> Capacities:
    rng, sets = draft.rng, []
    parts = [(draft.shuffled(draft.elements)[draft.rank // 8 :], draft.rank)]
    for members, capacity in parts:
        sets.append((members, capacity))
        if len(members) > 1 and capacity > 1:
            cut = rng.randrange(1, len(members))
            for S in members[:cut], members[cut:]:
                fair = capacity * len(S) // len(members)
                parts.append((S, min(fair + rng.randrange(3), capacity - 1)))
    return Capacities(draft.elements, draft.shuffled(sets), "laminar")


def _edges(draft: Draft, vertices: int) -> Edges:
    """Mostly between near vertices, which gives long paths, parallel edges, loops and bridges."""
    rng, names = draft.rng, draft.shuffled(draft.names(vertices))

    def edge() -> tuple[Hashable, Hashable]:
        a = rng.randrange(vertices)
        b = rng.choice([a + 1, a + 1, a + 1, a - 1, a + 2, rng.randrange(vertices), 0])
        return names[a], names[b % vertices]

    return {u: edge() for u in draft.elements}


def graphic(draft: Draft) -> Forests:
    return Forests(_edges(draft, draft.rank + 1))


def cographic(draft: Draft) -> Cuts:
    """Dense or cubic graphs, with edges cut into paths, and joined by bridges or not at all."""
    rng, edges = draft.rng, list(_edges(draft, 1 + draft.rank // 4).values())[: draft.rank // 2]
    for j, k in enumerate([draft.rank // 2, draft.rank // 6]):
        ring = [("ring", j, i) for i in range(2 * k)]
        across = draft.shuffled(ring)
        edges += [(ring[i - 1], v) for i, v in enumerate(ring)]
        edges += list(zip(across[::2], across[1::2], strict=True))
    edges = [*edges, (("ring", 0, 0), ("ring", 1, 0))][: draft.n]
    while len(edges) < draft.n:
        a, b = edges.pop(rng.randrange(len(edges)))
        edges += [(a, ("middle", len(edges))), (("middle", len(edges)), b)]
    return Cuts(dict(zip(draft.elements, draft.shuffled(edges), strict=True)))


def _support(draft: Draft) -> list[int]:
    """Mostly a few neighbouring rows, and now and then none or many."""
    rng, rank = draft.rng, draft.rank
    if not rank or rng.random() < 0.05:
        return rng.sample(range(rank), rng.choice([0, rng.randint(0, rank)]))
    start = rng.randrange(rank)
    return [(start + rng.randrange(4)) % rank for _ in range(rng.randint(1, 3))]


def transversal(draft: Draft) -> Matchable:
    vertices = draft.names(draft.rank)
    return Matchable({u: [vertices[i] for i in _support(draft)] for u in draft.elements})


def vectors(draft: Draft) -> Columns:
    rng = draft.rng
    fields: list[int | str] = ["Q", "Q", 2, 3, 1009, 2**31 - 1]
    entries: list[int | Fraction] = [1, 1, -1, 2, 3, Fraction(1, 5), Fraction(-2, 7)]
    supports = {u: _support(draft) for u in draft.elements}
    rows = range(draft.rank)
    columns = {u: [rng.choice(entries) if i in S else 0 for i in rows] for u, S in supports.items()}
    return Columns(columns, rng.choice(fields))


def drawn(draft: Draft, *generators: Generator) -> Plain:
    """A matroid from one of the generators, which take turns."""
    # Among the many small inputs they shift, so that each meets every kind of number.
    turn = draft.number + draft.number // 6 * (draft.n <= 40)
    matroid = draft.notes["matroid"] = generators[turn % len(generators)](draft)
    return matroid
