"""Online as a recursive definition over the arrivals, whose step is the real `offer`.

Linear is any strategy. A number codes all that it has seen and done, and that history decides the
chance with which it takes the next element.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

import smsp_ref
from smsp_ref import lazy, partial
from smsp_ref.chance import HALF

from ...proving.loops import WHOLE_START, gain_on, greedy_loop, simulated_loop, tried_on, whole
from ..kernel import Recursion
from ..notions import WEIGHTS, E, defined, f, independent, p, priority, r, sampled, size, total
from ..reader.source import UnreadableError
from ..terms import BOOL, ELEMENT, NOTHING, REAL, SET, Like, Term, bind, either, term, variable
from .old_reader import Bag, Entry, Fork, Listed, Reader, Thing, Value, View, Word

#: The history at first, from n and L; the chance to take u; and the history after the answer.
begin = variable("begin", (REAL, SET, REAL))
chance_to_take = variable("chance_to_take", (REAL, ELEMENT, REAL, REAL))
next_history = variable("next_history", (REAL, ELEMENT, REAL, BOOL, REAL))
STRATEGY = (chance_to_take, next_history)

#: A number that depends on Linear's choice Q and on its history.
ENDING = (SET, REAL, REAL)
#: A number that depends on L, M, N, the output and Linear's history.
RESULT = (SET, SET, SET, SET, REAL, REAL)


def answered(s: Term, u: Term, x: Like, then: Callable[[bool, Term], Term]) -> Term:
    """The mean of then(taken, history), when Linear is offered u with the weight x."""
    yes, no = (then(taken, next_history(s, u, x, taken)) for taken in (True, False))
    return chance_to_take(s, u, x) * yes + (1 - chance_to_take(s, u, x)) * no


def _offered() -> Term:
    A, s, Q = variable("A", SET), variable("s", REAL), variable("Q", SET)
    fixed = [w := variable("w", WEIGHTS), k := variable("k", ENDING), *STRATEGY]
    again = variable("again", (ELEMENT, REAL, SET, *(x.sort for x in fixed), REAL))

    def first(u: Term) -> Term:
        return answered(s, u, w(u), lambda taken, s: again(u, s, Q + u if taken else Q, *fixed))

    step = Recursion(None, again, total(A, first) / size(A))
    return defined("offered", [A, s, Q, *fixed], k(Q, s), step)


_OFFERED = _offered()


def offered(A: Term, s: Like, Q: Term, w: Like, k: Like) -> Term:
    """The mean of k(Q, history), once Linear has been offered A in a uniformly random order."""
    return _OFFERED(A, s, Q, w, k, *STRATEGY)


def finished(h: Term, M: Term, N: Term, A: Term, w: Like) -> Term:
    """The last two lines of Simulated, where A is N ∪ N_0."""
    return offered(A, begin(size(E), E - A), NOTHING, w, lambda Q, s: h(E - A, M, N, Q & N, s))


def finished_run(h: Term, monotone: bool) -> Term:
    return whole(simulated_loop(monotone))(lambda *run: finished(h, *run), WHOLE_START, HALF)


def _greedy_object(reader: Reader, M: Term) -> View:
    def gain_if_accepted(u: Term) -> Term | None:
        return gain_on(M, u) if reader.fork(tried_on(M, u) != NOTHING) else None

    return View({"M": Listed(M), "gain_if_accepted": Word(gain_if_accepted)})


class Progress(NamedTuple):
    """Online between two arrivals. S is the solution that its Greedy holds."""

    rest: Term
    L: Term
    S: Term
    M: Term
    N: Term
    output: Term
    history: Term


_NOW = Progress(*(variable(x, REAL if x == "history" else SET) for x in Progress._fields))
_X, _n, _u = variable("X", REAL), variable("n", REAL), variable("u", ELEMENT)
_later = variable("later", (*(x.sort for x in _NOW[1:]), REAL))
_FIXED = (begin, *STRATEGY, f, independent, priority)


def learning(L: Term) -> Progress:
    """Online while it samples: it has no Greedy and no Linear yet."""
    return Progress(E - L, L, NOTHING, NOTHING, NOTHING, NOTHING, term(0))


@dataclass(frozen=True, eq=False)
class Stream:
    constant: Term
    _opening: Term
    _whole: Term

    def later(self, h: Like, now: Progress, X: Like) -> Term:
        """The mean of h at the end, if the rest arrives in a uniformly random order."""
        return self.constant(*now, h, X, size(E), p, *_FIXED)

    def opened(self, h: Like, X: Term) -> Term:
        """The same, just after the size X of the sample was drawn."""
        return self._opening(lambda *now: self.later(h, Progress(E, *now), X), X, size(E))

    def mean(self, h: Like, rate: Like = r, chance: Like = p) -> Term:
        """The mean of h over all of Online's draws, and over the order of arrival."""
        return self._whole(h, rate, chance, E, *_FIXED)


