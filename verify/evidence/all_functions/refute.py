"""When no sum of inequalities closes a case, Z3 decides it, and gives an instance if it fails."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache

import z3

from ...arithmetic.z3_bridge import conjunction, linear_sum, solution, value_in, variable
from ...instances.instance import Instance
from ...instances.sets import subsets
from ...instances.shrink import in_whole_numbers
from .cones import cone_inequalities
from .forms import Terms, named, plus
from .paths import Path


@lru_cache(maxsize=8192)
def encoded(terms: Terms) -> z3.ArithRef:
    return linear_sum((c, variable(name)) for name, c in sorted(terms))


def non_negative(forms: Iterable[Terms]) -> z3.BoolRef:
    return conjunction(encoded(terms) >= 0 for terms in forms)


@lru_cache(maxsize=32)
def cone(n: int, monotone: bool) -> z3.BoolRef:
    return non_negative(cone_inequalities(n, monotone))


def sign_conditions(path: Path) -> list[z3.BoolRef]:
    """What the case knows of signs. Each form stands beside its negative, so lower bounds do."""
    known = ((encoded(terms), signs) for terms, signs in path.signs.items() if -1 not in signs)
    return [form >= 0 if 0 in signs else form > 0 for form, signs in known]


def least_of(name: str, options: Iterable[Terms]) -> z3.BoolRef:
    """The variable is the least of the options."""
    least, values = variable(name), list(map(encoded, options))
    return z3.And(*(least <= x for x in values), z3.Or([least >= x for x in values]))


def violation(path: Path, goal: Terms | None, monotone: bool) -> Instance | None:
    """An instance in this case on which the goal is negative; with no goal, any in this case."""
    n = path.n
    constraints = [cone(n, monotone), non_negative(sorted(path.hypotheses(), key=sorted))]
    constraints += sign_conditions(path)
    # Any tie order can be written as tiny amounts t that are added to the compared values.
    t: dict[int, z3.ArithRef] = {u: variable(f"t{u}") for u in range(n)}
    constraints += [encoded(plus(a, b, -1)) + t[u] > t[v] for u, a, v, b in path.wins]
    constraints += [least_of(name, options) for name, options in path.minima.items()]
    if goal is not None:
        constraints.append(encoded(goal) < 0)
    model = solution(constraints)
    if model is None:
        return None
    table = tuple(value_in(model, variable(named("f", S))) for S in subsets(n))
    w = tuple(value_in(model, variable(named("w", [u]))) for u in range(n))
    order = sorted(range(n), key=lambda u: -value_in(model, t[u]))
    return in_whole_numbers(Instance(path.matroid(), table, w if any(w) else None).reordered(order))
