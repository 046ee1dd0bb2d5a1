"""The theorems of the introduction, and Corollary A.7."""

from __future__ import annotations

from fractions import Fraction

from smsp_ref import LINEAR_ALGORITHMS

from ..arithmetic.numbers import ratio
from ..arithmetic.rationals import Rational
from ..instances.instance import form_for
from ..language.any_linear import Linears, WorstLinear, f_of_output, worst_linears
from ..language.case import Case
from ..language.claim import Twin
from ..language.promises import Premises
from ..language.relations import Relations, at_least, at_most, equal
from ..language.runs import instance_of
from ..laws.selection import Game, heaviest_basis, marginals, selection_law
from ..laws.walk import thinned_law
from .define import ONE_ELEMENT, claim, erratum
from .every_linear import (
    ANY,
    BUILT_IN,
    WITH_K,
    WITH_OPTIMUM,
    WITH_Q,
    derived,
    worst_among,
)

_GENERAL_TWIN = Twin("the ratio is 17 times smaller", c=17)
_MONOTONE_TWIN = Twin("the ratio is 5 times smaller", c=5)


@claim(
    "1.1",
    "Theorem",
    r"\mathbb{E}[f(Q \cap N)] \ge \frac{f(\mathrm{OPT})}{24\alpha(3\alpha+1)}",
    twin=_GENERAL_TWIN,
    uses=["equivalence", "3.2", "4.10", "4.11"],
    note=worst_among(ANY),
    also=[BUILT_IN],
    computations=[derived("1.1")],
)
def reduction(case: Case, c: Rational = 1, linears: Linears = worst_linears) -> Relations:
    """With an α-competitive Linear and p = 1/(3α), the reduction is 24α(3α + 1)-competitive."""
    for linear in linears(case, ANY):
        α = linear.α
        p = 1 / (3 * α)
        value = linear.online_value(p)
        yield at_least(value, c * case.opt / (24 * α * (3 * α + 1)), Linear=linear, at_p=p)


@claim(
    "1.2",
    "Theorem",
    r"\mathbb{E}[f(Q \cap N)] \ge \frac{f(\mathrm{OPT})}{24k\alpha(3\alpha+1)}",
    twin=_GENERAL_TWIN,
    uses=["equivalence", "3.2", "4.14", "4.15"],
    note=worst_among(WITH_K),
    also=[BUILT_IN],
    computations=[derived("1.2")],
)
def reduction_with_k_sets(
    case: Case, c: Rational = 1, linears: Linears = worst_linears
) -> Relations:
    """If Linear outputs a random one of k independent sets whose union is α-competitive, the
    reduction is 24kα(3α + 1)-competitive."""
    for linear in linears(case, WITH_K):
        α, k = linear.α, linear.k
        p = 1 / (3 * α)
        value = linear.online_value(p)
        yield at_least(value, c * case.opt / (24 * k * α * (3 * α + 1)), Linear=linear, at_p=p)


@claim(
    "1.4",
    "Theorem",
    r"\mathbb{E}[f(Q \cap N)] \ge \frac{f(\mathrm{OPT})}{24\alpha(3q\alpha+1)}",
    twin=_GENERAL_TWIN,
    uses=["equivalence", "3.2", "4.10", "4.13"],
    note=worst_among(WITH_Q),
    also=[BUILT_IN],
    computations=[derived("1.4")],
)
def reduction_with_rare_picks(
    case: Case, c: Rational = 1, linears: Linears = worst_linears
) -> Relations:
    """If Linear is α-competitive and takes no element with chance above q ≥ 1/α, the ratio
    of the reduction is at most 24α(3qα + 1)."""
    for linear in linears(case, WITH_Q):
        α, q = linear.α, linear.q
        p = 1 / (3 * α * q)
        value = linear.online_value(p)
        yield at_least(value, c * case.opt / (24 * α * (3 * q * α + 1)), Linear=linear, at_p=p)


@erratum(
    "1.4-direction",
    "1.4",
    "Theorem 1.4",
    witness="Rank 1 with one element, and α = q = 1: the output is worth 1/6 of the optimum, so "
    "the ratio is 6, not 96 or more.",
    repair="At most.",
    on=ONE_ELEMENT,
)
def ratio_bounded_from_below(case: Case, printed: bool) -> Relations:
    """The competitive ratio is said to be "at least" the bound."""
    value = WorstLinear(case, Premises(Fraction(1))).online_value(Fraction(1, 3))
    yield (at_least if printed else at_most)(ratio(case.opt, value), 24 * (3 + 1))


