"""The kernel: the only code that makes theorems.

A theorem says that its goal holds wherever its hypotheses do, for all values of its variables.
Elements come from an infinite supply, every set is finite, and x/0 is some unknown number.
There are seven rules and one axiom.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple, NoReturn

from .smtlib import Logic, Script, Solver
from .terms import (
    BOOL,
    ELEMENT,
    NOTHING,
    SET,
    Like,
    Term,
    bind,
    constant,
    either,
    forall,
    make,
    some,
    term,
    variable,
)


class RuleError(Exception):
    """A rule does not apply."""


class UnprovedError(RuleError):
    """The solver printed something else than `unsat`, which is the message."""


class Theorem:
    """hypotheses ⊢ goal. Calling a theorem that begins with "for all" specialises it."""

    __slots__ = ("goal", "hypotheses", "inputs", "rule", "solvers")
    hypotheses: frozenset[Term]
    goal: Term
    #: The rule that made it, and what that was given: enough to derive it again.
    rule: str
    inputs: tuple[object, ...]
    #: The classes of the solvers that decided the steps of its derivation.
    solvers: frozenset[type]

    def __new__(cls) -> Theorem:
        raise RuleError("only the rules of the kernel make theorems")

    def __init_subclass__(cls) -> NoReturn:
        raise RuleError("only the rules of the kernel make theorems")

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise RuleError("a theorem cannot be changed")

    def __call__(self, *values: Like) -> Theorem:
        return specialise(self, values)


def _theorem(hypotheses: Iterable[Term], goal: Term, rule: str, *inputs: object) -> Theorem:
    _require(not term(goal, BOOL).loose, "a bound variable has left its binder")
    theorem = object.__new__(Theorem)
    given = (x for part in inputs for x in (part if type(part) is tuple else [part]))
    solvers = frozenset([type(inputs[-1])] if rule == "solve" else [])
    solvers = solvers.union(*(x.solvers for x in given if type(x) is Theorem))
    values = (goal, frozenset(hypotheses), inputs, rule, solvers)
    for slot, value in zip(Theorem.__slots__, values, strict=True):
        object.__setattr__(theorem, slot, value)
    return theorem


def _require(condition: bool, otherwise: str) -> None:
    if not condition:
        raise RuleError(otherwise)


def _genuine(theorem: Theorem) -> Theorem:
    _require(type(theorem) is Theorem, f"{theorem!r} is no theorem")
    return theorem


def _arbitrary(variables: Sequence[Term], hypotheses: Iterable[Term]) -> None:
    fixed = any(not hypothesis.free.isdisjoint(variables) for hypothesis in hypotheses)
    _require(not fixed, "a hypothesis speaks of a variable that must be arbitrary")


def assume(formula: Term) -> Theorem:
    """A ⊢ A."""
    return _theorem([formula], formula, "assume", formula)


def discharge(formula: Term, theorem: Theorem) -> Theorem:
    """From Γ, A ⊢ B, conclude Γ ⊢ A ⇒ B."""
    hypotheses = _genuine(theorem).hypotheses - {formula}
    goal = make("implies", formula, theorem.goal)
    return _theorem(hypotheses, goal, "discharge", formula, theorem)


def generalise(variables: Sequence[Term], theorem: Theorem) -> Theorem:
    """From Γ ⊢ A, conclude Γ ⊢ ∀ variables. A, if Γ does not speak of them."""
    variables = tuple(variables)
    _arbitrary(variables, _genuine(theorem).hypotheses)
    goal = make("forall", bind(variables, theorem.goal))
    return _theorem(theorem.hypotheses, goal, "generalise", variables, theorem)


def specialise(theorem: Theorem, values: Sequence[Like]) -> Theorem:
    """From Γ ⊢ ∀ x. A(x), conclude Γ ⊢ A(values). A value may be a lambda."""
    _require(_genuine(theorem).goal.op == "forall", "this theorem does not begin with 'for all'")
    (predicate,) = theorem.goal.args
    _require(len(values) == len(predicate.sort) - 1, "each variable needs one value")
    terms = tuple(map(term, values, predicate.sort))
    _require(not any(x.loose for x in terms), "a bound variable has left its binder")
    return _theorem(theorem.hypotheses, predicate(*terms), "specialise", theorem, terms)


def solve(goal: Term, facts: Iterable[Theorem], logic: Logic, solver: Solver) -> Theorem:
    """Conclude the goal, if a solver finds that the facts contradict its negation."""
    facts = tuple(map(_genuine, facts))
    _require(not term(goal, BOOL).loose, "a bound variable has left its binder")
    script = Script([*(fact.goal for fact in facts), ~goal], logic, solver.dialect)
    if (answer := solver.answer(script.text, logic).strip()) != "unsat":
        raise UnprovedError(answer)
    hypotheses = [hypothesis for fact in facts for hypothesis in fact.hypotheses]
    return _theorem(hypotheses, goal, "solve", goal, facts, logic, solver)


def for_smaller_sets(S: Term, others: Sequence[Term], goal: Term) -> Term:
    """The induction hypothesis: the goal at S − u, for every u ∈ S and all values of the others."""
    _require(S.sort == SET and S not in set(others), "induction is over one set")
    u = variable("u", ELEMENT)
    return make("forall", bind([u, *others], S.has(u) >> bind([S], goal)(S - u)))


def induct(S: Term, others: Sequence[Term], theorem: Theorem) -> Theorem:
    """Drop the induction hypothesis, if no other one speaks of these variables."""
    others = tuple(others)
    hypotheses = _genuine(theorem).hypotheses - {for_smaller_sets(S, others, theorem.goal)}
    _arbitrary([S, *others], hypotheses)
    return _theorem(hypotheses, theorem.goal, "induct", S, others, theorem)


class Recursion(NamedTuple):
    """If `pick` lies in the set S, the value is `step`, in which `again(x…)` is the value at
    S − pick and x…. That set is smaller, so the recursion ends.

    Without a pick, the value is `step` unless S is empty, and `again(u, x…)` is the value at S − u
    and x…, for any u ∈ S.
    """

    pick: Term | None
    again: Term
    step: Term


def define(
    name: str, parameters: Sequence[Term], value: Term, recursion: Recursion | None = None
) -> Theorem:
    """⊢ ∀ parameters. c(parameters) = value, for a new constant c.

    A recursion is over the first parameter, and `value` is then the value at its end.
    """
    parameters = tuple(parameters)
    c, body = constant(name, (*(x.sort for x in parameters), value.sort)), value
    if recursion is not None:
        (S, *others), (pick, again, step) = parameters, recursion
        _require(again not in set(parameters), "a parameter cannot stand for the recursion")
        u, fresh = variable("u", ELEMENT), [variable("x", x.sort) for x in others]
        if pick is None:
            goes_on, smaller = (
                S != NOTHING,
                bind([u, *fresh], either(S.has(u), c(S - u, *fresh), value)),
            )
        else:
            goes_on, smaller = S.has(pick), bind(fresh, c(S - pick, *fresh))
        body = either(goes_on, bind([again], step)(smaller), value)
    _require(body.free.issubset(parameters), "each variable of a definition must be a parameter")
    equation = make("forall", bind(parameters, c(*parameters) == body))
    return _theorem([], equation, "define", name, parameters, value, recursion)


#: The axiom: a set that is not empty has the element `some(S)`.
CHOICE = _theorem([], forall([SET], lambda S: (S == NOTHING) | S.has(some(S))), "axiom")
