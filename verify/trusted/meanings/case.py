"""The `case` that a claim is given, made of terms, and all else that a user's claim may call."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial, reduce
from itertools import combinations
from typing import TypeAlias

from smsp_ref.chance import HALF

from .. import notions
from ..counting import below, e, exp
from ..notions import E, f, independent, indicator, p, r, size, total
from ..programs import reduction
from ..programs.reading import Program, Source, at_sample_rate, require
from ..reader.claims import EVERY_P, ClaimReader
from ..reader.contracts import FORMULAS
from ..reader.values import Body, Each, Listed, Meanings, Primitive, Stated, Value, View, as_set
from ..terms import BOOL, ELEMENT, REAL, SET, Term, all_of, either, forall, term
from .linears import heaviest, q, α

_Comparison: TypeAlias = Callable[[Term, Term], Term]
_CONSTANTS = {"arithmetic.numbers:E": e, "arithmetic.numbers:INVERSE_E": 1 / e}


def each_set(of: Term, condition: Body | None = None) -> Each:
    def holds(body: Body) -> Term:
        inner = body if condition is None else lambda S: condition(S) >> body(S)
        return forall([SET], lambda S: (S <= term(of, SET)) >> inner(S))

    return Each(holds)


def _each_pair(items: Listed, k: int) -> Each:
    if k != 2 or items.item is not Listed.item:
        raise TypeError("only pairs of elements have a meaning")

    def holds(body: Body, a: Term, b: Term) -> Term:
        return all_of(items.indices.has(a), items.indices.has(b), a != b) >> body((a, b))

    return Each(lambda body: forall([ELEMENT, ELEMENT], partial(holds, body)))


def _extreme(keeps: _Comparison, first: Value, second: Value, /, *others: Value) -> Term:
    numbers = (term(x, REAL) for x in (first, second, *others))
    return reduce(lambda x, y: either(keeps(x, y), x, y), numbers)


_PYTHON: Meanings = {
    frozenset: as_set,
    set: as_set,
    sorted: lambda S: Listed(term(S, SET)),
    combinations: _each_pair,
    len: lambda S: size(as_set(S)),
    max: partial(_extreme, Term.__ge__),
    min: partial(_extreme, Term.__le__),
    abs: lambda x: either(term(x, REAL) >= 0, x, -term(x)),
}


def _is_fraction(symbol: Term) -> bool:
    """Values of f, means, chances and ratios are Fractions. A sum or a size may be an int."""
    is_defined = symbol.op == "constant" and symbol not in {total, below}
    return is_defined or symbol in {f, p, r, α, q, exp}


def _on_a_set(meaning: Callable[[Term], Term]) -> Primitive:
    return Primitive(lambda S: meaning(as_set(S)))


class ClaimReading:
    """A reader and a case for one claim, with a note of what the claim has made use of."""

    def __init__(self, monotone: bool) -> None:
        self.monotone = monotone
        self.sources: dict[Source, None] = {}
        self.conditions: dict[Term, None] = {}
        relations: Meanings = {
            "language.relations:at_least": partial(self._relation, Term.__ge__),
            "language.relations:at_most": partial(self._relation, Term.__le__),
            "language.relations:equal": partial(self._relation, Term.__eq__),
        }
        self.reader = ClaimReader(_PYTHON | relations, _CONSTANTS, _is_fraction)
        instance = {
            "E": E,
            "n": size(E),
            "subsets": each_set(E),
            "independent_sets": each_set(E, independent),
            "independent": independent,
            "monotone": monotone,
            "p": p,
            "opt": notions.greatest(E, independent, f),
            "f": f,
            "rank": _on_a_set(notions.rank),
            "span": _on_a_set(notions.span),
            "greedy": Primitive(lambda S=E: self.use(reduction.greedy())(as_set(S))),
            "f_w": Primitive(self._f_w),
        }
        self.case = self.at_rate(View(instance), p if monotone else HALF)

    def use(self, program: Program) -> Term:
        """Its term. The claim then owes the program's obligations, and rests on its contracts."""
        self.sources[program.source] = None
        return program.term

    def given(self, condition: Term) -> Term:
        """The condition, which the verdict will list among its premises."""
        self.conditions[condition] = None
        return condition

    def at_rate(self, case: View, rate: Value) -> View:
        """The same case, with this sample rate."""

        def mean(g: Value) -> Term:
            def value(M: Term, N: Term, w: Term) -> Term:
                x = self.reader.function(g)(self.outcome(M, N, w))
                return indicator(x) if x.sort == BOOL else x

            return self.mean(value, rate)

        return View({**case.attributes, "sample_rate": rate, "mean": Primitive(mean)})

    def mean(self, h: Callable[[Term, Term, Term], Term], rate: Value) -> Term:
        """The mean of h(M, N, w) in Simulated. The monotone form has no rate but p."""
        return at_sample_rate(self.use(reduction.simulated(self.monotone)), h, rate)

    def outcome(self, M: Term, N: Term, w: Term) -> View:
        of_a_set: dict[str, Callable[[Term], Term]] = {
            "w": lambda S: total(S, w),
            "f_w": lambda S: self._f_w(w, S),
            "opt_w": lambda S: heaviest(S, w),
        }
        return View({"M": M, "N": N, "f": f} | {k: _on_a_set(x) for k, x in of_a_set.items()})

    def _relation(
        self, compare: _Comparison, lhs: Value, rhs: Value, /, *, p_in: Value = EVERY_P, **_: Value
    ) -> Stated:
        """The other keywords only describe a counterexample."""
        return self.reader.relation(compare(term(lhs), term(rhs)), p_in)

    def _f_w(self, w: Term, S: Term) -> Term:
        self.sources[Source((), (require(FORMULAS),), frozenset())] = None
        return notions.convolution(f, term(w), S)
