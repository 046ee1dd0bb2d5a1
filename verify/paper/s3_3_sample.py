"""Observation 3.3: Online's sample holds each element independently."""

from __future__ import annotations

from fractions import Fraction

from smsp_ref.chance import HALF

from ..language.case import Case
from ..language.claim import Twin
from ..language.relations import Relation, Relations, same_law
from ..language.sizes import STREAMS
from ..language.streams import each_form, online_samples, samples
from ..laws.walk import law_of, merged
from ..proving.facts.machine_loops import Machine, Stream, online_stream
from ..proving.facts.machines import choice_mean, for_a_random_linear, for_any_machine
from ..proving.facts.subset_sums import sample_of_a_constant, subset_sums_agree
from ..proving.loops import greedy_loop
from ..proving.pieces import at_half
from ..proving.tactics import Proof, SetFunction
from ..trusted.kernel import Theorem
from ..trusted.meanings.linears import BARE, WRAPPED, in_online
from ..trusted.notions import E, sampled, size
from ..trusted.programs.reduction import result_sort
from ..trusted.terms import SET, Term, term, variable
from .define import Also, claim, near_miss_of, proof_of
from .s3_equivalence_online_proof import online_given_L_and_F, outcome_of


@claim(
    "3.3",
    "Observation",
    twin=Twin("each element is in L with chance 1/3", rate=Fraction(1, 3)),
    note="every arrival order and coin",
    also=[Also("for Algorithm 3, with chance p", monotone=True)],
    sizes=STREAMS,
)
def each_element_is_sampled_independently(case: Case, rate: Fraction = HALF) -> Relations:
    """Online's sample L holds each element with probability 1/2, independently."""
    for form in each_form(case):
        yield same_law(online_samples(form), samples(case, case.p if case.monotone else rate))


@near_miss_of(each_element_is_sampled_independently)
def the_size_is_uniform(case: Case) -> Relation:
    """Every size of L is equally likely."""
    sizes = merged((len(L), chance) for L, chance in online_samples(case).items())
    return same_law(sizes, law_of(lambda chance: chance.below(case.n + 1)))


@proof_of(each_element_is_sampled_independently)
def by_the_learning_phase(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    """Given its size, a sample is a uniformly random set, and so is a prefix of the arrivals."""

    def in_both_forms(g: Term) -> list[Theorem]:
        machines = map(in_online, (WRAPPED, BARE))
        return at_half(
            *(_sample_is_a_product(x, online_stream(x.sorts, monotone), g) for x in machines)
        )

    return for_a_random_linear(proof.establish(statement, in_both_forms))


@for_any_machine
def _sample_is_a_product(proof: Proof, machine: Machine, stream: Stream, g: SetFunction) -> None:
    """Nothing changes L after the learning phase, so a function of L has the mean of a sample."""
    proof.is_key_to("3.3")
    greedy, rate, keep = greedy_loop(), stream.rate, stream.keep
    h = term(lambda L, *_: g(L), result_sort(machine.sorts))
    goal = proof.show(stream.mean(h) == sampled(E, rate, g))
    both = online_given_L_and_F(machine, stream, h).goal.args[1]
    L = variable("L", SET)
    meaning = "the mean of g(L) over a run of Online"
    any_g = variable("g", g.sort)
    online = stream.mean(lambda L, *_: any_g(L))
    proof.let("𝔼_{{Online}}[{g:L}]", online, meaning, any_g, is_defined_in_words=True)
    meaning = "the mean of g over the rest of the run, once the sample is L"
    proof.let("later({L})", both.args[4](L), meaning, L, is_defined_in_words=True)
    proof.step(
        "X is the size of a sample, and the first X arrivals are a uniformly random set of that "
        "size. So the learning phase ends with a sample L.",
        online_given_L_and_F(machine, stream, h),
    )

    def given_L(L: Term) -> None:
        def given_F(F: Term) -> None:
            *_, A, w = outcome_of(greedy, L, F)
            Q = choice_mean(machine, size(E), E - A, A, w)
            Q.equals(proof, lambda _: g(E - A), plus=g(L))

        proof.apply(sample_of_a_constant(E, keep, both.args[4](L).args[4], g(L)), given_F)

    proof.apply(subset_sums_agree(E, rate, 1 - rate, both.args[4], g), given_L)
    proof.step("Nothing changes L after that.", proof.have(goal))
