"""Lemma 4.1: the weights of M add up to its value."""

from __future__ import annotations

from smsp_ref.oracles import EMPTY

from ..language.case import Case
from ..language.claim import Twin
from ..language.quantifiers import each_outcome
from ..language.relations import Relations, equal
from ..language.sizes import COUPLINGS
from ..proving.facts.algorithms import simulated
from ..proving.facts.outcomes import WeightsAddUp, as_lemma_4_1
from ..proving.pieces import as_printed
from ..proving.tactics import Proof, parts_of
from ..trusted.kernel import Theorem
from ..trusted.programs.reduction import QUANTITY
from ..trusted.terms import Term
from .define import FOR_ALGORITHM_4, by_linear_programs, claim, near_miss_of, proof_of


@claim(
    "4.1",
    "Lemma",
    twin=Twin("w(M) = f(M), without f(∅)", offset=0),
    uses=["2.1"],
    also=[FOR_ALGORITHM_4],
    sizes=COUPLINGS,
    finite_proof=by_linear_programs(up_to=(4, 5, 6)),
)
def weights_of_M_add_up(case: Case, offset: int = 1) -> Relations:
    """In every run, w(M) + f(∅), f(M) and f_w(M) are equal."""
    for o in each_outcome(case):
        yield equal(o.w(o.M) + offset * o.f(EMPTY), o.f(o.M), M=o.M)
        yield equal(o.f(o.M), o.f_w(o.M), M=o.M)


@near_miss_of(weights_of_M_add_up)
def parts_of_M_add_up(case: Case) -> Relations:
    """w(S) + f(∅) = f(S) for every S within M."""
    for o in each_outcome(case):
        yield from (equal(o.w({u}) + o.f(EMPTY), o.f({u}), M=o.M, S={u}) for u in o.M)


@proof_of(weights_of_M_add_up)
def by_an_invariant(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    """The weight of an element of M is its gain at the moment when it joins M. So w(M), f_w(M) and
    f(M) all grow by the same amount in each pass of the loop."""
    held = [x for x in parts_of([statement]) if x.sort == QUANTITY]
    runs = [WeightsAddUp(simulated(monotone), x).bound(Proof("4.1")) for x in held]
    return as_printed(proof, statement, *map(as_lemma_4_1, runs))
