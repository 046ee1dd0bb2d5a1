"""What holds of every machine that is offered a set in a uniformly random order.

A machine is Linear with its state laid open: `start` and `step` are mean operators over the first
state, and over the answer and the next state. Q is the set of the elements that it has taken.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from functools import cache
from operator import eq
from typing import Annotated, TypeAlias

from ...trusted.kernel import Theorem, assume, discharge, generalise
from ...trusted.meanings.linears import LINEAR, gives_a_mean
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
)
from ..any_sorts import Sorts, State, lemma_on_states, variables_for
from ..tactics import Element, Proof, Real, Set, Weights, lemma, unfolded
from .machine_loops import Machine, any_machine, offered, offers
from .mean_trees import (
    always_gives_means,
    call_of,
    gives_means,
    induction_over,
    is_a_call_of,
    loop_is_a_mean,
    prove_mean,
    trees_agree,
)
from .means import Mean, average, conclusion, follows, is_mean_on, operator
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

    def obtain(proved: Callable[..., Theorem], machine: Machine, *selected: object) -> Theorem:
        as_read = offers(machine.sorts), code(machine.sorts)
        return for_machine(machine, proved(any_machine(machine.sorts), *selected, as_read=as_read))

    return lemma_on_states(argument, obtain)


@cache
def _law_of_means(step: Term) -> Theorem:
    """From the form in which a statement says that a step gives means, to that of the lemmas."""
    args = variables_for(step.sort[:-2])
    stated, is_a_mean = assume(gives_a_mean(step))(*args), gives_means(step).args[0](*args)
    proof, definition = Proof("Linear is random"), unfolded(is_a_mean)

    def law(*parts: Term) -> None:
        always = proof.latest
        proof.know(proof.apply(stated(*parts), lambda *outcome: [always(*outcome)]))

    laws = proof.establish(definition.goal.args[1], law)
    return discharge(gives_a_mean(step), generalise(args, follows(is_a_mean, definition, laws)))


def for_a_random_linear(theorem: Theorem) -> Theorem:
    """The lemmas assume that Linear's start and step give means. A statement says so itself."""
    facts, goal = [], theorem.goal
    for step in (LINEAR.start, LINEAR.step):
        if gives_means(step) in theorem.hypotheses:
            theorem = discharge(gives_means(step), theorem)
            facts.append(_law_of_means(step))
    return follows(goal, theorem, *facts) if facts else theorem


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


def _over_the_offers(machine: Machine, rest: Term, s: Sequence[Like], Q: Term, w: Like) -> Term:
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
    trees_agree(proof, mean, cases, enters=[machine.step], after=[unfolded(mean)])


@for_any_machine
def offers_agree(
    proof: Proof, machine: Machine, rest: Set, s: State, Q: Set, K: Ending, w: Weights, x: Weights
) -> None:
    """Only the weights of the elements that are offered matter."""
    same = proof.assume(on_elements(rest, lambda v: w(v) == x(v)))
    runs = [offered(machine, rest, s, Q, K, weights) for weights in (w, x)]
    proof.show(runs[0] == runs[1])
    hypothesis = induction_over(proof, runs[0])

    def why(a: Term, b: Term) -> list[Theorem]:
        if is_a_call_of(machine.step, a):
            return [same(a.args[len(s) + 1])]
        later = hypothesis(a)
        return later + [proof.establish(x.goal.args[1].args[0], lambda v: [same(v)]) for x in later]

    trees_agree(proof, *runs, why=why, enters=[machine.step], after=[*map(unfolded, runs)])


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

    run = _over_the_offers(machine, rest, s, Q, w)
    loop_is_a_mean(proof, run, lambda *end: I(NOTHING, *end), inside=a_step)


@for_any_machine
def _takes_only_what_is_offered(
    proof: Proof, machine: Machine, rest: Set, s: State, Q: Set, w: Weights, A: Set
) -> None:
    proof.assume(Q | rest <= A)
    loop_is_a_mean(proof, _over_the_offers(machine, rest, s, Q, w), lambda *end: end[-1] <= A)


