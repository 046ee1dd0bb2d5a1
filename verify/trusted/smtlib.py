"""What a solver is asked: formulas as an SMT-LIB script, without quantifiers.

Whatever the chosen logic cannot express becomes an uninterpreted symbol. That only gives the
script more models, so `unsat` stays true of the formulas. All names in a script are generated.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from fractions import Fraction
from functools import cache
from typing import Literal, Protocol, TypeAlias

from .terms import BOOL, ELEMENT, REAL, SET, Term

#: Sets, functions and linear arithmetic; or polynomials over the reals. Each is decidable.
Logic: TypeAlias = Literal["sets", "algebra"]
Dialect: TypeAlias = Literal["arrays", "finite sets"]

_CORE = {"not": "not", "implies": "=>", "=": "=", "if": "ite", ">=": ">=", "+": "+", "-": "-"}
_SETS = {
    SET: ("(Array U Bool)", "(Set U)"),
    "empty": ("((as const (Array U Bool)) false)", "(as set.empty (Set U))"),
    "has": ("(select {0} {1})", "(set.member {1} {0})"),
    "subset": ("(subset {0} {1})", "(set.subset {0} {1})"),
    "with": ("(store {0} {1} true)", "(set.union {0} (set.singleton {1}))"),
    "without": ("(store {0} {1} false)", "(set.minus {0} (set.singleton {1}))"),
    "union": ("(union {0} {1})", "(set.union {0} {1})"),
    "intersection": ("(intersection {0} {1})", "(set.inter {0} {1})"),
    "difference": ("(setminus {0} {1})", "(set.minus {0} {1})"),
}


class Solver(Protocol):
    @property
    def name(self) -> str: ...
    @property
    def dialect(self) -> Dialect: ...

    def answer(self, script: str, logic: Logic) -> str:
        """All that the solver prints, errors included, for the script and one `check-sat`."""


class Script:
    """The text that asserts some formulas, and the name that each of their parts has in it."""

    def __init__(self, formulas: Iterable[Term], logic: Logic, dialect: Dialect) -> None:
        self._algebra = logic == "algebra"
        self._words = {op: both[dialect == "finite sets"] for op, both in _SETS.items()}
        self._lines = [] if self._algebra else ["(declare-sort U 0)"]
        self._symbols: dict[Hashable, str] = {}
        self.names: dict[Term, str] = {}
        for formula in formulas:
            self._lines.append(f"(assert {self._name(formula)})")
        self.text = "\n".join(self._lines)

    def _sort(self, t: Term) -> str:
        return {BOOL: "Bool", REAL: "Real", ELEMENT: "U", SET: self._words[SET]}[str(t.sort)]

    def _name(self, t: Term) -> str:
        if isinstance(x := t.label, Fraction):
            size = f"(/ {abs(x.numerator)}.0 {x.denominator}.0)"
            return size if x >= 0 else f"(- {size})"
        if t not in self.names:
            text = self._expression(t)
            self.names[t] = f"t{len(self.names)}"
            self._lines.append(f"(define-fun {self.names[t]} () {self._sort(t)} {text})")
        return self.names[t]

    def _expression(self, t: Term) -> str:
        if t.op in ("and", "or"):
            unit = "true" if t.op == "and" else "false"
            return f"({t.op} {unit} {unit} {' '.join(map(self._name, t.args))})"
        if self._algebra and any(x.sort not in (BOOL, REAL) for x in t.args):
            return self._symbol(id(t), t, ())
        by_number = t.op == "*" and any(x.op == "number" for x in t.args)
        if t.op in _CORE or by_number or (self._algebra and t.op in ("*", "/")):
            return f"({_CORE.get(t.op, t.op)} {' '.join(map(self._name, t.args))})"
        if t.op in self._words:
            return self._words[t.op].format(*map(self._name, t.args))
        if t.op == "forall" or not t.args:
            return self._symbol(id(t), t, ())
        return self._symbol(*_pattern(t))

    def _symbol(self, key: Hashable, t: Term, args: tuple[Term, ...]) -> str:
        if key not in self._symbols:
            self._symbols[key] = f"s{len(self._symbols)}"
            sorts = " ".join(map(self._sort, args))
            self._lines.append(f"(declare-fun {self._symbols[key]} ({sorts}) {self._sort(t)})")
        symbol = self._symbols[key]
        return f"({symbol} {' '.join(map(self._name, args))})" if args else symbol


@cache
def _pattern(t: Term) -> tuple[Hashable, Term, tuple[Term, ...]]:
    """t as a pattern with holes, and what fills them: its largest parts that a solver can hold.

    So the sums over S of λu. f(M + u) and over T of λu. f(N + u) share one function symbol.
    """
    filling: list[Term] = []

    def shape(x: Term) -> Hashable:
        if x is not t and not x.loose and isinstance(x.sort, str):
            filling.append(x)
            return x.sort
        return (x.op, x.sort, *map(shape, x.args)) if x.args else id(x)

    return shape(t), t, tuple(filling)
