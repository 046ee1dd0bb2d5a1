"""Online is a sample L, a sample F of coins, and then one run of Linear.

The learning phase leaves a sample L. From then on Online's coins may as well be tossed in advance,
as a set F. Given L and F, the candidates and all weights are known before Linear sees any of them.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Annotated, TypeAlias

from ..proving.any_sorts import State, changed
from ..proving.facts.algorithms import p_is_a_chance
from ..proving.facts.machine_loops import Machine, Stream, finished, offered
from ..proving.facts.machines import (
    for_any_machine,
    if_first,
    offered_unfolds,
    start_mean,
    step_mean,
)
from ..proving.facts.mean_trees import trees_agree
from ..proving.facts.means import Mean, average, follows, sample_is_a_mean
from ..proving.facts.orders import learns_a_sample
from ..proving.facts.subset_sums import sample_of_a_constant, sample_splits, subset_sums_agree
from ..proving.facts.sums import size_counts, sums_agree
from ..proving.loops import GreedyLoop, greedy_loop, tried_on
from ..proving.tactics import Proof, Real, Set, lemma, unfolded
from ..trusted.kernel import Theorem
from ..trusted.notions import E, sampled, size
from ..trusted.programs.reduction import WHOLE, result_sort
from ..trusted.terms import (
    ELEMENT,
    NOTHING,
    REAL,
    SET,
    Like,
    Term,
    all_of,
    either,
    forall,
    some,
    term,
)
from .sC_1_3_4_coupled_runs import candidates, is_candidate, weights_on

#: A number that depends on L, M, N, the output and Linear's last state.
Result: TypeAlias = Annotated[Term, result_sort]
#: A mean over what is still to come, by the rest, N, the output and Linear's state.
Later: TypeAlias = Annotated[Term, lambda sorts: (SET, SET, SET, *sorts, REAL)]
#: A mean that depends on the first arrival and on a set of candidates.
ByFirst: TypeAlias = Annotated[Term, (ELEMENT, SET, REAL)]

#: For the lemmas that speak of Greedy, and so of its code.
_with_greedy = partial(for_any_machine, code=lambda _: greedy_loop())


# After the learning phase. `later` stands for the loop of either form of Online.


def _offer(machine: Machine, later: Term, M: Term, now: Sequence[Term], u: Term, N: Term) -> Term:
    """Online offers u to Linear, once it has decided on the candidates N, with u or without."""
    rest, _, output, *s = now

    def goes_on(taken: Term, *s: Term) -> Term:
        return later(rest - u, N, either(taken & N.has(u), output + u, output), *s)

    return machine.step(*s, u, weights_on(N, M)(u), goes_on)


def _next_arrival(rest: Term, N: Term, M: Term, keep: Term, then: Callable[..., Term]) -> Term:
    """The mean of then(u, N) for a uniform u, which joins N if Greedy accepts it and a coin comes
    up."""

    def first(u: Term) -> Term:
        tossed = keep * then(u, N + u) + (1 - keep) * then(u, N)
        return either(tried_on(M, u) != NOTHING, tossed, then(u, N))

    return average(rest, first)


def _selects(machine: Machine, later: Term, h: Term, L: Term, M: Term, keep: Term) -> Term:
    """In every state, `later` deals with the next arrival as Algorithms 1 and 3 say."""

    def in_state(*now: Term) -> Term:
        rest, N, output, *s = now
        goes_on = _next_arrival(rest, N, M, keep, partial(_offer, machine, later, M, now))
        cases = either(rest != NOTHING, goes_on, h(L, M, N, output, *s))
        return (N & rest == NOTHING) >> (later(*now) == cases)

    return forall(later.sort[:-1], in_state)


def _in_advance(
    L: Term, M: Term, keep: Term, rest: Term, N: Term, g: Callable[[Term], Term]
) -> Term:
    """The mean of g on the final candidates, if the coins of the rest are tossed now."""
    return sampled(L | rest, keep, lambda F: g(N | (F & candidates(L, M))))


@lemma
def _first_coin_comes_first(
    proof: Proof, L: Set, M: Set, keep: Real, rest: Set, N: Set, t: ByFirst, then: ByFirst
) -> None:
    """To toss all coins and then pick the first arrival is to pick it, toss its coin, and then toss
    the others."""
    in_advance = partial(_in_advance, L, M, keep)

    def tosses_the_others(u: Term, C: Term) -> Term:
        is_next = rest.has(u) & ((C == N) | (C == N + u))
        return is_next >> (then(u, C) == in_advance(rest - u, C, lambda C: t(u, C)))

    proof.assume(all_of(rest != NOTHING, rest <= E - L, keep >= 0, keep <= 1))
    others = proof.assume(forall([ELEMENT, SET], tosses_the_others))
    picked = _next_arrival(rest, N, M, keep, then)
    proof.show(picked == in_advance(rest, N, lambda C: average(rest, lambda u: t(u, C))))

    def given(u: Term, F: Term) -> Term:
        return t(u, N | (F & candidates(L, M)))

    def comes_first(u: Term) -> None:
        wanted, accepted = proof.wanted, tried_on(M, u) != NOTHING
        proof.have(
            candidates(L, M).has(u) == accepted,
            (L | rest) - u == L | (rest - u),
            by=[is_candidate(L, M, u)],
        )
        heads = sampled(L | (rest - u), keep, lambda F: given(u, F + u))
        trees_agree(
            proof, heads, in_advance(rest - u, either(accepted, N + u, N), lambda C: t(u, C))
        )
        proof.use(others(u, N + u), others(u, N), _either_way(keep, then(u, N), then(u, N)))
        proof.have(wanted, by=[sample_splits(L | rest, keep, lambda F: given(u, F), u)])

    proof.apply(
        sums_agree(
            rest, picked.args[0].args[2], lambda u: sampled(L | rest, keep, lambda F: given(u, F))
        ),
        comes_first,
    )
    Mean(sample_is_a_mean(L | rest, keep)).of_an_average(proof, rest, given)


@lemma
def _either_way(proof: Proof, keep: Real, x: Real, y: Real) -> None:
    """A coin does not matter if it is certain, or if its two sides are equal."""
    proof.calculate(proof.show(((keep == 1) | (x == y)) >> (keep * x + (1 - keep) * y == x)))


def _asked(h: Term, L: Term, M: Term, N: Term) -> tuple[Like, Term]:
    """What is asked of Linear's run if N holds all candidates, and the weights that it gets."""
    return (lambda *end: h(L, M, N, end[-1] & N, *end[:-1])), weights_on(N, M)


