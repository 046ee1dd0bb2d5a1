"""The instances on which M keeps little more than 1/4 of the optimum.

Nothing is dependent, and f(S) is 1 if x ∈ S, and else |S|. As x wins ties, it comes first. If it
goes to M, nothing gains any more; and if not, each other element gains 1.
"""

from __future__ import annotations

from smsp_ref.offline import Place

from ..proving.facts.algorithms import Algorithm, Argument, accepts, gains
from ..proving.facts.matroids import optimum, optimum_is_attained, optimum_is_greatest
from ..proving.facts.sums import (
    best_is_unbeaten,
    size_counts,
    sum_grows,
    sum_is_modular,
    sum_splits,
)
from ..proving.potentials import Mean, Moment, Move
from ..proving.tactics import Element, Proof, Set, lemma
from ..trusted.kernel import Theorem
from ..trusted.meanings.counting import is_free_case
from ..trusted.notions import E, f, size
from ..trusted.terms import NOTHING, Term, all_of, either
from .first_stage import OPT


def _one(_: Term) -> int:
    return 1


def spoiled(x: Term) -> Term:
    """The instance is that of the family."""
    return is_free_case(x, lambda S: either(S.has(x), 1, size(S)))


def _value(proof: Proof, x: Term, S: Term) -> Theorem:
    return proof.have(spoiled(x).args[3])(S)


@lemma
def _sizes_grow(proof: Proof, A: Set, B: Set) -> None:
    proof.assume(A <= B)
    proof.show(0 <= size(A), size(A) <= size(B))
    proof.use(sum_is_modular(A, B - A, _one), *map(size_counts, (A, B - A, A & (B - A))))


@lemma
def f_is_of_its_class(proof: Proof, x: Element, A: Set, B: Set) -> None:
    proof.assume(spoiled(x))
    proof.assume(A | B <= E)
    proof.show(f(A) >= 0, f(A) + f(B) >= f(A | B) + f(A & B))
    proof.use(*(_value(proof, x, S) for S in (A, B, A | B, A & B)), sum_is_modular(A, B, _one))
    proof.use(_sizes_grow(A & B, A), _sizes_grow(A & B, B))


@lemma
def the_optimum_lacks_x(proof: Proof, x: Element) -> None:
    proof.assume(spoiled(x))
    proof.show(OPT == size(E) - 1)
    C = optimum(E, f)
    proof.use(optimum_is_attained(E, f), optimum_is_greatest(E, f, E - x), sum_splits(E, _one, x))
    proof.use(_value(proof, x, C), _value(proof, x, E - x), _sizes_grow(C, E - x))


class _Spoiling(Argument):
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
        proof.use(sum_grows(s.M, _one, u), sum_splits(s.rest, _one, u), size_counts(s.M))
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
        facts += [sum_grows(s.M, _one, u), size_counts(s.M), proof.have(spoiled(x).args[2])(u)]
        facts += [best_is_unbeaten(s.rest, gains(s.M), x)]
        proof.have(s.rest.has(u) >> (accepts(u, s.M) & (s.rest.has(x) == (u == x))), by=facts)

    def at_end(self, proof: Proof, s: Moment) -> None:
        facts = [_value(proof, self.x, s.M), size_counts(s.rest)]
        value = either(s.M.has(self.x), 1, size(s.M))
        proof.have(f(s.M) == value, size(s.rest) == 0, ~s.rest.has(self.x), by=facts)


@lemma
def M_is_spoiled(proof: Proof, algorithm: Algorithm, x: Element) -> None:
    premise, a = proof.assume(spoiled(x)), algorithm.a
    goal = proof.show(algorithm.mean_of_M()(f) == a + (1 - a) * a * (size(E) - 1))
    _Spoiling(algorithm, x).bound(proof, premise)
    proof.have(E.has(x), ~NOTHING.has(x))
    proof.calculate(goal)
