"""Terms as a person reads them, in the paper's letters and with the names of `notation.py`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cache
from itertools import count
from string import Formatter

from ..trusted.notions import FAMILY, SET_FUNCTION, WEIGHTS, total
from ..trusted.terms import ELEMENT, NOTHING, REAL, SET, Name, Sort, Term, subterms, term, variable
from . import algorithms, vocabulary  # noqa: F401  (they fill the table of notions)
from .notation import (
    AND,
    ATOM,
    IMPLICATION,
    MEANINGS,
    NOTIONS,
    OPEN,
    OR,
    PRODUCT,
    RELATION,
    SUM,
    Notion,
    name_of,
    recognise,
)

_INFIX = {
    "implies": ("⇒", IMPLICATION),
    "or": ("or", OR),
    "and": ("and", AND),
    "=": ("=", RELATION),
    ">=": ("≥", RELATION),
    "subset": ("⊆", RELATION),
    **{op: (sign, SUM) for op, sign in [("+", "+"), ("with", "+"), ("-", "−"), ("without", "−")]},
    **{op: (x, SUM) for op, x in [("union", "∪"), ("intersection", "∩"), ("difference", "∖")]},
}
_NEGATED = {">=": "<", "=": "≠", "subset": "⊈"}
_LETTERS: dict[Sort, str] = {
    SET: "SABCDTX",
    ELEMENT: "uvab",
    REAL: "xyzt",
    WEIGHTS: "w",
    SET_FUNCTION: "gμh",
    FAMILY: "F",
}
_ZERO, _ONE, _TRUE, _FALSE = term(0), term(1), term(True), term(False)
#: A text, and how tightly it binds.
_Piece = tuple[str, int]


def shown(t: Term, names: Mapping[Term, str] | None = None) -> str:
    """`names` are further abbreviations."""
    return Display(names).text(t)


def letter_for(sort: Sort, taken: Sequence[str]) -> str:
    """A letter that suits the sort, and is not taken."""
    letters = (x + "′" * primes for primes in count() for x in _LETTERS.get(sort, "h"))
    return next(x for x in letters if x not in taken)


class Display:
    """Prints terms, and remembers the notions and the free symbols that it has printed."""

    def __init__(
        self, names: Mapping[Term, str] | None = None, notions: Sequence[Notion] = ()
    ) -> None:
        self._names, self._own_notions = {**(names or {})}, notions
        general = sorted(
            NOTIONS, key=lambda x: (_size(x.body) - len(x.parameters), -len(x.parameters))
        )
        self._table = [*general, *notions][::-1]
        self._bound: dict[Term, str] = {}
        self.notions: list[Notion] = []
        #: Two symbols never get the same text.
        self.symbols: dict[Term, str] = {}

    def text(self, t: Term, least: int = OPEN) -> str:
        """In brackets, if it binds less tightly than `least`."""
        text, strength = self._piece(t)
        return text if strength >= least else f"({text})"

    def spelt_out(self, t: Term) -> str:
        """Its definition: the term without the name that it has as a whole."""
        found = recognise(t, self._table)
        others = [x for x in self._table if not (found and found[0].meaning and x is found[0])]
        return self._piece(t, others)[0]

    def form_of(self, named: Notion) -> str:
        """A notion as it is written with its own parameters."""
        return self._named(named, named.parameters)[0]

    def _piece(self, t: Term, table: Sequence[Notion] | None = None) -> _Piece:
        if t in self._names:
            return self._names[t], ATOM
        if t.op == "apply" and t.args[0] is total and self._is_a_symbol(t.args[2]):
            return f"{self.text(t.args[2])}({self.text(t.args[1])})", ATOM
        if found := recognise(t, self._table if table is None else table):
            return self._named(*found)
        if isinstance(t.label, Name):
            return self._symbol(t), ATOM
        return self._arithmetic(t) or self._logic(t) or self._plain(t)

    def _is_a_symbol(self, t: Term) -> bool:
        return t.op == "variable" or t in self._names or bool(recognise(t, self._table))

    def _symbol(self, t: Term) -> str:
        if t in self._bound:
            return self._bound[t]
        if t not in self.symbols:
            taken = {*self.symbols.values(), *self._bound.values()}
            self.symbols[t] = _primed(name_of(t), taken)
        return self.symbols[t]

    def _opened(self, function: Term, letters: Sequence[str], least: int) -> tuple[str, str]:
        """Names for the variables of a function, and its value at those."""
        free = sorted(function.free, key=lambda x: (x not in MEANINGS, name_of(x)))
        taken = [self._bound.get(x) or self.symbols.get(x) or name_of(x) for x in free]
        taken += [*self._names.values(), *(x.form for x in self._own_notions)]
        names: list[str] = []
        for i, sort in enumerate(function.sort[:-1]):
            if len(letters) > 1:
                names.append(_primed(letters[i], {*taken, *names}))
            else:
                in_use = [*taken, *self._bound.values(), *names]
                free_letters = (x for x in letters if x not in in_use)
                names.append(next(free_letters, letter_for(sort, in_use)))
        fresh = list(map(variable, names, function.sort))
        outer, self._bound = self._bound, self._bound | dict(zip(fresh, names, strict=True))
        text, self._bound = self.text(function(*fresh), least), outer
        return ", ".join(names), text

    def _named(self, named: Notion, values: Sequence[Term]) -> _Piece:
        if all(x is not named for x in self.notions):
            self.notions.append(named)
        value = dict(zip(map(name_of, named.parameters), values, strict=True))
        parts = list(Formatter().parse(named.form))
        texts: dict[tuple[str, str], str] = {}
        for i, (before, field, letters, conversion) in enumerate(parts):
            if field and letters != "@":
                after = parts[i + 1][0] if i + 1 < len(parts) else ""
                least = ATOM if conversion else _room(before, after, named.strength)
                if letters:
                    opened = self._opened(value[field], letters.split(","), least)
                    texts[field, "@"], texts[field, letters] = opened
                elif before.endswith("_"):
                    script = self.text(value[field])
                    texts[field, "_"] = script if script.rstrip("′").isalnum() else f"{{{script}}}"
                else:
                    texts[field, ""] = self.text(value[field], least)
        pieces = (
            x + (texts[field, spec or "_" * x.endswith("_")] if field else "")
            for x, field, spec, _ in parts
        )
        text = "".join(pieces)
        for name in (
            x for x in value if texts.get((x, "")) == x and f"{x} = {{{x}}}" in named.form
        ):
            text = text.replace(f"{name} = {name}", name, 1)
        last = value.get(parts[-2][1] or "") if len(parts) > 1 else None
        if text[0] == "𝔼" and text.endswith("]]") and last is not None and _is_an_event(last):
            # The mean of an indicator is a probability.
            event = texts[parts[-2][1] or "", parts[-2][2] or ""]
            text = "Pr" + text[1:].removesuffix(f"[{event}]") + event
        return text, named.strength

    def _arithmetic(self, t: Term) -> _Piece | None:
        match t.op, t.args:
            case "number", _:
                text = str(t.label).replace("-", "−")
                return text, ATOM if text.isdigit() else SUM if text[0] == "−" else PRODUCT
            case "*" | "/", [x, one] if one is _ONE:
                return self._piece(x)
            case "*", [one, x] if one is _ONE:
                return self._piece(x)
            case "union", [S, nothing] if nothing is NOTHING:
                return self._piece(S)
            case "-", [zero, x] if zero is _ZERO:
                return f"−{self.text(x, PRODUCT)}", SUM
            case "*", [x, y] if (positive := _negated(x)) is not None:
                return self._piece(-(positive * y))
            case "+", [x, y] if (positive := _negated(y)) is not None:
                return self._piece(x - positive)
            case "/", [x, y]:
                return f"{self._factor(x)}/{self.text(y, ATOM)}", PRODUCT
            case "*", [x, y]:
                left, right = self._factor(x), self._factor(y)
                return left + "·" * (not left.isdigit() or y.op != "variable") + right, PRODUCT
        return None

    def _factor(self, t: Term) -> str:
        """Only a product stands in another without brackets."""
        text, strength = self._piece(t)
        is_product = t.op == "*" and all(x is not _ONE for x in t.args)
        return text if strength == ATOM or (is_product and strength == PRODUCT) else f"({text})"

    def _logic(self, t: Term) -> _Piece | None:
        match t.op, t.args:
            case "and" | "or", []:
                return "true" if t is _TRUE else "false", ATOM
            case "and" | "=", [x, true] if true is _TRUE:
                return self._piece(x)
            case "has", [S, u]:
                return self._related(u, "∈", S)
            case ">=", [x, y] if x.op == "number" and y.op != "number":
                return self._related(y, "≤", x)
            case "not", [x] if x.op == "not":
                return self._piece(x.args[0])
            case "not", [x] if x.op == "has":
                return self._related(x.args[1], "∉", x.args[0])
            case "not", [x] if x.op in _NEGATED:
                return self._related(x.args[0], _NEGATED[x.op], x.args[1])
            case "not", [x]:
                return f"not {self.text(x, SUM)}", RELATION
            case "if", [test, then, otherwise] if otherwise is _FALSE:
                return self._piece(test if then is _TRUE else test & then)
            case "if", _:
                return "if {} then {} else {}".format(*(self.text(x, OR) for x in t.args)), OPEN
            case "forall", [predicate]:
                return "for all {}: {}".format(*self._opened(predicate, (), OPEN)), IMPLICATION
        return None

    def _related(self, x: Term, sign: str, y: Term) -> _Piece:
        return f"{self.text(x, SUM)} {sign} {self.text(y, SUM)}", RELATION

    def _plain(self, t: Term) -> _Piece:
        if t.op == "empty":
            return "∅", ATOM
        if t.op == "lambda":
            return "{} ↦ {}".format(*self._opened(t, (), OPEN)), OPEN
        if t.op in _INFIX:
            (sign, strength), (first, *others) = _INFIX[t.op], t.args
            mixed = t.sort == SET and first.op != t.op
            left = self.text(first, strength + (strength in (IMPLICATION, RELATION) or mixed))
            associates = t.op in ("implies", "and", "or")
            right = [self.text(x, strength + (not associates)) for x in others]
            return f" {sign} ".join([left, *right]), strength
        head, args = (self.text(t.args[0]), t.args[1:]) if t.op == "apply" else (t.op, t.args)
        return f"{head}({', '.join(map(self.text, args))})", ATOM


@cache
def _size(body: Term) -> int:
    return len(subterms(body))


def _primed(letter: str, taken: set[str]) -> str:
    return next(x for x in (letter + "′" * primes for primes in count()) if x not in taken)


def _negated(t: Term) -> Term | None:
    """x, if t is written −x."""
    if t is term(-1):
        return _ONE
    if t.op == "*" and (positive := _negated(t.args[0])) is not None:
        return positive * t.args[1]
    return t.args[1] if t.op == "-" and t.args[0] is _ZERO else None


def _is_an_event(function: Term) -> bool:
    body = function.args[0] if function.op == "lambda" else function
    return body.op == "if" and body.args[1] is _ONE and body.args[2] is _ZERO


def _room(before: str, after: str, strength: int) -> int:
    """How tightly a value must bind between these parts of a form."""
    opens = before.rstrip()[-1:] in tuple("([{,:")
    closes = after[:1] in tuple(")]},") or (not after and strength <= IMPLICATION)
    return OPEN if opens and closes else SUM
