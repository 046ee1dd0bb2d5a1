"""Online is Simulated, for any machine as Linear.

Given its sample L and its coins F, Online feeds Linear what Algorithm 9 does; and with random L and
F, that is Simulated.
"""

from __future__ import annotations

from functools import partial
from operator import ge
from typing import Annotated, TypeAlias

from ..printing.notation import Notion, abbreviation
from ..proving import loops, notes
from ..proving.any_sorts import variables_for
from ..proving.argmax import best_is_a_member
from ..proving.facts.algorithms import Algorithm, Quantity, gains, simulated
from ..proving.facts.machine_loops import (
    Machine,
    Stream,
    finished,
    online_stream,
)
from ..proving.facts.machines import (
    for_any_machine,
    offers_agree,
    start_mean,
)
from ..proving.facts.mean_trees import trees_agree
from ..proving.facts.means import conclusion, follows
from ..proving.facts.subset_sums import subset_sums_agree
from ..proving.facts.sums import Comparison, on_elements
from ..proving.loops import (
    WHOLE_NOW,
    WHOLE_START,
    GreedyLoop,
    WholeLoop,
    WholeState,
    coupled_loop,
    greedy_loop,
    whole,
    whole_after,
)
from ..proving.tactics import Proof, Set, Weights, lemma, unfolded
from ..trusted.kernel import Theorem, generalise
from ..trusted.notions import EQUATIONS, SET_FUNCTION, WEIGHTS, E, non_negative, sampled, size
from ..trusted.programs.reduction import QUANTITY, WHOLE, simulated_with
from ..trusted.terms import NOTHING, REAL, SET, Like, Term, all_of, bind, forall, term, variable
from .s3_equivalence_online_proof import (
    Result,
    linears_run,
    on_both_samples,
    online_given_L_and_F,
    outcome_of,
)
from .sC_1_3_4_coupled_runs_proof import (
    Whole,
    keeping_chance,
    run_ends_as_online,
    simulated_is_coupled,
)

#: A number that depends on the final M, N, N ∪ N_0, w and L.
WholeWithL: TypeAlias = Annotated[Term, (*WHOLE[:-1], SET, REAL)]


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


@lemma
def _samples_give_simulated(
    proof: Proof, algorithm: Algorithm, greedy: GreedyLoop, run: WholeLoop, V: Whole
) -> None:
    """Given L and F, Algorithm 9 ends with Online's sets and weights (C.1, C.3 and C.4). With
    random L and F, it is Simulated."""
    rate, keep = algorithm.a, keeping_chance(algorithm)
    only_A = proof.assume(_reads_only_A(V))
    online = on_both_samples(V, greedy, rate, keep)
    proof.show(online == whole(algorithm.loop)(V, WHOLE_START))

    def given_L(L: Term) -> None:
        def given_F(F: Term) -> None:
            *sets, x = outcome_of(greedy, L, F)
            ends = run_ends_as_online(greedy, run, V, L, F, V(*sets, x))
            proof.apply(ends, lambda w: [only_A(*sets, w, x)])

        both = (lambda F: V(*outcome_of(greedy, L, F))), (lambda F: run(V, WHOLE_START, L, F))
        proof.apply(subset_sums_agree(E, keep, 1 - keep, *both), given_F)

    coupled = term(lambda L: sampled(E, keep, lambda F: run(V, WHOLE_START, L, F)), (SET, REAL))
    proof.apply(subset_sums_agree(E, rate, 1 - rate, online.args[4], coupled), given_L)
    proof.use(simulated_is_coupled(algorithm, run, *WHOLE_START, V))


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
    _name_the_runs(proof, online, V, keeping_chance(algorithm))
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


@lemma
def _L_is_what_linear_misses(
    proof: Proof,
    with_L: Term,
    run: WholeLoop,
    rest: Set,
    M: Set,
    N: Set,
    A: Set,
    w: Weights,
    K: WholeWithL,
    V: Whole,
) -> None:
    """Simulated puts each element into L or into A = N ∪ N_0, so a proof need not keep L."""

    def same_end(M: Term, N: Term, A: Term, w: Term) -> Term:
        return all_of(N <= A, A <= E) >> (K(M, N, A, w, E - A) == V(M, N, A, w))

    ends = proof.assume(forall(WHOLE[:-1], same_end))(M, N, A, w)
    proof.assume(all_of(N <= A, A <= E, rest <= E - A))
    means = with_L(rest, M, N, A, w, E - A - rest, K), run(V, WholeState(rest, M, N, A, w))
    goal, without = proof.show(means[0] == means[1]), proof.induct_on(rest)
    read, other = (EQUATIONS[x.args[0]](*x.args[1:]) for x in means)

    def why(a: Term, b: Term) -> list[Theorem]:
        if not a.args or a.args[0] is not means[0].args[0]:
            return [ends]
        fewer, M, N, A, w = a.args[1:6]
        return [without(fewer.args[1], M=M, N=N, A=A, w=w)]

    leaves = [x.args[0] for x in means]
    proof.use(best_is_a_member(rest, gains(M)))
    same = trees_agree(proof, read.goal.args[1], other.goal.args[1], why=why, leaves=leaves)
    proof.know(follows(goal, same, read, other))