@_with_greedy
def _tosses_in_advance(
    proof: Proof,
    machine: Machine,
    rest: Set,
    N: Set,
    Q: Set,
    s: State,
    later: Later,
    h: Result,
    L: Set,
    M: Set,
    keep: Real,
) -> None:
    """Let F hold the elements whose coin would come up. Given F, the candidates and their weights
    are known in advance, so all that remains is Linear's run on the rest."""
    selects, now = proof.assume(_selects(machine, later, h, L, M, keep)), (rest, N, Q & N, *s)
    apart = proof.assume(all_of(rest <= E - L, (N | Q) & rest == NOTHING, keep >= 0, keep <= 1))
    in_advance, asked = partial(_in_advance, L, M, keep), partial(_asked, h, L, M)
    tossed = in_advance(rest, N, lambda C: offered(machine, rest, s, Q, *asked(C)))
    goal, without = proof.show(later(*now) == tossed), proof.induct_on(rest)
    proof.use(is_candidate(L, M, some(E)))

    def first(u: Term, C: Term) -> Term:
        return if_first(machine, rest, s, Q, *asked(C))(u)

    def unfolds(F: Term) -> list[Theorem]:
        return [offered_unfolds(machine, rest, s, Q, *asked(N | (F & candidates(L, M))))]

    def arrives(u: Term, C: Term) -> None:
        """Linear's step at u does not depend on the later coins, so their mean moves inside."""
        wanted, step = proof.wanted, step_mean(machine, s, u, weights_on(C, M)(u))
        pool, (online, all_tossed) = L | (rest - u), wanted.args
        is_next = proof.latest

        def answered(F: Term, taken: Term, *state: Term) -> Term:
            final = C | (F & candidates(L, M))
            return offered(machine, rest - u, state, either(taken, Q + u, Q), *asked(final))

        def tossed_after(*after: Term) -> Term:
            return sampled(pool, keep, lambda F: answered(F, *after))

        def by_induction(taken: Term, *state: Term) -> list[Theorem]:
            chosen, output = either(taken, Q + u, Q), either(taken & C.has(u), (Q & N) + u, Q & N)
            sets = follows(
                all_of(output == chosen & C, (C | chosen) & (rest - u) == NOTHING), apart, is_next
            )
            return [sets, without(u, N=C, Q=chosen, **changed(s, state))]

        stepped = sampled(pool, keep, lambda F: step(lambda *after: answered(F, *after)))
        trees_agree(proof, all_tossed, stepped, enters=[machine.step])
        step.of_a_sample(proof, pool, keep, answered)
        step.agrees(proof, online.args[-1], tossed_after, by_induction)
        proof.have(wanted)

    with proof.given(rest == NOTHING, case="at the end"):
        proof.apply(
            sample_of_a_constant(L | rest, keep, tossed.args[4], h(L, M, *now[1:])), unfolds
        )
        proof.have(goal, by=[selects(*now)])
    with proof.given(rest != NOTHING):
        picked = in_advance(rest, N, lambda C: average(rest, lambda u: first(u, C)))
        proof.apply(
            subset_sums_agree(L | rest, keep, 1 - keep, tossed.args[4], picked.args[4]), unfolds
        )
        offer = partial(_offer, machine, later, M, now)
        proof.apply(_first_coin_comes_first(L, M, keep, rest, N, first, offer), arrives)
        proof.have(goal, by=[selects(*now)])


def outcome_of(greedy: GreedyLoop, L: Term, F: Term) -> tuple[Term, Term, Term, Term]:
    """M, N, the set that Linear is offered, and its weights, if the sample is L and the coins F."""
    M = greedy.solution(L)
    N = F & candidates(L, M)
    return M, N, E - L, weights_on(N, M)


