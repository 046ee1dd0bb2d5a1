"""Algorithm 5: Observation B.1, and Lemmas B.2 and B.4, on the machine that `Partition` is.

Each argument looks at the last arrival. With the threshold X, a class is unmarked after j ≥ X
arrivals with chance X/j, if it was met; if not, the coin has that bias. So the best of a class is
taken with chance X/j if j elements come before it, and no other element more often.
"""

from __future__ import annotations

from collections.abc import Callable
from operator import eq
from typing import Annotated, NamedTuple, TypeAlias

from smsp_ref.linear.partition import Partition

from ..proving.argmax import best_is_a_member, best_is_unbeaten, best_wins_among_fewer
from ..proving.attempt import NoProofError
from ..proving.facts.arithmetic import algebra, without_fractions
from ..proving.facts.counting import (
    ceiling_is_between,
    chance_of_the_best,
    e_is_at_least_2,
    harmonic,
    sizes_are_whole,
)
from ..proving.facts.machine_loops import offered
from ..proving.facts.machines import (
    after_offering,
    choice,
    if_last,
    invariant_holds_at_the_end,
    last_arrival_is_uniform,
    step_keeps,
)
from ..proving.facts.matroids import nothing_is_independent, rank_gains_fall, what_fits_adds_rank
from ..proving.facts.mean_trees import prove_mean
from ..proving.facts.means import Mean, conclusion
from ..proving.facts.sums import (
    Comparison,
    size_counts,
    size_of_a_part,
    size_splits,
    sum_of_a_constant,
    sum_splits,
    those_pass,
)
from ..proving.tactics import (
    Element,
    Proof,
    Real,
    Set,
    SetFunction,
    Weights,
    lemma,
    parts_of,
    unfolded,
)
from ..trusted.counting import CURVE, below, ceiling_set, e
from ..trusted.kernel import Theorem, assume
from ..trusted.meanings.built_in import heavier, raises_the_rank
from ..trusted.meanings.matroid_classes import IS_UNITARY_PARTITION, belongs_to, is_no_loop, members
from ..trusted.notions import (
    NO_WEIGHTS,
    STRICT_TIES,
    E,
    beats,
    best,
    independent,
    indicator,
    priority,
    size,
    total,
)
from ..trusted.programs.machines import Machine, class_of, machine_of
from ..trusted.terms import ELEMENT, NOTHING, SET, Like, Term, all_of, either, forall, some, term

Curve: TypeAlias = Annotated[Term, CURVE]
#: A number that depends on the parts of a `Memory`.
Quantity: TypeAlias = Callable[..., Term]
is_unitary_partition = assume(IS_UNITARY_PARTITION)


class Memory(NamedTuple):
    """The machine's state, and Q. Each class in `met` has a best weight, with its priority."""

    X: Term
    seen: Term
    met: Term
    weights: Term
    priorities: Term
    marked: Term
    Q: Term


def _blank(X: Term) -> tuple[Term, ...]:
    return Memory(X, term(0), NOTHING, NO_WEIGHTS, NO_WEIGHTS, NOTHING, NOTHING)[:-1]


def algorithm_5() -> Machine:
    """What the reader makes of the code of `Partition`."""
    machine = machine_of(Partition).machine
    if machine.sorts != tuple(x.sort for x in _blank(term(0))):
        raise NoProofError("the state of Partition no longer has the parts of a Memory")
    return machine


def _after(machine: Machine, A: Term, g: Quantity, X: Term, w: Term) -> Term:
    """The mean of g once A has arrived, with the threshold X."""
    return offered(machine, A, _blank(X), NOTHING, g, w)


def _then(machine: Machine, u: Term, g: Quantity, w: Term) -> Quantity:
    """The mean of g after u has arrived too."""
    return lambda *m: after_offering(machine, m[:-1], m[-1], u, w, g)


def _name(proof: Proof, letter: str, value: Term, meaning: str) -> None:
    proof.let(letter, value, meaning, is_defined_in_words=True)


def _in_class(G: Term, u: Term) -> Theorem:
    return those_pass(E, belongs_to(G), u)


