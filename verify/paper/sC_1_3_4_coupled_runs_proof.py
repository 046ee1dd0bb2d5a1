"""Algorithm 9: how its run ends (C.1, C.3, C.4), and that with random L and F it is Simulated."""

from __future__ import annotations

from collections.abc import Callable
from itertools import product
from operator import eq
from typing import Annotated, TypeAlias

from ..proving.argmax import best_is_a_member
from ..proving.facts.algorithms import Algorithm, accepts, gains, next_up
from ..proving.facts.matroids import f_is_monotone
from ..proving.facts.subset_sums import sample_splits, samples_combine, subset_sums_agree
from ..proving.facts.sums import on_elements, size_counts, sums_are_linear, those_pass
from ..proving.loops import (
    WHOLE_START,
    GreedyLoop,
    WholeLoop,
    WholeState,
    coupled_loop,
    gain_on,
    greedy_loop,
    tried_on,
    whole,
)
from ..proving.tactics import Proof, Real, Set, Weights, lemma, unfolded
from ..trusted.kernel import Theorem
from ..trusted.notions import (
    WEIGHTS,
    E,
    best,
    f,
    gain,
    independent,
    p,
    priority,
    sampled,
    those,
    with_weight,
)
from ..trusted.programs.reduction import WHOLE, arrival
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
    variable,
)
from .sC_2_no_trace_proof import own_theft_comes_too_late, runs_are_alike, solution_is_between

Whole: TypeAlias = Annotated[Term, WHOLE]
AfterFeeding: TypeAlias = Annotated[Term, (SET, WEIGHTS, REAL)]
AfterAlgorithm8: TypeAlias = Annotated[Term, (SET, WEIGHTS, SET, SET, WEIGHTS, REAL)]


def candidates(L: Term, M: Term) -> Term:
    """The elements outside L that Greedy would accept on top of M."""
    return those(E - L, lambda v: tried_on(M, v) != NOTHING)


def is_candidate(L: Term, M: Term, v: Term) -> Theorem:
    return those_pass(*candidates(L, M).args[1:], v)


def weights_on(N: Term, M: Term) -> Term:
    """What Online passes to Linear, if N holds its candidates."""
    return term(lambda v: either(N.has(v), gain_on(M, v), 0), WEIGHTS)


def _name_the_outcome(proof: Proof, L: Term, F: Term, M: Term) -> None:
    """What Online does, given its sample and its coins."""
    kept, v = F & candidates(L, M), variable("v", ELEMENT)
    proof.let("L", L, "the sample")
    proof.let("F", F, "the elements whose coin for N comes up")
    proof.let(
        "N*",
        kept,
        "the elements of F outside L that Greedy accepts on top of Greedy(L)",
        is_defined_in_words=True,
    )
    meaning = "the gain with which Greedy accepts v on top of Greedy(L), if v is in N*, and else 0"
    proof.let("w*({v})", weights_on(kept, M)(v), meaning, v, is_defined_in_words=True)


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
    """At every moment, Algorithm 9 has done to the processed elements what Online does."""
    now, B, u, last = WholeState(rest, M, N, A, w), E - L, next_up(rest, M), greedy.solution(L)
    proof.names[u], kept = "u", F & candidates(L, last)
    ends = proof.assume(_ends_in(greedy, V, L, F, z))
    _name_the_outcome(proof, L, F, last)
    proof.let("A", A, "the set N ∪ N_0 of Algorithm 9 so far")
    proof.step(
        "So follow the loop of Algorithm 9. By induction, it is at every moment on its way to "
        "Greedy(L).",
        proof.assume(all_of(rest <= E, M & rest == NOTHING, greedy.solution(rest, M, B) == last)),
    )
    proof.step(
        "Of the processed elements, it has put those of N* into N, and all that lie outside L "
        "into N ∪ N_0.",
        proof.assume(all_of(N == kept - rest, A == B - rest)),
    )

    def on_course(v: Term) -> Term:
        to_come = greedy.tried(v, rest, M, B) == tried_on(last, v)
        return either(rest.has(v), to_come, w(v) == weights_on(kept, last)(v))

    each = proof.step(
        "Those have got the weights w*. By Observation C.2 again, each of the others will be "
        "tried on the set on which Greedy tries it on top of Greedy(L).",
        proof.assume(on_elements(B, on_course)),
    )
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
    """Algorithm 9 ends with the sets and the weights of Online."""
    proof.is_key_to("C.4", "C.1", "C.3")
    proof.let("L", L, "the sample")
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

    proof.step(
        "Before that, Algorithm 9 builds M as Greedy does on all of E, with the elements outside "
        "L stolen. By Observation C.2, those leave no trace.",
        proof.have(greedy.solution(E, NOTHING, B) == M),
    )

    def same_try(v: Term) -> list[Theorem]:
        alike = runs_are_alike(greedy, E, E, B, M + v, NOTHING + v, NOTHING, v)
        return [alike, own_theft_comes_too_late(greedy, M + v, NOTHING, v)]

    proof.apply(_stays_on_course(greedy, run, *WHOLE_START, V, L, F, z), same_try)


def _agree_on(S: Term, target: Term, *weights: Term) -> Term:
    return on_elements(S, lambda v: all_of(*(w(v) == target(v) for w in weights)))


