"""A change to smsp_ref that only a large input would show ends the proofs that rest on it."""

import json
import sys
from pathlib import Path
from pkgutil import resolve_name
from types import CodeType

import pytest
from support import write

import smsp_ref
from tools.mutation.sandbox import run_with, source
from verify.paper.define import prove
from verify.paper.suite import paper
from verify.trusted.door import Open, Proved

ACCEPTS = "scene.independent(M | {u}) and gain >= 0"
IN_N = "Step(u, gain, Place.N, gain)"
CHANGES = {
    "a cap on the size of M": (
        "offline:simulated_step",
        ACCEPTS,
        ACCEPTS + " and len(M) < 50",
        "4.4",
        "`len(M)` (offline.py",
    ),
    "a cap on M, by counting": (
        "offline:simulated_step",
        ACCEPTS,
        ACCEPTS + " and sum(1 for v in M) < 50",
        "4.4",
        "|M| ≥ 50",
    ),
    "a cap on the gain": (
        "offline:simulated_step",
        ACCEPTS,
        ACCEPTS + " and gain < 1000",
        "4.4",
        "f(M + u) − f(M) ≥ 1000 › the expected change",
    ),
    "a cap on the weight": (
        "offline:simulated_step",
        IN_N,
        "Step(u, gain, Place.N, gain if gain < 1000 else 1000)",
        "4.5",
        "≥ 1000 › u goes to N: ",
    ),
    "one element singled out": (
        "offline:simulated_step",
        ACCEPTS,
        ACCEPTS + " and u not in {12}",
        "4.5",
        "`{12}`",
    ),
    "floats singled out": (
        "offline:monotone_step",
        "independent(M | {u})",
        "independent(M | {u}) and not isinstance(gain, float)",
        "A.2",
        "isinstance",
    ),
    "an argmax over the first dozen": (
        "offline:Scene.next_element",
        "for u in rest}",
        "for u in rest[:12]}",
        "4.5",
        "`:12` (offline.py",
    ),
    "an argmax of capped gains": (
        "offline:Scene.next_element",
        "self.f(M | {u}) - base for",
        "self.f(M | {u}) - base if base < 1000 else 0 for",
        "4.5",
        "does not follow",
    ),
    "a shortened max": (
        "ties:TieOrder.best",
        "max(values,",
        "max(list(values)[:12],",
        "4.2",
        "contract on ties.best",
    ),
    "a loop that stops early": (
        "offline:main_loop",
        "while rest:",
        "while rest and len(steps) < 99:",
        "4.5",
        "contract on the loop of Simulated",
    ),
    "a capped door for numbers": (
        "values:plain_valued",
        "plain(f(S))",
        "min(plain(f(S)), 10**9)",
        "4.5",
        "contract on the loop of Simulated",
    ),
    "a coin that is none": (
        "offline:simulated_step",
        "coin(1 - scene.sample_rate)",
        "coin(2 - scene.sample_rate)",
        "4.5",
        "≥ 0 does not follow",
    ),
    "a cap in Greedy's step": (
        "literal:greedy_step",
        "gains[u] >= 0",
        "gains[u] >= 0 and f(M) < 1000",
        "4.2",
        "greedy_step, if",
    ),
    "a Greedy that stops early": (
        "literal:attempts",
        "while rest:",
        "while rest and len(M) < 99:",
        "4.3",
        "contract on the loop of Greedy",
    ),
    "f_w on a dozen": (
        "convolution:convolution_terms",
        "for u in S:",
        "for u in list(S)[:12]:",
        "2.1",
        "contract on f_w",
    ),
    "a cap in Algorithm 8": (
        "coupled:coupled_arrival",
        "and u in F",
        "and u in F and gain < 1000",
        "C.4",
        "does not follow",
    ),
    "a cap on the sample": (
        "online:Online.offer",
        "len(self.L) < self.X",
        "len(self.L) < self.X and len(self.L) < 99",
        "3.3",
        "offer, while it samples",
    ),
    "a cap on the output": (
        "online:Online.offer",
        "in_Q and u in self.N",
        "in_Q and u in self.N and len(self.selected) < 99",
        "equivalence",
        "offer, if Greedy accepts",
    ),
    "a heavy element withheld": (
        "online:Online.offer",
        "in_Q = self._linear",
        "in_Q = self.w[u] < 1000 and self._linear",
        "equivalence",
        "offer, if Greedy accepts",
    ),
    "a wrong answer": (
        "online:Online.offer",
        "return True",
        "return gain < 1000",
        "equivalence",
        "must return True exactly",
    ),
    "a capped binomial": (
        "chance:Chance.binomial",
        "range(n)",
        "range(min(n, 999))",
        "3.3",
        "contract on the start of Online",
    ),
    "a cap in the lazy Greedy": (
        "lazy:LazyGreedy.gain_if_accepted",
        "if gain < 0:",
        "if gain < 0 or i > 99:",
        "equivalence",
        "contract on LazyGreedy",
    ),
    "a class that is marked only early": (
        "linear.partition:Partition.offer",
        "self.marked.add(G)",
        "if earlier < 99:\n            self.marked.add(G)",
        "B.1",
        "Partition.offer",
    ),
    "a cap on the weights of Algorithm 5": (
        "linear.partition:Partition.offer",
        "self.key(u, w)",
        "self.key(u, w if w < 1000 else 1000)",
        "B.2",
        "Partition.offer",
    ),
    "a cap on the threshold": (
        "linear.partition:Partition.start",
        "else t\n",
        "else t if t < 99 else 99\n",
        "B.4",
        "chance_of_being_taken",
    ),
    "a dozen classes": (
        "linear.partition:Partition._class_of",
        "return G",
        "return G % 12",
        "B.2",
        "contract on the helpers of Algorithm 5",
    ),
    "a wrapper that stops counting": (
        "partial:PartialMSP.offer",
        "self._r -= 1",
        "self._r -= 1 if self._r < 99 else 0",
        "D.1",
        "mixes_uniformly",
    ),
    "a wrapper that passes too soon": (
        "partial:PartialMSP.offer",
        "self._r -= 1",
        "self._r -= 1\n        self._pass_known_elements()",
        "3.2",
        "once, and last",
    ),
    "a wrapper that picks among a dozen": (
        "partial:before_next_arrival",
        "below(len(waiting))",
        "below(min(len(waiting), 12))",
        "D.2",
        "contract on the loop of Algorithm 10",
    ),
}


