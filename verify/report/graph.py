"""A layout for the dependency graph: each claim stands to the right of those that it uses."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from graphlib import TopologicalSorter
from statistics import fmean
from typing import NamedTuple, TypeAlias

ROW, HEIGHT, LETTER, GAP = 30, 20, 6.7, 40
#: Gives the ids of the claims on which a claim rests.
Below: TypeAlias = Callable[[str], Sequence[str]]


class Node(NamedTuple):
    x: float
    y: float
    width: float


class Graph(NamedTuple):
    nodes: dict[str, Node]
    #: (the claim that is used, its user, an SVG path)
    edges: list[tuple[str, str, str]]
    width: float
    height: float


def _reached(ids: Iterable[str], below: Below) -> list[str]:
    found = list(dict.fromkeys(ids))
    for id in found:
        found.extend(used for used in below(id) if used not in found)
    return found


def _direct_uses(id: str, below: Below) -> list[str]:
    """Without those that another used claim already leads to."""
    implied = _reached((further for used in below(id) for further in below(used)), below)
    return [used for used in below(id) if used not in implied]


def _columns(uses: dict[str, list[str]], users: dict[str, list[str]]) -> list[list[str]]:
    order, column = list(TopologicalSorter(uses).static_order()), dict[str, int]()
    for id in order:
        column[id] = max((column[used] + 1 for used in uses[id]), default=0)
    last = max(column.values())
    for id in reversed(order):  # As close to its users as it can stand.
        column[id] = min((column[user] - 1 for user in users[id]), default=column[id] or last)
    columns = [[id for id in uses if column[id] == i] for i in range(last + 1)]
    for _ in range(8):  # Sorting by the mean height of the neighbours untangles the edges.
        for ids in columns:
            height = {id: (i + 0.5) / len(ids) for ids in columns for i, id in enumerate(ids)}
            pull = {id: fmean([height[x] for x in uses[id] + users[id]] or [2]) for id in ids}
            ids.sort(key=pull.__getitem__)
    return [ids for ids in columns if ids]


def layout(ids: Sequence[str], below: Below) -> Graph:
    """These claims, and all that they rest on."""
    uses = {id: _direct_uses(id, below) for id in _reached(ids, below)}
    columns = _columns(uses, {id: [user for user in uses if id in uses[user]] for id in uses})
    height, left, nodes = ROW * max(map(len, columns)), 2.0, {}
    for column in columns:
        widths = [14 + LETTER * len(id) for id in column]
        for i, (id, width) in enumerate(zip(column, widths, strict=True)):
            x = left + (max(widths) - width) / 2
            nodes[id] = Node(round(x), round(height * (i + 0.5) / len(column)), round(width))
        left += max(widths) + GAP

    def curve(a: Node, b: Node) -> str:
        middle = (a.x + a.width + b.x) / 2
        return f"M{a.x + a.width} {a.y}C{middle} {a.y} {middle} {b.y} {b.x} {b.y}"

    edges = [(used, id, curve(nodes[used], nodes[id])) for id in uses for used in uses[id]]
    return Graph(nodes, edges, round(left - GAP + 2), height)
