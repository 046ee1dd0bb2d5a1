"""Observation D.3 and Lemma D.4: the exchange argument behind Lemma 4.2."""

from __future__ import annotations

from fractions import Fraction

from ..arithmetic.rationals import Rational
from ..language.case import Case
from ..language.claim import Note, Twin
from ..language.exchanges import each_chain
from ..language.relations import Relations, at_least
from ..language.sizes import EXCHANGES
from ..proving.argmax import best_is_a_member, best_is_unbeaten
from ..proving.facts.algorithms import accepts, gains, next_up
from ..proving.facts.matroids import f_gains_fall, subsets_are_independent
from ..proving.loops import GreedyLoop, greedy_loop
from ..proving.tactics import Element, Proof, Set, lemma, unfolded
from ..trusted.kernel import Theorem
from ..trusted.notions import E, f, gain, independent
from ..trusted.terms import NOTHING, Term, all_of, either, some
from .define import by_linear_programs, claim, proof_of
from .sC_2_no_trace import solution_is_between


@claim(
    "D.3",
    "Observation",
    twin=Twin("with C_0 in place of C_k", at_first=True),
    sizes=EXCHANGES,
    finite_proof=by_linear_programs(up_to=(4, 5, 6)),
)
def greedy_beats_its_extensions(case: Case, at_first: bool = False) -> Relations:
    """Greedy's solution S_k is worth at least the last exchange set C_k, which contains it."""
    S = case.greedy()
    for chain in each_chain(case):
        C = chain.first if at_first else chain.last
        yield at_least(case.f(S), case.f(C), C_0=chain.first, C_k=chain.last)


@claim(
    "D.4",
    "Lemma",
    twin=Twin("with 1.01 times the right side", c=Fraction(101, 100)),
    sizes=EXCHANGES,
    finite_proof=by_linear_programs(up_to=(4, 5, 6)),
)
def each_gain_covers_a_loss(case: Case, c: Rational = 1) -> Relations:
    """Greedy's i-th gain is at least what the element that it pushed out would add to C_k."""
    f = case.f
    for chain in each_chain(case):
        C_k = chain.last
        for u, S, before, after in chain.exchanges:
            loss = f((before - after) | C_k) - f(C_k)
            yield at_least(f(S | {u}) - f(S), c * loss, S=S, before=before, after=after, C_k=C_k)


# The proofs for every n: what Greedy leaves out does not fit, or gains less.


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
def _extensions_are_no_better(proof: Proof, greedy: GreedyLoop, C: Set) -> None:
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
def _gains_cover_losses(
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


@proof_of(greedy_beats_its_extensions)
def nothing_left_gains(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    """Greedy leaves out an element only if it does not fit or has a negative gain, and that stays
    so as the solution grows. So adding elements to Greedy's solution, within an independent set,
    can only lower f. This holds for every independent superset, and so for C_k."""
    return proof.establish(
        statement, lambda first, last: [_extensions_are_no_better(greedy_loop(), last)]
    )


@proof_of(each_gain_covers_a_loss)
def greedy_took_the_larger_gain(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    """The element that is pushed out still fitted when Greedy took the new one, so it had no larger
    gain then. By submodularity it adds no more to the larger set C_k."""
    return proof.establish(
        statement, lambda _, C, u, B, v: [_gains_cover_losses(greedy_loop(), C, u, B, v)]
    )


SLIP_OF_NOTATION = Note(
    "notation",
    "Proof of Lemma D.4",
    "C_i should be C_{i−1}. The step by submodularity needs u′_i outside C_k; if Greedy takes "
    "u′_i later, the right side is 0 and the lemma holds as for an empty C′_i.",
)
