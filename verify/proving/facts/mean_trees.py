"""Tactics for what the reader makes of random code: a tree of tests, coins, uniform picks, samples
and loops, with a continuation at its leaves. They only call the kernel.

The solver settles tests and coins, but cannot look under a binder, such as the element of a sum.
So each tactic gathers facts on its way down a tree, and takes one step for each binder.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from operator import ge
from typing import TypeAlias

from ...printing.display import shown
from ...printing.notation import name_of
from ...trusted.kernel import Theorem, assume, discharge, generalise
from ...trusted.notions import EQUATIONS, over_subsets, size, total
from ...trusted.terms import REAL, Like, Term, all_of, forall, term, variable
from ..any_sorts import variables_for
from ..tactics import Proof, unfolded
from .arithmetic import add_up
from .means import (
    Mean,
    anywhere,
    average_is_a_mean,
    is_mean_on,
    means_agree,
    premises_and_conclusion,
    sample_is_a_mean,
)
from .subset_sums import subset_sums_agree
from .sums import sums_agree

#: The conditions under which a part of a tree is reached.
Path: TypeAlias = tuple[Term, ...]
#: Returns the facts for `proof.wanted` at a leaf, or else argues for it on the proof.
AtLeaf: TypeAlias = Callable[..., Iterable[Theorem] | None]
#: Given a call within a tree, as an operator, it may give a theorem `is_mean_on(operator, …)`. That
#: may have premises, which must follow from the path.
Inside: TypeAlias = Callable[[Term], Theorem | None]


def _no_facts(*_: Term) -> list[Theorem]:
    return []


def as_read(call: Term) -> Theorem:
    """The equation of a loop as the reader made it, also where `unfolded` has a handier one."""
    return EQUATIONS[call.args[0]](*call.args[1:])


def is_a_call_of(loop: Term, t: Term) -> bool:
    return t.op == "apply" and t.args[0] is loop


def induction_over(proof: Proof, call: Term) -> Callable[..., list[Theorem]]:
    """Induct over the rest of a loop, which is called on the variables of the lemma. The result is
    a hint that gives the induction hypothesis at each later call of that loop."""
    loop, rest, *state = call.args
    without = proof.induct_on(rest)

    def at(later: Term) -> Theorem:
        pairs = zip(state, later.args[2:], strict=True)
        values = {name_of(x): value for x, value in pairs if x.op == "variable" and value is not x}
        return without(later.args[1].args[1], **values)

    return lambda *terms: [at(t) for t in terms if is_a_call_of(loop, t)]


def _branches(test: Term, path: Path) -> Iterator[tuple[int, Path]]:
    """For each side of an if-then-else that the path leaves open: its position, and its path."""
    known = {*path, ~term(False)}
    for position, condition, opposite in ((1, test, ~test), (2, ~test, test)):
        if opposite not in known:
            yield position, path if condition in known else (*path, condition)


@dataclass(frozen=True)
class _Walk:
    """What both tactics do on their way down a tree."""

    proof: Proof
    why: AtLeaf

    def hints(self, goal: Term, path: Path, *args: Term) -> Iterator[Theorem]:
        """What `why` gives for the goal. Where it uses the path, that becomes a premise."""
        if self.why is _no_facts:
            return
        with self.proof.given(*path):
            self.proof.wanted = goal
            given = self.why(*args)
            facts = [self.proof.have(goal)] if given is None else list(given)
        for fact in facts:
            for condition in (x for x in path if x in fact.hypotheses):
                fact = discharge(condition, fact)
            yield fact

    def under_a_binder(
        self, rule: Theorem, path: Path, facts_at: Callable[..., Iterable[Theorem]]
    ) -> Theorem:
        """Establish the rule's last premise, ∀ s. support(s) ⇒ …, by `facts_at(path, *s)`."""
        premise = premises_and_conclusion(rule.goal)[-2]

        def at(*s: Term) -> None:
            support, goal = premise.args[0](*s).args
            self.proof.have(goal, by=list(facts_at((term(True), support), *s)))

        with self.proof.given(*path):
            self.proof.establish(premise, at)
        return rule


# That a tree is a mean.


def _keeps(G: Term, x: Term, H: Term, y: Term, K: Term, z: Term) -> Term:
    return G >= x * H + y * K + z


@cache
def _a_coin_keeps() -> Theorem:
    """A linear inequality that holds on both sides of a coin holds in the mean."""
    b, x, y, z = numbers = variables_for([REAL] * 4, "x")
    heads, tails = variables_for([REAL] * 3, "heads"), variables_for([REAL] * 3, "tails")
    means = [b * one + (1 - b) * other for one, other in zip(heads, tails, strict=True)]
    *sides, goal = (_keeps(G, x, H, y, K, z) for G, H, K in (heads, tails, means))
    proof = Proof("a coin", [*numbers, *heads, *tails])
    known = proof.assume(all_of(b >= 0, b <= 1, *sides))
    add_up(proof, proof.show(goal), (b, sides[0]), (1 - b, sides[1]), signs=known)
    return proof.close()


