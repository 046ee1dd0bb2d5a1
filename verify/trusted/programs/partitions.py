"""Algorithm 5 as a recursive definition, whose start and step are the real `start` and `offer`.

A uniformly random order of A is one of A − v and then v, for a uniform v.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from smsp_ref import InverseE, inverse_e
from smsp_ref.linear.partition import Partition

from ..counting import ceiling_set, counted, e, exp
from ..kernel import Recursion
from ..notions import (
    SET_FUNCTION,
    WEIGHTS,
    E,
    best,
    defined,
    independent,
    priority,
    size,
    those,
    total,
    with_weight,
)
from ..reader.source import UnreadableError
from ..terms import (
    BOOL,
    ELEMENT,
    NOTHING,
    REAL,
    SET,
    Like,
    Sort,
    Term,
    all_of,
    bind,
    either,
    forall,
    make,
    term,
    variable,
)
from .machines import class_of as class_of
from .old_reader import Bag, Entry, Fork, Reader, Thing, Value, View, Word


def is_no_loop(u: Term) -> Term:
    return independent(NOTHING + u)


def belongs_to(G: Term) -> Term:
    return term(lambda u: is_no_loop(u) & (class_of(u) == G), (ELEMENT, BOOL))


def members(G: Term) -> Term:
    return those(E, belongs_to(G))


def best_in(A: Term, G: Term, w: Term) -> Term:
    return best(A & members(G), w, priority)


def is_best(A: Term, u: Term, w: Term) -> Term:
    return is_no_loop(u) & (best_in(A, class_of(u), w) == u)


def _fits(S: Term, u: Term) -> Term:
    free = all_of(independent(S), is_no_loop(u), S & members(class_of(u)) == NOTHING)
    return ((S <= E) & (E - S).has(u)) >> (independent(S + u) == free)


IS_UNITARY_PARTITION = forall([SET, ELEMENT], _fits)


class Memory(NamedTuple):
    """Between two arrivals. The classes in `met` have a best key, of a weight and a priority."""

    seen: Term
    met: Term
    weights: Term
    priorities: Term
    marked: Term
    Q: Term


MEMORY: tuple[Sort, ...] = (REAL, SET, WEIGHTS, WEIGHTS, SET, SET)
#: A number that depends on the memory.
READING = (*MEMORY, REAL)
_NOW = Memory(*map(variable, Memory._fields, MEMORY))
_ZERO = term(lambda _: 0, WEIGHTS)
BLANK = Memory(term(0), NOTHING, _ZERO, _ZERO, NOTHING, NOTHING)
_u, _X, _w = variable("u", ELEMENT), variable("X", REAL), variable("w", WEIGHTS)
_A, _g = variable("A", SET), variable("g", READING)
_ORACLES = (class_of, independent, priority)
_Tree: TypeAlias = "Fork | Value"


@dataclass(frozen=True, eq=False)
class Algorithm5:
    constant: Term
    _whole: Term
    _step: _Tree

    def after(self, A: Term, g: Like, X: Like, w: Term) -> Term:
        """The mean of g once A has arrived, with the threshold X."""
        return self.constant(A, g, X, w, *_ORACLES)

    def mean(self, A: Term, w: Term, g: Callable[[Term], Like]) -> Term:
        """The mean of g(Q) on the input A, w."""
        return self._whole(A, g, w, exp, *_ORACLES)

    def step(self, now: Memory, u: Term, g: Like, X: Term, w: Term) -> Term:
        """The mean of g after one more arrival."""
        return _at(_mean(self._step, lambda leaf: term(g, READING)(*leaf)), now, u, X, w)

    def ends(self, now: Memory, u: Term, X: Term, w: Term) -> Iterator[tuple[Term, Memory]]:
        """Each memory that an arrival can leave, with the tests that lead there."""
        ways: dict[tuple[int, ...], tuple[Memory, list[Term]]] = {}
        for tests, leaf in _leaves(self._step):
            ways.setdefault(tuple(map(id, leaf)), (leaf, []))[1].append(all_of(*tests))
        for leaf, tests_of_each in ways.values():
            later = Memory(*(_at(x, now, u, X, w) for x in leaf))
            yield _at(make("or", *tests_of_each), now, u, X, w), later


def _at(t: Term, now: Memory, *values: Term) -> Term:
    if isinstance(t.sort, tuple):
        return term(lambda x: _at(t(x), now, *values), t.sort)
    return bind([*_NOW, _u, _X, _w], t)(*now, *values)


def _leaves(tree: _Tree, *tests: Term) -> Iterator[tuple[tuple[Term, ...], Value]]:
    if not isinstance(tree, Fork):
        yield tests, tree
        return
    is_test = tree.on.sort == BOOL
    yield from _leaves(tree.yes, *tests, *([tree.on] if is_test else []))
    yield from _leaves(tree.no, *tests, *([~tree.on] if is_test else []))


def _mean(tree: _Tree, value: Callable[[Value], Term]) -> Term:
    if not isinstance(tree, Fork):
        return value(tree)
    on, yes, no = tree.on, _mean(tree.yes, value), _mean(tree.no, value)
    if on.sort == BOOL:
        return either(on, yes, no)
    # A coin whose bias is no chance always falls one way.
    bias = either(on >= 0, either(on <= 1, on, 1), 0)
    return bias * yes + (1 - bias) * no


def algorithm_5(kind: type = Partition) -> Algorithm5:
    chance = View({"coin": Word(lambda bias: reader.fork(term(bias, REAL)))})
    setting = {"_setting": View({"n": size(_A), "chance": chance})}

    def start() -> Term:
        blank = {"seen": 0, "firsts": (), "best": {}, "marked": NOTHING}
        selector = Thing(kind, {**setting}, assignable=("X", *blank))
        reader.call(selector.attribute("start"))
        if any(_differs(selector.attribute(name), x) for name, x in blank.items()):
            raise UnreadableError(f"{kind.__name__}.start must leave a blank memory")
        return term(selector.attribute("X"), REAL)

    def offer() -> Memory:
        G, (seen, met, weights, priorities, marked, Q) = class_of(_u), _NOW
        entry = Entry(
            G, old=lambda: (weights(G), priorities(G)) if reader.fork(met.has(G)) else None
        )
        state = {"X": _X, "seen": seen, "best": entry, "marked": Bag(marked, [G])}
        selector = Thing(kind, setting | state, assignable=("seen",))
        taken = reader.truth(reader.call(selector.attribute("offer"), _u, _w(_u)))
        if entry.value is not None:
            x, y = entry.value
            met, weights, priorities = (
                met + G,
                with_weight(weights, G, x),
                with_weight(priorities, G, y),
            )
        seen, marked = term(selector.attribute("seen"), REAL), selector.attribute("marked").members
        return Memory(seen, met, weights, priorities, marked, Q + _u if taken else Q)

    reader = Reader(
        {
            inverse_e.ceil_over_e: lambda n: size(ceiling_set(counted(n))),
            InverseE: lambda x, y: x + y / e,
            Fraction: lambda x, y: term(x, REAL) / y,
            set: lambda: NOTHING,
            Partition.key: lambda _, u, x: (term(x, REAL), priority(u)),
            Partition.is_loop: lambda _, u: ~is_no_loop(u),
            vars(Partition)["_class_of"]: lambda _, u: class_of(u),
        }
    )
    try:
        opening, step = reader.explore(start), reader.explore(offer)
        later = variable("later", (REAL, REAL))
        key = bind([later], _mean(opening, later)), _mean(step, lambda leaf: _g(*leaf))
    except (AttributeError, TypeError, ValueError) as error:
        raise UnreadableError(f"{kind.__name__} leaves an unknown state: {error}") from None
    if key not in _READ:
        _READ[key] = Algorithm5(*_constants(*key), step)
    return _READ[key]


# Code that reads as it did before keeps its definition, and so its theorems.
_READ: dict[tuple[Term, Term], Algorithm5] = {}


def _differs(x: Value, y: Value) -> bool:
    return x is not y if isinstance(x, Term) or isinstance(y, Term) else x != y


def _constants(opening: Term, step: Term) -> tuple[Term, Term]:
    fixed = [_X, _w, *_ORACLES]
    again = variable("again", (ELEMENT, READING, *(x.sort for x in fixed), REAL))

    def last(u: Term) -> Term:
        return again(u, bind(_NOW, bind([_u], step)(u)), *fixed)

    recursion = Recursion(None, again, total(_A, last) / size(_A))
    after = defined("memory", [_A, _g, *fixed], _g(*BLANK), recursion)
    h = variable("h", SET_FUNCTION)
    whole = opening(lambda X: after(_A, lambda *m: h(Memory(*m).Q), X, *fixed[1:]))
    return after, defined("Algorithm 5", [_A, h, _w, exp, *_ORACLES], whole)
