"""From one function to the worst one on which Simulated takes the same steps.

The linear program is solved in floats. Its answer is rounded, and kept only if it is then exactly
non-negative and submodular.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from ...arithmetic.lp import add_rows, new_highs
from ...instances.counted import Counted, Counts, edges, flaw, more, squares
from ...laws.counted import Combination, CountedLaws, Quantity
from ...laws.walk import merged
from ..ratio import Ratio, Side

_MAX_DENOMINATOR = 10**5


def descend(ratio: Ratio, laws: CountedLaws, optima: Iterable[Counts] = ()) -> Counted | None:
    """The instance of the laws only chooses the steps, so its f need not be submodular.

    Besides its own optimum, each of the independent `optima` is tried in that role.
    """
    start, terms = laws.instance, {q: laws.combination(q) for q in (*ratio.lhs, *ratio.rhs)}
    choices = [terms]
    if Quantity.OPT in ratio.rhs:
        choices += [terms | {Quantity.OPT: {c: 1}} for c in optima if c not in terms[Quantity.OPT]]
    rows = [*_cone(start.sizes, ratio.monotone), *_same_steps(laws)]
    units = [_summed(ratio.rhs, choice) for choice in choices]
    point = _minimiser(list(start.value), _summed(ratio.lhs, terms), units, rows)
    if point is None:
        return None
    corner = replace(start, values=_whole(point))
    wrong = flaw(corner.sizes, corner.value) or (ratio.monotone and not corner.monotone)
    return None if wrong else corner


def _summed(side: Side, terms: Mapping[Quantity, Combination]) -> Combination:
    return merged((c, float(factor) * x) for q, factor in side.items() for c, x in terms[q].items())


def _cone(sizes: Counts, monotone: bool) -> Iterator[Combination]:
    for A, B, low, high in squares(sizes):
        yield {A: 2, low: -1, high: -1} if A == B else {A: 1, B: 1, low: -1, high: -1}
    if monotone:
        yield from ({high: 1, low: -1} for low, high in edges(sizes) if high == sizes)


def _same_steps(laws: CountedLaws) -> Iterator[Combination]:
    """An element that does not fit is dropped whatever its gain."""
    for (m, waiting), (i, chances) in laws.turns.items():
        rivals = [more(m, j) for j in waiting if laws.instance.fits(more(m, j))]
        if (chosen := more(m, i)) in rivals:
            winner = chosen if any(chances) else m
            yield from ({winner: 1, other: -1} for other in (m, *rivals) if other != winner)


def _minimiser(
    cells: Sequence[Counts],
    cost: Combination,
    units: Sequence[Combination],
    rows: Sequence[Combination],
) -> list[float] | None:
    """The values of least cost with one of the units at 1, and all rows and values at least 0."""
    import highspy

    solver, n, infinity = new_highs(), len(cells), highspy.kHighsInf
    column = {c: j for j, c in enumerate(cells)}

    def by_column(row: Combination) -> dict[int, float]:
        return {column[c]: x for c, x in row.items()}

    solver.addCols(n, [cost.get(c, 0) for c in cells], [0] * n, [infinity] * n, 0, [], [], [])
    add_rows(solver, list(map(by_column, rows)))
    least, point = math.inf, None
    for unit in units:
        add_rows(solver, [by_column(unit)], [1], [1])
        solver.run()
        solved = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
        if solved and (value := solver.getObjectiveValue()) < least - 1e-9:
            least, point = value, list(solver.getSolution().col_value)
        solver.deleteRows(1, [len(rows)])
    return point


def _whole(point: Sequence[float]) -> tuple[int, ...]:
    top = max(point)
    exact = {x: Fraction(x / top).limit_denominator(_MAX_DENOMINATOR) for x in set(point)}
    scale = math.lcm(*(x.denominator for x in exact.values()))
    return tuple(int(scale * exact[x]) for x in point)
