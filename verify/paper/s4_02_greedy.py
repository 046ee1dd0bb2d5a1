"""Lemma 4.2: Greedy earns half of its union with any independent set."""

from __future__ import annotations

from fractions import Fraction

from smsp_ref.chance import HALF
from smsp_ref.offline import Place
from smsp_ref.oracles import EMPTY

from ..arithmetic.rationals import Rational
from ..instances.sets import subsets_of
from ..language.case import Case
from ..language.claim import Twin
from ..language.exchanges import each_chain
from ..language.quantifiers import each_independent_set
from ..language.relations import Relations, at_least, at_most, equal
from ..language.runs import greedy_order
from ..language.sizes import DETERMINISTIC, EXCHANGES
from ..laws.counted import Quantity
from ..measures.ratio import Measure
from ..proving.facts.algorithms import Algorithm, Argument, accepts, greedy, level, level_falls
from ..proving.facts.matroids import (
    f_gains_fall,
    f_is_non_negative,
    nothing_is_independent,
    rank_gains_fall,
    rank_grows_slowly,
    subsets_are_independent,
    what_fits_adds_rank,
)
from ..proving.facts.named_sets import greedy_only_gains
from ..proving.loops import greedy_loop
from ..proving.potentials import Mean, Moment, Move
from ..proving.tactics import Element, Proof, Real, Set, lemma, unfolded
from ..proving.wording import name_the_chance_of_N, name_the_level
from ..trusted.kernel import Theorem
from ..trusted.notions import E, f, independent, rank
from ..trusted.terms import NOTHING, Term, all_of, either
from .define import by_linear_programs, claim, proof_of


@claim(
    "4.2",
    "Lemma",
    twin=Twin("with 0.51 in place of 1/2", c=Fraction(51, 100)),
    uses=["D.3", "D.4", "4.2/exchange"],
    sizes=DETERMINISTIC,
    finite_proof=by_linear_programs(up_to=(4, 5, 7)),
)
def greedy_is_half_of_any_union(case: Case, c: Rational = Fraction(1, 2)) -> Relations:
    """Greedy's solution S is independent, and worth at least half of C ∪ S for every independent
    set C."""
    S = case.greedy()
    yield equal(case.independent(S), True, S=S)
    for C in each_independent_set(case):
        yield at_least(case.f(S), c * case.f(C | S), S=S, C=C)


