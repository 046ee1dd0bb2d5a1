"""The loops of Greedy and Simulated, in the form in which arguments take them: branch by branch.

The reader's definition of a loop nests tests and coins as the code does. Here the tests are
settled first, and each way of the coins gets its chance. The kernel proves that form equal to the
definition, and `unfolded` then gives it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Annotated, NamedTuple, TypeAlias

import smsp_ref
from smsp_ref import offline
from smsp_ref.chance import HALF
from smsp_ref.offline import Place

from ..printing.display import shown
from ..printing.notation import NOTIONS, abbreviation
from ..trusted import kernel
from ..trusted.kernel import Theorem
from ..trusted.notions import EQUATIONS, NO_WEIGHTS, WEIGHTS, E, best, f, p, r
from ..trusted.programs import reduction
from ..trusted.programs.reading import Reading, read_once
from ..trusted.programs.reduction import QUANTITY, WHOLE
from ..trusted.reader.values import as_set
from ..trusted.terms import ELEMENT, NOTHING, SET, Like, Term, all_of, bind, either, term, variable
from .argmax import best_is_a_member
from .tactics import RESTATED, OpenObligationError, Proof, parts_of, simplified


class State(NamedTuple):
    rest: Term
    M: Term
    N: Term
    w: Term


class WholeState(NamedTuple):
    """A state with the set A = N ∪ N_0 of the elements that Linear will see."""

    rest: Term
    M: Term
    N: Term
    A: Term
    w: Term


def start(elements: Term = E) -> State:
    return State(elements, NOTHING, NOTHING, NO_WEIGHTS)


NOW = State(variable("rest", SET), variable("M", SET), variable("N", SET), variable("w", WEIGHTS))
WHOLE_NOW = WholeState(NOW.rest, NOW.M, NOW.N, variable("A", SET), NOW.w)
WHOLE_START = WholeState(E, NOTHING, NOTHING, NOTHING, NO_WEIGHTS)
#: As the parameter of a lemma, it stands for the variables of `WHOLE_NOW`.
Now: TypeAlias = Annotated[WholeState, WHOLE_NOW]
#: A number that depends on the final M, N, N ∪ N_0 and w.
Whole: TypeAlias = Annotated[Term, WHOLE]
_h, _V = variable("h", QUANTITY), variable("V", WHOLE)
_stolen, _v = variable("stolen", SET), variable("v", ELEMENT)


class Fate(NamedTuple):
    """One way in which the coins of a step can fall, from the state `NOW`."""

    chance: Term
    place: Place
    weight: Term
    after: State


class Branch(NamedTuple):
    """One way in which the tests of a step can come out."""

    tests: tuple[Term, ...]
    fates: tuple[Fate, ...]

    def mean(self, value: Callable[[State], Term]) -> Term:
        first, *others = (fate.chance * value(fate.after) for fate in self.fates)
        return sum(others, first)


@dataclass(frozen=True, eq=False)
class Loop:
    """In the state `NOW`, the loop processes u, and goes down one of the branches."""

    name: str
    u: Term
    branches: tuple[Branch, ...]
    #: The reader's constant, applied to `NOW` and to variables.
    call: Term

    @property
    def constant(self) -> Term:
        return self.call.args[0]

    def recursion(self, h: Like, state: State, rate: Like = r) -> Term:
        return bind([*NOW, _h, r], self.call)(*state, h, rate)

    def mean(self, h: Like, state: State, rate: Like = r) -> Term:
        """The mean of h(M, N, w) at the end of a run from this state."""
        return self.recursion(h, state, rate)

    def rates_in(self, mean: Term) -> tuple[Term, Term]:
        """The sample rate and p at which this mean is taken."""
        values = dict(zip(self.call.args, mean.args, strict=True))
        return values.get(r, term(HALF)), values[p]


@dataclass(frozen=True, eq=False)
class GreedyLoop(Loop):
    """It tosses no coin, and builds only M."""

    attempt: Term

    def tried(self, v: Term, rest: Term, M: Term, stolen: Term) -> Term:
        """The set M_v + v if Greedy will try to add v to M_v, and else ∅."""
        return bind([*NOW[:2], _stolen, _v], self.attempt)(rest, M, stolen, v)

    def solution(self, rest: Term, M: Term = NOTHING, stolen: Term = NOTHING) -> Term:
        return bind([*NOW[:2], _stolen], self.call)(rest, M, stolen)

    def recursion(self, h: Like, state: State, rate: Like = r) -> Term:
        return self.solution(state.rest, state.M)

    def mean(self, h: Like, state: State, rate: Like = r) -> Term:
        return term(h, QUANTITY)(self.solution(state.rest, state.M), state.N, state.w)


@dataclass(frozen=True, eq=False)
class WholeLoop:
    """Simulated at a rate and a p, or Algorithm 9 with its L and F."""

    call: Term
    parameters: tuple[Term, Term]

    def __call__(self, V: Like, state: WholeState, first: Like = r, second: Like = p) -> Term:
        """The mean of V(M, N, A, w) at the end of a run from this state."""
        return bind([*WHOLE_NOW, _V, *self.parameters], self.call)(*state, V, first, second)

    def parameters_in(self, mean: Term) -> list[Term]:
        """The two values at which this mean is taken."""
        values = dict(zip(self.call.args, mean.args, strict=True))
        return [values[x] for x in self.parameters]


def tried_on(M: Term, u: Term) -> Term:
    """M_u + u if Greedy on M + u accepts u, and else ∅."""
    return greedy_loop().tried(u, M + u, NOTHING, NOTHING)


def gain_on(M: Term, u: Term) -> Term:
    return f(tried_on(M, u)) - f(tried_on(M, u) - u)


def _from_any_state(t: Term, *first: Term) -> Term:
    """The call of a loop, with other values for its first arguments."""
    if t.op != "apply" or t.args[0] not in EQUATIONS:
        raise OpenObligationError(["the code"], "it is one loop", "sat", [])
    return t.args[0](*first, *t.args[1 + len(first) :])


@read_once
def greedy_loop() -> GreedyLoop:
    """Algorithm 7."""
    solution, tried = reduction.robbed_greedy().term, reduction.tried().term
    return _greedy(
        _from_any_state(solution(NOW.rest, _stolen), *NOW[:2]),
        _from_any_state(tried(NOW.rest, _stolen, _v), *NOW[:2]),
    )


@read_once
def simulated_loop(monotone: bool) -> Loop:
    """Algorithm 2 at the rate r, or Algorithm 4."""
    call = _from_any_state(reduction.simulated(monotone).term(_h), *NOW)
    return _simulated("monotone_step" if monotone else "simulated_step", call, _with_N_0(monotone))


def whole(loop: Loop) -> WholeLoop:
    """The same loop, with a state that also knows N_0."""
    return _whole(_with_N_0(loop.name == "monotone_step"), (r, p))


def coupled_loop() -> WholeLoop:
    """Algorithm 9."""
    L, F = reduction.L, reduction.F
    run = reduction.coupled(smsp_ref.coupled_simulated).term(lambda *_: 0, L, F)
    return _whole(_from_any_state(run, *WHOLE_NOW, _V), (L, F))


@read_once
def _with_N_0(monotone: bool) -> Term:
    """The statements forget N_0 where they can, but a step's story needs it."""
    names = {"main_loop": ["Monotone-" * monotone + "Simulated, with N_0"]}
    reading = Reading(names, {offline.finish: lambda placement, scene, linear: placement})

    def code() -> Term:
        end = reduction.run_simulated(reading, monotone)
        return _V(end.M, end.N, as_set(end.passed), end.w.cells["weights"])

    return _from_any_state(reading.program(code).term, *WHOLE_NOW)


