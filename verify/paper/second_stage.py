"""The second stage, which bounds N: Lemmas 4.5, 4.6, A.2 and A.3."""

from __future__ import annotations

from collections import defaultdict
from fractions import Fraction
from typing import Any

from smsp_ref.offline import Place
from smsp_ref.oracles import EMPTY, Subset, Value, ValueOracle

from ..arithmetic.numbers import Number
from ..arithmetic.rationals import Rational
from ..language.case import Case
from ..language.claim import Twin
from ..language.relations import Relations, at_least, at_most, equal
from ..language.runs import histories, step_law
from ..laws.model import History
from ..laws.walk import mean
from .define import FOR_ALGORITHM_4, ONE_ELEMENT, claim, erratum, uniform
from .one_step import Moment, chance_of, grown, moments, rates

_MORE = Fraction(11, 10)


@claim(
    "4.5",
    "Lemma",
    r"\mathbb{E}[w(N)] = p\,\mathbb{E}[w(M)]",
    twin=Twin("with 1.1·p", c=_MORE),
)
def candidates_weigh_p_times_greedy(case: Case, c: Rational = 1) -> Relations:
    """In expectation, N weighs p times as much as M."""
    yield equal(case.mean(lambda o: o.w(o.N)), c * case.p * case.mean(lambda o: o.w(o.M)))


@claim(
    "A.2",
    "Lemma",
    r"\mathbb{E}[w(N)] = \frac{1-p}{p}\,\mathbb{E}[w(M)]",
    twin=Twin("with 1.1 times the factor", c=_MORE),
    uses=["4.5"],
    monotone=True,
)
def monotone_candidates_weigh_the_odds(case: Case, c: Rational = 1) -> Relations:
    """In Algorithm 4, N weighs (1 − p)/p times as much as M in expectation."""
    p = case.p
    yield equal(case.mean(lambda o: o.w(o.N)), c * (1 - p) / p * case.mean(lambda o: o.w(o.M)))


def share_of_N(case: Case) -> Number:
    p_M, p_N = rates(case)
    return p_N / (p_M + p_N)


def potential(g: ValueOracle, M: Subset, N: Subset, share: Number) -> Value:
    return g(N) - share * g(M | N)


@claim(
    "4.6/potential",
    "Step",
    r"\mathbb{E}[\Delta\Phi \mid R_u] \ge 0, \quad \Phi = f_w(N) - \frac{p}{1+p} f_w(M \cup N)",
    twin=Twin("with 1.1·p/(1 + p) in Φ", c=_MORE),
    uses=["2.2"],
    also=[FOR_ALGORITHM_4],
)
def potential_never_falls(case: Case, c: Rational = 1) -> Relations:
    """After every history, the next step does not lower Φ in expectation."""
    share = c * share_of_N(case)

    def Φ(x: Moment) -> Value:
        return potential(lambda S: case.f_w(x.w, S), x.M, x.N, share)

    for x in moments(case):
        expected = sum(chance * Φ(x.after(s)) for s, chance in step_law(case, x.M, x.rest).items())
        yield at_least(expected, Φ(x), M=x.M, N=x.N, unprocessed=x.rest)


def _given_M_and_weights(case: Case, zeroed: bool) -> Relations:
    groups: dict[Any, list[tuple[History, Number]]] = defaultdict(list)
    for o, chance in histories(case):
        weights = sorted((s.u, s.weight if zeroed else s.gain) for s in o.steps)
        groups[o.M, tuple(w for _, w in weights)].append((o, chance))
    for (M, w), runs in groups.items():
        # Both sides are multiplied by the probability of the condition.
        kept = sum(chance * o.f_w(M | o.N) for o, chance in runs)
        yield at_least(kept, (1 - case.p) * sum(chance * o.f_w(M) for o, chance in runs), M=M, w=w)
        total = sum(chance for _, chance in runs)
        for u in sorted(case.E - M):
            in_N = sum(chance for o, chance in runs if u in o.N)
            yield at_most(in_N, case.p * total, M=M, w=w, of={u})


