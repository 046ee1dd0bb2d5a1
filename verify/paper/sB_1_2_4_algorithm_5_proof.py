"""Algorithm 5: Observation B.1, and Lemmas B.2 and B.4.

Each argument looks at the last arrival. With the threshold X, a class is unmarked after j ≥ X
arrivals with chance X/j, if it was met; if not, the coin has that bias. So the best of a class is
taken with chance X/j if j elements come before it, and no other element more often.
"""

from __future__ import annotations

from collections.abc import Iterator
from operator import eq
from typing import Annotated, TypeAlias

from ..proving.facts.arithmetic import algebra, without_fractions
from ..proving.facts.counting import (
    ceiling_is_between,
    chance_of_the_best,
    e_is_at_least_2,
    harmonic,
    sizes_are_whole,
)
from ..proving.facts.matroids import nothing_is_independent
from ..proving.facts.orders import if_first
from ..proving.facts.sums import (
    Comparison,
    best_is_a_member,
    best_is_unbeaten,
    best_wins_among_fewer,
    on_elements,
    size_counts,
    sum_splits,
    sums_are_linear,
    those_pass,
)
from ..proving.tactics import Element, Proof, Real, Set, Weights, lemma, unfolded
from ..trusted.counting import CURVE, below, ceiling_set, e
from ..trusted.kernel import Theorem, assume
from ..trusted.notions import STRICT_TIES, E, beats, independent, indicator, priority, size, total
from ..trusted.programs.partitions import (
    BLANK,
    IS_UNITARY_PARTITION,
    MEMORY,
    READING,
    Algorithm5,
    Memory,
    belongs_to,
    best_in,
    class_of,
    is_best,
    is_no_loop,
    members,
)
from ..trusted.terms import ELEMENT, NOTHING, Like, Term, all_of, either, forall, some, term

Reading: TypeAlias = Annotated[Term, READING]
Curve: TypeAlias = Annotated[Term, CURVE]
is_unitary_partition = assume(IS_UNITARY_PARTITION)


def in_class(G: Term, u: Term) -> Theorem:
    return those_pass(E, belongs_to(G), u)


def _one_fewer(A: Term, u: Term) -> Theorem:
    return sum_splits(A, lambda _: 1, u)


@lemma
def _one_more_in_a_class(proof: Proof, A: Set, G: Element, u: Element, w: Weights) -> None:
    proof.assume((A <= E) & A.has(u))
    C, (now, before) = members(G), (best_in(S, G, w) for S in (A, A - u))
    leads = C.has(u) & (((A - u) & C == NOTHING) | ~beats(w, priority, before, u))
    proof.show(
        C.has(u) == (is_no_loop(u) & (class_of(u) == G)),
        (A & C != NOTHING) >> (A.has(now) & (now == either(leads, u, before))),
        ((A - u) & C != NOTHING) >> (before != u),
    )
    proof.use(in_class(G, u), best_is_a_member(A & C, w), best_is_a_member((A - u) & C, w))
    proof.use(best_wins_among_fewer(A & C, (A - u) & C, w), assume(STRICT_TIES)(u, before))
    proof.use(best_is_unbeaten(A & C, w, u), best_is_unbeaten(A & C, w, before))


def _of_a_class(A: Term, m: Memory, G: Term, X: Term, w: Term) -> Term:
    met, top = A & members(G) != NOTHING, best_in(A, G, w)
    has_its_best = (m.weights(G) == w(top)) & (m.priorities(G) == priority(top))
    unmarked = all_of(m.Q & members(G) == NOTHING, m.met.has(G) == met, met >> has_its_best)
    return either(m.marked.has(G), met & (size(A) > X), unmarked)


def _of_all_classes(A: Term, m: Memory, X: Term, w: Term) -> Term:
    return forall([ELEMENT], lambda G: _of_a_class(A, m, G, X, w))


def _possible(A: Term, m: Memory, X: Term, w: Term) -> Term:
    """What is known of the memory once A has arrived."""
    return all_of(m.seen == size(A), m.Q <= A, independent(m.Q), _of_all_classes(A, m, X, w))


def _always(A: Term, g: Like, x: Like, h: Like, z: Like, X: Term, w: Term) -> Term:
    g, h = term(g, READING), term(h, READING)
    return forall(MEMORY, lambda *m: _possible(A, Memory(*m), X, w) >> (g(*m) == x * h(*m) + z))


