"""Terms in Coq's syntax for a person: with notation, named notions, and the paper's letters.

Coq unfolds the names to exactly the kernel's term, so nothing is simplified here.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache
from itertools import chain, count, groupby, repeat
from string import Formatter
from typing import NamedTuple, TypeAlias

from ..printing.notation import MEANINGS, NOTIONS, Notion, name_of, recognise
from ..trusted.notions import FAMILY, SET_FUNCTION, WEIGHTS
from ..trusted.terms import BOOL, ELEMENT, REAL, SET, Sort, Term, variable
from .layout import Box, Piece, flat
from .names import Names, identifier
from .state import START, STATE, STEP, grouped, needs_tuples
from .syntax import bounds_in, parts_first, type_of

#: Terms that are instances of a notion, with its values, though `recognise` would not see it.
Folded: TypeAlias = dict[Term, tuple[Notion, list[Term]]]
# Coq's levels: a piece of a higher level than its place allows needs brackets.
_ATOM, _CALL, _PRODUCT, _SUM, _RELATION, _NOT, _AND, _OR, _IFF, _ARROW, _OPEN = range(11)
_CONNECTIVES = {"and": ("/\\", _AND), "or": ("\\/", _OR)}
_OPERATORS = {"*": "*", "/": "/", "+": "+", "-": "-", "with": "⊕", "without": "⊖"}
_OPERATORS |= {"union": "∪", "intersection": "∩", "difference": "∖"}
_WORTH_A_LET = 17
_LETTERS: dict[Sort, str] = {SET: "SABCT", ELEMENT: "uvab", REAL: "xyz", BOOL: "PQ"}
_LETTERS |= {WEIGHTS: "w", SET_FUNCTION: "gh", FAMILY: "F", STATE: "s"}
_TYPES = {STATE: "state", START: "Start state", STEP: "Step state"}


class Word(NamedTuple):
    """How a function is called."""

    name: str
    #: If it takes a state as one value, its sort with `STATE` in that place.
    generic: Sort | None = None
    #: The variables of the section that the kernel passes to it, and Coq does not.
    hidden: Mapping[int, Term] = {}
    #: For each argument that is a function, wishes for the names of its variables.
    letters: Sequence[Sequence[str]] = ()


@dataclass(frozen=True)
class Printer:
    names: Names
    #: The notions to look for, and the name of one, which is then defined if it is not yet.
    notions: Sequence[Notion]
    define: Callable[[Notion | Term], Word]
    folded: Folded = field(default_factory=dict)
    #: The bound variables, and what a `let` has named.
    local: Mapping[Term, str] = field(default_factory=dict)
    #: The generic sort of each bound function that takes a tuple.
    generic: Mapping[Term, Sort] = field(default_factory=dict)
    #: Which long terms get a `let` if they come up twice.
    shares: Callable[[Term], bool] | None = None
    #: In a trial, how often each term is printed.
    tally: Counter[Term] | None = None

    def binding(
        self, variables: Sequence[Term], wishes: Sequence[str] = (), unused: Sequence[Term] = ()
    ) -> Printer:
        """Each gets a name as near to its wish as can be, which hides none but an `unused` one."""
        local = dict(self.local)
        for x, wish in zip(variables, chain(wishes, repeat("")), strict=False):
            letters = [identifier(wish)] if wish else _LETTERS.get(x.sort, "hk")
            marks = chain(["", "'"], (f"'{i}" if wish[-1:].isdigit() else str(i) for i in count(2)))
            options = (letter + mark for mark in marks for letter in letters)
            taken = self.names.taken - {self.names.given(y) for y in (x, *unused)}
            taken.update(local.values())
            local[x] = next(name for name in options if name not in taken)
        # A notion that speaks of a variable of the section cannot speak of a bound one.
        usable = [
            x for x in self.notions if (x.body.free - set(x.parameters)).isdisjoint(variables)
        ]
        return replace(self, local=local, notions=usable)

    def naming(self, t: Term, name: str) -> Printer:
        return replace(self, local={**self.local, t: name})

    def letting(self, wish: str, t: Term) -> tuple[Piece, Printer]:
        """A `let`, and the printer for what follows it."""
        named = self.binding([stand_in := variable(wish, t.sort)], [wish])
        head = f"let {named.local[stand_in]} :="
        return Box([head, self.piece(t)], 2, after=" in"), named.naming(t, named.local[stand_in])

    def body(self, t: Term) -> Piece:
        """A term that comes after a binder, and so has room for `let`s."""
        printer, lets = self, []
        while repeated := printer._repeated_in(t):
            let, printer = printer.letting("", repeated[0])
            lets.append(let)
        return Box([*lets, printer.piece(t)]) if lets else self.piece(t)

    def _repeated_in(self, t: Term) -> list[Term]:
        """The long terms that would be printed twice, the inner ones first."""
        if not self.shares:
            return []
        trial = replace(self, shares=None, tally=(tally := Counter[Term]()))
        trial.piece(t)
        found = [
            x
            for x in parts_first([t])
            if tally[x] > 1 and self.shares(x)
            if (len(flat(replace(trial, tally=None).piece(x))) - 8) * (tally[x] - 1) > _WORTH_A_LET
        ]
        # A part that comes up only within another needs no name of its own.
        within = {x for y in found for x in parts_first(y.args) if tally[x] == tally[y]}
        return [x for x in found if x not in within]

    def typed(self, variables: Sequence[Term]) -> list[Piece]:
        return [
            type_piece(sort, f"({' '.join(self.local[x] for x in some)} : ", ")")
            for sort, some in groupby(variables, lambda x: x.sort)
        ]

    def piece(self, t: Term, place: int = _OPEN, letters: Sequence[str] = ()) -> Piece:
        """`letters` are wishes for the bound variables, if t is a function."""
        if t in self.local and t not in self.generic:
            return self.local[t]
        if self.tally is not None:
            self.tally[t] += 1
        piece: Piece
        if t.sort == STATE:
            # Only a Linear that has not started has a state that is no variable.
            piece, level = "anything", _ATOM
        elif found := self.folded.get(t) or (t.args and recognise(t, self.notions)):
            piece, level = self._call(self.define(found[0]), found[1])
        elif t.op == "lambda" or t in self.generic:
            piece, level = self.function(t, t.sort, letters), _OPEN
        else:
            piece, level = self._spelt_out(t)
        return piece if level <= place else _bracketed(piece)

    def function(self, t: Term, generic: Sort, letters: Sequence[str] = ()) -> Piece:
        """A `fun`. It takes a tuple wherever the generic sort has a state."""
        variables, body = _opened(t)
        groups = grouped(variables, generic)
        letters = letters if any(letters) else _letters_for(generic)
        if len(letters) < len(variables):
            wishes = zip(groups, chain(letters, repeat("")), strict=False)
            letters = [f"s{i + 1}" if xs[1:] else x for xs, x in wishes for i in range(len(xs))]
        inner, patterns = self.binding(variables, letters), list[Piece]()
        for group, sort in zip(groups, generic, strict=False):
            if len(group) == 1:
                patterns.append(inner.local[x := group[0]])
                if needs_tuples(x.sort, sort):
                    inner = replace(inner, generic={**inner.generic, x: sort})
            elif body.free.isdisjoint(group):
                patterns.append("_")
            else:
                patterns.append(f"'({', '.join(inner.local[x] for x in group)})")
        return Box([Box(patterns, before="fun ", after=" =>"), inner.body(body)], 2)

    def tuple_of(self, parts: Sequence[Term]) -> Piece:
        if len(parts) < 2:
            return self.piece(parts[0], _ATOM) if parts else "tt"
        pieces: list[Piece] = [Box([self.piece(x, _SUM)], after=",") for x in parts[:-1]]
        return Box([*pieces, self.piece(parts[-1], _SUM)], 0, "(", ")", fills=True)

    def _spelt_out(self, t: Term) -> tuple[Piece, int]:
        """With no notion for the whole. It also gives the level."""
        if isinstance(t.label, Fraction):
            level = _PRODUCT if t.label.denominator > 1 else _ATOM
            return str(t.label), _SUM if t.label < 0 else level
        match t.op, t.args:
            case "variable" | "constant", _:
                return self.define(t).name, _ATOM
            case "empty", _:
                return "∅", _ATOM
            case "and" | "or", []:
                return str(t.op == "and"), _ATOM
            case "and", [a, _] if bounds := bounds_in(t):
                low, x, high = (self.piece(x, _SUM) for x in bounds)
                above = (Box([y], before="< " if a.op == "not" else "<= ") for y in (x, high))
                return Box([low, *above], fills=True), _RELATION
            case "and" | "or", _:
                return self._chain(t)
            case "implies" | "forall", _:
                return self._conclusion(t, []), _OPEN
            case "if", _:
                return self._cases(t), _OPEN
            case "apply", [head, *arguments]:
                if head not in self.local:
                    return self._call(self.define(head), arguments)
                return self._call(Word(self.local[head], self.generic.get(head)), arguments)
            case "some", _:
                return self._call(Word("some"), t.args)
            case "=", [a, b] if a.sort == BOOL:
                return self._infix(a, "<->", b, _OR), _IFF
            case op, [a, b] if op in _OPERATORS:
                level = _PRODUCT if op in "*/" else _SUM
                # The operators on sets have no agreed order, so a mixture gets brackets.
                left = _CALL if t.sort == SET and a.op != op else level
                right = Box([self.piece(b, level - 1)], before=f"{_OPERATORS[op]} ")
                return Box([self.piece(a, left), right]), level
            case "not", [x] if x.op not in ("=", ">=", "has") or x.args[0].sort == BOOL:
                return Box([self.piece(x, _CALL)], before="~ "), _NOT
        return self._relation(t), _RELATION

    def _relation(self, t: Term) -> Piece:
        denied = t.op == "not"
        op, (a, b) = (t.args[0].op, t.args[0].args) if denied else (t.op, t.args)
        if op == "has":
            return self._infix(b, "∉" if denied else "∈", a, _SUM)
        if op == ">=" and a.op == "number":
            return self._infix(b, ">" if denied else "<=", a, _SUM)
        signs = {"=": ("=", "<>"), ">=": (">=", "<"), "subset": ("⊆", "")}
        return self._infix(a, signs[op][denied], b, _SUM)

    def _infix(self, a: Term, sign: str, b: Term, place: int) -> Piece:
        return Box([self.piece(a, place), Box([self.piece(b, place)], before=f"{sign} ")])

    def _chain(self, t: Term) -> tuple[Piece, int]:
        (sign, level), (*parts, last) = _CONNECTIVES[t.op], t.args
        pieces: list[Piece] = [Box([self.piece(x, level - 1)], after=f" {sign}") for x in parts]
        return Box([*pieces, self.piece(last, level)], fills=True), level

    def _conclusion(self, t: Term, before: list[Piece]) -> Piece:
        """t comes after these quantifiers and premises, and may have more."""
        is_named = t in self.folded or recognise(t, self.notions)
        if is_named or t.op not in ("implies", "forall"):
            return Box([Box(before, fills=True), self.body(t)])
        if t.op == "implies":
            premise = Box([self.piece(t.args[0], _IFF)], after=" ->")
            return self._conclusion(t.args[1], [*before, premise])
        variables, body = _opened(t.args[0])
        unused = [x for x in MEANINGS if x not in body.free]
        inner, (x, *others) = self.binding(variables, _letters_in_forall(t), unused), variables
        if not others and body.op == "implies":
            bound, rest = body.args
            inside = {"has": bound.args[::-1], "subset": bound.args}.get(bound.op)
            if inside and inside[0] is x and x not in inside[1].free:
                head = Box([inner.piece(bound)], before="∀ ", after=",")
                return inner._conclusion(rest, [*before, head])
        head = Box(inner.typed(variables), before="forall ", after=",", fills=True)
        return inner._conclusion(body, [*before, head])

    def _cases(self, t: Term) -> Piece:
        test, then, otherwise = t.args
        words = [("If ", test, _ARROW), ("then ", then, _ARROW), ("else ", otherwise, _OPEN)]
        return Box([Box([self.piece(x, place)], before=word) for word, x, place in words])

    def _call(self, word: Word, arguments: Sequence[Term]) -> tuple[Piece, int]:
        sort = word.generic or (*(x.sort for x in arguments), REAL)
        letters = chain(word.letters, repeat(()))
        pieces: list[Piece] = [word.name]
        for i, (group, wishes) in enumerate(zip(grouped(arguments, sort), letters, strict=False)):
            if i in word.hidden:
                if group[0] is not word.hidden[i]:
                    raise ValueError(f"{word.name} is given another {name_of(word.hidden[i])}")
            elif sort[i] == STATE:
                pieces.append(self.tuple_of(group))
            elif self.generic.get(x := group[0]) == sort[i]:
                pieces.append(self.local[x])
            elif needs_tuples(x.sort, sort[i]) and x not in self.folded:
                pieces.append(_bracketed(self.function(x, sort[i], wishes)))
            else:
                pieces.append(self.piece(x, _ATOM, wishes))
        return Box(pieces, 2, fills=True), _CALL if pieces[1:] else _ATOM


def _bracketed(piece: Piece) -> Piece:
    return Box([piece], before="(", after=")")


@cache
def _opened(function: Term) -> tuple[list[Term], Term]:
    """At variables of its own, of which no `let` around it can speak."""
    variables = [variable("x", sort) for sort in function.sort[:-1]]
    return variables, function(*variables)


def type_piece(sort: Sort, before: str = "", after: str = "") -> Piece:
    if isinstance(sort, str) or sort in _TYPES:
        return before + (_TYPES.get(sort) or type_of(sort)) + after
    *arguments, result = sort
    pieces = [
        type_piece(x, *(("", " ->") if isinstance(x, str) or x == STATE else ("(", ") ->")))
        for x in arguments
    ]
    return Box([*pieces, type_piece(result)], 0, before, after, fills=True)


def letters_in(notion: Notion, parameter: Term) -> list[str]:
    """What the notion's own form calls the arguments of a function."""
    fields = Formatter().parse(notion.form)
    specs = (spec for _, name, spec, _ in fields if name == name_of(parameter))
    return next((spec.split(",") for spec in specs if spec and spec != "@"), [])


@cache
def _letters_in_forall(t: Term) -> list[str]:
    """Those with which smsp's own output writes this quantifier."""
    found = recognise(t, [x for x in reversed(NOTIONS) if x.body.op == "forall" and x.parameters])
    return letters_in(found[0], found[0].parameters[-1]) if found else _letters_for(t.args[0].sort)


def _letters_for(sort: Sort) -> list[str]:
    """For the arguments of functions and quantifiers that come up again and again."""
    match sort:
        case ("Set", "Set", "Bool"):
            return ["A", "B"]
        case ("Set", "Set", ("Element", "Real"), "Bool"):
            return ["A", "N", "w"]
        case (tuple(), "Real", tuple(), "Real", tuple(), "Real", "Bool"):
            return ["g", "x", "h", "y", "k", "z"]
        case ("Real", "Set", (*_, "Real"), "Real"):
            return ["n", "L", "K"]
        case (_, "Element", "Real", ("Bool", _, "Real"), "Real"):
            return ["s", "u", "x", "K"]
        case ("Set", "Set", "Set", "Set", _, "Real"):
            return ["L", "M", "N", "output", "s"]
        case ("Bool", _, "Real"):
            return ["taken", "s"]
    return []
