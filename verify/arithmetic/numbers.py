"""Exact numbers: rational functions of p and 1/e."""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from typing import Any, NoReturn, TypeAlias, TypeGuard

from flint import arb, ctx, fmpq

from smsp_ref import InverseE

from .memo import remembered
from .polynomials import (
    ONE,
    RING,
    Ball,
    Polynomial,
    ball_around,
    by_powers,
    has_root,
    negative_near,
    sign_of,
)
from .rationals import Rational
from .refusals import asked_by_an_engine, refuse


class Exact:
    """A quotient of polynomials in p and 1/e, in lowest terms.

    It has no value at the roots of `holes`, where it was divided by zero on its way, even if that
    factor has cancelled since. A comparison is answered only if all p in (0, 1) agree on it.
    """

    __slots__ = ("bottom", "holes", "top")

    def __init__(self, top: Polynomial, bottom: Polynomial = ONE, holes: Polynomial = ONE) -> None:
        if bottom is not ONE:
            if bottom.is_zero():
                raise ZeroDivisionError("division by an exact zero")
            common = top.gcd(bottom) * bottom.leading_coefficient()
            top, bottom = top / common, bottom / common
        self.top, self.bottom = top, ONE if bottom is ONE or bottom.is_one() else bottom
        self.holes = holes

    @remembered
    def __add__(self, other: Number) -> Exact:
        if type(other) is Exact and self.bottom is other.bottom is self.holes is other.holes is ONE:
            return _in_lowest_terms(self.top + other.top, ONE, ONE)
        if type(other) is int and not other:  # Every sum starts so.
            return self
        if (b := _lift(other)) is None:
            return NotImplemented
        holes = self.holes if b.holes is ONE else _union(self.holes, b.holes)
        if self.bottom is b.bottom or (self.bottom is not ONE and self.bottom == b.bottom):
            return Exact(self.top + b.top, self.bottom, holes)
        top = self.top * b.bottom + b.top * self.bottom
        if self.bottom is ONE or b.bottom is ONE:
            return _in_lowest_terms(top, self.bottom * b.bottom, holes)
        return Exact(top, self.bottom * b.bottom, holes)

    @remembered
    def __mul__(self, other: Number) -> Exact:
        if type(other) is Exact and self.bottom is other.bottom is self.holes is other.holes is ONE:
            return _in_lowest_terms(self.top * other.top, ONE, ONE)
        if type(other) is int and other:
            return _in_lowest_terms(self.top * other, self.bottom, self.holes)
        if (b := _lift(other)) is None:
            return NotImplemented
        if type(other) is Fraction and other:
            return _in_lowest_terms(self.top * b.top, self.bottom, self.holes)
        holes = self.holes if b.holes is ONE else _union(self.holes, b.holes)
        bottom = ONE if self.bottom is b.bottom is ONE else self.bottom * b.bottom
        return Exact(self.top * b.top, bottom, holes)

    __radd__, __rmul__ = __add__, __mul__

    @remembered
    def __neg__(self) -> Exact:
        return _in_lowest_terms(-self.top, self.bottom, self.holes)

    def __abs__(self) -> Exact:
        return -self if self < 0 else self

    def __sub__(self, other: Number) -> Exact:
        return self + -other

    def __rsub__(self, other: Number) -> Exact:
        return -self + other

    @remembered
    def __truediv__(self, other: Number) -> Exact:
        if (type(other) is int or type(other) is Fraction) and other:
            return self * Fraction(other.denominator, other.numerator)
        return self * exact(other) ** -1

    def __rtruediv__(self, other: Number) -> Exact:
        return other * self**-1

    @remembered
    def __pow__(self, k: int) -> Exact:
        if k >= 0:
            bottom = ONE if self.bottom is ONE or not k else self.bottom**k
            return _in_lowest_terms(self.top**k, bottom, self.holes)
        holes = _union(self.holes, self.top) if has_root(self.top) else self.holes
        return Exact(self.bottom**-k, self.top**-k, holes)

    def _sign_in(self, *wanted: int) -> bool:
        if not has_p(self):
            return sign(self) in wanted
        product = self.top * self.bottom
        signs = {sign for sign in (1, -1) if negative_near(-sign * product) is not None}
        answers = {sign in wanted for sign in signs | ({0} if has_root(self.top) else set())}
        if len(answers) > 1 or self.holes is not ONE:
            self._is_no_number("so a comparison with it has no one answer")
        return answers.pop()

    def _is_no_number(self, consequence: str) -> NoReturn:
        refuse(
            f"{self} depends on p, {consequence}; compare with at_least or equal, "
            "narrow p with p_in, or fix it with case.at"
        )

    def __eq__(self, other: object) -> bool:
        if (b := _lift(other)) is None:
            return NotImplemented
        return identical(self, b) or (self - b)._sign_in(0)

    def __hash__(self) -> int:
        if has_p(self) and not asked_by_an_engine():
            self._is_no_number("so it cannot be looked up in a set or a dict")
        return self._hash()

    @remembered
    def _hash(self) -> int:
        value = plain(self)
        return hash((str(self.top), str(self.bottom), str(self.holes)) if value is self else value)

    def __bool__(self) -> bool:
        return self._sign_in(-1, 1)

    def __lt__(self, other: Number) -> bool:
        return (self - other)._sign_in(-1)

    def __le__(self, other: Number) -> bool:
        return (self - other)._sign_in(-1, 0)

    def __gt__(self, other: Number) -> bool:
        return (self - other)._sign_in(1)

    def __ge__(self, other: Number) -> bool:
        return (self - other)._sign_in(0, 1)

    @remembered
    def __float__(self) -> float:
        with ctx.workprec(256):
            return float(enclosure(self))

    def __repr__(self) -> str:
        """Text that SymPy reads."""
        if self.bottom == RING.gen(1) ** (shift := int(self.bottom.degrees()[1])):
            return _text(self.top, shift)
        top, bottom = _text(self.top), _text(self.bottom)
        return f"({top})/({bottom})"

    def __reduce__(self) -> tuple[Callable[..., Exact], tuple[object, ...]]:
        return _from_terms, tuple(x.to_dict() for x in (self.top, self.bottom, self.holes))


