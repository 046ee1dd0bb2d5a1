"""Potentials: finding one, and showing that no step of the real loop lowers it in the mean."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import permutations, product
from math import gcd, lcm

from smsp_ref.chance import HALF

from ...arithmetic.numbers import to_fraction
from ...printing.display import shown
from ...trusted import kernel
from ...trusted.kernel import Theorem
from ...trusted.notions import E, convolution, f, r, rank, size, total
from ...trusted.terms import ELEMENT, NOTHING, REAL, SET, Term, all_of, bind, make, variable
from ..attempt import NoProofError
from ..facts import matroids, sums
from ..facts.algorithms import Algorithm, Argument, is_monotone
from ..facts.convolution import f_w_after_a_step, f_w_gains_at_most_w
from ..loops import NOW, Branch, start
from ..potentials import Mean, Moment, tidy
from ..tactics import OpenObligationError, Proof, parts_of
from .facts import Fact, answer, assumed, decide, derived, fact
from .linear import Column, Polynomial, Range, as_term, weighted_sum
from .means import Means, at_one_half, varies
from .scene import SIZE, Scene, kind_of, set_functions

# A step is split into cases by at most so many tests on its element.
_MOST_TESTS = 3
_SET_OPERATIONS = ("union", "intersection", "difference", "with", "without")


class StepError(NoProofError):
    """One branch of the step may move the potential the wrong way."""


class _Follow(Argument):
    """Follow the loop of the algorithm, with this potential."""

    def __init__(self, algorithm: Algorithm, Φ: Term, exact: bool) -> None:
        super().__init__(algorithm)
        self._Φ, self.exact = bind(NOW, Φ), exact

    def means(self, mean: Mean) -> Term:
        return mean(lambda M, N, w: self._Φ(NOTHING, M, N, w))

    def potential(self, s: Moment) -> Term:
        return self._Φ(*s[:4])


def standard_quantities(goal: Term, means: Means) -> list[Term]:
    """What a potential for this goal may be made of, as functions of the state `NOW`."""
    rest, M, N, w = NOW
    values = means.values([goal])
    found = list(values)
    functions = set_functions([means.expanded(goal), *values])
    for g, sets in functions.items():
        kind, weights = kind_of(g)
        if kind is total and weights is not w:
            # What is still to come: the same sum, over the elements that are left.
            left = (bind([M, N], S)(rest, rest) if varies(S) else S & rest for S in sets)
            found += [g(rest), g(M), g(N), *map(g, left)]
        elif kind is rank:
            found += map(rank, (M, N, M | N, M | rest, M | N | rest))
        else:
            found += [f(M), f(N), f(M | N), total(M, w), total(N, w)]
    found += [bind([M, N], x)(rest, rest) for x in values if x.op == "if" and x.args[0].op == "has"]
    return list(dict.fromkeys(found))


def gained(Φ: Term, means: Means, relation: str = ">=") -> Term:
    """The mean of a potential at the end of the loop, compared with its value at the start."""
    at = bind(NOW, Φ)
    return make(relation, means.mean(at(NOTHING, *NOW[1:])), at(*start()))


class Steps:
    """What one pass of the loop does to some quantities, in each branch and case."""

    def __init__(
        self, quantities: Sequence[Term], means: Means, premises: Sequence[Fact], range_: Range
    ) -> None:
        self._quantities, self._means, self._range = quantities, means, range_
        self._algorithm, self._loop = means.algorithm, means.algorithm.loop
        at_any_rate = (fact(x) for x in self._algorithm.facts if r not in x.goal.free)
        self._premises = [*premises, *at_any_rate]
        tests = list(dict.fromkeys(self._tests()))[:_MOST_TESTS]
        cases = [all_of(*case) for case in product(*((test, ~test) for test in tests))]
        self._scenes = [
            (branch, {case: self._scene(branch, case) for case in cases})
            for branch in self._loop.branches
        ]

    def proposal(self, goal: Term, rows: Sequence[Fact]) -> Term | None:
        """A potential with which the goal follows from these rows.

        One linear program finds its coefficients, the sum that gives the goal, and a sum for each
        case of a step.
        """
        range_, columns = self._range, []
        scenes = [(branch, x) for branch, cases in self._scenes for x in cases.values()]
        for q in self._quantities:
            gain = self._means.expanded(gained(q, self._means))
            entries = dict(range_.column(assumed(gain)).entries)
            for block, (branch, _) in enumerate(scenes):
                entries |= range_.column(assumed(self._drift(branch, q) <= 0), block).entries
            columns.append(Column(entries, is_equation=True))
        for sum_, known in [(None, rows), *enumerate(x.rows.values() for _, x in scenes)]:
            columns += [range_.column(x, sum_) for x in (*known, assumed(make(">=", 1, 0)))]
        if factors := range_.factors(range_.column(assumed(goal)), columns):
            return _in_whole_numbers(list(zip(factors[1:], self._quantities, strict=False)))
        return None

    def bound(self, Φ: Term, relation: str = ">=", sign: int = 1) -> Fact:
        """`gained` for Φ or −Φ, as a fact. It raises if a step may go the wrong way."""
        Φ = Φ if sign > 0 else -Φ
        steps = [self._step(Φ, relation, sign, *x) for x in self._scenes]

        def proved() -> Theorem:
            argument = _Follow(self._algorithm, Φ, exact=relation == "=")
            theorem = argument.bound(
                Proof("the potential"), kernel.assume(r == HALF), *(x.proved() for x in steps)
            )
            return at_one_half(theorem, r == HALF)

        return Fact(gained(Φ, self._means, relation), cache(proved), cost=0.5)

    def _drift(self, branch: Branch, Φ: Term, rate: Term | None = None) -> Term:
        at = bind(NOW, Φ)
        drift = branch.mean(lambda after: at(*after) - Φ)
        return bind([r], drift)(HALF if rate is None else rate)

    def _condition(self, branch: Branch) -> Term:
        return all_of(tidy(NOW), NOW.rest.has(self._loop.u), *branch.tests)

    def _step(
        self, Φ: Term, relation: str, sign: int, branch: Branch, scenes: dict[Term, Scene]
    ) -> Fact:
        goal, cases = make(relation, self._drift(branch, Φ), 0), {}
        for case, scene in scenes.items():
            found = self._range.combination(goal, list(scene.rows.values()))
            found = found or decide(goal, scene.facts, "linear")
            if not (found := found or decide(goal, scene.facts, "algebra")):
                raise StepError(self._why_not(sign, branch, case, goal, scene))
            cases[case] = found
        condition = self._condition(branch)
        at_any_rate = make(relation, self._drift(branch, Φ, r), 0)
        return Fact(condition >> at_any_rate, partial(_joined, condition, goal, at_any_rate, cases))

    def _why_not(self, sign: int, branch: Branch, case: Term, goal: Term, scene: Scene) -> str:
        proof, change = Proof("the potential"), variable("the expected change", REAL)
        later = {fate.after.w: "w′" for fate in branch.fates}
        # A sum of the new weights says nothing that the gain and the old sum do not.
        totals = (x for x in parts_of([goal]) if x.op == "apply" and x.args[0] is total)
        proof.names |= later | {x: "…" for x in totals if x.args[2] in later} | {self._loop.u: "u"}
        known = [*(x.formula for x in scene.facts), sign * change == goal.args[0]]
        example = "Z3 gave up on it"
        try:
            # Values are looked for only where the budget has paid for finding that there are some.
            if answer(goal, scene.facts, "algebra") == "sat":
                proof.calculate(goal | (change != change), by=map(kernel.assume, known))
        except OpenObligationError as error:
            if values := [x for x in error.model if not x.startswith("…")]:
                example = f"take {', '.join(values)}"
        tests = [*branch.tests, *([case] if case.args else [])]
        where = " and ".join(shown(test, proof.names) for test in tests)
        way = "fall" if sign > 0 else "rise"
        return f"the potential may {way} in {self._loop.name}, if {where}; {example}"

    def _tests(self) -> Iterator[Term]:
        """Whether the element of the step is, or lies in, something fixed that a quantity names."""
        u = self._loop.u
        for x in parts_of(self._quantities):
            if x.op in (*_SET_OPERATIONS, "has") and not x.free.isdisjoint(NOW):
                for fixed in (y for y in x.args if y.free.isdisjoint(NOW)):
                    if fixed.sort == ELEMENT:
                        yield fixed == u
                    elif fixed.sort == SET and fixed not in {E, NOTHING}:
                        yield fixed.has(u)

    def _scene(self, branch: Branch, case: Term) -> Scene:
        u, (_, M, N, w) = self._loop.u, NOW
        known = [assumed(self._condition(branch)), assumed(case), *self._premises]
        scene = Scene(known, is_monotone(self._algorithm))
        drifts = [self._drift(branch, q) for q in self._quantities]
        functions = set_functions([*drifts, f(M)])
        weights = list(dict.fromkeys(x.weight for x in branch.fates if x.after.w is not w))

        def without_u(sets: Sequence[Term]) -> list[Term]:
            return scene.distinct(S if scene.holds(~S.has(u)) else S - u for S in sets)

        for g in (f, rank):
            bases = without_u([M, M | N, NOTHING, *functions[g]]) if g in functions else []
            falls = matroids.f_gains_fall if g is f else matroids.rank_gains_fall
            for A, B in permutations(bases, 2):
                scene.know(falls(u, A, B))
            for S in bases:
                if g is rank:
                    scene.know(matroids.rank_grows_slowly(S, S + u))
                    scene.know(matroids.what_fits_adds_rank(u, S))
                    scene.know(sums.sum_grows(S, lambda _: 1, u))
                elif scene.monotone:
                    scene.know(matroids.f_is_monotone(S, S + u))
        for g, sets in set_functions(self._quantities).items():
            kind, summand = kind_of(g)
            for S in without_u(sets) if kind in {total, convolution} else ():
                scene.know(sums.sum_grows(S, summand, u))
                if g is SIZE:
                    scene.add(derived(size(S) >= 0, [fact(sums.size_counts(S))]))
                for x in weights if summand is w else ():
                    scene.know(sums.sum_after_a_step(S, w, u, x))
                    for T in (M | N, S) if kind is convolution else ():
                        scene.know(f_w_after_a_step(w, S, T, u, x))
                for later in {x.after.w: None for x in branch.fates} if kind is convolution else ():
                    scene.know(f_w_gains_at_most_w(later, S, u))
        for S in set_functions([*drifts, *scene.rows]).get(f, []):
            scene.know(matroids.f_is_non_negative(S))
        scene.identify(drifts)
        return scene


def _joined(condition: Term, goal: Term, at_any_rate: Term, cases: dict[Term, Fact]) -> Theorem:
    proof = Proof("a step")
    at_half = proof.have(goal, by=[kernel.discharge(case, x.proved()) for case, x in cases.items()])
    same = Proof("the rate").calculate(
        at_any_rate.args[0] == goal.args[0], by=[kernel.assume(r == HALF)]
    )
    return kernel.discharge(condition, proof.have(at_any_rate, by=[at_half, same]))


def _in_whole_numbers(summands: Sequence[tuple[Polynomial, Term]]) -> Term:
    """A positive multiple of the sum, with the smallest whole coefficients."""
    numbers = [to_fraction(x) for c, _ in summands for x in c.coeffs()]
    up, down = lcm(*(x.denominator for x in numbers)), gcd(*(x.numerator for x in numbers))
    terms = []
    for c, q in ((c * up / down, q) for c, q in summands if c != 0):
        sign = 1 if next(x for x in c.coeffs() if x) > 0 else -1
        terms.append((sign, as_term(sign * c) * q) if c.degree() else (to_fraction(c[0]), q))
    return weighted_sum(terms)