@proof_of(greedy_is_half_of_any_union)
def greedy_keeps_up(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    """Greedy takes the elements in the order of their gains. An element of C that it misses either
    has a negative gain, or is blocked by an element that Greedy took earlier, at a gain no smaller.
    Each element taken pays for itself and for one that it blocks, which gives the factor 1/2. A
    potential keeps this account, so no exchange argument is needed."""
    fits = [greedy_only_gains(greedy_loop(), E, NOTHING), nothing_is_independent()]
    proof.step(
        "Greedy adds an element only if its solution stays independent.",
        proof.have(independent(greedy_loop().solution(E)), by=fits),
    )
    theorem = proof.establish(statement, lambda C: [M_keeps_up(greedy(), C, HALF)])
    return proof.step("Take c = 1/2.", theorem)


def _lead(M: Term, K: Term) -> Term:
    return rank(M) - rank(K)


def _next_K(taken: bool, C: Term, M: Term, K: Term, u: Term) -> Term:
    return either(C.has(u) & (taken or ~independent(M + u)), K + u, K)


def _lead_moves(taken: bool, C: Term, M: Term, u: Term) -> Term:
    """The lead rises if M takes an element outside C, and falls if it blocks one of C."""
    if taken:
        return either(~C.has(u), 1, 0)
    return either(C.has(u) & ~independent(M + u), -1, 0)


@lemma
def _lead_changes(proof: Proof, taken: bool, C: Set, M: Set, K: Set, u: Element) -> None:
    """M keeps spanning K, which is independent as C is."""
    proof.assume(all_of(K <= C, independent(C), independent(M), rank(M | K) == rank(M)))
    proof.assume(all_of(~(M | K).has(u), *[independent(M + u)] * taken))
    after = later_M, later_K = M + u if taken else M, _next_K(taken, C, M, K, u)
    moved = _lead(*after) == _lead(M, K) + _lead_moves(taken, C, M, u)
    proof.show(moved, _lead(*after) >= 0, rank(later_M | later_K) == rank(later_M))
    proof.use(what_fits_adds_rank(u, M))
    fit = [subsets_are_independent(S, C) for S in (K, K + u)]
    proof.have(moved, by=[*fit, what_fits_adds_rank(u, K)])
    proof.use(
        rank_gains_fall(u, M, M | K), *(rank_grows_slowly(S, later_M | later_K) for S in after)
    )


class KeepingUp(Argument):
    """Follow the loop, and keep a set K: the processed elements of C that M took or spanned. M is
    ahead of K by ℓ in rank, so it may still block ℓ more elements of C. Each of those will gain at
    most λ, because the largest gain never rises when f is submodular. The potential sets that much
    aside."""

    def __init__(self, algorithm: Algorithm, C: Term, c: Term) -> None:
        super().__init__(algorithm)
        self.C, self.c = C, c

    def means(self, mean: Mean) -> Term:
        return mean(lambda M, N, w: f(M)) - self.c * mean(lambda M, N, w: f(M | self.C))

    def potential(self, s: Moment) -> Term:
        return f(s.M) - self.c * (f(self._joined(s)) + level(s) * _lead(s.M, s.K))

    def invariant(self, s: Moment) -> list[Term]:
        return [s.K <= self.C - s.rest, rank(s.M | s.K) == rank(s.M)]

    def next_K(self, u: Term, place: Place, s: Moment) -> Term:
        return _next_K(place is Place.M, self.C, s.M, s.K, u)

    def notation(self, proof: Proof, s: Moment) -> None:
        name_the_chance_of_N(proof, self.b)
        name_the_level(proof, s)
        proof.let("P", self.C - s.rest, "the elements of C that have been processed")
        proof.let("ℓ", _lead(s.M, s.K), "the lead of M over K, which is never negative")

    def change(self, proof: Proof, move: Move) -> Term:
        u, place, _, s, after = move
        C, c, λ, taken = self.C, self.c, level(s), place is Place.M
        level_falls(proof, move)

        # M ∪ C gains at most λ, and only from an element of either.
        joins, before, joined = C.has(u) | taken, self._joined(s), self._joined(after)
        proof.have(joined == either(joins, before + u, before), ~(before | s.K).has(u))
        brings, falls = f(joined) - f(before), f_gains_fall(u, s.M, before)
        proof.step("by submodularity", proof.have(brings <= either(joins, λ, 0), by=[falls]))

        lead, later = _lead(s.M, s.K), _lead(after.M, after.K)
        changes = _lead_changes(taken, C, s.M, s.K, u)
        moved, *_ = proof.have(changes.goal.args[1].args[1], by=[changes]).goal.args
        proof.step("as C is independent", proof.have(moved))
        moves, rise, _ = _lead_moves(taken, C, s.M, u).args
        proof.calculate(
            c * brings <= either(joins, c * λ, 0),
            c * level(after) * later <= c * λ * later,
            c * λ * later == c * λ * lead + either(moves, rise * c * λ, 0),
        )

        if taken:
            return either(C.has(u), (1 - c) * λ, (1 - 2 * c) * λ)
        return either(C.has(u) & accepts(u, s.M), -c * λ, 0)

    def mean_change(self, s: Moment) -> Term:
        u, a, c, λ = self.loop.u, self.a, self.c, level(s)
        return either(accepts(u, s.M), either(self.C.has(u), (a - c) * λ, a * (1 - 2 * c) * λ), 0)

    def at_end(self, proof: Proof, s: Moment) -> None:
        facts = level(s) == 0, f(self._joined(s)) == f(s.M | self.C)
        proof.step("all of C is processed", proof.have(*facts, by=[unfolded(level(s))]))

    def ground(self, proof: Proof, s: Moment) -> None:
        proof.have(level(s) >= 0, by=[unfolded(level(s))])

    def _joined(self, s: Moment) -> Term:
        return s.M | (self.C - s.rest)


@lemma
def M_keeps_up(proof: Proof, algorithm: Algorithm, C: Set, c: Real) -> None:
    """In the mean, f(M) is at least the share c of f(M ∪ C), if c is at most 1/2 and at most the
    chance with which an accepted element joins M."""
    if algorithm is greedy():
        proof.is_key_to("4.2")
    premise = proof.step(
        "Fix an independent set C, and a share c that is at most 1/2 and at most the chance with "
        "which an element that Greedy accepts joins M.",
        proof.assume(all_of(C <= E, independent(C), 0 <= c, c <= algorithm.a, c <= HALF)),
    )
    mean = algorithm.mean_of_M()
    goal = proof.show(mean(f) >= c * mean(lambda M: f(M | C)))
    KeepingUp(algorithm, C, c).bound(proof, premise)
    proof.have(f(NOTHING | (C - E)) == f(NOTHING), f(NOTHING) >= 0, by=[f_is_non_negative(NOTHING)])
    proof.step("At the start, Φ is (1 − c)·f(∅), which is not negative.", proof.calculate(goal))


# The paper's own proof, in Appendix D, goes through this step.


@claim(
    "4.2/exchange",
    "Step",
    r"\sum_i [f(C'_i \cup C_k) - f(C_k)] \ge f(S \cup C) - f(C_k)",
    twin=Twin("no element ever has to leave", leaving=0),
    sizes=EXCHANGES,
)
def exchange_sets_are_sound(case: Case, leaving: int = 1) -> Relations:
    """Each maximal independent C_i with S_i ⊆ C_i ⊆ C_{i−1} + u_i loses at most one element. The
    lost sets C′_i are disjoint, make up S ∪ C with C_k, and their gains add up to that of all."""
    order, f = greedy_order(case), case.f
    for i, u in enumerate(order):
        S_before = frozenset(order[:i])
        for before in (C for C in case.independent_sets if S_before <= C):
            S_i, free = S_before | {u}, before - S_before - {u}
            fitting = [S_i | A for A in subsets_of(free) if case.independent(S_i | A)]
            for C_i in (A for A in fitting if not any(A < B for B in fitting)):
                yield at_most(len(before - C_i), leaving, before=before, after=C_i)
    for chain in each_chain(case):
        lost, C_k = [x.before - x.after for x in chain.exchanges], chain.last
        union, C = chain.first.union(order), [chain.first, *(x.after for x in chain.exchanges)]
        yield equal(sum(map(len, lost)), len(EMPTY.union(*lost)), chain=C)
        yield equal(C_k.union(*lost), union, chain=C)
        yield at_least(sum(f(A | C_k) - f(C_k) for A in lost), f(union) - f(C_k), chain=C)


BEST_CONSTANT = Measure(
    greedy_is_half_of_any_union.id,
    "f(S) ≥ c · f(C ∪ S)",
    lambda p: ({Quantity.GREEDY: 1}, {Quantity.UNION: 1}),
    printed=lambda p: Fraction(1, 2),
    needs_p=False,
)
