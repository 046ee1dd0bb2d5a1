"""A derivation is a list of steps, each a small implication that Z3 can decide."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

import sympy
from sympy import Expr, Ge, Le, Rational, Rel, Symbol

from ..arithmetic.deadline import UndecidedError
from ..evidence.all_parameters.algebra import breaking_values
from .constants import ends
from .lemmas import Lemma
from .symbols import QUANTITIES


class Step(NamedTuple):
    """`conclusion` follows from `premises`. `lemma` is the one worth showing beside the reason."""

    reason: str
    premises: tuple[Rel, ...]
    conclusion: Rel
    lemma: Rel | None = None
    #: What the step multiplies an inequality by.
    multiplier: Expr | None = None

    def proved(self) -> bool:
        return self.counterexample() is None

    @lru_cache(maxsize=1024)  # noqa: B019 (a step is a small value, and theorems share steps)
    def counterexample(self) -> dict[Symbol, Expr] | None:
        relations = (*self.premises, self.conclusion)
        unknowns, ranges = _as_unknowns(relations)
        *premises, conclusion = (x.xreplace(unknowns) for x in relations)
        found = breaking_values([*ranges, *premises], conclusion)
        if found is None:
            return None
        values = {x: found[x.name] for relation in relations for x in relation.free_symbols}
        # Z3 knows of no identity between the constants, so a miss by a hair may be none.
        if unknowns and abs((self.conclusion.lhs - self.conclusion.rhs).subs(values)) < 1e-20:
            raise UndecidedError(f"intervals cannot decide the step {self.reason!r}")
        return values


def _as_unknowns(relations: Sequence[Rel]) -> tuple[dict[Expr, Expr], list[Rel]]:
    """Z3 has no e and no log. It proves a step for every number in a narrow interval instead."""
    atoms = set().union(
        *(x.atoms(type(sympy.E), sympy.exp, sympy.log, sympy.Pow) for x in relations)
    )
    unknowns, ranges = {}, {}
    for atom in sorted((x for x in atoms if x.is_number), key=str):
        base, power = atom.as_base_exp()
        if power.q > 2 or base is sympy.E or base.func is sympy.log:
            constant, power = (atom, 1) if power.q > 2 else (base, power)
            unknown, (low, high) = Symbol(str(constant), real=True), ends(constant, 128)
            unknowns[atom] = unknown**power
            ranges[unknown] = Ge(unknown, Rational(low)), Le(unknown, Rational(high))
    return unknowns, [end for both in ranges.values() for end in both]


def collected(expression: Expr) -> Expr:
    """A sum over the quantities, each with its coefficient in factored form."""
    used = (x for x in QUANTITIES if expression.has(x))
    return sympy.Add(*(sympy.factor(sympy.diff(expression, x)) * x for x in used))


@dataclass
class Derivation:
    """`head ≥ bound` after the steps so far, wherever the parameters meet `domain`."""

    id: str
    title: str
    domain: Sequence[Rel]
    head: Expr = None
    bound: Expr = None
    steps: list[Step] = field(default_factory=list)
    results: dict[str, Expr] = field(default_factory=dict)
    #: The part of f(OPT) that the output is worth, before p is chosen.
    share: Expr = None
    #: Words, and a formula that ends them. Z3 has no part in these.
    remarks: list[tuple[str, Rel | None]] = field(default_factory=list)
    #: The ids of the lemmas that its own steps apply.
    cites: list[str] = field(default_factory=list)

    def conclude(
        self,
        reason: str,
        premises: Sequence[Rel],
        conclusion: Rel,
        lemma: Rel | None = None,
        multiplier: Expr | None = None,
    ) -> None:
        used = set().union(*(x.free_symbols for x in (*premises, conclusion)))
        known = (*self.domain, *(Ge(x, 0) for x in QUANTITIES if x in used), *premises)
        self.steps.append(Step(reason, known, conclusion, lemma, multiplier))

    def start(self, lemma: Lemma, head: Expr) -> None:
        """Solve the lemma, which is linear, for `head`."""
        gap = lemma.relation.lhs - lemma.relation.rhs
        self.head, self.bound = head, collected(head - gap / sympy.diff(gap, head))
        self.conclude(lemma.source, [lemma.relation], Ge(head, self.bound), lemma.relation)

    def apply(self, lemma: Lemma) -> None:
        """Put the lemma's right side in place of its left. Z3 checks that the sign allows it."""
        left, right = lemma.relation.args
        self._advance(lemma, self.head, self.bound.subs(left, right), sympy.diff(self.bound, left))

    def lift(self, lemma: Lemma) -> None:
        """Move on to the lemma's left side, which its right side ties to the current head."""
        left, right = lemma.relation.args
        self._advance(lemma, left, right.subs(self.head, self.bound), sympy.diff(right, self.head))

    def _advance(self, lemma: Lemma, head: Expr, bound: Expr, multiplier: Expr) -> None:
        premises = [lemma.relation, Ge(self.head, self.bound)]
        self.cites += [lemma.id] if lemma.id else []
        self.head, self.bound = head, collected(bound)
        self.conclude(lemma.source, premises, Ge(head, self.bound), lemma.relation, multiplier)
