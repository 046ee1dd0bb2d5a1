"""The plain facts about the sets of which some terms speak, as comparisons without conditions."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import combinations, islice, permutations, product

from ...trusted import kernel
from ...trusted.kernel import Theorem
from ...trusted.notions import (
    WEIGHTS,
    convolution,
    f,
    greatest,
    independent,
    non_negative,
    p,
    rank,
    size,
    span,
    those,
    total,
)
from ...trusted.terms import ELEMENT, NOTHING, REAL, SET, Sort, Term, bind, variable
from ..facts import convolution as f_w
from ..facts import matroids, named_sets, sums
from ..loops import greedy_loop
from ..tactics import parts_of
from .facts import Fact, decide, derived, fact, is_comparison
from .venn import Venn

_MOST_SETS, _MOST_INSTANCES = 8, 40
_X, _u = variable("X", SET), variable("u", ELEMENT)
SIZE = bind([_X], size(_X))


def set_functions(terms: Iterable[Term]) -> dict[Term, list[Term]]:
    """f, the rank, and each sum and f_w in these terms, with the sets at which it is taken."""
    found: dict[Term, list[Term]] = {}
    for head, *args in (x.args for x in parts_of(list(terms)) if x.op == "apply"):
        if head in {f, rank, total}:
            found.setdefault(bind([_X], head(_X, *args[1:])), []).append(args[0])
        elif head is convolution:
            found.setdefault(bind([_X], head(*args[:2], _X)), []).append(args[2])
    return found


def kind_of(g: Term) -> tuple[Term, Term]:
    """Which of the four a set function is, and its weights if it has any."""
    head, *args = g(_X).args
    return head, args[1] if args[1:] else g


class Scene:
    """`rows` are the comparisons that are known, and `context` is all else."""

    def __init__(self, known: Iterable[Fact], monotone: bool) -> None:
        self.monotone, self.venn = monotone, Venn()
        self.rows: dict[Term, Fact] = {}
        self.context: dict[Term, Fact] = {}
        self._terms: list[Term] = []
        self.know(matroids.nothing_is_independent())
        for x in known:
            self.add(x)
        # A fact that could not be taken apart may still serve the solver.
        self.context |= {x.formula: x for x in known if x.formula not in self.rows}

    @property
    def facts(self) -> list[Fact]:
        return [*self.context.values(), *self.rows.values()]

    def know(self, theorem: Theorem, why: str = "") -> None:
        self.add(fact(theorem, why))

    def add(self, known: Fact) -> None:
        """Keep what the fact asserts, wherever its conditions are seen to hold."""
        for piece, is_conditional in self._pieces(known.formula, False):
            if piece in self.rows or piece in self.context:
                continue
            given = [known, *self.context.values()] if is_conditional else [known]
            proved = known.proved if piece is known.formula else derived(piece, given).proved
            found = known._replace(formula=piece, proved=proved)
            (self.rows if is_comparison(piece) else self.context)[piece] = found
            self.venn.learn(piece)
            if piece.op == "not" and piece.args[0].op == ">=":
                self.add(derived(piece.args[0].args[1] >= piece.args[0].args[0], [found]))

    def _pieces(self, formula: Term, is_conditional: bool) -> Iterator[tuple[Term, bool]]:
        if formula.op == "and":
            for part in formula.args:
                yield from self._pieces(part, is_conditional)
        elif formula.op in ("implies", "if"):
            test, *sides = formula.args
            for condition, side in zip((test, ~test), sides, strict=False):
                if self.holds(condition):
                    yield from self._pieces(side, True)
        elif formula.op == "not" and formula.args[0].op == "not":
            yield from self._pieces(formula.args[0].args[0], is_conditional)
        else:
            yield formula, is_conditional

    def holds(self, test: Term) -> bool:
        """If so, the context is enough to prove it. Only a test on numbers needs the solver."""
        if test in self.context or self.venn.shows(test):
            return True
        if test.op in ("and", "or"):
            return (all if test.op == "and" else any)(map(self.holds, test.args))
        if test.op == "apply" and test.args[0] is independent:
            for B in (
                x.args[1] for x in self.context if x.op == "apply" and x.args[0] is independent
            ):
                if self.venn.lies_in(test.args[1], B):
                    lemma = fact(matroids.subsets_are_independent(test.args[1], B))
                    self.context[test] = derived(test, [lemma, *self.context.values()])
                    return True
        atom = test.args[0] if test.op == "not" else test
        if atom.op == "not":
            return self.holds(atom.args[0])
        if is_comparison(atom) and (found := decide(test, self.facts, "linear")):
            self.context[test] = found
        return test in self.context

    def functions(self) -> dict[Term, list[Term]]:
        """Each set function so far with its sets, of which no two seem to be equal."""
        found = set_functions([*self._terms, *self.rows])
        return {g: self.distinct([NOTHING, *sets]) for g, sets in found.items()}

    def distinct(self, sets: Iterable[Term]) -> list[Term]:
        first: dict[Hashable, Term] = {}
        return list(dict.fromkeys(first.setdefault(self.venn.key(S), S) for S in sets))

    def take_in(self, terms: Iterable[Term]) -> None:
        """Note what the sets in these terms are, and try each "for all" at them."""
        self._terms += terms
        parts = parts_of([*self._terms, *self.rows])
        elements = [x for x in parts if x.op == "variable" and x.sort == ELEMENT]
        spanning = []
        for x in (x for x in reversed(parts) if x.op == "apply"):
            head, first = x.args[:2]
            if head is greatest and x.args[2] is independent:
                why = "The maximum is attained by an independent set."
                self.know(matroids.optimum_is_attained(first, x.args[3]), why)
            elif head is those and (S := _spanned_by(x)) is not None:
                spanning.append(S)
                self.know(named_sets.span_keeps_the_rank(S), "A span has the rank of its set.")
                for u in elements:
                    self.know(named_sets.in_the_span(S, u))
            elif x.sort == SET and head is greedy_loop().constant:
                why = "Greedy never loses value."
                self.know(named_sets.greedy_only_gains(greedy_loop(), first, NOTHING), why)
        for A, B in permutations(spanning, 2):
            self.know(named_sets.span_is_monotone(A, B))
        sets = self.distinct(S for sets in self.functions().values() for S in sets)
        values: dict[Sort, list[Term]] = {
            SET: sets[:_MOST_SETS],
            ELEMENT: elements,
            WEIGHTS: [x for x in parts if x.op == "variable" and x.sort == WEIGHTS],
        }
        for whole in [x for x in self.context.values() if x.formula.op == "forall"]:
            sorts = whole.formula.args[0].sort[:-1]
            for chosen in islice(product(*(values.get(x, []) for x in sorts)), _MOST_INSTANCES):
                self.add(_instance(whole, chosen))

    def describe(self) -> None:
        """Add all the plain facts about the values that have come up."""
        self._relate_functions()
        for g, sets in self.functions().items():
            self._pairs(g, sets[:_MOST_SETS])
        for g, sets in self.functions().items():
            self._signs_and_order(g, sets)
        for x in parts_of([*self._terms, *self.rows]):
            if x.op == "apply" and x.args[0] is greatest and x.args[2] is independent:
                _, S, _, g = x.args
                for A in self.functions().get(g, []):
                    why = "No independent set beats the optimum."
                    self.know(matroids.optimum_is_greatest(S, g, A), why)
        self.identify([])

    def _relate_functions(self) -> None:
        functions = self.functions()
        for g, sets in functions.items():
            kind, w = kind_of(g)
            for S in sets if kind is convolution else ():
                self.know(f_w.f_w_is_below_f(w, S), "f_w never exceeds f (Property 2.1).")
                self.know(f_w.f_w_is_least(w, S, NOTHING), "f_w(S) is at most f(∅) + w(S).")
                self.know(f_w.f_w_of_nothing(w), "f_w and f agree on ∅ (Property 2.1).")
        if rank in functions:
            self.know(matroids.rank_of_nothing, "The empty set has the rank 0.")
            for S in self.distinct([*functions[rank], *functions.get(SIZE, [])]):
                self.know(matroids.independence(S))
                if self.holds(independent(S)):
                    found = derived(rank(S) == size(S), list(self.context.values()))
                    self.add(found._replace(why="An independent set has its size as its rank."))

    def _pairs(self, g: Term, sets: Sequence[Term]) -> None:
        kind, w = kind_of(g)
        for A, B in combinations(sets, 2):
            A, B = (B, A) if self.venn.lies_in(B, A) else (A, B)
            if kind is total and A is not NOTHING:
                B = B - A if self.venn.lies_in(A, B) else B
                self.know(sums.sum_is_modular(A, B, w), "A sum counts each element once.")
            elif self.venn.lies_in(A, B):
                continue
            elif kind is f:
                self.know(matroids.f_is_submodular(A, B), "f is submodular.")
            elif kind is rank:
                self.know(matroids.rank_is_submodular(A, B), "The rank is submodular.")
            else:
                self.know(f_w.f_w_is_submodular(w, A, B), "f_w is submodular (Property 2.2).")
        for S in (S for S in sets if S.op in ("with", "without") and kind is total):
            lemma = sums.sum_grows if S.op == "with" else sums.sum_splits
            self.know(lemma(S.args[0], w, S.args[1]), "A sum counts each element once.")

    def _signs_and_order(self, g: Term, sets: Sequence[Term]) -> None:
        kind, w = kind_of(g)
        if kind is total:
            self.know(sums.empty_sum(w), "A sum over no element is 0.")
            self._sign_of(w)
        for S in sets:
            if g is SIZE:
                self.context[sums.size_counts(S).goal] = fact(sums.size_counts(S))
            if kind is f:
                self.know(matroids.f_is_non_negative(S), "f is non-negative.")
            elif kind is total:
                self.know(sums.sum_is_non_negative(S, w), "No term of this sum is negative.")
            elif kind is convolution:
                self.know(f_w.f_w_is_non_negative(w, S), "f_w is non-negative (Property 2.2).")
        for A, B in permutations(sets, 2):
            if kind is rank and self.venn.lies_in(A, B):
                why = "The rank never falls, and rises by at most 1 for each new element."
                self.know(matroids.rank_grows_slowly(A, B), why)
            elif kind is f and self.monotone and self.venn.lies_in(A, B):
                self.know(matroids.f_is_monotone(A, B), "f is monotone.")

    def _sign_of(self, w: Term) -> None:
        if w.op != "lambda" or non_negative(w) in self.context:
            return
        values = [fact(matroids.f_is_non_negative(S)) for S in set_functions([w(_u)]).get(f, [])]
        if each := decide(w(_u) >= 0, values):
            self.add(Fact(non_negative(w), lambda: kernel.generalise([_u], each.proved())))

    def identify(self, terms: Iterable[Term]) -> None:
        """Equate values on equal sets, and settle or bound each if-then-else, such as a max."""
        self._terms += terms
        first: dict[Hashable, Term] = {}
        parts = parts_of([*self._terms, *self.rows])
        values = [x for x in parts if x.op in ("apply", "if") and x.sort == REAL]
        context = list(self.context.values())
        for x in values:
            if (same := first.setdefault(self.venn.key(x), x)) is not x:
                self.add(
                    derived(x == same, context)._replace(why="These sets are equal.", cost=0.1)
                )
        for x in first.values():
            if x.op == "if" and not x.free <= {p}:
                for bound in self._bounds(x):
                    self.add(bound._replace(why=bound.why or "Look at both cases of the test."))

    def _bounds(self, choice: Term) -> Iterator[Fact]:
        test, a, b = choice.args
        for condition, value in ((test, a), (~test, b)):
            if self.holds(condition):
                found = derived(choice == value, list(self.context.values()))
                yield found._replace(why="This test always comes out the same.")
                return
        guesses = [choice >= a, choice >= b, a >= choice, b >= choice, a + b >= choice]
        is_plain = a.op == b.op == "number"
        yield from filter(
            None, [decide(x, [] if is_plain else self.facts, "linear") for x in guesses]
        )


def _instance(whole: Fact, values: Sequence[Term]) -> Fact:
    formula = whole.formula.args[0](*values)
    return whole._replace(formula=formula, proved=lambda: whole.proved()(*values))


def _spanned_by(t: Term) -> Term | None:
    sets = set_functions([t.args[2](_u)]).get(rank, [])
    return next((S for S in sets if span(S) is t), None)
