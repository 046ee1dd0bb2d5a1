"""Each kind of matroid against its definition."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from random import Random

from smsp_ref import BasesMatroid, GraphicMatroid, LinearMatroid, UniformMatroid
from smsp_ref.oracles import Element, IndependenceOracle, Subset, fit_chain

from ..language.claim import Twin
from .facts import Facts, code_claim, listed, refuses, same, sampled
from .naive import matroids as kinds
from .naive.matroids import Capacities, Columns, Cuts, Forests, Matchable, Plain
from .size_ladder import LADDER, SMALL, TINY, Inputs, Size, brief, reach


def _compare(
    oracle: IndependenceOracle, plain: Plain, order: Sequence[Element], rng: Random, on: str = ""
) -> Facts:
    chain, other, basis = fit_chain(oracle), fit_chain(oracle), list[Element]()
    expected = plain.basis(order)
    for position, u in enumerate(order):
        if rng.random() * len(order) < 6:
            v, i = rng.choice(order[position:]), rng.randint(0, len(basis))
            what = f"whether {v!r} fits with the first {i} of the chain {brief(basis)}"
            yield same(what, chain.fits(v, i), plain([*basis[:i], v]), on)
        if chain.fits(u, len(basis)) and not chain.is_full():
            chain.add(u)
            basis.append(u)
    yield same(f"the basis that a chain finds along {brief(order)}", basis, expected, on)
    fit = [u for u in order[-8:] if other.fits(u, 0)]
    yield same("what fits in a second chain", fit, [u for u in order[-8:] if plain([u])], on)
    yield same(f"whether {brief(basis)} is independent", oracle(frozenset(basis)), True, on)
    inside = set(basis)
    others = [u for u in order if u not in inside]
    for u in [*rng.sample(others, min(len(others), 4)), *others[-1:]]:
        # u displaces the last member of its circuit, so it fits up to there and no further.
        after = set(plain.basis([u, *basis]))
        spanned = next((i for i, v in enumerate(basis, 1) if v not in after), 0)
        what = f"the shortest prefix of {brief(basis)} that spans {u!r}"
        yield same(what, chain.spanned_at(u, len(basis)), spanned, on)
        for i in range(max(spanned - 1, 0), spanned + 1):
            found = chain.fits(u, i), oracle(frozenset([u, *basis[:i]]))
            what = f"whether, to the chain and the oracle, {u!r} fits with {i} of {brief(basis)}"
            yield same(what, found, (i < spanned,) * 2, on)
    for u in basis[-1:]:
        found_at = chain.spanned_at(u, len(basis) - 1)
        yield same(f"the prefix that spans the last of {brief(basis)}", found_at, len(basis), on)


def matroids_agree(inputs: Inputs, largest_rank: int | None = None) -> Facts:
    """Each kind of matroid has the independent sets and the rank of its definition, and its
    incremental form answers alike about every prefix."""
    for generator, sizes in [
        (kinds.uniform, [*LADDER, Size(600, 300)]),
        (kinds.partition, LADDER),
        (kinds.laminar, LADDER),
        (kinds.graphic, [*LADDER, Size(600, 300)]),
        (kinds.cographic, [*SMALL, Size(100, 24), Size(300, 70)]),
        (kinds.transversal, [*LADDER, Size(600, 300)]),
        (kinds.vectors, [*SMALL, Size(70, 20), Size(270, 36)]),
    ]:
        for draft in inputs.drafts(sizes):
            plain, order = kinds.drawn(draft, generator), draft.shuffled(draft.elements)
            matroid, rank = plain.built_in(), len(plain.basis(order))
            yield same("the ground set", list(matroid.elements), draft.elements)
            yield same("the rank", matroid.rank, min(rank, largest_rank or rank))
            yield from _compare(matroid, plain, order, draft.rng)
    for draft in inputs.drafts([*SMALL, Size(400, 280)]):
        plain = kinds.drawn(draft, kinds.graphic)
        yield from _compare(plain, plain, draft.elements, draft.rng)


def _extremes() -> Iterator[tuple[str, Plain]]:
    n = 300
    E, tiny = range(n), Fraction(1, 10**40)
    ring = {u: (u, (u + 1) % n) for u in E}
    yield "one long cycle", Forests(ring)
    yield "the cuts of one long cycle", Cuts(ring)
    yield "the cuts of many parallel edges", Cuts(dict.fromkeys(range(140), (0, 1)))
    pairs = [(i, i + 2**k) for k in range(9) for i in range(0, 512, 2 ** (k + 1))]
    yield "trees that merge in equal pairs", Forests(dict(enumerate([*pairs, (511, 0)])))
    yield "one long augmenting path", Matchable({**{u: (u, u + 1) for u in E}, n: [0], -1: [9]})
    yield "a complete bipartite graph", Matchable(dict.fromkeys(range(141), range(140)))
    nested = [(range(i + 1), i // 2 + 1) for i in range(140)]
    yield "deeply nested sets", Capacities(range(140), nested, "laminar")
    inner = [(range(0, i + 2), 1 if i == 70 else 140) for i in range(138)]
    yield "one tight set among many loose ones", Capacities(range(140), inner, "laminar")
    yield "many classes", Capacities(range(2 * n), [((2 * u, 2 * u + 1), 1) for u in E])
    hilbert = {u: [Fraction(1, u + i + 1) for i in range(16)] for u in range(18)}
    yield "a Hilbert matrix", Columns(hilbert)
    yield "nearly parallel columns", Columns({0: (1, 1), 1: (1, 1 + tiny), 2: (tiny, 0)})
    yield "huge entries", Columns({0: (2**70, 2**70 + 1), 1: (2**70 + 1, 2**70 + 2), 2: (1, 1)})
    last_rows = {u: [int(i == n - 1 - u % 20) for i in E] for u in range(22)}
    for field in ("Q", 2):
        yield f"long columns over {field}", Columns(last_rows, field)
    for prime in (2, 3, 257, 65537, 2**31 - 1, 999999999989):
        columns = {0: (1, prime - 1), 1: (prime - 1, 1), 2: (prime, 0), 3: (prime - 2, 1)}
        yield f"columns that are parallel only modulo {prime}", Columns(columns, prime)
    for prime in (2, 65537, 10**9 + 7, 2**31 - 1, 2**61 - 1):
        yield f"a determinant of {prime}", Columns({0: (1, 1), 1: (1, 1 + prime), 2: (0, 1)})


class _ShortForests(GraphicMatroid):
    longest = 3

    def __call__(self, S: Subset) -> bool:
        return len(S) <= self.longest and super().__call__(S)


def _own_answers(inputs: Inputs) -> Facts:
    path = _ShortForests({u: (u, u + 1) for u in range(20)})
    yield same("the rank of the forests with at most 3 edges", path.rank, 3)
    path.longest = 5
    yield same("their rank once 5 edges are allowed", path.rank, 5)


def _extreme_shapes(inputs: Inputs) -> Facts:
    for name, plain in _extremes():
        matroid = plain.built_in()
        yield from _compare(matroid, plain, matroid.elements, Random(0), name)
    room = fit_chain(UniformMatroid(range(300), 1))
    room.add(0)
    yield same(
        "whether a chain of rank 1 on 300 elements knows that it is full", room.is_full(), True
    )
    decimals = LinearMatroid({0: (0.1, 0.3), 1: (1, 3), 2: ("1/3", 1)})
    yield same("the rank of (0.1, 0.3), (1, 3) and (1/3, 1)", decimals.rank, 1)


def bases_agree(inputs: Inputs, colex: bool = True) -> Facts:
    """A matroid that is given by its bases, or by their revlex string, has just their subsets as
    independent sets, and a family that breaks the exchange axiom once is refused."""
    for draft in inputs.drafts([*TINY, *[Size(6, 3)] * 4, Size(9, 4), Size(13, 5)]):
        plain = kinds.drawn(draft, kinds.graphic, kinds.transversal, kinds.uniform)
        E = draft.elements
        rank = len(plain.basis(E))
        positions = list(combinations(range(draft.n), rank))
        if colex:
            positions.sort(key=lambda S: sum(2**i for i in S))
        sets = [[E[i] for i in S] for S in positions]
        marks = list(map(plain, sets))
        string = "".join("0*"[mark] for mark in marks)
        bases = [S for S, mark in zip(sets, marks, strict=True) if mark]
        for matroid in BasesMatroid.from_revlex(E, rank, string), BasesMatroid(E, iter(bases)):
            asked = [*sets[:20], *sets[-20:], *bases[-3:]]
            found = [S for S in asked if matroid(frozenset(S))]
            yield same("the bases among some sets", found, list(filter(plain, asked)))
            yield from _compare(matroid, plain, E, draft.rng)
    for n, rank in (5, 2), (12, 5), (30, 2):
        # Two missing bases that differ in one element break the axiom; one alone does not.
        every = list(combinations(range(n), rank))
        for family in every[2:], every[:-2]:
            what = f"the {rank}-subsets of {n} elements, from {family[0]} to {family[-1]},"
            yield refuses(what, lambda: BasesMatroid(range(n), family), ValueError, "exchange")  # noqa: B023
        relaxed = BasesMatroid(range(n), every[:-1])
        found_last = [relaxed(frozenset(S)) for S in every[-2:]]
        yield same(f"independence of the last two {rank}-subsets of {n}", found_last, [True, False])


CLAIMS = [
    code_claim(
        "matroids",
        Twin("no rank is above 256", largest_rank=256),
        sampled(matroids_agree, reach([*LADDER, Size(600, 300)])),
        listed(_extreme_shapes, "long paths and cycles, deep nesting, and ill-conditioned columns"),
        listed(_own_answers, "a subclass with answers of its own"),
    ),
    code_claim(
        "bases",
        Twin("the string lists the sets in lexicographic order", colex=False),
        sampled(bases_agree, "seeded matroids of up to 13 elements, and families of 790 bases"),
    ),
]
