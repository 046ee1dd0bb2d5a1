"""Observation B.3: the ratio α(n) of Algorithm 5 is at most e."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from flint import arb, ctx

from ..arithmetic.deadline import UndecidedError
from ..arithmetic.numbers import INVERSE_E, E, Number, ratio
from ..language.case import Case
from ..language.claim import Computation, Fact, Twin
from ..language.counting import ceiling_over_e, each_size
from ..language.relations import Relations, at_least, equal
from ..language.sizes import Level
from ..proving.facts import counting
from ..proving.tactics import Proof
from ..trusted import notions
from ..trusted.kernel import Theorem
from ..trusted.terms import Term
from .define import ONE_ELEMENT, erratum, for_each_n, proof_of
from .sB_1_2_4_algorithm_5 import chance_of_the_best, with_premises

_LAST_N: dict[Level, int] = {"quick": 10**4, "full": 10**5, "deep": 10**7}


def _by_intervals(level: Level) -> Iterator[Fact]:
    with ctx.workprec(128):
        e, least, t, H = arb.const_e(), 1 / arb.const_e(), 1, arb(0)
        for n in range(1, _LAST_N[level] + 1):
            if t * e < n:
                t, H = t + 1, H - arb(1) / t
            chance = arb(t) / n + (H - 1) / e
            if chance < least:
                yield Fact(f"α({n}) = {float(1 / chance):.6f}… is above e", False, max_n=n)
                return
            if not (chance > least and t * e > n):
                raise UndecidedError(f"intervals do not settle n = {n}")
            H += arb(1) / n
    yield Fact("α(n) ≤ e", True, cases=n, max_n=n)


@for_each_n(
    "B.3",
    "Observation",
    "every n in a range, exactly in e",
    last=(140, 140, 1000),
    twin=Twin("α(n) ≤ 2.7", bound=Fraction(27, 10)),
    uses=["B.2"],
    also=[Computation(_by_intervals, "every n in a range, with rigorous intervals", "exhaustive")],
)
def alpha_is_at_most_e(last: int, bound: Number = E) -> Relations:
    """For every n, α(n) is at most e."""
    for n in each_size(last):
        yield at_least(chance_of_the_best(n), ratio(1, bound), n=n)


@proof_of(alpha_is_at_most_e)
def by_the_harmonic_sum(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    """The harmonic sum in 1/α(n) is at least the logarithm of n/⌈n/e⌉. What the rounding takes from
    that logarithm, the first term of 1/α(n) gives back, as the exponential function lies above its
    tangent."""
    return with_premises(proof, statement, lambda: [counting.the_best_has_1_over_e(notions.E)])


@erratum(
    "B.3-limit",
    "B.3",
    "Proof of Observation B.3",
    witness="n = 1: the printed bracket is ln 1 − ln 1 = 0, and the next line takes it to be 1.",
    repair="Evaluate it from n/e.",
    on=ONE_ELEMENT,
)
def logarithm_from_the_wrong_limit(case: Case, printed: bool) -> Relations:
    """The logarithm is evaluated from ⌈n/e⌉ to n. It is 1 only if the limits differ by a
    factor e."""
    yield equal(ratio(case.n, ceiling_over_e(case.n) if printed else case.n * INVERSE_E), E)
