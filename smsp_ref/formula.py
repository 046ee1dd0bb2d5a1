"""Arithmetic written as text, such as `3*sqrt(3)`. The text is parsed, and never executed."""

from __future__ import annotations

import ast
import math
import operator
import re
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

MAX_LENGTH = 200
MAX_POWER = 64
_OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}


class Arithmetic(NamedTuple):
    """The numbers that a formula is evaluated in."""

    rational: Callable[[Fraction], Any]
    e: Any
    sqrt: Callable[[Any], Any]
    log: Callable[[Any], Any]


FLOATS = Arithmetic(float, math.e, math.sqrt, math.log)


def evaluate(
    text: str, arithmetic: Arithmetic, variable: Callable[[str], Any] | None = None
) -> Any:
    """The value of a formula in numbers, + − * /, whole powers, e, sqrt, log and variables."""
    text = text.strip().replace("^", "**")

    def value(node: ast.expr) -> Any:
        match node:
            case ast.Constant():
                digits = ast.get_source_segment(text, node) or ""
                if re.fullmatch(r"(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,2})?", digits):
                    return arithmetic.rational(Fraction(digits))
            case ast.Name("e" | "E"):
                return arithmetic.e
            case ast.Name(name) if variable:
                return variable(name)
            case ast.UnaryOp(ast.USub(), operand):
                return -value(operand)
            case ast.BinOp(base, ast.Pow(), ast.Constant(int(power))):
                if power <= MAX_POWER and "**" not in ast.unparse(base):
                    return value(base) ** power
            case ast.BinOp(left, operation, right) if type(operation) in _OPERATORS:
                return _OPERATORS[type(operation)](value(left), value(right))
            case ast.Call(ast.Name("sqrt" | "log" as name), [argument], []):
                return getattr(arithmetic, name)(value(argument))
        raise ValueError(
            f"cannot read {ast.get_source_segment(text, node)!r} in {text!r}: "
            "use numbers, + - * /, small whole powers, e, sqrt(...) and log(...)"
        )

    if len(text) > MAX_LENGTH:
        raise ValueError(f"a formula may have at most {MAX_LENGTH} characters")
    try:
        return value(ast.parse(text, mode="eval").body)
    except SyntaxError:
        raise ValueError(f"{text!r} is no number or formula") from None
    except ZeroDivisionError:
        raise ValueError(f"{text!r} divides by zero") from None
