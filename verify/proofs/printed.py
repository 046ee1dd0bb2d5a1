"""From the general lemmas to the statements that the paper's claims make, by claim id."""

from __future__ import annotations

from collections.abc import Callable
from operator import eq, le

from smsp_ref.chance import HALF

from ..language.claim import Claim, Twin
from ..paper import s1_4_rare_picks_partition_proof as partition_ratio
from ..paper import s1_theorems_proof as theorems
from ..paper import s3_equivalence_proof as equivalence
from ..paper import sB_1_2_4_algorithm_5_proof as partitions
from ..paper import sC_1_3_4_coupled_runs_proof as coupled_runs
from ..paper import sC_2_no_trace_proof as coupling
from ..paper import sD_1_2_wrapper_proof as wrapper
from ..paper import sD_3_4_exchanges_proof as exchanges
from ..proving.attempt import Argument, Open, Proved, attempt
from ..proving.facts import convolution, counting, matroids, random_subsets
from ..proving.facts.algorithms import greedy, p_is_a_chance, simulated
from ..proving.facts.matroids import (
    f_is_non_negative,
    f_is_submodular,
    optimum,
    optimum_is_attained,
)
from ..proving.tactics import Hint, Proof, parts_of
from ..trusted.kernel import Theorem, discharge, generalise
from ..trusted.meanings import linears
from ..trusted.meanings.counting import IS_EXP, exp
from ..trusted.notions import E, f, p
from ..trusted.programs.loops import QUANTITY, R_IS_A_CHANCE, greedy_loop, r
from ..trusted.programs.partitions import IS_UNITARY_PARTITION, algorithm_5
from ..trusted.programs.streams import online_stream
from ..trusted.programs.wrapper import algorithm_10
from ..trusted.terms import ELEMENT, NOTHING, Term, bind, some
from . import first_stage, heavy_set, second_stage, tightness

ARGUMENTS: dict[str, Argument] = {**theorems.ARGUMENTS}


def prove(claim: Claim, twin: Twin | None = None) -> Proved | Open:
    """Try a claim's argument on its own statement, or on that of a false twin."""
    parts = [part.twinned(twin) if twin else part for part in claim.stated_parts]
    assert claim.argument
    return attempt(claim.id, parts, claim.argument)


def _proves(*ids: str) -> Callable[[Argument], Argument]:
    def note(argument: Argument) -> Argument:
        ARGUMENTS.update(dict.fromkeys(ids, argument))
        return argument

    return note


