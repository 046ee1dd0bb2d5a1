"""`smsp ratios --lemma`."""

import time
from fractions import Fraction
from pathlib import Path

import pytest
import sympy
from support import program, spawn

from verify.arithmetic.deadline import UndecidedError
from verify.paper import suite  # noqa: F401 (it hands the lemmas to the derivations)
from verify.ratios import optimum
from verify.ratios.bounds import proposition, theorem
from verify.ratios.catalogue import cited_lemmas
from verify.ratios.laminar import laminar
from verify.ratios.lemmas import PRINTED, Lemmas
from verify.ratios.peaks import peak
from verify.ratios.steps import Derivation, Step
from verify.ratios.symbols import p

CITED = ["2.1", "4.1", "4.4", "4.5", "4.6", "4.7", "4.8", "4.15"]
CITED += ["A.1", "A.2", "A.3", "A.4", "B.5", "B.7"]


def test_a_quarter_in_4_4_halves_every_ratio_that_rests_on_it(smsp):
    before, after = smsp("ratios", "--json").json, smsp("ratios", "--lemma=4.4=1/4", "--json").json
    assert (before["hypothetical"], after["hypothetical"]) == (False, True)
    for old, new in zip(before["table"], after["table"], strict=True):
        factor = 1 if old["id"].endswith("monotone") else 0.5
        for key, change in (("derived", factor), ("best", factor), ("best_p", 1)):
            a, b = (sympy.sympify(x[key]["exact"]).subs({"k": 3}) for x in (old, new))
            a, b = (x.subs(dict.fromkeys(x.free_symbols, 9)) for x in (a, b))
            assert float(b / a) == pytest.approx(change), (old["id"], key)


def test_the_lemmas_that_may_be_supposed():
    assert cited_lemmas() == CITED


def test_the_pages_are_marked_and_compile(smsp):
    assert smsp("ratios", "--lemma", "4.4=1/4", "--write", "out").code == 0
    page = Path("out/ratios.md").read_text(encoding="utf-8")
    assert all("(hypothetical)" in line for line in page.splitlines() if line.startswith("#"))
    assert "E[f(M)] ≥ f(OPT)/4" in page and "| `261` ≠ | 130.48 |" in page
    assert "hypothetical" in Path("out/ratios.tex").read_text(encoding="utf-8")
    tex = spawn(program("pdflatex"), "-halt-on-error", "ratios.tex", cwd="out")
    assert tex.code == 0, tex.out


@pytest.mark.parametrize("id", CITED)
def test_each_lemma_takes_part_with_its_factor(id):
    derive, which = {"B": (laminar, id == "B.5"), "A": (proposition, True)}.get(
        id[0], (theorem, "1.2") if id == "4.15" else (proposition, False)
    )
    changed = derive(which, Lemmas(((id, 2 * p),)))
    assert sympy.cancel(changed.share - derive(which, PRINTED).share) != 0
    assert any(f"{id}, as supposed" in step.reason for step in changed.steps)


@pytest.mark.parametrize(
    ("flags", "share"),
    [
        # In closed form; with none; at another p for k sets; and where the paper's p gives nothing.
        ("4.8=p --alpha 3 --q 1/2", lambda p: p * (1 / 3 - p / (1 + p)) / 8),
        ("4.6=p*(1-p) --alpha e", lambda p: p * (0.36787944 / (1 + p) - p) / 8),
        ("4.15=p/e --alpha 1 --k 2", lambda p: p * p * (1 - 2 * p) / (1 + p) / 16 / 2.71828183),
        ("4.8=p/2 --alpha 1", lambda p: p * (1 / 2 - 2 * p / (1 + p)) / 8),
    ],
)
def test_the_best_p_is_that_of_a_plain_search(smsp, flags, share):
    found = smsp("ratios", "--lemma", *flags.split(), "--json").json["general"]
    best = max((i / 10**5 for i in range(1, 10**5)), key=share)
    assert found["optimal"]["p"]["value"] == pytest.approx(best, abs=1e-5)
    assert found["optimal"]["ratio"]["value"] == pytest.approx(1 / share(best))
    at_papers_p = share(found["printed"]["p"]["value"])
    expected = pytest.approx(1 / at_papers_p) if at_papers_p > 1e-12 else None
    assert found["printed"]["ratio"]["value"] == expected


def test_a_step_whose_sign_fails_is_named_with_values(smsp):
    result = smsp("ratios", "--lemma", "4.8=2", "--write", "out")
    assert (result.code, result.out, Path("out").exists()) == (1, "", False)
    assert "refuted: 4.10, step 8 (f is non-negative)" in result.err
    assert "its sign no longer holds" in result.err
    values = result.err.partition("it fails at ")[2].split(", ")[:3]
    α, p, q = (Fraction(x.partition(" = ")[2]) for x in values)
    assert 1 / α <= q <= 1 and 0 < p < 1 and q / (1 + p) + q * p - 2 / α < 0


def test_a_lemma_that_leaves_no_bound_fails(smsp):
    result = smsp("ratios", "--lemma", "a.1=0", "--alpha", "2")
    assert (result.code, "A.6, step 11 (Some p gives a positive share)" in result.err) == (1, True)


def test_a_peak_is_the_highest_one_or_an_end():
    two_peaks = 1 + p / 100 - (p - sympy.Rational(1, 4)) ** 2 * (p - sympy.Rational(3, 4)) ** 2
    assert 0.75 < peak(two_peaks).inside < 0.8
    rising = peak(p / sympy.E)
    assert rising.p[0] < rising.p[1] == 1 and rising.ratio[0] < 2.7182818 < rising.ratio[1]
    assert peak(-p) is None
    with pytest.raises(UndecidedError, match="bounded"):
        peak(1 / p)


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("4.4", "ID=C"),
        ("4.3=1/4", "4.4, 4.5"),
        ("4.13=1/2", "--q"),
        ("4.4=q", "may use p"),
        ("4.4=1/4 --lemma 4.4=1/5", "twice"),
        ("4.4=1+1/(1/(p-p))", "divides by zero"),
        ("4.4=1/(2*p^2-1)", "at some p"),
        ("4.4=1/(e*p-1)^2", "at some p"),
        ("4.4=sqrt(p)", "no root"),
        ("4.4=p^9", "degree"),
        ("4.4=1e99^64", "too large"),
        ("4.4=1/4 --check .", "--check"),
    ],
)
def test_a_bad_lemma_is_refused(smsp, flags, cause):
    smsp("ratios", "--lemma", *flags.split()).refuses(cause)


def test_running_out_of_time_is_not_taken_for_a_missing_closed_form(monkeypatch):
    derivation = Derivation("slow", "A slow one", ())
    derivation.results["ratio"] = optimum.alpha
    monkeypatch.setattr(optimum, "_SECONDS", 0.01)
    monkeypatch.setattr(Step, "proved", lambda step: time.sleep(60))
    with pytest.raises(UndecidedError, match="time ran out"):
        optimum._is_proved(derivation)
