"""Algorithm 10: Observation D.1, Lemma D.2 and Proposition 3.2, for any machine as Linear."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Annotated, TypeAlias

from ..printing.notation import name_of
from ..proving.any_sorts import State, changed
from ..proving.facts.arithmetic import algebra
from ..proving.facts.convolution import f_w_reads_only_its_set
from ..proving.facts.machine_loops import Machine, offered, wrapper_round
from ..proving.facts.machines import (
    Ending,
    choice,
    choice_mean,
    for_any_machine,
    if_first,
    offered_unfolds,
    start_mean,
)
from ..proving.facts.matroids import (
    optimum,
    optimum_is_attained,
    optimum_is_greatest,
    subsets_are_independent,
)
from ..proving.facts.mean_trees import trees_agree
from ..proving.facts.means import Mean, average
from ..proving.facts.selections import excess, weightless, within
from ..proving.facts.sums import (
    empty_sum,
    on_elements,
    size_counts,
    sum_is_modular,
    sum_is_non_negative,
    sum_splits,
    sums_agree,
)
from ..proving.tactics import Element, Proof, Real, Set, SetFunction, Weights, lemma, unfolded
from ..trusted.kernel import Theorem
from ..trusted.meanings.algorithm_10 import alone, wrapped, zero_on
from ..trusted.meanings.linears import heaviest
from ..trusted.notions import SET_FUNCTION, E, indicator, non_negative, size, total
from ..trusted.terms import ELEMENT, NOTHING, REAL, SET, Term, all_of, either, some, term

#: A number that depends on the elements that still wait, and on Linear's state.
Mixed: TypeAlias = Annotated[Term, lambda sorts: (SET, *sorts, REAL)]

#: For the lemmas that speak of the wrapper, and so of its code.
_behind_the_wrapper = partial(for_any_machine, code=wrapper_round)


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


@_behind_the_wrapper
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
    read = proof.know(unfolded(mean)).goal.args[1]
    trees_agree(proof, read, cases(tossed(term(0))), leaves=[mean.args[0]])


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


@_behind_the_wrapper
def _mixes_uniformly(
    proof: Proof,
    machine: Machine,
    rest: Set,
    r: Real,
    s: State,
    S: Set,
    L: Set,
    w: Weights,
    k: Ending,
) -> None:
    """Linear has not seen the rest, and has taken S. The coin gives the known elements their share
    of the rest, so each element is equally likely to come next."""
    round_it, known, arriving = wrapper_round(machine.sorts), rest & L, rest - L
    wrapper = round_it.machine

    def of_linear(*end: Term) -> Term:
        return k(*end[: len(s)], end[-1])

    def then(arriving: Term, r: Term, output: Term) -> Term:
        def goes_on(waiting: Term, *s: Term) -> Term:
            return offered(wrapper, arriving, round_it.state(s, waiting, r), output, of_linear, w)

        return term(goes_on, (SET, *machine.sorts, REAL))

    proof.assume(r == size(arriving))
    K = then(arriving, r, S - L)
    mixed = round_it.mixing(known, s, r, K)
    shuffled = offered(machine, rest, s, S, _without_L(L, k), zero_on(L, w))
    goal, without = proof.show(mixed == shuffled), proof.induct_on(rest)
    first = if_first(machine, rest, s, S, _without_L(L, k), zero_on(L, w))
    leaves = [mixed.args[0], shuffled.args[0], K(known, *s).args[0]]

    def by_induction(u: Term, r: Term, later: Term) -> Theorem:
        """For the call of `offered` that follows Linear's answer to u."""
        now = dict(zip(shuffled.args, later.args, strict=True))
        return without(u, r=r, **changed((*s, S), [now[x] for x in (*s, S)]))

    def if_known(u: Term) -> None:
        wanted = proof.wanted
        proof.have((rest - u) & L == known - u, rest - u - L == arriving, S + u - L == S - L)

        def why(a: Term, b: Term) -> list[Theorem]:
            return [by_induction(u, r, b)] if b.args and b.args[0] is shuffled.args[0] else []

        trees_agree(proof, *wanted.args, why=why, leaves=leaves)

    def if_arriving(u: Term) -> None:
        wanted = proof.wanted
        proof.have((rest - u) & L == known, rest - u - L == arriving - u, S + u - L == S - L + u)
        proof.have(r - 1 == size(rest - u - L), by=[sum_splits(arriving, _one, u)])

        def why(a: Term, b: Term) -> list[Theorem]:
            if not b.args or b.args[0] is not shuffled.args[0]:
                return []
            smaller = by_induction(u, r - 1, b)
            trees_agree(proof, a, smaller.goal.args[1].args[1].args[0], leaves=leaves[1:])
            return [smaller]

        trees_agree(proof, *wanted.args, why=why, leaves=leaves)

    state = round_it.state(s, known, r)
    parts = {
        known: (_if_shown(machine, known, s, r, K), if_known),
        arriving: (if_first(wrapper, arriving, state, S - L, of_linear, w), if_arriving),
    }
    sums = []
    for part, (real, why) in parts.items():
        with proof.given():
            proof.apply(sums_agree(part, real, first), why)
            proof.have(total(part, real) == total(part, first))
        sums.append(proof.last_block)
    counts = [size_counts(x) for x in (rest, known, arriving)]
    halves = [_sum_of_two_parts(rest, L, x) for x in (_one, first)]
    unfoldings = [
        _mixing_unfolds(machine, known, s, r, K),
        offered_unfolds(wrapper, arriving, state, S - L, of_linear, w),
        offered_unfolds(machine, rest, s, S, _without_L(L, k), zero_on(L, w)),
    ]
    X, Y = total(arriving, first), total(known, first)
    merged = _two_averages(size(known), r, X, Y)
    proof.have(goal, by=[*sums, *counts, *halves, *unfoldings, merged, empty_sum(first)])


