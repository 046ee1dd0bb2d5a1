"""The heaviest independent set of candidates: Lemmas 4.8 and A.4, and their charging scheme."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from smsp_ref.offline import Place
from smsp_ref.oracles import EMPTY, Subset, Value

from ..arithmetic.rationals import Rational
from ..language.case import Case
from ..language.claim import Twin
from ..language.quantifiers import each_state
from ..language.relations import Comparison, Relations, at_least, at_most, equal
from ..language.runs import histories, step_law
from ..laws.model import History
from .define import FOR_ALGORITHM_4, Also, claim
from .one_step import grown, rates

_MORE = Fraction(11, 10)


@claim(
    "4.8/order",
    "Step",
    r"u \text{ before } v \Rightarrow f(u \mid M_u) \ge f(v \mid M_v)",
    twin=Twin("the gains rise", compare=at_most),
    also=[FOR_ALGORITHM_4],
)
def gains_fall(case: Case, compare: Comparison = at_least) -> Relations:
    """Simulated processes the elements in the order of falling gains."""
    for M, rest in each_state(case):
        for step in step_law(case, M, rest):
            after = grown(M, step, Place.M)
            for v in sorted(rest - {step.u}):
                yield compare(step.gain, case.f(after | {v}) - case.f(after), M=M, later={v})


class _Ledger(NamedTuple):
    """N′, the weight that each element was charged for, and whether H always did its job."""

    N_prime: Subset
    charged: list[Value]
    sound: bool


def _charge(case: Case, o: History, choose: Callable[[Sequence[int]], int]) -> _Ledger:
    fits, charged = case.independent, [0] * case.n
    M = N_prime = H = EMPTY
    for step in o.steps:
        u = frozenset([step.u])
        if not fits(M | u) or step.gain < 0:
            continue
        options = [v for v in sorted(H & N_prime) if fits((H | u) - {v})]
        must_swap, must_charge = not fits(H | u), not fits(N_prime | u)
        if (must_swap and not options) or (must_charge and not must_swap):
            return _Ledger(N_prime, charged, sound=False)
        if must_charge:
            charged[choose(options)] += step.gain
        if step.place is Place.M:
            M, H = M | u, (H | u) - ({choose(options)} if must_swap else EMPTY)
        elif step.place is Place.N and not must_charge:
            N_prime, H = N_prime | u, H if must_swap else H | u
    return _Ledger(N_prime, charged, fits(H) and H - N_prime == M)


@claim(
    "4.8/charging",
    "Step",
    r"p\,\mathbb{E}[w(M)] = \mathbb{E}[w(N')] + \sum_u \mathbb{E}[c(u)], \quad "
    r"\mathbb{E}[c(u)] \le p\,\mathbb{E}[w(N' \cap \{u\})]",
    twin=Twin("an element is charged at most p/3 of its weight", c=Fraction(1, 3)),
    uses=["4.8/order"],
    note="φ(u) is the first element that can leave H",
    also=[Also("φ(u) is the last one", choose=max), FOR_ALGORITHM_4],
)
def charges_balance(
    case: Case, c: Rational = 1, choose: Callable[[Sequence[int]], int] = min
) -> Relations:
    """N′ is a heaviest independent subset of N, and H stays independent with H ∖ N′ = M. The
    charges make up what N′ lacks of p w(M), and none exceeds p times its element's weight in N′."""
    p_M, p_N = rates(case)
    runs = [(o, chance, _charge(case, o, choose)) for o, chance in histories(case)]
    for o, _, ledger in runs:
        yield equal((ledger.sound, o.w(ledger.N_prime)), (True, o.opt_w(o.N)), M=o.M, N=o.N)
    charges = [p_N * sum(x * book.charged[u] for _, x, book in runs) for u in range(case.n)]
    weights = [sum(x * o.w(book.N_prime & {u}) for o, x, book in runs) for u in range(case.n)]
    yield equal(p_N / p_M * case.mean(lambda o: o.w(o.M)), sum(weights) + sum(charges))
    yield from (at_most(charges[u], c * p_N / p_M * weights[u], of={u}) for u in range(case.n))


@claim(
    "4.8",
    "Lemma",
    r"\mathbb{E}[w(\mathrm{OPT}_w(N))] \ge \frac{p}{1+p}\,\mathbb{E}[w(M)]",
    twin=Twin("with 1.1 times the factor", c=_MORE),
    uses=["4.8/order", "4.8/charging"],
)
def candidates_hold_a_heavy_set(case: Case, c: Rational = 1) -> Relations:
    """In expectation, the heaviest independent subset of N weighs at least p/(1 + p) of M."""
    p, w_M = case.p, case.mean(lambda o: o.w(o.M))
    yield at_least(case.mean(lambda o: o.opt_w(o.N)), c * p / (1 + p) * w_M)


@claim(
    "A.4",
    "Lemma",
    r"\mathbb{E}[w(\mathrm{OPT}_w(N))] \ge (1-p)\,\mathbb{E}[w(M)]",
    twin=Twin("with 1.1 times the factor", c=_MORE),
    uses=["4.8/order", "4.8/charging"],
    monotone=True,
)
def monotone_candidates_hold_a_heavy_set(case: Case, c: Rational = 1) -> Relations:
    """In Algorithm 4, the heaviest independent subset of N weighs at least 1 − p of M in
    expectation."""
    p, w_M = case.p, case.mean(lambda o: o.w(o.M))
    yield at_least(case.mean(lambda o: o.opt_w(o.N)), c * (1 - p) * w_M)
