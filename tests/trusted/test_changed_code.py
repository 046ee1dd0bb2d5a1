"""A change to smsp_ref that only a large input would show ends the proofs that rest on it."""

import inspect
import json
import re
import sys
from fractions import Fraction
from pathlib import Path
from pkgutil import resolve_name
from types import CodeType

import pytest
from support import write

import smsp_ref
from tools.mutation.sandbox import run_with, source
from verify.paper.define import prove
from verify.paper.suite import paper
from verify.proving.obligations import prove_obligation
from verify.proving.tactics import OpenObligationError
from verify.trusted.door import Open, Proved
from verify.trusted.meanings.linears import LINEAR
from verify.trusted.programs.reading import notice_changes
from verify.trusted.programs.reduction import simulated_with

ACCEPTS = "scene.independent(M | {u}) and gain >= 0"
IN_N = "Step(u, gain, Place.N, gain)"
CHANGES = {
    "a cap on the size of M": (
        "offline:simulated_step",
        ACCEPTS,
        ACCEPTS + " and len(M) < 50",
        "4.4",
        "|M| ≥ 50",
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
        "f(u | M) ≥ 1000 › the expected change",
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
        "contract on ties",
    ),
    "a loop that stops early": (
        "offline:main_loop",
        "while rest:",
        "while rest and len(L) < 99:",
        "4.5",
        "`while rest and len(L) < 99:` (offline.py",
    ),
    "a loop that breaks off": (
        "offline:main_loop",
        "        rest.remove(u)",
        "        if len(M) > 99:\n            break\n        rest.remove(u)",
        "4.5",
        "99 < |M|",
    ),
    "a loop that skips a heavy element": (
        "offline:main_loop",
        "if place is Place.N:",
        "if place is Place.N and weight < 1000:",
        "4.5",
        "does not follow",
    ),
    "a loop that starts from a wrong state": (
        "offline:main_loop",
        "len(rest), EMPTY, EMPTY",
        "len(rest), EMPTY, frozenset(elements)",
        "4.5",
        "does not follow",
    ),
    "a loop that takes out two elements": (
        "literal:solution",
        "rest.remove(u)",
        "rest.remove(u)\n        rest.remove(ties.best({v: 0 for v in rest}))",
        "4.2",
        "exactly one element",
    ),
    "a crash whose value is unused": (
        "online:Online.offer",
        "self.w[u] = 0",
        "self.w[u] = 0\n        unused = HALF / (len(self.L) - 60)",
        "3.3",
        "the divisor is not 0 in `HALF / (len(self.L) - 60)`",
    ),
    "a refusal of large inputs": (
        "online:Online.__init__",
        "if n < 0:",
        "if n < 0 or n > 999:",
        "3.3",
        "no error is raised",
    ),
    "a coin that rounds its bias": (
        "chance:SeededChance.coin",
        "float(p)",
        "round(float(p), 2)",
        "4.5",
        "contract on chance",
    ),
    "ties beyond a dozen elements": (
        "ties:FixedTies.priority",
        "self._priorities[u]",
        "max(self._priorities[u], -12)",
        "4.2",
        "contract on ties",
    ),
    "a capped n for Linear": (
        "linear.base:Linear.n.fget",
        "self._setting.n",
        "self._setting.n if self._setting.n < 99 else 99",
        "D.1",
        "",
    ),
    "a capped door for numbers": (
        "values:plain_valued",
        "plain(f(S))",
        "min(plain(f(S)), 10**9)",
        "4.5",
        "contract on the checks of input",
    ),
    "a coin that is none": (
        "offline:simulated_step",
        "coin(1 - scene.sample_rate)",
        "coin(2 - scene.sample_rate)",
        "4.5",
        "the bias is a chance",
    ),
    "a cap in Greedy's step": (
        "literal:greedy_step",
        "gains[u] >= 0",
        "gains[u] >= 0 and f(M) < 1000",
        "4.2",
        "greedy_step, if",
    ),
    "a Greedy that stops early": (
        "literal:solution",
        "while rest:",
        "while rest and len(M) < 99:",
        "4.3",
        "`while rest and len(M) < 99:` (literal.py",
    ),
    "f_w on a dozen": (
        "convolution:convolution_terms",
        "for u in S:",
        "for u in list(S)[:12]:",
        "2.1",
        "contract on three formulas",
    ),
    "a cap in Algorithm 8": (
        "coupled:coupled_arrival",
        "and u in F",
        "and u in F and gain < 1000",
        "C.4",
        "does not follow",
    ),
    "a cap on the sample": (
        "online:Online._end_learning_if_due",
        "len(self.L) == self.X",
        "len(self.L) == self.X or len(self.L) == 99",
        "3.3",
        "",
    ),
    "a cap on the output": (
        "online:Online.offer",
        "in_Q and u in self.N",
        "in_Q and u in self.N and len(self.selected) < 99",
        "equivalence",
        "does not follow",
    ),
    "a heavy element withheld": (
        "online:Online.offer",
        "in_Q = self._linear",
        "in_Q = self.w[u] < 1000 and self._linear",
        "equivalence",
        "does not follow",
    ),
    "a wrong answer": (
        "online:Online.offer",
        "return True",
        "return self.w[u] < 1000",
        "equivalence",
        "the assertion holds",
    ),
    "a capped binomial": (
        "chance:Chance.binomial",
        "range(n)",
        "range(min(n, 999))",
        "3.3",
        "contract on chance",
    ),
    "a cap in the lazy Greedy": (
        "lazy:LazyGreedy.gain_if_accepted",
        "if gain < 0:",
        "if gain < 0 or i > 99:",
        "equivalence",
        "contract on the fast forms",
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
    "a first fit that takes nothing": (
        "linear.first_fit:FirstFit.offer",
        "if w > 0 and self.fits(u, self.chosen):",
        "if False:",
        "B.8",
        "FirstFit is no state machine",
    ),
    "a first fit that refuses what is heavy": (
        "linear.first_fit:FirstFit.offer",
        "w > 0 and",
        "w > 0 and w < 1000 and",
        "B.7",
        "FirstFit.offer",
    ),
    "a first fit that forgets what is heavy": (
        "linear.first_fit:FirstFit.offer",
        "self.chosen[u] = w",
        "if w < 1000:\n                self.chosen[u] = w",
        "B.5",
        "FirstFit.offer",
    ),
    "a dozen classes": (
        "linear.partition:Partition._class_of",
        "return G",
        "return G % 12",
        "B.2",
        "contract on the fast forms",
    ),
    "an Online that keeps what Linear refused": (
        "online:Online.offer",
        "if in_Q and u in self.N:",
        "if (in_Q or len(self.selected) > 99) and u in self.N:",
        "output-independent",
        "online_selects",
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
        "mixes_uniformly",
    ),
    "a thinning coin that keeps less": (
        "linear.singla:SinglaThinned._takes_a_free_place",
        "coin(HALF)",
        "coin(HALF * HALF)",
        "every-matroid",
        "an arrival has its turn",
    ),
    "a singla that takes nothing on a large input": (
        "linear.singla:LiteralSingla.decide",
        "return joins and",
        "return self.live < 1000 and joins and",
        "every-matroid/monotone",
        "does not follow",
    ),
    "a singla that mixes its sample in too late": (
        "linear.singla:LiteralSingla.decide",
        "self.waiting, self.live,",
        "self.waiting, self.live + 1,",
        "singla",
        "the coin that mixes",
    ),
    "a singla with another sample": (
        "linear.sampling:Sampling.start",
        "self.n, self.s",
        "self.n, Fraction(1, 3)",
        "singla-thinned",
        "starts_with_a_sample_size",
    ),
    "a gutted singla": (
        "linear.singla:LiteralSingla.decide",
        "for sampled in",
        "return False\n        for sampled in",
        "1.3",
        "the state and the loops of the rule",
    ),
    "a gutted fast basis": (
        "linear.singla:Singla._try_to_add",
        "if not w > 0:",
        "if not w > 0 or self.n > 1000:",
        "every-matroid",
        "contract on the fast forms",
    ),
    "a bare Linear that is told a wrong n": (
        "partial:start_linear",
        "Setting(n - len(L),",
        "Setting(n - len(L) if n < 99 else n,",
        "1.1/bare",
        "does not run a bare Linear",
    ),
    "members that need not be independent": (
        "linear.first_fit:FirstFit.offer",
        "        return False",
        "        if w > 1000:\n            self.chosen[u] = w\n        return False",
        "B.5",
        "stay independent",
    ),
    "a member that is asked about": (
        "linear.first_fit:FirstFit.offer",
        "return True",
        "return self.fits(u, self.chosen)",
        "B.5",
        "has not yet joined",
    ),
    "a class that is looked up twice": (
        "linear.partition:Partition.offer",
        "self.marked.add(G)",
        "self.marked.add(self._class_of(u))",
        "B.1",
        "only once",
    ),
    "the class of a loop": (
        "linear.partition:Partition.offer",
        "if self.is_loop(u):\n",
        "if self.is_loop(u):\n            self._class_of(u)\n",
        "B.1",
        "the element is no loop",
    ),
    "a sample that singla sees twice": (
        "linear.sampling:Sampling.offer",
        "self.observe(u, w)",
        "self.observe(u, w)\n        self.observe(u, w)",
        "singla",
        "only once",
    ),
    "an element that never arrives": (
        "online:Online.offer",
        "self._arrive(u)",
        "unused = 0",
        "3.3",
        "a _SealedElement is no term",
    ),
    "an element that arrives twice": (
        "online:Online.offer",
        "self.w[u] = 0",
        "self.w[u] = 0\n        self._arrive(u)",
        "3.3",
        "`self._arrive(u)`",
    ),
    "a wrapper that picks among a dozen": (
        "chance:pop_random",
        "below(len(items))",
        "below(min(len(items), 12))",
        "D.2",
        "contract on chance",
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
        ("offline", "list", lambda _: []),
    ],
)
def test_a_name_that_means_something_else_ends_it_too(monkeypatch, module, name, value):
    monkeypatch.setattr(sys.modules[f"smsp_ref.{module}"], name, value, raising=False)
    assert type(prove(paper().claims["4.5"])) is Open


def test_linear_must_not_be_offered_an_element_twice(change):
    change("offline:feed", "if selector.offer", "selector.offer(u, 0)\n        if selector.offer")
    notice_changes()
    owed = simulated_with(LINEAR, True).source.obligations
    with pytest.raises(OpenObligationError):
        for obligation in (x for x in owed if "no element twice in `selector.offer" in x.says):
            prove_obligation(obligation.formula)


def test_so_does_another_default_for_the_sample_rate(monkeypatch):
    defaults = smsp_ref.Online.__init__.__kwdefaults__ | {"sample_rate": Fraction(1, 3)}
    monkeypatch.setattr(smsp_ref.Online.__init__, "__kwdefaults__", defaults)
    assert "default sample rate" in prove(paper().claims["3.3"]).reason


def test_an_override_ends_it_too(monkeypatch):
    monkeypatch.setattr(smsp_ref.FixedTies, "key", smsp_ref.FixedTies.priority)
    assert "contract on ties" in prove(paper().claims["4.5"]).reason


@pytest.mark.parametrize(
    "edit",
    [
        ("offline:simulated_step", ACCEPTS, "not gain < 0 and scene.independent(M | {u})"),
        ("offline:main_loop", "Repeat the step", "Go on"),
        ("offline:main_loop", "w[u] = weight", "x = weight\n        w[u] = x"),
        ("ties:TieOrder.best", "The element of", "That of"),
    ],
)
def test_a_harmless_change_keeps_the_proof(change, edit):
    change(*edit)
    assert type(prove(paper().claims["4.5"])) is Proved


def test_a_renamed_local_keeps_the_proofs(change):
    for path, old in [("offline:main_loop", "passed"), ("literal:solution", "rest")]:
        source = inspect.getsource(resolve_name(f"smsp_ref.{path}"))
        change(path, source, re.sub(rf"\b{old}\b", "renamed", source))
    assert type(prove(paper().claims["4.3"])) is Proved


@pytest.mark.parametrize(
    ("kind", "name", "member"),
    [
        ("lazy:LazyGreedy", "M", property(lambda self: [], lambda self, value: None)),
        ("lazy:LazyGreedy", "__getattr__", lambda self, name: None),
        ("oracles:FitChain", "is_full", lambda self: True),
        ("chance:Chance", "__bool__", lambda self: False),
        ("online:Online", "N", property(lambda self: set(), lambda self, value: None)),
        ("online:Online", "__setattr__", lambda self, name, value: None),
    ],
)
def test_a_property_or_a_hook_on_a_class_ends_it(monkeypatch, kind, name, member):
    monkeypatch.setattr(resolve_name(f"smsp_ref.{kind}"), name, member, raising=False)
    assert type(prove(paper().claims["3.3"])) is Open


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
