"""Two slower models of a `Counted` instance, for a check that looks closer at an outcome."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, product
from typing import Any, NoReturn, TypeAlias, cast

from smsp_ref import Linear
from smsp_ref.offline import Place
from smsp_ref.oracles import Subset, Value

from ...arithmetic.rationals import Rational
from ...arithmetic.refusals import asked_by_an_engine, refuse
from ...instances.counted import all_counts
from ...instances.sets import subsets
from ...laws.counted import CountedLaws, Move
from ...laws.model import Model, Outcome
from ...laws.selection import first_basis
from .model import CountedModel, Sealed

#: For each class, the weights of its elements in M, and of those in N, from heavy to light.
Ending: TypeAlias = tuple[tuple[tuple[Rational, ...], tuple[Rational, ...]], ...]


def _tells_apart() -> NoReturn:
    refuse("it tells the elements of one class apart")


class _Endings(CountedLaws):
    def law(self) -> dict[Ending, Value]:
        def noted(ending: Ending, x: Move) -> Ending:
            (M, N), gain = ending[x.i], (self._gain(x),)
            grown = (M + gain, N) if x.place is Place.M else (M, N + gain)
            return (*ending[: x.i], grown, *ending[x.i + 1 :])

        start: Ending = (((), ()),) * len(self.instance.sizes)
        return self._walk(start, noted)[0]


def _on_members(operation: Callable[[Subset, Subset], Any]) -> Callable[[_Set, object], Any]:
    def method(S: _Set, other: object) -> Any:
        result = operation(S.outcome.members(S), S.outcome.members(other))
        return _Set(S.outcome, result) if type(result) is frozenset else result

    return method


class _Set(Sealed):
    """A set made of M, N and whole classes. It shows all but which elements it holds."""

    __slots__ = ("elements", "outcome")

    def __init__(self, outcome: _Typical, elements: Subset) -> None:
        self.outcome, self.elements = outcome, elements

    def __iter__(self) -> Iterator[_Set]:
        """`Case` wraps it in a frozenset."""
        return iter([self]) if asked_by_an_engine() else _tells_apart()

    def __len__(self) -> int:  # type: ignore[override]
        return len(self.elements)

    def __bool__(self) -> bool:  # type: ignore[override]
        return bool(self.elements)

    __hash__ = Sealed.__hash__
    __or__ = __ror__ = _on_members(operator.or_)  # type: ignore[assignment]
    __and__ = __rand__ = _on_members(operator.and_)  # type: ignore[assignment]
    __sub__, __rsub__ = _on_members(operator.sub), _on_members(lambda A, B: B - A)
    __eq__, __ne__ = _on_members(operator.eq), _on_members(operator.ne)  # type: ignore[assignment]
    __le__, __ge__ = _on_members(operator.le), _on_members(operator.ge)  # type: ignore[assignment]


class _Typical:
    """One outcome that stands for all that differ from it only within the classes."""

    def __init__(self, model: TypicalModel, ending: Ending) -> None:
        self._model, self._w = model, dict[int, Rational]()
        M, N = set[int](), set[int]()
        for elements, (in_M, in_N) in zip(model.counted.classes, ending, strict=True):
            M.update(elements[: len(in_M)])
            N.update(elements[len(in_M) : len(in_M + in_N)])
            self._w.update(zip(elements, in_M + in_N, strict=False))
        self.M, self.N = _Set(self, frozenset(M)), _Set(self, frozenset(N))

    def members(self, S: object) -> Subset:
        if type(S) is _Set:
            return S.elements if S.outcome is self else _tells_apart()
        fixed, counted = frozenset(cast(Iterable[int], S)), self._model.counted
        if fixed <= self._model.E:
            counts = zip(counted.counts(fixed), counted.sizes, strict=True)
            if all(count in (0, size) for count, size in counts):
                return fixed
        return _tells_apart()

    def f(self, S: Iterable[int]) -> Value:
        return self._model.f(frozenset(S))

    def w(self, S: Iterable[int]) -> Value:
        return Fraction(sum(self._w.get(u, 0) for u in self.members(S)))

    def f_w(self, S: Iterable[int]) -> Value:
        """Of each class, the best set in the minimum takes the heaviest elements."""
        members, counted = self.members(S), self._model.counted
        by_class = [[self._w.get(u, 0) for u in C if u in members] for C in counted.classes]
        saved = product(*([0, *accumulate(sorted(w, reverse=True))] for w in by_class))
        options = zip(all_counts(counted.counts(members)), saved, strict=True)
        return self.w(S) + min(counted.value[A] - sum(weights) for A, weights in options)

    def opt_w(self, S: Iterable[int]) -> Value:
        weights = {u: self._w.get(u, 0) for u in self.members(S)}
        basis = self._model.basis(sorted(weights, key=weights.__getitem__, reverse=True))
        return Fraction(sum(map(weights.__getitem__, basis)))


def _random(S: Subset) -> _Set | None:
    only = next(iter(S)) if len(S) == 1 else None
    return only if type(only) is _Set else None


class _WithoutLinear(CountedModel):
    most_calls = 100_000

    def selections(self, linear: type[Linear]) -> NoReturn:
        refuse("it does more with the output than add and scale its value")


class TypicalModel(_WithoutLinear):
    """For sizes, ranks, events and products, as long as all elements of a class count alike."""

    @cached_property
    def _typical(self) -> list[tuple[_Typical, Value]]:
        endings = _Endings(self.counted, self.monotone, self.p, max_states=self.max_states)
        return [(_Typical(self, ending), chance) for ending, chance in endings.law().items()]

    def mean(self, g: Callable[[Outcome], Value]) -> Value:
        self.spend(len(self._typical))
        return sum(chance * g(cast(Outcome, o)) for o, chance in self._typical)

    def basis(self, elements: Iterable[int]) -> Subset:
        return first_basis(self.counted.independent, elements)

    def _value(self, S: Subset) -> Value:
        random = _random(S)
        return Fraction(self.counted.f(self._fixed(S) if random is None else random.elements))

    def _independent(self, S: Iterable[int]) -> bool:
        random = _random(members := frozenset(S))
        return self.counted.independent(self._fixed(members) if random is None else random.elements)

    def rank(self, S: Subset) -> int:
        random = _random(S)
        return len(self.basis(self._fixed(S) if random is None else random.elements))

    def span(self, S: Subset) -> Subset:
        if (random := _random(S)) is None:
            return super().span(S)
        basis = self.basis(random.elements)
        blocked = {u for u in self.E if not self.counted.independent(basis | {u})}
        return cast(Subset, _Set(random.outcome, random.elements | blocked))


class ListingModel(_WithoutLinear):
    """For any check, on a few elements: it lists the outcomes, until that gets too costly."""

    def mean(self, g: Callable[[Outcome], Value]) -> Value:
        self.spend(sum(len(group) for _, group in self.outcomes))
        return Model.mean(self, g)

    @property
    def subsets(self) -> tuple[Subset, ...]:  # type: ignore[override]
        self.spend(2**self.n)
        return subsets(self.n)
