"""Online is Simulated, for any machine as Linear.

Given its sample L and its coins F, Online feeds Linear what Algorithm 9 does; and with random L and
F, that is Simulated.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from itertools import product
from operator import eq, ge
from typing import Annotated, TypeAlias

from ..printing.notation import Notion, abbreviation
from ..proving import notes
from ..proving.any_sorts import lemma_on_states, variables_for
from ..proving.argmax import best_is_a_member
from ..proving.facts.algorithms import (
    Algorithm,
    Quantity,
    accepts,
    gains,
    is_monotone,
    next_up,
    simulated,
)
from ..proving.facts.machine_loops import Machine, Stream, finished, online_stream
from ..proving.facts.machines import for_any_machine, offers_agree, start_mean
from ..proving.facts.matroids import f_is_monotone
from ..proving.facts.mean_trees import as_read, induction_over, loop_is_a_mean, trees_agree
from ..proving.facts.means import Mean, Summand, conclusion, follows, operator
from ..proving.facts.promises import facing
from ..proving.facts.subset_sums import sample_splits, samples_combine
from ..proving.facts.sums import Comparison, on_elements
from ..proving.loops import (
    NOW,
    WHOLE_NOW,
    WHOLE_START,
    GreedyLoop,
    Loop,
    Now,
    Whole,
    WholeLoop,
    WholeState,
    coupled_loop,
    greedy_loop,
    whole,
)
from ..proving.tactics import Element, Proof, Real, Set, Weights, lemma, unfolded
from ..trusted.kernel import Theorem, generalise
from ..trusted.meanings.linears import output_value
from ..trusted.notions import SET_FUNCTION, WEIGHTS, E, f, gain, p, sampled, size
from ..trusted.programs.reduction import QUANTITY, WHOLE, simulated_with
from ..trusted.terms import (
    ELEMENT,
    NOTHING,
    REAL,
    SET,
    Like,
    Term,
    all_of,
    bind,
    either,
    forall,
    term,
    variable,
)
from .every_linear import OnInput, on_average
from .s3_equivalence_online_proof import (
    Result,
    linears_run,
    on_both_samples,
    online_given_L_and_F,
    outcome_of,
)
from .sC_1_3_4_coupled_runs import after_a_pass, algorithm_9_unfolds, run_ends_as_online

OfLAndF: TypeAlias = Annotated[Term, (SET, SET, REAL)]
#: A number that depends on the final M, N, N ∪ N_0, w and L.
WholeWithL: TypeAlias = Annotated[Term, (*WHOLE[:-1], SET, REAL)]


# Linear reads only the weights of the elements that it is offered.


def _reads_only_A(V: Term) -> Term:
    def holds(M: Term, N: Term, A: Term, w: Term, x: Term) -> Term:
        return on_elements(A, lambda v: w(v) == x(v)) >> (V(M, N, A, w) == V(M, N, A, x))

    return forall([SET, SET, SET, WEIGHTS, WEIGHTS], holds)


@for_any_machine
def _linear_reads_only_A(
    proof: Proof, machine: Machine, M: Set, N: Set, A: Set, w: Weights, x: Weights, h: Result
) -> None:
    proof.assume(on_elements(A, lambda v: w(v) == x(v)))
    runs = [finished(machine, h, M, N, A, weights) for weights in (w, x)]
    proof.show(runs[0] == runs[1])

    def K(*end: Term) -> Term:
        return h(E - A, M, N, end[-1] & N, *end[:-1])

    start_mean(machine, size(E), E - A).agrees(
        proof,
        runs[0].args[-1],
        runs[1].args[-1],
        lambda *s: [offers_agree(machine, A, s, NOTHING, K, w, x)],
    )


# With random sets L and F, Algorithm 9 is Simulated.

#: Whether the next element lies in L, and whether it lies in F.
_TOSSES = list(product((True, False), repeat=2))


def _two_samples(S: Term, rate: Like, keep: Like, g: Callable[[Term, Term], Term]) -> Term:
    return sampled(S, rate, lambda L: sampled(S, keep, lambda F: g(L, F)))


def _two_coins(rate: Term, keep: Term, sides: Sequence[Term]) -> Term:
    """The mean of the sides, which stand in the order of `_TOSSES`."""
    in_L, outside = (keep * heads + (1 - keep) * tails for heads, tails in (sides[:2], sides[2:]))
    return rate * in_L + (1 - rate) * outside


@lemma
def _two_samples_split(
    proof: Proof, S: Set, rate: Real, keep: Real, g: OfLAndF, u: Element
) -> None:
    """The two coins of one element can be tossed first."""

    def told(A: Term, holds_u: bool) -> Term:
        return A + u if holds_u else A

    def over_F(in_L: bool, in_F: bool) -> Like:
        return lambda L: sampled(S - u, keep, lambda F: g(told(L, in_L), told(F, in_F)))

    def splits_F(in_L: bool) -> None:
        def given(L: Term) -> Like:
            return lambda F: g(told(L, in_L), F)

        tosses = keep, over_F(in_L, True), 1 - keep, over_F(in_L, False)
        mixed = samples_combine(S - u, rate, lambda L: sampled(S, keep, given(L)), *tosses)
        proof.apply(mixed, lambda L: [sample_splits(S, keep, given(L), u)])

    proof.assume(S.has(u))
    both = _two_samples(S, rate, keep, g)
    sides = [sampled(S - u, rate, over_F(*tosses)) for tosses in _TOSSES]
    proof.show(both == _two_coins(rate, keep, sides))
    proof.use(sample_splits(S, rate, both.args[4], u))
    for in_L in (True, False):
        splits_F(in_L)


@lemma_on_states
def _reads_only_the_rest(
    proof: Proof, run: WholeLoop, now: Now, V: Whole, L: Set, F: Set, L2: Set, F2: Set
) -> None:
    """The rest of a run of Algorithm 9 depends only on which unprocessed elements lie in L and in
    F."""
    proof.assume((L & now.rest == L2 & now.rest) & (F & now.rest == F2 & now.rest))
    proof.show(run(V, now, L, F) == run(V, now, L2, F2))
    one, other = (algorithm_9_unfolds(run, now, V, *sets) for sets in ((L, F), (L2, F2)))
    later = induction_over(proof, run(V, now, L, F))(one.goal.args[1].args[1])
    proof.use(one, other, *later, best_is_a_member(now.rest, gains(now.M)))


def _with_random_sets(run: WholeLoop, V: Term, now: WholeState, rate: Like, keep: Like) -> Term:
    """The mean of Algorithm 9, if L and F are samples of the rest at these rates."""
    return _two_samples(now.rest, rate, keep, lambda L, F: run(V, now, L, F))


@lemma_on_states
def _two_coins_come_first(
    proof: Proof, run: WholeLoop, now: Now, V: Whole, rate: Real, keep: Real
) -> None:
    """Toss for u ∈ L and for u ∈ F when u is processed. No later step asks about u."""
    u = next_up(now.rest, now.M)
    proof.assume(now.rest.has(u))
    states = [after_a_pass(now, accepts(u, now.M), *tosses) for tosses in _TOSSES]
    means = [_with_random_sets(run, V, state, rate, keep) for state in states]
    mixed = _two_coins(rate, keep, means)
    goal = proof.show(_with_random_sets(run, V, now, rate, keep) == mixed)

    def one_pass(before: Term, after: Term) -> list[Theorem]:
        told, later = run.parameters_in(before), WholeState(*after.args[1:6])
        ignores_u = _reads_only_the_rest(run, later, V, *told, *run.parameters_in(after))
        return [algorithm_9_unfolds(run, now, V, *told), ignores_u]

    split = _two_samples_split(now.rest, rate, keep, lambda L, F: run(V, now, L, F), u)
    trees_agree(proof, *goal.args, why=one_pass, after=[proof.have(split.goal.args[1], by=[split])])


@lemma_on_states
def _simulated_is_coupled(
    proof: Proof, algorithm: Algorithm, run: WholeLoop, now: Now, V: Whole
) -> None:
    """Simulated is Algorithm 9 with random sets L and F: its coins can be tossed in advance."""
    u, rates = algorithm.loop.u, (algorithm.a, _keeping_chance(algorithm))
    simulated, accepted = partial(whole(algorithm.loop), V), accepts(u, now.M)
    proof.names[u], coupled = "u", _with_random_sets(run, V, now, *rates)
    goal = proof.show(simulated(now) == coupled)
    hypothesis = induction_over(proof, simulated(now))
    proof.have(
        now.rest.has(u) == (now.rest != NOTHING), by=[best_is_a_member(now.rest, gains(now.M))]
    )
    if is_monotone(algorithm):
        proof.have(gain(f, u, now.M) >= 0, by=[f_is_monotone(now.M, now.M + u)])
    with proof.given(now.rest == NOTHING, case="at the end"):
        ends = [simulated(now), coupled, coupled.args[4](NOTHING), run(V, now, NOTHING, NOTHING)]
        proof.have(goal, by=map(unfolded, ends))
    for is_accepted, test in ((True, accepted), (False, ~accepted)):
        with proof.given(
            now.rest.has(u), test, case=f"{algorithm.loop.name}, if {proof.shown(test)}"
        ):
            means = [simulated(after_a_pass(now, is_accepted, *tosses)) for tosses in _TOSSES]
            mixed = _two_coins(*rates, means)
            proof.calculate(simulated(now) == mixed, by=[unfolded(simulated(now))])
            proof.have(goal, by=[*hypothesis(*means), _two_coins_come_first(run, now, V, *rates)])


def _keeping_chance(algorithm: Algorithm) -> Term:
    """The rate of F: p, but the monotone form keeps every candidate."""
    return term(1) if is_monotone(algorithm) else p


@lemma
def _samples_give_simulated(
    proof: Proof, algorithm: Algorithm, greedy: GreedyLoop, run: WholeLoop, V: Whole
) -> None:
    """Given L and F, Algorithm 9 ends with Online's sets and weights (C.1, C.3 and C.4). With
    random L and F, it is Simulated."""
    rates, only_A = (algorithm.a, _keeping_chance(algorithm)), proof.assume(_reads_only_A(V))
    online = on_both_samples(V, greedy, *rates)
    proof.show(online == whole(algorithm.loop)(V, WHOLE_START))

    def given_L_and_F(in_online: Term, in_algorithm_9: Term) -> None:
        *sets, x = in_online.args[1:]
        ends = run_ends_as_online(greedy, run, V, *run.parameters_in(in_algorithm_9), in_online)
        proof.apply(ends, lambda w: [only_A(*sets, w, x)])

    trees_agree(proof, online, _with_random_sets(run, V, WHOLE_START, *rates), why=given_L_and_F)
    proof.use(_simulated_is_coupled(algorithm, run, WHOLE_START, V))


# The two halves together.


def _over_the_loop(algorithm: Algorithm) -> Notion:
    V, form = variable("V", WHOLE), "𝔼_{{Simulated's loop}}[{V:M,N,A,w}]"
    meaning = "the mean over the loop of Simulated; Linear will be offered A = N ∪ N_0"
    notes.DEFINED_IN_WORDS.add((form, meaning))
    return abbreviation("", form, meaning, [V], whole(algorithm.loop)(V, WHOLE_START))


def _name_the_runs(proof: Proof, online: Term, V: Term, keep: Term) -> None:
    L, F, M, N, A = (variable(letter, SET) for letter in "LFMNA")
    g, w = variable("g", SET_FUNCTION), variable("w", WEIGHTS)
    let = partial(proof.let, is_defined_in_words=True)
    meaning = "the mean over a run of Online of any h(L, M, N, output, Linear's last state)"
    let("𝔼_{{Online}}[h]", online, meaning)
    meaning = "the mean of h, if Linear is offered A with the weights w in a uniformly random order"
    let("run({M}, {N}, {A}, {w})", V(M, N, A, w), meaning, M, N, A, w)
    meaning = (
        "the mean of h, if M is Greedy(L), N holds the elements of F ∖ L that Greedy accepts on "
        "top of M, and Linear is offered E ∖ L with Online's weights"
    )
    let("run({L}, {F})", V(*outcome_of(greedy_loop(), L, F)), meaning, L, F)
    meaning = "the mean over the set F of the elements whose coin comes up"
    let("𝔼_F[{g:F}]", sampled(E, keep, g), meaning, g)


@for_any_machine
def _same_mean(
    proof: Proof, machine: Machine, stream: Stream, algorithm: Algorithm, h: Result
) -> None:
    """Online and Simulated give the same mean to any function of L, M, N, the output and Linear's
    last state."""
    proof.is_key_to("equivalence")
    V = linears_run(machine, h)
    online = stream.mean(h)
    goal = proof.show(online == whole(algorithm.loop)(V, WHOLE_START))
    _name_the_runs(proof, online, V, stream.keep)
    proof.notions.append(_over_the_loop(algorithm))
    first = proof.step(
        "The first X arrivals are a sample L. Let F hold the later elements whose coin comes up. "
        "Given L and F, Online feeds Linear known weights in a uniformly random order.",
        online_given_L_and_F(machine, stream, h),
    )
    outcome = variables_for((SET, SET, SET, WEIGHTS, WEIGHTS))
    only_A = generalise(outcome, _linear_reads_only_A(machine, *outcome, h))
    second = proof.cite(
        "Given L and F, Algorithm 9 builds the same M, N and weights (C.1, C.3 and C.4). Tossing "
        "for L and F only when an element is processed turns it into Simulated.",
        conclusion(_samples_give_simulated(algorithm, greedy_loop(), coupled_loop(), V), only_A),
    )
    proof.know(follows(goal, first, second))


def online_is_simulated(machine: Machine, monotone: bool, h: Like) -> Theorem:
    """Any function of L, M, N, the output and Linear's last state has the same mean under both."""
    return _same_mean(machine, online_stream(machine.sorts, monotone), simulated(monotone), h)


