"""Each kind of function, and f_w, against its definition."""

from __future__ import annotations

from fractions import Fraction
from functools import partial
from itertools import combinations

import smsp_ref
from smsp_ref.functions.base import last_gains
from smsp_ref.functions.table import exact_table, first_decrease
from smsp_ref.oracles import Element, Subset, Value, ValueOracle, gain_chain

from ..language.claim import Twin
from .facts import Facts, code_claim, listed, refuses, same, sampled
from .naive import functions as kinds
from .naive.functions import Function
from .size_ladder import HUGE, LARGE, SMALL, TINY, Draft, Inputs, Size, brief


def _many_terms(draft: Draft) -> Function:
    terms = [kinds.largest(draft) for _ in range(draft.n**2 * 4 // 3)]
    return Function(
        smsp_ref.SumFunction(f.built_in for f in terms), lambda S: sum(f.plain(S) for f in terms)
    )


def _callable(draft: Draft) -> Function:
    return Function(f := kinds.with_costs(draft).plain, f)


def _compare(draft: Draft, f: ValueOracle, plain: ValueOracle) -> Facts:
    rng, E = draft.rng, draft.elements
    for S in (frozenset(draft.part(share)) for share in (0, 0.02, 0.3, 0.95, 1)):
        yield same(f"f({brief(S)})", f(S), plain(S))
    # Two chains grow side by side, and each is asked about its past as well.
    orders = draft.notes["chains"] = [draft.shuffled(E), E[: draft.rank]]
    chains = [gain_chain(f) for _ in orders]
    for size in range(draft.n):
        for k, (chain, order) in enumerate(zip(chains, orders, strict=True)):
            if size < len(order):
                for i in {size, rng.randint(0, size)} if rng.random() * (size + 1) < 4 else ():
                    M, u = frozenset(order[:i]), rng.choice(order[i:])
                    what = f"the gain of {u!r} after {i} of the first {size} of chain {k}"
                    yield same(what, chain.gain(u, i), plain(M | {u}) - plain(M))
                chain.add(order[size])
    # A wrong gain of one element, such as the one with the longest list, spoils this sum.
    found = sum(chains[0].gain(u, i) for i, u in enumerate(orders[0]))
    whole = plain(frozenset(E))
    yield same("the sum of the gains along a chain", found, whole - plain(frozenset()))
    alone = dict(zip(E, chains[1].first_gains(E), strict=True))
    last = dict(zip(E, last_gains(f, E), strict=True))
    for u in dict.fromkeys([*E[:3], *E[-3:]]):
        yield same(f"f({u!r} | ∅)", alone[u], plain(frozenset([u])) - plain(frozenset()))
        yield same(f"f({u!r} | all others)", last[u], whole - plain(frozenset(E) - {u}))


def functions_agree(inputs: Inputs, largest: int | None = None) -> Facts:
    """Each kind of function has the values of its definition, and so have its incremental gains."""
    wide = [*TINY, Size(6, 3), Size(15, 5)]
    small = [*SMALL[:-3], LARGE]
    ladders: list[tuple[kinds.Generator, list[Size]]] = [
        (kinds.linear, [*small, HUGE]),
        (kinds.largest, [*small, HUGE]),
        (kinds.coverage, [*small, LARGE, HUGE]),
        (kinds.cut, [*small, LARGE, HUGE]),
        (kinds.facilities, small),
        (partial(kinds.facilities, clients=300), wide),
        (kinds.with_costs, small),
        (_many_terms, wide),
        (_callable, [*SMALL[:12], Size(70, 20)]),
        (kinds.bits_covered, [LARGE]),
    ]
    for generator, sizes in ladders:
        for draft in inputs.drafts(sizes):
            f, plain = generator(draft)
            yield from _compare(draft, f, _of_first(largest, plain) if largest else plain)


def _of_first(count: int, f: ValueOracle) -> ValueOracle:
    return lambda S: f(frozenset(list(S)[:count]) if len(S) > count else S)


def _float_sums(inputs: Inputs) -> Facts:
    for n in (3, 300):
        # Added one by one, the small weights are lost.
        w = {0: 2.0**53, **dict.fromkeys(range(1, n), 1.0)}
        star = [("hub", u, x) for u, x in w.items()]
        for name, value in {
            "LinearFunction": smsp_ref.LinearFunction(w)(frozenset(w)),
            "CoverageFunction": smsp_ref.CoverageFunction({0: w}, w)(frozenset([0])),
            "CutFunction": smsp_ref.CutFunction(star)(frozenset(["hub"])),
        }.items():
            yield same(f"2^53 and {n - 1} ones, in a {name},", value, float(2**53 + n - 1))


def _sets(elements: list[Element]) -> list[Subset]:
    """In bitmask order."""
    sets = [frozenset[Element]()]
    for u in elements:
        sets += [S | {u} for S in sets]
    return sets


def tables_agree(inputs: Inputs, bump: Value = Fraction(1, 10**30)) -> Facts:
    """A table gives back its values, and is refused if it is not submodular at a single place."""
    for n in (2, 5, 9):
        names = list(range(n))
        for pair in combinations(sorted({0, 1, n - 2, n - 1}), 2):
            for base in dict.fromkeys([frozenset[int](), frozenset(names) - set(pair)]):
                what = f"a table of {n} elements in which {pair} gain together, on {brief(base)},"
                table = _spoilt(names, base, pair, bump)
                call = partial(smsp_ref.TableFunction, names, table)
                yield refuses(what, call, ValueError, "not submodular")
        for u in names:
            w = {v: -bump if v == u else 1 for v in names}
            table = [1 + sum(w[v] for v in S) for S in _sets(names)]
            E_mask = 2**n - 1
            what = f"the decrease in a table of {n} elements where only {u} has a negative gain"
            yield same(what, first_decrease(table), (E_mask - 2**u, E_mask))
    table = _spoilt([*range(13)], frozenset(range(11)), (11, 12), 1)
    call = partial(smsp_ref.TableFunction, range(13), table)
    yield refuses("a table of 13 elements with a fault at its end", call, ValueError, "submodular")
    for draft in inputs.drafts([*TINY, *[Size(6, 3)] * 6, Size(9, 0), Size(10, 0)]):
        E, sets = draft.elements, _sets(draft.elements)
        plain = (kinds.coverage, kinds.cut, kinds.with_costs)[draft.number % 3](draft).plain
        values = list(map(plain, sets))
        f = smsp_ref.TableFunction(iter(E), iter(values))
        yield same("the table", list(map(f, sets)), values)
        monotone = all(f(S) <= f(S | {u}) for S in sets for u in E)
        yield same("whether it is monotone", first_decrease(values) is None, monotone)


def _float_tables(inputs: Inputs) -> Facts:
    # As they print, the last of these is too large; in binary it is the exact sum.
    binary = [Fraction(k, 2**70) for k in (0, 1, 1, 2)]
    for meant in [Fraction(k, 10) for k in range(4)], binary:
        values = list(map(float, meant))
        yield same(f"the exact table for {values}", list(exact_table("ab", values)), meant)
    for read in smsp_ref.TableFunction, exact_table:
        for last, blamed in (0.30000000000000010, True), (0.3000001, False):
            call = partial(read, "ab", [0, 0.1, 0.2, last])
            what = f"the table 0, 0.1, 0.2, {last}"
            yield refuses(what, call, ValueError, "not submodular", *["Rounding"] * blamed)
            if not blamed:
                blames = refuses(what, call, ValueError, "Rounding").holds
                yield same(f"whether rounding is blamed for {what}", blames, False)


def _spoilt(names: list[int], base: Subset, pair: tuple[int, int], bump: Value) -> list[Value]:
    """Submodular with room to spare, except that the pair has `bump` too much on top of `base`."""

    def value(S: Subset) -> int:
        pairs = len(S) * (len(S) - 1) // 2 - (set(pair) <= S)
        return 100 * (len(names) ** 2 - pairs)

    # Raising f(base) harms the pairs above it, and raising f(base + pair) those below.
    raised = base | set(pair) if base else base
    return [value(S) + bump if S == raised else value(S) for S in _sets(names)]


def convolution_agrees(inputs: Inputs, most: int = 12) -> Facts:
    """f_w(S) is the least f(A) + w(S ∖ A), also where only one A attains it."""
    for draft in inputs.drafts([*TINY, *[Size(6, 3)] * 6, Size(9, 0), Size(9, 0)]):
        f, S = kinds.coverage(draft).plain, frozenset(draft.elements)
        w = draft.notes["w"] = {u: draft.value() for u in draft.elements}
        least = min(f(A) + sum(w[u] for u in S - A) for A in _sets(draft.elements))
        yield same("f_w(E)", smsp_ref.f_w(f, w, S), least)
    for n, k in [*((9, k) for k in range(10)), (13, 12), (16, 8)]:
        # Of these linear functions, f is the cheaper on the first k elements alone.
        w = {u: 3 if u < k else 1 for u in range(n)}
        found = smsp_ref.f_w(lambda A: 2 * len(A), w, frozenset(w))
        yield same(f"f_w(E) for f = 2|A| and w = {w}", found, n + k + max(k - most, 0))


CLAIMS = [
    code_claim(
        "functions",
        Twin("only 256 elements of a set count", largest=256),
        sampled(functions_agree, "seeded inputs with up to 1100 elements, or 300 clients"),
        listed(_float_sums, "sums of floats whose order would matter"),
    ),
    code_claim(
        "tables",
        Twin("a table that is just submodular is refused too", bump=0),
        sampled(tables_agree, "seeded tables of up to 10 elements, and faults in up to 13"),
        listed(_float_tables, "how floats are read, and when their rounding is blamed"),
    ),
    code_claim(
        "convolution",
        Twin("A has at most 11 elements", most=11),
        sampled(convolution_agrees, "seeded sets of up to 9 elements, and linear ones of 16"),
    ),
]