def _about(proof: Proof, A: Term, m: Memory, G: Term, X: Term, w: Term) -> Theorem:
    return proof.have(_of_all_classes(A, m, X, w))(G)


@lemma
def _stays_possible(
    proof: Proof,
    algorithm: Algorithm5,
    A: Set,
    u: Element,
    X: Real,
    w: Weights,
    seen: Real,
    met: Set,
    weights: Weights,
    priorities: Weights,
    marked: Set,
    Q: Set,
) -> None:
    now = Memory(seen, met, weights, priorities, marked, Q)
    proof.assume(all_of(A <= E, A.has(u), _possible(A - u, now, X, w)))
    ends = list(algorithm.ends(now, u, X, w))
    proof.show(*(tests >> _possible(A, later, X, w) for tests, later in ends))
    known = proof.have(_of_all_classes(A - u, now, X, w))
    proof.have(size(A) == seen + 1, by=[_one_fewer(A, u)])
    for tests, later in ends:
        with proof.given(tests, case="Partition.offer"):
            proof.establish(
                _of_all_classes(A, later, X, w),
                lambda G: [known(G), _one_more_in_a_class(A, G, u, w)],
            )
            proof.have(
                _possible(A, later, X, w), by=[known(class_of(u)), is_unitary_partition(Q, u)]
            )


@lemma
def _coin(
    proof: Proof, compare: Comparison, b: Real, A: Real, B: Real, C: Real, D: Real, x: Real, z: Real
) -> None:
    proof.assume(all_of(compare(A, x * C + z), compare(B, x * D + z), b >= 0, b <= 1))
    proof.calculate(proof.show(compare(b * A + (1 - b) * B, x * (b * C + (1 - b) * D) + z)))


def _at_each_coin(g: Term, h: Term, x: Term, z: Term) -> Iterator[Theorem]:
    """Two means over one step have the same tests and coins."""
    if g.op == "if":
        for i in (1, 2):
            yield from _at_each_coin(g.args[i], h.args[i], x, z)
    elif g.op == "+":
        (b, A), (_, B), (_, C), (_, D) = (side.args for side in (*g.args, *h.args))
        yield _coin(eq, b, A, B, C, D, x, z)
        yield from (*_at_each_coin(A, C, x, z), *_at_each_coin(B, D, x, z))


@lemma
def _means_are_affine(
    proof: Proof,
    algorithm: Algorithm5,
    A: Set,
    g: Reading,
    x: Real,
    h: Reading,
    z: Real,
    X: Real,
    w: Weights,
) -> None:
    """What holds of every possible memory holds in the mean."""
    proof.assume(A <= E)
    always = proof.assume(_always(A, g, x, h, z, X, w))
    means = [algorithm.after(A, k, X, w) for k in (g, h)]
    goal, without = proof.show(means[0] == x * means[1] + z), proof.induct_on(A)

    def if_last(u: Term) -> None:
        def one_step(*m: Term) -> None:
            wanted, facts = proof.wanted, [_stays_possible(algorithm, A, u, X, w, *m)]
            ends = list(algorithm.ends(Memory(*m), u, X, w))
            facts += [always(*later) for _, later in ends]
            known = [tests >> (g(*later) == x * h(*later) + z) for tests, later in ends]
            left, right = (algorithm.step(Memory(*m), u, k, X, w) for k in (g, h))
            proof.have(*known, by=facts)
            proof.have(wanted, by=_at_each_coin(left, right, x, z))

        wanted = proof.wanted
        proof.apply(
            without(u, g=_then(algorithm, u, g, X, w), h=_then(algorithm, u, h, X, w)), one_step
        )
        proof.have(wanted)

    with proof.given(A == NOTHING):
        proof.establish(_of_all_classes(A, BLANK, X, w))
        facts = [always(*BLANK), size_counts(A), nothing_is_independent(), *map(unfolded, means)]
        proof.have(goal, by=facts)
    with proof.given(A != NOTHING):
        G, H = map(if_first, means)
        sums = proof.apply(sums_are_linear(eq, A, G, x, H, 0, H, z), if_last)
        averages = [mean == total(A, k) / size(A) for mean, k in zip(means, (G, H), strict=True)]
        facts = [size_counts(A), *map(unfolded, means)]
        proof.know(algebra(goal, proof.have(size(A) >= 1, sums.goal.args[1], *averages, by=facts)))


