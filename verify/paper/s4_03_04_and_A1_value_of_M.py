"""Lemma 4.3, Corollary 4.4 and Lemma A.1: M, which is Greedy on a sample, is a share of OPT."""

from __future__ import annotations

from fractions import Fraction
from functools import cache

from smsp_ref.chance import HALF
from smsp_ref.offline import Place
from smsp_ref.oracles import EMPTY, Subset, Value

from ..arithmetic.rationals import Rational
from ..instances.sets import subsets_of
from ..language.case import Case
from ..language.claim import Note, Twin
from ..language.quantifiers import each, each_independent_set
from ..language.random_sets import mean_on_a_sample
from ..language.rates import each_rate
from ..language.relations import Relations, at_least
from ..language.sizes import EXPECTATIONS, PROVED_IN_DETAIL
from ..laws.counted import Quantity
from ..measures.ratio import Measure
from ..proving.auto.facts import Fact
from ..proving.facts.algorithms import Algorithm, Argument, is_monotone, simulated
from ..proving.facts.matroids import (
    OPT,
    f_is_monotone,
    f_is_non_negative,
    f_is_submodular,
    optimum,
    optimum_is_attained,
)
from ..proving.facts.outcomes import M_is_a_random_subset
from ..proving.facts.random_subsets import chance, rare_elements_do_little_harm
from ..proving.loops import greedy_loop, start
from ..proving.pieces import Piece, as_printed, at_half, cap, piece_by_piece
from ..proving.potentials import Mean, Moment, Move
from ..proving.tactics import Element, Proof, Real, Set, lemma
from ..proving.wording import rearranged
from ..trusted.kernel import Theorem, generalise
from ..trusted.notions import SET_FUNCTION, E, f, independent, indicator, p
from ..trusted.terms import SET, Term, all_of, bind, either, make, term, variable
from .define import (
    SHARPER,
    certify_in_steps,
    claim,
    falling_on,
    from_every_n,
    near_miss_of,
    proof_of,
    spoiler,
)
from .s4_02_greedy import M_keeps_up
from .sC_2_no_trace import M_is_greedy_on_a_sample

EIGHTH = Fraction(1, 8)
_JUST_OVER_HALF = Fraction(51, 100)


@claim(
    "4.3",
    "Lemma",
    twin=Twin("with 0.51 in place of 1/8", c=_JUST_OVER_HALF),
    near_miss=Twin("with 1/2 in place of 1/8", c=Fraction(1, 2)),
    uses=["2.3", "2.4", "4.2", "4.3/conditioning"],
    sizes=EXPECTATIONS,
)
def greedy_on_half_is_an_eighth(case: Case, c: Rational = EIGHTH) -> Relations:
    """On a uniformly random subset, Greedy earns at least an eighth of the optimum."""
    yield at_least(mean_on_a_sample(case, HALF, lambda S: case.f(case.greedy(S))), c * case.opt)


@claim(
    "4.4",
    "Corollary",
    twin=Twin("with 0.51 in place of 1/8", c=_JUST_OVER_HALF),
    near_miss=falling_on(spoiler(3), Twin("with 1/2 in place of 1/8", c=Fraction(1, 2))),
    uses=["3.3", "4.3", "equivalence"],
    sizes=EXPECTATIONS,
    finite_proof=from_every_n(up_to=(4, 6, 7)),
)
def M_is_an_eighth(case: Case, c: Rational = EIGHTH) -> Relations:
    """In expectation, M is worth at least an eighth of the optimum."""
    yield at_least(case.mean(lambda o: o.f(o.M)), c * case.opt)


@claim(
    "A.1",
    "Lemma",
    twin=Twin("with 1.01·p in place of p/2", c=Fraction(101, 100)),
    near_miss=Twin("with p in place of p/2", c=1),
    uses=["2.3", "equivalence"],
    monotone=True,
    sizes=EXPECTATIONS,
)
def monotone_M_is_half_of_p(case: Case, c: Rational = HALF) -> Relations:
    """For monotone f, Algorithm 4's M is worth at least p/2 of the optimum in expectation."""
    yield at_least(case.mean(lambda o: o.f(o.M)), c * case.p * case.opt)


# The proof for every n.


