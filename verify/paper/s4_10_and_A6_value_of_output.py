"""Propositions 4.10 and A.6: if the output has little excess, it is worth a share of OPT.

The excess of a set is w − f_w on it.
"""

from __future__ import annotations

from fractions import Fraction
from functools import cache, partial

from smsp_ref.chance import HALF
from smsp_ref.oracles import Value

from ..arithmetic.numbers import Quotient
from ..arithmetic.rationals import Rational
from ..arithmetic.signs import UNIT
from ..language.any_linear import built_in_linears, excess, f_of_output, worst_linears
from ..language.case import Case
from ..language.claim import Twin
from ..language.promises import Premises
from ..language.rates import each_rate, is_at_least
from ..language.relations import Relations, at_least
from ..language.sizes import PRODUCTS, PROVED_IN_DETAIL
from ..printing.notation import name_of
from ..proving import notes
from ..proving.facts import selections
from ..proving.facts.algorithms import Algorithm, is_monotone
from ..proving.facts.arithmetic import add_up, algebra, without_fractions
from ..proving.facts.convolution import f_w, f_w_is_below_f, f_w_is_non_negative
from ..proving.facts.matroids import OPT, f_is_non_negative, optimum, optimum_is_attained
from ..proving.facts.means import follows, premises_and_conclusion
from ..proving.facts.promises import Linear, Promises, on_one_input
from ..proving.facts.selections import OverSets, random_subset, within
from ..proving.loops import greedy_loop
from ..proving.pieces import Piece, cap, piece_by_piece
from ..proving.tactics import Proof, Real, Set, Weights, lemma, parts_of
from ..trusted.kernel import Theorem, assume, discharge
from ..trusted.meanings import linears
from ..trusted.meanings.linears import α
from ..trusted.notions import E, f, non_negative, p
from ..trusted.terms import NOTHING, Like, Term, all_of, make, term
from .define import (
    ONE_ELEMENT,
    SHARPER,
    Illustration,
    claim,
    erratum,
    from_every_n,
    near_miss_of,
    proof_of,
)
from .every_linear import (
    ANY,
    UNPROMISED,
    WITH_ANY_Q,
    WITH_Q,
    derived,
    excess_of_N,
    f_M,
    f_w_M,
    f_w_N,
    f_w_of_output,
    heaviest_in_N,
    of_output,
    on_average,
    w_M,
    w_N,
    worst_among,
)
from .s4_03_04_and_A1_value_of_M import M_has_its_share, guaranteed_share, share_of_M
from .s4_05_and_A2_weight_of_N import weights_balance
from .s4_06_and_A3_value_of_N import N_is_a_share
from .s4_07_share_of_linear import mean_weight_of_output, weight_of
from .s4_08_and_A4_heavy_set import N_holds_a_heavy_set


def _printed_share(case: Case, premises: Premises) -> Quotient:
    p, alpha, q = case.p, premises.alpha, premises.q
    if case.monotone:
        return q * (1 - p) * (p / (alpha * q) - 1 + p) / 2
    return p * (1 - 2 * p * q * alpha) / (8 * alpha * (1 + p))


def _with_built_ins(case: Case) -> Relations:
    for linear in built_in_linears(case, WITH_Q):
        yield at_least(linear.least(f_of_output), linear.least(f_w_of_output), Linear=linear)
        yield at_least(
            linear.least(f_w_of_output),
            _printed_share(case, linear.premises) * case.opt,
            Linear=linear,
        )


_WITH_BUILT_INS = Illustration(
    "every built-in algorithm, at the α and q that it shows", _with_built_ins, sizes=PRODUCTS
)