Number: TypeAlias = int | Fraction | Exact
#: A number that `/` keeps exact, such as p or α.
Quotient: TypeAlias = Fraction | Exact
P = Exact(RING.gen(0))
INVERSE_E = Exact(RING.gen(1))


def _in_lowest_terms(top: Polynomial, bottom: Polynomial, holes: Polynomial) -> Exact:
    """Where nothing can cancel, this spares the search for a common factor."""
    value = object.__new__(Exact)
    value.top, value.bottom, value.holes = top, bottom, holes
    return value


def _from_terms(*terms: object) -> Exact:
    return Exact(*(ONE if x.is_one() else x for x in map(RING.from_dict, terms)))


def _union(a: Polynomial, b: Polynomial) -> Polynomial:
    """A polynomial with the roots of both."""
    return b if b.is_zero() else a * b / a.gcd(b)


def to_fmpq(value: Rational) -> fmpq:
    return fmpq(value.numerator, value.denominator)


def to_fraction(value: fmpq) -> Rational:
    """A flint rational as a Python one."""
    return int(value.p) if value.q == 1 else Fraction(int(value.p), int(value.q))


@lru_cache(maxsize=4096)
def _constant(numerator: int, denominator: int) -> Exact:
    # Two ints, as a Fraction is slow to hash.
    return Exact(RING.constant(fmpq(numerator, denominator)))


def _lift(value: Any) -> Exact | None:
    kind = type(value)
    if kind is Exact:
        lifted: Exact = value
        return lifted
    if kind is int or kind is Fraction:
        return _constant(value.numerator, value.denominator)
    if kind is InverseE:
        return exact(value.constant + value.coefficient * INVERSE_E)
    if issubclass(kind, numbers.Rational):
        return _constant(int(value.numerator), int(value.denominator))
    if issubclass(kind, numbers.Number):
        refuse(f"the float {value} is not exact; write a Fraction instead")
    return None