@for_any_machine
def _choice_is_random(proof: Proof, machine: Machine, n: Real, L: Set, A: Set, w: Weights) -> None:
    def the_offers(call: Term) -> Theorem | None:
        if is_a_call_of(machine.start, call := call_of(call)):
            return None
        first_state = call.args[2 : 2 + len(machine.sorts)]
        return _takes_only_what_is_offered(machine, A, first_state, NOTHING, w, A)

    mean = prove_mean(choice(machine, n, L, A, w), lambda S: S <= A, proof=proof, inside=the_offers)
    proof.show(mean.theorem.goal)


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
def _pairs_swap(proof: Proof, A: Set, t: Pairs) -> None:
    """A sum over the ordered pairs of distinct elements may take either of the two first."""
    swapped, a = term(lambda u, v: t(v, u), t.sort), some(A)
    sums = _over_pairs(A, t), _over_pairs(A, swapped)
    proof.show(sums[0] == sums[1])
    proof.use(proof.induct_on(A)(a), _pairs_split(A, t, a), _pairs_split(A, swapped, a))
    proof.use(*(unfolded(x) for x in sums))


def _two_picks(A: Term, t: Callable[[Term, Term], Term]) -> Term:
    return average(A, lambda u: average(A - u, lambda v: t(u, v)))


@lemma
def _picks_swap(proof: Proof, A: Set, t: Pairs) -> None:
    """Of two distinct uniform elements, either may be picked first."""
    fewer, orders = size(A) - 1, [t, term(lambda v, u: t(u, v), t.sort)]
    proof.assume(fewer > 0)
    proof.show(_two_picks(A, orders[0]) == _two_picks(A, orders[1]))
    for pairs in orders:
        averages, sums = _two_picks(A, pairs).args[0].args[2], _over_pairs(A, pairs).args[2]
        scaled = sums_are_linear(eq, A, averages, 1 / fewer, sums, 0, sums, 0)
        proof.apply(scaled, lambda u: [sum_splits(A, lambda _: 1, u)])
    proof.use(_pairs_swap(A, t))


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
    run, first = offered(machine, A, s, Q, K, w), if_first(machine, A, s, Q, K, w)
    last = if_last(machine, A, s, Q, K, w)
    goal, hypothesis = proof.show(run == average(A, last)), induction_over(proof, run)

    def between(u: Term, v: Term) -> Callable[..., Term]:
        return _on_the_answer(Q, u, _goes_on(machine, A - u - v, _then_offer(machine, v, K, w), w))

    def both(u: Term, v: Term) -> Term:
        return machine.step(*s, u, w(u), between(u, v))

    def unfolds(u: Term) -> Theorem:
        """The run before u, if that comes last."""
        proof.use(sum_splits(A, lambda _: 1, u), size_counts(A - u))
        return offered_unfolds(machine, A - u, s, Q, _then_offer(machine, u, K, w), w)

    def comes_alone(u: Term) -> None:
        def nothing_is_left(a: Term, b: Term) -> list[Theorem]:
            return [unfolded(a)] if is_a_call_of(run.args[0], a) else []

        proof.use(unfolds(u))
        offer = after_offering(machine, s, Q, u, w, K)
        trees_agree(proof, first(u), offer, why=nothing_is_left, enters=[machine.step])

    def comes_first(u: Term) -> None:
        def reversed_(taken: Term, *state: Term) -> list[Theorem]:
            later = hypothesis(*first(u).args[-1](taken, *state).args[1:])
            by_the_answer = either(taken, *(x.goal.args[1].args[1].args[1] for x in later))
            return [*later, trees_agree(proof, picked(taken, *state), by_the_answer)]

        def picked(*after: Term) -> Term:
            return average(A - u, lambda v: between(u, v)(*after))

        step = step_mean(machine, s, u, w(u))
        proof.have(A - u != NOTHING, by=[unfolds(u)])
        step.agrees(proof, first(u).args[-1], picked, reversed_)
        step.of_an_average(proof, A - u, lambda v, *after: between(u, v)(*after))

    def comes_last(v: Term) -> None:
        picked = average(A - v, lambda u: both(u, v))
        trees_agree(proof, last(v), picked, after=[unfolds(v)])

    proof.use(offered_unfolds(machine, A, s, Q, K, w), size_counts(A))
    with proof.given(size(A) == 1):
        proof.apply(sums_agree(A, first, last), comes_alone)
        proof.have(goal)
    with proof.given(size(A) != 1):
        picks = [_two_picks(A, t).args[0].args[2] for t in (both, lambda v, u: both(u, v))]
        proof.apply(sums_agree(A, first, picks[0]), comes_first)
        proof.apply(sums_agree(A, last, picks[1]), comes_last)
        proof.have(goal, by=[_picks_swap(A, both)])