@claim(
    "4.10",
    "Proposition",
    twin=Twin("with 5 times the share", c=5),
    uses=["2.1", "4.1", "4.4", "4.5", "4.6", "4.9"],
    note=worst_among(WITH_ANY_Q),
    also=[_WITH_BUILT_INS],
    computations=[derived("4.10", "4.10/best")],
    sizes=PROVED_IN_DETAIL,
    finite_proof=from_every_n(up_to=(3, 5, 5)),
)
def output_is_a_share_of_the_optimum(case: Case, c: Rational = 1) -> Relations:
    """Let Linear be α-competitive. If w − f_w on the output is at most q ≥ 1/α times what it is on
    N, in expectation, then the output is worth at least p(1 − 2pqα)/(8α(1 + p)) of the optimum."""
    p, excess_of_N = case.p, case.mean(lambda o: excess(o, o.N))
    for linear in worst_linears(case, WITH_ANY_Q):
        α, q, f_w_Q = linear.α, linear.q, linear.least(f_w_of_output)
        if is_at_least(q * α, 1) and is_at_least(q * excess_of_N, linear.most_excess()):
            share = p * (1 - 2 * p * q * α) / (8 * α * (1 + p))
            yield at_least(linear.least(f_of_output), f_w_Q, Linear=linear)
            yield at_least(f_w_Q, c * share * case.opt, Linear=linear)


@claim(
    "A.6",
    "Proposition",
    twin=Twin("with 5 times the share", c=5),
    uses=["2.1", "4.1", "A.1", "A.2", "A.3", "A.5"],
    monotone=True,
    note=worst_among(WITH_ANY_Q),
    also=[_WITH_BUILT_INS],
    computations=[derived("A.6", "A.6/best")],
    sizes=PROVED_IN_DETAIL,
    finite_proof=from_every_n(up_to=(3, 5, 5)),
)
def monotone_output_is_a_share_of_the_optimum(case: Case, c: Rational = 1) -> Relations:
    """Under the premise of 4.10, Algorithm 4's output is worth at least
    q(1 − p)(p/(αq) − 1 + p)/2 of the optimum."""
    p, excess_of_N = case.p, case.mean(lambda o: excess(o, o.N))
    for linear in worst_linears(case, WITH_ANY_Q):
        α, q, f_w_Q = linear.α, linear.q, linear.least(f_w_of_output)
        if is_at_least(q * α, 1) and is_at_least(q * excess_of_N, linear.most_excess()):
            share = q * (1 - p) * (p / (α * q) - 1 + p) / 2
            yield at_least(linear.least(f_of_output), f_w_Q, Linear=linear)
            yield at_least(f_w_Q, c * share * case.opt, Linear=linear)


@near_miss_of(output_is_a_share_of_the_optimum, monotone_output_is_a_share_of_the_optimum)
def one_element_is_the_worst(case: Case) -> Relations:
    """With the share that a single element gives."""
    in_N = 1 - case.p if case.monotone else case.p / 2
    for linear in worst_linears(case, ANY):
        yield at_least(linear.least(f_of_output), in_N / linear.α * case.opt, Linear=linear)


# The proof for every n.


@proof_of(output_is_a_share_of_the_optimum, monotone_output_is_a_share_of_the_optimum)
@piece_by_piece
def through_the_chain(piece: Piece) -> Theorem:
    """The output is worth its weight less its excess. Its weight is a share of the heaviest
    independent subset of N, and both that and the excess of N are tied to the value of M."""
    weight = piece.here(mean_weight_of_output(piece.algorithm, piece.linear))
    return _from_one_premise(piece, weight)


def _from_one_premise(piece: Piece, *facts: Theorem) -> Theorem:
    """The premise puts a floor under the output, in terms of the candidates N and their weights.
    The lemmas on M and N, at any sample rate, bound that floor by the value of M, and so by the
    optimum."""
    values = piece.here(_mean_values_of_output(piece.algorithm, piece.linear))
    if OPT not in set(parts_of([piece.goal])):
        return piece.algebra(piece.goal, values)
    return above_the_floor(piece, 1 / α, 0, linears.q, values, *facts)


