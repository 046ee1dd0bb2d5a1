"""How sums, maxima, means and the properties of functions are written, and what they mean."""

from __future__ import annotations

from ..trusted import counting, notions
from ..trusted.notions import FAMILY, SET_FUNCTION, WEIGHTS, E, f, independent, total
from ..trusted.terms import (
    BOOL,
    ELEMENT,
    NOTHING,
    REAL,
    SET,
    Term,
    all_of,
    either,
    forall,
    some,
    term,
    variable,
)
from .notation import IMPLICATION, PRODUCT, RELATION, SUM, described, notion

described(E, "the ground set, which is finite and of any size")
described(f, "the objective function, on sets of elements")
described(notions.p, "the chance with which the reduction keeps an element for the set N")
described(
    notions.r, "the sample rate: the chance of being in the sample, which is 1/2 in the paper"
)
described(notions.rank, "the rank function of the matroid")
described(independent, "whether a set is independent in the matroid")
described(counting.exp, "the exponential function")
described(notions.priority, "the fixed order by which ties are broken")

S, u = variable("S", SET), variable("u", ELEMENT)
x, y = variable("x", REAL), variable("y", REAL)
g, μ, w = variable("g", SET_FUNCTION), variable("μ", SET_FUNCTION), variable("w", WEIGHTS)
condition, family = variable("condition", BOOL), variable("F", FAMILY)
of_u, of_S = variable("P", (ELEMENT, BOOL)), variable("P", (SET, BOOL))
of_w, curve = variable("P", (WEIGHTS, BOOL)), variable("g", counting.CURVE)
of_law, of_family = variable("P", (SET_FUNCTION, REAL, BOOL)), variable("P", (SET, FAMILY, BOOL))
of_two = variable("P", (SET, SET, BOOL))


def _written(form: str, parameters: list[Term], body: Term, strength: int | None = None) -> None:
    """Common notation, which needs no explanation."""
    notion("", form, "", parameters, body, strength)


_written("{{{u}}}", [u], NOTHING + u)
_written("0 < {x} < 1", [x], (x > 0) & (x < 1))
_written("0 ≤ {x} ≤ 1", [x], (x >= 0) & (x <= 1))
_written("min({x}, {y})", [x, y], either(x <= y, x, y))
_written("{S} is independent", [S], independent(S))
_written("{S} is dependent", [S], ~independent(S))
_written("{{{P:@} ∈ {S}: {P:u}}}", [S, of_u], notions.those(S, of_u))
notion("span", "span({S})", "the elements that do not raise the rank of S", [S], notions.span(S))
_written("⋃_{{{F:@} ∈ {S}}} {F!a:i}", [S, family], notions.union_of(S, family), PRODUCT)
_written("Σ_{{{w:@} ∈ {S}}} {w!a:u}", [S, w], total(S, w), SUM)
_written("Σ_{{{g:@} ⊆ {S}}} {g!a:A}", [S, g], notions.over_subsets(S, 1, 1, g), SUM)
_written("Σ_{{{g:@} < |{S}|}} {g!a:j}", [S, curve], counting.below(S, curve), SUM)
_written("|{S}|", [S], notions.size(S))
_written("⌈|{S}|/e⌉", [S], notions.size(counting.ceiling_set(S)))
for form, parameters, body in [
    ("{P:@} ∈ {S}: {P:u}", [S, of_u], forall([ELEMENT], lambda v: S.has(v) >> of_u(v))),
    ("{P:@} ⊆ {S}: {P:S}", [S, of_S], forall([SET], lambda A: (A <= S) >> of_S(A))),
    (
        "independent {P:@} ⊆ {S}: {P:C}",
        [S, of_S],
        forall([SET], lambda A: (A <= S) >> (independent(A) >> of_S(A))),
    ),
    (
        "{P:@} ⊆ E: {P:L,F}",
        [of_two],
        forall([SET, SET], lambda L, F: (L | F <= E) >> of_two(L, F)),
    ),
    ("{P:@} ≥ 0: {P:w}", [of_w], forall([WEIGHTS], lambda v: notions.non_negative(v) >> of_w(v))),
]:
    _written(f"for all {form}", parameters, body, IMPLICATION)

