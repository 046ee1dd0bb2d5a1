"""For every Linear that keeps some promises, and the runs of Online and Simulated with it."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from ..notions import SET_FUNCTION, WEIGHTS, E, indicator, non_negative, p
from ..programs.machines import Machine, behind_algorithm_10, feeding, without_algorithm_10
from ..programs.reading import Program, at_sample_rate, read_once
from ..programs.reduction import online_with, result_sort, simulated_with
from ..reader.claims import loaded
from ..reader.source import UnreadableError
from ..reader.values import Body, Each, Law, Meanings, Primitive, Value, View
from ..terms import NOTHING, REAL, Like, Term, all_of, bind, forall, term
from . import linears
from .case import ClaimReading
from .linears import ANY_LAW, BARE, LINEAR, LINEAR_IS_RANDOM, WRAPPED, Input, Selector, α
from .promises import Promise

#: Online or Simulated, given its Linear and whether it is the monotone form.
_Algorithm = Callable[[Machine, bool], Program]


@read_once
def promised(selector: Selector, promise: Promise) -> Term:
    return selector.keeps(promise)


def machine_in(reading: ClaimReading, selector: Selector) -> Machine:
    """What Online runs. The claim then rests on the code that starts, wraps and feeds Linear."""
    started = (behind_algorithm_10 if selector is WRAPPED else without_algorithm_10)(LINEAR.sorts)
    machine = linears.in_online(selector)
    reading.sources |= dict.fromkeys(feeding(x.sorts).source for x in (LINEAR, machine))
    reading.sources[started.source] = None
    return machine


def _mean_over(algorithm: _Algorithm, reading: ClaimReading, case: View, h: Like) -> Term:
    """The mean of h(L, M, N, output, *Linear's state)."""
    machine = machine_in(reading, _selector_of(case))
    mean = reading.use(algorithm(machine, reading.monotone))
    return at_sample_rate(mean, h, case.attributes["sample_rate"])


def _selector_of(case: View) -> Selector:
    return case.attributes.get("linear", WRAPPED)  # type: ignore[no-any-return]


def _running(case: View, selector: Selector) -> View:
    return View({**case.attributes, "linear": selector})


def of_whole_runs(reading: ClaimReading) -> Meanings:
    def each_form(case: View) -> Each:
        def holds(body: Body) -> Term:
            forms = (body(_running(case, selector)) for selector in (WRAPPED, BARE))
            return reading.given(LINEAR_IS_RANDOM) >> all_of(*forms)

        return Each(holds, over="Linear")

    def runs_of(algorithm: _Algorithm, case: View, chosen: Value = p) -> Law:
        at = reading.reader.chosen_p(chosen)
        sort = result_sort(linears.in_online(_selector_of(case)).sorts)
        return Law(sort, lambda h: bind([p], _mean_over(algorithm, reading, case, h))(at))

    def online_samples(case: View) -> Law:
        runs = runs_of(online_with, case)
        return Law(SET_FUNCTION, lambda g: runs.mean(term(lambda L, *_: g(L), runs.sort)))

    def each_independent_linear(case: View, careful: bool) -> Each:
        def holds(body: Body, form: View) -> Term:
            def chance(event: Value) -> Term:
                happens, runs = reading.reader.function(event), runs_of(online_with, form)
                h = term(lambda L, M, N, output, *_: indicator(happens(output)), runs.sort)
                return runs.mean(h)

            kept = promised(_selector_of(form), Promise.INDEPENDENT)
            premise = reading.given(kept) if careful else term(True)
            return premise >> body(View({"name": "Linear", "chance": Primitive(chance)}))

        return Each(lambda body: each_form(case).holds(partial(holds, body)), over="Linear")

    return {
        "language.any_linear:running_bare": lambda case: _running(case, BARE),
        "language.streams:each_form": each_form,
        "language.streams:online_runs": partial(runs_of, online_with),
        "language.streams:simulated_runs": partial(runs_of, simulated_with),
        "language.streams:online_samples": online_samples,
        "language.streams:each_independent_linear": each_independent_linear,
    }


def of_every_linear(reading: ClaimReading) -> Meanings:
    def each_input(_: View) -> Each:
        def holds(body: Body, w: Term) -> Term:
            outcome = reading.outcome(NOTHING, E, w)
            return non_negative(w) >> body(View({**outcome.attributes, "input": Input(E, E, w)}))

        return Each(lambda body: forall([WEIGHTS], partial(holds, body)))

    def worst_linears(case: View, among: Value) -> Each:
        def holds(body: Body) -> Term:
            linear = _Linear(reading, case, among.promises)
            stated = body(linear.view())
            if len(linear.selectors) != 1:
                raise UnreadableError("a statement on Linear speaks of Online or of Simulated")
            (selector,) = linear.selectors
            ranges = [linears.RANGES[x] for x in among.promises if x in linears.RANGES]
            kept = [promised(selector, x) for x in among.promises if x not in linears.ON_Q_ALONE]
            premises = map(reading.given, [α >= 1, *ranges, selector.is_random, *kept])
            return all_of(*premises) >> all_of(*linear.chances, stated)

        return Each(holds, over="Linear")

    return {
        "language.any_linear:worst_linears": worst_linears,
        "language.any_linear:each_input": each_input,
    }


class _Linear:
    """One Linear that stands for all. Its least mean is its mean, and so is its greatest."""

    def __init__(self, reading: ClaimReading, case: View, promises: tuple[Promise, ...]) -> None:
        self._reading, self._case, self._promises = reading, case, promises
        #: The ways in which the claim has run it.
        self.selectors: set[Selector] = set()
        #: That each p which the claim chooses lies between 0 and 1. The claim states that too.
        self.chances: dict[Term, None] = {}

    def view(self) -> View:
        has_q = not {Promise.RARE, *linears.ON_Q_ALONE}.isdisjoint(self._promises)
        attributes = {
            "α": α,
            "q": linears.q if has_q else 1,
            "k": linears.k if Promise.K_SETS in self._promises else 1,
            "least": Primitive(self._mean),
            "most_excess": Primitive(lambda: self._mean(loaded("language.any_linear:excess"))),
            "least_given": Primitive(self._mean_given),
            "online_value": Primitive(self._online_value),
        }
        return View(attributes)

    def _at(self, value: Term, chosen: Value) -> Term:
        if chosen is None:
            return value
        self.chances[all_of(term(chosen, REAL) > 0, term(chosen) < 1)] = None
        return bind([p], value)(chosen)

    def _mean(self, g: Value, *, union: bool = False, p: Value = None) -> Term:
        if union and Promise.K_SETS not in self._promises:
            raise TypeError("this Linear has no k sets")
        self.selectors.add(ANY_LAW)
        value = self._reading.reader.function(g)

        def given(M: Term, N: Term, w: Term) -> Term:
            x, o = Input(E - M, N, w), self._reading.outcome(M, N, w)
            return (x.union if union else ANY_LAW.on(x))(lambda Q: value(o, Q & N))

        return self._at(self._reading.mean(given, self._case.attributes["sample_rate"]), p)

    def _mean_given(self, o: View, g: Value) -> Term:
        if "input" not in o.attributes:
            raise TypeError("Linear alone runs on an item of each_input")
        self.selectors.add(ANY_LAW)
        x, value = o.attributes["input"], self._reading.reader.function(g)
        return ANY_LAW.mean(x, lambda Q: value(o, Q & x.N))

    def _online_value(self, chosen: Value = None, /) -> Term:
        self.selectors.add(_selector_of(self._case))
        value = _mean_over(online_with, self._reading, self._case, linears.output_value)
        return self._at(value, chosen)