@lemma
def _feeding_passes_all(
    proof: Proof,
    feeding: Term,
    rest: Set,
    passed: Set,
    x: Weights,
    K: AfterFeeding,
    w: Weights,
    A: Set,
    z: Real,
) -> None:
    """In whatever order Algorithm 9 feeds Linear, it passes each element once, with its weight."""
    ends = proof.assume(forall([WEIGHTS], lambda y: _agree_on(A, w, y) >> (K(A, y) == z)))
    proof.assume(passed | rest == A)
    so_far = proof.step(
        "Begin with the end of Algorithm 9, where it feeds Linear in a random order. In every "
        "order, it passes each element with its weight.",
        proof.assume(_agree_on(passed, w, x)),
    )
    mean = feeding(rest, passed, x, K, w)
    goal, without = proof.show(mean == z), proof.induct_on(rest)
    with proof.given(rest == NOTHING):
        proof.apply(ends(x), lambda v: [so_far(v)])
        proof.have(goal, by=[unfolded(mean)])
    with proof.given(rest != NOTHING):
        if_first = unfolded(mean).goal.args[1].args[1].args[0].args[2]

        def whichever_comes_first(u: Term) -> None:
            later = without(u, passed=passed + u, x=with_weight(x, u, w(u)))
            proof.have(if_first(u) == z, by=[proof.apply(later, lambda v: [so_far(v)])])

        constant = sums_are_linear(eq, rest, if_first, 0, w, 0, w, z)
        proof.know(proof.apply(constant, whichever_comes_first))
        proof.calculate(goal, by=[unfolded(mean), size_counts(rest)])


@lemma
def _algorithm_8_ends(
    proof: Proof,
    loop: Term,
    rest: Set,
    passed: Set,
    x: Weights,
    N: Set,
    seen: Set,
    w: Weights,
    K: AfterAlgorithm8,
    L: Set,
    F: Set,
    M: Set,
    z: Real,
) -> None:
    """Algorithm 8 keeps the candidates in F, whatever the order of arrival."""
    B, kept, u = E - L, F & candidates(L, M), best(rest, arrival, priority)
    proof.names[u], target = "u", weights_on(kept, M)
    ends = proof.assume(
        forall(
            [WEIGHTS, WEIGHTS],
            lambda x, w: _agree_on(B, target, x, w) >> (K(B, x, kept, B, w) == z),
        )
    )
    _name_the_outcome(proof, L, F, M)
    proof.let("seen", seen, "the set N ∪ N_0 of Algorithm 8 so far")
    proof.step(
        "Algorithm 8 ends in the same way. It has M = Greedy(L), and then deals with each "
        "arrival on its own. By induction, whatever the order, it has passed on all arrivals so "
        "far, and has kept those of N*.",
        proof.assume(all_of(rest <= B, passed == B - rest, seen == passed, N == kept - rest)),
    )
    so_far = proof.step(
        "The weight that it notes and the one that it passes on depend on the element alone.",
        proof.assume(_agree_on(passed, target, x, w)),
    )
    run = loop(rest, passed, x, N, seen, w, K, F, M, arrival, f, independent, priority)
    goal, without = proof.show(run == z), proof.induct_on(rest)
    proof.use(is_candidate(L, M, u), best_is_a_member(rest, arrival))
    with proof.given(rest == NOTHING, case="at the end"):
        proof.apply(ends(x, w), lambda v: [so_far(v)])
        proof.have(goal, by=[unfolded(run)])
    for joins, N_after, weight in ((kept.has(u), N + u, gain_on(M, u)), (~kept.has(u), N, 0)):
        with proof.given(rest != NOTHING, joins, case=f"coupled_arrival, if {proof.shown(joins)}"):
            weights = {"x": with_weight(x, u, weight), "w": with_weight(w, u, weight)}
            later = without(u, passed=passed + u, N=N_after, seen=seen + u, **weights)
            proof.apply(later, lambda v: [so_far(v)])
            proof.have(goal, by=[unfolded(run)])


def holds_at_the_end(proof: Proof, L: Term, F: Term) -> None:
    """A hint for: after Algorithm 8 and then Algorithm 9, the indicator of a statement is 1."""
    greedy, (loop, arrivals, *first, K, _, M_8) = greedy_loop(), proof.wanted.args[0].args[:10]
    M, sample, known = greedy.solution(L), M_8.args[1], list[Theorem]()
    for S, plainly in ((sample, L), (arrivals, E - L)):
        proof.have(S == plainly, by=[those_pass(*S.args[1:], some((S - plainly) | (plainly - S)))])
    proof.have(M_8 == M, candidates(L, M_8) == candidates(L, M))
    proof.use(solution_is_between(greedy, L, NOTHING, NOTHING), is_candidate(L, M, some(E)))

    def after_algorithm_8(x: Term, w: Term) -> None:
        known.append(proof.latest)
        V = proof.wanted.args[0].args[6]
        proof.apply(run_ends_as_online(greedy, coupled_loop(), V, L, F, 1), before_feeding)

    def before_feeding(w: Term) -> None:
        known.append(proof.latest)
        feeding, *args = proof.wanted.args[0].args
        proof.apply(_feeding_passes_all(feeding, *args, E - L, 1), after_feeding)

    def after_feeding(x: Term) -> None:
        if x.sort == WEIGHTS:
            weights, statement = [*known, proof.latest], proof.wanted.args[0].args[0]
            proof.establish(statement, lambda v: [is_candidate(L, M, v), *(y(v) for y in weights)])

    ends = _algorithm_8_ends(loop, arrivals, *first, K, L, F, M_8, 1)
    proof.apply(ends, after_algorithm_8)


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
    """The rest of a run of Algorithm 9 depends only on which unprocessed elements lie in L and in
    F."""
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
    """Simulated is Algorithm 9 with random sets L and F: its coins can be tossed in advance."""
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
