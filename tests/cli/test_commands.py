import json
import math
import shlex
from fractions import Fraction
from pathlib import Path

import pytest
import sympy
from support import EXAMPLES, PATH_INSTANCE, SMSP, claims_file, instance_file, spawn, write

import smsp_ref

KNOWN = {
    "f(M)": "9/8",
    "w(M)": "9/8",
    "w(N)": "3/8",
    "f_w(N)": "7/24",
    "w(OPT_w(N))": "161/432",
    "f(output)": "8/27",
}


def exactly(numbers):
    return {name: number["exact"] for name, number in numbers.items()}


@pytest.mark.parametrize("algorithm", ["online", "simulated"])
def test_exact_gives_the_known_values(smsp, algorithm):
    result = smsp("exact", PATH_INSTANCE, "--p", "1/3", "--algorithm", algorithm, "--json").json
    assert result["opt"] == {"exact": "3/2", "value": 1.5}
    assert exactly(result["expected"]) == KNOWN


def test_exact_without_p_gives_polynomials(smsp):
    expected = smsp("exact", PATH_INSTANCE, "--json").json["expected"]
    third = sympy.Rational(1, 3)
    assert {
        k: str(sympy.sympify(x).subs("p", third)) for k, x in exactly(expected).items()
    } == KNOWN
    assert expected["w(N)"]["value"] is None
    assert "27/80" in smsp("exact", PATH_INSTANCE, "--p", "0.3").out


@pytest.mark.parametrize("linear", ["partition", "korula-pal", "improving-graphic", "singla"])
def test_exact_agrees_on_both_algorithms_for_other_linears(smsp, linear):
    file = instance_file(
        matroid={"kind": "uniform", "rank": 1},
        function={"kind": "max", "weights": {"a": 1, "b": 2, "c": 2}},
    )
    online, simulated = (
        smsp("exact", file, "--monotone", "--linear", linear, "--algorithm", x, "--json").json
        for x in ("online", "simulated")
    )
    assert online["expected"] == simulated["expected"]
    assert online["expected"]["f(output)"]["exact"] != "0"


def test_run_repeats_with_its_seed(smsp):
    first, again, other = (
        smsp("run", PATH_INSTANCE, "--seed", seed, "--trials", 300, "--json").json
        for seed in (4, 4, 5)
    )
    assert first == again
    assert first["mean"] != other["mean"]
    assert (first["trials"], first["seed"], first["greedy"], first["optimum"]) == (300, 4, 1.5, 1.5)
    assert set(first["selected"]) <= set("abc")
    assert "ratio 341.04" in smsp("run", PATH_INSTANCE).out


def test_the_trace_is_the_first_trial_and_changes_no_result(smsp):
    command = ("run", EXAMPLES / "talks.json", "--monotone", "--trials", 20)
    traced = smsp(*command, "--trace", "--json").json
    trace = traced.pop("trace")
    assert traced == smsp(*command, "--json").json
    assert [tuple(x.values()) for x in trace] == [
        *((u, "learning", 0, False) for u in ("gus", "ada", "dee", "fay", "bob")),
        ("eve", "selecting", 3, True),
        ("cyd", "selecting", 3, False),
        ("hal", "selecting", 2, True),
    ]
    assert list(trace[0]) == ["element", "phase", "weight", "selected"]
    assert traced["selected"] == ["eve", "hal"]


@pytest.mark.parametrize("elements", [[], ["a"]])
def test_a_trace_may_lack_a_phase(smsp, elements):
    function = {"kind": "linear", "weights": dict.fromkeys(elements, 1)}
    file = instance_file(
        elements=elements, matroid={"kind": "uniform", "rank": 1}, function=function
    )
    for seed in range(4):
        result = smsp("run", file, "--trace", "--trials", 1, "--seed", seed)
        assert (result.code, "Learning" in result.out) == (0, True)


