"""What a claim says about the quantities: its own function, run on symbols."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache, partial
from types import FunctionType, SimpleNamespace
from typing import Any

import sympy
from sympy import Dummy, Eq, Expr, Ge, Rel, Symbol
from sympy.core.sympify import converter

from smsp_ref.chance import HALF
from smsp_ref.oracles import EMPTY, Subset

from ..arithmetic.numbers import Exact
from ..language.case import case_of
from ..language.relations import relations_made, relations_of
from ..laws.model import Model
from . import symbols as x
from .claims import claims
from .symbols import QUANTITIES, alpha, k, p, q

# Each set is known only by its name. The k sets of Lemma 4.15 stand as two.
_M, _N, _Q, _FIRST, _OTHERS = (frozenset([name]) for name in ("M", "N", "Q", "first", "others"))
_FIRST_VALUE = Dummy()
_MEANINGS: dict[tuple[str, Subset], Expr] = defaultdict(Dummy) | {
    **{("f", EMPTY): x.f_empty, ("f", _M): x.f_M, ("w", _M): x.w_M, ("f_w", _M): x.fw_M},
    **{("w", _N): x.w_N, ("f_w", _N): x.fw_N, ("opt_w", _N): x.opt_N},
    **{("f", _Q): x.f_Q, ("w", _Q): x.w_Q, ("f_w", _Q): x.fw_Q},
    **{("f", _FIRST): _FIRST_VALUE, ("f", _OTHERS): x.f_parts - _FIRST_VALUE},
    ("f", _FIRST | _OTHERS): x.f_union,
}
# A claim may test that αq ≥ 1, or compare its rate with 1/2. These say by how much, so that it can.
_SURPLUS, _DISTANCE = Dummy(nonnegative=True), Dummy(positive=True)
# A mean at the p that a theorem chooses.
_AT = sympy.Function("at")


def _quantity(name: str, S: Iterable[object]) -> Expr:
    return _MEANINGS[name, frozenset(S)]


# Any, as it only stands in for an `Outcome`.
_RUN: Any = SimpleNamespace(
    M=_M, N=_N, **{name: partial(_quantity, name) for name in ("f", "w", "f_w", "opt_w")}
)


class _Symbols(Model):
    """One run stands for all. A linear relation in each run holds for the means too."""

    def __init__(self, monotone: bool, p: Expr, rate: Expr) -> None:
        vars(self).update(monotone=monotone, p=p, sample_rate=rate, E=EMPTY, histories=[])
        vars(self).update(opt=x.opt, f=partial(_quantity, "f"), subsets=(_Q, _FIRST, _OTHERS))

    def f_w(self, w: Sequence[Expr], S: Subset) -> Expr:
        return _quantity("f_w", S)

    def mean(self, g: Callable[[Any], Expr]) -> Expr:
        return g(_RUN)

    def each_outcome(self) -> list[Any]:
        return [_RUN]

    def each_weights(self, signed: bool) -> list[Sequence[Expr]]:
        return [()]


class _Linear:
    """Every Linear of a class. It has a q or a k only if the class speaks of one."""

    def __init__(self, promises: set[str]) -> None:
        self.α, self.k = alpha, k if "K_SETS" in promises else 1
        self.q = (1 + _SURPLUS) / alpha if promises & {"RARE", "ANY_Q"} else 1

    def least(self, g: Callable[[Any, Subset], Expr], p: Expr | None = None) -> Expr:
        return g(_RUN, _Q) if p is None else _AT(g(_RUN, _Q), p)

    def online_value(self, p: Expr | None = None) -> Expr:
        return self.least(lambda o, Q: o.f(Q), p)

    def most_excess(self) -> Expr:
        return x.w_Q - x.fw_Q


def _linears(_: object, among: object) -> list[_Linear]:
    promises = getattr(among, "promises", None)
    return [_Linear({promise.name for promise in promises} if promises else {"ANY_Q"})]


# The functions of the claims that need an instance, and what they mean here.
_ON_SYMBOLS: dict[str, Callable[..., object]] = {
    "worst_linears": _linears,
    "each_rate": lambda case: [case],
    "each_rate_beside_p": lambda case: [case],
    "at_rate": lambda case, rate: case_of(_Symbols(False, p, rate)),
    "is_at_least": lambda *premise: True,
    "if_laminar": lambda case: [case],
    "simulated_mean": lambda case, linear, g: g(_RUN, _Q),
}


def _on_symbols(check: Any) -> Callable[..., object]:
    """A copy of the function, in a copy of its package in which those have their meaning here."""
    package, modules = check.__globals__["__package__"], dict[str, dict[str, object]]()

    def rebound(value: object) -> object:
        if not isinstance(value, FunctionType):
            return value
        home = value.__globals__
        if value.__name__ in _ON_SYMBOLS or home.get("__package__") != package:
            return _ON_SYMBOLS.get(value.__name__, value)
        if home["__name__"] not in modules:
            module = modules[home["__name__"]] = dict(home)
            module.update({name: rebound(member) for name, member in home.items()})
        defaults = tuple(map(rebound, value.__defaults__ or ()))
        module = modules[home["__name__"]]
        copy = FunctionType(value.__code__, module, None, defaults, value.__closure__)
        copy.__kwdefaults__ = value.__kwdefaults__
        return copy

    return rebound(check)  # type: ignore[return-value]


@contextmanager
def _with_e() -> Iterator[None]:
    converter[Exact] = lambda number: sympy.sympify(repr(number))
    try:
        yield
    finally:
        del converter[Exact]


@cache
def _gaps(id: str, side: int) -> list[tuple[Expr, bool]]:
    """For each relation of the claim: its left side less its right, and whether they are equal."""
    part, rate = claims()[id].parts[0], HALF + side * _DISTANCE if side else HALF
    case = case_of(_Symbols(part.monotone, rate if side and part.monotone else p, rate))
    back = {_SURPLUS: alpha * q - 1, _DISTANCE: side * ((p if part.monotone else x.r) - HALF)}
    # These relations on symbols are no part of a check that asks for a derivation.
    with _with_e(), relations_made():
        said = relations_of(_on_symbols(part.check)(case, **part.options))
        return [(sympy.S(y.lhs - y.rhs).xreplace(back), y.relation == "==") for y in said]


def stated(id: str, left: Symbol, *beside: Symbol, side: int = 0) -> Rel:
    """The claim's first relation that has these symbols, with the quantity `left` on its left.

    With a `side`, it is read for any sample rate below (−1) or above (1) one half.
    """
    for gap, equal in _gaps(id, side):
        if all(map(gap.has, (left, *beside))) and not gap.has(Dummy, _AT):
            return _solved(id, gap, equal, left)
    raise LookupError(f"{id} states no relation between {left} and {beside}")


def bounds_stated(id: str) -> list[Rel]:
    """The relations of a lemma that tie quantities together.

    Each bounds its first quantity, in the order of `QUANTITIES`, by the later ones.
    """
    bounds: dict[Symbol, Rel] = {}
    for gap, equal in _gaps(id, 0):
        left, *others = [y for y in QUANTITIES if gap.has(y)] or [None]
        if others and left not in bounds and not gap.has(Dummy, _AT):
            bounds[left] = _solved(id, gap, equal, left)
    if not bounds:
        raise LookupError(f"{id} states no relation between the quantities of the analysis")
    return list(bounds.values())


@cache
def ratios_stated(id: str) -> list[tuple[Expr, Expr]]:
    """For each bound on the output at a p of the theorem's choice: that p, and the ratio."""
    found = []
    for gap, equal in _gaps(id, 0):
        for value in (y for y in gap.atoms(_AT) if y.args[0] == x.f_Q):
            bound = _solved(id, gap.xreplace({value: x.f_Q}), equal, x.f_Q).rhs
            found.append((sympy.factor(value.args[1]), sympy.factor(x.opt / bound)))
    return found


def _solved(id: str, gap: Expr, equal: bool, left: Symbol) -> Rel:
    factors = {y: sympy.diff(gap, y) for y in QUANTITIES if gap.has(y)}
    linear = not any(c.has(*QUANTITIES) for c in factors.values())
    divisor = factors.pop(left)
    if not linear or gap.subs(dict.fromkeys(QUANTITIES, 0)) != 0:
        raise ValueError(f"{id} is not linear in the quantities, so it says nothing of their means")
    positive = divisor.xreplace({alpha: Dummy(positive=True)}).is_positive
    if not (positive or (equal and divisor == -1)):
        raise ValueError(f"{id} does not bound {left} from below")
    right = sympy.Add(*(sympy.factor(-c / divisor) * y for y, c in factors.items()))
    return (Eq if equal else Ge)(left, right)
