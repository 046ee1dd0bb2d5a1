"""A Linear that outputs one of k sets: Lemma 4.14 and Corollary 1.3."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

import sympy
from sympy import Ge, Le

from smsp_ref import LINEAR_ALGORITHMS

from ..arithmetic.numbers import ratio
from ..arithmetic.rationals import Rational
from ..evidence.all_parameters.algebra import follows
from ..language.any_linear import Linears, audited, f_of_output, worst_linears
from ..language.case import Case
from ..language.claim import Computation, Fact, Note, Twin
from ..language.promises import Premises
from ..language.relations import Relations, at_least
from ..language.runs import instance_of
from ..language.sizes import Level
from ..laws.selection import Game, marginals, selection_law
from ..laws.walk import union_of_copies
from .define import claim
from .every_linear import BUILT_IN, WITH_K, derived, worst_among

_LOGLOG = LINEAR_ALGORITHMS["loglog"]


@claim(
    "4.14",
    "Lemma",
    r"\mathbb{E}\left[f\left(\bigcup_i Q_i \cap N\right)\right] \ge "
    r"\frac{f(\mathrm{OPT})}{24\alpha(3\alpha+1)}",
    twin=Twin("with 17 times the share", c=17),
    uses=["4.10", "4.11"],
    note=worst_among(WITH_K),
    also=[BUILT_IN],
    computations=[derived("1.2")],
)
def union_is_a_share(case: Case, c: Rational = 1, linears: Linears = worst_linears) -> Relations:
    """At p = 1/(3α), the union of the k sets is worth 1/(24α(3α + 1)) of the optimum within N."""
    for linear in linears(case, WITH_K):
        α = linear.α
        value = linear.least(f_of_output, union=True, p=1 / (3 * α))
        yield at_least(value, c * case.opt / (24 * α * (3 * α + 1)), Linear=linear)


def _union_bound_by_induction(level: Level) -> Iterator[Fact]:
    union, s, x = sympy.symbols("union s x", real=True)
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


@claim(
    "1.3",
    "Corollary",
    r"\text{SMSP has an } O(\log\log \operatorname{rank})\text{-competitive algorithm}",
    twin=Twin("with 17 times the share", c=17),
    uses=["1.2", "1.3/union", "linear/loglog"],
    assumes=[
        "The union of O(log log rank) independent runs of the algorithm of arXiv:1404.4473v2 is "
        "O(1)-competitive; that paper bounds the sum of k outputs, not their union"
    ],
    note="loglog as one of k ≤ 3 independent runs, at the α that their union shows",
    assumed=True,
)
def loglog_carries_over(case: Case, c: Rational = 1) -> Relations:
    """SMSP has an O(log log rank)-competitive algorithm. The growth rate is assumed; checked is
    that `loglog` has the form that Theorem 1.2 needs, and gets that theorem's ratio."""
    for k in (1, 2, 3):
        if linear := audited(case, _LOGLOG, Premises(Fraction(1), k=k)):
            α = linear.α
            value = linear.online_value(1 / (3 * α))
            yield at_least(value, c * case.opt / (24 * k * α * (3 * α + 1)), k=k)


SUM_IS_NO_UNION = Note(
    "gap",
    "Proof of Corollary 1.3",
    "The cited analysis (arXiv:1404.4473v2, Sections 4.1 to 4.3) bounds the sum over the k sets, "
    "and there k depends on the sample; Theorem 1.2 needs their union. Taking k independent runs "
    "as the sets fixes k, and loses at most half of each element's summed chance, up to a sum of "
    "1 (claim 1.3/union). That the cited bounds survive this cap at 1 is not shown here, and "
    "stays an assumption of 1.3. This is a gap in a citation, not a refutation.",
)