def test_run_takes_a_file_that_is_too_large_for_exact(smsp):
    E = list(range(2000))
    function = {"kind": "coverage", "covers": {u: [u % 97, u % 89 + 97] for u in E}}
    file = instance_file(elements=E, matroid={"kind": "uniform", "rank": 10}, function=function)
    result = smsp("run", file, "--monotone", "--trials", 3, "--json").json
    assert (result["greedy"], result["optimum"]) == (20, None)
    smsp("exact", file).refuses("at most 12", "smsp run")


def test_check_gives_evidence_errata_and_certificates(smsp):
    result = smsp("check", "4.2", "b.4", "--json", "--certificates", "proofs")
    assert (result.code, list(result.claims)) == (0, ["4.2", "B.4"])
    (proof,) = (x for x in result.claims["4.2"]["evidence"] if x["kind"] == "all-functions")
    assert (proof["kind"], proof["max_n"], proof["certificate"]) == ("all-functions", 4, True)
    assert [(x["statement"], x["status"]) for x in result.json["errata"]] == [("B.4", "confirmed")]
    # The gate replays every derivation.
    Path("proofs/every-n/B.4.json").unlink()
    rechecked = smsp("recheck", "proofs", "--show", 9)
    assert rechecked.code == 0
    assert "f is submodular" in rechecked.out


def test_a_counterexample_replays_with_the_printed_command(smsp):
    first = smsp("check", "--claims", EXAMPLES / "own_claim.py", "--json")
    assert [claim["status"] for claim in first.json["claims"]] == ["holds", "refuted"]
    case = first.claims["candidates-add-up"]["counterexample"]
    again = smsp(*shlex.split(case["replay"])[1:], "--json")
    assert first.code == again.code == 1
    assert again.claims["candidates-add-up"]["counterexample"] == case
    expected = smsp("exact", case["file"], "--p", case["p"]["exact"], "--json").json["expected"]
    assert expected["w(N)"] == case["rhs"]


def test_a_folder_that_cannot_be_written_loses_no_verdict(smsp):
    mine = claims_file("mine.py", "bad = conjecture('bad')(lambda case: equal(case.n, 0))")
    result = smsp("check", "--claims", mine, "--counterexamples", write("taken", ""), "--json")
    assert (result.code, result.claims["bad"]["counterexample"]["lhs"]["exact"]) == (1, "1")
    assert "cannot write" in result.err


def test_a_check_that_holds_leaves_nothing_behind(tmp_path):
    assert spawn(*SMSP, "check", "4.5", cwd=tmp_path).code == 0
    assert list(tmp_path.iterdir()) == []


def test_check_on_one_instance(smsp):
    result = smsp("check", "4.5", "A.2", "B.3", "--instance", PATH_INSTANCE, "--json")
    statuses = [claim["status"] for claim in result.json["claims"]]
    assert (result.code, statuses) == (0, ["holds", "not-applicable", "not-applicable"])


def test_a_variant_alone_does_not_make_a_claim_hold(smsp):
    edges = {0: "ab", 1: "bc", 2: "ac", 3: "bd", 4: "cd"}
    not_laminar = instance_file(
        elements=list(edges),
        matroid={"kind": "graphic", "edges": {u: list(ends) for u, ends in edges.items()}},
        function={"kind": "cut", "edges": [[0, 1]]},
    )
    result = smsp("check", "B.7", "1.3/union", "--instance", not_laminar, "--json")
    assert [claim["status"] for claim in result.json["claims"]] == ["not-applicable", "unknown"]
    assert result.code == 3


def test_the_tree_names_the_weakest_link_and_the_assumptions(smsp):
    code = """
        low = conjecture("low", assumes=["a hunch"])(lambda case: at_most(case.n, 99))
        top = conjecture("top", uses=["low"])(lambda case: at_most(case.n, 100))
    """
    out = smsp("check", "top", "--claims", claims_file("mine.py", code), "--tree").out
    assert "── low holds on " in out
    assert "the weakest link: top holds on " in out
    assert "assumes: a hunch" in out


def test_list_and_version(smsp):
    assert smsp("check", "--list", "--json").claims["4.4"]["uses"] == ["3.3", "4.3", "equivalence"]
    assert "Observation" in smsp("check", "--list").out
    assert smsp("--version").out == f"smsp {smsp_ref.__version__}\n"


