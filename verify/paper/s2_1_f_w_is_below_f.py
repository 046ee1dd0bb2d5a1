"""Property 2.1: f_w lies below f."""

from __future__ import annotations

from smsp_ref.oracles import EMPTY

from ..language.case import Case
from ..language.claim import Twin
from ..language.quantifiers import each, each_weights
from ..language.relations import Comparison, Relations, at_least, equal
from ..language.sizes import FUNCTIONS
from ..proving.facts import convolution
from ..proving.tactics import Proof
from ..trusted.kernel import Theorem
from ..trusted.terms import Term
from .define import by_linear_programs, claim, near_miss_of, proof_of


@claim(
    "2.1",
    "Property",
    twin=Twin("f and f_w agree on every set", compare=equal),
    sizes=FUNCTIONS,
    finite_proof=by_linear_programs(up_to=(4, 5, 7), cone="any"),
)
def f_w_lies_below_f(case: Case, compare: Comparison = at_least) -> Relations:
    """For any weights, f_w is at most f, and the two agree on the empty set."""
    for w in each_weights(case, signed=True):
        yield equal(case.f(EMPTY), case.f_w(w, EMPTY), w=w)
        for S in each(case, case.subsets):
            yield compare(case.f(S), case.f_w(w, S), w=w, S=S)


@near_miss_of(f_w_lies_below_f)
def two_splits_suffice(case: Case) -> Relations:
    """f_w(S) is the smaller of f(S) and f(∅) + w(S)."""
    for w in each_weights(case):
        yield equal(case.f_w(w, case.E), min(case.f(case.E), case.f(EMPTY) + sum(w)), w=w)


@proof_of(f_w_lies_below_f)
def from_the_definition(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    """f_w(S) is a minimum over the subsets of S, and the choice of S itself gives f(S)."""
    return proof.establish(
        statement,
        lambda w: [convolution.f_w_of_nothing(w)],
        lambda w, S: [convolution.f_w_is_below_f(w, S)],
    )
