"""What a proof says of itself, for `smsp explain`: its idea, its steps and its key lemmas.

A note is attached to a theorem, so it is shown only if the derivation uses that theorem. Nothing
here is trusted, and nothing here can make a proof pass.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..printing.notation import Notion
from ..trusted import kernel
from ..trusted.kernel import Theorem
from ..trusted.terms import REAL, Term, variable

#: What the paper's letters stand for, in a run of an algorithm.
LETTERS = {
    "L": "the sample: the elements that Online only observes",
    "M": "the set that Greedy builds in the run",
    "N": "the candidates: the elements that Greedy would accept, and that the reduction keeps",
    "N_0": "the elements that Linear is given with the weight 0",
    "passed": "the elements that Linear has been given",
    "w": "the weights that the reduction gives to the elements; w(S) is their sum over a set S",
    "rest": "the elements that the loop has not processed yet; the paper writes E′",
    "s": "Linear's last state",
    "Q": "the set that Linear takes",
    "output": "the set that the reduction outputs, which is Q ∩ N",
}


class Line(NamedTuple):
    """A formula, after a few words that say when or why it holds."""

    words: str
    #: A line without a formula is the heading of the indented ones after it.
    formula: Term | None
    #: What stands in the words, at each `{}`.
    terms: Sequence[Term] = ()
    indented: bool = False
    #: Abbreviations for this line alone.
    notions: Sequence[Notion] = ()


class Step(NamedTuple):
    text: str
    lines: Sequence[Line]
    #: The proof's own abbreviations.
    notions: Sequence[Notion] = ()
    #: What stands in the text, at each `{}`.
    terms: Sequence[Term] = ()


@dataclass
class Note:
    """What is known about one theorem."""

    steps: list[Step] = field(default_factory=list)
    #: Whether the steps stand for the whole of its derivation, whose own steps are then not shown.
    cited: bool = False
    #: Whether the steps were written by a tactic, and not by the author of the proof.
    automatic: bool = False
    #: For a lemma: its name and its docstring.
    lemma: str = ""
    idea: str = ""
    #: What another claim shows when it cites this, if not the theorem itself.
    gist: Term | None = None
    #: The ids of the claims of which it is a key lemma.
    key_to: tuple[str, ...] = ()


NOTES: dict[Theorem, Note] = {}
#: The abbreviations whose meaning says all, so that their formula is not printed beside it.
DEFINED_IN_WORDS: set[tuple[str, str]] = set()


def noted(theorem: Theorem, note: Note) -> Theorem:
    """A copy of the theorem with this note. Other proofs may share the original."""
    copy = kernel.generalise([variable("x", REAL)], theorem)(0)
    NOTES[copy] = note
    return copy


def step(sentence: str, theorem: Theorem, notions: Sequence[Notion] = ()) -> Theorem:
    """The theorem as a step of the explanation. Go on with the result, not with the original."""
    return noted(theorem, Note([Step(sentence, [Line("", theorem.goal)], notions)]))


def cite(sentence: str, theorem: Theorem, notions: Sequence[Notion] = ()) -> Theorem:
    """A `step` that stands for its whole proof: the steps within that are left out."""
    return noted(theorem, Note([Step(sentence, [Line("", theorem.goal)], notions)], cited=True))


def key_lemma(claim_id: str, theorem: Theorem, idea: str = "", gist: Term | None = None) -> Theorem:
    """The theorem as the heart of a claim. A proof that uses the result rests on that claim.

    `gist` must be a formula that the theorem's own derivation proves, such as its invariant.
    """
    return noted(theorem, Note(key_to=(claim_id,), idea=idea, gist=gist))