def value_of(w: Term, S: Term) -> Term:
    return f(S)


_VALUES = (value_of, f_w, weight_of, selections.excess)


@lemma
def output_is_worth_its_weight(proof: Proof, A: Set, mean: OverSets, N: Set, w: Weights) -> None:
    """f ≥ f_w = w − excess, and f_w ≥ 0, in the mean over a random subset of A."""
    Q = random_subset(proof, mean, A)
    proof.assume(non_negative(w))
    f_Q, f_w_Q, w_Q, excess_Q = (within(N, partial(g, w)) for g in _VALUES)
    proof.show(Q(f_Q) >= Q(f_w_Q), Q(f_w_Q) >= Q(w_Q) - Q(excess_Q), Q(f_w_Q) >= 0)
    Q.keeps_order(proof, f_Q, f_w_Q, lambda S: [f_w_is_below_f(w, S & N)])
    Q.at_least(proof, f_w_Q, (1, w_Q), (-1, excess_Q))
    Q.at_least(proof, f_w_Q, why=[lambda S: [f_w_is_non_negative(w, S & N)]])


@lemma
def _is_valuable(
    proof: Proof, promises: Promises, mean: OverSets, A: Set, N: Set, seen: Set, w: Weights
) -> None:
    Q, *_ = on_one_input(proof, promises, mean, A, N, seen, w)
    values = output_is_worth_its_weight(A, Q, N, w)
    proof.cite(
        "On one input, a set is worth at least its f_w (Property 2.1). That is its weight less its "
        "excess, and it is not negative (Property 2.2).",
        proof.have(proof.show(values.goal.args[1].args[1]), by=[values]),
    )


@cache
def _mean_values_of_output(algorithm: Algorithm, linear: Linear) -> Theorem:
    """f ≥ f_w = w − excess, and f_w ≥ 0, on the output."""
    by = partial(linear.by, _is_valuable)
    f_Q, f_w_Q, w_Q, excess_Q = (of_output(linear, g) for g in _VALUES)
    facts = [
        on_average(algorithm, f_Q, (1, f_w_Q), by=by),
        on_average(algorithm, f_w_Q, (1, w_Q), (-1, excess_Q), by=by),
        on_average(algorithm, f_w_Q, by=by),
    ]
    return Proof("the values").have(*(fact.goal for fact in facts), by=facts)


# From the outcomes of Simulated to the optimum, at any sample rate. An accepted element goes to M
# with chance a, and to N with chance b.


def rates(algorithm: Algorithm) -> list[Theorem]:
    """That p and the sample rate are chances."""
    return [fact for fact in algorithm.facts if f not in fact.goal.free]


def _kept(algorithm: Algorithm) -> Term:
    """The share of f(M) that M ∪ N keeps."""
    return term(1) if is_monotone(algorithm) else 1 - p


def floor(algorithm: Algorithm, γ: Like, δ: Like, q: Like) -> Term:
    """Each theorem bounds the output by this, for some γ, δ ≥ 0 with γ + δ ≤ q."""
    return (
        γ * algorithm.mean(heaviest_in_N)
        + δ * algorithm.mean(w_N)
        - q * algorithm.mean(excess_of_N)
    )


def _yield(a: Term, b: Term, kept: Term, γ: Term, δ: Term, q: Term) -> Term:
    """The floor is at least E f(M) times this, over a(a + b)."""
    return b * (γ * a + q * a * kept - (q - δ) * (a + b))