def _best_in(A: Term, G: Term, w: Term) -> Term:
    return best(A & members(G), w, priority)


def _leads(A: Term, u: Term, w: Term) -> Term:
    """u is the heaviest element of its class in A."""
    return is_no_loop(u) & (_best_in(A, class_of(u), w) == u)


@lemma
def _basis_leads(proof: Proof, A: Set, u: Element, w: Weights) -> None:
    """A heavier element of its class would span u."""
    proof.assume(all_of(A <= E, A.has(u), raises_the_rank(A, w, u)))
    proof.show(_leads(A, u, w))
    G, H = class_of(u), heavier(A, w, u)
    top, C = _best_in(A, G, w), A & members(G)
    proof.use(*(those_pass(A, lambda v: beats(w, priority, v, u), x) for x in (u, top)))
    proof.use(best_is_a_member(C, w), best_is_unbeaten(C, w, u), assume(STRICT_TIES)(u, top))
    proof.use(_in_class(G, u), _in_class(G, top), nothing_is_independent())
    for S in (NOTHING, NOTHING + top):
        proof.use(rank_gains_fall(u, S, H), what_fits_adds_rank(u, S), is_unitary_partition(S, u))


@lemma
def _one_more_in_a_class(proof: Proof, A: Set, G: Element, u: Element, w: Weights) -> None:
    proof.assume((A <= E) & A.has(u))
    C, (now, before) = members(G), (_best_in(S, G, w) for S in (A, A - u))
    leads = C.has(u) & (((A - u) & C == NOTHING) | ~beats(w, priority, before, u))
    proof.show(
        C.has(u) == (is_no_loop(u) & (class_of(u) == G)),
        (A & C != NOTHING) >> (A.has(now) & (now == either(leads, u, before))),
        ((A - u) & C != NOTHING) >> (before != u),
    )
    proof.use(_in_class(G, u), best_is_a_member(A & C, w), best_is_a_member((A - u) & C, w))
    proof.use(best_wins_among_fewer(A & C, (A - u) & C, w), assume(STRICT_TIES)(u, before))
    proof.use(best_is_unbeaten(A & C, w, u), best_is_unbeaten(A & C, w, before))


def _of_all_classes(A: Term, m: Memory, w: Term) -> Term:
    def of_a_class(G: Term) -> Term:
        met, top = A & members(G) != NOTHING, _best_in(A, G, w)
        has_its_best = (m.weights(G) == w(top)) & (m.priorities(G) == priority(top))
        unmarked = all_of(m.Q & members(G) == NOTHING, m.met.has(G) == met, met >> has_its_best)
        return either(m.marked.has(G), met & (size(A) > m.X), unmarked)

    return forall([ELEMENT], of_a_class)


def _possible(A: Term, m: Memory, X: Term, w: Term) -> Term:
    """What is known of the memory once A has arrived. The last part is about each class."""
    return all_of(m.X == X, m.seen == size(A), m.Q <= A, independent(m.Q), _of_all_classes(A, m, w))


@lemma
def _memory_is_possible(proof: Proof, machine: Machine, A: Set, X: Real, w: Weights) -> None:
    """Nothing is taken from an unmarked class, and its heaviest arrival is stored. As taking an
    element marks its class, Q stays independent."""
    proof.assume(A <= E)

    def invariant(rest: Term, *m: Term) -> Term:
        return (rest <= A) & _possible(A - rest, Memory(*m), X, w)

    def is_kept(u: Term, rest: Term, *m: Term) -> None:
        step, support = proof.wanted.args[1:]
        arrived, G = A - (rest - u), class_of(u)
        known = proof.have(_of_all_classes(A - rest, Memory(*m), w))
        proof.have(A - rest == arrived - u, arrived.has(u), arrived <= E)
        proof.use(size_splits(arrived, u), known(G), is_unitary_partition(m[-1], u))

        def at_a_leaf(taken: Term, *state: Term) -> None:
            later = Memory(*state, m[-1] + u if taken is term(True) else m[-1])  # type: ignore[call-arg]
            proof.establish(
                _of_all_classes(arrived, later, w),
                lambda G: [known(G), _one_more_in_a_class(arrived, G, u, w)],
            )

        with proof.given(case="Partition.offer"):
            proof.know(prove_mean(step, support, proof=proof, why=at_a_leaf).theorem)
        proof.know(proof.last_block)

    at_the_end = invariant_holds_at_the_end(machine, A, _blank(X), NOTHING, w, invariant)
    proof.show(at_the_end.goal.args[1].args[1])
    proof.establish(step_keeps(machine, invariant, w), is_kept)
    proof.establish(_of_all_classes(A - A, Memory(*_blank(X), NOTHING), w))  # type: ignore[call-arg]
    proof.use(at_the_end, size_counts(A - A), nothing_is_independent())


