"""The plain facts about two sets that a conjecture can name: a span, and Greedy's solution."""

from __future__ import annotations

from ...trusted.notions import E, f, independent, rank, span
from ...trusted.terms import some
from ..loops import GreedyLoop
from ..tactics import Element, Proof, Set, lemma, unfolded
from .algorithms import next_up
from .matroids import rank_gains_fall, rank_steps
from .sums import those_pass


@lemma
def in_the_span(proof: Proof, S: Set, u: Element) -> None:
    """The span of a set holds the elements that do not raise its rank."""
    proof.show(span(S) <= E, span(S).has(u) == E.has(u) & (rank(S + u) == rank(S)))
    proof.use(those_pass(E, span(S).args[2], u))


@lemma
def _spanned_adds_no_rank(proof: Proof, T: Set, S: Set) -> None:
    proof.assume(T <= span(S))
    proof.show(rank(S | T) == rank(S))
    u = some(T)
    others = S | (T - u)
    proof.use(proof.induct_on(T)(u), in_the_span(S, u))
    proof.use(rank_gains_fall(u, S, others), rank_steps(u, others))


@lemma
def span_keeps_the_rank(proof: Proof, S: Set) -> None:
    """The span of a set holds that set, and has the same rank."""
    proof.show(span(S) <= E, S & E <= span(S), rank(S | span(S)) == rank(S))
    proof.have(S & E <= span(S), by=[in_the_span(S, some((S & E) - span(S)))])
    proof.use(in_the_span(S, some(S)), _spanned_adds_no_rank(span(S), S))


@lemma
def span_is_monotone(proof: Proof, A: Set, B: Set) -> None:
    """A larger set spans more."""
    proof.assume(A <= B)
    proof.show(span(A) <= span(B))
    u = some(span(A) - span(B))
    proof.use(in_the_span(A, u), in_the_span(B, u), rank_gains_fall(u, A, B), rank_steps(u, B))


@lemma
def greedy_only_gains(proof: Proof, greedy: GreedyLoop, rest: Set, M: Set) -> None:
    """Greedy adds only elements that it is given, that fit, and that lose no value."""
    proof.assume(independent(M))
    solution = greedy.solution(rest, M)
    proof.show(solution <= M | rest, independent(solution), f(solution) >= f(M))
    u, later = next_up(rest, M), proof.induct_on(rest)
    proof.use(unfolded(solution), later(u), later(u, M=M + u))
