"""The definitions of Statements.v: each constant and each named notion that a statement needs."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ..printing import algorithms, vocabulary  # noqa: F401  (They fill the table of notions.)
from ..printing.notation import NOTIONS, Notion, name_of, recognise
from ..trusted import notions
from ..trusted.notions import EQUATIONS
from ..trusted.terms import REAL, SET, Sort, Term, bind, either, subterms, variable
from .definitions import Definition, definition_in, on_smaller_sets
from .hypotheses import MATROID
from .layout import Box, Piece, comment, laid_out
from .names import Names, is_alias
from .readable import Printer, type_piece

#: For the constants that a formula shows only by common notation, or only within others.
_MEANINGS = {
    "total": "the sum of w(u) over u ∈ S",
    "union": "the union of family(u) over u ∈ S",
    "those": "the set of the elements of S that pass the test",
    "over_subsets": "the sum of x^|A| · y^|S ∖ A| · g(A) over all A ⊆ S",
    "maximiser": "a set between T and T ∪ S on which g is greatest",
    "best": "the element of S with the greatest w, and among those the last in the order",
    "greatest": "the greatest g(A) over ∅ and the allowed A ⊆ S",
    "below": "the sum g(0) + … + g(|S| − 1)",
    "least_part": "a subset of S with ⌈x⌉ elements, if 0 ≤ x ≤ |S|",
    "offered": "Linear is offered the elements of rest in a uniformly random order, with the "
    "weights w. Q is the set that it has taken",
    "mixing": "before the next of r arrivals, Algorithm 10 offers Linear a random number of the "
    "waiting elements of the sample, with the weight 0",
    "Online, learning": "the first phase of the reduction: random arrivals join the sample L until "
    "it has X elements. Then Greedy picks M from L, and Linear starts",
    "Online, selecting": "the second phase of the reduction: an arrival that Greedy would add to M "
    "may join N, and is then offered to Linear with its gain. Any other has the weight 0",
    "greedy_basis": "the basis that grows by each element of rest that fits, the heaviest first",
}
_S, _x, _y = variable("S", SET), variable("x", REAL), variable("y", REAL)
_OWN_NOTIONS = [
    Notion(name, "", meaning, parameters, body, 0)
    for name, meaning, parameters, body in [
        ("size", "the number of elements of S", (_S,), notions.size(_S)),
        ("min", "the lesser of x and y", (_x, _y), either(_x <= _y, _x, _y)),
        ("is_matroid", "[independent] and [rank] are those of a matroid", (), MATROID),
        ("ties_are_broken", "no two elements have the same priority", (), notions.STRICT_TIES),
    ]
]


class Defined(NamedTuple):
    name: str
    #: The variables of the section that it speaks of. After the section, they come first.
    hidden: list[Term]
    parameters: Sequence[Term]
    value: Term
    text: str


class Glossary:
    """It grows as its `printer` meets new words. `variables` are those of the section, in order."""

    def __init__(self, names: Names, variables: Sequence[Term]) -> None:
        self._names, self._variables = names, variables
        named = [x for x in reversed(NOTIONS) if x.name and not is_alias(x)]
        self.printer = Printer(names, [*named, *_OWN_NOTIONS], self._define)
        #: For each constant and the key of each notion; each after those that it uses.
        self.entries: dict[Term, Defined] = {}

    def _define(self, thing: Notion | Term) -> str:
        if isinstance(thing, Notion):
            if (key := key_of(thing)) not in self.entries:
                self.entries[key] = self._notion(thing)
            return self.entries[key].name
        if thing.op == "constant" and thing not in self.entries:
            self.entries[thing] = self._constant(definition_in(EQUATIONS[thing]))
        return self._names.of(thing)

    def _within(self, parameters: Sequence[Term], body: Term) -> Printer:
        unused = [x for x in self._variables if x not in body.free]
        printer = self.printer.binding(parameters, [name_of(x) for x in parameters], unused)
        return replace(printer, shares=True)

    def _notion(self, notion: Notion) -> Defined:
        parameters, body = notion.parameters, notion.body
        # Two algorithms may give their notions the same name.
        heads = [name_of(x) for x in body.args[:1] if x.op == "constant"]
        name = self._names.give(
            key_of(notion), [notion.name, *(f"{notion.name}_{x}" for x in heads)]
        )
        inner = self._within(parameters, body)
        inner = replace(inner, notions=[x for x in inner.notions if not _restates(x, body)])
        head = [name, *inner.typed(parameters)]
        text = definition(notion.meaning, head, body.sort, inner.body(body))
        hidden = [x for x in self._variables if x in body.free - set(parameters)]
        return Defined(name, hidden, parameters, body, text)

    def _constant(self, defined: Definition) -> Defined:
        constant, parameters, itself, body, _, recursion = defined
        name, words = self._names.of(constant), _meaning_of(constant)
        inner = self._within(parameters, body)
        if recursion:
            inner, lets = inner.naming(itself, name), []
            for abbreviation in _abbreviations(defined):
                let, inner = inner.letting(*abbreviation)
                lets.append(let)
            names: list[Piece] = [inner.local[x] for x in (itself, *parameters)]
            start = Box(names, 4, "recursion (fun ", " =>", fills=True)
            value = Box([start, *lets, inner.body(body)], 2, after=")")
            text = definition(words, [name], constant.sort, value)
        else:
            text = definition(words, [name, *inner.typed(parameters)], body.sort, inner.body(body))
        return Defined(name, [], parameters, constant(*parameters), text)


def key_of(notion: Notion) -> Term:
    """Two notions may have one body, and differ in which of its variables are parameters."""
    return bind(notion.parameters, notion.body) if notion.parameters else notion.body


def definition(words: str, head: Sequence[Piece], sort: Sort, body: Piece) -> str:
    start = Box(["Definition", *head, type_piece(sort, ": ", " :=")], 4, fills=True)
    text = laid_out(Box([start, body], 2, after="."))
    return f"{comment(words)}\n{text}" if words else text


def _restates(notion: Notion, body: Term) -> bool:
    """Whether the notion would stand for the whole body, which should be spelt out instead."""
    return recognise(body, [notion]) is not None


def _meaning_of(constant: Term) -> str:
    if (name := name_of(constant).removeprefix("Monotone-")) in _MEANINGS:
        return _MEANINGS[name]
    uses = [x for x in NOTIONS if x.meaning and any(y is constant for y in x.body.args[:1])]
    if not uses:
        return f"{name_of(constant)}, as read from the Python"
    widest = max(uses, key=lambda x: len(x.parameters))
    is_general = all(x.op == "variable" for x in widest.body.args[1:])
    return widest.meaning if is_general else f"in its general form: {widest.meaning}"


def _abbreviations(defined: Definition) -> list[tuple[str, list[Term], Term]]:
    """The element that a recursion picks; and its call with only what changes, if that helps."""
    _, parameters, itself, _, value, recursion = defined
    assert recursion
    pick, again, step = recursion
    found = [] if pick is None else [("u", list[Term](), pick)]
    if pick is not None and len(parameters) <= 4:
        return found
    calls = [t.args[1:] for t in subterms(step) if t.op == "apply" and t.args[0] is again]
    usual = [variable("u", again.sort[0])] * (pick is None) + list(parameters[1:])
    arguments = [
        x if all(call[i] is x for call in calls) else variable(name_of(x), x.sort)
        for i, x in enumerate(usual)
    ]
    changing = [x for x in arguments if x not in set(parameters)]
    body = on_smaller_sets(itself, parameters, value, recursion)(*arguments)
    return [*found, ("again", changing, body)]
