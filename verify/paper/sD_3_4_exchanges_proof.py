"""What Greedy leaves out does not fit or gains less: Observation D.3 and Lemma D.4."""

from __future__ import annotations

from ..proving.facts.algorithms import accepts, gains, next_up
from ..proving.facts.matroids import f_gains_fall, subsets_are_independent
from ..proving.facts.sums import best_is_a_member, best_is_unbeaten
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
    """Observation D.3."""
    S = greedy.solution(E)
    proof.assume(all_of(S <= C, C <= E, independent(C)))
    proof.show(f(S) >= f(C))
    v = some(C - S)
    proof.use(proof.induct_on(C)(v), _left_out_is_of_no_use(greedy, E, NOTHING, v))
    proof.use(*(subsets_are_independent(A, C) for A in (C - v, S + v)), f_gains_fall(v, S, C - v))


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
    """Lemma D.4. If v leaves, it fitted when Greedy took x."""
    S, B = greedy.solution(E), greedy.tried(x, E, NOTHING, NOTHING) - x
    proof.assume(all_of(S <= last, S.has(x), B <= before, before <= E, independent(before)))
    joined = (before - (before + x - v)) | last
    proof.show(gain(f, x, B) >= f(joined) - f(last))
    proof.have(joined == either(before.has(v), last + v, last))
    proof.use(*(_no_rival_gains_more(greedy, E, NOTHING, x, y) for y in (x, v)))
    proof.use(solution_is_between(greedy, E, NOTHING, NOTHING))
    proof.use(subsets_are_independent(B + v, before), f_gains_fall(v, B, last))
