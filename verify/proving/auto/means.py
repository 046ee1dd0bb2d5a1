"""Means are linear, and what holds at the end of every run holds in the mean."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from smsp_ref.chance import HALF

from ...trusted import kernel
from ...trusted.kernel import Theorem, UnprovedError
from ...trusted.notions import R_IS_A_CHANCE, WEIGHTS, E, independent, non_negative, r
from ...trusted.programs.reduction import QUANTITY
from ...trusted.terms import NOTHING, SET, Like, Term, all_of, bind, forall, make, term, variable
from ..facts.algorithms import Algorithm, Argument, Quantity
from ..facts.weights import WeightsAddUp
from ..loops import start
from ..potentials import Mean, Moment, Move
from ..tactics import Proof, Real, lemma, parts_of
from .facts import Fact, conclusions, decide, equations, fact, is_comparison, settled
from .instances import with_instances

_ZERO = term(lambda M, N, w: 0, QUANTITY)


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


def _at_the_end(algorithm: Algorithm, with_4_1: bool, M: Term, N: Term, w: Term) -> Term:
    adding_up = WeightsAddUp(algorithm, _ZERO).invariant(Moment(NOTHING, M, N, w, NOTHING))
    plain = [M | N <= E, M & N == NOTHING, independent(M), non_negative(w)]
    return all_of(*plain, *adding_up[: None if with_4_1 else 0])


@lemma
def _ordered(proof: Proof, algorithm: Algorithm, with_4_1: bool, g: Quantity, h: Quantity) -> None:
    class Order(WeightsAddUp):
        exact = False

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
        return _at_the_end(algorithm, with_4_1, *o) >> (g(*o) >= h(*o))

    always = proof.assume(forall(QUANTITY[:-1], holds))
    proof.show(algorithm.mean(g) >= algorithm.mean(h))
    Order(algorithm, _ZERO).bound(proof, always)


class Means:
    """Facts about the means over one algorithm. M, N and w stand for the end of any run."""

    def __init__(self, algorithm: Algorithm, monotone: bool, with_4_1: bool) -> None:
        self._algorithm, self._monotone, self._with_4_1 = algorithm, monotone, with_4_1
        self._end = variable("M", SET), variable("N", SET), variable("w", WEIGHTS)

    def linearity(self, formulas: Sequence[Term], known: Sequence[Fact]) -> list[Fact]:
        """Each mean of a sum or of a multiple, by the means of its parts."""
        facts, values = [], self._values(formulas)
        for value in values:
            if parts := self._split(value):
                x, g, y, h, z = parts
                sides = [a * self._mean(b) for a, b in ((x, g), (y, h)) if a is not term(0)]
                formula = self._mean(value) == sum(sides, z)
                facts.append(
                    Fact(formula, partial(self._by_linearity, formula, value, parts, known))
                )
                seen = set(values)
                values += [v for v in self._values([formula]) if v not in seen]
        return facts

    def order(self, goal: Term, facts: Sequence[Fact], known: Sequence[Fact]) -> list[Fact]:
        """The means of what holds in every run, as far as it bears on the means at hand."""
        values = self._values([goal, *(x.formula for x in facts)])
        if not (values := [x for x in values if not self._split(x)]):
            return []
        ended = _at_the_end(self._algorithm, self._with_4_1, *self._end)
        general = with_instances(values, [fact(kernel.assume(ended)), *known], self._monotone)
        guesses = [x for known in general for x in conclusions(known.formula)]
        guesses += [self._in_one_run(goal), *equations([*values, *guesses], general)]
        for choice in (x for x in values if x.op == "if"):
            others = [term(0), term(1), *(x for x in values if x is not choice)]
            guesses += [y for x in others for y in (choice >= x, x >= choice)]
        guesses = [x for x in guesses if is_comparison(x) and self._varies(x)]
        sides = [*(x.args for x in guesses), *(x.args[::-1] for x in guesses if x.op == "=")]
        return [
            Fact(
                self._mean(x.formula.args[0]) >= self._mean(x.formula.args[1]),
                partial(self._by_order, ended, x),
            )
            for x in settled((a >= b for a, b in sides), general)
        ]

    def _mean(self, value: Term) -> Term:
        return self._algorithm.loop.mean(bind(self._end, value), start(), HALF)

    def _value_in(self, t: Term) -> Term | None:
        """What t is the mean of."""
        if t.op == "apply" and t.args[0] is self._algorithm.loop.constant and not self._varies(t):
            value = t.args[5](*self._end)
            return value if self._mean(value) is t else None
        return None

    def _values(self, formulas: Sequence[Term]) -> list[Term]:
        return [x for x in map(self._value_in, parts_of(formulas)) if x is not None]

    def _in_one_run(self, t: Term) -> Term:
        if t.op in (">=", "=", "+", "-", "*", "/"):
            return make(t.op, *map(self._in_one_run, t.args))
        return t if (value := self._value_in(t)) is None else value

    def _varies(self, t: Term) -> bool:
        return not t.free.isdisjoint(self._end)

    def _split(self, value: Term) -> tuple[Term, ...]:
        """x, g, y, h and z with value = x·g + y·h + z, where only g and h vary."""
        zero, one = term(0), term(1)
        match value.op, value.args:
            case _ if not self._varies(value):
                return zero, zero, zero, zero, value
            case "+" | "-", [g, h]:
                return one, g, term(1 if value.op == "+" else -1), h, zero
            case ("*", [x, g]) | ("/", [g, x]) if not self._varies(x):
                return x if value.op == "*" else 1 / x, g, zero, zero, zero
            case "*", [g, x] if not self._varies(x):
                return x, g, zero, zero, zero
        return ()

    def _by_linearity(
        self, formula: Term, value: Term, parts: Sequence[Term], known: Sequence[Fact]
    ) -> Theorem:
        (x, g, y, h, z), proof = parts, Proof("the linearity of means")
        in_each_run = decide(value == x * g + y * h + z, known)
        if in_each_run is None:
            raise UnprovedError("a divisor may be 0")
        k, g, h = (bind(self._end, body) for body in (value, g, h))
        instance = at_one_half(_linear(self._algorithm, k, x, g, y, h, z))
        always = kernel.generalise(self._end, in_each_run.proved())
        return proof.calculate(formula, by=[always, instance])

    def _by_order(self, ended: Term, in_each_run: Fact) -> Theorem:
        g, h = (bind(self._end, side) for side in in_each_run.formula.args)
        instance = at_one_half(_ordered(self._algorithm, self._with_4_1, g, h))
        always = kernel.generalise(self._end, kernel.discharge(ended, in_each_run.proved()))
        return Proof("the order of means").have(instance.goal.args[1], by=[always, instance])
