"""A second reading of each linear algorithm, as a function of the whole order of arrival.

Where a source leaves a choice open, such as the roots of a forest, it is made as in smsp_ref.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache
from itertools import count
from typing import NamedTuple

from flint import fmpq

from smsp_ref import Chance, InverseE
from smsp_ref.oracles import Element, Value

from ...arithmetic.numbers import INVERSE_E
from .matroids import Capacities, Columns, Forests, Matchable, Plain

HALF = Fraction(1, 2)
Taken = Iterator[Element]


class Stream(NamedTuple):
    """`height` ranks the elements from light to heavy, with the ties broken by `ranking`."""

    matroid: Plain
    order: Sequence[Element]
    w: Mapping[Element, Value]
    height: Mapping[Element, int]
    ranking: Sequence[Element]
    chance: Chance

    def split(self, s: Fraction | InverseE) -> tuple[Sequence[Element], Sequence[Element]]:
        X = self.chance.binomial(len(self.order), s)
        return self.order[:X], self.order[X:]

    def heavy_first(self, S: Iterable[Element]) -> list[Element]:
        return sorted(S, key=self.height.__getitem__, reverse=True)

    def optimum(self, S: Iterable[Element]) -> list[Element]:
        return self.matroid.basis(self.heavy_first(S))

    def first_fit(self, candidates: Iterable[Element]) -> Taken:
        return iter(self.matroid.basis(list(candidates)))


def first_fit(stream: Stream) -> Taken:
    return stream.first_fit(u for u in stream.order if stream.w[u] > 0)


def success(n: int, r: int) -> Fraction:
    """The chance of taking the best of n by rejecting r, and then taking the first record."""
    if not r:
        return Fraction(1, n)
    harmonic = fmpq.harmonic(n - 1) - fmpq.harmonic(r - 1)
    return Fraction(r * int(harmonic.p), n * int(harmonic.q))


@cache
def cutoff(n: int) -> int:
    """The largest r that makes `success` greatest. It rises, and then falls."""
    return bisect_left(range(n), True, key=lambda r: success(n, r + 1) < success(n, r))


def dynkin(stream: Stream, thinned: bool = False) -> Taken:
    n, record = len(stream.order), -1
    for earlier, u in enumerate(stream.order):
        if stream.height[u] > record and stream.matroid([u]):
            if earlier >= cutoff(n):
                if not thinned or _survives_thinning(stream, earlier if record < 0 else 0):
                    yield u
                return
            record = stream.height[u]


def _survives_thinning(stream: Stream, loops_before: int) -> bool:
    n, coin = len(stream.order), stream.chance.coin
    if loops_before and not coin(Fraction(cutoff(n), loops_before)):
        return False
    return coin(InverseE(0, 1 / success(n, cutoff(n))))


def in_blocks(stream: Stream, block: Mapping[Element, Hashable], thinned: bool = False) -> Taken:
    arrivals: dict[Hashable, list[Element]] = {}
    for u in (u for u in stream.order if u in block):
        arrivals.setdefault(block[u], []).append(u)
    # Its coins are thrown in the order in which the blocks come to their choice.
    choices = {u: b for b, S in arrivals.items() for u in _record_after_cutoff(stream, S)}
    for u in (u for u in stream.order if u in choices):
        if not thinned or _survives_thinning(stream._replace(order=arrivals[choices[u]]), 0):
            yield u


def _record_after_cutoff(stream: Stream, S: Sequence[Element]) -> list[Element]:
    r = cutoff(len(S))
    bar = max((stream.height[u] for u in S[:r]), default=-1)
    return [u for u in S[r:] if stream.height[u] > bar][:1]


def ceiling_over_e(n: int) -> int:
    return bisect_left(range(n), True, key=lambda t: t >= n * INVERSE_E)


def partition(stream: Stream) -> Taken:
    assert isinstance(stream.matroid, Capacities)
    n, t = len(stream.order), ceiling_over_e(len(stream.order))
    X = t - 1 if stream.chance.coin(InverseE(t, -n)) else t
    seen: dict[Hashable, list[int]] = {}
    marked = set()
    for size_of_L, u in enumerate(stream.order):
        if not stream.matroid([u]):
            continue
        G = tuple(stream.matroid.holders[u]) or ("alone", u)
        rivals = seen.setdefault(G, [])
        if size_of_L >= X and G not in marked and stream.height[u] > max(rivals, default=-1):
            marked.add(G)
            if rivals or not size_of_L or stream.chance.coin(Fraction(X, size_of_L)):
                yield u
        rivals.append(stream.height[u])


def _bipartite(matroid: Plain) -> Mapping[Element, Sequence[Hashable]]:
    if isinstance(matroid, Matchable):
        return matroid.neighbors
    assert isinstance(matroid, Capacities)
    seats = {u: [(j, i) for i in range(c)] for j, (S, c) in enumerate(matroid.sets) for u in S}
    return {u: seats.get(u, [("alone", u)]) for u in matroid.elements}


def korula_pal(stream: Stream) -> Taken:
    neighbors, (sample, later) = _bipartite(stream.matroid), stream.split(HALF)
    price: dict[Hashable, int] = {}
    for u in stream.heavy_first(sample):
        for v in [v for v in neighbors[u] if v not in price][:1]:
            price[v] = stream.height[u]
    sold = set()
    for u in later:
        for v in [v for v in neighbors[u] if stream.height[u] > price.get(v, -1)][:1]:
            if v not in sold:
                sold.add(v)
                yield u


def korula_pal_graphic(stream: Stream) -> Taken:
    graph = stream.matroid
    assert isinstance(graph, Forests)
    side = 1 if stream.chance.coin(HALF) else 0
    ends = {u: sorted(graph.number[v] for v in edge) for u, edge in graph.edges.items()}
    return in_blocks(stream, {u: pair[side] for u, pair in ends.items() if pair[0] < pair[1]})


def supports(matroid: Plain) -> dict[Element, set[int]]:
    """The non-zero rows of each column; for a graph, in its incidence matrix over GF(2)."""
    if isinstance(matroid, Forests):
        number = matroid.number
        return {u: {number[a]} ^ {number[b]} for u, (a, b) in matroid.edges.items()}
    assert isinstance(matroid, Columns)
    return {u: {i for i, x in enumerate(xs) if x} for u, xs in matroid.entries.items()}


def soto_sparse(stream: Stream) -> Taken:
    rows_of = supports(stream.matroid)
    rows = stream.chance.shuffled(sorted({row for S in rows_of.values() for row in S}))
    first = {u: next(row for row in rows if row in S) for u, S in rows_of.items() if S}
    return in_blocks(stream, first, thinned=True)


def ma_tang_wang(stream: Stream) -> Taken:
    sample, later = stream.split(Fraction("0.842"))
    best = stream.optimum(sample)
    return stream.first_fit(u for u in later if u in stream.optimum([*best, u]))


def _improving(
    stream: Stream, s: Fraction | InverseE, zeros: bool = True
) -> Iterator[tuple[Element, list[Element]]]:
    """The later arrivals that lie in the optimum of all seen so far, each with that optimum."""
    sample, later = ([u for u in part if zeros or stream.w[u]] for part in stream.split(s))
    best = stream.optimum(sample)
    for u in later:
        if u in (best := stream.optimum([*best, u])):
            yield u, best


def improving_laminar(stream: Stream) -> Taken:
    return stream.first_fit(u for u, _ in _improving(stream, HALF))


def _partners(
    neighbors: Mapping[Element, Sequence[Hashable]], S: Sequence[Element]
) -> dict[Element, Hashable]:
    """Match each in turn, along the first of its shortest alternating paths."""
    owner: dict[Hashable, Element] = {}
    for u in S:
        paths: list[dict[Hashable, Element]] = [{}]
        reached: set[Hashable] = set()
        for path in paths:
            a = owner[next(reversed(path))] if path else u
            if free := [v for v in neighbors[a] if v not in owner]:
                owner |= path | {free[0]: a}
                break
            paths += [path | {v: a} for v in dict.fromkeys(neighbors[a]) if v not in reached]
            reached.update(neighbors[a])
    return {u: v for v, u in owner.items()}


def improving_transversal(stream: Stream) -> Taken:
    neighbors, used = _bipartite(stream.matroid), set()
    for u, best in _improving(stream, InverseE(0, 1), zeros=False):
        if (v := _partners(neighbors, best)[u]) not in used:
            used.add(v)
            yield u


def improving_graphic(stream: Stream) -> Taken:
    graph = stream.matroid
    assert isinstance(graph, Forests)
    heads: set[Hashable] = set()
    for u, best in _improving(stream, HALF):
        if heads.isdisjoint(graph.edges[u]):
            # Without u its tree falls in two, and the root is the first vertex of them all.
            tree = graph.trees([b for b in best if b != u])
            first = {v: min(map(graph.number.__getitem__, tree[v])) for v in graph.edges[u]}
            heads.add(max(first, key=first.__getitem__))
            yield u


def singla(stream: Stream, thinned: bool = False) -> Taken:
    def G(X: Iterable[Element]) -> set[Element]:
        return set(stream.optimum(X))

    sample, live = stream.split(HALF)
    waiting, arriving = stream.heavy_first(sample)[::-1], list(live)
    X = {u for u in sample if stream.w[u] > 0}
    basis, D = G(X), set[Element]()
    while arriving:
        is_live = stream.chance.coin(Fraction(len(arriving), len(arriving) + len(waiting)))
        e = arriving.pop(0) if is_live else waiting.pop(stream.chance.below(len(waiting)))
        if stream.w[e] > 0:
            # Leaving out an element beyond the basis changes no basis.
            after = G(basis | {e}) if is_live else G(X - {e}) if e in basis else basis
            if after & D == basis & D:
                X, basis, grew = X ^ {e}, after, len(after) > len(basis)
                if is_live and e in basis and (not (thinned and grew) or stream.chance.coin(HALF)):
                    yield e
        D.add(e)


def loglog(stream: Stream) -> Taken:
    """Algorithm 4 of its source. Loops are no part of the sample."""
    first, later = stream.split(HALF)
    if not later:
        return
    best = stream.optimum(first)
    if stream.chance.coin(HALF):
        bar = stream.height[best[0]] if best else -1
        yield from [u for u in later if stream.height[u] > bar and stream.matroid([u])][:1]
    elif best:
        yield from _in_buckets(stream._replace(order=later), stream.w[best[0]], 4 * len(best))


def _in_buckets(stream: Stream, W: Value, rho: int) -> Taken:
    """Algorithms 2 and 1 of that source."""

    def log(x: int) -> int:
        return next(k for k in count() if 2**k >= x)

    h, spans = 3 + log(rho), stream.matroid.spans
    tau = stream.chance.below(log(h + 1) + 1)
    delta, parity = stream.chance.below(2**tau), stream.chance.below(2)
    bucket = {
        u: next(i for i in count(1) if j <= 2**tau * i - delta)
        for u in stream.order
        if 8 * rho * stream.w[u] > W
        for j in range(1, h + 1)
        if W < 2 ** (h - j + 1) * stream.w[u] <= 2 * W
    }
    sample, later = stream.split(HALF)

    @cache
    def S_from(i: int) -> list[Element]:
        return stream.matroid.basis([u for u in sample if u in bucket and bucket[u] >= i])

    T: dict[int, list[Element]] = {i: [] for i in bucket.values() if i % 2 == parity}
    for e in (e for e in later if bucket.get(e) in T):
        i = bucket[e]
        if (i == 1 or spans(S_from(i - 1), e)) and not spans([*T[i], *S_from(i + 1)], e):
            T[i].append(e)
            yield e