@for_any_machine
def _selects_given_L(
    proof: Proof,
    machine: Machine,
    greedy: GreedyLoop,
    later: Later,
    h: Result,
    L: Set,
    keep: Real,
) -> None:
    """Linear's start does not depend on the coins either."""
    M, start = greedy.solution(L), start_mean(machine, size(E), L)
    proof.assume(_selects(machine, later, h, L, M, keep))
    proof.assume(all_of(L <= E, keep >= 0, keep <= 1))
    tossed = sampled(E, keep, lambda F: finished(machine, h, *outcome_of(greedy, L, F)))
    proof.show(_begun(machine, later, L) == tossed)
    proof.have(E - (E - L) == L, L | (E - L) == E, NOTHING & NOTHING == NOTHING)

    def run(F: Term, *s: Term) -> Term:
        asked = _asked(h, L, M, NOTHING | (F & candidates(L, M)))
        return offered(machine, E - L, s, NOTHING, *asked)

    start.agrees(
        proof,
        lambda *s: later(E - L, NOTHING, NOTHING, *s),
        lambda *s: sampled(E, keep, lambda F: run(F, *s)),
        lambda *s: [_tosses_in_advance(machine, E - L, NOTHING, NOTHING, s, later, h, L, M, keep)],
    )
    trees_agree(proof, start.of_a_sample(proof, E, keep, run).goal.args[1], tossed)


def _begun(machine: Machine, later: Term, L: Term) -> Term:
    """Online's mean, once it has the sample L."""
    return machine.start(size(E), L, lambda *s: later(E - L, NOTHING, NOTHING, *s))


# The loops of Online, as they are read from its code.


@for_any_machine
def _online_selects(
    proof: Proof, machine: Machine, stream: Stream, h: Result, L: Set, M: Set
) -> None:
    """After the learning phase, `Online.offer` treats an arrival as Algorithms 1 and 3 say."""
    later = stream.selecting(h, L, M)

    def without_a_coin(read: Term, tossed: Term) -> list[Theorem]:
        """Algorithm 3 keeps every candidate."""
        if tossed.op != "+":
            return []
        heads, tails = (side.args[1] for side in tossed.args)
        same = trees_agree(proof, read, heads, enters=[machine.step])
        return [same, _either_way(stream.keep, heads, tails)]

    def in_a_state(*now: Term) -> None:
        read, enters = [unfolded(later(*now))], [machine.step]
        trees_agree(proof, *proof.wanted.args, why=without_a_coin, enters=enters, after=read)

    proof.establish(proof.show(_selects(machine, later, h, L, M, stream.keep)), in_a_state)


@for_any_machine
def _online_learns(proof: Proof, machine: Machine, stream: Stream, h: Result) -> None:
    """Until L has X elements, an arrival only joins L. As X is the size of a sample, L is one."""

    def begun(L: Term) -> Term:
        return _begun(machine, stream.selecting(h, L, greedy_loop().solution(L)), L)

    def an_arrival_joins_L(L: Term, X: Term) -> None:
        trees_agree(proof, *proof.wanted.args, after=[unfolded(stream.learning(h, L, X))])

    proof.show(stream.mean(h) == sampled(E, stream.rate, begun))
    learns = learns_a_sample(lambda L, X: stream.learning(h, L, X), begun, stream.rate)
    proof.apply(learns, an_arrival_joins_L)
    proof.have(size(NOTHING) == 0, E - NOTHING == E, by=[size_counts(NOTHING)])
    trees_agree(
        proof, stream.mean(h), learns.goal.args[1].args[0], after=[unfolded(stream.mean(h))]
    )


def on_both_samples(V: Like, greedy: GreedyLoop, rate: Like, keep: Term) -> Term:
    V = term(V, WHOLE)
    return sampled(E, rate, lambda L: sampled(E, keep, lambda F: V(*outcome_of(greedy, L, F))))


def linears_run(machine: Machine, h: Like) -> Term:
    """The mean of h over Linear's run, as a function of M, N, the set A = N ∪ N_0 and w."""
    h = term(h, result_sort(machine.sorts))
    return term(lambda *outcome: finished(machine, h, *outcome), WHOLE)


@for_any_machine
def online_given_L_and_F(proof: Proof, machine: Machine, stream: Stream, h: Result) -> None:
    """Online is a sample L, a sample F of coins, and then Linear's run on what they determine."""
    greedy, learns = greedy_loop(), _online_learns(machine, stream, h)
    both = on_both_samples(linears_run(machine, h), greedy, stream.rate, stream.keep)
    proof.show(stream.mean(h) == both)

    def given_L(L: Term) -> list[Theorem]:
        M = greedy.solution(L)
        selects = _selects_given_L(machine, greedy, stream.selecting(h, L, M), h, L, stream.keep)
        return [p_is_a_chance, _online_selects(machine, stream, h, L, M), selects]

    begun = learns.goal.args[1].args[4]
    proof.apply(subset_sums_agree(E, stream.rate, 1 - stream.rate, begun, both.args[4]), given_L)
    proof.use(learns)
