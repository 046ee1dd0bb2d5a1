"""What a tree of runs means: the mean of its result, and the conditions under which none raises.

This is the one rule for loops. Each round takes one element out of a set `rest`, so the mean of
what follows the loop, K, is defined by recursion over that set:

    loop(rest, state) = if rest = ∅ then K(state) else (one round, ending in loop(rest − u, state′))
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TypeAlias

from ..kernel import Recursion
from ..notions import defined, f, independent, p, priority, r
from ..terms import ELEMENT, NOTHING, REAL, Term, all_of, bind, either, term, variable, variables_in
from .runs import Coin, Draw, Head, Node, Obligation, RoundEnds, Test, Tree

#: For each loop that a tree lies in, the value of a round that ends in this way.
Ends: TypeAlias = Mapping[Head, Callable[[RoundEnds], Term]]

# A loop that reads as one did before gets the same constant, and so shares its theorems.
_loops: dict[tuple[str, int, int], Term] = {}


def value_of(tree: Tree | None, ends: Ends) -> Term:
    """The result of the run. If that is random, it must be a number, and this is its mean."""
    if isinstance(tree, RoundEnds):
        return ends[tree.head](tree)
    if not isinstance(tree, Node):
        return term(tree)  # type: ignore[arg-type]
    event, first, second = tree
    match event:
        case Test(condition):
            yes, no = value_of(first, ends), value_of(second, ends)
            return condition >> yes if no is term(True) else either(condition, yes, no)
        case Coin(bias):
            return bias * value_of(first, ends) + (1 - bias) * value_of(second, ends)
        case Draw(variables, mean):
            return mean(bind(variables, term(value_of(first, ends), REAL)))
        case Head() if event in ends:
            return ends[event](RoundEnds(event, {x: x for x in event.starts}, again=False))
        case Head():
            return _loop(event, first, value_of(second, ends), ends)
    return value_of(first, ends)


def state_of(
    among: Sequence[Term], needed: set[Term], step: Callable[[list[Term]], Term]
) -> tuple[list[Term], Term]:
    """The fewest of the variables that include the needed ones, and all that their step reads."""
    state = [x for x in among if x in needed]
    read = (body := step(state)).free.intersection(among)
    return (state, body) if read <= needed else state_of(among, needed | read, step)


def _loop(head: Head, one_round: Tree, afterwards: Term, ends: Ends) -> Term:
    """A constant that the kernel defines by the rule above, at the values before the loop. Its
    parameters are the rest, the state that matters to what follows, and all that stays fixed."""
    assert head.rest is not None
    rest, result = head.rest, afterwards.sort
    changing = [x for x in head.starts if x in head.changing and x is not rest]
    # What follows a random loop is a parameter, so that one constant serves all its uses.
    outputs = [x for x in (rest, *changing) if x in afterwards.free]
    K = follows = bind(outputs, afterwards) if outputs else afterwards
    if result == REAL:
        K = variable("K", follows.sort)
    end = K(*outputs) if outputs else K
    recursions: list[Term] = []

    def step(state: list[Term]) -> Term:
        recursions.append(again := variable("again", (ELEMENT, *(x.sort for x in state), result)))

        def ending(leaf: RoundEnds) -> Term:
            if leaf.again:
                return again(leaf.values[rest].args[1], *(leaf.values[x] for x in state))
            return K(*(leaf.values[x] for x in outputs)) if outputs else K

        return value_of(one_round, {**ends, head: ending})

    state, body = state_of(changing, set(outputs), step)
    known = {rest, *state, recursions[-1]}
    used = [x for x in variables_in(end, body) if x not in known]
    places = {x: i for i, x in enumerate([K, *head.starts, None, r, p, f, independent, priority])}
    fixed = sorted(used, key=lambda x: places.get(x, places[None]))
    again = variable("again", (ELEMENT, *(x.sort for x in (*state, *fixed)), result))
    body = bind(recursions[-1:], body)(lambda u, *changed: again(u, *changed, *fixed))
    parameters = [rest, *state, *fixed]
    key = head.name, id(bind(parameters, end)), id(bind([*parameters, again], body))
    if key not in _loops:
        _loops[key] = defined(head.name, parameters, end, Recursion(None, again, body))
    return _loops[key](*(follows if x is K else head.starts.get(x, x) for x in parameters))


def obligations_of(tree: Tree | None, *known: Term) -> Iterator[Obligation]:
    """Each must follow from the tests on its path."""
    if isinstance(tree, RoundEnds) and (rest := tree.head.rest) is not None:
        shrinks, *in_order = _in_order(tree.head, tree.values)
        if tree.again:
            in_order.append(rest.has(tree.values[rest].args[1]))
        elif tree.values[rest] is not rest:
            in_order.append(shrinks)
        if in_order:
            says = f"a round of {tree.head.name} takes an element out, and lists gain no other"
            yield Obligation(all_of(*in_order), says).under(*known)
    if not isinstance(tree, Node):
        return
    event, first, second = tree
    match event:
        case Test(condition):
            yield from obligations_of(first, *known, condition)
            yield from obligations_of(second, *known, ~condition)
        case Obligation():
            yield event.under(*known)
            yield from obligations_of(first, *known)
        case Draw(_, _, given):
            yield from obligations_of(first, *known, given)
        case Coin():
            yield from obligations_of(first, *known)
            yield from obligations_of(second, *known)
        case Head(_, starts, rest):
            in_order = _in_order(event, {x: x for x in starts})
            goes_on = [] if rest is None else [rest != NOTHING]
            for inner in obligations_of(first, *known, *in_order, *goes_on):
                yield replace(inner, formula=_with_what_stays(event, inner.formula))
            yield from obligations_of(second, *known, *in_order)


def _in_order(head: Head, values: Mapping[Term, Term]) -> list[Term]:
    """The invariant of every loop: the rest shrinks, and a list gains only what has left it."""
    if head.rest is None:
        return []
    rest, at_first = values[head.rest], head.starts[head.rest]
    lists = [x for x in head.starts if x in head.lists & head.changing and x is not head.rest]
    return [rest <= at_first, *(values[x] <= head.starts[x] | (at_first - rest) for x in lists)]


def _with_what_stays(head: Head, formula: Term) -> Term:
    """A variable that no round changes has the value that it had before the loop."""
    same = [x for x in head.starts if x in formula.free - head.changing and x is not head.rest]
    return bind(same, formula)(*(head.starts[x] for x in same)) if same else formula
