"""Each rule is misused in the ways that have let other provers prove something false."""

import copy
import pickle
import sys
from fractions import Fraction

import pytest
import z3
from support import ROOT, spawn

from verify.arithmetic.z3_bridge import CONTEXT, solution
from verify.trusted import kernel
from verify.trusted.kernel import (
    CHOICE,
    Recursion,
    RuleError,
    Theorem,
    UnprovedError,
    assume,
    define,
    discharge,
    for_smaller_sets,
    generalise,
    induct,
    specialise,
)
from verify.trusted.smtlib import Script
from verify.trusted.solvers import Z3, Cvc5
from verify.trusted.terms import (
    BOOL,
    ELEMENT,
    NOTHING,
    REAL,
    SET,
    SortError,
    Term,
    bind,
    forall,
    make,
    some,
    term,
    variable,
)

x, y = variable("x", REAL), variable("y", REAL)
S, T, u = variable("S", SET), variable("T", SET), variable("u", ELEMENT)
g = variable("g", (SET, REAL))
FALSE = term(False)


@pytest.fixture(params=[Z3(), Cvc5()], ids=lambda solver: solver.name)
def follows(request):
    """Whether the kernel gives the goal, in either logic."""

    def follows(goal, *facts):
        for logic in ("sets", "algebra"):
            try:
                return kernel.solve(goal, facts, logic, request.param).goal is goal
            except UnprovedError as error:
                assert str(error) == "sat"
        return False

    return follows


def solved(goal, *facts):
    return kernel.solve(goal, facts, "sets", Z3())


class Lookalike:
    goal, hypotheses = FALSE, frozenset()


@pytest.mark.parametrize(
    "forgery",
    [
        Theorem,
        lambda: type("Mine", (Theorem,), {}),
        lambda: setattr(CHOICE, "goal", FALSE),
        lambda: copy.copy(CHOICE),
        lambda: pickle.loads(pickle.dumps(assume(FALSE))),
        lambda: solved(FALSE, Lookalike()),
        lambda: discharge(term(True), Lookalike()),
        lambda: generalise([x], Lookalike()),
        lambda: specialise(Lookalike(), [0]),
        lambda: induct(S, [], Lookalike()),
        Term,
        lambda: setattr(term(True), "op", "or"),
    ],
)
def test_nothing_can_be_forged(forgery):
    with pytest.raises((RuleError, TypeError)):
        forgery()


@pytest.mark.parametrize(
    "nonsense",
    [
        lambda: x + S,
        lambda: u == 12,
        lambda: S.has(S),
        lambda: x + 0.5,
        lambda: x + True,
        lambda: g(x),
        lambda: g(S, S),
        lambda: g == g,
        lambda: make("exp", x),
        lambda: make("forall", g),
        lambda: variable("k", "Int"),
        lambda: bind([x + 1], x),
        lambda: bind([x, x], x),
        lambda: assume(x),
        lambda: CHOICE(x),
    ],
)
def test_sorts_are_checked(nonsense):
    with pytest.raises(SortError):
        nonsense()


def test_a_term_is_no_truth_value():
    with pytest.raises(TypeError, match="neither true nor false"):
        bool(x >= 0)


def test_hypotheses_stay_until_they_are_discharged():
    theorem = solved(x >= 0, assume(x >= 1), assume(y >= 1))
    assert theorem.hypotheses == {x >= 1, y >= 1}
    assert discharge(x >= 1, theorem).hypotheses == {y >= 1}
    assert discharge(x >= 2, theorem).hypotheses == theorem.hypotheses
    assert assume(forall([REAL], lambda z: z >= y))(0).hypotheses


@pytest.mark.parametrize("fixed", [x >= 0, forall([SET], lambda A: g(A) >= x)])
def test_a_variable_of_a_hypothesis_is_not_arbitrary(fixed):
    with pytest.raises(RuleError, match="must be arbitrary"):
        generalise([x], assume(fixed))


def test_a_namesake_is_another_variable(follows):
    assert not follows(variable("x", REAL) == x)


def test_a_bound_variable_is_not_captured():
    theorem = assume(forall([REAL], lambda a: forall([REAL], lambda b: a >= b)))
    assert generalise([y], theorem(y)).goal is theorem.goal
    shifted = assume(forall([g.sort], lambda h: forall([SET], lambda A: h(A) >= 0)))
    inner = shifted(lambda A: g(A | T))
    assert inner(S).goal is (g(S | T) >= 0)
    assert generalise([T], inner)(S)(T).goal is (g(T | S) >= 0)


def test_a_bound_variable_does_not_escape():
    loose = forall([REAL], lambda z: z >= 1).args[0].args[0]
    uses = [
        assume,
        lambda t: solved(t | ~t),
        lambda t: bind([x], t),
        lambda t: discharge(t, CHOICE),
    ]
    for use in [*uses, lambda t: assume(forall([BOOL], lambda b: b >> b))(t)]:
        with pytest.raises((RuleError, SortError)):
            use(loose)


def test_only_for_all_is_specialised():
    for theorem, values in [(assume(x >= 0), [1]), (CHOICE, []), (CHOICE, [S, S])]:
        with pytest.raises(RuleError):
            specialise(theorem, values)


def test_induction_needs_an_element_to_remove(follows):
    smaller = assume(for_smaller_sets(S, [], FALSE))
    assert not follows(FALSE, smaller(some(S)), CHOICE(S))
    assert follows(S == NOTHING, smaller(some(S)), CHOICE(S))


