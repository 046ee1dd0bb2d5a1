"""The function f_w: Properties 2.1 and 2.2, and Observation 4.11."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

from smsp_ref.oracles import EMPTY, Subset, Value

from ..language.case import Case
from ..language.claim import Twin
from ..language.quantifiers import each, each_weights
from ..language.relations import Comparison, Relations, at_least, equal
from .define import Also, claim


@claim(
    "2.1",
    "Property",
    r"f(S) \ge f_w(S), \quad f(\emptyset) = f_w(\emptyset)",
    twin=Twin("f and f_w agree on every set", compare=equal),
)
def f_w_lies_below_f(case: Case, compare: Comparison = at_least) -> Relations:
    """For any weights, f_w is at most f, and the two agree on the empty set."""
    for w in each_weights(case, signed=True):
        yield equal(case.f(EMPTY), case.f_w(w, EMPTY), w=w)
        for S in each(case, case.subsets):
            yield compare(case.f(S), case.f_w(w, S), w=w, S=S)


def _f_w_is_monotone(case: Case) -> Relations:
    for w in each_weights(case):
        for S in each(case, case.subsets):
            for u in sorted(case.E - S):
                yield at_least(case.f_w(w, S | {u}), case.f_w(w, S), w=w, S=S, added={u})


@claim(
    "2.2",
    "Property",
    r"f_w \ge 0, \quad f_w(S+a) + f_w(S+b) \ge f_w(S+a+b) + f_w(S)",
    twin=Twin("f_w is modular", compare=equal),
    also=[Also("f_w is monotone", _f_w_is_monotone, monotone=True)],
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


def _excess(case: Case, w: Sequence[Value], S: Subset) -> Value:
    return sum(w[u] for u in S) - case.f_w(w, S)


@claim(
    "4.11",
    "Observation",
    r"w(S+u) - f_w(S+u) \ge w(S) - f_w(S)",
    twin=Twin("w − f_w is constant", compare=equal),
)
def excess_is_monotone(case: Case, compare: Comparison = at_least) -> Relations:
    """w(S) − f_w(S) grows with S, so on Q ∩ N it is at most what it is on N."""
    for w in each_weights(case, signed=True):
        for S in each(case, case.subsets):
            for u in sorted(case.E - S):
                yield compare(_excess(case, w, S | {u}), _excess(case, w, S), w=w, S=S, added={u})
