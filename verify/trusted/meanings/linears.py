"""Every Linear, in formulas: what it may do, and what each promise about it says.

An input is the set A of the elements that arrive, and their weights w. The variables below are free
in a statement, which holds for all their values.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from ..notions import (
    FAMILY,
    SET_FUNCTION,
    WEIGHTS,
    E,
    f,
    greatest,
    independent,
    indicator,
    is_law,
    non_negative,
    size,
    total,
    union_of,
    weighted,
)
from ..programs.machines import Machine, any_machine, behind_algorithm_10, fed
from ..terms import ELEMENT, NOTHING, REAL, SET, Like, Term, all_of, forall, term, variable
from .promises import Promise

#: Takes a function of a random set, and gives its mean.
Mean: TypeAlias = Callable[[Callable[[Term], Like]], Term]

α, q = variable("α", REAL), variable("q", REAL)
_INPUT = (SET, SET, WEIGHTS)
#: The law of Q, and that of the random optimum.
μ, ν = (variable(name, (*_INPUT, SET, REAL)) for name in "μν")
#: The k sets are P(i) for i ∈ I. They depend on a random subset of Ω, whose law is π.
I, Ω = variable("I", SET), variable("Ω", SET)
P, π = variable("P", (*_INPUT, SET, ELEMENT, SET)), variable("π", (*_INPUT, SET, REAL))
k = size(I)
#: The share that Linear earns on an input.
b = variable("b", (*_INPUT, REAL))


#: Any Linear. One number is enough for its state, as it can code all that Linear has seen and done.
LINEAR = any_machine((REAL,))


def output_value(L: Term, M: Term, N: Term, output: Term, *state: Term) -> Term:
    return f(output)


def is_a_mean(m: Term) -> Term:
    """m takes a function of a random outcome to its mean: a linear inequality that holds of every
    outcome holds in the mean."""

    def keeps(g: Term, x: Term, h: Term, y: Term, k: Term, z: Term) -> Term:
        always = forall(g.sort[:-1], lambda *s: g(*s) >= x * h(*s) + y * k(*s) + z)
        return always >> (m(g) >= x * m(h) + y * m(k) + z)

    return forall([m.sort[0], REAL] * 3, keeps)


def gives_a_mean(step: Term) -> Term:
    """Whatever its other arguments are, it is a mean of its last one."""
    others, operator = step.sort[:-2], tuple(step.sort[-2:])
    return forall(others, lambda *x: is_a_mean(term(lambda g: step(*x, g), operator)))


LINEAR_IS_RANDOM = gives_a_mean(LINEAR.start) & gives_a_mean(LINEAR.step)


def run_of(machine: Machine, L: Term, A: Term, w: Like, K: Like) -> Term:
    """The mean of K(*state, Q), if the machine starts with the sample L, and is then offered A in
    a uniformly random order."""
    return machine.start(size(E), L, lambda *state: fed(machine, A, state, K, w))


def heaviest(S: Term, w: Term) -> Term:
    return greatest(S, independent, lambda A: total(A, w))


def chance(mean: Mean, u: Term) -> Term:
    return mean(lambda S: indicator(S.has(u)))


def weight(mean: Mean, w: Term) -> Term:
    return mean(lambda S: total(S, w))


def no_chance_above(mean: Mean, A: Term, bound: Term) -> Term:
    return forall([ELEMENT], lambda u: A.has(u) >> (chance(mean, u) <= bound))


def chances_keep_up(mean: Mean, other: Mean, A: Term, share: Term) -> Term:
    return forall([ELEMENT], lambda u: A.has(u) >> (chance(mean, u) >= share * chance(other, u)))


class Input(NamedTuple):
    """Linear may also depend on the set N of candidates, which only widens the class."""

    A: Term
    N: Term
    w: Term

    def law(self, of: Term) -> Term:
        return term(lambda S: of(*self, S), SET_FUNCTION)

    def optimum(self, g: Callable[[Term], Like]) -> Term:
        return weighted(self.A, self.law(ν), g)

    def sets(self, seed: Term) -> Term:
        return term(lambda i: P(*self, seed, i), FAMILY)

    def union(self, g: Callable[[Term], Like]) -> Term:
        """The mean of g on the union of the k sets."""
        return weighted(Ω, self.law(π), lambda seed: g(union_of(I, self.sets(seed))))

    def all_sets(self, g: Callable[[Term], Like]) -> Term:
        """The mean of the sum of g over the k sets."""
        return weighted(Ω, self.law(π), lambda seed: total(I, lambda i: g(self.sets(seed)(i))))


def outputs_one_of_the_sets(Q: Mean, x: Input) -> Term:
    return forall([SET_FUNCTION], lambda g: k * Q(g) == x.all_sets(g))


def on_every_input(holds: Callable[[Input], Term]) -> Term:
    return forall(_INPUT, lambda A, N, w: all_of(A <= E, non_negative(w)) >> holds(Input(A, N, w)))


def on_the_ground_set(holds: Callable[[Input], Term]) -> Term:
    return forall([WEIGHTS], lambda w: non_negative(w) >> holds(Input(E, E, w)))


class Selector(NamedTuple):
    """A way to run Linear. `mean(x, g)` is the mean of g(Q) on the input x, if `is_random`."""

    mean: Callable[[Input, Callable[[Term], Like]], Term]
    is_random: Term
    #: The inputs on which it must keep a promise.
    inputs: Callable[[Callable[[Input], Term]], Term]

    def on(self, x: Input) -> Mean:
        return lambda g: self.mean(x, g)

    def keeps(self, promise: Promise) -> Term:
        return self.inputs(lambda x: all_of(*demands(promise, x, self.on(x))))


def demands(promise: Promise, x: Input, Q: Mean) -> list[Term]:
    """What the promise says of the random set Q that Linear takes on the input x."""
    A, _, w = x
    match promise:
        case Promise.COMPETITIVE:
            return [weight(Q, w) >= 1 / α * heaviest(A, w)]
        case Promise.RARE:
            return [no_chance_above(Q, A, q)]
        case Promise.K_SETS:
            return [
                is_law(Ω, x.law(π)),
                forall([SET], lambda seed: union_of(I, x.sets(seed)) <= A),
                weight(x.union, w) >= 1 / α * heaviest(A, w),
                outputs_one_of_the_sets(Q, x),
            ]
        case Promise.OPTIMUM:
            # A set that is always optimal weighs this much on average; no more is needed.
            optimal = weight(x.optimum, w) == heaviest(A, w)
            return [is_law(A, x.law(ν)), optimal, chances_keep_up(Q, x.optimum, A, 1 / α)]
        case Promise.VARYING:
            earns = weight(Q, w) >= b(*x) * heaviest(A, w)
            return [1 / α <= b(*x), b(*x) <= 1, earns, no_chance_above(Q, A, b(*x))]
        case Promise.INDEPENDENT:
            return [Q(lambda S: indicator(independent(S))) == 1]
    raise ValueError(f"{promise} demands nothing")


#: The range of the numbers in a promise.
RANGES = {
    Promise.RARE: all_of(0 <= q, q <= 1),
    Promise.LARGE_Q: q * α >= 1,
    Promise.K_SETS: I != NOTHING,
}
ON_Q_ALONE = (Promise.LARGE_Q, Promise.ANY_Q)


def bare(machine: Machine) -> Selector:
    """Online runs the machine itself, so it is offered only the elements outside the sample."""
    return Selector(
        lambda x, g: run_of(machine, E - x.A, x.A, x.w, lambda *end: g(end[-1])),
        LINEAR_IS_RANDOM,
        on_every_input,
    )


BARE = bare(LINEAR)
#: Online runs it behind Algorithm 10. Its promise is that of the paper, in which all of E arrives.
WRAPPED = Selector(
    lambda x, g: run_of(LINEAR, NOTHING, E, x.w, lambda *end: g(end[-1])),
    LINEAR_IS_RANDOM,
    on_the_ground_set,
)
#: Given how Simulated ends, Q is any random set outside M, independent or not.
ANY_LAW = Selector(
    lambda x, g: weighted(x.A, x.law(μ), g),
    on_every_input(lambda x: is_law(x.A, x.law(μ))),
    on_every_input,
)


def in_online(selector: Selector) -> Machine:
    """What Online runs."""
    return behind_algorithm_10(LINEAR.sorts).machine if selector is WRAPPED else LINEAR
