"""Online is a sample L, a sample F of coins, and then one run of Linear.

The learning phase leaves a sample L. From then on Online's coins may as well be tossed in advance,
as a set F. Given L and F, the candidates and all weights are known before Linear sees any of them.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Annotated, TypeAlias

from ..proving.any_sorts import State, changed, variables_for
from ..proving.facts.algorithms import p_is_a_chance, simulated
from ..proving.facts.arithmetic import algebra
from ..proving.facts.machine_loops import (
    Machine,
    Stream,
    finished,
    offered,
)
from ..proving.facts.machines import (
    for_any_machine,
    if_first,
    offered_unfolds,
    offers_agree,
    start_mean,
    step_mean,
)
from ..proving.facts.mean_trees import trees_agree
from ..proving.facts.means import Mean, average, follows, sample_is_a_mean
from ..proving.facts.orders import learns_a_sample, next_joins_the_prefix
from ..proving.facts.subset_sums import sample_of_a_constant, sample_splits, subset_sums_agree
from ..proving.facts.sums import on_elements, size_counts, sums_agree
from ..proving.loops import (
    GreedyLoop,
    gain_on,
    greedy_loop,
    tried_on,
)
from ..proving.tactics import Proof, Real, Set, lemma, unfolded
from ..trusted.kernel import Theorem, assume, generalise
from ..trusted.notions import E, p, sampled, size
from ..trusted.programs.reduction import WHOLE, result_sort
from ..trusted.terms import NOTHING, REAL, SET, Like, Term, all_of, either, forall, some, term
from .sC_1_3_4_coupled_runs_proof import (
    candidates,
    is_candidate,
    keeping_chance,
    weights_on,
)

#: A number that depends on L, M, N, the output and Linear's last state.
Result: TypeAlias = Annotated[Term, result_sort]
#: A mean over what is still to come, by the rest, N, the output and Linear's state.
Later: TypeAlias = Annotated[Term, lambda sorts: (SET, SET, SET, *sorts, REAL)]

#: For the lemmas that speak of Greedy, and so of its code.
_with_greedy = partial(for_any_machine, code=lambda _: greedy_loop())


# After the learning phase. `later` stands for the loop of either form of Online.


def _offer(
    machine: Machine, later: Callable[..., Term], M: Term, now: Sequence[Term], u: Term, kept: Like
) -> Term:
    """Online offers u to Linear, as a candidate if it is kept, and else with the weight 0."""
    (rest, N, output, *s), kept = now, term(kept)

    def goes_on(taken: Term, *s: Term) -> Term:
        selected = either(kept & taken, output + u, output)
        return later(rest - u, either(kept, N + u, N), selected, *s)

    return machine.step(*s, u, either(kept, gain_on(M, u), 0), goes_on)


def _is_accepted(M: Term, u: Term) -> Term:
    return tried_on(M, u) != NOTHING


def _selects(
    machine: Machine, later: Term, h: Term, L: Term, M: Term, keep: Term, now: Sequence[Term]
) -> Term:
    """The next arrival is uniform. It is kept if Greedy accepts it and a coin comes up."""
    rest, N, output, *s = now

    def first(u: Term) -> Term:
        heads, tails = (_offer(machine, later, M, now, u, x) for x in (_is_accepted(M, u), False))
        return keep * heads + (1 - keep) * tails

    cases = either(rest != NOTHING, average(rest, first), h(L, M, N, output, *s))
    return (N & rest == NOTHING) >> (later(*now) == cases)


def _always_selects(machine: Machine, later: Term, h: Term, L: Term, M: Term, keep: Term) -> Term:
    return forall(later.sort[:-1], lambda *now: _selects(machine, later, h, L, M, keep, now))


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
    always = proof.assume(_always_selects(machine, later, h, L, M, keep))
    selects = always(rest, N, Q & N, *s)
    apart = proof.assume(all_of(rest <= E - L, (N | Q) & rest == NOTHING, keep >= 0, keep <= 1))
    accepted, pool, now = candidates(L, M), L | rest, (rest, N, Q & N, *s)

    def feed(N: Term, F: Term) -> tuple[Term, Term]:
        """What is asked of Linear's run, and its weights."""
        C = F & accepted
        K = term(
            lambda *end: h(L, M, N | C, end[-1] & (N | C), *end[:-1]), (*machine.sorts, SET, REAL)
        )
        return K, weights_on(C, M)

    def given(F: Term) -> Term:
        return offered(machine, rest, s, Q, *feed(N, F))

    def first_given(v: Term, F: Term) -> Term:
        return if_first(machine, rest, s, Q, *feed(N, F))(v)

    goal = proof.show(later(*now) == sampled(pool, keep, given))
    without = proof.induct_on(rest)

    def after_the_coin(v: Term, add: Callable[[Term], Term], kept: Term) -> Theorem:
        """Linear's step at v does not depend on the later coins, so their mean moves inside."""
        x, N_then = either(kept, gain_on(M, v), 0), either(kept, N + v, N)

        def run(F: Term, taken: Term, *s: Term) -> Term:
            return offered(machine, rest - v, s, either(taken, Q + v, Q), *feed(N_then, F))

        def same_run(F: Term) -> None:
            (K, w), later_w = feed(N, add(F)), feed(N_then, F)[1]
            proof.have(w(v) == x, N | (add(F) & accepted) == N_then | (F & accepted))
            proof.establish(on_elements(rest - v, lambda u: w(u) == later_w(u)))

            def same_weights(taken: Term, *s: Term) -> list[Theorem]:
                chosen = either(taken, Q + v, Q)
                return [offers_agree(machine, rest - v, s, chosen, K, w, later_w)]

            answered = first_given(v, add(F)).args[-1]
            step.agrees(proof, answered, lambda *after: run(F, *after), same_weights)

        def by_induction(taken: Term, *state: Term) -> list[Theorem]:
            Q_then = either(taken, Q + v, Q)
            smaller = without(v, N=N_then, Q=Q_then, **changed(s, state))
            in_order = smaller.goal.args[1].args[1].args[0]
            output = either(kept & taken, (Q & N) + v, Q & N)
            sets = follows(all_of(in_order, output == Q_then & N_then), apart, assume(rest.has(v)))
            pools = follows(pool - v == L | (rest - v), apart, assume(rest.has(v)))
            return [follows(proof.wanted, smaller, always, sets, pools, assume(rest.has(v)))]

        step, online = step_mean(machine, s, v, x), _offer(machine, later, M, now, v, kept)
        both = (lambda F: first_given(v, add(F))), (lambda F: step(lambda *after: run(F, *after)))
        with proof.given():
            proof.apply(subset_sums_agree(pool - v, keep, 1 - keep, *both), same_run)
            step.of_a_sample(proof, pool - v, keep, run)
            step.agrees(
                proof,
                online.args[-1],
                lambda *after: sampled(pool - v, keep, lambda F: run(F, *after)),
                by_induction,
            )
            proof.have(online == sampled(pool - v, keep, both[0]))
        return proof.last_block

    def v_arrives(v: Term) -> None:
        wanted = proof.wanted
        proof.have(pool.has(v), pool - v == L | (rest - v))
        proof.have(accepted.has(v) == _is_accepted(M, v), by=[is_candidate(L, M, v)])
        heads = after_the_coin(v, lambda F: F + v, _is_accepted(M, v))
        tails = after_the_coin(v, lambda F: F, term(False))
        proof.have(
            wanted, by=[heads, tails, sample_splits(pool, keep, lambda F: first_given(v, F), v)]
        )

    def unfolds(F: Term) -> None:
        proof.have(proof.wanted, by=[offered_unfolds(machine, rest, s, Q, *feed(N, F))])

    with proof.given(rest == NOTHING, case="at the end"):
        proof.use(is_candidate(L, M, some(E)))
        proof.apply(sample_of_a_constant(pool, keep, given, h(L, M, N, Q & N, *s)), unfolds)
        proof.have(goal, by=[selects])
    with proof.given(rest != NOTHING):
        first = selects.goal.args[1].args[1].args[1].args[0].args[2]
        firsts = sums_agree(rest, first, lambda v: sampled(pool, keep, lambda F: first_given(v, F)))
        proof.apply(firsts, v_arrives)
        a_sample = sample_is_a_mean(pool, keep)
        coins = Mean(proof.have(a_sample.goal.args[1], by=[a_sample]))
        coins.agrees(proof, given, lambda F: average(rest, lambda v: first_given(v, F)), unfolds)
        coins.of_an_average(proof, rest, first_given)
        proof.have(goal, by=[selects])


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
    proof.assume(_always_selects(machine, later, h, L, M, keep))
    proof.assume(all_of(L <= E, keep >= 0, keep <= 1))
    proof.have(E - (E - L) == L, L | (E - L) == E, NOTHING & NOTHING == NOTHING)

    def begun(*s: Term) -> Term:
        return later(E - L, NOTHING, NOTHING, *s)

    def in_advance(*s: Term) -> Theorem:
        return _tosses_in_advance(machine, E - L, NOTHING, NOTHING, s, later, h, L, M, keep)

    def run(F: Term, *s: Term) -> Term:
        return in_advance(*s).goal.args[1].args[1].args[1].args[4](F)

    def simulated_run(F: Term) -> Term:
        return finished(machine, h, *outcome_of(greedy, L, F))

    proof.show(start(begun) == sampled(E, keep, simulated_run))
    runs = term(lambda *s: sampled(E, keep, lambda F: run(F, *s)), (*machine.sorts, REAL))
    start.agrees(proof, begun, runs, lambda *s: [in_advance(*s)])
    start.of_a_sample(proof, E, keep, run)
    both = (lambda F: start(lambda *s: run(F, *s))), simulated_run
    proof.apply(subset_sums_agree(E, keep, 1 - keep, *both))


