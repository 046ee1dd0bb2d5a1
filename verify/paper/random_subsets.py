"""Random subsets with any correlation: Lemmas 2.3, 2.4 and 4.12."""

from __future__ import annotations

from fractions import Fraction

from smsp_ref.oracles import EMPTY, Value

from ..arithmetic.rationals import Rational
from ..language.case import Case
from ..language.claim import Twin
from ..language.quantifiers import each_subset
from ..language.random_sets import Mean, each_supermodular, for_every_random_subset
from ..language.relations import Relation, Relations, at_least, at_most
from .define import ONE_ELEMENT, claim, erratum


@claim(
    "2.3",
    "Lemma",
    r"\mathbb{E}[g(A(p))] \ge (1-p)\,g(\emptyset) + p\,g(A)",
    twin=Twin("with 1.01·p·g(A)", c=Fraction(101, 100)),
    note="the worst distribution and the worst p",
)
def sampling_keeps_its_share(case: Case, c: Rational = 1) -> Relations:
    """If each element of A is kept with chance p, however correlated, then the kept set is worth
    at least (1 − p) g(∅) + p g(A) in expectation."""
    g = case.f
    for A in each_subset(case):

        def share(mean: Mean, p: Value) -> Relation:
            return at_least(mean(g), (1 - p) * g(EMPTY) + c * p * g(A), A=A)  # noqa: B023

        yield for_every_random_subset(A, share, exactly=True)


@claim(
    "2.4",
    "Lemma",
    r"\mathbb{E}[g(A(p))] \ge (1-p)\,g(\emptyset)",
    twin=Twin("with 1 − 0.99·p", c=Fraction(99, 100)),
    note="the worst distribution and the worst p",
)
def rare_elements_do_little_harm(case: Case, c: Rational = 1) -> Relations:
    """If each element is kept with chance at most p, however correlated, then the kept set is
    worth at least (1 − p) g(∅) in expectation."""
    # A random subset of any A is also one of E.
    g = case.f
    yield for_every_random_subset(case.E, lambda mean, p: at_least(mean(g), (1 - c * p) * g(EMPTY)))


@claim(
    "4.12",
    "Lemma",
    r"\mathbb{E}[g(A(q))] \le q\,g(A)",
    twin=Twin("with 0.99·q", c=Fraction(99, 100)),
    note="the worst distribution and the worst q, for g built from f and w",
)
def rare_elements_bring_little(case: Case, c: Rational = 1) -> Relations:
    """For a normalised, monotone, supermodular g: if each element of A is kept with chance at
    most q, however correlated, then the kept set is worth at most q g(A) in expectation."""
    for g, w in each_supermodular(case):
        for A in each_subset(case):
            yield for_every_random_subset(
                A,
                lambda mean, q: at_most(mean(g), c * q * g(A), w=w, A=A),  # noqa: B023
            )


@erratum(
    "4.12-index",
    "4.12",
    "Proof of Lemma 4.12",
    witness="One element u with g({u}) = 1, kept with chance q: the line reads q ≤ 0.",
    repair="Take the marginal over A_{i−1}.",
    on=ONE_ELEMENT,
)
def marginal_over_the_wrong_set(case: Case, printed: bool) -> Relations:
    """The second inequality takes the marginal of u_i over A_i, which contains u_i, so it is 0."""
    g, q, A_1 = case.f, case.p, case.E
    yield at_most(q * (g(A_1) - g(EMPTY)), q * (g(A_1) - g(A_1 if printed else EMPTY)))