def _then(algorithm: Algorithm5, u: Term, g: Like, X: Term, w: Term) -> Term:
    return term(lambda *m: algorithm.step(Memory(*m), u, g, X, w), READING)


@lemma
def _all_but_one(
    proof: Proof, compare: Comparison, A: Set, x: Weights, u: Element, c: Real
) -> None:
    proof.assume(A.has(u))
    same = proof.assume(on_elements(A - u, lambda v: compare(x(v), c)))
    goal = proof.show(compare(total(A, x), x(u) + c * size(A - u)))
    rest = proof.apply(sums_are_linear(compare, A - u, x, 0, x, 0, x, c), lambda v: [same(v)])
    proof.have(goal, by=[rest, sum_splits(A, x, u)])


def _unmarked(G: Term) -> Term:
    return term(lambda *m: indicator(~Memory(*m).marked.has(G)), READING)


def _taken(u: Term) -> Term:
    return term(lambda *m: indicator(Memory(*m).Q.has(u)), READING)


@lemma
def _last_arrival_marks(
    proof: Proof, algorithm: Algorithm5, A: Set, G: Element, u: Element, X: Real, w: Weights
) -> None:
    """It marks a class exactly if it is the best there, and comes after the threshold."""
    proof.assume((A <= E) & A.has(u))
    marks = all_of(members(G).has(u), best_in(A, G, w) == u, size(A - u) >= X)
    then = _then(algorithm, u, _unmarked(G), X, w)
    now, before = (algorithm.after(A - u, g, X, w) for g in (then, _unmarked(G)))
    goal = proof.show(now == either(marks, 0, before))

    def one_step(*m: Term) -> None:
        wanted, memory = proof.wanted, Memory(*m)
        value = either(marks, 0, _unmarked(G)(*m))
        ends = algorithm.ends(memory, u, X, w)
        facts = [_about(proof, A - u, memory, G, X, w), _one_more_in_a_class(A, G, u, w)]
        known = [tests >> (_unmarked(G)(*later) == value) for tests, later in ends]
        proof.know(algebra(wanted, proof.have(*known, by=facts)))

    affine = _means_are_affine(algorithm, A - u, then, indicator(~marks), _unmarked(G), 0, X, w)
    proof.apply(affine, one_step)
    proof.know(algebra(goal, proof.have(now == indicator(~marks) * before + 0)))


@lemma
def _class_is_unmarked(
    proof: Proof, algorithm: Algorithm5, A: Set, G: Element, K: Set, w: Weights
) -> None:
    """After the threshold |K|, the best of the class must have come before it."""
    X, n, top, g = size(K), size(A), best_in(A, G, w), _unmarked(G)
    proof.assume(A <= E)
    chance, early = algorithm.after(A, g, X, w), (A & members(G) == NOTHING) | (n <= X)
    goal, without = proof.show(chance == either(early, 1, X / n)), proof.induct_on(A)
    with proof.given(early):
        surely = _means_are_affine(algorithm, A, g, 0, g, 1, X, w)
        proof.apply(surely, lambda *m: [_about(proof, A, Memory(*m), G, X, w)])
        proof.have(goal)
    with proof.given(~early):
        last, m = if_first(chance), size(A - top)
        facts = [best_is_a_member(A & members(G), w), sizes_are_whole(A, K), _one_fewer(A, top)]
        proof.have(
            A.has(top), members(G).has(top), n == m + 1, m >= X, X >= 0, by=[*facts, size_counts(K)]
        )
        c = either(m <= X, 1, X / m)
        total_of = proof.apply(
            _all_but_one(eq, A, last, top, c),
            lambda v: [_last_arrival_marks(algorithm, A, G, v, X, w), without(v), _one_fewer(A, v)],
        )
        facts = [total_of, _last_arrival_marks(algorithm, A, G, top, X, w), unfolded(chance)]
        known = proof.have(
            total(A, last) == c * m, chance == total(A, last) / n, m >= X, X >= 0, by=facts
        )
        proof.have(goal, by=[algebra(chance == X / n, known)])


