"""The story of a proof, read off its derivation: its steps, and the claims that it rests on."""

from __future__ import annotations

import inspect
import re
from collections.abc import Callable, Iterator, Sequence
from string import Formatter

from ..evidence.findings import Story, Symbol, ToldLine, ToldStep
from ..language.claim import Claim
from ..printing.display import Display
from ..printing.notation import MEANINGS, Notion
from ..trusted.kernel import Theorem
from ..trusted.notions import FAMILY, SET_FUNCTION, WEIGHTS
from ..trusted.terms import BOOL, ELEMENT, REAL, SET, Sort, Term, subterms
from .notes import DEFINED_IN_WORDS, LETTERS, NOTES, Line, Note, Step
from .subterms import premises_in
from .tactics import simplified

_ARBITRARY: dict[Sort, str] = {
    SET: "an arbitrary set of elements",
    ELEMENT: "an arbitrary element",
    REAL: "an arbitrary real number",
    BOOL: "an arbitrary truth value",
    WEIGHTS: "arbitrary weights of the elements; on a set, their sum",
    SET_FUNCTION: "an arbitrary function on sets",
    FAMILY: "an arbitrary family of sets",
}
#: A sentence that comes up again adds its formula to the first, up to this many.
_MOST_CASES = 4
#: A proof without sentences lists at most this many lemmas.
_MOST_LEMMAS = 12
#: A cited lemma is shown without its premises if they have more parts than this.
_LONG_PREMISES = 20
#: The bracket of an indicator, unless it has become that of Pr[…].
_BARE = r"(?<![\w}])\["
_NO_NOTE = Note()


def rests_on(claim_id: str, theorems: Sequence[Theorem]) -> list[str]:
    """The claims whose theorems or key lemmas the derivation uses, but not what those use."""
    found = _walk(theorems, stops=lambda x: bool(_other_claims(claim_id, x)))
    # A step that is shown may cite a claim from within the key lemma of another.
    shown = _walk(theorems, stops=_Steps(claim_id).is_closed)
    found += [origin for x in shown if _note(x).steps for origin in _origins(x)]
    return sorted({id for x in found for id in _other_claims(claim_id, x)})


def story_of(claim: Claim, theorems: Sequence[Theorem]) -> Story:
    """`theorems` are the claim's own, one for each of its parts."""
    glossary = _Glossary()
    formulas = list(dict.fromkeys(x for theorem in theorems for x in _cases(theorem.goal)))
    statement = glossary.told(Step("", [Line("", formula) for formula in formulas]))
    steps = _Steps(claim.id)
    for theorem in theorems:
        steps.add_part(theorem)
    return {
        "formulas": [line["formula"] for line in statement["lines"]],
        "symbols": statement["symbols"],
        "idea": _idea(claim, theorems),
        "steps": [glossary.told(step, cites) for step, cites in steps.found],
    }


def _note(theorem: Theorem) -> Note:
    return NOTES.get(theorem, _NO_NOTE)


def _other_claims(claim_id: str, theorem: Theorem) -> tuple[str, ...]:
    """The ids of the claims to which the theorem is a key, unless this claim is one of them."""
    return () if claim_id in _note(theorem).key_to else _note(theorem).key_to


def _walk(roots: Sequence[Theorem], stops: Callable[[Theorem], bool]) -> list[Theorem]:
    """The theorems of a derivation, each after those that it follows from."""
    found: list[Theorem] = []
    seen: set[Theorem] = set()
    stack = [(root, False) for root in reversed(roots)]
    while stack:
        theorem, is_done = stack.pop()
        if is_done:
            found.append(theorem)
        elif theorem not in seen:
            seen.add(theorem)
            below = _earlier_steps(theorem) if stops(theorem) else [*premises_in(theorem.inputs)]
            stack += [(theorem, True), *((x, False) for x in reversed(below))]
    return found


def _earlier_steps(theorem: Theorem) -> list[Theorem]:
    """A step that hides its own proof does not hide the steps before it in the same lemma."""
    note, (*_, origin) = _note(theorem), _origins(theorem)
    if not note.steps or note.automatic:
        return []
    told = (x for x in premises_in(origin.inputs) if _note(x).steps)
    return [x for x in told if _note(x).steps[0].notions is note.steps[0].notions]


def _origins(theorem: Theorem) -> Iterator[Theorem]:
    """The theorem, and those of which it is only an instance or a restatement."""
    yield theorem
    while theorem.rule in ("specialise", "generalise", "discharge"):
        (theorem,) = premises_in(theorem.inputs)
        yield theorem


