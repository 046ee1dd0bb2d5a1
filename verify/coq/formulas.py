"""One formula for the parts of a claim, as a person would state it, and its proof from them.

Each premise stands once, before all conclusions that need it, and the axioms of a matroid are one
premise. A claim has factors such as `1 * x`, which only its false twins change. They are left out.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from typing import TypeAlias

from ..printing.notation import MEANINGS, NOTIONS
from ..trusted import kernel
from ..trusted.kernel import Theorem
from ..trusted.notions import HYPOTHESES, INDEPENDENCE, p
from ..trusted.solvers import Z3
from ..trusted.terms import BOOL, REAL, Term, all_of, bind, term, variable
from .derivations import Derivations
from .solver.abstraction import rebuilt
from .syntax import bounds_in, call, opened

MATROID = all_of(*(x for x in HYPOTHESES if HYPOTHESES[x] == HYPOTHESES[INDEPENDENCE]))
#: Some premises, and their conclusion.
_Clause: TypeAlias = tuple[tuple[Term, ...], Term]

#: Operations that change nothing, each with a variable for it. The lemma `tidied` has this order.
_IDLE = {
    variable("idle", (sort, sort)): term(operation, (sort, sort))
    for sort, operation in [
        (REAL, lambda x: 1 * x),
        (REAL, lambda x: x * 1),
        (REAL, lambda x: x / 1),
        (BOOL, lambda x: x == term(True)),
    ]
}


class Formula:
    def __init__(self, parts: Sequence[Theorem]) -> None:
        clauses = [clause for x in parts for clause in _clauses(x.goal, _premises_of(x))]
        whole = _grouped(_strongest(clauses))
        self.theorem = kernel.solve(whole, map(_for_any_p, parts), "sets", Z3())
        self._marked = bind(list(_IDLE), _marked(whole))
        self.term = self._marked(*[lambda x: x] * len(_IDLE))
        #: Those that stand under no quantifier.
        self.premises = [x for premises, _ in _clauses(self.term, ()) for x in premises]

    def proof(self, variables: Sequence[Term], derivations: Derivations) -> str:
        """That it holds for all values of the variables."""
        return derivations.scope.over(
            "fun",
            variables,
            lambda x: call("tidied", x.text(self._marked), derivations.proof(self.theorem, x)),
        )


def discharged(theorem: Theorem) -> Theorem:
    """With its hypotheses as premises."""
    for hypothesis in (x for x in reversed(HYPOTHESES) if x in theorem.hypotheses):
        theorem = kernel.discharge(hypothesis, theorem)
    return theorem


def _for_any_p(theorem: Theorem) -> Theorem:
    """If the goal does not speak of p, then 1/2 meets the hypothesis on p."""
    if p in theorem.goal.free:
        return discharged(theorem)
    return kernel.generalise([p], discharged(theorem))(Fraction(1, 2))


def _premises_of(theorem: Theorem) -> tuple[Term, ...]:
    needed = [x for x in HYPOTHESES if x in theorem.hypotheses]
    needed = [x for x in needed if p not in x.free or p in theorem.goal.free]
    return tuple(dict.fromkeys(MATROID if x in set(MATROID.args) else x for x in needed))


def _conjuncts(t: Term) -> list[Term]:
    is_one = t.op != "and" or not t.args or bounds_in(t) or any(x.body is t for x in NOTIONS)
    return [t] if is_one else [y for x in t.args for y in _conjuncts(x)]


def _clauses(t: Term, premises: tuple[Term, ...]) -> Iterator[_Clause]:
    for part in _conjuncts(t):
        if part.op == "implies":
            more = [part.args[0]] if part.args[0] is MATROID else _conjuncts(part.args[0])
            yield from _clauses(part.args[1], tuple(dict.fromkeys([*premises, *more])))
        else:
            yield premises, part


def _strongest(clauses: list[_Clause]) -> list[_Clause]:
    """Without those whose conclusion another has on fewer premises."""
    return [
        (xs, x)
        for xs, x in dict.fromkeys(clauses)
        if not any(x is y and set(ys) < set(xs) for ys, y in clauses)
    ]


def _grouped(clauses: list[_Clause]) -> Term:
    """Their conjunction. The first clause is put with all that share its commonest premise."""
    parts = []
    while clauses:
        counts = Counter(x for premises, _ in clauses for x in premises)
        premises, conclusion = clauses[0]
        if not premises:
            parts.append(conclusion)
            clauses = clauses[1:]
            continue
        shared = max(premises, key=counts.__getitem__)
        inner = [
            (tuple(x for x in xs if x is not shared), y) for xs, y in clauses if shared in set(xs)
        ]
        parts.append(shared >> _grouped(inner))
        clauses = [(xs, y) for xs, y in clauses if shared not in set(xs)]
    return all_of(*parts)


@cache
def _marked(t: Term) -> Term:
    """With its variable in the place of each idle operation."""
    if t.op == "lambda":
        variables, body = opened(t)
        return bind(variables, _marked(body))
    for mark, operation in _IDLE.items():
        for x in (x for x in t.args if x.sort == mark.sort[0] and operation(x) is t):
            # The mean of the constant 1 is a sum of terms μ(S) * 1, and must stay a mean.
            if not (t.op == "*" and x is t.args[0] and x.op == "apply" and x.free - set(MEANINGS)):
                return mark(_marked(x))
    return rebuilt(t, _marked)
