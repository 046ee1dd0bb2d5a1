"""The 1/4 of the sharp Lemma 4.3 cannot be raised.

Nothing is dependent, and f(S) is 1 if x ∈ S, and else |S|. As x wins ties, it comes first. If it
goes to M, nothing gains any more; and if not, each other element gains 1.
"""

from __future__ import annotations

from fractions import Fraction

from smsp_ref.chance import HALF
from smsp_ref.offline import Place
from smsp_ref.oracles import Subset, Value

from ..arithmetic.numbers import ratio
from ..arithmetic.rationals import Rational
from ..language.case import Case
from ..language.claim import Twin
from ..language.counting import each_free_case
from ..language.quantifiers import each_subset
from ..language.random_sets import mean_on_a_sample
from ..language.relations import Relations, at_least, equal
from ..printing.notation import notion
from ..proving.argmax import best_is_unbeaten
from ..proving.facts.algorithms import Algorithm, Argument, accepts, gains, p_is_a_chance, simulated
from ..proving.facts.matroids import OPT, optimum, optimum_is_attained, optimum_is_greatest
from ..proving.facts.sums import size_counts, size_of_a_part, size_splits, sum_is_modular
from ..proving.loops import Branch, greedy_loop
from ..proving.notes import cite
from ..proving.pieces import at_half
from ..proving.potentials import Mean, Moment, Move
from ..proving.tactics import Element, Proof, Set, lemma
from ..trusted.kernel import Theorem
from ..trusted.meanings.counting import is_free_case
from ..trusted.notions import E, f, size
from ..trusted.terms import ELEMENT, NOTHING, Term, all_of, either, term, variable
from .define import SHARPER, for_each_n, proof_of
from .sC_2_no_trace import M_is_greedy_on_a_sample


def _spoiled_value(x: int, S: Subset) -> int:
    return 1 if x in S else len(S)


def _greedy_on_half(case: Case) -> Value:
    return mean_on_a_sample(case, HALF, lambda S: case.f(case.greedy(S)))


@for_each_n(
    "4.3/tight",
    SHARPER,
    "one instance for each n from 2 on: every coin of Simulated, and Greedy on every sample",
    last=(6, 8, 11),
    twin=Twin("with 0.26 in place of 1/4", c=Fraction(26, 100)),
)
def a_quarter_is_tight(last: int, c: Rational = Fraction(1, 4)) -> Relations:
    """On the free matroid of n ≥ 2 elements, let x win ties, and f(S) be 1 if x ∈ S, and else |S|.
    That f is non-negative and submodular. Both Greedy on half the elements and M earn exactly
    1/4 + 1/(2(n − 1)) of the optimum."""
    for case in each_free_case(last, _spoiled_value):
        n, f = case.n, case.f
        for A in each_subset(case):
            yield at_least(f(A), 0, n=n)
            for u in case.E - A:
                for v in case.E - A - {u}:
                    yield at_least(f(A | {u}) + f(A | {v}), f(A | {u} | {v}) + f(A), n=n)
        share = c + ratio(1, 2 * (n - 1))
        yield equal(case.opt, n - 1, n=n)
        yield equal(case.mean(lambda o: o.f(o.M)), share * case.opt, n=n)
        yield equal(_greedy_on_half(case), share * case.opt, n=n)