def test_induction_drops_only_its_own_hypothesis():
    other = solved(S == NOTHING, assume(for_smaller_sets(S, [], FALSE))(some(S)), CHOICE(S))
    for misuse in (
        lambda: induct(S, [], other),
        lambda: induct(S, [x], assume(x >= 0)),
        lambda: induct(x, [], CHOICE),
        lambda: induct(S, [S], CHOICE),
    ):
        with pytest.raises(RuleError):
            misuse()


def test_a_definition_hides_no_variable():
    again = variable("again", (REAL, REAL))
    for value, recursion in [(y, None), (x, Recursion(u, again, x)), (again(x), None)]:
        with pytest.raises(RuleError, match="must be a parameter"):
            define("c", [S, x], value, recursion)
    with pytest.raises(RuleError, match="cannot stand for the recursion"):
        define("c", [S, again], term(0), Recursion(some(S), again, again(0)))


def test_each_definition_makes_a_new_constant(follows):
    assert not follows(FALSE, *(define("c", [x], term(k))(0) for k in (0, 1)))


def test_a_recursion_that_does_not_descend_ends(follows):
    picked, any_element = (
        variable("again", (ELEMENT, REAL)),
        variable("again", (ELEMENT,) * 2 + (REAL,)),
    )
    for recursion in (
        Recursion(u, picked, picked(u) + 1),
        Recursion(None, any_element, any_element(u, u) + 1),
    ):
        equation = define("c", [S, u], term(0), recursion)
        assert not follows(S.has(u), equation(S, u), equation(S - u, u))
        assert not follows(~S.has(u), equation(S, u), equation(S - u, u))


def test_nothing_is_chosen_from_the_empty_set(follows):
    assert not follows(S.has(some(S)), CHOICE(S))
    assert not follows(FALSE, CHOICE(NOTHING))


def test_numbers_are_reals(follows):
    assert follows(term(1) / 2 == Fraction(1, 2))
    assert follows(x * Fraction(-1, 3) * 3 == -x)
    assert follows((x != 0) >> (x / x == 1))
    for false in (term(1) / 2 == 0, x / x == 1, x / 0 == 0, (x > 0) >> (x >= 1)):
        assert not follows(false)


def test_sets_are_sets(follows):
    assert follows(((S + u) - u == S - u) & (S & T <= S | T) & ((S - T) & T == NOTHING))
    for false in (S + u - u == S, S - T == T - S, S <= S & T, S.has(u) | (S == NOTHING)):
        assert not follows(false)


def test_a_solver_never_sees_a_name(follows):
    exp = variable("exp", (REAL, REAL))
    odd = variable("x| () Real) (assert false) (declare-fun |y\\", REAL)
    assert not follows(exp(0) != -5)
    assert not follows(odd >= 0)
    text = Script([exp(odd) >= 0], "sets", "arrays").text
    assert "exp" not in text and "|" not in text


def test_only_equal_functions_share_a_symbol(follows):
    mean = variable("mean", (g.sort, REAL))
    assert follows((S == T) >> (mean(lambda A: g(A | S)) == mean(lambda A: g(A | T))))
    for other in (lambda A: g(A | T), lambda A: g(A & S), lambda A: g(A | A), lambda A: g(S | S)):
        assert not follows(mean(lambda A: g(A | S)) == mean(other))
    assert not follows((x * y >= 0) == (x / y >= 0))


def test_a_quantifier_is_opaque(follows):
    assert not follows(g(S) >= 0, assume(forall([SET], lambda A: g(A) >= 0)))


@pytest.mark.parametrize(
    "printed", ["sat", "unknown", "", '(error "line 3")\nunsat', "unsat\nunsat"]
)
def test_only_a_clean_unsat_counts(printed):
    class Noisy(Z3):
        def answer(self, script, logic):
            return printed

    with pytest.raises(UnprovedError):
        kernel.solve(term(True), [], "sets", Noisy())


@pytest.mark.parametrize("solver", [Z3(), Cvc5()], ids=lambda solver: solver.name)
def test_an_error_voids_the_answer(solver):
    assert solver.answer("(assert false)", "sets").strip() == "unsat"
    assert solver.answer("(assert missing)\n(assert false)", "sets").strip() != "unsat"


@pytest.mark.parametrize("kind", [Z3, Cvc5])
def test_a_solver_out_of_steps_proves_nothing(kind):
    goal = (x * x + y * y) * (x * x + 1) >= 2 * x * y * (x * x + 1) - 1 - x * x * y * y
    with pytest.raises(UnprovedError, match=r"unknown|resource"):
        kernel.solve(goal, [], "algebra", kind(steps=1))
    # The limit ends with the question.
    a, b = z3.Reals("a b", CONTEXT)
    assert solution([a * a + b * b < 2 * a * b], "QF_NRA") is None


def test_no_guard_is_an_assert(tmp_path):
    """So all of the above holds under python -O too."""
    for file in ("kernel", "terms", "smtlib", "notions"):
        lines = (ROOT / "verify" / "trusted" / f"{file}.py").read_text("utf-8").splitlines()
        assert [line for line in lines if line.lstrip().startswith("assert ")] == []
    misuse = "x = variable('x', 'Real'); generalise([x], assume(x >= 0))"
    code = f"from verify.trusted.kernel import *; {misuse}"
    assert "RuleError" in spawn(sys.executable, "-O", "-c", code, cwd=ROOT).err