class _Steps:
    """The steps of one claim, in order. Each comes with the id of the claim that it cites."""

    def __init__(self, claim_id: str) -> None:
        self._id = claim_id
        self.found: list[tuple[Step, str]] = []
        self._parts: set[Term] = set()

    def add_part(self, theorem: Theorem) -> None:
        if theorem.goal in self._parts:
            return
        earlier = {step.text for step, _ in self.found}
        visible = _walk([theorem], stops=self.is_closed)
        listed: set[Theorem] = set()
        if not self._parts and all(_note(x).automatic for x in visible if _note(x).steps):
            visible = _walk([theorem], stops=lambda x: self.is_closed(x) or self._is_listed(x))
            listed = set([x for x in visible if self._is_listed(x)][-_MOST_LEMMAS:])
        # A claim that a sentence speaks of needs no step of its own.
        told = [x for x in visible if _note(x).steps]
        spoken_of = {self._cited_claim(y) for x in told for y in _origins(x)}
        spoken_of |= {id for x in told for id in re.findall(r"\w\.\d+", _note(x).steps[0].text)}
        for x in visible:
            if (steps := _note(x).steps) and steps[0].text not in earlier:
                self._add_note(x)
            elif x in listed or not (self._parts or self._cited_claim(x) in ("", *spoken_of)):
                self._add_citation(x, visible)
        last = {x.formula for x in self.found[-1][0].lines} if self.found else set()
        if last.isdisjoint([theorem.goal, _conclusion(theorem.goal)]):
            text = "This gives the statement."
            if self._parts and {step.text for step, _ in self.found} != earlier:
                text = "This gives the other form of the statement."
            elif self._parts:
                text = "The other form of the statement follows in the same way."
            self._add(Step(text, [Line("", x) for x in _cases(theorem.goal)]))
        self._parts.add(theorem.goal)

    def _cited_claim(self, theorem: Theorem) -> str:
        """A sharper form, such as 4.6/sharp, shows the steps of the key lemma that it shares."""
        keys = _other_claims(self._id, theorem)
        is_shared = self._id.partition("/")[0] in keys and _note(theorem).lemma
        return keys[0] if keys and not is_shared else ""

    def is_closed(self, theorem: Theorem) -> bool:
        return _note(theorem).cited or bool(self._cited_claim(theorem))

    def _add_note(self, theorem: Theorem) -> None:
        first, *others = _note(theorem).steps
        if not others:
            cited = (self._cited_claim(x) for x in _origins(theorem))
            self._add(first, next(filter(None, cited), ""))
        elif all(step.text != first.text for step, _ in self.found):
            self.found += [(step, "") for step in (first, *others)]

    def _add_citation(self, theorem: Theorem, used: Sequence[Theorem]) -> None:
        step = Step(_sentence(_note(theorem).idea), _instances(theorem, used))
        self._add(step, self._cited_claim(theorem))

    def _is_listed(self, theorem: Theorem) -> bool:
        """A proof without sentences lists the lemmas that it uses, by their docstrings."""
        note = _note(theorem)
        return bool(note.lemma and note.idea) and self._id not in note.key_to

    def _add(self, step: Step, cites: str = "") -> None:
        for i, (known, its_claim) in enumerate(self.found):
            if (known.text, its_claim) == (step.text, cites):
                added = (x._replace(notions=step.notions) for x in step.lines)
                lines = {id(x.formula): x for x in (*known.lines, *added)}.values()
                self.found[i] = known._replace(lines=list(lines)[:_MOST_CASES]), cites
                return
        self.found.append((step, cites))


def _cases(statement: Term) -> list[Term]:
    """A statement that has several cases, each with its own premises, gets a line for each."""
    parts = [x for part in statement.args for x in _cases(part)] if statement.op == "and" else []
    return parts if parts and all(x.op == "implies" for x in parts) else [statement]


def _conclusion(statement: Term) -> Term:
    """Without its premises, and without side conditions on numbers, such as 0 < 1/(3α) < 1."""
    if statement.op == "implies":
        return _conclusion(statement.args[1])
    parts = [x for x in statement.args if any(y.op == "apply" for y in subterms(x))]
    return parts[0] if statement.op == "and" and len(parts) == 1 else statement


def _instances(lemma: Theorem, used: Sequence[Theorem]) -> list[Line]:
    """A lemma at the values for which the proof uses it."""
    if (gist := _note(lemma).gist) is not None:
        return [Line("", gist)]
    found = dict.fromkeys(x.goal for x in used if x.rule == "specialise" and x.inputs[0] is lemma)
    return [_without_long_premises(x) for x in found or [lemma.goal]][:_MOST_CASES]


def _without_long_premises(formula: Term) -> Line:
    conclusion, premises = formula, list[Term]()
    while conclusion.op == "implies":
        conclusion, premises = conclusion.args[1], [*premises, conclusion.args[0]]
    if len(subterms(*premises)) > _LONG_PREMISES:
        return Line("under that lemma's premises", conclusion)
    return Line("", formula)


