"""Lemmas 4.8 and A.4: N holds an independent set that weighs a share of M."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from smsp_ref.offline import Place
from smsp_ref.oracles import EMPTY, Subset, Value

from ..arithmetic.numbers import Number
from ..arithmetic.rationals import Rational
from ..language.case import Case
from ..language.claim import Note, Twin
from ..language.one_step import grown, rates
from ..language.quantifiers import each_state
from ..language.rates import each_rate
from ..language.relations import Comparison, Relation, Relations, at_least, at_most, equal
from ..language.runs import histories, step_law
from ..language.sizes import DETAILED, EXPECTATIONS, PROVED_IN_DETAIL
from ..laws.counted import Quantity
from ..laws.model import History
from ..measures.ratio import Measure
from ..proving.facts.algorithms import Algorithm, Argument, is_monotone, level, level_falls
from ..proving.facts.matroids import (
    optimum_is_greatest,
    rank_gains_fall,
    rank_grows_slowly,
    rank_steps,
    what_fits_adds_rank,
)
from ..proving.facts.sums import empty_sum, sum_after_a_step
from ..proving.loops import start
from ..proving.pieces import Piece, piece_by_piece
from ..proving.potentials import Mean, Moment, Move
from ..proving.tactics import Proof, lemma, unfolded
from ..proving.wording import name_the_chance_of_N, name_the_level, rearranged
from ..trusted.kernel import Theorem
from ..trusted.meanings.linears import heaviest
from ..trusted.notions import gain, independent, indicator, rank, total
from ..trusted.terms import NOTHING, Like, Term, either
from .define import (
    FOR_ALGORITHM_4,
    MORE,
    SHARPER,
    Also,
    by_linear_programs,
    claim,
    from_every_n,
    near_miss_of,
    proof_of,
)
from .s4_05_and_A2_weight_of_N import odds


@claim(
    "4.8",
    "Lemma",
    twin=Twin("with 1.1 times the factor", c=MORE),
    uses=["4.8/order", "4.8/charging"],
    sizes=EXPECTATIONS,
    finite_proof=from_every_n(up_to=(4, 5, 7)),
)
def candidates_hold_a_heavy_set(case: Case, c: Rational = 1) -> Relations:
    """In expectation, the heaviest independent subset of N weighs at least p/(1 + p) of M."""
    p, w_M = case.p, case.mean(lambda o: o.w(o.M))
    yield at_least(case.mean(lambda o: o.opt_w(o.N)), c * p / (1 + p) * w_M)


@claim(
    "A.4",
    "Lemma",
    twin=Twin("with 1.1 times the factor", c=MORE),
    uses=["4.8/order", "4.8/charging"],
    monotone=True,
    sizes=EXPECTATIONS,
    finite_proof=from_every_n(up_to=(4, 5, 7)),
)
def monotone_candidates_hold_a_heavy_set(case: Case, c: Rational = 1) -> Relations:
    """In Algorithm 4, the heaviest independent subset of N weighs at least 1 − p of M in
    expectation."""
    p, w_M = case.p, case.mean(lambda o: o.w(o.M))
    yield at_least(case.mean(lambda o: o.opt_w(o.N)), c * (1 - p) * w_M)


def factor_on_two_elements(case: Case) -> Number:
    p = case.p
    return (1 - p) / (p * (2 - p)) if case.monotone else p * (3 - p) / 3


@near_miss_of(candidates_hold_a_heavy_set, monotone_candidates_hold_a_heavy_set)
def two_elements_are_the_worst(case: Case) -> Relation:
    """With the factor that two parallel elements give."""
    return at_least(
        case.mean(lambda o: o.opt_w(o.N)),
        factor_on_two_elements(case) * case.mean(lambda o: o.w(o.M)),
    )


# The sharper form.


@claim(
    "4.8/sharp",
    SHARPER,
    twin=Twin("with t in place of t/(1 + t)", loss=0),
    sizes=PROVED_IN_DETAIL,
)
def heavy_set_in_N(case: Case, loss: int = 1) -> Relations:
    """With the sample rate r and t = (1 − r)p/r, the heaviest independent subset of N weighs at
    least t/(1 + t) times as much as M in expectation."""
    for sampled in each_rate(case):
        heaviest, w_M = sampled.mean(lambda o: o.opt_w(o.N)), sampled.mean(lambda o: o.w(o.M))
        t = odds(sampled)
        yield at_least((1 + loss * t) * heaviest, t * w_M, sample_rate=sampled.sample_rate)


# The proof for every n needs no charging scheme.


@proof_of(candidates_hold_a_heavy_set, monotone_candidates_hold_a_heavy_set, heavy_set_in_N)
@piece_by_piece
def by_a_potential(piece: Piece) -> Theorem:
    """Collect an independent subset K of N as the loop runs. An accepted element that M ∪ K does
    not span feeds M and K in the ratio of their chances. One that M ∪ K spans can join M but not K;
    this happens at most once for each element of K, and later, so at a weight no larger. A
    potential that sets this weight aside replaces the paper's charging scheme."""
    return rearranged(piece, N_holds_a_heavy_set(piece.algorithm))


