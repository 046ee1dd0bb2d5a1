"""Observation D.3 and Lemma D.4: the exchange argument behind Lemma 4.2."""

from __future__ import annotations

from fractions import Fraction

from ..arithmetic.rationals import Rational
from ..language.case import Case
from ..language.claim import Note, Twin
from ..language.exchanges import each_chain
from ..language.relations import Relations, at_least
from ..language.sizes import EXCHANGES
from ..proving.loops import greedy_loop
from ..proving.tactics import Proof
from ..trusted.kernel import Theorem
from ..trusted.terms import Term
from .define import by_linear_programs, claim, proof_of
from .sD_3_4_exchanges_proof import extensions_are_no_better, gains_cover_losses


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


@proof_of(greedy_beats_its_extensions)
def nothing_left_gains(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    """Greedy leaves out an element only if it does not fit or has a negative gain, and that stays
    so as the solution grows. So adding elements to Greedy's solution, within an independent set,
    can only lower f. This holds for every independent superset, and so for C_k."""
    lemma = extensions_are_no_better
    return proof.establish(statement, lambda first, last: [lemma(greedy_loop(), last)])


@proof_of(each_gain_covers_a_loss)
def greedy_took_the_larger_gain(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    """The element that is pushed out still fitted when Greedy took the new one, so it had no larger
    gain then. By submodularity it adds no more to the larger set C_k."""
    lemma = gains_cover_losses
    return proof.establish(statement, lambda _, C, u, B, v: [lemma(greedy_loop(), C, u, B, v)])


SLIP_OF_NOTATION = Note(
    "notation",
    "Proof of Lemma D.4",
    "C_i should be C_{i−1}. The step by submodularity needs u′_i outside C_k; if Greedy takes "
    "u′_i later, the right side is 0 and the lemma holds as for an empty C′_i.",
)