def test_audit_gives_the_classical_table(smsp):
    result = smsp("audit", "dynkin", "--max-n", 6, "--json").json
    chances = [row["least_optimum_probability"]["exact"] for row in result["by_n"]]
    assert chances == ["1", "1/2", "1/2", "11/24", "13/30", "77/180"]
    assert (result["alpha"]["exact"], result["weights"]) == ("180/77", "every weight vector")
    assert "13/30" in smsp("audit", "dynkin").out


def test_audit_gives_the_ratios_of_what_it_measured(smsp, monkeypatch):
    # The tests of the ratios prove the derivations, which takes seconds.
    monkeypatch.setattr("verify.cli.ratios._refuted_steps", lambda *_: [])
    # Up to n = 3, the classical rule has α = 2, and takes a lone element for sure.
    measured = smsp("audit", "dynkin", "--max-n", 3, "--json").json["ratios"]
    derived = smsp("ratios", "--alpha", 2, "--q", 1, "--probability", "--json").json
    assert measured["general"] == derived["general"]["printed"]["ratio"]
    assert exactly(measured) == {"general": "336", "monotone": "48"}
    assert derived["monotone"]["printed"]["ratio"]["exact"] == "32"
    assert derived["monotone"]["sharp"]["ratio"]["value"] == pytest.approx(12 + 8 * 2**0.5)
    assert "measured up to n = 3" in smsp("audit", "dynkin", "--max-n", 3).out


@pytest.mark.parametrize("offer", ["False", "True"])
def test_audit_gives_no_ratio_to_one_that_earns_nothing_or_cheats(smsp, offer):
    assert smsp("audit", own_linear(offer), "--max-n", 2, "--json").json["ratios"] is None


def test_audit_gives_the_formula_of_lemma_b_2(smsp):
    for row in smsp("audit", "partition", "--max-n", 4, "--json").json["by_n"]:
        n, t = row["n"], math.ceil(row["n"] / math.e)
        chance = (
            sympy.Rational(t, n) + (sum(sympy.Rational(1, j) for j in range(t, n)) - 1) / sympy.E
        )
        for key in ("q", "least_optimum_probability"):
            assert sympy.expand(sympy.sympify(row[key]["exact"]) - chance) == 0


def test_audit_on_one_instance(smsp):
    file = instance_file(
        matroid={"kind": "uniform", "rank": 1},
        function={"kind": "linear", "weights": {"a": 1, "b": 3, "c": 2}},
    )
    result = smsp("audit", "dynkin", "--instance", file, "--json").json
    assert result["ratios"] is None
    assert exactly(result["selected"]) == {"a": "0", "b": "1/2", "c": "1/6"}
    assert "1/6" in smsp("audit", "dynkin", "--instance", file).out


def own_linear(offer, header=""):
    code = f"""
        import random
        from smsp_ref import Guarantee, Linear

        class Mine(Linear):
            {header}
            def start(self):
                self.taken = []

            def fits(self, u):
                return self.independent([*self.taken, u]) and not self.taken.append(u)

            def offer(self, u, w):
                return {offer}
    """
    return f"{write('mine.py', code)}:Mine"


@pytest.mark.parametrize(
    ("kind", "offer", "header"),
    [
        ("dependent", "self.independent([u])", ""),
        ("look-ahead", "self.independent([self.n - 1]) and self.fits(u)", ""),
        ("look-ahead", "self.matroid.rank and self.fits(u)", ""),
        ("own-randomness", "random.random() < 2 and self.fits(u)", ""),
        ("own-randomness", "random.Random().random() < 2 and self.fits(u)", ""),
        ("guarantee", "self.fits(u)", "guarantee = Guarantee(alpha='2')"),
        ("guarantee", "self.fits(u)", "guarantee = Guarantee(alpha='n', q='1/2')"),
    ],
)
def test_audit_catches_a_bad_algorithm_with_a_witness(smsp, kind, offer, header):
    name = own_linear(offer, header)
    result = smsp("audit", name, "--max-n", 3, "--json")
    assert (result.code, result.json["violation"]["kind"]) == (1, kind)
    witness = write("witness.json", json.dumps(result.json["violation"]["instance"]))
    again = smsp("audit", name, "--instance", witness)
    assert (again.code, f"{kind}: " in again.out) == (1, True)


