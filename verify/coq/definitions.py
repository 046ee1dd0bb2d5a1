"""A constant of the kernel in Coq: its definition, and the proof of its equation."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple, cast

from ..trusted.kernel import Recursion, Theorem
from ..trusted.notions import EQUATIONS
from ..trusted.terms import BOOL, ELEMENT, Term, bind, either, variable
from .scope import Scope
from .syntax import call, type_of

_FUNCTION = "c'0"
_UNDER_THE_GUARD = "refine (ite_guard _ _ _ _ _ _); intro member'"


class Definition(NamedTuple):
    """constant(parameters) = body, where `itself` stands for the constant in a recursion."""

    constant: Term
    parameters: tuple[Term, ...]
    itself: Term
    body: Term
    #: For a recursion, the value at its end.
    value: Term
    recursion: Recursion | None


class Adapter(NamedTuple):
    """A constant as a special case of the definition that has this name in Statements.v."""

    name: str
    value: str


@cache
def definition_in(equation: Theorem) -> Definition:
    _, parameters, value, recursion = cast(
        "tuple[str, tuple[Term, ...], Term, Recursion | None]", equation.inputs
    )
    applied, body = equation.goal.args[0](*parameters).args
    constant = applied.args[0]
    itself = variable("itself", constant.sort)
    if recursion:
        recursion = Recursion(*recursion)
        step = bind([recursion.again], recursion.step)
        body = either(
            body.args[0], step(_on_smaller_sets(itself, parameters, value, recursion)), value
        )
    return Definition(constant, parameters, itself, body, value, recursion)


def definition_of(constant: Term) -> Definition:
    return definition_in(EQUATIONS[constant])


def _on_smaller_sets(c: Term, parameters: tuple[Term, ...], value: Term, how: Recursion) -> Term:
    """What `again` stands for in the step, as in `kernel.define`."""
    S, *others = parameters
    u, fresh = variable("u", ELEMENT), [variable("x", x.sort) for x in others]
    if how.pick is None:
        return bind([u, *fresh], either(S.has(u), c(S - u, *fresh), value))
    return bind(fresh, c(S - how.pick, *fresh))


def value_of(definition: Definition, scope: Scope) -> str:
    """The constant as a term of Coq."""
    _, parameters, itself, body, _, recursion = definition
    if not recursion:
        return scope.over("fun", parameters, lambda inner: inner.text(body))
    return call("recursion", scope.over("fun", [itself, *parameters], lambda x: x.text(body)))


def proof_of_equation(definition: Definition, scope: Scope, adapter: Adapter | None) -> str:
    """For a recursion, it shows that the body calls itself only on smaller sets."""
    constant, parameters, itself, body, value, recursion = definition
    inner = scope.binding(parameters)
    S, *others = map(inner.text, parameters)
    introduce = f"hnf; intros {' '.join([S, *others])}"
    lines = [introduce, *["refine (same_sides _ _ _)"] * (value.sort == BOOL)]
    left = inner.in_full(constant(*parameters))
    if not recursion:
        return "; ".join([*lines, f"exact_no_check (eq_refl {left})"])
    if adapter:
        once = f"unfold {scope.text(constant)}, {adapter.name}; apply loop_equation"
        right = inner.text(bind([itself], body)(constant))
        halves = f"[{once} | exact_no_check (eq_refl {right})]"
        return "; ".join([*lines, f"refine (@eq_trans _ {left} _ _ _ _)", halves])
    functional = scope.over("fun", [itself, *parameters], lambda x: x.text(body))
    result_type = type_of(itself.sort[1:] if others else value.sort)
    twin = variable("twin", itself.sort)
    inner = inner.binding([itself, twin])
    step = inner.text(bind([recursion.again], recursion.step))
    agains = [inner.text(_on_smaller_sets(c, parameters, value, recursion)) for c in (itself, twin)]
    fresh = [f"a'{i}" for i in range(len(others))]

    def applied_to(arguments: list[str]) -> str:
        return f"f_equal (fun {_FUNCTION} : {result_type} => {call(_FUNCTION, *arguments)})"

    lines += [f"refine ({applied_to(others)} (recursion_equation {functional} _ {S})); clear"]
    lines += [f"intros {inner.text(itself)} {inner.text(twin)} {S} same'"]
    lines += [*(f"extensionality {x}" for x in others), _UNDER_THE_GUARD]
    lines += [f"refine (@f_equal _ _ {step} {' '.join(agains)} _)"]
    lines += ["clear member'; extensionality u'"] * (recursion.pick is None)
    lines += [f"extensionality {x}" for x in fresh]
    lines += [_UNDER_THE_GUARD] * (recursion.pick is None)
    return ";\n  ".join([*lines, f"exact ({applied_to(fresh)} (same' _ member'))"])
