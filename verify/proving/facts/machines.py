"""What holds of every machine that is offered a set in a uniformly random order.

A machine is Linear with its state laid open: `start` and `step` are mean operators over the first
state, and over the answer and the next state. Q is the set of the elements that it has taken.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from functools import cache
from operator import eq
from typing import Annotated, TypeAlias

from ...trusted.kernel import Theorem, discharge, generalise
from ...trusted.notions import size, total
from ...trusted.terms import (
    BOOL,
    ELEMENT,
    NOTHING,
    REAL,
    SET,
    Like,
    Term,
    either,
    forall,
    some,
    term,
    variable,
)
from ..any_sorts import Schema, Sorts, State, changed
from ..tactics import Element, Proof, Real, Set, Weights, lemma, unfolded
from .arithmetic import algebra
from .machine_loops import Machine, any_machine, offered, offers
from .mean_trees import (
    always_gives_means,
    call_of,
    gives_means,
    loop_is_a_mean,
    prove_mean,
    trees_agree,
)
from .means import (
    Mean,
    average,
    conclusion,
    is_mean_on,
    operator,
    sum_is_size_times_average,
)
from .sums import on_elements, size_counts, sum_splits, sums_agree, sums_are_linear

#: A number that depends on the last state and on Q.
Ending: TypeAlias = Annotated[Term, lambda sorts: (*sorts, SET, REAL)]
#: A condition on the elements still to come, the state and Q.
Invariant: TypeAlias = Annotated[Term, lambda sorts: (SET, *sorts, SET, BOOL)]
Pairs: TypeAlias = Annotated[Term, (ELEMENT, ELEMENT, REAL)]


@cache
def for_machine(machine: Machine, theorem: Theorem) -> Theorem:
    """From a theorem on `any_machine(machine.sorts)` to the same on this machine."""
    unknown = any_machine(machine.sorts)
    if machine is unknown:
        return theorem
    laws: list[Theorem] = []
    for part, real in zip(unknown[1:], machine[1:], strict=True):
        if gives_means(part) in theorem.hypotheses:
            theorem = discharge(gives_means(part), theorem)
            laws.insert(0, always_gives_means(real))
    instance = generalise(unknown[1:], theorem)(*machine[1:])
    return conclusion(instance, *laws) if laws else instance


def for_any_machine(
    argument: Callable[..., object], code: Callable[[Sorts], Hashable] = lambda _: None
) -> Callable[..., Theorem]:
    """Like `lemma`, for an argument whose first parameter is a machine. It is proved on an unknown
    machine with the same sorts, and kept while `feed` and `code(sorts)` read the same."""
    schema = Schema(argument)

    @cache
    def in_general(_: Hashable, sorts: Sorts, *selected: object) -> Theorem:
        return schema.proved(sorts, any_machine(sorts), *selected)

    def proved(machine: Machine, *selected: object) -> Theorem:
        as_read = offers(machine.sorts), code(machine.sorts)
        return for_machine(machine, in_general(as_read, machine.sorts, *selected))

    return lambda *args: schema.instance(proved, args)


def start_mean(machine: Machine, n: Like, L: Term) -> Mean:
    """Over the first state."""
    return Mean(always_gives_means(machine.start)(n, L))


def step_mean(machine: Machine, s: Sequence[Like], u: Term, x: Like) -> Mean:
    """Over the answer and the next state, when u is offered with the weight x."""
    return Mean(always_gives_means(machine.step)(*s, u, x))


def after_offering(
    machine: Machine, s: Sequence[Like], Q: Term, u: Term, w: Term, then: Callable[..., Term]
) -> Term:
    """The mean of then(*state, Q) after u is offered."""
    return machine.step(*s, u, w(u), _on_the_answer(Q, u, then))


def _on_the_answer(Q: Term, u: Term, then: Callable[..., Term]) -> Callable[..., Term]:
    return lambda taken, *s: either(taken, then(*s, Q + u), then(*s, Q))


def if_first(machine: Machine, rest: Term, s: Sequence[Like], Q: Term, K: Like, w: Term) -> Term:
    """`offered` if u comes first, as a function of u."""

    def first(u: Term) -> Term:
        return after_offering(machine, s, Q, u, w, _goes_on(machine, rest - u, K, w))

    return term(first, (ELEMENT, REAL))


def _goes_on(machine: Machine, rest: Term, K: Like, w: Term) -> Callable[..., Term]:
    return lambda *after: offered(machine, rest, after[:-1], after[-1], K, w)


def over_the_offers(machine: Machine, rest: Term, s: Sequence[Like], Q: Term, w: Like) -> Term:
    """`offered` as an operator."""
    return operator((*machine.sorts, SET), lambda K: offered(machine, rest, s, Q, K, w))


def choice(machine: Machine, n: Like, L: Term, A: Term, w: Like) -> Term:
    """The operator that takes g to the mean of g(Q), if the machine starts and is offered A."""

    def mean(g: Term) -> Term:
        return machine.start(
            n, L, lambda *s: offered(machine, A, s, NOTHING, lambda *end: g(end[-1]), w)
        )

    return operator((SET,), mean)


@for_any_machine
def offered_unfolds(
    proof: Proof, machine: Machine, rest: Set, s: State, Q: Set, K: Ending, w: Weights
) -> None:
    mean, first = offered(machine, rest, s, Q, K, w), if_first(machine, rest, s, Q, K, w)
    cases = either(rest != NOTHING, average(rest, first), K(*s, Q))
    proof.show(mean == cases)
    trees_agree(proof, proof.know(unfolded(mean)).goal.args[1], cases)


@for_any_machine
def offers_agree(
    proof: Proof, machine: Machine, rest: Set, s: State, Q: Set, K: Ending, w: Weights, x: Weights
) -> None:
    """Only the weights of the elements that are offered matter."""
    same = proof.assume(on_elements(rest, lambda v: w(v) == x(v)))
    equations = [offered_unfolds(machine, rest, s, Q, K, weights) for weights in (w, x)]
    (mean, tree), (other_mean, other_tree) = (equation.goal.args for equation in equations)
    proof.show(mean == other_mean)
    without = proof.induct_on(rest)

    def why(a: Term, b: Term) -> list[Theorem]:
        if a.args[0] is machine.step:
            return [same(a.args[len(s) + 1])]
        if a.args[0] is not mean.args[0]:
            return []
        now = dict(zip(mean.args, a.args, strict=True))
        later = without(now[rest].args[1], **changed((*s, Q), [now[v] for v in (*s, Q)]))
        proof.establish(later.goal.args[1].args[0], lambda v: [same(v)])
        return [later]

    trees_agree(proof, tree, other_tree, why=why, leaves=[mean.args[0]])
    proof.use(*equations)


def step_keeps(machine: Machine, I: Like, w: Like) -> Term:
    """Whatever is offered in a state with I(rest, *state, Q), I holds again with chance 1."""
    I, w = term(I, (SET, *machine.sorts, SET, BOOL)), term(w, (ELEMENT, REAL))

    def keeps(u: Term, rest: Term, *now: Term) -> Term:
        *s, Q = now
        step = operator((BOOL, *machine.sorts), lambda K: machine.step(*s, u, w(u), K))
        holds_again = _on_the_answer(Q, u, lambda *after: I(rest - u, *after))
        return (rest.has(u) & I(rest, *now)) >> is_mean_on(step, holds_again)

    return forall([ELEMENT, SET, *machine.sorts, SET], keeps)


@for_any_machine
def invariant_holds_at_the_end(
    proof: Proof, machine: Machine, rest: Set, s: State, Q: Set, w: Weights, I: Invariant
) -> None:
    """What each step keeps holds with chance 1 once nothing is left."""
    kept = proof.assume(step_keeps(machine, I, w))
    proof.assume(I(rest, *s, Q))

    def a_step(step: Term) -> Theorem:
        return kept(call_of(step).args[len(s) + 1], rest, *s, Q)

    run = over_the_offers(machine, rest, s, Q, w)
    loop_is_a_mean(proof, [rest, *s, Q], run, lambda *end: I(NOTHING, *end), inside=a_step)


@for_any_machine
def offers_have_a_mean(
    proof: Proof, machine: Machine, rest: Set, s: State, Q: Set, w: Weights
) -> None:
    """Q only grows, and only by elements that are offered."""
    run = over_the_offers(machine, rest, s, Q, w)
    loop_is_a_mean(proof, [rest, *s, Q], run, lambda *end: (Q <= end[-1]) & (end[-1] <= Q | rest))


@for_any_machine
def _choice_is_random(proof: Proof, machine: Machine, n: Real, L: Set, A: Set, w: Weights) -> None:
    K = variable("K", (*machine.sorts, SET, REAL))

    def the_offers(call: Term) -> Theorem | None:
        if call.sort[0] != K.sort:
            return None
        s = [variable("s", sort) for sort in machine.sorts]
        values = dict(zip(offered(machine, A, s, NOTHING, K, w).args, call(K).args, strict=True))
        return offers_have_a_mean(machine, A, [values[x] for x in s], NOTHING, w)

    mean = prove_mean(choice(machine, n, L, A, w), lambda S: S <= A, inside=the_offers)
    proof.show(proof.know(mean.theorem).goal)


def choice_mean(machine: Machine, n: Like, L: Term, A: Term, w: Like) -> Mean:
    """Over Q, a random subset of A."""
    return Mean(_choice_is_random(machine, n, L, A, w))


def _over_pairs(A: Term, t: Callable[[Term, Term], Term]) -> Term:
    return total(A, lambda u: total(A - u, lambda v: t(u, v)))


@lemma
def _pairs_split(proof: Proof, A: Set, t: Pairs, a: Element) -> None:
    """A sum over pairs splits into those with a given element first, second, or not at all."""
    proof.assume(A.has(a))
    first, second = (total(A - a, x) for x in (lambda v: t(a, v), lambda u: t(u, a)))
    proof.show(_over_pairs(A, t) == first + second + _over_pairs(A - a, t))
    rows, shorter = (_over_pairs(S, t).args[2] for S in (A, A - a))
    proof.apply(
        sums_are_linear(eq, A - a, rows, 1, lambda u: t(u, a), 1, shorter, 0),
        lambda u: [sum_splits(A - u, lambda v: t(u, v), a)],
    )
    proof.use(sum_splits(A, rows, a))


@lemma
def pairs_swap(proof: Proof, A: Set, t: Pairs) -> None:
    """A sum over the ordered pairs of distinct elements may take either of the two first."""
    swapped, a = term(lambda u, v: t(v, u), t.sort), some(A)
    sums = _over_pairs(A, t), _over_pairs(A, swapped)
    proof.show(sums[0] == sums[1])
    proof.use(proof.induct_on(A)(a), _pairs_split(A, t, a), _pairs_split(A, swapped, a))
    proof.use(*(unfolded(x) for x in sums))


def if_last(machine: Machine, A: Term, s: Sequence[Like], Q: Term, K: Term, w: Term) -> Term:
    """`offered` if v comes last, as a function of v."""
    return term(
        lambda v: offered(machine, A - v, s, Q, _then_offer(machine, v, K, w), w), (ELEMENT, REAL)
    )


def _then_offer(machine: Machine, v: Term, K: Term, w: Term) -> Callable[..., Term]:
    return lambda *now: after_offering(machine, now[:-1], now[-1], v, w, K)


@for_any_machine
def last_arrival_is_uniform(
    proof: Proof, machine: Machine, A: Set, s: State, Q: Set, K: Ending, w: Weights
) -> None:
    """Let u come first, and reverse the rest, so that v comes last. Each pair of distinct elements
    then has the same chance as if v had been chosen before u."""
    proof.assume(A != NOTHING)
    first, last = if_first(machine, A, s, Q, K, w), if_last(machine, A, s, Q, K, w)
    goal = proof.show(offered(machine, A, s, Q, K, w) == average(A, last))
    without, fewer = proof.induct_on(A), size(A) - 1

    def between(u: Term, v: Term) -> Term:
        later = _goes_on(machine, A - u - v, _then_offer(machine, v, K, w), w)
        return term(_on_the_answer(Q, u, later), (BOOL, *machine.sorts, REAL))

    def both(u: Term, v: Term) -> Term:
        return machine.step(*s, u, w(u), between(u, v))

    def alone(u: Term) -> list[Theorem]:
        def nothing_is_left(taken: Term, *state: Term) -> list[Theorem]:
            return [offered_unfolds(machine, A - u, state, S, K, w) for S in (Q + u, Q)]

        proof.have(A - u == NOTHING, by=[counted(u)])
        g, h = (_on_the_answer(Q, u, x) for x in (_goes_on(machine, A - u, K, w), K))
        step_mean(machine, s, u, w(u)).agrees(proof, g, h, nothing_is_left)
        return [offered_unfolds(machine, A - u, s, Q, _then_offer(machine, u, K, w), w)]

    def counted(u: Term) -> Theorem:
        facts = [sum_splits(A, lambda _: 1, u), size_counts(A - u)]
        return proof.have(size(A - u) == fewer, (A - u == NOTHING) == (fewer == 0), by=facts)

    def u_comes_first(u: Term) -> None:
        def reversed_(taken: Term, *state: Term) -> None:
            wanted, facts = proof.wanted, []
            for S in (Q + u, Q):
                lasts = total(A - u, if_last(machine, A - u, state, S, K, w))
                facts += [
                    without(u, **changed(s, state), Q=S),
                    sum_is_size_times_average(A - u, lasts),
                ]
                with proof.given(taken if S is not Q else ~taken):
                    proof.apply(
                        sums_agree(A - u, lambda v: between(u, v)(taken, *state), lasts.args[2])
                    )
                    proof.have(wanted, by=facts[-2:])
            proof.have(wanted)

        wanted, step = proof.wanted, step_mean(machine, s, u, w(u))
        counted(u)
        later = _on_the_answer(Q, u, _goes_on(machine, A - u, K, w))
        summed = lambda *after: total(A - u, lambda v: between(u, v)(*after))  # noqa: E731
        step.equals(proof, summed, (fewer, later), why=[reversed_])
        step.of_a_sum(proof, A - u, lambda v, *after: between(u, v)(*after))
        proof.have(wanted)

    def v_comes_last(v: Term) -> None:
        wanted, then = proof.wanted, _then_offer(machine, v, K, w)
        counted(v)
        firsts = if_first(machine, A - v, s, Q, then, w)
        trees_agree(proof, total(A - v, firsts), total(A - v, lambda u: both(u, v)))
        facts = [offered_unfolds(machine, A - v, s, Q, then, w)]
        proof.have(wanted, by=[*facts, sum_is_size_times_average(A - v, total(A - v, firsts))])

    proof.use(offered_unfolds(machine, A, s, Q, K, w))
    with proof.given(fewer == 0):
        proof.apply(sums_agree(A, first, last), alone)
        proof.have(goal)
    with proof.given(fewer != 0):
        rows, columns = (_over_pairs(A, t).args[2] for t in (both, lambda v, u: both(u, v)))
        proof.apply(sums_are_linear(eq, A, rows, fewer, first, 0, first, 0), u_comes_first)
        proof.apply(sums_are_linear(eq, A, columns, fewer, last, 0, last, 0), v_comes_last)
        scaled = fewer * total(A, first) == fewer * total(A, last)
        facts = proof.have(scaled, fewer != 0, by=[pairs_swap(A, both)])
        proof.have(goal, by=[algebra(total(A, first) == total(A, last), facts)])
