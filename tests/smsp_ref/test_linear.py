"""One battery for every built-in linear algorithm. Their guarantees are the claims `linear/…`."""

import random
from fractions import Fraction

import pytest

import smsp_ref as ref
from smsp_ref.inverse_e import ceil_over_e
from smsp_ref.linear.dynkin import best_cutoff, success_chance
from verify.instances.matroids import labelled_matroids
from verify.instances.presentations import presented
from verify.laws.selection import Game, literal_selection_law, selection_law

each = pytest.mark.parametrize("linear", ref.LINEAR_ALGORITHMS.values(), ids=ref.LINEAR_ALGORITHMS)
E = range(24)


def accepted(linear):
    draws = random.Random(0)
    edges = {u: (draws.randrange(9), draws.randrange(9)) for u in E}
    matroids = [
        ref.PartitionMatroid(E, [(E[:3], 0), (E[3:], 1)]),
        ref.PartitionMatroid(E, [(E[i::4], 1) for i in range(4)]),
        ref.LaminarMatroid(E, [(E, 5), (E[:12], 3), (E[:4], 1), (E[20:], 0)]),
        ref.GraphicMatroid(edges),
        ref.CographicMatroid(edges),
        ref.TransversalMatroid({u: draws.sample(range(7), draws.randrange(3)) for u in E}),
        ref.LinearMatroid({u: [draws.choice([0, 0, 1, 2]) for _ in range(5)] for u in E}, 3),
    ]
    return list(filter(linear.accepts, matroids))


@each
@pytest.mark.parametrize("weight", [lambda u: u % 5, lambda u: 1, lambda u: 1.5**u])
def test_it_stays_independent_under_ties_and_zeros(linear, weight):
    games = (Game(linear, M, E, list(map(weight, E)), ref.FixedTies(E)) for M in accepted(linear))
    runs = [(game, game.play(ref.SeededChance(seed))) for game in games for seed in range(25)]
    assert all(game.matroid(Q) for game, Q in runs)
    assert any(Q for _, Q in runs)


@each
def test_it_runs_inside_the_reduction_and_a_seed_repeats_it(linear):
    f = ref.CoverageFunction({u: [u % 7, u % 11 + 7] for u in E})
    for matroid in accepted(linear):
        plan = ref.plan(matroid, linear=linear, p=0.5)
        first, again = (ref.run(E, f, matroid, plan=plan, trials=8) for _ in range(2))
        assert first == again


@each
def test_merging_states_keeps_the_law(linear):
    n = 2 if linear.name == "loglog" else 3
    for matroid in filter(None, (presented(linear, ranks) for ranks in labelled_matroids(n))):
        game = Game(linear, matroid, range(n), [1, 2, 0], ref.FixedTies(range(n)))
        law = selection_law(game)
        assert law == literal_selection_law(game)
        assert sum(law.values()) == 1


@each
def test_it_refuses_a_matroid_outside_its_class(linear):
    fano = ref.BasesMatroid.from_revlex(range(7), 3, "0******0******0***0******0*0**0****")
    if linear.matroids == "any":
        assert linear.accepts(fano)
    else:
        with pytest.raises(ValueError, match=f"runs on {linear.matroids} matroids"):
            ref.Online(7, len, fano, linear, 0.5)


def test_the_classical_table():
    assert [best_cutoff(n) for n in range(1, 11)] == [0, 1, 1, 1, 2, 2, 2, 3, 3, 3]
    chances = ["1", "1/2", "1/2", "11/24", "13/30", "77/180", "29/70"]
    assert [success_chance(n) for n in range(1, 8)] == list(map(Fraction, chances))


def test_n_over_e_is_rounded_exactly_beyond_floats():
    assert ceil_over_e(10**30) == 367879441171442321595523770162
