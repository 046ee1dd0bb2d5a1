"""Only the door says "proved", and it derives every obligation from the claim itself."""

from dataclasses import replace

import pytest
from support import write

from verify.paper.suite import paper
from verify.printing.verdicts import premises_in_words
from verify.proving.attempt import attempt
from verify.proving.obligations import prove_obligation
from verify.proving.tactics import Proof
from verify.trusted import kernel
from verify.trusted.door import Open, Proved, decide
from verify.trusted.solvers import Z3
from verify.user_code import load_module

HEAD = """
from fractions import Fraction
from verify import assume, at_least, at_most, conjecture, equal
from verify.language import rates, relations, streams

def share(a, b):
    return a / b

def bound(case):
    yield at_most(case.n, 20)

def sign(case):
    yield at_least(case.n, 0)

def if_large(case):
    assume(case.n > 3)
    return [at_least(case.n, 3)]

@conjecture("mine")
def mine(case):
"""


@pytest.fixture
def claim_with(tmp_path):
    def claim_with(body):
        lines = "".join(f"    {line}\n" for line in body.splitlines())
        return load_module(write(tmp_path / "mine.py", HEAD + lines)).mine

    return claim_with


def by_plain_facts(proof, statement, monotone):
    return prove_obligation(statement)


NO_PROOF = {
    "at_most(case.n, 20)\nyield at_least(case.n, 0)": "neither yielded nor returned",
    "x = at_most(case.n, 20)\nreturn at_least(case.n, 0)": "neither yielded nor returned",
    "bound(case)\nreturn at_least(case.n, 0)": "neither yielded nor returned",
    "x = at_most(case.n, 20)\nif case.n < 9:\n  yield x": "neither yielded nor returned",
    "x = at_most(case.n, 20)\nfor u in case.E - case.E:\n  yield x": "neither yielded",
    "return equal(case.mean(lambda o: (at_most(case.n, 20), 0)[1]), 0)": "can read",
    "return ()": "states no relation",
    "assume(case.n > 0)\nreturn at_most(share(1, case.n) * case.n, 1)": "gives a float",
    "return at_least(share(sum(case.f({u}) for u in case.E), 2) ** 2, 0)": "gives a float",
    "return at_least(case.n, 0, p_in=(case.n / 20, 1))": "p_in is a range",
    "return at_least(case.n, 0, p_in=(0, 2))": "p_in is a range",
    "return at_least(case.n, 0, p_in=(0, case.p))": "cannot depend on p",
    "return at_least((1 / (case.n - 20)) ** 2, 0)": "the divisor is not 0",
    "unused = 1 / (case.n - 20)\nreturn at_least(case.n, 0)": "the divisor is not 0",
    "unused = Fraction(1, case.n - 20)\nreturn at_least(case.n, 0)": "the divisor is not 0",
    "unused = 1 / (case.p * case.n)\nreturn at_least(case.n, 0)": "the divisor is not 0",
    "return at_least(case.n, 0, note=1 / (case.n - 20))": "the divisor is not 0",
    "x = case.mean(lambda o: 1 / (len(o.M) - 20))\nreturn equal(x, x)": "the divisor is not 0",
    "for S in case.subsets:\n  yield at_least((1 / (len(S) - 9)) ** 2, 0)": "divisor is not 0",
    "return at_least((1 / (2 * case.p - 1)) ** 2, 0)": "no divisor is 0",
    "assert case.n < 20\nreturn at_least(case.n, 0)": "the assertion holds",
    "return at_least(1 if 1 / (2 * case.p - 1) > 0 else 0, 0)": "no divisor is 0",
    "return at_least(case.n, 0, p_in=())": "can read",
    "for form in streams.each_form(case):\n  x = streams.online_runs(form, 2)\n"
    "  yield relations.same_law(x, x)": "p lies between 0 and 1",
    "return equal(case.E**1, case.E)": "can read",
    "yield at_least(case.n, 0), at_least(case.n, 0)": "where one relation must",
    "yield sign(case)": "where one relation must",
    "return sign(case), sign(case)": "where one relation must",
    "yield from at_least(case.n, 0)": "a plain `yield`",
}


