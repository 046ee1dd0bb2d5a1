"""Observation D.1: the wrapper, Algorithm 10, shows Linear a uniformly random order."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Annotated, Any, TypeAlias

from ..language.case import Case
from ..language.claim import Twin
from ..language.relations import Relations, same_law
from ..language.sizes import ORDERS
from ..language.wrappers import each_partial_input, shuffled_feeds, wrapped_feeds, zero_on
from ..laws.walk import merged
from ..printing.notation import name_of
from ..proving.any_sorts import State
from ..proving.facts.arithmetic import algebra
from ..proving.facts.machine_loops import Machine, offered, wrapper_round
from ..proving.facts.machines import (
    Ending,
    for_a_random_linear,
    for_any_machine,
    if_first,
    offered_unfolds,
    start_mean,
)
from ..proving.facts.mean_trees import induction_over, trees_agree
from ..proving.facts.means import average
from ..proving.facts.sums import empty_sum, size_counts, sum_is_modular, sum_splits
from ..proving.tactics import Proof, Real, Set, Weights, lemma, unfolded
from ..trusted.kernel import Theorem
from ..trusted.meanings import algorithm_10
from ..trusted.meanings.algorithm_10 import alone, wrapped
from ..trusted.meanings.linears import LINEAR
from ..trusted.notions import E, size, total
from ..trusted.terms import ELEMENT, NOTHING, REAL, SET, Term, all_of, either, term
from .define import claim, near_miss_of, proof_of


@claim(
    "D.1",
    "Observation",
    twin=Twin("the elements of L keep their weights", zeroed=False),
    note="every L, arrival order and coin",
    sizes=ORDERS,
)
def wrapper_shows_a_random_order(case: Case, zeroed: bool = True) -> Relations:
    """Algorithm 10 shows Linear all of E in a uniformly random order, with weight 0 on L."""
    for L, w in each_partial_input(case):
        shown = zero_on(L, w) if zeroed else w
        yield same_law(wrapped_feeds(case, L, w), shuffled_feeds(case, shown), L=L)


@near_miss_of(wrapper_shows_a_random_order)
def L_comes_first(case: Case) -> Relations:
    """Linear sees the elements of L first."""
    for L, w in each_partial_input(case):
        feeds = wrapped_feeds(case, L, w).items()
        first_seen = merged((frozenset(dict(fed[: len(L)])), chance) for fed, chance in feeds)
        yield same_law(first_seen, {L: 1}, L=L)


# The proof for every n, with any machine as Linear.

#: A number that depends on the elements that still wait, and on Linear's state.
Mixed: TypeAlias = Annotated[Term, lambda sorts: (SET, *sorts, REAL)]

#: For the lemmas that speak of the wrapper, and so of its code.
behind_the_wrapper = partial(for_any_machine, code=wrapper_round)


def _one(_: Term) -> int:
    return 1


@lemma
def _sum_of_two_parts(proof: Proof, S: Set, L: Set, w: Weights) -> None:
    proof.show(total(S, w) == total(S & L, w) + total(S - L, w))
    proof.use(sum_is_modular(S & L, S - L, w), empty_sum(w))


def _arrival_comes_next(waiting: Term, r: Term) -> Term:
    """The chance that one of r arrivals comes before all the waiting elements."""
    return r / (size(waiting) + r)


def _if_shown(machine: Machine, waiting: Term, s: Sequence[Term], r: Term, K: Term) -> Term:
    """`mixing` if the waiting element u is shown next, as a function of u."""

    def shown(u: Term) -> Term:
        mixing = wrapper_round(machine.sorts).mixing
        return machine.step(*s, u, 0, lambda _, *s: mixing(waiting - u, s, r, K))

    return term(shown, (ELEMENT, REAL))


@lemma
def _is_a_share(proof: Proof, m: Real, r: Real) -> None:
    proof.assume(all_of(m >= 1, r > 0))
    proof.calculate(proof.show(r / (m + r) >= 0, r / (m + r) <= 1))


@behind_the_wrapper
def _mixing_unfolds(
    proof: Proof, machine: Machine, waiting: Set, s: State, r: Real, K: Mixed
) -> None:
    """`PartialMSP` tosses a coin between the r arrivals and the waiting elements."""
    mean, stops = wrapper_round(machine.sorts).mixing(waiting, s, r, K), K(waiting, *s)
    shows = average(waiting, _if_shown(machine, waiting, s, r, K))

    def tossed(b: Term) -> Term:
        return b * stops + (1 - b) * shows

    def cases(if_none_arrives: Term) -> Term:
        by_the_coin = either(r > 0, tossed(_arrival_comes_next(waiting, r)), if_none_arrives)
        return either(waiting != NOTHING, by_the_coin, stops)

    proof.show(mean == cases(shows))
    proof.use(
        size_counts(waiting), _is_a_share(size(waiting), r), algebra(tossed(term(0)) == shows)
    )
    trees_agree(proof, mean, cases(tossed(term(0))), enters=[machine.step], after=[unfolded(mean)])


@lemma
def _two_averages(proof: Proof, m: Real, r: Real, X: Real, Y: Real) -> None:
    """The sums X over r elements and Y over m others."""
    proof.assume(all_of(m >= 1, r >= 1))
    b = r / (m + r)
    proof.calculate(b * (X / r) == X / (m + r))
    proof.calculate((1 - b) * (Y / m) == Y / (m + r))
    for symbol, meaning in [
        (r, "the number of arrivals to come"),
        (m, "the number of waiting elements"),
        (X, "the sum, over the arrivals to come, of the mean if that one is shown next"),
        (Y, "the same sum over the waiting elements"),
    ]:
        proof.let(name_of(symbol), symbol, meaning)
    proof.step(
        "The wrapper's coin chooses between a uniform arrival and a uniform waiting element, in "
        "proportion to their numbers. That is a uniform choice among them all.",
        proof.calculate(proof.show(b * (X / r) + (1 - b) * (Y / m) == (Y + X) / (m + r))),
    )


def _without_L(L: Term, k: Term) -> Callable[..., Term]:
    return lambda *end: k(*end[:-1], end[-1] - L)


@behind_the_wrapper
def _mixes_uniformly(
    proof: Proof, machine: Machine, rest: Set, s: State, S: Set, L: Set, w: Weights, k: Ending
) -> None:
    """Linear has not seen the rest, and has taken S. The coin gives the known elements their share
    of the rest, so each element is equally likely to come next."""
    wrapper, known, arriving = wrapper_round(machine.sorts), rest & L, rest - L
    r, on_its_own = (
        size(arriving),
        (machine, rest, s, S, _without_L(L, k), algorithm_10.zero_on(L, w)),
    )

    def behind(waiting: Term, s: Sequence[Term]) -> tuple[Any, ...]:
        """The wrapper's run on the arrivals, as the arguments of `offered`."""
        state = wrapper.state(s, waiting, r)
        return wrapper.machine, arriving, state, S - L, lambda *end: k(*end[: len(s)], end[-1]), w

    K = term(lambda waiting, *s: offered(*behind(waiting, s)), (SET, *machine.sorts, REAL))
    mixed, first = wrapper.mixing(known, s, r, K), if_first(*on_its_own)
    proof.show(mixed == offered(*on_its_own))
    hypothesis = induction_over(proof, offered(*on_its_own))

    def by_induction(real: Term, shuffled: Term) -> list[Theorem]:
        facts = hypothesis(shuffled)
        for later in [*facts]:
            u = shuffled.args[1].args[1]
            proof.use(sum_splits(arriving, _one, u))
            facts.append(
                trees_agree(proof, real, later.goal.args[1].args[0], enters=[mixed.args[0]])
            )
        return facts

    shown = {known: _if_shown(machine, known, s, r, K), arriving: if_first(*behind(known, s))}
    for part, real in shown.items():
        sums = total(part, real), total(part, first)
        trees_agree(proof, *sums, why=by_induction, enters=[machine.step])
    proof.use(*(size_counts(x) for x in (rest, known, arriving)), empty_sum(first))
    proof.use(*(_sum_of_two_parts(rest, L, x) for x in (_one, first)))
    proof.use(_mixing_unfolds(machine, known, s, r, K))
    proof.use(offered_unfolds(*behind(known, s)), offered_unfolds(*on_its_own))
    proof.use(_two_averages(size(known), r, total(arriving, first), total(known, first)))


