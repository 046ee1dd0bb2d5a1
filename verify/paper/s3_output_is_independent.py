"""The output of Online is independent. Section 3 takes that for granted."""

from __future__ import annotations

from operator import eq

from ..language.case import Case
from ..language.claim import Twin
from ..language.promises import Promise
from ..language.relations import Relations, equal
from ..language.sizes import PRODUCTS
from ..language.streams import each_independent_linear
from ..proving.facts.algorithms import simulated
from ..proving.facts.machine_loops import Machine
from ..proving.facts.machines import choice, choice_mean, for_a_random_linear, for_any_machine
from ..proving.facts.matroids import subsets_are_independent
from ..proving.facts.outcomes import outcomes
from ..proving.facts.promises import facing
from ..proving.facts.selections import within
from ..proving.pieces import as_printed
from ..proving.tactics import Proof, Set, Weights, lemma
from ..trusted.kernel import Theorem
from ..trusted.meanings.algorithm_10 import zero_on
from ..trusted.meanings.linears import BARE, LINEAR, WRAPPED, Selector, in_online
from ..trusted.notions import E, independent, indicator, size
from ..trusted.terms import NOTHING, Term
from .define import Also, claim, proof_of
from .s3_2_and_D2_partial_msp import padded_input, wrapped_output_is_alike
from .s3_equivalence_online_proof import linears_run
from .s3_equivalence_proof import as_simulated, whole_is_at_least


@claim(
    "output-independent",
    "Claim",
    twin=Twin("Linear need not keep its own set independent", careful=False),
    uses=["equivalence", "3.2"],
    note="every arrival order and coin, with a Linear that takes whatever fits",
    also=[Also("the same for Algorithm 3", monotone=True)],
    sizes=PRODUCTS,
)
def output_is_independent(case: Case, careful: bool = True) -> Relations:
    """If Linear keeps its own set independent, then so does Online, whether it runs Linear bare or
    behind Algorithm 10. So does its monotone form."""
    for linear in each_independent_linear(case, careful):
        yield equal(linear.chance(case.independent), 1, Linear=linear.name)


def _is_independent(S: Term) -> Term:
    return indicator(independent(S))


@for_any_machine
def _stays_independent_within_N(
    proof: Proof, machine: Machine, L: Set, A: Set, N: Set, w: Weights
) -> None:
    """A subset of an independent set is independent."""
    Q, of_output = choice_mean(machine, size(E), L, A, w), within(N, _is_independent)
    proof.assume(Q(_is_independent) == 1)
    proof.show(Q(of_output) == 1)
    Q.keeps_order(proof, of_output, _is_independent, lambda S: [subsets_are_independent(S & N, S)])
    Q.at_most(proof, of_output, 1)


@lemma
def _on_one_input(
    proof: Proof, selector: Selector, machine: Machine, A: Set, N: Set, w: Weights
) -> None:
    """On each input that the reduction makes, what Linear takes of N is independent."""
    promise = proof.assume(selector.keeps(Promise.INDEPENDENT))
    proof.assume(facing(A, N, w))
    proof.show(choice(machine, size(E), E - A, A, w)(within(N, _is_independent)) == 1)
    if selector is WRAPPED:
        padded = zero_on(E - A, w)
        proof.use(wrapped_output_is_alike(LINEAR, A, N, w, _is_independent), padded_input(A, N, w))
        proof.use(promise(padded), _stays_independent_within_N(LINEAR, NOTHING, E, N, padded))
    else:
        proof.use(promise(A, N, w), _stays_independent_within_N(machine, E - A, A, N, w))


def online_stays_independent(selector: Selector, machine: Machine, monotone: bool) -> Theorem:
    """If the selector keeps its promise of independence, then so does Online, at the rate r and p,
    with chance 1. The machine is what Online runs."""

    def of_the_output(L: Term, M: Term, N: Term, output: Term, *state: Term) -> Term:
        return _is_independent(output)

    def one(*_: Term) -> int:
        return 1

    algorithm, proof = simulated(monotone), Proof("the output is independent")
    online = proof.know(as_simulated(machine, algorithm, of_the_output)).goal.args[0]
    with proof.given(selector.keeps(Promise.INDEPENDENT)):
        outcomes(algorithm).equals(proof, one, plus=1)
        always = whole_is_at_least(algorithm, eq, linears_run(machine, of_the_output), one)
        proof.apply(always, lambda M, N, A, w: [_on_one_input(selector, machine, A, N, w)])
        proof.step(
            f"Let Linear run {'behind Algorithm 10' if selector is WRAPPED else 'bare'}. On every "
            "outcome of Simulated, Q ∩ N is independent with chance 1, and so it is in Online.",
            proof.have(online == 1),
        )
    return proof.last_block


@proof_of(output_is_independent)
def through_simulated(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    """Online has the law of Simulated, whose output Q ∩ N is a subset of Linear's own set Q."""
    forms = [online_stays_independent(x, in_online(x), monotone) for x in (WRAPPED, BARE)]
    return for_a_random_linear(as_printed(proof, statement, *forms))
