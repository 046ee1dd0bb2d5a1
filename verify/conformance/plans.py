"""A plan's choice, p and ratio, against the theorems in closed form."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial
from itertools import product
from typing import NamedTuple

from flint import arb, fmpq

import smsp_ref
from smsp_ref import LINEAR_ALGORITHMS, Guarantee, Guard, Linear, Plan
from smsp_ref.formula import Arithmetic, evaluate
from smsp_ref.oracles import Element, IndependenceOracle, Value
from smsp_ref.planning import Wish, best_plan

from ..language.claim import Fact, Twin
from .facts import Facts, code_claim, listed, same
from .naive.matroids import Capacities, Columns, Cuts, Forests, Matchable, Plain
from .promises import PROMISES
from .size_ladder import Inputs

_PREPRINTS = ("singla", "singla-thinned")
_Chances = list[float | Fraction]
_CHANCES: _Chances = [Fraction(1, 100), 0.123456, Fraction(2, 3), Fraction(987, 1000)]


class Bound(NamedTuple):
    """`share` is the proven part of the optimum at `p`: at most 0 where nothing is proven."""

    p: arb
    share: arb
    theorem: str


def _ball(x: float | Fraction) -> arb:
    return arb(fmpq(*x.as_integer_ratio()))


@cache
def _constants(name: str, rank: int, k: int) -> tuple[arb, arb]:
    """α and q, as they are listed. For `partition`, 1/e is the least that b can be."""
    balls = Arithmetic(_ball, arb.const_e(), arb.sqrt, arb.log)
    variable = {"rank": arb(rank), "k": arb(k), "b": 1 / balls.e}.__getitem__
    promise = PROMISES[name]
    return evaluate(promise.alpha, balls, variable), evaluate(promise.q, balls, variable)


def _black_box(alpha: arb, q: arb, kind: str, monotone: bool, p: arb | None) -> Bound:
    """Propositions 4.10 and A.6, at the p where their derivative vanishes."""
    if not monotone:
        p = (1 + 1 / (2 * alpha * q)).sqrt() - 1 if p is None else p
        return Bound(p, p * (1 - 2 * p * alpha * q) / (8 * alpha * (1 + p)), "Proposition 4.10")
    beta, theorem = (1, "Theorem 1.6") if kind == "probability" else (alpha * q, "Proposition A.6")
    p = 1 - 1 / arb(2 * beta + 2) if p is None else p
    return Bound(p, (1 - p) * (p - beta * (1 - p)) / (2 * alpha), theorem)


def _first_fit(monotone: bool, p: arb | None) -> Bound:
    """Corollaries B.6 and B.8, at their best p to seven places."""
    p = _ball(Fraction("0.9762987" if monotone else "0.0237690")) if p is None else p
    beta = 2 * arb.const_e() * (1 - p if monotone else p / (1 + p))
    loss = 2 * beta / (1 - beta) ** 3 if beta < 1 else arb(1)
    if monotone:
        return Bound(p, (1 - p) * (p - loss) / 2, "Corollary B.6")
    return Bound(p, p * ((1 - p) / (1 + p) - loss) / 8, "Corollary B.8")


class _Example(NamedTuple):
    name: str
    matroid: Plain
    classes: set[str]
    rank: int
    k: int = 2


def _examples() -> Iterator[_Example]:
    flat = {"laminar", "transversal"}
    for n, rank in (8, 4), (600, 300):
        E, pairs = range(n), [((2 * i, 2 * i + 1), 1) for i in range(rank)]
        ladder = {u: (u // 2, (u // 2 + 1 + u % 2) % (rank + 1)) for u in E}
        yield _Example(
            f"1 of {n}", Capacities(E, [(E, 1)]), flat | {"rank 1", "unitary partition"}, 1
        )
        yield _Example(f"{rank} pairs", Capacities(E, pairs), flat | {"unitary partition"}, rank)
        yield _Example(f"{rank} of {n}", Capacities(E, [(E, rank)]), flat, rank)
        nested = Capacities(E, [*pairs, (E, rank - 1)], "laminar")
        yield _Example(f"{rank - 1} of {rank} pairs", nested, {"laminar"}, rank - 1)
        yield _Example(
            f"a graph of {n} edges", Forests(ladder), {"graphic", "k-sparse linear"}, rank
        )
        yield _Example(f"a bipartite graph on {n}", Matchable(ladder), {"transversal"}, rank + 1)
    wheel = {u: (u % 9, "hub" if u < 9 else (u + 1) % 9) for u in range(18)}
    yield _Example("the cuts of a wheel", Cuts(wheel), {"cographic"}, 9)
    for k in (2, 3, 20):
        bands = {
            u: [int(0 <= i - u % 24 < 1 + (k - 1) * (u >= 24)) for i in range(24)]
            for u in range(48)
        }
        yield _Example(f"columns of {k} ones", Columns(bands), {"k-sparse linear"}, 24, k)


def _near(what: str, found: float | Fraction | None, expected: arb | None, digits: int) -> Fact:
    if found is None or expected is None:
        return same(what, found, expected)
    close = abs(_ball(found) - expected) * 10**digits < expected
    return Fact(what if close else f"{what} is {found}, not {float(expected)}", bool(close))


def _keeps(plan: Plan, bound: Bound | None, asked: str, digits: int) -> Facts:
    ratio = 1 / bound.share if bound and bound.share > 0 else None
    yield _near(f"the ratio of {asked}", plan.ratio, ratio, digits)
    if bound:
        yield _near(f"the p of {asked}", plan.p, bound.p, digits)
        yield same(
            f"whether {plan} names {bound.theorem}", bound.theorem in plan.rests_on, True, asked
        )
    else:
        yield same(f"whether the p of {asked} is a chance", 0 < plan.p < 1, True)
    shown = f"ratio {plan.ratio:.2f} " if ratio is not None else "no ratio"
    parts = (plan.linear.name, f"p = {float(plan.p):.4g}", shown, plan.rests_on)
    yield same(f"what '{plan}' leaves out", [x for x in parts if x not in str(plan)], [], asked)


def _sharp_share(name: str, example: _Example, monotone: bool, p: arb, r: arb) -> arb:
    """The share by the claims `ID/sharp`, at this p and this sample rate."""
    if name == "first-fit":
        odds = (1 - p) / p if monotone else p
        loss = 8 * odds / (1 - 7 * odds) if 7 * odds < 1 else arb(1)
        return odds * (p - loss) / 2 if monotone else odds * ((1 - p) / (1 + p) - loss) / 4
    alpha, q = _constants(name, example.rank, example.k)
    if monotone:
        beta = 1 if PROMISES[name].kind == "probability" else alpha * q
        return (1 - p) * (p - beta * (1 - p)) / (2 * alpha * p)
    return r.min(0.5) * (1 - r) ** 2 * p * (r - alpha * q * p) / (alpha * r * (r + (1 - r) * p))


def _sharp(example: _Example, oracle: IndependenceOracle, digits: int) -> Facts:
    """What the plan chooses is best if no step away from it earns more."""
    classes = example.classes | {"any"}
    names = [name for name, x in PROMISES.items() if x.matroids in classes and x.alpha]
    names += ["first-fit"] * ("laminar" in classes)
    for monotone, p in product((False, True), (None, Fraction(1, 100), Fraction(2, 3))):
        plan_with = partial(smsp_ref.plan, oracle, monotone=monotone, p=p, sharp=True)
        plans = {name: plan_with(linear=LINEAR_ALGORITHMS[name]) for name in names}
        asked = f"plan(monotone={monotone}, p={p}, sharp=True) on {example.name}"
        for name, plan in plans.items():
            share = partial(_sharp_share, name, example, monotone)
            x, r = _ball(plan.p), _ball(plan.sample_rate)
            bound = Bound(_ball(p or plan.p), share(x, r), "sharp")
            if p is None and not monotone and name not in ("first-fit", "partition"):
                alpha, q = _constants(name, example.rank, example.k)
                bound = Bound(1 / (6 * alpha * q), 1 / (3 * alpha * (9 * alpha * q + 2)), "joint")
                yield same(f"the rate of {plan}", plan.sample_rate, Fraction(1, 3))
            yield from _keeps(plan, bound, f"{asked} for {name}", digits)
            if monotone or name == "first-fit":
                yield same(f"the rate of {plan}", plan.sample_rate, plan.p if monotone else 0.5)
            steps = [(y, r) for y in (x * 0.99999, x * 1.00001) if p is None]
            steps += [(x, y) for y in (r * 0.99999, r * 1.00001, 1 - (1 - r) / 1000) if y < 1]
            better = [step for step in steps if share(*step) > bound.share.max(0)]
            yield same(f"the list of better (p, rate) than those of {plan}", better, [], asked)
        least = min((plan.ratio for plan in plans.values() if plan.ratio), default=None)
        yield _near(
            f"the ratio of {asked}", plan_with().ratio, _ball(least) if least else None, digits
        )


def _at_a_given_rate(example: _Example, oracle: IndependenceOracle, digits: int) -> Facts:
    """As `smsp run --sample-rate` asks for it."""
    for rate in Fraction(1, 4), Fraction(2, 3):
        wish = Wish(False, LINEAR_ALGORITHMS["singla"], None, True, False, rate)
        plan, asked = best_plan(oracle, wish), f"the plan at the rate {rate} on {example.name}"
        share, p = partial(_sharp_share, "singla", example, False, r=_ball(rate)), _ball(plan.p)
        yield from _keeps(plan, Bound(p, share(p), "sharp"), asked, digits)
        better = [x for x in (p * 0.99999, p * 1.00001) if share(x) > share(p)]
        yield same(f"the list of better p than that of {asked}", better, [])
        yield same(f"the rate of a copy of {asked}", replace(plan, p=0.5).sample_rate, rate)


def _on(example: _Example, oracle: IndependenceOracle, chances: _Chances, digits: int) -> Facts:
    names = [name for name, x in PROMISES.items() if x.matroids in example.classes | {"any"}]
    for monotone, p in product((False, True), [None, *chances]):
        bounds: dict[str, Bound] = {}
        for name in names:
            at = None if p is None else _ball(p)
            if name == "first-fit" and "laminar" in example.classes:
                bounds[name] = _first_fit(monotone, at)
            elif name != "first-fit" and (example.rank or name != "loglog"):
                constants = _constants(name, example.rank, example.k)
                bounds[name] = _black_box(*constants, PROMISES[name].kind, monotone, at)
            asked = f"plan(monotone={monotone}, p={p}, linear={name}) on {example.name}"
            plan = smsp_ref.plan(oracle, monotone=monotone, p=p, linear=LINEAR_ALGORITHMS[name])
            yield same(
                f"the choice of {asked}", (plan.linear.name, plan.monotone), (name, monotone)
            )
            yield same(f"the rate of {asked}", plan.sample_rate, plan.p if monotone else 0.5)
            yield from _keeps(plan, bounds.get(name), asked, digits)
            if name not in bounds:
                yield same(f"the p of {asked}", plan.p, p or (3 / 4 if monotone else 1 / 3))
            if plan.ratio:
                yield same(f"whether {asked} is refereed", plan.refereed, name not in _PREPRINTS)
        for options in ({}, {"preprints": False}):
            asked = f"plan(monotone={monotone}, p={p}, **{options}) on {example.name}"
            plan = smsp_ref.plan(oracle, monotone=monotone, p=p, **options)  # type: ignore[arg-type]
            barred = _PREPRINTS if options else ["singla-thinned"]
            allowed = [name for name in names if name not in barred]
            shares = {name: bounds[name].share if name in bounds else arb(0) for name in allowed}
            best = [a for a in allowed if not any(x > shares[a] and x > 0 for x in shares.values())]
            best = [name for name in best if name != "singla"] or best
            chosen = plan.linear.name
            yield Fact(f"{asked} chooses {chosen}, and the best are {best}", chosen in best)
            yield same(f"whether {asked} is monotone", plan.monotone, monotone)
            yield from _keeps(plan, bounds.get(chosen), asked, digits)


class _Own(Linear):
    guarantee = Guarantee(alpha="n", q="1/1000")

    def offer(self, u: Element, w: Value) -> bool:
        return False


def plans_agree(inputs: Inputs, digits: int = 9) -> Facts:
    """`plan` chooses a linear algorithm with the best proven ratio, and a refereed one if it can;
    `singla-thinned` only with `sharp`. Its p and its ratio are those of the theorems to nine
    digits. With `sharp`, no step of a hundred-thousandth in its p or its sample rate gives a
    better ratio."""
    for number, example in enumerate(_examples()):
        matroid = example.matroid.built_in()
        # Each plan looks at the matroid afresh. To save time, the values of p take turns.
        chances = _CHANCES if inputs.level != "quick" else [_CHANCES[number % len(_CHANCES)]]
        if example.rank > 100:
            chances = [] if inputs.level == "quick" else _CHANCES[:1]
        yield from _on(
            example, Guard().matroid(matroid) if number % 2 else matroid, chances, digits
        )
        if number in (0, 1, 3, 4, 12, 14):
            yield from _sharp(example, matroid, digits)
    yield from _at_a_given_rate(example, matroid, digits)
    hidden = _Example("a plain callable", example.matroid, set(), 0)
    yield from _on(hidden, hidden.matroid, _CHANCES, digits)
    # No algorithm has a q below 1/α, whatever it declares.
    own = smsp_ref.plan(smsp_ref.UniformMatroid(range(7), 2), linear=_Own)
    bound = _black_box(arb(7), 1 / arb(7), "utility", False, None)
    yield from _keeps(own, bound, "the default plan for α = 7 and q = 1/1000", digits)


CLAIMS = [
    code_claim(
        "plan",
        Twin("they agree to sixteen digits", digits=16),
        listed(
            plans_agree, "each algorithm and up to five p, on 17 matroids of up to 600 elements"
        ),
    )
]
