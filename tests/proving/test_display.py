"""A name is printed only for the very term that it stands for."""

import pytest

from verify.printing.display import shown
from verify.printing.notation import abbreviation, recognise
from verify.proving.facts.algorithms import simulated
from verify.trusted.notions import (
    E,
    f,
    gain,
    greatest,
    independent,
    rank,
    submodular,
    supermodular,
    total,
)
from verify.trusted.terms import ELEMENT, REAL, SET, either, forall, term, variable

S, T, u = variable("S", SET), variable("T", SET), variable("u", ELEMENT)
w = variable("w", (ELEMENT, REAL))
x, y, z = (variable(letter, REAL) for letter in "xyz")


@pytest.mark.parametrize(
    ("formula", "text"),
    [
        (submodular(f), "f is submodular"),
        (supermodular(rank), "rank is supermodular"),
        (submodular(lambda A: f(A | S)), "(A ↦ f(A ∪ S)) is submodular"),
        (gain(f, u, S), "f(u | S)"),
        (f(S + u) - f(T), "f(S + u) − f(T)"),
        (f(S + u) - rank(S), "f(S + u) − rank(S)"),
        (greatest(E, independent, f), "f(OPT)"),
        (greatest(S, independent, f), "max_{independent A ⊆ S} f(A)"),
        (total(S, lambda v: either(T.has(v), 0, w(v))), "w_{−T}(S)"),
        (x - (y - z), "x − (y − z)"),
        (x / (y * z), "x/(y·z)"),
        (x / y * z, "(x/y)·z"),
        (x + -(y + z), "x − (y + z)"),
        (-1 * (x + y), "−(x + y)"),
        ((S - T) | E, "(S ∖ T) ∪ E"),
        (((x >= y) >> (y >= z)) >> (x >= z), "(x ≥ y ⇒ y ≥ z) ⇒ x ≥ z"),
    ],
)
def test_formulas(formula, text):
    assert shown(formula) == text


def test_a_near_miss_of_a_notion_is_spelt_out():
    almost = forall([SET, SET], lambda A, B: f(A) + f(B) >= f(A | B) + rank(A & B))
    assert shown(almost) == "for all S, A: f(S) + f(A) ≥ f(S ∪ A) + rank(S ∩ A)"


def test_two_symbols_never_share_a_letter():
    assert shown(f(S) - f(variable("S", SET))) == "f(S) − f(S′)"
    other = variable("M", SET)
    assert shown(simulated(False).mean(lambda M, N, w: f(M - other))) == "𝔼_r[f(M′ ∖ M)]"


def test_a_form_hides_no_parameter():
    with pytest.raises(ValueError, match="each parameter"):
        abbreviation("", "double({x})", "", [x, y], x + y)
    twice = abbreviation("", "double({x})", "", [x], x + x)
    assert [recognise(t, [twice]) is None for t in (y + y, y + z, term(2))] == [False, True, True]
