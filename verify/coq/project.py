"""The files of the Coq project for some claims."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from ..language.claim import Claim
from ..printing.notation import Notion, name_of
from ..proving.second_opinion import steps_under
from ..trusted.kernel import Theorem
from ..trusted.terms import Term
from .derivations import Derivations
from .example import example_for
from .formulas import Formula, discharged
from .glossary import Glossary, key_of
from .layout import Box, Piece, laid_out, with_a_summary
from .library import Library
from .means import means_in
from .modules import Modules
from .names import Names
from .readable import Printer, Word
from .solver.resolution import NoProofError
from .statements import Statements
from .syntax import variables_in

_CONDITIONS = """The statements are well defined: no divisor is 0, no line of an algorithm raises an
error, and the bias of each coin is a chance. Each theorem is about one line, on one path to it."""


class Stated(NamedTuple):
    """A claim, with a theorem for each of its parts, and those that show it to be well defined."""

    claim: Claim
    parts: Sequence[Theorem]
    obligations: Sequence[Theorem]


class Project(NamedTuple):
    #: The text of each file.
    files: dict[str, str]
    #: For each claim that was left out, the reason.
    resisting: dict[str, str]


def project_for(
    claims: Sequence[Stated], progress: Callable[[int, int], None] = lambda *_: None, jobs: int = 1
) -> Project:
    names, library, resisting = Names(), Library(), {}
    derivations = Derivations(library, names)
    formulas = {x.claim.id: Formula(x.parts) for x in claims}
    # With the short proofs first, a shared lemma stands with a claim that is near to it.
    ordered = sorted(claims, key=lambda x: len(steps_under(x.parts)))
    roots = [y for x in ordered for y in (formulas[x.claim.id].theorem, *x.obligations)]
    derivations.replay(steps_under(roots), progress, jobs)
    conditions: dict[Term, Theorem] = {}
    for claim, _, obligations in ordered:
        new = {x.goal: x for x in map(discharged, obligations) if x.goal not in conditions}
        try:
            for theorem in (formulas[claim.id].theorem, *new.values()):
                derivations.prepare(theorem)
            conditions |= new
        except NoProofError as error:
            resisting[claim.id] = str(error)

    kept = [(x.claim, formulas[x.claim.id]) for x in claims if x.claim.id not in resisting]
    statements, modules = Statements(kept, names), Modules(library)
    glossary = statements.glossary
    _add_statements(statements, modules, derivations)
    for claim in (x.claim for x in ordered if x.claim.id not in resisting):
        name = names.of_claim(claim.id)
        proof = formulas[claim.id].proof(statements.variables_of(claim.id), derivations)
        ending = f"Theorem proved : always Statements.{name}.\nProof. exact {proof}. Qed."
        modules.add(name.replace("claim", "Claim", 1), f"{claim.kind} {claim.id}", ending)
    modules.add(
        "Conditions", _CONDITIONS, _conditions(list(conditions.values()), glossary, derivations)
    )
    modules.declare("Means", means_in(glossary), ["Meaning"])
    modules.declare("Example", example_for(statements), ["Rules", "Statements"])
    return Project(modules.files(), resisting)


def _add_statements(statements: Statements, modules: Modules, derivations: Derivations) -> None:
    """Statements.v, and the equations of the constants that the proofs take from it as they are."""
    glossary = statements.glossary
    derivations.adapter = glossary.adapter
    constants = [x for x in glossary.entries if x.op == "constant"]
    shared = [x for x in constants if not glossary.adapter(x)]
    modules.declare(
        "Statements", statements.text, ["Vocabulary"], map(derivations.constant, shared)
    )
    title = "Each recursion of Statements.v meets its equation."
    # When Coq compares two terms, it should unfold these only after the proofs' own constants.
    strategy = f"Global Strategy 60 [{' '.join(glossary.entries[x].word.name for x in constants)}]."
    modules.add("Equations", title, strategy, " ".join(map(derivations.equation, shared)))


def _conditions(theorems: Sequence[Theorem], glossary: Glossary, derivations: Derivations) -> str:
    """They are written with those notions of Statements.v that need none of its variables."""

    def word(thing: Notion | Term) -> Word:
        return (
            glossary.outside(thing)
            if isinstance(thing, Notion)
            else Word(derivations.constant(thing))
        )

    general = {key for key, entry in glossary.entries.items() if not entry.variables}
    known = [x for x in glossary.printer.notions if key_of(x) in general]
    printer = Printer(glossary.printer.names, known, word, shares=lambda t: t.op == "apply")
    parts = ["Import Notations.\nLocal Open Scope paper_scope."]
    names = [f"condition'{i + 1}" for i in range(len(theorems))]
    for name, theorem in zip(names, theorems, strict=True):
        variables = variables_in(theorem.goal)
        inner = printer.binding(variables, [name_of(x) for x in variables])
        pieces: list[Piece] = [f"Theorem {name} :", inner.body(theorem.goal)]
        if variables:
            pieces.insert(1, Box(inner.typed(variables), 2, "forall ", ",", fills=True))
        proof = derivations.scope.over("fun", variables, partial(derivations.proof, theorem))
        parts.append(f"{laid_out(Box(pieces, 2))}.\nProof. exact {proof}. Qed.")
    return with_a_summary(parts, names)
