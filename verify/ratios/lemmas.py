"""The lemmas of the chain: as their claims state them, or with other factors."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import sympy
from sympy import Expr, Ge, Le, Rel, Symbol

from . import symbols as x
from .reading import stated


class Lemma(NamedTuple):
    """A relation with one quantity alone on its left, and where the paper has it."""

    source: str
    relation: Rel


# id → its kind, the quantities that it bounds, and the quantity of its main term
CHAIN: dict[str, tuple[str, list[Symbol], Symbol]] = {
    "2.1": ("Property", [x.f_Q], x.fw_Q),
    "4.1": ("Lemma", [x.w_M, x.fw_M], x.f_M),
    "4.4": ("Corollary", [x.f_M], x.opt),
    "4.5": ("Lemma", [x.w_N], x.w_M),
    "4.6": ("Lemma", [x.fw_N], x.fw_M),
    "4.7": ("Observation", [x.w_Q], x.opt_N),
    "4.8": ("Lemma", [x.opt_N], x.w_M),
    "4.15": ("Lemma", [x.f_parts], x.f_union),
    "A.1": ("Lemma", [x.f_M], x.opt),
    "A.2": ("Lemma", [x.w_N], x.w_M),
    "A.3": ("Lemma", [x.fw_N], x.fw_M),
    "A.4": ("Lemma", [x.opt_N], x.w_M),
    "B.5": ("Lemma", [x.w_Q], x.w_N),
    "B.7": ("Lemma", [x.w_Q], x.w_N),
}
NON_NEGATIVE = Lemma("f is non-negative", Ge(x.f_empty, 0))


def excess_bound() -> Rel:
    """The premise of 4.10 and A.6, as Corollary 4.13 supplies it."""
    bound = x.w_Q - stated("4.13", x.fw_Q, x.w_Q).rhs
    return Le(x.w_Q - x.fw_Q, sympy.factor(bound))


@dataclass(frozen=True)
class Lemmas:
    """What a derivation starts from. `supposed` pairs an id with a factor for the printed one.

    With `sharp`, this project's bounds on E f(M) stand for 4.4, and for A.1 at p ≥ 1/2.
    """

    supposed: tuple[tuple[str, Expr], ...] = ()
    sharp: bool = False

    def named(self, kind: str, id: str) -> tuple[str, str]:
        """The id and the title of a statement that follows from these."""
        return id + "/sharp" * self.sharp, f"{kind} {id}" + ", sharp" * self.sharp

    @property
    def hypothetical(self) -> bool:
        return bool(self.supposed)

    def of(self, *ids: str) -> list[Lemma]:
        return [self._lemma(id, left) for id in ids for left in CHAIN[id][1]]

    def _lemma(self, id: str, left: Symbol) -> Lemma:
        (kind, _, main), supposed = CHAIN[id], dict(self.supposed)
        if self.sharp and id in ("4.4", "A.1"):
            claim, title = self.named(kind, id)
            return Lemma(title, stated(claim, left, main, side=int(id == "A.1")))
        relation = stated(id, left, main)
        # The long factor of B.5 and B.7 is called 1 − λ.
        factor = supposed.get(id, 1 - x.loss if id.startswith("B") else None)
        if factor is not None:
            relation = relation.func(left, factor * main + relation.rhs.subs(main, 0))
        return Lemma(f"{kind} {id}" + ", as supposed" * (id in supposed), relation)


PRINTED = Lemmas()
SHARP = Lemmas(sharp=True)