@proof_of(greedy_on_half_is_an_eighth)
def greedy_on_half_is_M(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    """Greedy on a random half of E builds a set with the same distribution as the set M of
    Simulated, which tosses each coin only when Greedy reaches the element. So the bound on M
    carries over. The paper goes the other way, from this lemma to M; here Corollary 4.4 is proved
    first, by a potential."""
    algorithm = simulated(monotone)
    same_law = M_is_greedy_on_a_sample(algorithm, greedy_loop(), f)
    quarter = algorithm.loop.mean(lambda M, N, w: f(M), start(), HALF) >= OPT / 4
    proof.know(*at_half(same_law))
    proof.step(
        "Take r = 1/2 and g = f. The proof of Corollary 4.4 bounds the mean of f(M), even by "
        "twice what that corollary states.",
        as_printed(proof, quarter, M_has_its_share(algorithm, HALF)),
    )
    return as_printed(proof, statement)


@proof_of(M_is_an_eighth)
@piece_by_piece
def at_the_rate_one_half(piece: Piece) -> Theorem:
    """M keeps up with half of M ∪ OPT, by the argument of Lemma 4.2, although it misses each
    element with the chance 1/2. And since no element lies in M with a chance above 1/2, adding M to
    OPT loses at most half of its value. That gives 1/4, twice the paper's share."""
    return rearranged(piece, M_has_its_share(piece.algorithm, HALF))


@proof_of(monotone_M_is_half_of_p)
def at_the_rate_p(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    """M keeps up with a share of M ∪ OPT, by the argument of Lemma 4.2, although it misses each
    element with the chance 1 − p. For monotone f, M ∪ OPT is worth at least OPT."""
    theorem = M_has_its_share(simulated(monotone), p / 2)
    return proof.step("Take c = p/2.", as_printed(proof, statement, theorem))


@lemma
def M_is_sparse(proof: Proof, algorithm: Algorithm, v: Element) -> None:
    """An element has one try to join M, so it lies in M with at most the chance of that try."""

    class OneTry(Argument):
        def means(self, mean: Mean) -> Term:
            return -mean(lambda M, N, w: indicator(M.has(v)))

        def potential(self, s: Moment) -> Term:
            return -indicator(s.M.has(v)) - either(s.rest.has(v), self.a, 0)

        def change(self, proof: Proof, move: Move) -> Term:
            change = either(move.u == v, self.a - (move.place is Place.M) * 1, 0)
            proof.have(self.potential(move.after) == self.potential(move.before) + change)
            return change

    proof.show(chance(algorithm.mean_of_M(), v) <= algorithm.a)
    OneTry(algorithm).bound(proof)


@lemma
def M_does_little_harm(proof: Proof, algorithm: Algorithm, C: Set) -> None:
    """Adding M to a set loses at most the share of its value with which an accepted element joins
    M; and nothing, if f is monotone."""
    mean, joined = algorithm.mean_of_M(), term(lambda M: f(M | C), SET_FUNCTION)
    goal = proof.show(mean(joined) >= _kept(algorithm, f(C)))
    linear = proof.know(M_is_a_random_subset(algorithm))
    if is_monotone(algorithm):
        proof.apply(linear(joined, 0, f, 0, f, f(C)), lambda M: [f_is_monotone(C, M | C)])
        proof.step("Since f is monotone, M does C no harm.", proof.have(goal))
        return

    def harmless(x: Term) -> list[Theorem]:
        if x.sort == C.sort:
            return [f_is_non_negative(x | C)]
        sentence = "Each element is processed once, so it has one try to join M."
        return [proof.step(sentence, M_is_sparse(algorithm, x))]

    proof.use(*algorithm.facts)
    harm = rare_elements_do_little_harm(E, mean, joined, algorithm.a)
    proof.apply(harm, lambda A, B: [f_is_submodular(A | C, B | C)], harmless)
    proof.step("So Lemma 2.4 applies to the submodular function S ↦ f(S ∪ C).", proof.have(goal))


def _kept(algorithm: Algorithm, value: Term) -> Term:
    return value if is_monotone(algorithm) else (1 - algorithm.a) * value


def guaranteed_share(algorithm: Algorithm, c: Term) -> Term:
    return c if is_monotone(algorithm) else c * (1 - algorithm.a)


@lemma
def M_has_its_share(proof: Proof, algorithm: Algorithm, c: Real) -> None:
    """In the mean, M is worth a share of the optimum, which is not negative."""
    proof.is_key_to("A.1" if is_monotone(algorithm) else "4.4")
    proof.assume(all_of(0 <= c, c <= algorithm.a, c <= HALF))
    C, mean = optimum(E, f), algorithm.mean_of_M()
    share, joined = mean(f) >= guaranteed_share(algorithm, c) * OPT, mean(lambda M: f(M | C))
    proof.show(share, OPT >= 0)
    proof.use(optimum_is_attained(E, f), f_is_non_negative(C))
    bounds = mean(f) >= c * joined, joined >= _kept(algorithm, OPT)
    lemmas = M_keeps_up(algorithm, C, c), M_does_little_harm(algorithm, C)
    proof.step("Take the optimum for C.", proof.have(*bounds, by=lemmas))
    proof.step("Combine the two bounds.", proof.calculate(share))


def against_any_set(monotone: bool) -> Fact:
    """The two halves of that proof, for conjectures. They hold for other sets than the optimum."""
    algorithm, C = simulated(monotone), variable("C", SET)
    c = either(p <= HALF, p, HALF) if monotone else term(HALF)
    alone, joined = (
        algorithm.loop.mean(h, start(), HALF)
        for h in (lambda M, N, w: f(M), lambda M, N, w: f(M | C))
    )
    keeps_up = all_of(C <= E, independent(C)) >> (alone >= c * joined)
    both = keeps_up & (joined >= (f(C) if monotone else HALF * f(C)))

    def proved() -> Theorem:
        lemmas = M_keeps_up(algorithm, C, c), M_does_little_harm(algorithm, C)
        return generalise([C], as_printed(Proof("for any set"), both, *lemmas))

    why = f"The proof of {'Lemma A.1' if monotone else 'Corollary 4.4'} shows this for any set."
    return Fact(make("forall", bind([C], both)), cache(proved), why)


# A step of the paper's own proof of Lemma 4.3.


def _average(values: list[Value]) -> Value:
    return Fraction(1, len(values)) * sum(values)


@claim(
    "4.3/conditioning",
    "Step",
    r"\mathbb{E}[f(T \cup A) \mid \mathrm{OPT} \cap S = A] \ge f(A)/2",
    twin=Twin("with 0.51 in place of 1/2", c=_JUST_OVER_HALF),
    uses=["2.4"],
    sizes=EXPECTATIONS,
)
def greedy_spoils_at_most_half(case: Case, c: Rational = HALF) -> Relations:
    """Given that the sample meets OPT in A, adding Greedy's solution T to A keeps half of f(A) in
    expectation; and A itself is worth half of OPT in expectation."""
    f = case.f
    for best in (C for C in case.independent_sets if f(C) == case.opt):
        for A in subsets_of(best):
            unions = [f(case.greedy(A | B) | A) for B in subsets_of(case.E - best)]
            yield at_least(_average(unions), c * f(A), OPT=best, A=A)
        yield at_least(_average(list(map(f, subsets_of(best)))), c * case.opt, OPT=best)


# The sharper forms.


def share_of_M(r: Value) -> Value:
    return (1 - r) * min(r, HALF)


@claim(
    "4.3/sharp",
    SHARPER,
    twin=Twin("with 1.51 times the share", c=Fraction(151, 100)),
    sizes=EXPECTATIONS,
)
def greedy_on_a_sample(case: Case, c: Rational = 1) -> Relations:
    """On a sample that holds each element with chance r, Greedy earns at least (1 − r) min(r, 1/2)
    of the optimum.

    At r = 1/2 that is 1/4, the known bound of SampleGreedy.
    """
    for sampled in each_rate(case):
        r = sampled.sample_rate
        value = mean_on_a_sample(case, r, lambda S: case.f(case.greedy(S)))
        yield at_least(value, c * share_of_M(r) * case.opt, sample_rate=r)


@claim(
    "4.4/sharp",
    SHARPER,
    twin=Twin("with 1.51 times the share", c=Fraction(151, 100)),
    uses=["2.4"],
    sizes=EXPECTATIONS,
)
def value_of_M(case: Case, c: Rational = 1) -> Relations:
    """With the sample rate r, M is worth at least (1 − r) min(r, 1/2) of the optimum in
    expectation."""
    for sampled in each_rate(case):
        r = sampled.sample_rate
        yield at_least(
            sampled.mean(lambda o: o.f(o.M)), c * share_of_M(r) * case.opt, sample_rate=r
        )


@claim(
    "A.1/sharp",
    SHARPER,
    twin=Twin("with p in place of min(p, 1/2)", cap=1),
    monotone=True,
    sizes=PROVED_IN_DETAIL,
)
def monotone_value_of_M(case: Case, cap: Rational = HALF) -> Relations:
    """For monotone f, Algorithm 4's M is worth at least min(p, 1/2) of the optimum in
    expectation."""
    for sampled in each_rate(case):
        p = sampled.p
        yield at_least(sampled.mean(lambda o: o.f(o.M)), min(p, cap) * case.opt, at_p=p)


@near_miss_of(greedy_on_a_sample, value_of_M, hint=spoiler(3))
def the_sample_spoils_nothing(case: Case) -> Relations:
    """Without the factor 1 − r."""
    for sampled in each_rate(case):
        r = sampled.sample_rate
        yield at_least(sampled.mean(lambda o: o.f(o.M)), min(r, HALF) * case.opt, sample_rate=r)


@proof_of(greedy_on_a_sample)
@piece_by_piece
def greedy_on_any_sample_is_M(piece: Piece) -> Theorem:
    """The proof of Lemma 4.3 works at any sample rate r: Greedy on the sample is distributed as the
    set M of Simulated at that rate."""
    same_law = M_is_greedy_on_a_sample(piece.algorithm, greedy_loop(), f)
    facts = same_law, M_has_its_share(piece.algorithm, cap(piece))
    return piece.algebra(piece.goal, *map(piece.here, facts))


@proof_of(value_of_M, monotone_value_of_M)
@piece_by_piece
def at_any_rate(piece: Piece) -> Theorem:
    """M keeps up with the share c of M ∪ OPT, for any c up to 1/2 and up to the chance with which
    an accepted element joins M. Take the largest such c."""
    return piece.algebra(piece.goal, piece.here(M_has_its_share(piece.algorithm, cap(piece))))


# The certificates for small n.


def greedy_beats_singles(case: Case) -> Relations:
    S = case.greedy()
    for C in each(case, [EMPTY, *(frozenset([u]) for u in range(case.n))]):
        if case.independent(C):
            yield at_least(case.f(S), case.f(C))


def singles_are_enough(case: Case, c: Rational = EIGHTH) -> Relations:
    """Here E stands for OPT, and A for the part of it in the sample."""

    def a_single(A: Subset) -> Value:
        return _average([case.f(frozenset([u])) for u in A] or [case.f(EMPTY)])

    yield at_least(_average(list(map(a_single, case.subsets))), c * case.f(case.E))


def greedy_is_half(case: Case) -> Relations:
    S = case.greedy()
    for C in each_independent_set(case):
        yield at_least(case.f(S), HALF * case.f(C))


def sample_keeps_its_share(case: Case, c: Rational = HALF) -> Relations:
    """Here E stands for OPT."""
    p, n = case.p, case.n
    sampled = sum(p ** len(A) * (1 - p) ** (n - len(A)) * case.f(A) for A in case.subsets)
    yield at_least(HALF * sampled, c * p * case.f(case.E))


certify_in_steps(
    greedy_on_half_is_an_eighth,
    (4, 6, 7),
    "Greedy beats ∅ and each single element, and that the mean of these is enough",
    greedy_beats_singles,
    singles_are_enough,
)
certify_in_steps(
    monotone_M_is_half_of_p,
    (4, 5, 6),
    "Greedy earns half of any independent set, and that a sample keeps its share",
    greedy_is_half,
    sample_keeps_its_share,
)


# The best constants, for `smsp worst`.


_OF_M = Measure(
    M_is_an_eighth.id,
    "E f(M) ≥ c · f(OPT)",
    lambda p: ({Quantity.F_M: 1}, {Quantity.OPT: 1}),
    printed=lambda p: EIGHTH,
    needs_p=False,
)
BEST_CONSTANTS = [
    # M has the distribution of Greedy(S).
    _OF_M._replace(id=greedy_on_half_is_an_eighth.id, inequality="E f(Greedy(S)) ≥ c · f(OPT)"),
    _OF_M._replace(
        id=monotone_M_is_half_of_p.id, printed=lambda p: p / 2, monotone=True, needs_p=True
    ),
]


SLIP_OF_NOTATION = Note(
    "notation", "Proof of Lemma A.1", "The display starts with f(M) where E f(M) is meant."
)