def exact(value: object) -> Exact:
    lifted = _lift(value)
    if lifted is None:
        raise TypeError(f"{value!r} is not an exact number")
    return lifted


def plain(value: Number) -> Number:
    """An int or Fraction where the value is rational; else the value itself."""
    if type(value) is Exact and value.bottom is value.holes is ONE and value.top.is_constant():
        return 0 if value.top.is_zero() else to_fraction(value.top.leading_coefficient())
    return value


def identical(a: Number, b: Number) -> bool:
    """Whether they are the same function of p. `==` asks instead how they compare at each p."""
    if type(a) is not Exact and type(b) is not Exact:
        return bool(a == b)
    a, b = exact(a), exact(b)
    return a.top == b.top and a.bottom == b.bottom and a.holes is b.holes is ONE


def has_p(value: object) -> TypeGuard[Exact]:
    return type(value) is Exact and _mentions_p(value)


@remembered
def _mentions_p(value: Exact) -> bool:
    return bool(
        value.holes is not ONE
        or value.top.degrees()[0] > 0
        or (value.bottom is not ONE and value.bottom.degrees()[0] > 0)
    )


def coefficients(polynomial: Polynomial) -> list[Number]:
    """The coefficients of 1, p, p², …; each is rational, or a polynomial in 1/e."""
    return [plain(Exact(c)) for c in by_powers(polynomial)]


def at(value: Number, p: Number) -> Number:
    """The value with a number, or another expression in p, in place of p."""
    return _at(value, p) if has_p(value) else plain(value)


@remembered
def _at(value: Exact, p: Number) -> Number:
    if type(p) is int or type(p) is Fraction:
        if value.holes is ONE and value.top.degrees()[1] <= 0 == value.bottom.degrees()[1]:
            return to_fraction(value.top(q := to_fmpq(p), q) / value.bottom(q, q))
        point = {"p": to_fmpq(p)}
        if value.holes is not ONE and value.holes.subs(point).is_zero():
            raise ZeroDivisionError(f"{value} has no value at p = {p}")
        return plain(Exact(value.top.subs(point), value.bottom.subs(point)))

    def horner(polynomial: Polynomial) -> Exact:
        total = exact(0)
        for c in reversed(coefficients(polynomial)):
            total = total * p + c
        return total

    return plain(horner(value.top * value.holes) / horner(value.bottom * value.holes))


def enclosure(value: Number | InverseE, p: Ball = None) -> Ball:
    """A rigorous interval around the value, at flint's working precision."""
    if type(value) is not Exact:
        value = exact(value)
    if p is None and has_p(value):
        value._is_no_number("so it is not one number")
    p = arb(1) if p is None else p
    return ball_around(value.top, p) / ball_around(value.bottom, p)


def sign(value: Number) -> int:
    """−1, 0 or 1, for a value without p."""
    if type(value) is not Exact:
        return int(value > 0) - int(value < 0)
    if has_p(value):
        value._is_no_number("so it has no one sign")
    return sign_of(value.top) * sign_of(value.bottom)


def ratio(a: Number, b: Number) -> Number:
    """a/b, exactly, even for two ints."""
    return plain(exact(a) / b)


def approximate(value: Number) -> float | None:
    """The nearest float, for display; None if the value depends on p or is too large."""
    try:
        result = None if has_p(value) else float(value)
    except OverflowError:
        return None
    return result if result is not None and math.isfinite(result) else None


def _text(polynomial: Polynomial, shift: int = 0) -> str:
    """The polynomial times e^shift."""
    terms = []
    for (i, j), c in sorted(polynomial.terms(), key=lambda term: term[0]):
        factors = [f"p**{i}" if i > 1 else "p"] * (i > 0) + [f"exp({shift - j})"] * (j != shift)
        factors = [str(abs(c.p))] * (abs(c.p) != 1 or not factors) + factors
        terms.append(("- " if c < 0 else "+ ") + "*".join(factors) + f"/{c.q}" * (c.q != 1))
    text = " ".join(terms) or "+ 0"
    return text[2:] if text[0] == "+" else "-" + text[2:]


E = 1 / INVERSE_E
