"""The guard on the oracles."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial

import smsp_ref as ref
from smsp_ref import Guard, NotArrivedError
from smsp_ref.oracles import Element, Subset, Value, fit_chain, gain_chain

from ..language.claim import Twin
from .facts import Facts, code_claim, refuses, same, sampled
from .naive import functions, matroids
from .size_ladder import HUGE, LARGE, SMALL, Draft, Inputs, reach

BAD_VALUES = {"NaN": math.nan, "infinite": math.inf, "negative": -Fraction(1, 10**400)}


def _questions(draft: Draft, all_arrive: bool) -> Facts:
    f, plain_f = functions.coverage(draft)
    plain, (*E, late), guard = matroids.drawn(draft, matroids.graphic), draft.elements, Guard()
    inner = (f, plain.built_in()) if draft.number % 2 else (plain_f, plain)
    value, independent = guard.function(inner[0]), guard.matroid(inner[1])
    for u in [*E, late] if all_arrive else E:
        guard.arrive(u)
    *basis, last = plain.basis(E) or E[:1]
    gains, room, M = gain_chain(value), fit_chain(independent), frozenset(basis)
    for u in basis:
        gains.add(u)
        room.add(u)
    half, more = frozenset(basis[: len(basis) // 2]), M | {last}
    # Each question, its answer, and what it adds to the two counts.
    questions: dict[str, tuple[Callable[[Element], object], object, tuple[int, int]]] = {
        "f of all others": (lambda u: value(frozenset([*E, u])), plain_f(frozenset(E)), (1, 0)),
        "independence": (lambda u: independent(M | {u}), plain(more), (0, 1)),
        "independence of all": (lambda u: independent(frozenset([*E, u])), plain(E), (0, 1)),
        "a gain": (lambda u: gains.gain(u, len(M)), plain_f(more) - plain_f(M), (1, 0)),
        "an earlier gain": (
            lambda u: gains.gain(u, len(half)),
            plain_f(half | {last}) - plain_f(half),
            (1, 0),
        ),
        "a fit": (lambda u: room.fits(u, len(M)), plain(more), (0, 1)),
    }
    if draft.number % 2:
        spanned = len(M) + 1 if plain(more) else 0
        questions["a span"] = (lambda u: room.spanned_at(u, len(M)), spanned, (0, 1))
    for what, (ask, answer, cost) in questions.items():
        yield refuses(f"{what} with {late!r}", partial(ask, late), NotArrivedError, repr(late))
        guard.value_calls = guard.independence_calls = start = draft.rng.getrandbits(20)
        found = ask(last), guard.value_calls - start, guard.independence_calls - start
        yield same(f"the answer and the counts for {what} with {last!r}", found, (answer, *cost))
    yield refuses(f"adding {late!r} to gains", partial(gains.add, late), NotArrivedError)
    if draft.number % 2:
        yield refuses(f"adding {late!r}", partial(room.add, late), NotArrivedError)


def guard_holds(inputs: Inputs, forgets: int | None = None) -> Facts:
    """A guard passes on each answer and counts each call. It refuses every question about an
    element that has not arrived, and every value that is negative, infinite or NaN."""
    for draft in inputs.drafts([*SMALL[2:], LARGE, HUGE]):
        yield from _questions(draft, all_arrive=draft.n > (forgets or draft.n))
    yield same(
        "the counts of a new guard", (Guard().value_calls, Guard().independence_calls), (0, 0)
    )
    for size in (0, 1, 9, 300):
        yield from _bad_values(size)


def _bad_values(size: int) -> Facts:
    guard = Guard()
    for u in range(size):
        guard.arrive(u)

    def along_a_chain(f: Callable[[Subset], Value]) -> None:
        chain = gain_chain(f)
        for u in range(size - 1):
            chain.add(u)
        chain.gain(size - 1, size - 1)

    for word, bad in [*BAD_VALUES.items(), ("negative", -1e-300)]:
        f = guard.function(lambda S, bad=bad: bad if len(S) == size else 0)  # type: ignore[misc]
        what = f"a guarded f that is {word} on {size} elements"
        yield refuses(what, partial(f, frozenset(range(size))), ValueError, word)
        yield refuses(f"a chain of {what}", partial(along_a_chain, f), ValueError, word)
    if size:
        falling = ref.SumFunction(
            [ref.LinearFunction(dict.fromkeys(range(size), -2))], 2 * size - 1
        )
        what = f"a chain of a guarded sum that falls below 0 on {size} elements"
        yield refuses(what, partial(along_a_chain, guard.function(falling)), ValueError, "negative")
    nothing = partial(guard.function(lambda S: None), frozenset())
    yield refuses("a guarded f that returns None", nothing, ValueError, "no real number")
    yield same("a guarded value of 10^400", guard.function(lambda S: 10**400)(frozenset()), 10**400)


CLAIMS = [
    code_claim(
        "guard",
        Twin("beyond 256 elements it refuses one that has arrived", forgets=256),
        sampled(guard_holds, reach([HUGE])),
    )
]
