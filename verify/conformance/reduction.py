"""Greedy in both forms, and Online, against a second reading."""

from __future__ import annotations

from fractions import Fraction
from functools import partial

import smsp_ref
from smsp_ref.oracles import Element, Subset, Value, ValueOracle

from ..language.claim import Twin
from .facts import Facts, code_claim, same, sampled
from .generators import FAST, LITERAL, Arguments, remembered, shown, spy_for
from .naive.linear import HALF
from .recorded_chance import Tape
from .size_ladder import LARGE, Inputs, Size, reach


def greedy_agrees(inputs: Inputs, stale_after: int | None = None) -> Facts:
    """`greedy` and `lazy_greedy` return the list of a second reading of Algorithm 7."""
    for form, sizes in (smsp_ref.lazy_greedy, FAST), (smsp_ref.greedy, LITERAL):
        for draft in inputs.drafts(sizes):
            given, E = Arguments(draft), draft.elements
            f = given.f if form is smsp_ref.lazy_greedy else remembered(given.f)
            problem = (
                given.problem._replace(f=_stale(f, stale_after)) if stale_after else given.problem
            )
            found = form(iter(E), f, given.independent, given.ties)
            yield same(f"the list of {form.__name__}", found, problem.greedy(E))
            if draft.n <= 100:
                # Plain callables, elements that are listed twice, and the default ties.
                earlier_wins = problem._replace(priority={u: -i for i, u in enumerate(E)})
                found = form([*E, *E[::-2]], remembered(f), problem.matroid)
                yield same(f"the list of {form.__name__} by default", found, earlier_wins.greedy(E))


def _stale(f: ValueOracle, size: int) -> ValueOracle:
    """Beyond this size, each element is worth what it is worth alone."""
    return lambda S: f(S) if len(S) <= size else sum(f(frozenset([u])) for u in S)


def online_agrees(inputs: Inputs, slip: Fraction | int = 0) -> Facts:
    """Given the same draws, `Online` and `MonotoneOnline` have the X, L, M, N, weights and answers
    of a second reading of Algorithms 1 and 3, and show Linear what those do."""
    for monotone, sizes in (False, FAST), (True, FAST[:-2]):
        for draft in inputs.drafts(sizes):
            given, tape, E = Arguments(draft, monotone), Tape(draft.rng), draft.elements
            knows, own_ties = draft.rng.random() < 0.4, draft.rng.random() < 0.5
            linear, wanted, started = spy_for(draft, knows)
            form = smsp_ref.MonotoneOnline if monotone else smsp_ref.Online
            options = given.options(tape, own_ties)
            online = form(draft.n, given.f, given.independent, linear, given.p, **options)
            answers = [u for u in E if online.offer(u)]

            replay, problem = tape.replay(), given.problem
            X = replay.binomial(draft.n, given.rate - (slip if draft.n > 256 else 0))
            if not own_ties:
                problem = problem._replace(priority={u: replay.priority() for u in E})
            M = problem.greedy(E[:X])
            N = {u: x for u, x in problem.accepted(M, E[X:]) if monotone or replay.coin(given.p)}
            w, output = {u: N.get(u, 0) for u in E[X:]}, [u for u in N if u in wanted]

            expected = {"X": X, "L": E[:X], "M": M, "N": set(N), "w": w, "selected": output}
            found = {name: getattr(online, name) for name in expected}
            yield same(f"the state of {form.__name__}", found, expected)
            yield same(f"the rate of {form.__name__}", online.sample_rate, given.rate)
            yield same(f"what {form.__name__} answers", answers, output)
            # The draws of the wrapper are for `code/wrapper` to judge.
            draws = {k: tape.draws.get(k) for k in replay.draws} if knows else tape.draws
            yield same(f"the record of the draws of {form.__name__}", draws, replay.draws)
            yield from shown(started, w, E[:X] if knows else [], problem, tape)


def _online_cost(inputs: Inputs) -> Facts:
    for draft in inputs.drafts([Size(40, 12), LARGE]):
        given, calls = Arguments(draft), list[Subset]()

        def f(S: Subset) -> Value:
            calls.append(S)  # noqa: B023
            return given.f(S)  # noqa: B023

        linear = spy_for(draft)[0]
        online = smsp_ref.Online(
            draft.n, f, given.independent, linear, given.p, chance=Tape(draft.rng)
        )
        costs = []
        for u in draft.elements:
            calls.clear()
            online.offer(u)
            costs.append(len(calls))
        dear = {i: x for i, x in enumerate(costs, 1) if x > len(online.M) + 1 and i != online.X}
        yield same("the value calls of arrivals that cost more than |M| + 1", dear, {})


def _fresh_chance(inputs: Inputs) -> Facts:
    E, first_fit = range(300), smsp_ref.LINEAR_ALGORITHMS["first-fit"]
    given = (smsp_ref.LinearFunction(dict.fromkeys(E, 1)), smsp_ref.UniformMatroid(E, 300))

    def online() -> list[Element]:
        return list(filter(smsp_ref.Online(300, *given, first_fit, HALF).offer, E))

    for name, call in (
        ("Online", online),
        ("middle", partial(smsp_ref.middle, E[:100], *given, HALF)),
    ):
        yield same(
            f"whether two runs of {name} without a chance are alike", call() == call(), False
        )


CLAIMS = [
    code_claim(
        "greedy",
        Twin("gains need no refreshing after eight picks", stale_after=8),
        sampled(greedy_agrees, f"{reach(FAST)}; the literal form up to 264 elements"),
    ),
    code_claim(
        "online",
        Twin("beyond 256 elements the sample's rate is lower by 10⁻⁹", slip=Fraction(1, 10**9)),
        sampled(online_agrees, reach(FAST)),
        sampled(_fresh_chance, "two runs without a seed, which agree with a chance below 10⁻³⁰"),
        sampled(_online_cost, f"the value calls of each arrival; {reach([LARGE])}"),
    ),
]
