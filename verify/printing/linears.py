"""How the promises of Linear and the classes of matroids are written, and what they mean."""

from __future__ import annotations

from ..trusted.meanings import linears
from ..trusted.meanings import matroid_classes as classes
from ..trusted.meanings.built_in import raises_the_rank
from ..trusted.meanings.linears import ANY_LAW, LINEAR_IS_RANDOM, WRAPPED, Input, Selector
from ..trusted.meanings.promises import Promise
from ..trusted.notions import SET_FUNCTION, WEIGHTS
from ..trusted.programs.machines import class_of
from ..trusted.terms import BOOL, ELEMENT, REAL, SET, Term, variable
from .notation import described, notion

for _symbol, _meaning in {
    linears.α: "the competitive ratio of Linear",
    linears.q: "a bound on the chance with which Linear takes an element",
    linears.b: "the share of the optimum that Linear earns on an input A, N, w",
    linears.μ: "the chance of each set to be Linear's choice, on an input A, N, w",
    linears.ν: "the chance of each set to be the random optimum, on an input A, N, w",
    linears.I: "a set of k indices",
    linears.Ω: "a finite set, of which a random subset decides Linear's k sets",
    linears.π: "the chance of each subset of Ω, on an input A, N, w",
    linears.P: "Linear's k sets, by the input, the subset of Ω and the index",
    class_of: "the class of an element",
    classes.INDICES: "the indices of the sets of the laminar family",
    classes.laminar_set: "the set of the laminar family with this index",
    classes.places: "any set whose size is the capacity of that set",
}.items():
    described(_symbol, _meaning)

_x = Input(variable("A", SET), variable("N", SET), variable("w", WEIGHTS))
_g, _u = variable("g", SET_FUNCTION), variable("u", ELEMENT)
notion("k", "k", "the number of Linear's sets, which is the size of I", [], linears.k)
for _name, _whose, _mean in [
    ("Linear", "the set Q that Linear takes", ANY_LAW.mean(_x, _g)),
    ("optimum", "the random optimum Q", _x.optimum(_g)),
    ("union", "the union Q of Linear's k sets", _x.union(_g)),
]:
    _form = f"𝔼_{{{{{_name} on {{A}}, {{N}}, {{w}}}}}}[{{g:Q}}]"
    _words = f"the mean over {_whose}, if A arrives with the weights w, and N holds the candidates"
    notion(f"{_name}_law_mean", _form, _words, [*_x, _g], _mean)
_words = "on every input, the chances μ of its choices are non-negative, and add up to 1"
notion("Linear_has_a_law", "Linear takes a random subset", _words, [], ANY_LAW.is_random)
for _name, _outcome in [("state", (REAL,)), ("answer", (BOOL, REAL))]:
    _m = variable("m", ((*_outcome, REAL), REAL))
    _words = "if g ≥ x·h + y·k + z on every outcome, then m(g) ≥ x·m(h) + y·m(k) + z"
    notion(f"is_a_mean_over_the_{_name}", "{m!a} is a mean", _words, [_m], linears.is_a_mean(_m))
_words = "it has a state, which it draws at its start, and again with its answer to each arrival"
notion("Linear_is_random", "Linear is a randomised algorithm", _words, [], LINEAR_IS_RANDOM)
notion(
    "is_unitary_partition",
    "the matroid is a unitary partition matroid",
    "a set is independent exactly if it has no loop, and at most one element of each class",
    [],
    classes.IS_UNITARY_PARTITION,
)
notion(
    "is_laminar",
    "the matroid is laminar",
    "any two of the sets B(i) are disjoint or nested, and a set is independent exactly if it has "
    "at most |C(i)| elements in each B(i)",
    [],
    classes.IS_LAMINAR,
)
notion(
    "is_best",
    "{u} is in the greedy basis of {A} under {w}",
    "the elements of A that are heavier than u, with ties broken, do not span u",
    [_x.A, _x.w, _u],
    _x.A.has(_u) & raises_the_rank(_x.A, _x.w, _u),
)

_SHORT = {
    Promise.COMPETITIVE: "is α-competitive",
    Promise.RARE: "takes each element with a chance of at most q",
    Promise.K_SETS: "takes one of k sets whose union is α-competitive",
    Promise.OPTIMUM: "follows a random optimum within the factor α",
    Promise.VARYING: "earns a share b ≥ 1/α with chances of at most b",
    Promise.INDEPENDENT: "takes an independent set",
}
#: For each formula that says that a Linear keeps a promise, who keeps which.
PROMISES: dict[Term, tuple[Selector, Promise]] = {}


def name_promise(formula: Term, selector: Selector, promise: Promise) -> None:
    PROMISES[formula] = selector, promise
    where = "E" if selector is WRAPPED else "every subset of E"
    name = f"{promise.name.lower()}_on_{'E' if selector is WRAPPED else 'subsets'}"
    words = f"Linear keeps this promise for all non-negative weights on {where}"
    form = f"Linear {_SHORT[promise]} on {where}"
    notion(name + "_by_law" * (selector is ANY_LAW), form, words, [], formula)
