"""What Greedy leaves out does not fit or gains less: Observation D.3 and Lemma D.4."""

from __future__ import annotations

from ..proving.argmax import best_is_a_member, best_is_unbeaten
from ..proving.facts.algorithms import accepts, gains, next_up
from ..proving.facts.matroids import f_gains_fall, subsets_are_independent
from ..proving.loops import GreedyLoop
from ..proving.tactics import Element, Proof, Set, lemma, unfolded
from ..trusted.notions import E, f, gain, independent
from ..trusted.terms import NOTHING, Term, all_of, either, some
from .sC_2_no_trace_proof import solution_is_between


def _accounted_for(v: Term, rest: Term, M: Term) -> Term:
    """v is taken, still to come, or of no use."""
    return (M | rest).has(v) | ~accepts(v, M)


def _after(rest: Term, M: Term) -> Term:
    u = next_up(rest, M)
    return either(accepts(u, M), M + u, M)


@lemma
def _stays_of_no_use(proof: Proof, rest: Set, M: Set, v: Element) -> None:
    """An element that Greedy would refuse now is refused after the next pass too."""
    u, after = next_up(rest, M), _after(rest, M)
    proof.assume(_accounted_for(v, rest, M))
    proof.show(_accounted_for(v, rest - u, after))
    proof.use(subsets_are_independent(M + v, after + v), f_gains_fall(v, M, after))


@lemma
def _left_out_is_of_no_use(proof: Proof, greedy: GreedyLoop, rest: Set, M: Set, v: Element) -> None:
    """An element that Greedy refuses would be refused by any larger solution too."""
    u, S = next_up(rest, M), greedy.solution(rest, M)
    proof.names[u] = "u"
    proof.assume(_accounted_for(v, rest, M))
    proof.show(S.has(v) | ~accepts(v, S))
    proof.use(unfolded(S), best_is_a_member(rest, gains(M)), _stays_of_no_use(rest, M, v))
    proof.use(proof.induct_on(rest)(u, M=_after(rest, M)))


@lemma
def extensions_are_no_better(proof: Proof, greedy: GreedyLoop, C: Set) -> None:
    """No independent set that holds Greedy's solution is worth more than it."""
    S = greedy.solution(E)
    proof.is_key_to("D.3")
    proof.assume(all_of(S <= C, C <= E, independent(C)))
    goal, v = proof.show(f(S) >= f(C)), some(C - S)
    proof.let("v", v, "any element of C that Greedy left out", is_defined_in_words=True)
    smaller = proof.induct_on(C)(v)
    with proof.given(C != S):
        proof.use(*(subsets_are_independent(A, C) for A in (C - v, S + v)))
        proof.step(
            "Let C be an independent proper superset of Greedy's solution, and v in C but not in "
            "the solution. Then v fits. Greedy left it out, so its gain was negative, and by "
            "submodularity it still is.",
            proof.have(gain(f, v, S) < 0, by=[_left_out_is_of_no_use(greedy, E, NOTHING, v)]),
        )
        proof.step(
            "By submodularity, v lowers the value of C too.",
            proof.have(f(C - v) > f(C), by=[f_gains_fall(v, S, C - v)]),
        )
        proof.step(
            "By induction on C, the claim holds without v.",
            proof.have(f(S) >= f(C - v), by=[smaller]),
        )
        proof.have(goal)


@lemma
def _no_rival_gains_more(
    proof: Proof, greedy: GreedyLoop, rest: Set, M: Set, x: Element, v: Element
) -> None:
    """When Greedy takes x, no element that fits would gain more."""
    u, S, after = next_up(rest, M), greedy.solution(rest, M), _after(rest, M)
    tried = greedy.tried(x, rest, M, NOTHING)
    B = tried - x
    proof.names[u] = "u"
    proof.assume(all_of(_accounted_for(v, rest, M), S.has(x), ~M.has(x)))
    rival = ~B.has(v) & independent(B + v)
    goal = proof.show(B + x <= S, gain(f, x, B) >= 0, rival >> (gain(f, x, B) >= gain(f, v, B)))
    without = proof.induct_on(rest)
    proof.have(rest.has(u), S == greedy.solution(rest - u, after), by=[unfolded(S)])
    with proof.given(u == x):
        between = solution_is_between(greedy, rest - u, NOTHING, after)
        proof.have(accepts(u, M), B == M, M + x <= S, by=[unfolded(tried), between])
        proof.have(goal, by=[best_is_unbeaten(rest, gains(M), v)])
    with proof.given(u != x):
        proof.have(tried == greedy.tried(x, rest - u, after, NOTHING), by=[unfolded(tried)])
        proof.have(goal, by=[without(u, M=after), _stays_of_no_use(rest, M, v)])


@lemma
def gains_cover_losses(
    proof: Proof, greedy: GreedyLoop, last: Set, x: Element, before: Set, v: Element
) -> None:
    """Greedy's gain from an element is at least what an element that it pushes out would add to any
    superset of the final solution."""
    S, B = greedy.solution(E), greedy.tried(x, E, NOTHING, NOTHING) - x
    proof.is_key_to("D.4")
    proof.let("x", x, "the element that Greedy takes in this step")
    proof.let("v", v, "the element that x pushes out of the exchange set")
    proof.let("B", B, "Greedy's solution just before it takes x")
    proof.let("before", before, "the exchange set before this step")
    proof.let("last", last, "the last exchange set, C_k")
    proof.step(
        "All that we need of the exchange sets is that they hold Greedy's solutions, and that "
        "the one before this step is independent.",
        proof.assume(all_of(S <= last, S.has(x), B <= before, before <= E, independent(before))),
    )
    joined = (before - (before + x - v)) | last
    proof.show(gain(f, x, B) >= f(joined) - f(last))
    proof.have(joined == either(before.has(v), last + v, last))
    proof.use(*(_no_rival_gains_more(greedy, E, NOTHING, x, y) for y in (x, v)))
    proof.use(solution_is_between(greedy, E, NOTHING, NOTHING))
    proof.step(
        "Greedy takes no negative gain. That settles the case in which nothing is lost.",
        proof.have(gain(f, x, B) >= 0),
    )
    is_lost = before.has(v) & ~last.has(v)
    proof.step(
        "Otherwise v fitted when Greedy took x, as it lies with B in an independent set. So its "
        "gain was no larger.",
        proof.have(
            is_lost >> (gain(f, x, B) >= gain(f, v, B)), by=[subsets_are_independent(B + v, before)]
        ),
    )
    proof.step(
        "By submodularity, v adds no more to the larger set.",
        proof.have(is_lost >> (gain(f, v, B) >= gain(f, v, last)), by=[f_gains_fall(v, B, last)]),
    )
