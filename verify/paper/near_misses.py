"""For each lemma, a statement next to it that is true on one element and false further on.

The twin beside a claim changes a constant, which shows that the check and its proof read that
constant. Many such twins fall on one element, so they say nothing of how far the engines see.
"""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction

from smsp_ref.chance import HALF
from smsp_ref.linear.partition import Partition
from smsp_ref.literal import attempts
from smsp_ref.oracles import EMPTY, Subset, Value

from ..arithmetic.numbers import Number
from ..language.any_linear import f_of_output, worst_linears
from ..language.case import Case, assume
from ..language.claim import Check, NearMiss, Twin, statement_of
from ..language.couplings import coupled_runs
from ..language.partitions import each_selection
from ..language.quantifiers import each_outcome, each_weights
from ..language.rates import each_rate
from ..language.relations import (
    Relation,
    Relations,
    at_least,
    at_most,
    equal,
    relations_of,
    same_law,
)
from ..language.runs import instance_of
from ..language.wrappers import each_partial_input, each_selector, wrapped_feeds
from ..laws.model import Outcome
from ..laws.selection import Game, selection_law
from ..laws.walk import law_of, mean, merged, random_subset
from . import equivalence, partial, partition
from .every_linear import ANY, w_of_output

#: A near miss that is the claim's own check with a sharper constant is only a `Twin`.
NEAR_MISSES: dict[str, Twin] = {
    "1.1": Twin("the ratio is 12.6 times smaller", c=Fraction("12.6")),
    **dict.fromkeys(
        ["1.2", "1.4", "4.14"], Twin("the ratio is 13.04 times smaller", c=Fraction("13.04"))
    ),
    **dict.fromkeys(["1.5", "1.6", "A.7"], Twin("the ratio is 4 times smaller", c=4)),
    **dict.fromkeys(["4.3", "4.4"], Twin("with 1/2 in place of 1/8", c=Fraction(1, 2))),
    "A.1": Twin("with p in place of p/2", c=1),
    "B.6": Twin("the ratio is 42.5", bound=Fraction("42.5")),
}


def near(*ids: str) -> Callable[[Check], Check]:
    """The docstring is the false statement. It is swept as the claims with these ids are."""

    def register(check: Check) -> Check:
        NEAR_MISSES.update(dict.fromkeys(ids, NearMiss(statement_of(check).rstrip("."), check)))
        return check

    return register


def _w_M(case: Case) -> Value:
    return case.mean(lambda o: o.w(o.M))


def _odds(case: Case) -> Number:
    """E w(N) over E w(M)."""
    return (1 - case.p) / case.p if case.monotone else case.p


def _independent_sample(case: Case) -> Value:
    return mean(law_of(lambda chance: random_subset(chance, range(case.n), case.p)), case.f)


# Functions and random subsets.


@near("2.1")
def two_splits_suffice(case: Case) -> Relations:
    """f_w(S) is the smaller of f(S) and f(∅) + w(S)."""
    for w in each_weights(case):
        yield equal(case.f_w(w, case.E), min(case.f(case.E), case.f(EMPTY) + sum(w)), w=w)


@near("2.3")
def correlation_costs_nothing(case: Case) -> Relation:
    """Keeping all or nothing is worth as much as keeping each element independently."""
    together = (1 - case.p) * case.f(EMPTY) + case.p * case.f(case.E)
    return at_least(together, _independent_sample(case))


@near("2.4")
def the_mean_chance_suffices(case: Case) -> Relations:
    """With the mean of the elements' chances in place of their bound."""
    for u in case.E:
        alone = (1 - case.p) * case.f(EMPTY) + case.p * case.f({u})
        yield at_least(alone, (1 - case.p / case.n) * case.f(EMPTY), kept={u})


@near("4.11")
def excess_is_submodular(case: Case) -> Relations:
    """An element adds no more to w − f_w on any set than it does alone."""
    for w in each_weights(case):
        for u in case.E:
            last = case.f_w(w, case.E) - case.f_w(w, case.E - {u})
            yield at_least(last, case.f_w(w, {u}) - case.f_w(w, EMPTY), w=w, added={u})


@near("4.12")
def submodular_will_do(case: Case) -> Relation:
    """With a submodular g in place of a supermodular one."""
    assume(case.f(EMPTY) == 0 and instance_of(case).monotone)
    return at_most(_independent_sample(case), case.p * case.f(case.E))


@near("4.15")
def one_part_suffices(case: Case) -> Relations:
    """The better of two sets is worth their union."""
    for A in case.subsets:
        yield at_least(max(case.f(A), case.f(case.E - A)), case.f(case.E), A=A)


# The three stages.


@near("4.1")
def parts_of_M_add_up(case: Case) -> Relations:
    """w(S) + f(∅) = f(S) for every S within M."""
    for o in each_outcome(case):
        yield from (equal(o.w({u}) + o.f(EMPTY), o.f({u}), M=o.M, S={u}) for u in o.M)


@near("4.3/sharp", "4.4/sharp")
def the_sample_spoils_nothing(case: Case) -> Relations:
    """Without the factor 1 − r."""
    for sampled in each_rate(case):
        r = sampled.sample_rate
        yield at_least(sampled.mean(lambda o: o.f(o.M)), min(r, HALF) * case.opt, sample_rate=r)


@near("4.5", "A.2")
def candidates_are_independent(case: Case) -> Relation:
    """With the heaviest independent subset of N in place of N."""
    return equal(case.mean(lambda o: o.opt_w(o.N)), _odds(case) * _w_M(case))


@near("4.6")
def N_spoils_nothing(case: Case) -> Relation:
    """Without the factor 1 − p."""
    p, f_w_M = case.p, case.mean(lambda o: o.f_w(o.M))
    return at_least(case.mean(lambda o: o.f_w(o.N)), (case.f(EMPTY) + p * f_w_M) / (1 + p))