@_behind_the_wrapper
def wrapped_is_alone(proof: Proof, machine: Machine, L: Set, w: Weights, k: Ending) -> None:
    """Behind Algorithm 10, Linear sees all of E in a uniformly random order, with the weight 0 on
    L, and the output is its choice without L."""
    proof.is_key_to("D.1")
    proof.assume(L <= E)
    both = wrapped(machine, L, w, k), alone(machine, zero_on(L, w), _without_L(L, k))
    goal = proof.show(both[0] == both[1])
    r = size(E) - size(L)
    proof.have(E & L == L, NOTHING - L == NOTHING)
    proof.have(r == size(E - L), by=[_sum_of_two_parts(E, L, _one)])

    def from_the_first_state(*s: Term) -> list[Theorem]:
        return [_mixes_uniformly(machine, E, r, s, NOTHING, L, w, k)]

    start = start_mean(machine, size(E), NOTHING)
    start.agrees(proof, both[0].args[-1], both[1].args[-1], from_the_first_state)
    proof.let("k", k, "any function of Linear's last state and of the output")
    proof.step(
        "By induction over the elements that Linear has not seen, each is equally likely to come "
        "next. So Linear sees E in a uniformly random order, and the output is its choice less L.",
        proof.have(goal),
    )


def _alone(machine: Machine, L: Term, w: Term) -> Mean:
    return choice_mean(machine, size(E), NOTHING, E, zero_on(L, w))


def _of_Q(g: Callable[[Term], Term]) -> Callable[..., Term]:
    return lambda *end: g(end[-1])


@lemma
def _L_weighs_nothing(proof: Proof, S: Set, L: Set, w: Weights) -> None:
    proof.show(total(S, zero_on(L, w)) == total(S - L, w))
    u = some(S)
    proof.use(proof.induct_on(S)(u), unfolded(total(S, zero_on(L, w))), sum_splits(S - L, w, u))
    proof.use(empty_sum(w))


@lemma
def _same_optimum(proof: Proof, S: Set, L: Set, w: Weights) -> None:
    """Leaving L out is as good as giving it the weight 0."""
    proof.show(heaviest(S - L, w) == heaviest(S, zero_on(L, w)))
    g, h = (term(lambda T, x=x: total(T, x), SET_FUNCTION) for x in (w, zero_on(L, w)))
    C, D = optimum(S - L, g), optimum(S, h)
    proof.use(optimum_is_attained(S - L, g), optimum_is_greatest(S, h, C))
    proof.use(optimum_is_attained(S, h), optimum_is_greatest(S - L, g, D - L))
    proof.use(subsets_are_independent(D - L, D), *(_L_weighs_nothing(T, L, w) for T in (C, D)))