@dataclass(frozen=True)
class _Linearity(_Walk):
    """Goes down a tree at three functions g, h and k at once, given that g ≥ x·h + y·k + z."""

    inside: Inside
    g: Term
    factors: tuple[Term, Term, Term]
    always: Theorem

    def facts(self, trees: Sequence[Term], path: Path) -> Iterator[Theorem]:
        def part(*positions: int) -> list[Term]:
            parts = list(trees)
            for position in positions:
                parts = [x.args[position] for x in parts]
            return parts

        tree = trees[0]
        if self.g not in tree.free:
            return
        if tree.op == "if":
            for position, longer in _branches(tree.args[0], path):
                yield from self.facts(part(position), longer)
        elif tree.op == "+" and all(x.op == "*" for x in tree.args):
            bias, heads, tails = tree.args[0].args[0], part(0, 1), part(1, 1)
            yield _a_coin_keeps()(bias, *self.factors, *heads, *tails)
            yield from (*self.facts(heads, path), *self.facts(tails, path))
        elif tree.op == "/" and tree.args[1] is size(S := tree.args[0].args[1]):
            yield from self._within(Mean(average_is_a_mean(S)), part(0, 2), path)
        elif is_a_call_of(self.g, tree):
            yield (leaf := self.always(*tree.args[1:]))
            yield from self.hints(leaf.goal.args[0], path, *tree.args[1:])
        elif tree.op == "apply":
            position = next(i for i, x in enumerate(tree.args) if self.g in x.free)
            mean = _mean_of_call(tree, position, self.inside)
            for premise in premises_and_conclusion(mean.theorem.goal)[:-1]:
                yield from self.hints(premise, path)
            yield from self._within(mean, part(position), path)

    def _within(self, mean: Mean, functions: Sequence[Term], path: Path) -> list[Theorem]:
        (g, h, k), (x, y, z) = functions, self.factors
        law = mean.linear(ge, g, x, h, y, k, z)
        self.under_a_binder(law, path, lambda at, *s: self.facts([K(*s) for K in functions], at))
        return [mean.theorem, law]


def prove_mean(
    m: Term,
    support: Like = anywhere,
    *,
    proof: Proof | None = None,
    why: AtLeaf = _no_facts,
    inside: Inside = lambda _: None,
    unfold: bool = False,
) -> Mean:
    """That the tree m is a mean operator, and that each of its outcomes lies in the support. With
    `unfold`, m calls a loop, and the tree is one round of that.

    At a leaf, the support must follow from the tests on the way, the facts of the proof and
    `why(*outcome)`. A premise of a theorem from `inside` gets `why()`. Any other loop is shown to
    be a mean operator in every state, and an unknown function is assumed to be one.
    """
    proof, goal = proof or Proof("a mean operator"), is_mean_on(m, support)

    def keeps(g: Term, x: Term, h: Term, y: Term, k: Term, z: Term) -> None:
        wanted, walk = proof.wanted, _Linearity(proof, why, inside, g, (x, y, z), proof.latest)
        equations = [as_read(m(K)) for K in (g, h, k) if unfold]
        trees = [equation.goal.args[1] for equation in equations] or [m(g), m(h), m(k)]
        proof.have(wanted, by=[*equations, *walk.facts(trees, (term(True),))])

    definition = unfolded(goal)
    law = proof.establish(definition.goal.args[1], keeps)
    return Mean(proof.know(Proof("a mean operator").have(goal, by=[definition, law])))


def call_of(m: Term) -> Term:
    """The operator on an unknown function, so that the other arguments of its call can be read."""
    return m(variable("K", m.sort[0]))


def loop_is_a_mean(
    proof: Proof,
    m: Term,
    support: Like = anywhere,
    *,
    why: AtLeaf = _no_facts,
    inside: Inside = lambda _: None,
) -> None:
    """The body of a lemma `is_mean_on(m, support)`, where m calls a loop on the lemma's variables.
    The premises of the lemma are the loop's invariant."""
    proof.show(is_mean_on(m, support))
    hypothesis = induction_over(proof, call_of(m))

    def again(inner: Term) -> Theorem | None:
        return next(iter(hypothesis(call_of(inner))), None) or inside(inner)

    prove_mean(m, support, proof=proof, why=why, inside=again, unfold=True)


