"""This project's sharper theorems, for every sample rate; docs/sharper.md has the argument."""

from __future__ import annotations

from fractions import Fraction

from smsp_ref.chance import HALF
from smsp_ref.oracles import EMPTY, Subset, Value

from ..arithmetic.numbers import E, ratio
from ..arithmetic.rationals import Rational
from ..language.any_linear import excess, f_of_output, worst_linears
from ..language.case import Case
from ..language.claim import Twin
from ..language.counting import each_free_case
from ..language.partitions import each_online_value
from ..language.promises import LinearClass
from ..language.quantifiers import each_subset
from ..language.random_sets import mean_on_a_sample
from ..language.rates import at_rate, each_rate, each_rate_beside_p, is_at_least
from ..language.relations import Relations, at_least, equal
from .define import FOR_ALGORITHM_4, claim
from .every_linear import (
    ANY,
    SHARPER,
    UNPROMISED,
    VARYING,
    WITH_K,
    WITH_OPTIMUM,
    WITH_Q,
    f_w_of_output,
    worst_among,
)
from .ranges import for_each_n

_THIRD, _MORE = Fraction(1, 3), Fraction(11, 10)
_OUTPUT = r"\mathbb{E}[f(Q \cap N)] \ge "
_OPT = r"f(\mathrm{OPT})"


def share_of_M(r: Value) -> Value:
    return (1 - r) * min(r, HALF)


def share(r: Value, p: Value, α: Value, q: Value) -> Value:
    """Of the optimum, for Algorithms 1 and 2 with the sample rate r."""
    return share_of_M(r) * (1 - r) * p * (r - α * q * p) / (α * r * (r + (1 - r) * p))


def monotone_share(p: Value, α: Value, q: Value) -> Value:
    """The same for Algorithms 3 and 4."""
    return (1 - p) * (p - α * q * (1 - p)) / (2 * α * p)


@claim(
    "4.3/sharp",
    SHARPER,
    r"\mathbb{E}[f(\text{Greedy}(S))] \ge (1-r) \min(r, 1/2)\," + _OPT,
    twin=Twin("with 1.51 times the share", c=Fraction(151, 100)),
)
def greedy_on_a_sample(case: Case, c: Rational = 1) -> Relations:
    """On a sample that holds each element with chance r, Greedy earns at least (1 − r) min(r, 1/2)
    of the optimum: 1/4 at r = 1/2. It is the known bound of SampleGreedy there."""
    for sampled in each_rate(case):
        r = sampled.sample_rate
        value = mean_on_a_sample(case, r, lambda S: case.f(case.greedy(S)))
        yield at_least(value, c * share_of_M(r) * case.opt, sample_rate=r)


def _spoiled(x: int, S: Subset) -> int:
    return 1 if x in S else len(S)


@for_each_n(
    "4.3/tight",
    SHARPER,
    r"\mathbb{E}[f(M)] = \left(\frac{1}{4} + \frac{1}{2(n-1)}\right)" + _OPT,
    "one instance for each n from 2 on: every coin of Simulated, and Greedy on every sample",
    last=(6, 8, 11),
    twin=Twin("with 0.26 in place of 1/4", c=Fraction(26, 100)),
)
def a_quarter_is_tight(last: int, c: Rational = Fraction(1, 4)) -> Relations:
    """On the free matroid of n ≥ 2 elements, let x win ties, and f(S) be 1 if x ∈ S, and else |S|.
    That f is non-negative and submodular. Both Greedy on half the elements and M earn exactly
    1/4 + 1/(2(n − 1)) of the optimum, so the 1/4 of 4.3/sharp and 4.4/sharp cannot be raised."""
    for case in each_free_case(last, _spoiled):
        n, f = case.n, case.f
        for A in each_subset(case):
            yield at_least(f(A), 0, n=n)
            for u in case.E - A:
                for v in case.E - A - {u}:
                    yield at_least(f(A | {u}) + f(A | {v}), f(A | {u} | {v}) + f(A), n=n)
        share = c + ratio(1, 2 * (n - 1))
        yield equal(case.opt, n - 1, n=n)
        yield equal(case.mean(lambda o: o.f(o.M)), share * case.opt, n=n)
        yield equal(_greedy_on_half(case), share * case.opt, n=n)


