"""Algorithm 9: how its run ends (C.1, C.3, C.4), and that with random L and F it is Simulated."""

from __future__ import annotations

from collections.abc import Callable
from itertools import product
from typing import Annotated, TypeAlias

from ..proving.facts.algorithms import Algorithm, accepts, gains, next_up
from ..proving.facts.matroids import f_is_monotone
from ..proving.facts.subset_sums import sample_splits, samples_combine, subset_sums_agree
from ..proving.facts.sums import best_is_a_member, on_elements, those_pass
from ..proving.tactics import Proof, Real, Set, Weights, lemma, parts_of, unfolded
from ..trusted.kernel import Theorem
from ..trusted.notions import WEIGHTS, E, f, gain, p, sampled, those
from ..trusted.programs.loops import (
    WHOLE,
    WHOLE_START,
    GreedyLoop,
    WholeLoop,
    WholeState,
    coupled_loop,
    greedy_loop,
    whole,
    with_weight,
)
from ..trusted.programs.streams import gain_on, tried_on
from ..trusted.terms import NOTHING, Like, Term, all_of, either, forall, some, term
from .sC_2_no_trace_proof import own_theft_comes_too_late, runs_are_alike, solution_is_between

Whole: TypeAlias = Annotated[Term, WHOLE]


def candidates(L: Term, M: Term) -> Term:
    """The elements outside L that Greedy would accept on top of M."""
    return those(E - L, lambda v: tried_on(M, v) != NOTHING)


def is_candidate(L: Term, M: Term, v: Term) -> Theorem:
    return those_pass(*candidates(L, M).args[1:], v)


def weights_on(N: Term, M: Term) -> Term:
    """What Online passes to Linear, if N holds its candidates."""
    return term(lambda v: either(N.has(v), gain_on(M, v), 0), WEIGHTS)


def _after(now: WholeState, accepted: bool, in_L: bool, in_F: bool) -> WholeState:
    """The step of Algorithm 9, as the arguments expect it."""
    rest, M, N, A, w = now
    u = next_up(rest, M)
    to_M, to_N = accepted and in_L, accepted and in_F and not in_L
    weights = with_weight(w, u, gain(f, u, M) if to_M or to_N else 0)
    return WholeState(
        rest - u, M + u if to_M else M, N + u if to_N else N, A if in_L else A + u, weights
    )


def _ways(now: WholeState, L: Term, F: Term) -> list[tuple[list[Term], dict[str, Term]]]:
    """The five ways of that step, each with its conditions."""
    u = next_up(now.rest, now.M)
    yes, in_L, in_F = accepts(u, now.M), L.has(u), F.has(u)
    ways = [
        ([yes, in_L], _after(now, True, True, True)),
        ([yes, ~in_L, in_F], _after(now, True, False, True)),
        ([yes, ~in_L, ~in_F], _after(now, True, False, False)),
        ([~yes, in_L], _after(now, False, True, True)),
        ([~yes, ~in_L], _after(now, False, False, True)),
    ]
    return [(conditions, _changes(after)) for conditions, after in ways]


def _changes(after: WholeState) -> dict[str, Term]:
    return {name: value for name, value in after._asdict().items() if name != "rest"}


def _ends_in(greedy: GreedyLoop, V: Term, L: Term, F: Term, z: Term) -> Term:
    """V is z on the sets of Online, under any weights that are Online's outside L."""
    M = greedy.solution(L)
    N = F & candidates(L, M)
    return forall(
        [WEIGHTS],
        lambda w: (
            on_elements(E - L, lambda v: w(v) == weights_on(N, M)(v)) >> (V(M, N, E - L, w) == z)
        ),
    )


