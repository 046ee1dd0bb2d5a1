"""Derivations are saved, and confirmed by a second solver only if they prove their claim."""

import json
import sys
from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest
from support import ROOT, claims_file, spawn, write

from verify import at_most, checker, equal
from verify.language.quantifiers import each_weights
from verify.paper.suite import paper
from verify.proving.saved import file, replay
from verify.proving.saved.confirming import confirm
from verify.proving.saved.writing import derivation_of
from verify.proving.tactics import Proof
from verify.trusted import kernel, notions, solvers
from verify.trusted.meanings.statements import statement_of
from verify.trusted.solvers import Z3, Cvc5
from verify.trusted.terms import NOTHING, SET, term, variable
from verify.user_files.sources import Sources

STORED = ROOT / "tests/data/derivation-format-1.json"
MINE = """
@conjecture("mine")
def mine(case):
    return at_least({}case.opt, 0)
"""


def stored():
    return json.loads(STORED.read_bytes())


@cache
def theorems_of(id):
    claim = paper().claims[id]
    return claim.every_n(claim, None).theorems


def document(id, theorems=None):
    return json.loads(
        file.derivation_text(derivation_of(paper().claims[id], theorems or theorems_of(id)))
    )


def rechecked(smsp, document, name="derivation.json"):
    return smsp("recheck", write(name, json.dumps(document)), "--json")


def rejection(smsp, document, name="derivation.json"):
    result = rechecked(smsp, document, name)
    (entry,) = result.json["certificates"]
    assert (result.code, entry["status"], entry["statement"]) == (1, "rejected", None)
    return entry["message"]


def lines(document, word):
    return [line for line in document["lines"] if line[1] == word]


def test_check_saves_what_cvc5_confirms_and_the_checker_still_accepts(smsp, tmp_path, monkeypatch):
    proved = smsp("check", "4.15", "--certificates", "saved", "--json").claims["4.15"]
    (evidence,) = (x for x in proved["evidence"] if x["kind"] == "every-n")
    monkeypatch.setattr(Z3, "answer", lambda *_: pytest.fail("Z3 was asked"))
    result = smsp("recheck", "saved", "--json")
    certificate, derivation = result.json["certificates"]
    assert (result.code, derivation.keys() > certificate.keys()) == (0, True)
    assert Path(derivation["file"]) == Path("saved/every-n/4.15.json")
    keys = ("claim", "status", "kind", "solver", "max_n", "held_against")
    assert [derivation[x] for x in keys] == ["4.15", "confirmed", "every-n", "cvc5", None, "claim"]
    assert derivation["statement"] == evidence["statement"]
    assert evidence["statement"].partition(";")[0] in smsp("recheck", "saved/every-n").out
    assert spawn(sys.executable, ROOT / "verify/checker.py", "saved", cwd=tmp_path).code == 0


def test_a_proof_for_every_n_costs_no_claim_its_certificate():
    assert [id for id in checker.CLAIMS if not paper().claims[id].proof_steps()] == []


def test_another_process_writes_the_same_file(tmp_path):
    script = (
        "from verify.paper.suite import paper\n"
        "from verify.proving.saved import file, writing\n"
        "claim = paper().claims['4.5']\n"
        "theorems = claim.every_n(claim, None).theorems\n"
        "print(file.derivation_text(writing.derivation_of(claim, theorems)))"
    )
    theorems_of("2.1")
    other = spawn(sys.executable, "-X", "utf8", "-c", script, cwd=tmp_path, PYTHONHASHSEED="7")
    assert other.json == document("4.5")
    steps = [json.dumps(line[1:]) for line in other.json["lines"] if line[1] != "variable"]
    assert len(set(steps)) == len(steps)


def test_the_stored_file_of_format_1_is_confirmed(smsp):
    result = smsp("recheck", STORED)
    assert (result.code, "f(S) ≥ f_w(S)" in result.out) == (0, True)


def reworded(case, slack=0):
    for w in each_weights(case, signed=True):
        for S in case.subsets:
            yield at_most(2 * case.f_w(w, S) - case.f(S), case.f(S) + slack)
        yield equal(case.f_w(w, frozenset()) - case.f(frozenset()), 0)


def test_a_claim_may_be_reworded_but_may_not_say_something_else():
    def held(**options):
        claim = paper().claims["2.1"]
        part = replace(claim.parts[0], check=reworded, options=options, users=True)
        return confirm(file.read_derivation(STORED), replace(claim, parts=[part]), Cvc5())

    assert "2·f_w(S)" in held().statement
    for slack in (1, -1):
        with pytest.raises(replay.RejectedError, match="but the claim states"):
            held(slack=slack)