@lemma
def _floor_is_a_share_of_M(proof: Proof, algorithm: Algorithm, γ: Real, δ: Real, q: Real) -> None:
    a, b, kept, mean = algorithm.a, algorithm.b, _kept(algorithm), algorithm.mean
    weights = proof.assume(all_of(γ >= 0, δ >= 0, γ + δ <= q))
    goal = proof.show(
        a * (a + b) * floor(algorithm, γ, δ, q) >= _yield(a, b, kept, γ, δ, q) * mean(f_M)
    )

    monotone, nothing = is_monotone(algorithm), f(NOTHING)
    lemma_4_5, lemma_4_8 = weights_balance(algorithm), N_holds_a_heavy_set(algorithm)
    lemma_4_6 = N_is_a_share(algorithm, greedy_loop())
    proof.cite("N holds an independent set that weighs a share of M.", lemma_4_8)
    proof.cite("The excess of N is w(N) − f_w(N). Its first part is tied to w(M).", lemma_4_5)
    proof.cite("Its second part is tied to f_w(M).", lemma_4_6)
    proof.use(f_is_non_negative(NOTHING))
    for symbol, meaning in [
        (γ, "the factor of w(OPT_w(N)) in the floor above, such as 1/α"),
        (δ, "the factor of w(N) in that floor; it is 0, except for first fit"),
        (q, "the factor of the excess of N in that floor, such as 1"),
    ]:
        proof.let(name_of(symbol), symbol, meaning)
    proof.use(
        on_average(algorithm, f_w_M, (1, f_M)),
        on_average(algorithm, w_M, (1, f_M), plus=-nothing),
        on_average(algorithm, f_M, (1, w_M), plus=nothing),
        on_average(algorithm, w_N, (1, f_w_N), (1, excess_of_N)),
    )
    added = add_up(
        proof,
        goal,
        (γ * a, lemma_4_8.goal),
        (q * a, lemma_4_6.goal),
        ((δ - q) * (a + b), lemma_4_5.goal),
        (q * a * (a + b), mean(w_N) >= mean(f_w_N) + mean(excess_of_N)),
        (q * a * b * kept, mean(f_w_M) >= mean(f_M)),
        (b * (γ * a - (q - δ) * (a + b)), mean(w_M) + nothing == mean(f_M)),
        (a * b * (q - δ - γ) + b * b * (q - δ) + a * a * q, nothing >= 0),
        signs=algebra(all_of(weights.goal, a > 0, b > 0, kept > 0), weights, *rates(algorithm)),
    )
    proof.cite(
        "Add these up, with w(M) + f(∅) = f_w(M) = f(M) from Lemma 4.1. Then the floor is at least "
        "a multiple of the value of M.",
        notes.key_lemma("A.6" if monotone else "4.10", added),
    )


@lemma
def _same_sign(proof: Proof, σ: Real, K: Real, s: Real, D: Real) -> None:
    proof.assume(all_of(σ >= 0, s > 0, D > 0, σ * K >= s * D))
    proof.calculate(proof.show(K >= 0))


@lemma
def _cancels(proof: Proof, D: Real, x: Real, y: Real) -> None:
    proof.assume(all_of(D > 0, D * x >= D * y))
    proof.calculate(proof.show(x >= y))


