"""The search for the proof of a solver step finds one if the step is right, and else none."""

import pytest

from verify.coq.library import Library
from verify.coq.solver.replay import Replayer, Step
from verify.coq.solver.resolution import NoProofError
from verify.trusted.notions import f, total
from verify.trusted.terms import BOOL, ELEMENT, REAL, SET, either, variable

A, B, C = (variable(name, SET) for name in "ABC")
u, v, z = (variable(name, ELEMENT) for name in "uvz")
x, y, a, b = (variable(name, REAL) for name in "xyab")
P, Q, g = variable("P", BOOL), variable("Q", BOOL), variable("g", (BOOL, REAL))

# Each step needs its last fact.
STEPS = {
    "equal sets": ("sets", [A.has(u)], f(A - u + u) == f(A)),
    "equal elements": ("sets", [u == v, z == v, A.has(u)], A.has(z)),
    "equal truths": ("sets", [P >> Q, Q >> P], g(P) == g(Q)),
    "a test on sets": ("sets", [A <= B, B <= A], either(A == B, C, A) <= C),
    "under a binder": (
        "sets",
        [A == B],
        total(C, lambda e: f(A + e)) == total(C, lambda e: f(B + e)),
    ),
    "a square": ("algebra", [x + y == 1], 4 * x * y <= 1),
    "a cube": ("algebra", [x * y != 1], (1 - x * y) * (1 - x * y) * (1 - x * y) != 0),
    "two fractions": ("algebra", [x * a == x + 1, (y + 1) * b == y, x > y], a * b != 1),
    "a quotient": ("algebra", [x >= 0, y > x], x / y < 1),
    "a division by zero": ("algebra", [x == y], x / 0 == y / 0),
}


@pytest.mark.parametrize("name", STEPS)
def test_a_step_is_replayed_only_with_all_its_facts(name):
    logic, facts, goal = STEPS[name]
    replayer = Replayer(Library())
    assert len(facts) - 1 in replayer.replayed(Step(logic, goal, tuple(facts))).facts
    with pytest.raises(NoProofError):
        replayer.replayed(Step(logic, goal, tuple(facts[:-1])))
