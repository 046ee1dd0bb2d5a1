"""The named notions that Statements.v may define, and what its constants mean."""

from __future__ import annotations

from smsp_ref import LINEAR_ALGORITHMS

from ..printing import algorithms, vocabulary  # noqa: F401  (They fill the table of notions.)
from ..printing.notation import NOTIONS, Notion, name_of
from ..trusted import notions
from ..trusted.meanings.linears import (
    ANY_LAW,
    BARE,
    LINEAR,
    ON_Q_ALONE,
    WRAPPED,
    Input,
    demands,
    output_value,
)
from ..trusted.meanings.promises import Promise
from ..trusted.notions import SET_FUNCTION, WEIGHTS, size, total
from ..trusted.programs.machines import behind_algorithm_10, machine_of
from ..trusted.terms import (
    BOOL,
    ELEMENT,
    REAL,
    SET,
    Term,
    all_of,
    bind,
    either,
    subterms,
    term,
    variable,
)
from .formulas import MATROID
from .names import is_alias
from .readable import Folded, letters_in

#: For the constants that a formula shows only by common notation, or only within others.
_MEANINGS = {
    "total": "the sum of w(u) over u ∈ S",
    "union": "the union of family(u) over u ∈ S",
    "those": "the set of the elements of S that pass the test",
    "over_subsets": "the sum of x^|A| · y^|S ∖ A| · g(A) over all A ⊆ S",
    "maximiser": "a set between T and T ∪ S on which g is greatest",
    "best": "the element of S with the greatest w, and among those the last in the order",
    "greatest": "the greatest g(A) over ∅ and the allowed A ⊆ S",
    "below": "the sum g(0) + … + g(|S| − 1)",
    "least_part": "a subset of S with ⌈x⌉ elements, if 0 ≤ x ≤ |S|",
    "offered": "the elements of rest are offered in a uniformly random order, with the weights w",
    "mixing": "before the next of r arrivals, a random number of the waiting elements of the "
    "sample go first, with the weight 0 (Algorithm 10)",
    "Online": "the reduction (Algorithm 1, or 3 for monotone f). It draws the size of its sample",
    "Online, learning": "the first phase of the reduction: random arrivals join the sample L until "
    "it has X elements. Then Greedy picks M from L, and Linear starts",
    "Online, selecting": "the second phase of the reduction: an arrival that Greedy would add to M "
    "may join N, and is then offered to Linear with its gain. Any other has the weight 0",
    "Simulated": "the main loop of Algorithm 2, or 4 for monotone f, for M, N and w alone",
    "Simulated, with N_0": "the main loop of Algorithm 2, or 4 for monotone f. passed is N ∪ N_0",
    "Algorithm 8": "the loop of Algorithm 8 over the arrivals outside L. keys is N ∪ N_0",
    "Algorithm 9": "the main loop of Algorithm 9. passed is N ∪ N_0",
    "greedy_basis": "the basis that grows by each element of rest that fits, the heaviest first",
}
_S, _u, _w = variable("S", SET), variable("u", ELEMENT), variable("w", WEIGHTS)
_x, _y, _bias = variable("x", REAL), variable("y", REAL), variable("bias", REAL)
_INPUT = Input(variable("A", SET), variable("N", SET), _w)
_MEAN = (SET_FUNCTION, REAL)


def _notion(name: str, meaning: str, body: Term, *parameters: Term) -> Notion:
    return Notion(name, "", meaning, parameters, body, 0)


_lesser = bind([_x, _y], either(_x <= _y, _x, _y))
_OF_STATEMENTS = [
    _notion("size", "the number of elements of S", size(_S), _S),
    _notion("min", "the lesser of x and y", _lesser(_x, _y), _x, _y),
    _notion("is_matroid", "[independent] and [rank] are those of a matroid", MATROID),
    _notion("ties_are_broken", "no two elements have the same priority", notions.STRICT_TIES),
]
_tossed, _clamped = _bias * _x + (1 - _bias) * _y, either(_x >= 0, _lesser(_x, 1), 0)
_average, _updated = total(_S, _w) / size(_S), notions.with_weight(_w, _u, _x)
#: A formula of the paper could have one of these forms by chance, so only algorithms use them.
OF_ALGORITHMS = [
    _notion("coin", "the mean of x with the chance bias, and else y", _tossed, _bias, _x, _y),
    _notion("clamped", "the number from 0 to 1 that is nearest to x", _clamped, _x),
    _notion("uniform", "the mean of w(u) for a uniformly random u ∈ S", _average, _S, _w),
    _notion("updated", "the weights w, but x on u", _updated, _w, _u, _x),
]