def _rate(X: Term) -> Term:
    """The chance of the best of a class, if j elements come before it."""
    return term(lambda j: either(j >= X, either(j == 0, 1, X / j), 0), CURVE)


@lemma
def _others_do_not_take_it(
    proof: Proof, algorithm: Algorithm5, A: Set, u: Element, v: Element, X: Real, w: Weights
) -> None:
    proof.assume((A <= E) & (u != v))
    then = _then(algorithm, v, _taken(u), X, w)
    proof.show(algorithm.after(A, then, X, w) == algorithm.after(A, _taken(u), X, w))

    def one_step(*m: Term) -> None:
        wanted, ends = proof.wanted, algorithm.ends(Memory(*m), v, X, w)
        same = proof.have(*(_taken(u)(*later) == _taken(u)(*m) for _, later in ends))
        proof.know(algebra(wanted, same))

    proof.apply(_means_are_affine(algorithm, A, then, 1, _taken(u), 0, X, w), one_step)


@lemma
def _last_arrival_is_taken(
    proof: Proof, algorithm: Algorithm5, A: Set, u: Element, K: Set, w: Weights
) -> None:
    X, j, G = size(K), size(A - u), class_of(u)
    proof.assume((A <= E) & A.has(u))
    then, first = _then(algorithm, u, _taken(u), X, w), (A - u) & members(G) == NOTHING
    chance, unmarked = (algorithm.after(A - u, g, X, w) for g in (then, _unmarked(G)))
    goal = proof.show(chance == either(is_best(A, u, w), _rate(X)(j), 0), _rate(X)(j) >= 0)
    c = either(is_best(A, u, w) & (j >= X), either(first, _rate(X)(j), 1), 0)
    signs = proof.have(X >= 0, j >= 0, first | (j >= 1), by=map(size_counts, (K, A - u)))

    def one_step(*m: Term) -> None:
        wanted, memory = proof.wanted, Memory(*m)
        proof.use(_about(proof, A - u, memory, G, X, w), _one_more_in_a_class(A, G, u, w))
        outdone = memory.met.has(G) & _is_outdone(memory, G, u, w)
        known = proof.have(
            memory.seen == j,
            ~memory.marked.has(G) >> (memory.met.has(G) == ~first),
            ~memory.marked.has(G) >> (is_best(A, u, w) == is_no_loop(u) & ~outdone),
            ~memory.Q.has(u),
            (memory.Q + u).has(u),
        )
        proof.know(algebra(wanted, known, signs))

    proof.apply(_means_are_affine(algorithm, A - u, then, c, _unmarked(G), 0, X, w), one_step)
    value = unmarked == either(first | (j <= X), 1, X / j)
    known = proof.have(
        chance == c * unmarked + 0, value, by=[_class_is_unmarked(algorithm, A - u, G, K, w)]
    )
    proof.know(algebra(goal, known, signs))


def _is_outdone(m: Memory, G: Term, u: Term, w: Term) -> Term:
    return (m.weights(G) > w(u)) | ((m.weights(G) == w(u)) & (m.priorities(G) > priority(u)))


@lemma
def _sums_depend_on_the_size(proof: Proof, A: Set, B: Set, g: Curve) -> None:
    proof.assume(size(A) == size(B))
    proof.show(below(A, g) == below(B, g))
    proof.use(proof.induct_on(A)(some(A), B=B - some(B)))
    for S in (A, B):
        proof.use(unfolded(size(S)), unfolded(below(S, g)), size_counts(S))


def _premise(compare: Comparison, A: Term, u: Term, w: Term) -> Term:
    """The chance is exact for the best of a class, and a bound for all."""
    return all_of(A <= E, A.has(u), *[is_best(A, u, w)] * (compare is eq))


