"""The lemmas whose best constant `smsp worst` finds. Each is `lhs ≥ c · rhs`."""

from __future__ import annotations

from fractions import Fraction

from smsp_ref.oracles import EMPTY, Value

from ..instances.sets import subsets
from ..language.case import Case, model_of
from ..laws.counted import Quantity
from ..measures.classes.ratio import Side
from ..measures.constants.measure import Measure, View


def _best_union(case: Case) -> Value:
    S = case.greedy()
    return model_of(case).greatest("union", [case.f(C | S) for C in case.independent_sets])


def _greedy_on_half(view: View) -> Value:
    sets = subsets(view.n)
    values = [view.value(lambda case, S=S: case.f(case.greedy(S))) for S in sets]  # type: ignore[misc]
    return Fraction(1, len(sets)) * sum(values)


def _opt(view: View) -> Value:
    return view.value(lambda case: case.opt)


def _f_M(view: View) -> Value:
    return view.mean(lambda o: o.f(o.M))


def _w_M(view: View) -> Value:
    return view.mean(lambda o: o.w(o.M))


def _f_w_M(view: View) -> Value:
    return view.mean(lambda o: o.f_w(o.M))


def _heaviest_candidates(view: View) -> Value:
    return view.mean(lambda o: o.opt_w(o.N))


def _f_w_N_beyond(view: View, share: Fraction) -> Value:
    return view.mean(lambda o: o.f_w(o.N)) - share * view.value(lambda case: case.f(EMPTY))


def _M_to_opt(p: Fraction) -> tuple[Side, Side]:
    return {Quantity.F_M: 1}, {Quantity.OPT: 1}


def _heaviest_to_M(p: Fraction) -> tuple[Side, Side]:
    return {Quantity.W_HEAVIEST: 1}, {Quantity.W_M: 1}


def _N_to_M_beyond(share: Fraction) -> tuple[Side, Side]:
    """By Lemma 4.1, f_w(M) is f(M)."""
    return {Quantity.F_W_N: 1, Quantity.EMPTY: -share}, {Quantity.F_M: 1}


_HEAVIEST = "E w(OPT_w(N)) ≥ c · E w(M)"
_OF_OPT = "E f(M) ≥ c · f(OPT)"

MEASURES = {
    "4.2": Measure(
        "f(S) ≥ c · f(C ∪ S)",
        lambda view: view.value(lambda case: case.f(case.greedy())),
        lambda view: view.value(_best_union),
        lambda p: Fraction(1, 2),
        lambda p: ({Quantity.GREEDY: 1}, {Quantity.UNION: 1}),
        needs_p=False,
    ),
    "4.3": Measure(
        "E f(Greedy(S)) ≥ c · f(OPT)",
        _greedy_on_half,
        _opt,
        lambda p: Fraction(1, 8),
        _M_to_opt,  # M is Greedy's solution on the sample.
        needs_p=False,
    ),
    "4.4": Measure(_OF_OPT, _f_M, _opt, lambda p: Fraction(1, 8), _M_to_opt, needs_p=False),
    "4.6": Measure(
        "E f_w(N) ≥ f(∅)/(1 + p) + c · E f_w(M)",
        lambda view: _f_w_N_beyond(view, 1 / (1 + view.p)),
        _f_w_M,
        lambda p: p * (1 - p) / (1 + p),
        lambda p: _N_to_M_beyond(1 / (1 + p)),
    ),
    "4.8": Measure(_HEAVIEST, _heaviest_candidates, _w_M, lambda p: p / (1 + p), _heaviest_to_M),
    "A.1": Measure(_OF_OPT, _f_M, _opt, lambda p: p / 2, _M_to_opt, monotone=True),
    "A.3": Measure(
        "E f_w(N) ≥ p · f(∅) + c · E f_w(M)",
        lambda view: _f_w_N_beyond(view, view.p),
        _f_w_M,
        lambda p: 1 - p,
        _N_to_M_beyond,
        monotone=True,
    ),
    "A.4": Measure(
        _HEAVIEST, _heaviest_candidates, _w_M, lambda p: 1 - p, _heaviest_to_M, monotone=True
    ),
}
