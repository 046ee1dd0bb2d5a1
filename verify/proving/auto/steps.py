"""A user's potential: that no step of the real loop lowers it in expectation."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import permutations

from smsp_ref.chance import HALF

from ...trusted import kernel
from ...trusted.display import shown
from ...trusted.kernel import Theorem
from ...trusted.notions import convolution, f, r, total
from ...trusted.terms import NOTHING, REAL, Term, all_of, bind, variable
from ..attempt import NoProofError
from ..facts.algorithms import Algorithm, Argument
from ..facts.convolution import f_w_after_a_step
from ..facts.matroids import f_gains_fall, f_is_monotone, f_is_non_negative
from ..facts.sums import sum_after_a_step, sum_splits
from ..loops import NOW, Branch, State, start
from ..potentials import Mean, Moment, tidy
from ..tactics import OpenObligationError, Proof, parts_of
from .facts import Fact, about_numbers, decide, fact, settled
from .instances import calls_of
from .means import at_one_half


class StepError(NoProofError):
    """One branch of the step may move the potential the wrong way."""


class OwnPotential(Argument):
    """A user's potential, with the sign −1 if it must not rise."""

    def __init__(self, algorithm: Algorithm, Φ: Term, sign: int, monotone: bool) -> None:
        super().__init__(algorithm)
        self._Φ, self._sign, self._monotone = bind(NOW, Φ), sign, monotone
        self._rates = algorithm.facts

    def as_fact(self, premises: Sequence[Fact]) -> Fact:
        """The mean of the potential at the end is at least its value at the start."""
        at_the_end = self.means(lambda h: self.loop.mean(h, start(), HALF))
        return Fact(at_the_end >= self._at(start()), partial(self._proved, premises))

    def means(self, mean: Mean) -> Term:
        return self._sign * mean(lambda M, N, w: self._Φ(NOTHING, M, N, w))

    def potential(self, s: Moment) -> Term:
        return self._at(State(*s[:4]))

    def at_end(self, proof: Proof, s: Moment) -> None:
        proof.have(self._Φ(*s[:4]) == self._Φ(NOTHING, s.M, s.N, s.w))

    def _at(self, state: State) -> Term:
        return self._sign * self._Φ(*state)

    def _proved(self, premises: Sequence[Fact]) -> Theorem:
        steps = [self._step(branch, premises) for branch in self.loop.branches]
        theorems = [step() for step in steps]
        theorem = self.bound(Proof("the potential"), kernel.assume(r == HALF), *theorems)
        return at_one_half(theorem, r == HALF)

    def _step(self, branch: Branch, premises: Sequence[Fact]) -> Callable[[], Theorem]:
        condition = all_of(tidy(NOW), NOW.rest.has(self.loop.u), *branch.tests)
        drift = branch.mean(lambda after: self._at(after) - self._at(NOW))
        goal = bind([r], drift >= 0)(HALF)
        facts = [fact(kernel.assume(condition)), *premises]
        facts += [fact(x) for x in self._rates if r not in x.goal.free]
        facts += {x.goal: fact(x) for x in self._lemmas(branch)}.values()
        facts += settled(self._memberships(branch), facts)
        parts = parts_of([goal, *(x.formula for x in facts)])
        facts += [fact(f_is_non_negative(x.args[1])) for x in calls_of(f, parts)]
        if found := decide(goal, facts):
            return lambda: kernel.discharge(condition, found.proved())
        raise StepError(self._why_not(branch, goal, facts))

    def _why_not(self, branch: Branch, goal: Term, facts: Sequence[Fact]) -> str:
        proof, change = Proof("the potential"), variable("the expected change", REAL)
        later = {fate.after.w: "w′" for fate in branch.fates}
        # A sum of the new weights says nothing that the gain and the old sum do not.
        sums = calls_of(total, parts_of([goal]))
        proof.names |= later | {x: "…" for x in sums if x.args[2] in later} | {self.loop.u: "u"}
        known = [x.formula for x in about_numbers(goal, facts)]
        known.append(self._sign * change == goal.args[0])
        example = "Z3 gave up on it"
        try:
            proof.calculate(
                (all_of(*branch.tests) >> goal) | (change != change), by=map(kernel.assume, known)
            )
        except OpenObligationError as error:
            if values := [x for x in error.model if not x.startswith("…")]:
                example = f"take {', '.join(values)}"
        tests = " and ".join(shown(test, proof.names) for test in branch.tests)
        way = "fall" if self._sign > 0 else "rise"
        return f"the potential may {way} in {self.loop.name}, if {tests}; {example}"

    def _lemmas(self, branch: Branch) -> Iterator[Theorem]:
        """How sums, f and f_w change when u joins or leaves a set."""
        u, (_, M, N, w) = self.loop.u, NOW
        calls = [x.args for x in parts_of([self._Φ(*NOW)]) if x.op == "apply"]
        sets = [M, M | N, *(x[1] for x in calls if x[0] is f)]
        sets = list(
            dict.fromkeys(x for S in sets for x in ([S - u] if NOW.rest in S.free else [S]))
        )
        yield from (f_gains_fall(u, A, B) for A, B in permutations(sets, 2))
        yield from (f_is_monotone(S, S + u) for S in sets if self._monotone)
        for x in dict.fromkeys(fate.weight for fate in branch.fates):
            for _, S, g in (call for call in calls if call[0] is total):
                yield from (sum_splits(T, g, u) for T in (S, S + u) if g is not w)
                if g is w:
                    yield from (sum_splits(S, w, u), sum_after_a_step(S - u, w, u, x))
            for *_, S in (call for call in calls if call[0] is convolution and call[2] is w):
                yield from (f_w_after_a_step(w, S, T, u, x) for T in (M | N, S))

    def _memberships(self, branch: Branch) -> Iterator[Term]:
        """Guesses at how a test `v in S` comes out, by whether v is the element of the step."""
        states = [NOW, *(fate.after for fate in branch.fates)]
        for test in (x for x in parts_of([self._Φ(*NOW)]) if x.op == "has"):
            is_next, moved = test.args[1] == self.loop.u, bind(NOW, test)
            for later in (moved(*state) for state in states):
                yield from (is_next >> later, is_next >> ~later, ~is_next >> (later == test))
