"""The guarantee of `singla` and of `singla-thinned`, on every matroid.

The rule is from an unrefereed preprint (S. Singla, arXiv:2609.14555), through a secondary account.
"""

from __future__ import annotations

from fractions import Fraction

from smsp_ref import Linear
from smsp_ref.chance import HALF
from smsp_ref.linear.singla import Singla, SinglaThinned
from smsp_ref.oracles import EMPTY

from ...language.built_in import each_selection
from ...language.case import Case
from ...language.claim import Twin
from ...language.relations import Relations, at_least, at_most, equal
from ...language.sizes import WEIGHTED
from ...proving.facts.greedy_basis import basis_stays_among_fewer, in_the_basis
from ...proving.facts.sums import those_pass
from ...proving.tactics import Proof
from ...trusted.kernel import Theorem
from ...trusted.notions import E
from ...trusted.terms import Term
from ..define import SHARPER, claim, proof_of
from .process import POSITIVE, w
from .promises import QUARTER, at_weights, chance_of_an_element, output_is_independent
from .steps import rule_of

_ALL_ALIKE = Twin("every element that is no loop has the chance 1/4", only_the_best=False)


def _guarantee(case: Case, linear: type[Linear], q: Fraction, only_the_best: bool) -> Relations:
    for selection in each_selection(case, linear):
        yield equal(selection.mean(lambda Q: 1 if case.independent(Q) else 0), 1)
        for u in selection.arrivals:
            yield at_most(selection.chance(u), q, of={u})
        for u in selection.arrivals:
            counts = selection.is_best(u) if only_the_best else case.independent(EMPTY | {u})
            if counts and selection.weight(u) > 0:
                yield at_least(selection.chance(u), QUARTER, of={u})


@claim(
    "singla",
    SHARPER,
    twin=Twin("no element has a chance above 0.49", q=Fraction(49, 100)),
    near_miss=_ALL_ALIKE,
    note="every arrival order and coin",
    sizes=WEIGHTED,
)
def singla_keeps_its_guarantee(
    case: Case, q: Fraction = HALF, only_the_best: bool = True
) -> Relations:
    """On every matroid, what `singla` takes is independent. It takes each element of the optimum,
    the greedy basis of the arrivals of positive weight, with chance at least 1/4, and no element
    with chance above 1/2."""
    return _guarantee(case, Singla, q, only_the_best)


@claim(
    "singla-thinned",
    SHARPER,
    twin=Twin("no element has a chance above 0.24", q=Fraction(24, 100)),
    near_miss=_ALL_ALIKE,
    note="every arrival order and coin",
    sizes=WEIGHTED,
)
def thinned_keeps_its_guarantee(
    case: Case, q: Fraction = QUARTER, only_the_best: bool = True
) -> Relations:
    """On every matroid, what `singla-thinned` takes is independent. It takes each element of the
    optimum, the greedy basis of the arrivals of positive weight, with chance at least 1/4, and no
    element with chance above 1/4."""
    return _guarantee(case, SinglaThinned, q, only_the_best)


def _by_the_process(proof: Proof, statement: Term, kind: type[Singla]) -> Theorem:
    rule = rule_of(kind)

    def is_independent(A: Term, weights: Term) -> list[Theorem]:
        return [at_weights(rule, weights, output_is_independent(rule, A))]

    def has_its_chance(A: Term, weights: Term, u: Term) -> list[Theorem]:
        facts = [
            chance_of_an_element(rule, A, u),
            in_the_basis(A, w, u),
            basis_stays_among_fewer(A, A & POSITIVE, w),
            those_pass(E, lambda v: w(v) > 0, u),
        ]
        return [at_weights(rule, weights, fact) for fact in facts]

    return proof.establish(statement, is_independent, has_its_chance)


@proof_of(singla_keeps_its_guarantee)
def with_no_thinning(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    """The set X that the rule keeps stays uniformly random. So an element of the optimum is outside
    X with chance 1/2, and then comes before the one element that it pushes out with chance 1/2."""
    return _by_the_process(proof, statement, Singla)


@proof_of(thinned_keeps_its_guarantee)
def with_thinning(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    """As for `singla`. An element that pushes nothing out would be taken whenever it is outside X,
    so the further coin, of the bias θ = 1/2, costs no element of the optimum its 1/4."""
    return _by_the_process(proof, statement, SinglaThinned)
