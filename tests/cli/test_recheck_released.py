"""Derivations that release 69910d4 saved are still confirmed, though its loops were others."""

import json

from support import ROOT, write

from verify.paper.suite import paper
from verify.proving.saved.released import released_statements

STORED = ROOT / "tests/data/derivations-69910d4"
CONJECTURES = STORED / "conjectures.py"
OF_USERS = STORED / "of-users"


def results(smsp, *arguments):
    return smsp("recheck", *arguments, "--json").json["certificates"]


def test_a_claim_of_the_paper_is_recognised_as_released(smsp):
    (result,) = results(smsp, STORED / "C.2.json")
    assert result["status"] == "confirmed"
    assert "as release 69910d4 stated it" in result["message"]
    assert "Greedy(" in result["statement"]


def test_every_released_statement_is_of_a_claim_that_is_still_proved():
    assert len(released_statements()) == 66
    assert all(paper().claims[id].every_n for id in released_statements())


def test_it_is_no_proof_of_another_claim(smsp):
    document = json.loads((STORED / "C.2.json").read_bytes()) | {"claim": "D.3"}
    (result,) = results(smsp, write("other.json", json.dumps(document)))
    assert result["status"] == "rejected"


def test_the_same_steps_about_another_function_are_rejected(smsp):
    document = json.loads((STORED / "C.2.json").read_bytes())
    next(line for line in document["lines"] if line[1:3] == ["number", "0"])[2] = "-5"
    (result,) = results(smsp, write("C.2.json", json.dumps(document)))
    assert result["status"] == "rejected"


def test_a_conjecture_is_confirmed_against_todays_loops(smsp):
    for options, held_against in ((["--claims", CONJECTURES], "claim"), ([], "file")):
        found = [(x["status"], x["held_against"]) for x in results(smsp, OF_USERS, *options)]
        assert found == [("confirmed", held_against)] * 3


def test_an_edited_conjecture_is_not(smsp):
    edited = write("edited.py", CONJECTURES.read_text("utf-8").replace("at_least(c", "at_most(c"))
    assert {x["status"] for x in results(smsp, OF_USERS, "--claims", edited)} == {"rejected"}