@pytest.fixture
def change(tmp_path, monkeypatch):
    """Give a function the code that it would have in an edited file."""

    def codes(code):
        return [code, *(y for x in code.co_consts if isinstance(x, CodeType) for y in codes(x))]

    def change(path, old, new):
        function = path if callable(path) else resolve_name(f"smsp_ref.{path}")
        original, line = Path(function.__code__.co_filename), function.__code__.co_firstlineno
        lines = original.read_text("utf-8").splitlines(keepends=True)
        before, after = "".join(lines[: line - 1]), "".join(lines[line - 1 :])
        assert old in after
        file = write(tmp_path / original.name, before + after.replace(old, new, 1))
        edited = codes(compile(file.read_text("utf-8"), str(file), "exec", dont_inherit=True))
        (code,) = (x for x in edited if x.co_qualname == function.__qualname__)
        monkeypatch.setattr(function, "__code__", code)

    return change


@pytest.mark.parametrize("name", CHANGES)
def test_the_proof_ends_and_says_where(change, name):
    *edit, id, words = CHANGES[name]
    change(*edit)
    result = prove(paper().claims[id])
    assert type(result) is Open
    assert words in result.reason


@pytest.mark.parametrize(
    ("module", "name", "value"),
    [
        ("offline", "EMPTY", frozenset([12])),
        ("ties", "max", min),
        ("offline", "placed", lambda *_: []),
    ],
)
def test_a_name_that_means_something_else_ends_it_too(monkeypatch, module, name, value):
    monkeypatch.setattr(sys.modules[f"smsp_ref.{module}"], name, value, raising=False)
    assert type(prove(paper().claims["4.5"])) is Open


def test_an_override_ends_it_too(monkeypatch):
    monkeypatch.setattr(smsp_ref.FixedTies, "key", smsp_ref.FixedTies.priority)
    assert "contract on ties.best" in prove(paper().claims["4.5"]).reason


@pytest.mark.parametrize(
    "edit",
    [
        ("offline:simulated_step", ACCEPTS, "not gain < 0 and scene.independent(M | {u})"),
        ("offline:main_loop", "Every step", "All steps"),
    ],
)
def test_a_harmless_change_keeps_the_proof(change, edit):
    change(*edit)
    assert type(prove(paper().claims["4.5"])) is Proved


@pytest.mark.parametrize(("ratio", "result"), [("96 * α", Open), ("12 * α * (3 * α + 1)", Proved)])
def test_theorem_1_1_is_proved_as_its_claim_states_it(change, ratio, result):
    """No sweep refutes 96α. Half the printed ratio follows, as 4.4 has that much room."""
    claim = paper().claims["1.1"]
    change(claim.parts[0].check, "24 * α * (3 * α + 1)", ratio)
    assert type(prove(claim)) is result


def test_a_lost_proof_fails_the_check():
    _, old, new, _, words = CHANGES["a loop that stops early"]
    code, check = source("offline.py").replace(old, new, 1), ["check", "4.3/tight", "--json"]
    result = run_with("offline.py", code, "-m", "verify", *check, "--jobs", "1")
    (verdict,) = json.loads(result.stdout)["claims"]
    assert (result.returncode, verdict["status"], verdict["reach"]) == (3, "unknown", "finite")
    assert words in verdict["message"]
