"""The inductions over the real code that a theorem rests on, for a reader. Nothing trusts them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

from ..evidence.findings import Induction
from ..trusted.display import shown
from ..trusted.kernel import Theorem
from ..trusted.notions import those
from ..trusted.terms import Name, Term, subterms
from .subterms import premises_in

#: The functions of smsp_ref from which the step of each loop is read.
_STEPS = {
    "Simulated": ["offline:simulated_step"],
    "Monotone-Simulated": ["offline:monotone_step"],
    "Greedy": ["literal:greedy_step"],
    "tried": ["literal:greedy_step"],
    "Algorithm 9": ["coupled:coupled_rule"],
    "memory": ["linear.partition:Partition.offer"],
    "mixing": ["partial:PartialMSP.offer", "partial:waiting_comes_first"],
    "Online": ["online:Online.offer", "online:Online._keeps_candidate"],
    "MonotoneOnline": ["online:Online.offer", "online:MonotoneOnline._keeps_candidate"],
}


@dataclass
class Sketch:
    """What an argument says of itself. Without formulas, its premises and its goal stand in."""

    title: str
    idea: str | None = None
    formulas: dict[str, list[Term]] = field(default_factory=dict)


_SKETCHES: dict[Term, tuple[Sketch, Mapping[Term, str], Term]] = {}


def note(induction: Theorem, over: Term, sketch: Sketch, names: Mapping[Term, str]) -> None:
    _SKETCHES[induction.goal] = sketch, names, over


def outline(theorems: Sequence[Theorem]) -> list[Induction]:
    """Only what the kernel used counts, so this walks the derivation."""
    found, seen = [*theorems], set(theorems)
    for theorem in found:
        found += (new := [x for x in dict.fromkeys(premises_in(theorem.inputs)) if x not in seen])
        seen.update(new)
    goals = dict.fromkeys(x.goal for x in found if x.rule == "induct" and x.goal in _SKETCHES)
    return [induction for induction in map(_induction, goals) if induction]


@cache
def _induction(statement: Term) -> Induction | None:
    (sketch, names, over), premises, goal = _SKETCHES[statement], list[Term](), statement
    while goal.op == "implies":
        premises, goal = [*premises, *_conjuncts(goal.args[0])], goal.args[1]
    heads = (x.args[0] for x in subterms(goal) if x.op == "apply" and over in set(x.args))
    loops = (x.label.text for x in heads if x.op == "constant" and isinstance(x.label, Name))
    if not (code := [path for loop in loops for path in _STEPS.get(loop, ())]):
        return None
    formulas = sketch.formulas or {"Invariant": premises, "Then": _conjuncts(goal)}
    # A set that is given by a test would fill a line each time that it comes up.
    sets = [x for x in subterms(statement) if x.args[:1] and x.args[0] is those and not x.loose]
    short = dict(zip(sets, "𝒞𝒟𝒢", strict=False))
    texts = {key: [shown(x, {**names, **short}) for x in xs] for key, xs in formulas.items()}
    texts["Where"] = [f"{letter} = {shown(x, names)}" for x, letter in short.items()]
    return {
        "title": sketch.title,
        "idea": " ".join((sketch.idea or "").split()),
        "formulas": {label: lines for label, lines in texts.items() if lines},
        "code": [*dict.fromkeys(code)],
    }


def _conjuncts(formula: Term) -> list[Term]:
    return [y for x in formula.args for y in _conjuncts(x)] if formula.op == "and" else [formula]
