"""Observation 4.11: the excess w − f_w is monotone."""

from __future__ import annotations

from collections.abc import Sequence

from smsp_ref.oracles import EMPTY, Subset, Value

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


def _excess(case: Case, w: Sequence[Value], S: Subset) -> Value:
    return sum(w[u] for u in S) - case.f_w(w, S)


@claim(
    "4.11",
    "Observation",
    twin=Twin("w − f_w is constant", compare=equal),
    sizes=FUNCTIONS,
    finite_proof=by_linear_programs(up_to=(4, 5, 6), cone="any"),
)
def excess_is_monotone(case: Case, compare: Comparison = at_least) -> Relations:
    """For any weights, w(S) − f_w(S) does not fall when an element joins S.

    So on Q ∩ N it is at most what it is on N.
    """
    for w in each_weights(case, signed=True):
        for S in each(case, case.subsets):
            for u in sorted(case.E - S):
                yield compare(_excess(case, w, S | {u}), _excess(case, w, S), w=w, S=S, added={u})


@near_miss_of(excess_is_monotone)
def excess_is_submodular(case: Case) -> Relations:
    """An element adds no more to w − f_w on any set than it does alone."""
    for w in each_weights(case):
        for u in case.E:
            last = case.f_w(w, case.E) - case.f_w(w, case.E - {u})
            yield at_least(last, case.f_w(w, {u}) - case.f_w(w, EMPTY), w=w, added={u})


@proof_of(excess_is_monotone)
def f_w_gains_at_most_the_weight(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    """A new element can always be left to the weights, so it adds at most its weight to f_w."""
    return proof.establish(statement, lambda w, S, u: [convolution.f_w_gains_at_most_w(w, S, u)])
