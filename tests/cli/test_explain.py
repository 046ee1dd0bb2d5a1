"""`smsp explain`, and the names by which a claim is asked for."""

import pytest
from support import claims_file, program, spawn, write

from verify.claim_names import named, rejoined

KEYS = {"id", "statement", "reach", "formula", "symbols", "premises", "idea", "steps"}
SIZE = """
    @conjecture("size", potential=lambda case, now: {potential})
    def size(case):
        "M holds at most half of the elements: 50% of E, für sure, 猫 {{#1}} \\\\x ^ ~ & $"
        return at_most(case.mean(lambda o: len(o.M)), case.n / 2)
"""


def formulas(document):
    return " ".join(step["formula"] or "" for step in document["steps"])


def test_a_lemma_is_shown_with_its_potential_and_each_branch_of_the_code(smsp):
    told = smsp("explain", "Lemma", "4.8", "--json").json
    assert told.keys() >= KEYS | {"rests_on", "trusts"}
    assert (told["id"], told["reach"], told["rests_on"]) == ("4.8", "every-n", [])
    assert told["formula"] == "𝔼[w(OPT_w(N))] ≥ (p/(1 + p))·𝔼[w(M)]"
    assert {"M", "N", "K", "λ", "Φ"} <= {x["symbol"] for x in told["symbols"]}
    assert "f is submodular" in told["premises"]
    for text in ("Φ = (r + b)·w(K) − b·(w(M) + λ·ℓ)", "K ⊆ N", "u joins M", "wherever u goes"):
        assert text in formulas(told)
    result = smsp("explain", "4.8")
    assert (result.code, told["formula"] in result.out) == (0, True)


def test_editing_a_potential_changes_the_explanation(smsp):
    shown = []
    for name, potential in (("a.py", "len(now.rest) / 2"), ("b.py", "len(now.rest) / 2 + 7")):
        file = claims_file(name, SIZE.format(potential=f"len(now.M) + {potential}"))
        told = smsp("explain", "size", "--claims", file, "--json").json
        assert told["reach"] == "every-n"
        shown.append(formulas(told))
    assert ["|M| + |rest|/2" in x for x in shown] == [True, True]
    assert ["|rest|/2 + 7" in x for x in shown] == [False, True]


def test_what_a_proof_rests_on_is_not_what_the_paper_cites(smsp):
    claims = smsp("check", "2.4", "--tree", "--json").claims
    assert (claims["2.4"]["uses"], claims["2.4"]["rests_on"]) == ([], ["2.3"])
    assert claims["2.3"]["status"] == "holds"


def test_a_false_conjecture_gets_a_counterexample_and_no_steps(smsp):
    file = claims_file("no.py", "no = conjecture('no')(lambda case: equal(case.n, 0))")
    result = smsp("explain", "no", "--claims", file)
    assert result.code == 0
    assert ("refuted" in result.out, "Counterexample" in result.out) == (True, True)
    assert "Proof" not in result.out


def test_a_claim_without_a_proof_says_what_was_checked(smsp):
    told = smsp("explain", "4.8/order", "--json").json
    assert (told["reach"], told["formula"], told["steps"]) == ("finite", None, [])
    assert "no proof for every n" in told["idea"]
    assert "up to n = " in smsp("explain", "4.8/order").out


def test_an_erratum_gives_the_slip_the_witness_and_the_repair(smsp):
    told = smsp("explain", "4.6-increment", "--json").json
    assert (told["status"], told.keys() >= KEYS) == ("confirmed", True)
    slip, witness, repair = told["steps"]
    assert ("w(u)" in slip["text"], "≠" in witness["formula"]) == (True, True)
    assert "before any is set to 0" in repair["text"]


@pytest.mark.parametrize("name", ["4.8", "4.6-increment", "size"])
def test_the_latex_compiles(smsp, tmp_path, name):
    file = claims_file("size.py", SIZE.format(potential="len(now.M) + len(now.rest) / 2"))
    source = write("it.tex", smsp("explain", name, "--claims", file, "--latex").out)
    assert (tmp_path / source).read_text().count("[U+") == (name == "size")
    run = spawn(
        program("pdflatex"), "-halt-on-error", "-interaction=nonstopmode", source, cwd=tmp_path
    )
    assert (run.code, "Overfull" in run.out) == (0, False), run.out


def test_bad_input(smsp):
    unknown = smsp("explain", "Lemma 4.66")
    assert (unknown.code, "did you mean '4.6'" in unknown.err) == (2, True)
    assert smsp("explain", "4.6", "--latex", "--json").code == 2


@pytest.mark.parametrize(
    "name", ["A.6", "a.6", "Lemma A.6", " proposition  a.6 ", "Prop. A.6", "Lemma~A.6", "lemmaA.6"]
)
def test_a_claim_may_be_named_as_in_the_paper(name):
    assert named(name, ["4.6", "A.6"]) == "A.6"


def test_a_name_that_only_looks_like_a_kind_keeps_its_meaning(smsp):
    assert named("lemma 1", ["1", "lemma 1"]) == "lemma 1"
    assert named("Section 4.6", ["4.6"]) is None
    assert rejoined(["Lemma", "4.6", "claim", "4.8"], ["claim"]) == ["Lemma 4.6", "claim", "4.8"]
    assert list(smsp("check", "lemma", "4.6", "Lemma 4.8", "--list", "--json").claims) == [
        "4.6",
        "4.8",
    ]