@lemma_on_states
def _L_is_what_linear_misses(
    proof: Proof, with_L: Term, run: WholeLoop, now: Now, L: Set, K: WholeWithL, V: Whole
) -> None:
    """Simulated puts each element into L or into A = N ∪ N_0, so a proof need not keep L."""

    def same_end(M: Term, N: Term, A: Term, w: Term) -> Term:
        return all_of(N <= A, A <= E) >> (K(M, N, A, w, E - A) == V(M, N, A, w))

    ends = proof.assume(forall(WHOLE[:-1], same_end))
    proof.assume(
        all_of(now.N <= now.A, now.A <= E, now.rest <= E - now.A, L == E - now.A - now.rest)
    )
    _in_lockstep(proof, with_L(*now, L, K), run(V, now), ends(*now[1:]))


def _in_lockstep(proof: Proof, mean: Term, other: Term, *facts: Theorem) -> None:
    """The body of a lemma that two forms of Simulated's loop give the same mean."""
    proof.show(mean == other)
    proof.use(best_is_a_member(WHOLE_NOW.rest, gains(WHOLE_NOW.M)), *facts)
    rounds = [as_read(mean), as_read(other)]
    trees_agree(proof, mean, other, why=induction_over(proof, mean), after=rounds)


def as_the_whole_loop(algorithm: Algorithm, mean: Term, V: Like) -> Theorem:
    """A mean over all of Simulated, as it is read, is that of V(M, N, A, w) over its loop, if what
    follows the loop is V wherever L = E ∖ A."""
    loop, *_, K = mean.args[:8]
    state, run = variables_for(loop.sort[:7]), whole(algorithm.loop)
    with_L, proof = bind(state, loop(*state, *mean.args[8:])), Proof("the end of Simulated")
    proof.apply(_L_is_what_linear_misses(with_L, run, WHOLE_START, NOTHING, K, V))
    return proof.have(mean == run(V, WHOLE_START))


