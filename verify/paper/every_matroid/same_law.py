"""The code of `singla`, offered a set in a uniformly random order, has the law of the process.

Its sample is a uniformly random subset. After that, its coin mixes the waiting elements into the
arrivals so that each is equally likely to have the next turn.
"""

from __future__ import annotations

from collections.abc import Callable
from operator import eq

from smsp_ref.chance import HALF

from ...proving.any_sorts import lemma_on_states
from ...proving.facts.greedy_basis import basis_is_a_basis
from ...proving.facts.machine_loops import offered
from ...proving.facts.machines import choice, if_first, offered_unfolds
from ...proving.facts.means import (
    Mean,
    average,
    average_is_a_mean,
    conclusion,
    sum_is_size_times_average,
)
from ...proving.facts.orders import is_a_prefix_mean, prefix_is_a_sample, shortfall
from ...proving.facts.subset_sums import samples_combine
from ...proving.facts.sums import (
    empty_sum,
    size_counts,
    size_of_a_part,
    size_splits,
    sum_of_a_part,
    sums_agree,
    sums_are_linear,
)
from ...proving.tactics import Element, Proof, Real, Set, SetFunction, lemma, unfolded
from ...trusted.kernel import Recursion, Theorem, generalise
from ...trusted.notions import SET_FUNCTION, WEIGHTS, E, defined, sampled, size, total
from ...trusted.terms import ELEMENT, NOTHING, REAL, SET, Term, all_of, either, some, term, variable
from .process import (
    POSITIVE,
    average_of_a_constant,
    flipped,
    from_a_sample,
    if_next,
    process,
    process_steps,
    pushed_out,
    samples_agree,
    summand_of,
    taken_now,
    w,
)
from .steps import (
    ANSWERED,
    AnyHeld,
    Held,
    Rule,
    first_state,
    mixes_uniformly,
    only_observes,
    starts_with_a_sample_size,
)


def _of_Q(g: Term) -> Callable[..., Term]:
    return lambda *end: g(end[-1])


def _run(rule: Rule, rest: Term, s: Held, Q: Term, g: Term) -> Term:
    """The mean of g(Q), once the rest has been offered."""
    return offered(rule.machine, rest, s, Q, _of_Q(g), w)


def _first(rule: Rule, rest: Term, s: Held, Q: Term, g: Term) -> Term:
    return if_first(rule.machine, rest, s, Q, _of_Q(g), w)


def _run_unfolds(rule: Rule, rest: Term, s: Held, Q: Term, g: Term) -> Theorem:
    return offered_unfolds(rule.machine, rest, s, Q, _of_Q(g), w)


def _after(rule: Rule, rest: Term, u: Term, Q: Term, g: Term) -> Term:
    """That mean as a function of the answer to u, and of the state that it leaves."""

    def later(taken: Term, *s: Term) -> Term:
        return either(taken, *(_run(rule, rest - u, Held(*s), S, g) for S in (Q + u, Q)))

    return term(later, ANSWERED)


@lemma
def _cancels(proof: Proof, n: Real, x: Real, m: Real, y: Real) -> None:
    proof.assume(n >= 1)
    proof.calculate(proof.show((n * x + -m * y + m * y) / n == x))


def _stands_for(R: Term, rest: Term, s: Held) -> Term:
    """After the sample, R consists of the waiting elements and of those still to arrive."""
    decided = s.X - R <= s.decided, R & s.decided == NOTHING
    sets = rest == R - s.X, s.waiting == R & s.X, R | s.X <= E, *decided
    return all_of(*sets, s.live == size(rest), s.knows_the_weights())


@lemma_on_states
def _flips_as_the_process(
    proof: Proof, arrives: bool, R: Set, rest: Set, s: AnyHeld, u: Element
) -> None:
    """What u would push out lies in X. There, the elements outside R are the decided ones."""
    proof.assume(_stands_for(R, rest, s) & (rest if arrives else s.waiting).has(u))
    after, out = (
        s.after_the_arrival_of(u) if arrives else s.after_the_turn_of(u),
        pushed_out(s.X, u),
    )
    proof.show(
        after.X == flipped(R, s.X, u),
        taken_now(R, s.X, u) == (s.takes(u) if arrives else 0),
        _stands_for(R - u, rest - u if arrives else rest, after),
    )
    proof.use(basis_is_a_basis((s.X - u) & POSITIVE, w))
    proof.have((out & s.decided == NOTHING) == (out <= R))
    known = proof.have(s.knows_the_weights())
    proof.establish(after.knows_the_weights(), lambda v: [known(v)])
    proof.use(size_splits(rest, u))


