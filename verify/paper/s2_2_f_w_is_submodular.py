"""Property 2.2: f_w is non-negative, submodular and monotone where f is."""

from __future__ import annotations

from itertools import combinations

from ..language.case import Case
from ..language.claim import Twin
from ..language.quantifiers import each, each_weights
from ..language.relations import Comparison, Relations, at_least, equal
from ..language.sizes import FUNCTIONS
from ..proving.facts import convolution
from ..proving.tactics import Proof
from ..trusted.kernel import Theorem
from ..trusted.terms import Term
from .define import Also, by_linear_programs, claim, proof_of


def _f_w_is_monotone(case: Case) -> Relations:
    for w in each_weights(case):
        for S in each(case, case.subsets):
            for u in sorted(case.E - S):
                yield at_least(case.f_w(w, S | {u}), case.f_w(w, S), w=w, S=S, added={u})


@claim(
    "2.2",
    "Property",
    twin=Twin("f_w is modular", compare=equal),
    also=[Also("f_w is monotone", _f_w_is_monotone, monotone=True)],
    sizes=FUNCTIONS,
    finite_proof=by_linear_programs(up_to=(3, 5, 5)),
)
def f_w_is_submodular(case: Case, compare: Comparison = at_least) -> Relations:
    """For w ≥ 0, f_w is non-negative and submodular, and it is monotone if f is."""
    for w in each_weights(case):
        for S in each(case, case.subsets):
            yield at_least(case.f_w(w, S), 0, w=w, S=S)
            for a, b in combinations(sorted(case.E - S), 2):
                A, B = S | {a}, S | {b}
                apart = case.f_w(w, A) + case.f_w(w, B)
                yield compare(apart, case.f_w(w, A | B) + case.f_w(w, S), w=w, A=A, B=B)


@proof_of(f_w_is_submodular)
def each_property_carries_over(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    """Take the sets at which the minima on one side of an inequality are attained, and build from
    them sets that bound the minima on the other side."""
    return proof.establish(
        statement,
        lambda w, S: [convolution.f_w_is_non_negative(w, S)],
        lambda w, S, u: [convolution.f_w_is_monotone(w, S, u)],
        lambda w, S, a, b: [convolution.f_w_is_submodular(w, S + a, S + b)],
    )
