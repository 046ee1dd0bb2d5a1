"""The other forms of Online and Simulated have that law too: coupled, lazy, and Algorithm 6."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from itertools import product
from typing import Any

import smsp_ref
from smsp_ref import Chance, FixedTies, Guard
from smsp_ref.chance import HALF
from smsp_ref.coupled import coupled_rule
from smsp_ref.lazy import LazyGreedy
from smsp_ref.literal import RerunGreedy
from smsp_ref.offline import Place, Scene, Step, middle_step, monotone_step
from smsp_ref.oracles import Subset

from ..arithmetic.numbers import Quotient
from ..language.case import Case
from ..language.claim import Twin
from ..language.couplings import coupled_runs
from ..language.quantifiers import each_state
from ..language.relations import Relations, at_most, equal, same_law
from ..language.runs import histories, step_law
from ..language.sizes import DETAILED, EXPECTATIONS, PRODUCTS, STREAMS
from ..laws.outcomes import Endings
from ..laws.streaming import Observation, Recorder
from ..laws.walk import law_of, merged, random_subset
from .define import Also, by_linear_programs, claim
from .s3_equivalence import inputs_of_simulated


@claim(
    "equivalence/steps",
    "Step",
    r"\Pr[u \in L] = 1/2, \quad \Pr[u \in F] = p",
    twin=Twin("F holds each element with chance 1 − p", rate_of_F=lambda p: 1 - p),
    also=[Also("for Algorithm 4, with L at the rate p and F = E", monotone=True)],
    sizes=EXPECTATIONS,
    finite_proof=by_linear_programs(up_to=(4, 6, 7)),
)
def coins_are_memberships(
    case: Case, rate_of_F: Callable[[Quotient], Quotient] = lambda p: p
) -> Relations:
    """In every state, a step of Simulated has the law of a step of Algorithm 9, where the
    processed element lies in L with chance 1/2 and in F with chance p."""
    rates = (case.p, 1) if case.monotone else (HALF, rate_of_F(case.p))
    for M, rest in each_state(case):
        law = step_law(case, M, rest)
        u = frozenset([next(iter(law)).u])

        def coupled(scene: Scene, rest: Any, M: Subset, u: Subset = u) -> Step:
            L, F = (u if scene.chance.coin(rate) else case.E - u for rate in rates)
            return coupled_rule(L, F)(scene, rest, M)

        yield same_law(law, step_law(case, M, rest, coupled), M=M, unprocessed=rest)


def _same_output(case: Case, wrapped: bool = False) -> Relations:
    recorder = Recorder(knows_matroid=wrapped)

    def observe(algorithm: Any, L: Subset, F: Subset, chance: Chance) -> Observation:
        arrivals = sorted(case.E - L)
        order = chance.shuffled(arrivals) if algorithm is smsp_ref.coupled_online else arrivals
        inputs = ([*sorted(L), *order], case.f, case.independent, recorder.linear, L, F)
        run = algorithm(*inputs, ties=case.ties, chance=chance)
        return recorder.observed(run.M, run.output)

    for L, F in product(case.subsets, repeat=2):
        both = (smsp_ref.coupled_online, smsp_ref.coupled_simulated)
        yield same_law(*(law_of(partial(observe, x, L, F)) for x in both), L=L, F=F)


@claim(
    "equivalence/coupled",
    "Step",
    r"\text{Algorithm 8}(L, F) \overset{d}{=} \text{Algorithm 9}(L, F) "
    r"\overset{d}{=} \text{Simulated}",
    twin=Twin("L holds each element with chance 1/3", rate=Fraction(1, 3)),
    uses=["equivalence/steps"],
    also=[
        Also("the output, over every order of arrival", _same_output, sizes=PRODUCTS),
        Also("the same behind the wrapper", _same_output, sizes=PRODUCTS, wrapped=True),
    ],
    sizes=STREAMS,
)
def coupling_changes_nothing(case: Case, rate: Fraction = HALF) -> Relations:
    """With random L and F, Algorithms 8 and 9 give M and Linear's input the law that Simulated
    gives them. Given L and F, they also have the same law of Linear's order and of the output."""
    E = range(case.n)
    sets = law_of(lambda c: (random_subset(c, E, rate), random_subset(c, E, case.p)))
    runs = [(coupled_runs(case, L, F), chance) for (L, F), chance in sets.items()]
    for side in (0, 1):
        inputs = (((pair[side].run.M, tuple(sorted(pair[side].fed))), c) for pair, c in runs)
        yield same_law(merged(inputs), inputs_of_simulated(case), algorithm=8 + side)


