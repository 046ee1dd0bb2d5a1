"""Statements.v: the definitions and the statements, with a comment for each, and no proof."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..language.claim import Claim
from ..printing.notation import MEANINGS, name_of
from ..trusted.kernel import Theorem
from ..trusted.notions import E, f, independent, is_law, p, priority, rank
from ..trusted.terms import BOOL, Term, all_of
from .glossary import Glossary, definition
from .hypotheses import PREMISES, formula_of
from .layout import Box, Piece, comment, laid_out, template
from .names import Names
from .readable import type_piece
from .syntax import variables_in

#: Meaning.v counts on this order.
_INSTANCE = (E, f, p, rank, independent, priority)


class Stated(NamedTuple):
    """A claim, with a theorem for each of its parts, and those that show it to be well defined."""

    claim: Claim
    parts: Sequence[Theorem]
    obligations: Sequence[Theorem]


class Statements:
    def __init__(self, claims: Sequence[Stated], names: Names) -> None:
        self._names = names
        formulas = [formula_of(theorem) for x in claims for theorem in x.parts]
        self._variables = sorted({*_INSTANCE, *variables_in(*formulas)}, key=_position)
        declared = [self._declaration(x) for x in self._variables]
        self.glossary = Glossary(names, self._variables)
        # Meaning.v speaks of the hypotheses and of laws, whatever the claims.
        hypotheses = self.glossary.printer.piece(all_of(*PREMISES))
        self.glossary.printer.piece(is_law(E, f))
        statements = [self._part(x, i) for x in claims for i in range(len(x.parts))]
        entries = self.glossary.entries.values()
        sections = {
            "general": [x.text for x in entries if not x.hidden],
            "variables": declared,
            "instance": [x.text for x in entries if x.hidden],
            "hypotheses": [definition("", ["all_hypotheses"], BOOL, hypotheses)],
            "statements": statements,
            "claims": [self._claim(x) for x in claims],
        }
        texts = {key: "\n\n".join(parts) for key, parts in sections.items()}
        self.text = template("Statements.v").format_map(texts)

    def variables_of(self, *theorems: Theorem) -> list[Term]:
        """In the order in which Coq makes them parameters at the end of the section."""
        return [x for x in self._variables if any(x in formula_of(y).free for y in theorems)]

    def _declaration(self, x: Term) -> str:
        words = MEANINGS.get(x, f"any {name_of(x)}")
        declaration = type_piece(x.sort, f"Variable {self._names.of(x)} : ", ".")
        return f"{comment(words)}\n{laid_out(declaration)}"

    def _name_of_part(self, stated: Stated, index: int) -> str:
        stem = self._names.of_claim(stated.claim.id).replace("claim", "statement", 1)
        wish = stem if len(stated.parts) == 1 else f"{stem}_part_{index + 1}"
        return self._names.give((stated.claim.id, index), [wish])

    def _part(self, stated: Stated, index: int) -> str:
        claim, count = stated.claim, len(stated.parts)
        title = f"{claim.kind} {claim.id}" + f", part {index + 1} of {count}" * (count > 1)
        words = title if index else f"{title}. {claim.statement}"
        formula = self.glossary.printer.piece(formula_of(stated.parts[index]))
        return definition(words, [self._name_of_part(stated, index)], BOOL, formula)

    def _claim(self, stated: Stated) -> str:
        def names(*theorems: Theorem) -> list[Piece]:
            return [self._names.of(x) for x in self.variables_of(*theorems)]

        pieces: list[Piece] = []
        if variables := names(*stated.parts):
            pieces.append(Box(variables, before="forall ", after=",", fills=True))
        for i, part in enumerate(stated.parts):
            joint = " /\\" * (i + 1 < len(stated.parts))
            pieces.append(Box([self._name_of_part(stated, i), *names(part)], 2, "", joint, True))
        return definition("", [self._names.of_claim(stated.claim.id)], BOOL, Box(pieces))


def _position(x: Term) -> tuple[int, str, str]:
    place = next(i for i, y in enumerate([*_INSTANCE, *MEANINGS, x]) if y is x)
    return place, name_of(x), str(x.sort)
