"""Formulas as text, and the exact numbers that involve e."""

from __future__ import annotations

import math
import operator
from fractions import Fraction
from functools import partial
from random import Random

from flint import arb, ctx

from smsp_ref import InverseE
from smsp_ref.formula import FLOATS, Arithmetic, evaluate
from smsp_ref.inverse_e import ceil_over_e

from ..arithmetic.numbers import enclosure
from ..language.claim import Fact, Twin
from .facts import Facts, code_claim, listed, refuses, same, sampled
from .size_ladder import Inputs

# Stand-ins that keep a formula rational, and cannot be taken for each other.
_RATIONALS = Arithmetic(Fraction, Fraction(19, 7), lambda x: 2 * x + 1, lambda x: x / 3)
_OPERATIONS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_LEAVES = {
    **{text: Fraction(text) for text in ("7", "0.1", "9.6", ".5", "3.", "2e3", "1.5E-7", "1e+2")},
    **{text: Fraction(text) for text in ("0.123456789012345678901", str(2**70 + 1))},
    **{"e": _RATIONALS.e, "E": _RATIONALS.e, "k": Fraction(3), "rank": Fraction(300)},
    **{"sqrt(2)": Fraction(5), "log(2 + k)": Fraction(5, 3), "-k**2": Fraction(-9)},
    **{"2^64": Fraction(2**64), "(1/3)**0": Fraction(1), "1 - 2 - 3*4/5": Fraction(-17, 5)},
}
_UNREADABLE = (
    *("", "1 +", "x", "1 if 1 else 2", "abs(1)", "sqrt(1, 2)", "sqrt(4, x=1)", "'1'", "True", "1j"),
    *("0x10", "1_0", "e.real", "7 % 2", "7 // 2", "~1", "2**0.5", "2**e", "1**65", "(2**2)**2"),
    "1" + "+0" * 100,
)
_UNDEFINED = {
    "zero": ("1/0", "1/(1/0)", "1/(0.3 - 0.1*3)", "1/(sqrt(2)**2 - 2)", "1/(log(e) - 1)"),
    "root": ("sqrt(-1)", "sqrt(-1e-90)", "sqrt(2.718281828459045235 - e)", "0*sqrt(1 - 2)"),
    "log": ("log(0)", "log(-1)", "log(log(1))", "log(1 - sqrt(4)/2)", "log((1 - 2)**3)"),
    "large": ("1e101", "-1e101", "1e-101", "1e1000", "1e60*1e60", "1e-60/1e60", "1.0000000001**64"),
}
_NEARLY_UNDEFINED = (
    *("1e100", "1e-100", "1/(sqrt(2) - 1.41421356237309504)", "sqrt(e - 2.718281828459045235)"),
    *("sqrt(log(2) - 0.693147180559945309)", "sqrt(0.69314718055994531 - log(2))", "sqrt(0)"),
    *("sqrt(1.41421356237309505 - sqrt(2))", "sqrt(2 - sqrt(4))", "sqrt((e - e)**2)"),
    *("sqrt(-2*-3)", "1/log(1/2)"),
    "1" + "+0" * 99 + "0",
)


def _formula(rng: Random, depth: int) -> tuple[str, Fraction]:
    if not depth:
        return rng.choice(list(_LEAVES.items()))
    (a, x), (b, y) = _formula(rng, depth - 1), _formula(rng, rng.randrange(depth))
    sign = rng.choice("+-*/")
    # A quotient by a difference, or a product of many large numbers, may rightly be refused.
    if b not in _LEAVES and sign in "*/":
        sign = "-"
    return f"({a}){sign}({b})", _OPERATIONS[sign](x, y)


def formulas_agree(inputs: Inputs, power: int = 65) -> Facts:
    """A formula has the exact value of its text. One that is unreadable, undefined or huge is
    refused, and one that only comes near that is not."""
    floats = {"e": math.e, "sqrt(2)": math.sqrt(2), "log(3)": math.log(3), "1/3": 1 / 3}
    yield same("a formula in floats", {text: evaluate(text, FLOATS) for text in floats}, floats)
    for text in (*_UNREADABLE, f"1**{power}"):
        yield refuses(f"the formula {text!r}", partial(evaluate, text, _RATIONALS), ValueError)
    for word, texts in _UNDEFINED.items():
        for text in texts:
            call = partial(evaluate, text, _RATIONALS)
            yield refuses(f"the formula {text!r}", call, ValueError, word)
    for k in (3, 10**400):
        call = partial(evaluate, "1/(k - 3)", _RATIONALS, {"k": Fraction(k)}.__getitem__)
        yield refuses(f"1/(k − 3) at k = {k}", call, ValueError)
    tenth = partial(evaluate, "1/(10*k - 1)", FLOATS, {"k": 0.1}.__getitem__)
    yield refuses("1/(10k − 1) at the float k = 0.1", tenth, ValueError, "zero")
    unknown = evaluate("2*k", FLOATS, {"k": math.nan}.__getitem__)
    yield same("whether 2k has no value where k has none", math.isnan(unknown), True)
    for text in _NEARLY_UNDEFINED:
        try:
            evaluate(text, _RATIONALS)
        except ValueError as error:
            yield Fact(f"a formula that has a value is refused: {error}", False)
        yield Fact(f"{text} has a value", True)
    rng = Random(inputs.seed)
    for text, value in [*_LEAVES.items(), *(_formula(rng, 1 + i % 3) for i in range(100))]:
        if len(text) <= 198:
            found = evaluate(f" {text} ", _RATIONALS, _LEAVES.__getitem__)
            yield same(f"{text}, with e = 19/7, sqrt(x) = 2x + 1 and log(x) = x/3,", found, value)


def _convergents() -> list[int]:
    """The n for which n/e comes nearest to a whole number, from the continued fraction of e."""
    numerators = [1, 2]
    for a in (a for k in range(1, 20) for a in (1, 2 * k, 1)):
        numerators.append(a * numerators[-1] + numerators[-2])
    return numerators


def inverse_e_is_exact(inputs: Inputs, bits: int = 1000) -> Facts:
    """⌈n/e⌉ is exact, also where n/e is nearly whole, and the float of a + b/e is right."""
    with ctx.workprec(1000):
        x = 1 / arb.const_e()
        short = (x * 2**bits).mid().floor() / 2**bits
        sizes = [*range(400), *range(1000, 10**5, 997), *_convergents()]
        ceilings = {
            n: int((n * (x if bits == 1000 else short)).ceil().unique_fmpz()) for n in sizes
        }
        numbers = [InverseE(0, 1), InverseE(1, -1), InverseE(Fraction(1, 7), Fraction(-2, 9))]
        errors = {y: abs(enclosure(y) - arb(float(y))) * 10**15 for y in numbers}
    for n, ceiling in ceilings.items():
        yield same(f"⌈{n}/e⌉", ceil_over_e(n), ceiling)
    for y, error in errors.items():
        yield Fact(
            f"the float of {y} is {float(y)}, and must be right to 15 places", bool(error < 1)
        )


CLAIMS = [
    code_claim(
        "formulas",
        Twin("the power 64 is refused too", power=64),
        sampled(formulas_agree, "100 seeded formulas, and a list of faults and near misses"),
    ),
    code_claim(
        "inverse-e",
        Twin("a float for 1/e would do", bits=53),
        listed(inverse_e_is_exact, "each n < 400, 100 more, and 59 convergents of e"),
    ),
]