@near("4.6/conditioning")
def the_union_keeps_all_of_M(case: Case) -> Relation:
    """M ∪ N keeps all of f_w(M)."""
    return at_least(case.mean(lambda o: o.f_w(o.M | o.N)), case.mean(lambda o: o.f_w(o.M)))


@near("4.6/potential")
def the_potential_is_constant(case: Case) -> Relation:
    """In expectation, Φ ends where it began."""
    share = case.p / (1 + case.p)
    at_the_end = case.mean(lambda o: o.f_w(o.N) - share * o.f_w(o.M | o.N))
    return equal(at_the_end, (1 - share) * case.f(EMPTY))


@near("A.3")
def N_is_worth_its_weight(case: Case) -> Relation:
    """With (1 − p)/p of what M adds to f(∅)."""
    return at_least(case.mean(lambda o: o.f_w(o.N)), case.f(EMPTY) + _odds(case) * _w_M(case))


def _true_on_two_elements(case: Case) -> Number:
    p = case.p
    return (1 - p) / (p * (2 - p)) if case.monotone else p * (3 - p) / 3


@near("4.8", "A.4")
def two_elements_are_the_worst(case: Case) -> Relation:
    """With the factor that two parallel elements give."""
    return at_least(case.mean(lambda o: o.opt_w(o.N)), _true_on_two_elements(case) * _w_M(case))


@near("4.9", "A.5")
def two_elements_are_the_worst_for_linear(case: Case) -> Relations:
    """With the factor that two parallel elements give."""
    for linear in worst_linears(case, ANY):
        bound = _true_on_two_elements(case) / linear.α * _w_M(case)
        yield at_least(linear.least(w_of_output), bound, Linear=linear)


@near("4.7", "A.8")
def linear_earns_a_share_of_all(case: Case) -> Relations:
    """With 1/α of the whole weight that Linear is offered."""
    for linear in worst_linears(case, ANY):
        whole = case.mean(lambda o: o.w(o.N))
        yield at_least(linear.α * linear.least(w_of_output), whole, Linear=linear)


@near("4.10", "A.6")
def one_element_is_the_worst(case: Case) -> Relations:
    """With the share that a single element gives."""
    in_N = 1 - case.p if case.monotone else case.p / 2
    for linear in worst_linears(case, ANY):
        yield at_least(linear.least(f_of_output), in_N / linear.α * case.opt, Linear=linear)


@near("B.8")
def first_fit_keeps_the_value_of_N(case: Case) -> Relation:
    """First fit keeps the whole value of N."""

    def lost(o: Outcome, Q: Subset) -> Value:
        return o.f_w(o.N) - o.f_w(Q)

    return at_most(case.mean_output(lost), 0)


# Online, and its coupling.


@near("3.3")
def the_size_is_uniform(case: Case) -> Relation:
    """Every size of L is equally likely."""
    sizes = law_of(lambda chance: chance.below(case.n + 1))
    return same_law(equivalence.law_of_sample(case, len), sizes)


@near("equivalence")
def arrival_may_break_ties(case: Case) -> Relations:
    """Online may let the earlier arrival win a tie."""
    assume(case.f(EMPTY) == 0)
    return relations_of(equivalence.ties_are_left_open.check(case, printed=True))


@near("C.1")
def candidates_weigh_their_own_value(case: Case) -> Relations:
    """Each element of N is passed to Linear with its gain over ∅."""
    for L in case.subsets:
        run, fed = coupled_runs(case, L, case.E)[0]
        yield from (equal(w, case.f({u}) - case.f(EMPTY), L=L) for u, w in fed if u in run.N)


@near("C.2")
def stealing_only_removes(case: Case) -> Relations:
    """Greedy(E, B) is Greedy's solution without B."""
    for B in case.subsets:
        tried = attempts(range(case.n), case.f, case.independent, case.ties, stolen=B)
        yield equal({attempt.u for attempt in tried} - B, case.greedy() - B, B=B)


# The wrapper, and Algorithm 5.


@near("D.1")
def L_comes_first(case: Case) -> Relations:
    """Linear sees the elements of L first."""
    for L, w in each_partial_input(case):
        feeds = wrapped_feeds(case, L, w).items()
        first_seen = merged((frozenset(dict(fed[: len(L)])), chance) for fed, chance in feeds)
        yield same_law(first_seen, {L: 1}, L=L)


@near("3.2", "D.2")
def the_wrapper_costs_nothing(case: Case) -> Relations:
    """The wrapped Linear earns as much as one that is never told of L."""
    for linear in each_selector(case, ["partition"]):
        for L, w in each_partial_input(case):
            game = Game(Partition, case.independent, sorted(case.E - L), w, case.ties)
            earned, untold = (
                partial.mean_weight(law, w) for law in (linear.wrapped(L, w), selection_law(game))
            )
            yield at_least(earned, untold, L=L)


@near("B.2")
def only_the_class_counts(case: Case) -> Relations:
    """With the size of the element's class in place of n."""
    rivals = [v for v in case.E if case.independent(frozenset([v]))]
    for selection in each_selection(case):
        for u in filter(selection.is_best, case.E):
            size = sum(v == u or not case.independent(frozenset([u, v])) for v in rivals)
            yield equal(selection.chance(u), partition.chance_of_the_best(size), of={u})


@near("B.4")
def only_the_best_is_taken(case: Case) -> Relations:
    """Only the best of each class is ever taken."""
    for selection in each_selection(case):
        for u in case.E:
            if not selection.is_best(u):
                yield equal(selection.chance(u), 0, of={u})