@lemma_on_states
def _turns_are_uniform(
    proof: Proof, rule: Rule, R: Set, rest: Set, s: AnyHeld, Q: Set, g: SetFunction
) -> None:
    """After the sample, the code goes on as the process does."""
    _, live, waiting, _, X, _ = s = s._replace(to_sample=term(0))
    proof.assume(_stands_for(R, rest, s))
    run, ideal = _run(rule, rest, s, Q, g), if_next(R, X, Q, g)
    goal, without = proof.show(run == process(R, X, Q, g)), proof.induct_on(R)

    def goes_on(u: Term, arrives: bool) -> list[Term]:
        """What is known once u has had its turn: the chance that it was taken, and the runs."""
        after = s.after_the_arrival_of(u) if arrives else s.after_the_turn_of(u)
        left, taken = (rest - u, [Q + u, Q]) if arrives else (rest, [Q])
        proof.use(flip := _flips_as_the_process(arrives, R, rest, s, u))
        proof.use(*(without(u, rest=left, Q=S, **after._asdict()) for S in taken))
        Y = flipped(R, X, u)
        runs = [_run(rule, left, after, S, g) == process(R - u, Y, S, g) for S in taken]
        return [flip.goal.args[1].args[1], *runs]

    def a_waiting_turn(v: Term) -> list[Theorem]:
        after = s.after_the_turn_of(v)
        proof.calculate_from(ideal(v) == _run(rule, rest, after, Q, g), *goes_on(v, False))
        return [_run_unfolds(rule, rest, after, Q, g)]

    def an_arrival(u: Term) -> None:
        proof.calculate_from(ideal(u) == arrives(u), *goes_on(u, True))

    arrives = term(lambda u: s.on_arrival(u, _after(rule, rest, u, Q, g)), WEIGHTS)
    proof.use(process_steps(R, X, Q, g), _run_unfolds(rule, rest, s, Q, g))
    with proof.given(rest == NOTHING, R != NOTHING):
        proof.apply(average_of_a_constant(R, ideal, g(Q)), a_waiting_turn)
        proof.have(goal)
    with proof.given(some_left := rest != NOTHING):
        uniform = Mean(conclusion(average_is_a_mean(rest), proof.have(some_left)))
        turns, first = size(waiting) + live, _first(rule, rest, s, Q, g)
        proof.have(live >= 1, size(waiting) >= 0, by=map(size_counts, (rest, waiting)))

        def first_after(v: Term, u: Term) -> Term:
            return _first(rule, rest, s.after_the_turn_of(v), Q, g)(u)

        def by_the_coin(u: Term) -> None:
            mixed = mixes_uniformly(rule, s, u, _after(rule, rest, u, Q, g))
            proof.calculate_from(proof.wanted, mixed.goal.args[1].args[1], by=[mixed])

        summed = term(lambda u: total(waiting, lambda v: first_after(v, u)), WEIGHTS)
        uniform.equals(proof, summed, (turns, first), (-live, arrives), why=[by_the_coin])
        means = uniform.of_a_sum(proof, waiting, first_after).goal.args[1].args[2]
        proof.apply(sums_agree(waiting, ideal, means), a_waiting_turn)
        proof.apply(sums_agree(rest, ideal, arrives), an_arrival)
        proof.have(R - waiting == rest)
        proof.use(sum_of_a_part(waiting, R, ideal), size_of_a_part(waiting, R))
        proof.have(total(R, ideal) == uniform(summed) + total(rest, arrives), size(R) == turns)
        proof.use(sum_is_size_times_average(rest, total(rest, arrives)))
        proof.have(goal, by=[_cancels(turns, run, live, uniform(arrives))])


def _define_prefix() -> Term:
    rest, L = variable("rest", SET), variable("L", SET)
    k, F = variable("k", REAL), variable("F", SET_FUNCTION)
    again = variable("again", (ELEMENT, SET, REAL, SET_FUNCTION, REAL))
    step = either(k >= size(L) + 1, average(rest, lambda u: again(u, L + u, k, F)), F(L))
    return defined("prefix", [rest, L, k, F], F(L), Recursion(None, again, step))


#: prefix(rest, L, k, F) is the mean of F(L), once L has grown to k by random elements of the rest.
_prefix = _define_prefix()


@lemma
def _prefix_grows(proof: Proof, rest: Set, L: Set, k: Real, F: SetFunction) -> None:
    mean, first = _prefix(rest, L, k, F), term(lambda u: _prefix(rest - u, L + u, k, F), WEIGHTS)
    proof.show(mean == either((k >= size(L) + 1) & (rest != NOTHING), average(rest, first), F(L)))
    proof.use(unfolded(mean))
    proof.apply(sums_agree(rest, summand_of(mean), first))