# The loops of Online, as they are read from its code.


def keeping_chance_in(stream: Stream) -> Term:
    return keeping_chance(simulated(stream.monotone))


def _later(machine: Machine, stream: Stream, h: Term, L: Term, M: Term) -> Term:
    return term(stream.selecting(h, L, M), (SET, SET, SET, *machine.sorts, REAL))


@lemma
def _either_way(proof: Proof, keep: Real, x: Real) -> None:
    proof.calculate(proof.show(keep * x + (1 - keep) * x == x))


@for_any_machine
def _online_selects(
    proof: Proof,
    machine: Machine,
    stream: Stream,
    rest: Set,
    N: Set,
    output: Set,
    s: State,
    h: Result,
    L: Set,
    M: Set,
) -> None:
    """After the learning phase, `Online.offer` treats an arrival as Algorithms 1 and 3 say."""
    later, now, keep = (
        _later(machine, stream, h, L, M),
        (rest, N, output, *s),
        keeping_chance_in(stream),
    )
    apart, goal = _selects(machine, later, h, L, M, keep, now).args
    proof.assume(apart)
    proof.show(goal)
    read = proof.know(unfolded(later(*now))).goal.args[1]

    def first(u: Term) -> Term:
        heads, tails = (_offer(machine, later, M, now, u, kept) for kept in (True, False))
        return either(
            _is_accepted(M, u), heads if stream.monotone else p * heads + (1 - p) * tails, tails
        )

    def a_coin_for_each(u: Term) -> None:
        wanted, refused = proof.wanted, _offer(machine, later, M, now, u, False)
        proof.have(wanted, by=[_either_way(keep, refused), algebra((1 - term(1)) * refused == 0)])

    plain = either(rest != NOTHING, average(rest, first), h(L, M, N, output, *s))
    trees_agree(proof, read, plain, leaves=[later(*now).args[0]])
    proof.apply(sums_agree(rest, first, goal.args[1].args[1].args[0].args[2]), a_coin_for_each)


