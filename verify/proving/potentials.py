"""Bounding means over a loop by a potential. It only calls the kernel, and is not trusted."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from functools import cache
from typing import NamedTuple, TypeAlias

from smsp_ref.offline import Place

from ..printing.display import shown
from ..trusted import kernel
from ..trusted.kernel import Theorem
from ..trusted.notions import E, independent
from ..trusted.programs.reduction import QUANTITY
from ..trusted.terms import NOTHING, REAL, SET, Like, Term, all_of, term, variable
from .loop_account import Account, K
from .loops import NOW, Branch, Loop, State, start
from .tactics import Proof, simplified, unfolded

#: Takes a function of the final M, N and w, and gives its mean.
Mean: TypeAlias = Callable[[Callable[[Term, Term, Term], Like]], Term]


class Moment(NamedTuple):
    """A state of the loop, with one more set K that only the argument keeps. K starts empty."""

    rest: Term
    M: Term
    N: Term
    w: Term
    K: Term


class Move(NamedTuple):
    """The loop gives u a place and a weight."""

    u: Term
    place: Place
    weight: Term
    before: Moment
    after: Moment


def tidy(s: State | Moment) -> Term:
    """What holds at every moment of every loop."""
    apart = [s.M & s.N == NOTHING, (s.M | s.N) & s.rest == NOTHING]
    return all_of(s.M | s.N | s.rest <= E, *apart, independent(s.M))


class Potential:
    """An argument that a sum of means is at least a potential that does not fall in expectation.

    A subclass overrides what it needs. `prove` gives: means ≥ potential, at the start.
    If the subclass has a docstring, that opens the steps which `smsp explain` shows.
    """

    #: Whether the potential does not rise either, so that the result is an equation.
    exact = False

    def __init__(self, loop: Loop) -> None:
        self.loop = loop

    def means(self, mean: Mean) -> Term:
        """What is to be bounded: a sum of multiples of means."""
        raise NotImplementedError

    def potential(self, s: Moment) -> Like:
        """By default, what the means would be if the loop ended now."""
        return self._at_once(s)

    def invariant(self, s: Moment) -> list[Term]:
        return []

    def next_K(self, u: Term, place: Place, s: Moment) -> Term:
        return s.K

    def notation(self, proof: Proof, s: Moment) -> None:
        """Abbreviations for the explanation, by `proof.let`."""

    def ground(self, proof: Proof, s: Moment) -> None:
        """Facts about any moment."""

    def at_start(self, proof: Proof, s: Moment) -> None:
        """Why the invariant holds at first."""

    def change(self, proof: Proof, move: Move) -> Like:
        """The least that a move adds to the potential, with the reasons for that and for the
        invariant. A reason that is a `proof.step` is shown with the move."""
        return term(self.potential(move.after)) - self.potential(move.before)

    def rules_out(self, branch: Branch) -> bool:
        """Whether the facts of `ground` show that the loop never takes this branch."""
        return False

    def mean_change(self, s: Moment) -> Term | None:
        """The mean of the changes in a form that is easier to read, if there is one."""
        return None

    def at_end(self, proof: Proof, s: Moment) -> None:
        """Why the means, which are plain values by now, are at least the potential."""

    def prove(self, *facts: Theorem) -> Theorem:
        """`facts` must say that the loop's element is unprocessed, if any is."""
        now = Moment(*NOW, K)
        proof = Proof(type(self).__name__, now)
        proof.names[self.loop.u] = "u"
        self.notation(proof, now)
        Φ = term(self.potential(now))
        account = Account(self.loop, proof, Φ, self.invariant(now), self.exact)
        for fact in facts:
            proof.know(fact)
        proof.assume(self._holds(now))
        goal = proof.show(self._at_least(self._means(NOW), self.potential(now)))
        later = proof.induct_on(now.rest)
        self.ground(proof, now)
        account.begins(facts)
        equations = [unfolded(self.loop.recursion(h, NOW)) for h in self._quantities()]

        cases, running = [], now.rest.has(self.loop.u)
        with proof.given(~running, case="at the end"):
            proof.have(now.rest == NOTHING, self._means(NOW) == self._at_once(now), by=equations)
            self.at_end(proof, now)
            account.ends(proof.conclude(self._at_least(self._at_once(now), Φ)))
            proof.have(goal)
        cases.append(proof.last_block)
        for branch in self.loop.branches:
            tests = " and ".join(shown(test, proof.names) for test in branch.tests)
            with proof.given(running, *branch.tests, case=f"{self.loop.name}, if {tests}"):
                if self.rules_out(branch):
                    account.is_never_taken(proof.have(~all_of(*branch.tests)))
                    proof.have(goal)
                else:
                    self._branch(proof, now, branch, later, equations, account)
            cases.append(proof.last_block)
        proof.calculate(goal, by=cases)

        first, opening = Moment(*start(), NOTHING), Proof(f"{type(self).__name__} › at the start")
        for fact in facts:
            opening.know(fact)
        self.at_start(opening, first)
        bound = self._at_least(self._means(start()), self.potential(first))
        theorem = opening.have(bound, by=[proof.close()(*first)])
        return account.concludes(theorem, inspect.cleandoc(type(self).__doc__ or ""))

    def _branch(
        self,
        proof: Proof,
        now: Moment,
        branch: Branch,
        later: Callable[..., Theorem],
        equations: list[Theorem],
        account: Account,
    ) -> None:
        u, Φ = self.loop.u, term(self.potential(now))
        changes: dict[tuple[int, ...], Term] = {}
        for _, place, weight, state in branch.fates:
            after = Moment(*state, self.next_K(u, place, now))
            proof.names[state.w] = "w′" if state.w is not now.w else "w"
            if (key := tuple(map(id, state))) in changes:
                continue
            with proof.given(case=f"u goes to {place.value}"):
                proof.know(_stays_tidy(self.loop, branch.tests, state))
                change = term(self.change(proof, Move(u, place, weight, now, after)))
                next_Φ = term(self.potential(after))
                if is_bound := change is not next_Φ - Φ:
                    change = simplified(change, *branch.tests)
                    proof.conclude(self._at_least(next_Φ, Φ + change))
                account.moves(branch, state, after.K, next_Φ, change if is_bound else None)
                smaller = later(u, M=after.M, N=after.N, w=after.w, K=after.K)
                bound = self._at_least(self._means(state), Φ + change)
                proof.have(*self.invariant(after), bound, by=[smaller])
            changes[key] = change

        def change_to(state: State) -> Term:
            return changes[tuple(map(id, state))]

        drift, least = branch.mean(change_to), self.mean_change(now)
        with proof.given(case="the expected change"):
            if least is not None:
                least = simplified(least, *branch.tests)
                proof.calculate(self._at_least(drift, least), self._at_least(least, 0))
            proof.calculate(self._at_least(drift, 0))
        account.branches(branch, least)

        # The means are a mixture of those after the moves, and so at least Φ plus the drift.
        chances, states = [x.chance for x in branch.fates], [x.after for x in branch.fates]
        mixture = self._means(NOW) == branch.mean(self._means)
        solve = proof.have if self.loop.call.sort == SET else proof.calculate
        solve(mixture, *_is_law(chances), by=equations)
        values = *chances, *map(self._means, states), *map(change_to, states)
        proof.have(
            self._at_least(self._means(NOW), Φ), by=[_mixing(len(chances), self.exact)(Φ, *values)]
        )

    def _at_least(self, x: Term, y: Like) -> Term:
        return x == y if self.exact else x >= y

    def _holds(self, s: Moment) -> Term:
        return all_of(tidy(s), *self.invariant(s))

    def _means(self, state: State) -> Term:
        return self.means(lambda h: self.loop.mean(h, state))

    def _at_once(self, s: Moment) -> Term:
        return self.means(lambda h: term(h, QUANTITY)(s.M, s.N, s.w))

    def _quantities(self) -> list[Term]:
        found: list[Term] = []

        def note(h: Like) -> Term:
            found.append(term(h, QUANTITY))
            return term(0)

        self.means(note)
        return found


