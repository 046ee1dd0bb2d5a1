"""The third stage, which bounds the output: 4.7, 4.9, 4.10, 4.13, A.5, A.6 and A.8."""

from __future__ import annotations

from fractions import Fraction
from typing import cast

from ..arithmetic.numbers import Quotient, ratio
from ..arithmetic.rationals import Rational
from ..arithmetic.signs import UNIT, Interval
from ..language.any_linear import (
    Linears,
    WorstLinear,
    built_in_linears,
    each_input,
    excess,
    f_of_output,
    least_given_total_excess,
    worst_linears,
)
from ..language.case import Case
from ..language.claim import Twin
from ..language.promises import Premises
from ..language.quantifiers import each_outcome, each_subset
from ..language.rates import is_at_least
from ..language.relations import Relations, at_least, at_most, equal
from ..language.runs import histories
from ..language.sizes import PRODUCTS
from .define import FOR_ALGORITHM_4, ONE_ELEMENT, Illustration, claim, erratum
from .every_linear import (
    ANY,
    BUILT_IN,
    RARE,
    WITH_ANY_Q,
    WITH_OPTIMUM,
    WITH_Q,
    derived,
    f_w_of_output,
    w_of_output,
    worst_among,
)

_MORE = Fraction(11, 10)


def _with_the_real_N_0(case: Case) -> Relations:
    for o, _ in histories(case):
        yield equal((o.w(o.N_0), o.opt_w(o.N | o.N_0)), (0, o.opt_w(o.N)), N=o.N, N_0=o.N_0)


_EVERY_RUN = [
    Illustration(f"N_0 in every run of Algorithm {2 + 2 * x}", _with_the_real_N_0, monotone=x)
    for x in (False, True)
]


@claim(
    "4.7",
    "Observation",
    r"\mathbb{E}[w(Q \cap N)] = \mathbb{E}[w(Q)] \ge \frac{1}{\alpha} "
    r"\mathbb{E}[w(\mathrm{OPT}_w(N \cup N_0))] = \frac{1}{\alpha}\mathbb{E}[w(\mathrm{OPT}_w(N))]",
    twin=Twin("with 1.1/α", c=_MORE),
    uses=["3.2"],
    note=worst_among(ANY),
    also=[FOR_ALGORITHM_4, BUILT_IN, *_EVERY_RUN],
)
def linear_earns_its_share(
    case: Case, c: Rational = 1, linears: Linears = worst_linears
) -> Relations:
    """N_0 weighs nothing, so an α-competitive Linear earns, within N, 1/α of the heaviest
    independent subset of N."""
    for o in each_outcome(case):
        for S in each_subset(case, case.E - o.M):
            yield equal(o.w(S & o.N), o.w(S), N=o.N, Q=S)
            yield equal(o.opt_w(o.N | S), o.opt_w(o.N), N=o.N, N_0=S - o.N)
    heaviest = case.mean(lambda o: o.opt_w(o.N))
    for linear in linears(case, ANY):
        yield at_least(linear.α * linear.least(w_of_output), c * heaviest, Linear=linear)


@claim(
    "4.9",
    "Corollary",
    r"\mathbb{E}[w(Q \cap N)] \ge \frac{p}{\alpha(1+p)}\,\mathbb{E}[w(M)]",
    twin=Twin("with 1.1 times the factor", c=_MORE),
    uses=["4.7", "4.8"],
    note=worst_among(ANY),
    also=[BUILT_IN],
)
def output_weighs_a_share(
    case: Case, c: Rational = 1, linears: Linears = worst_linears
) -> Relations:
    """With an α-competitive Linear, the output weighs at least p/(α(1 + p)) of M in expectation."""
    p, w_M = case.p, case.mean(lambda o: o.w(o.M))
    for linear in linears(case, ANY):
        yield at_least(linear.least(w_of_output), c * p / (linear.α * (1 + p)) * w_M, Linear=linear)


@claim(
    "A.5",
    "Corollary",
    r"\mathbb{E}[w(Q \cap N)] \ge \frac{1-p}{\alpha}\,\mathbb{E}[w(M)]",
    twin=Twin("with 1.1 times the factor", c=_MORE),
    uses=["4.7", "A.4"],
    monotone=True,
    note=worst_among(ANY),
    also=[BUILT_IN],
)
def monotone_output_weighs_a_share(
    case: Case, c: Rational = 1, linears: Linears = worst_linears
) -> Relations:
    """In Algorithm 4, the output weighs at least (1 − p)/α of M in expectation."""
    p, w_M = case.p, case.mean(lambda o: o.w(o.M))
    for linear in linears(case, ANY):
        yield at_least(linear.least(w_of_output), c * (1 - p) / linear.α * w_M, Linear=linear)


