"""Corollary 1.3: the ratio O(log log rank). Another algorithm than the cited one shows it."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from smsp_ref import LINEAR_ALGORITHMS

from ..arithmetic.numbers import ratio
from ..language.any_linear import audited
from ..language.case import Case
from ..language.claim import Computation, Fact, Note, Twin
from ..language.promises import Premises
from ..language.relations import Relations, at_least
from ..language.runs import instance_of
from ..language.sizes import PRODUCTS, WEIGHTED_PRODUCTS, Level
from ..laws.selection import Game, marginals, selection_law
from ..laws.walk import union_of_copies
from .define import Illustration, claim, proof_of
from .every_matroid.ratios import (
    CARELESS,
    GENERAL,
    TOO_GOOD,
    Run,
    by_the_guarantee_of_singla,
    is_competitive,
)

_LOGLOG = LINEAR_ALGORITHMS["loglog"]


def _loglog_carries_over(case: Case) -> Relations:
    """`loglog` has the form that Theorem 1.2 needs, and gets that theorem's ratio."""
    for k in (1, 2, 3):
        if linear := audited(case, _LOGLOG, Premises(Fraction(1), k=k)):
            α = linear.α
            value = linear.online_value(1 / (3 * α))
            yield at_least(value, case.opt / (24 * k * α * (3 * α + 1)), k=k)


@claim(
    "1.3",
    "Corollary",
    twin=TOO_GOOD,
    near_miss=CARELESS,
    uses=["every-matroid"],
    also=[
        Illustration(
            "the paper's algorithm: loglog as one of k ≤ 3 independent runs, at the α that their "
            "union shows",
            _loglog_carries_over,
        )
    ],
    sizes=PRODUCTS,
)
def some_algorithm_is_competitive(
    case: Case, run: Run = GENERAL, ratio: Fraction = Fraction(132)
) -> Relations:
    """SMSP has an O(log log rank)-competitive algorithm, as it has one with a constant ratio: on
    every matroid, Online with `singla-thinned` is 132-competitive. This says nothing of the
    algorithm that the paper cites."""
    return is_competitive(case, run, ratio)


proof_of(some_algorithm_is_competitive)(by_the_guarantee_of_singla)


def _union_bound_by_induction(level: Level) -> Iterator[Fact]:
    from sympy import Ge, Le, symbols  # SymPy is slow to load.

    from ..evidence.all_parameters.algebra import follows

    union, s, x = symbols("union s x", real=True)
    before = [Ge(s, 0), Ge(x, 0), Le(x, 1), Le(union, 1), Ge(union, s / (1 + s))]
    after = Ge(union + x - union * x, (s + x) / (1 + s + x))
    yield Fact("one more independent run keeps the bound", follows(before, after))


@claim(
    "1.3/union",
    "Step",
    r"\Pr\left[u \in \bigcup_i P_i\right] \ge \frac{s}{1+s}, \quad s = \sum_i \Pr[u \in P_i]",
    twin=Twin("the union keeps the whole sum s", loss=0),
    note="up to three independent runs of loglog",
    computations=[
        Computation(_union_bound_by_induction, "any number of runs, by induction", trusts="Z3")
    ],
    sizes=WEIGHTED_PRODUCTS,
)
def independent_runs_keep_half(case: Case, loss: int = 1) -> Relations:
    """Let the k sets be independent runs, and let an element's chances in them add up to s. Then it
    lies in their union with chance at least s/(1 + s), which is at least half of min(s, 1)."""
    w = instance_of(case).linear_weights
    law = selection_law(Game(_LOGLOG, case.independent, range(case.n), w, case.ties))
    for k in (1, 2, 3):
        in_union = marginals(union_of_copies(law, k), case.n)
        for u, chance in enumerate(marginals(law, case.n)):
            yield at_least(in_union[u], ratio(k * chance, 1 + loss * k * chance), k=k, of={u})


SUM_IS_NO_UNION = Note(
    "gap",
    "Proof of Corollary 1.3",
    "The cited analysis (arXiv:1404.4473v2, Sections 4.1 to 4.3) bounds the sum over the k sets, "
    "and there k depends on the sample; Theorem 1.2 needs their union. Taking k independent runs "
    "as the sets fixes k, and loses at most half of each element's summed chance, up to a sum of "
    "1 (claim 1.3/union). That the cited bounds survive this cap at 1 is not shown here. This "
    "is a gap in a citation, not a refutation: claim 1.3 proves the corollary by another "
    "algorithm.",
)
