"""The exact least lhs/rhs on n elements, with no solver.

The cone of all f is cut into cells on which the real code makes the same comparisons. On a cell,
lhs − c · rhs is concave, so the worst f is one of the cell's extreme rays.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import pairwise
from typing import Any, NoReturn

import numpy as np

from smsp_ref import TieOrder
from smsp_ref.oracles import Element, Value

from ...arithmetic.deadline import UndecidedError
from ...evidence.all_functions.forms import (
    ZERO,
    Terms,
    plus,
    primitive,
    sign_oracle,
    symbolic_function,
    symbolic_names,
    terms_of,
)
from ...evidence.all_functions.symbolic import SymbolicModel
from ...instances.instance import Instance
from ...instances.matroids import Ranks
from ...instances.presentations import rank_matroid
from ...laws.walk import Trail
from ..ratio import Ratio
from .descent import Descent
from .rays import Cone, all_functions


class _SplitError(Exception):
    """The form takes both signs on the cell."""

    def __init__(self, form: Terms) -> None:
        self.form = form


class _Cell(TieOrder):
    """Answers as the inside of a cone does, which has no ties.

    An instance with ties is a limit of such points: add a tiny modular term in the tie order.
    """

    def __init__(self, cone: Cone) -> None:
        self.cone = cone
        self._signs: dict[Terms, int] = {}

    def sign_in(self, terms: Terms, signs: frozenset[int]) -> bool:
        if terms not in self._signs:
            values = self.cone.values(primitive(terms))
            if values.min() < 0 < values.max():
                raise _SplitError(terms)
            self._signs[terms] = 1 if values.max() > 0 else -1
        return self._signs[terms] in signs

    def priority(self, u: Element) -> NoReturn:
        raise TypeError("ties are broken only through TieOrder.best")

    def best(self, values: Mapping[Element, Value]) -> Element:
        # Elements of negative gain are refused in any order, so their order cuts no cell.
        wanted = [u for u, gain in values.items() if gain >= 0]
        return max(wanted, key=values.__getitem__) if wanted else min(values)

    def on_rays(self, form: Terms, minima: Mapping[str, tuple[Terms, ...]]) -> Any:
        """A positive multiple of the form on each ray, once it is concave on the cell."""
        whole = primitive(form)
        kind = np.int64 if all(abs(c) < 2**30 for _, c in whole) else object
        total = np.zeros(len(self.cone.rays), kind)
        for name, c in sorted(whole):
            options = minima.get(name, [frozenset([(name, 1)])])
            values = np.array(list(map(self.cone.values, options)))
            least, inside = values.min(axis=0), values.sum(axis=1).argmin()
            if c < 0 and (values[inside] > least).any():
                rival = (values < values[inside]).any(axis=1).argmax()
                raise _SplitError(plus(options[inside], options[rival], -1))
            total += c * least.astype(kind)
        return total


class Cells:
    """The f whose single elements fall in value. With all labelled matroids, that is every case."""

    def __init__(self, ratio: Ratio, n: int) -> None:
        self._ratio, self._n = ratio, n
        cone, f = all_functions(n, ratio.monotone), symbolic_function("f", n)
        for a, b in pairwise(f[frozenset([u])] for u in range(n)):
            cone = cone.where_at_least_0((a - b).terms)
        self._cells = [_Cell(cone)]

    def below(self, ranks: Ranks, c: Fraction) -> Iterator[Descent]:
        """Ever lower values of lhs/rhs under c on this matroid, ending with the least."""
        waiting, self._cells = self._cells, []
        while waiting:
            cell = waiting.pop()
            try:
                while lower := self._lower(cell, ranks, c):
                    c = lower.constant
                    yield lower
                self._cells.append(cell)
            except _SplitError as split:
                sides = (split.form, plus(ZERO, split.form, -1))
                waiting += [_Cell(cell.cone.where_at_least_0(side)) for side in sides]

    def _lower(self, cell: _Cell, ranks: Ranks, c: Fraction) -> Descent | None:
        model = SymbolicModel(self._n, self._ratio.monotone, Trail(), symmetric=False)
        model.independent, model.ties, model.p = rank_matroid(ranks), cell, self._ratio.p
        sign_oracle.set(cell.sign_in)
        lhs, rhs = self._ratio.sides(model)
        gaps = cell.on_rays(terms_of(lhs - c * rhs), model.path.minima)
        rays = cell.cone.rays
        if gaps.min() >= 0:
            return None
        corner, inside = (tuple(x.tolist()) for x in (rays[gaps.argmin()], rays.sum(axis=0)))
        point = dict(zip(symbolic_names(self._n), corner, strict=True))
        for name, options in model.path.minima.items():
            point[name] = min(sum(k * point[x] for x, k in option) for option in options)
        top, bottom = (sum(k * point[x] for x, k in terms_of(side)) for side in (lhs, rhs))
        if bottom <= 0:
            raise UndecidedError("the left side is negative where the right side is 0")
        return Descent(Fraction(top, bottom), Instance(ranks, inside), Instance(ranks, corner))
