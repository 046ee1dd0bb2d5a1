"""The fast forms decide as the literal ones do, at sizes that exact analysis does not reach."""

import random
import tracemalloc
from functools import partial

import pytest

import smsp_ref as ref
from smsp_ref.linear import base, improving
from smsp_ref.matroids.classes import is_unitary_partition
from smsp_ref.matroids.transversal import augmenting_path
from smsp_ref.online import LiteralOnline
from smsp_ref.oracles import OracleFits, OracleGains, fit_chain, nested_limits


def partition(draws, n, capacities=(0, 1, 2, 5, 99)):
    classes = [draws.randrange(n // 6) for _ in range(n)]
    members = ([u for u in range(n) if classes[u] == j] for j in range(1, n // 6))
    return ref.PartitionMatroid(range(n), [(S, draws.choice(capacities)) for S in members])


def laminar(draws, n):
    """Random intervals, each split again. Some stand twice, and some elements are loops or free."""
    sets, waiting = [], [range(n - 2)]
    for S in waiting:
        for _ in range(draws.choice([0, 1, 1, 2])):
            sets.append((S, draws.randint(len(S) // 5, len(S) // 2 + 1)))
        if len(S) > 3:
            cut = draws.randrange(1, len(S))
            waiting += [S[:cut], S[cut:]]
    return ref.LaminarMatroid(range(n), sets)


def graph(kind, draws, n):
    vertices = draws.randint(n // 6, n)
    return kind({u: draws.choices(range(vertices), k=2) for u in range(n)})


def bipartite(draws, n):
    vertices, width = draws.randint(n // 6, n // 2), draws.choice([4, n])
    near = (range(start, start + width) for start in draws.choices(range(vertices), k=n))
    picks = (draws.choices(around, k=draws.choice([0, 1, 2, 2, 3, 3])) for around in near)
    return ref.TransversalMatroid({u: [v % vertices for v in vs] for u, vs in enumerate(picks)})


KINDS = {
    "uniform": lambda draws, n: ref.UniformMatroid(range(n), draws.randrange(n // 2)),
    "partition": partition,
    "unitary": partial(partition, capacities=(0, 1, 1, 1)),
    "laminar": laminar,
    "graphic": partial(graph, ref.GraphicMatroid),
    "cographic": partial(graph, ref.CographicMatroid),
    "transversal": bipartite,
}


def decisions(name, matroid, seed, oracle=None):
    chance, draws = ref.SeededChance(seed), random.Random(seed)
    setting = ref.Setting(len(matroid.elements), oracle or matroid, chance, ref.RandomTies(chance))
    linear = ref.LINEAR_ALGORITHMS[name](setting)
    return [u for u in chance.shuffled(matroid.elements) if linear.offer(u, draws.randrange(4))]


@pytest.mark.parametrize("kind", ["uniform", "partition", "graphic", "transversal"])
def test_an_improving_rule_takes_what_its_literal_form_takes(kind, monkeypatch):
    name = "improving-graphic" if kind == "graphic" else "improving-transversal"
    games = [(KINDS[kind](random.Random(seed), 15 + 4 * seed), seed) for seed in range(40)]
    fast = [decisions(name, *game) for game in games]
    monkeypatch.setattr(improving, "LITERAL_UP_TO", 1000)
    assert fast == [decisions(name, *game) for game in games]
    assert sum(map(len, fast)) > 200


@pytest.mark.parametrize("kind", ["uniform", "partition", "laminar"])
def test_the_laminar_rule_takes_and_asks_what_its_literal_form_does(kind, monkeypatch):
    def games():
        for seed in range(40):
            matroid, guard = KINDS[kind](random.Random(seed), 15 + 4 * seed), ref.Guard()
            guard.arrived.update(matroid.elements)
            taken = decisions("improving-laminar", matroid, seed, guard.matroid(matroid))
            yield taken, guard.independence_calls

    fast = list(games())
    monkeypatch.setattr(improving, "LITERAL_UP_TO", 1000)
    assert fast == list(games())
    assert sum(len(taken) for taken, _ in fast) > 200


def test_the_limits_of_an_element_are_guarded():
    limits = nested_limits(ref.Guard().matroid(ref.UniformMatroid(range(3), 1)))
    with pytest.raises(ref.NotArrivedError):
        limits(0)


@pytest.mark.parametrize("kind", ["unitary", "laminar"])
@pytest.mark.parametrize("name", [None, "first-fit"])
def test_a_run_builds_few_chains_whatever_the_rank(kind, name, monkeypatch):
    matroid, built = KINDS[kind](random.Random(0), 1500), []
    monkeypatch.setattr(base, "fit_chain", lambda x: built.append(x) or fit_chain(x))
    plan = ref.plan(matroid, linear=ref.LINEAR_ALGORITHMS.get(name), p=0.5)
    assert len(ref.run(range(1500), len, matroid, plan=plan, trials=1).selected) > 10
    assert len(built) <= 10


@pytest.mark.parametrize("plain", ["function", "matroid"])
def test_a_plain_oracle_takes_linear_memory(plain):
    def peak(n):
        f = len if plain == "function" else ref.LinearFunction([1] * n)
        matroid = ref.UniformMatroid(range(n), n) if plain == "function" else lambda S: True
        tracemalloc.start()
        assert len(ref.lazy_greedy(range(n), f, matroid)) == n
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert peak(1500) < 15 * peak(150)


def test_plain_oracles_are_asked_about_each_prefix_of_a_long_chain():
    asked = []
    room, gains = OracleFits(asked.append), OracleGains(lambda S: sum(S) ** 2)
    for u in range(200):
        room.add(u)
        gains.add(u)
    for i in range(201):
        room.fits(-1, i)
        assert asked.pop() == frozenset(range(-1, i))
        assert gains.gain(-1, i) == 1 - 2 * sum(range(i))


@pytest.mark.parametrize(
    ("name", "kind"),
    [("partition", "unitary"), ("improving-laminar", "partition"), ("ma-tang-wang", "partition")]
    + [(name, kind) for name in ("first-fit", "singla", "loglog") for kind in list(KINDS)[-3:]],
)
def test_kept_chains_answer_as_plain_calls_do(name, kind, monkeypatch):
    games = [(KINDS[kind](random.Random(seed), 70), seed) for seed in range(4)]
    fast = [decisions(name, *game) for game in games]

    def fresh_chain(setting, members):
        chain = OracleFits(setting.independent)
        list(map(chain.add, members))
        return chain

    monkeypatch.setattr(ref.Setting, "_chain", fresh_chain)
    assert fast == [decisions(name, *game) for game in games]
    assert any(fast)


def literally_independent(matroid, S):
    """Without the chain that the matroid's own call uses."""
    if isinstance(matroid, ref.TransversalMatroid):
        matching = {}
        for u in S:
            matching |= augmenting_path(matroid.neighbors, matching, u) or {}
        return len(matching) == len(S)
    if isinstance(matroid, ref.CographicMatroid):
        rest = {u: ends for u, ends in matroid.edges.items() if u not in S}
        return ref.GraphicMatroid(rest).rank == ref.GraphicMatroid(matroid.edges).rank
    return matroid(frozenset(S))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(6))
def test_a_chain_answers_for_every_prefix(kind, seed):
    draws = random.Random(seed)
    matroid = KINDS[kind](draws, 36)
    room, M = fit_chain(matroid), []
    for u in draws.sample(range(36), 36):
        fits = [literally_independent(matroid, [*M[:i], u]) for i in range(len(M) + 1)]
        assert [room.fits(u, i) for i in range(len(M) + 1)] == fits
        assert room.spanned_at(u, len(M)) == sum(fits)
        assert not (room.is_full() and fits[-1])
        if fits[-1] and draws.random() < 0.8:
            room.add(u)
            M.append(u)


@pytest.mark.parametrize("kind", KINDS)
def test_the_default_plan_gives_the_run_of_the_printed_algorithm(kind, monkeypatch):
    draws = random.Random(0)
    matroid = KINDS[kind](draws, 40)
    f = ref.CoverageFunction({u: draws.sample(range(60), 4) for u in range(40)})

    def runs(form):
        for seed in range(3):
            chance = ref.SeededChance(seed)
            online = form(40, f, matroid, ref.plan(matroid).linear, 0.9, chance=chance)
            list(map(online.offer, chance.shuffled(range(40))))
            yield online.M, online.w, online.selected

    fast = list(runs(ref.Online))
    monkeypatch.setattr(improving, "LITERAL_UP_TO", 1000)
    assert fast == list(runs(LiteralOnline))


def test_parallel_classes_are_recognised_in_a_graph():
    doubled = {(v, copy): (v, v + 1) for v in range(20) for copy in "ab"} | {"loop": (0, 0)}
    assert is_unitary_partition(ref.GraphicMatroid(doubled))
    assert not is_unitary_partition(ref.GraphicMatroid(doubled | {"chord": (0, 2)}))
