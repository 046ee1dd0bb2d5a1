"""Observation D.1: the wrapper, Algorithm 10, shows Linear a uniformly random order."""

from __future__ import annotations

from ..language.case import Case
from ..language.claim import Twin
from ..language.relations import Relations, same_law
from ..language.sizes import ORDERS
from ..language.wrappers import each_partial_input, shuffled_feeds, wrapped_feeds, zero_on
from ..laws.walk import merged
from ..proving.facts.promises import for_a_random_linear
from ..proving.tactics import Proof
from ..trusted.kernel import Theorem
from ..trusted.meanings.linears import LINEAR
from ..trusted.terms import Term
from .define import claim, near_miss_of, proof_of
from .sD_1_2_wrapper_proof import wrapped_is_alone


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


@proof_of(wrapper_shows_a_random_order)
def by_the_history_of_linear(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    """The wrapper's coin makes each unseen element equally likely to come next. Linear's state can
    record all that it is shown, so it is enough that each function of it keeps its mean."""

    def same_mean(L: Term, w: Term, g: Term) -> list[Theorem]:
        return [wrapped_is_alone(LINEAR, L, w, lambda history, Q: g(history))]

    return for_a_random_linear(proof.establish(statement, same_mean))