def as_the_whole_loop(algorithm: Algorithm, mean: Term, V: Like) -> Theorem:
    """A mean over all of Simulated, as it is read, is that of V(M, N, A, w) over its loop, if what
    follows the loop is V wherever L = E ∖ A."""
    loop, *_, K = mean.args[:8]
    state, run = variables_for(loop.sort[:7]), whole(algorithm.loop)
    with_L, proof = bind(state, loop(*state, *mean.args[8:])), Proof("the end of Simulated")
    proof.have(E - NOTHING - E == NOTHING)
    proof.apply(_L_is_what_linear_misses(with_L, run, *WHOLE_START, K, V))
    return proof.have(mean == run(V, WHOLE_START))


def simulated_is_whole(machine: Machine, monotone: bool, h: Like) -> Theorem:
    """All of Simulated is its loop, and then Linear's run on the outcome."""
    mean = simulated_with(machine, monotone).term(h)
    return as_the_whole_loop(simulated(monotone), mean, linears_run(machine, h))


# What holds of Linear's run on every outcome of Simulated holds of Online in the mean.


def _is_sound(M: Term, N: Term, A: Term, w: Term) -> tuple[Term, Term, Term]:
    sets = all_of(N <= A, A <= E, M <= E - A)
    return sets, non_negative(w), on_elements(A - N, lambda v: w(v) == 0)


def on_every_outcome(V: Like, k: Like, compare: Comparison = ge) -> Term:
    """V(M, N, A, w) ≥ k(M, N, w) wherever N ⊆ A ⊆ E ∖ M, w ≥ 0, and w = 0 on A ∖ N."""

    def holds(M: Term, N: Term, A: Term, w: Term) -> Term:
        sets, signs, zeros = _is_sound(M, N, A, w)
        bound = compare(term(V, WHOLE)(M, N, A, w), term(k, QUANTITY)(M, N, w))
        return sets >> (signs >> (zeros >> bound))

    return forall([SET, SET, SET, WEIGHTS], holds)


@lemma
def whole_is_at_least(
    proof: Proof, algorithm: Algorithm, compare: Comparison, V: Whole, k: Quantity
) -> None:
    loop, now, u = algorithm.loop, WHOLE_NOW, algorithm.loop.u
    always = proof.assume(on_every_outcome(V, k, compare))
    proof.show(compare(whole(loop)(V, WHOLE_START), algorithm.mean(k)))

    def excess(s: WholeState) -> Term:
        return whole(loop)(V, s) - loop.mean(k, loops.State(s.rest, s.M, s.N, s.w))

    inner = Proof("the outcome is sound", now)
    inner.names[u], (sets, *weights) = "u", _is_sound(*now[1:])
    for fact in algorithm.facts:
        inner.know(fact)
    inner.assume(all_of(sets, now.rest <= E - (now.A | now.M)))
    signs, zeros = map(inner.assume, weights)
    goal = inner.show(compare(excess(now), term(0)))
    without, definitions = inner.induct_on(now.rest), list(map(unfolded, excess(now).args))
    with inner.given(~now.rest.has(u), case="at the end"):
        inner.have(goal, by=[always(*now[1:]), *definitions])
    for branch in loop.branches:
        with inner.given(now.rest.has(u), *branch.tests):
            parts = []
            for fate in branch.fates:
                after = whole_after(fate, u)
                inner.apply(
                    without(u, M=after.M, N=after.N, A=after.A, w=after.w),
                    lambda v: [signs(v), zeros(v)],
                )
                inner.have(compare(excess(after), term(0)))
                parts.append(fate.chance * excess(after))
                inner.calculate(compare(parts[-1], term(0)))
            inner.calculate(excess(now) == sum(parts[1:], parts[0]), by=definitions)
            inner.have(goal)
    proof.apply(inner.close()(*WHOLE_START))


def online_is_at_least(
    machine: Machine, monotone: bool, h: Like, k: Like, compare: Comparison = ge
) -> Theorem:
    """If Linear's run gives h at least k(M, N, w) on every outcome, then E h ≥ E k. With `eq` for
    `compare`, the same holds of equations."""
    algorithm, V = simulated(monotone), linears_run(machine, h)
    same = notes.cite(
        "Online makes the same inputs for Linear as Simulated does, and has the same output.",
        notes.key_lemma("equivalence", online_is_simulated(machine, monotone, h)),
        [_over_the_loop(algorithm)],
    )
    bound = compare(same.goal.args[0], algorithm.mean(k))
    return follows(
        on_every_outcome(V, k, compare) >> bound, same, whole_is_at_least(algorithm, compare, V, k)
    )
