"""A small instance, with every value of its matroid and its function listed."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

from smsp_ref import Linear, Matroid
from smsp_ref.functions.base import check_labels
from smsp_ref.functions.table import check_submodular, exact_table, first_decrease
from smsp_ref.inputs.labels import distinct, read_labels
from smsp_ref.inputs.shapes import Data, is_labelled, listed
from smsp_ref.kinds import kind_of
from smsp_ref.oracles import Element, IndependenceOracle, Subset, Value, ValueOracle
from smsp_ref.values import exact

from ..arithmetic.rationals import Rational, rational
from ..errors import InputError
from .matroids import Ranks, ranks_of, size
from .names import names_of
from .presentations import RankMatroid, numbered, presented, rank_matroid
from .sets import pulled_back, subsets

if TYPE_CHECKING:
    from hypothesis.vendor.pretty import RepresentationPrinter

# Listing a function takes 2^n values.
MAX_N = 12


@dataclass(frozen=True, eq=False)
class Instance:
    """A matroid and a function on the elements 0, …, n − 1, where the smaller element wins a tie.

    Build one with `Instance.of`, `read_instance` or the strategies. `weights` is an extra vector
    for the statements that speak of any w.
    """

    ranks: Ranks
    values: tuple[Rational, ...]
    weights: tuple[Rational, ...] | None = None
    names: tuple[Element, ...] | None = None
    presentation: Matroid | None = None

    def __post_init__(self) -> None:
        if self.weights == ():
            object.__setattr__(self, "weights", None)

    @classmethod
    def of(
        cls,
        elements: Iterable[Element],
        f: ValueOracle,
        independent: IndependenceOracle,
        weights: Iterable[Value] | None = None,
    ) -> Instance:
        """List two oracles, and refuse them unless they are a matroid and a submodular f ≥ 0."""
        names = tuple(read_labels(elements))
        distinct(names, "the element")
        check_size(len(names))
        named = {S: frozenset(names[u] for u in S) for S in subsets(len(names))}
        check_labels(f, names)
        values = tuple(map(rational, exact_table(names, [f(S) for S in named.values()])))
        ranks = ranks_of(len(names), lambda S: independent(named[S]))
        presentation = None
        if isinstance(independent, Matroid) and kind_of(independent):
            presentation = numbered(independent) if tuple(independent.elements) == names else None
        else:
            _check_matroid(names, ranks, [independent(S) for S in named.values()])
        extra = None if weights is None else _weights_of(names, weights)
        return cls(ranks, values, extra, names, presentation)

    @property
    def n(self) -> int:
        return size(self.ranks)

    @property
    def labels(self) -> tuple[Element, ...]:
        """The names of the elements: the given ones, or a, b, c, …."""
        return self.names or tuple("abcdefghijkl"[: self.n])

    @cached_property
    def f(self) -> Callable[[Iterable[int]], Value]:
        table: dict[Subset, Rational] = dict(zip(subsets(self.n), self.values, strict=True))
        return lambda S: table[frozenset(S)]

    @property
    def independent(self) -> RankMatroid:
        return rank_matroid(self.ranks)

    @property
    def monotone(self) -> bool:
        return first_decrease(self.values) is None

    @property
    def linear_weights(self) -> tuple[Rational, ...]:
        """What a linear algorithm is run on: `weights`, or else each element's own gain if ≥ 0."""
        gains = (self.values[1 << u] - self.values[0] for u in range(self.n))
        return self.weights or tuple(max(gain, 0) for gain in gains)

    def reordered(self, order: Sequence[int]) -> Instance:
        """The instance on just these elements, renumbered in this order."""
        return Instance(
            bytes(pulled_back(self.ranks, order)),
            tuple(pulled_back(self.values, order)),
            tuple(self.weights[u] for u in order) if self.weights else None,
            tuple(self.names[u] for u in order) if self.names else None,
        )

    def __repr__(self) -> str:
        """Python that rebuilds it, from the names of `verify` and `smsp_ref`."""
        E, rank = list(self.labels), self.ranks[-1]
        sets = self.independent.independent_sets
        bases = [[E[u] for u in sorted(S)] for S in sets if len(S) == rank]
        f, matroid = f"TableFunction({E}, {list(self.values)})", f"BasesMatroid({E}, {bases})"
        weights = f", weights={list(self.weights)}" if self.weights else ""
        return f"Instance.of({E}, {f}, {matroid}{weights})"

    def _repr_pretty_(self, printer: RepresentationPrinter, cycle: bool) -> None:
        # Hypothesis would list the fields of a dataclass, whatever its repr.
        printer.text(repr(self))

    @property
    def _content(self) -> Hashable:
        return self.ranks, self.values, self.weights or None, self.labels

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Instance) and self._content == other._content

    def __hash__(self) -> int:
        return hash(self._content)

    def __getstate__(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if name != "f"}


def check_size(n: int, limit: int = MAX_N, more_advice: str = "") -> None:
    if n > limit:
        raise InputError(
            f"exact analysis takes at most {limit} elements, and this instance has {n}; "
            f"use `smsp run` to sample it instead{more_advice}"
        )


def form_for(instance: Instance, linear: type[Linear]) -> Matroid | None:
    """The matroid as it was given if the algorithm accepts that, and else in a form it does."""
    if instance.presentation is not None and linear.accepts(instance.presentation):
        return instance.presentation
    return presented(linear, instance.ranks)


def required_form(instance: Instance, linear: type[Linear]) -> Matroid:
    """The same, or the algorithm's refusal."""
    matroid = form_for(instance, linear) or instance.independent
    linear.require(matroid)
    return matroid


def portable(instance: Instance) -> Instance:
    """The instance under the names of its file, which any process can unpickle."""
    return replace(instance, names=tuple(names_of(instance.labels).values()))


def _weights_of(names: Sequence[Element], given: Data) -> tuple[Rational, ...]:
    by_label = is_labelled(given) and all(u in given for u in names)
    weights = [given[u] for u in names] if by_label else listed(given)
    if (weights and len(weights) != len(names)) or (isinstance(given, Mapping) and not by_label):
        raise InputError("`weights` must be a list, series or mapping with one for each element")
    return tuple(rational(exact(w, "one of the `weights`")) for w in weights)


def _check_matroid(names: Sequence[Element], ranks: Ranks, answers: list[bool]) -> None:
    try:
        check_submodular(names, ranks)
    except ValueError as error:
        raise InputError(f"not a matroid: as its rank function, {error}") from None
    if any((r == S.bit_count()) != answers[S] for S, r in enumerate(ranks)):
        raise InputError("not a matroid: the empty set, or a subset of an independent set, is not")