@claim(
    "4.6/conditioning",
    "Step",
    r"\mathbb{E}[f_w(M \cup N) \mid M, \tilde w] \ge (1-p)\,f_w(M)",
    twin=Twin("given the weights after zeroing, as printed", zeroed=True),
    uses=["2.2", "2.4"],
)
def N_spoils_little(case: Case, zeroed: bool = False) -> Relations:
    """Given M and the weights before any is set to 0, each element is in N with chance at most
    p, and M ∪ N keeps a share 1 − p of f_w(M) in expectation."""
    return _given_M_and_weights(case, zeroed)


@erratum(
    "4.6-conditioning",
    "4.6",
    "Proof of Lemma 4.6",
    witness="Two elements a and b, no constraint, and f the cut of the edge ab. Given M = {b} and "
    "w = (1, 1), N is {a} for sure, and f_w(M ∪ N) = 0 < (1 − p) f_w(M).",
    repair="Condition on the weights before any is set to 0. The lemma stands.",
    on=uniform(2, 0, 1, 1, 0),
    weight="substantive",
)
def weights_reveal_N(case: Case, printed: bool) -> Relations:
    """Given M and w, each element is said to lie in N with chance at most p. But w is set to 0 on
    N_0, so w reveals N."""
    return _given_M_and_weights(case, zeroed=printed)


@erratum(
    "4.6-increment",
    "4.6",
    "Proof of Lemma 4.6",
    witness="One element of value 1: the left side is p/2, and the right side p(1 + p)/4.",
    repair="Take f_w with the weights before any is set to 0, which agree with w on M ∪ N.",
    on=ONE_ELEMENT,
    weight="substantive",
    same_as="4.6-conditioning",
)
def increment_is_no_product(case: Case, printed: bool) -> Relations:
    """The expected increase of f_w(N) is written as Pr[u ∈ N] · E f_w(u | N_u). But w(u) is not
    fixed by the history: it is 0 if u goes to N_0."""
    law, u = step_law(case, EMPTY, case.E), case.E
    increase = mean(law, lambda s: case.f_w([s.weight], grown(EMPTY, s, Place.N)))
    marginal = mean(law, lambda s: case.f_w([s.weight if printed else s.gain], u))
    yield equal(increase, chance_of(law, Place.N) * marginal)


@claim(
    "4.6",
    "Lemma",
    r"\mathbb{E}[f_w(N)] \ge \frac{f(\emptyset)}{1+p} + \frac{p(1-p)}{1+p}\,\mathbb{E}[f_w(M)]",
    twin=Twin("with 1.1 times the second factor", c=_MORE),
    uses=["2.1", "2.2", "2.4", "4.6/potential", "4.6/conditioning"],
)
def candidates_are_worth_a_share(case: Case, c: Rational = 1) -> Relations:
    """E f_w(N) is at least f(∅)/(1 + p), plus p(1 − p)/(1 + p) times E f_w(M)."""
    p, f_w_N, f_w_M = case.p, case.mean(lambda o: o.f_w(o.N)), case.mean(lambda o: o.f_w(o.M))
    yield at_least(f_w_N, case.f(EMPTY) / (1 + p) + c * p * (1 - p) / (1 + p) * f_w_M)


@claim(
    "A.3",
    "Lemma",
    r"\mathbb{E}[f_w(N)] \ge p\,f(\emptyset) + (1-p)\,\mathbb{E}[f_w(M)]",
    twin=Twin("with 1.1 times the second factor", c=_MORE),
    uses=["2.1", "2.2", "4.6/potential"],
    monotone=True,
)
def monotone_candidates_are_worth_a_share(case: Case, c: Rational = 1) -> Relations:
    """In Algorithm 4, E f_w(N) is at least p f(∅) + (1 − p) E f_w(M)."""
    p, f_w_N, f_w_M = case.p, case.mean(lambda o: o.f_w(o.N)), case.mean(lambda o: o.f_w(o.M))
    yield at_least(f_w_N, p * case.f(EMPTY) + c * (1 - p) * f_w_M)
