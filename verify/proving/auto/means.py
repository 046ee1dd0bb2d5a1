"""Means are linear, and what holds at the end of every run holds in the mean."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, partial

from smsp_ref.chance import HALF

from ...trusted import kernel
from ...trusted.kernel import Theorem
from ...trusted.notions import R_IS_A_CHANCE, E, independent, non_negative, r
from ...trusted.programs.reduction import QUANTITY
from ...trusted.terms import NOTHING, Like, Term, all_of, bind, forall, make, term
from ..facts.algorithms import Algorithm, Argument, Quantity
from ..facts.weights import WeightsAddUp
from ..loops import NOW, start
from ..potentials import Mean, Moment, Move
from ..tactics import Proof, Real, lemma, parts_of
from .facts import Fact, assumed, derived

_ZERO = term(lambda M, N, w: 0, QUANTITY)
#: M, N and w stand for the end of any run.
_END = NOW[1:]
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


@lemma
def _linear(
    proof: Proof,
    algorithm: Algorithm,
    k: Quantity,
    x: Real,
    g: Quantity,
    y: Real,
    h: Quantity,
    z: Real,
) -> None:
    class Linearity(Argument):
        exact = True

        def means(self, mean: Mean) -> Term:
            return mean(k) - x * mean(g) - y * mean(h)

        def potential(self, s: Moment) -> Term:
            return z

        def at_end(self, proof: Proof, s: Moment) -> None:
            proof.know(always(s.M, s.N, s.w))

    always = proof.assume(forall(QUANTITY[:-1], lambda *o: k(*o) == x * g(*o) + y * h(*o) + z))
    proof.show(algorithm.mean(k) == x * algorithm.mean(g) + y * algorithm.mean(h) + z)
    Linearity(algorithm).bound(proof, always)


def _at_the_end(algorithm: Algorithm, M: Term, N: Term, w: Term) -> list[Term]:
    """What is plain of every outcome, and what Observation 4.1 says."""
    adding_up = WeightsAddUp(algorithm, _ZERO).invariant(Moment(NOTHING, M, N, w, NOTHING))
    plain = all_of(M | N <= E, M & N == NOTHING, independent(M), non_negative(w))
    return [plain, all_of(*adding_up)]


@lemma
def _ordered(proof: Proof, algorithm: Algorithm, with_4_1: bool, g: Quantity, h: Quantity) -> None:
    class Order(WeightsAddUp):
        exact = False

        def prove(self, *facts: Theorem) -> Theorem:
            # Only a proof that uses Observation 4.1 rests on it.
            return (WeightsAddUp if with_4_1 else Argument).prove(self, *facts)

        def means(self, mean: Mean) -> Term:
            return mean(g) - mean(h)

        def potential(self, s: Moment) -> Like:
            return 0

        def invariant(self, s: Moment) -> list[Term]:
            return [non_negative(s.w), *(super().invariant(s) if with_4_1 else [])]

        def at_start(self, proof: Proof, s: Moment) -> None:
            if with_4_1:
                super().at_start(proof, s)
            proof.establish(non_negative(s.w))

        def change(self, proof: Proof, move: Move) -> Like:
            before = non_negative(move.before.w)
            proof.establish(
                non_negative(move.after.w),
                lambda v: [kernel.discharge(before, kernel.assume(before)(v))],
            )
            return super().change(proof, move) if with_4_1 else 0

        def at_end(self, proof: Proof, s: Moment) -> None:
            proof.have(g(s.M, s.N, s.w) >= h(s.M, s.N, s.w), by=[always(s.M, s.N, s.w)])

    def holds(*o: Term) -> Term:
        return all_of(*_at_the_end(algorithm, *o)[: 1 + with_4_1]) >> (g(*o) >= h(*o))

    always = proof.assume(forall(QUANTITY[:-1], holds))
    proof.show(algorithm.mean(g) >= algorithm.mean(h))
    Order(algorithm, _ZERO).bound(proof, always)


def varies(t: Term) -> bool:
    return not t.free.isdisjoint(_END)


class Means:
    """The means over one algorithm. `known` must show that their divisors are not 0."""

    def __init__(self, algorithm: Algorithm, known: Sequence[Fact]) -> None:
        self.algorithm, self._known = algorithm, known
        self._ended = _at_the_end(algorithm, *_END)
        #: The equation of each mean that was split.
        self._laws: dict[Term, Fact] = {}

    def of_every_run(self) -> list[Fact]:
        plain, adding_up = map(assumed, self._ended)
        why = "The weights of M add up to its value (Observation 4.1)."
        return [plain._replace(why="No weight is negative."), adding_up._replace(why=why, cost=2)]

    def mean(self, value: Term) -> Term:
        return self.algorithm.loop.mean(bind(_END, value), start(), HALF)

    def values(self, formulas: Sequence[Term]) -> list[Term]:
        """Of which the means in these formulas are taken, once sums and multiples are split."""
        parts = parts_of([self.expanded(x) for x in formulas])
        return [x for x in map(self._value_in, parts) if x is not None]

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
            known = Fact(formula, partial(self._by_order, formula, known), why, known.cost)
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
        k, g, h = (bind(_END, body) for body in (value, g, h))
        instance = at_one_half(_linear(self.algorithm, k, x, g, y, h, z))
        always = kernel.generalise(_END, in_each_run.proved())
        return Proof("the linearity of means").have(formula, by=[always, instance])

    def _by_order(self, formula: Term, in_each_run: Fact) -> Theorem:
        theorem, (a, b) = in_each_run.proved(), in_each_run.formula.args
        with_4_1 = self._ended[1] in theorem.hypotheses
        premises, facts = self._ended[: 1 + with_4_1], []
        for premise in premises:
            theorem = kernel.discharge(premise, theorem)
        for g, h in [(a, b), (b, a)][: 1 + (formula.op == "=")]:
            always = Proof("in every run").have(all_of(*premises) >> (g >= h), by=[theorem])
            ordered = _ordered(self.algorithm, with_4_1, bind(_END, g), bind(_END, h))
            facts += [kernel.generalise(_END, always), at_one_half(ordered)]
        return Proof("the order of means").have(formula, by=facts)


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