def named_notions() -> list[Notion]:
    """Those that say the most of a term come first. Each claim that is read may add some."""
    named = [x for x in reversed(NOTIONS) if x.name and not is_alias(x)]
    values = []
    for run in (x for x in named if x.parameters):
        h, *others = run.parameters
        if letters_in(run, h)[:4] == ["L", "M", "N", "output"]:
            value = term(output_value, h.sort)
            # In the paper, Online always wraps Linear.
            name = f"value_of_{run.name.removesuffix('_with_wrapped_Linear')}"
            words = f"the mean of f(output) in [{run.name}]"
            values.append(_notion(name, words, bind([h], run.body)(value), *others))
    return sorted(
        [*named, *values, *_OF_STATEMENTS],
        key=lambda x: (len(x.parameters) - len(subterms(x.body)), len(x.parameters)),
    )


def promises() -> Folded:
    """Each promise is defined once, and so is each range of inputs on which Linear keeps one."""
    Q, any_promise = variable("Q", _MEAN), variable("promise", (SET, SET, WEIGHTS, _MEAN, BOOL))
    folded: Folded = {}
    for selector, name, where in [
        (WRAPPED, "keeps_on_E", "if all of E arrives"),
        (BARE, "keeps_on_subsets", "on every subset A of E"),
        (ANY_LAW, "law_keeps", "on every subset A of E, if its set has the law μ"),
    ]:
        words = f"Linear keeps the promise for all non-negative weights, {where}"
        body = selector.inputs(lambda x, on=selector.on: any_promise(*x, on(x)))  # type: ignore[misc]
        keeps = _notion(name, words, body, any_promise)
        for promise in (x for x in Promise if x not in ON_Q_ALONE):
            demand = all_of(*demands(promise, _INPUT, Q))
            one = _notion(f"promise_{promise.name.lower()}", promise.value, demand, *_INPUT, Q)
            folded[function := bind(one.parameters, demand)] = one, []
            folded[selector.keeps(promise)] = keeps, [function]
    return folded


def machines() -> Folded:
    """The start and the step of each Linear of which a claim has spoken."""
    spoken_of = {word for x in NOTIONS for word in x.name.split("_")}
    read = {
        x.__name__: machine_of(x) for x in LINEAR_ALGORITHMS.values() if x.__name__ in spoken_of
    }
    if "wrapped" in spoken_of:
        read["wrapped Linear"] = behind_algorithm_10(LINEAR.sorts)
    folded: Folded = {}
    for name, ((_, start, step), _, cells) in read.items():
        words = f"how {name} starts, if the sample L of the n elements will not arrive"
        folded[start] = _notion(f"{name}_start", words, start), []
        words = f"how {name} answers the offer of u with the weight x"
        # The form holds the names of the function's variables.
        letters = " ".join([*map(name_of, cells), "u", "x", "K"])
        folded[step] = _notion(f"{name}_step", words, step)._replace(form=letters), []
    return folded


def meaning_of(constant: Term) -> str:
    if (name := name_of(constant).removeprefix("Monotone-")) in _MEANINGS:
        return _MEANINGS[name]
    uses = [x for x in NOTIONS if x.meaning and any(y is constant for y in x.body.args[:1])]
    if not uses:
        return f"{name_of(constant)}, as read from the Python"
    widest = max(uses, key=lambda x: len(x.parameters))
    is_general = all(x.op == "variable" for x in widest.body.args[1:])
    return widest.meaning if is_general else f"in its general form: {widest.meaning}"
