"""Random expressions mean on terms what they give when Python runs them."""

import random
from fractions import Fraction

import pytest
from support import write
from term_values import World

from verify import Case, Instance, conjecture
from verify.language.claim import Part
from verify.trusted.meanings.statements import statement_of
from verify.trusted.reader.source import UnreadableError
from verify.user_code import load_module

P = Fraction(2, 5)
INSTANCE = Instance.of("abc", lambda S: len(S) * (4 - len(S)), lambda S: len(S) <= 2)
# X is a number, S a set and B a truth value. The first form of each ends a derivation.
GRAMMAR = {
    "X": [
        "0; 2; case.n; case.p; case.opt; Fraction(1, 3)",
        *("({X} + {X})", "({X} - {X})", "({X} * {X})", "({X} / {X})", "(-{X})", "({X} ** 2)"),
        *("max({X}, {X})", "min({X}, {X}, {X})", "abs({X})", "len({S})", "case.f({S})"),
        *("({X} or {X})", "({X} and {X})", "({X} if {B} else {X})", "({X} if {X} else {X})"),
        "({X} if {S} else {X})",
        *("({B} or {X})", "({B} and {X})", "({X} + {B})", "(lambda x: x - {X})({X})"),
        "sum(case.f({S} | {{u}}) - {X} for u in {S})",
        "sum({X} if u in {S} else len({S} - {{u}}) for u in {S})",
    ],
    "S": [
        "case.E; frozenset(); Q",
        *("({S} | {S})", "({S} & {S})", "({S} - {S})", "({S} if {B} else {S})", "frozenset({S})"),
    ],
    "B": [
        "True; False; case.monotone",
        *(f"({{X}} {op} {{X}})" for op in ("<", "<=", ">", ">=", "==", "!=")),
        *(f"({{S}} {op} {{S}})" for op in ("<", "<=", ">=", "==", "!=")),
        *("(not {B})", "(not {X})", "({B} and {B})", "({B} or {B})", "({B} == {B})"),
        *("case.independent({S})", "(({X}, {X}) < ({X}, {X}))"),
    ],
}


def expression(draws, kind, depth):
    ends, *forms = GRAMMAR[kind]

    class Parts(dict):
        def __missing__(self, kind):
            return expression(draws, kind, depth - draws.choice([1, 1, 2]))

    form = draws.choice(forms) if depth > 0 else draws.choice(ends.split("; "))
    return form.format_map(Parts())


def claims(seed, folder):
    draws, lines = random.Random(seed), ["from fractions import Fraction", "from verify import *"]
    for i in range(150):
        lines += [f"def claim_{i}(case, value=0):", "  for Q in case.subsets:"]
        lines += [f"    yield equal({expression(draws, 'X', 3)}, value)"]
    module = load_module(write(folder / "drawn.py", "\n".join(lines) + "\n"))
    return [(lines[4 + 3 * i], getattr(module, f"claim_{i}")) for i in range(150)]


@pytest.mark.parametrize("seed", range(2))
def test_a_drawn_expression_has_the_value_that_python_gives(seed, tmp_path):
    case, world, compared = Case(INSTANCE, p=P), World(INSTANCE, P), 0
    for line, function in claims(seed, tmp_path):
        (check,) = (part.check for part in conjecture("drawn")(function).parts)
        try:
            values = {relation.lhs for relation in check(case)}
            for value in (x for x in values if type(x) is not bool):
                # The claim says that the expression has this value for every Q.
                formula = statement_of(Part(check, options={"value": value})).formula
                assert world(formula) == (len(values) == 1), line
                compared += 1
        except (UnreadableError, ZeroDivisionError):
            continue
    assert compared > 80
