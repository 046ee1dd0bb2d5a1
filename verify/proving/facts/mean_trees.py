"""Tactics for what the reader makes of random code: a tree of tests, coins, uniform picks, samples
and loops, with a continuation at its leaves. They only call the kernel."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cache
from typing import TypeAlias

from ...printing.display import shown
from ...printing.notation import name_of
from ...trusted.kernel import Theorem, assume, discharge, generalise
from ...trusted.notions import EQUATIONS, over_subsets, size, total
from ...trusted.terms import REAL, Like, Term, all_of, forall, subterms, term, variable
from ..any_sorts import variables_for
from ..tactics import OpenObligationError, Proof, Real, lemma, unfolded
from .means import (
    Mean,
    anywhere,
    average_is_a_mean,
    conclusion,
    follows,
    is_mean_on,
    means_agree,
    outcome_sorts,
    sample_is_a_mean,
)
from .subset_sums import subset_sums_agree
from .sums import sums_agree

#: The conditions under which a part of a tree is reached.
Path: TypeAlias = tuple[Term, ...]
#: Gives the facts for `proof.wanted` at a leaf, or argues for it on the proof.
AtLeaf: TypeAlias = Callable[..., Iterable[Theorem] | None]
#: Given a call within a tree, as an operator, it may give a theorem `is_mean_on(operator, …)`. That
#: may have premises, which must follow from the path.
Inside: TypeAlias = Callable[[Term], Theorem | None]

_TRUE = term(True)


def _no_facts(*_: Term) -> None:
    return None


class _Walk:
    """What both tactics need on their way down a tree."""

    def __init__(self, proof: Proof, inside: Inside) -> None:
        self._proof, self._inside = proof, inside

    def on_path(self, goal: Term, path: Path, why: AtLeaf = _no_facts, *args: Term) -> Theorem:
        """The goal, from the path, the facts of the proof and the hint."""
        with self._proof.given(*path):
            self._proof.wanted = goal
            self._proof.have(goal, by=list(why(*args) or ()))
        return conclusion(self._proof.last_block, *map(assume, path))

    def mean_of_call(self, call: Term, position: int, path: Path, why: AtLeaf = _no_facts) -> Mean:
        """The call as a mean operator on its argument at this position."""
        head, *args = call.args
        before, after = args[:position], args[position + 1 :]
        m = term(lambda K: head(*before, K, *after), (args[position].sort, REAL))
        if (theorem := self._inside(m)) is None:
            if head is over_subsets:
                theorem = sample_is_a_mean(*args[:2])
            else:
                functions = (x if _is_operator(x) else None for x in (*before, *after))
                general = _always_a_mean(head, position, *functions)
                values = [x for x in (*before, *after) if not _is_operator(x)]
                theorem = general(*values) if values else general
        return self.mean_from(theorem, path, why)

    def mean_from(self, theorem: Theorem, path: Path, why: AtLeaf = _no_facts) -> Mean:
        while theorem.goal.op == "implies":
            premise = theorem.goal.args[0]
            if premise is _TRUE:
                theorem = follows(theorem.goal.args[1], theorem)
            else:
                theorem = conclusion(theorem, self.on_path(premise, path, why))
        return Mean(theorem)

    def cases(self, test: Term, path: Path, each: Callable[[bool, Path], Theorem]) -> list[Theorem]:
        """For each outcome of the test that the path leaves open, what follows from it."""
        for holds, condition in ((True, test), (False, ~test)):
            if condition in set(path):
                return [assume(condition), each(holds, path)]
            if test is term(holds):
                return [each(holds, path)]
        return [
            discharge(condition, each(holds, (*path, condition)))
            for holds, condition in ((True, test), (False, ~test))
        ]

    def for_all(self, formula: Term, path: Path, each: Callable[..., Theorem]) -> Theorem:
        """∀ s. support(s) ⇒ …, where each(path, *s) proves the right side."""
        fresh = variables_for(formula.args[0].sort[:-1], "x")
        support = formula.args[0](*fresh).args[0]
        inner = each(path if support is _TRUE else (*path, support), *fresh)
        return generalise(fresh, discharge(support, inner))


def _is_function(t: Term) -> bool:
    return not isinstance(t.sort, str)


def _is_operator(t: Term) -> bool:
    """Whether it takes a function, as a machine's step does. Stored weights do not."""
    return _is_function(t) and not all(isinstance(sort, str) for sort in t.sort)