def test_audit_says_which_weights_it_tried(smsp):
    result = smsp("audit", own_linear("w * 2 > 3 and self.fits(u)"), "--max-n", 2, "--json").json
    assert result["weights"].startswith("only")
    assert result["alpha"] == {"exact": "oo", "value": None}


def test_audit_of_an_algorithm_that_raises_or_accepts_nothing(smsp):
    assert smsp("audit", own_linear("1 // 0"), "--json")[0] == 3
    nothing = own_linear("False", "accepts = classmethod(lambda cls, matroid: False)")
    assert smsp("audit", nothing, "--max-n", 2, "--json").json["status"] == "vacuous"


def test_run_refuses_a_dependent_output(smsp):
    file = instance_file(matroid={"kind": "uniform", "rank": 1})
    smsp("run", file, "--linear", own_linear("True"), "--p", 0.9).refuses("dependent set")


def test_the_worst_instance_replays_under_exact(smsp):
    result = smsp("worst", "4.8", "--max-n", 2, "--p", "1/3", "--save", "worst.json", "--json").json
    expected = exactly(smsp("exact", "worst.json", "--p", "1/3", "--json").json["expected"])
    constant = Fraction(expected["w(OPT_w(N))"]) / Fraction(expected["w(M)"])
    assert (result["printed"]["exact"], result["constant"]["exact"]) == ("1/4", str(constant))
    assert [result["instance"][key]["kind"] for key in ("matroid", "function")] == [
        "bases",
        "table",
    ]
    assert "attained" in smsp("worst", "4.3", "--max-n", 2).out


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("check 4.22", "did you mean '4.2'"),
        ("check --level huge", "'huge' is not one of"),
        ("check --jobs 0", "--jobs"),
        ("check --timeout nan", "--timeout"),
        ("check --claims absent.py", "no such file"),
        ("check --html .", "is a folder"),
        ("check --instance FILE --junit FILE", "the same file"),
        ("check --certificates FILE", "is a file"),
        ("exact FILE --p 1", "between 0 and 1"),
        ("exact FILE --p 1/0", "divides by zero"),
        ("exact FILE --p __import__('os')", "is not a number"),
        ("exact FILE --linear dynkn", "did you mean 'dynkin'"),
        ("exact FILE --linear dynkin", "rank 1"),
        ("run FILE --linear dynkin", "rank 1"),
        ("run FILE --trials 0", "--trials"),
        ("run FILE --linear singla --refereed", "preprint"),
        ("audit dynkin --instance FILE", "rank 1"),
        ("audit dynkin --max-n 99", "from 1 to 7"),
        ("audit dynkin --max-n 2 --instance FILE", "not both"),
        ("ratios --alpha 1/2", "at least 1"),
        ("ratios --alpha 2 --q 1/3", "between 1/α and 1"),
        ("ratios --alpha 2 --k 1.5", "whole number"),
        ("ratios --alpha 2 --q 1 --k 2", "not both"),
        ("ratios --alpha exit(0)", "cannot read"),
        ("ratios --alpha 9**9**9", "cannot read"),
        ("ratios --alpha sqrt(-1)", "not a finite real"),
        ("ratios --q 1", "--alpha"),
        ("ratios --probability", "--alpha"),
        ("worst 4.5", "use 4.2"),
        ("worst 4.8", "--p"),
        ("worst 4.2 --max-n 99", "must be from 1 to"),
    ],
)
def test_bad_usage(smsp, command, cause):
    smsp(*command.replace("FILE", instance_file()).split()).refuses(cause)


def test_a_claims_file_that_does_not_load(smsp):
    smsp("check", "--claims", write("broken.py", "def (")).refuses("broken.py", "SyntaxError")
    smsp("check", "--claims", write("empty.py", "")).refuses("defines no claim")
