"""Online is Simulated, and Observation 3.3.

The learning phase leaves a sample L. From then on Online's coins may as well be tossed in advance,
as a set F. Given L and F, Online feeds Linear what Algorithm 9 does; and that is Simulated.
"""

from __future__ import annotations

from collections.abc import Callable
from operator import eq
from typing import Annotated, TypeAlias

from ..proving.facts.algorithms import Algorithm, Quantity, simulated
from ..proving.facts.orders import (
    if_first,
    is_a_prefix_mean,
    offers_agree,
    prefix_is_a_sample,
    shortfall,
)
from ..proving.facts.subset_sums import (
    sample_of_a_constant,
    sample_of_a_sum,
    sample_splits,
    samples_combine,
    subset_sums_agree,
)
from ..proving.facts.sums import on_elements, size_counts, sums_agree, sums_are_linear
from ..proving.loops import (
    WHOLE_NOW,
    WHOLE_START,
    GreedyLoop,
    State,
    WholeLoop,
    WholeState,
    coupled_loop,
    gain_on,
    greedy_loop,
    tried_on,
    whole,
    whole_after,
)
from ..proving.tactics import Proof, Real, Set, SetFunction, lemma, parts_of, settled, unfolded
from ..trusted.kernel import Theorem
from ..trusted.notions import SET_FUNCTION, WEIGHTS, E, non_negative, sampled, size, total
from ..trusted.programs.reduction import QUANTITY, WHOLE
from ..trusted.programs.streams import (
    ENDING,
    RESULT,
    Progress,
    Stream,
    begin,
    chance_to_take,
    finished,
    learning,
    next_history,
    offered,
    online_stream,
)
from ..trusted.terms import NOTHING, SET, Like, Term, all_of, either, forall, some, term
from .sC_1_3_4_coupled_runs_proof import (
    Whole,
    candidates,
    is_candidate,
    keeping_chance,
    run_ends_as_online,
    simulated_is_coupled,
    weights_on,
)

Result: TypeAlias = Annotated[Term, RESULT]


def _having_learnt(stream: Stream, h: Term, L: Term, X: Like) -> Term:
    M = greedy_loop().solution(L)
    return stream.later(h, Progress(E - L, L, M, M, NOTHING, NOTHING, begin(size(E), L)), X)


@lemma
def _learns_a_sample(proof: Proof, stream: Stream, h: Result, rate: Real) -> None:
    """Until L has X elements, an arrival only joins L."""

    def still_learning(L: Term, X: Term) -> Term:
        return stream.later(h, learning(L), X)

    R = term(
        lambda L, X: either(size(L) == X, _having_learnt(stream, h, L, X), still_learning(L, X)),
        ENDING,
    )

    def an_arrival_joins_L(L: Term, X: Term) -> None:
        rest, first = E - L, if_first(still_learning(L, X))
        drift = sums_are_linear(
            eq, rest, lambda v: R(L, X) - R(L + v, X), -1, first, 0, first, R(L, X)
        )
        with proof.given(case="offer, while it samples"):
            proof.apply(drift, lambda v: [proof.have(rest - v == E - (L + v))])
            proof.have(drift.goal.args[1])
        facts = [proof.last_block, unfolded(still_learning(L, X)), size_counts(rest)]
        proof.have(
            (rest == NOTHING) >> (total(rest, first) == 0), by=[unfolded(total(rest, first))]
        )
        proof.calculate(total(rest, lambda v: R(L, X) - R(L + v, X)) == 0, by=facts)

    def learnt(L: Term) -> Term:
        return _having_learnt(stream, h, L, size(L))

    proof.show(stream.mean(h, rate) == sampled(E, rate, learnt))
    proof.use(unfolded(stream.mean(h, rate)))
    proof.establish(is_a_prefix_mean(R), an_arrival_joins_L)
    proof.use(prefix_is_a_sample(R, E, NOTHING, rate, lambda _: 1))
    opened = samples_combine(
        E,
        rate,
        lambda T: stream.opened(h, size(T)),
        1,
        lambda T: 1 * shortfall(R, NOTHING, T),
        1,
        learnt,
    )
    proof.apply(opened, lambda T: [proof.have(NOTHING | T == T, E - NOTHING == E)])


