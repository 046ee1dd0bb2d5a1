"""A formula keeps its signs on the page and in LaTeX."""

import re
from xml.etree import ElementTree

import pytest

from verify.paper.suite import paper
from verify.report.typeset import mathml, prose, tex, tex_formula, typeset


@pytest.mark.parametrize(
    "text",
    [
        "𝔼_{L ∼ E(1/2)}[f(Greedy(L))] ≥ (1/8)·f(OPT)",
        "for all S ⊆ E: f_w′(S + u) ≥ Σ_{u ∈ {a, b}} w(u)",
        "x < y and <b> ∈ {a & b} ) _",
    ],
)
def test_the_page_loses_no_sign_and_adds_none(text):
    set_ = "".join(ElementTree.fromstring(typeset(text)).itertext())
    assert re.sub(r"[{}_\s]", "", set_) == re.sub(r"[{}_\s]", "", text)


def test_subscripts_keep_their_place():
    def sketch(html):
        return re.sub("</?(var|span)[^>]*>", "", html).replace("\u00a0", " ")

    assert sketch(typeset("𝔼_mon[f_w(S)]")) == "𝔼<sub>mon</sub>[f<sub>w</sub>(S)]"
    assert sketch(typeset("Σ_{u ∈ {a}} x")) == "Σ<sub>u ∈ {a}</sub> x"
    assert sketch(prose("N_0, A_{i−1}, <greedy_step>")) == (
        "N<sub>0</sub>, A<sub>i−1</sub>, &lt;greedy_step&gt;"
    )


def test_formulas_in_latex():
    assert tex_formula("𝔼_r[f_w(N)] ≥ f(u | ∅)").replace(" ", "") == (
        r"\mathbb{E}_{r}[f_{w}(N)]\geqf(u\mid\varnothing)"
    )
    assert tex("50% of é, 猫 & \\x") == r"50\% of \'{e}, [U+732B] \& $\backslash$x"


def test_only_a_claim_without_a_proof_has_a_formula_written_by_hand():
    for claim in (claim for claim in paper().claims.values() if claim.latex):
        assert not claim.every_n, claim.id
        assert "\\" not in "".join(ElementTree.fromstring(mathml(claim.latex)).itertext()), claim.id


def test_names_and_articles_are_no_variables():
    assert prose("By B.7, `singla` earns αq") == (
        "By B.7, <code>singla</code> earns <var>α</var><var>q</var>"
    )
    assert "<var>a</var>" not in typeset("Linear is a randomised algorithm")
    assert typeset("a and b").count("<var>") == 2


def test_a_long_formula_has_a_line_for_each_clause():
    clause = "(" + " and ".join(["f(M) ≥ 0"] * 5) + " ⇒ f(N) ≥ 0)"
    assert typeset(clause).count("<br>") == 0
    assert typeset(f"{clause} and {clause}").count("<br>") == 3
