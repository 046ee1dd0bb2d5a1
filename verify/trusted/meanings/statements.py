"""What a claim states for every n: its own function, run on a case made of terms."""

from __future__ import annotations

from collections.abc import Callable
from itertools import combinations
from typing import NamedTuple

from smsp_ref.chance import HALF

from ...language import couplings, exchanges, quantifiers, random_sets, relations, streams
from ...language.claim import Check, Part
from .. import notions
from ..notions import FAMILY, SET_FUNCTION, WEIGHTS, E, f, independent, indicator, p, total
from ..programs.loops import (
    WHOLE_START,
    Loop,
    State,
    coupled_loop,
    greedy_loop,
    simulated_loop,
    start,
    whole,
)
from ..programs.streams import RESULT, coupled_arrival, finished, online_stream
from ..reader.contracts import (
    BEST,
    CONVOLUTION,
    COUPLED_LOOPS,
    GREEDY_LOOP,
    LAZY_GREEDY,
    LINEAR,
    ONLINE_START,
    RERUN_GREEDY,
    SIMULATED_LOOP,
    Contract,
)
from ..reader.interpreter import Each, Law, Listed, Reader, Stated, Value, View, Word, formula_of
from ..terms import BOOL, ELEMENT, NOTHING, REAL, SET, Like, Term, all_of, forall, term
from .algorithm_5 import partition_words
from .algorithm_10 import wrapper_words
from .counting import CONSTANTS, IS_EXP, counting_words, exp
from .every_linear import LinearWords
from .python import WORDS, as_set

Body = Callable[[Value], Term]


class Statement(NamedTuple):
    formula: Term
    contracts: tuple[Contract, ...]
    #: The loops with coins of which it speaks.
    loops: tuple[Loop, ...]
    #: What the formula itself takes as given, in words.
    premises: tuple[str, ...]


def statement_of(part: Part) -> Statement:
    reading = _Reading(part)
    reader = reading.reader
    stated = reader.term_of(
        lambda: formula_of(reader.call(part.check, reading.case, **part.options))
    )
    if exp in stated.free:
        stated = IS_EXP >> stated
    return Statement(stated, (*reading.contracts,), (*reading.loops,), (*reading.premises,))


def potential_of(part: Part, potential: Check, now: State, *items: Term) -> Term:
    """A user's function of the case, of a state of the loop, and of the items of its `for`s."""
    reading = _Reading(part)
    state = View({**reading.outcome(*now[1:]).attributes, "rest": now.rest})
    return term(reading.reader.function(potential)(reading.case, state, *items), REAL)


def _relation(build: Callable[[Term, Term], Term]) -> Callable[..., Stated]:
    def meaning(lhs: Value, rhs: Value, /, **where: Value) -> Stated:
        if "p_in" in where:
            low, high = where["p_in"]
            return Stated(all_of(p > low, p < high) >> build(term(lhs), term(rhs)))
        return Stated(build(term(lhs), term(rhs)))

    return meaning


def _number(x: Term) -> Term:
    return indicator(x) if x.sort == BOOL else x


def _each_set(of: Term, condition: Body | None = None) -> Each:
    def holds(body: Body) -> Term:
        inner = body if condition is None else lambda S: condition(S) >> body(S)
        return forall([SET], lambda S: (S <= term(of, SET)) >> inner(S))

    return Each(holds)


def _each_weights(_: View, *, signed: bool = False) -> Each:
    if signed:
        return Each(lambda body: forall([WEIGHTS], body))
    return Each(lambda body: forall([WEIGHTS], lambda w: notions.non_negative(w) >> body(w)))


def _each_pair(items: Listed, k: int) -> Each:
    if k != 2 or items.item is not Listed.item:
        raise TypeError("only pairs of elements have a meaning")
    S = items.indices
    return Each(
        lambda body: forall(
            [ELEMENT, ELEMENT], lambda a, b: all_of(S.has(a), S.has(b), a != b) >> body((a, b))
        )
    )


def _each_family(_: View, k: int) -> Each:
    return Each(
        lambda body: forall(
            [SET, FAMILY], lambda I, family: (I != NOTHING) >> body(Listed(I, family))
        )
    )


def _each_supermodular(_: View) -> Each:
    def holds(body: Body, g: Term) -> Term:
        shape = notions.monotone(g) >> (notions.supermodular(g) >> body((g, None)))
        return (g(NOTHING) == 0) >> shape

    return Each(lambda body: forall([SET_FUNCTION], lambda g: holds(body, g)))