def _memories(proof: Proof, machine: Machine, A: Term, X: Term, w: Term) -> Mean:
    """The mean over the memory once A has arrived."""
    return Mean(conclusion(_memory_is_possible(machine, A, X, w), proof.have(A <= E)))


def _about(proof: Proof, A: Term, m: Memory, G: Term, w: Term) -> Theorem:
    """What a memory in the support of `_memories` says of one class."""
    proof.have(A - NOTHING == A)
    return proof.have(_of_all_classes(A - NOTHING, m, w))(G)


@lemma
def _coin(proof: Proof, b: Real, heads: Real, tails: Real) -> None:
    mean = b * heads + (1 - b) * tails
    same, chance = (heads == tails) >> (mean == heads), ((heads == 1) & (tails == 0)) >> (mean == b)
    proof.calculate(proof.show(same, chance))


def _coins_in(tree: Term) -> list[Theorem]:
    """The mean of a coin, where its sides are equal, or are 1 and 0."""
    sums = (x for x in parts_of([tree]) if x.op == "+" and {y.op for y in x.args} == {"*"})
    return [_coin(*heads.args, tails.args[1]) for heads, tails in (x.args for x in sums)]


def _by_the_last(machine: Machine, A: Term, g: Quantity, X: Term, w: Term) -> tuple[Term, Theorem]:
    """The mean of g if v comes last, as a function of v; and that `_after` is its average."""
    run = (machine, A, _blank(X), NOTHING, g, w)
    return if_last(*run), last_arrival_is_uniform(*run)  # type: ignore[arg-type]


def _unmarked(G: Term) -> Quantity:
    return lambda *m: indicator(~Memory(*m).marked.has(G))


def _taken(u: Term) -> Quantity:
    return lambda *m: indicator(Memory(*m).Q.has(u))


@lemma
def _last_arrival_marks(
    proof: Proof, machine: Machine, A: Set, G: Element, u: Element, X: Real, w: Weights
) -> None:
    """It marks a class exactly if it is the best there, and comes after the threshold."""
    proof.assume((A <= E) & A.has(u))
    marks = all_of(members(G).has(u), _best_in(A, G, w) == u, size(A - u) >= X)
    then, memories = _then(machine, u, _unmarked(G), w), _memories(proof, machine, A - u, X, w)
    goal = proof.show(memories(then) == either(marks, 0, memories(_unmarked(G))))

    def one_step(*m: Term) -> list[Theorem]:
        known = _about(proof, A - u, Memory(*m), G, w)
        return [known, _one_more_in_a_class(A, G, u, w), *_coins_in(then(*m))]

    for case, summands in ((marks, []), (~marks, [(1, _unmarked(G))])):
        with proof.given(case):
            memories.equals(proof, then, *summands, why=[_by_sets(proof, one_step)])
            proof.have(goal)


def _by_sets(proof: Proof, facts: Callable[..., list[Theorem]]) -> Callable[..., None]:
    """A hint for a goal with products, which need not be looked into."""

    def hint(*m: Term) -> None:
        proof.have(proof.wanted, by=facts(*m))

    return hint


