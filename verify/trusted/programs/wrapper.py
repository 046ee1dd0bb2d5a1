"""Algorithm 10 as a recursive definition over what Linear has not yet seen, read from PartialMSP.

Each round shows Linear a known element, or else the next arrival, which is uniform in the rest.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from smsp_ref import partial

from ..kernel import Recursion
from ..notions import WEIGHTS, E, defined, size, total
from ..reader.source import UnreadableError
from ..terms import ELEMENT, NOTHING, REAL, SET, Like, Term, bind, either, term, variable
from .old_reader import Listed, Reader, Thing, Value, View, Word
from .streams import ENDING, STRATEGY, begin, mean_over, strategy

#: The history of a Linear that expects all of E.
FRESH = begin(size(E), NOTHING)


class Mixing(NamedTuple):
    """Linear has not seen the `rest`. The wrapper expects r arrivals, and has output Q."""

    rest: Term
    r: Term
    history: Term
    Q: Term


_NOW = Mixing(*map(variable, Mixing._fields, (SET, REAL, REAL, SET)))
_L, _w, _u = variable("L", SET), variable("w", WEIGHTS), variable("u", ELEMENT)
_later = variable("later", (REAL, REAL, SET, REAL))
_KNOWN, _ARRIVAL = variable("known", REAL), variable("arrival", REAL)


@dataclass(frozen=True, eq=False)
class Wrapper:
    constant: Term
    _whole: Term

    def later(self, now: Mixing, L: Term, w: Like, k: Like) -> Term:
        """The mean of k(output, history) at the end."""
        return self.constant(*now, L, w, k, *STRATEGY)

    def mean(self, L: Term, w: Like, k: Like) -> Term:
        """The same, from the start."""
        return self._whole(E, L, w, k, begin, *STRATEGY)


def algorithm_10() -> Wrapper:
    kind, waiting = partial.PartialMSP, Listed(_NOW.rest & _L)
    chance = View({"coin": Word(lambda bias: reader.fork(term(bias, REAL)))})
    passes: list[tuple[Value, ...]] = []

    def linear(history: Term) -> Thing:
        (it := strategy(reader, history)).attributes.update(n=size(E), chance=chance)
        return it

    def state(thing: Thing) -> tuple[Value, ...]:
        held = thing.attribute("_linear")
        return thing.attribute("_waiting"), held, thing.attribute("_r"), held.attribute("history")

    def running(*assignable: str) -> Thing:
        return Thing(
            kind, {"_waiting": waiting, "_linear": linear(_NOW.history), "_r": _NOW.r}, assignable
        )

    def call(thing: Thing, method: str, *args: Value) -> Value:
        """It must end by passing known elements, which is where the next round begins."""
        passes.clear()
        result = reader.call(thing.attribute(method), *args)
        if [[*map(id, x)] for x in passes] != [[*map(id, state(thing))]]:
            raise UnreadableError(
                f"PartialMSP.{method} must pass the known elements once, and last"
            )
        return result

    def start() -> Term:
        thing, given = Thing(kind, {}, ("_linear", "_waiting", "_r")), (linear(FRESH), Listed(_L))
        call(thing, "__init__", *given)
        kept, held, r, history = state(thing)
        if held is not given[0] or kept is not given[1]:
            raise UnreadableError("PartialMSP must keep its Linear, and all of L")
        return _later(r, history, NOTHING)

    def offer() -> Term:
        taken = reader.truth(call(thing := running("_r"), "offer", _u, _w(_u)))
        return _later(*state(thing)[2:], _NOW.Q + _u if taken else _NOW.Q)

    def comes_first() -> Term:
        count = size(waiting.indices)
        answer = reader.fork(count != 0) and not reader.fork(_NOW.r / (count + _NOW.r))
        return _KNOWN if reader.truth(answer) else _ARRIVAL

    def one_round(*given: Value) -> tuple[Term]:
        if [*map(id, given)] != [*map(id, (waiting, _NOW.r, chance))]:
            raise TypeError("it is not given the wrapper's own state")
        return (_u,)

    def show_known() -> Term:
        reader.call((thing := running()).attribute("_pass_known_elements"))
        return _later(*state(thing)[2:], _NOW.Q)

    words: dict[object, Callable[..., Value]] = {
        partial.before_next_arrival: one_round,
        Fraction: lambda x, y: term(x, REAL) / y,
        len: lambda items: size(items.indices),
        list: lambda items: items,
    }
    try:
        reader = Reader(words)
        rounds = [mean_over(reader.explore(run)) for run in (comes_first, show_known)]
        reader = Reader(
            words | {vars(kind)["_pass_known_elements"]: lambda x: passes.append(state(x))}
        )
        return _wrapper(*rounds, *(mean_over(reader.explore(run)) for run in (offer, start)))
    except AttributeError as error:
        raise UnreadableError(f"PartialMSP leaves an unknown state: {error}") from None


@cache
def _wrapper(comes_first: Term, known: Term, arrival: Term, opening: Term) -> Wrapper:
    fixed = [_L, _w, k := variable("k", ENDING), *STRATEGY]
    again = variable("again", (ELEMENT, *(x.sort for x in (*_NOW[1:], *fixed)), REAL))
    end, arriving = k(_NOW.Q, _NOW.history), _NOW.rest - _L

    def uniform(S: Term, step: Term) -> Term:
        def first(u: Term) -> Term:
            return bind([_u, _later], step)(u, lambda *after: again(u, *after, *fixed))

        return total(S, first) / size(S)

    otherwise = either(arriving == NOTHING, end, uniform(arriving, arrival))
    step = bind([_KNOWN, _ARRIVAL], comes_first)(uniform(_NOW.rest & _L, known), otherwise)
    later = defined("mixing", [*_NOW, *fixed], end, Recursion(None, again, step))
    whole = bind([_later], opening)(lambda *first: later(E, *first, *fixed))
    return Wrapper(later, defined("Algorithm 10", [E, *fixed[:3], begin, *STRATEGY], whole))
