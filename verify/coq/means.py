"""Means.v: each mean of Statements.v is the expected value under a finite probability distribution.

This module only states the theorems. The tactic `by_its_form` of Meaning.v proves them.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ..printing.notation import Notion, name_of
from ..trusted.notions import WEIGHTS, is_law, over_subsets
from ..trusted.terms import REAL, SET, Term, bind, variable
from .definitions import definition_of
from .glossary import Glossary, key_of
from .layout import Box, Piece, attempt, comment, with_a_summary
from .names import ORACLES
from .readable import Printer
from .state import STATE

#: These take a function and give a number, but are sums, differences, minima or maxima.
#: `uniform` is a mean only over a set with a member, as Meaning.v shows.
_NO_MEANS = [
    "total",
    "over_subsets",
    "below",
    "gain",
    "convolution",
    "f_w",
    "greatest",
    "heaviest",
    "uniform",
]
_HEAD = """Each mean of Statements.v is an expected value, as Meaning.v defines that. Each
definition below is [Some] proof. If no proof is found, it is [None], and `make` names the mean."""


def means_in(glossary: Glossary) -> str:
    imports = "From Smsp Require Import Rules Statements Meaning.\nImport Notations."
    parts = [
        f"{comment(_HEAD)}\n{imports}\nLocal Open Scope R_scope.\nLocal Open Scope paper_scope."
    ]
    names: list[str] = []
    for thing in glossary.spoken.values():
        if isinstance(thing, Notion):
            name, parameters, body = thing.name, thing.parameters, thing.body
        else:
            name, parameters = name_of(thing), definition_of(thing).parameters
            body, parameters = thing(*parameters), tuple(x for x in parameters if x not in ORACLES)
        functions = [x for x in parameters if _gives_a_number(x) and not _is_an_operator(x)]
        if body.sort != REAL or not functions or name in _NO_MEANS:
            continue
        # The function whose mean is taken comes after a law, and weights are only an input.
        g = [x for x in functions if x.sort != WEIGHTS][-1:] or functions
        notions = [thing] if isinstance(thing, Notion) else []
        statement = _statement(body, g[0], parameters, notions, glossary)
        name = glossary.entries[key_of(thing)].word.name
        names.append(f"mean'{len(names) + 1}")
        parts.append(attempt(names[-1], statement, "intros; by_its_form", f"that {name} is a mean"))
    return with_a_summary(parts, names)


def _statement(
    body: Term, g: Term, parameters: Sequence[Term], notions: list[Notion], glossary: Glossary
) -> Piece:
    """That the body is a mean of g, if its numbers are chances, and its operators and laws are."""
    hidden = [x for x in glossary.declared if x in body.free - set(parameters)]
    others = [x for x in parameters if x is not g]
    printer = replace(
        glossary.printer,
        notions=[*notions, *(x for x in glossary.printer.notions if x.name == "is_law")],
        define=glossary.outside,
        local={x: glossary.outside(x).name for x in hidden},
    ).binding(others, [name_of(x) for x in others])
    premises = [printer.piece((x >= 0) & (x <= 1)) for x in (*hidden, *others) if x.sort == REAL]
    for operator in filter(_is_an_operator, [*hidden, *others]):
        *arguments, K = (variable("x", sort) for sort in operator.sort[:-1])
        inner = printer.binding(arguments)
        mean = _is_a_mean(operator(*arguments, K), K, inner)
        premises.append(Box([Box(inner.typed(arguments), 0, "forall ", ","), mean], 0, "(", ")"))
    if body.op == "apply" and body.args[0] is over_subsets:
        _, S, x, y, summand = body.args
        if x is y and (product := summand(A := variable("A", SET))).op == "*":
            premises.append(printer.piece(is_law(S, bind([A], product.args[0]))))
    head = Box(printer.typed([*hidden, *others]), 2, "forall ", ",", fills=True)
    pieces: list[Piece] = [head] if hidden or others else []
    return Box([*pieces, *(Box([x], after=" ->") for x in premises), _is_a_mean(body, g, printer)])


def _is_a_mean(t: Term, g: Term, printer: Printer) -> Piece:
    """g becomes a function of the tuple of its arguments."""
    inner = printer.binding([g], ["h"])
    if len(g.sort) > 2:
        inner = replace(inner, generic={g: (STATE, REAL)})
    return Box([inner.piece(t)], 0, f"is_mean (fun {inner.local[g]} => ", ")")


def _gives_a_number(x: Term) -> bool:
    return isinstance(x.sort, tuple) and x.sort[-1] == REAL


def _is_an_operator(x: Term) -> bool:
    """Such as Linear's step: it takes the mean of its last argument."""
    return _gives_a_number(x) and isinstance(x.sort[-2], tuple) and x.sort[-2] != WEIGHTS
