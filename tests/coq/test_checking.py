"""Coq accepts an export that uses every rule, and rejects each way of spoiling it."""

import os
import re
import shutil
import subprocess
from dataclasses import replace

import pytest

from verify.coq.folder import write_folder
from verify.coq.project import project_for
from verify.coq.statements import Stated
from verify.paper.suite import paper
from verify.proving.second_opinion import steps_under
from verify.trusted import kernel
from verify.trusted.notions import E

pytestmark = pytest.mark.skipif(
    not shutil.which("coqc") and not os.environ.get("CI"), reason="Coq is not installed"
)


def make(folder, *targets):
    done = subprocess.run(["make", "-C", folder, *targets], capture_output=True, text=True)
    return done.returncode, done.stdout + done.stderr


def stated(id):
    claim = paper().claims[id]
    proved = claim.every_n(claim, None)
    return Stated(claim, proved.theorems, proved.obligations)


def edit(path, pattern, replacement):
    text, count = re.subn(pattern, replacement, path.read_text(), count=1, flags=re.S)
    assert count
    path.write_text(text)


def test_coq_accepts_true_proofs_and_rejects_spoilt_ones(tmp_path, monkeypatch):
    """One test, so that the project is compiled once."""
    lemma = stated("4.15")
    rules = {step.rule for step in steps_under(lemma.parts)}
    assert len(rules) == 8, "the axiom and the seven rules"
    write_folder(good := tmp_path / "good", project_for([lemma]).files)
    code, output = make(good)
    assert code == 0, output
    assert re.search(r"^claim_4_15 assumes: .*classic", output, re.M)

    def outcome(name, *change):
        edit(shutil.copytree(good, tmp_path / name) / change[0], *change[1:])
        code, output = make(tmp_path / name)
        assert code != 0, name
        return output

    changed = outcome("constant", "Statements.v", r"(Definition statement_4_15.*?>=) ", r"\1 2 * ")
    assert 'File "./Claim_4_15.v"' in changed
    dropped = outcome("step", "Claim_4_15.v", r"\(s'\w+ ", "(id ")
    assert 'File "./Claim_4_15.v"' in dropped
    admitted = outcome("admitted", "Claim_4_15.v", r"(Theorem proved.*?)Proof\..*", r"\1Admitted.")
    assert "REJECTED" in admitted and "Claim_4_15.proved" in admitted

    # Without its side condition, `generalise` shows that every set is empty if one is.
    monkeypatch.setattr(kernel, "_arbitrary", lambda *_: None)
    is_empty = E == E - E
    false = kernel.discharge(is_empty, kernel.generalise([E], kernel.assume(is_empty)))
    unsound = Stated(replace(lemma.claim, id="unsound"), [false], [])
    write_folder(good, project_for([unsound]).files)
    code, output = make(good, "Claim_unsound.vo")
    assert code != 0 and 'File "./Claim_unsound.v"' in output
