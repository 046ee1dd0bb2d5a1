"""The lemmas of the chain: as their claims state them, or with other factors."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import sympy
from sympy import Expr, Ge, Le, Rel

from . import symbols as x
from .claims import claims
from .reading import bounds_stated, stated


class Lemma(NamedTuple):
    """A relation with one quantity alone on its left, and where the paper has it."""

    source: str
    relation: Rel
    #: The claim that it was read from, if any.
    id: str | None = None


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
        return [self._lemma(id, relation) for id in ids for relation in bounds_stated(id)]

    def _lemma(self, id: str, relation: Rel) -> Lemma:
        kind, supposed, (left, right) = claims()[id].kind, dict(self.supposed), relation.args
        main = next(filter(right.has, x.QUANTITIES))
        if self.sharp and left == x.f_M:
            claim, title = self.named(kind, id)
            monotone = claims()[id].parts[0].monotone
            return Lemma(title, stated(claim, left, main, side=int(monotone)))
        # The long factor of the lemmas on first fit is called 1 − λ.
        factor = supposed.get(id, 1 - x.loss if (left, main) == (x.w_Q, x.w_N) else None)
        if factor is not None:
            relation = relation.func(left, factor * main + right.subs(main, 0))
        return Lemma(f"{kind} {id}" + ", as supposed" * (id in supposed), relation, id)


PRINTED = Lemmas()
SHARP = Lemmas(sharp=True)