@lemma
def _a_binomial_prefix_is_a_sample(proof: Proof, F: SetFunction) -> None:
    """This is Observation 3.3."""
    R = term(lambda L, k: _prefix(E - L, L, k, F), (SET, REAL, REAL))
    filled = term(lambda T: _prefix(E, NOTHING, size(T), F), SET_FUNCTION)
    proof.show(sampled(E, HALF, filled) == sampled(E, HALF, F))

    def averages(L: Term, k: Term) -> None:
        wanted, rest, now = proof.wanted, E - L, R(L, k)
        first = term(lambda u: _prefix(rest - u, L + u, k, F), WEIGHTS)
        drift = sums_are_linear(eq, rest, lambda u: now - R(L + u, k), -1, first, 0, first, now)
        proof.apply(drift, lambda u: [proof.have(rest - u == E - (L + u))])
        if_none_is_left = (rest == NOTHING) >> (total(rest, first) == 0)
        proof.have(drift.goal.args[1], if_none_is_left, by=[empty_sum(first)])
        proof.calculate(wanted, by=[_prefix_grows(rest, L, k, F), size_counts(rest)])

    proof.establish(is_a_prefix_mean(R), averages)
    proof.use(prefix_is_a_sample(R, E, NOTHING, HALF, lambda _: 1))
    both = samples_combine(E, HALF, filled, 1, lambda T: 1 * shortfall(R, NOTHING, T), 1, F)
    proof.have(E - NOTHING == E)
    proof.apply(both, lambda T: [proof.have(NOTHING | T == T), _prefix_grows(E - T, T, size(T), F)])


@lemma_on_states
def _samples_a_prefix(
    proof: Proof, rule: Rule, rest: Set, s: AnyHeld, T: Set, A: Set, k: Real, g: SetFunction
) -> None:
    """Until k elements have come, an arrival only joins X. The set T counts those still missing."""
    X, live = s.X, s.live
    s = s._replace(to_sample=size(T), waiting=X, decided=NOTHING)
    known = proof.assume(s.knows_the_weights())
    counts = k == size(X) + size(T), live == size(rest) - size(T), live >= 0
    proof.assume(all_of(rest == A - X, X <= A, A <= E, *counts))
    F = term(lambda L: process(A, L, NOTHING, g), SET_FUNCTION)
    goal = proof.show(_run(rule, rest, s, NOTHING, g) == _prefix(rest, X, k, F))
    without, t = proof.induct_on(rest), some(T)

    def only_joins(u: Term) -> list[Theorem]:
        after = s.after_sampling(u)
        later = without(u, X=after.X, weights=after.weights, T=T - t)
        proof.apply(later, lambda v: [known(v)])
        sizes = size_splits(T, t), size_splits(rest, u), size_splits(X + u, u)
        return [*sizes, only_observes(rule, s, u, _after(rule, rest, u, NOTHING, g))]

    proof.use(_prefix_grows(rest, X, k, F), size_counts(T), size_counts(rest))
    with proof.given(T != NOTHING):
        first = _first(rule, rest, s, NOTHING, g)
        proof.apply(sums_agree(rest, first, lambda u: _prefix(rest - u, X + u, k, F)), only_joins)
        proof.have(goal, by=[_run_unfolds(rule, rest, s, NOTHING, g)])
    proof.use(_turns_are_uniform(rule, A, rest, s, NOTHING, g))


def output_of(rule: Rule, A: Term) -> Term:
    """The operator that takes g to the mean of g(Q), if the code is offered A."""
    return choice(rule.machine, size(E), E - A, A, w)


@lemma
def code_is_the_process(proof: Proof, rule: Rule, A: Set, g: SetFunction) -> None:
    proof.assume(A <= E)
    goal = proof.show(output_of(rule, A)(g) == from_a_sample(A, g))
    F = term(lambda X: process(A, X, NOTHING, g), SET_FUNCTION)

    def run(*s: Term) -> Term:
        return _run(rule, A, Held(*s), NOTHING, g)

    def fills(T: Term) -> list[Theorem]:
        proof.apply(_samples_a_prefix(rule, A, first_state(size(A), size(T)), T, A, size(T), g))
        return [size_of_a_part(T, A), size_counts(NOTHING)]

    filled = term(lambda T: _prefix(A, NOTHING, size(T), F), SET_FUNCTION)
    proof.apply(samples_agree(A, lambda T: run(*first_state(size(A), size(T))), filled), fills)
    any_F = variable("F", SET_FUNCTION)
    is_uniform = generalise([E, any_F], _a_binomial_prefix_is_a_sample(any_F))(A, F)
    proof.step(
        "The code's sample is a uniformly random subset X of the arrivals A, as in Observation "
        "3.3. Its coin then mixes the sample into the later arrivals, so that each element is "
        "equally likely to have the next turn. So its output has the law of a process on sets.",
        proof.have(goal, by=[starts_with_a_sample_size(rule, A, run), is_uniform]),
    )