def _answers(h: Term, now: Progress, Q: Term, C: Term) -> Term:
    """Linear's run on the rest, if C holds the candidates that are kept."""
    N = now.N | C
    return offered(
        now.rest, now.history, Q, weights_on(C, now.M), lambda Q, s: h(now.L, now.M, N, Q & N, s)
    )


@lemma
def _tosses_in_advance(
    proof: Proof,
    stream: Stream,
    keep: Term,
    rest: Set,
    L: Set,
    M: Set,
    N: Set,
    output: Set,
    s: Real,
    Q: Set,
    X: Real,
    h: Result,
) -> None:
    """After the learning phase, let F hold the elements whose coin would come up."""
    now, K, pool = Progress(rest, L, M, M, N, output, s), candidates(L, M), L | rest
    proof.assume(all_of(size(L) >= X, rest <= E - L, (N | Q) & rest == NOTHING, output == Q & N))
    mean, given_F = (
        stream.later(h, now, X),
        term(lambda F: _answers(h, now, Q, F & K), SET_FUNCTION),
    )
    goal = proof.show(mean == sampled(pool, keep, given_F))
    without = proof.induct_on(rest)

    def first_given(v: Term, F: Term) -> Term:
        return if_first(given_F(F))(v)

    def after_the_coin(v: Term, add: Callable[[Term], Term], kept: bool) -> Term:
        """Online's mean after each answer of Linear is that of the runs with the later coins."""
        x, parts, means = gain_on(M, v) if kept else term(0), {}, {}
        for taken in (True, False):
            changes = {
                "N": N + v if kept else N,
                "output": output + v if kept and taken else output,
            }
            after = now._replace(rest=rest - v, history=next_history(s, v, x, taken), **changes)
            chosen = Q + v if taken else Q
            parts[taken] = term(
                lambda F, at=after, Q=chosen: _answers(h, at, Q, F & K), SET_FUNCTION
            )
            means[taken] = stream.later(h, after, X)
            smaller = without(v, s=after.history, Q=chosen, **changes)
            proof.have(means[taken] == sampled(pool - v, keep, parts[taken]), by=[smaller])

        def on_each(F: Term) -> None:
            w = weights_on(add(F) & K, M)
            proof.have(w(v) == x, N | (add(F) & K) == changes["N"] | (F & K))
            for part in parts.values():
                A, history, chosen, later_w, k = part(F).args[1:6]
                proof.apply(offers_agree(A, A, history, chosen, w, later_w, k))
            proof.have(mixes(F))

        def mixes(F: Term) -> Term:
            return first_given(v, add(F)) == c * parts[True](F) + (1 - c) * parts[False](F)

        c = chance_to_take(s, v, x)
        mixed = samples_combine(
            pool - v, keep, lambda F: first_given(v, add(F)), c, parts[True], 1 - c, parts[False]
        )
        proof.apply(mixed, on_each)
        return c * means[True] + (1 - c) * means[False]

    def v_arrives(v: Term) -> None:
        wanted = proof.wanted
        tests = [rest.has(v), ~(size(L) < X), ~N.has(v), (N + v).has(v)]
        proof.have(pool.has(v), pool - v == L | (rest - v), *tests)
        for accepted in (True, False):
            case = f"offer, if Greedy {'accepts' if accepted else 'refuses'} the arrival"
            tried = tried_on(M, v) != NOTHING
            with proof.given(tried if accepted else ~tried, case=case):
                step = settled(if_first(mean)(v), proof.latest.goal, *tests)
                proof.have(K.has(v) == accepted, by=[is_candidate(L, M, v)])
                heads = after_the_coin(v, lambda F: F + v, kept=accepted)
                tails = after_the_coin(v, lambda F: F, kept=False)
                split = sample_splits(pool, keep, lambda F: first_given(v, F), v)
                proof.calculate(step == keep * heads + (1 - keep) * tails)
                proof.have(wanted, by=[split])
        proof.have(wanted)

    with proof.given(rest == NOTHING, case="at the end"):
        end = sample_of_a_constant(pool, keep, given_F, h(L, M, N, output, s))
        proof.apply(end, lambda F: [unfolded(given_F(F)), is_candidate(L, M, some(E))])
        proof.have(goal, by=[unfolded(mean)])
    with proof.given(rest != NOTHING):
        proof.have(size(rest) >= 1, by=[size_counts(rest)])
        summed = term(lambda F: total(rest, lambda v: first_given(v, F)), SET_FUNCTION)
        scaled = proof.apply(
            samples_combine(pool, keep, summed, size(rest), given_F, 0, given_F),
            lambda F: [unfolded(given_F(F))],
        )
        firsts = sums_agree(
            rest, if_first(mean), lambda v: sampled(pool, keep, lambda F: first_given(v, F))
        )
        proof.apply(firsts, v_arrives)
        proof.have(
            total(rest, if_first(mean)) == sampled(pool, keep, summed),
            by=[sample_of_a_sum(rest, pool, keep, first_given)],
        )
        proof.calculate(goal, by=[scaled, unfolded(mean)])


