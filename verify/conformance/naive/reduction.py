"""A second reading of Greedy and of the algorithms that are built on it.

It takes each gain afresh from `gain_chain`, which `code/functions` holds to the definitions.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from smsp_ref.oracles import Element, Value, ValueOracle, gain_chain

from .matroids import Plain

#: The place ("M", "N", "N_0" or "") of an element, given whether Greedy would take it.
Placing = Callable[[Element, bool], str]


class Problem(NamedTuple):
    f: ValueOracle
    matroid: Plain
    #: The higher wins a tie.
    priority: Mapping[Element, int]

    def loop(self, elements: Sequence[Element], place: Placing) -> list[tuple[Element, str, Value]]:
        """The main loop that Algorithms 2, 4, 6, 7 and 9 share: each element, place and gain."""
        chain, rest, steps = gain_chain(self.f), set(elements), []
        M: list[Element] = []
        while rest:
            ranked = sorted([(chain.gain(u, len(M)), self.priority[u], u) for u in rest])
            for gain, _, u in reversed(ranked):
                rest.remove(u)
                where = place(u, gain >= 0 and self.matroid([*M, u]))
                steps.append((u, where, gain))
                if where == "M":
                    M.append(u)
                    chain.add(u)
                    break
        return steps

    def greedy(self, elements: Sequence[Element]) -> list[Element]:
        return [u for u, where, _ in self.loop(elements, lambda u, fits: "M" * fits) if where]

    def accepted(
        self, M: Sequence[Element], arrivals: Sequence[Element]
    ) -> Iterator[tuple[Element, Value]]:
        """The arrivals u that Greedy accepts on M + u, with f(u | M_u)."""
        chain = gain_chain(self.f)
        for u in M:
            chain.add(u)
        keys = [(chain.gain(v, i), self.priority[v]) for i, v in enumerate(M)]
        for u in arrivals:
            wins = (i for i, key in enumerate(keys) if (chain.gain(u, i), self.priority[u]) > key)
            turn = next(wins, len(M))
            if chain.gain(u, turn) >= 0 and self.matroid([*M[:turn], u]):
                yield u, chain.gain(u, turn)
