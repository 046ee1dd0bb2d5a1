"""Theorem 1.6: monotone f, and a Linear that follows a random optimum."""

from __future__ import annotations

from fractions import Fraction

from smsp_ref import LINEAR_ALGORITHMS

from ..arithmetic.numbers import ratio
from ..arithmetic.rationals import Rational
from ..instances.instance import form_for
from ..language.any_linear import Linears, worst_linears
from ..language.case import Case
from ..language.claim import Note, Twin
from ..language.relations import Relations, at_least, equal
from ..language.runs import instance_of
from ..language.sizes import PROVED_IN_DETAIL, WEIGHTED_PRODUCTS
from ..laws.selection import Game, heaviest_basis, marginals, selection_law
from ..laws.walk import thinned_law
from .define import SHARPER, claim, from_every_n, proof_of
from .every_linear import BUILT_IN, WITH_OPTIMUM, bare_form, derived, worst_among
from .s1_1_reduction import from_the_promise
from .s1_5_and_A7_monotone import RATIO_5_TIMES_SMALLER
from .s4_10_and_A6_value_of_output import sharp_monotone_share


@claim(
    "1.6",
    "Theorem",
    twin=RATIO_5_TIMES_SMALLER,
    near_miss=Twin("the ratio is 4 times smaller", c=4),
    uses=["equivalence", "3.2", "4.13", "A.6", "A.8", "1.6/thinning"],
    monotone=True,
    note=worst_among(WITH_OPTIMUM),
    also=[BUILT_IN],
    computations=[derived("1.6")],
    sizes=PROVED_IN_DETAIL,
    finite_proof=from_every_n(up_to=(3, 5, 5)),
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


proof_of(monotone_reduction_with_chances)(from_the_promise)


@claim(
    "1.6/thinning",
    "Step",
    r"Q' \subseteq Q, \quad \Pr[u \in Q'] = \Pr[u \in S]/\alpha",
    twin=Twin("one coin of the same chance for every element will do", one_rate=True),
    note="every built-in algorithm, at the α that it shows on the instance",
    sizes=WEIGHTED_PRODUCTS,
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
    "1.6/sharp",
    SHARPER,
    twin=Twin("the ratio is 3 times smaller", c=3),
    uses=["equivalence", "3.2", "A.6/sharp"],
    monotone=True,
    note=worst_among(WITH_OPTIMUM),
    sizes=PROVED_IN_DETAIL,
)
def sharp_monotone_reduction_with_chances(case: Case, c: Rational = 1) -> Relations:
    """For monotone f and the Linear of Theorem 1.6, the output is worth at least
    (1 − p)(2p − 1)/(2αp) of the optimum. At p = 12/17, the ratio is at most 11.66α."""
    for linear in worst_linears(case, WITH_OPTIMUM):
        α, value = linear.α, linear.online_value(Fraction(12, 17))
        yield at_least(value, c * case.opt / (Fraction(1166, 100) * α), Linear=linear)
        yield at_least(
            linear.online_value(), sharp_monotone_share(case.p, α, 1 / α) * case.opt, Linear=linear
        )


proof_of(sharp_monotone_reduction_with_chances)(from_the_promise)


BARE_FORM = bare_form(
    "1.6/bare", monotone_reduction_with_chances, sharp_monotone_reduction_with_chances
)

SLIP_OF_NOTATION = Note(
    "notation", "Theorem 1.6", "The ground set is called 𝒩 once, and E otherwise."
)
