"""Each kind against its definition, and its incremental form against plain calls."""

import random
from itertools import combinations, permutations

import networkx as nx
import pytest
import sympy

import smsp_ref as ref
from smsp_ref.functions.base import last_gains
from smsp_ref.oracles import fit_chain, gain_chain
from verify.instances.sets import subsets

E = range(6)
seeds = pytest.mark.parametrize("seed", range(12))


def components(edges, S):
    graph = nx.MultiGraph([edges[u] for u in S])
    graph.add_nodes_from(range(4))
    return nx.number_connected_components(graph)


def matroids(draws):
    edges = {u: (draws.randrange(4), draws.randrange(4)) for u in E}
    neighbors = {u: draws.sample(range(4), draws.randrange(3)) for u in E}
    columns = {u: [draws.randrange(-1, 2) for _ in range(3)] for u in E}
    sets = [(S, draws.randrange(4)) for S in ({0, 1}, {0, 1, 2, 3}, {4})]

    def within(sets):
        return lambda S: all(len(S & A) <= capacity for A, capacity in sets)

    def matchable(S):
        choices = permutations(range(4), len(S))
        return any(all(v in neighbors[u] for u, v in zip(S, vs, strict=True)) for vs in choices)

    def no_part_sums_to_zero_mod_2(S):
        parts = (A for A in subsets(6) if A and A <= S)
        return all(any(sum(columns[u][i] for u in A) % 2 for i in range(3)) for A in parts)

    return [
        (ref.UniformMatroid(E, 2), lambda S: len(S) <= 2),
        (ref.LaminarMatroid(E, sets), within(sets)),
        (ref.PartitionMatroid(E, sets[1:]), within(sets[1:])),
        (ref.GraphicMatroid(edges), lambda S: components(edges, S) == 4 - len(S)),
        (
            ref.CographicMatroid(edges),
            lambda S: components(edges, set(E) - S) == components(edges, E),
        ),
        (ref.TransversalMatroid(neighbors), matchable),
        (
            ref.LinearMatroid(columns),
            lambda S: sympy.Matrix([columns[u] for u in S]).rank() == len(S),
        ),
        (ref.LinearMatroid(columns, 2), no_part_sums_to_zero_mod_2),
    ]


def functions(draws):
    w = {u: draws.randrange(5) for u in E}
    covers = {u: draws.sample(range(6), draws.randrange(4)) for u in E}
    arcs = [(draws.choice(E), draws.choice(E), draws.randrange(4)) for _ in range(9)]
    rows = {u: [draws.randrange(4) for _ in range(3)] for u in E}
    cut, largest = ref.CutFunction(arcs), ref.MaxFunction(w)
    return [
        (ref.LinearFunction(w), lambda S: sum(w[u] for u in S)),
        (largest, lambda S: max((w[u] for u in S), default=0)),
        (ref.CoverageFunction(covers), lambda S: len({x for u in S for x in covers[u]})),
        (
            ref.CoverageFunction(covers, w),
            lambda S: sum(map(w.get, {x for u in S for x in covers[u]})),
        ),
        (cut, lambda S: sum(c for a, b, c in arcs if (a in S) != (b in S))),
        (
            ref.CutFunction(arcs, directed=True),
            lambda S: sum(c for a, b, c in arcs if a in S and b not in S),
        ),
        (
            ref.FacilityLocationFunction(rows),
            lambda S: sum(max((rows[u][i] for u in S), default=0) for i in range(3)),
        ),
        (ref.SumFunction([cut, largest], 2), lambda S: cut(S) + largest(S) + 2),
    ]


@seeds
def test_matroids(seed):
    draws = random.Random(seed)
    for matroid, definition in matroids(draws):
        assert [matroid(S) for S in subsets(6)] == list(map(definition, subsets(6)))
        room, basis = fit_chain(matroid), []
        for u in draws.sample(E, 6):
            for i in range(len(basis) + 1):
                assert room.fits(u, i) == definition(frozenset([*basis[:i], u]))
            if room.fits(u, len(basis)):
                room.add(u)
                basis.append(u)
        assert matroid.rank == len(basis)


@seeds
def test_functions(seed):
    draws, everything = random.Random(seed), frozenset(E)
    for f, definition in functions(draws):
        assert list(map(f, subsets(6))) == list(map(definition, subsets(6)))
        assert last_gains(f, E) == [f(everything) - f(everything - {u}) for u in E]
        gains, order = gain_chain(f), draws.sample(E, 6)
        for size, u in enumerate(order):
            for M in (frozenset(order[:i]) for i in range(size + 1)):
                assert gains.gain(u, len(M)) == f(M | {u}) - f(M)
            gains.add(u)


def dependent_triples(matroid):
    return {"".join(map(str, S)) for S in combinations(range(7), 3) if not matroid(frozenset(S))}


def test_revlex_order_gives_the_fano_plane():
    fano = ref.BasesMatroid.from_revlex(range(7), 3, "0******0******0***0******0*0**0****")
    assert dependent_triples(fano) == {"012", "034", "135", "245", "236", "146", "056"}


def test_the_field_matters():
    columns = {u: [(u + 1) >> i & 1 for i in range(3)] for u in range(7)}
    lines = [len(dependent_triples(ref.LinearMatroid(columns, field))) for field in (2, "Q")]
    assert lines == [7, 6]


def test_parallel_edges_and_a_loop_are_three_elements():
    matroid = ref.GraphicMatroid({"a": (0, 1), "b": (0, 1), "c": (1, 1)})
    assert [matroid(frozenset(S)) for S in ("a", "b", "c", "ab")] == [True, True, False, False]
