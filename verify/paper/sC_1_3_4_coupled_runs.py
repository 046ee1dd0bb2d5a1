"""Observation C.1, and Corollaries C.3 and C.4.

With their coins fixed as sets L and F, Online and Simulated do the same.
"""

from __future__ import annotations

from typing import Annotated, TypeAlias

from smsp_ref.oracles import EMPTY

from ..language.case import Case
from ..language.claim import Note, Twin
from ..language.couplings import EVERY_F_UP_TO, coupled_runs, each_coupling
from ..language.relations import Relations, equal
from ..language.sizes import COUPLINGS
from ..proving.any_sorts import lemma_on_states
from ..proving.argmax import best_is_a_member
from ..proving.facts.algorithms import accepts, gains, next_up
from ..proving.facts.mean_trees import induction_over, loop_is_a_mean
from ..proving.facts.means import Mean, operator
from ..proving.facts.sums import on_elements, those_pass
from ..proving.loops import (
    WHOLE_START,
    GreedyLoop,
    Now,
    Whole,
    WholeLoop,
    WholeState,
    coupled_loop,
    gain_on,
    greedy_loop,
    tried_on,
)
from ..proving.tactics import Proof, Real, Set, Weights, lemma, unfolded
from ..trusted.kernel import Theorem
from ..trusted.notions import WEIGHTS, E, best, f, gain, independent, priority, those, with_weight
from ..trusted.programs.reduction import arrival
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
from .define import claim, from_every_n, near_miss_of, proof_of
from .sC_2_no_trace import own_theft_comes_too_late, runs_are_alike, solution_is_between

_NOTE = f"every L; every F up to n = {EVERY_F_UP_TO}, and the even or the odd elements beyond"


@claim(
    "C.1",
    "Observation",
    twin=Twin("the elements of N weigh 0 too", spares_N=False),
    note=_NOTE,
    sizes=COUPLINGS,
    finite_proof=from_every_n(up_to=(3, 5, 5)),
)
def linear_sees_the_rest(case: Case, spares_N: bool = True) -> Relations:
    """Both coupled algorithms pass exactly the elements outside L to Linear, and give weight 0
    to those outside N."""
    for L, F, online, simulated in each_coupling(case):
        for coupled in (online, simulated):
            run = coupled.run
            yield equal(coupled.passed, case.E - L, L=L, F=F)
            yield equal(run.N | run.N_0, case.E - L, L=L, F=F)
            yield equal(run.N & run.N_0, EMPTY, L=L, F=F)
            for u in sorted(coupled.passed):
                w_u = run.w[u] if u in run.N and spares_N else 0
                yield equal(coupled.weight_passed(u), w_u, L=L, F=F, of={u})


@claim(
    "C.3",
    "Corollary",
    twin=Twin("M is the part in L of Greedy's solution on E", on_all=True),
    uses=["C.2"],
    note=_NOTE,
    sizes=COUPLINGS,
    finite_proof=from_every_n(up_to=(3, 5, 5)),
)
def same_M(case: Case, on_all: bool = False) -> Relations:
    """Given L, both coupled algorithms build the same M: Greedy's solution on L."""
    for L, F, online, simulated in each_coupling(case):
        yield equal(online.run.M, simulated.run.M, L=L, F=F)
        yield equal(simulated.run.M, case.greedy(case.E if on_all else L) & L, L=L, F=F)


@claim(
    "C.4",
    "Corollary",
    twin=Twin("the weight of u is f(u | M), against all of M", against_M=True),
    uses=["C.2", "C.3"],
    note=_NOTE,
    sizes=COUPLINGS,
    finite_proof=from_every_n(up_to=(3, 5, 5)),
)
def same_N(case: Case, against_M: bool = False) -> Relations:
    """Given L and F, both coupled algorithms build the same N, with the same weights."""
    for L, F, first, second in each_coupling(case):
        online, simulated = first.run, second.run
        yield equal(online.N, simulated.N, L=L, F=F)
        for u in sorted(online.N & simulated.N):
            w_u = case.f(online.M | {u}) - case.f(online.M) if against_M else online.w[u]
            yield equal(w_u, simulated.w[u], L=L, F=F, of={u})


@near_miss_of(linear_sees_the_rest)
def candidates_weigh_their_own_value(case: Case) -> Relations:
    """Each element of N is passed to Linear with its gain over ∅."""
    for L in case.subsets:
        run, fed = coupled_runs(case, L, case.E)[0]
        yield from (equal(w, case.f({u}) - case.f(EMPTY), L=L) for u, w in fed if u in run.N)


# The proof for every n.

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


def after_a_pass(
    now: WholeState, accepted: Term | bool, in_L: Term | bool, in_F: Term | bool
) -> WholeState:
    """What Algorithm 9 does with the next element u. Each condition may be known already."""
    rest, M, N, A, w = now
    u = next_up(rest, M)

    def pick(test: Term | bool, then: Like, otherwise: Like) -> Term:
        if isinstance(test, bool):
            return term(then if test else otherwise)
        return either(test, then, otherwise)

    def by_place(to_M: Like, to_N: Like, otherwise: Like) -> Term:
        return pick(accepted, pick(in_L, to_M, pick(in_F, to_N, otherwise)), otherwise)

    weights = with_weight(w, u, by_place(gain(f, u, M), gain(f, u, M), 0))
    return WholeState(
        rest - u, by_place(M + u, M, M), by_place(N, N + u, N), pick(in_L, A, A + u), weights
    )


