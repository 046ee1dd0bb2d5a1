"""The variables and definitions of Statements.v: each word that a statement needs, once."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

from ..printing.notation import MEANINGS, NOTIONS, Notion, name_of, recognise
from ..trusted.notions import EQUATIONS
from ..trusted.terms import BOOL, ELEMENT, Sort, Term, bind, subterms, variable
from . import words
from .definitions import Adapter, Definition, definition_of
from .layout import Box, Piece, comment, flat, laid_out
from .names import ORACLES, Names, is_alias
from .readable import Printer, Word, letters_in, type_piece
from .state import START, STATE, STEP, generic_form, has_state
from .syntax import opened

_Value = TypeVar("_Value")


class Entry(NamedTuple):
    word: Word
    text: str
    #: The variables of the section that it speaks of. After the section, they come first.
    variables: frozenset[Term]


class Glossary:
    """It grows as its `printer` meets new words. `variables` are those of the section."""

    def __init__(self, names: Names, variables: Sequence[Term], has_lets: bool = True) -> None:
        self._names, self._variables = names, variables
        self._shares = _is_worth_sharing if has_lets else None
        folded = words.promises() | words.machines()
        self.printer = Printer(names, words.named_notions(), self._define, folded)
        #: For each variable, constant and notion; each after those that it uses.
        self.entries: dict[Term, Entry] = {}
        #: Each notion, and each constant of which a claim speaks without a notion for it.
        self.spoken: dict[Term, Notion | Term] = {}
        #: The variables in the order in which they are declared. Statements.v fills it.
        self.declared: list[Term] = []

    def outside(self, thing: Notion | Term) -> Word:
        """A word as it is used after the section, where it is given the variables."""
        key = key_of(thing)
        word, _, variables = self.entries[key]
        given = [self._names.of(x) for x in self.declared if x in variables and x is not key]
        return word._replace(name=f"({word.name} {' '.join(given)})") if given else word

    def adapter(self, constant: Term) -> Adapter | None:
        """The kernel's constant in the words of Statements.v, if that has it in another form."""
        # Only a loop that Statements.v has is worth reading again for any state.
        if constant not in EQUATIONS or name_of(constant) not in map(name_of, self.entries):
            return None
        entry, defined = self.entries.get(generic_form(constant)), definition_of(constant)
        if not entry or not _is_recast(defined):
            return None
        parameters = defined.parameters
        printer = replace(self.printer, notions=[], define=self.outside)
        inner = printer.binding(parameters, [name_of(x) for x in parameters])
        head = " ".join(map(flat, inner.typed(parameters)))
        value = flat(inner.piece(constant(*parameters)))
        return Adapter(entry.word.name, f"fun {head} => ({value})%paper")

    def in_a_claim(self, thing: Notion | Term) -> Word:
        word = self._define(thing)
        if not isinstance(thing, Notion) and thing.op == "constant":
            self.spoken[thing] = thing
        return word

    def _define(self, thing: Notion | Term) -> Word:
        if (key := key_of(thing)) not in self.entries:
            if isinstance(thing, Notion):
                self.entries[key], self.spoken[key] = self._notion(thing), thing
            else:
                self.entries[key] = self._constant(key) if key in EQUATIONS else self._variable(key)
        return self.entries[key].word

    def _variable(self, x: Term) -> Entry:
        declaration = laid_out(type_piece(x.sort, f"Variable {self._names.of(x)} : ", "."))
        text = f"{comment(MEANINGS.get(x, f'any {name_of(x)}'))}\n{declaration}"
        letters = [[], [], ["s"]] if name_of(x) == "start" else []
        return Entry(Word(self._names.of(x), letters=letters), text, frozenset([x]))

    def _within(self, parameters: Sequence[Term], body: Term, is_code: bool) -> Printer:
        unused = [x for x in self._variables if x not in body.free]
        notions = [*words.OF_ALGORITHMS * is_code, *self.printer.notions]
        printer = replace(self.printer, notions=notions, shares=self._shares)
        for x in self._variables:
            if x in body.free - set(parameters):
                self._define(x)
        return printer.binding(parameters, [name_of(x) for x in parameters], unused)

    def _notion(self, notion: Notion) -> Entry:
        parameters, body = notion.parameters, notion.body
        # Two algorithms may give their notions the same name.
        heads = [f"{notion.name}_{name_of(x)}" for x in body.args[:1] if x.op == "constant"]
        name = self._names.give(key_of(notion), [notion.name, *heads])
        is_code = body.sort != BOOL and notion.name not in (x.name for x in words.OF_ALGORITHMS)
        inner = self._within(parameters, body, is_code)
        # It may be defined by a more general notion, but not by itself or a special case.
        inner = replace(
            inner, notions=[x for x in inner.notions if not recognise(x.body, [notion])]
        )
        if body in self.printer.folded and body.op == "lambda":
            text = _machine_part(notion, name, inner)
        else:
            value = replace(inner, folded=_without(inner.folded, body)).body(body)
            text = definition(notion.meaning, [name, *inner.typed(parameters)], body.sort, value)
        letters = [letters_in(notion, x) for x in parameters]
        return Entry(Word(name, letters=letters), text, body.free - set(parameters))

    def _constant(self, constant: Term) -> Entry:
        _, parameters, itself, body, end, recursion = defined = definition_of(constant)
        name = self._names.of(constant, recast=_is_recast(defined))
        hidden = {i: x for i, x in enumerate(parameters) if x in ORACLES}
        shown = [x for x in parameters if x not in ORACLES]
        inner = self._within(shown, body, is_code=_is_recast(defined))
        head = [name, *["`{Inhabited state}"] * has_state(constant.sort), *inner.typed(shown)]
        sort = body.sort
        if not recursion:
            value = inner.body(body)
        elif recursion.pick is None:
            value = _loop(defined, inner)
        else:
            let, inner = inner.naming(itself, name).letting("u", recursion.pick)
            names: list[Piece] = [inner.local[x] for x in (itself, *parameters)]
            start = Box(names, 4, "recursion (fun ", " =>", fills=True)
            head, sort = [name], constant.sort
            value = Box([start, let, inner.body(body)], 2, after=")")
        applied = {t.args[0]: t.args[1:] for t in subterms(end) if t.op == "apply"}
        letters = [[name_of(y) for y in applied.get(x, ())] for x in parameters]
        for alias in (x for x in NOTIONS if is_alias(x) and x.body.args[0] is constant):
            letters = [letters_in(alias, x) for x in alias.body.args[1:]]
        word = Word(name, constant.sort, hidden, letters)
        text = definition(words.meaning_of(constant), head, sort, value)
        return Entry(word, text, frozenset(hidden.values()))