@lemma
def _floor_is_a_share(
    proof: Proof, algorithm: Algorithm, X: Real, γ: Real, δ: Real, q: Real, c: Real, s: Real
) -> None:
    """Whatever is above the floor, and not negative, is at least the share s of the optimum."""
    a, b, σ = algorithm.a, algorithm.b, guaranteed_share(algorithm, c)
    D, K, M = a * (a + b), _yield(a, b, _kept(algorithm), γ, δ, q), algorithm.mean(f_M)
    enough = all_of(c >= 0, c <= a, c <= HALF, σ * K >= s * D)
    proof.assume(all_of(γ >= 0, δ >= 0, γ + δ <= q, (s <= 0) | enough))
    proof.assume(all_of(above := X >= floor(algorithm, γ, δ, q), X >= 0))
    goal = proof.show(X >= s * OPT)
    # A negative share is no bound on X through M, but it holds as X ≥ 0.
    proof.use(optimum_is_attained(E, f), f_is_non_negative(optimum(E, f)))
    with proof.given(s <= 0):
        facts = rates(algorithm)
        proof.know(algebra(goal, proof.have(s <= 0, X >= 0, OPT >= 0, by=facts)))
    with proof.given(s > 0):
        chain = _floor_is_a_share_of_M(algorithm, γ, δ, q)
        proof.know(chain)
        source = "Lemma A.1" if is_monotone(algorithm) else "Corollary 4.4"
        proof.let("c", c, "the sample rate, or 1/2 if that is smaller")
        proof.cite(
            f"M is worth a share of the optimum, as in {source}.", M_has_its_share(algorithm, c)
        )
        proof.use(algebra((c >= 0) >> all_of(D > 0, σ >= 0), *rates(algorithm)))
        signs = proof.have(D > 0, σ >= 0, s > 0, OPT >= 0, σ * K >= s * D)
        steps = (D, above), (1, chain.goal.args[1]), (K, M >= σ * OPT), (OPT, σ * K >= s * D)
        signs = proof.have(D > 0, K >= 0, OPT >= 0, by=[_same_sign(σ, K, s, D), signs])
        scaled = add_up(proof, D * X >= D * (s * OPT), *steps, signs=signs)
        proof.use(_cancels(D, X, s * OPT), scaled)
        proof.have(goal)


def above_the_floor(piece: Piece, γ: Like, δ: Like, q: Like, *facts: Theorem) -> Theorem:
    """The goal is X ≥ s · f(OPT). The facts put X above the floor with γ, δ and q."""
    X, bound = piece.goal.args
    chain = _floor_is_a_share(piece.algorithm, X, γ, δ, q, cap(piece), share_of_OPT(bound))
    return through_a_chain(piece, chain, *facts)


def through_a_chain(piece: Piece, chain: Theorem, *facts: Theorem) -> Theorem:
    """The chain's first three premises are about numbers. The facts give the others."""
    chain, bound = piece.here(chain), piece.goal.args[1]
    numbers = all_of(*premises_and_conclusion(chain.goal)[:3], bound == share_of_OPT(bound) * OPT)
    known = all_of(*(x.goal for x in piece.numbers))
    return notes.step(
        "Combine the last two bounds, with the floor's factors and the statement's sample rate "
        "and p. Arithmetic shows that this gives at least the share that is claimed.",
        piece.follows_from(*facts, chain, _arithmetic(known, numbers), *piece.numbers),
    )


@cache
def _arithmetic(known: Term, goal: Term) -> Theorem:
    """Both forms of Linear lead to the same numbers, so these are worked out once."""
    return discharge(
        known, follows(goal, *without_fractions(goal, assume(known), title="the share"))
    )


def share_of_OPT(t: Term) -> Term:
    """The s of a bound s · f(OPT)."""
    if t.op in ("*", "/"):
        return make(t.op, *map(share_of_OPT, t.args))
    return term(1) if t is OPT else t


# The sharper forms, for every sample rate.


def sharp_share(r: Value, p: Value, α: Value, q: Value) -> Value:
    """Of the optimum, for Algorithms 1 and 2 with the sample rate r."""
    return share_of_M(r) * (1 - r) * p * (r - α * q * p) / (α * r * (r + (1 - r) * p))


def sharp_monotone_share(p: Value, α: Value, q: Value) -> Value:
    """The same for Algorithms 3 and 4."""
    return (1 - p) * (p - α * q * (1 - p)) / (2 * α * p)


def sharp_share_in(case: Case, α: Value, q: Value) -> Value:
    return (
        sharp_monotone_share(case.p, α, q)
        if case.monotone
        else sharp_share(case.sample_rate, case.p, α, q)
    )


