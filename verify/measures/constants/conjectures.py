"""The best constant of a user's conjecture: the least ratio of its larger side to its smaller.

If both sides are sums of the usual quantities, it is found as for the paper's lemmas. For any other
conjecture some instances are tried, which gives an upper bound.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import partial

from smsp_ref.oracles import Value

from ...arithmetic.deadline import UndecidedError
from ...arithmetic.numbers import Exact, approximate, at, to_fmpq, to_fraction
from ...errors import InputError
from ...evidence.concrete import model_for
from ...evidence.findings import depends_on_p
from ...evidence.sampled.draws import sample
from ...instances.counted import Counted
from ...instances.instance import Instance
from ...language.claim import Claim, Part
from ...language.relations import Relation
from ...language.sizes import instances_of
from ...laws.counted import Quantity
from ...proving.auto.linear import Range
from ...proving.auto.means import Means
from ...proving.facts.algorithms import simulated
from ...proving.loops import NOW, greedy_loop
from ...trusted import notions
from ...trusted.meanings.case import ClaimReading
from ...trusted.meanings.statements import statement_of
from ...trusted.reader.source import UnreadableError
from ...trusted.reader.trees import value_of
from ...trusted.terms import NOTHING, Term
from ...user_code import REFERENCE, describe, failures
from ..classes.families import HARD_FAMILIES
from ..classes.refute import ATTACK_STATES, inequalities, on_counts
from ..ratio import OF_AN_OUTCOME, Ratio
from .search import Constant, check_size, constants

# Where the sweep of the level quick ends, some instances are drawn.
_DRAWS, _DRAWN_N = 20, (5, 6)


class Conjecture:
    """The inequalities of a conjecture, at one p."""

    def __init__(self, claim: Claim, p: Fraction) -> None:
        self._claim, self._part, self._p = claim, claim.parts[0], p
        self.inequality = f"the larger side ≥ c · the smaller side, in “{claim.statement}”"
        self.monotone, self.printed = self._part.monotone, 1
        small = (x for y in _instances(self._part, 2, 0) for x in self._inequalities(y))
        self.needs_p = any(depends_on_p(x) or x.p_in != (0, 1) for x in small)

    def on(self, instance: Instance | Counted) -> Fraction | None:
        """The least ratio among those whose smaller side is positive."""
        ratios = []
        for x in self._inequalities(instance):
            lhs, rhs = (self._number(side) for side in (x.lhs, x.rhs))
            if x.p_in[0] < self._p < x.p_in[1] and rhs > 0:
                ratios.append(lhs / rhs)
        return min(ratios, default=None)

    def constants(
        self, max_n: int, seed: int, progress: Callable[[int, int], object]
    ) -> list[Constant]:
        check_size(max_n)
        if ratio := self._ratio():
            # The linear programs need a right side that is positive on one element.
            with suppress(ArithmeticError, UndecidedError):
                return constants(ratio, max_n, seed, progress)
        found: list[Constant] = []
        for n in range(1, max_n + 1):
            rated = ((self.on(x), x) for x in _instances(self._part, n, seed))
            rivals = [Constant(n, c, x, True, False) for c, x in rated if c is not None]
            if rivals := [*found[-1:], *rivals]:
                found.append(min(rivals, key=lambda x: x.value)._replace(n=n))
            progress(n, max_n)
        if not found:
            raise InputError(
                f"up to n = {max_n} and at p = {self._p}, {self._claim.id} states no at_least or "
                "at_most between numbers of which the smaller is positive, so it has no constant"
            )
        return found

    def _number(self, side: Value) -> Fraction:
        value = at(side, self._p)
        if isinstance(value, Exact):
            raise InputError(f"{self._claim.id} has the irrational side {approximate(value)}")
        return Fraction(value)

    def _inequalities(self, instance: Instance | Counted) -> list[Relation]:
        part = self._part
        try:
            if part.monotone and not instance.monotone:
                return []
            if isinstance(instance, Instance):
                return inequalities(part, model_for(part, instance))
            with suppress(UndecidedError):
                given = partial(inequalities, part)
                return on_counts(part, instance, REFERENCE, given, ATTACK_STATES)
        except failures() as error:
            raise InputError(f"{self._claim.id} cannot be run: {describe(error)}") from None
        return []

    def _ratio(self) -> Ratio | None:
        """If the conjecture reads as one inequality between sums of the usual quantities."""
        monotone = self._part.monotone
        try:
            formula = statement_of(self._part).formula
        except UnreadableError:
            return None
        if formula.op != ">=":
            return None
        means = Means(simulated(monotone), [])
        names = _names(means, ClaimReading(monotone))
        sides = []
        for side in means.expanded(formula).args:
            form, p = Range([]).form(side), to_fmpq(self._p)
            if not form.factors.keys() <= names.keys():
                return None
            factors = {names[x]: c(p) / form.denominator(p) for x, c in form.factors.items()}
            sides.append({q: to_fraction(c) for q, c in factors.items()})
        lhs, rhs = sides
        return Ratio(lhs, rhs, monotone, self._p) if lhs and rhs else None


def _names(means: Means, reading: ClaimReading) -> dict[Term | None, Quantity]:
    """The usual quantities, by their terms."""
    f, reader, outcome = notions.f, reading.reader, reading.outcome(*NOW[1:])
    names: dict[Term | None, Quantity] = {
        reading.case.attributes["opt"]: Quantity.OPT,
        f(NOTHING): Quantity.EMPTY,
        f(greedy_loop().solution(notions.E)): Quantity.GREEDY,
    }
    for quantity, g in OF_AN_OUTCOME.items():
        tree = reader.explore(partial(reader.call, g, outcome))
        names[means.mean(value_of(tree, {}))] = quantity
    return names


def _instances(part: Part, n: int, seed: int) -> Iterator[Instance | Counted]:
    for block in (x for x in part.sizes.blocks("quick") if x.n == n):
        yield from instances_of(block)
    yield from sample(n, _DRAWS, seed) if n in _DRAWN_N else ()
    yield from (family(n) for family in HARD_FAMILIES if n >= 4)
