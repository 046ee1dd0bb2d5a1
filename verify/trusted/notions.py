"""The definitions that theorems use: sums, maxima, means, and the hypotheses on an instance.

An instance on a ground set E extends to all elements: f and the rank ignore those outside E.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from .kernel import Recursion, Theorem, define
from .terms import (
    BOOL,
    ELEMENT,
    NOTHING,
    REAL,
    SET,
    Like,
    Sort,
    Term,
    all_of,
    either,
    forall,
    some,
    term,
    variable,
)

WEIGHTS, SET_FUNCTION, FAMILY = (ELEMENT, REAL), (SET, REAL), (ELEMENT, SET)
NO_WEIGHTS = term(lambda _: 0, WEIGHTS)

#: The equation of each defined constant.
EQUATIONS: dict[Term, Theorem] = {}


def defined(
    name: str, parameters: Sequence[Term], value: Like, recursion: Recursion | None = None
) -> Term:
    """A new constant; see `kernel.define`."""
    equation = define(name, parameters, term(value), recursion)
    new = equation(*parameters).goal.args[0].args[0]
    EQUATIONS[new] = equation
    return new


def _folded(name: str, parameters: Sequence[Term], end: Like, step: Callable[..., Term]) -> Term:
    """Recursion over the first parameter S: `step(s, again)`, where s is some element of S."""
    S, *others = parameters
    sorts: list[Sort] = [x.sort for x in (*others, term(end))]
    again = variable("again", tuple(sorts))
    return defined(name, parameters, end, Recursion(some(S), again, step(some(S), again)))


def indicator(condition: Term) -> Term:
    return either(condition, 1, 0)


def with_weight(w: Term, u: Term, x: Like) -> Term:
    return term(lambda v: either(v == u, x, w(v)), WEIGHTS)


_S, _T = variable("S", SET), variable("T", SET)
_x, _y = variable("x", REAL), variable("y", REAL)
_w, _order = variable("w", WEIGHTS), variable("order", WEIGHTS)
_g, _family = variable("g", SET_FUNCTION), variable("family", FAMILY)

#: total(S, w) is w(S), the sum of w(u) over u ∈ S.
total = _folded("total", [_S, _w], 0, lambda s, again: _w(s) + again(_w))

#: union_of(I, family) is the union of family(i) over i ∈ I.
union_of = _folded("union", [_S, _family], NOTHING, lambda s, again: _family(s) | again(_family))

_test = variable("test", (ELEMENT, BOOL))

#: those(S, test) is the set of the elements of S that pass the test.
those = _folded(
    "those", [_S, _test], NOTHING, lambda s, again: either(_test(s), again(_test) + s, again(_test))
)

#: over_subsets(S, x, y, g) is the sum of x^|A| · y^|S ∖ A| · g(A) over A ⊆ S.
over_subsets = _folded(
    "over_subsets",
    [_S, _x, _y, _g],
    _g(NOTHING),
    lambda s, again: _x * again(_x, _y, lambda A: _g(A + s)) + _y * again(_x, _y, _g),
)


def _better(A: Term, B: Term) -> Term:
    return either(_g(A) > _g(B), A, B)


#: maximiser(S, T, g) is a set between T and T ∪ S on which g is greatest.
maximiser = _folded(
    "maximiser", [_S, _T, _g], _T, lambda s, again: _better(again(_T + s, _g), again(_T, _g))
)


def beats(w: Term, order: Term, u: Term, v: Term) -> Term:
    """(w(u), order(u)) > (w(v), order(v)), as Python compares pairs."""
    return (w(u) > w(v)) | ((w(u) == w(v)) & (order(u) > order(v)))


def _winner(s: Term, again: Term) -> Term:
    other = again(_w, _order)
    return either((_S - s == NOTHING) | beats(_w, _order, s, other), s, other)


#: best(S, w, order) is the element of S that beats all others.
best = _folded("best", [_S, _w, _order], some(_S), _winner)


def size(S: Term) -> Term:
    return total(S, lambda _: 1)


def split_value(g: Term, w: Term, S: Term, A: Term) -> Term:
    return g(A) + total(S - A, w)


def best_split(g: Term, w: Term, S: Term) -> Term:
    return maximiser(S, NOTHING, lambda A: -split_value(g, w, S, A))


#: convolution(g, w, S) is g_w(S), the least g(A) + w(S ∖ A) over A ⊆ S.
convolution = defined("convolution", [_g, _w, _S], split_value(_g, _w, _S, best_split(_g, _w, _S)))

_allowed = variable("allowed", (SET, BOOL))


def if_allowed(allowed: Term, g: Term) -> Term:
    return term(lambda A: either(allowed(A), g(A), g(NOTHING)), SET_FUNCTION)


#: greatest(S, allowed, g) is the greatest g(A) over the allowed A ⊆ S, and ∅.
greatest = defined(
    "greatest",
    [_S, _allowed, _g],
    if_allowed(_allowed, _g)(maximiser(_S, NOTHING, if_allowed(_allowed, _g))),
)


def sampled(S: Term, rate: Like, g: Like) -> Term:
    """The mean of g on a subset of S that holds each element with this chance, independently."""
    return over_subsets(S, rate, 1 - term(rate), g)


def weighted(A: Term, law: Term, g: Callable[[Term], Like]) -> Term:
    """The mean of g on the random subset of A that is S with chance law(S)."""
    return over_subsets(A, 1, 1, lambda S: law(S) * g(S))


def is_law(A: Term, law: Term) -> Term:
    return non_negative(law) & (weighted(A, law, lambda _: 1) == 1)


def non_negative(g: Term) -> Term:
    return forall(g.sort[:-1], lambda x: g(x) >= 0)


def submodular(g: Callable[[Term], Term]) -> Term:
    return forall([SET, SET], lambda A, B: g(A) + g(B) >= g(A | B) + g(A & B))


def supermodular(g: Term) -> Term:
    return forall([SET, SET], lambda A, B: g(A) + g(B) <= g(A | B) + g(A & B))


def monotone(g: Term) -> Term:
    return forall([SET, SET], lambda A, B: (A <= B) >> (g(A) <= g(B)))


def gain(g: Term, u: Term, S: Term) -> Term:
    """g(u | S)."""
    return g(S + u) - g(S)


# The instance, of which every theorem speaks.
E, p = variable("E", SET), variable("p", REAL)
f, rank = variable("f", SET_FUNCTION), variable("rank", SET_FUNCTION)
independent, priority = variable("independent", (SET, BOOL)), variable("priority", WEIGHTS)


def span(S: Term) -> Term:
    """The elements that do not raise the rank of S."""
    return those(E, lambda u: rank(S + u) == rank(S))


F_NON_NEGATIVE, F_SUBMODULAR, F_MONOTONE = non_negative(f), submodular(f), monotone(f)
RANK_OF_NOTHING, RANK_SUBMODULAR = rank(NOTHING) == 0, submodular(rank)
RANK_STEPS = forall([ELEMENT, SET], lambda u, S: (gain(rank, u, S) == 0) | (gain(rank, u, S) == 1))
INDEPENDENCE = forall([SET], lambda S: independent(S) == (rank(S) == size(S)))
STRICT_TIES = forall([ELEMENT, ELEMENT], lambda u, v: (priority(u) == priority(v)) >> (u == v))
P_IS_A_CHANCE = all_of(p > 0, p < 1)
#: The sample rate of Algorithms 1 and 2. A statement that speaks of it has this premise.
r = variable("r", REAL)
R_IS_A_CHANCE = all_of(r > 0, r < 1)

#: All that a theorem may take as given, in words.
HYPOTHESES = {
    F_NON_NEGATIVE: "f is non-negative",
    F_SUBMODULAR: "f is submodular",
    F_MONOTONE: "f is monotone",
    **dict.fromkeys(
        [RANK_OF_NOTHING, RANK_STEPS, RANK_SUBMODULAR, INDEPENDENCE],
        "the independent sets are those of a matroid",
    ),
    STRICT_TIES: "one strict order breaks all ties",
    P_IS_A_CHANCE: "0 < p < 1",
}
