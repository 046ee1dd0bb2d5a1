"""The page shows the proofs' own formulas, and the code as it is."""

import linecache
import re
from xml.etree import ElementTree

import pytest
from support import ROOT

from verify.paper.define import prove
from verify.paper.suite import paper
from verify.proving.facts.algorithms import simulated
from verify.proving.outline import outline
from verify.report.proofs import arguments, chapters
from verify.report.typeset import mathml, prose, typeset
from verify.running.runner import Report
from verify.running.verdicts import blank_verdict
from verify.trusted.display import shown
from verify.trusted.notions import f
from verify.trusted.terms import SET, variable


@pytest.fixture(scope="module")
def report():
    claims = [paper().claims[id] for id in ("2.1", "4.5", "4.8", "A.4")]
    outlines = {claim.id: outline(prove(claim).theorems) for claim in claims}
    return Report("quick", 0, [blank_verdict(paper(), x) for x in claims], [], outlines=outlines)


def test_an_outline_has_the_inductions_over_the_code_that_its_own_proof_used(report):
    assert report.outlines["2.1"] == []
    (balance,), (heavy,) = report.outlines["4.5"], report.outlines["4.8"]
    assert balance["formulas"]["Potential"] == ["Φ = r·w(N) − (1 − r)·p·w(M)"]
    assert heavy["formulas"]["Invariant"] == ["K ⊆ N", "K is independent"]
    assert heavy["code"] == ["offline:simulated_step"]


def test_each_argument_stands_beside_the_lines_of_its_own_step(report):
    general, monotone = chapters(arguments(report))
    assert [(x.title, x.claims) for x in general.major] == [
        ("Balance", ["4.5"]),
        ("Heavy set", ["4.8"]),
    ]
    assert (monotone.major, [x.claims for x in monotone.minor]) == ([], [["A.4"]])
    (listing,) = monotone.listings
    assert listing.lines[0].startswith("def monotone_step")
    for number, line in enumerate(listing.lines, listing.first_line):
        assert linecache.getline(str(ROOT / listing.file), number) == f"{line}\n"


def test_the_equivalence_is_shown_beside_the_code_of_each_algorithm():
    claim = paper().claims["equivalence"]
    outlines = {claim.id: outline(prove(claim).theorems)}
    report = Report("quick", 0, [blank_verdict(paper(), claim)], [], outlines=outlines)
    names = {x.name for chapter in chapters(arguments(report)) for x in chapter.listings}
    assert names >= {"greedy_step", "simulated_step", "coupled_rule", "Online.offer"}


def test_a_claim_that_does_not_hold_shows_no_proof(report, monkeypatch):
    monkeypatch.setattr(report.claims[2], "status", "unknown")
    assert [x.claims for x in arguments(report)] == [["4.5"], ["A.4"]]


def test_typesetting_loses_no_sign_and_adds_none(report):
    formulas = [x["formulas"].values() for xs in report.outlines.values() for x in xs]
    texts = [text for groups in formulas for group in groups for text in group]
    texts += [prove(paper().claims[id]).statement for id in ("2.1", "4.8")]
    for text in [*texts, "x < y and <b> ∈ {a & b}"]:
        tree = ElementTree.fromstring(f"<p>{typeset(text).replace('<wbr>', '')}</p>")
        plain, set_ = (re.sub(r"[][()_\s]", "", x) for x in (text, "".join(tree.itertext())))
        assert plain == set_


def test_subscripts_and_brackets_keep_their_place():
    def sketch(text):
        marks = re.sub("<msub>", "⟨", typeset(text)).replace("</msub>", "⟩")
        return re.sub("<[^>]*>", "", marks)

    assert sketch("𝔼[S ⊆ E](f_w(S))·(1 − (p + r))") == "⟨𝔼S⊆E⟩[⟨fw⟩(S)]·(1−(p+r))"
    long = f"c·({' + '.join('x' * 20)}) − 1"
    assert sketch(long) == long.replace(" ", "")
    assert prose("N_0, A_{i−1}, <my_f>") == "N<sub>0</sub>, A<sub>i−1</sub>, &lt;my_f&gt;"


def test_a_mean_does_not_bind_a_letter_that_is_in_use():
    other = variable("M", SET)
    mean = simulated(False).mean(lambda M, N, w: f(M - other))
    assert "M′ ∖ M" in shown(mean)


def test_every_formula_becomes_mathml():
    for claim in (claim for claim in paper().claims.values() if claim.latex):
        assert "\\" not in "".join(ElementTree.fromstring(mathml(claim.latex)).itertext()), claim.id