# Code that reads as it did before keeps its constant, and so its theorems.


@cache
def _greedy(solution: Term, tried: Term) -> GreedyLoop:
    (rest, M, N, w), robbed = NOW, bind([_stolen], solution)

    def fate(chance: Term, u: Term, later: Term) -> Fate:
        return Fate(
            chance, Place.NOWHERE if later is M else Place.M, w(u), State(rest - u, later, N, w)
        )

    u = _element_of(solution)
    branches = _branches(robbed(NOTHING), fate, {~NOTHING.has(u): True})
    accepted = _by_cases(branches, lambda branch: term(branch.fates[0].place is Place.M))
    after = either(accepted & ~_stolen.has(u), M + u, M)
    _restate(solution, u, _from_any_state(solution, rest - u, after), M)
    later = _from_any_state(tried, rest - u, after)
    _restate(tried, u, either(u == _v, either(accepted, M + u, NOTHING), later), NOTHING)

    words = "Greedy's solution on rest, if it starts from M and may not keep the stolen elements"
    _general_notion(
        "Greedy_from", "Greedy({rest}, {stolen} | {M})", words, [rest, M, _stolen], solution
    )
    words = "Greedy's solution on rest, if it starts from the set M"
    _general_notion("Greedy_on", "Greedy({rest} | {M})", words, [rest, M], robbed(NOTHING))
    words = "M_v + v if Greedy, from M, tries to add v to its solution M_v, and else ∅"
    _general_notion(
        "tried_from", "tried({v}, {rest}, {stolen} | {M})", words, [rest, M, _stolen, _v], tried
    )
    return GreedyLoop("greedy_step", u, branches, solution, tried)