@lemma_on_states
def algorithm_9_unfolds(proof: Proof, run: WholeLoop, now: Now, V: Whole, L: Set, F: Set) -> None:
    """The code of Algorithm 9 does that."""
    u = next_up(now.rest, now.M)
    later = run(V, after_a_pass(now, accepts(u, now.M), L.has(u), F.has(u)), L, F)
    proof.names[u] = "u"
    proof.show(run(V, now, L, F) == either(now.rest != NOTHING, later, V(*now[1:])))
    proof.use(unfolded(run(V, now, L, F)), best_is_a_member(now.rest, gains(now.M)))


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


@lemma_on_states
def _stays_on_course(
    proof: Proof, run: WholeLoop, greedy: GreedyLoop, now: Now, V: Whole, L: Set, F: Set, z: Real
) -> None:
    """At every moment, Algorithm 9 has done to the processed elements what Online does."""
    rest, M, N, A, w = now
    B, u, last = E - L, next_up(rest, M), greedy.solution(L)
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
    hypothesis, one_pass = (
        induction_over(proof, goal.args[0]),
        algorithm_9_unfolds(run, now, V, L, F),
    )

    def facts_on(v: Term) -> list[Theorem]:
        return [each(v), unfolded(greedy.tried(v, rest, M, B)), is_candidate(L, last, v)]

    proof.use(best_is_a_member(rest, gains(M)), unfolded(greedy.solution(rest, M, B)))
    with proof.given(rest == NOTHING, case="at the end"):
        proof.apply(ends(w), lambda v: [each(v)])
        proof.have(goal, by=[one_pass])
    with proof.given(rest != NOTHING):
        (later,) = hypothesis(one_pass.goal.args[1].args[1])
        proof.have(rest.has(u), M + u - u == M, M + u != NOTHING)
        proof.use(*facts_on(u))
        proof.apply(later, facts_on)
        proof.have(goal, by=[one_pass])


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

    proof.apply(_stays_on_course(run, greedy, WHOLE_START, V, L, F, z), same_try)


def _agree_on(S: Term, target: Term, *weights: Term) -> Term:
    return on_elements(S, lambda v: all_of(*(w(v) == target(v) for w in weights)))


@lemma
def _feeding_passes_all(
    proof: Proof, feeding: Term, rest: Set, passed: Set, x: Weights, w: Weights, A: Set
) -> None:
    """In whatever order Algorithm 9 feeds Linear, it passes each element once, with its weight."""
    proof.assume(passed | rest == A)
    so_far = proof.step(
        "Begin with the end of Algorithm 9, where it feeds Linear in a random order. In every "
        "order, it passes each element with its weight.",
        proof.assume(_agree_on(passed, w, x)),
    )

    def with_one_more(*_: Term) -> list[Theorem]:
        is_on_weights = proof.wanted.op == "forall"
        return [proof.establish(proof.wanted, lambda v: [so_far(v)])] if is_on_weights else []

    mean = operator((SET, WEIGHTS), lambda K: feeding(rest, passed, x, K, w))
    loop_is_a_mean(proof, mean, lambda S, y: (S == A) & _agree_on(S, w, y), why=with_one_more)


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
    with proof.given(rest != NOTHING, case="coupled_arrival"):
        weights = {"x": with_weight(x, u, target(u)), "w": with_weight(w, u, target(u))}
        sets = {"passed": passed + u, "N": either(kept.has(u), N + u, N), "seen": seen + u}
        proof.apply(without(u, **sets, **weights), lambda v: [so_far(v)])
        proof.have(goal, by=[unfolded(run)])


def _holds_at_the_end(proof: Proof, L: Term, F: Term) -> None:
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
        feeding, *state, K, w = proof.wanted.args[0].args
        passes_all = _feeding_passes_all(feeding, *state, w, E - L)
        proof.apply(passes_all)
        Mean(passes_all).equals(proof, K, plus=1, why=[after_feeding])

    def after_feeding(passed: Term, x: Term) -> None:
        statement = proof.wanted.args[0].args[0]
        weights = [*known, proof.have(proof.latest.goal.args[1])]
        proof.establish(statement, lambda v: [is_candidate(L, M, v), *(y(v) for y in weights)])

    ends = _algorithm_8_ends(loop, arrivals, *first, K, L, F, M_8, 1)
    proof.apply(ends, after_algorithm_8)


@proof_of(linear_sees_the_rest, same_M, same_N)
def by_how_the_runs_end(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    """Work out how each algorithm ends. Algorithm 8 builds M = Greedy(L), and keeps the elements of
    F that Greedy accepts on top of M. Algorithm 9 is Greedy on all of E with the elements outside L
    stolen, so by Observation C.2 it builds the same M, and tries each other element on the same
    set."""
    return proof.establish(statement, lambda L, F: _holds_at_the_end(proof, L, F))


SLIP_OF_NOTATION = Note(
    "notation", "Proof of Corollary C.4", "Greedy(N, E ∖ L) should be Greedy(E, E ∖ L)."
)
