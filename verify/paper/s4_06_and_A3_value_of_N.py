"""Lemmas 4.6 and A.3: under f_w, N is worth a share of M."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from smsp_ref.offline import Place, Step
from smsp_ref.oracles import EMPTY, Subset, Value

from ..arithmetic.numbers import Number
from ..arithmetic.rationals import Rational
from ..language.case import Case
from ..language.claim import Twin
from ..language.one_step import chance_of, grown, rates
from ..language.rates import each_rate
from ..language.relations import Relation, Relations, at_least, at_most, equal
from ..language.runs import histories, step_law
from ..language.sizes import DETAILED, EXPECTATIONS, PROVED_IN_DETAIL
from ..laws.counted import Quantity
from ..laws.model import History
from ..laws.walk import mean
from ..measures.ratio import Measure
from ..proving.facts.algorithms import Algorithm, Argument, accepts, is_monotone
from ..proving.facts.convolution import f_w, f_w_after_a_step, f_w_is_below_f, f_w_of_nothing
from ..proving.facts.matroids import f_gains_fall, f_is_monotone, f_is_non_negative, f_is_submodular
from ..proving.facts.outcomes import outcomes
from ..proving.facts.subset_sums import subset_sums_are_linear
from ..proving.loops import GreedyLoop, greedy_loop, start
from ..proving.pieces import Piece, piece_by_piece
from ..proving.potentials import Mean, Moment, Move
from ..proving.tactics import Proof, lemma
from ..proving.wording import name_the_chance_of_N, rearranged
from ..trusted.kernel import Theorem
from ..trusted.notions import SET_FUNCTION, f, gain, p
from ..trusted.terms import NOTHING, SET, Like, Term, either, term, variable
from .define import (
    FOR_ALGORITHM_4,
    MORE,
    ONE_ELEMENT,
    SHARPER,
    claim,
    erratum,
    from_every_n,
    near_miss_of,
    proof_of,
    uniform,
)
from .s4_05_and_A2_weight_of_N import odds
from .sC_2_no_trace import M_is_greedy_on_a_sample, forecast, forecast_at_end, forecast_steps


@claim(
    "4.6",
    "Lemma",
    twin=Twin("with 1.1 times the second factor", c=MORE),
    uses=["2.1", "2.2", "2.4", "4.6/potential", "4.6/conditioning"],
    sizes=EXPECTATIONS,
    finite_proof=from_every_n(up_to=(4, 5, 6)),
)
def candidates_are_worth_a_share(case: Case, c: Rational = 1) -> Relations:
    """In expectation, f_w(N) is at least f(∅)/(1 + p), plus p(1 − p)/(1 + p) times f_w(M)."""
    p, f_w_N, f_w_M = case.p, case.mean(lambda o: o.f_w(o.N)), case.mean(lambda o: o.f_w(o.M))
    yield at_least(f_w_N, case.f(EMPTY) / (1 + p) + c * p * (1 - p) / (1 + p) * f_w_M)


@claim(
    "A.3",
    "Lemma",
    twin=Twin("with 1.1 times the second factor", c=MORE),
    uses=["2.1", "2.2", "4.6/potential"],
    monotone=True,
    sizes=EXPECTATIONS,
    finite_proof=from_every_n(up_to=(4, 5, 6)),
)
def monotone_candidates_are_worth_a_share(case: Case, c: Rational = 1) -> Relations:
    """In Algorithm 4, f_w(N) is at least p f(∅) + (1 − p) f_w(M) in expectation."""
    p, f_w_N, f_w_M = case.p, case.mean(lambda o: o.f_w(o.N)), case.mean(lambda o: o.f_w(o.M))
    yield at_least(f_w_N, p * case.f(EMPTY) + c * (1 - p) * f_w_M)


@near_miss_of(candidates_are_worth_a_share)
def N_spoils_nothing(case: Case) -> Relation:
    """Without the factor 1 − p."""
    p, f_w_M = case.p, case.mean(lambda o: o.f_w(o.M))
    return at_least(case.mean(lambda o: o.f_w(o.N)), (case.f(EMPTY) + p * f_w_M) / (1 + p))


@near_miss_of(monotone_candidates_are_worth_a_share)
def N_is_worth_its_weight(case: Case) -> Relation:
    """With (1 − p)/p of what M adds to f(∅)."""
    return at_least(
        case.mean(lambda o: o.f_w(o.N)), case.f(EMPTY) + odds(case) * case.mean(lambda o: o.w(o.M))
    )


# The sharper form.


@claim(
    "4.6/sharp",
    SHARPER,
    twin=Twin("without the factor 1 − p", harm=0),
    uses=["2.1", "2.2"],
    sizes=PROVED_IN_DETAIL,
)
def value_of_N(case: Case, harm: int = 1) -> Relations:
    """With the sample rate r and t = (1 − r)p/r, (1 + t) E f_w(N) is at least
    f(∅) + (1 − p) t E f_w(M)."""
    for sampled in each_rate(case):
        f_w_N, f_w_M = sampled.mean(lambda o: o.f_w(o.N)), sampled.mean(lambda o: o.f_w(o.M))
        t = odds(sampled)
        bound = case.f(EMPTY) + (1 - harm * case.p) * t * f_w_M
        yield at_least((1 + t) * f_w_N, bound, sample_rate=sampled.sample_rate)


# The proof for every n.


@proof_of(candidates_are_worth_a_share, value_of_N)
@piece_by_piece
def by_two_potentials(piece: Piece) -> Theorem:
    """First, N gets its share of all that M ∪ N gains: an element is worth at least as much to
    f_w(N) as to f(M ∪ N). Second, N does M little harm, as an element that misses M joins N only
    with the chance p. The paper shows the second part by conditioning on the weights, which reveal
    N; here a second potential does it."""
    return rearranged(piece, N_is_a_share(piece.algorithm, greedy_loop()))


@proof_of(monotone_candidates_are_worth_a_share)
@piece_by_piece
def by_one_potential(piece: Piece) -> Theorem:
    """N gets its share of all that M ∪ N gains: an element is worth at least as much to f_w(N) as
    to f(M ∪ N). For monotone f, M ∪ N is worth at least M."""
    return rearranged(piece, N_is_a_share(piece.algorithm, greedy_loop()))


class _ShareOfTheUnion(Argument):
    """First, we follow the loop and compare f_w(N) with f(M ∪ N). Each is weighed by the chance
    that the other gains from an element which Greedy accepts."""

    def means(self, mean: Mean) -> Term:
        of_N, of_both = mean(lambda M, N, w: f_w(w, N)), mean(lambda M, N, w: f(M | N))
        return (self.a + self.b) * of_N - self.b * of_both

    def notation(self, proof: Proof, s: Moment) -> None:
        name_the_chance_of_N(proof, self.b)
        proof.let("δ", gain(f, self.loop.u, s.M | s.N), "what u would add to M ∪ N")

    def change(self, proof: Proof, move: Move) -> Like:
        u, place, x, s, after = move
        both = s.M | s.N
        to_N = gain(f, u, both) if place is Place.N else 0
        to_both = gain(f, u, both) if place in (Place.M, Place.N) else 0
        proof.have(
            f_w(after.w, after.N) >= f_w(s.w, s.N) + to_N,
            f(after.M | after.N) == f(both) + to_both,
            by=[f_w_after_a_step(s.w, s.N, both, u, x), f_gains_fall(u, s.M, both)],
        )
        if place is Place.N:
            proof.step(
                "by submodularity, its weight and its gain over any part of N are at least δ",
                proof.have(f_w(after.w, after.N) >= f_w(s.w, s.N) + to_N),
            )
            return self.a * to_N
        return -self.b * to_both


def _joined(X: Term) -> Term:
    return term(lambda M: f(M | X), SET_FUNCTION)


class _LittleHarm(Argument):
    """Second, we show that N does M little harm. Follow the loop again, and keep a set K: the
    elements that Greedy accepted but that missed M. Each of them joins N with the chance p. Let
    Z(X) forecast the value of X together with the final M. It is submodular, as f is."""

    def __init__(self, algorithm: Algorithm, greedy: GreedyLoop) -> None:
        super().__init__(algorithm)
        self._greedy = greedy

    def _Z(self, X: Term, s: Moment) -> Term:
        return forecast(self._greedy, _joined(X), self.a, s.rest, s.M)

    def means(self, mean: Mean) -> Term:
        return mean(lambda M, N, w: f(M | N))

    def potential(self, s: Moment) -> Term:
        return self._Z(s.N, s) - p * self._Z(s.K, s)

    def invariant(self, s: Moment) -> list[Term]:
        return [s.N <= s.K, s.K & s.rest == NOTHING]

    def next_K(self, u: Term, place: Place, s: Moment) -> Term:
        return s.K if place is Place.M else either(accepts(u, s.M), s.K + u, s.K)

    def notation(self, proof: Proof, s: Moment) -> None:
        name_the_chance_of_N(proof, self.b)
        u, X = self.loop.u, variable("X", SET)
        later = s._replace(rest=s.rest - u)
        meaning = "the mean of f(M ∪ X) for the final M: Greedy goes on with a sample of the rest"
        proof.let("Z({X})", self._Z(X, s), meaning, X)
        for form, after, meaning in [
            ("Z_1({X})", later._replace(M=s.M + u), "Z(X) after a pass in which u joins M"),
            ("Z_0({X})", later, "Z(X) after a pass in which u does not join M"),
        ]:
            proof.let(form, self._Z(X, after), meaning, X, is_defined_in_words=True)

    def ground(self, proof: Proof, s: Moment) -> None:
        u = self.loop.u
        proof.step(
            "toss the coin of u first, for N and likewise for K",
            forecast_steps(self._greedy, _joined(s.N), self.a, s.rest, s.M),
        )
        proof.know(forecast_steps(self._greedy, _joined(s.K), self.a, s.rest, s.M))
        later = s._replace(rest=s.rest - u)
        with proof.given(s.rest.has(u)):
            sets = (s.N + u, s.K, s.K + u, s.N)
            g, h, k, l = (self._Z(X, later).args[-1] for X in sets)
            linear = subset_sums_are_linear(later.rest, self.a, 1 - self.a, g, -1, h, 1, k, 1, l)

            def submodular_on_each_sample(L: Term) -> None:
                M = self._greedy.solution(L, s.M)
                A, B = M | (s.N + u), M | s.K
                proof.have(A | B == M | (s.K + u), A & B == M | s.N)
                proof.use(f_is_submodular(A, B))

            proof.apply(linear, submodular_on_each_sample)
            Z = [self._Z(X, later) for X in sets]
            proof.have(Z[0] - Z[3] >= Z[2] - Z[1])
        proof.step("by submodularity, as N ⊆ K", proof.last_block)

    def change(self, proof: Proof, move: Move) -> Term:
        u, place, _, s, after = move
        Z_K = self._Z(s.K, after)
        if place is not Place.M:
            Z_K = either(accepts(u, s.M), self._Z(s.K + u, after), Z_K)
            proof.have(self._Z(after.K, after) == Z_K)
        return self._Z(after.N, after) - p * Z_K - self.potential(s)

    def mean_change(self, s: Moment) -> Term:
        u = self.loop.u
        later = s._replace(rest=s.rest - u)
        to_N, to_K = (self._Z(X + u, later) - self._Z(X, later) for X in (s.N, s.K))
        return either(accepts(u, s.M), self.b * (to_N - to_K), 0)

    def at_end(self, proof: Proof, s: Moment) -> None:
        ends = [forecast_at_end(self._greedy, _joined(X), self.a, s.rest, s.M) for X in (s.N, s.K)]
        facts = [*ends, f_is_non_negative(s.M | s.K)]
        known = self._Z(s.N, s) == f(s.M | s.N), self._Z(s.K, s) >= 0
        proof.step(
            "the forecast is the present value, and f is non-negative", proof.have(*known, by=facts)
        )


@lemma
def N_is_a_share(proof: Proof, algorithm: Algorithm, greedy: GreedyLoop) -> None:
    """In the mean, N is worth a share of M under f_w."""
    proof.is_key_to("A.3" if is_monotone(algorithm) else "4.6")
    a, b, mean, first_w = algorithm.a, algorithm.b, outcomes(algorithm), start().w
    both, alone = lambda M, N, w: f(M | N), lambda M, N, w: f(M | NOTHING)
    of_M, of_N = lambda M, N, w: f_w(w, M), (a + b) * mean(lambda M, N, w: f_w(w, N))
    kept = 1 if is_monotone(algorithm) else 1 - p
    goal = proof.show(of_N >= a * f(NOTHING) + b * kept * mean(of_M))
    name_the_chance_of_N(proof, b)
    _ShareOfTheUnion(algorithm).bound(proof)
    at_first = f_w(first_w, NOTHING) == f(NOTHING), f(NOTHING | NOTHING) == f(NOTHING)
    proof.have(*at_first, by=[f_w_of_nothing(first_w)])
    proof.step(
        "At the start, both f_w(N) and f(M ∪ N) are f(∅).",
        proof.calculate(of_N >= a * f(NOTHING) + b * mean(both)),
    )
    if is_monotone(algorithm):
        proof.step(
            "Since f is monotone, N does M no harm.",
            mean.keeps_order(proof, both, alone, lambda M, N, w: [f_is_monotone(M, M | N)]),
        )
    else:
        _LittleHarm(algorithm, greedy).bound(proof)
        proof.cite(
            "At the start, N and K are empty, so Φ is (1 − p)·Z(∅). That forecast is the mean of "
            "f(M), because M is distributed as Greedy's solution on a sample, as the proof of "
            "Lemma 4.3 shows.",
            M_is_greedy_on_a_sample(algorithm, greedy, _joined(NOTHING)),
        )
        proof.step(
            "So N spoils at most the share p of the value of M.",
            proof.calculate(mean(both) >= kept * mean(alone)),
        )
    proof.step(
        "By Property 2.1, f is at least f_w.",
        mean.keeps_order(proof, alone, of_M, lambda M, N, w: [f_w_is_below_f(w, M)]),
    )
    proof.step("Put the three bounds together.", proof.calculate(goal))


# Two steps of the paper's own proof, on small instances.


class _Past(NamedTuple):
    """The history before a step, as far as M, N and their weights go."""

    M: Subset
    N: Subset
    rest: Subset
    w: tuple[Value, ...]

    def after(self, step: Step) -> _Past:
        w = (*self.w[: step.u], step.weight, *self.w[step.u + 1 :])
        M, N = grown(self.M, step, Place.M), grown(self.N, step, Place.N)
        return _Past(M, N, self.rest - {step.u}, w)


def _each_past(case: Case) -> Iterator[_Past]:
    layer = [_Past(EMPTY, EMPTY, case.E, (0,) * case.n)]
    for _ in case.E:
        yield from layer
        layer = list(dict.fromkeys(x.after(s) for x in layer for s in step_law(case, x.M, x.rest)))


@claim(
    "4.6/potential",
    "Step",
    r"\mathbb{E}[\Delta\Phi \mid R_u] \ge 0, \quad \Phi = f_w(N) - \frac{p}{1+p} f_w(M \cup N)",
    twin=Twin("with 1.1·p/(1 + p) in Φ", c=MORE),
    uses=["2.2"],
    also=[FOR_ALGORITHM_4],
    sizes=DETAILED,
)
def potential_never_falls(case: Case, c: Rational = 1) -> Relations:
    """After every history, the next step does not lower Φ in expectation."""
    p_M, p_N = rates(case)
    share = c * p_N / (p_M + p_N)

    def Φ(x: _Past) -> Value:
        return case.f_w(x.w, x.N) - share * case.f_w(x.w, x.M | x.N)

    for x in _each_past(case):
        expected = sum(chance * Φ(x.after(s)) for s, chance in step_law(case, x.M, x.rest).items())
        yield at_least(expected, Φ(x), M=x.M, N=x.N, unprocessed=x.rest)


@near_miss_of(potential_never_falls)
def the_potential_is_constant(case: Case) -> Relation:
    """In expectation, Φ ends where it began."""
    share = case.p / (1 + case.p)
    at_the_end = case.mean(lambda o: o.f_w(o.N) - share * o.f_w(o.M | o.N))
    return equal(at_the_end, (1 - share) * case.f(EMPTY))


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
    sizes=DETAILED,
)
def N_spoils_little(case: Case, zeroed: bool = False) -> Relations:
    """Given M and the weights before any is set to 0, each element is in N with chance at most
    p, and M ∪ N keeps a share 1 − p of f_w(M) in expectation."""
    return _given_M_and_weights(case, zeroed)


@near_miss_of(N_spoils_little)
def the_union_keeps_all_of_M(case: Case) -> Relation:
    """M ∪ N keeps all of f_w(M)."""
    return at_least(case.mean(lambda o: o.f_w(o.M | o.N)), case.mean(lambda o: o.f_w(o.M)))


# The best constants, for `smsp worst`. By Lemma 4.1, f_w(M) is f(M).


BEST_CONSTANTS = [
    Measure(
        candidates_are_worth_a_share.id,
        "E f_w(N) ≥ f(∅)/(1 + p) + c · E f_w(M)",
        lambda p: ({Quantity.F_W_N: 1, Quantity.EMPTY: -1 / (1 + p)}, {Quantity.F_M: 1}),
        printed=lambda p: p * (1 - p) / (1 + p),
    ),
    Measure(
        monotone_candidates_are_worth_a_share.id,
        "E f_w(N) ≥ p · f(∅) + c · E f_w(M)",
        lambda p: ({Quantity.F_W_N: 1, Quantity.EMPTY: -p}, {Quantity.F_M: 1}),
        printed=lambda p: 1 - p,
        monotone=True,
    ),
]


# The errata.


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