@claim(
    "equivalence/lazy",
    "Step",
    r"\text{lazy Greedy} = \text{Greedy}, \quad \text{calls} \le \operatorname{rank} + 1",
    twin=Twin("one value call is enough for an arrival", calls=lambda size: 1),
    sizes=DETAILED,
)
def lazy_is_literal(case: Case, calls: Callable[[int], int] = lambda size: size + 1) -> Relations:
    """Online's lazy Greedy gives the same M and the same weights as rerunning Greedy on M + u,
    with at most |M| + 1 value calls for an arrival."""
    E, backwards, oracles = range(case.n), range(case.n)[::-1], (case.f, case.independent)
    for form in (smsp_ref.greedy, smsp_ref.lazy_greedy):
        yield equal(form(E, *oracles, FixedTies(backwards)), smsp_ref.greedy(backwards, *oracles))
    guard = Guard()
    guard.arrived.update(case.E)
    for L in case.subsets:
        lazy = LazyGreedy(sorted(L), guard.function(case.f), case.independent, case.ties)
        literal = RerunGreedy(sorted(L), case.f, case.independent, case.ties)
        yield equal(lazy.M, literal.M, L=L)
        for u in sorted(case.E - L):
            before = guard.value_calls
            yield equal(lazy.gain_if_accepted(u), literal.gain_if_accepted(u), L=L, arrival={u})
            yield at_most(guard.value_calls - before, calls(len(lazy.M)), L=L, arrival={u})


def _middle_is_monotone_on_a_sample(case: Case) -> Relations:
    """Algorithm 4 at 1/(1 + p), on the elements that survive a coin of chance (1 + p)/2."""

    def rule(scene: Scene, rest: Any, M: Subset) -> Step:
        step = monotone_step(scene._replace(p=1 / (1 + scene.p)), rest, M)
        return step if step.gain >= 0 else step._replace(place=Place.NOWHERE)

    kept = law_of(lambda chance: random_subset(chance, range(case.n), (1 + case.p) / 2))
    mixture = merged(
        (ending, chance * given)
        for K, chance in kept.items()
        for ending, given in Endings(K, lambda M, rest: step_law(case, M, rest, rule)).law().items()
    )
    yield same_law(
        Endings(case.E, lambda M, rest: step_law(case, M, rest, middle_step)).law(), mixture
    )


@claim(
    "equivalence/middle",
    "Step",
    r"(M, N)_{\text{Algorithm 6}} \overset{d}{=} (M, N)_{\text{Simulated}}",
    twin=Twin("Algorithm 6 runs at p/2", middle_p=lambda p: p / 2),
    note="against Algorithm 2",
    also=[Also("against Algorithm 4", _middle_is_monotone_on_a_sample)],
    sizes=STREAMS,
)
def middle_is_both(case: Case, middle_p: Callable[[Quotient], Quotient] = lambda p: p) -> Relations:
    """Algorithm 6 gives M and N the same law as Algorithm 2. So does Algorithm 4 at 1/(1 + p),
    if it dismisses each element with chance (1 − p)/2, and every element of negative gain."""
    inputs = (range(case.n), case.f, case.independent, middle_p(case.p))
    middle = law_of(lambda chance: smsp_ref.middle(*inputs, chance=chance, ties=case.ties))
    yield same_law(middle, merged(((o.M, o.N), chance) for o, chance in histories(case)))
