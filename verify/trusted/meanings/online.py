"""The words with which a claim speaks of whole runs of Online and Simulated, with any Linear."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from ..notions import SET_FUNCTION, indicator, p
from ..programs.reduction import result_sort
from ..reader.values import Each, Law, Value, View, Word
from ..terms import Term, all_of, bind, term
from .every_linear import Reading, mean_over, promised
from .linears import BARE, LINEAR_IS_RANDOM, WRAPPED, Selector, in_online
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

    def runs_of(algorithm: str, case: View, chance: Term = p) -> Law:
        selector = case.attributes["linear"]

        def mean(h: Term) -> Term:
            return bind([p], mean_over(reading, case.attributes, algorithm, selector, h))(chance)

        return Law(result_sort(in_online(selector).sorts), mean)

    def online_samples(case: View) -> Law:
        runs = runs_of("Online", case)
        return Law(SET_FUNCTION, lambda g: runs.mean(term(lambda L, *_: g(L), runs.sort)))

    def each_independent_linear(case: View, careful: bool) -> Each:
        def holds(body: Body, form: View) -> Term:
            def chance(event: Value) -> Term:
                happens, runs = reading.reader.function(event), runs_of("Online", form)
                h = term(lambda L, M, N, output, *_: indicator(happens(output)), runs.sort)
                return runs.mean(h)

            kept = promised(form.attributes["linear"], Promise.INDEPENDENT)
            return (kept if careful else term(True)) >> body(
                View({"name": "Linear", "chance": Word(chance)})
            )

        forms = each_form(case)
        reading.premises[_STAYS_INDEPENDENT] = None
        return Each(lambda body: forms.holds(lambda form: holds(body, form)))

    return {
        "language.any_linear:running_bare": lambda case: _running(case, BARE),
        "language.streams:each_form": each_form,
        "language.streams:online_runs": partial(runs_of, "Online"),
        "language.streams:simulated_runs": partial(runs_of, "Simulated"),
        "language.streams:online_samples": online_samples,
        "language.streams:each_independent_linear": each_independent_linear,
    }
