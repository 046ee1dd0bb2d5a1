"""`smsp export`, without Coq."""

import re

import pytest

from verify.cli.export import export
from verify.coq.layout import comment
from verify.coq.solver import polynomials
from verify.errors import InputError

CONJECTURES = '''
from verify import at_least, conjecture

@conjecture("my idea")
def holds(case):
    """f(∅) (*) is "at least" 0."""
    return at_least(case.f(frozenset()), 0)

@conjecture("my-idea")
def holds_too(case):
    return at_least(case.f(case.E), 0)

@conjecture("too-much")
def fails(case):
    return at_least(case.f(frozenset()), case.opt)
'''


def claims_of(folder):
    return re.findall(r"^Definition claim_(\w+)", (folder / "Statements.v").read_text(), re.M)


def test_the_statements_have_names_and_comments_and_no_proof(tmp_path):
    assert export(["2.4", "4.15"], tmp_path, []) == 0
    text = (tmp_path / "Statements.v").read_text()
    assert claims_of(tmp_path) == ["2_4", "4_15"]
    assert "non_negative f -> submodular f ->" in text and "(** Lemma 2.4." in text
    assert "1 * " not in text.partition("Definition claim_4_15")[2]
    assert not re.search(r"^\s*(Proof|Lemma|Theorem|Qed)\b", text, re.M)
    for path in tmp_path.glob("*.v"):
        assert not re.search(r"\b(Admitted|admit|Axiom|Parameter)\b", path.read_text())


def test_a_second_export_touches_only_what_changes(tmp_path):
    export(["2.1", "4.15"], tmp_path, [])
    (tmp_path / "notes.txt").write_text("mine")
    before = {x.name: x.stat().st_mtime_ns for x in tmp_path.glob("*.v")}
    export(["2.1", "4.15"], tmp_path, [])
    assert before == {x.name: x.stat().st_mtime_ns for x in tmp_path.glob("*.v")}
    export(["2.1"], tmp_path, [])
    assert not (tmp_path / "Claim_4_15.v").exists()
    assert (tmp_path / "notes.txt").read_text() == "mine"


def test_a_folder_with_other_files_is_refused(tmp_path):
    (tmp_path / "Makefile").write_text("mine")
    with pytest.raises(InputError, match="neither empty nor an earlier export"):
        export(["2.1"], tmp_path, [])
    assert (tmp_path / "Makefile").read_text() == "mine"


def test_an_unknown_id_writes_nothing(tmp_path):
    with pytest.raises(InputError, match="unknown claim id"):
        export(["9.9"], tmp_path / "out", [])
    assert not (tmp_path / "out").exists()


def test_a_claim_whose_step_resists_is_named_and_left_out(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(polynomials, "refuted", lambda facts: None)
    assert export(["2.1", "2.4"], tmp_path, []) == 3
    assert re.search(r"2\.4 is not exported: the step .* resists", capsys.readouterr().err, re.S)
    assert claims_of(tmp_path) == ["2_1"]


def test_an_earlier_export_does_not_pass_for_one_that_failed(tmp_path, capsys):
    export(["2.1"], tmp_path, [])
    assert export(["code/greedy"], tmp_path, []) == 3
    assert "code/greedy is not exported" in capsys.readouterr().err
    assert not (tmp_path / "Makefile").exists()


def test_conjectures_are_exported_if_they_are_proved(tmp_path, capsys):
    (file := tmp_path / "mine.py").write_text(CONJECTURES)
    assert export([], tmp_path / "out", [file]) == 3
    assert "too-much is not exported" in capsys.readouterr().err
    assert claims_of(tmp_path / "out") == ["my_idea", "my_idea_2"]


def test_no_words_can_end_their_comment():
    assert comment('*) Axiom x : False. (* "') == "(** * ) Axiom x : False. ( * '. *)"
