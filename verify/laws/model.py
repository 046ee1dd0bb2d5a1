"""An instance with the laws of the real code on it. Each is computed once, for all claims."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from typing import NoReturn, TypeVar, cast

import smsp_ref
from smsp_ref import Linear, TieOrder
from smsp_ref.chance import HALF
from smsp_ref.offline import Place, Scene, Step, StepRule, monotone_step, simulated_step
from smsp_ref.oracles import EMPTY, IndependenceOracle, Subset, Value, ValueOracle

from ..arithmetic.numbers import Number, P, Quotient, at
from ..instances.families import weight_vectors
from ..instances.instance import Instance, form_for
from ..instances.sets import subsets, subsets_of
from ..user_code import REFERENCE, Implementation
from .outcomes import Endings, Weights, histories
from .selection import first_basis, heaviest_basis, law_in_reduction
from .streaming import OnlineType
from .walk import Law, law_of

T = TypeVar("T")


class Outcome:
    """How one run of Simulated ends: the sets M and N, and the weights."""

    __slots__ = ("M", "N", "_model", "_w")
    M: Subset
    N: Subset
    _model: Model
    _w: tuple[Value, ...]

    def __init__(self, model: Model, M: Subset, N: Subset, w: Mapping[int, Value]) -> None:
        fill = object.__setattr__
        fill(self, "M", M)
        fill(self, "N", N)
        fill(self, "_model", model)
        fill(self, "_w", tuple([w.get(u, 0) for u in range(model.n)]))

    def __setattr__(self, name: str, value: object = None) -> NoReturn:
        raise AttributeError(f"all claims share this outcome, so {name} cannot be changed")

    __delattr__ = __setattr__

    def f(self, S: Iterable[int]) -> Value:
        return self._model.f(frozenset(S))

    def w(self, S: Iterable[int]) -> Value:
        return sum([self._w[u] for u in S], self._model.zero)

    def f_w(self, S: Iterable[int]) -> Value:
        return self._model.f_w(self._w, frozenset(S))

    def opt_w(self, S: Iterable[int]) -> Value:
        """w(OPT_w(S)): the weight of the heaviest independent subset of S."""
        return self._model.heaviest(self._w, frozenset(S))


def weights_of(outcome: Outcome) -> tuple[Value, ...]:
    return outcome._w


class History(Outcome):
    """An outcome with every step that led to it."""

    __slots__ = ("N_0", "steps")
    N_0: Subset
    steps: tuple[Step, ...]

    def __init__(self, model: Model, steps: Sequence[Step]) -> None:
        M, N, N_0 = (
            frozenset(step.u for step in steps if step.place is place)
            for place in (Place.M, Place.N, Place.N_0)
        )
        super().__init__(model, M, N, {step.u: step.weight for step in steps})
        object.__setattr__(self, "N_0", N_0)
        object.__setattr__(self, "steps", tuple(steps))


@dataclass(frozen=True)
class _SmallerWins(TieOrder):
    def priority(self, u: int) -> int:
        return -u


class Model:
    """What stands behind a `Case`. A symbolic engine gives other oracles, and overrides the rest.

    With `monotone`, the laws are those of Monotone-Simulated.
    """

    instance: Instance
    f: ValueOracle
    independent: IndependenceOracle
    ties: TieOrder
    #: Algorithm 4 samples at the rate p, and ignores this.
    sample_rate: Quotient = HALF
    zero: Value = 0

    def __init__(self, n: int, monotone: bool, p: Quotient, code: Implementation) -> None:
        self.n, self.monotone, self.p, self.code = n, monotone, p, code
        self.E, self.subsets = frozenset(range(n)), subsets(n)
        self._memo: dict[Hashable, object] = {}

    @staticmethod
    def of(
        instance: Instance,
        monotone: bool = False,
        p: Quotient = P,
        code: Implementation = REFERENCE,
        sample_rate: Quotient = HALF,
    ) -> Model:
        model = Model(instance.n, monotone, p, code)
        model.instance, model.f, model.independent = instance, instance.f, instance.independent
        model.ties, model.sample_rate = _SmallerWins(), sample_rate
        return model

    def in_fractions(self) -> Model:
        """For users, whose values must divide exactly. The paper's claims keep the faster ints."""
        table = {S: Fraction(self.f(S)) for S in self.subsets}
        self.f, self.zero = table.__getitem__, Fraction(0)
        return self

    def once(self, key: Hashable, compute: Callable[[], T]) -> T:
        if key not in self._memo:
            self._memo[key] = compute()
        return cast(T, self._memo[key])

    # Values.

    @cached_property
    def independent_sets(self) -> tuple[Subset, ...]:
        return tuple(filter(self.independent, self.subsets))

    @cached_property
    def opt(self) -> Value:
        return self.greatest("opt", map(self.f, self.independent_sets))

    def rank(self, S: Subset) -> int:
        return len(first_basis(self.independent, sorted(S)))

    def span(self, S: Subset) -> Subset:
        rank = self.rank(S)
        return frozenset(u for u in self.E if self.rank(S | {u}) == rank)

    def greatest(self, name: str, values: Iterable[Value]) -> Value:
        """The maximum. A symbolic model makes it a variable of this name."""
        return max(values)

    def heaviest(self, w: Sequence[Value], S: Subset) -> Value:
        return sum(w[u] for u in heaviest_basis(self.independent, w, S)) + self.zero

    def f_w(self, w: Sequence[Value], S: Subset) -> Value:
        key = ("f_w", S, tuple([w[u] for u in sorted(S)]))
        return self.once(key, lambda: smsp_ref.f_w(self.f, dict(enumerate(w)), S))

    def at(self, value: Value, p: Number) -> Value:
        return at(value, p)

    # Runs of the real code.

    @property
    def online(self) -> OnlineType:
        """Algorithm 1 or 3. A user's own need not know of a sample rate."""
        if self.monotone:
            return self.code.MonotoneOnline
        printed = self.sample_rate is HALF
        return (
            self.code.Online if printed else partial(self.code.Online, sample_rate=self.sample_rate)
        )

    def greedy_order(self, S: Subset) -> tuple[int, ...]:
        oracles = self.f, self.independent, self.ties
        return self.once(("greedy", S), lambda: tuple(self.code.greedy(sorted(S), *oracles)))

    def step(self, M: Subset, rest: Subset, rule: StepRule | None = None) -> Law[Step]:
        """The law of the next step of Simulated, or of another rule."""
        step = rule or (monotone_step if self.monotone else simulated_step)

        def law() -> Law[Step]:
            oracles, order = (self.f, self.independent, self.ties), sorted(rest)
            return law_of(
                lambda chance: step(Scene(*oracles, chance, self.p, self.sample_rate), order, M)
            )

        return self.once((step, M, rest), law)

    @cached_property
    def outcomes(self) -> list[tuple[Number, list[Outcome]]]:
        """In groups, each with the probability of one of its members."""

        def outcome(M: Weights, N: Weights) -> Outcome:
            return Outcome(self, frozenset(dict(M)), frozenset(dict(N)), dict(M + N))

        groups = Endings(self.E, self.step).groups
        return [(chance, list(map(outcome, Ms, Ns))) for chance, Ms, Ns in groups]

    def mean(self, g: Callable[[Outcome], Value]) -> Value:
        return sum(chance * sum(map(g, group)) for chance, group in self.outcomes)

    @cached_property
    def histories(self) -> list[tuple[History, Number]]:
        return [(History(self, steps), chance) for steps, chance in histories(self.E, self.step)]

    def selections(self, linear: type[Linear]) -> list[tuple[History, Number, Law[Subset]]]:
        """Each history, its probability, and the law of Q; none if Linear refuses the matroid."""

        def laws() -> list[tuple[History, Number, Law[Subset]]]:
            matroid = form_for(self.instance, linear)
            if matroid is None:
                return []
            return [
                (o, chance, law_in_reduction(linear, matroid, o.N | o.N_0, o._w))
                for o, chance in self.histories
            ]

        return self.once(linear, laws)

    # Universal quantifiers; see language/quantifiers.py.

    def each(self, items: Sequence[T]) -> Iterable[T]:
        return items

    def each_case(self, items: Sequence[T]) -> Iterable[T]:
        return items

    def each_subset(self, of: Subset) -> Iterable[Subset]:
        return subsets_of(of)

    def each_membership(self, among: Sequence[Subset]) -> Iterable[Subset]:
        return among

    def each_outcome(self) -> Iterable[Outcome]:
        return [o for _, group in self.outcomes for o in group]

    def each_state(self) -> Iterator[tuple[Subset, Subset]]:
        states = [(EMPTY, self.E)]
        for _ in self.E:
            yield from states
            steps = ((M, rest, s) for M, rest in states for s in self.step(M, rest))
            after = ((M | {s.u} if s.place is Place.M else M, R - {s.u}) for M, R, s in steps)
            states = list(dict.fromkeys(after))

    def each_weights(self, signed: bool) -> Iterable[Sequence[Value]]:
        own = [self.instance.weights] if self.instance.weights else []
        vectors: list[Sequence[Value]] = [*weight_vectors(self.n), *own]
        return vectors + [[x - Fraction(3, 2) for x in w] for w in vectors] * signed
