"""Choosing the linear algorithm, the p and the sample rate with the best proven ratio."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import NamedTuple

from . import shares
from .chance import HALF, Probability, check_p, check_sample_rate, refuse_sample_rate
from .formula import FLOATS, evaluate
from .guard import unguarded
from .linear.base import Linear
from .linear.first_fit import FirstFit
from .linear.partition import Partition
from .linear.registry import LINEAR_ALGORITHMS
from .linear.singla import SinglaThinned
from .matroids.base import Matroid
from .matroids.classes import is_laminar
from .matroids.memory import forget_answers
from .oracles import IndependenceOracle
from .values import plain


@dataclass(frozen=True, init=False)
class Plan:
    """How to run the reduction, and its competitive ratio: None where nothing is proven."""

    linear: type[Linear]
    p: Probability
    monotone: bool
    ratio: float | None
    rests_on: str
    refereed: bool = True
    # Only a rate that was given is kept, so that `dataclasses.replace` can change a monotone p.
    _rate: Probability | None = field(default=None, repr=False)

    def __init__(
        self,
        linear: type[Linear],
        p: Probability,
        monotone: bool,
        ratio: float | None,
        rests_on: str,
        refereed: bool = True,
        *,
        sample_rate: Probability | None = None,
        _rate: Probability | None = None,
    ) -> None:
        rate = _checked_rate(_rate if sample_rate is None else sample_rate, monotone)
        vars(self).update(linear=linear, p=p, monotone=monotone, ratio=ratio, rests_on=rests_on)
        vars(self).update(refereed=refereed, _rate=None if rate == HALF else rate)

    @property
    def sample_rate(self) -> Probability:
        """The chance of an element to be sampled. In the monotone form, that is p."""
        return self.p if self.monotone else self._rate or HALF

    def __str__(self) -> str:
        rate = f" and the sample rate {float(self._rate):.4g}" if self._rate else ""
        promise = f"ratio {self.ratio:.2f} by " if self.ratio else "no ratio: "
        return f"{self.linear.name} at p = {float(self.p):.4g}{rate}; {promise}{self.rests_on}"


def _checked_rate(rate: Probability | None, monotone: bool) -> Probability | None:
    if monotone:
        refuse_sample_rate(rate)
    elif rate is not None:
        check_sample_rate(rate := plain(rate, "the sample rate"))
    return rate


class Wish(NamedTuple):
    """What is asked of a plan. What is None is chosen."""

    monotone: bool
    linear: type[Linear] | None
    p: Probability | None
    preprints: bool
    sharp: bool
    sample_rate: Probability | None = None


def plan(
    matroid: IndependenceOracle,
    *,
    monotone: bool = False,
    linear: type[Linear] | None = None,
    p: Probability | None = None,
    preprints: bool = True,
    sharp: bool = False,
) -> Plan:
    """The plan with the best proven ratio, among those with the given `linear` and `p`.

    With `preprints=False`, only algorithms with a refereed guarantee are chosen. With `sharp`, the
    ratio is that of this project's sharper theorems, which also choose the sample rate, and
    `singla-thinned` is among the choices.
    """
    return best_plan(matroid, Wish(monotone, linear, p, preprints, sharp))


def best_plan(matroid: IndependenceOracle, wish: Wish) -> Plan:
    if wish.p is not None:
        check_p(p := plain(wish.p, "p"))
        wish = wish._replace(p=p)
    # A default plan does not change between releases, so that its seeded runs can be repeated.
    options = [x for x in LINEAR_ALGORITHMS.values() if wish.sharp or x is not SinglaThinned]
    if _checked_rate(wish.sample_rate, wish.monotone) not in (None, HALF):
        # The paper's theorems say nothing of another rate.
        wish = wish._replace(sharp=True)
    forget_answers()
    known = unguarded(matroid)
    if wish.linear is not None:
        wish.linear.require(matroid)
        return _plan_for(wish.linear, known, wish)
    plans = [
        _plan_for(option, known, wish)
        for option in options
        if (option.accepts(known) if isinstance(known, Matroid) else option.matroids == "any")
    ]
    return min(
        (option for option in plans if wish.preprints or option.refereed),
        key=lambda option: (round(option.ratio or math.inf, 6), not option.refereed),
    )


def _plan_for(linear: type[Linear], matroid: IndependenceOracle, wish: Wish) -> Plan:
    proven = _as_proven(linear)
    monotone, p, rate, guarantee = wish.monotone, wish.p, wish.sample_rate, proven.guarantee
    form = " in this project's sharp form" * wish.sharp

    def with_share(p: Probability, share: float, rests_on: str, refereed: bool = True) -> Plan:
        if share > 0:
            return Plan(linear, p, monotone, 1 / share, rests_on, refereed, sample_rate=rate)
        nothing = f"at this p, nothing follows from {rests_on}"
        return Plan(linear, p, monotone, None, nothing, sample_rate=rate)

    laminar = proven is FirstFit and isinstance(matroid, Matroid) and is_laminar(matroid)
    if laminar and rate in (None, HALF):
        p = shares.LAMINAR_P[monotone, wish.sharp] if p is None else p
        source = f"Corollary {'B.6' if monotone else 'B.8'}{form}"
        return with_share(p, shares.laminar_share(float(p), monotone, wish.sharp), source)
    constants = _alpha_and_q(proven, matroid)
    if guarantee is None or constants is None:
        p = (3 / 4 if monotone else 1 / 3) if p is None else p
        unknown = f"{linear.name} has no known guarantee here"
        return Plan(linear, p, monotone, None, unknown, sample_rate=rate)
    alpha, q = constants
    theorem = "Proposition A.6" if monotone else "Proposition 4.10"
    if monotone and guarantee.kind == "probability":
        q, theorem = 1 / alpha, "Theorem 1.6"
    joint = shares.joint_p(alpha * q), shares.JOINT_RATE
    if wish.sharp and not monotone and proven is not Partition and _allow((p, rate), joint):
        (p, rate), share = joint, shares.joint_share(alpha, q)
        theorem, form = "Theorem 1.4", f"{form} 1.4/joint"
    elif wish.sharp:
        p = shares.sharp_p(alpha * q, rate and float(rate), monotone) if p is None else p
        if rate is None and not monotone:
            rate = shares.sharp_rate(alpha * q, float(p))
        share = shares.sharp_share(alpha, q, float(p), float(rate or p), monotone)
    else:
        p = shares.printed_p(alpha * q, monotone) if p is None else p
        share = shares.printed_share(alpha, q, float(p), monotone)
    source = f"{theorem}{form}, with {guarantee.source or 'the guarantee that it declares'}"
    source += " (unrefereed preprint)" * (not guarantee.refereed)
    return with_share(p, share, source, guarantee.refereed)


def _allow(wishes: tuple[Probability | None, ...], values: tuple[Probability, ...]) -> bool:
    return all(x is None or float(x) == float(y) for x, y in zip(wishes, values, strict=True))


def _as_proven(linear: type[Linear]) -> type[Linear]:
    """The algorithm whose guarantee applies. A subclass of a built-in one has that one's if it
    only renames it, and otherwise just what it declares itself: `Linear` has no guarantee."""
    parent = next((base for base in linear.__mro__ if base in LINEAR_ALGORITHMS.values()), linear)
    added = {name for base in linear.__mro__ if base not in parent.__mro__ for name in vars(base)}
    if "guarantee" in added:
        return linear
    members = {name for name in dir(parent) if name == "__init__" or not name.startswith("__")}
    return Linear if added & members - {"name", "_abc_impl"} else parent


def _alpha_and_q(linear: type[Linear], matroid: IndependenceOracle) -> tuple[float, float] | None:
    if linear is Partition:
        # Its α(n) changes with the sample, but always α(n) ≤ e and q = 1/α(n); see docs/linear.md.
        return math.e, 1 / math.e

    def variable(name: str) -> float:
        return float(linear.parameter(name, matroid)) if isinstance(matroid, Matroid) else math.nan

    if linear.guarantee is None:
        return None
    alpha = evaluate(linear.guarantee.alpha, FLOATS, variable)
    q = evaluate(linear.guarantee.q, FLOATS, variable)
    return None if math.isnan(alpha * q) else (alpha, max(q, 1 / alpha))