def _with_one_premise(case: Case, c: Rational) -> Relations:
    heaviest, excess_of_N = case.mean(lambda o: o.opt_w(o.N)), case.mean(lambda o: excess(o, o.N))
    for linear in worst_linears(case, UNPROMISED):
        α, q, f_w_Q = linear.α, linear.q, linear.least(f_w_of_output)
        if is_at_least(q * α, 1) and is_at_least(f_w_Q, 1 / α * heaviest - q * excess_of_N):
            where = linear, case.sample_rate
            yield at_least(linear.least(f_of_output), f_w_Q, Linear_and_rate=where)
            yield at_least(f_w_Q, c * sharp_share_in(case, α, q) * case.opt, Linear_and_rate=where)


@claim(
    "4.10/sharp",
    SHARPER,
    twin=Twin("with twice the share", c=2),
    uses=["2.1", "4.1", "4.4/sharp", "4.5/sharp", "4.6/sharp", "4.8/sharp"],
    note=worst_among(UNPROMISED),
    sizes=PROVED_IN_DETAIL,
)
def output_from_one_premise(case: Case, c: Rational = 1) -> Relations:
    """Let α ≥ 1, q ≥ 1/α and E f_w(Q ∩ N) ≥ E w(OPT_w(N))/α − q E[w(N) − f_w(N)]. With the sample
    rate r, the output is then worth at least min(r, 1/2)(1 − r)² p (r − αqp)/(αr(r + (1 − r)p)) of
    the optimum."""
    for sampled in each_rate(case):
        yield from _with_one_premise(sampled, c)


@claim(
    "A.6/sharp",
    SHARPER,
    twin=Twin("with twice the share", c=2),
    uses=["4.1", "A.1/sharp", "A.2", "A.3", "A.4"],
    monotone=True,
    note=worst_among(UNPROMISED),
    sizes=PROVED_IN_DETAIL,
)
def monotone_output_from_one_premise(case: Case, c: Rational = 1) -> Relations:
    """Under the premise of 4.10/sharp, Algorithm 4's output is worth at least
    (1 − p)(p − αq(1 − p))/(2αp) of the optimum."""
    return _with_one_premise(case, c)


proof_of(output_from_one_premise, monotone_output_from_one_premise)(
    piece_by_piece(_from_one_premise)
)


# The errata.


def _last_step(case: Case, printed: bool) -> Relations:
    """With α = q = 1, the share is positive on one side of p = 1/2."""
    of_opt = case.p / 2 if case.monotone else Fraction(1, 8)
    coefficient = _printed_share(case, Premises(Fraction(1))) / of_opt
    p_in = UNIT if printed else (HALF, 1) if case.monotone else (0, HALF)
    f_M = case.mean(lambda o: o.f(o.M))
    yield at_least(coefficient * f_M, coefficient * of_opt * case.opt, p_in=p_in)


_TRIVIAL_THERE = "There the bound is negative, and holds as f_w ≥ 0."


@erratum(
    "4.10-sign",
    "4.10",
    "Proof of Proposition 4.10",
    witness="One element of value 1, α = q = 1, and any p above 1/2.",
    repair=f"Use the step for p ≤ 1/(2qα) only, and treat larger p apart. {_TRIVIAL_THERE}",
    on=ONE_ELEMENT,
    weight="omission",
)
def coefficient_may_be_negative(case: Case, printed: bool) -> Relations:
    """The last step multiplies Corollary 4.4 by a coefficient that is negative for large p."""
    return _last_step(case, printed)


@erratum(
    "A.6-sign",
    "A.6",
    "Proof of Proposition A.6",
    witness="One element of value 1, α = q = 1, and any p below 1/2.",
    repair=f"Use the step for p ≥ qα/(1 + qα) only, and treat smaller p apart. {_TRIVIAL_THERE}",
    on=ONE_ELEMENT,
    monotone=True,
    weight="omission",
    same_as="4.10-sign",
)
def monotone_coefficient_may_be_negative(case: Case, printed: bool) -> Relations:
    """The last step multiplies Lemma A.1 by a coefficient that is negative for small p."""
    return _last_step(case, printed)