@lemma
def _same_mean(
    proof: Proof,
    stream: Stream,
    algorithm: Algorithm,
    greedy: GreedyLoop,
    run: WholeLoop,
    h: Result,
) -> None:
    rate, keep = algorithm.a, keeping_chance(algorithm)
    V = term(lambda *end: finished(h, *end), WHOLE)
    proof.show(stream.mean(h, rate) == whole(algorithm.loop)(V, WHOLE_START))

    def given_L(L: Term) -> None:
        M = greedy.solution(L)
        now, K = Progress(E - L, L, M, M, NOTHING, NOTHING, begin(size(E), L)), candidates(L, M)

        def online(F: Term) -> Term:
            return _answers(h, now, NOTHING, F & K)

        def given_F(F: Term) -> None:
            def same_feed(w: Term) -> list[Theorem]:
                A, history, Q, x, k = online(F).args[1:6]
                return [
                    proof.have(NOTHING | (F & K) == F & K),
                    offers_agree(A, A, history, Q, w, x, k),
                ]

            proof.apply(run_ends_as_online(greedy, run, V, L, F, online(F)), same_feed)

        proof.have(E - (E - L) == L, L | (E - L) == E)
        proof.apply(
            subset_sums_agree(E, keep, 1 - keep, online, lambda F: run(V, WHOLE_START, L, F)),
            given_F,
        )
        proof.use(
            _tosses_in_advance(
                stream, keep, E - L, L, M, NOTHING, NOTHING, now.history, NOTHING, size(L), h
            )
        )

    both = (
        lambda L: _having_learnt(stream, h, L, size(L)),
        lambda L: sampled(E, keep, lambda F: run(V, WHOLE_START, L, F)),
    )
    proof.apply(subset_sums_agree(E, rate, 1 - rate, *both), given_L)
    proof.use(
        _learns_a_sample(stream, h, rate), simulated_is_coupled(algorithm, run, *WHOLE_START, V)
    )


def online_is_simulated(monotone: bool, h: Like) -> Theorem:
    """Any function of L, M, N, the output and Linear's history has the same mean under both."""
    return _same_mean(
        online_stream(monotone), simulated(monotone), greedy_loop(), coupled_loop(), h
    )


