"""A claim is read as what Python would run, or not at all."""

from fractions import Fraction

import pytest
from support import write

from verify.language.claim import Part
from verify.printing.display import shown
from verify.trusted.meanings.statements import statement_of
from verify.trusted.reader.source import UnreadableError, definition_of
from verify.user_code import load_module

HEAD = """
from fractions import Fraction
from verify import at_least, equal
from verify.language import counting, quantifiers, rates, streams, wrappers
SPECIAL, CAP, PRIVATE = frozenset([12]), [100], {"key": "secret"}
def claim(case, c=1):
"""


@pytest.fixture
def read(tmp_path):
    def read(body, **options):
        lines = "".join(f"    {line}\n" for line in body.strip("\n").splitlines())
        check = load_module(write(tmp_path / "draft.py", HEAD + lines)).claim
        return shown(statement_of(Part(check, options=options)).formula)

    return read


@pytest.mark.parametrize(
    ("body", "statement"),
    [
        ("return at_least(case.opt, c * case.f(case.E))", "f(OPT) ≥ (1/3)·f(E)"),
        (
            "for S in case.subsets:\n  if case.independent(S):\n    yield at_least(case.f(S), 0)",
            "for all independent C ⊆ E: f(C) ≥ 0",
        ),
        (
            "yield equal(sum(case.f({u}) for u in case.E), 2 if case.opt > 1 else 0)",
            "if 1 < f(OPT) then Σ_{u ∈ E} f({u}) = 2 else Σ_{u ∈ E} f({u}) = 0",
        ),
        ("return at_least(1, 0 if case.opt else 1)", "if f(OPT) ≠ 0 then 1 ≥ 0 else 1 ≥ 1"),
        (
            "return equal((case.p, 1) < (case.opt, 2), True)",
            "p < f(OPT) or p = f(OPT) and 1 < 2",
        ),
        (
            "return at_least(case.mean(lambda o: o.w(o.N - o.M)), -case.p)",
            "𝔼[w(N ∖ M)] ≥ −p",
        ),
    ],
)
def test_the_statement_is_the_claims_own(read, body, statement):
    assert read(body, c=Fraction(1, 3)) == statement


@pytest.mark.parametrize(
    "body",
    [
        "return at_least(case.opt, 0.5)",
        "return at_least(case.opt, 1 / 2)",
        "return at_least(case.opt, CAP[0])",
        "return at_least(case.f(SPECIAL), 0)",
        "return at_least(case.f(case.E - {12}), 0)",
        "return at_least(case.opt, 0 if isinstance(case.opt, float) else 1)",
        "case.p += 1\nreturn at_least(case.p, 1)",
        "return at_least(hash(case.E), 0)",
        "return at_least(case._model.opt, 0)",
        "return at_least(case.E.args[0], 0)",
        "return at_least(case.f(case.E + case.E), 0)",
        "return at_least(sum(case.f(S) for S in case.subsets), 0)",
        "return case.opt >= 0",
        "return claim(case)",
        "for u in case.E:\n  if u not in {12}:\n    yield at_least(case.f({u}), 0)",
        "for u in case.E:\n  if u != 12:\n    yield at_least(case.f({u}), 0)",
        "for u in sorted(case.E)[:12]:\n  yield at_least(case.f({u}), 0)",
        "for S in case.subsets:\n  yield at_least(case.f(S), 0)\n  break",
        "for S in case.subsets:\n  return at_least(case.f(S), 0)",
        "for S in case.subsets:\n  yield at_least(case.f(S), 0)\nyield at_least(case.f(S), 1)",
        "x = 0\nfor S in case.subsets:\n  x = x + case.f(S)\n  yield at_least(x, 0)",
        "x = 0\nfor S in case.subsets:\n  x += 1\n  yield at_least(x, 0)",
        "global CAP\nreturn at_least(1, 0)",
        "try:\n  return at_least(1, 0)\nexcept TypeError:\n  pass",
        "while case.opt > 0:\n  yield at_least(1, 0)",
    ],
)
def test_what_has_no_meaning_on_terms_is_refused(read, body):
    with pytest.raises(UnreadableError):
        read(body)


@pytest.mark.parametrize(
    "each", ["counting.each_size(case)", "wrappers.each_selector(case)", "rates.each_rate(case)"]
)
def test_two_nested_loops_do_not_pass_for_one(read, each):
    with pytest.raises(UnreadableError, match="cannot lie within another"):
        read(f"for a in {each}:\n  for b in {each}:\n    yield equal(1, 1)")


def test_the_outcomes_are_those_at_the_cases_own_rate(read):
    outcomes = "quantifiers.each_outcome(rates.at_rate(case, c))"
    assert "1/3" in read(f"for o in {outcomes}:\n  yield equal(o.M, o.N)", c=Fraction(1, 3))


def test_a_refusal_names_the_line(read):
    with pytest.raises(UnreadableError, match=r"`u != 12` \(draft.py, line 8\)"):
        read("for u in case.E:\n  if u != 12:\n    yield at_least(1, 0)")


def test_a_refusal_does_not_show_the_value(read):
    with pytest.raises(UnreadableError, match="a dict is no term") as refusal:
        read("return at_least(case.opt, PRIVATE)")
    assert "secret" not in str(refusal.value)


def test_an_edited_file_does_not_stand_for_the_running_code(tmp_path):
    file = write(tmp_path / "edited.py", "def half(x):\n    return x / 2\n")
    half = load_module(file).half
    write(file, "def half(x):\n    return x / 300\n")
    with pytest.raises(UnreadableError, match="no def"):
        definition_of(half)
