"""The words with which a claim speaks of every Linear and every sample rate."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction
from typing import Protocol

from ..notions import R_IS_A_CHANCE, WEIGHTS, E, non_negative, p, r
from ..programs.machines import Machine, behind_algorithm_10, feeding
from ..programs.reading import Program, Source, at_sample_rate
from ..programs.reduction import online_with, simulated_with
from ..reader.claims import ClaimReader, loaded
from ..reader.source import UnreadableError
from ..reader.values import Each, Value, View, Word
from ..terms import NOTHING, REAL, Like, Term, all_of, bind, forall, term
from .linear_names import name_mean, name_promise, name_runs
from .linears import (
    ANY_LAW,
    BARE,
    LINEAR,
    ON_Q_ALONE,
    RANGES,
    WRAPPED,
    Input,
    Selector,
    in_online,
    k,
    output_value,
    q,
    α,
)
from .promises import Promise

_NAMES = {WRAPPED: "wrapped Linear", BARE: "bare Linear"}


class Reading(Protocol):
    """What these words need of the others."""

    reader: ClaimReader
    monotone: bool
    sources: dict[Source, None]
    premises: dict[str, None]

    def mean(self, h: Callable[[Term, Term, Term], Term], rate: Value) -> Term: ...

    def use(self, program: Program) -> Term: ...

    def outcome(self, M: Term, N: Term, w: Term) -> View: ...


def machine_in(reading: Reading, selector: Selector) -> Machine:
    """What Online runs. The claim then rests on the code that feeds and wraps Linear."""
    machine = in_online(selector)
    reading.sources |= dict.fromkeys(feeding(x.sorts).source for x in (LINEAR, machine))
    name_runs(LINEAR, "Linear")
    if selector is WRAPPED:
        reading.sources[behind_algorithm_10(LINEAR.sorts).source] = None
        name_runs(machine, _NAMES[selector])
    return machine


def mean_over(
    reading: Reading, case: Mapping[str, Value], algorithm: str, selector: Selector, h: Like
) -> Term:
    """The mean of h(L, M, N, output, *state) over a run of "Online" or of "Simulated"."""
    machine, monotone = machine_in(reading, selector), case["monotone"]
    mean = reading.use(
        (online_with if algorithm == "Online" else simulated_with)(machine, monotone)
    )
    name_mean(mean, machine, "Monotone-" * monotone + algorithm, _NAMES[selector])
    return at_sample_rate(mean, h, case["sample_rate"])


def promised(selector: Selector, promise: Promise) -> Term:
    name_promise(selector, promise)
    return selector.keeps(promise)


class LinearWords:
    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self._open: set[str] = set()
        self.words: dict[object, Callable[..., Value]] = {
            "language.any_linear:worst_linears": self._each_linear,
            "language.any_linear:each_input": self._each_input,
            "language.rates:at_rate": self._at_rate,
            "language.rates:each_rate": self._each_rate,
            "language.rates:each_rate_beside_p": self._each_rate,
            "language.rates:is_at_least": self._is_at_least,
        }

    @contextmanager
    def _alone(self, what: str) -> Iterator[None]:
        """The variables are free, so two nested loops would share them."""
        if what in self._open:
            raise UnreadableError(f"a loop over every {what} cannot lie within another")
        self._open.add(what)
        try:
            yield
        finally:
            self._open.remove(what)

    def _given(self, *words: str) -> None:
        self._reading.premises |= dict.fromkeys(words)

    def _is_at_least(self, x: Value, y: Value, /, *, says: str) -> Term:
        self._given(says)
        return term(x, REAL) >= term(y, REAL)

    def _resampled(self, case: View, rate: Value) -> View:
        reading = self._reading

        def mean(g: Value) -> Term:
            value = reading.reader.function(g)
            return reading.mean(lambda M, N, w: value(reading.outcome(M, N, w)), rate)

        return View({**case.attributes, "sample_rate": rate, "mean": Word(mean)})

    def _at_rate(self, case: View, rate: Value) -> View:
        if case.attributes["monotone"] or type(rate) is not Fraction or not 0 < rate < 1:
            raise TypeError("only Algorithm 2 takes a fixed rate, and that lies between 0 and 1")
        return self._resampled(case, rate)

    def _each_rate(self, case: View) -> Each:
        def holds(body: Callable[[Value], Term]) -> Term:
            with self._alone("rate"):
                if case.attributes["monotone"]:
                    return body(case)
                self._given("the sample rate r has 0 < r < 1")
                return R_IS_A_CHANCE >> body(self._resampled(case, r))

        return Each(holds)

    def _each_input(self, _: View) -> Each:
        def holds(body: Callable[[Value], Term], w: Term) -> Term:
            outcome = self._reading.outcome(NOTHING, E, w)
            return non_negative(w) >> body(View({**outcome.attributes, "input": Input(E, E, w)}))

        return Each(lambda body: forall([WEIGHTS], lambda w: holds(body, w)))

    def _each_linear(self, case: View, among: Value) -> Each:
        def holds(body: Callable[[Value], Term]) -> Term:
            linear = _Linear(self._reading, case, among.promises)
            with self._alone("Linear"):
                stated = body(linear.view())
            if len(linear.selectors) != 1:
                raise UnreadableError("a statement on Linear speaks of Online or of Simulated")
            (selector,) = linear.selectors
            given = [
                α >= 1,
                *(RANGES[x] for x in among.promises if x in RANGES),
                selector.is_random,
            ]
            self._given("α ≥ 1", *(x.value for x in among.promises if x is not Promise.ANY_Q))
            self._given(*selector.words[: 2 if promises else 1])
            return all_of(*given, *(promised(selector, x) for x in promises)) >> all_of(
                *linear.duties, stated
            )

        promises = [promise for promise in among.promises if promise not in ON_Q_ALONE]
        return Each(holds)


class _Linear:
    """One Linear that stands for all. Its least mean is its mean, and so is its greatest."""

    def __init__(self, reading: Reading, case: View, promises: tuple[Promise, ...]) -> None:
        self._reading, self._case, self._promises = reading, case.attributes, promises
        self.selectors: set[Selector] = set()
        #: That each p which the claim chooses is a chance.
        self.duties: dict[Term, None] = {}

    def view(self) -> View:
        has_q = not {Promise.RARE, *ON_Q_ALONE}.isdisjoint(self._promises)
        numbers = {
            "α": α,
            "q": q if has_q else 1,
            "k": k if Promise.K_SETS in self._promises else 1,
        }
        words: dict[str, Callable[..., Term]] = {
            "least": self._mean,
            "most_excess": lambda: self._mean(loaded("language.any_linear:excess")),
            "least_given": self._mean_given,
            "online_value": self._online_value,
        }
        return View(numbers | {name: Word(meaning) for name, meaning in words.items()})

    def _at(self, value: Term, chosen: Value) -> Term:
        if chosen is None:
            return value
        self.duties[all_of(term(chosen, REAL) > 0, term(chosen) < 1)] = None
        return bind([p], value)(chosen)

    def _mean(self, g: Value, *, union: bool = False, p: Value = None) -> Term:
        if union and Promise.K_SETS not in self._promises:
            raise TypeError("this Linear has no k sets")
        self.selectors.add(ANY_LAW)
        value = self._reading.reader.function(g)

        def given(M: Term, N: Term, w: Term) -> Term:
            x, o = Input(E - M, N, w), self._reading.outcome(M, N, w)
            return (x.union if union else ANY_LAW.on(x))(lambda Q: value(o, Q & N))

        return self._at(self._reading.mean(given, self._case["sample_rate"]), p)

    def _mean_given(self, o: View, g: Value) -> Term:
        if "input" not in o.attributes:
            raise TypeError("Linear alone runs on an item of each_input")
        self.selectors.add(ANY_LAW)
        x, value = o.attributes["input"], self._reading.reader.function(g)
        return ANY_LAW.mean(x, lambda Q: value(o, Q & x.N))

    def _online_value(self, chosen: Value = None, /) -> Term:
        self.selectors.add(selector := self._case.get("linear", WRAPPED))
        value = mean_over(self._reading, self._case, "Online", selector, output_value)
        return self._at(value, chosen)