def _keeps(G: Term, x: Term, H: Term, y: Term, K: Term, z: Term) -> Term:
    return G >= x * H + y * K + z


@lemma
def _a_coin_keeps(
    proof: Proof,
    b: Real,
    G: Real,
    H: Real,
    K: Real,
    G2: Real,
    H2: Real,
    K2: Real,
    x: Real,
    y: Real,
    z: Real,
) -> None:
    """A linear inequality that holds on both sides of a coin holds in the mean."""
    sides = _keeps(G, x, H, y, K, z), _keeps(G2, x, H2, y, K2, z)
    proof.assume(all_of(b >= 0, b <= 1, *sides))
    G, H, K = (b * heads + (1 - b) * tails for heads, tails in ((G, G2), (H, H2), (K, K2)))
    goal = proof.show(_keeps(G, x, H, y, K, z))
    heads, tails, both = (side.args[0] - side.args[1] for side in (*sides, goal))
    proof.use(_product_of_signs(b, heads), _product_of_signs(1 - b, tails))
    proof.use(Proof("a coin").calculate(both == b * heads + (1 - b) * tails))


@lemma
def _product_of_signs(proof: Proof, x: Real, y: Real) -> None:
    """A product of non-negative numbers is non-negative."""
    proof.assume(all_of(x >= 0, y >= 0))
    proof.calculate(proof.show(x * y >= 0))


class _Linearity(_Walk):
    """Goes down the tree at three functions g, h and k at once, to show the law of a mean."""

    def __init__(self, proof: Proof, inside: Inside, why: AtLeaf) -> None:
        super().__init__(proof, inside)
        self._why = why

    def law(self, goal: Term) -> Theorem:
        definition = unfolded(goal)
        for_all = definition.goal.args[1].args[0]
        variables = list(map(variable, "gxhykz", for_all.sort))
        self._g, self._x, _, self._y, _, self._z = variables
        premise = for_all(*variables).args[0]
        self._always = assume(premise)
        kept = self._down([goal.args[1](K) for K in variables[::2]], ())
        return follows(goal, definition, generalise(variables, discharge(premise, kept)))

    def _goal(self, trees: Sequence[Term]) -> Term:
        return _keeps(trees[0], self._x, trees[1], self._y, trees[2], self._z)

    def _down(self, trees: Sequence[Term], path: Path) -> Theorem:
        def part(*steps: int) -> list[Term]:
            parts = list(trees)
            for step in steps:
                parts = [x.args[step] for x in parts]
            return parts

        tree, goal = trees[0], self._goal(trees)
        if self._g not in tree.free:
            return follows(goal, self.on_path(term(False), path, self._why))
        if tree.op == "if":
            sides = self.cases(tree.args[0], path, lambda yes, p: self._down(part(2 - yes), p))
            return follows(goal, *sides)
        if tree.op == "+" and all(x.op == "*" for x in tree.args):
            b, heads, tails = tree.args[0].args[0], part(0, 1), part(1, 1)
            is_a_chance = self.on_path(all_of(b >= 0, b <= 1), path)
            coin = _a_coin_keeps(b, *heads, *tails, self._x, self._y, self._z)
            sides = [self._down(heads, path), self._down(tails, path)]
            return follows(goal, coin, is_a_chance, *sides)
        if tree.op == "/" and tree.args[1] is size(S := tree.args[0].args[1]):
            return self._under(self.mean_from(average_is_a_mean(S), path), part(0, 2), path)
        if tree.op != "apply":
            raise OpenObligationError(["a mean operator"], shown(tree), "sat", [])
        head, *args = tree.args
        if head is self._g:
            leaf = self._always(*args)
            if (support := leaf.goal.args[0]) is _TRUE:
                return follows(goal, leaf)
            return conclusion(leaf, self.on_path(support, path, self._why, *args))
        if head in EQUATIONS and EQUATIONS[head].inputs[3] is None:
            equations = list(map(unfolded, trees))
            return follows(goal, *equations, self._down([x.goal.args[1] for x in equations], path))
        position = next(i for i, x in enumerate(args) if self._g in x.free)
        mean = self.mean_of_call(tree, position, path, self._why)
        return self._under(mean, part(position + 1), path)

    def _under(self, mean: Mean, functions: Sequence[Term], path: Path) -> Theorem:
        g, h, k = functions
        law = mean.law(g, self._x, h, self._y, k, self._z)
        always = self.for_all(
            law.goal.args[0], path, lambda p, *s: self._down([K(*s) for K in functions], p)
        )
        return conclusion(law, always)


