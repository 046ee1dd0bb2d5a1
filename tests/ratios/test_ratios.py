import re
from fractions import Fraction

import pytest
import sympy
from support import ROOT, program, spawn, write
from sympy import Ge

from verify.paper.suite import paper
from verify.ratios import bounds, table
from verify.ratios.catalogue import DERIVATIONS
from verify.ratios.laminar import laminar_optimum, tuned_optimum
from verify.ratios.lemmas import PRINTED
from verify.ratios.optimum import optimum
from verify.ratios.symbols import alpha, beta, p
from verify.report.typeset import tex


@pytest.mark.parametrize("id", DERIVATIONS)
def test_z3_proves_each_step(id):
    assert [step.reason for step in DERIVATIONS[id]().steps if not step.proved()] == []


def test_a_step_that_claims_one_percent_more_is_refuted():
    step = bounds.proposition(False, PRINTED).steps[2]
    lhs, rhs = step.conclusion.args
    assert not step._replace(conclusion=Ge(lhs, rhs + p / 100)).proved()


def test_the_best_p_in_closed_form():
    best = optimum(False, PRINTED).results
    assert best["p"] == sympy.sqrt(1 + 1 / (2 * beta)) - 1
    square = 8 * alpha * (sympy.sqrt(2 * beta + 1) + sympy.sqrt(2 * beta)) ** 2
    assert sympy.expand(best["ratio"] - square) == 0


def test_the_enclosures_are_narrow_and_where_they_should_be():
    optima = laminar_optimum(False), laminar_optimum(True), tuned_optimum()
    for best, figure in zip(optima, ("585.18", "143.87", "1196.88"), strict=True):
        low, high = best.ratio
        assert Fraction(figure) < low < high < min(Fraction(figure) + 0.01, low + 1e-5)


def test_the_papers_table(smsp):
    rows = {row["id"]: row for row in smsp("ratios", "--json").json["table"]}
    figures = {
        id: (row["printed"], round(row["derived"]["value"], 2), round(row["best"]["value"], 2))
        for id, row in rows.items()
        if row["printed"] and row["derived"]["value"]
    }
    assert figures == {
        "partition": ("261", 260.96, 215.27),
        "transversal": ("2496", 2496, 2174.12),
        "laminar": ("585", 585.18, 585.18),
        "laminar-monotone": ("144", 143.88, 143.88),
        "laminar-black-box": ("1279", 1278.81, 1080.06),
        "laminar-black-box-monotone": ("154", 153.6, 153.6),
        "laminar-tuned": ("1196", 1196.89, 1003.89),
    }
    assert (
        rows["sparse-linear"]["agreement"] == rows["sparse-linear-monotone"]["agreement"] == "exact"
    )
    assert not rows["singla"]["refereed"]
    result = smsp("ratios")
    assert re.search(r"singla † +672 +574\.22", result.out)
    assert (result.code, re.findall(r"(\d+) ≠", result.out)) == (0, ["1196"])


@pytest.mark.parametrize(("id", "printed"), [("partition", "260"), ("laminar-tuned", "1196")])
def test_a_printed_figure_that_no_erratum_repairs_fails(smsp, monkeypatch, id, printed):
    rows = [row._replace(printed=printed) if row.id == id else row for row in table.table(PRINTED)]
    monkeypatch.setattr("verify.cli.ratios.table", lambda lemmas: rows)
    monkeypatch.setitem(table.ERRATA, "laminar-tuned", ("footnote-1196", "1198"))
    result = smsp("ratios")
    assert (result.code, f"{printed} ≠" in result.out) == (1, True)
    assert f"{id} is printed as {printed}" in result.err


def test_the_errata_of_the_table_are_the_papers():
    assert {paper().errata[id].statement for id, _ in table.ERRATA.values()} == {"table"}


@pytest.mark.parametrize(
    ("flags", "general", "monotone"),
    [
        ("--alpha e --q 1/e", "96*E", "16*E"),
        ("--alpha 1 --k 3", "288", "48"),
        ("--alpha 3*sqrt(3)", "1944 + 72*sqrt(3)", "216 + 24*sqrt(3)"),
    ],
)
def test_a_users_own_parameters(smsp, flags, general, monotone):
    result = smsp("ratios", *flags.split(), "--json").json
    for kind, expected in (("general", general), ("monotone", monotone)):
        printed, optimal = (result[kind][choice]["ratio"] for choice in ("printed", "optimal"))
        assert sympy.expand(sympy.sympify(printed["exact"]) - sympy.sympify(expected)) == 0
        assert optimal["value"] <= printed["value"]


@pytest.mark.parametrize(
    "flags",
    ["--alpha 2+1/(2/0)", "--alpha 9e99^64", "--alpha 2 --q 1-1/log(0)", "--alpha 2 --k 1e60*1e60"],
)
def test_an_undefined_or_huge_parameter_is_refused(smsp, flags):
    smsp("ratios", *flags.split()).refuses(*flags.split()[-2:])


@pytest.mark.parametrize(
    ("flags", "digits"),
    [
        ("--alpha 1e6", ["0.000000333333 ", "0.000000250000 ", "0.999999500000 "]),
        ("--alpha 1e80", ["3.33333e-81 ", "2.50000e-81 ", "1 − 5.00000e-81 ", "6.40000e+161 "]),
    ],
)
def test_a_p_near_an_end_keeps_its_digits(smsp, flags, digits):
    out = smsp("ratios", *flags.split()).out
    assert [x for x in digits if x not in out] == []


def test_written_files_repeat_and_a_stale_one_fails(smsp, tmp_path):
    # The stored files were written by another process, with another hash seed.
    assert smsp("ratios", "--write", "out").code == 0
    for name in ("ratios.md", "ratios.tex", "ratios.json"):
        assert (tmp_path / "out" / name).read_bytes() == (
            ROOT / "docs/derivations" / name
        ).read_bytes()
    assert smsp("ratios", "--check", "out").code == 0
    write("out/ratios.md", "edited")
    (tmp_path / "out/ratios.tex").unlink()
    result = smsp("ratios", "--check", "out", "--json")
    assert (result.code, result.json["stale"]) == (1, ["out/ratios.md", "out/ratios.tex"])


def test_the_latex_compiles(tmp_path):
    source = ROOT / "docs/derivations/ratios.tex"
    result = spawn(
        program("pdflatex"), "-halt-on-error", "-interaction=nonstopmode", source, cwd=tmp_path
    )
    assert result.code == 0, result.out
    assert tex(r"\input{a_b} 5%") == r"$\backslash$input$\{$a\_b$\}$ 5\%"
