"""Observation C.1, and Corollaries C.3 and C.4.

With their coins fixed as sets L and F, Online and Simulated do the same.
"""

from __future__ import annotations

from smsp_ref.oracles import EMPTY

from ..language.case import Case
from ..language.claim import Note, Twin
from ..language.couplings import EVERY_F_UP_TO, coupled_runs, each_coupling
from ..language.relations import Relations, equal
from ..language.sizes import COUPLINGS
from ..proving.tactics import Proof
from ..trusted.kernel import Theorem
from ..trusted.terms import Term
from .define import claim, from_every_n, near_miss_of, proof_of
from .sC_1_3_4_coupled_runs_proof import holds_at_the_end

_NOTE = f"every L; every F up to n = {EVERY_F_UP_TO}, and the even or the odd elements beyond"


@claim(
    "C.1",
    "Observation",
    twin=Twin("the elements of N weigh 0 too", spares_N=False),
    note=_NOTE,
    sizes=COUPLINGS,
    finite_proof=from_every_n(up_to=(3, 5, 5)),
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


@claim(
    "C.3",
    "Corollary",
    twin=Twin("M is the part in L of Greedy's solution on E", on_all=True),
    uses=["C.2"],
    note=_NOTE,
    sizes=COUPLINGS,
    finite_proof=from_every_n(up_to=(3, 5, 5)),
)
def same_M(case: Case, on_all: bool = False) -> Relations:
    """Given L, both coupled algorithms build the same M: Greedy's solution on L."""
    for L, F, online, simulated in each_coupling(case):
        yield equal(online.run.M, simulated.run.M, L=L, F=F)
        yield equal(simulated.run.M, case.greedy(case.E if on_all else L) & L, L=L, F=F)


@claim(
    "C.4",
    "Corollary",
    twin=Twin("the weight of u is f(u | M), against all of M", against_M=True),
    uses=["C.2", "C.3"],
    note=_NOTE,
    sizes=COUPLINGS,
    finite_proof=from_every_n(up_to=(3, 5, 5)),
)
def same_N(case: Case, against_M: bool = False) -> Relations:
    """Given L and F, both coupled algorithms build the same N, with the same weights."""
    for L, F, first, second in each_coupling(case):
        online, simulated = first.run, second.run
        yield equal(online.N, simulated.N, L=L, F=F)
        for u in sorted(online.N & simulated.N):
            w_u = case.f(online.M | {u}) - case.f(online.M) if against_M else online.w[u]
            yield equal(w_u, simulated.w[u], L=L, F=F, of={u})


@near_miss_of(linear_sees_the_rest)
def candidates_weigh_their_own_value(case: Case) -> Relations:
    """Each element of N is passed to Linear with its gain over ∅."""
    for L in case.subsets:
        run, fed = coupled_runs(case, L, case.E)[0]
        yield from (equal(w, case.f({u}) - case.f(EMPTY), L=L) for u, w in fed if u in run.N)


@proof_of(linear_sees_the_rest, same_M, same_N)
def by_how_the_runs_end(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    """Work out how each algorithm ends. Algorithm 8 builds M = Greedy(L), and keeps the elements of
    F that Greedy accepts on top of M. Algorithm 9 is Greedy on all of E with the elements outside L
    stolen, so by Observation C.2 it builds the same M, and tries each other element on the same
    set."""
    return proof.establish(statement, lambda L, F: holds_at_the_end(proof, L, F))


SLIP_OF_NOTATION = Note(
    "notation", "Proof of Corollary C.4", "Greedy(N, E ∖ L) should be Greedy(E, E ∖ L)."
)
