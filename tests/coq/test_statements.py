"""Statements.v says each thing once. These tests print statements, and prove none."""

import re
from fractions import Fraction
from types import SimpleNamespace

from verify.coq.formulas import Formula
from verify.coq.glossary import Glossary
from verify.coq.names import Names
from verify.coq.statements import Statements
from verify.paper.suite import paper
from verify.trusted import kernel
from verify.trusted.meanings.statements import statement_of
from verify.trusted.notions import p, r
from verify.trusted.programs.reduction import simulated
from verify.trusted.solvers import Z3
from verify.trusted.terms import all_of, bind, variables_in


def printed(*ids):
    def formula(claim):
        return SimpleNamespace(term=all_of(*(statement_of(x).formula for x in claim.stated_parts)))

    claims = [paper().claims[id] for id in ids]
    return Statements([(x, formula(x)) for x in claims], Names()).text


def test_a_loop_and_a_promise_stand_once_and_the_paper_comes_first():
    text = printed("1.1/bare", "B.8", "1.1")
    defined = re.findall(r"^Definition (\w+)", text, re.M)
    for word in ("selecting", "learning", "offered", "competitive"):
        assert sum(word in name for name in defined) == 1, word
    assert [x for x in defined if x.startswith(("claim", "FirstFit_step"))] == [
        "claim_1_1",
        "FirstFit_step",
        "claim_B_8",
        "claim_1_1_bare",
    ]
    assert len(re.findall(r"\*\)\n(?:Definition|Variable) ", text)) == len(
        re.findall(r"^(?:Definition|Variable) ", text, re.M)
    ), "each has a comment"


def test_a_shared_premise_stands_once_and_no_conclusion_is_lost():
    a, b = r >= 0, r >= 1
    goals = [all_of(b, a) >> (1 * r >= 1), a >> (r + 1 >= 1)]
    parts = [kernel.solve(x, [], "sets", Z3()) for x in goals]
    assert Formula(parts).term is a >> all_of(b >> b, r + 1 >= 1)


def test_notions_with_one_body_are_kept_apart():
    mean = simulated(False).term(lambda M, N, w: 0)
    glossary = Glossary(Names(), variables_in(mean))
    at_p, at_a_third = (glossary.printer.piece(bind([p], mean)(x)) for x in (p, Fraction(1, 3)))
    assert at_p.pieces[0] != at_a_third.pieces[0]