def simulated_is_whole(machine: Machine, monotone: bool, h: Like) -> Theorem:
    """All of Simulated is its loop, and then Linear's run on the outcome."""
    mean = simulated_with(machine, monotone).term(h)
    return as_the_whole_loop(simulated(monotone), mean, linears_run(machine, h))


# What holds of Linear's run on every outcome of Simulated holds of Online in the mean.


def _on_every_outcome(holds: Callable[..., Term]) -> Term:
    """For all M, N, A and w with which the loop can end."""
    return forall(
        WHOLE[:-1], lambda M, N, A, w: facing(A, N, w) >> ((M <= E - A) >> holds(M, N, A, w))
    )


@lemma_on_states
def _ends_soundly(proof: Proof, algorithm: Algorithm, now: Now) -> None:
    """Only the candidates get a weight, and that is not negative."""

    def is_sound(M: Term, N: Term, A: Term, w: Term) -> list[Term]:
        weights = forall([ELEMENT], lambda v: either((A - N).has(v), w(v) == 0, w(v) >= 0))
        return [all_of(N <= A, A <= E, M <= E - A), weights]

    def with_one_more(*_: Term) -> list[Theorem]:
        is_on_weights = proof.wanted.op == "forall"
        return [proof.establish(proof.wanted, lambda v: [weights(v)])] if is_on_weights else []

    _, weights = map(proof.assume, is_sound(*now[1:]))
    proof.assume(now.rest <= E - (now.A | now.M))
    proof.use(best_is_a_member(now.rest, gains(now.M)), *algorithm.facts)
    mean = operator(WHOLE[:-1], lambda V: whole(algorithm.loop)(V, now))
    loop_is_a_mean(proof, mean, lambda *end: all_of(*is_sound(*end)), why=with_one_more)