@lemma
def _class_is_unmarked(
    proof: Proof, machine: Machine, A: Set, G: Element, K: Set, w: Weights
) -> None:
    """A class that was met stays unmarked exactly if its best came among the first X = |K|."""
    X, n, top, g = size(K), size(A), _best_in(A, G, w), _unmarked(G)
    proof.assume(A <= E)
    chance, early = _after(machine, A, g, X, w), (A & members(G) == NOTHING) | (n <= X)
    goal, without = proof.show(chance == either(early, 1, X / n)), proof.induct_on(A)
    with proof.given(early):
        surely = [lambda *m: [_about(proof, A, Memory(*m), G, w)]]
        _memories(proof, machine, A, X, w).equals(proof, g, plus=1, why=surely)
        proof.have(goal)
    with proof.given(~early):
        (last, reversal), m = _by_the_last(machine, A, g, X, w), size(A - top)
        facts = [best_is_a_member(A & members(G), w), sizes_are_whole(A, K), size_splits(A, top)]
        proof.have(
            A.has(top), members(G).has(top), n == m + 1, m >= X, X >= 0, by=[*facts, size_counts(K)]
        )
        c = either(m <= X, 1, X / m)
        proof.apply(
            sum_of_a_constant(eq, A - top, last, c),
            lambda v: [_last_arrival_marks(machine, A, G, v, X, w), without(v), size_splits(A, v)],
        )
        facts = [sum_splits(A, last, top), _last_arrival_marks(machine, A, G, top, X, w), reversal]
        known = proof.have(
            total(A, last) == c * m, chance == total(A, last) / n, m >= X, X >= 0, by=facts
        )
        _name(proof, "X", X, "the threshold: the first X arrivals are only watched")
        _name(proof, "P", chance, "the chance that the class is unmarked, once A has arrived")
        proof.step(
            "Let more than X elements have arrived, among them one of a certain class. The last "
            "arrival marks that class exactly if it is the best there. So by induction on A:",
            algebra(chance == X / n, known),
        )
        proof.have(goal)


def _rate(X: Term) -> Term:
    """The chance of the best of a class, if j elements come before it."""
    return term(lambda j: either(j >= X, either(j == 0, 1, X / j), 0), CURVE)


@lemma
def _others_do_not_take_it(
    proof: Proof, machine: Machine, A: Set, u: Element, v: Element, X: Real, w: Weights
) -> None:
    proof.assume((A <= E) & (u != v))
    then, memories = _then(machine, v, _taken(u), w), _memories(proof, machine, A, X, w)
    proof.show(memories(then) == memories(_taken(u)))
    memories.agrees(proof, then, _taken(u), _by_sets(proof, lambda *m: _coins_in(then(*m))))


@lemma
def _last_arrival_is_taken(
    proof: Proof, machine: Machine, A: Set, u: Element, K: Set, w: Weights
) -> None:
    """The best of a class, after j ≥ X others, is taken with chance X/j: by the coin if it is the
    first of its class, and else whenever the class is unmarked."""
    X, j, G = size(K), size(A - u), class_of(u)
    proof.assume((A <= E) & A.has(u))
    then, first = _then(machine, u, _taken(u), w), (A - u) & members(G) == NOTHING
    memories, rate = _memories(proof, machine, A - u, X, w), _rate(X)(j)
    chance, unmarked = memories(then), memories(_unmarked(G))
    goal = proof.show(chance == either(_leads(A, u, w), rate, 0), rate >= 0)
    c = either(_leads(A, u, w) & (j >= X), either(first, rate, 1), 0)
    signs = proof.have(X >= 0, j >= 0, first | (j >= 1), by=map(size_counts, (K, A - u)))
    proof.use(algebra((rate >= 0) & (rate <= 1), signs))

    def one_step(*m: Term) -> list[Theorem]:
        scaled = algebra(c * _unmarked(G)(*m) == either(Memory(*m).marked.has(G), 0, c))
        known = _about(proof, A - u, Memory(*m), G, w)
        return [known, _one_more_in_a_class(A, G, u, w), *_coins_in(then(*m)), scaled]

    memories.equals(proof, then, (c, _unmarked(G)), why=[_by_sets(proof, one_step)])
    value = unmarked == either(first | (j <= X), 1, X / j)
    known = proof.have(
        chance == c * unmarked, value, by=[_class_is_unmarked(machine, A - u, G, K, w)]
    )
    _name(proof, "X", X, "the threshold: the first X arrivals are only watched")
    _name(proof, "j", j, "the number of arrivals before u")
    _name(proof, "P", chance, "the chance that u is taken, if it comes last")
    _name(proof, "u leads", _leads(A, u, w), "u is the heaviest element of its class in A")
    proof.step(
        "If the last arrival u is the first of its class, a coin takes it with chance X/j. If not, "
        "it is taken when it is the best of its class, and that is unmarked.",
        algebra(goal, known, signs),
    )


