"""From the outcomes of Simulated to the optimum: the chain of Propositions 4.10 and A.6.

It holds for every sample rate. An accepted element goes to M with chance a and to N with chance b.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

from smsp_ref.chance import HALF

from ..printing.notation import name_of
from ..proving import notes
from ..proving.facts.algorithms import Algorithm, is_monotone
from ..proving.facts.arithmetic import add_up, algebra
from ..proving.facts.convolution import f_w
from ..proving.facts.machine_loops import Machine
from ..proving.facts.matroids import OPT, f_is_non_negative, optimum, optimum_is_attained
from ..proving.facts.outcomes import outcomes
from ..proving.facts.selections import Summand, excess, in_the_mean
from ..proving.loops import greedy_loop
from ..proving.tactics import Proof, Real, lemma
from ..trusted.kernel import Theorem
from ..trusted.meanings.linears import heaviest, output_value
from ..trusted.notions import E, f, p, total
from ..trusted.programs.reduction import QUANTITY
from ..trusted.terms import NOTHING, Like, Term, all_of, term
from .s3_equivalence_proof import online_is_at_least
from .s4_03_04_and_A1_value_of_M import M_has_its_share, guaranteed_share
from .s4_05_and_A2_weight_of_N import weights_balance
from .s4_06_and_A3_value_of_N import N_is_a_share
from .s4_08_and_A4_heavy_set import N_holds_a_heavy_set

#: A lemma on the input A, N, w of Linear.
OnInput: TypeAlias = Callable[[Term, Term, Term], Theorem]


def linearity(algorithm: Algorithm) -> Theorem:
    """What holds wherever the loop can end holds in the mean."""
    return outcomes(algorithm, with_4_1=True).law


def on_average(
    algorithm: Algorithm, g: Like, *summands: Summand, plus: Like = 0, by: OnInput | None = None
) -> Theorem:
    """g is at least the sum in the mean, as it is in every outcome by a lemma on one input."""
    proof = Proof("in every outcome")

    def why(M: Term, N: Term, w: Term) -> None:
        if by:
            fact = by(E - M, N, w)
            proof.have(fact.goal.args[1], by=[fact])

    return in_the_mean(proof, linearity(algorithm), g, *summands, plus=plus, why=why)


def online_on_average(
    algorithm: Algorithm, machine: Machine, *summands: Summand, by: OnInput
) -> Theorem:
    """The same for the value of Online's output with this machine, as Online is Simulated."""
    proof = Proof("from Simulated to Online")
    least = term(lambda *o: sum(x * term(h, QUANTITY)(*o) for x, h in summands), QUANTITY)

    def why(M: Term, N: Term, A: Term, w: Term) -> None:
        proof.have(by(A, N, w).goal.args[1], by=[by(A, N, w)])

    online = proof.apply(
        online_is_at_least(machine, is_monotone(algorithm), output_value, least), why
    )
    split = on_average(algorithm, least, *summands)
    return proof.have(online.goal.args[1].args[0] >= split.goal.args[1], by=[split])


def f_M(M: Term, N: Term, w: Term) -> Term:
    return f(M)


def w_M(M: Term, N: Term, w: Term) -> Term:
    return total(M, w)


def w_N(M: Term, N: Term, w: Term) -> Term:
    return total(N, w)


def f_w_M(M: Term, N: Term, w: Term) -> Term:
    return f_w(w, M)


def f_w_N(M: Term, N: Term, w: Term) -> Term:
    return f_w(w, N)


def heaviest_in_N(M: Term, N: Term, w: Term) -> Term:
    return heaviest(N, w)


def excess_of_N(M: Term, N: Term, w: Term) -> Term:
    return excess(w, N)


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
def floor_is_a_share(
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
