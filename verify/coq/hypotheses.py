"""The hypotheses on an instance, as a statement has them: the axioms of a matroid are one."""

from __future__ import annotations

from ..trusted.kernel import Theorem
from ..trusted.notions import HYPOTHESES, INDEPENDENCE
from ..trusted.terms import Term, all_of

_BY_WORDS = {
    words: tuple(x for x in HYPOTHESES if HYPOTHESES[x] == words) for words in HYPOTHESES.values()
}
#: Each premise, and the kernel's hypotheses of which it is the conjunction.
PREMISES = {all_of(*group): group for group in _BY_WORDS.values()}
MATROID = all_of(*_BY_WORDS[HYPOTHESES[INDEPENDENCE]])


def premises_of(theorem: Theorem) -> list[Term]:
    return [x for x, group in PREMISES.items() if theorem.hypotheses.intersection(group)]


def formula_of(theorem: Theorem) -> Term:
    """That the premises imply the goal."""
    formula = theorem.goal
    for premise in reversed(premises_of(theorem)):
        formula = premise >> formula
    return formula
