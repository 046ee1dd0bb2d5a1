"""Observation C.2: elements that Greedy does not add leave no trace in its run."""

from __future__ import annotations

from collections.abc import Callable

from smsp_ref.literal import solution
from smsp_ref.oracles import EMPTY, Subset

from ..language.case import Case
from ..language.claim import Twin
from ..language.couplings import greedy_run
from ..language.quantifiers import each_subset
from ..language.relations import Relations, equal
from ..language.sizes import PAIRS
from ..proving.argmax import best_is_a_member, best_wins_among_fewer
from ..proving.facts.algorithms import Algorithm, Argument, accepts, gains, next_up
from ..proving.facts.subset_sums import sample_splits, subset_sums_agree
from ..proving.loops import GreedyLoop, greedy_loop
from ..proving.potentials import Mean, Moment
from ..proving.tactics import Element, Proof, Real, Set, SetFunction, lemma, unfolded
from ..trusted.kernel import Theorem
from ..trusted.notions import E, sampled
from ..trusted.terms import ELEMENT, NOTHING, SET, Term, all_of, either, some, variable
from .define import claim, from_every_n, near_miss_of, proof_of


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


# The proof for every n.


def _after(u: Term, M: Term, kept: Term) -> Term:
    return either(kept.has(u) & accepts(u, M), M + u, M)


@lemma
def _best_comes_first(
    proof: Proof, greedy: GreedyLoop, pool: Set, A: Set, B: Set, M: Set, v: Element
) -> None:
    """If u is the best element of a pool, a run on any part of that pool begins with u, or does not
    hold it."""
    u = next_up(pool, M)
    proof.names[u] = "u"
    proof.assume(A <= pool)
    solution, tried, after = greedy.solution(A, M, B), greedy.tried(v, A, M, B), _after(u, M, A - B)
    goal = proof.show(
        solution == greedy.solution(A - u, after, B),
        tried
        == either(
            A.has(u) & (u == v),
            either(accepts(u, M), M + u, NOTHING),
            greedy.tried(v, A - u, after, B),
        ),
    )
    with proof.given(A.has(u)):
        proof.have(next_up(A, M) == u, by=[best_wins_among_fewer(pool, A, gains(M))])
        proof.have(goal, by=map(unfolded, (solution, tried)))


@lemma
def solution_is_between(proof: Proof, greedy: GreedyLoop, A: Set, B: Set, M: Set) -> None:
    """Greedy keeps what it has, and adds only elements that it sees and that are not stolen."""
    solution, u = greedy.solution(A, M, B), next_up(A, M)
    proof.show(M <= solution, solution <= M | (A - B))
    without = proof.induct_on(A)
    proof.use(unfolded(solution), without(u), without(u, M=M + u))


@lemma
def runs_are_alike(
    proof: Proof, greedy: GreedyLoop, pool: Set, A: Set, B: Set, C: Set, D: Set, M: Set, v: Element
) -> None:
    """Two runs of Greedy that may keep the same elements of the first one's output build the same
    solution, and try their common elements on the same sets."""
    first, second, u = greedy.solution(A, M, B), greedy.solution(C, M, D), next_up(pool, M)
    proof.names[u] = "u"
    proof.is_key_to("C.2")
    proof.let("pool", pool, "a set that holds all elements which either run has yet to see")
    proof.let("u", u, "the element of the pool with the largest gain", is_defined_in_words=True)
    proof.let("M′", _after(u, M, A - B), "the solution of the first run after it has dealt with u")
    proof.step(
        "Induct on a pool of elements. Let both runs have the same solution M so far, with A and "
        "C still to come, and with B and D stolen.",
        proof.assume(
            all_of(A | C <= pool, M & pool == NOTHING, first <= M | (C - D), C - D <= A - B)
        ),
    )
    same_try = greedy.tried(v, A, M, B) == greedy.tried(v, C, M, D)
    goal = proof.show(first == second, (A & C).has(v) >> same_try)
    without, after = proof.induct_on(pool), _after(u, M, A - B)
    with proof.given(pool == NOTHING):
        proof.have(goal, by=map(unfolded, (first, second)))
    with proof.given(pool != NOTHING):
        proof.have(pool.has(u), by=[best_is_a_member(pool, gains(M))])
        proof.use(_best_comes_first(greedy, pool, A, B, M, v))
        proof.step(
            "Take the best element u of the pool. Ties are broken by one order, so each run "
            "either begins with u or does not hold it.",
            proof.have(first == greedy.solution(A - u, after, B)),
        )
        proof.step(
            "If the first run keeps u, then u is in its output, so the second run may keep it "
            "too. The second keeps nothing that the first may not. So they have the same "
            "solution after u.",
            proof.have(
                _after(u, M, C - D) == after, by=[solution_is_between(greedy, A - u, B, after)]
            ),
        )
        smaller = without(u, A=A - u, C=C - u, M=after)
        facts = [
            smaller,
            _best_comes_first(greedy, pool, C, D, M, v),
            solution_is_between(greedy, A - u, B, after),
        ]
        proof.step(
            "The induction hypothesis covers the pool without u.", proof.have(goal, by=facts)
        )


