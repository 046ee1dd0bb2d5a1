"""Theorem 1.1: the reduction, with any α-competitive Linear.

Its proof reads the promise, p, the sample rate and the share from the statement. So it also serves
the other theorems of Section 1, Lemma 4.14 and Corollary A.7, and it fails if the share is more
than the chain of Proposition 4.10 gives.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial

from ..arithmetic.rationals import Rational
from ..language.any_linear import Linears, worst_linears
from ..language.case import Case
from ..language.claim import Note, Twin
from ..language.promises import LinearClass, Promise
from ..language.rates import at_rate, each_rate_beside_p
from ..language.relations import Relations, at_least
from ..language.sizes import PROVED_IN_DETAIL
from ..proving import notes
from ..proving.facts.algorithms import Algorithm, simulated
from ..proving.facts.arithmetic import add_up, algebra
from ..proving.facts.machine_loops import Machine
from ..proving.facts.machines import choice
from ..proving.facts.promises import (
    Linear,
    Promises,
    facing,
    on_one_input,
    random_optimum,
    with_values,
)
from ..proving.facts.random_subsets import a_law_has_a_mean, mean_under
from ..proving.facts.selections import (
    OverSets,
    excess,
    sets_outweigh_their_union,
    values_keep_up,
    within,
)
from ..proving.facts.sums import size_counts
from ..proving.pieces import Piece, piece_by_piece
from ..proving.tactics import Proof, Set, Weights, lemma
from ..trusted.kernel import Theorem
from ..trusted.meanings import linears
from ..trusted.meanings.algorithm_10 import zero_on
from ..trusted.meanings.linears import (
    LINEAR,
    WRAPPED,
    Ω,
    I,
    bare,
    heaviest,
    in_online,
    k,
    on_every_input,
    outputs_one_of_the_sets,
    α,
    π,
)
from ..trusted.notions import R_IS_A_CHANCE, E, f, r, size, total
from ..trusted.programs.reading import read_once
from ..trusted.terms import Like, Term, all_of
from .define import SHARPER, claim, from_every_n, proof_of
from .every_linear import (
    ANY,
    BUILT_IN,
    THIRD,
    bare_form,
    derived,
    excess_of_N,
    heaviest_in_N,
    of_output,
    on_average,
    worst_among,
)
from .s3_2_and_D2_partial_msp import padded_input, wrapped_output_is_alike
from .s3_equivalence_proof import online_on_average
from .s4_07_share_of_linear import weighs_its_share
from .s4_10_and_A6_value_of_output import (
    above_the_floor,
    floor,
    output_is_worth_its_weight,
    sharp_share_in,
    value_of,
)
from .s4_13_excess_of_output import has_its_excess, rare_output_has_little_excess

RATIO_17_TIMES_SMALLER = Twin("the ratio is 17 times smaller", c=17)


@claim(
    "1.1",
    "Theorem",
    twin=RATIO_17_TIMES_SMALLER,
    near_miss=Twin("the ratio is 12.6 times smaller", c=Fraction("12.6")),
    uses=["equivalence", "3.2", "4.10", "4.11"],
    note=worst_among(ANY),
    also=[BUILT_IN],
    computations=[derived("1.1")],
    sizes=PROVED_IN_DETAIL,
    finite_proof=from_every_n(up_to=(3, 5, 5)),
)
def reduction(case: Case, c: Rational = 1, linears: Linears = worst_linears) -> Relations:
    """With an α-competitive Linear and p = 1/(3α), the reduction is 24α(3α + 1)-competitive."""
    for linear in linears(case, ANY):
        α = linear.α
        p = 1 / (3 * α)
        value = linear.online_value(p)
        yield at_least(value, c * case.opt / (24 * α * (3 * α + 1)), Linear=linear, at_p=p)


def with_any_rate(case: Case, among: LinearClass) -> Relations:
    """For every p and every sample rate, so that the best ones are covered too."""
    for sampled in each_rate_beside_p(case):
        for linear in worst_linears(sampled, among):
            bound = sharp_share_in(sampled, linear.α, linear.q) / linear.k * case.opt
            yield at_least(linear.online_value(), bound, Linear=linear, rate=sampled.sample_rate)


@claim(
    "1.1/sharp",
    SHARPER,
    twin=Twin("the ratio is 4 times smaller", c=4),
    uses=["equivalence", "3.2", "4.10/sharp", "4.11"],
    note=worst_among(ANY),
    sizes=PROVED_IN_DETAIL,
)
def sharp_reduction(case: Case, c: Rational = 1) -> Relations:
    """With an α-competitive Linear, the sample rate 1/3 and p = 1/(6α), the reduction is
    9α(3α + 1)-competitive. Any other rate and p give the share of 4.10/sharp with q = 1."""
    for linear in worst_linears(at_rate(case, THIRD), ANY):
        α = linear.α
        value = linear.online_value(1 / (6 * α))
        yield at_least(value, c * case.opt / (9 * α * (3 * α + 1)), Linear=linear)
    yield from with_any_rate(case, ANY)


# The proof for every n. The *floor* is γ · w(OPT_w(N)) − q · (w(N) − f_w(N)), where γ and q come
# from Linear's promise. The output lies above it on one input, also behind Algorithm 10, and so in
# the mean. Proposition 4.10 then bounds the floor by the optimum.


@lemma
def _is_above_the_floor(
    proof: Proof, promises: Promises, mean: OverSets, A: Set, N: Set, seen: Set, w: Weights
) -> None:
    """On one input, the output is worth its weight less its excess, and the promise bounds both."""
    Q, x, numbers = on_one_input(proof, promises, mean, A, N, seen, w)
    (γ, q), here = promises.floor, (mean, A, N, seen, w)
    value, best, spare = Q(within(N, f)), heaviest(N, w), excess(w, N)
    both = proof.show(goal := value >= γ * best - q * spare, value >= 0)
    proof.use(output_is_worth_its_weight(A, Q, N, w))

    if Promise.K_SETS in promises.kept and not promises.union:
        # Lemma 4.15: k times the output is worth the union.
        seeds = mean_under(Ω, x.law(π))
        proof.use(a_law_has_a_mean(Ω, x.law(π)), size_counts(I))
        proof.use(proof.have(outputs_one_of_the_sets(Q, x))(within(N, f)))
        proof.use(sets_outweigh_their_union(Ω, seeds, I, lambda s, i: x.sets(s)(i), N))
        of_the_union = _is_above_the_floor(Promises(promises.kept, union=True), *here)
        scaled = proof.have(k * value >= 1 / α * best - spare, by=[of_the_union])
        proof.know(algebra(goal, scaled, numbers))
        why = "Q is worth 1/k of the union of the k sets (Lemma 4.15), which is α-competitive"
    elif Promise.OPTIMUM in promises.kept:
        optimum = random_optimum(proof, x, N)
        other = optimum(within(N, lambda S: total(S, w)))
        proof.use(values_keep_up(N, A, Q, optimum, w, γ))
        proof.use(algebra(all_of(0 <= γ, γ <= 1), numbers))
        add_up(proof, goal, (1, value >= γ * (other - spare)), (γ, other >= best), signs=numbers)
        why = "each element brings Q its gain under f_w with 1/α of its chance in the optimum"
    elif Promise.VARYING in promises.kept:
        # The floor is b times one number. If that is negative, the output is still not.
        b = linears.b(*x)
        proof.use(algebra(γ > 0, numbers), rare_output_has_little_excess(A, Q, N, w, b))
        facts = proof.have(value >= b * best - b * spare, value >= 0, b >= γ, γ > 0)
        proof.know(algebra(goal, facts))
        why = "Q has the share b of the best weight, and at most the share b of the excess of N"
    else:
        proof.use(weighs_its_share(promises, *here), has_its_excess(promises, *here))
        source = "Corollary 4.13" if Promise.RARE in promises.kept else "Observation 4.11"
        why = f"the promise bounds the weight (Observation 4.7), and {source} the excess"
    proof.cite(
        "Fix the candidates N and their weights w. A set is worth at least its weight less its "
        f"excess w − f_w (Property 2.1), and never less than 0. Here {why}.",
        proof.have(both),
    )


@lemma
def _wrapped_is_above_the_floor(
    proof: Proof, linear: Linear, wrapper: Machine, A: Set, N: Set, w: Weights
) -> None:
    """Behind Algorithm 10, Linear is offered all of E, so its promise there is enough."""
    proof.assume(facing(A, N, w))
    alike = wrapped_output_is_alike(LINEAR, A, N, w, f)
    value, (γ, q) = choice(wrapper, size(E), E - A, A, w)(within(N, f)), linear.floor
    goal = proof.show(value >= γ * heaviest(N, w) - q * excess(w, N), value >= 0)
    on_E = linear.by(_is_above_the_floor, E, N, zero_on(E - A, w))
    proof.use(on_E, padded_input(A, N, w))
    proof.step(
        "Behind Algorithm 10, Linear is offered all of E, with the weight 0 outside the set A that "
        "arrives. So its promise on E is enough (Proposition 3.2).",
        proof.have(goal, by=[alike]),
    )


@read_once
def mean_floor(algorithm: Algorithm, linear: Linear) -> Theorem:
    """What holds on every input holds in the mean: of Simulated, or of Online."""
    by, (γ, q) = partial(linear.by, _is_above_the_floor), linear.floor
    if linear.machine is None:
        bound = partial(on_average, algorithm, of_output(linear, value_of), by=by)
    elif linear.selector is WRAPPED:
        by = partial(_wrapped_is_above_the_floor, linear, in_online(WRAPPED))
        bound = partial(online_on_average, algorithm, in_online(WRAPPED), by=by)
    else:
        bound = partial(online_on_average, algorithm, linear.machine, by=by)
    above, positive = bound((γ, heaviest_in_N), (-q, excess_of_N)), bound()
    value = above.goal.args[0]
    floor_in_the_mean = γ * algorithm.mean(heaviest_in_N) - q * algorithm.mean(excess_of_N)
    above = notes.step(
        "Take the mean of that bound over the runs of Simulated. The right side is the floor.",
        algebra(value >= floor_in_the_mean, above),
    )
    return algebra(all_of(value >= floor(algorithm, γ, 0, q), value >= 0), above, positive)


def by_the_chain(piece: Piece, linear: Linear) -> Theorem:
    γ, q = linear.floor
    return above_the_floor(piece, γ, 0, q, piece.here(mean_floor(piece.algorithm, linear)))


@proof_of(reduction, sharp_reduction)
@piece_by_piece
def from_the_promise(piece: Piece) -> Theorem:
    """Linear's promise puts a floor under the output, in terms of the candidates N and their
    weights. The lemmas of Section 4 bound that floor by the value of M, and so by the optimum."""
    return by_the_chain(piece, piece.linear)


BARE_FORM = bare_form("1.1/bare", reduction, sharp_reduction)

SLIP_OF_NOTATION = Note(
    "notation", "After the proof of Theorem 1.1", "“Minimizer” and “minimizing” mean the maximiser."
)


# The same proof for a Linear whose code is read, and whose promise is proved.


class KnownLinear:
    """A machine that runs bare, and its promises. The keywords are α, and q, the law ν of the
    random optimum or the share b, as the promises need them."""

    def __init__(self, machine: Machine, promises: Sequence[Promise], **values: Like) -> None:
        self.machine, self.promises = machine, Promises(tuple(promises))
        self.values: dict[Term, Like] = {getattr(linears, k): x for k, x in values.items()}

    @property
    def promise(self) -> Term:
        """On every subset of E and for all non-negative weights, it keeps them all."""
        choice = bare(self.machine).on
        return with_values(self.values, on_every_input(lambda x: self.promises.hold(choice(x), x)))


def earns(
    goal: Term,
    monotone: bool,
    linear: KnownLinear,
    kept: Theorem,
    *numbers: Theorem,
    chain: Callable[[Piece, Linear], Theorem] = by_the_chain,
) -> Theorem:
    """The goal says that Online's mean value, with this Linear, is at least a share of f(OPT).

    `kept` proves `linear.promise`, and `numbers` are facts about symbols such as e. The share may
    be up to that of 4.10/sharp or A.6/sharp, or up to what another `chain` gives.
    """
    in_range = algebra(with_values(linear.values, linear.promises.numbers), *numbers)
    selector, premises = bare(linear.machine), (R_IS_A_CHANCE,) * (r in goal.free)
    known = Linear(selector, linear.promises, in_range, [kept], linear.machine, linear.values)
    piece = Piece("the reduction", simulated(monotone), goal, premises, numbers)
    return chain(piece, known)
