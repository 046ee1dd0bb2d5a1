"""The small clauses that say what the connectives and the operators on sets mean."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from ...trusted.terms import BOOL, ELEMENT, REAL, SET, Term, either, make, some
from ..syntax import parts_first
from .resolution import Clause

#: A formula, and whether it is true.
Literal: TypeAlias = tuple[Term, bool]
#: Given terms, some literals that cannot all be true.
Shape: TypeAlias = Callable[..., Sequence[Literal]]
YES, NO = True, False


class Instance(NamedTuple):
    """A lemma, at some terms. A tactic of None asks for a certificate about polynomials."""

    tactic: str | None
    shape: Shape
    terms: Sequence[Term]


# What cannot go with a true or a false connective, and with a member or a non-member u of a set.
_CONNECTIVES: dict[tuple[str, bool], list[Shape]] = {
    ("and", YES): [lambda a, b: [(a, NO)], lambda a, b: [(b, NO)]],
    ("and", NO): [lambda a, b: [(a, YES), (b, YES)]],
    ("or", YES): [lambda a, b: [(a, NO), (b, NO)]],
    ("or", NO): [lambda a, b: [(a, YES)], lambda a, b: [(b, YES)]],
    ("implies", YES): [lambda a, b: [(a, YES), (b, NO)]],
    ("implies", NO): [lambda a, b: [(a, NO)], lambda a, b: [(b, YES)]],
    ("=", YES): [lambda a, b: [(a, YES), (b, NO)], lambda a, b: [(a, NO), (b, YES)]],
    ("=", NO): [lambda a, b: [(a, YES), (b, YES)], lambda a, b: [(a, NO), (b, NO)]],
    ("if", YES): [lambda c, a, b: [(c, YES), (a, NO)], lambda c, a, b: [(c, NO), (b, NO)]],
    ("if", NO): [lambda c, a, b: [(c, YES), (a, YES)], lambda c, a, b: [(c, NO), (b, YES)]],
}
_MEMBERS: dict[tuple[str, bool], list[Shape]] = {
    ("empty", YES): [lambda u: []],
    ("empty", NO): [],
    ("with", YES): [lambda u, A, v: [(u == v, NO), (A.has(u), NO)]],
    ("with", NO): [lambda u, A, v: [(u == v, YES)], lambda u, A, v: [(A.has(u), YES)]],
    ("without", YES): [lambda u, A, v: [(u == v, YES)], lambda u, A, v: [(A.has(u), NO)]],
    ("without", NO): [lambda u, A, v: [(u == v, NO), (A.has(u), YES)]],
    ("union", YES): [lambda u, A, B: [(A.has(u), NO), (B.has(u), NO)]],
    ("union", NO): [lambda u, A, B: [(A.has(u), YES)], lambda u, A, B: [(B.has(u), YES)]],
    ("intersection", YES): [lambda u, A, B: [(A.has(u), NO)], lambda u, A, B: [(B.has(u), NO)]],
    ("intersection", NO): [lambda u, A, B: [(A.has(u), YES), (B.has(u), YES)]],
    ("difference", YES): [lambda u, A, B: [(A.has(u), NO)], lambda u, A, B: [(B.has(u), YES)]],
    ("difference", NO): [lambda u, A, B: [(A.has(u), YES), (B.has(u), NO)]],
    ("if", YES): [
        lambda u, c, A, B: [(c, YES), (A.has(u), NO)],
        lambda u, c, A, B: [(c, NO), (B.has(u), NO)],
    ],
    ("if", NO): [
        lambda u, c, A, B: [(c, YES), (A.has(u), YES)],
        lambda u, c, A, B: [(c, NO), (B.has(u), YES)],
    ],
}
# What cannot go with a true inclusion or equation of sets at any element u, and with a false one
# at its witness u.
_RELATIONS: dict[tuple[str, bool], list[Shape]] = {
    ("subset", YES): [lambda u, A, B: [(A.has(u), YES), (B.has(u), NO)]],
    ("subset", NO): [lambda u, A, B: [(A.has(u), NO)], lambda u, A, B: [(B.has(u), YES)]],
    ("=", YES): [
        lambda u, A, B: [(A.has(u), YES), (B.has(u), NO)],
        lambda u, A, B: [(A.has(u), NO), (B.has(u), YES)],
    ],
    ("=", NO): [
        lambda u, A, B: [(A.has(u), YES), (B.has(u), YES)],
        lambda u, A, B: [(A.has(u), NO), (B.has(u), NO)],
    ],
}


def is_quotient(t: Term) -> bool:
    """A division that is no multiplication by a number."""
    return t.op == "/" and not (t.args[1].op == "number" and t.args[1].label)


def _witness(op: str, A: Term, B: Term) -> Term:
    return some(A - B if op == "subset" else (A - B) | (B - A))


class Clauses:
    """All that is needed to refute some literals, but for what a theory says of `atoms`.

    A clause is made only when a literal that sets it off can come to be true.
    """

    def __init__(
        self, given: Sequence[Literal], congruent: Sequence[tuple[Term, Term]], algebra: bool
    ) -> None:
        #: Why each clause holds: it is an instance of a lemma, or denies the given literal i.
        self.sources: dict[Clause, Instance | int] = {}
        #: The comparisons of numbers and of elements, and the members of opaque sets.
        self.atoms: dict[int, Literal] = {}
        #: The formula of each variable of the clauses.
        self.formulas: dict[int, Term] = {}
        self._algebra = algebra
        self._numbers: dict[Term, int] = {}
        self._reached: set[int] = set()
        self._elements: dict[Term, None] = {}
        self._relations: list[Term] = []
        for i, (t, truth) in enumerate(given):
            self.sources[Clause([self.number(t, not truth)])] = i
            self._reach(t, truth)
        for t in parts_first([t for t, _ in given]):
            self._define(t)
        for a, b in congruent:
            self._congruence(a, b)

    def number(self, t: Term, truth: bool) -> int:
        if t.op == "not":
            return self.number(t.args[0], not truth)
        x = self._numbers.setdefault(t, len(self._numbers) + 1)
        self.formulas[x] = t
        return x if truth else -x

    def clause(self, instance: Instance) -> Clause:
        clause = Clause([self.number(*x) for x in instance.shape(*instance.terms)])
        self.sources[clause] = instance
        return clause

    def _add(self, tactic: str, shape: Shape, terms: Sequence[Term], triggers: int = 0) -> None:
        """The first literals are the triggers. The clause may force the opposite of any other."""
        for x in self.clause(Instance(tactic, shape, terms)).literals[triggers:]:
            self._reach(self.formulas[abs(x)], x < 0)

    def _follows(
        self, tactic: str, trigger: Shape, rests: Sequence[Shape], terms: Sequence[Term]
    ) -> None:
        for rest in rests:
            self._add(tactic, lambda *xs, rest=rest: [*trigger(*xs), *rest(*xs)], terms, 1)

    def _define(self, t: Term) -> None:
        if t.op == "if" and t.sort in (REAL, ELEMENT):
            self._add("by_cases", lambda c, a, b: [(c, YES), (either(c, a, b) == a, NO)], t.args)
            self._add("by_cases", lambda c, a, b: [(c, NO), (either(c, a, b) == b, NO)], t.args)
        if is_quotient(t):
            self._add("by_division", lambda a, b: [(b == 0, NO), (a / b * b == a, NO)], t.args)
        if t.sort == ELEMENT:
            self._meet(t)

    def _congruence(self, a: Term, b: Term) -> None:
        """Two applications of a function, or two quotients, are equal if their arguments are."""
        differing = [i for i, (x, y) in enumerate(zip(a.args, b.args, strict=True)) if x is not y]

        def shape(*terms: Term) -> list[Literal]:
            left, others = terms[: len(a.args)], terms[len(a.args) :]
            changed = dict(zip(differing, others, strict=True))
            right = [changed.get(i, x) for i, x in enumerate(left)]
            x, y = (s[0](*s[1:]) if a.op == "apply" else make(a.op, *s) for s in (left, right))
            return [*((left[i] == right[i], YES) for i in differing), (x == y, NO)]

        self._add("by_congruence", shape, [*a.args, *(b.args[i] for i in differing)])

    def _reach(self, t: Term, truth: bool) -> None:
        if (x := self.number(t, truth)) in self._reached:
            return
        self._reached.add(x)
        t, truth = self.formulas[abs(x)], x > 0
        op, args = t.op, t.args
        if op in ("and", "or") and not args:
            if truth != (op == "and"):
                self._add("by_logic", lambda: [(t, truth)], (), 1)
        elif (op, truth) in _CONNECTIVES and args[0].sort == BOOL:
            tactic = "by_cases" if op == "if" else "by_logic"
            self._follows(
                tactic, lambda *xs: [(make(op, *xs), truth)], _CONNECTIVES[op, truth], args
            )
        elif op == "has" and (inner := args[0].op, truth) in _MEMBERS:
            self._follows(
                "by_cases" if inner == "if" else "by_members",
                lambda u, *xs: [(make(inner, *xs).has(u), truth)],
                _MEMBERS[inner, truth],
                (args[1], *args[0].args),
            )
        elif op in ("=", "subset") and args[0].sort == SET:
            (self._holds if truth else self._fails)(t)
        elif op == "=" and not truth and self._algebra:
            self._add(
                "intros; lra", lambda a, b: [(a == b, NO), (a >= b, YES), (b >= a, YES)], args, 1
            )
        elif op in ("=", ">=", "has"):
            self.atoms[x] = t, truth

    def _holds(self, relation: Term) -> None:
        self._relations.append(relation)
        for u in list(self._elements):
            self._holds_at(relation, u)

    def _meet(self, u: Term) -> None:
        if u not in self._elements:
            self._elements[u] = None
            for relation in list(self._relations):
                self._holds_at(relation, u)

    def _holds_at(self, relation: Term, u: Term) -> None:
        op, terms = relation.op, (u, *relation.args)
        self._follows(
            "by_members", lambda _, *xs: [(make(op, *xs), YES)], _RELATIONS[op, YES], terms
        )

    def _fails(self, relation: Term) -> None:
        op = relation.op
        rests = [
            lambda A, B, rest=rest: rest(_witness(op, A, B), A, B) for rest in _RELATIONS[op, NO]
        ]
        self._follows("by_witness", lambda A, B: [(make(op, A, B), NO)], rests, relation.args)
        self._meet(_witness(op, *relation.args))
