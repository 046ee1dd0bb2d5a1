"""Which instances of a "for all" may matter: those at the sets of which a goal speaks."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, islice, permutations, product

from smsp_ref.chance import HALF

from ...trusted import kernel
from ...trusted.kernel import Theorem
from ...trusted.notions import WEIGHTS, convolution, f, greatest, independent, non_negative, total
from ...trusted.terms import ELEMENT, NOTHING, REAL, SET, Sort, Term, term, variable
from ..facts import matroids, sums
from ..facts.convolution import f_w_of_nothing
from ..tactics import parts_of
from .facts import Fact, conclusions, decide, fact
from .venn import Venn

_MOST_SETS, _MOST_INSTANCES = 6, 40


def with_instances(terms: Sequence[Term], facts: Sequence[Fact], monotone: bool) -> list[Fact]:
    """The facts, their instances, and what is known of f, of sums and of maxima in general."""
    parts = parts_of([*terms, *(x.formula for x in facts)])
    maxima = [x.args for x in calls_of(greatest, parts) if x.args[2] is independent]
    general = [matroids.optimum_is_attained(S, g) for _, S, _, g in maxima]
    values: dict[Sort, list[Term]] = {
        SET: _sets(parts_of([*terms, *(x.goal for x in general), *(x.formula for x in facts)])),
        REAL: [term(HALF)],
        WEIGHTS: [x for x in parts if x.op == "variable" and x.sort == WEIGHTS],
        ELEMENT: [x for x in parts if x.op == "variable" and x.sort == ELEMENT],
    }
    for known in facts:
        general += islice(_instances(known.formula, values), _MOST_INSTANCES)
    for (_, S, _, g), A in product(maxima, [NOTHING, *values[SET]]):
        general.append(matroids.optimum_is_greatest(S, g, A))
    parts = parts_of([*parts, *(x.goal for x in general)])
    venn = Venn(x.formula for x in facts)
    sets = [x.args[1] for x in calls_of(f, parts)]
    general += _about_f(sets, [x.args[1] for x in calls_of(f, parts_of(terms))], venn, monotone)
    general += [f_w_of_nothing(x.args[2]) for x in calls_of(convolution, parts)]
    more = [*map(fact, general), *_about_sums(calls_of(total, parts), venn)]
    return list({x.formula: x for x in (*facts, *more)}.values())


def calls_of(function: Term, parts: Sequence[Term]) -> list[Term]:
    return [x for x in parts if x.op == "apply" and x.args[0] is function]


def _sets(parts: Sequence[Term]) -> list[Term]:
    sets = [x.args[1] for function in (f, total, independent) for x in calls_of(function, parts)]
    sets += [x.args[3] for x in calls_of(convolution, parts)]
    return list(dict.fromkeys(sets))[:_MOST_SETS]


def _instances(formula: Term, values: dict[Sort, list[Term]]) -> Iterator[Theorem]:
    """(∀ x. A(x)) ⇒ A(value), for each "for all" that the formula asserts."""
    for whole in (x for x in conclusions(formula) if x.op == "forall"):
        for chosen in product(*(values.get(sort, []) for sort in whole.args[0].sort[:-1])):
            instance = kernel.assume(whole)(*chosen)
            yield kernel.discharge(whole, instance)
            yield from _instances(instance.goal, values)


def _about_f(
    sets: Sequence[Term], of_the_goal: Sequence[Term], venn: Venn, monotone: bool
) -> Iterator[Theorem]:
    yield from map(matroids.f_is_non_negative, sets)
    for A, B in combinations(of_the_goal[:_MOST_SETS], 2):
        if not (venn.lies_in(A, B) or venn.lies_in(B, A)):
            yield matroids.f_is_submodular(A, B)
            yield from map(matroids.f_is_non_negative, (A | B, A & B))
    for A, B in permutations(sets[: 2 * _MOST_SETS], 2):
        if monotone and venn.lies_in(A, B):
            yield matroids.f_is_monotone(A, B)


def _about_sums(totals: Sequence[Term], venn: Venn) -> Iterator[Fact]:
    summands: dict[Term, list[Term]] = {}
    for _, S, w in (x.args for x in totals):
        summands.setdefault(w, []).append(S)
    for w, sets in summands.items():
        yield from _if_plainly_non_negative(w)
        yield fact(sums.empty_sum(w))
        yield from (fact(sums.sum_is_non_negative(S, w)) for S in sets)
        for A, B in permutations([S for S in sets if S is not NOTHING][:_MOST_SETS], 2):
            if venn.lies_in(A, B):
                yield fact(sums.sum_is_modular(A, B - A, w))
                yield fact(sums.sum_is_non_negative(B - A, w))


def _if_plainly_non_negative(w: Term) -> Iterator[Fact]:
    u = variable("u", ELEMENT)
    if w.op == "lambda" and (each := decide(w(u) >= 0, [])):
        yield Fact(non_negative(w), lambda: kernel.generalise([u], each.proved()))