@proof_of(a_quarter_is_tight)
def x_spoils_the_sample(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    """In these instances every element adds 1, until the element x is taken: any set with x is
    worth just 1. Greedy looks at x first. So half of the time it is stuck at the value 1, and
    otherwise it gets half of the other elements."""

    def means(x: Term) -> list[Theorem]:
        algorithm = simulated(monotone)
        proof.let("x", x, "the element that spoils the instance")
        same_law = M_is_greedy_on_a_sample(algorithm, greedy_loop(), f)
        same_law = cite("The set M is distributed as Greedy's solution on a sample.", same_law)
        facts = at_half(same_law, M_is_spoiled(algorithm, x))
        optimal = proof.step(
            "The optimum is the set of all elements but x.", the_optimum_lacks_x(x)
        )
        return [*facts, optimal, p_is_a_chance]

    return proof.establish(
        statement,
        means,
        lambda x, A: [f_is_of_its_class(x, A, A)],
        lambda x, A, u, v: [f_is_of_its_class(x, A + u, A + v)],
    )


def spoiled(x: Term) -> Term:
    """The instance is that of the family."""
    return is_free_case(x, lambda S: either(S.has(x), 1, size(S)))


_x = variable("x", ELEMENT)
notion(
    "",
    "{x} spoils the instance",
    "there are at least two elements, and no constraint; a set that holds x has the value 1, and "
    "any other its size; and x wins all ties",
    [_x],
    spoiled(_x),
)


def _value(proof: Proof, x: Term, S: Term) -> Theorem:
    return proof.have(spoiled(x).args[3])(S)


@lemma
def f_is_of_its_class(proof: Proof, x: Element, A: Set, B: Set) -> None:
    """The function of these instances is non-negative and submodular."""
    proof.assume(spoiled(x))
    proof.assume(A | B <= E)
    proof.show(f(A) >= 0, f(A) + f(B) >= f(A | B) + f(A & B))
    proof.use(
        *(_value(proof, x, S) for S in (A, B, A | B, A & B)), sum_is_modular(A, B, lambda _: 1)
    )
    proof.use(size_of_a_part(A & B, A), size_of_a_part(A & B, B))


@lemma
def the_optimum_lacks_x(proof: Proof, x: Element) -> None:
    """The optimum is the set of all elements but x."""
    proof.assume(spoiled(x))
    proof.show(OPT == size(E) - 1)
    C = optimum(E, f)
    proof.use(optimum_is_attained(E, f), optimum_is_greatest(E, f, E - x), size_splits(E, x))
    proof.use(_value(proof, x, C), _value(proof, x, E - x), size_of_a_part(C, E - x))


class _Spoiling(Argument):
    """Follow the loop of Simulated on such an instance. The potential is the mean of the final
    f(M), in each of three cases: M holds x, x is still to come, or x was missed."""

    exact = True

    def __init__(self, algorithm: Algorithm, x: Term) -> None:
        super().__init__(algorithm)
        self.x = x

    def means(self, mean: Mean) -> Term:
        return mean(lambda M, N, w: f(M))

    def potential(self, s: Moment) -> Term:
        x, a = self.x, self.a
        at_first = a + (1 - a) * a * (size(s.rest) - 1)
        return either(s.M.has(x), 1, either(s.rest.has(x), at_first, size(s.M) + a * size(s.rest)))

    def invariant(self, s: Moment) -> list[Term]:
        return [s.rest.has(self.x) >> (s.M == NOTHING)]

    def change(self, proof: Proof, move: Move) -> Term:
        (u, place, _, s, after), x, a = move, self.x, self.a
        taken, others = place is Place.M, size(after.rest)
        first = s.rest.has(x)
        proof.use(size_splits(s.M + u, u), size_splits(s.rest, u), size_counts(s.M))
        proof.have(
            all_of(~after.rest.has(x), after.M.has(x) == s.M.has(x) | (first & taken)),
            first >> all_of(~s.M.has(x), size(s.M) == 0),
            size(after.M) == size(s.M) + taken * 1,
            size(s.rest) == others + 1,
        )
        if_first = (1 - a) * (1 - a * others) if taken else -a * (1 - a * others)
        return either(s.M.has(x), 0, either(first, if_first, taken * 1 - a))

    def ground(self, proof: Proof, s: Moment) -> None:
        """x comes first, and Greedy accepts every element."""
        u, x = self.loop.u, self.x
        facts = [_value(proof, x, S) for S in (s.M, s.M + u, s.M + x)]
        facts += [size_splits(s.M + u, u), size_counts(s.M), proof.have(spoiled(x).args[2])(u)]
        facts += [best_is_unbeaten(s.rest, gains(s.M), x)]
        proof.have(s.rest.has(u) >> (accepts(u, s.M) & (s.rest.has(x) == (u == x))), by=facts)

    def rules_out(self, branch: Branch) -> bool:
        return all(fate.place is not Place.M for fate in branch.fates)

    def mean_change(self, s: Moment) -> Term:
        return term(0)

    def at_end(self, proof: Proof, s: Moment) -> None:
        facts = [_value(proof, self.x, s.M), size_counts(s.rest)]
        value = either(s.M.has(self.x), 1, size(s.M))
        proof.have(f(s.M) == value, size(s.rest) == 0, ~s.rest.has(self.x), by=facts)


@lemma
def M_is_spoiled(proof: Proof, algorithm: Algorithm, x: Element) -> None:
    """The exact mean of f(M) on these instances."""
    premise, a = proof.assume(spoiled(x)), algorithm.a
    goal = proof.show(algorithm.mean_of_M()(f) == a + (1 - a) * a * (size(E) - 1))
    _Spoiling(algorithm, x).bound(proof, premise)
    proof.have(E.has(x), ~NOTHING.has(x))
    proof.step("At the start, x is still to come.", proof.calculate(goal))
