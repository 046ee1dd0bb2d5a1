"""Greedy's run and the coupled algorithms, as Appendices C and D speak of them."""

from __future__ import annotations

import smsp_ref

from ..notions import E, independent, indicator
from ..programs import reduction
from ..reader.values import Body, Each, Meanings, Primitive, View
from ..terms import ELEMENT, NOTHING, SET, Term, forall
from .case import ClaimReading, each_set


def of_the_appendices(reading: ClaimReading) -> Meanings:
    use = reading.use

    def greedy_run(_: View, A: Term, stolen: Term) -> View:
        tried = Primitive(lambda u: use(reduction.tried())(A, stolen, u))
        return View({"output": use(reduction.robbed_greedy())(A, stolen), "tried": tried})

    def for_every_chain(body: Body) -> Term:
        """This says more than a check tries: each C_i is any independent set that holds S_i."""
        solution = use(reduction.greedy())(E)

        def holding(S: Term) -> Each:
            return each_set(E, lambda C: independent(C) & (S <= C))

        def exchange(inner: Body, u: Term) -> Term:
            S = use(reduction.tried())(E, NOTHING, u) - u
            # If nothing leaves, v is an element outside E.
            return solution.has(u) >> holding(S).holds(
                lambda C: forall([ELEMENT], lambda v: inner((u, S, C, C + u - v)))
            )

        steps = Each(lambda inner: forall([ELEMENT], lambda u: exchange(inner, u)))
        return each_set(E, independent).holds(
            lambda first: holding(solution).holds(
                lambda last: body(View({"first": first, "last": last, "exchanges": steps}))
            )
        )

    def for_every_coupling(body: Body) -> Term:
        """The body holds with chance 1, after a run of Algorithm 8 and one of Algorithm 9."""
        algorithm_8 = use(reduction.coupled(smsp_ref.coupled_online))
        algorithm_9 = use(reduction.coupled(smsp_ref.coupled_simulated))

        def holds(L: Term, F: Term) -> Term:
            def after_8(*first: Term) -> Term:
                def after_9(*second: Term) -> Term:
                    return indicator(body((L, F, _coupled_run(*first), _coupled_run(*second))))

                return algorithm_9(after_9, L, F)

            return (L | F <= E) >> (algorithm_8(after_8, L, F) == 1)

        return forall([SET, SET], holds)

    return {
        "language.couplings:greedy_run": greedy_run,
        "language.couplings:each_coupling": lambda _: Each(for_every_coupling),
        "language.exchanges:each_chain": lambda _: Each(for_every_chain),
    }


def _coupled_run(M: Term, N: Term, N_0: Term, w: Term, passed: Term, weights: Term) -> View:
    run = View({"M": M, "N": N, "N_0": N_0, "w": w})
    return View({"run": run, "passed": passed, "weight_passed": Primitive(weights)})
