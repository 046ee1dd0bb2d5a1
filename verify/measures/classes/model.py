"""A `Counted` instance behind a `Case`, for a check that needs no list of sets or of outcomes.

One sealed outcome stands for all. Its values can only be added and scaled, so their means are all
that matters. Whatever else a check tries is refused.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NoReturn, cast

from smsp_ref import FixedTies, Linear
from smsp_ref.chance import HALF
from smsp_ref.linear.first_fit import FirstFit
from smsp_ref.oracles import Subset, Value

from ...arithmetic.numbers import Exact, Number, P, Quotient
from ...arithmetic.refusals import asked_by_an_engine, refuse
from ...evidence.all_functions.forms import Opaque
from ...instances.counted import Counted
from ...laws.census import Census
from ...laws.counted import MAX_STATES, CountedLaws, Quantity
from ...laws.model import History, Model, Outcome
from ...laws.walk import Law
from ...user_code import REFERENCE, Implementation

_MAX_CONVOLVED = 10
# For each random set, the quantities whose sum is its f, w, f_w and opt_w.
_OF_SETS: Mapping[str, Mapping[str, Sequence[Quantity]]] = {
    # M is independent, and its weights are its gains in Greedy's order.
    "M": {"f": [Quantity.F_M], "w": [Quantity.W_M], "f_w": [Quantity.F_M], "opt_w": [Quantity.W_M]},
    "N": {
        "f": [Quantity.F_N],
        "w": [Quantity.W_N],
        "f_w": [Quantity.F_W_N],
        "opt_w": [Quantity.W_HEAVIEST],
    },
    "M ∪ N": {"f": [Quantity.F_BOTH], "w": [Quantity.W_M, Quantity.W_N]},
    "Q ∩ N": {"f": [Quantity.FIRST_FIT]},
}


def _looks_closer(*_: object) -> NoReturn:
    refuse("it does more with an outcome than add and scale the values and weights of its sets")


class Sealed(Opaque):
    __slots__ = ()
    __bool__ = __eq__ = __ne__ = __lt__ = __le__ = __gt__ = __ge__ = __abs__ = _looks_closer
    __len__ = __contains__ = __ror__ = __rand__ = __xor__ = __rxor__ = _looks_closer

    def __hash__(self) -> int:
        return id(self) if asked_by_an_engine() else _looks_closer()


def _number(value: object) -> Number:
    return cast(Number, value) if type(value) in (int, bool, Fraction, Exact) else _looks_closer()


class _Random(Sealed):
    """A value that depends on the outcome, and is known by its mean."""

    __slots__ = ("_mean",)

    def __init__(self, mean: Number) -> None:
        self._mean = mean

    def __add__(self, other: object) -> _Random:
        return _Random(self._mean + _mean_of(other))

    def __sub__(self, other: object) -> _Random:
        return _Random(self._mean - _mean_of(other))

    def __rsub__(self, other: object) -> _Random:
        return _Random(_mean_of(other) - self._mean)

    def __mul__(self, factor: object) -> _Random:
        return _Random(self._mean * _number(factor))

    def __truediv__(self, divisor: object) -> _Random:
        return self * (Fraction(1) / _number(divisor))

    def __neg__(self) -> _Random:
        return self * -1

    __radd__, __rmul__ = __add__, __mul__


def _mean_of(value: object) -> Number:
    return value._mean if type(value) is _Random else _number(value)


class _AllOutcomes:
    """The weight of the one outcome: times a value, it gives the mean."""

    def __mul__(self, value: object) -> Number:
        return _mean_of(value)


class _RandomSet(Sealed):
    __slots__ = ("_name",)
    __sub__ = __rsub__ = _looks_closer

    def __init__(self, name: str) -> None:
        self._name = name

    def __iter__(self) -> Iterator[_RandomSet]:
        """`Case.f` wraps it in a frozenset."""
        return iter([self]) if asked_by_an_engine() else _looks_closer()

    def __or__(self, other: object) -> _RandomSet:
        return self._with(other, {"M", "N"}, "M ∪ N")

    def __and__(self, other: object) -> _RandomSet:
        return self._with(other, {"Q", "N"}, "Q ∩ N")

    def _with(self, other: object, names: set[str], result: str) -> _RandomSet:
        known = type(other) is _RandomSet and {self._name, other._name} == names
        return _RandomSet(result) if known else _looks_closer()


class _Outcome:
    __slots__ = ("M", "N", "_model")

    def __init__(self, model: CountedModel) -> None:
        self.M, self.N, self._model = _RandomSet("M"), _RandomSet("N"), model

    def f(self, S: Iterable[int]) -> Value:
        return self._model.f(frozenset(S))

    def w(self, S: Iterable[int]) -> Value:
        return self._model.random("w", frozenset(S))

    def f_w(self, S: Iterable[int]) -> Value:
        return self._model.random("f_w", frozenset(S))

    def opt_w(self, S: Iterable[int]) -> Value:
        return self._model.random("opt_w", frozenset(S))


class CountedModel(Model):
    #: A check that calls the oracles more often is taken to list sets by itself.
    most_calls = 20_000

    def __init__(
        self,
        counted: Counted,
        monotone: bool,
        p: Quotient = P,
        code: Implementation = REFERENCE,
        max_states: int = MAX_STATES,
    ) -> None:
        self.n, self.monotone, self.p, self.code = counted.n, monotone, p, code
        self.E, self.zero, self._memo = frozenset(range(counted.n)), Fraction(0), {}
        self.f, self.independent = self._value, self._independent
        self.ties = FixedTies(range(counted.n))
        self.counted, self.max_states, self._calls = counted, max_states, 0
        self.laws = CountedLaws(counted, monotone, p, HALF, max_states=max_states)
        self._census = Census(counted, monotone, max_states)

    def quantity(self, quantity: Quantity) -> Value:
        self._census.combination(quantity)  # It refuses far sooner than the walk would.
        return self.zero + self.laws.value(quantity)

    def random(self, measure: str, S: frozenset[object]) -> _Random:
        only = next(iter(S)) if len(S) == 1 else None
        terms = _OF_SETS[only._name].get(measure) if type(only) is _RandomSet else None
        return _Random(sum(map(self.quantity, terms))) if terms else _looks_closer()

    def spend(self, calls: int) -> None:
        self._calls += calls
        if self._calls > self.most_calls:
            refuse(f"it calls the oracles more than {self.most_calls} times")

    def _fixed(self, S: Iterable[int]) -> Subset:
        self.spend(1)
        members = frozenset(S)
        return members if members <= self.E else _looks_closer()

    def _value(self, S: Subset) -> Value:
        if not self.E.issuperset(S):
            return self.random("f", S)
        return Fraction(self.counted.f(self._fixed(S))) if S else self.quantity(Quantity.EMPTY)

    def _independent(self, S: Iterable[int]) -> bool:
        return self.counted.independent(self._fixed(S))

    @property
    def opt(self) -> Value:
        return self.quantity(Quantity.OPT)

    def greedy_order(self, S: Subset) -> tuple[int, ...]:
        return super().greedy_order(self._fixed(S))

    def f_w(self, w: Sequence[Value], S: Subset) -> Value:
        if len(self._fixed(S)) > _MAX_CONVOLVED:
            refuse(f"it takes f_w of more than {_MAX_CONVOLVED} elements")
        return super().f_w(w, S)

    def mean(self, g: Callable[[Outcome], Value]) -> Value:
        return _mean_of(g(cast(Outcome, _Outcome(self))))

    def selections(self, linear: type[Linear]) -> list[tuple[History, Number, Law[Subset]]]:
        if linear is not FirstFit:
            refuse("it runs another Linear than first-fit")
        Q = cast(Subset, _RandomSet("Q"))
        return [(cast(History, _Outcome(self)), cast(Number, _AllOutcomes()), {Q: 1})]

    @property
    def subsets(self) -> NoReturn:  # type: ignore[override]
        refuse("it lists all subsets")