@behind_the_wrapper
def wrapped_is_alone(proof: Proof, machine: Machine, L: Set, w: Weights, k: Ending) -> None:
    """Behind Algorithm 10, Linear sees all of E in a uniformly random order, with the weight 0 on
    L, and the output is its choice without L."""
    proof.is_key_to("D.1")
    proof.assume(L <= E)
    both = wrapped(machine, L, w, k), alone(machine, algorithm_10.zero_on(L, w), _without_L(L, k))
    goal = proof.show(both[0] == both[1])
    r = size(E) - size(L)
    proof.have(E & L == L, NOTHING - L == NOTHING)
    proof.have(r == size(E - L), by=[_sum_of_two_parts(E, L, _one)])

    def from_the_first_state(*s: Term) -> list[Theorem]:
        return [_mixes_uniformly(machine, E, s, NOTHING, L, w, k)]

    start = start_mean(machine, size(E), NOTHING)
    start.agrees(proof, both[0].args[-1], both[1].args[-1], from_the_first_state)
    proof.let("k", k, "any function of Linear's last state and of the output")
    proof.step(
        "By induction over the elements that Linear has not seen, each is equally likely to come "
        "next. So Linear sees E in a uniformly random order, and the output is its choice less L.",
        proof.have(goal),
    )


@proof_of(wrapper_shows_a_random_order)
def by_the_history_of_linear(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    """The wrapper's coin makes each unseen element equally likely to come next. Linear's state can
    record all that it is shown, so it is enough that each function of it keeps its mean."""

    def same_mean(L: Term, w: Term, g: Term) -> list[Theorem]:
        return [wrapped_is_alone(LINEAR, L, w, lambda history, Q: g(history))]

    return for_a_random_linear(proof.establish(statement, same_mean))