def _begun(machine: Machine, stream: Stream, h: Term, L: Term) -> Term:
    """Online's mean, once it has the sample L."""
    later = _later(machine, stream, h, L, greedy_loop().solution(L))
    return machine.start(size(E), L, lambda *s: later(E - L, NOTHING, NOTHING, *s))


@for_any_machine
def _online_learns(proof: Proof, machine: Machine, stream: Stream, h: Result) -> None:
    """Until L has X elements, an arrival only joins L. As X is the size of a sample, L is one."""
    mean, rate = stream.mean(h), stream.rate
    proof.show(mean == sampled(E, rate, lambda L: _begun(machine, stream, h, L)))

    def sampling(L: Term, X: Term) -> Term:
        return stream.learning(h, L, X)

    R = term(
        lambda L, X: either(size(L) == X, _begun(machine, stream, h, L), sampling(L, X)),
        (SET, REAL, REAL),
    )

    def an_arrival_joins_L(L: Term, X: Term) -> None:
        wanted, read = proof.wanted, proof.know(unfolded(sampling(L, X))).goal.args[1]
        with proof.given(case="offer, while it samples"):
            trees_agree(proof, read, wanted.args[1])
        proof.have(wanted)

    proof.establish(next_joins_the_prefix(R), an_arrival_joins_L)
    proof.use(learns_a_sample(R, rate))
    proof.have(size(NOTHING) == 0, E - NOTHING == E, by=[size_counts(NOTHING)])
    read = proof.know(unfolded(mean)).goal.args[1]
    trees_agree(proof, read, sampled(E, rate, lambda T: R(NOTHING, size(T))))
    both = (lambda L: R(L, size(L))), (lambda L: _begun(machine, stream, h, L))
    proof.apply(subset_sums_agree(E, rate, 1 - rate, *both))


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
    greedy, rate, keep = greedy_loop(), stream.rate, keeping_chance_in(stream)
    both = on_both_samples(linears_run(machine, h), greedy, rate, keep)
    proof.show(stream.mean(h) == both)
    proof.know(p_is_a_chance)

    def given_L(L: Term) -> list[Theorem]:
        M = greedy.solution(L)
        later = _later(machine, stream, h, L, M)
        now = variables_for(later.sort[:-1])
        proof.know(generalise(now, _online_selects(machine, stream, *now, h, L, M)))
        return [_selects_given_L(machine, greedy, later, h, L, keep)]

    begun = term(lambda L: _begun(machine, stream, h, L), (SET, REAL))
    proof.apply(subset_sums_agree(E, rate, 1 - rate, begun, both.args[4]), given_L)
    proof.use(_online_learns(machine, stream, h))