@lemma
def _stays_on_course(
    proof: Proof,
    greedy: GreedyLoop,
    run: WholeLoop,
    rest: Set,
    M: Set,
    N: Set,
    A: Set,
    w: Weights,
    V: Whole,
    L: Set,
    F: Set,
    z: Real,
) -> None:
    """Algorithm 9 is Greedy(E, E ∖ L). What it has done so far is what Online does."""
    now, B, u, last = WholeState(rest, M, N, A, w), E - L, next_up(rest, M), greedy.solution(L)
    proof.names[u], kept = "u", F & candidates(L, last)
    ends = proof.assume(_ends_in(greedy, V, L, F, z))
    proof.assume(all_of(rest <= E, M & rest == NOTHING, greedy.solution(rest, M, B) == last))
    proof.assume(all_of(N == kept - rest, A == B - rest))

    def on_course(v: Term) -> Term:
        to_come = greedy.tried(v, rest, M, B) == tried_on(last, v)
        return either(rest.has(v), to_come, w(v) == weights_on(kept, last)(v))

    each = proof.assume(on_elements(B, on_course))
    goal = proof.show(run(V, now, L, F) == z)
    without = proof.induct_on(rest)

    def facts_on(v: Term) -> list[Theorem]:
        return [each(v), unfolded(greedy.tried(v, rest, M, B)), is_candidate(L, last, v)]

    definitions = [unfolded(run(V, now, L, F)), unfolded(greedy.solution(rest, M, B))]
    with proof.given(~rest.has(u), case="at the end"):
        proof.have(rest == NOTHING, by=[best_is_a_member(rest, gains(M))])
        proof.apply(ends(w), lambda v: [each(v)])
        proof.have(goal, by=definitions)
    for conditions, after in _ways(now, L, F):
        with proof.given(
            rest.has(u), *conditions, case=f"coupled_rule, if {proof.shown(all_of(*conditions))}"
        ):
            proof.have(M + u - u == M, M + u != NOTHING)
            proof.have(after["N"] == kept - (rest - u), by=facts_on(u))
            proof.apply(without(u, **after), facts_on)
            proof.have(goal, by=definitions)


@lemma
def run_ends_as_online(
    proof: Proof, greedy: GreedyLoop, run: WholeLoop, V: Whole, L: Set, F: Set, z: Real
) -> None:
    """By C.2, Greedy(E, E ∖ L) builds Greedy(L) = M, and tries v as Greedy(M + v) does."""
    proof.assume(L <= E)
    proof.assume(_ends_in(greedy, V, L, F, z))
    proof.show(run(V, WHOLE_START, L, F) == z)
    B, M = E - L, greedy.solution(L)
    same_output = [
        solution_is_between(greedy, E, B, NOTHING),
        runs_are_alike(greedy, E, E, B, L, NOTHING, NOTHING, some(E)),
    ]
    proof.have(
        greedy.solution(E, NOTHING, B) == M,
        M <= L,
        candidates(L, M) <= B,
        by=[*same_output, is_candidate(L, M, some(E))],
    )

    def same_try(v: Term) -> list[Theorem]:
        alike = runs_are_alike(greedy, E, E, B, M + v, NOTHING + v, NOTHING, v)
        return [alike, own_theft_comes_too_late(greedy, M + v, NOTHING, v)]

    proof.apply(_stays_on_course(greedy, run, *WHOLE_START, V, L, F, z), same_try)


def holds_at_the_end(proof: Proof, L: Term, F: Term) -> None:
    """A hint for: the indicator of some statement on the run of Algorithm 9 is 1."""
    greedy, run = greedy_loop(), coupled_loop()
    M = greedy.solution(L)
    N = F & candidates(L, M)

    def on_the_known_end(w: Term) -> None:
        weights, (statement, *_) = proof.latest, proof.wanted.args[0].args
        proof.use(solution_is_between(greedy, L, NOTHING, NOTHING), is_candidate(L, M, some(E)))
        for other in (x for x in parts_of([statement]) if x.op == "apply" and x.args[0] is those):
            v = some((other - N) | (N - other))
            if other is not candidates(L, M):
                proof.have(other == N, by=[is_candidate(L, M, v), those_pass(*other.args[1:], v)])
        proof.establish(statement, lambda v: [weights(v), is_candidate(L, M, v)])

    for V in (x for x in parts_of([proof.wanted]) if x.sort == WHOLE):
        proof.apply(run_ends_as_online(greedy, run, V, L, F, 1), on_the_known_end)


@lemma
def _reads_only_the_rest(
    proof: Proof,
    run: WholeLoop,
    rest: Set,
    M: Set,
    N: Set,
    A: Set,
    w: Weights,
    V: Whole,
    L: Set,
    F: Set,
    L2: Set,
    F2: Set,
) -> None:
    now = WholeState(rest, M, N, A, w)
    proof.assume((L & rest == L2 & rest) & (F & rest == F2 & rest))
    runs = run(V, now, L, F), run(V, now, L2, F2)
    proof.show(runs[0] == runs[1])
    without = proof.induct_on(rest)
    proof.use(
        *map(unfolded, runs), *(without(next_up(rest, M), **after) for _, after in _ways(now, L, F))
    )


def _over_F(run: WholeLoop, V: Term, now: WholeState, L: Term, keep: Like) -> Term:
    return sampled(now.rest, keep, lambda F: run(V, now, L, F))