@lemma
def _sums_depend_on_the_size(proof: Proof, A: Set, B: Set, g: Curve) -> None:
    proof.assume(size(A) == size(B))
    proof.show(below(A, g) == below(B, g))
    proof.use(proof.induct_on(A)(some(A), B=B - some(B)))
    for S in (A, B):
        proof.use(unfolded(size(S)), unfolded(below(S, g)), size_counts(S))


@lemma
def _chance_with_a_threshold(
    proof: Proof, compare: Comparison, machine: Machine, A: Set, u: Element, K: Set, w: Weights
) -> None:
    """u is equally likely to come in each place. The chance is exact for the best of a class, and
    a bound for all."""
    X, n, m = size(K), size(A), size(A - u)
    proof.assume(all_of(A <= E, A.has(u), *[_leads(A, u, w)] * (compare is eq)))
    chance = _after(machine, A, _taken(u), X, w)
    whole, fewer = (below(S, _rate(X)) for S in (A, A - u))
    goal, without = proof.show(compare(chance, whole / n)), proof.induct_on(A)
    (last, reversal), C = _by_the_last(machine, A, _taken(u), X, w), members(class_of(u))

    def same_sum(v: Term) -> list[Theorem]:
        sizes = [size_splits(A, v), size_splits(A, u)]
        return [*sizes, _sums_depend_on_the_size(A - v, A - u, _rate(X))]

    def another_is_last(v: Term) -> list[Theorem]:
        still_best = [_in_class(class_of(u), u), best_wins_among_fewer(A & C, (A - v) & C, w)]
        unchanged = _others_do_not_take_it(machine, A - v, u, v, X, w)
        return [unchanged, without(v), *still_best, *same_sum(v)]

    proof.apply(sum_of_a_constant(compare, A - u, last, fewer / m), another_is_last)
    facts = [
        sum_splits(A, last, u),
        _last_arrival_is_taken(machine, A, u, K, w),
        *same_sum(some(A)),
    ]
    proof.calculate_from(
        goal,
        chance == total(A, last) / n,
        compare(total(A, last), _rate(X)(m) + fewer / m * m),
        whole == _rate(X)(m) + fewer,
        n == m + 1,
        (m >= 1) | ((m == 0) & (fewer == 0)),
        by=[*facts, size_counts(A - u), reversal, unfolded(whole), unfolded(fewer)],
    )


@lemma
def _rates_add_up(proof: Proof, S: Set, K: Set) -> None:
    t, fewer = size(K), S - some(S)
    proof.assume(t >= 1)
    H = harmonic(t, S)
    late, early = below(S, _rate(t)), below(S, _rate(t - 1))
    goal = proof.show(late == t * H, early == indicator(size(S) >= t) + (t - 1) * H)
    facts = [*map(unfolded, (late, early, H, size(S))), sizes_are_whole(fewer, K)]
    proof.calculate(goal, by=[*facts, proof.induct_on(S)(some(S))])


def output_of(machine: Machine, A: Term, w: Term) -> Term:
    """The mean over Q, if A arrives."""
    return choice(machine, size(E), E - A, A, w)


def _bias(A: Term) -> Term:
    return size(ceiling_set(A)) - size(A) / e


