"""The arguments for the third stage, the theorems and their sharper forms, by claim id.

Each takes its statement apart, and reads p, the sample rate and the promised share from the pieces.
So one argument serves all theorems, and it fails if the share is more than the chain gives.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import TypeAlias, TypeVar

from smsp_ref.chance import HALF

from ..language.promises import Promise
from ..proofs.first_stage import OPT
from ..proofs.heavy_set import N_holds_a_heavy_set
from ..proofs.joint import floor_is_a_larger_share
from ..proofs.second_stage import N_is_a_share, weights_balance
from ..proving.attempt import Argument
from ..proving.facts import promises, selections
from ..proving.facts.algorithms import Algorithm, p_is_a_chance, simulated
from ..proving.facts.arithmetic import algebra, without_fractions
from ..proving.facts.convolution import f_w
from ..proving.facts.promises import Linear, linear_of
from ..proving.facts.selections import excess, within
from ..proving.tactics import Proof, parts_of
from ..trusted.kernel import Theorem, assume, discharge, generalise
from ..trusted.meanings import linears
from ..trusted.meanings.linears import ANY_LAW, ANY_STRATEGY, Input, α
from ..trusted.notions import P_IS_A_CHANCE, E, f, p, total
from ..trusted.programs.loops import QUANTITY, R_IS_A_CHANCE, greedy_loop, r
from ..trusted.programs.streams import RESULT
from ..trusted.terms import Like, Term, all_of, make, term, variable
from . import s4_10_and_A6_chain_proof as outcomes
from .s4_10_and_A6_chain_proof import excess_of_N, heaviest_in_N, on_average
from .sC_2_no_trace_proof import M_is_greedy_on_a_sample

ARGUMENTS: dict[str, Argument] = {}


@dataclass(frozen=True)
class _Piece:
    """One relation of a statement, and the premises under which it stands."""

    title: str
    algorithm: Algorithm
    goal: Term
    premises: tuple[Term, ...] = ()

    @property
    def linear(self) -> Linear:
        given = next((x for x in self.premises if x.args[0] is (α >= 1)), term(True))
        selector = ANY_STRATEGY if ANY_STRATEGY.is_random in set(given.args) else ANY_LAW
        return linear_of(given, selector, linears.Ω in self.goal.free)

    @property
    def numbers(self) -> list[Theorem]:
        """What is known of α, q, k, p and the rate."""
        known = [assume(x) for x in self.premises if x.free <= {α, linears.q, r}]
        return [p_is_a_chance, *known, *[self.linear.numbers] * (α in self.goal.free)]

    @property
    def parameters(self) -> tuple[Term, ...]:
        """The sample rate and p of the first mean in the goal."""
        for head, *args in (x.args for x in parts_of([self.goal]) if x.op == "apply"):
            if head is self.algorithm.loop.constant:
                return args[5], args[6]
            if head.sort[0] == RESULT:
                return args[1], args[2]
        return r, p

    def here(self, theorem: Theorem) -> Theorem:
        """From a theorem for every rate and p: if those of the goal are chances, it holds there."""
        general = generalise([r, p], discharge(P_IS_A_CHANCE, discharge(R_IS_A_CHANCE, theorem)))
        return general(*self.parameters)

    def algebra(self, goal: Term, *facts: Theorem) -> Theorem:
        return algebra(goal, *facts, *self.numbers, title=self.title)

    def follows_from(self, *facts: Theorem) -> Theorem:
        return Proof(self.title).have(self.goal, by=[*facts, *map(assume, self.premises)])


_Reason: TypeAlias = Callable[[_Piece], Theorem]
_R = TypeVar("_R", bound=_Reason)


def _piece_by_piece(piece: _Piece, reason: _Reason) -> Theorem:
    goal = piece.goal
    if goal.op == "implies":
        inner = replace(piece, goal=goal.args[1], premises=(*piece.premises, goal.args[0]))
        return discharge(goal.args[0], _piece_by_piece(inner, reason))
    if goal.op == "forall":
        fresh = [variable("w", sort) for sort in goal.args[0].sort[:-1]]
        return generalise(fresh, _piece_by_piece(replace(piece, goal=goal.args[0](*fresh)), reason))
    if goal.free <= {α, linears.q}:
        return piece.algebra(goal)
    if goal.op == "and":
        return piece.follows_from(
            *(_piece_by_piece(replace(piece, goal=x), reason) for x in goal.args)
        )
    return reason(piece)


def _proves(*ids: str) -> Callable[[_R], _R]:
    def note(reason: _R) -> _R:
        for id in ids:

            def argument(proof: Proof, statement: Term, monotone: bool, id: str = id) -> Theorem:
                return _piece_by_piece(_Piece(id, simulated(monotone), statement), reason)

            ARGUMENTS[id] = argument
        return reason

    return note


def _of_output(linear: Linear, g: Callable[[Term, Term], Term]) -> Term:
    """E g(w, Q ∩ N), given the outcome."""
    return term(
        lambda M, N, w: linear.choice(Input(E - M, N, w))(within(N, lambda S: g(w, S))), QUANTITY
    )


def _f(w: Term, S: Term) -> Term:
    return f(S)


def _w(w: Term, S: Term) -> Term:
    return total(S, w)


@cache
def _weight(algorithm: Algorithm, linear: Linear) -> Theorem:
    """Observation 4.7."""
    by = partial(promises.output_weighs_its_share, linear)
    return on_average(algorithm, _of_output(linear, _w), (1 / α, heaviest_in_N), by=by)


@cache
def _excess(algorithm: Algorithm, linear: Linear) -> Theorem:
    """Corollary 4.13."""
    by, q = partial(promises.output_has_its_excess, linear), linear.floor[1]
    kept, allowed = _of_output(linear, excess), (lambda *o: q * excess_of_N(*o))
    facts = [
        on_average(algorithm, allowed, (1, kept), by=by),
        on_average(algorithm, excess_of_N, (1, allowed), (1 - q, excess_of_N)),
    ]
    return algebra(q * algorithm.mean(excess_of_N) >= algorithm.mean(kept), *facts)


@cache
def _values(algorithm: Algorithm, linear: Linear) -> Theorem:
    """f ≥ f_w = w − excess, and f_w ≥ 0, on the output."""
    by = partial(promises.output_is_valuable, linear)
    f_Q, f_w_Q, w_Q, excess_Q = (_of_output(linear, g) for g in (_f, f_w, _w, excess))
    facts = [
        on_average(algorithm, f_Q, (1, f_w_Q), by=by),
        on_average(algorithm, f_w_Q, (1, w_Q), (-1, excess_Q), by=by),
        on_average(algorithm, f_w_Q, by=by),
    ]
    return Proof("the values").have(*(fact.goal for fact in facts), by=facts)


@cache
def _floor(algorithm: Algorithm, linear: Linear) -> Theorem:
    """What holds on every input holds in the mean: of Simulated, or of Online."""
    by, (γ, q) = partial(promises.output_is_above_the_floor, linear), linear.floor
    if linear.selector is ANY_STRATEGY:
        bound = partial(outcomes.online_on_average, algorithm, by=by)
    else:
        bound = partial(on_average, algorithm, _of_output(linear, _f), by=by)
    above, positive = bound((γ, heaviest_in_N), (-q, excess_of_N)), bound()
    value = above.goal.args[0]
    return algebra(all_of(value >= outcomes.floor(algorithm, γ, 0, q), value >= 0), above, positive)


def _without_OPT(t: Term) -> Term:
    if t.op in ("*", "/"):
        return make(t.op, *map(_without_OPT, t.args))
    return term(1) if t is OPT else t


def _above_the_floor(piece: _Piece, γ: Like, δ: Like, q: Like, *facts: Theorem) -> Theorem:
    """The goal is X ≥ s · f(OPT). The facts put X above the floor with γ, δ and q."""
    X, bound = piece.goal.args
    s = _without_OPT(bound)
    chain = piece.here(outcomes.floor_is_a_share(piece.algorithm, X, γ, δ, q, _cap(piece), s))
    sums = all_of(*_premises(chain.goal)[:3], bound == s * OPT)
    return piece.follows_from(
        chain, *without_fractions(sums, *piece.numbers, title=piece.title), *facts
    )


def _cap(piece: _Piece) -> Term:
    """min(a, 1/2), in the simplest form that will do."""
    written = (x for x in parts_of([piece.goal.args[1]], deep=False) if x.op == "if")
    return next(
        written, term(HALF) if outcomes.is_monotone(piece.algorithm) else piece.parameters[0]
    )


def _premises(t: Term) -> list[Term]:
    return [t.args[0], *_premises(t.args[1])] if t.op == "implies" else []


@_proves("1.1", "1.2", "1.4", "1.5", "1.6", "4.14", "A.7")
@_proves("1.4/varying")
@_proves("1.1/sharp", "1.2/sharp", "1.4/sharp", "1.5/sharp", "1.6/sharp")
def _theorem(piece: _Piece) -> Theorem:
    γ, q = piece.linear.floor
    return _above_the_floor(piece, γ, 0, q, piece.here(_floor(piece.algorithm, piece.linear)))


@_proves("1.4/joint")
def _joint_theorem(piece: _Piece) -> Theorem:
    (X, bound), (γ, q) = piece.goal.args, piece.linear.floor
    s = _without_OPT(bound)
    chain = piece.here(floor_is_a_larger_share(piece.algorithm, X, γ, q, s))
    sums = all_of(*_premises(chain.goal)[:3], bound == s * OPT)
    return piece.follows_from(
        chain,
        *without_fractions(sums, *piece.numbers, title=piece.title),
        piece.here(_floor(piece.algorithm, piece.linear)),
    )


def with_a_varying_share(title: str, monotone: bool, goal: Term) -> Theorem:
    """A goal in α, for any Linear of 1.4/varying. The promise is a premise; α and b are free."""
    given = all_of(α >= 1, ANY_STRATEGY.is_random, ANY_STRATEGY.keeps(Promise.VARYING))
    return _piece_by_piece(_Piece(title, simulated(monotone), given >> goal), _theorem)


@_proves("4.10", "A.6")
def _proposition(piece: _Piece) -> Theorem:
    return _from_one_premise(piece, piece.here(_weight(piece.algorithm, piece.linear)))


@_proves("4.10/sharp", "A.6/sharp")
def _from_one_premise(piece: _Piece, *facts: Theorem) -> Theorem:
    values = piece.here(_values(piece.algorithm, piece.linear))
    if OPT not in set(parts_of([piece.goal])):
        return piece.algebra(piece.goal, values)
    return _above_the_floor(piece, 1 / α, 0, linears.q, values, *facts)


@_proves("B.6/sharp", "B.8/sharp")
def _from_a_small_loss(piece: _Piece) -> Theorem:
    facts = (piece.here(fact(piece.algorithm, piece.linear)) for fact in (_values, _excess))
    return _above_the_floor(piece, 0, 1 / α, 1, *facts)


@_proves("4.7")
def _only_N_has_weight(piece: _Piece) -> Theorem:
    if piece.goal.op != "=":
        return piece.algebra(piece.goal, piece.here(_weight(piece.algorithm, piece.linear)))
    return piece.algebra(
        piece.goal, piece.here(_always(piece.algorithm, piece.goal.args[0].args[5]))
    )


@cache
def _always(algorithm: Algorithm, indicator: Term) -> Theorem:
    """The event of 4.7 holds in every outcome."""

    def why(M: Term, N: Term, w: Term) -> None:
        def only_N_has_weight(S: Term) -> None:
            proof.use(selections.weight_lies_in_N(S, E - M, N, w))
            proof.use(selections.heaviest_lies_in_N(N | S, E - M, N, w))

        proof.establish(indicator(M, N, w).args[0], only_N_has_weight)

    proof, linear = Proof("4.7"), outcomes.linearity(algorithm)
    selections.in_the_mean(proof, linear, indicator, plus=1, why=why)
    selections.not_positive(proof, linear, (1, indicator), plus=-1, why=lambda: ())
    return proof.have(algorithm.mean(indicator) == 1)


@_proves("4.9", "A.5")
def _output_weighs_a_share_of_M(piece: _Piece) -> Theorem:
    facts = _weight(piece.algorithm, piece.linear), N_holds_a_heavy_set(piece.algorithm)
    return piece.algebra(piece.goal, *map(piece.here, facts))


@_proves("4.13")
def _output_has_little_excess(piece: _Piece) -> Theorem:
    return piece.algebra(piece.goal, piece.here(_excess(piece.algorithm, piece.linear)))


@_proves("A.8")
def _linear_alone(piece: _Piece) -> Theorem:
    proof, w = Proof(piece.title), next(iter(piece.premises[-1].free))
    proof.know(assume(piece.premises[-1]))
    proof.establish(selections.weightless(E - E, w))
    share = promises.output_weighs_its_share(piece.linear, E, E, w)
    return piece.algebra(piece.goal, proof.have(share.goal.args[1], by=[share]))


@_proves("4.4/sharp", "A.1/sharp")
def _value_of_M(piece: _Piece) -> Theorem:
    return piece.algebra(
        piece.goal, piece.here(outcomes.M_has_its_share(piece.algorithm, _cap(piece)))
    )


@_proves("4.3/sharp")
def _greedy_on_a_sample(piece: _Piece) -> Theorem:
    same_law = M_is_greedy_on_a_sample(piece.algorithm, greedy_loop(), f)
    facts = same_law, outcomes.M_has_its_share(piece.algorithm, _cap(piece))
    return piece.algebra(piece.goal, *map(piece.here, facts))


@_proves("4.5/sharp")
def _weight_of_N(piece: _Piece) -> Theorem:
    return piece.algebra(piece.goal, piece.here(weights_balance(piece.algorithm)))


@_proves("4.6/sharp")
def _value_of_N(piece: _Piece) -> Theorem:
    return piece.algebra(piece.goal, piece.here(N_is_a_share(piece.algorithm, greedy_loop())))


@_proves("4.8/sharp")
def _heavy_set(piece: _Piece) -> Theorem:
    return piece.algebra(piece.goal, piece.here(N_holds_a_heavy_set(piece.algorithm)))
