"""The tactics for mean operators prove what is true of a tree, and nothing else."""

import pytest

from verify.proving.facts.machine_loops import Machine, any_machine, offered
from verify.proving.facts.machines import choice_mean, last_arrival_is_uniform
from verify.proving.facts.mean_trees import prove_mean, trees_agree
from verify.proving.facts.means import average, operator
from verify.proving.tactics import OpenObligationError, Proof
from verify.trusted.notions import WEIGHTS, E, sampled, size
from verify.trusted.terms import ELEMENT, NOTHING, REAL, SET, either, term, variable

x, S, w = variable("x", REAL), variable("S", SET), variable("w", WEIGHTS)
CLAMPED = either(x < 0, 0, either(x > 1, 1, x))


def coin(bias, heads, tails):
    return bias * heads + (1 - bias) * tails


def pick(K):
    return either(S != NOTHING, average(S, lambda u: K(S - u)), K(S))


@pytest.mark.parametrize(
    "tree",
    [
        lambda K: K(S),
        lambda K: coin(CLAMPED, K(S), pick(K)),
        lambda K: sampled(S, CLAMPED, lambda T: either(T == S, pick(K), K(T))),
    ],
)
def test_tests_coins_picks_and_samples_make_a_mean(tree):
    assert not prove_mean(operator((SET,), tree), lambda T: T <= S).theorem.hypotheses


@pytest.mark.parametrize(
    "tree",
    [
        lambda K: coin(x, K(S), K(NOTHING)),
        lambda K: CLAMPED * K(S) + CLAMPED * K(NOTHING),
        lambda K: average(S, lambda u: K(S - u)),
        lambda K: either(x > 0, K(S), 0),
        lambda K: K(S) + K(S),
        lambda K: K(E),
    ],
    ids=["any bias", "mass", "empty pick", "no outcome", "twice", "outside the support"],
)
def test_what_is_no_mean_stays_open(tree):
    with pytest.raises(OpenObligationError):
        prove_mean(operator((SET,), tree), lambda T: T <= S)


def test_trees_agree_only_if_their_leaves_do():
    K = variable("K", (SET, REAL))
    guarded = average(S, lambda u: either(S.has(u), K(S - u), 0))
    trees_agree(Proof("the same"), guarded, average(S, lambda u: K(S - u)))
    with pytest.raises(OpenObligationError):
        trees_agree(Proof("another"), guarded, average(S, lambda u: K(S + u)))


def test_trees_agree_within_a_step_only_if_they_do_on_each_answer():
    step, u, K = any_machine((REAL,)).step, variable("u", ELEMENT), variable("K", (SET, REAL))
    by_cases = step(x, u, 0, lambda taken, _: either(taken, K(S + u), K(S)))
    same = step(x, u, 0, lambda taken, _: K(either(taken, S + u, S)))
    swapped = step(x, u, 0, lambda taken, _: K(either(taken, S, S + u)))
    trees_agree(Proof("the same"), by_cases, same, enters=[step])
    with pytest.raises(OpenObligationError):
        trees_agree(Proof("another"), by_cases, swapped, enters=[step])


def counter(bias):
    """It counts the arrivals, and takes each by a coin."""
    unknown = any_machine((REAL,))
    start = term(lambda n, L, K: K(0), unknown.start.sort)
    step = term(
        lambda seen, u, weight, K: coin(bias(weight), K(True, seen + 1), K(False, seen + 1)),
        unknown.step.sort,
    )
    return Machine((REAL,), start, step)


def test_a_lemma_on_any_machine_needs_no_premise_on_a_known_one():
    machine = counter(lambda weight: either(weight > 0, 1, 0))
    assert not choice_mean(machine, size(E), NOTHING, E, w).theorem.hypotheses
    K = variable("K", (REAL, SET, REAL))
    reversal = last_arrival_is_uniform(machine, E, (0,), NOTHING, K, w)
    assert not reversal.hypotheses
    assert reversal.goal.args[1].args[0] is offered(machine, E, (0,), NOTHING, K, w)


def test_a_machine_whose_coin_is_no_chance_gets_no_lemma():
    with pytest.raises(OpenObligationError):
        choice_mean(counter(lambda weight: weight), size(E), NOTHING, E, w)