@lemma
def _chance_with_a_threshold(
    proof: Proof, compare: Comparison, algorithm: Algorithm5, A: Set, u: Element, K: Set, w: Weights
) -> None:
    """u is equally likely to come in each place."""
    X, n, m = size(K), size(A), size(A - u)
    proof.assume(_premise(compare, A, u, w))
    chance, whole, fewer = (
        algorithm.after(A, _taken(u), X, w),
        *(below(S, _rate(X)) for S in (A, A - u)),
    )
    goal, without = proof.show(compare(chance, whole / n)), proof.induct_on(A)
    last, C = if_first(chance), members(class_of(u))

    def same_sum(v: Term) -> list[Theorem]:
        return [
            _one_fewer(A, v),
            _one_fewer(A, u),
            _sums_depend_on_the_size(A - v, A - u, _rate(X)),
        ]

    def another_is_last(v: Term) -> list[Theorem]:
        still_best = [in_class(class_of(u), u), best_wins_among_fewer(A & C, (A - v) & C, w)]
        return [
            _others_do_not_take_it(algorithm, A - v, u, v, X, w),
            without(v),
            *still_best,
            *same_sum(v),
        ]

    others = proof.apply(_all_but_one(compare, A, last, u, fewer / m), another_is_last)
    facts = [others, _last_arrival_is_taken(algorithm, A, u, K, w), *same_sum(some(A))]
    known = proof.have(
        chance == total(A, last) / n,
        compare(total(A, last), _rate(X)(m) + fewer / m * m),
        whole == _rate(X)(m) + fewer,
        n == m + 1,
        (m >= 1) | ((m == 0) & (fewer == 0)),
        by=[*facts, size_counts(A - u), *map(unfolded, (chance, whole, fewer))],
    )
    proof.know(algebra(goal, known))


@lemma
def _rates_add_up(proof: Proof, S: Set, K: Set) -> None:
    t, fewer = size(K), S - some(S)
    proof.assume(t >= 1)

    def claims(S: Term) -> list[Term]:
        H = harmonic(t, S)
        early = below(S, _rate(t - 1)) == indicator(size(S) >= t) + (t - 1) * H
        return [below(S, _rate(t)) == t * H, early]

    goal, without = proof.show(*claims(S)), proof.induct_on(S)
    sums = [unfolded(x) for x in (below(S, _rate(t)), below(S, _rate(t - 1)), harmonic(t, S))]
    proof.calculate(
        goal, by=[*sums, unfolded(size(S)), without(some(S)), sizes_are_whole(fewer, K)]
    )


@lemma
def chance_of_being_taken(
    proof: Proof, compare: Comparison, algorithm: Algorithm5, A: Set, u: Element, w: Weights
) -> None:
    """Lemma B.2 with `eq`, and Lemma B.4 with `le`. The threshold is ⌈n/e⌉ or one less."""
    proof.assume(_premise(compare, A, u, w))
    K, n = ceiling_set(A), size(A)
    t, H = size(K), harmonic(size(K), A)
    chance = algorithm.mean(A, w, lambda Q: indicator(Q.has(u)))
    goal = proof.show(compare(chance, chance_of_the_best(A)))
    proof.use(ceiling_is_between(A), unfolded(size(K)), _rates_add_up(A, K))
    proof.use(*(_chance_with_a_threshold(compare, algorithm, A, u, S, w) for S in (K, K - some(K))))
    early, late = (algorithm.after(A, _taken(u), X, w) for X in (t - 1, t))
    b, first, second = t + (0 - n) / e, (1 + (t - 1) * H) / n, t * H / n
    signs = proof.have(n >= 1, e >= 2, by=[e_is_at_least_2()])
    exact = b * first + (1 - b) * second == chance_of_the_best(A)
    proof.have(exact, by=without_fractions(exact, signs, title="the chance of the best"))
    mixed = _coin(compare, b, early, late, first, second, 1, 0)
    proof.have(goal, by=[unfolded(chance), algebra(b == t - n / e, signs), mixed])


def _is_independent(Q: Term) -> Term:
    return indicator(independent(Q) == term(True))


@lemma
def output_is_independent(proof: Proof, algorithm: Algorithm5, A: Set, w: Weights) -> None:
    """Observation B.1 is part of what is known of every memory."""
    proof.assume(A <= E)
    goal = proof.show(algorithm.mean(A, w, lambda Q: _is_independent(Q)) == 1)
    g, t = term(lambda *m: _is_independent(Memory(*m).Q), READING), size(ceiling_set(A))
    for X in (t - 1, t):
        proof.apply(_means_are_affine(algorithm, A, g, 0, g, 1, X, w))
        proof.have(algorithm.after(A, g, X, w) == 1)
    proof.calculate(goal, by=[unfolded(goal.args[0])])