@lemma
def _L_stays(
    proof: Proof,
    stream: Stream,
    rest: Set,
    L: Set,
    M: Set,
    N: Set,
    output: Set,
    s: Real,
    X: Real,
    g: SetFunction,
) -> None:
    proof.assume(size(L) >= X)
    mean = stream.later(lambda L, *_: g(L), Progress(rest, L, M, M, N, output, s), X)
    goal = proof.show(mean == g(L))
    without, first = proof.induct_on(rest), if_first(mean)

    def whatever_happens(v: Term) -> list[Theorem]:
        ends = [
            x.args for x in parts_of([first(v)]) if x.op == "apply" and x.args[0] is stream.constant
        ]
        return [without(v, N=end[5], output=end[6], s=end[7]) for end in ends]

    def is_g(v: Term) -> None:
        proof.calculate(first(v) == g(L), by=whatever_happens(v))

    same = proof.apply(sums_are_linear(eq, rest, first, 0, first, 0, first, g(L)), is_g)
    proof.calculate(goal, by=[same, unfolded(mean), size_counts(rest)])


@lemma
def sample_is_a_product(proof: Proof, stream: Stream, rate: Real, g: SetFunction) -> None:
    """Observation 3.3."""
    h = term(lambda L, *_: g(L), RESULT)
    proof.show(stream.mean(h, rate) == sampled(E, rate, g))

    def stays(L: Term) -> list[Theorem]:
        M = greedy_loop().solution(L)
        return [_L_stays(stream, E - L, L, M, NOTHING, NOTHING, begin(size(E), L), size(L), g)]

    proof.apply(
        subset_sums_agree(E, rate, 1 - rate, lambda L: _having_learnt(stream, h, L, size(L)), g),
        stays,
    )
    proof.use(_learns_a_sample(stream, h, rate))


def _is_sound(M: Term, N: Term, A: Term, w: Term) -> tuple[Term, Term, Term]:
    sets = all_of(N <= A, A <= E, M <= E - A)
    return sets, non_negative(w), on_elements(A - N, lambda v: w(v) == 0)


def on_every_outcome(V: Like, k: Like) -> Term:
    """V(M, N, A, w) ≥ k(M, N, w) wherever N ⊆ A ⊆ E ∖ M, w ≥ 0, and w = 0 on A ∖ N."""

    def holds(M: Term, N: Term, A: Term, w: Term) -> Term:
        sets, signs, zeros = _is_sound(M, N, A, w)
        bound = term(V, WHOLE)(M, N, A, w) >= term(k, QUANTITY)(M, N, w)
        return sets >> (signs >> (zeros >> bound))

    return forall([SET, SET, SET, WEIGHTS], holds)


@lemma
def _whole_is_at_least(proof: Proof, algorithm: Algorithm, V: Whole, k: Quantity) -> None:
    loop, now, u = algorithm.loop, WHOLE_NOW, algorithm.loop.u
    always = proof.assume(on_every_outcome(V, k))
    proof.show(whole(loop)(V, WHOLE_START) >= algorithm.mean(k))

    def excess(s: WholeState) -> Term:
        return whole(loop)(V, s) - loop.mean(k, State(s.rest, s.M, s.N, s.w))

    inner = Proof("the outcome is sound", now)
    inner.names[u], (sets, *weights) = "u", _is_sound(*now[1:])
    for fact in algorithm.facts:
        inner.know(fact)
    inner.assume(all_of(sets, now.rest <= E - (now.A | now.M)))
    signs, zeros = map(inner.assume, weights)
    goal = inner.show(excess(now) >= 0)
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
                inner.have(excess(after) >= 0)
                parts.append(inner.calculate(fate.chance * excess(after) >= 0).goal.args[0])
            inner.calculate(excess(now) == sum(parts[1:], parts[0]), by=definitions)
            inner.have(goal)
    proof.apply(inner.close()(*WHOLE_START))


def online_is_at_least(monotone: bool, h: Like, k: Like) -> Theorem:
    """If Linear's run gives h at least k(M, N, w) on every outcome, then E h ≥ E k."""
    algorithm, proof = simulated(monotone), Proof("from Simulated to Online")
    V = term(lambda *end: finished(term(h, RESULT), *end), WHOLE)
    bound = online_stream(monotone).mean(h, algorithm.a) >= algorithm.mean(k)
    facts = [online_is_simulated(monotone, h), _whole_is_at_least(algorithm, V, k)]
    return proof.have(on_every_outcome(V, k) >> bound, by=facts)