@cache
def _simulated(name: str, call: Term, with_N_0: Term) -> Loop:
    loop = Loop(name, _element_of(call), _branches(with_N_0, _fate), call)

    def mean(branch: Branch) -> Term:
        return branch.mean(lambda state: loop.mean(_h, state))

    def multiplied_out(branch: Branch) -> Theorem:
        coins = simplified(_round_of(call), NOW.rest.has(loop.u), *branch.tests)
        return Proof(f"the loop of {name}").calculate(coins == mean(branch))

    _restate(
        call,
        loop.u,
        _by_cases(loop.branches, mean),
        _h(*NOW[1:]),
        *map(multiplied_out, loop.branches),
        name=name,
    )
    words = "the mean over the rest of a run from this state, which ends with M, N and w"
    rates = [x for x in (r, p) if x in call.free]
    form = "𝔼_{{r = {r}, p = {p}}}" if r in call.free else "𝔼_{{mon, p = {p}}}"
    _general_notion(
        "mean_from", form + "[{h:M,N,w} | {rest}, {M}, {N}, {w}]", words, [*NOW, _h, *rates], call
    )
    return loop


_whole = cache(WholeLoop)


def _general_notion(name: str, form: str, words: str, parameters: list[Term], body: Term) -> None:
    """It is tried after the names of the statements, which are special cases of it."""
    NOTIONS.insert(0, abbreviation(name, form, words, parameters, body))


def _fate(chance: Term, u: Term, M: Term, N: Term, A: Term, w: Term) -> Fate:
    grown = zip((Place.M, Place.N, Place.N_0), (M, N, A), WHOLE_NOW[1:], strict=False)
    place = next((place for place, S, before in grown if S is not before), Place.NOWHERE)
    weight = w(u).args[1] if w(u).op == "if" else w(u)
    return Fate(chance, place, weight, State(NOW.rest - u, M, N, w))


def _restate(
    call: Term, u: Term, step: Term, end: Term, *products: Theorem, name: str = "greedy_step"
) -> None:
    """From now on, the call unfolds to: if u is in the rest, the step, and else the end."""
    head, *parameters = call.args
    proof, goes_on = Proof(f"the loop of {name}"), NOW.rest.has(u)
    proof.names[u] = "u"
    proof.have(goes_on == (NOW.rest != NOTHING), by=[best_is_a_member(*u.args[1:3])])
    equation, goal = EQUATIONS[head](*parameters), call == either(goes_on, step, end)
    RESTATED[head] = kernel.generalise(parameters, proof.have(goal, by=[equation, *products]))


def _by_cases(branches: Sequence[Branch], value: Callable[[Branch], Term]) -> Term:
    first, *others = branches
    if not others:
        return value(first)
    return either(all_of(*first.tests), value(first), _by_cases(others, value))


def _round_of(call: Term) -> Term:
    return EQUATIONS[call.args[0]](*call.args[1:]).goal.args[1].args[1]


def _element_of(call: Term) -> Term:
    """The element that a round takes out of the rest."""
    calls = (
        x for x in parts_of([_round_of(call)]) if x.op == "apply" and x.args[0] is call.args[0]
    )
    u, *others = {x.args[1].args[1] for x in calls}
    if others or u.op != "apply" or u.args[0] is not best:
        raise OpenObligationError(["the loop"], "each round processes the best element", "sat", [])
    return u


def _branches(
    call: Term, fate: Callable[..., Fate], given: Mapping[Term, bool] | None = None
) -> tuple[Branch, ...]:
    """Settle the tests first, and then list the ways of the coins."""
    u, size = _element_of(call), 1 if call.sort == SET else 4
    given = {NOW.rest.has(u): True, **(given or {})}

    def ways(x: Term, known: Mapping[Term, bool], chance: Term | None) -> Iterator[Fate | Term]:
        if x.op == "+":
            for bias, side in (product.args for product in x.args):
                yield from ways(side, known, bias if chance is None else chance * bias)
        elif x.op == "if" and x.args[0] in known:
            yield from ways(x.args[1 if known[x.args[0]] else 2], known, chance)
        elif x.op == "if":
            yield x.args[0]
        elif x.op == "apply" and x.args[0] is call.args[0]:
            yield fate(term(1) if chance is None else chance, u, *x.args[2 : 2 + size])
        else:
            case = " and ".join(shown(t if known[t] else ~t, {u: "u"}) for t in known)
            raise OpenObligationError([f"the loop, if {case}"], "it goes on", "sat", [])

    def settle(known: dict[Term, bool]) -> list[Branch]:
        found = list(ways(_round_of(call), given | known, None))
        for test in (x for x in found if isinstance(x, Term)):
            return settle(known | {test: True}) + settle(known | {test: False})
        tests = tuple(test if holds else ~test for test, holds in known.items())
        return [Branch(tests, tuple(x for x in found if isinstance(x, Fate)))]

    return tuple(settle({}))
