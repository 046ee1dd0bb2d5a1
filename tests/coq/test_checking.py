"""Coq accepts an export that uses every rule, and rejects each way of spoiling it."""

import os
import re
import shutil
import subprocess
from dataclasses import replace

import pytest

from verify.coq.folder import write_folder
from verify.coq.project import Stated, project_for
from verify.paper.suite import paper
from verify.proving.second_opinion import steps_under
from verify.trusted import kernel
from verify.trusted.notions import SET_FUNCTION, E, defined, f, p
from verify.trusted.solvers import Z3
from verify.trusted.terms import NOTHING, variable

pytestmark = pytest.mark.skipif(
    not shutil.which("coqc") and not os.environ.get("CI"), reason="Coq is not installed"
)


def make(folder, *targets):
    # The options of a `make` that runs the tests, such as -k or -j, must not reach this one.
    command = ["make", "-C", folder, *targets]
    done = subprocess.run(
        command, capture_output=True, text=True, env=os.environ | {"MAKEFLAGS": ""}
    )
    return done.returncode, done.stdout + done.stderr


def stated(id):
    claim = paper().claims[id]
    proved = claim.every_n(claim, None)
    return Stated(claim, proved.theorems, proved.obligations)


def edit(path, pattern, replacement):
    text, count = re.subn(pattern, replacement, path.read_text(), count=1, flags=re.S)
    assert count
    path.write_text(text)
    # `make` then compiles it again, whatever the clock has done since the last time.
    path.with_suffix(".vo").unlink()


def test_coq_accepts_true_proofs_and_rejects_spoilt_ones(tmp_path, monkeypatch):
    """One test, so that the files which all projects share are compiled once."""
    lemma = stated("4.15")
    rules = {step.rule for step in steps_under(lemma.parts)}
    assert len(rules) == 8, "the axiom and the seven rules"

    # Two means, of which one has weights that are no chances; and a premise that cannot be met.
    g = variable("g", SET_FUNCTION)
    means = [
        defined(name, [E, p, g], bias * g(E) + (1 - bias) * g(NOTHING))(E, p, f)
        for name, bias in [("fair", p), ("unfair", 2 * p)]
    ]
    vacuous = (p > 1) >> (means[0] + means[1] == means[1] + means[0])
    odd = Stated(replace(lemma.claim, id="odd"), [kernel.solve(vacuous, [], "sets", Z3())], [])
    write_folder(good := tmp_path / "good", project_for([lemma, odd]).files)
    code, output = make(good)
    assert code == 0, output
    assert re.search(r"^claim_4_15 assumes at most:.* classic", output, re.M)
    assert re.findall(r"^Not shown: (.*)", output, re.M) == [
        "that unfair is a mean",
        "that the example has p > 1 (odd)",
    ]

    def outcome(name, file, *change, target="Claim_4_15.vo"):
        edit(shutil.copytree(good, tmp_path / name) / file, *change)
        code, output = make(tmp_path / name, target)
        assert code != 0, name
        return output

    changed = outcome("constant", "Statements.v", r"(Definition claim_4_15.*?>=) ", r"\1 2 * ")
    assert 'File "./Claim_4_15.v"' in changed
    dropped = outcome("step", "Claim_4_15.v", r"\(s'\w+ ", "(id ")
    assert 'File "./Claim_4_15.v"' in dropped
    admission = r"(Theorem proved.*?)Proof\..*", r"\1Admitted."
    admitted = outcome("admitted", "Claim_4_15.v", *admission, target="check")
    assert "REJECTED" in admitted and "Claim_4_15.proved" in admitted

    # Without its side condition, `generalise` shows that every set is empty if one is.
    monkeypatch.setattr(kernel, "_arbitrary", lambda *_: None)
    is_empty = E == E - E
    false = kernel.discharge(is_empty, kernel.generalise([E], kernel.assume(is_empty)))
    unsound = Stated(replace(lemma.claim, id="unsound"), [false], [])
    write_folder(good, project_for([unsound]).files)
    code, output = make(good, "Claim_unsound.vo")
    assert code != 0 and 'File "./Claim_unsound.v"' in output
