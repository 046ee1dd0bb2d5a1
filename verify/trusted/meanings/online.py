"""The words with which a claim speaks of whole runs of Online and Simulated, with any Linear."""

from __future__ import annotations

from collections.abc import Callable

from ..notions import SET_FUNCTION, indicator, p, r
from ..programs.reduction import result_sort, simulated_with
from ..reader.values import Each, Law, Value, View, Word
from ..terms import Term, all_of, bind, term
from .every_linear import Reading, machine_in, online_mean
from .linears import BARE, LINEAR_IS_RANDOM, WRAPPED, Selector
from .promises import Promise
from .sets import Body

_IN_EITHER_FORM = f"{BARE.words[0]}, and runs behind Algorithm 10 or bare"
_STAYS_INDEPENDENT = (
    f"{Promise.INDEPENDENT.value}, for all non-negative weights: on the whole ground set E if it "
    "runs behind Algorithm 10, and on every subset of E if it runs bare"
)


def _running(case: View, selector: Selector) -> View:
    return View({**case.attributes, "linear": selector})


def online_words(reading: Reading) -> dict[object, Callable[..., Value]]:
    def each_form(case: View) -> Each:
        def holds(body: Body) -> Term:
            return LINEAR_IS_RANDOM >> all_of(*(body(_running(case, x)) for x in (WRAPPED, BARE)))

        reading.premises[_IN_EITHER_FORM] = None
        return Each(holds)

    def online_runs(case: View, chance: Term) -> Law:
        machine = machine_in(reading, case.attributes["linear"])

        def mean(h: Term) -> Term:
            return bind([p], online_mean(reading, case.attributes, machine, h))(chance)

        return Law(result_sort(machine.sorts), mean)

    def simulated_runs(case: View) -> Law:
        machine, given = machine_in(reading, case.attributes["linear"]), case.attributes
        mean = reading.use(simulated_with(machine, given["monotone"]))
        return Law(result_sort(machine.sorts), lambda h: bind([r], mean(h))(given["sample_rate"]))

    def online_samples(case: View) -> Law:
        runs = online_runs(case, p)
        return Law(SET_FUNCTION, lambda g: runs.mean(term(lambda L, *_: g(L), runs.sort)))

    def each_independent_linear(case: View, careful: bool) -> Each:
        def holds(body: Body, form: View) -> Term:
            def chance(event: Value) -> Term:
                happens, runs = reading.reader.function(event), online_runs(form, p)
                h = term(lambda L, M, N, output, *_: indicator(happens(output)), runs.sort)
                return runs.mean(h)

            promise = (
                form.attributes["linear"].keeps(Promise.INDEPENDENT) if careful else term(True)
            )
            return promise >> body(View({"name": "Linear", "chance": Word(chance)}))

        forms = each_form(case)
        reading.premises[_STAYS_INDEPENDENT] = None
        return Each(lambda body: forms.holds(lambda form: holds(body, form)))

    return {
        "language.any_linear:running_bare": lambda case: _running(case, BARE),
        "language.streams:each_form": each_form,
        "language.streams:online_runs": online_runs,
        "language.streams:simulated_runs": simulated_runs,
        "language.streams:online_samples": online_samples,
        "language.streams:each_independent_linear": each_independent_linear,
    }
