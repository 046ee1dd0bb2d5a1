import copy
import json
import sys
from dataclasses import replace
from functools import cache

import pytest
from support import ROOT, spawn, write

from verify import checker
from verify.evidence.all_functions import cones
from verify.evidence.all_functions.attempt import prove
from verify.evidence.all_functions.prover import OpenCaseError, Prover
from verify.evidence.findings import Finding
from verify.paper.suite import paper


@cache
def certificate(id):
    claim, finding = paper().claims[id], Finding(id)
    prove(replace(claim, proof=replace(claim.proof, sizes=(3, 3, 3))), finding, "quick")
    return finding.certificate


@pytest.mark.parametrize("id", checker.CLAIMS)
def test_a_certificate_is_confirmed_and_needs_each_of_its_proofs(id):
    whole = certificate(id)
    assert checker.check(whole)[0] >= len(whole["proofs"]) > 0
    for i in range(0, len(whole["proofs"]), 1 + len(whole["proofs"]) // 8):
        with pytest.raises(checker.RejectedError, match="a case is missing"):
            checker.check(whole | {"proofs": whole["proofs"][:i] + whole["proofs"][i + 1 :]})


def last_premise(proofs):
    proof = next(proof for proof in reversed(proofs) if proof["using"])
    return proof["using"], next(iter(proof["using"]))


def altered_multiplier(certificate):
    using, premise = last_premise(certificate["proofs"])
    using[premise] = "1000001/1000000"


def negative_multiplier(certificate):
    using, premise = last_premise(certificate["proofs"])
    using[premise] = "-1"


def made_up_premise(certificate):
    proof = certificate["proofs"][-1]
    proof.update(given={proof["goal"]: "1"}, using={})


def made_up_proof(certificate):
    certificate["proofs"].append({"goal": "0 >= f{}", "given": {}, "using": {}})


def larger_size(certificate):
    certificate["max_n"] += 1


def other_claim(certificate):
    certificate["claim"] = "D.4"


@pytest.mark.parametrize(
    "tamper",
    [
        altered_multiplier,
        negative_multiplier,
        made_up_premise,
        made_up_proof,
        larger_size,
        other_claim,
    ],
)
def test_a_tampered_certificate_is_rejected(smsp, tamper):
    tampered = copy.deepcopy(certificate("4.2"))
    tamper(tampered)
    result = smsp("recheck", write("4.2.json", json.dumps(tampered)), "--json")
    assert (result.code, result.json["certificates"][0]["status"]) == (1, "rejected")


def test_a_stored_certificate_of_format_1_is_confirmed_by_the_checker_alone(tmp_path):
    alone = write(tmp_path / "checker.py", (ROOT / "verify/checker.py").read_text(encoding="utf-8"))
    stored = ROOT / "tests/data/certificate-format-1.json"
    result = spawn(sys.executable, "-I", "-S", alone, stored, cwd=tmp_path)
    assert (result.code, result.out.startswith("4.2 up to n = 3: confirmed")) == (0, True)


def test_what_is_no_certificate_is_bad_input(smsp, tmp_path):
    smsp("recheck", tmp_path).refuses("no certificates")
    smsp("recheck", write("a.json", "{")).refuses("a.json", "JSON")
    smsp("recheck", write("a.json", '{"format": 2}')).refuses("the format is 2")


def test_wrong_multipliers_from_highs_give_no_certificate(monkeypatch):
    monkeypatch.setattr(cones, "simplest", lambda value: 7)
    prover = Prover("submodular", symmetric=True)
    prover.run(paper().claims["4.2"].parts[0], 2)
    assert prover.trusts_solver
    assert prover.certificate("4.2", 2) is None


PROVED = [claim for claim in paper().claims.values() if claim.proof_steps()]


def closes(claim, steps, symmetric):
    prover = Prover(claim.proof.cone, symmetric=symmetric)
    try:
        for step in steps:
            prover.run(step, 3)
    except OpenCaseError:
        return False
    return True


@pytest.mark.parametrize("claim", PROVED, ids=lambda claim: claim.id)
def test_merging_cases_by_symmetry_changes_no_answer(claim):
    twinned = [step.twinned(claim.twin) for step in claim.proof_steps()]
    assert closes(claim, claim.proof_steps(), symmetric=False)
    assert closes(claim, twinned, symmetric=False) == closes(claim, twinned, symmetric=True)