def _share(case: Case, premises: Premises) -> Quotient:
    p, alpha, q = case.p, premises.alpha, premises.q
    if case.monotone:
        return q * (1 - p) * (p / (alpha * q) - 1 + p) / 2
    return p * (1 - 2 * p * q * alpha) / (8 * alpha * (1 + p))


def _ranges(case: Case, premises: Premises) -> tuple[Interval, Interval]:
    """The p at which the share is positive, and those at which it is negative."""
    beta = premises.alpha * premises.q
    root = ratio(beta, 1 + beta) if case.monotone else ratio(1, 2 * beta)
    return ((root, 1), (0, root)) if case.monotone else ((0, root), (root, 1))


def _with_the_floor(case: Case) -> Relations:
    """f_w = w − excess. So no Linear that meets the premise falls below this floor, nor below 0."""
    excess_of_N = case.mean(lambda o: excess(o, o.N))
    for o in each_outcome(case):
        yield from (at_least(o.f(Q), o.f_w(Q), Q=Q) for Q in each_subset(case, o.N))
    for linear in worst_linears(case, WITH_ANY_Q):
        bound = _share(case, linear.premises) * case.opt
        useful, trivial = _ranges(case, linear.premises)
        floor = (
            WorstLinear(case, Premises(linear.premises.alpha)).least(w_of_output)
            - linear.q * excess_of_N
        )
        yield at_least(floor, bound, p_in=useful, premises=linear.premises)
        yield at_least(0, bound, p_in=trivial, premises=linear.premises)


def _with_built_ins(case: Case) -> Relations:
    for linear in built_in_linears(case, WITH_Q):
        yield at_least(linear.least(f_of_output), linear.least(f_w_of_output), Linear=linear)
        yield at_least(
            linear.least(f_w_of_output), _share(case, linear.premises) * case.opt, Linear=linear
        )


def _with_one_program(case: Case) -> Relations:
    for linear in worst_linears(case, WITH_Q):
        low, high = _ranges(case, linear.premises)[0]
        p = cast(Fraction, ratio(low + high, 2))
        bound = case.at(_share(case, linear.premises), p) * case.opt
        yield at_least(
            least_given_total_excess(linear, f_w_of_output, p), bound, Linear=linear, at_p=p
        )


_PROPOSITION_VARIANTS = [
    Illustration("the floor under every Linear that meets the premise", _with_the_floor),
    Illustration(
        "every built-in algorithm, at the α and q that it shows", _with_built_ins, sizes=PRODUCTS
    ),
    Illustration(
        "the worst Linear over all outcomes at once, at one p", _with_one_program, sizes=PRODUCTS
    ),
]


@claim(
    "4.10",
    "Proposition",
    r"\mathbb{E}[f(Q \cap N)] \ge \mathbb{E}[f_w(Q \cap N)] \ge "
    r"\frac{p(1-2pq\alpha)}{8\alpha(1+p)} f(\mathrm{OPT})",
    twin=Twin("with 5 times the share", c=5),
    uses=["2.1", "4.1", "4.4", "4.5", "4.6", "4.9"],
    note=worst_among(WITH_ANY_Q),
    also=_PROPOSITION_VARIANTS,
    computations=[derived("4.10", "4.10/best")],
)
def output_is_a_share_of_the_optimum(case: Case, c: Rational = 1) -> Relations:
    """If w − f_w on the output is at most q ≥ 1/α times what it is on N, in expectation, then the
    output is worth at least p(1 − 2pqα)/(8α(1 + p)) of the optimum."""
    p, excess_of_N = case.p, case.mean(lambda o: excess(o, o.N))
    for linear in worst_linears(case, WITH_ANY_Q):
        α, q, f_w_Q = linear.α, linear.q, linear.least(f_w_of_output)
        if q * α >= 1 and is_at_least(q * excess_of_N, linear.most_excess()):
            share = p * (1 - 2 * p * q * α) / (8 * α * (1 + p))
            yield at_least(linear.least(f_of_output), f_w_Q, Linear=linear)
            yield at_least(f_w_Q, c * share * case.opt, Linear=linear)


