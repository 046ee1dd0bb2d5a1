"""Derivations that release 69910d4 saved, when the loops had other definitions than today.

One of the paper's claims is recognised by a fingerprint of what it stated then, definitions
included. A user's conjecture can only speak of Greedy and Simulated, and the kernel shows that
today's constants meet the old definitions, so its derivation proves today's statement.
"""

from __future__ import annotations

import json
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from hashlib import sha256
from importlib.resources import files
from typing import Any, NamedTuple

from ...trusted import kernel
from ...trusted.kernel import Recursion, Theorem, UnprovedError
from ...trusted.notions import F_MONOTONE, E, f, independent, p, priority, r, rank
from ...trusted.smtlib import Solver
from ...trusted.terms import Name, Term, bind, either, variable
from ..loops import NOW, greedy_loop, simulated_loop
from ..tactics import unfolded

RELEASE = "69910d4"


class Released(NamedTuple):
    fingerprint: str
    statement: str
    premises: list[str]


@cache
def released_statements() -> dict[str, Released]:
    text = files(__package__).joinpath("released.json").read_text(encoding="utf-8")
    return {id: Released(**entry) for id, entry in json.loads(text).items()}


def fingerprint(theorems: Sequence[Theorem], definitions: Mapping[Term, Theorem]) -> str:
    """Of what the theorems say, and of what each constant in them means. Names play no part."""
    numbers = {x: i for i, x in enumerate([E, f, independent, p, priority, rank])}

    @cache
    def digest(t: Term) -> str:
        label: object = None if isinstance(t.label, Name) else t.label
        parts = t.args
        if t.op == "variable":
            label = numbers.setdefault(t, len(numbers))
        elif t.op == "constant":
            parts = meaning_of(definitions[t])
        return sha256(ascii([t.op, t.sort, str(label), *map(digest, parts)]).encode()).hexdigest()

    said = [(digest(x.goal), F_MONOTONE in x.hypotheses) for x in theorems]
    return sha256(ascii(said).encode()).hexdigest()


def meaning_of(definition: Theorem) -> tuple[Term, ...]:
    """What a definition says, as terms without free variables."""
    inputs: Any = definition.inputs
    _, parameters, value, recursion = inputs
    if recursion is None:
        return (bind(parameters, value),)
    pick, again, step = recursion
    recurring = [bind([*parameters, again], x) for x in (pick, step) if x is not None]
    return bind(parameters, value), *recurring


def _greedy() -> Term:
    stolen = variable("stolen", NOW.M.sort)
    solution = greedy_loop().solution(NOW.rest, NOW.M, stolen)
    return bind([NOW.rest, NOW.M, stolen, f, independent, priority], solution)


def _simulated(monotone: bool) -> Term:
    h = variable("h", (*(x.sort for x in NOW[1:]), r.sort))
    return bind([*NOW, h, r, p, f, independent, priority], simulated_loop(monotone).mean(h, NOW))


#: Today's loops, with the parameters that they had then.
_SUCCESSORS: dict[str, Callable[[], Term]] = {
    "Greedy": _greedy,
    "Simulated": lambda: _simulated(False),
    "Monotone-Simulated": lambda: _simulated(True),
}


def successor(
    name: str, parameters: Sequence[Term], value: Term, recursion: Recursion | None, solver: Solver
) -> tuple[Term, Theorem] | None:
    """Today's loop of that name, and the theorem that it meets this definition, if it does."""
    if name not in _SUCCESSORS or recursion is None or recursion.pick is None:
        return None
    (S, *_), pick, today = parameters, recursion.pick, _SUCCESSORS[name]()
    if today.sort != (*(x.sort for x in parameters), value.sort):
        return None
    later = bind([recursion.again], recursion.step)(lambda *others: today(S - pick, *others))
    goal = today(*parameters) == either(S.has(pick), later, value)
    try:
        equation = kernel.solve(goal, [unfolded(today(*parameters))], "sets", solver)
    except UnprovedError:
        return None
    return today, kernel.generalise(parameters, equation)