def definition(meaning: str, head: Sequence[Piece], sort: Sort | str, body: Piece) -> str:
    start = Box(["Definition", *head, type_piece(sort, ": ", " :=")], 4, fills=True)
    return f"{comment(meaning)}\n{laid_out(Box([start, body], 2, after='.'))}"


def key_of(thing: Notion | Term) -> Term:
    """Two notions may have one body, and differ in which of its variables are parameters."""
    if isinstance(thing, Notion):
        more, body = opened(thing.body) if thing.body.op == "lambda" else ((), thing.body)
        return bind([*thing.parameters, *more], body) if thing.parameters else thing.body
    return generic_form(thing) if thing in EQUATIONS else thing


def _is_recast(defined: Definition) -> bool:
    """Whether it is an algorithm, which Statements.v does not define just as the kernel does."""
    if defined.recursion:
        return defined.recursion.pick is None
    return not ORACLES.isdisjoint(defined.parameters)


def _is_worth_sharing(t: Term) -> bool:
    return t.op in ("apply", "lambda", "if") and t.sort != BOOL


def _without(table: Mapping[Term, _Value], *keys: Term) -> dict[Term, _Value]:
    return {x: value for x, value in table.items() if x not in set(keys)}


def _machine_part(notion: Notion, name: str, printer: Printer) -> str:
    """A Linear's start or its step, with its state as one tuple."""
    is_start = len(notion.body.sort) == len(START)
    kind, generic = ("Start", START) if is_start else ("Step", STEP)
    state = notion.body.sort[2][:-1] if is_start else notion.body.sort[:-4]
    types = " × ".join(flat(type_piece(x, *"()" * isinstance(x, tuple))) for x in state)
    head = f"Definition {name} : {kind} {f'({types})' if state[1:] else types} :="
    value = printer.function(notion.body, generic, notion.form.split())
    return f"{comment(notion.meaning)}\n{laid_out(Box([head, value], 2, after='.'))}"


def _loop(defined: Definition, printer: Printer) -> Piece:
    """As a `loop` of Vocabulary.v, over the tuple of the parameters that change."""
    assert defined.recursion
    (rest, *others), (_, again, step) = defined.parameters, defined.recursion
    calls = [t.args[2:] for t in subterms(step) if t.op == "apply" and t.args[0] is again]
    places = [i for i, x in enumerate(others) if any(call[i] is not x for call in calls)]
    changing, result = [others[i] for i in places], defined.value.sort
    shorter = variable("again", (ELEMENT, *(x.sort for x in changing), result))
    step = bind([again], step)(lambda u, *xs: shorter(u, *(xs[i] for i in places)))
    # Within the loop, the names stand for the present values.
    inner = replace(printer, local=_without(printer.local, rest, *changing))
    letters = [name_of(x) for x in (rest, *changing, shorter)]
    parts = [
        (bind([rest, *changing], defined.value), (rest.sort, STATE, result)),
        (
            bind([rest, *changing, shorter], step),
            (rest.sort, STATE, (ELEMENT, STATE, result), result),
        ),
    ]
    start = Box(["loop", printer.local[rest], printer.tuple_of(changing)], 2, fills=True)
    return Box(
        [start, *(Box([inner.function(*x, letters)], 0, "(", ")") for x in parts)], 2, fills=True
    )
