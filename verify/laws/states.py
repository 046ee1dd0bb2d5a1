"""E f(M), E w(M) and E w(N) from the states (unprocessed set, M) alone, with no table of f.

Two runs that part at an element differ in M from then on. So the states form a tree, and a walk
through it keeps only sums.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple, NoReturn

from smsp_ref.offline import Place, Scene, StepRule
from smsp_ref.oracles import (
    EMPTY,
    Element,
    IndependenceOracle,
    Subset,
    Value,
    ValueOracle,
    fit_chain,
    gain_chain,
)

from ..arithmetic.numbers import Number, plain
from .walk import Products, law_of, merged

KEYS = ("f(M)", "w(M)", "w(N)")
# With no constraint, the tree has 2^n leaves.
MAX_N = 24
_WEIGHED = {Place.M: "w(M)", Place.N: "w(N)"}


def _refuse(*_: object) -> NoReturn:
    raise TypeError("the step looked beyond the next element, its gain, and whether it fits")


class _Sealed:
    """Stands for M, or the unprocessed set. All that a step can do with it is to add to it."""

    __bool__ = __eq__ = __getattr__ = __call__ = __iter__ = __len__ = __repr__ = _refuse

    def __or__(self, added: Subset) -> tuple[int, Subset]:
        return id(self), frozenset(added)


class _Move(NamedTuple):
    """The law of a step. Each chance is a code of `Products`, or None for 0."""

    weights: list[tuple[str, int, Value]]
    taken: int | None
    left: int | None


def state_means(
    elements: Sequence[Element],
    f: ValueOracle,
    independent: IndependenceOracle,
    rule: StepRule,
    p: Number,
    sample_rate: Number,
) -> dict[str, Number]:
    """The earlier element wins a tie."""
    chances = Products(len(elements))
    sums: dict[str, dict[int, Value]] = {key: defaultdict(int) for key in KEYS}

    @lru_cache(maxsize=2**16)
    def move(u: Element, gain: Value, fits: bool) -> _Move:
        """The real step, in a scene that answers only this much: it stands for all such states."""
        M: Any = _Sealed()
        rest: Any = _Sealed()
        sealed: Any = _Sealed()

        class Known(Scene):
            def next_element(self, among: Sequence[Element], S: Subset) -> tuple[Element, Value]:
                return (u, gain) if among is rest and S is M else _refuse()

        def answer(S: Subset) -> bool:
            return fits if S == M | {u} else _refuse()

        law = law_of(lambda x: rule(Known(sealed, answer, sealed, x, p, sample_rate), rest, M))
        weights = [
            (_WEIGHED[step.place], chances.code(chance), step.weight)
            for step, chance in law.items()
            if step.place in _WEIGHED
        ]
        taken = merged((step.place is Place.M, chance) for step, chance in law.items())
        return _Move(
            weights, *(chances.code(taken[x]) if x in taken else None for x in (True, False))
        )

    def visit(M: list[Element], value: Value, rest: list[int], code: int) -> None:
        """All the states with this M. Until M grows, the gains stay, and so does their order."""
        if rest:
            gains, room, size = gain_chain(f), fit_chain(independent), len(M)
            for u in M:
                gains.add(u)
                room.add(u)
            queue = sorted([(gains.gain(elements[i], size), -i) for i in rest])
            if value + queue[0][0] < 0:
                raise ValueError(f"f is negative on {[*M, elements[-queue[0][1]]]}")
            while queue:
                gain, i = queue.pop()
                u = elements[-i]
                weights, taken, left = move(u, gain, room.fits(u, size))
                for key, chance, weight in weights:
                    sums[key][code + chance] += weight
                if taken is not None:
                    visit([*M, u], value + gain, [-j for _, j in queue], code + taken)
                if left is None:
                    return
                code += left
        sums["f(M)"][code] += value

    if f(EMPTY) < 0:
        raise ValueError("f is negative on the empty set")
    visit([], f(EMPTY), list(range(len(elements))), 0)
    return {
        key: plain(sum(chances.product(code) * total for code, total in sums[key].items()))
        for key in KEYS
    }