def _greedy_on_half(case: Case) -> Value:
    return mean_on_a_sample(case, HALF, lambda S: case.f(case.greedy(S)))


@claim(
    "4.4/sharp",
    SHARPER,
    r"\mathbb{E}[f(M)] \ge (1-r) \min(r, 1/2)\," + _OPT,
    twin=Twin("with 1.51 times the share", c=Fraction(151, 100)),
    uses=["2.4"],
)
def value_of_M(case: Case, c: Rational = 1) -> Relations:
    """With the sample rate r, M is worth at least (1 − r) min(r, 1/2) of the optimum in
    expectation: 1/4 at the paper's r = 1/2."""
    for sampled in each_rate(case):
        r = sampled.sample_rate
        yield at_least(
            sampled.mean(lambda o: o.f(o.M)), c * share_of_M(r) * case.opt, sample_rate=r
        )


@claim(
    "A.1/sharp",
    SHARPER,
    r"\mathbb{E}[f(M)] \ge \min(p, 1/2)\," + _OPT,
    twin=Twin("with p in place of min(p, 1/2)", cap=1),
    monotone=True,
)
def monotone_value_of_M(case: Case, cap: Rational = HALF) -> Relations:
    """For monotone f, Algorithm 4's M is worth at least min(p, 1/2) of the optimum in
    expectation."""
    for sampled in each_rate(case):
        p = sampled.p
        yield at_least(sampled.mean(lambda o: o.f(o.M)), min(p, cap) * case.opt, at_p=p)


def _odds(case: Case) -> Value:
    """t: the chance of an accepted element to go to N, over its chance to go to M."""
    return (1 - case.sample_rate) * case.p / case.sample_rate


_T = r", \quad t = (1-r)p/r"


@claim(
    "4.5/sharp",
    SHARPER,
    r"\mathbb{E}[w(N)] = t\,\mathbb{E}[w(M)]" + _T,
    twin=Twin("with 1.1·t", c=_MORE),
)
def weight_of_N(case: Case, c: Rational = 1) -> Relations:
    """With the sample rate r, N weighs t = (1 − r)p/r times as much as M in expectation."""
    for sampled in each_rate(case):
        w_N, w_M = sampled.mean(lambda o: o.w(o.N)), sampled.mean(lambda o: o.w(o.M))
        yield equal(w_N, c * _odds(sampled) * w_M, sample_rate=sampled.sample_rate)


@claim(
    "4.6/sharp",
    SHARPER,
    r"\mathbb{E}[f_w(N)] \ge \frac{f(\emptyset) + (1-p)\,t\,\mathbb{E}[f_w(M)]}{1+t}" + _T,
    twin=Twin("without the factor 1 − p", harm=0),
    uses=["2.1", "2.2"],
)
def value_of_N(case: Case, harm: int = 1) -> Relations:
    """With the sample rate r and t = (1 − r)p/r, (1 + t) E f_w(N) is at least
    f(∅) + (1 − p) t E f_w(M)."""
    for sampled in each_rate(case):
        f_w_N, f_w_M = sampled.mean(lambda o: o.f_w(o.N)), sampled.mean(lambda o: o.f_w(o.M))
        t = _odds(sampled)
        bound = case.f(EMPTY) + (1 - harm * case.p) * t * f_w_M
        yield at_least((1 + t) * f_w_N, bound, sample_rate=sampled.sample_rate)