def prove_mean(
    m: Term,
    support: Like = anywhere,
    *,
    proof: Proof | None = None,
    why: AtLeaf = _no_facts,
    inside: Inside = _no_facts,
) -> Mean:
    """That the tree m is a mean operator, and that each of its outcomes lies in the support.

    At a leaf, the support must follow from the tests on the way, the facts of the proof and
    `why(*outcome)`. A premise of a theorem from `inside` gets `why()`. Any other loop is shown to
    be a mean operator in every state, and an unknown function is assumed to be one.
    """
    walk = _Linearity(proof or Proof("a mean operator"), inside, why)
    return Mean(walk.law(is_mean_on(m, support)))


def call_of(m: Term) -> Term:
    """The operator on an unknown function, so that the other arguments of its call can be read."""
    return m(variable("K", m.sort[0]))


def loop_is_a_mean(
    proof: Proof,
    variables: Sequence[Term],
    m: Term,
    support: Like = anywhere,
    *,
    why: AtLeaf = _no_facts,
    inside: Inside = _no_facts,
) -> None:
    """The body of a lemma `is_mean_on(m, support)`, where m calls a loop on the variables.

    The first of them is the set that shrinks. The premises of the lemma are the loop's invariant.
    """
    call, goal = call_of(m), proof.show(is_mean_on(m, support))
    without = proof.induct_on(variables[0])

    def again(inner: Term) -> Theorem | None:
        if (later := call_of(inner)).args[0] is not call.args[0]:
            return inside(inner)
        values = dict(zip(call.args, later.args, strict=True))
        u = values[variables[0]].args[1]
        return without(u, **{name_of(x): values[x] for x in variables[1:] if x in values})

    body = term(lambda K: unfolded(m(K)).goal.args[1], m.sort)
    tree = prove_mean(body, support, proof=proof, why=why, inside=again)
    law = unfolded(goal)
    g, x, h, y, k, z = fresh = list(map(variable, "gxhykz", law.goal.args[1].args[0].sort))
    facts = [tree.law(*fresh), *(unfolded(m(function)) for function in (g, h, k))]
    kept = follows(law.goal.args[1].args[0](g, x, h, y, k, z), *facts)
    proof.know(follows(goal, law, generalise(fresh, kept)))


def gives_means(function: Term) -> Term:
    """Whatever its other arguments are, it is a mean operator on its last one."""
    *sorts, K, _ = tuple(function.sort)
    return forall(sorts, lambda *x: is_mean_on(term(lambda g: function(*x, g), (K, REAL))))


@cache
def _always_a_mean(head: Term, position: int, *functions: Term | None) -> Theorem:
    """For all values of the arguments that are None."""
    if head.op == "variable":
        return assume(gives_means(head))
    sorts = [*head.sort[:position], *head.sort[position + 1 : -1]]
    pairs = zip(functions, variables_for(sorts, "a"), strict=True)
    args = [fresh if given is None else given for given, fresh in pairs]
    variables = [x for x in args if not _is_operator(x)]
    m = term(lambda K: head(*args[:position], K, *args[position:]), (head.sort[position], REAL))
    proof = Proof(f"{shown(head)} is a mean operator", variables)
    loop_is_a_mean(proof, variables, m)
    return proof.close()