@claim(
    "1.5",
    "Theorem",
    r"8\alpha(\alpha+1), \quad 8k\alpha(\alpha+1), \quad 8\alpha(\alpha q+1)",
    twin=_MONOTONE_TWIN,
    uses=["equivalence", "3.2", "4.13", "4.15", "A.6", "A.7"],
    monotone=True,
    note=worst_among(ANY, WITH_K, WITH_Q),
    also=[BUILT_IN],
    computations=[derived("A.7", "1.5/k", "1.5/q")],
)
def monotone_reductions(case: Case, c: Rational = 1, linears: Linears = worst_linears) -> Relations:
    """For monotone f, the ratios of Theorems 1.1, 1.2 and 1.4 improve to 8α(α + 1), 8kα(α + 1)
    and 8α(αq + 1)."""
    for among in (ANY, WITH_K, WITH_Q):
        for linear in linears(case, among):
            α, q, k = linear.α, linear.q, linear.k
            p = (2 * α * q + 1) / (2 * α * q + 2)
            value = linear.online_value(p)
            yield at_least(value, c * case.opt / (8 * k * α * (α * q + 1)), Linear=linear, at_p=p)


@claim(
    "1.6",
    "Theorem",
    r"\mathbb{E}[f(Q \cap N)] \ge \frac{f(\mathrm{OPT})}{16\alpha}",
    twin=_MONOTONE_TWIN,
    uses=["equivalence", "3.2", "4.13", "A.6", "A.8", "1.6/thinning"],
    monotone=True,
    note=worst_among(WITH_OPTIMUM),
    also=[BUILT_IN],
    computations=[derived("1.6")],
)
def monotone_reduction_with_chances(
    case: Case, c: Rational = 1, linears: Linears = worst_linears
) -> Relations:
    """For monotone f: if Linear takes each element with 1/α of its chance of lying in a random
    optimum, then at p = 3/4 the reduction is 16α-competitive."""
    for linear in linears(case, WITH_OPTIMUM):
        α = linear.α
        p = Fraction(3, 4)
        value = linear.online_value(p)
        yield at_least(value, c * case.opt / (16 * α), Linear=linear, at_p=p)


@claim(
    "1.6/thinning",
    "Step",
    r"Q' \subseteq Q, \quad \Pr[u \in Q'] = \Pr[u \in S]/\alpha",
    twin=Twin("one coin of the same chance for every element will do", one_rate=True),
    note="every built-in algorithm, at the α that it shows on the instance",
)
def thinning_makes_picks_rare(case: Case, one_rate: bool = False) -> Relations:
    """Dropping picks at random turns the Linear of Theorem 1.6 into one that still takes each
    element with 1/α of its chance of lying in the optimum, and none with a chance above 1/α."""
    w = instance_of(case).linear_weights
    optimum = [u for u in heaviest_basis(case.independent, w, case.E) if w[u]]
    for linear in LINEAR_ALGORITHMS.values():
        if (matroid := form_for(instance_of(case), linear)) is None:
            continue
        law = selection_law(Game(linear, matroid, range(case.n), w, case.ties))
        taken = marginals(law, case.n)
        if not (share := min((taken[u] for u in optimum), default=0)):
            continue
        kept = {u: ratio(share, max(taken) if one_rate else taken[u]) for u in optimum}
        thinned = marginals(thinned_law(law, kept), case.n)
        for u in case.E:
            yield equal(thinned[u], share if u in optimum else 0, linear=linear.name, of={u})


@claim(
    "A.7",
    "Corollary",
    r"\mathbb{E}[f(Q \cap N)] \ge \frac{f(\mathrm{OPT})}{8\alpha(\alpha+1)}",
    twin=_MONOTONE_TWIN,
    uses=["4.11", "A.6"],
    monotone=True,
    note=worst_among(ANY),
    also=[BUILT_IN],
    computations=[derived("A.7")],
)
def monotone_reduction(case: Case, c: Rational = 1, linears: Linears = worst_linears) -> Relations:
    """At p = (2α + 1)/(2α + 2), Algorithm 4 has a ratio of at most 8α(α + 1)."""
    for linear in linears(case, ANY):
        α = linear.α
        p = (2 * α + 1) / (2 * α + 2)
        value = linear.least(f_of_output, p=p)
        yield at_least(value, c * case.opt / (8 * α * (α + 1)), Linear=linear, at_p=p)