def test_each_question_is_asked_once_across_the_files(smsp, monkeypatch):
    asked, answer = [], Cvc5._decide
    monkeypatch.setattr(solvers, "_confirmed", set())
    monkeypatch.setattr(Cvc5, "_decide", lambda self, *x: asked.append(x) or answer(self, *x))
    for name in "ab":
        write(f"{name}.json", json.dumps(stored()))
    assert [x["status"] for x in smsp("recheck", ".", "--json").json["certificates"]] == [
        "confirmed"
    ] * 2
    assert 0 < len(asked) == len(set(asked)) <= len(lines(stored(), "solve"))


def test_a_file_about_another_claim_is_rejected(smsp):
    assert "but the claim states" in rejection(smsp, stored() | {"claim": "4.11"})
    assert "named after 4.11" in rejection(smsp, stored(), "4.11.json")
    rechecked(smsp, stored() | {"claim": "9.9"}).refuses("unknown claim id '9.9'")
    assert "no statement" in rejection(smsp, stored() | {"claim": "table", "conjecture": True})


def test_something_trivial_under_a_theorems_name_is_rejected(smsp):
    trivial = Proof("trivial").have(notions.p >= notions.p)
    assert "it proves p ≥ p" in rejection(smsp, document("4.4", [trivial]))


def test_a_missing_part_is_rejected(smsp):
    assert "does not prove the part" in rejection(smsp, document("2.2", theorems_of("2.2")[:1]))


def test_every_skipped_step_is_rejected(smsp):
    for line in (line for line in stored()["lines"][::9] if line[0].startswith("s")):
        skipped = stored()
        skipped["lines"].remove(line)
        assert f"needs {line[0]}" in rejection(smsp, skipped)


def test_a_step_without_its_reasons_is_rejected(smsp):
    tampered = stored()
    lines(tampered, "solve")[0][3] = []
    assert "does not follow, says cvc5" in rejection(smsp, tampered)


@pytest.mark.parametrize(
    ("word", "why"), [("axiom", "no such rule"), ("sorry", "no such rule"), ("assume", "")]
)
def test_a_step_that_is_only_asserted_is_rejected(smsp, word, why):
    tampered = stored()
    step = lines(tampered, "solve")[0]
    step[1:] = [word, step[2]]
    assert why in rejection(smsp, tampered)


def test_an_added_hypothesis_is_rejected(smsp):
    statement = statement_of(paper().claims["4.4"].parts[0]).formula
    assert "no hypothesis" in rejection(smsp, document("4.4", [kernel.assume(statement)]))
    (theorem,) = theorems_of("2.1")
    monotone = Proof("").have(theorem.goal, by=[theorem, kernel.assume(notions.F_MONOTONE)])
    assert "assumes" in rejection(smsp, document("2.1", [monotone]))
    idle = stored()
    idle["lines"] += [["t9999", "or"], ["s9999", "assume", "t9999"]]
    assert "s9999 is no part of the proof" in rejection(smsp, idle)


def test_a_look_alike_is_rejected(smsp):
    S, g = variable("S", SET), variable("g", notions.SET_FUNCTION)
    fake = kernel.define("greatest", [S, g], term(1))
    value = fake(notions.E, notions.f)
    theorem = Proof("").have(value.goal.args[0] >= 0, by=[value])
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(notions.EQUATIONS, value.goal.args[0].args[0], fake)
        forged = document("4.4", [theorem])
    for claim in ("4.4", "mine"):
        message = rejection(smsp, forged | {"claim": claim, "conjecture": True})
        assert "its greatest is not what smsp means" in message

    other_f = stored()
    lines(other_f, "given")[0][1] = "variable"
    assert "is not what smsp means" in rejection(smsp, other_f)


def test_a_changed_definition_is_rejected_though_each_step_follows(smsp):
    same = notions.total(NOTHING, lambda u: 1) >= notions.total(NOTHING, lambda u: 1)
    honest = document("2.1", [Proof("").have(same)]) | {"claim": "mine", "conjecture": True}
    assert rechecked(smsp, honest).code == 0
    next(line for line in lines(honest, "number") if line[2] == "0")[2] = "5"
    assert "its total is not what smsp means" in rejection(smsp, honest)


