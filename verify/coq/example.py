"""Example.v: one instance, with one Linear, meets the premises of the claims all at once."""

from __future__ import annotations

import re
from dataclasses import replace

from ..trusted.terms import Term
from .layout import attempt, flat, laid_out, template, with_a_summary
from .readable import type_piece
from .statements import Statements


def example_for(statements: Statements) -> str:
    """Coq tries each premise, and names those that it cannot show."""
    glossary, parts = statements.glossary, [template("Example.v").rstrip()]
    chosen = re.findall(r"^Definition (\w+)", parts[0], re.MULTILINE)
    for x in glossary.declared:
        if (name := glossary.outside(x).name) not in chosen:
            parts.append(laid_out(type_piece(x.sort, f"Definition {name} : ", " := anything.")))
    needed_by: dict[Term, list[str]] = {}
    for id, formula in statements.formulas.items():
        for premise in dict.fromkeys(formula.premises):
            needed_by.setdefault(premise, []).append(id)
    printer = replace(glossary.printer, define=glossary.outside)
    names = [f"premise'{i + 1}" for i in range(len(needed_by))]
    for name, (premise, ids) in zip(names, needed_by.items(), strict=True):
        words = f"that the example has {flat(glossary.printer.piece(premise))} ({', '.join(ids)})"
        parts.append(attempt(name, printer.piece(premise), "meets", words))
    return with_a_summary(parts, names)