@pytest.mark.parametrize("body", NO_PROOF)
def test_a_claim_that_can_go_wrong_in_python_gets_no_proof(claim_with, body):
    result = attempt(claim_with(body), by_plain_facts)
    assert type(result) is Open
    assert NO_PROOF[body] in result.reason


@pytest.mark.parametrize(
    "body",
    [
        "x = at_least(case.n, 0)\nassume(case.n > 3)\nreturn x",
        "return at_least(share(case.f(case.E), 2) ** 2, 0)",
        "return at_least(share(case.n, Fraction(2)), 0)",
        "return at_least(1 / (case.n + 1), 0)",
        "return at_least(1 / (case.f(case.E) + 1) ** 2, 0)",
        "assume(case.n > 0)\nreturn at_least(1 / case.n, 0)",
        "return at_least(1 / (2 * case.p - 1), 0, p_in=(Fraction(1, 2), 1))",
        "for u in case.E:\n  yield at_least(1 / case.n**2, 0)",
        "return at_least(1 if 1 / (2 * case.p + 1) > 0 else 0, 0)",
        "yield from sign(case)\nyield from if_large(case)",
        "assert case.n >= 0\nreturn at_least(case.n, 0)",
    ],
)
def test_its_harmless_neighbour_does(claim_with, body):
    result = attempt(claim_with(body), by_plain_facts)
    assert type(result) is Proved, result


@pytest.mark.parametrize(
    ("relation", "result"),
    [
        ("at_most(S, case.E)", Proved),
        ("at_least(case.E, S)", Proved),
        ("at_least(S, case.E)", Open),
        ("at_least(S, 0)", Open),
    ],
)
def test_sets_are_compared_by_inclusion(claim_with, relation, result):
    claim = claim_with(f"for S in case.subsets:\n  yield {relation}")
    assert type(attempt(claim, by_plain_facts)) is result


def test_a_premise_is_listed_as_the_formula_has_it(claim_with):
    claim = claim_with("if rates.is_at_least(case.n, 7):\n  yield at_least(case.n, 3)")
    assert premises_in_words(attempt(claim, by_plain_facts)) == ["|E| ≥ 7"]


def test_an_open_obligation_names_its_line(claim_with):
    claim = claim_with("x = 1\nunused = 1 / (case.n - 20)\nreturn at_least(case.n, 0)")
    result = attempt(claim, by_plain_facts)
    assert (result.file.endswith("mine.py"), result.line) == (True, HEAD.count("\n") + 2)


def test_an_argument_cannot_skip_an_obligation(claim_with):
    claim = claim_with("return at_least((1 / (case.n - 20)) ** 2, 0)")

    def only_the_statement(goal):
        return Proof("").calculate(goal.formula) if goal.obligation is None else kernel.CHOICE

    assert "proves something else" in decide(claim, only_the_statement).reason


def test_a_solver_of_the_arguments_own_proves_nothing(claim_with):
    class Agreeable(Z3):
        def answer(self, script, logic):
            return "unsat"

    def argument(goal):
        believed = kernel.solve(goal.formula, [], "sets", Agreeable())
        return kernel.solve(goal.formula, [believed], "sets", Z3())

    claim = claim_with("return at_most(case.n, 20)")
    assert "something else than Z3 or cvc5" in decide(claim, argument).reason


def test_a_claim_reaches_as_far_as_its_weakest_part(claim_with):
    true, false = paper().claims["2.1"], claim_with("return at_most(case.n, 20)")
    assert type(attempt(true, true.argument)) is Proved
    assert type(attempt(replace(true, parts=[*true.parts, *false.parts]), true.argument)) is Open
    assert "no statement" in attempt(replace(true, parts=[]), true.argument).reason
