"""The one function that says "proved".

It reads the claim itself, and asks untrusted code for a theorem of each goal that it finds: every
part of the statement, and every condition without which the claim or the code of smsp_ref would
raise. So a mistake outside this folder can lose a proof, but cannot gain one.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import NamedTuple, Protocol

from .counting import IS_EXP, exp
from .kernel import Theorem
from .meanings import statements
from .meanings.statements import Statement, statement_of
from .notions import F_MONOTONE, HYPOTHESES, P_IS_A_CHANCE, p
from .reader.runs import Obligation
from .reader.source import UnreadableError
from .solvers import Z3, Cvc5
from .terms import Term, bind, make, variables_in

_INSTANCE = frozenset([exp]).union(*(hypothesis.free for hypothesis in HYPOTHESES))


class Part(statements.Part, Protocol):
    @property
    def illustration(self) -> bool:
        """Whether the claim gives it as a further finite check, and not as its statement."""


class Computation(Protocol):
    @property
    def part(self) -> Part | None: ...


class Claim(Protocol):
    @property
    def parts(self) -> Sequence[Part]: ...
    @property
    def computations(self) -> Sequence[Computation]: ...


class Goal(NamedTuple):
    formula: Term
    monotone: bool
    #: What it comes from, unless it is a part of the statement.
    obligation: Obligation | None = None


class Proved(NamedTuple):
    #: The parts of the statement.
    goals: list[Goal]
    #: The hypotheses on the instance that the proof takes, in words.
    hypotheses: list[str]
    #: The premises that stand in the formulas themselves.
    conditions: list[Term]
    trusts: list[str]
    #: One for each goal.
    theorems: list[Theorem]
    #: That no divisor is 0, no line raises, and each coin's bias is a chance.
    obligations: list[Theorem]


class Open(NamedTuple):
    """No proof. That is no refutation: the argument may just not fit."""

    reason: str
    file: str | None = None
    line: int | None = None
    #: What the reason speaks of.
    formula: Term | None = None


def decide(claim: Claim, prove: Callable[[Goal], Theorem]) -> Proved | Open:
    """Whether the claim holds for every n. What `prove` raises is left to the caller."""
    parts = [x for x in claim.parts if not x.illustration]
    parts += [x.part for x in claim.computations if x.part]
    try:
        read = [(statement_of(part), part.monotone) for part in parts]
    except UnreadableError as error:
        return Open(str(error), error.file, error.line)
    if not read:
        return Open("it has no statement for every n")

    stated = [Goal(statement.formula, monotone) for statement, monotone in read]
    owed = {(x.formula, x.monotone): x for part in read for x in _owed(*part)}
    theorems = []
    for goal in (*owed.values(), *stated):
        theorems.append(theorem := prove(goal))
        allowed = HYPOTHESES.keys() - ([] if goal.monotone else [F_MONOTONE])
        if type(theorem) is not Theorem or theorem.goal is not goal.formula:
            return Open("the argument proves something else than", formula=goal.formula)
        for stray in theorem.hypotheses - allowed:
            return Open("the argument assumes", formula=stray)
    solvers = {solver for theorem in theorems for solver in theorem.solvers}
    if not solvers <= {Z3, Cvc5}:
        return Open("a step of the argument was decided by something else than Z3 or cvc5")

    pins = [pin for statement, _ in read for source in statement.sources for pin in source.pins]
    used = {HYPOTHESES[x] for theorem in theorems for x in theorem.hypotheses}
    used.update(words for pin in pins for words in pin.needs)
    if not all(goal.monotone for goal in stated):
        used.discard(HYPOTHESES[F_MONOTONE])
    if not any(p in goal.formula.free for goal in stated):
        # The statement names its own p, and has shown it to be a chance.
        used.discard(HYPOTHESES[P_IS_A_CHANCE])
    trusts = ["the kernel", "the reader", *(x.name for x in (Z3, Cvc5) if x in solvers)]
    trusts += [f"the contract on {pin.contract.name}" for pin in pins]
    return Proved(
        stated,
        [words for words in dict.fromkeys(HYPOTHESES.values()) if words in used],
        [condition for statement, _ in read for condition in statement.conditions],
        list(dict.fromkeys(trusts)),
        theorems[len(owed) :],
        theorems[: len(owed)],
    )


def _owed(statement: Statement, monotone: bool) -> Iterator[Goal]:
    """The obligations of the claim, and of the code of which it speaks."""
    of_the_code = (x for source in statement.sources for x in source.obligations)
    for obligation in (*statement.obligations, *of_the_code):
        yield Goal(_closed(obligation.formula), monotone, obligation)


@cache
def _closed(formula: Term) -> Term:
    """For all values of its variables, but for those of the instance."""
    formula = IS_EXP >> formula if exp in formula.free else formula
    variables = [x for x in variables_in(formula) if x not in _INSTANCE]
    return make("forall", bind(variables, formula)) if variables else formula
