"""Holding a saved derivation against what its claim states today."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from ...arithmetic.deadline import time_limit
from ...language.claim import Claim
from ...printing.display import shown
from ...printing.verdicts import premises_in_words, statement_in_words
from ...trusted import kernel
from ...trusted.door import Open
from ...trusted.kernel import Theorem, UnprovedError
from ...trusted.meanings.statements import statement_of
from ...trusted.notions import EQUATIONS, F_MONOTONE, HYPOTHESES, E
from ...trusted.reader.source import UnreadableError
from ...trusted.smtlib import Solver
from ...trusted.terms import Term, subterms, variable
from ..attempt import attempt
from ..auto.search import Prover
from ..loops import greedy_loop, simulated_loop
from ..second_opinion import decide_again, steps_under
from ..tactics import Proof, parts_of
from .file import Derivation
from .released import RELEASE, fingerprint, released_statements
from .replay import SECONDS_TO_SOLVE, RejectedError, replay

_SHOWN = 2000
_UNHELD = (
    "the statement is the file's own, and was not held against the function of any conjecture; "
    "for that, give --claims FILE.py"
)
_RELEASED = (
    f"it proves the claim as release {RELEASE} stated it; today's statement has another form, "
    "and `smsp check --certificates` saves a derivation of that"
)


class Confirmed(NamedTuple):
    statement: str
    premises: list[str]
    #: What a reader should know about the statement that was confirmed.
    note: str | None = None


def confirm(derivation: Derivation, claim: Claim, solver: Solver) -> Confirmed:
    """It passes the same door as a new argument would, or proves what a release stated."""
    try:
        statements = [statement_of(part).formula for part in claim.stated_parts]
    except UnreadableError as error:
        raise RejectedError(f"{claim.id} has no statement for every n: {error}") from None
    if not statements:
        raise RejectedError(f"{claim.id} has no statement for every n")
    givens = _variables(statements)
    saved, definitions = replay(derivation, givens, solver, upgrade=claim.is_conjecture)
    for theorem in saved:
        _refuse_strays(theorem)
    is_todays = {theorem.goal for theorem in saved} == set(statements)
    released = None if is_todays or claim.is_conjecture else released_statements().get(claim.id)
    if released and released.fingerprint == fingerprint(saved, definitions):
        return Confirmed(released.statement, released.premises, _RELEASED)
    with time_limit(SECONDS_TO_SOLVE):
        theorems = [x for theorem in saved for x in _restated(theorem, statements, givens, solver)]

    def argument(proof: Proof, statement: Term, monotone: bool) -> Theorem:
        fitting = [theorem for theorem in theorems if theorem.goal is statement]
        if not fitting:
            raise RejectedError(f"it does not prove the part {shown(statement)}")
        return min(fitting, key=lambda theorem: (F_MONOTONE in theorem.hypotheses) != monotone)

    search = claim.every_n.argument(claim) if isinstance(claim.every_n, Prover) else None
    result = attempt(claim, argument, search=search)
    if isinstance(result, Open):
        raise RejectedError(result.reason)
    # A file holds the proof of the statement. Those of the obligations are found afresh.
    for step in steps_under(result.obligations):
        decide_again(step, solver)
    return Confirmed(statement_in_words(result), premises_in_words(result))


def confirm_as_it_stands(derivation: Derivation, solver: Solver) -> Confirmed:
    """With no claim at hand: what the file proves, if that is in today's words alone."""
    try:
        greedy_loop(), simulated_loop(False), simulated_loop(True)
    except UnreadableError as error:
        raise RejectedError(f"the algorithms cannot be read: {error}") from None
    theorems, _ = replay(derivation, _variables(), solver, upgrade=True)
    for theorem in theorems:
        _refuse_strays(theorem)
        _refuse_strangers(theorem.goal, _variables())
    used = {hypothesis for theorem in theorems for hypothesis in theorem.hypotheses}
    premises = dict.fromkeys(words for x, words in HYPOTHESES.items() if x in used)
    statement = "; ".join(_short(theorem.goal) for theorem in theorems)
    return Confirmed(statement, list(premises), _UNHELD)


def _restated(
    theorem: Theorem, statements: Sequence[Term], givens: frozenset[Term], solver: Solver
) -> list[Theorem]:
    """The theorem in today's words, for each part of the claim that says the same."""
    if theorem.goal in set(statements):
        return [theorem]
    _refuse_strangers(theorem.goal, givens)
    restated = []
    for statement in statements:
        with suppress(UnprovedError):
            same = _equivalence(theorem.goal, statement, solver)
            restated.append(kernel.solve(statement, [theorem, same], "sets", solver))
    if not restated:
        wanted = "; ".join(dict.fromkeys(map(shown, statements)))
        raise RejectedError(f"it proves {_short(theorem.goal)}, but the claim states {wanted}")
    return restated


def _variables(statements: Sequence[Term] = ()) -> frozenset[Term]:
    return E.free.union(*(formula.free for formula in (*statements, *HYPOTHESES)))


def _refuse_strays(theorem: Theorem) -> None:
    if strays := theorem.hypotheses - HYPOTHESES.keys():
        raise RejectedError(f"it assumes {min(map(_short, strays))}, which is no hypothesis")


def _refuse_strangers(formula: Term, variables: frozenset[Term]) -> None:
    """A look-alike would make the formula read as something that it does not say."""
    leaves = (x for x in subterms(formula) if x.op in ("variable", "constant"))
    for stranger in (x for x in leaves if x not in variables and x not in EQUATIONS):
        raise RejectedError(f"its {shown(stranger)} is not what smsp means by that name today")


def _short(formula: Term) -> str:
    """Shared parts are shown each time, so a small term can have a huge text."""
    parts = [formula]
    for t in parts:
        parts += t.args
        if len(parts) > _SHOWN:
            return f"a formula of more than {_SHOWN} symbols"
    return shown(formula)


def _equivalence(a: Term, b: Term, solver: Solver) -> Theorem:
    """⊢ a = b, from no hypothesis. So a claim may be reworded, but may say no less and no more."""
    facts = list(_equivalent_quantifiers(a, b, solver))
    with suppress(UnprovedError):
        return kernel.solve(a == b, facts, "sets", solver)
    return kernel.solve(a == b, facts, "algebra", solver)


def _equivalent_quantifiers(a: Term, b: Term, solver: Solver) -> Iterator[Theorem]:
    in_a, in_b = ([x for x in parts_of([formula]) if x.op == "forall"] for formula in (a, b))
    for x, y in ((x, y) for x in in_a for y in in_b if x is not y):
        if (sort := x.args[0].sort) != y.args[0].sort:
            continue
        fresh = [variable("x", part) for part in sort[:-1]]
        with suppress(UnprovedError):
            same = _equivalence(x.args[0](*fresh), y.args[0](*fresh), solver)
            for one, other in ((x, y), (y, x)):
                facts = [kernel.assume(one)(*fresh), same]
                instance = kernel.solve(other.args[0](*fresh), facts, "sets", solver)
                yield kernel.discharge(one, kernel.generalise(fresh, instance))
