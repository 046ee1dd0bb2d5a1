"""What one call of the real code does: `start`, and `offer` during and after the sample.

Only this file looks into the terms that the reader makes of smsp_ref/linear/singla.py.
"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Annotated, NamedTuple, TypeAlias

from smsp_ref import Linear
from smsp_ref.chance import HALF

from ...printing.notation import name_of
from ...proving.any_sorts import lemma_on_states
from ...proving.argmax import best_is_a_member, best_is_unbeaten
from ...proving.attempt import NoProofError
from ...proving.facts.greedy_basis import basis, basis_is_a_basis, lightest_joins_if_it_fits
from ...proving.facts.machine_loops import Machine
from ...proving.facts.sums import (
    empty_sum,
    on_elements,
    size_counts,
    size_of_a_part,
    sums_agree,
    those_pass,
)
from ...proving.tactics import Element, Proof, Real, Set, Weights, lemma, parts_of, unfolded
from ...trusted.kernel import Theorem, assume
from ...trusted.notions import (
    NO_WEIGHTS,
    STRICT_TIES,
    WEIGHTS,
    E,
    beats,
    best,
    independent,
    priority,
    sampled,
    size,
    those,
    total,
    with_weight,
)
from ...trusted.programs.machines import machine_of
from ...trusted.programs.reading import read_once
from ...trusted.terms import (
    BOOL,
    ELEMENT,
    NOTHING,
    REAL,
    SET,
    Term,
    all_of,
    either,
    forall,
    some,
    subterms,
    term,
    variable,
)
from .process import POSITIVE, G, pushed_out, summand_of, w, θ

SORTS = (REAL, REAL, SET, SET, SET, WEIGHTS)
ANSWERED = (BOOL, *SORTS, REAL)
#: A number that depends on the first state; and one that depends on an answer and the next state.
OnStart: TypeAlias = Annotated[Term, (*SORTS, REAL)]
OnAnswer: TypeAlias = Annotated[Term, ANSWERED]


class Held(NamedTuple):
    """The attributes of `LiteralSingla` between two arrivals. `weights` is its dict w."""

    to_sample: Term
    live: Term
    waiting: Term
    decided: Term
    X: Term
    weights: Term

    def knows_the_weights(self) -> Term:
        return _agree(self.X, self.weights)

    def after_sampling(self, u: Term) -> Held:
        more = self._shown(u)._replace(waiting=self.waiting + u, X=self.X + u)
        return more._replace(to_sample=self.to_sample - 1)

    def after_the_turn_of(self, v: Term) -> Held:
        X = either(self._allows(v), self.X - v, self.X)
        return self._replace(waiting=self.waiting - v, decided=self.decided + v, X=X)

    def after_the_arrival_of(self, u: Term) -> Held:
        X = either(self._allows(u), self.X + u, self.X)
        return self._shown(u)._replace(live=self.live - 1, decided=self.decided + u, X=X)

    def joins(self, u: Term) -> Term:
        return self._allows(u) & G(self.X + u).has(u)

    def takes(self, u: Term) -> Term:
        """The chance of taking the arrival u, if it has the next turn."""
        return either(self.joins(u), either(pushed_out(self.X, u) == NOTHING, θ, 1), 0)

    def on_arrival(self, u: Term, K: Term) -> Term:
        """The mean of K after that turn."""
        c, after = self.takes(u), self.after_the_arrival_of(u)
        return c * K(True, *after) + (1 - c) * K(False, *after)

    def _shown(self, u: Term) -> Held:
        return self._replace(weights=term(with_weight(self.weights, u, w(u)), WEIGHTS))

    def _allows(self, u: Term) -> Term:
        return pushed_out(self.X, u) & self.decided == NOTHING


AnyHeld: TypeAlias = Annotated[Held, Held(*map(variable, Held._fields, SORTS))]


def first_state(n: Term, to_sample: Term) -> Held:
    return Held(to_sample, n - to_sample, NOTHING, NOTHING, NOTHING, NO_WEIGHTS)


def _agree(X: Term, weights: Term) -> Term:
    return on_elements(X, lambda v: weights(v) == w(v))


@dataclass(frozen=True, eq=False)
class Rule:
    """A Linear: its code as a machine, its two loops, and the θ that it is said to have."""

    name: str
    machine: Machine
    mixing: Term
    greedy: Term
    θ: Fraction

    def step(self, s: Held, u: Term, K: Term) -> Term:
        return self.machine.step(*s, u, w(u), K)


@read_once
def rule_of(kind: type[Linear]) -> Rule:
    """The class declares q = θ/2. The proofs hold its code against that."""
    machine = machine_of(kind).machine
    loops = {name_of(x): x for x in subterms(machine.step) if x.op == "constant"}
    has_the_loops = {"mixing", "greedy_basis"} <= loops.keys()
    if not (kind.guarantee and machine.sorts == SORTS and has_the_loops):
        raise NoProofError(f"{kind.name} does not have the state and the loops of the rule")
    its_θ = 2 * Fraction(kind.guarantee.q)
    return Rule(kind.name, machine, loops["mixing"], loops["greedy_basis"], its_θ)


@lemma
def _greedy_loop(proof: Proof, greedy: Term, rest: Set, done: Set, weights: Weights) -> None:
    """The loop takes the elements from heavy to light, so each is the lightest so far."""

    def ahead(v: Term, x: Term) -> Term:
        return (done.has(v) & rest.has(x)) >> beats(w, priority, v, x)

    known = proof.assume(_agree(rest, weights))
    in_order = proof.assume(forall([ELEMENT, ELEMENT], ahead))
    loop = greedy(rest, basis(done, w), weights, independent, priority)
    goal, without = proof.show(loop == basis(done | rest, w)), proof.induct_on(rest)
    u = best(rest, weights, priority)

    def still_in_order(v: Term, x: Term) -> list[Theorem]:
        facts = [best_is_unbeaten(rest, weights, x), assume(STRICT_TIES)(u, x), known(u), known(x)]
        return [in_order(v, x), *facts]

    proof.use(unfolded(loop), best_is_a_member(rest, weights))
    with proof.given(rest != NOTHING):
        proof.apply(lightest_joins_if_it_fits(done, w, u), lambda v: [in_order(v, u)])
        proof.apply(without(u, done=done + u), lambda v: [known(v)], still_in_order)
        proof.have(goal)


@lemma
def _finds_the_basis(proof: Proof, greedy: Term, X: Set, weights: Weights) -> None:
    known = proof.assume(_agree(X, weights))
    proof.assume(X <= E)
    rest = those(X, lambda v: weights(v) > 0)
    proof.show(greedy(rest, NOTHING, weights, independent, priority) == G(X))

    def has_its_sign(v: Term) -> list[Theorem]:
        tests = those_pass(X, lambda x: weights(x) > 0, v), those_pass(E, lambda x: w(x) > 0, v)
        return [known(v), *tests]

    odd_ones = some(rest - POSITIVE), some((X & POSITIVE) - rest)
    proof.have(rest == X & POSITIVE, by=[x for v in odd_ones for x in has_its_sign(v)])
    proof.apply(_greedy_loop(greedy, rest, NOTHING, weights), has_its_sign)
    proof.use(basis_is_a_basis(NOTHING, w))


@lemma
def starts_with_a_sample_size(proof: Proof, rule: Rule, A: Set, K: OnStart) -> None:
    """The size of the sample is the number of heads among one coin for each arrival."""
    proof.assume(A <= E)
    ideal = sampled(A, HALF, lambda T: K(*first_state(size(A), size(T))))
    proof.show(rule.machine.start(size(E), E - A, K) == ideal)
    proof.have(E - (E - A) == A, size(E) - size(E - A) == size(A), by=[size_of_a_part(A, E)])


@lemma_on_states
def only_observes(proof: Proof, rule: Rule, s: AnyHeld, u: Element, K: OnAnswer) -> None:
    """During the sample, an arrival only joins X and waits."""
    proof.assume(s.to_sample > 0)
    proof.show(rule.step(s, u, K) == K(False, *s.after_sampling(u)))


@lemma
def _shares(proof: Proof, n: Real, r: Real, x: Real, rest: Real) -> None:
    proof.assume((n >= 1) & (r >= 1))
    b = r / (n + r)
    signs, mixed = all_of(b >= 0, b <= 1), b * x + (1 - b) * (rest / n)
    proof.show(signs, (n + r) * mixed == r * x + rest)
    proof.calculate(signs, (n + r) * b == r, n * (rest / n) == rest)
    proof.calculate((n + r) * mixed == r * x + rest)


@lemma_on_states
def mixes_uniformly(proof: Proof, rule: Rule, s: AnyHeld, u: Element, K: OnAnswer) -> None:
    """After the sample, the coin gives the arrival the weight of all that are still to come, and
    each waiting element the weight 1."""
    _, live, waiting, _, X, weights = s = s._replace(to_sample=term(0))
    known = proof.assume(s.knows_the_weights())
    proof.assume(all_of(live >= 1, X + u <= E, waiting <= X))
    step, arrives = rule.step(s, u, K), s.on_arrival(u, K)
    later = term(lambda v: rule.step(s.after_the_turn_of(v), u, K), WEIGHTS)
    goal = proof.show((size(waiting) + live) * step == live * arrives + total(waiting, later))

    def bases(v: Term, weights: Term) -> list[Theorem]:
        lemmas = (_finds_the_basis(rule.greedy, S, weights) for S in (X + v, X - v))
        return [proof.apply(x, lambda y: [known(y)]) for x in lemmas]

    loop = next(x for x in parts_of([step]) if x.op == "apply" and x.args[0] is rule.mixing)
    after, ends = s.after_the_arrival_of(u), unfolded(loop).goal.args[1].args[2]
    with proof.given(case="an arrival has its turn"):
        yes, no = K(True, *after), K(False, *after)
        tossed = either(pushed_out(X, u) == NOTHING, rule.θ * yes + (1 - rule.θ) * no, yes)
        by_cases, tails = either(s.joins(u), tossed, no), (1 - term(rule.θ)) * no
        proof.calculate(arrives == by_cases, tails == (1 - rule.θ) * no, by=[assume(θ == rule.θ)])
        proof.have(ends == arrives, by=bases(u, after.weights))
    with proof.given(waiting != NOTHING, case="the coin that mixes"):
        proof.apply(sums_agree(waiting, summand_of(loop), later), lambda v: bases(v, weights))
        shares = _shares(size(waiting), live, arrives, total(waiting, later))
        proof.have(goal, by=[unfolded(loop), size_counts(waiting), shares])
    proof.use(unfolded(loop), size_counts(waiting), empty_sum(later))