def _lead(s: Moment) -> Term:
    return rank(s.M | s.K) - rank(s.M)


def _is_new(u: Term, s: Moment) -> Term:
    return gain(rank, u, s.M | s.K) == 1


class _HeavySet(Argument):
    """Follow the loop, and keep a set K: the elements that join N while M ∪ K does not span them.
    So K is independent. The lead ℓ counts how many elements M can still take that M ∪ K spans. Each
    will weigh at most λ, because the largest gain never rises when f is submodular. The potential
    sets that much aside."""

    def means(self, mean: Mean) -> Term:
        of_N, of_M = mean(lambda M, N, w: heaviest(N, w)), mean(lambda M, N, w: total(M, w))
        return (self.a + self.b) * of_N - self.b * of_M

    def potential(self, s: Moment) -> Term:
        set_aside = level(s) * _lead(s)
        return (self.a + self.b) * total(s.K, s.w) - self.b * (total(s.M, s.w) + set_aside)

    def invariant(self, s: Moment) -> list[Term]:
        return [s.K <= s.N, independent(s.K)]

    def next_K(self, u: Term, place: Place, s: Moment) -> Term:
        return either(_is_new(u, s), s.K + u, s.K) if place is Place.N else s.K

    def notation(self, proof: Proof, s: Moment) -> None:
        name_the_chance_of_N(proof, self.b)
        name_the_level(proof, s)
        proof.let("ℓ", _lead(s), "the lead of M ∪ K over M, which is never negative")
        proof.let("u is new", _is_new(self.loop.u, s), "M ∪ K does not span u")
        proof.let("u is not new", ~_is_new(self.loop.u, s), "")

    def change(self, proof: Proof, move: Move) -> Like:
        u, place, x, s, after = move
        λ, new = level(s), _is_new(u, s)
        to_M, to_K = place is Place.M, new & (place is Place.N)
        level_falls(proof, move)
        of_M = total(after.M, after.w) == total(s.M, s.w) + either(to_M, λ, 0)
        of_K = total(after.K, after.w) == total(s.K, s.w) + either(to_K, λ, 0)
        lead = _lead(after) == _lead(s) + indicator(to_K) - indicator(~new & to_M)
        proof.have(of_M, of_K, by=[sum_after_a_step(S, s.w, u, x) for S in (s.M, s.K)])
        proof.use(what_fits_adds_rank(u, s.M), rank_steps(u, s.M | s.K))
        proof.have(lead, _lead(after) >= 0, by=[rank_grows_slowly(after.M, after.M | after.K)])
        if to_M:
            proof.step("M gains", proof.have(of_M))
            proof.step("the lead", proof.have(_lead(after) == either(new, _lead(s), _lead(s) - 1)))
        elif place is Place.N:
            proof.step("K gains", proof.have(of_K))
            proof.step("the lead", proof.have(_lead(after) == either(new, _lead(s) + 1, _lead(s))))
        proof.use(what_fits_adds_rank(u, s.K), rank_gains_fall(u, s.K, s.M | s.K))
        return either(to_K, self.a * λ, either(new & to_M, -self.b * λ, 0))

    def at_end(self, proof: Proof, s: Moment) -> None:
        facts = [unfolded(level(s)), optimum_is_greatest(s.N, lambda A: total(A, s.w), s.K)]
        proof.step(
            "K is an independent subset of N",
            proof.have(level(s) == 0, heaviest(s.N, s.w) >= total(s.K, s.w), by=facts),
        )


@lemma
def N_holds_a_heavy_set(proof: Proof, algorithm: Algorithm) -> None:
    """In the mean, N holds an independent set that weighs a share of M."""
    proof.is_key_to("A.4" if is_monotone(algorithm) else "4.8")
    name_the_chance_of_N(proof, algorithm.b)
    heavy = _HeavySet(algorithm)
    goal = proof.show(heavy.means(algorithm.mean) >= 0)
    heavy.bound(proof)
    proof.have(rank(NOTHING | NOTHING) == rank(NOTHING))
    proof.step("At the start, Φ is 0.", proof.calculate(goal, by=[empty_sum(start().w)]))


