"""The theorems of Section 1 for a Linear that Online runs bare, without Algorithm 10.

That is how `start_linear` runs a Linear that knows only the number of arrivals. It is offered just
the elements outside the sample, so it must keep its promise on every subset of E. The premise is
needed: a rule may keep its promise on E, and take nothing if it is told of fewer arrivals.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import cast

from ..arithmetic.rationals import Rational
from ..language.any_linear import running_bare
from ..language.case import Case
from ..language.claim import Check, Claim
from ..language.relations import Relations
from ..language.sizes import PRODUCTS
from .define import SHARPER, Also, claim, proof_of
from .s1_1_reduction import reduction, sharp_reduction
from .s1_2_k_sets import reduction_with_k_sets, sharp_reduction_with_k_sets
from .s1_4_rare_picks import (
    reduction_with_a_varying_share,
    reduction_with_rare_picks,
    sharp_reduction_with_rare_picks,
)
from .s1_4_rare_picks_joint import reduction_by_one_potential
from .s1_5_and_A7_monotone import monotone_reductions, sharp_monotone_reductions
from .s1_6_random_optimum import (
    monotone_reduction_with_chances,
    sharp_monotone_reduction_with_chances,
)


def _run_bare(check: Check, theorems: str) -> Check:
    relations = cast(Callable[[Case, Rational], Relations], check)

    def with_a_bare_linear(case: Case, c: Rational = 1) -> Relations:
        yield from relations(running_bare(case), c)

    with_a_bare_linear.__doc__ = (
        f"Let Linear keep its promise on every subset of E, and not only on E. Then the bounds of "
        f"{theorems} hold also if Online runs it bare, without Algorithm 10."
    )
    return with_a_bare_linear


def _bare_form(id: str, *claims: Claim) -> Claim:
    """One claim for these, which have the same promise and the same proof."""
    first = claims[0]
    assert first.twin and first.argument
    theorems = " and ".join(x.id for x in claims)
    (note, check, monotone), *others = (
        (f"as in {x.id}: {part.note}", _run_bare(part.check, theorems), part.monotone)
        for x in claims
        for part in x.stated_parts
    )
    bare = claim(
        id,
        SHARPER,
        twin=first.twin,
        uses=[x for x in first.uses if x != "3.2"],
        monotone=monotone,
        note=note,
        also=[Also(note, check, monotone=monotone) for note, check, monotone in others],
        sizes=PRODUCTS,
    )(check)
    proof_of(bare)(first.argument)
    return bare


BARE_FORMS = [
    _bare_form("1.1/bare", reduction, sharp_reduction),
    _bare_form("1.2/bare", reduction_with_k_sets, sharp_reduction_with_k_sets),
    _bare_form("1.4/bare", reduction_with_rare_picks, sharp_reduction_with_rare_picks),
    _bare_form("1.4/varying-bare", reduction_with_a_varying_share),
    _bare_form("1.4/joint-bare", reduction_by_one_potential),
    _bare_form("1.5/bare", monotone_reductions, sharp_monotone_reductions),
    _bare_form("1.6/bare", monotone_reduction_with_chances, sharp_monotone_reduction_with_chances),
]