def test_a_conjecture_is_held_against_its_function_only_if_that_is_given(smsp):
    mine = claims_file("mine.py", MINE.format(""))
    claim = Sources((Path(mine),))()[0].claims["mine"]
    file.save_derivation(Path("saved"), derivation_of(claim, claim.every_n(claim, None).theorems))

    def outcome(*options):
        (entry,) = smsp("recheck", "saved", "--json", *options).json["certificates"]
        return entry["status"], entry["held_against"], entry["statement"]

    assert outcome() == ("confirmed", "file", "f(OPT) ≥ 0")
    assert "was not held against" in smsp("recheck", "saved").out
    assert outcome("--claims", mine) == ("confirmed", "claim", "f(OPT) ≥ 0")
    assert outcome("--claims", claims_file("edited.py", MINE.format("-")))[0] == "rejected"


def test_two_ids_never_share_a_file(tmp_path):
    one = file.read_derivation(STORED)
    ids = ["a/b", "A b", "../a-b", "α", "β"]
    for id in ids + ids[::-1]:
        file.save_derivation(tmp_path, one._replace(claim=id))
    saved = [file.read_derivation(path).claim for path in file.derivation_files(tmp_path)]
    assert sorted(saved) == sorted(ids)


def test_no_name_reaches_the_solver(smsp, monkeypatch):
    scripts, answer = [], Cvc5.answer
    monkeypatch.setattr(Cvc5, "answer", lambda self, *x: scripts.append(x[0]) or answer(self, *x))
    renamed = stored()
    for line in lines(renamed, "variable") + lines(renamed, "define"):
        line[2] = "|) (assert false) (echo planted"
    assert rechecked(smsp, renamed).code == 0
    assert scripts and "planted" not in "".join(scripts)


def test_a_solver_that_gives_up_confirms_nothing(smsp, monkeypatch):
    monkeypatch.setattr(Cvc5, "answer", lambda *_: "unknown")
    result = rechecked(smsp, stored())
    assert (result.code, result.json["certificates"][0]["status"]) == (3, "unknown")


def tower(word, height, *first):
    chain = [[f"t{i + 1}", word, *[f"t{i}"] * (1 + (word == "and"))] for i in range(height)]
    return {"lines": [["t0", *first], *chain]}


DAMAGE = {
    "newer": ({"format": 2}, "the format is 2, and this version reads 1; upgrade"),
    "no theorem": ({"theorems": []}, "exactly the keys"),
    "another key": ({"axioms": ["t1"]}, "exactly the keys"),
    "no lines": ({"lines": "none"}, "exactly the keys"),
    "a short line": ({"lines": [["s1", "solve", "t1"]]}, "entry 1 of its lines is damaged"),
    "a label twice": ({"lines": [["t1", "empty"]] * 2}, "entry 2"),
    "a float": ({"lines": [["t1", "number", "1e999999999"]]}, "entry 1"),
    "a zero below": ({"lines": [["t1", "number", "1/0"]]}, "entry 1"),
    "no sort": ({"lines": [["t1", "variable", "x", {"Int": 1}]]}, "entry 1"),
    "deep": (tower("not", 5000, "or"), "nested more than"),
    "exponential": (tower("and", 100, "or"), "too large"),
}


@pytest.mark.parametrize("name", DAMAGE)
def test_a_damaged_file_is_bad_input(smsp, name):
    change, message = DAMAGE[name]
    rechecked(smsp, stored() | change).refuses("derivation.json", message)


def test_so_is_a_cut_nested_or_huge_one(smsp, monkeypatch):
    text = STORED.read_text(encoding="utf-8")
    smsp("recheck", write("cut.json", text[:900])).refuses("cut.json", "JSON")
    nested = '{"kind": "every-n", "lines": ' + "[" * 10**6
    smsp("recheck", write("nested.json", nested)).refuses("nested too deeply")
    monkeypatch.setattr(file, "MAX_BYTES", 1 << 10)
    smsp("recheck", STORED).refuses("larger than")


def test_any_change_of_one_entry_ends_without_a_traceback(smsp, monkeypatch):
    monkeypatch.setattr(Cvc5, "answer", lambda *_: "unsat")
    count, codes = len(stored()["lines"]), set()
    values = ["t1", "s1", [], ["t1", "t1"], "apply", "constant", "lambda", "define", None, "Set"]
    for i in range(60):
        changed = stored()
        line = changed["lines"][i * 37 % count]
        line[1 + i % (len(line) - 1)] = values[i % 11 % len(values)]
        codes.add(rechecked(smsp, changed).code)
    assert codes >= {1, 2}
