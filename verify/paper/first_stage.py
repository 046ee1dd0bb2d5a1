"""The first stage, which bounds M: Lemmas 4.1 and 4.3, Corollary 4.4 and Lemma A.1."""

from __future__ import annotations

from fractions import Fraction

from smsp_ref.oracles import EMPTY, Value

from ..arithmetic.rationals import Rational
from ..instances.sets import subsets_of
from ..language.case import Case
from ..language.claim import Twin
from ..language.quantifiers import each_outcome
from ..language.random_sets import mean_on_a_sample
from ..language.relations import Relations, at_least, equal
from .define import FOR_ALGORITHM_4, claim

HALF, EIGHTH = Fraction(1, 2), Fraction(1, 8)
_JUST_OVER_HALF = Fraction(51, 100)


def average(values: list[Value]) -> Value:
    return Fraction(1, len(values)) * sum(values)


@claim(
    "4.1",
    "Lemma",
    r"w(M) + f(\emptyset) = f(M) = f_w(M)",
    twin=Twin("w(M) = f(M), without f(∅)", offset=0),
    uses=["2.1"],
    also=[FOR_ALGORITHM_4],
)
def weights_of_M_add_up(case: Case, offset: int = 1) -> Relations:
    """In every run, w(M) + f(∅), f(M) and f_w(M) are equal."""
    for o in each_outcome(case):
        yield equal(o.w(o.M) + offset * o.f(EMPTY), o.f(o.M), M=o.M)
        yield equal(o.f(o.M), o.f_w(o.M), M=o.M)


@claim(
    "4.3",
    "Lemma",
    r"\mathbb{E}[f(\text{Greedy}(S))] \ge f(\mathrm{OPT})/8",
    twin=Twin("with 0.51 in place of 1/8", c=_JUST_OVER_HALF),
    uses=["2.3", "2.4", "4.2", "4.3/conditioning"],
)
def greedy_on_half_is_an_eighth(case: Case, c: Rational = EIGHTH) -> Relations:
    """On a uniformly random subset, Greedy earns at least an eighth of the optimum."""
    yield at_least(mean_on_a_sample(case, HALF, lambda S: case.f(case.greedy(S))), c * case.opt)


@claim(
    "4.3/conditioning",
    "Step",
    r"\mathbb{E}[f(T \cup A) \mid \mathrm{OPT} \cap S = A] \ge f(A)/2",
    twin=Twin("with 0.51 in place of 1/2", c=_JUST_OVER_HALF),
    uses=["2.4"],
)
def greedy_spoils_at_most_half(case: Case, c: Rational = HALF) -> Relations:
    """Given that the sample meets OPT in A, adding Greedy's solution T to A keeps half of f(A) in
    expectation; and A itself is worth half of OPT in expectation."""
    f = case.f
    for OPT in (C for C in case.independent_sets if f(C) == case.opt):
        for A in subsets_of(OPT):
            unions = [f(case.greedy(A | B) | A) for B in subsets_of(case.E - OPT)]
            yield at_least(average(unions), c * f(A), OPT=OPT, A=A)
        yield at_least(average(list(map(f, subsets_of(OPT)))), c * case.opt, OPT=OPT)


@claim(
    "4.4",
    "Corollary",
    r"\mathbb{E}[f(M)] \ge f(\mathrm{OPT})/8",
    twin=Twin("with 0.51 in place of 1/8", c=_JUST_OVER_HALF),
    uses=["3.3", "4.3", "equivalence"],
)
def M_is_an_eighth(case: Case, c: Rational = EIGHTH) -> Relations:
    """In expectation, M is worth at least an eighth of the optimum."""
    yield at_least(case.mean(lambda o: o.f(o.M)), c * case.opt)


@claim(
    "A.1",
    "Lemma",
    r"\mathbb{E}[f(M)] \ge \frac{p}{2} f(\mathrm{OPT})",
    twin=Twin("with 1.01·p in place of p/2", c=Fraction(101, 100)),
    uses=["2.3", "equivalence"],
    monotone=True,
)
def monotone_M_is_half_of_p(case: Case, c: Rational = HALF) -> Relations:
    """For monotone f, Algorithm 4's M is worth at least p/2 of the optimum in expectation."""
    yield at_least(case.mean(lambda o: o.f(o.M)), c * case.p * case.opt)
