"""The value of a union: Lemma 4.15."""

from __future__ import annotations

from fractions import Fraction

from ..arithmetic.rationals import Rational
from ..language.case import Case
from ..language.claim import Twin
from ..language.random_sets import each_family, union
from ..language.relations import Relations, at_least
from ..language.sizes import DISTRIBUTIONS
from .define import Also, claim


@claim(
    "4.15",
    "Lemma",
    r"\sum_{i=1}^k f(S_i) \ge f\left(\bigcup_{i=1}^k S_i\right)",
    twin=Twin("with 1.01 times the union", c=Fraction(101, 100)),
    note="any two sets",
    also=[Also("any three sets", sizes=DISTRIBUTIONS, k=3)],
)
def parts_outweigh_their_union(case: Case, c: Rational = 1, k: int = 2) -> Relations:
    """Under a non-negative submodular f, some sets are together worth at least their union."""
    for sets in each_family(case, k):
        yield at_least(sum(case.f(S) for S in sets), c * case.f(union(sets)), sets=sets)