@cache
def always_gives_means(function: Term) -> Theorem:
    """`gives_means(function)`, which is assumed if the function is a variable."""
    if function.op == "variable":
        return assume(gives_means(function))
    *sorts, K, _ = tuple(function.sort)
    args = variables_for(sorts, "a")
    return generalise(args, prove_mean(term(lambda g: function(*args, g), (K, REAL))).theorem)


class _Equality(_Walk):
    """Goes down two trees at once."""

    def __init__(self, proof: Proof, inside: Inside, why: AtLeaf, leaves: Collection[Term]) -> None:
        super().__init__(proof, inside)
        self._why, self._leaves = why, set(leaves)

    def down(self, A: Term, B: Term, path: Path) -> Theorem:
        goal = A == B
        if A is B:
            return follows(goal)
        if self._needs_a_closer_look(A) or self._needs_a_closer_look(B):
            if A.op == "if":
                sides = self.cases(A.args[0], path, lambda yes, p: self.down(A.args[2 - yes], B, p))
                return follows(goal, *sides)
            if B.op == "if":
                sides = self.cases(B.args[0], path, lambda yes, p: self.down(A, B.args[2 - yes], p))
                return follows(goal, *sides)
            if A.op == B.op and A.op in ("+", "-", "*", "/"):
                pairs = zip(A.args, B.args, strict=True)
                return follows(goal, *(self.down(a, b, path) for a, b in pairs if a is not b))
            if (position := self._continuation(A, B)) is not None:
                return self._under(A, B, position, path)
        return self.on_path(goal, path, self._why, A, B)

    def _needs_a_closer_look(self, t: Term) -> bool:
        """The solver can settle tests, but it sees no random step, and asks no hint at a leaf."""
        if t.op in ("if", "+", "-", "*", "/"):
            return any(map(self._needs_a_closer_look, t.args[t.op == "if" :]))
        if t.op == "apply" and t.args[0] in self._leaves:
            return self._why is not _no_facts
        return any(x.op == "lambda" for x in subterms(t))

    def _continuation(self, A: Term, B: Term) -> int | None:
        """For two calls of one function, the only argument that is a function and differs."""
        if not (A.op == B.op == "apply" and A.args[0] is B.args[0]) or A.args[0] in self._leaves:
            return None
        pairs = enumerate(zip(A.args[1:], B.args[1:], strict=True))
        differing = [i for i, (a, b) in pairs if a is not b and _is_function(a)]
        return differing[0] if len(differing) == 1 else None

    def _under(self, A: Term, B: Term, position: int, path: Path) -> Theorem:
        head, *args = A.args
        g, h = args[position], B.args[position + 1]
        if head is total:
            rule = sums_agree(args[0], g, h)
        elif head is over_subsets:
            rule = subset_sums_agree(*args[:3], g, h)
        else:
            mean = self.mean_of_call(A, position, path)
            agree = means_agree(outcome_sorts(mean.operator), mean.operator, mean.support, g, h)
            rule = conclusion(agree, mean.theorem)
        facts = [
            rule,
            self.for_all(rule.goal.args[0], path, lambda p, *s: self.down(g(*s), h(*s), p)),
        ]
        if (halfway := rule.goal.args[1].args[1]) is not B:
            facts.append(self.on_path(halfway == B, path, self._why, halfway, B))
        return follows(A == B, *facts)


def trees_agree(
    proof: Proof,
    A: Term,
    B: Term,
    *,
    why: AtLeaf = _no_facts,
    leaves: Collection[Term] = (),
    inside: Inside = _no_facts,
) -> Theorem:
    """A = B, for trees with the same random steps in the same order. Their tests may differ.

    Where they part, and at a call of a constant among `leaves`, the two sides a and b must be equal
    by the tests on the way, the facts of the proof and `why(a, b)`.
    """
    with proof.given():
        proof.know(_Equality(proof, inside, why, leaves).down(A, B, ()))
    return proof.know(proof.last_block)
