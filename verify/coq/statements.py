"""Statements.v: the definitions and the statements, with a comment for each, and no proof.

The claims come in chapters, and each chapter begins with the words that it is the first to need.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from ..language.claim import Claim
from ..printing.notation import MEANINGS, name_of
from ..trusted.notions import SET_FUNCTION, WEIGHTS, is_law, size
from ..trusted.terms import BOOL, NOTHING, Term, term
from .formulas import Formula
from .glossary import Glossary, definition
from .layout import template
from .names import Names
from .state import constants_under, generic_form
from .syntax import variables_in


class Statements:
    def __init__(self, claims: Sequence[tuple[Claim, Formula]], names: Names) -> None:
        self._names = names
        self.formulas = {claim.id: formula for claim, formula in claims}
        chapters = {claim.id: _chapter(claim, formula.term) for claim, formula in claims}
        ordered = sorted((claim for claim, _ in claims), key=lambda x: chapters[x.id])
        # A first printing settles the names of the definitions, which bound variables then avoid.
        for is_final in (False, True):
            variables = variables_in(*(x.term for x in self.formulas.values()))
            self.glossary, self._printed = Glossary(names, variables, is_final), 0
            # Meaning.v speaks of sums and of laws, whatever the claims.
            self.glossary.printer.piece(is_law(NOTHING, term(size, SET_FUNCTION)))
            parts = []
            for (_, title), some in groupby(ordered, lambda x: chapters[x.id]):
                statements = [self._claim(x) for x in some]
                words = self._new_words()
                parts += [f"(** * {title} *)", *words, *["(** ** Statements *)"] * bool(words)]
                parts += statements
        self.text = template("Statements.v").replace("{chapters}", "\n\n".join(parts))

    def variables_of(self, id: str) -> list[Term]:
        """In the order in which Coq makes them parameters at the end of the section."""
        return [x for x in self.glossary.declared if x in self.formulas[id].term.free]

    def _claim(self, claim: Claim) -> str:
        printer = replace(
            self.glossary.printer,
            define=self.glossary.in_a_claim,
            shares=lambda t: t.sort == WEIGHTS,
        )
        formula = printer.piece(self.formulas[claim.id].term)
        words = f"{claim.kind} {claim.id}. {claim.statement}"
        return definition(words, [self._names.of_claim(claim.id)], BOOL, formula)

    def _new_words(self) -> list[str]:
        """Those that need no variable, then the variables, and then the others."""
        new = dict(list(self.glossary.entries.items())[self._printed :])
        self._printed += len(new)
        variables = sorted((x for x in new if x.op == "variable"), key=_position)
        self.glossary.declared += variables
        declarations = "\n".join(new.pop(x).text for x in variables)
        general = [x.text for x in new.values() if not x.variables]
        others = [x.text for x in new.values() if x.variables]
        return [*general, *[declarations] * bool(variables), *others]


def _chapter(claim: Claim, formula: Term) -> tuple[int, str]:
    """Its place, and its title."""
    runs_linear = any(generic_form(x) is not x for x in constants_under(formula))
    has_code = runs_linear and "step" not in map(name_of, formula.free)
    if claim.is_conjecture:
        return 6, "Conjectures"
    if not (numbered := re.fullmatch(r"(\w)\.\d+", claim.id)):
        if has_code:
            return 5, "Beyond the paper: particular Linears"
        return 4, "Beyond the paper: sharper forms and variants"
    if has_code:
        return 3, "The paper's statements on particular Linears"
    if numbered[1].isdigit():
        return 1, f"The paper's Section {numbered[1]}"
    return 2, f"The paper's Appendix {numbered[1]}"


def _position(x: Term) -> int:
    return next(i for i, y in enumerate([*MEANINGS, x]) if y is x)
