"""What each linear algorithm declares, and the matroids on which it agrees to run."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import combinations
from typing import NamedTuple

import smsp_ref
from smsp_ref import LINEAR_ALGORITHMS, Guard, Matroid
from smsp_ref.oracles import Element, Subset

from ..arithmetic.numbers import INVERSE_E, exact
from ..language.claim import Twin
from .facts import Facts, code_claim, refuses, same, sampled
from .naive import matroids as kinds
from .naive.linear import ceiling_over_e, success, supports
from .naive.matroids import Capacities, Columns, Cuts, Forests, Matchable, Plain
from .size_ladder import LARGE, SMALL, Inputs, Size, reach


class Promise(NamedTuple):
    matroids: str
    knows_matroid: bool
    alpha: str = ""
    q: str = "1"
    kind: str = "probability"
    arxiv: str = ""


_PAPER, _KORULA_PAL, _SOTO, _ORDINAL = "1507.08384", "0807.1139", "1007.2152", "1802.01997"
_LOGLOG = "2560*(log(log(4*rank)/log(2))/log(2) + 5)"
PROMISES = {
    "first-fit": Promise("any", False),
    "dynkin": Promise("rank 1", False, "e", arxiv=_PAPER),
    "dynkin-thinned": Promise("rank 1", False, "e", "1/e", arxiv=_PAPER),
    "partition": Promise("unitary partition", False, "1/b", "b", arxiv=_PAPER),
    "korula-pal": Promise("transversal", True, "8", "1/2", "utility", _KORULA_PAL),
    "korula-pal-graphic": Promise("graphic", True, "2*e", "1", "utility", _KORULA_PAL),
    "soto-sparse": Promise("k-sparse linear", True, "k*e", "1/e", "utility", _SOTO),
    "soto-cographic": Promise("cographic", True, "3*e", "1", "probability", _SOTO),
    "ma-tang-wang": Promise("laminar", False, "9.6", "0.158", arxiv="1107.2188"),
    "loglog": Promise("any", False, _LOGLOG, "1/2", "utility", "1404.4473"),
    "improving-laminar": Promise("laminar", False, "1/(1 - log(2))", "1/2", arxiv="2411.12069"),
    "improving-transversal": Promise("transversal", True, "e", "1 - 1/e", arxiv=_ORDINAL),
    "improving-graphic": Promise("graphic", True, "4", "1/2", arxiv=_ORDINAL),
    "singla": Promise("any", False, "4", "1/2", arxiv="2609.14555"),
    "singla-thinned": Promise("any", False, "4", "1/4", arxiv="2609.14555"),
}


def declarations_agree(inputs: Inputs, preprint: str = "singla") -> Facts:
    """Each linear algorithm declares the class, the guarantee and the source that are listed for
    it, and the variables of its guarantee have the values of their definitions."""
    yield same("the set of algorithms", set(LINEAR_ALGORITHMS), set(PROMISES))
    for name, promise in PROMISES.items():
        linear = LINEAR_ALGORITHMS[name]
        found = Promise(linear.matroids, linear.knows_matroid)
        if g := linear.guarantee:
            arxiv = promise.arxiv if promise.arxiv in g.source else g.source
            found = found._replace(alpha=g.alpha, q=g.q, kind=g.kind, arxiv=arxiv)
            yield same(f"whether {name} is refereed", g.refereed, not name.startswith(preprint))
        yield same(f"the declaration of {name}", found._asdict(), promise._asdict())
    for name in set(smsp_ref.__all__) - {"LINEAR_ALGORITHMS"}:
        yield same(f"what smsp_ref.{name} names", getattr(smsp_ref, name).__name__, name)
    for draft in inputs.drafts([*SMALL[::2], LARGE, Size(1100, 300)]):
        plain = kinds.drawn(draft, kinds.graphic, *[kinds.vectors] * (draft.n <= 300))
        matroid, n, t = plain.built_in(), max(draft.n, 1), ceiling_over_e(max(draft.n, 1))
        lower = t - n * INVERSE_E
        for name, variable, value in [
            ("soto-sparse", "k", max([1, *map(len, supports(plain).values())])),
            ("loglog", "rank", max(len(plain.basis(draft.elements)), 1)),
            ("loglog", "n", draft.n),
            ("partition", "b", lower * success(n, t - 1) + (1 - lower) * success(n, t)),
        ]:
            given = exact(LINEAR_ALGORITHMS[name].parameter(variable, matroid))
            yield same(f"the {variable} of {name}", given, value)


class Opaque(Matroid):
    """A matroid that shows nothing but its oracle."""

    def __init__(self, elements: list[Element], plain: Plain) -> None:
        super().__init__(elements)
        self._plain = plain

    def __call__(self, S: Subset) -> bool:
        return self._plain(S)


def _is_unitary(plain: Plain, E: list[Element]) -> bool:
    """Each element beyond a basis is a loop, or parallel to the member that it displaces."""
    basis = plain.basis(E)
    others = (u for u in E if u not in basis)
    return not any(plain([u, *set(basis) - set(plain.basis([u, *basis]))]) for u in others)


def _is_laminar(plain: Plain, E: list[Element]) -> bool:
    """Circuits that meet have nested closures (Fife and Oxley)."""
    dependent = {
        frozenset(S) for k in range(len(E) + 1) for S in combinations(E, k) if not plain(S)
    }
    circuits = [C for C in dependent if all(C - {u} not in dependent for u in C)]
    closure = {C: C | {u for u in E if u not in C and plain.spans(C, u)} for C in circuits}
    meeting = ((closure[C], closure[D]) for C, D in combinations(circuits, 2) if C & D)
    return all(A <= B or B <= A for A, B in meeting)


def _theta(a: int, b: int, others: int) -> Forests:
    """Cycles of a and b edges that share one, after some parallel edges. It is not laminar."""
    edges = [((i // 10, "left"), (i // 10, "right")) for i in range(others)]
    ways = [["s", *((way, i) for i in range(k - 2)), "t"] for way, k in enumerate((a, b, 2))]
    cycles = [(way[i], way[i + 1]) for way in ways for i in range(len(way) - 1)]
    return Forests(dict(enumerate([*edges, *cycles])))


def _shapes() -> Iterator[tuple[str, Plain, list[Element]]]:
    for n in (10, 11):
        nested = Capacities(range(n), [(range(n), 5), (range(n - 5, n), 2)], "laminar")
        yield f"5 of {n}, and 2 of the last five", nested, [*range(n)]
    thetas = (3, 3, 0), (3, 3, 5), (3, 7, 1), (5, 5, 0), (5, 6, 0), (3, 3, 6), (3, 3, 260)
    for a, b, others in thetas:
        name = f"cycles of {a} and {b} that share an edge, after {others} edges"
        yield name, (graph := _theta(a, b, others)), [*graph.edges]
    yield "two elements of capacity 3", Capacities(range(2), [(range(2), 3)]), [0, 1]
    tens = [(range(i, i + 10), 1) for i in range(0, 260, 10)]
    for capacity in (1, 2, 3):
        last = Capacities(range(263), [*tens, ((260, 261, 262), capacity)])
        yield f"26 classes of ten, and three elements of capacity {capacity}", last, [*range(263)]


def _judged(
    plain: Plain, E: list[Element], sure: int, on: str = "", laminar: bool | None = None
) -> Facts:
    unitary = _is_unitary(plain, E)
    if laminar is None:
        laminar = (
            isinstance(plain, Capacities)
            or unitary
            or (_is_laminar(plain, E) if len(E) <= sure else None)
        )
    flat = isinstance(plain, Capacities) and plain.kind != "laminar"
    for matroid in plain.built_in(), Opaque(E, plain):
        shown = not isinstance(matroid, Opaque)
        recognised = unitary or len(E) <= sure or (shown and isinstance(plain, Capacities))
        # None where the matroid may lie in the class without showing it.
        member = {
            "any": True,
            "rank 1": len(plain.basis(E)) <= 1,
            "unitary partition": unitary,
            "laminar": None if laminar and not recognised else laminar,
            "transversal": shown and (flat or isinstance(plain, Matchable)),
            "graphic": shown and isinstance(plain, Forests),
            "cographic": shown and isinstance(plain, Cuts),
            "k-sparse linear": shown and isinstance(plain, Forests | Columns),
        }
        for name, promise in PROMISES.items():
            linear, expected = LINEAR_ALGORITHMS[name], member[promise.matroids]
            what = f"{name} accepts it as {type(matroid).__name__}"
            if expected is not None:
                yield same(f"whether {what}", linear.accepts(matroid), expected, on)
            if expected is False:
                call = partial(linear.require, Guard().matroid(Guard().matroid(matroid)))
                yield refuses(f"requiring that {what}", call, ValueError, name, promise.matroids)


def classes_agree(inputs: Inputs, sure: int = 10) -> Facts:
    """Each linear algorithm accepts just the matroids of its class. It recognises rank 1 and a
    unitary partition in any form, and a laminar matroid in any form up to ten elements."""
    for name, plain, E in _shapes():
        yield from _judged(plain, E, sure, name, laminar=isinstance(plain, Capacities))
    sizes = [*SMALL[:9], *[Size(8, 3)] * 3, Size(10, 4), Size(14, 5), Size(40, 12), Size(270, 24)]
    for generators in [
        (kinds.laminar,),
        (kinds.unitary, kinds.rank_one, kinds.partition, kinds.uniform),
        (kinds.graphic, kinds.transversal, kinds.cographic, kinds.vectors),
    ]:
        for draft in inputs.drafts(sizes):
            yield from _judged(kinds.drawn(draft, *generators), draft.elements, sure)


CLAIMS = [
    code_claim(
        "declarations",
        Twin("every source is refereed", preprint=""),
        sampled(declarations_agree, "every algorithm; seeded matroids of up to 1100 elements"),
    ),
    code_claim(
        "classes",
        Twin("a laminar matroid of eleven elements is recognised too", sure=11),
        sampled(classes_agree, f"{reach([Size(270, 24)])}, and near misses of each class"),
    ),
]