@_proves("2.1")
def _below_f(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    return proof.establish(
        statement,
        lambda w: [convolution.f_w_of_nothing(w)],
        lambda w, S: [convolution.f_w_is_below_f(w, S)],
    )


@_proves("2.2")
def _like_f(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    return proof.establish(
        statement,
        lambda w, S: [convolution.f_w_is_non_negative(w, S)],
        lambda w, S, u: [convolution.f_w_is_monotone(w, S, u)],
        lambda w, S, a, b: [convolution.f_w_is_submodular(w, S + a, S + b)],
    )


@_proves("4.11")
def _excess(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    return proof.establish(statement, lambda w, S, u: [convolution.f_w_gains_at_most_w(w, S, u)])


@_proves("4.15")
def _unions(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    return proof.establish(statement, lambda I, S: [matroids.parts_outweigh_their_union(I, S)])


def _under_a_law(
    proof: Proof, A: Term, law: Term, lemma: Callable[..., Theorem], *rest: Term
) -> list[Theorem]:
    chances, mean = proof.latest, random_subsets.mean_under(A, law)
    proof.have(random_subsets.is_mean(mean, A), by=[random_subsets.a_law_has_a_mean(A, law)])
    theorem = lemma(A, mean, *rest)
    proof.apply(theorem, lambda S: [f_is_non_negative(S)], lambda u: [chances(u)])
    return [theorem]


@_proves("2.3")
def _equal_chances(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    proof.know(f_is_submodular)
    lemma = random_subsets.sampling_keeps_its_share
    return proof.establish(statement, lambda A, law, q: _under_a_law(proof, A, law, lemma, f, q, q))


@_proves("2.4")
def _little_harm(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    proof.know(f_is_submodular)
    lemma = random_subsets.rare_elements_do_little_harm
    return proof.establish(statement, lambda law, q: _under_a_law(proof, E, law, lemma, f, q))


@_proves("4.12")
def _little_gain(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    lemma = random_subsets.rare_elements_bring_little
    return proof.establish(statement, lambda g, A, law, q: _under_a_law(proof, A, law, lemma, g, q))


def _at_half(*theorems: Theorem) -> list[Theorem]:
    return [generalise([r], discharge(R_IS_A_CHANCE, x))(HALF) for x in theorems]


def _as_printed(proof: Proof, statement: Term, *theorems: Theorem) -> Theorem:
    """Conclude from theorems for every sample rate r, at r = 1/2."""
    optimum_facts = [optimum_is_attained(E, f), f_is_non_negative(optimum(E, f))]
    if first_stage.OPT in set(parts_of([statement])):
        proof.have(first_stage.OPT >= 0, by=optimum_facts)
    return proof.calculate(statement, by=[*_at_half(*theorems), p_is_a_chance])


@_proves("4.1")
def _weights_add_up(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    held = [x for x in parts_of([statement]) if x.sort == QUANTITY]
    runs = [first_stage.WeightsAddUp(simulated(monotone), x).bound(Proof("4.1")) for x in held]
    return _as_printed(proof, statement, *runs)


@_proves("4.2")
def _greedy(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    proof.know(first_stage.greedy_is_independent(greedy()))
    return proof.establish(statement, lambda C: [first_stage.M_keeps_up(greedy(), C, HALF)])


@_proves("4.3")
def _greedy_on_a_sample(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    same_law = coupling.M_is_greedy_on_a_sample(simulated(monotone), greedy_loop(), f)
    return _as_printed(
        proof, statement, same_law, first_stage.M_is_a_share(simulated(monotone), HALF)
    )


@_proves("4.4")
def _value_of_M(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    return _as_printed(proof, statement, first_stage.M_is_a_share(simulated(monotone), HALF))


@_proves("A.1")
def _monotone_value_of_M(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    theorem = first_stage.monotone_M_is_a_share(simulated(monotone), p / 2)
    return _as_printed(proof, statement, theorem)


@_proves("4.5", "A.2")
def _weight_of_N(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    return _as_printed(proof, statement, second_stage.weights_balance(simulated(monotone)))


@_proves("4.6")
def _value_of_N(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    theorem = second_stage.N_is_a_share(simulated(monotone), greedy_loop())
    return _as_printed(proof, statement, theorem)


@_proves("A.3")
def _monotone_value_of_N(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    return _as_printed(proof, statement, second_stage.monotone_N_is_a_share(simulated(monotone)))


@_proves("4.8", "A.4")
def _heavy_set(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    return _as_printed(proof, statement, heavy_set.N_holds_a_heavy_set(simulated(monotone)))


@_proves("C.2")
def _no_trace(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    def compare_the_two_runs(*variables: Term) -> list[Theorem]:
        runs = [x.args[1:] for x in proof.wanted.args if x.op == "apply" and len(x.args) > 4]
        if len(runs) != 2:
            return []
        (A, _, B, v, *_), (C, _, D, *_) = runs
        v = v if v.sort == ELEMENT else some(A)
        alike = coupling.runs_are_alike(greedy_loop(), E, A, B, C, D, NOTHING, v)
        return [alike, coupling.solution_is_between(greedy_loop(), A, B, NOTHING)]

    return proof.establish(statement, compare_the_two_runs)


@_proves("C.1", "C.3", "C.4")
def _coupled_runs(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    return proof.establish(statement, lambda L, F: coupled_runs.holds_at_the_end(proof, L, F))


@_proves("D.3")
def _extensions(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    lemma = exchanges.extensions_are_no_better
    return proof.establish(statement, lambda first, last: [lemma(greedy_loop(), last)])


@_proves("D.4")
def _losses(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    lemma = exchanges.gains_cover_losses
    return proof.establish(statement, lambda _, C, u, B, v: [lemma(greedy_loop(), C, u, B, v)])


@_proves("D.1")
def _random_order(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    def same_mean(L: Term, w: Term, g: Term) -> list[Theorem]:
        return [wrapper.wrapped_is_alone(algorithm_10(), L, w, lambda Q, history: g(history))]

    return proof.establish(statement, same_mean)


@_proves("D.2", "3.2")
def _partial_msp(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    def of_the_output(L: Term, w: Term, x: Term) -> list[Theorem]:
        if x.sort == ELEMENT:
            return [wrapper.no_chance_grows(algorithm_10(), L, w, x)]
        return [wrapper.wrapped_is_alone(algorithm_10(), L, w, lambda Q, history: x(Q))]

    def of_the_weight(L: Term, w: Term) -> list[Theorem]:
        return [wrapper.keeps_the_weight(algorithm_10(), L, w)]

    return proof.establish(statement, of_the_output, of_the_weight)


@_proves("3.3")
def _sample(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    stream, rate = online_stream(monotone), p if monotone else HALF
    return proof.establish(statement, lambda g: [equivalence.sample_is_a_product(stream, rate, g)])


@_proves("equivalence")
def _same_law(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    def same_mean(h: Term) -> None:
        _as_printed(proof, proof.wanted, equivalence.online_is_simulated(monotone, h))

    return proof.establish(statement, same_mean)


def _with_premises(proof: Proof, statement: Term, *hints: Hint) -> Theorem:
    """The laws of exp and of the classes are hypotheses of the lemmas, and premises here."""
    theorem = proof.establish(statement, *hints)
    for law in (*IS_EXP.args, IS_UNITARY_PARTITION):
        theorem = discharge(law, theorem) if law in theorem.hypotheses else theorem
    return Proof("the premises").have(statement, by=[theorem])


@_proves("B.3")
def _alpha_is_at_most_e(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    return _with_premises(proof, statement, lambda: [counting.the_best_has_1_over_e(E)])


@_proves("B.1")
def _independent_output(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    lemma = partitions.output_is_independent
    return _with_premises(proof, statement, lambda w: [lemma(algorithm_5(), E, w)])


@_proves("B.2")
def _chance_of_the_best(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    lemma = partitions.chance_of_being_taken
    return _with_premises(proof, statement, lambda w, u: [lemma(eq, algorithm_5(), E, u, w)])


@_proves("B.4")
def _chance_of_any(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    lemma = partitions.chance_of_being_taken
    return _with_premises(proof, statement, lambda w, u: [lemma(le, algorithm_5(), E, u, w)])


@_proves("1.4/partition")
def _partition_ratio(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    def with_α_as_e(*_: Term) -> list[Theorem]:
        goal = bind([exp], proof.wanted)(lambda _: linears.α)
        goal = R_IS_A_CHANCE >> goal if r in goal.free else goal
        general = theorems.with_a_varying_share("1.4/partition", monotone, goal)
        return [partition_ratio.kept_by(algorithm_5(), general)]

    return _with_premises(proof, statement, with_α_as_e)


@_proves("4.3/tight")
def _a_quarter_is_tight(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    def means(x: Term) -> list[Theorem]:
        algorithm = simulated(monotone)
        same_law = coupling.M_is_greedy_on_a_sample(algorithm, greedy_loop(), f)
        facts = _at_half(same_law, tightness.M_is_spoiled(algorithm, x))
        return [*facts, tightness.the_optimum_lacks_x(x), p_is_a_chance]

    return proof.establish(
        statement,
        means,
        lambda x, A: [tightness.f_is_of_its_class(x, A, A)],
        lambda x, A, u, v: [tightness.f_is_of_its_class(x, A + u, A + v)],
    )
