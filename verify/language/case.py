"""One instance as a claim sees it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import partial

from smsp_ref import Linear, TieOrder
from smsp_ref.chance import HALF, check_sample_rate, refuse_sample_rate
from smsp_ref.oracles import IndependenceOracle, Subset, Value

from ..arithmetic.numbers import Number, P, Quotient, exact
from ..instances.instance import Instance
from ..laws.model import Model, Outcome
from ..laws.walk import mean
from ..user_code import REFERENCE, Implementation, load_linear


class NotApplicableError(Exception):
    """This instance does not meet the claim's premise."""


class FixedPError(TypeError):
    """The claim chooses its own p, so it needs a case in which p is a symbol."""


def assume(premise: object) -> None:
    """Skip this case unless the premise holds. A premise that no case meets is reported."""
    if not premise:
        raise NotApplicableError


class Case:
    """A matroid on the elements 0, …, n − 1 and a function; see docs/extending.md.

    `p` is a symbol, so expectations are polynomials. With `monotone`, they are those of
    Monotone-Simulated.
    """

    def __init__(
        self,
        instance: Instance,
        *,
        monotone: bool = False,
        p: Quotient = P,
        sample_rate: Quotient = HALF,
        implementation: Implementation = REFERENCE,
    ) -> None:
        check_sample_rate(sample_rate)
        if monotone and sample_rate is not HALF:
            refuse_sample_rate(sample_rate)
        for chance in (p, sample_rate):
            exact(chance)
        self._model = Model.of(instance, monotone, p, implementation, sample_rate).in_fractions()

    @property
    def n(self) -> int:
        return self._model.n

    @property
    def E(self) -> Subset:
        return self._model.E

    @property
    def subsets(self) -> tuple[Subset, ...]:
        return self._model.subsets

    @property
    def independent_sets(self) -> list[Subset]:
        return list(self._model.independent_sets)

    @property
    def independent(self) -> IndependenceOracle:
        return self._model.independent

    @property
    def ties(self) -> TieOrder:
        return self._model.ties

    @property
    def monotone(self) -> bool:
        return self._model.monotone

    @property
    def p(self) -> Quotient:
        return self._model.p

    @property
    def sample_rate(self) -> Quotient:
        """The chance of an element to lie in L. It is no variable: in every check it is 1/2, or p
        in the monotone forms, so a claim that holds says nothing of other rates."""
        return self.p if self.monotone else self._model.sample_rate

    @property
    def opt(self) -> Value:
        """f(OPT)."""
        return self._model.opt

    def f(self, S: Iterable[int]) -> Value:
        return self._model.f(frozenset(S))

    def rank(self, S: Iterable[int]) -> int:
        """The size of a largest independent subset of S."""
        return self._model.rank(frozenset(S))

    def span(self, S: Iterable[int]) -> Subset:
        """The elements that do not raise the rank of S, its own among them."""
        return self._model.span(frozenset(S))

    def greedy(self, S: Iterable[int] | None = None) -> Subset:
        """Greedy's solution on S, or on all elements."""
        return frozenset(self._model.greedy_order(self.E if S is None else frozenset(S)))

    def f_w(self, w: Sequence[Value], S: Iterable[int]) -> Value:
        """The convolution of f with any weights."""
        return self._model.f_w(w, frozenset(S))

    def mean(self, g: Callable[[Outcome], Value]) -> Value:
        """E g(outcome) over all coins of Simulated."""
        return _divisible(self._model.mean(g))

    def mean_output(
        self, g: Callable[[Outcome, Subset], Value], linear: str | type[Linear] = "first-fit"
    ) -> Value:
        """E g(outcome, Q ∩ N), with this Linear. A matroid outside its class is skipped."""
        laws = self._model.selections(load_linear(linear) if isinstance(linear, str) else linear)
        assume(laws)

        def of_output(o: Outcome, Q: Subset) -> Value:
            return g(o, Q & o.N)

        return _divisible(sum(c * mean(law, partial(of_output, o)) for o, c, law in laws))

    def at(self, value: Value, p: Number) -> Value:
        """A value that depends on p, such as a mean, at one p."""
        exact(p)
        if self.p is not P:
            raise FixedPError("p is already a number in this case")
        return _divisible(self._model.at(value, p))


def _divisible(value: Value) -> Value:
    return Fraction(value) if type(value) is int else value


def case_of(model: Model) -> Case:
    """A fresh view, so that nothing that one claim leaves on it reaches another."""
    case = object.__new__(Case)
    case._model = model
    return case


def model_of(case: Case) -> Model:
    return case._model
