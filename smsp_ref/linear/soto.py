"""Soto's rules for column-sparse linear matroids and for cographic matroids."""

from __future__ import annotations

from collections import deque
from collections.abc import Hashable

from ..kinds import is_unchanged
from ..matroids.base import Matroid
from ..matroids.classes import nonzero_rows
from ..matroids.graphs import CographicMatroid, Edges, cycle_signatures, rooted_forest
from ..matroids.memory import remembered
from ..oracles import Element, Value
from .base import Guarantee
from .dynkin import BlockSecretaries


class SotoSparse(BlockSecretaries):
    """Shuffles the rows, and gives each column to its first non-zero row."""

    name = "soto-sparse"
    matroids = "k-sparse linear"
    guarantee = Guarantee(alpha="k*e", q="1/e", source="arXiv:1007.2152v1, Theorem 5.4")
    thinned = True

    @classmethod
    def accepts(cls, matroid: Matroid) -> bool:
        return nonzero_rows(matroid) is not None

    @classmethod
    def parameter(cls, name: str, matroid: Matroid) -> Value:
        """k: the most non-zero entries in one column."""
        return max([1, *map(len, (nonzero_rows(matroid) or {}).values())])

    def draw_blocks(self) -> dict[Element, Hashable]:
        supports = nonzero_rows(self.matroid) or {}
        order = self.chance.shuffled(sorted(set().union(*supports.values())))
        position = {row: i for i, row in enumerate(order)}
        return {u: min(rows, key=position.__getitem__) for u, rows in supports.items() if rows}


class SotoCographic(BlockSecretaries):
    """In each component, picks one of three bases that cover the series classes."""

    name = "soto-cographic"
    matroids = "cographic"
    # An element of the optimum is the best of its class, which is picked with chance at least 1/3.
    guarantee = Guarantee(alpha="3*e", kind="probability", source="arXiv:1007.2152v1, Theorem 5.1")

    @classmethod
    def accepts(cls, matroid: Matroid) -> bool:
        return is_unchanged(matroid, CographicMatroid)

    def draw_blocks(self) -> dict[Element, Hashable]:
        signatures, covers = _covers(self.matroid)
        picked = {series for bases in covers for series in self.chance.pick(bases)}
        return {u: signatures[u] for u in self.matroid.elements if signatures[u] in picked}


@remembered
def _covers(matroid: CographicMatroid) -> tuple[dict[Element, int], list[list[list[int]]]]:
    """Each edge's series class, and three covering bases for each 2-edge-connected component.

    An edge's cycle signature is its column in a binary matrix that represents the matroid, so a
    series class is one non-zero vector.
    """
    signatures = cycle_signatures(matroid.edges)
    bridgeless = {u: ends for u, ends in matroid.edges.items() if signatures[u]}
    classes = ([signatures[u] for u in part] for part in _components(bridgeless))
    return signatures, [_three_bases(list(dict.fromkeys(vectors))) for vectors in classes]


def _components(edges: Edges) -> list[list[Element]]:
    root: dict[Hashable, Hashable] = {}
    for v, (_, parent) in rooted_forest(edges, [a for a, _ in edges.values()]).items():
        root[v] = root.get(parent, parent)
    parts: dict[Hashable, list[Element]] = {}
    for u, (a, _) in edges.items():
        parts.setdefault(root.get(a, a), []).append(u)
    return list(parts.values())


def _circuit(independent: list[int], vector: int) -> list[int] | None:
    """The members that sum to the vector over GF(2), or None if it is outside their span."""
    rows: dict[int, tuple[int, int]] = {}
    for j, row in enumerate([*independent, vector]):
        used = 1 << j
        while row.bit_length() in rows:
            other, others = rows[row.bit_length()]
            row, used = row ^ other, used ^ others
        if not row:
            return [member for i, member in enumerate(independent) if used >> i & 1]
        rows[row.bit_length()] = (row, used)
    return None


def _three_bases(vectors: list[int]) -> list[list[int]]:
    """Edmonds' matroid partitioning, which succeeds as the graph is 3-edge-connected."""
    parts: list[list[int]] = [[], [], []]
    for vector in vectors:
        _insert(parts, vector)
    for part in parts:
        for vector in vectors:
            if _circuit(part, vector) is None:
                part.append(vector)
    return parts


def _insert(parts: list[list[int]], new: int) -> None:
    """Place `new` along a shortest chain of exchanges."""
    pushed_by: dict[int, tuple[int, list[int]]] = {}
    queue = deque([new])
    while True:
        x = queue.popleft()
        for part in (part for part in parts if x not in part):
            circuit = _circuit(part, x)
            if circuit is None:
                part.append(x)
                while x != new:
                    pusher, home = pushed_by[x]
                    home[home.index(x)] = pusher
                    x = pusher
                return
            for y in (y for y in circuit if y not in pushed_by):
                pushed_by[y] = (x, part)
                queue.append(y)
