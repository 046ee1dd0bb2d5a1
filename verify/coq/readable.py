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

from ..printing.notation import Notion, name_of, recognise
from ..trusted.notions import EQUATIONS, FAMILY, SET_FUNCTION, WEIGHTS
from ..trusted.terms import BOOL, ELEMENT, REAL, SET, Sort, Term, variable
from .definitions import definition_in
from .layout import Box, Piece, flat
from .names import Names, identifier
from .syntax import parts_first, type_of

# Coq's levels: a piece of a higher level than its place allows needs brackets.
_ATOM, _CALL, _PRODUCT, _SUM, _RELATION, _NOT, _AND, _OR, _IFF, _ARROW, _OPEN = range(11)
_CONNECTIVES = {"and": ("/\\", _AND), "or": ("\\/", _OR), "implies": ("->", _ARROW)}
_OPERATORS = {"*": "*", "/": "/", "+": "+", "-": "-", "with": "⊕", "without": "⊖"}
_OPERATORS |= {"union": "∪", "intersection": "∩", "difference": "∖"}
_WORTH_A_LET = 18
_LETTERS: dict[Sort, str] = {SET: "SABCT", ELEMENT: "uvab", REAL: "xyz", BOOL: "PQ"}
_LETTERS |= {WEIGHTS: "w", SET_FUNCTION: "gh", FAMILY: "F"}