# The paper's own proof, with its charging scheme, on small instances.


@claim(
    "4.8/order",
    "Step",
    r"u \text{ before } v \Rightarrow f(u \mid M_u) \ge f(v \mid M_v)",
    twin=Twin("the gains rise", compare=at_most),
    also=[FOR_ALGORITHM_4],
    sizes=EXPECTATIONS,
    finite_proof=by_linear_programs(up_to=(4, 6, 7)),
)
def gains_fall(case: Case, compare: Comparison = at_least) -> Relations:
    """Simulated processes the elements in the order of falling gains."""
    for M, rest in each_state(case):
        for step in step_law(case, M, rest):
            after = grown(M, step, Place.M)
            for v in sorted(rest - {step.u}):
                yield compare(step.gain, case.f(after | {v}) - case.f(after), M=M, later={v})


class _Ledger(NamedTuple):
    """N′, the weight that each element was charged for, and whether H always did its job."""

    N_prime: Subset
    charged: list[Value]
    sound: bool


def _charge(case: Case, o: History, choose: Callable[[Sequence[int]], int]) -> _Ledger:
    fits, charged = case.independent, [0] * case.n
    M = N_prime = H = EMPTY
    for step in o.steps:
        u = frozenset([step.u])
        if not fits(M | u) or step.gain < 0:
            continue
        options = [v for v in sorted(H & N_prime) if fits((H | u) - {v})]
        must_swap, must_charge = not fits(H | u), not fits(N_prime | u)
        if (must_swap and not options) or (must_charge and not must_swap):
            return _Ledger(N_prime, charged, sound=False)
        if must_charge:
            charged[choose(options)] += step.gain
        if step.place is Place.M:
            M, H = M | u, (H | u) - ({choose(options)} if must_swap else EMPTY)
        elif step.place is Place.N and not must_charge:
            N_prime, H = N_prime | u, H if must_swap else H | u
    return _Ledger(N_prime, charged, fits(H) and H - N_prime == M)


@claim(
    "4.8/charging",
    "Step",
    r"p\,\mathbb{E}[w(M)] = \mathbb{E}[w(N')] + \sum_u \mathbb{E}[c(u)], \quad "
    r"\mathbb{E}[c(u)] \le p\,\mathbb{E}[w(N' \cap \{u\})]",
    twin=Twin("an element is charged at most p/3 of its weight", c=Fraction(1, 3)),
    uses=["4.8/order"],
    note="φ(u) is the first element that can leave H",
    also=[Also("φ(u) is the last one", choose=max), FOR_ALGORITHM_4],
    sizes=DETAILED,
)
def charges_balance(
    case: Case, c: Rational = 1, choose: Callable[[Sequence[int]], int] = min
) -> Relations:
    """N′ is a heaviest independent subset of N, and H stays independent with H ∖ N′ = M. The
    charges make up what N′ lacks of p w(M), and none exceeds p times its element's weight in N′."""
    p_M, p_N = rates(case)
    runs = [(o, chance, _charge(case, o, choose)) for o, chance in histories(case)]
    for o, _, ledger in runs:
        yield equal((ledger.sound, o.w(ledger.N_prime)), (True, o.opt_w(o.N)), M=o.M, N=o.N)
    charges = [p_N * sum(x * book.charged[u] for _, x, book in runs) for u in range(case.n)]
    weights = [sum(x * o.w(book.N_prime & {u}) for o, x, book in runs) for u in range(case.n)]
    yield equal(p_N / p_M * case.mean(lambda o: o.w(o.M)), sum(weights) + sum(charges))
    yield from (at_most(charges[u], c * p_N / p_M * weights[u], of={u}) for u in range(case.n))


# The best constants, for `smsp worst`.


BEST_CONSTANT = Measure(
    candidates_hold_a_heavy_set.id,
    "E w(OPT_w(N)) ≥ c · E w(M)",
    lambda p: ({Quantity.W_HEAVIEST: 1}, {Quantity.W_M: 1}),
    printed=lambda p: p / (1 + p),
)
BEST_MONOTONE_CONSTANT = BEST_CONSTANT._replace(
    id=monotone_candidates_hold_a_heavy_set.id, printed=lambda p: 1 - p, monotone=True
)


SLIP_OF_NOTATION = Note(
    "notation",
    "Proof of Lemma 4.8",
    "It calls w(u) fixed before the coins of u. That is true of the gain f(u | M), which w(u) "
    "equals on M ∪ N, and the proof uses nothing else.",
)
