"""The claims on the code rest on these tools. The slips show what the claims catch."""

import itertools
import math
from fractions import Fraction
from random import Random

import networkx as nx
import pandas as pd
import pytest
from scipy import sparse

from smsp_ref import LINEAR_ALGORITHMS
from verify.conformance import frequencies, inputs, linear_rules
from verify.conformance.claims import CLAIMS
from verify.conformance.facts import refuses, same
from verify.conformance.naive import holders, matroids
from verify.conformance.naive.linear import cutoff, success
from verify.conformance.recorded_chance import Tape
from verify.conformance.size_ladder import Draft, Size


@pytest.mark.parametrize(
    ("n", "p"), [(60, Fraction(1, 2)), (400, Fraction(1, 250)), (300, Fraction(5, 6))]
)
def test_a_count_is_refuted_only_in_a_tail_and_nearly_everywhere_there(n, p):
    law = [math.comb(n, k) * p**k * (1 - p) ** (n - k) for k in range(n + 1)]
    below = list(itertools.accumulate(law))
    for k in range(n + 1):
        tail = min(below[k], 1 - below[k] + law[k])
        if frequencies.is_plausible(k, n, p):
            assert tail > frequencies.TAIL / 2
        else:
            assert tail < frequencies.TAIL


def test_a_false_alarm_has_a_chance_below_one_in_a_billion(monkeypatch):
    counts = []
    monkeypatch.setattr(frequencies, "is_plausible", lambda *count: not counts.append(count))
    for computation in (x for claim in CLAIMS for x in claim.computations):
        if frequencies.FALSE_ALARM in computation.scope:
            computation.facts("quick", 0)
    assert 0 < 2 * len(counts) * frequencies.TAIL < Fraction(1, 10**9)


def test_every_linear_algorithm_has_a_second_reading():
    assert linear_rules.RULES.keys() == LINEAR_ALGORITHMS.keys()


def test_the_classical_rule_has_its_published_values():
    assert [cutoff(n) for n in range(1, 11)] == [0, 1, 1, 1, 2, 2, 2, 3, 3, 3]
    chances = [str(success(n, cutoff(n))) for n in range(1, 8)]
    assert chances == ["1", "1/2", "1/2", "11/24", "13/30", "77/180", "29/70"]


def test_the_plain_graph_matroids_agree_with_networkx():
    for number in range(20):
        draft = Draft(Size(14, 6), number, 0)
        edges, S = matroids.graphic(draft).edges, draft.part(0.4)
        whole, vertices = nx.MultiGraph(), {v for ends in edges.values() for v in ends}
        whole.add_nodes_from(map(repr, vertices))
        kept, rest = whole.copy(), whole.copy()
        for u, ends in edges.items():
            for graph in whole, kept if u in S else rest:
                graph.add_edge(*map(repr, ends))
        parts = nx.number_connected_components
        assert matroids.Forests(edges)(S) == nx.is_forest(kept)
        assert matroids.Cuts(edges)(S) == (parts(rest) == parts(whole))


def test_the_stand_ins_can_give_way_to_the_real_libraries(monkeypatch):
    def graph(nodes, arcs, directed=False, multi=False, side=()):
        result = getattr(nx, "Multi" * multi + "Di" * directed + "Graph")()
        result.add_nodes_from((u, {"bipartite": 0} if u in side else {}) for u in nodes)
        result.add_edges_from((u, v, {} if w is None else {"weight": w}) for u, v, w in arcs)
        return result

    def matrix(shape, cells, dtype, format):
        rows, columns, values = ([cell[k] for cell in cells] for k in range(3))
        return sparse.coo_array((values, (rows, columns)), shape, dtype).asformat(format)

    real = {
        "series": lambda values, index: pd.Series(values, list(index)),
        "frame": lambda values, index, columns: pd.DataFrame(values, list(index), list(columns)),
        "sparse": matrix,
        "graph": graph,
    }
    for name, make in real.items():
        monkeypatch.setattr(holders, name, make)
    facts = [fact for x in inputs.CLAIMS[0].computations for fact in x.facts("quick", 0)]
    assert facts
    assert [fact.text for fact in facts if not fact.holds] == []


def test_a_replay_falls_alike_in_any_order_of_the_kinds():
    tape = Tape(Random(0))
    coins, picks = [tape.coin(0.3) for _ in range(50)], [tape.below(9) for _ in range(50)]
    replay = tape.replay()
    assert [replay.below(9) for _ in range(50)] == picks
    assert [replay.coin(0.3) for _ in range(50)] == coins
    assert replay.draws == tape.draws
    assert set(coins) == {False, True}


def test_a_false_fact_names_the_first_difference_and_the_input():
    found = {"M": [*range(99), 7]}
    fact = same("the state", found, {"M": [*range(100)]}, "a long list")
    assert fact[:2] == ("the state at 'M' at 'position 99' is 7, not 99; on a long list", False)


@pytest.mark.parametrize(
    ("call", "holds"),
    [
        (lambda: int("x"), True),
        (lambda: 1, False),
        (lambda: {}["x"], False),
        (lambda: int("y"), False),
    ],
)
def test_a_refusal_needs_the_error_and_its_cause(call, holds):
    assert refuses("it", call, ValueError, "'x'").holds == holds
