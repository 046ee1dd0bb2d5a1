"""From lines to theorems, by the kernel's rules.

A file can only point at today's variables and constants: at a variable by its name and sort, and
at a constant by giving its whole definition. Whatever else it declares is new, however it is named.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any, Generic, NamedTuple, TypeVar

from ...arithmetic.deadline import UndecidedError, time_limit
from ...trusted import kernel
from ...trusted.kernel import Recursion, RuleError, Theorem, UnprovedError
from ...trusted.notions import EQUATIONS
from ...trusted.smtlib import Solver
from ...trusted.terms import Name, Sort, SortError, Term, bind, make, term, variable
from .file import Derivation, Line
from .limits import Limits, TooLargeError
from .released import meaning_of, successor

T = TypeVar("T")

SECONDS_TO_BUILD, SECONDS_TO_SOLVE = 10, 300


class RejectedError(Exception):
    """The derivation does not prove its claim."""


class Replayed(NamedTuple):
    theorems: list[Theorem]
    #: The equation of each constant that the file defines.
    definitions: dict[Term, Theorem]


def replay(
    derivation: Derivation, givens: Iterable[Term], solver: Solver, *, upgrade: bool
) -> Replayed:
    """The theorems that the lines derive. What they say is for the caller to judge.

    With `upgrade`, today's loops take the place of those of an earlier release.
    """
    run = _Replay(givens, solver, upgrade)
    for line in derivation.lines:
        where = f"{line[0]} ({line[1]})"
        try:
            with time_limit(SECONDS_TO_SOLVE if line[1] == "solve" else SECONDS_TO_BUILD):
                run.take(line)
        except UnprovedError as error:
            if str(error) != "sat":
                raise UndecidedError(f"{where}: {solver.name} answers {error}") from None
            raise RejectedError(f"{where}: it does not follow, says {solver.name}") from None
        except (RejectedError, RuleError, SortError) as error:
            raise RejectedError(f"{where}: {error}") from None
        except RecursionError:
            raise TooLargeError(f"{where}: a term is nested too deeply") from None
        except (TooLargeError, UndecidedError) as error:
            raise type(error)(f"{where}: {error}") from None
    theorems = run.steps.all(derivation.theorems)
    for label in (*run.steps.unused, *run.terms.unused):
        raise RejectedError(f"{label} is no part of the proof")
    return Replayed(theorems, run.equations)


class _Labelled(Generic[T]):
    def __init__(self) -> None:
        self._values: dict[str, T] = {}
        self.unused: dict[str, None] = {}

    def __setitem__(self, label: str, value: T) -> None:
        self._values[label], self.unused[label] = value, None

    def __getitem__(self, label: str) -> T:
        if label not in self._values:
            raise RejectedError(f"it needs {label}, which is missing or comes later")
        self.unused.pop(label, None)
        return self._values[label]

    def all(self, labels: Sequence[str]) -> list[T]:
        return [self[label] for label in labels]


class _Replay:
    def __init__(self, givens: Iterable[Term], solver: Solver, upgrade: bool) -> None:
        self.equations: dict[Term, Theorem] = {}
        self._constants: dict[Theorem, Term] = {}
        self._upgrade = upgrade
        self.terms, self.steps = _Labelled[Term](), _Labelled[Theorem]()
        self._solver = solver
        self._givens = {(x.label.text, x.sort): x for x in givens if isinstance(x.label, Name)}
        self._definitions = {_meaning(x): x for x in reversed(EQUATIONS.values())}
        self._limits = Limits()

    def take(self, line: Line) -> None:
        label, word, *inputs = line
        if label.startswith("t"):
            self.terms[label] = built = self._term(word, inputs)
        else:
            self.steps[label] = theorem = self._step(word, inputs)
            built = theorem.goal
        self._limits.measure(built)

    def _term(self, word: str, inputs: list[Any]) -> Term:
        match word, inputs:
            case "given", [name, sort] if (name, _sort(sort)) in self._givens:
                return self._givens[name, _sort(sort)]
            case "given" | "variable", [name, sort]:
                return variable(name, _sort(sort))
            case "constant", [step] if self.steps[step] in self._constants:
                return self._constants[self.steps[step]]
            case "constant", [step]:
                raise RejectedError(f"{step} is no definition")
            case "number", [text]:
                return term(Fraction(text))
            case "lambda", [variables, body]:
                return bind(self.terms.all(variables), self.terms[body])
            case "apply", [head, *args]:
                return self.terms[head](*self.terms.all(args))
        return make(word, *self.terms.all(inputs))

    def _step(self, rule: str, inputs: list[Any]) -> Theorem:
        terms, steps = self.terms, self.steps
        match rule, inputs:
            case "axiom", []:
                return kernel.CHOICE
            case "assume", [formula]:
                return kernel.assume(terms[formula])
            case "discharge", [formula, step]:
                return kernel.discharge(terms[formula], steps[step])
            case "generalise", [variables, step]:
                return kernel.generalise(terms.all(variables), steps[step])
            case "specialise", [step, values]:
                return kernel.specialise(steps[step], terms.all(values))
            case "solve", [goal, facts, logic]:
                return kernel.solve(terms[goal], steps.all(facts), logic, self._solver)
            case "induct", [S, others, step]:
                return kernel.induct(terms[S], terms.all(others), steps[step])
            case "define", [name, parameters, value, recursion]:
                recursion = recursion and Recursion(*(x and terms[x] for x in recursion))
                return self._define(name, terms.all(parameters), terms[value], recursion)
        raise RejectedError("the kernel has no such rule or axiom")

    def _define(self, *definition: Any) -> Theorem:
        equation = kernel.define(*definition)
        equation = self._definitions.get(_meaning(equation), equation)
        constant = _constant_of(equation)
        self.equations[constant] = equation
        if self._upgrade and (found := successor(*definition, self._solver)):  # type: ignore[call-arg]
            constant, equation = found
        self._constants[equation] = constant
        return equation


def _sort(written: str | list[Any]) -> Sort:
    return written if isinstance(written, str) else tuple(map(_sort, written))


def _constant_of(equation: Theorem) -> Term:
    """The c of ∀ x. c(x) = …"""
    return equation.goal.args[0].args[0].args[0].args[0]


def _meaning(equation: Theorem) -> tuple[int, ...]:
    """A term is made once and is never freed, so its identity stands for it."""
    return tuple(map(id, meaning_of(equation)))