def _sentence(docstring: str | None) -> str:
    return " ".join((docstring or "").split())


def _idea(claim: Claim, theorems: Sequence[Theorem]) -> str:
    if claim.is_conjecture:
        grounds = "the potential that the conjecture gives" if claim.potential else "known results"
        own = inspect.getdoc(claim.potential) if claim.potential else ""
        return _sentence(f"{own or ''} smsp found this proof itself, from {grounds}.")
    if idea := claim.argument and inspect.getdoc(claim.argument):
        return _sentence(idea)
    used = _walk(theorems, stops=lambda x: bool(_note(x).lemma))
    ideas = (_note(x).idea for x in reversed(used) if _note(x).lemma)
    return _sentence(next(filter(None, ideas), "It follows from the lemmas below."))


class _Glossary:
    """Prints steps, and defines each symbol at the first step that shows it."""

    def __init__(self) -> None:
        self._defined: dict[str, str] = {}

    def told(self, step: Step, cites: str = "") -> ToldStep:
        symbols: list[Symbol] = []

        def printed(line: Line) -> ToldLine:
            own = [*line.notions, *step.notions]
            display = Display(notions=own)
            words = line.words.format(*map(display.text, line.terms)) if line.terms else line.words
            formula = "" if line.formula is None else display.text(line.formula)
            for symbol, meaning in self._meanings(display, own, formula):
                if self._defined.get(symbol) != meaning:
                    self._defined[symbol] = meaning
                    symbols.append({"symbol": symbol, "meaning": meaning})
            return {"words": words, "formula": formula, "indented": line.indented}

        text = printed(Line(step.text, None, step.terms))["words"]
        lines = [printed(_without_zeros(x) if step.text else x) for x in step.lines]
        if all(not x["words"] for x in lines):
            # Two cases of one sentence may differ only in what their abbreviations stand for.
            lines = list({x["formula"]: x for x in lines}.values())
        return {"text": text, "lines": lines, "cites": cites, "symbols": symbols}

    def _meanings(
        self, display: Display, own: Sequence[Notion], shown: str
    ) -> Iterator[tuple[str, str]]:
        # A definition may bring in further notions, which the display then adds to its list.
        for notion in display.notions:
            if not notion.meaning or (notion.name == "indicator" and not re.search(_BARE, shown)):
                continue
            meaning = notion.meaning
            if _needs_its_formula(notion, is_own=any(notion is x for x in own)):
                definition = display.spelt_out(notion.body)
                meaning, shown = f"{meaning}. In symbols: {definition}", f"{shown} {definition}"
            yield re.sub(r"\[\w+\([\w, ]*\)\]$", "[…]", Display().form_of(notion)), meaning
            for letter in _letters_of_a_run(notion):
                if re.search(rf"(?<![^\W_]){letter}(?![^\W_])", shown):
                    yield letter, LETTERS[letter]
                if f"{letter}′" in shown and all(x.form != f"{letter}′" for x in own):
                    yield f"{letter}′", f"the {letter} of the inner run, where two means are nested"
        if re.search(r"\bPr[_\[]", shown):
            yield "Pr[…]", "the probability of an event; a subscript means what it does on 𝔼"
        parameters = {x for notion in display.notions for x in notion.parameters}
        for symbol, text in display.symbols.items():
            if symbol in MEANINGS:
                yield text, MEANINGS[symbol]
            elif symbol.op == "constant":
                yield text, "a function that the proof defines by recursion; see the proof's file"
            elif len(text) > 1 and text in LETTERS:
                yield text, LETTERS[text]
            elif text not in self._defined and symbol not in parameters:
                yield text, _ARBITRARY.get(symbol.sort, "an arbitrary function")


def _without_zeros(line: Line) -> Line:
    return line if line.formula is None else line._replace(formula=simplified(line.formula))


def _needs_its_formula(notion: Notion, is_own: bool) -> bool:
    """A proof's own abbreviation, or a premise on Linear or the matroid, is defined exactly."""
    if is_own:
        in_words = (notion.form, notion.meaning) in DEFINED_IN_WORDS or "′" in notion.form
        return not in_words and notion.body.op != "variable"
    return notion.body.sort == BOOL and bool(notion.body.free - set(notion.parameters))


def _letters_of_a_run(notion: Notion) -> list[str]:
    """Those that its form binds, as 𝔼[f(M)] binds M."""
    bound = [(spec or "").split(",") for _, _, spec, _ in Formatter().parse(notion.form)]
    of_a_run = [xs for xs in bound if len(xs) > 1 or xs == ["Q"]]
    return [letter for letters in of_a_run for letter in letters if letter in LETTERS]
