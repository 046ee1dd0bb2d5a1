"""Observation C.2: elements that Greedy does not add leave no trace in its run."""

from __future__ import annotations

from smsp_ref.literal import solution
from smsp_ref.oracles import EMPTY, Subset

from ..language.case import Case
from ..language.claim import Twin
from ..language.couplings import greedy_run
from ..language.quantifiers import each_subset
from ..language.relations import Relations, equal
from ..language.sizes import PAIRS
from ..proving.loops import greedy_loop
from ..proving.tactics import Proof
from ..trusted.kernel import Theorem
from ..trusted.notions import E
from ..trusted.terms import ELEMENT, NOTHING, Term, some
from .define import claim, from_every_n, near_miss_of, proof_of
from .sC_2_no_trace_proof import runs_are_alike, solution_is_between


def _behave_alike(case: Case, A: Subset, B: Subset, C: Subset, D: Subset) -> Relations:
    first, second = greedy_run(case, A, B), greedy_run(case, C, D)
    yield equal(first.output, second.output, A=A, B=B, C=C, D=D)
    for u in sorted(A & C):
        yield equal(first.tried(u), second.tried(u), A=A, B=B, C=C, D=D, tried={u})


@claim(
    "C.2",
    "Observation",
    twin=Twin("C ∖ D need not contain the first output", keeps_output=False),
    note="every A, B, C and D",
    sizes=PAIRS,
    finite_proof=from_every_n(up_to=(3, 5, 5)),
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


@near_miss_of(stolen_elements_leave_no_trace)
def stealing_only_removes(case: Case) -> Relations:
    """Greedy(E, B) is Greedy's solution without B."""
    for B in case.subsets:
        robbed = solution(range(case.n), case.f, case.independent, case.ties, stolen=B)
        yield equal(frozenset(robbed), case.greedy() - B, B=B)


@proof_of(stolen_elements_leave_no_trace)
def by_comparing_the_runs(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    """Run the two side by side, in the order of the gains. An element that one run sees but does
    not keep changes nothing in it, so the two always have the same solution."""

    def compare_the_two_runs(*variables: Term) -> list[Theorem]:
        runs = [x.args[1:] for x in proof.wanted.args if x.op == "apply" and len(x.args) > 4]
        if len(runs) != 2:
            return []
        (A, _, B, v, *_), (C, _, D, *_) = runs
        v = v if v.sort == ELEMENT else some(A)
        alike = runs_are_alike(greedy_loop(), E, A, B, C, D, NOTHING, v)
        return [alike, solution_is_between(greedy_loop(), A, B, NOTHING)]

    return proof.establish(statement, compare_the_two_runs)