def _mean_of_call(call: Term, position: int, inside: Inside = lambda _: None) -> Mean:
    """The call as a mean operator on `call.args[position]`."""
    (head, *before), after = call.args[:position], call.args[position + 1 :]
    m = term(lambda K: head(*before, K, *after), (call.args[position].sort, REAL))
    if theorem := inside(m):
        return Mean(theorem)
    if head is over_subsets:
        return Mean(sample_is_a_mean(*before[:2]))
    others = [*before, *after]
    general = _always_a_mean(head, len(before), *(x if _is_operator(x) else None for x in others))
    return Mean(general(*(x for x in others if not _is_operator(x))))


def _is_operator(t: Term) -> bool:
    """Whether it takes a function, as a machine's step does. Stored weights do not."""
    return not all(isinstance(sort, str) for sort in t.sort)


def gives_means(function: Term) -> Term:
    """Whatever its other arguments are, it is a mean operator on its last one."""
    *sorts, K, _ = tuple(function.sort)
    return forall(sorts, lambda *x: is_mean_on(term(lambda g: function(*x, g), (K, REAL))))


@cache
def _always_a_mean(head: Term, position: int, *operators: Term | None) -> Theorem:
    """For all values of the arguments that are None."""
    if head.op == "variable":
        return always_gives_means(head)
    sorts = [*head.sort[:position], *head.sort[position + 1 : -1]]
    pairs = zip(operators, variables_for(sorts, "a"), strict=True)
    args = [fresh if given is None else given for given, fresh in pairs]
    m = term(lambda K: head(*args[:position], K, *args[position:]), (head.sort[position], REAL))
    proof = Proof(f"{shown(head)} is a mean operator", [x for x in args if not _is_operator(x)])
    loop_is_a_mean(proof, m)
    return proof.close()


@cache
def always_gives_means(function: Term) -> Theorem:
    """`gives_means(function)`, which is assumed if the function is a variable."""
    if function.op == "variable":
        return assume(gives_means(function))
    *sorts, K, _ = tuple(function.sort)
    args = variables_for(sorts, "a")
    return generalise(args, prove_mean(term(lambda g: function(*args, g), (K, REAL))).theorem)


# That two trees are equal.


@dataclass(frozen=True)
class _Equality(_Walk):
    """Goes down two trees at once."""

    enters: Collection[Term]

    def facts(self, A: Term, B: Term, path: Path) -> Iterator[Theorem]:
        if A is B:
            return
        if A.op == "if":
            for position, longer in _branches(A.args[0], path):
                yield from self.facts(A.args[position], B, longer)
        elif B.op == "if":
            for position, longer in _branches(B.args[0], path):
                yield from self.facts(A, B.args[position], longer)
        elif A.op == B.op and A.op in ("+", "-", "*", "/"):
            for a, b in zip(A.args, B.args, strict=True):
                yield from self.facts(a, b, path)
        elif differing := self._continuation(A, B):
            yield from self._within(A, B, differing, path)
        else:
            yield from self.hints(A == B, path, A, B)

    def _continuation(self, A: Term, B: Term) -> int | None:
        """For two calls that may be entered, the position of the function in which they differ."""
        if not any(is_a_call_of(x, A) and is_a_call_of(x, B) for x in self.enters):
            return None
        pairs = enumerate(zip(A.args, B.args, strict=True))
        return next((i for i, (a, b) in pairs if a is not b and isinstance(a.sort, tuple)), None)

    def _within(self, A: Term, B: Term, position: int, path: Path) -> Iterator[Theorem]:
        g, h = A.args[position], B.args[position]
        if A.args[0] is total:
            rule = sums_agree(A.args[1], g, h)
        elif A.args[0] is over_subsets:
            rule = subset_sums_agree(*A.args[1:4], g, h)
        else:
            mean = _mean_of_call(A, position)
            rule = mean.instance(means_agree, g, h)
            yield mean.theorem
        yield self.under_a_binder(rule, path, lambda at, *s: self.facts(g(*s), h(*s), at))
        if (halfway := premises_and_conclusion(rule.goal)[-1].args[1]) is not B:
            yield from self.hints(halfway == B, path, halfway, B)


def trees_agree(
    proof: Proof,
    A: Term,
    B: Term,
    *,
    why: AtLeaf = _no_facts,
    enters: Collection[Term] = (),
    after: Sequence[Theorem] = (),
) -> Theorem:
    """A = B, for trees with the same random steps in the same order. Their tests may differ.

    An equation among `after` first rewrites a side. The tactic goes into sums, samples, and calls
    of the mean operators in `enters`. Anywhere else, the two sides a and b must be equal by the
    tests on the way, the facts of the proof and `why(a, b)`.
    """
    rewritten = {equation.goal.args[0]: equation.goal.args[1] for equation in after}
    walk = _Equality(proof, why, [total, over_subsets, *enters])
    with proof.given():
        facts = walk.facts(rewritten.get(A, A), rewritten.get(B, B), (term(True),))
        proof.have(A == B, by=[*after, *facts])
    return proof.know(proof.last_block)
