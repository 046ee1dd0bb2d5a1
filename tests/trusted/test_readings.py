"""The terms that stand for Algorithms 5 and 10, and for whole numbers, have the real values."""

import math
from fractions import Fraction

import pytest
from term_values import World

from smsp_ref import Linear
from smsp_ref.linear.first_fit import FirstFit
from smsp_ref.linear.partition import Partition
from verify import Case
from verify.instances.instance import Instance
from verify.language.built_in import each_selection
from verify.language.counting import each_free_case
from verify.language.runs import instance_of
from verify.language.wrappers import Selector
from verify.paper.sB_1_2_4_algorithm_5 import chance_of_the_best
from verify.paper.suite import paper
from verify.trusted.counting import exp
from verify.trusted.meanings import matroid_classes
from verify.trusted.meanings.algorithm_10 import wrapped
from verify.trusted.meanings.built_in import alone, raises_the_rank
from verify.trusted.meanings.linears import LINEAR
from verify.trusted.meanings.matroid_classes import IS_LAMINAR, IS_UNITARY_PARTITION
from verify.trusted.meanings.statements import statement_of
from verify.trusted.notions import WEIGHTS, E, independent, indicator
from verify.trusted.programs.machines import class_of, machine_of
from verify.trusted.terms import ELEMENT, SET, variable

u, w, L = variable("u", ELEMENT), variable("w", WEIGHTS), variable("L", SET)


def world_of(instance, given=()):
    world = World(instance)
    world.given |= {exp: lambda _: Fraction(math.e), w: instance.linear_weights.__getitem__}
    world.given |= dict(given)
    return world


def partition(classes, weights):
    """None marks a loop."""

    def independent(S):
        return len({classes[v] for v in S} - {None}) == len(S)

    return Instance.of(range(len(classes)), len, independent, weights)


def formula_of(id):
    return statement_of(paper().claims[id].stated_parts[0]).formula


@pytest.mark.parametrize("n", [1, 2, 3, 6])
def test_the_chance_of_the_best(n):
    chance = formula_of("B.3").args[1].args[1].args[0]
    value = world_of(partition(range(n), [1] * n))(chance)
    assert float(value) == pytest.approx(float(chance_of_the_best(n)), abs=1e-12)


@pytest.mark.parametrize(
    ("classes", "weights"), [([0, 0], [1, 2]), ([0, None, 0], [2, 5, 2]), ([0, 0, 1], [1, 3, 2])]
)
def test_algorithm_5(classes, weights):
    instance = partition(classes, weights)
    (real,) = each_selection(Case(instance), Partition)
    chance = alone(machine_of(Partition).machine, E, w, lambda Q: indicator(Q.has(u)))
    for v in range(instance.n):
        world = world_of(instance, {u: v, class_of: lambda x: classes[x] or 0})
        assert world(IS_UNITARY_PARTITION)
        assert world(raises_the_rank(E, w, u)) == real.is_best(v)
        assert float(world(chance)) == pytest.approx(float(real.chance(v)), abs=1e-12)


def test_first_fit():
    instance = Instance.of(range(3), len, lambda S: len(S) < 3 and not {0, 1} <= S, [2, 1, 0])
    (real,) = each_selection(Case(instance), FirstFit)
    chance = alone(machine_of(FirstFit).machine, E, w, lambda Q: indicator(Q.has(u)))
    chances = [world_of(instance, {u: v})(chance) for v in range(3)]
    assert chances == [*map(real.chance, range(3))] == [Fraction(1, 2), Fraction(1, 2), 0]


@pytest.mark.parametrize(
    ("family", "is_laminar"),
    [
        ([({0, 1}, 1), ({0, 1, 2}, 2)], True),
        ([({0, 1}, 1), ({0}, 1), ({0, 1}, 1)], True),
        ([({0, 1}, 0), ({2}, 3)], True),
        ([({0, 1}, 1), ({1, 2}, 1)], False),
    ],
)
def test_a_laminar_family_may_have_any_capacities(family, is_laminar):
    def world_with(listed):
        world = world_of(partition(range(3), [1] * 3))
        world.given |= {
            independent: lambda S: all(len(S & B) <= c for B, c in family),
            matroid_classes.INDICES: frozenset(range(len(listed))),
            matroid_classes.laminar_set: lambda i: frozenset(listed[i][0]),
            matroid_classes.places: lambda i: frozenset(range(listed[i][1])),
        }
        return world

    assert world_with(family)(IS_LAMINAR) == is_laminar
    assert not world_with([(B, c + 1) for B, c in family])(IS_LAMINAR)


def test_a_triangle_is_no_unitary_partition():
    triangle = Instance.of(range(3), len, lambda S: len(S) < 3)
    for classes in ([0, 0, 0], [0, 0, 1], [0, 1, 2]):
        assert not world_of(triangle, {class_of: classes.__getitem__})(IS_UNITARY_PARTITION)


@pytest.mark.parametrize("known", [(), (1,), (0, 2), (0, 1, 2)])
def test_algorithm_10(known):
    def bias(history, v, x):
        return Fraction(1 + x, 5 + history)

    def later(history, v, x, taken):
        return 2 * history + v + x + taken

    def step(history, v, x, K):
        yes, no = (K(taken, later(history, v, x, taken)) for taken in (True, False))
        return bias(history, v, x) * yes + (1 - bias(history, v, x)) * no

    class Moody(Linear):
        history = 0

        def offer(self, v, x):
            taken = self.chance.coin(bias(self.history, v, x))
            self.history = later(self.history, v, x, taken)
            return taken

    instance = partition(range(3), [1, 3, 2])
    law = Selector(Case(instance), Moody, instance.independent).wrapped(frozenset(known), [1, 3, 2])
    chance = wrapped(LINEAR, L, w, lambda _, Q: indicator(Q.has(u)))
    for v in range(3):
        world = world_of(instance, {u: v, L: frozenset(known)})
        world.given |= {LINEAR.start: lambda n, L, K: K(0), LINEAR.step: step}
        assert world(chance) == sum(x for Q, x in law.items() if v in Q)


def test_the_tight_family_meets_its_premise():
    premise = formula_of("4.3/tight").args[0](u).args[0]
    for case in each_free_case(4, lambda x, S: 1 if x in S else len(S)):
        assert [world_of(instance_of(case), {u: v})(premise) for v in (0, 1)] == [True, False]
    assert not world_of(partition(range(3), [1] * 3), {u: 0})(premise)
