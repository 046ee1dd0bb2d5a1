"""Appendix C: with their coins fixed as sets L and F, Online and Simulated do the same."""

from __future__ import annotations

from smsp_ref.oracles import EMPTY, Subset

from ..language.case import Case
from ..language.claim import Twin
from ..language.couplings import EVERY_F_UP_TO, each_coupling, greedy_run
from ..language.quantifiers import each_subset
from ..language.relations import Relations, equal
from .define import claim

_NOTE = f"every L; every F up to n = {EVERY_F_UP_TO}, and the even or the odd elements beyond"


@claim(
    "C.1",
    "Observation",
    r"N \cup N_0 = E \setminus L, \quad w(u) = 0 \text{ for } u \notin L \cup N",
    twin=Twin("the elements of N weigh 0 too", spares_N=False),
    note=_NOTE,
)
def linear_sees_the_rest(case: Case, spares_N: bool = True) -> Relations:
    """Both coupled algorithms pass exactly the elements outside L to Linear, and give weight 0
    to those outside N."""
    for L, F, online, simulated in each_coupling(case):
        for coupled in (online, simulated):
            run = coupled.run
            yield equal(coupled.passed, case.E - L, L=L, F=F)
            yield equal(run.N | run.N_0, case.E - L, L=L, F=F)
            yield equal(run.N & run.N_0, EMPTY, L=L, F=F)
            for u in sorted(coupled.passed):
                w_u = run.w[u] if u in run.N and spares_N else 0
                yield equal(coupled.weight_passed(u), w_u, L=L, F=F, of={u})


def _behave_alike(case: Case, A: Subset, B: Subset, C: Subset, D: Subset) -> Relations:
    first, second = greedy_run(case, A, B), greedy_run(case, C, D)
    yield equal(first.output, second.output, A=A, B=B, C=C, D=D)
    for u in sorted(A & C):
        yield equal(first.tried(u), second.tried(u), A=A, B=B, C=C, D=D, tried={u})


@claim(
    "C.2",
    "Observation",
    r"\text{Greedy}(A, B) \subseteq C \setminus D \subseteq A \setminus B \Rightarrow "
    r"\text{Greedy}(A, B) = \text{Greedy}(C, D)",
    twin=Twin("C ∖ D need not contain the first output", keeps_output=False),
    note="every A, B, C and D",
)
def stolen_elements_leave_no_trace(case: Case, keeps_output: bool = True) -> Relations:
    """If Greedy(A, B) ⊆ C ∖ D ⊆ A ∖ B, then the runs Greedy(A, B) and Greedy(C, D) have the same
    output, and try to add the same common elements to the same solutions."""
    for A in each_subset(case):
        for B in each_subset(case, A):
            needed = greedy_run(case, A, B).output if keeps_output else EMPTY
            for kept in each_subset(case, A - B):
                if needed <= kept:
                    for D in each_subset(case, case.E - kept):
                        yield from _behave_alike(case, A, B, kept | D, D)


@claim(
    "C.3",
    "Corollary",
    r"M_{\text{Algorithm 8}} = M_{\text{Algorithm 9}} = \text{Greedy}(L)",
    twin=Twin("M is the part in L of Greedy's solution on E", on_all=True),
    uses=["C.2"],
    note=_NOTE,
)
def same_M(case: Case, on_all: bool = False) -> Relations:
    """Given L, both coupled algorithms build the same M: Greedy's solution on L."""
    for L, F, online, simulated in each_coupling(case):
        yield equal(online.run.M, simulated.run.M, L=L, F=F)
        yield equal(simulated.run.M, case.greedy(case.E if on_all else L) & L, L=L, F=F)


@claim(
    "C.4",
    "Corollary",
    r"(N, w|_N)_{\text{Algorithm 8}} = (N, w|_N)_{\text{Algorithm 9}}",
    twin=Twin("the weight of u is f(u | M), against all of M", against_M=True),
    uses=["C.2", "C.3"],
    note=_NOTE,
)
def same_N(case: Case, against_M: bool = False) -> Relations:
    """Given L and F, both coupled algorithms build the same N, with the same weights."""
    for L, F, first, second in each_coupling(case):
        online, simulated = first.run, second.run
        yield equal(online.N, simulated.N, L=L, F=F)
        for u in sorted(online.N & simulated.N):
            w_u = case.f(online.M | {u}) - case.f(online.M) if against_M else online.w[u]
            yield equal(w_u, simulated.w[u], L=L, F=F, of={u})