def _is_law(chances: list[Term]) -> list[Term]:
    return [sum(chances[1:], chances[0]) == 1, *(chance >= 0 for chance in chances)]


@cache
def _mixing(k: int, exact: bool) -> Theorem:
    """If k values exceed Φ by changes whose mean is not negative, their mean is at least Φ."""
    Φ, proof = variable("Φ", REAL), Proof("mixing")
    chances, values, changes = ([variable(x, REAL) for _ in range(k)] for x in "cxd")

    def at_least(x: Term, y: Like) -> Term:
        return x == y if exact else x >= y

    def mean(xs: list[Term]) -> Term:
        first, *others = (chance * x for chance, x in zip(chances, xs, strict=True))
        return sum(others, first)

    bounds = [at_least(x, Φ + change) for x, change in zip(values, changes, strict=True)]
    with proof.given(all_of(*_is_law(chances), *bounds, at_least(mean(changes), 0))):
        excess = [x - Φ - change for x, change in zip(values, changes, strict=True)]
        proof.calculate(*(at_least(c * x, 0) for c, x in zip(chances, excess, strict=True)))
        proof.calculate(mean(values) == Φ + mean(changes) + mean(excess))
        proof.have(at_least(mean(values), Φ))
    return kernel.generalise([Φ, *chances, *values, *changes], proof.last_block)


@cache
def _stays_tidy(loop: Loop, tests: tuple[Term, ...], after: State) -> Theorem:
    proof = Proof(f"{loop.name} keeps M independent, and apart from N and the rest")
    proof.names[loop.u] = "u"
    return proof.have(all_of(tidy(NOW), NOW.rest.has(loop.u), *tests) >> tidy(after))
