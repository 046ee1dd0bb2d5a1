"""The refusals of bad input."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial

import smsp_ref as ref
from smsp_ref import LINEAR_ALGORITHMS, Linear, NotArrivedError, SeededChance
from smsp_ref.oracles import Element, Subset, Value

from ..language.claim import Twin
from .facts import Facts, code_claim, listed, refuses, same
from .guards import BAD_VALUES
from .size_ladder import Inputs


class _TakesAll(Linear):
    def offer(self, u: Element, w: Value) -> bool:
        return True


class _ReadsMatroid(Linear):
    def offer(self, u: Element, w: Value) -> bool:
        return bool(self.matroid.elements)


class _Peeks(Linear):
    def offer(self, u: Element, w: Value) -> bool:
        return u + 2 == len(self.everything) and self.independent([u + 1])

    everything = range(0)


#: What is wrong, the call, and a word that the message must hold.
Refusal = tuple[str, Callable[[], object], str]


def _bad_functions(n: int) -> Iterator[Refusal]:
    good = dict.fromkeys(range(n), 1)
    for word, bad in [*BAD_VALUES.items(), ("infinite", -math.inf)]:
        w = {**good, n: bad}
        makers: dict[str, Callable[[], object]] = {
            "MaxFunction": partial(ref.MaxFunction, w),
            "CoverageFunction": partial(ref.CoverageFunction, {0: list(w)}, w),
            "CutFunction": partial(ref.CutFunction, [(u, u + 1, x) for u, x in w.items()]),
            "a long row": partial(ref.FacilityLocationFunction, {0: list(w.values())}),
        }
        if word != "negative":
            makers["LinearFunction"] = partial(ref.LinearFunction, w)
            makers["the constant of a sum"] = partial(ref.SumFunction, [], bad)
        if n < 10:
            makers["TableFunction"] = partial(ref.TableFunction, range(3), [0] * 7 + [bad])
        for name, make in makers.items():
            yield f"{name} with a last value that is {word}", make, word
    for last in ([1], [1, 1, 1]):
        rows = {**{u: [1, 1] for u in good}, n: last}
        yield f"rows of two, and then {last}", partial(ref.FacilityLocationFunction, rows), "length"
        yield f"columns of two, and then {last}", partial(ref.LinearMatroid, rows), "length"
    for edge in ((0,), (0, 1, 1, 1)):
        yield (
            f"the edge {edge}",
            partial(ref.CutFunction, [*((u, u + 1) for u in good), edge]),
            "edge",
        )
    for length in (7, 9):
        yield (
            f"a table of {length} values",
            partial(ref.TableFunction, "abc", [0] * length),
            "length",
        )


def _bad_matroids(n: int) -> Iterator[Refusal]:
    E, singles = range(n + 3), [([u], 1) for u in range(n)]
    yield "an element that is listed twice", partial(ref.UniformMatroid, [*E, n], 1), "twice"
    counts: list[Value] = [-1, 1.5]
    for count in counts:
        yield f"the rank {count}", partial(ref.UniformMatroid, E, count), "rank"
        yield (
            f"the capacity {count}",
            partial(ref.LaminarMatroid, E, [*singles, (E, count)]),
            "capacity",
        )
    yield "a stranger in a set", partial(ref.PartitionMatroid, E, [([*E, "x"], 1)]), "'x'"
    yield "a stranger in a basis", partial(ref.BasesMatroid, E, [[*E, "x"]]), "'x'"
    crossing = [(E, 2), *singles, ([n, n + 1], 1), ([n + 1, n + 2], 1)]
    yield "crossing sets", partial(ref.LaminarMatroid, E, crossing), "laminar"
    yield (
        "large crossing sets",
        partial(ref.LaminarMatroid, E, [(E[1:], 1), (E[:-1], 1)]),
        "laminar",
    )
    yield (
        "nested classes",
        partial(ref.PartitionMatroid, E, [*singles, ([n - 1, n], 1)]),
        "disjoint",
    )
    yield "no basis", partial(ref.BasesMatroid, E, []), "basis"
    for last in ([], [0, 1]):
        yield (
            f"bases of one, and then {last}",
            partial(ref.BasesMatroid, E, [*([u] for u in E), last]),
            "size",
        )
    for string, word in (
        ("*" * (n + 2), "length"),
        ("*" * (n + 4), "length"),
        ("*" * (n + 2) + "1", "'1'"),
    ):
        yield "a bad revlex string", partial(ref.BasesMatroid.from_revlex, E, 1, string), word
    for field in (0, 1, 4, 9, 561, 1009**2, 10007 * 10009, "R", 2.5, 10**12 + 39):
        yield f"the field {field!r}", partial(ref.LinearMatroid, {0: [1]}, field), "prime"  # type: ignore[arg-type]
    yield "1/3 in GF(3)", partial(ref.LinearMatroid, {0: [Fraction(1, 3)]}, 3), "zero"


def _bad_runs(n: int) -> Iterator[Refusal]:
    E, first_fit = range(n + 2), LINEAR_ALGORITHMS["first-fit"]
    matroid, half, nothing = ref.UniformMatroid(E, 2), Fraction(1, 2), frozenset[int]()
    forms: dict[str, Callable[..., object]] = {
        "Online": partial(ref.Online, len(E)),
        "MonotoneOnline": partial(ref.MonotoneOnline, len(E)),
        "simulated": partial(ref.simulated, E[:3]),
        "monotone_simulated": partial(ref.monotone_simulated, E[:3]),
    }
    for p in (0, 1, -0.5, 1.5, math.nan):
        for name, form in forms.items():
            yield f"{name} at p = {p}", partial(form, len, matroid, first_fit, p), "between 0 and 1"
            rated = partial(form, len, matroid, first_fit, half, sample_rate=p)
            yield f"{name} at the sample rate {p}", rated, "sample rate"
        yield f"middle at p = {p}", partial(ref.middle, E, len, matroid, p), "between 0 and 1"
        planned = partial(ref.Plan, first_fit, half, False, None, "", sample_rate=p)
        yield f"a Plan at the sample rate {p}", planned, "sample rate"
        yield f"plan at p = {p}", partial(ref.plan, matroid, p=p), "between 0 and 1"
    for name in ("MonotoneOnline", "monotone_simulated"):
        rated = partial(forms[name], len, matroid, first_fit, half, sample_rate=half)
        yield f"{name} with a sample rate", rated, "sample rate"
    larger = ref.UniformMatroid(range(n + 3), 2)
    for name, oracle in ("dynkin", larger), ("korula-pal", lambda S: len(S) <= 2):
        linear, ties = LINEAR_ALGORITHMS[name], ref.FixedTies(E)
        outside = f"with {name} outside its class"
        for what, form in forms.items():
            yield f"{what} {outside}", partial(form, len, oracle, linear, half), name
        for form in ref.coupled_online, ref.coupled_simulated:
            call = partial(form, E[:3], len, oracle, linear, nothing, nothing, ties=ties)
            yield f"{form.__name__} {outside}", call, name
        yield f"plan {outside}", partial(ref.plan, oracle, linear=linear), name
    yield "n = -1", partial(ref.Online, -1, len, matroid, first_fit, half), "at least 0"
    yield "an arrival too many", partial(_offers, [*E, "x"], len(E), first_fit), "'x'"
    for again in (E[0], E[-2]):
        yield (
            f"{again} offered twice",
            partial(_offers, [*E[:-1], again], len(E), first_fit),
            "twice",
        )
    for trials in (0, -1):
        yield f"{trials} trials", partial(ref.run, E, len, matroid, trials=trials), "trials"
    reckless = ref.Plan(_TakesAll, Fraction(1, 10**9), True, None, "")
    yield (
        "a dependent output",
        partial(ref.run, range(n + 3), len, larger, plan=reckless),
        "dependent",
    )
    yield "a run with a negative f", partial(ref.run, E, lambda S: -len(S), matroid), "negative"
    yield "an unknown kind", partial(ref.Guarantee, alpha="1", kind="other"), "kind"  # type: ignore[arg-type]
    yield "an unknown variable", partial(first_fit.parameter, "k", matroid), "'k'"


def _offers(
    arrivals: list[Element], n: int, linear: type[Linear], f: Callable[[Subset], Value] = len
) -> None:
    matroid = ref.UniformMatroid(dict.fromkeys(arrivals), 2)
    online = ref.MonotoneOnline(n, f, matroid, linear, Fraction(1, 10**9), chance=SeededChance(0))
    for u in arrivals:
        online.offer(u)


def bad_input_is_refused(inputs: Inputs, p: Value = 1) -> Facts:
    """Each listed bad input is refused with its cause, also at the end of a long good one."""
    for n in (1, 300, 1100):
        for what, call, word in [*_bad_functions(n), *_bad_matroids(n), *_bad_runs(n)]:
            yield refuses(f"{what} (n = {n})", call, ValueError, word)
        E = list(range(n + 1))
        peeks = type("Peeks", (_Peeks,), {"everything": E})
        for what, linear in ("looks ahead", peeks), ("reads the matroid", _ReadsMatroid):
            call = partial(_offers, E, n + 1, linear)
            yield refuses(f"a Linear that {what} (n = {n})", call, NotArrivedError)
        call = partial(_offers, E, n + 1, _TakesAll, lambda S: -(n in S))  # noqa: B023
        yield refuses(f"Online, with f({{{n}}}) = -1,", call, ValueError, "negative")
        call = partial(ref.Online, n, len, bool, _TakesAll, 0.5, sample_rate="1/2")
        yield refuses("a sample rate that is text", call, TypeError, "sample rate")
        yield refuses(f"p = {p}", partial(ref.middle, [], len, bool, p), ValueError, "p")
    for chance in (Fraction(1, 10**30), 1 - Fraction(1, 10**30)):
        online = ref.Online(0, len, bool, _TakesAll, chance, sample_rate=chance)
        yield same("the sample rate of an Online near the edge", online.sample_rate, chance)


CLAIMS = [
    code_claim(
        "refusals",
        Twin("so is a p just below 1", p=1 - Fraction(1, 10**30)),
        listed(bad_input_is_refused, "a list of faults, after 1, 300 and 1100 good entries"),
    )
]