def _threshold_is_drawn(proof: Proof, machine: Machine, A: Term, w: Term, g: Like) -> list[Term]:
    """The means of g(Q) with the thresholds t − 1 and t, of which that of g is a mixture."""
    g, t, b, n = term(g, (A.sort, e.sort)), size(ceiling_set(A)), _bias(A), size(A)
    early, late = (_after(machine, A, lambda *m: g(m[-1]), X, w) for X in (t - 1, t))
    proof.have(E - (E - A) == A, size(E) - size(E - A) == n, by=[size_of_a_part(A, E)])
    proof.use(ceiling_is_between(A), algebra((e >= 2) >> ((0 - n) / e == 0 - n / e)))
    proof.have(b >= 0, b <= 1, n >= 1, e >= 2, by=[e_is_at_least_2()])
    proof.have(output_of(machine, A, w)(g) == b * early + (1 - b) * late)
    return [early, late]


@lemma
def _mixed(proof: Proof, compare: Comparison, b: Real, A: Real, B: Real, C: Real, D: Real) -> None:
    proof.assume(all_of(compare(A, C), compare(B, D), b >= 0, b <= 1))
    proof.calculate(proof.show(compare(b * A + (1 - b) * B, b * C + (1 - b) * D)))


@lemma
def chance_of_being_taken(
    proof: Proof, compare: Comparison, machine: Machine, A: Set, u: Element, w: Weights
) -> None:
    """Algorithm 5 takes the best of a class with the chance 1/α(n), and no element more often."""
    proof.is_key_to("B.2" if compare is eq else "B.4")
    proof.assume(all_of(A <= E, A.has(u), *[raises_the_rank(A, w, u)] * (compare is eq)))
    K, n, b = ceiling_set(A), size(A), _bias(A)
    t, H, holds_u = size(K), harmonic(size(K), A), lambda Q: indicator(Q.has(u))
    proof.show(compare(output_of(machine, A, w)(holds_u), chance_of_the_best(A)))
    early, late = _threshold_is_drawn(proof, machine, A, w, holds_u)
    _name(proof, "t", t, "⌈|A|/e⌉, the greater of the two thresholds")
    _name(proof, "H", H, "the sum of 1/j for t ≤ j < |A|")
    _name(proof, "P₁", early, "the chance that u is taken, if the threshold is t − 1")
    _name(proof, "P₂", late, "the same, if it is t")
    proof.use(_basis_leads(A, u, w), unfolded(t), _rates_add_up(A, K))
    proof.use(*(_chance_with_a_threshold(compare, machine, A, u, S, w) for S in (K, K - some(K))))
    first, second = (1 + (t - 1) * H) / n, t * H / n
    proof.step(
        "Each element is equally likely to come last. If that is not u, then induct on A. This "
        "averages X/j over the place of u, and no other element is taken more often.",
        proof.have(compare(early, first), compare(late, second)),
    )
    exact = b * first + (1 - b) * second == chance_of_the_best(A)
    cleared = without_fractions(exact, proof.have(n >= 1, e >= 2), title="the chance of the best")
    proof.step("The threshold is t − 1 with chance t − |A|/e.", proof.have(exact, by=cleared))
    proof.use(_mixed(compare, b, early, late, first, second))


@lemma
def output_is_independent(
    proof: Proof, machine: Machine, A: Set, w: Weights, g: SetFunction
) -> None:
    """Taking an element marks its class, and nothing is taken from a marked class. So whatever is
    1 on the independent sets has the mean 1."""
    proof.assume(A <= E)
    surely = proof.step(
        "Take any function g that is 1 on the independent sets, such as their indicator.",
        proof.assume(forall([SET], lambda Q: independent(Q) >> (g(Q) == 1))),
    )
    mean = output_of(machine, A, w)(g)
    goal = proof.show(mean == 1)
    for call in (x for x in parts_of([mean]) if x.op == "apply" and g in x.free):
        memories = _memories(proof, machine, A, call.args[2], w)
        memories.equals(proof, lambda *m: g(m[-1]), plus=1, why=[lambda *m: [surely(m[-1])]])
    proof.use(*_coins_in(mean))
    proof.step(
        "By induction on the arrivals, the set that has been taken is always independent: taking "
        "an element marks its class, and nothing is taken from a marked class. That holds for "
        "either value of the threshold.",
        proof.have(goal),
    )