def with_random_sets(run: WholeLoop, V: Term, now: WholeState, rate: Like, keep: Like) -> Term:
    """The mean of Algorithm 9, if L and F are samples of the rest at these rates."""
    return sampled(now.rest, rate, lambda L: _over_F(run, V, now, L, keep))


@lemma
def _two_coins_come_first(
    proof: Proof,
    run: WholeLoop,
    accepted: bool,
    rest: Set,
    M: Set,
    N: Set,
    A: Set,
    w: Weights,
    V: Whole,
    rate: Real,
    keep: Real,
) -> None:
    """Toss for u ∈ L and for u ∈ F when u is processed. No later step asks about u."""
    now, u = WholeState(rest, M, N, A, w), next_up(rest, M)
    proof.names[u] = "u"
    proof.assume(rest.has(u) & (accepts(u, M) == accepted))

    def toss_for_F(in_L: bool) -> Term:
        yes, no = (_after(now, accepted, in_L, in_F) for in_F in (True, False))

        def with_L(L: Term) -> None:
            told = L + u if in_L else L
            for after, add in ((yes, lambda F: F + u), (no, lambda F: F)):
                _step_on(proof, run, V, (now, after), (told, L), add, keep)
            proof.know(sample_splits(rest, keep, lambda F: run(V, now, told, F), u))

        mixed = samples_combine(
            rest - u,
            rate,
            lambda L: _over_F(run, V, now, L + u if in_L else L, keep),
            keep,
            lambda L: _over_F(run, V, yes, L, keep),
            1 - keep,
            lambda L: _over_F(run, V, no, L, keep),
        )
        proof.know(proof.apply(mixed, with_L))
        return keep * with_random_sets(run, V, yes, rate, keep) + (1 - keep) * with_random_sets(
            run, V, no, rate, keep
        )

    goal = proof.show(
        with_random_sets(run, V, now, rate, keep)
        == rate * toss_for_F(True) + (1 - rate) * toss_for_F(False)
    )
    proof.calculate(
        goal, by=[sample_splits(rest, rate, lambda L: _over_F(run, V, now, L, keep), u)]
    )


def _step_on(
    proof: Proof,
    run: WholeLoop,
    V: Term,
    states: tuple[WholeState, WholeState],
    Ls: tuple[Term, Term],
    add: Callable[[Term], Term],
    keep: Term,
) -> None:
    (now, after), (told, L) = states, Ls
    both = (lambda F: run(V, now, told, add(F)), lambda F: run(V, after, L, F))
    same = subset_sums_agree(after.rest, keep, 1 - keep, *both)
    proof.know(
        proof.apply(
            same,
            lambda F: [
                unfolded(both[0](F)),
                _reads_only_the_rest(run, *after, V, told, add(F), L, F),
            ],
        )
    )


def keeping_chance(algorithm: Algorithm) -> Term:
    """The rate of F: p, but the monotone form keeps every candidate."""
    return term(1) if algorithm.loop.name == "monotone_step" else p


@lemma
def simulated_is_coupled(
    proof: Proof,
    algorithm: Algorithm,
    run: WholeLoop,
    rest: Set,
    M: Set,
    N: Set,
    A: Set,
    w: Weights,
    V: Whole,
) -> None:
    """The coupling of the coins."""
    now, u, rates = (
        WholeState(rest, M, N, A, w),
        next_up(rest, M),
        (algorithm.a, keeping_chance(algorithm)),
    )
    proof.names[u] = "u"
    mean, coupled = whole(algorithm.loop)(V, now), with_random_sets(run, V, now, *rates)
    goal = proof.show(mean == coupled)
    without = proof.induct_on(rest)
    if algorithm.loop.name == "monotone_step":
        proof.have(gain(f, u, M) >= 0, by=[f_is_monotone(M, M + u)])
    with proof.given(~rest.has(u), case="at the end"):
        ends = [
            mean,
            coupled,
            _over_F(run, V, now, NOTHING, rates[1]),
            run(V, now, NOTHING, NOTHING),
        ]
        proof.have(goal, by=[best_is_a_member(rest, gains(M)), *map(unfolded, ends)])
    for accepted in (True, False):
        case = f"{algorithm.loop.name}, if u is {'accepted' if accepted else 'refused'}"
        with proof.given(rest.has(u), accepts(u, M) == accepted, case=case):
            coins = product((True, False), repeat=2)
            later = [without(u, **_changes(_after(now, accepted, *tosses))) for tosses in coins]
            proof.calculate(
                goal,
                by=[*later, unfolded(mean), _two_coins_come_first(run, accepted, *now, V, *rates)],
            )