@claim(
    "4.8/sharp",
    SHARPER,
    r"\mathbb{E}[w(\mathrm{OPT}_w(N))] \ge \frac{t}{1+t}\,\mathbb{E}[w(M)]" + _T,
    twin=Twin("with t in place of t/(1 + t)", loss=0),
)
def heavy_set_in_N(case: Case, loss: int = 1) -> Relations:
    """With the sample rate r and t = (1 − r)p/r, the heaviest independent subset of N weighs at
    least t/(1 + t) times as much as M in expectation."""
    for sampled in each_rate(case):
        heaviest, w_M = sampled.mean(lambda o: o.opt_w(o.N)), sampled.mean(lambda o: o.w(o.M))
        t = _odds(sampled)
        yield at_least((1 + loss * t) * heaviest, t * w_M, sample_rate=sampled.sample_rate)


def _share_in(case: Case, α: Value, q: Value) -> Value:
    return monotone_share(case.p, α, q) if case.monotone else share(case.sample_rate, case.p, α, q)


def _from_one_premise(case: Case, c: Rational) -> Relations:
    heaviest, excess_of_N = case.mean(lambda o: o.opt_w(o.N)), case.mean(lambda o: excess(o, o.N))
    for linear in worst_linears(case, UNPROMISED):
        α, q, f_w_Q = linear.α, linear.q, linear.least(f_w_of_output)
        if q * α >= 1 and is_at_least(f_w_Q, 1 / α * heaviest - q * excess_of_N):
            where = linear, case.sample_rate
            yield at_least(linear.least(f_of_output), f_w_Q, Linear_and_rate=where)
            yield at_least(f_w_Q, c * _share_in(case, α, q) * case.opt, Linear_and_rate=where)


@claim(
    "4.10/sharp",
    SHARPER,
    _OUTPUT + r"\frac{\min(r, 1/2)\,(1-r)^2\,p\,(r - \alpha q p)}{\alpha r\,(r + (1-r)p)}" + _OPT,
    twin=Twin("with twice the share", c=2),
    uses=["2.1", "4.1", "4.4/sharp", "4.5/sharp", "4.6/sharp", "4.8/sharp"],
    note=worst_among(UNPROMISED),
)
def output_from_one_premise(case: Case, c: Rational = 1) -> Relations:
    """Let E f_w(Q ∩ N) ≥ E w(OPT_w(N))/α − q E[w(N) − f_w(N)], with q ≥ 1/α. With the sample rate
    r, the output is then worth at least min(r, 1/2)(1 − r)² p (r − αqp)/(αr(r + (1 − r)p)) of the
    optimum."""
    for sampled in each_rate(case):
        yield from _from_one_premise(sampled, c)


@claim(
    "A.6/sharp",
    SHARPER,
    _OUTPUT + r"\frac{(1-p)(p - \alpha q (1-p))}{2 \alpha p}" + _OPT,
    twin=Twin("with twice the share", c=2),
    uses=["4.1", "A.1/sharp", "A.2", "A.3", "A.4"],
    monotone=True,
    note=worst_among(UNPROMISED),
)
def monotone_output_from_one_premise(case: Case, c: Rational = 1) -> Relations:
    """Under the premise of 4.10/sharp, Algorithm 4's output is worth at least
    (1 − p)(p − αq(1 − p))/(2αp) of the optimum."""
    return _from_one_premise(case, c)


def _with_any_rate(case: Case, among: LinearClass) -> Relations:
    """For every p and every sample rate, so that the best ones are covered too."""
    for sampled in each_rate_beside_p(case):
        for linear in worst_linears(sampled, among):
            bound = _share_in(sampled, linear.α, linear.q) / linear.k * case.opt
            yield at_least(linear.online_value(), bound, Linear=linear, rate=sampled.sample_rate)


@claim(
    "1.1/sharp",
    SHARPER,
    _OUTPUT + rf"\frac{{{_OPT}}}{{9\alpha(3\alpha+1)}}",
    twin=Twin("the ratio is 4 times smaller", c=4),
    uses=["equivalence", "3.2", "4.10/sharp", "4.11"],
    note=worst_among(ANY),
)
def reduction(case: Case, c: Rational = 1) -> Relations:
    """With an α-competitive Linear, the sample rate 1/3 and p = 1/(6α), the reduction is
    9α(3α + 1)-competitive. Any other rate and p give the share of 4.10/sharp with q = 1."""
    for linear in worst_linears(at_rate(case, _THIRD), ANY):
        α = linear.α
        value = linear.online_value(1 / (6 * α))
        yield at_least(value, c * case.opt / (9 * α * (3 * α + 1)), Linear=linear)
    yield from _with_any_rate(case, ANY)