def _without_A(k: Term) -> Like:
    return lambda M, N, A, w: k(M, N, w)


@lemma_on_states
def _forgets_N_0(proof: Proof, loop: Loop, now: Now, k: Quantity) -> None:
    """The loop never reads N_0."""
    _in_lockstep(proof, whole(loop)(_without_A(k), now), loop.mean(k, NOW))


@lemma
def whole_is_at_least(
    proof: Proof, algorithm: Algorithm, compare: Comparison, V: Whole, k: Quantity
) -> None:
    """What holds on every outcome holds in the mean. `compare` is `ge` or `eq`."""
    always = proof.assume(_on_every_outcome(lambda M, N, A, w: compare(V(M, N, A, w), k(M, N, w))))
    proof.show(compare(whole(algorithm.loop)(V, WHOLE_START), algorithm.mean(k)))

    def on_an_outcome(M: Term, N: Term, A: Term, w: Term) -> None:
        weights = proof.have(proof.latest.goal.args[1])
        proof.establish(facing(A, N, w), lambda v: [weights(v)])
        proof.use(always(M, N, A, w))

    mean = Mean(proof.apply(_ends_soundly(algorithm, WHOLE_START)))
    (mean.agrees if compare is eq else mean.keeps_order)(proof, V, _without_A(k), on_an_outcome)
    proof.use(_forgets_N_0(algorithm.loop, WHOLE_START, k))


def as_simulated(machine: Machine, algorithm: Algorithm, h: Like) -> Theorem:
    """The equivalence, as a step of another proof."""
    return notes.cite(
        "Online makes the same inputs for Linear as Simulated does, and has the same output.",
        notes.key_lemma("equivalence", online_is_simulated(machine, is_monotone(algorithm), h)),
        [_over_the_loop(algorithm)],
    )


def online_on_average(
    algorithm: Algorithm, machine: Machine, *summands: Summand, by: OnInput
) -> Theorem:
    """The value of Online's output is at least the sum in the mean, as that of Linear's output is
    by a lemma on one input."""
    proof, V = Proof("from Simulated to Online"), linears_run(machine, output_value)
    least = term(lambda *o: sum(x * term(h, QUANTITY)(*o) for x, h in summands), QUANTITY)
    proof.apply(whole_is_at_least(algorithm, ge, V, least), lambda M, N, A, w: [by(A, N, w)])
    same = as_simulated(machine, algorithm, output_value)
    split = on_average(algorithm, least, *summands)
    return proof.have(same.goal.args[0] >= split.goal.args[1], by=[same, split])