_written(
    "for all {P:@} (a distribution on the subsets of {S}, and a number from 0 to 1): {P:μ,q}",
    [S, of_law],
    forall(
        [SET_FUNCTION, REAL],
        lambda law, q: all_of(notions.is_law(S, law), q >= 0, q <= 1) >> of_law(law, q),
    ),
    IMPLICATION,
)
_written(
    "for all {P:@} (a non-empty set of indices, and a set for each index): {P:I,S}",
    [of_family],
    forall([SET, FAMILY], lambda I, sets: (I != NOTHING) >> of_family(I, sets)),
    IMPLICATION,
)

notion("", "some({S})", "an element of S, if it has one; it does not matter which", [S], some(S))
notion(
    "indicator",
    "[{condition}]",
    "1 if the condition holds, and 0 if not",
    [condition],
    notions.indicator(condition),
)
notion(
    "gain",
    "{g!a}({u} | {S})",
    "the marginal gain g(S + u) − g(S), where S + u is S with the element u added",
    [g, u, S],
    notions.gain(g, u, S),
)
notion(
    "convolution",
    "{g!a}_{w!a}({S})",
    "the least g(A) + w(S ∖ A) over all A ⊆ S: the convolution of g and w (Section 2)",
    [g, w, S],
    notions.convolution(g, w, S),
)
notion(
    "gain_of_f",
    "f({u} | {S})",
    "the marginal gain f(S + u) − f(S), where S + u is S with the element u added",
    [u, S],
    notions.gain(f, u, S),
)
notion(
    "",
    "{w!a}_{{−{S!a}}}",
    "the weights w, but 0 on the elements of S",
    [w, S],
    term(lambda v: either(S.has(v), 0, w(v)), WEIGHTS),
)
notion(
    "f_w",
    "f_{w!a}({S})",
    "the least f(A) + w(S ∖ A) over all A ⊆ S, where w(S) is the sum of the weights on S",
    [w, S],
    notions.convolution(f, w, S),
)
notion(
    "greatest",
    "max_{{independent {g:@} ⊆ {S}}} {g!a:A}",
    "the greatest value on an independent subset of S",
    [S, g],
    notions.greatest(S, independent, g),
    PRODUCT,
)
notion(
    "heaviest",
    "{w!a}(OPT_{w!a}({S}))",
    "the greatest weight under w of an independent subset of S",
    [S, w],
    notions.greatest(S, independent, lambda A: total(A, w)),
)
notion(
    "OPT",
    "f(OPT)",
    "the greatest value of f on an independent set",
    [],
    notions.greatest(E, independent, f),
)
notion(
    "best",
    "argmax_{{{w:@} ∈ {S}}} {w!a:v}",
    "the element of S of the greatest value, where one fixed order breaks ties",
    [S, w],
    notions.best(S, w, notions.priority),
    PRODUCT,
)
notion(
    "sampled",
    "𝔼_{{{g:@} ∼ {S!a}({x})}}[{g:L}]",
    "the mean over a random L ⊆ S that holds each element with the chance x, independently",
    [S, x, g],
    notions.sampled(S, x, g),
)
notion(
    "weighted",
    "𝔼_{{{g:@} ⊆ {S}, {g:@} ∼ {μ}}}[{g:T}]",
    "the mean over a random subset of S that is T with the chance μ(T)",
    [S, μ, g],
    notions.weighted(S, μ, g),
)
notion(
    "non_negative_weights",
    "{w} ≥ 0",
    "no element has a negative weight",
    [w],
    notions.non_negative(w),
    RELATION,
)
for name, words, meaning in [
    ("non_negative", "non-negative", "g(S) ≥ 0 for every set S"),
    ("submodular", "submodular", "g(A) + g(B) ≥ g(A ∪ B) + g(A ∩ B) for all sets A and B"),
    ("supermodular", "supermodular", "g(A) + g(B) ≤ g(A ∪ B) + g(A ∩ B) for all sets A and B"),
    ("monotone", "monotone", "g(A) ≤ g(B) whenever A ⊆ B"),
]:
    notion(name, f"{{g}} is {words}", meaning, [g], getattr(notions, name)(g))
notion(
    "is_law",
    "{μ} is a distribution on the subsets of {S}",
    "the chances μ(T) are non-negative, and add up to 1 over all T ⊆ S",
    [S, μ],
    notions.is_law(S, μ),
)
notion("e", "e", "Euler's number, exp(1)", [], counting.e)
notion(
    "is_exp",
    "exp is the exponential function",
    "it obeys two laws, which no other function does",
    [],
    counting.IS_EXP,
)