@_behind_the_wrapper
def keeps_the_weight(proof: Proof, machine: Machine, L: Set, w: Weights) -> None:
    """Both what is earned and the optimum are those of Linear alone, with the weight 0 on L."""
    proof.is_key_to("D.2")
    proof.assume(L <= E)
    proof.assume(non_negative(w))
    zeroed, Q = zero_on(L, w), _alone(machine, L, w)
    g, h = (term(lambda S, x=x: total(S, x), SET_FUNCTION) for x in (w, zeroed))
    earned, kept = wrapped(machine, L, w, _of_Q(g)), term(lambda S: g(S - L), SET_FUNCTION)
    best = heaviest(E, zeroed)
    proof.show(earned >= Q(h), earned >= 0, heaviest(E - L, w) == best, best >= 0)
    Q.agrees(proof, kept, h, lambda S: [_L_weighs_nothing(S, L, w)])
    Q.at_least(proof, kept, why=[lambda S: [sum_is_non_negative(S - L, w)]])
    proof.step(
        "Behind the wrapper, Linear runs as on all of E with the weight 0 on L, and L is dropped "
        "from its choice (Observation D.1).",
        proof.have(earned == Q(kept), by=[wrapped_is_alone(machine, L, w, _of_Q(g))]),
    )
    proof.step("Dropping L costs nothing under those weights.", proof.have(earned >= Q(h)))
    proof.step(
        "Leaving L out of the optimum is as good as giving it the weight 0.",
        proof.have(heaviest(E - L, w) == best, by=[_same_optimum(E, L, w)]),
    )
    proof.use(optimum_is_attained(E - L, g), sum_is_non_negative(optimum(E - L, g), w))


@_behind_the_wrapper
def no_chance_grows(proof: Proof, machine: Machine, L: Set, w: Weights, u: Element) -> None:
    """The wrapper only drops elements from Linear's choice."""
    proof.assume(L <= E)
    Q, holding = _alone(machine, L, w), term(lambda S: indicator(S.has(u)), SET_FUNCTION)
    goal = proof.show(wrapped(machine, L, w, _of_Q(holding)) <= Q(holding))
    Q.keeps_order(proof, holding, lambda S: holding(S - L))
    proof.step(
        "The wrapper only drops elements from Linear's choice, so no element's chance grows.",
        proof.have(goal, by=[wrapped_is_alone(machine, L, w, _of_Q(holding))]),
    )


@lemma
def padded_input(proof: Proof, A: Set, N: Set, w: Weights) -> None:
    """With the weight 0 outside A, all of E is an input with the same candidates and weights."""
    proof.assume(all_of(A <= E, N <= A, non_negative(w), weightless(A - N, w)))
    signs, zeros = (proof.have(x) for x in (non_negative(w), weightless(A - N, w)))
    padded = zero_on(E - A, w)
    is_an_input = non_negative(padded), weightless(E - N, padded)
    proof.show(
        *is_an_input, heaviest(N, padded) == heaviest(N, w), excess(padded, N) == excess(w, N)
    )
    for formula in is_an_input:
        proof.establish(formula, lambda v: [signs(v), zeros(v)])
    proof.establish(on_elements(N, lambda v: padded(v) == w(v)))
    proof.use(_same_optimum(N, E - A, w), sums_agree(N, padded, w))
    proof.use(f_w_reads_only_its_set(padded, w, N))


@_behind_the_wrapper
def wrapped_output_is_alike(
    proof: Proof, machine: Machine, A: Set, N: Set, w: Weights, g: SetFunction
) -> None:
    """Behind Algorithm 10, what Linear takes of the candidates N has the same law as if it were
    offered all of E, with the weight 0 outside A."""
    proof.is_key_to("3.2")
    proof.assume(all_of(A <= E, N <= A))
    L, of_output = E - A, within(N, g)
    Q, behind = (
        _alone(machine, L, w),
        choice(wrapper_round(machine.sorts).machine, size(E), L, A, w),
    )
    proof.show(behind(of_output) == Q(of_output))
    Q.agrees(proof, lambda S: of_output(S - L), of_output)
    proof.have(E - L == A)
    proof.use(wrapped_is_alone(machine, L, w, _of_Q(of_output)))