@claim(
    "1.2/sharp",
    SHARPER,
    _OUTPUT + rf"\frac{{{_OPT}}}{{9k\alpha(3\alpha+1)}}",
    twin=Twin("the ratio is 4 times smaller", c=4),
    uses=["equivalence", "3.2", "4.10/sharp", "4.11", "4.15"],
    note=worst_among(WITH_K),
)
def reduction_with_k_sets(case: Case, c: Rational = 1) -> Relations:
    """With the Linear of Theorem 1.2, the sample rate 1/3 and p = 1/(6α), the reduction is
    9kα(3α + 1)-competitive. Any other rate and p give 1/k of the share of 1.1/sharp."""
    for linear in worst_linears(at_rate(case, _THIRD), WITH_K):
        α, k = linear.α, linear.k
        value = linear.online_value(1 / (6 * α))
        yield at_least(value, c * case.opt / (9 * k * α * (3 * α + 1)), Linear=linear)
    yield from _with_any_rate(case, WITH_K)


@claim(
    "1.4/sharp",
    SHARPER,
    _OUTPUT + rf"\frac{{{_OPT}}}{{9\alpha(3q\alpha+1)}}",
    twin=Twin("the ratio is 4 times smaller", c=4),
    uses=["equivalence", "3.2", "4.10/sharp", "4.13"],
    note=worst_among(WITH_Q),
)
def reduction_with_rare_picks(case: Case, c: Rational = 1) -> Relations:
    """With the Linear of Theorem 1.4, the sample rate 1/3 and p = 1/(6qα), the reduction is
    9α(3qα + 1)-competitive. Any other rate and p give the share of 4.10/sharp."""
    for linear in worst_linears(at_rate(case, _THIRD), WITH_Q):
        α, q = linear.α, linear.q
        value = linear.online_value(1 / (6 * q * α))
        yield at_least(value, c * case.opt / (9 * α * (3 * q * α + 1)), Linear=linear)
    yield from _with_any_rate(case, WITH_Q)


@claim(
    "1.4/varying",
    SHARPER,
    _OUTPUT + rf"\frac{{{_OPT}}}{{36\alpha}}",
    twin=Twin("with twice the share", c=2),
    uses=["equivalence", "3.2", "4.10/sharp", "4.13", "A.6/sharp"],
    note=worst_among(VARYING),
    also=[FOR_ALGORITHM_4],
)
def reduction_with_a_varying_share(case: Case, c: Rational = 1) -> Relations:
    """On each input, let Linear earn some share b ≥ 1/α, and take no element with a chance above
    that b, as Algorithm 5 does. Then the reduction has the shares of 4.10/sharp and A.6/sharp with
    q = 1/α: the ratio is 36α at the sample rate 1/3 and p = 1/6."""
    for sampled in each_rate_beside_p(case):
        for linear in worst_linears(sampled, VARYING):
            bound = c * _share_in(sampled, linear.α, 1 / linear.α) * case.opt
            yield at_least(linear.online_value(), bound, Linear=linear, rate=sampled.sample_rate)