def _on_a_set(meaning: Callable[[Term], Term]) -> Word:
    return Word(lambda S: meaning(as_set(S)))


def _each_item(_: View, items: Value) -> Value:
    return items


def _same_law(A: Law, B: Law, /, **where: Value) -> Stated:
    if not (type(A) is type(B) is Law and A.sort == B.sort):
        raise TypeError("these are no laws of the same kind")
    return Stated(forall([A.sort], lambda h: A.mean(h) == B.mean(h)))


def _coupled_view(M: Term, N: Term, A: Term, w: Term) -> View:
    run = View({"M": M, "N": N, "N_0": A - N, "w": w})
    return View({"run": run, "passed": A, "weight_passed": Word(w)})


class _Reading:
    """The meaning of each word of the claims' language, with a note of what was needed."""

    def __init__(self, part: Part) -> None:
        monotone = part.monotone
        self._monotone = monotone
        self.contracts: dict[Contract, None] = {}
        self.loops: dict[Loop, None] = {}
        self.premises: dict[str, None] = {}
        self.reader: Reader = Reader(
            {
                **LinearWords(self).words,
                **partition_words(self),
                **wrapper_words(self),
                **({} if part.users else counting_words(lambda: self.reader)),
                **(WORDS if part.users else {}),
                relations.at_least: _relation(lambda x, y: term(x, REAL) >= y),
                relations.at_most: _relation(lambda x, y: term(x, REAL) <= y),
                relations.equal: _relation(lambda x, y: x == y),
                quantifiers.each: _each_item,
                quantifiers.each_case: _each_item,
                quantifiers.each_subset: lambda _, of=E: _each_set(of),
                quantifiers.each_independent_set: lambda _: _each_set(E, independent),
                quantifiers.each_outcome: lambda _: Each(self._with_chance_one),
                quantifiers.each_weights: _each_weights,
                random_sets.for_every_random_subset: self._for_every_random_subset,
                random_sets.mean_on_a_sample: self._mean_on_a_sample,
                random_sets.each_family: _each_family,
                random_sets.each_supermodular: _each_supermodular,
                random_sets.union: lambda sets: notions.union_of(sets.indices, sets.item),
                couplings.each_coupling: lambda _: Each(self._for_every_coupling),
                couplings.greedy_run: self._greedy_run,
                exchanges.each_chain: lambda _: Each(self._for_every_chain),
                relations.same_law: _same_law,
                streams.online_runs: self._online_runs,
                streams.simulated_runs: self._simulated_runs,
                streams.online_samples: self._online_samples,
                streams.samples: lambda _, q: Law(SET_FUNCTION, lambda g: notions.sampled(E, q, g)),
                combinations: _each_pair,
                sorted: lambda S: Listed(term(S, SET)),
            },
            () if part.users else CONSTANTS,
        )
        self.case = View(
            {
                "E": E,
                "n": notions.size(E),
                "subsets": _each_set(E),
                "independent_sets": _each_set(E, independent),
                "independent": independent,
                "monotone": monotone,
                "p": p,
                "sample_rate": p if monotone else HALF,
                "opt": notions.greatest(E, independent, f),
                "f": f,
                "greedy": Word(self._greedy),
                "f_w": Word(self._f_w),
                "mean": Word(lambda g: self._mean(self.reader.function(g))),
            }
        )

    def _greedy(self, S: Term = E) -> Term:
        self.contracts |= dict.fromkeys([BEST, GREEDY_LOOP])
        return greedy_loop().solution(S)

    def _greedy_run(self, _: View, A: Term, stolen: Term) -> View:
        self.contracts |= dict.fromkeys([BEST, GREEDY_LOOP])
        greedy = greedy_loop()
        tried = Word(lambda u: greedy.tried(u, A, NOTHING, stolen))
        return View({"output": greedy.solution(A, NOTHING, stolen), "tried": tried})

    def _for_every_chain(self, body: Body) -> Term:
        """More than the chains: each C_i is any independent set that holds S_i."""
        solution = self._greedy()

        def holding(S: Term) -> Each:
            return _each_set(E, lambda C: independent(C) & (S <= C))

        def exchange(inner: Body, u: Term) -> Term:
            S = greedy_loop().tried(u, E, NOTHING, NOTHING) - u
            # If nothing leaves, v is an element outside E.
            return solution.has(u) >> holding(S).holds(
                lambda C: forall([ELEMENT], lambda v: inner((u, S, C, C + u - v)))
            )

        steps = Each(lambda inner: forall([ELEMENT], lambda u: exchange(inner, u)))
        return _each_set(E, independent).holds(
            lambda first: holding(solution).holds(
                lambda last: body(View({"first": first, "last": last, "exchanges": steps}))
            )
        )

    def _for_every_coupling(self, body: Body) -> Term:
        def holds(L: Term, F: Term) -> Term:
            M = self._greedy(L)
            N = notions.those(E - L, lambda u: coupled_arrival(M, F, u)[0])
            online = _coupled_view(
                M, N, E - L, term(lambda u: coupled_arrival(M, F, u)[1], WEIGHTS)
            )

            def at_the_end(*run: Term) -> Term:
                return indicator(body((L, F, online, _coupled_view(*run))))

            return (L | F <= E) >> (coupled_loop()(at_the_end, WHOLE_START, L, F) == 1)

        self.contracts |= dict.fromkeys([BEST, SIMULATED_LOOP, COUPLED_LOOPS, RERUN_GREEDY])
        return forall([SET, SET], holds)

    def _online_runs(self, _: View, chance: Term) -> Law:
        return Law(RESULT, lambda h: self.online_mean(h, HALF, chance))

    def online_mean(self, h: Like, rate: Value, chance: Term) -> Term:
        self.contracts |= dict.fromkeys([BEST, GREEDY_LOOP, LAZY_GREEDY, ONLINE_START, LINEAR])
        return online_stream(self._monotone).mean(h, chance if self._monotone else rate, chance)

    def _online_samples(self, case: View) -> Law:
        mean = self._online_runs(case, p).mean
        return Law(SET_FUNCTION, lambda g: mean(term(lambda L, *_: g(L), RESULT)))

    def _simulated_runs(self, _: View) -> Law:
        LINEAR.require()
        self.contracts |= dict.fromkeys([BEST, SIMULATED_LOOP, LINEAR])
        self.loops[loop := simulated_loop(self._monotone)] = None
        return Law(RESULT, lambda h: whole(loop)(lambda *run: finished(h, *run), WHOLE_START, HALF))

    def _f_w(self, w: Term, S: Term) -> Term:
        CONVOLUTION.require()
        self.contracts[CONVOLUTION] = None
        return notions.convolution(f, term(w), S)

    def _mean(self, g: Body) -> Term:
        return self.mean(lambda M, N, w: _number(g(self.outcome(M, N, w))), HALF)

    def mean(self, h: Callable[[Term, Term, Term], Term], rate: Value) -> Term:
        self.contracts |= dict.fromkeys([BEST, SIMULATED_LOOP])
        self.loops[loop := simulated_loop(self._monotone)] = None
        return loop.mean(h, start(), HALF if self._monotone else rate)

    def _with_chance_one(self, body: Body) -> Term:
        return self._mean(lambda o: indicator(body(o))) == 1

    def outcome(self, M: Term, N: Term, w: Term) -> View:
        def heaviest(S: Term) -> Term:
            return notions.greatest(S, independent, lambda A: total(A, w))

        words = {"w": lambda S: total(S, w), "f_w": lambda S: self._f_w(w, S), "opt_w": heaviest}
        return View({"M": M, "N": N, "f": f} | {k: _on_a_set(x) for k, x in words.items()})

    def _mean_on_a_sample(self, _: View, rate: Value, g: Value) -> Term:
        return notions.sampled(E, rate, self.reader.function(g))

    def _for_every_random_subset(
        self, A: Term, relation: Value, *, exactly: bool = False
    ) -> Stated:
        def holds(law: Term, q: Term) -> Term:
            def bounded(u: Term) -> Term:
                chance = notions.weighted(A, law, lambda S: indicator(S.has(u)))
                return A.has(u) >> (chance == q if exactly else chance <= q)

            mean = Word(lambda g: notions.weighted(A, law, self.reader.function(g)))
            stated = self.reader.term_of(lambda: formula_of(self.reader.call(relation, mean, q)))
            premise = all_of(notions.is_law(A, law), q >= 0, q <= 1)
            return premise >> (forall([ELEMENT], bounded) >> stated)

        return Stated(forall([SET_FUNCTION, REAL], holds))
