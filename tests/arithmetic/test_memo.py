"""Results that are remembered by identity are those of a fresh computation."""

from fractions import Fraction

from verify.arithmetic import memo
from verify.arithmetic.numbers import P, at, exact
from verify.arithmetic.signs import negative_point


def test_operands_that_come_and_go_are_never_confused(monkeypatch):
    monkeypatch.setattr(memo, "_MAX_ENTRIES", 7)
    for k in range(2, 300):
        x, value = Fraction(1, k), exact(Fraction(k, 3)) * P
        assert at((value + k) * x - value**2 / k, x) == (Fraction(1, 3) + k) * x - x / 9
        assert negative_point(P - x, (x, 1)) is None
        assert negative_point(P - x, (0, x)) < x


def test_a_repeated_operation_gives_the_same_object():
    assert (1 - P) * P / 2 is (1 - P) * P / 2
    assert at(P * 2, Fraction(1, 2)) != at(P * Fraction(2, 3), Fraction(1, 2))
