"""The classes of matroids of Appendix B, as formulas."""

from __future__ import annotations

from ..notions import FAMILY, E, independent, size, those
from ..programs.machines import class_of
from ..terms import BOOL, ELEMENT, NOTHING, SET, Term, all_of, forall, term, variable


def is_no_loop(u: Term) -> Term:
    return independent(NOTHING + u)


def belongs_to(G: Term) -> Term:
    return term(lambda u: is_no_loop(u) & (class_of(u) == G), (ELEMENT, BOOL))


def members(G: Term) -> Term:
    return those(E, belongs_to(G))


def _fits_if_its_class_is_free(S: Term, u: Term) -> Term:
    free = all_of(independent(S), is_no_loop(u), S & members(class_of(u)) == NOTHING)
    return ((S <= E) & (E - S).has(u)) >> (independent(S + u) == free)


IS_UNITARY_PARTITION = forall([SET, ELEMENT], _fits_if_its_class_is_free)

# A laminar family is a finite list of sets with whole capacities. Any elements serve as its
# indices, and each whole number is the size of some set. So every laminar matroid has this form.
INDICES, laminar_set = variable("J", SET), variable("B", FAMILY)
#: places(i) is any set whose size is the capacity of laminar_set(i).
places = variable("C", FAMILY)


def capacity(i: Term) -> Term:
    return size(places(i))


def _nested_if_they_meet(i: Term, j: Term) -> Term:
    A, B = laminar_set(i), laminar_set(j)
    return all_of(INDICES.has(i), INDICES.has(j), A & B != NOTHING) >> ((A <= B) | (B <= A))


def within_capacities(S: Term) -> Term:
    return forall([ELEMENT], lambda i: INDICES.has(i) >> (size(S & laminar_set(i)) <= capacity(i)))


IS_LAMINAR = all_of(
    forall([ELEMENT, ELEMENT], _nested_if_they_meet),
    forall([SET], lambda S: (S <= E) >> (independent(S) == within_capacities(S))),
)