def online_stream(monotone: bool) -> Stream:
    """Algorithm 1, or Algorithm 3."""
    kind = smsp_ref.MonotoneOnline if monotone else smsp_ref.Online
    opening = _read(kind, learning(NOTHING), "_end_learning_if_due")
    return _stream(kind.__name__, opening, _read(kind, _NOW, "offer", _u))


@cache
def _stream(name: str, opening: Term, step: Term) -> Stream:
    fixed = [h := variable("h", RESULT), _X, _n, p, *_FIXED]
    again = variable("again", (ELEMENT, *(x.sort for x in (*_NOW[1:], *fixed)), REAL))

    def first(u: Term) -> Term:
        return bind([_u, _later], step)(u, lambda *after: again(u, *after, *fixed))

    recursion = Recursion(None, again, total(_NOW.rest, first) / size(_NOW.rest))
    end = h(_NOW.L, _NOW.M, _NOW.N, _NOW.output, _NOW.history)
    stream = Stream(
        defined(name, [*_NOW, *fixed], end, recursion), bind([_later, _X, _n], opening), h
    )
    # X is the number of heads among n coins.
    mean = sampled(E, r, lambda heads: stream.opened(h, size(heads)))
    return replace(stream, _whole=defined(name, [h, r, p, E, *_FIXED], mean))


def strategy(reader: Reader, history: Term) -> Thing:
    """Any Linear, as an object that code can offer elements to."""

    def offer(u: Term, x: Value) -> bool:
        taken = reader.fork(chance_to_take(it.attributes["history"], u, x))
        it.attributes["history"] = next_history(it.attributes["history"], u, x, taken)
        return taken

    return (it := Thing(object, {"history": history, "offer": Word(offer)}))


def mean_over(tree: Fork | Term) -> Term:
    if not isinstance(tree, Fork):
        return tree
    on, yes, no = tree.on, mean_over(tree.yes), mean_over(tree.no)
    return either(on, yes, no) if on.sort == BOOL else on * yes + (1 - on) * no


def _read(kind: type, now: Progress, method: str, *args: Term) -> Term:
    """The mean of `later` on the state that one call of a method leaves."""
    ties, linear = View({}), View({})
    chance = View({"coin": Word(lambda bias: reader.fork(term(bias, REAL)))})

    def new_greedy(L: Bag, *oracles: Value) -> View:
        _same(oracles, (f, independent, ties))
        return _greedy_object(reader, greedy_loop().solution(L.members))

    def new_linear(linear_type: Value, n: Term, L: Bag, *others: Value) -> Thing:
        _same((linear_type, *others), (linear, independent, chance, ties))
        return strategy(reader, begin(n, L.members))

    def run() -> Term:
        L, N, selected = (Bag(S, [*args]) for S in (now.L, now.N, now.output))
        state = {"L": L, "N": N, "selected": selected, "w": Entry(_u), "M": Listed(now.M), "X": _X}
        state |= {
            "_greedy": _greedy_object(reader, now.S),
            "_linear": strategy(reader, now.history),
        }
        given = {"_n": _n, "_p": p, "_f": f, "_independent": independent}
        given |= {"_ties": ties, "_chance": chance, "_linear_type": linear}  # type: ignore[dict-item]
        idle = state["_linear"]
        if args and reader.fork(size(now.L) < _X):
            state["_linear"] = None
        online = Thing(kind, state | given, assignable=("M", "_greedy", "_linear"))
        answer = reader.call(online.attribute(method), *args)
        if args and answer is not (selected.members is not now.output):
            raise UnreadableError("offer must return True exactly if it selects the element")
        S, M = online.attribute("_greedy").attributes["M"], online.attribute("M")
        history = (online.attribute("_linear") or idle).attributes["history"]
        return _later(L.members, S.indices, M.indices, N.members, selected.members, history)

    reader = Reader(
        {
            vars(smsp_ref.Online)["_arrive"]: lambda _, u: None,
            lazy.LazyGreedy: new_greedy,
            partial.start_linear: new_linear,
            len: lambda bag: size(bag.members),
        }
    )
    try:
        return mean_over(reader.explore(run))
    except (AttributeError, KeyError) as error:
        raise UnreadableError(
            f"{kind.__name__}.{method} leaves an unknown state: {error}"
        ) from None


def _same(given: tuple[Value, ...], wanted: tuple[Value, ...]) -> None:
    if list(map(id, given)) != list(map(id, wanted)):
        raise TypeError("it is not given Online's own oracles")