@claim(
    "1.4/joint",
    SHARPER,
    _OUTPUT + rf"\frac{{{_OPT}}}{{3\alpha(9q\alpha+2)}}",
    twin=Twin("the ratio is 3.7 times smaller", c=Fraction(37, 10)),
    uses=["equivalence", "2.4", "3.2", "4.5/sharp", "4.6/sharp", "4.8/sharp", "4.13"],
    note=worst_among(WITH_Q),
)
def reduction_by_one_potential(case: Case, c: Rational = 1) -> Relations:
    """With the Linear, the sample rate and p of 1.4/sharp, one potential for both M and N lowers
    the ratio by 3α, to 3α(9qα + 2)."""
    for linear in worst_linears(at_rate(case, _THIRD), WITH_Q):
        α, q = linear.α, linear.q
        value = linear.online_value(1 / (6 * q * α))
        yield at_least(value, c * case.opt / (3 * α * (9 * q * α + 2)), Linear=linear)


@claim(
    "1.4/partition",
    SHARPER,
    _OUTPUT + rf"\frac{{{_OPT}}}{{36e}}",
    twin=Twin("with 3 times the share", c=3),
    uses=["1.4/varying", "B.2", "B.3", "B.4"],
    note="unitary partition matroids only",
    also=[FOR_ALGORITHM_4],
)
def reduction_with_algorithm_5(case: Case, c: Rational = 1) -> Relations:
    """On a unitary partition matroid and with Algorithm 5, the reduction has the shares of
    4.10/sharp and A.6/sharp with α = e and q = 1/e. So the ratio is 96e < 261 at the paper's sample
    rate and p = 1/3, and 36e < 98 at the sample rate 1/3 and p = 1/6."""
    for sampled in each_rate_beside_p(case):
        for value in each_online_value(sampled):
            bound = c * _share_in(sampled, E, 1 / E) * case.opt
            yield at_least(value(), bound, rate=sampled.sample_rate)
    if not case.monotone:
        for value in each_online_value(case):
            yield at_least(value(_THIRD), case.opt / (96 * E))
        for value in each_online_value(at_rate(case, _THIRD)):
            yield at_least(value(Fraction(1, 6)), case.opt / (36 * E))


@claim(
    "1.5/sharp",
    SHARPER,
    r"4\alpha(2\alpha+1), \quad 4k\alpha(2\alpha+1), \quad 4\alpha(2\alpha q+1)",
    twin=Twin("the ratio is 3 times smaller", c=3),
    uses=["equivalence", "3.2", "4.11", "4.13", "4.15", "A.6/sharp"],
    monotone=True,
    note=worst_among(ANY, WITH_K, WITH_Q),
)
def monotone_reductions(case: Case, c: Rational = 1) -> Relations:
    """For monotone f and the paper's p, the ratios of Theorem 1.5 improve to 4α(2α + 1),
    4kα(2α + 1) and 4α(2αq + 1). Any other p gives 1/k of the share of A.6/sharp."""
    for among in (ANY, WITH_K, WITH_Q):
        for linear in worst_linears(case, among):
            α, q, k = linear.α, linear.q, linear.k
            value = linear.online_value((2 * α * q + 1) / (2 * α * q + 2))
            yield at_least(value, c * case.opt / (4 * k * α * (2 * α * q + 1)), Linear=linear)
        yield from _with_any_rate(case, among)


@claim(
    "1.6/sharp",
    SHARPER,
    _OUTPUT + r"\frac{(1-p)(2p-1)}{2 \alpha p}" + _OPT,
    twin=Twin("the ratio is 3 times smaller", c=3),
    uses=["equivalence", "3.2", "A.6/sharp"],
    monotone=True,
    note=worst_among(WITH_OPTIMUM),
)
def monotone_reduction_with_chances(case: Case, c: Rational = 1) -> Relations:
    """For monotone f and the Linear of Theorem 1.6, the output is worth (1 − p)(2p − 1)/(2αp) of
    the optimum. The ratio is at most 11.66α at p = 12/17, and (6 + 4√2)α at p = 1/√2."""
    for linear in worst_linears(case, WITH_OPTIMUM):
        α, value = linear.α, linear.online_value(Fraction(12, 17))
        yield at_least(value, c * case.opt / (Fraction(1166, 100) * α), Linear=linear)
        yield at_least(
            linear.online_value(), monotone_share(case.p, α, 1 / α) * case.opt, Linear=linear
        )
