"""Z3 says which facts, congruences and literals matter. No proof rests on what it says."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import combinations
from typing import Any

import z3

from ...printing.notation import name_of
from ...trusted.terms import BOOL, ELEMENT, REAL, SET, Term
from ..syntax import parts_first
from .clauses import Literal, is_quotient
from .resolution import NoProofError

# Z3's own counts of steps, so that a busy machine gets the same advice.
_STEPS_TO_DECIDE, _STEPS_TO_SHRINK = 20_000_000, 200_000

_OPERATORS: dict[str, Any] = {
    **{"=": operator.eq, ">=": operator.ge, "+": operator.add, "-": operator.sub},
    **{"*": operator.mul, "/": operator.truediv, "if": z3.If},
    **{"and": z3.And, "or": z3.Or, "not": z3.Not, "implies": z3.Implies},
    **{"has": z3.Select, "subset": z3.IsSubset, "with": z3.SetAdd, "without": z3.SetDel},
    **{"union": z3.SetUnion, "intersection": z3.SetIntersect, "difference": z3.SetDifference},
}


def is_symbolic(t: Term) -> bool:
    return t.op in ("variable", "apply")


def is_indeterminate(t: Term) -> bool:
    """Whether a polynomial does not look into the term."""
    return is_symbolic(t) or t.op in ("if", "some") or is_quotient(t)


def is_beyond_linear(t: Term) -> bool:
    return is_indeterminate(t) or (t.op == "*" and all(x.free for x in t.args))


class Adviser:
    """What Z3 has seen sways its search, so the same steps need a new adviser each time."""

    def __init__(self) -> None:
        self._context = context = z3.Context()
        self._sorts: dict[object, Any] = {BOOL: z3.BoolSort(context), REAL: z3.RealSort(context)}
        self._sorts[ELEMENT] = z3.DeclareSort("U", context)
        self._sorts[SET] = z3.ArraySort(self._sorts[ELEMENT], self._sorts[BOOL])
        self._nlsat = z3.Then(
            "simplify", "propagate-values", "solve-eqs", "qfnra-nlsat", ctx=context
        )
        self._expression = cache(self._new_expression)
        self._link = cache(self._new_link)

    def what_matters(
        self, facts: Sequence[Term], goal: Term
    ) -> tuple[list[Term], list[tuple[Term, Term]]]:
        """The facts that give the goal, and the pairs of applications that must be congruent."""

        def formulas(terms: Iterable[Term]) -> list[Any]:
            return [self._expression(x, is_symbolic) for x in terms]

        def core(fixed: Sequence[Term], choices: Sequence[Any]) -> list[int]:
            if (kept := self._core(formulas(fixed), choices)) is None:
                raise NoProofError("the facts do not give the goal")
            return kept

        applications = [t for t in parts_first([goal, *facts]) if t.op == "apply"]
        kept = core([~goal], [*formulas(facts), *map(self._link, applications)])
        linked = [applications[i - len(facts)] for i in kept if i >= len(facts)]
        facts = [facts[i] for i in kept if i < len(facts)]
        pairs = [(a, b) for a, b in combinations(linked, 2) if a.args[0] is b.args[0]]
        if len(pairs) > 1:
            kept = core([~goal, *facts], formulas(_congruence(*pair) for pair in pairs))
            pairs = [pairs[i] for i in kept]
        return facts, pairs

    def linear_conflict(self, literals: Sequence[Literal]) -> list[Literal]:
        """Few of these atoms that cannot hold together, whatever the products are; or none."""
        found = self._core([], self._formulas(literals, is_beyond_linear))
        return [literals[i] for i in found or ()]

    def nonlinear_conflict(self, literals: Sequence[Literal]) -> list[Literal]:
        """Few of these comparisons of polynomials that cannot hold together; or none."""
        formulas = self._formulas(literals, is_indeterminate)

        def conflict(some: Iterable[int], steps: int) -> bool:
            solver = self._told(self._nlsat.solver(), [formulas[i] for i in some], steps)
            return bool(solver.check() == z3.unsat)

        kept = list(range(len(literals)))
        if not conflict(kept, _STEPS_TO_DECIDE):
            return []
        for i in kept[::-1]:
            if conflict(fewer := [x for x in kept if x != i], _STEPS_TO_SHRINK):
                kept = fewer
        return [literals[i] for i in kept]

    # These two call Z3's C functions, as its Python layer takes longer than most of the searches.

    def _told(self, solver: Any, formulas: Iterable[Any], steps: int) -> Any:
        solver.set("rlimit", steps)
        for formula in formulas:
            z3.Z3_solver_assert(self._context.ref(), solver.solver, formula.ast)
        return solver

    def _core(self, fixed: Sequence[Any], choices: Sequence[Any]) -> list[int] | None:
        """The positions of some of the choices that contradict the fixed formulas."""
        solver = self._told(z3.SimpleSolver(self._context), fixed, _STEPS_TO_DECIDE)
        context, assumed = self._context.ref(), (z3.Ast * len(choices))(*(x.ast for x in choices))
        answer = z3.Z3_solver_check_assumptions(context, solver.solver, len(choices), assumed)
        if answer != z3.Z3_L_FALSE:
            return None
        core = solver.unsat_core()
        found = {z3.Z3_ast_vector_get(context, core.vector, i).value for i in range(len(core))}
        return [i for i, x in enumerate(choices) if x.ast.value in found]

    def _formulas(
        self, literals: Iterable[Literal], is_opaque: Callable[[Term], bool]
    ) -> list[Any]:
        return [self._expression(t if truth else ~t, is_opaque) for t, truth in literals]

    def _new_expression(self, t: Term, is_opaque: Callable[[Term], bool]) -> Any:
        if is_opaque(t):
            return z3.FreshConst(self._sorts[t.sort])
        if t.args:
            return _OPERATORS[t.op](*(self._expression(x, is_opaque) for x in t.args))
        if t.op == "number":
            return z3.RealVal(str(t.label), self._context)
        truth = z3.BoolVal(t.op == "and", self._context)
        return z3.K(self._sorts[ELEMENT], truth) if t.op == "empty" else truth

    def _new_link(self, application: Term) -> Any:
        """That the constant for an application is the value of a function."""
        head, *arguments = application.args
        function = z3.Function(name_of(head), *(self._sorts[sort] for sort in head.sort))
        value = function(*(self._expression(x, is_symbolic) for x in arguments))
        return self._expression(application, is_symbolic) == value


def _congruence(a: Term, b: Term) -> Term:
    formula = a == b
    for x, y in zip(a.args, b.args, strict=True):
        formula = formula if x is y else (x == y) >> formula
    return formula
