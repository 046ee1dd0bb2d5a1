"""The files of the Coq project for some claims."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..printing.notation import Notion, name_of
from ..proving.second_opinion import steps_under
from ..trusted.kernel import Theorem
from ..trusted.terms import Term
from .derivations import Derivations
from .glossary import Glossary, key_of
from .hypotheses import PREMISES, formula_of, premises_of
from .layout import Box, Piece, comment, laid_out
from .library import Library
from .means import Means
from .modules import Modules
from .names import Names
from .scope import Scope
from .solver.resolution import NoProofError
from .statements import Stated, Statements
from .syntax import call, variables_in

_CONDITIONS = """The statements are well defined: no divisor is 0, no line of an algorithm raises an
error, and the bias of each coin is a chance. Each theorem is about one line, on one path to it."""


class Project(NamedTuple):
    #: The text of each file.
    files: dict[str, str]
    #: For each claim that was left out, the reason.
    resisting: dict[str, str]


def project_for(
    claims: Sequence[Stated], progress: Callable[[int, int], None] = lambda *_: None
) -> Project:
    names, library, resisting = Names(), Library(), {}
    derivations = Derivations(library, names)
    # With the short proofs first, a shared lemma stands with a claim that is near to it.
    ordered = sorted(claims, key=lambda x: len(steps_under(x.parts)))
    conditions: dict[Term, Theorem] = {}
    for done, (claim, parts, obligations) in enumerate(ordered):
        progress(done, len(ordered))
        new = {formula_of(x): x for x in obligations if formula_of(x) not in conditions}
        try:
            for theorem in (*parts, *new.values()):
                derivations.prepare(theorem)
            conditions |= new
        except NoProofError as error:
            resisting[claim.id] = str(error)

    kept = [x for x in claims if x.claim.id not in resisting]
    # The first printing settles the names of the definitions, which bound variables then avoid.
    Statements(kept, names)
    statements, modules = Statements(kept, names), Modules(library)
    constants = [x for x in statements.glossary.entries if x.op == "constant"]
    modules.declare("Statements", statements.text, [derivations.constant(x) for x in constants])
    equations = " ".join(derivations.equation(x) for x in constants)
    modules.add("Equations", "Each constant of Statements.v meets its equation.", "", equations)
    for claim, parts, _ in (x for x in ordered if x.claim.id not in resisting):
        name = names.of_claim(claim.id)
        proof = _proof(parts, statements.variables_of(*parts), derivations)
        ending = f"Theorem proved : Statements.{name}.\nProof. exact {proof}. Qed."
        modules.add(name.replace("claim", "Claim", 1), f"{claim.kind} {claim.id}", ending)
    theorems = _conditions(list(conditions.values()), statements.glossary, derivations)
    notation = "Import Notations.\nLocal Open Scope paper_scope."
    modules.add("Conditions", _CONDITIONS, f"{notation}\n\n{_with_a_summary(theorems)}")
    theorems = dict(Means(library, derivations).theorems(statements.glossary))
    title = "Each mean of Statements.v is an expected value, as Meaning.v defines that."
    modules.add("Means", title, _with_a_summary(theorems), first=["Meaning"])
    return Project(modules.files(), resisting)


def _proof(theorems: Sequence[Theorem], variables: Sequence[Term], derivations: Derivations) -> str:
    """That all their formulas hold, for all values of the variables."""

    def of_one(theorem: Theorem, scope: Scope) -> str:
        scope = scope.assuming(premises := premises_of(theorem))
        names = " ".join(map(scope.hypothesis, premises))
        for premise in premises:
            (*firsts, last), rest = PREMISES[premise], scope.hypothesis(premise)
            for formula in firsts:
                scope, rest = scope.knowing(formula, call("proj1", rest)), call("proj2", rest)
            scope = scope.knowing(last, rest)
        proof = derivations.proof(theorem, scope)
        return f"(fun {names} => {proof})" if names else proof

    def of_all(scope: Scope) -> str:
        *firsts, proof = (of_one(x, scope) for x in theorems)
        for first in reversed(firsts):
            proof = call("conj", first, proof)
        return proof

    return derivations.scope.over("fun", variables, of_all)


def _conditions(
    theorems: Sequence[Theorem], glossary: Glossary, derivations: Derivations
) -> dict[str, str]:
    """They are written with the words that Statements.v has, and add none to it."""

    def name(thing: Notion | Term) -> str:
        if isinstance(thing, Notion):
            return glossary.entries[key_of(thing)].name
        return derivations.constant(thing)

    known = [x for x in glossary.printer.notions if key_of(x) in glossary.entries]
    printer, texts = replace(glossary.printer, notions=known, define=name, shares=True), {}
    for i, theorem in enumerate(theorems, 1):
        variables = variables_in(formula := formula_of(theorem))
        inner = printer.binding(variables, [name_of(x) for x in variables])
        pieces: list[Piece] = [f"Theorem condition'{i} :", inner.body(formula)]
        if variables:
            pieces.insert(1, Box(inner.typed(variables), 2, "forall ", ",", fills=True))
        statement, proof = laid_out(Box(pieces, 2)), _proof([theorem], variables, derivations)
        texts[f"condition'{i}"] = f"{statement}.\nProof. exact {proof}. Qed."
    return texts


def _with_a_summary(theorems: Mapping[str, str]) -> str:
    # A nested tuple would repeat the statements at every level.
    lets = "".join(f"\n  let _ := {name} in" for name in theorems)
    words = comment("The Makefile asks for the assumptions of this.")
    return "\n\n".join([*theorems.values(), f"{words}\nDefinition everything :={lets} tt."])