@lemma
def own_theft_comes_too_late(proof: Proof, greedy: GreedyLoop, A: Set, M: Set, v: Element) -> None:
    """Whether an element is stolen does not change the set on which Greedy tries it."""
    tries, u = [greedy.tried(v, A, M, B) for B in (NOTHING + v, NOTHING)], next_up(A, M)
    proof.show(tries[0] == tries[1])
    without = proof.induct_on(A)
    proof.use(*map(unfolded, tries), without(u), without(u, M=M + u))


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


# The same argument gives the law of M, which Section 4 needs.


def forecast(
    greedy: GreedyLoop, g: Callable[[Term], Term], rate: Term, rest: Term, M: Term
) -> Term:
    """E g(Greedy's solution), if it starts from M and sees a sample of the rest."""
    return sampled(rest, rate, lambda L: g(greedy.solution(L, M)))


@lemma
def forecast_at_end(
    proof: Proof, greedy: GreedyLoop, g: SetFunction, q: Real, rest: Set, M: Set
) -> None:
    """When no element is left, the forecast is the present value."""
    proof.assume(rest == NOTHING)
    proof.show(forecast(greedy, g, q, rest, M) == g(M))
    proof.use(unfolded(forecast(greedy, g, q, rest, M)), unfolded(greedy.solution(NOTHING, M)))


@lemma
def forecast_steps(
    proof: Proof, greedy: GreedyLoop, g: SetFunction, q: Real, rest: Set, M: Set
) -> None:
    """The coin of the best element can be tossed first: if that element is in the sample, it is the
    best there."""
    u = next_up(rest, M)
    proof.names[u] = "u"
    proof.assume(rest.has(u))
    with_u, without_u = (forecast(greedy, g, q, rest - u, S) for S in (M + u, M))
    later = either(accepts(u, M), q * with_u + (1 - q) * without_u, without_u)
    goal = proof.show(forecast(greedy, g, q, rest, M) == later)

    after = either(accepts(u, M), M + u, M)
    both = (lambda L: g(greedy.solution(L + u, M)), lambda L: g(greedy.solution(L, after)))
    proof.apply(
        subset_sums_agree(rest - u, q, 1 - q, *both),
        lambda L: [_best_comes_first(greedy, rest, L + u, NOTHING, M, u)],
    )
    proof.have(sampled(rest - u, q, both[0]) == either(accepts(u, M), with_u, without_u))
    proof.calculate(goal, by=[sample_splits(rest, q, lambda L: g(greedy.solution(L, M)), u)])


@lemma
def M_is_greedy_on_a_sample(
    proof: Proof, algorithm: Algorithm, greedy: GreedyLoop, g: SetFunction
) -> None:
    """The set M is distributed as Greedy's solution on a sample of the elements."""

    class Forecast(Argument):
        """Follow the loop, and forecast its result: toss the coins of all unprocessed elements in
        advance, and let Greedy go on from M with those that come up. We show that a pass of the
        loop does not change the mean of this forecast."""

        exact = True

        def means(self, mean: Mean) -> Term:
            return mean(lambda M, N, w: g(M))

        def potential(self, s: Moment) -> Term:
            return forecast(greedy, g, self.a, s.rest, s.M)

        def ground(self, proof: Proof, s: Moment) -> None:
            proof.know(forecast_at_end(greedy, g, self.a, s.rest, s.M))
            proof.step(
                "toss the coin of u first; if u is in the sample, Greedy takes it up first there "
                "too",
                forecast_steps(greedy, g, self.a, s.rest, s.M),
            )

        def notation(self, proof: Proof, s: Moment) -> None:
            R, S = variable("R", SET), variable("S", SET)
            meaning = "the forecast, if the elements R are left and the solution so far is S"
            proof.let("F({R}, {S})", forecast(greedy, g, self.a, R, S), meaning, R, S)
            proof.let("g", g, "any function on sets, such as f")

    goal = proof.show(algorithm.mean_of_M()(g) == forecast(greedy, g, algorithm.a, E, NOTHING))
    Forecast(algorithm).bound(proof)
    proof.let("g", g, "any function on sets, such as f")
    proof.step("At the start, the forecast is Greedy on a sample of all of E.", proof.have(goal))