@claim(
    "A.6",
    "Proposition",
    r"\mathbb{E}[f(Q \cap N)] \ge \mathbb{E}[f_w(Q \cap N)] \ge "
    r"\frac{q(1-p)(p/(\alpha q) - 1 + p)}{2} f(\mathrm{OPT})",
    twin=Twin("with 5 times the share", c=5),
    uses=["2.1", "4.1", "A.1", "A.2", "A.3", "A.5"],
    monotone=True,
    note=worst_among(WITH_ANY_Q),
    also=_PROPOSITION_VARIANTS,
    computations=[derived("A.6", "A.6/best")],
)
def monotone_output_is_a_share_of_the_optimum(case: Case, c: Rational = 1) -> Relations:
    """Under the premise of 4.10, Algorithm 4's output is worth at least
    q(1 − p)(p/(αq) − 1 + p)/2 of the optimum."""
    p, excess_of_N = case.p, case.mean(lambda o: excess(o, o.N))
    for linear in worst_linears(case, WITH_ANY_Q):
        α, q, f_w_Q = linear.α, linear.q, linear.least(f_w_of_output)
        if q * α >= 1 and is_at_least(q * excess_of_N, linear.most_excess()):
            share = q * (1 - p) * (p / (α * q) - 1 + p) / 2
            yield at_least(linear.least(f_of_output), f_w_Q, Linear=linear)
            yield at_least(f_w_Q, c * share * case.opt, Linear=linear)


def _last_step(case: Case, printed: bool) -> Relations:
    premises, of_opt = Premises(Fraction(1)), case.p / 2 if case.monotone else Fraction(1, 8)
    coefficient = _share(case, premises) / of_opt
    p_in = UNIT if printed else _ranges(case, premises)[0]
    f_M = case.mean(lambda o: o.f(o.M))
    yield at_least(coefficient * f_M, coefficient * of_opt * case.opt, p_in=p_in)


_TRIVIAL_THERE = "There the bound is negative, and holds as f_w ≥ 0."


@erratum(
    "4.10-sign",
    "4.10",
    "Proof of Proposition 4.10",
    witness="One element of value 1, α = q = 1, and any p above 1/2.",
    repair=f"Use the step for p ≤ 1/(2qα) only, and treat larger p apart. {_TRIVIAL_THERE}",
    on=ONE_ELEMENT,
    weight="omission",
)
def coefficient_may_be_negative(case: Case, printed: bool) -> Relations:
    """The last step multiplies Corollary 4.4 by a coefficient that is negative for large p."""
    return _last_step(case, printed)


@erratum(
    "A.6-sign",
    "A.6",
    "Proof of Proposition A.6",
    witness="One element of value 1, α = q = 1, and any p below 1/2.",
    repair=f"Use the step for p ≥ qα/(1 + qα) only, and treat smaller p apart. {_TRIVIAL_THERE}",
    on=ONE_ELEMENT,
    monotone=True,
    weight="omission",
    same_as="4.10-sign",
)
def monotone_coefficient_may_be_negative(case: Case, printed: bool) -> Relations:
    """The last step multiplies Lemma A.1 by a coefficient that is negative for small p."""
    return _last_step(case, printed)


@claim(
    "4.13",
    "Corollary",
    r"\mathbb{E}[w(Q \cap N) - f_w(Q \cap N)] \le q\,\mathbb{E}[w(N) - f_w(N)]",
    twin=Twin("with 0.9·q", c=Fraction(9, 10)),
    uses=["2.1", "2.2", "4.7", "4.11", "4.12"],
    note=worst_among(RARE),
    also=[FOR_ALGORITHM_4, BUILT_IN],
)
def rare_picks_have_little_excess(
    case: Case, c: Rational = 1, linears: Linears = worst_linears
) -> Relations:
    """If Linear takes no element with chance above q, then the premise of 4.10 holds with q."""
    excess_of_N = case.mean(lambda o: excess(o, o.N))
    for linear in linears(case, RARE):
        yield at_most(linear.most_excess(), c * linear.q * excess_of_N, Linear=linear)


def _built_ins_are_competitive(case: Case) -> Relations:
    heaviest = case.mean(lambda o: o.opt_w(o.N))
    for linear in built_in_linears(case, WITH_OPTIMUM):
        yield at_least(linear.α * linear.least(w_of_output), heaviest, Linear=linear)


@claim(
    "A.8",
    "Observation",
    r"\Pr[u \in T] \ge \Pr[u \in S]/\alpha \text{ for all } u \Rightarrow "
    r"\mathbb{E}[w(T)] \ge w(\mathrm{OPT}_w)/\alpha",
    twin=Twin("with 1.1/α", c=_MORE),
    note=worst_among(WITH_OPTIMUM),
    also=[Illustration("every built-in algorithm", _built_ins_are_competitive, sizes=PRODUCTS)],
)
def chances_on_an_optimum_give_a_ratio(case: Case, c: Rational = 1) -> Relations:
    """An algorithm that takes each element with 1/α of its chance of lying in a random optimum is
    α-competitive."""
    for linear in worst_linears(case, WITH_OPTIMUM):
        for o in each_input(case):
            earned = linear.least_given(o, w_of_output)
            yield at_least(linear.α * earned, c * o.opt_w(case.E), Linear=linear)
