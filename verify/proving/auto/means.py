"""Means are linear, and what holds at the end of every run holds in the mean."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, partial

from smsp_ref.chance import HALF

from ...trusted import kernel
from ...trusted.kernel import Theorem
from ...trusted.notions import R_IS_A_CHANCE, r
from ...trusted.terms import Term, bind, make, term
from ..facts.algorithms import Algorithm
from ..facts.outcomes import adds_up, is_outcome, outcomes
from ..loops import NOW, start
from ..tactics import Proof, parts_of
from .facts import Fact, assumed, derived

#: M, N and w stand for the end of any run.
_END = NOW[1:]
_IS_OUTCOME, _ADDS_UP = is_outcome(*_END), adds_up(NOW.M, NOW.w)
_ARITHMETIC = (">=", "=", "+", "-", "*", "/", "not", "and", "or", "implies", "if")


def at_one_half(theorem: Theorem, *premises: Term) -> Theorem:
    """A theorem about the sample rate r, at the rate of a user's claim. The premises are on r."""
    for premise in (*premises, R_IS_A_CHANCE):
        theorem = kernel.discharge(premise, theorem)
    instance = kernel.generalise([r], theorem)(HALF)
    goal = instance.goal
    for _ in range(1 + len(premises)):
        goal = goal.args[1]
    return Proof("at the rate 1/2").have(goal, by=[instance])


def varies(t: Term) -> bool:
    return not t.free.isdisjoint(_END)


class Means:
    """The means over one algorithm. `known` must show that their divisors are not 0."""

    def __init__(self, algorithm: Algorithm, known: Sequence[Fact]) -> None:
        self.algorithm, self._known = algorithm, known
        #: The equation of each mean that was split.
        self._laws: dict[Term, Fact] = {}

    def of_every_run(self) -> list[Fact]:
        plain, adding_up = map(assumed, (_IS_OUTCOME, _ADDS_UP))
        why = "The weights of M add up to its value (Lemma 4.1)."
        return [plain._replace(why="No weight is negative."), adding_up._replace(why=why, cost=2)]

    def mean(self, value: Term) -> Term:
        return self.algorithm.loop.mean(bind(_END, value), start(), HALF)

    def values(self, formulas: Sequence[Term]) -> list[Term]:
        """Of which the means in these formulas are taken, once sums and multiples are split."""
        parts = parts_of([self.expanded(x) for x in formulas])
        return [x for x in map(self._value_in, parts) if x is not None]

    def squares(self, goal: Term) -> list[Term]:
        """(g − 𝔼g)², multiplied out, for each g² under a mean: no variance is negative."""
        roots = [x.args[0] for x in self.values([goal]) if x.op == "*" and x.args[0] is x.args[1]]
        return [g * g - 2 * self.mean(g) * g + self.mean(g) * self.mean(g) for g in roots]

    def in_one_run(self, t: Term) -> Term:
        if t.op in _ARITHMETIC:
            return make(t.op, *map(self.in_one_run, t.args))
        return t if (value := self._value_in(t)) is None else value

    def expanded(self, t: Term, used: list[Fact] | None = None) -> Term:
        """With each mean of a sum or a multiple split up. `used` gets the equations for that."""
        if t.op in _ARITHMETIC:
            return make(t.op, *(self.expanded(x, used) for x in t.args))
        if t not in self._laws:
            if (value := self._value_in(t)) is None or not (parts := _split(value)):
                return t
            x, g, y, h, z = parts
            g, h = self.mean(g), self.mean(h)
            scaled = x * g if varies(value) else z
            formula = t == (make(value.op, g, h) if y is not term(0) else scaled)
            self._laws[t] = Fact(formula, cache(partial(self._by_linearity, formula, value, parts)))
        if used is not None:
            used.append(self._laws[t])
        return self.expanded(self._laws[t].formula.args[1], used)

    def restated(self, known: Fact, formula: Term) -> Fact:
        """The fact as this formula, which differs only in how its means are split."""
        if formula is known.formula:
            return known

        def proved() -> Theorem:
            used = [known]
            for x in (known.formula, formula):
                self.expanded(x, used)
            return Proof("means are linear").have(formula, by=[x.proved() for x in used])

        return known._replace(formula=formula, proved=cache(proved))

    def row(self, known: Fact) -> Fact:
        """A comparison, with its means split. If it is about one run, it is taken in the mean."""
        if varies(known.formula):
            formula = make(known.formula.op, *map(self.mean, known.formula.args))
            why = known.why and f"{known.why} That holds in every run, and so in the mean."
            known = Fact(formula, partial(self._by_order, known), why, known.cost)
        return self.restated(known, self.expanded(known.formula))

    def _value_in(self, t: Term) -> Term | None:
        """What t is the mean of."""
        if t.op == "apply" and t.args[0] is self.algorithm.loop.constant and not varies(t):
            value = t.args[5](*_END)
            return value if self.mean(value) is t else None
        return None

    def _by_linearity(self, formula: Term, value: Term, parts: Sequence[Term]) -> Theorem:
        x, g, y, h, z = parts
        in_each_run = derived(value == x * g + y * h + z, self._known, "algebra")
        always = kernel.generalise(_END, in_each_run.proved())
        k, g, h = (bind(_END, body) for body in (value, g, h))
        proof, why = Proof("the linearity of means"), [lambda *o: [always(*o)]]
        law = outcomes(self.algorithm).equals(proof, k, (x, g), (y, h), plus=z, why=why)
        return Proof(proof.title).have(formula, by=[at_one_half(law)])

    def _by_order(self, in_each_run: Fact) -> Theorem:
        theorem, (a, b) = in_each_run.proved(), in_each_run.formula.args
        with_4_1 = _ADDS_UP in theorem.hypotheses
        for premise in (_IS_OUTCOME, _ADDS_UP)[: 1 + with_4_1]:
            theorem = kernel.discharge(premise, theorem)
        mean, always = outcomes(self.algorithm, with_4_1), kernel.generalise(_END, theorem)
        compared = mean.agrees if in_each_run.formula.op == "=" else mean.keeps_order
        theorem = compared(
            Proof("in every run"), bind(_END, a), bind(_END, b), lambda *o: [always(*o)]
        )
        return at_one_half(theorem)


def _split(value: Term) -> tuple[Term, ...]:
    """x, g, y, h and z with value = x·g + y·h + z, where only g and h vary."""
    zero, one = term(0), term(1)
    match value.op, value.args:
        case _ if not varies(value):
            return zero, zero, zero, zero, value
        case "+" | "-", [g, h]:
            return one, g, term(1 if value.op == "+" else -1), h, zero
        case ("*", [x, g]) | ("/", [g, x]) if not varies(x):
            return x if value.op == "*" else 1 / x, g, zero, zero, zero
        case "*", [g, x] if not varies(x):
            return x, g, zero, zero, zero
    return ()
