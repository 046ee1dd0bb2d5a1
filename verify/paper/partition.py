"""Algorithm 5, for unitary partition matroids: B.1 to B.4. All chances are exact in 1/e."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction

from flint import arb, ctx

from smsp_ref import Linear
from smsp_ref.linear.partition import Partition

from ..arithmetic.deadline import UndecidedError
from ..arithmetic.numbers import INVERSE_E, E, Number, ratio
from ..arithmetic.rationals import Rational
from ..language.case import Case
from ..language.claim import Computation, Fact, Twin
from ..language.counting import ceiling_over_e, each_size, sum_between
from ..language.partitions import each_selection
from ..language.relations import Relations, at_least, at_most, equal
from ..language.sizes import Level
from .define import ONE_ELEMENT, claim, erratum, uniform
from .ranges import for_each_n

_LAST_N: dict[Level, int] = {"quick": 10**4, "full": 10**5, "deep": 10**7}


def chance_of_the_best(n: int) -> Number:
    """1/α(n)."""
    t = ceiling_over_e(n)
    return ratio(t, n) - INVERSE_E + INVERSE_E * sum_between(t, n, lambda j: ratio(1, j))


class _NeverMarks(Partition):
    def offer(self, u: object, w: object) -> bool:
        self.marked.clear()
        return super().offer(u, w)


@claim(
    "B.1",
    "Observation",
    r"\Pr[Q \in \mathcal{I}] = 1",
    twin=Twin("no class is ever marked", linear=_NeverMarks),
    note="every arrival order and coin",
)
def output_is_independent(case: Case, linear: type[Linear] = Partition) -> Relations:
    """Algorithm 5 always outputs an independent set."""
    for selection in each_selection(case, linear):
        for Q in selection.outputs:
            yield equal(case.independent(Q), True, Q=Q)


def _chances_of_the_best(
    case: Case, linear: type[Linear], promised: Callable[[int], Number]
) -> Relations:
    for selection in each_selection(case, linear):
        for u in case.E:
            if selection.is_best(u):
                yield equal(selection.chance(u), promised(case.n), of={u})


@claim(
    "B.2",
    "Lemma",
    r"\Pr[u^*_i \in Q] = \frac{1}{\alpha(n)} = \frac{\lceil n/e \rceil}{n} - \frac{1}{e} + "
    r"\sum_{j=\lceil n/e \rceil}^{n-1} \frac{1}{ej}",
    twin=Twin("the chance is 1/e", promised=lambda n: INVERSE_E),
    note="every arrival order and coin",
)
def best_has_a_known_chance(
    case: Case, promised: Callable[[int], Number] = chance_of_the_best
) -> Relations:
    """The heaviest element of each class is taken with a chance 1/α(n) that depends on n alone."""
    return _chances_of_the_best(case, Partition, promised)


class _ZeroOverZeroIsZero(Partition):
    def _takes_first_of_class(self, earlier: int) -> bool:
        return bool(earlier) and super()._takes_first_of_class(earlier)


@erratum(
    "B.2-zero",
    "B.2",
    "Algorithm 5",
    witness="One element. If 0/0 is read as 0, it is never taken, where Lemma B.2 says 1 − 1/e.",
    repair="Read it as 1.",
    on=ONE_ELEMENT,
    weight="omission",
)
def zero_over_zero(case: Case, printed: bool) -> Relations:
    """The chance X/|L| is 0/0 for the first arrival when X = 0, which happens for n ≤ 2."""
    return _chances_of_the_best(
        case, _ZeroOverZeroIsZero if printed else Partition, chance_of_the_best
    )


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
    r"\alpha(n) \le e \text{ for every } n \ge 1",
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


@claim(
    "B.4",
    "Lemma",
    r"\Pr[u \in Q] \le 1/\alpha(n)",
    twin=Twin("with 0.99/α(n)", c=Fraction(99, 100)),
    uses=["B.2"],
    note="every arrival order and coin",
)
def no_element_is_taken_more_often(case: Case, c: Rational = 1) -> Relations:
    """Algorithm 5 takes no element with a chance above 1/α(n)."""
    for selection in each_selection(case):
        for u in case.E:
            yield at_most(selection.chance(u), c * chance_of_the_best(case.n), of={u})


@erratum(
    "B.4-direction",
    "B.4",
    "Proof of Lemma B.4",
    witness="Two elements of one class: the lighter is taken with chance 1/2 − 1/e, and the "
    "heavier with 1/2.",
    repair="Write ≤.",
    on=uniform(1, 0, 1, 2, 3),
)
def inequality_points_the_wrong_way(case: Case, printed: bool) -> Relations:
    """The display says that any element is taken at least as often as the best of its class."""
    for selection in each_selection(case):
        yield (at_least if printed else at_most)(selection.chance(0), selection.chance(1))
