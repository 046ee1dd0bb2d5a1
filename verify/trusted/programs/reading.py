"""Reading a piece of smsp_ref, with the primitives that stand under a contract."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import wraps
from types import FunctionType
from typing import Any, NamedTuple, TypeVar

from smsp_ref import chance, guard, inverse_e, lazy, literal, partial, ties, values
from smsp_ref.linear.base import Linear
from smsp_ref.linear.partition import Partition

from ..counting import ceiling_set, counted, e
from ..notions import best, priority, r, sampled, size
from ..reader.contracts import CHANCE, CHECKS, FORMULAS, LAZY_GREEDY, TIES, Pin
from ..reader.programs import ProgramReader, Shuffled
from ..reader.runs import Coin, Obligation, Tree
from ..reader.source import UnreadableError
from ..reader.trees import obligations_of, value_of
from ..reader.values import (
    Bag,
    Listed,
    Meanings,
    Primitive,
    Table,
    Thing,
    Value,
    View,
    as_set,
    contents,
)
from ..terms import NOTHING, REAL, SET, Like, Term, all_of, bind, either, term, variable

_F = TypeVar("_F", bound=Callable[..., Any])
#: What has been read, by the function that read it and its arguments.
READINGS: dict[tuple[Any, ...], Any] = {}
#: Each is called with a new key of `READINGS`, so that the printer can name what was read.
LISTENERS: list[Callable[[tuple[Any, ...]], None]] = []
_code_as_read: list[object] = []


class Source(NamedTuple):
    """The obligations, the contracts and the functions of the code that a term was read from."""

    obligations: tuple[Obligation, ...]
    pins: tuple[Pin, ...]
    functions: frozenset[FunctionType]

    def joined(self, *others: Source) -> Source:
        obligations, pins, functions = zip(self, *others, strict=True)
        return Source(sum(obligations, ()), sum(pins, ()), frozenset().union(*functions))


class Program(NamedTuple):
    term: Term
    source: Source


def at_sample_rate(mean: Term, h: Like, rate: Like) -> Term:
    """The mean of h at this rate in place of r. If h itself speaks of r, that stays."""
    g = variable("g", mean.sort[0])
    return bind([g, r], mean(g))(h, rate)


def are_the_same(given: Sequence[object], expected: Sequence[object]) -> bool:
    """Whether they hold the very same objects. `==` on terms would build a formula."""
    return [*map(id, given)] == [*map(id, expected)]


def read_once(read: _F) -> _F:
    """Keep what was read, until `notice_changes` finds that smsp_ref has been patched."""

    @wraps(read)
    def once(*args: object) -> object:
        if (key := (once, *args)) not in READINGS:
            READINGS[key] = read(*args)
            for listener in LISTENERS:
                listener(key)
        return READINGS[key]

    return once  # type: ignore[return-value]


def notice_changes() -> None:
    now = list(_all_code())
    if not are_the_same(now, _code_as_read):
        _code_as_read[:] = now
        READINGS.clear()


def _all_code() -> Iterator[object]:
    modules = [x for name, x in [*sys.modules.items()] if name.partition(".")[0] == "smsp_ref"]
    for value in (x for module in modules for x in vars(module).values()):
        for member in [value, *(vars(value).values() if isinstance(value, type) else ())]:
            function = getattr(member, "fget", getattr(member, "__func__", member))
            yield member
            if isinstance(function, FunctionType):
                yield from (function.__code__, function.__defaults__, function.__kwdefaults__)


@read_once
def require(pin: Pin) -> Pin:
    pin.require()
    return pin


_require_of = read_once(Pin.require_of)


class Reading:
    """A reader, with `chance` and `ties` to hand to the code.

    A coin whose bias is no chance always falls one way. With `any_bias` that is its meaning, and
    otherwise it is an obligation that this does not happen.
    """

    def __init__(
        self,
        names: Mapping[str, Sequence[str]],
        meanings: Meanings | None = None,
        *,
        any_bias: bool = False,
    ) -> None:
        self._pins: dict[Pin, None] = {}
        self._any_bias = any_bias
        draws: dict[str, Callable[..., Value]]
        draws = {"coin": self._coin, "binomial": self._binomial, "shuffled": self._shuffled}
        self.chance = self._view(CHANCE, draws)
        self.ties = self._view(TIES, {"best": self._best, "key": self._key})
        unchanged = Primitive(lambda oracle: oracle)
        checks: Meanings = {
            guard.Guard: lambda: View({"function": unchanged, "matroid": unchanged}),
            vars(Linear)["require"].__func__: lambda _, independent: None,
            chance.check_p: self._is_a_rate,
            chance.check_sample_rate: self._is_a_rate,
            values.plain: lambda x, what="": x,
            values.plain_valued: lambda f: f,
            literal.without_repeats: lambda items: self.reader.call(list, items),
        }
        primitives = {function: self.under(CHECKS, meaning) for function, meaning in checks.items()}
        primitives |= {
            chance.pop_random: self.under(CHANCE, self._pop_random),
            inverse_e.InverseE: self.under(FORMULAS, lambda x, y: x + y / e),
            inverse_e.ceil_over_e: self.under(FORMULAS, self._ceil_over_e),
            lazy.LazyGreedy: self.stands_for(LAZY_GREEDY, literal.RerunGreedy),
        }
        primitives |= meanings or {}
        # One class stands for all Linears, so what it says of itself is not true of each.
        of_one_linear = ["name", "matroids", "guarantee"]
        if partial.start_linear in primitives:
            of_one_linear.append("knows_matroid")
        self.reader = ProgramReader(
            meanings=primitives,
            names={"solution": ["Greedy"], "feed": ["offered"], **names},
            # `_class_of`, which is not read, appends to `firsts`.
            unread={Linear: of_one_linear, Partition: ["firsts"]},
            is_default=self._is_default,
        )

    def under(self, pin: Pin, meaning: Callable[..., Value]) -> Callable[..., Value]:
        """The meaning of pinned code. Each use checks the pin, and notes it."""

        def pinned(*args: Value, **keywords: Value) -> Value:
            self._pins[require(pin)] = None
            if args and isinstance(args[0], Thing):
                _require_of(pin, args[0].kind)
            return meaning(*args, **keywords)

        return pinned

    def stands_for(self, pin: Pin, literal_form: object) -> Callable[..., Value]:
        """The meaning of a fast form: its literal form is read in its place."""
        return self.under(pin, lambda *args: self.reader.call(literal_form, *args))

    def program(self, code: Callable[[], Value], *given: Term) -> Program:
        """What the code returns, or its mean. It runs only if `given` holds."""
        try:
            tree = self.reader.explore(code)
            return Program(value_of(tree, {}), self.source(tree, *given))
        except (TypeError, ValueError, AttributeError) as error:
            raise UnreadableError(f"the code of smsp_ref has lost its form: {error}") from None

    def source(self, tree: Tree, *given: Term) -> Source:
        obligations = tuple(obligations_of(tree, *given))
        return Source(obligations, (*self._pins,), frozenset(self.reader.read))

    def _view(self, pin: Pin, methods: Mapping[str, Callable[..., Value]]) -> View:
        return View({name: Primitive(self.under(pin, x)) for name, x in methods.items()})

    def _is_default(self, view: View, kind: Value, *args: Value) -> bool:
        """Fresh draws will do for the run's chance, and any strict order for its ties."""
        if view is self.chance:
            return kind is chance.SeededChance and not args
        (given,) = args
        is_fixed = kind is ties.FixedTies and isinstance(contents(given), Listed)
        return view is self.ties and (
            is_fixed or (kind is ties.RandomTies and given is self.chance)
        )

    def _coin(self, bias: Value) -> bool:
        b = term(bias, REAL)
        if not (b.op == "number" and 0 <= b.label <= 1):  # type: ignore[operator]
            if self._any_bias:
                b = either(b >= 0, either(b <= 1, b, 1), 0)
            else:
                self.reader.oblige(all_of(b >= 0, b <= 1), "the bias is a chance")
        return self.reader.meet(Coin(b))[1]

    def _binomial(self, n: Value, bias: Value) -> Term:
        coins, b = self._counted(n), term(bias, REAL)
        self.reader.oblige(all_of(b >= 0, b <= 1), "the bias is a chance")
        (heads,) = self.reader.draw([variable("heads", SET)], lambda g: sampled(coins, b, g))
        return size(heads)

    def _shuffled(self, items: Value) -> Shuffled:
        return Shuffled(as_set(items))

    def _pop_random(self, items: Value, source: Value) -> Term:
        if source is not self.chance or not isinstance(contents(items), Listed):
            raise TypeError("it takes a list, and the run's own chance")
        if not isinstance(items, Bag):
            raise TypeError("that list belongs to other code")
        u = self.reader.uniform(S := as_set(items))
        self.reader.write(items, "items", Listed(S - u))
        return u

    def _best(self, table: Value) -> Term:
        if not isinstance(table, Table):
            raise TypeError("it takes a dict comprehension")
        self.reader.oblige(table.keys != NOTHING, "there is an element to choose")
        return best(table.keys, table.values, priority)

    def _key(self, u: Term, x: Value) -> tuple[Term, Term]:
        return term(x, REAL), priority(u)

    def _is_a_rate(self, x: Value) -> None:
        self.reader.oblige(all_of(term(x, REAL) > 0, term(x) < 1), "it lies between 0 and 1")

    def _ceil_over_e(self, n: Value) -> Term:
        return size(ceiling_set(self._counted(n)))

    def _counted(self, n: Value) -> Term:
        """A set of n elements."""
        if term(n, REAL).op != "-":
            return counted(n)
        whole, part = map(counted, n.args)
        self.reader.oblige(part <= whole, "the number is not negative")
        return whole - part