@dataclass(frozen=True)
class Printer:
    names: Names
    #: The notions to look for, and the name of one, which is then defined if it is not yet.
    notions: Sequence[Notion]
    define: Callable[[Notion | Term], str]
    #: The bound variables, and what a `let` has named.
    local: Mapping[Term, str] = field(default_factory=dict)
    #: Whether a long term that comes up twice gets a `let`.
    shares: bool = False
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

    def letting(self, wish: str, parameters: Sequence[Term], body: Term) -> tuple[Piece, Printer]:
        """A `let`, and the printer for what follows it."""
        name = variable(wish, body.sort)
        named = self.binding([name], [wish])
        inner = named.binding(parameters, [name_of(x) for x in parameters])
        names: list[Piece] = [inner.local[x] for x in (name, *parameters)]
        names += [type_piece(body.sort, ": ")] * (body.op == "lambda")
        head = Box(names, 2, "let ", " :=", fills=True)
        notion = Notion("", "", "", tuple(parameters), body, 0)
        after = replace(self.naming(body, named.local[name]), notions=[notion, *self.notions])
        return Box([head, inner.piece(body)], 2, after=" in"), after

    def body(self, t: Term) -> Piece:
        """A term that comes after a binder, and so has room for `let`s."""
        printer, lets = self, []
        while self.shares and (repeated := printer._repeated_in(t)):
            let, printer = printer.letting("", [], repeated[0])
            lets.append(let)
        return Box([*lets, printer.piece(t)]) if lets else self.piece(t)

    def _repeated_in(self, t: Term) -> list[Term]:
        """The long applications and functions that would be printed twice, the inner ones first."""
        trial = replace(self, shares=False, tally=(tally := Counter[Term]()))
        trial.piece(t)
        found = [
            x
            for x in parts_first([t])
            if tally[x] > 1 and x.op in ("apply", "lambda") and x.sort != BOOL
            if len(flat(replace(trial, tally=None).piece(x))) > _WORTH_A_LET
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
        if t in self.local:
            return self.local[t]
        if self.tally is not None:
            self.tally[t] += 1
        if t.op == "lambda":
            piece, level = self._binder("fun", t, letters), _OPEN
        elif t.args and (found := recognise(t, self.notions)):
            notion, values = found
            name = self.define(notion) if notion.name else self.local[notion.body]
            wishes = [_letters_in(notion, x) for x in notion.parameters]
            piece, level = self._call(name, values, wishes)
        else:
            piece, level = self._spelt_out(t)
        return piece if level <= place else Box([piece], before="(", after=")")

    def _spelt_out(self, t: Term) -> tuple[Piece, int]:
        """With no notion for the whole. It also gives the level."""
        if isinstance(t.label, Fraction):
            level = _PRODUCT if t.label.denominator > 1 else _ATOM
            return str(t.label), _SUM if t.label < 0 else level
        match t.op, t.args:
            case "variable" | "constant", _:
                return self.define(t), _ATOM
            case "empty", _:
                return "∅", _ATOM
            case "and" | "or", []:
                return str(t.op == "and"), _ATOM
            case "and" | "or" | "implies", _:
                return self._chain(t)
            case "forall", [predicate]:
                return self._binder("forall", predicate), _OPEN
            case "if", _:
                return self._cases(t), _OPEN
            case "apply", [head, *arguments]:
                name = self.local.get(head) or self.define(head)
                return self._call(name, arguments, _letters_of(head))
            case "some", _:
                return self._call("some", t.args, [])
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
        while t.op == last.op == "implies" and not recognise(last, self.notions):
            parts, last = [*parts, last.args[0]], last.args[1]
        pieces: list[Piece] = [Box([self.piece(x, level - 1)], after=f" {sign}") for x in parts]
        pieces.append(self.piece(last, _OPEN if t.op == "implies" else level - 1))
        return Box(pieces, fills=True), level

    def _cases(self, t: Term) -> Piece:
        test, then, otherwise = t.args
        words = [("If ", test, _ARROW), ("then ", then, _ARROW), ("else ", otherwise, _OPEN)]
        return Box([Box([self.piece(x, place)], before=word) for word, x, place in words])

    def _call(
        self, name: str, arguments: Sequence[Term], letters: Sequence[Sequence[str]]
    ) -> tuple[Piece, int]:
        wishes = chain(letters, repeat(()))
        pieces = [self.piece(x, _ATOM, wish) for x, wish in zip(arguments, wishes, strict=False)]
        return Box([name, *pieces], 2, fills=True), _CALL if arguments else _ATOM

    def _binder(self, word: str, function: Term, letters: Sequence[str] = ()) -> Piece:
        variables, body = _opened(function)
        inner = self.binding(variables, letters if any(letters) else _letters_for(function.sort))
        if word == "fun":
            head = Box([inner.local[x] for x in variables], before="fun ", after=" =>")
        else:
            head = Box(inner.typed(variables), before="forall ", after=",", fills=True)
        return Box([head, inner.body(body)], 2 * (word == "fun"))


@cache
def _opened(function: Term) -> tuple[list[Term], Term]:
    """At variables of its own, of which no `let` around it can speak."""
    variables = [variable("x", sort) for sort in function.sort[:-1]]
    return variables, function(*variables)


def type_piece(sort: Sort, before: str = "", after: str = "") -> Piece:
    if isinstance(sort, str):
        return before + type_of(sort) + after
    *arguments, result = sort
    pieces = [
        type_piece(x, *(("", " ->") if isinstance(x, str) else ("(", ") ->"))) for x in arguments
    ]
    return Box([*pieces, type_piece(result)], 0, before, after, fills=True)


def _letters_in(notion: Notion, parameter: Term) -> list[str]:
    """What the notion's own form calls the arguments of a function."""
    fields = Formatter().parse(notion.form)
    specs = (spec for _, name, spec, _ in fields if name == name_of(parameter))
    return next((spec.split(",") for spec in specs if spec and spec != "@"), [])


def _letters_for(sort: Sort) -> list[str]:
    """For the arguments of Linear's start, of its step, and of what follows its answer."""
    match sort:
        case ("Real", "Set", (*_, "Real"), "Real"):
            return ["n", "L", "K"]
        case (*_, "Element", "Real", ("Bool", *state), "Real"):
            return [*_state(tuple(state)), "u", "x", "K"]
        case ("Bool", *state) if state[-1] == REAL:
            return ["taken", *_state(tuple(state))]
    return []


def _state(sort: Sort) -> list[str]:
    return [f"s{i}" for i in range(len(sort) - 1)]


@cache
def _letters_of(head: Term) -> list[list[str]]:
    """For each parameter of a constant, the variables to which its definition applies it."""
    if head not in EQUATIONS:
        is_start = _letters_for(head.sort)[:1] == ["n"]
        return [[], [], _state(head.sort[2])] if is_start else []
    definition = definition_in(EQUATIONS[head])
    applied = {t.args[0]: t.args[1:] for t in parts_first([definition.value]) if t.op == "apply"}
    return [
        [name_of(x) if x.op == "variable" else "" for x in applied.get(parameter, ())]
        for parameter in definition.parameters
    ]
