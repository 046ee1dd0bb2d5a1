from fractions import Fraction

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import Ge, Gt, Lt

from verify.arithmetic import lp
from verify.arithmetic.deadline import UndecidedError
from verify.arithmetic.lp import Row, exact_minimiser, minimise
from verify.arithmetic.z3_bridge import real, solution, variable
from verify.evidence.all_parameters.algebra import follows

x, y = sympy.symbols("x y", real=True)
triples = st.tuples(*[st.integers(-4, 4)] * 3)


@given(triples, st.lists(triples, max_size=3))
def test_highs_and_z3_find_the_same_minimum(cost, sides):
    rows = [Row((-1, -1, -1), ">=", -5), *(Row(side, ">=", -1) for side in sides)]
    by_z3 = sum(c * v for c, v in zip(cost, exact_minimiser(cost, rows), strict=True))
    assert minimise(cost, rows).value == by_z3


def test_a_difference_that_floats_cannot_see_counts():
    tiny = Fraction(1, 10**30)
    for cost in [(1, 1 - tiny), (1 - tiny, 1)]:
        assert minimise(cost, [Row((1, 1), "==", 1)]).value == 1 - tiny


def test_a_wrong_basis_is_not_believed(monkeypatch):
    monkeypatch.setattr(lp, "_proposed_basis", lambda cost, rows: ([0], [0]))
    assert minimise((2, 1), [Row((1, 1), "==", 1)]).value == 1


def test_algebra_proves_and_refutes():
    assert follows([Gt(x, 0)], Ge(x + 1 / x, 2))
    assert not follows([Gt(x, 0)], Gt(x + 1 / x, 2))
    assert follows([Lt(x, 0)], Lt(1 / x, 0))


@pytest.mark.parametrize(
    ("premises", "conclusion", "cause"),
    [
        ([Gt(x, 1), Lt(x, 0)], Ge(y, 0), "contradict"),
        ([Ge(x, 0)], Ge(y**2 / x, 0), "may be zero"),
        ([], Ge(sympy.sqrt(x) + y**2, 0), "may be negative"),
    ],
)
def test_algebra_proves_nothing_by_accident(premises, conclusion, cause):
    with pytest.raises(UndecidedError, match=cause):
        follows(premises, conclusion)


def test_no_float_reaches_z3():
    with pytest.raises(TypeError):
        real(1 / 3)
    with pytest.raises(TypeError):
        follows([Gt(x, sympy.Float(1 / 3))], Gt(x, 0))


def test_unknown_is_reported_as_such():
    v = variable("v")
    with pytest.raises(UndecidedError, match="unknown"):
        solution([v > 0, 2**v < 1], "ALL")
