from decimal import Decimal
from fractions import Fraction

import pytest

from smsp_ref import (
    LINEAR_ALGORITHMS,
    CutFunction,
    FixedTies,
    MonotoneOnline,
    Online,
    monotone_simulated,
    simulated,
)
from verify.laws.walk import law_of

FIRST_FIT, P, THIRD = LINEAR_ALGORITHMS["first-fit"], Fraction(2, 5), Fraction(1, 3)
E, CUT = range(3), CutFunction([(0, 1, 2), (1, 2, 1)])


def two_at_most(S):
    return len(S) <= 2


def streamed(chance, **rate):
    online = Online(3, CUT, two_at_most, FIRST_FIT, P, chance=chance, ties=FixedTies(E), **rate)
    for u in chance.shuffled(E):
        online.offer(u)
    return online


@pytest.mark.parametrize(("given", "r"), [({}, Fraction(1, 2)), ({"sample_rate": THIRD}, THIRD)])
def test_each_element_is_sampled_at_the_rate(given, r):
    law = law_of(lambda chance: frozenset(streamed(chance, **given).L))
    assert len(law) == 8
    assert law == {L: r ** len(L) * (1 - r) ** (3 - len(L)) for L in law}


def test_online_is_simulated_at_another_rate():
    def online(chance):
        run = streamed(chance, sample_rate=THIRD)
        return frozenset(run.M), frozenset(run.N), frozenset(run.w), frozenset(run.selected)

    def offline(chance):
        run = simulated(
            E, CUT, two_at_most, FIRST_FIT, P, chance=chance, ties=FixedTies(E), sample_rate=THIRD
        )
        return run.M, run.N, run.N | run.N_0, run.output

    assert law_of(online) == law_of(offline)


@pytest.mark.parametrize(("algorithm", "first"), [(Online, 0), (simulated, [])])
@pytest.mark.parametrize(
    "rate", [0, 1, True, -0.5, Fraction(3, 2), float("nan"), Decimal(2), "1/3", None, 0.5j, [0.5]]
)
def test_what_is_no_rate_is_refused(algorithm, first, rate):
    with pytest.raises((ValueError, TypeError), match="the sample rate must"):
        algorithm(first, len, two_at_most, FIRST_FIT, P, sample_rate=rate)


@pytest.mark.parametrize(("algorithm", "first"), [(MonotoneOnline, 0), (monotone_simulated, [])])
def test_the_monotone_forms_take_no_rate(algorithm, first):
    with pytest.raises(ValueError, match="samples at the rate p"):
        algorithm(first, len, two_at_most, FIRST_FIT, P, sample_rate=Fraction(1, 2))


def test_the_rate_is_reported():
    rates = [x(0, len, two_at_most, FIRST_FIT, P).sample_rate for x in (Online, MonotoneOnline)]
    assert rates == [Fraction(1, 2), P]
