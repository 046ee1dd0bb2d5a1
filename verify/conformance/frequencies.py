"""Holding a count to its exact binomial law.

A count is refuted only if a rigorous bound on its tail is below 10⁻¹³. A run judges fewer than
5000 counts, each with two tails, so right code on an ideal generator is refuted with a
chance below 10⁻⁹ in all.
"""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction

from flint import arb, ctx

from smsp_ref.chance import Probability

from ..arithmetic.numbers import Number, enclosure
from ..language.claim import Fact
from ..language.sizes import Level

TAIL = Fraction(1, 10**13)
#: How many times as many draws are made as at level quick.
EFFORT: dict[Level, int] = {"quick": 1, "full": 2, "deep": 30}
FALSE_ALARM = "exact binomial tails, with a chance of a false alarm below 10⁻⁹ in the whole run"


def _upper_tail_is_tiny(k: int, n: int, p: arb) -> bool:
    # From k on, the terms fall at least as fast as a geometric series with this quotient.
    quotient = (n - k) * p / ((k + 1) * (1 - p))
    if not quotient < 1:
        return False
    ways = arb(n + 1).lgamma() - arb(k + 1).lgamma() - arb(n - k + 1).lgamma()
    term = (ways + k * p.log() + (n - k) * (1 - p).log()).exp()
    return bool(term / (1 - quotient) < enclosure(TAIL))


def is_plausible(k: int, n: int, p: Number) -> bool:
    """Whether k heads of n coins of chance p is in neither tail."""
    if p in (0, 1):
        return bool(k == n * p)
    with ctx.workprec(192):
        ball = enclosure(p)
        return not (_upper_tail_is_tiny(k, n, ball) or _upper_tail_is_tiny(n - k, n, 1 - ball))


def counted(what: str, k: int, n: int, p: Probability) -> Fact:
    """Of n independent events, each of chance p, k happened."""
    if is_plausible(k, n, p):
        return Fact(what, True, n)
    return Fact(f"{what} {k} times of {n}, where its chance is {float(p):.6g}", False, n)


def happens(what: str, events: Iterable[object], p: Number) -> Fact:
    outcomes = list(map(bool, events))
    return counted(what, sum(outcomes), len(outcomes), p)
